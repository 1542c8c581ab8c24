//! What the lexer is made from.

use crate::ast::Pattern;
use crate::diagnostic::Allowed;
use crate::source_map::Loc;
use grammar_core::TerminalId;
use grammar_core::lexer::Outcome;
use grammar_core::support::{Id, Map};

/// A pattern for the lexer.
#[derive(Clone)]
pub struct LexemeInfo {
    /// What it matches.
    pub pattern: Pattern,
    /// What a match means.
    pub outcome: Outcome,
    /// The number of its mode. `main` is 0.
    pub mode: usize,
    /// Through how many modes it is inherited. It is 0 where it is written.
    pub generation: usize,
    /// Where it is written.
    pub loc: Loc,
    /// The warnings that are silenced on its declaration.
    pub allowed: Allowed,
}

/// A mode of the lexer.
#[derive(Clone)]
pub struct ModeInfo {
    /// Its name.
    pub name: String,
    /// Whether the input may not end while it is on the stack.
    pub is_closed: bool,
}

/// Where a terminal's patterns take part in the search for the longest match.
#[derive(Clone, Copy, PartialEq)]
pub enum Competes {
    /// Everywhere, unless the lexer is contextual.
    AsUsual,
    /// Only where the parser can take it.
    Soft,
    /// Everywhere, even if no rule has it.
    Reserved,
}

/// The tokens that depend on lines, on brackets, or on the token before them.
#[derive(Clone, Default)]
pub struct Lines {
    /// The terminals that have `#[skip]`.
    pub skipped: Map<TerminalId, Skipping>,
    /// The opening and the closing terminal of each pair in `inside`.
    pub brackets: Vec<[TerminalId; 2]>,
    /// The terminals of `indent`.
    pub indent: Option<Indent>,
    /// The terminals that have `#[implied]`.
    pub implied: Vec<Implied>,
}

impl Lines {
    /// Whether `terminal` is skipped in some places by what came before it.
    pub fn may_skip(&self, terminal: TerminalId) -> bool {
        let skipping = self.skipped.get(&terminal);
        skipping.is_some_and(|skipping| skipping.inside || skipping.unless_after.is_some())
            || self.indent.is_some_and(|indent| indent.newline == terminal)
    }

    /// Whether the grammar treats `terminal` as a line break.
    pub fn is_line_break(&self, terminal: TerminalId) -> bool {
        self.skipped.contains_key(&terminal) || self.indent.is_some_and(|it| it.newline == terminal)
    }

    /// Whether it is skipped where the parser cannot take it.
    pub fn is_skipped_unless_expected(&self, terminal: TerminalId) -> bool {
        self.skipped.get(&terminal).is_some_and(|skipping| skipping.unless_expected)
    }
}

/// Where a token is skipped. Any one of the conditions is enough.
#[derive(Clone, Default)]
pub struct Skipping {
    /// Between brackets.
    pub inside: bool,
    /// After any token but these.
    pub unless_after: Option<Vec<TerminalId>>,
    /// Where the parser cannot take it.
    pub unless_expected: bool,
}

/// The terminals of `indent`.
#[derive(Clone, Copy)]
pub struct Indent {
    /// The one that opens a level.
    pub indent: TerminalId,
    /// The one after which a line is measured.
    pub newline: TerminalId,
}

impl Indent {
    /// The terminal that closes a level.
    pub fn dedent(self) -> TerminalId {
        TerminalId::new(self.indent.index() + 1)
    }
}

/// A terminal that is supplied where the next token does not fit.
#[derive(Clone)]
pub struct Implied {
    /// The terminal.
    pub terminal: TerminalId,
    /// Whether a line break before the next token lets it in.
    pub after_line_break: bool,
    /// The next tokens that let it in.
    pub before: Vec<TerminalId>,
}
