//! The ways to go through an input. Generated code hands each the same closure for its steps.

use crate::ParseError;
use crate::drive::explain::{explain, replay};
use crate::drive::patched::Patched;
use crate::drive::{Drive, Guessed, Parses, Spans, Step, Steps};
use crate::language::{Language, Shapes};
use crate::lex::{Lexer, Scan, Source};
use crate::recover::{self, Losses, Report};

/// Something that gives the steps of a parse.
pub trait Pass: Sized {
    /// Whether the parser that is compiled to code runs in its place.
    const IS_DIRECT: bool = false;

    /// Whether some tokens may be made up.
    const RECOVERS: bool = false;

    /// For a direct pass, the entry point.
    fn entry(&self) -> usize {
        0
    }

    /// The same pass. If it goes on after an action fails, it shares `losses` with the steps.
    #[inline(always)]
    fn losing(self, _losses: &Losses) -> impl Pass {
        self
    }

    /// Hands each step to `steps`.
    fn run(self, language: &Language, steps: impl Steps) -> Result<(), ParseError>;
}

/// Stands for the parser that is compiled to code, from an entry point.
pub struct Direct(pub usize);

impl Pass for Direct {
    const IS_DIRECT: bool = true;

    #[inline(always)]
    fn entry(&self) -> usize {
        self.0
    }

    fn run(self, _: &Language, _: impl Steps) -> Result<(), ParseError> {
        unreachable!("a parser that is compiled to code takes no steps")
    }
}

/// A driver on a text, with a lexer that is compiled into it.
pub struct Fused<'a, 't, F, D>(pub &'a mut Lexer<'t>, pub usize, pub F, pub D);

impl<F: Scan, D: Drive> Pass for Fused<'_, '_, F, D> {
    #[inline(always)]
    fn run(self, language: &Language, steps: impl Steps) -> Result<(), ParseError> {
        let Self(lexer, entry, code, driver) = self;
        let result = driver.drive(
            &language.parser,
            Guessed::new(lexer, code, entry),
            entry,
            language.max_depth,
            steps,
        );
        result.map_err(|halt| explain(language, lexer, entry, halt))
    }
}

/// A driver on any source.
pub struct Driven<'a, S, D>(pub &'a mut S, pub usize, pub D);

impl<S: Source, D: Drive> Pass for Driven<'_, S, D> {
    #[inline(always)]
    fn run(self, language: &Language, steps: impl Steps) -> Result<(), ParseError> {
        let Self(source, entry, driver) = self;
        let tokens = Patched::new(language, source, entry, &[]);
        let result = driver.drive(&language.parser, tokens, entry, language.max_depth, steps);
        result.map_err(|halt| explain(language, source, entry, halt))
    }
}

/// An LR parser that has choices, on any source.
pub struct Choosing<'a, S>(pub &'a mut S, pub usize);

impl<S: Source> Pass for Choosing<'_, S> {
    #[inline]
    fn run(self, language: &Language, mut steps: impl Steps) -> Result<(), ParseError> {
        let Self(source, entry) = self;
        let result = replay(language, source, entry, &[], &mut steps);
        result.map_err(|halt| explain(language, source, entry, halt))
    }
}

/// The one parse that the generalised parser finds.
pub struct Generalized<'a, S, F, R: 'static>(
    pub &'a mut S,
    pub usize,
    pub F,
    pub &'a Shapes<'a, R>,
);

impl<S: Source, F: Reads<S>, R> Pass for Generalized<'_, S, F, R> {
    #[inline]
    fn run(self, language: &Language, steps: impl Steps) -> Result<(), ParseError> {
        let Self(source, entry, code, shapes) = self;
        let parses = code.parses(language, source, entry)?;
        parses.expect_one(language, source.text(), shapes)?;
        Nth(&parses, 0, source.text()).run(language, steps)
    }
}

/// The fastest way to read a source for the generalised parser.
pub trait Reads<S> {
    /// Finds every parse.
    fn parses(
        self,
        language: &Language,
        source: &mut S,
        entry: usize,
    ) -> Result<Parses, ParseError>;
}

impl<'t, F: Scan> Reads<Lexer<'t>> for F {
    #[inline]
    fn parses(
        self,
        language: &Language,
        lexer: &mut Lexer<'t>,
        entry: usize,
    ) -> Result<Parses, ParseError> {
        let found = Parses::find(language, Guessed::new(lexer, self, entry), entry);
        found.map_err(|stop| stop.explain(language, lexer, entry))
    }
}

/// Reads any source with no lexer compiled to code.
pub struct AnySource;

impl<S: Source> Reads<S> for AnySource {
    #[inline]
    fn parses(
        self,
        language: &Language,
        source: &mut S,
        entry: usize,
    ) -> Result<Parses, ParseError> {
        let found = Parses::find(language, Patched::new(language, source, entry, &[]), entry);
        found.map_err(|stop| stop.explain(language, source, entry))
    }
}

/// One parse of a forest.
#[derive(Clone, Copy)]
pub struct Nth<'a>(pub(crate) &'a Parses, pub(crate) u128, pub(crate) Option<&'a [u8]>);

impl Pass for Nth<'_> {
    #[inline]
    fn run(self, language: &Language, mut steps: impl Steps) -> Result<(), ParseError> {
        let Self(parses, number, text) = self;
        let mut count = 0;
        let result = parses.replay(number, |step| {
            count += 1;
            steps(step)
        });
        result.map_err(|error| {
            // The steps again, with spans this time, up to the one that failed.
            let mut spans = Spans::default();
            let mut error = Some(error);
            let mut fail = |_| {
                count -= 1;
                error.take_if(|_| count == 0).map_or(Ok(()), Err)
            };
            match parses.replay(number, |step| attempt(language, &mut spans, step, &mut fail)) {
                Err(error) => error.located(text),
                Ok(()) => unreachable!("a parse has the same steps each time"),
            }
        })
    }
}

/// Takes a step, and gives a failure its span.
pub(super) fn attempt(
    language: &Language,
    spans: &mut Spans,
    step: Step,
    steps: &mut dyn Steps,
) -> Result<(), ParseError> {
    steps(step).map_err(|error| spans.blame(language, step, error))?;
    spans.follow(&language.parser, step);
    Ok(())
}

/// A parse of the input as recovery mends it. It never fails: its errors go to the report.
pub struct Recovering<'a, S>(pub &'a mut S, pub usize, pub &'a mut Report);

impl<S: Source> Pass for Recovering<'_, S> {
    const RECOVERS: bool = true;

    #[inline]
    fn losing(self, losses: &Losses) -> impl Pass {
        (self, losses)
    }

    #[inline]
    fn run(self, language: &Language, steps: impl Steps) -> Result<(), ParseError> {
        self.losing(&Losses::new(|_| false)).run(language, steps)
    }
}

impl<S: Source> Pass for (Recovering<'_, S>, &Losses) {
    const RECOVERS: bool = true;

    #[inline]
    fn run(self, language: &Language, mut steps: impl Steps) -> Result<(), ParseError> {
        let (Recovering(source, entry, report), losses) = self;
        *report = recover::evaluate(language, source, entry, losses, &mut steps);
        Ok(())
    }
}
