//! A grammar's tables as the run time takes them, with no compile.

use grammar::__private::{Language, Shapes};
use grammar_codegen::automata::{Lexer, Parser};
use grammar_codegen::emit::PackedTables;
use grammar_codegen::spec::{Spec, node_rules};
use grammar_tables::{
    Insertion, LexerTable, LineTable, MessageTable, NodeTable, ParserTable, Reader, RepairTable,
};

/// Errors and trees hold `'static` names, so the tables are leaked.
#[derive(Clone, Copy)]
pub struct RunTables {
    pub language: &'static Language<'static>,
    pub shapes: &'static Shapes<'static, ()>,
}

impl RunTables {
    pub fn new(
        spec: &Spec,
        lexer: &Lexer,
        parser: &Parser,
        max_depth: usize,
        insertions: &[Insertion],
    ) -> Self {
        let packed = PackedTables::new(spec, lexer, parser, insertions);
        let reader = |bytes: Vec<u8>| Reader(bytes.leak());
        let leak = |name: &str| &*name.to_owned().leak();
        let lexers = packed.lexers.into_iter().map(|bytes| LexerTable::read(&mut reader(bytes)));
        let language = Language {
            lexers: Vec::from_iter(lexers).leak(),
            lines: LineTable::read(&mut reader(packed.lines)),
            parser: ParserTable::read(&mut reader(packed.parser)),
            repairs: RepairTable::read(&mut reader(packed.repairs)),
            messages: MessageTable::read(&mut reader(packed.messages)),
            words: Vec::from_iter(packed.words.iter().map(|text| leak(text))).leak(),
            names: Vec::from_iter(packed.names.into_iter().map(leak)).leak(),
            max_depth,
        };
        let rules = node_rules(spec).firsts.into_iter().map(|(_, name)| ((), leak(name)));
        let nodes = NodeTable::read(&mut reader(packed.nodes));
        let words = Vec::from_iter(packed.node_words.iter().map(|text| leak(text))).leak();
        let shapes = Shapes { rules: Vec::from_iter(rules).leak(), words, nodes };
        Self { language: Box::leak(Box::new(language)), shapes: Box::leak(Box::new(shapes)) }
    }
}
