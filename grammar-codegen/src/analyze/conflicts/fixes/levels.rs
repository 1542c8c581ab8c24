//! Proposes precedence lines for the operators that lack them.

use super::{Advice, Edit, inlinable, spelled, term};
use crate::analyze::conflicts::{Case, Fingerprint, groups::Group};
use crate::ast::{Level, Term, TermKind};
use crate::diagnostic::{Loc, list};
use grammar_core::Associativity::{self, Left, Right, Unspecified};
use grammar_core::precedence::{self, Source};
use grammar_core::support::{Map, Set};
use grammar_core::{ProductionId, RuleId, Symbol, TerminalId};

/// The levels that most languages have, loosest first. The three with no operators are for long
/// prefix forms such as `let x = e in e`, for unknown operators, and for short prefix ones.
const CUSTOM: &[(Associativity, &str)] = &[
    (Right, ""),
    (Left, ", ;"),
    (Right, "= := += -= *= /= %= -> =>"),
    (Right, "?"),
    (Left, "|| or"),
    (Left, "&& and"),
    (Right, "not"),
    (Left, "== != <> ~= < <= > >="),
    (Left, "|"),
    (Left, "&"),
    (Left, "<< >>"),
    (Left, "+ -"),
    (Left, "* / % // div mod"),
    (Left, ""),
    (Right, ""),
    (Right, "^ **"),
    (Left, ". [ ( ++ -- !"),
];
const LONG_PREFIX: usize = 0;
const UNKNOWN: usize = 13;
const SHORT_PREFIX: usize = 14;

/// The edits that give each operator of `group` a level, and the words for them.
struct Proposal<'c, 'a> {
    case: &'c Case<'a>,
    /// The tokens that could be shifted.
    infixes: Set<TerminalId>,
    /// The positions in `CUSTOM` of the terminals that have no level yet.
    ranks: Map<TerminalId, usize>,
    /// The alternatives that need `#[prec]`, with its terminal; or none, for a new name.
    marked: Map<Loc, (ProductionId, Option<TerminalId>)>,
    inlined: Set<RuleId>,
}

pub(super) fn advice(case: &Case, group: &Group, target: &Set<Fingerprint>) -> Option<Advice> {
    let with_inlining = Proposal::new(case, group, true);
    let without = (!with_inlining.inlined.is_empty()).then(|| Proposal::new(case, group, false));
    [with_inlining].into_iter().chain(without).find_map(|proposal| {
        let (edits, steps) = proposal.edits(group);
        let meaning = "these levels are a guess. A later line binds tighter. Of two operators on one \
                       line,\n`left` groups the first, `right` groups the second, and `nonassoc` rejects the input";
        case.removes(&edits, target).then(|| Advice::fix(steps.join("\n")).remark(meaning))
    })
}

impl<'c, 'a> Proposal<'c, 'a> {
    fn new(case: &'c Case<'a>, group: &Group, may_inline: bool) -> Self {
        let (grammar, infixes) = (case.grammar, group.terminals());
        let (ranks, marked, inlined) = Default::default();
        let mut proposal = Self { case, infixes, ranks, marked, inlined };
        for terminal in group.terminals() {
            proposal.rank(terminal, proposal.custom(terminal).unwrap_or(UNKNOWN));
        }
        for id in group.reductions() {
            let symbols = &grammar[id].symbols;
            let is_prefix = !matches!(symbols[0], Symbol::Rule(_));
            let middle = symbols[1..symbols.len() - 1].iter().filter_map(|it| it.rule());
            let middle: Vec<_> = middle.filter(|&it| may_inline && inlinable(case, it)).collect();
            let token = group.conflicts.iter().find(|it| it.choice.reductions[0] == id);
            match precedence::source(grammar, id) {
                Source::Terminal(last) if is_prefix && symbols.len() > 2 => {
                    proposal.rank(last, LONG_PREFIX)
                }
                // Such as a minus that is unary and binary.
                Source::Terminal(last)
                    if is_prefix
                        && proposal.ranks.contains_key(&last)
                        && proposal.infixes.contains(&last) =>
                {
                    proposal.marked.insert(case.loc(id), (id, None));
                }
                Source::Terminal(last) if is_prefix => {
                    let is_word = grammar[last].name.contains(char::is_alphabetic);
                    proposal.rank(
                        last,
                        proposal.custom(last).filter(|_| is_word).unwrap_or(SHORT_PREFIX),
                    );
                }
                Source::Terminal(last) => {
                    let first = symbols.iter().find_map(|it| it.terminal());
                    proposal
                        .rank(last, first.and_then(|it| proposal.custom(it)).unwrap_or(UNKNOWN));
                }
                _ if !middle.is_empty() => proposal.inlined.extend(middle),
                _ => _ = proposal.marked.insert(case.loc(id), (id, token.map(|it| it.terminal))),
            }
        }
        proposal
    }

    fn custom(&self, terminal: TerminalId) -> Option<usize> {
        let name = self.case.grammar[terminal].name.trim_matches('"').to_lowercase();
        CUSTOM.iter().position(|(_, operators)| operators.split_whitespace().any(|it| it == name))
    }

    fn rank(&mut self, terminal: TerminalId, rank: usize) {
        if self.case.grammar[terminal].precedence.is_none() {
            self.ranks.entry(terminal).or_insert(rank);
        }
    }

    fn edits(&self, group: &Group) -> (Vec<Edit>, Vec<String>) {
        let (case, grammar) = (self.case, self.case.grammar);
        let is_taken = |name: &String| {
            let terminals = grammar.terminals().map(|it| &grammar[it].name);
            terminals.chain(grammar.rules().map(|it| &grammar[it].name)).any(|it| it == name)
        };
        let name = (0..).map(|it| format!("UNARY{}", "_".repeat(it))).find(|it| !is_taken(it));
        let unary = Term {
            kind: TermKind::Name(name.unwrap_or_default(), Vec::new()),
            loc: Loc::default(),
        };

        let mut lines = Map::<_, Vec<_>>::new();
        for (&terminal, &rank) in &self.ranks {
            lines.entry(rank).or_default().push(term(case, terminal));
        }
        if self.marked.values().any(|(_, terminal)| terminal.is_none()) {
            lines.entry(SHORT_PREFIX).or_default().push(unary.clone());
        }
        let (mut edits, mut steps) = (Vec::new(), Vec::new());
        let place =
            if case.file.levels.is_empty() { "" } else { " after the other precedence lines" };
        steps.extend((!lines.is_empty()).then(|| format!("add{place}:")));
        for (rank, members) in lines {
            let associativity = CUSTOM[rank].0;
            let word = if associativity == Left { "left" } else { "right" };
            let names = members.iter().map(|it| spelled(case, it)).collect::<Vec<_>>().join(" ");
            steps.push(if case.file.is_yacc {
                format!("    %{word} {names}")
            } else {
                format!("    {word} {names};")
            });
            edits.push(Edit::AddLevel(Level {
                associativity,
                members,
                allowed: Default::default(),
            }));
        }
        for (&loc, &(id, terminal)) in &self.marked {
            let name = terminal.map_or(unary.clone(), |it| term(case, it));
            let (shown, symbols) =
                (spelled(case, &name), grammar.show_symbols(&grammar[id].symbols));
            let mark = if case.file.is_yacc {
                format!("%prec {shown}")
            } else {
                format!("#[prec({shown})]")
            };
            steps.push(format!("put `{mark}` on the alternative `{symbols}`"));
            edits.push(Edit::Prec(loc, name));
        }
        if !self.inlined.is_empty() {
            let names =
                list(self.inlined.iter().map(|&it| format!("`{}`", grammar[it].name)), "and");
            steps.push(super::imported(case, format!("put `#[inline]` on {names}")));
            edits.extend(self.inlined.iter().map(|&it| Edit::Inline(grammar[it].name.clone())));
        }
        let levels =
            group.terminals().into_iter().filter_map(|it| Some((grammar[it].precedence?, it)));
        let unspecified = levels.filter(|(it, _)| it.associativity == Unspecified);
        for (level, terminal) in
            Map::from_iter(unspecified.map(|(it, terminal)| (it.level, terminal)))
        {
            steps.push(format!(
                "change `precedence` to `left` on the line of {}",
                grammar[terminal].name
            ));
            edits.push(Edit::Associate(level as usize, Left));
        }
        (edits, steps)
    }
}
