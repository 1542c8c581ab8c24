//! `grammar check`

use crate::args::Format;
use crate::failure::Result;
use crate::source::Source;
use grammar_codegen::analyze::{Cause, Effort, Tables, describe_counts};
use grammar_codegen::diagnostic::{Diagnostic, count};
use grammar_codegen::emit::Packed;
use grammar_core::lr::ConflictCounts;
use serde_json::json;
use std::io::Write;

pub fn run(mut source: Source, format: Format, examples: bool, out: &mut dyn Write) -> Result {
    let effort =
        if examples { Effort::FULL } else { Effort::LEAST }.including_expected(format.json);
    let analysis = source.analyze(effort);
    let Some(parser) = &analysis.parser else { return source.listing.report(&source.diagnostics) };
    let (states, unit, counts) = match &parser.tables {
        Tables::Ll(table) => (table.procedures().count(), "row", ConflictCounts::default()),
        _ => (parser.lr.automaton.state_count(), "state", ConflictCounts::of(&parser.lr.conflicts)),
    };
    let verdict = source.listing.report(&source.diagnostics);

    if format.json {
        let cause = |it: &Cause| {
            let before = &source.listing.text[..source.listing.range(it.diagnostic.loc).start];
            let line_start = before.rfind('\n').map_or(0, |at| at + 1);
            json!({
                "kind": it.kind,
                "tokens": it.tokens,
                "line": before.matches('\n').count() + 1,
                "column": before[line_start..].chars().count() + 1,
                "ambiguous": it.ambiguous.then_some(true),
                "example": it.example,
                "rule": it.rule,
                "readings": it.readings,
                "fix": it.fixes.first(),
                "fixes": it.fixes,
            })
        };
        let is_error = |it: &&Diagnostic| it.lint.is_none();
        let errors: Vec<_> =
            source.diagnostics.iter().filter(is_error).map(|it| &it.message).collect();
        let packed = analysis
            .lexer
            .as_ref()
            .filter(|_| verdict.is_ok())
            .map(|it| Packed::new(&analysis.spec, it, parser));
        let report = json!({
            "algorithm": analysis.algorithm.to_string(),
            "states": states,
            "shift_reduce": counts.shift_reduce,
            "reduce_reduce": counts.reduce_reduce,
            "conflicts": analysis.causes.iter().map(cause).collect::<Vec<_>>(),
            "errors": errors,
            "table_bytes": packed.map(|it| it.parser.len()),
        });
        super::write_json(&report, out)?;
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
            _ if analysis.causes.is_empty() && verdict.is_err() => return verdict,
            _ if analysis.causes.is_empty() => "no conflict".into(),
            _ => count(analysis.causes.len(), "conflict"),
        };
        writeln!(
            out,
            "{}: {}, {}, {conflicts}",
            source.listing.path,
            analysis.algorithm,
            count(states, unit)
        )?;
    }
    verdict
}
