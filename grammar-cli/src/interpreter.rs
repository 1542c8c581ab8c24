//! Runs a grammar's tables with no compile, on the drivers that generated parsers use.

use crate::commands::parser_of;
use crate::failure::{Failure, Result};
use grammar::__private::{Language, Lexer, LexerTable, ParserTable, Shapes, Text};
use grammar_codegen::analyze::Analysis;
use grammar_codegen::emit::{Packed, node_rules, terminal_names};
use grammar_codegen::spec::InputKind;
use std::cell::Cell;

thread_local! {
    /// Whether a lexer has come to a token with `#[scan]`. A hook is a plain function, so it has no
    /// other way to say.
    static NEEDS_RUST: Cell<bool> = const { Cell::new(false) };
}

/// Errors and trees hold `'static` names. The command ends soon, so its tables are leaked.
pub struct Interpreter {
    pub language: &'static Language<'static>,
    pub shapes: &'static Shapes<'static, ()>,
    pub is_binary: bool,
}

impl Interpreter {
    pub fn new(analysis: &Analysis) -> Result<Self> {
        let (spec, lexer) = (&analysis.spec, analysis.lexer.as_ref().ok_or(Failure::Reported)?);
        let packed = Box::leak(Box::new(Packed::new(spec, lexer, parser_of(analysis)?)));
        let leak = |name: &str| &*name.to_owned().leak();
        let language = Language {
            lexers: Vec::from_iter(packed.lexers.iter().map(|it| LexerTable::new(it))).leak(),
            parser: ParserTable::new(&packed.parser),
            names: Vec::from_iter(terminal_names(spec).into_iter().map(leak)).leak(),
            insertable: &[],
            error: packed.error,
            max_depth: analysis.max_depth,
        };
        let rules =
            Vec::from_iter(node_rules(spec).firsts.into_iter().map(|(_, name)| ((), leak(name))));
        Ok(Self {
            language: Box::leak(Box::new(language)),
            shapes: Box::leak(Box::new(Shapes::new(rules.leak(), &packed.shapes))),
            is_binary: matches!(spec.input, InputKind::Bytes),
        })
    }

    pub fn lexer<'a>(&self, text: &'a str) -> Lexer<'a> {
        match self.is_binary {
            true => self.lexer_of_bytes(text.as_bytes()),
            false => Lexer::new(self.language, Text::Str(text, refuse)),
        }
    }

    /// Only for a grammar of bytes.
    pub fn lexer_of_bytes<'a>(&self, bytes: &'a [u8]) -> Lexer<'a> {
        Lexer::new(self.language, Text::Bytes(bytes, refuse))
    }

    /// Fails if what was read since the last call had a token with `#[scan]`.
    pub fn check_hooks(&self, input_name: &str) -> Result {
        let message = || {
            format!(
                "{input_name} has a token with `#[scan]`, whose function only a compiled parser can run"
            )
        };
        if NEEDS_RUST.take() { Err(Failure::Call(message())) } else { Ok(()) }
    }
}

fn refuse<T: ?Sized>(_: usize, _: &T, _: &T) -> Option<usize> {
    NEEDS_RUST.set(true);
    None
}
