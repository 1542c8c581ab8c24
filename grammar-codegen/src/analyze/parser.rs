//! Builds the parser that the `algorithm` line asks for.

use crate::ast::Algorithm;
use grammar_core::lr::{self, Built, Construction};
use grammar_core::transform::Inlined;
use grammar_core::{Grammar, Inlining, LimitExceeded};

/// A parser's tables, and the grammar that their productions belong to.
pub struct Parser {
    /// The written grammar, with helpers inlined where they had to be.
    pub inlined: Inlined,
    /// The tables.
    pub tables: Tables,
}

/// The tables of one family of algorithms.
pub enum Tables {
    /// For the LR driver.
    Lr(lr::Table),
}

pub(super) fn build(written: &Grammar, algorithm: Algorithm) -> Result<Parser, LimitExceeded> {
    let Algorithm::Lr(construction) = algorithm;
    let mut inlined = Inlined::new(written)?;
    if construction < Construction::Ielr && has_helpers(written) {
        inlined = lr::build_inlining(inlined, Construction::Ielr)?.inlined;
    }
    let Built { inlined, table } = lr::build_inlining(inlined, construction)?;
    Ok(Parser { inlined, tables: Tables::Lr(table) })
}

fn has_helpers(grammar: &Grammar) -> bool {
    grammar.rules().any(|rule| grammar[rule].inlining == Inlining::OnConflict)
}
