//! What the macro would say about a grammar, and how its parser would run.

use super::{Format, write_json};
use crate::failure::Result;
use crate::read::Source;
use grammar_codegen::ast::Backend;
use grammar_codegen::automata::Tables;
use grammar_codegen::diagnostic::describe_counts;
use grammar_codegen::diagnostic::{Diagnostic, count};
use grammar_codegen::emit::PackedTables;
use grammar_codegen::explain::Cause;
use grammar_codegen::explain::Effort;
use grammar_codegen::strategy::{Driver, LexerKind, Strategy};
use grammar_core::lr::ConflictCounts;
use serde_json::json;
use std::io::Write;

pub fn write(mut source: Source, format: Format, effort: Effort, out: &mut dyn Write) -> Result {
    let (analysis, causes) = source.explained(effort.including_expected(format == Format::Json));
    let Some(parser) = &analysis.parser else { return source.listing.report(&source.diagnostics) };
    let (states, unit, counts) = match &parser.tables {
        Tables::Ll(table) => (table.procedures().count(), "row", ConflictCounts::default()),
        _ => (parser.lr.automaton.state_count(), "state", ConflictCounts::of(&parser.lr.conflicts)),
    };
    let verdict = source.listing.report(&source.diagnostics);

    if format == Format::Json {
        let cause = |cause: &Cause| {
            let place = source.listing.stretch(cause.diagnostic.loc);
            let before = &place.text[..place.range.start];
            let line_start = before.rfind('\n').map_or(0, |at| at + 1);
            json!({
                "kind": cause.kind,
                "tokens": cause.tokens,
                "line": before.matches('\n').count() + 1,
                "column": before[line_start..].chars().count() + 1,
                "ambiguous": cause.ambiguous.then_some(true),
                "example": cause.example,
                "rule": cause.rule,
                "readings": cause.readings,
                "fix": cause.fixes.first(),
                "fixes": cause.fixes,
            })
        };
        let is_error = |diagnostic: &&Diagnostic| diagnostic.lint.is_none();
        let errors: Vec<_> = source
            .diagnostics
            .iter()
            .filter(is_error)
            .map(|diagnostic| &diagnostic.message)
            .collect();
        let packed = analysis
            .lexer
            .as_ref()
            .filter(|_| verdict.is_ok())
            .map(|lexer| PackedTables::new(&analysis.spec, lexer, parser, &[]));
        let decision = |Decision { about, choice, reason }| {
            (String::from(about), json!({"choice": choice, "reason": reason}))
        };
        let strategy = serde_json::Map::from_iter(decisions(&analysis.strategy).map(decision));
        let report = json!({
            "algorithm": analysis.algorithm().to_string(),
            "states": states,
            "shift_reduce": counts.shift_reduce,
            "reduce_reduce": counts.reduce_reduce,
            "conflicts": causes.iter().map(cause).collect::<Vec<_>>(),
            "errors": errors,
            "table_bytes": packed.map(|packed_tables| packed_tables.parser.len()),
            "strategy": strategy,
        });
        write_json(&report, out)?;
    } else {
        let conflicts = match describe_counts(counts) {
            counts if !counts.is_empty() => {
                let remark = match parser.tables {
                    _ if verdict.is_err() => "",
                    Tables::Glr => ", all followed",
                    _ => ", as expected",
                };
                format!("conflicts: {counts}{remark}")
            }
            // The counts of a grammar with faults in it say nothing.
            _ if causes.is_empty() && verdict.is_err() => return verdict,
            _ if causes.is_empty() => "no conflict".into(),
            _ => count(causes.len(), "conflict"),
        };
        writeln!(
            out,
            "{}: {}, {}, {conflicts}",
            source.listing.path,
            analysis.algorithm(),
            count(states, unit)
        )?;
        for Decision { about, choice, reason } in decisions(&analysis.strategy) {
            if verdict.is_ok() {
                writeln!(out, "  {about}: {choice}, as {reason}")?;
            }
        }
    }
    verdict
}

struct Decision<'a> {
    about: &'static str,
    choice: &'static str,
    reason: &'a str,
}

fn decisions(Strategy { lexer, driver, backend, .. }: &Strategy) -> [Decision<'_>; 3] {
    let lexer_name = match lexer.value {
        LexerKind::Outside => "outside",
        LexerKind::Contextual => "contextual",
        LexerKind::Table => "table",
        LexerKind::Code => "code",
    };
    let driver_name = match driver.value {
        Driver::Lr => "lr",
        Driver::Ll => "ll",
        Driver::Descent => "descent",
        Driver::Operator => "operator",
        Driver::Glr => "glr",
    };
    let backend_name = match backend.value {
        Backend::Table => "table",
        Backend::Direct => "direct",
    };
    [
        Decision { about: "lexer", choice: lexer_name, reason: &lexer.reason },
        Decision { about: "driver", choice: driver_name, reason: &driver.reason },
        Decision { about: "backend", choice: backend_name, reason: &backend.reason },
    ]
}
