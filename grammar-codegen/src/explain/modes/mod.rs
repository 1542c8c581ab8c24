//! Finds the alternatives that ask for a token in a mode that does not have it.

mod literals;

use crate::ast::MAIN_MODE;
use crate::automata::Lexer;
use crate::diagnostic::{Diagnostic, Diagnostics, Lint};
use crate::spec::{LexemeInfo, Spec};
use grammar_core::sets::Nullable;
use grammar_core::support::{BitMatrix, BitSet, Id};
use grammar_core::{Grammar, Symbol, support::graph};

/// A set of modes for each terminal, and then for each rule.
struct Modes {
    rows: BitMatrix,
    terminals: usize,
}

impl Modes {
    /// `of_lexeme` gives a terminal one of its modes, or `None` for any. A rule has those of the
    /// symbols that `edge` picks from its productions.
    fn new(
        spec: &Spec,
        grammar: &Grammar,
        count: usize,
        of_lexeme: &dyn Fn(&LexemeInfo) -> Option<usize>,
        edge: &dyn Fn(&[Symbol]) -> &[Symbol],
    ) -> Self {
        let terminals = grammar.terminal_count();
        let mut edges = vec![Vec::new(); terminals + grammar.rule_count()];
        let mut modes = Self { rows: BitMatrix::new(edges.len(), count), terminals };
        let any = BitSet::<usize>::of(count, 0..count);
        for info in &spec.lexemes {
            match (info.outcome.terminal, of_lexeme(info)) {
                (None, _) => {}
                (Some(terminal), Some(mode)) => modes.rows.insert(terminal.index(), mode),
                (Some(terminal), None) => _ = modes.rows.union(terminal.index(), any.words()),
            }
        }
        // One with no pattern, such as `error`, can stand anywhere.
        for terminal in 0..terminals {
            if !any.meets(modes.rows.row(terminal)) {
                modes.rows.union(terminal, any.words());
            }
        }
        for id in grammar.productions() {
            for &symbol in edge(&grammar[id].symbols) {
                edges[modes.row(Symbol::Rule(grammar[id].rule))].push(modes.row(symbol));
            }
        }
        graph::close(&mut modes.rows, &edges);
        modes
    }

    fn row(&self, symbol: Symbol) -> usize {
        match symbol {
            Symbol::Terminal(terminal) => terminal.index(),
            Symbol::Rule(rule) => self.terminals + rule.index(),
        }
    }

    fn of(&self, symbol: Symbol) -> BitSet {
        BitSet::from_words(self.rows.row(self.row(symbol)))
    }
}

pub(super) fn report(spec: &Spec, grammar: &Grammar, lexer: &Lexer, diagnostics: &mut Diagnostics) {
    if spec.modes.len() == 1 || diagnostics.has_errors() {
        return;
    }
    let count = spec.modes.len();
    let nullable = Nullable::new(grammar);
    let mut left_by_skips = BitSet::<usize>::new(count);
    for LexemeInfo { outcome, mode, .. } in &spec.lexemes {
        if outcome.terminal.is_none() && (outcome.effects.pops || outcome.effects.pushes.is_some())
        {
            left_by_skips.insert(*mode);
        }
    }
    let next_mode = |info: &LexemeInfo| {
        let effects = info.outcome.effects;
        let next = effects.pushes.or((!effects.pops).then_some(info.mode));
        next.filter(|&mode| !left_by_skips.contains(mode))
    };
    let starts = Modes::new(spec, grammar, count, &|lexeme| Some(lexeme.mode), &|symbols| {
        nullable.leading(symbols)
    });
    let ends = Modes::new(spec, grammar, count, &next_mode, &|symbols| nullable.trailing(symbols));

    let mut hopeless = BitSet::new(grammar.production_count());
    for id in grammar.productions() {
        for pair in grammar[id].symbols.windows(2) {
            let before = pair[0];
            let after = pair[1];
            let modes = ends.of(before);
            if nullable.solid_count(pair) < 2 || modes.meets(starts.of(after).words()) {
                continue;
            }
            let Some(mode) = modes.iter().next() else { continue };
            let mode = &spec.modes[mode].name;
            let before = grammar.name(before);
            let after = grammar.name(after);
            let message = format!(
                "this can never match: after {before} the lexer is in mode `{mode}`, where {after} cannot start"
            );
            let help = format!(
                "declare the token in `{mode}` too; a literal in a rule belongs to `{MAIN_MODE}`"
            );
            let warning = Diagnostic::warning(Lint::Unreachable, spec[id].loc, message).help(help);
            diagnostics.push_unless(&spec[id].allowed, warning);
            hopeless.insert(id);
            break;
        }
    }
    for missing in literals::missing(spec, grammar, &left_by_skips, &hopeless) {
        let warning = missing.warning(spec, lexer);
        warning.into_iter().for_each(|diagnostic| {
            diagnostics.push_unless(&spec[missing.production].allowed, diagnostic)
        });
    }
}
