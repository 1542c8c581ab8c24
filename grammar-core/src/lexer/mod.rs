//! From patterns to one minimal DFA.
//!
//! 1. `pattern` parses each one, and refuses what a DFA cannot do. `source` finds in it what the
//!    `regex` crate's syntax lacks: fragments and lookahead.
//! 2. `alphabet` groups the characters that no pattern tells apart into classes. The automata run
//!    on classes, not on bytes, so `\p{XID_Continue}` costs one state, not hundreds.
//! 3. `nfa` joins the patterns into one automaton, in which `keyword` marks the words.
//! 4. `subsets` makes it deterministic, and notes the patterns that never win. An anchor or a
//!    lookahead becomes a state that takes no character, and branches on a [`Check`].
//! 5. `minimize` merges the states that behave alike.
//! 6. `encode` packs it for the run time.

mod alphabet;
mod dfa;
mod encode;
mod keyword;
mod minimize;
mod nfa;
mod overlaps;
mod pattern;
mod source;
mod subsets;

pub use alphabet::{Alphabet, ClassId};
pub use dfa::{Check, Dfa, DfaState, DfaStateId, Edge};
pub use encode::encode;
pub use overlaps::Overlaps;
pub use pattern::{Pattern, PatternError};
pub use source::{FragmentUse, as_group, fragment_uses};

use crate::{LimitExceeded, TerminalId};

/// What a match means.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Outcome {
    /// Its terminal, or `None` for skipped text.
    pub terminal: Option<TerminalId>,
    /// Which of the terminal's ways to make a value applies. For skipped text, one more than the
    /// number of its name, or 0.
    pub variant: usize,
    /// What else the lexer must do.
    pub effects: Effects,
}

/// What a lexer does with a match, other than give it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Effects {
    /// The number of a function that extends it.
    pub hook: Option<usize>,
    /// Whether it leaves the present mode.
    pub pops: bool,
    /// The mode that it then enters.
    pub pushes: Option<usize>,
    /// Whether it counts only where the parser can take it.
    pub is_conditional: bool,
    /// Whether a contextual lexer must refuse it at the start of a longer word. `build` sets it.
    pub is_keyword: bool,
}

/// The kind of lexer to build.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// Whether it reads bytes. Patterns of text then match its UTF-8.
    pub is_binary: bool,
    /// Whether it marks the keywords, which must not split a word.
    pub is_contextual: bool,
}

/// One pattern of a lexer.
#[derive(Clone, Debug)]
pub struct Lexeme {
    /// What it matches.
    pub pattern: Pattern,
    /// What a match means.
    pub outcome: Outcome,
    /// It loses a tie to each lexeme of a lower rank.
    pub rank: usize,
}

/// A lexeme that loses every text it matches to another.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Shadowed {
    /// Its position in the list.
    pub lexeme: usize,
    /// A shortest text that it matches.
    pub example: String,
    /// The position of the lexeme that takes that text.
    pub winner: usize,
}

/// A lexer's automaton, and what was learnt while building it.
#[derive(Clone, Debug)]
pub struct Lexer {
    /// The minimal automaton.
    pub dfa: Dfa,
    /// The lexemes that never win.
    pub shadowed: Vec<Shadowed>,
}

/// Builds a longest-match lexer. On a tie the lower rank wins, then a literal, and then the earlier
/// lexeme.
pub fn build(lexemes: &[Lexeme], options: Options) -> Result<Lexer, LimitExceeded> {
    let (nfa, alphabet) = nfa::build(lexemes, options)?;
    let Lexer { dfa, shadowed } = subsets::determinize(lexemes, &nfa, alphabet, options)?;
    Ok(Lexer { dfa: minimize::minimize(dfa), shadowed })
}
