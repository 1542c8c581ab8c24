//! Takes keywords out of a lexer, to be found by a hash once a word has been read.

use crate::spec::LexemeInfo;
use grammar_core::TerminalId;
use grammar_core::lexer::{self, Dfa, DfaStateId, Effects, Lexeme, Options, Outcome};
use grammar_core::support::{Map, Set};

/// With fewer keywords than this, a branch for each letter is as fast.
const MIN_KEYWORDS: usize = 8;
/// The run time numbers keywords with 16 bits.
const MAX_KEYWORDS: usize = 10_000;

/// A lexer with no states for its keywords. Only on ASCII is it sure to match as the full one does.
pub struct Hashed {
    /// The automaton of all the other patterns.
    pub dfa: Dfa,
    /// Each keyword's terminal, by its text. That is in lower case if case is ignored.
    pub keywords: Map<Vec<u8>, TerminalId>,
    /// What the automaton takes keywords for.
    pub words: Set<Outcome>,
    /// Whether keywords match in any case.
    pub ignores_case: bool,
}

pub(super) fn take_out(
    infos: &[&LexemeInfo],
    lexemes: &[Lexeme],
    options: Options,
    ignores_case: bool,
) -> Option<Hashed> {
    let is_plain =
        |outcome: &Outcome| outcome.terminal.is_some() && outcome.effects == Effects::default();
    let text = |at: usize| infos[at].pattern.literal().unwrap_or_default();
    let is_word = |&at: &usize| {
        let outcome = &lexemes[at].outcome;
        is_plain(outcome)
            && outcome.variant == 0
            && text(at).is_ascii()
            && text(at).first().is_some_and(u8::is_ascii_alphabetic)
    };
    let mut chosen: Vec<_> = (0..lexemes.len()).filter(is_word).take(MAX_KEYWORDS).collect();
    while chosen.len() >= MIN_KEYWORDS && !options.is_contextual {
        let rest = (0..lexemes.len()).filter(|number| chosen.binary_search(number).is_err());
        let dfa =
            lexer::build(&rest.map(|number| lexemes[number].clone()).collect::<Vec<_>>(), options)
                .ok()?
                .dfa;
        // A keyword can go only if another token matches just the same text.
        let before = chosen.len();
        let mut words = Set::new();
        chosen.retain(|&at| {
            let outcomes = outcomes(&dfa, text(at), ignores_case)
                .filter(|outcomes| outcomes.iter().all(is_plain));
            outcomes.map(|found| words.extend(found)).is_some()
        });
        if chosen.len() == before {
            let key =
                |at| if ignores_case { text(at).to_ascii_lowercase() } else { text(at).to_vec() };
            let keywords = chosen
                .iter()
                .rev()
                .filter_map(|&at| Some((key(at), lexemes[at].outcome.terminal?)))
                .collect();
            return Some(Hashed { dfa, keywords, words, ignores_case });
        }
    }
    None
}

/// What `dfa` takes `word` for, if it matches each way to write it.
fn outcomes(dfa: &Dfa, word: &[u8], ignores_case: bool) -> Option<Vec<Outcome>> {
    let mut states = Set::from_iter([DfaStateId::START]);
    for letter in word.iter().copied().map(char::from) {
        let cases = if ignores_case {
            [letter.to_ascii_lowercase(), letter.to_ascii_uppercase()]
        } else {
            [letter; 2]
        };
        states = states
            .iter()
            .flat_map(|&state| cases.map(|character| dfa.step(state, character)))
            .collect::<Option<_>>()?;
    }
    states.iter().map(|&state| dfa[state].outcome).collect()
}
