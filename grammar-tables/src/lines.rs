//! The tokens that depend on lines, on brackets, or on the token before them.

use crate::{Array, TerminalId};

layout! {
    /// What the lexer does with tokens after it has matched them. In most grammars all is 0.
    struct LineTable, LineParts {
        /// By terminal, and then for text that is no token: its [`Role`].
        roles: Array,
        /// The terminal that opens a level of indentation, or 0. The next one closes a level.
        indent: usize,
        /// The terminal after which indentation is measured, or 0.
        newline: usize,
        /// The terminals that are skipped unless they come after certain others.
        dependents: Array,
        /// By terminal: a bit for each of those that is not skipped after it.
        enabled_after: Array,
        /// Whether some terminal has the role `ONLY_IF_EXPECTED`.
        has_optional_end: bool,
        /// The terminals that are supplied where the next token does not fit.
        implied: Array,
        /// A bit for each of those that a line break lets in.
        implied_by_line_break: usize,
        /// By terminal: a bit for each of those that may come before it on the same line.
        implied_by_next: Array,
        /// By terminal: the column of the parser's table that it has after a line break, or 0 if
        /// that makes no difference. Such columns come after the one for text that is no token.
        late_columns: Array,
        /// The terminal of each of those columns.
        late_terminals: Array,
        /// By terminal: 1 for a soft word that can come next together with its other reading.
        contested: Array,
    }
}

/// What a terminal has to do with lines, as a set of flags.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Role(pub usize);

impl Role {
    /// Nothing.
    pub const NONE: Self = Self(0);
    /// It is an opening bracket.
    pub const OPENS: Self = Self(1);
    /// It is a closing bracket.
    pub const CLOSES: Self = Self(2);
    /// It is skipped between brackets.
    pub const SKIPPED_INSIDE: Self = Self(4);
    /// It is one of the dependents.
    pub const DEPENDENT: Self = Self(8);
    /// Indentation is measured after it.
    pub const ENDS_LINE: Self = Self(16);
    /// It can stand at the end of input, with no text: that end itself, and a fault.
    pub const ENDS_INPUT: Self = Self(32);
    /// The end of input supplies it only if the parser can take it.
    pub const ONLY_IF_EXPECTED: Self = Self(64);
    /// Any of the flags with which a match may not be the next token.
    pub const MAY_BE_HELD_BACK: Self = Self(!(Self::OPENS.0 | Self::CLOSES.0));

    /// Whether it has `flag`.
    #[inline(always)]
    pub fn has(self, flag: Self) -> bool {
        self.0 & flag.0 != 0
    }
}

impl LineTable<'_> {
    /// The most dependents, and the most implied terminals: each has a bit in a number.
    pub const MAX_BITS: usize = 32;

    /// Whether any token can be skipped or supplied.
    #[inline(always)]
    pub fn is_used(&self) -> bool {
        !matches!(self.roles, Array::Zeros(_))
    }

    /// The terminal of text that is no token.
    #[inline(always)]
    pub fn invalid(&self) -> TerminalId {
        TerminalId(self.roles.count() - 1)
    }

    /// Whether the tokens depend on what the parser can take, or its choices on line breaks.
    #[inline(always)]
    pub fn asks_parser(&self) -> bool {
        self.implied.count() + self.late_terminals.count() > 0 || self.has_optional_end
    }

    /// The role of `terminal`.
    #[inline(always)]
    pub fn role(&self, terminal: TerminalId) -> Role {
        Role(self.roles.get(terminal.0))
    }

    /// Whether `terminal` opens a level of indentation.
    #[inline(always)]
    pub fn is_indent(&self, terminal: TerminalId) -> bool {
        self.indent != 0 && terminal.0 == self.indent
    }

    /// Whether it closes one.
    #[inline(always)]
    pub fn is_dedent(&self, terminal: TerminalId) -> bool {
        self.indent != 0 && terminal.0 == self.indent + 1
    }

    /// The bit of a dependent.
    #[inline(always)]
    pub fn bit(&self, dependent: TerminalId) -> u32 {
        let position =
            (0..self.dependents.count()).find(|&at| self.dependents.get(at) == dependent.0);
        1 << position.expect("a terminal with that role is listed")
    }

    /// Whether the parser may have to read ahead to tell a token in `column` from another.
    #[inline(always)]
    pub fn is_contested(&self, column: TerminalId) -> bool {
        self.contested.get(self.terminal_of(column).0) != 0
    }

    /// Whether `terminal` is an implied one.
    pub fn is_implied(&self, terminal: TerminalId) -> bool {
        (0..self.implied.count()).any(|at| self.implied.get(at) == terminal.0)
    }

    /// The implied terminals that may come before `terminal`, in order.
    pub fn implied_before(
        &self,
        terminal: TerminalId,
        has_line_break: bool,
    ) -> impl Iterator<Item = TerminalId> {
        let by_break = if has_line_break { self.implied_by_line_break } else { 0 };
        let bits = by_break | self.implied_by_next.get(terminal.0);
        let positions = (0..self.implied.count()).filter(move |at| bits >> at & 1 != 0);
        positions.map(|at| TerminalId(self.implied.get(at)))
    }

    /// The column that `terminal` has after a line break, if it is not its own.
    #[inline(always)]
    pub fn late_column(&self, terminal: TerminalId) -> Option<TerminalId> {
        Some(TerminalId(self.late_columns.get(terminal.0))).filter(|column| column.0 != 0)
    }

    /// The terminal that a column of the parser's table is for.
    #[inline(always)]
    pub fn terminal_of(&self, column: TerminalId) -> TerminalId {
        match column.0.checked_sub(self.roles.count()) {
            Some(late) if self.late_terminals.count() > 0 => {
                TerminalId(self.late_terminals.get(late))
            }
            _ => column,
        }
    }
}
