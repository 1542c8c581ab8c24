//! A grammar, as the run time knows it.

use crate::TokenKind;
use crate::token::token_kind;
use grammar_tables::{
    LexerTable, LineTable, NodeTable, ParserTable, ProductionId, RepairTable, TerminalId,
};

/// All that the run time needs to parse.
pub struct Language<'t> {
    /// The lexer of each mode, `main` first. There is none for the tokens of an outside lexer.
    pub lexers: &'t [LexerTable<'t>],
    /// Which tokens are skipped or supplied after they are matched.
    pub lines: LineTable<'t>,
    /// The parser.
    pub parser: ParserTable<'t>,
    /// What recovery may insert.
    pub repairs: RepairTable<'t>,
    /// The name of each terminal. One that no input can hold has an empty name.
    pub names: &'static [&'static str],
    /// How many entries the parser's stack may hold.
    pub max_depth: usize,
}

impl Language<'_> {
    /// The terminal of text that is no token.
    pub(crate) fn invalid(&self) -> TerminalId {
        TerminalId(self.names.len())
    }

    /// The terminals that an input can hold, the end of input first.
    pub(crate) fn terminals(&self) -> impl Iterator<Item = TerminalId> {
        (0..self.names.len()).filter(|&number| !self.names[number].is_empty()).map(TerminalId)
    }

    pub(crate) fn kind(&self, terminal: TerminalId) -> TokenKind {
        token_kind(self.names, self.lines.terminal_of(terminal))
    }
}

/// All that it needs to name the phrases of a parse. `R` is the grammar's `Rule`.
pub struct Shapes<'t, R: 'static> {
    /// Each rule that has nodes, and its name.
    pub rules: &'static [(R, &'static str)],
    /// Which nodes each production makes.
    pub nodes: NodeTable<'t>,
}

impl<R> Shapes<'_, R> {
    /// The name of a production's rule, unless that is a helper.
    pub(crate) fn name(&self, production: ProductionId) -> Option<&'static str> {
        let (_, name) = self.rules[self.nodes.rule(production)?];
        Some(name)
    }
}
