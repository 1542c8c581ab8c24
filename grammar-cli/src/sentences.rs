//! Random sentences of a grammar.

use crate::failure::{Failure, Result};
use grammar_codegen::Analysis;
use grammar_codegen::ast::Pattern;
use grammar_codegen::spec::Indent;
use grammar_core::lexer::{Check, Dfa, DfaStateId};
use grammar_core::sets::Shortest;
use grammar_core::support::{BitSet, Budget, Id};
use grammar_core::{Grammar, ProductionId, RuleId, Symbol, TerminalId};
use std::collections::{BTreeMap, VecDeque};

/// After about this many expansions, each rule takes its shortest way out.
const FUEL: usize = 60;
const LENGTH: Budget = Budget::new("a sentence", 1_000_000, "symbols");

/// SplitMix64.
struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        ((mixed ^ mixed >> 31) % bound as u64) as usize
    }
}

pub struct Sentences {
    /// The productions that can be spelled, from the first entry point.
    grammar: Grammar,
    shortest: Shortest,
    /// Some texts for each terminal.
    spellings: BTreeMap<TerminalId, Vec<String>>,
    /// What the mode of each terminal skips, to put before it.
    blanks: BTreeMap<TerminalId, String>,
    indent: Option<Indent>,
    /// For each rule, a use of it on a shortest path from the start rule.
    parents: BTreeMap<RuleId, (ProductionId, usize)>,
    used: BitSet<ProductionId>,
    unused: Vec<ProductionId>,
    random: Random,
}

impl Sentences {
    pub fn new(analysis: &Analysis, seed: u64, cover: bool) -> Result<Self> {
        let mut random = Random(seed);
        let mut spellings = BTreeMap::new();
        let mut blanks = BTreeMap::new();
        for dfa in analysis.lexer.iter().flat_map(|lexer| &lexer.modes) {
            let mut texts = sample_texts(dfa, &mut random);
            let blank = texts
                .remove(&None)
                .and_then(|blanks| blanks.into_iter().find(|blank| blank == " " || blank == "\t"));
            for (terminal, texts) in
                texts.into_iter().filter_map(|(key, texts)| Some((key?, texts)))
            {
                spellings.entry(terminal).or_insert(texts);
                blanks.entry(terminal).or_insert(blank.clone().unwrap_or_default());
            }
        }
        for lexeme in &analysis.spec.lexemes {
            if let (Pattern::Literal(text) | Pattern::Caseless(text), Some(it)) = (
                &lexeme.pattern,
                lexeme.outcome.terminal.and_then(|terminal| spellings.get_mut(&terminal)),
            ) {
                *it = vec![text.clone()];
            }
        }

        let lines = &analysis.spec.lines;
        let implied = lines.implied.iter().map(|it| (it.terminal, it.after_line_break));
        let levels = lines.indent.iter().flat_map(|it| [(it.indent, false), (it.dedent(), false)]);
        for (terminal, needs_line_break) in implied.chain(levels) {
            spellings.insert(terminal, vec![if needs_line_break { "\n" } else { "" }.into()]);
            blanks.insert(terminal, String::new());
        }

        // A line break in a token would split its sentence, so such tokens are a last resort.
        let spellable = |one_line: bool| {
            let mut grammar = analysis.written.clone();
            let fits = |terminal: TerminalId| {
                spellings
                    .get(&terminal)
                    .is_some_and(|spellings| !one_line || !spellings[0].contains('\n'))
            };
            for rule in grammar.rules() {
                let all = &analysis.written;
                grammar[rule].productions.retain(|&id| {
                    all[id].symbols.iter().filter_map(|symbol| symbol.terminal()).all(fits)
                });
            }
            grammar[RuleId::START].productions.truncate(1);
            grammar_core::transform::reduce(&mut grammar);
            Some(grammar).filter(|reduced| !reduced.entries().is_empty())
        };
        let grammar = spellable(!cover).or_else(|| spellable(false));
        let grammar = grammar.ok_or_else(|| {
            Failure::Grammar("every sentence needs a token that no input can hold".into())
        })?;

        let mut parents = BTreeMap::new();
        let mut queue = VecDeque::from([RuleId::START]);
        while let Some(rule) = queue.pop_front() {
            for &id in &grammar[rule].productions {
                for (at, used) in grammar[id]
                    .symbols
                    .iter()
                    .enumerate()
                    .filter_map(|(at, symbol)| Some((at, symbol.rule()?)))
                {
                    parents.entry(used).or_insert_with(|| {
                        queue.push_back(used);
                        (id, at)
                    });
                }
            }
        }
        let used = BitSet::new(grammar.production_count());
        let shortest = Shortest::new(&grammar);
        let unused = grammar.productions().into_iter().rev().collect();
        let indent = lines.indent;
        Ok(Self { grammar, shortest, spellings, blanks, indent, parents, used, unused, random })
    }

    pub fn random(&mut self) -> Result<String> {
        let fuel = 1 + self.random.below(2 * FUEL);
        self.derive(Vec::new(), fuel)
    }

    /// A sentence that uses a production that none has used yet, while there is one.
    pub fn covering(&mut self) -> Result<Option<String>> {
        self.unused.retain(|&production| !self.used.contains(production));
        let Some(&goal) = self.unused.last() else { return Ok(None) };
        let parent =
            |&(id, _): &(ProductionId, usize)| self.parents.get(&self.grammar[id].rule).copied();
        let path = std::iter::successors(Some((goal, usize::MAX)), parent).collect();
        self.derive(path, FUEL / 4).map(Some)
    }

    /// `path` has, innermost first, productions to take and the symbol of each that leads on.
    fn derive(&mut self, mut path: Vec<(ProductionId, usize)>, mut fuel: usize) -> Result<String> {
        let mut words = Vec::new();
        let mut depth = 0usize;
        let mut starts_line = true;
        let mut length = LENGTH;
        let mut pending = vec![(Symbol::Rule(RuleId::START), true)];
        while let Some((symbol, is_on_path)) = pending.pop() {
            length.spend(1)?;
            let rule = match symbol {
                Symbol::Rule(rule) => rule,
                Symbol::Terminal(terminal)
                    if self.indent.is_some_and(|it| it.indent == terminal) =>
                {
                    depth += 1;
                    continue;
                }
                Symbol::Terminal(terminal)
                    if self.indent.is_some_and(|it| it.dedent() == terminal) =>
                {
                    depth = depth.saturating_sub(1);
                    continue;
                }
                Symbol::Terminal(terminal) => {
                    let texts = &self.spellings[&terminal];
                    let blanks = if starts_line { depth } else { 1 };
                    words.extend(std::iter::repeat_n(self.blanks[&terminal].as_str(), blanks));
                    starts_line = self.indent.is_some_and(|indent| indent.newline == terminal);
                    words.push(texts[self.random.below(texts.len())].as_str());
                    continue;
                }
            };
            let choices = &self.grammar[rule].productions;
            let chosen = choices[self.random.below(choices.len())];
            let chosen =
                if fuel > 0 { chosen } else { self.shortest.production(rule).unwrap_or(chosen) };
            let (id, onward) = path.pop_if(|_| is_on_path).unwrap_or((chosen, usize::MAX));
            fuel = fuel.saturating_sub(usize::from(choices.len() > 1 && !is_on_path));
            self.used.insert(id);
            pending.extend(
                self.grammar[id]
                    .symbols
                    .iter()
                    .enumerate()
                    .rev()
                    .map(|(at, &symbol)| (symbol, at == onward)),
            );
        }
        Ok(words.concat())
    }
}

/// Some short texts that the lexer takes as each terminal, or as `None` skips. Those on one line
/// are preferred.
fn sample_texts(dfa: &Dfa, random: &mut Random) -> BTreeMap<Option<TerminalId>, Vec<String>> {
    let mut members = vec![Vec::new(); dfa.alphabet.count()];
    (' '..='~')
        .for_each(|character| members[dfa.alphabet.class_of(character).index()].push(character));
    let mut texts = BTreeMap::<_, Vec<String>>::new();
    for _ in 0..4 {
        let mut seen = BitSet::new(dfa.state_count());
        // Plain characters are tried before all others.
        let mut plain = VecDeque::from([(DfaStateId::START, String::new())]);
        let mut odd = VecDeque::new();
        while let Some((state, text)) = plain.pop_front().or_else(|| odd.pop_front()) {
            if !seen.insert(state) {
                continue;
            }
            if let Some(check) = dfa[state].check {
                let usual = holds_between_blanks(dfa, check);
                plain.extend(dfa.branch(state, usual).map(|next| (next, text.clone())));
                odd.extend(dfa.branch(state, !usual).map(|next| (next, text)));
                continue;
            }
            let edges = &dfa[state].edges;
            let turn = random.below(edges.len().max(1));
            for edge in edges[turn..]
                .iter()
                .chain(&edges[..turn])
                .filter(|edge| !seen.contains(edge.target))
            {
                match members[edge.class.index()].as_slice() {
                    [] => odd.push_back((
                        edge.target,
                        format!("{text}{}", dfa.alphabet.example(edge.class)),
                    )),
                    all => plain.push_back((
                        edge.target,
                        format!("{text}{}", all[random.below(all.len())]),
                    )),
                }
            }
            // What a `#[scan]` function takes is not known here.
            for outcome in dfa[state]
                .outcome
                .iter()
                .chain(&dfa[state].rivals)
                .filter(|outcome| outcome.effects.hook.is_none())
            {
                let known = texts.entry(outcome.terminal).or_default();
                if known.is_empty()
                    || (known.len() < 16
                        && text.bytes().all(|byte| byte.is_ascii_graphic() || byte == b' '))
                {
                    known.push(text.clone());
                }
            }
        }
    }
    texts
}

/// The answer to `check` in a word that stands between two spaces.
fn holds_between_blanks(dfa: &Dfa, check: Check) -> bool {
    match check {
        Check::Ahead(body) => dfa.step(body, ' ').is_some_and(|next| dfa[next].outcome.is_some()),
        Check::Behind(_) => true,
        Check::FirstOnLine | Check::LineEnd | Check::InputEnd => false,
    }
}
