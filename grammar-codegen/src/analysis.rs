//! All that the stages up to the strategy find out.

use crate::Algorithm;
use crate::automata::{Lexer, Parser};
use crate::spec::Spec;
use crate::strategy::Strategy;
use grammar_core::Grammar;

/// A grammar with its automata. One of those is missing only after an error.
pub struct Analysis {
    /// The lowered grammar.
    pub spec: Spec,
    /// Its productions as written, less the useless ones.
    pub written: Grammar,
    /// The lexer.
    pub lexer: Option<Lexer>,
    /// The parser, which may have conflicts.
    pub parser: Option<Parser>,
    /// How they run.
    pub strategy: Strategy,
}

impl Analysis {
    /// The algorithm of the parser.
    pub fn algorithm(&self) -> Algorithm {
        self.spec.settings.algorithm()
    }
}
