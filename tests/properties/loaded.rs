//! Builds a grammar's tables at run time, and runs the real drivers on them.

use grammar::__private::{AnyDriver, ByTable, Language, LexerTable, ParserTable, Step};
use grammar::{ParseError, Span};
use grammar_codegen::analyze::{Analysis, Effort, Tables, analyze};
use grammar_codegen::diagnostic::Diagnostics;
use grammar_codegen::emit::{Packed, terminal_names};
use grammar_core::ProductionId;
use grammar_core::lr::{ConflictCounts, Table};
use grammar_core::support::Id;

/// A step of a parse, in terms that no algorithm changes.
#[derive(Debug, PartialEq)]
pub enum Event {
    Token(&'static str, Span),
    Production(ProductionId),
}

pub struct Loaded {
    pub analysis: Analysis,
    pub errors: Vec<String>,
    packed: Option<Packed>,
    names: Vec<&'static str>,
}

impl Loaded {
    /// `statements` is a grammar with no header.
    pub fn new(statements: &str) -> Self {
        let mut diagnostics = Diagnostics::default();
        let tokens = format!("mod test; {statements}").parse().unwrap();
        let file = grammar_codegen::notation::read(tokens, &mut diagnostics).0.unwrap();
        let analysis =
            analyze(&file, Effort::LEAST, &mut diagnostics);
        let errors = diagnostics.iter().filter(|it| it.lint.is_none());
        let automata = analysis.lexer.as_ref().zip(analysis.parser.as_ref());
        Self {
            errors: errors.map(|error| error.message.clone()).collect(),
            packed: automata
                .filter(|(_, it)| matches!(it.tables, Tables::Lr) || it.is_sound(None))
                .map(|(dfa, parser)| Packed::new(dfa, parser)),
            names: terminal_names(&analysis.spec)
                .into_iter()
                .map(|it| &*it.to_owned().leak())
                .collect(),
            analysis,
        }
    }

    /// Whether nothing is wrong but conflicts.
    pub fn is_well_formed(&self) -> bool {
        self.errors.iter().all(|it| ["conflict", "duplicate"].iter().any(|word| it.contains(word)))
    }

    pub fn lr_table(&self) -> &Table {
        &self.analysis.parser.as_ref().unwrap().lr
    }

    pub fn reduces_for_ever(&self) -> bool {
        let grammar = &self.analysis.parser.as_ref().unwrap().inlined.grammar;
        grammar_core::lr::endless_reduction(grammar, self.lr_table()).is_some()
    }

    pub fn conflicts(&self) -> ConflictCounts {
        ConflictCounts::of(&self.lr_table().conflicts)
    }

    /// The steps of the parse, as far as it got, and its error.
    pub fn run(&self, input: &str) -> (Vec<Event>, Option<ParseError>) {
        let (packed, parser) =
            (self.packed.as_ref().unwrap(), self.analysis.parser.as_ref().unwrap());
        let language = Language {
            lexer: LexerTable::new(&packed.lexer),
            parser: ParserTable::new(&packed.parser),
            names: &self.names,
            max_depth: 1000,
        };
        let mut events = Vec::new();
        let result = language.parse(input, 0, ByTable, AnyDriver, |step| {
            match step {
                Step::Shift(token) => {
                    events.push(Event::Token(self.names[token.terminal], token.span))
                }
                Step::Reduce { production, .. } => {
                    let origin = parser.inlined.origin(ProductionId::new(production));
                    events.extend(origin.productions().into_iter().map(Event::Production));
                }
            }
            Ok(())
        });
        (events, result.err())
    }

    pub fn parse(&self, input: &str) -> Result<Vec<Event>, ParseError> {
        let (events, error) = self.run(input);
        error.map_or(Ok(events), Err)
    }
}
