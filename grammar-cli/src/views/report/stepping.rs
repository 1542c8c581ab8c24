//! The steps of one parse, as the real driver makes them.

use crate::failure::{Failure, Result, parser_of};
use crate::interpreter::Interpreter;
use grammar::__private::Step;
use grammar_codegen::Analysis;
use grammar_codegen::automata::Tables;
use grammar_core::lr::ConflictCounts;
use serde_json::{Value, json};

/// `steps` has null for a shift, and a number for a reduction. `tokens` has each terminal and its text.
pub(super) fn of(analysis: &Analysis, input: &str) -> Result<Value> {
    let parser = parser_of(analysis)?;
    let counts = Some(ConflictCounts::of(&parser.lr.conflicts));
    let grammar = &parser.inlined.grammar;
    let is_endless = || grammar_core::lr::endless_reduction(grammar, &parser.lr, false).is_some();
    if !parser.is_sound(counts) || (matches!(parser.tables, Tables::Lr) && is_endless()) {
        return Err(Failure::Grammar(
            "this parser cannot run until its conflicts are mended: leave out --input".into(),
        ));
    }
    let interpreter = Interpreter::new(analysis)?;
    let mut steps = Vec::new();
    let result = interpreter.parses(input, 1, |_, step| {
        steps.push(match step {
            Step::Shift(_) | Step::Guard { .. } | Step::Discard { .. } | Step::StandIn { .. } => {
                None
            }
            Step::Reduce { production, .. } => Some(production.0),
        });
    });
    let tokens = interpreter.tables.language.tokens(&mut interpreter.lexer(input));
    let tokens = tokens.iter().map(|token| {
        json!([token.terminal.0, String::from_utf8_lossy(&input.as_bytes()[token.span])])
    });
    interpreter.check_hooks("the input")?;
    let verdict = match &result {
        Ok(1) => "accept".into(),
        Ok(count) => format!("accept: this is the first of {count} parses"),
        Err(error) => format!("error: {error}"),
    };
    let has_states = !matches!(parser.tables, Tables::Ll(_));
    Ok(
        json!({"tokens": Vec::from_iter(tokens), "steps": steps, "verdict": verdict, "hasStates": has_states}),
    )
}
