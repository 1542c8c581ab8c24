//! Runs a grammar's tables with no compile, on the drivers that generated parsers use.

mod tables;

pub use tables::RunTables;

use crate::failure::{Failure, Result, parser_of};
use grammar::__private::{AnySource, Lexer, Nth, Pass, Reads, Step, Text};
use grammar::{Forest, ParseError};
use grammar_codegen::Analysis;
use grammar_codegen::automata::Tables;
use grammar_codegen::emit::insertions;
use grammar_codegen::spec::InputKind;
use grammar_tables::Insertion;
use std::cell::Cell;
use std::collections::BTreeMap;

thread_local! {
    /// Whether a lexer has come to a token with `#[scan]`. A hook is a plain function, so it has no
    /// other way to say.
    static NEEDS_RUST: Cell<bool> = const { Cell::new(false) };
}

pub struct Interpreter {
    pub tables: RunTables,
    pub is_binary: bool,
    pub is_generalized: bool,
}

impl Interpreter {
    pub fn new(analysis: &Analysis) -> Result<Self> {
        Self::repairing_as(analysis, analysis)
    }

    /// It runs `analysis`, but makes up just the tokens that the macro would for `written`.
    pub fn repairing_as(analysis: &Analysis, written: &Analysis) -> Result<Self> {
        let theirs = &written.spec.grammar;
        let names = theirs.terminals().map(|terminal| &theirs[terminal].name);
        let by_name: BTreeMap<_, _> = names.zip(insertions(written)).collect();
        let own = &analysis.spec.grammar;
        let insertion = |terminal: grammar_core::TerminalId| {
            by_name.get(&own[terminal].name).copied().unwrap_or(Insertion::Impossible)
        };
        let insertions: Vec<_> = own.terminals().map(insertion).collect();
        let lexer = analysis.lexer.as_ref().ok_or(Failure::Reported)?;
        let parser = parser_of(analysis)?;
        Ok(Self {
            tables: RunTables::new(
                &analysis.spec,
                lexer,
                parser,
                analysis.strategy.max_depth,
                &insertions,
            ),
            is_binary: matches!(analysis.spec.input, InputKind::Bytes),
            is_generalized: matches!(parser.tables, Tables::Glr),
        })
    }

    /// Hands `note` the steps of the first `most` parses, each with the number of its parse.
    /// Returns how many parses there are in all.
    pub fn parses(
        &self,
        input: &str,
        most: usize,
        mut note: impl FnMut(usize, Step),
    ) -> std::result::Result<u128, ParseError> {
        let RunTables { language, shapes } = self.tables;
        let lexer = &mut self.lexer(input);
        let mut take = |number, step| {
            note(number, step);
            Ok(())
        };
        if !self.is_generalized {
            return language.interpret(lexer, 0, shapes, |step| take(0, step)).map(|()| 1);
        }
        let parses = AnySource.parses(language, lexer, 0)?;
        let mut listed = 0;
        let forest = Forest::new(language, shapes, 0, parses, input, |parse: Nth| {
            parse.run(language, |step| take(listed, step)).map(|()| listed += 1)
        });
        forest.iter().take(most).try_for_each(|result| result)?;
        Ok(forest.count())
    }

    /// The errors that `recover` gives, less those of actions.
    pub fn errors(&self, lexer: &mut Lexer) -> Vec<ParseError> {
        self.tables.language.recover(lexer, 0, |_| Ok(())).with(|| ()).errors
    }

    pub fn lexer<'a>(&self, text: &'a str) -> Lexer<'a> {
        match self.is_binary {
            true => self.lexer_of_bytes(text.as_bytes()),
            false => Lexer::new(self.tables.language, Text::Str(text, refuse)),
        }
    }

    /// Only for a grammar of bytes.
    pub fn lexer_of_bytes<'a>(&self, bytes: &'a [u8]) -> Lexer<'a> {
        Lexer::new(self.tables.language, Text::Bytes(bytes, refuse))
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

fn refuse<T: ?Sized>(_: usize, _: &T, _: &T) -> std::result::Result<Option<usize>, String> {
    NEEDS_RUST.set(true);
    Ok(None)
}
