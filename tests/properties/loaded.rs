//! Builds a grammar's tables at run time, and runs the real drivers on them.

use grammar::__private::{Choosing, Language, Lexer, Shapes, Step, Text};
use grammar::{ParseError, Recovered, Span, Tree};
use grammar_cli::interpreter::RunTables;
use grammar_codegen::Analysis;
use grammar_codegen::automata::Tables;
use grammar_codegen::diagnostic::Diagnostics;
use grammar_codegen::emit::insertions;
use grammar_codegen::explain::Effort;
use grammar_codegen::pipeline;
use grammar_codegen::source_map::SourceMap;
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
    /// Its tables, if they can be run.
    tables: Option<RunTables>,
}

impl Loaded {
    /// `statements` is a grammar with no header.
    pub fn new(statements: &str) -> Self {
        let mut diagnostics = Diagnostics::default();
        let tokens = format!("mod test; {statements}").parse().unwrap();
        let map = &mut SourceMap::new(|_| Default::default());
        let file =
            grammar_codegen::notation::read(tokens, &[], &|_| Ok(true), map, &mut diagnostics)
                .unwrap();
        let analysis = pipeline::build(&file, &mut diagnostics);
        pipeline::explain(&file, &analysis, Effort::LEAST, &mut diagnostics);
        let errors = diagnostics.iter().filter(|it| it.lint.is_none());
        let automata = analysis.lexer.as_ref().zip(analysis.parser.as_ref());
        let runs = automata.filter(|(_, it)| matches!(it.tables, Tables::Lr) || it.is_sound(None));
        let tables = runs.map(|(lexer, parser)| {
            RunTables::new(&analysis.spec, lexer, parser, 1000, &insertions(&analysis))
        });
        Self { errors: errors.map(|error| error.message.clone()).collect(), tables, analysis }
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
        grammar_core::lr::endless_reduction(grammar, self.lr_table(), false).is_some()
    }

    pub fn conflicts(&self) -> ConflictCounts {
        ConflictCounts::of(&self.lr_table().conflicts)
    }

    pub fn language(&self) -> &'static Language<'static> {
        self.tables.unwrap().language
    }

    pub fn shapes(&self) -> &'static Shapes<'static, ()> {
        self.tables.unwrap().shapes
    }

    pub fn lexer<'a>(&self, input: &'a str) -> Lexer<'a> {
        Lexer::new(self.language(), Text::Str(input, |_, _, _| Ok(None)))
    }

    /// The steps of the parse, as far as it got, and its error.
    pub fn run(&self, input: &str) -> (Vec<Event>, Option<ParseError>) {
        let (language, parser) = (self.language(), self.analysis.parser.as_ref().unwrap());
        let mut events = Vec::new();
        let result = language.interpret(&mut self.lexer(input), 0, self.shapes(), |step| {
            match step {
                Step::Shift(token) => {
                    events.push(Event::Token(language.names[token.terminal.0], token.span))
                }
                Step::Guard { .. } | Step::Discard { .. } | Step::StandIn { .. } => {
                    unreachable!("no action runs")
                }
                Step::Reduce { production, .. } => {
                    let origin = parser.inlined.origin(ProductionId::new(production.0));
                    events.extend(origin.productions().into_iter().map(Event::Production));
                }
            }
            Ok(())
        });
        (events, result.err())
    }

    pub fn recover_tree<'a>(&self, input: &'a str) -> Recovered<Tree<'a, ()>> {
        self.language().recover_tree(Choosing(&mut self.lexer(input), 0), self.shapes(), input)
    }

    pub fn parse(&self, input: &str) -> Result<Vec<Event>, ParseError> {
        let (events, error) = self.run(input);
        error.map_or(Ok(events), Err)
    }
}
