//! A grammar's tables as the run time takes them, with no compile. The property tests use it too.

use grammar::__private::{Language, LexerTable, ParserTable, Shapes};
use grammar_codegen::analyze::{Lexer, Parser};
use grammar_codegen::emit::{Packed, node_rules, terminal_names};
use grammar_codegen::spec::Spec;

/// Errors and trees hold `'static` names, so the tables are leaked.
#[derive(Clone, Copy)]
pub struct RunTables {
    pub language: &'static Language<'static>,
    pub shapes: &'static Shapes<'static, ()>,
}

impl RunTables {
    /// `insertable` names the terminals that `recover` may insert.
    pub fn new(
        spec: &Spec,
        lexer: &Lexer,
        parser: &Parser,
        max_depth: usize,
        insertable: &[&str],
    ) -> Self {
        let packed = Box::leak(Box::new(Packed::new(spec, lexer, parser)));
        let leak = |name: &str| &*name.to_owned().leak();
        let names = terminal_names(spec);
        let is_insertable = |name| u8::from(insertable.contains(name));
        let language = Language {
            lexers: Vec::from_iter(packed.lexers.iter().map(|it| LexerTable::new(it))).leak(),
            parser: ParserTable::new(&packed.parser),
            names: Vec::from_iter(names.iter().copied().map(leak)).leak(),
            insertable: Vec::from_iter(names.iter().map(is_insertable)).leak(),
            repair_order: &packed.repair_order,
            error: packed.error,
            max_depth,
        };
        let rules =
            Vec::from_iter(node_rules(spec).firsts.into_iter().map(|(_, name)| ((), leak(name))));
        Self {
            language: Box::leak(Box::new(language)),
            shapes: Box::leak(Box::new(Shapes::new(rules.leak(), &packed.shapes))),
        }
    }
}
