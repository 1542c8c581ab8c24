//! One page that needs nothing else.
//!
//! What is small is written as HTML. The sets, the states and the table of a real grammar are not,
//! so they go into the page as `data`, and its script shows a part at a time.

mod data;
mod drawing;
mod railroad;
mod stepping;

use super::table;
use super::trace::Predictive;
use crate::classes::classify;
use crate::failure::{Result, parser_of};
use crate::read::Source;
use grammar_codegen::Analysis;
use grammar_codegen::automata::Tables;
use grammar_codegen::diagnostic::{Diagnostics, count};
use grammar_codegen::explain::Cause;
use grammar_codegen::explain::Effort;
use grammar_codegen::pipeline;
use grammar_core::operator;

/// `text`, so that it stays text in an element or an attribute.
fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// `input` is a text whose parse the reader can step through.
pub fn page(mut source: Source, input: Option<&str>) -> Result<String> {
    source.spell_outside_tokens();
    // Conflicts do not stop it: the page is there to explain them.
    let analysis = &source.automata()?;
    let causes =
        pipeline::explain(&source.file, analysis, Effort::FULL, &mut Diagnostics::default());
    let parser = parser_of(analysis)?;
    let name = escaped(&source.file.header.name.to_string());
    let mut data = data::of(analysis, parser, &causes);
    let mut sections = Vec::new();
    if let Some(input) = input {
        data["parse"] = stepping::of(analysis, input)?;
        sections.push(("Parse", include_str!("stepper.html").into()));
    }
    if !causes.is_empty() {
        sections.push(("Conflicts", causes.iter().enumerate().map(conflict).collect()));
    }
    let drawing = drawing::of(&parser.inlined.grammar, &parser.lr).unwrap_or_default();
    sections.extend([
        ("Rules", railroad::diagrams(&source.file)),
        ("Classes", classes(analysis)),
        ("Sets", r#"<div id="set-pages"></div>"#.into()),
        ("States", format!(r#"{drawing}<div id="state-pages"></div>"#)),
        ("Table", format!(r#"{}<div id="table-pages"></div>"#, own_table(analysis)?)),
    ]);

    let links: String = sections
        .iter()
        .map(|(title, _)| format!("<a href=\"#{}\">{title}</a>", title.to_lowercase()))
        .collect();
    let section = |(title, body): &(&str, String)| {
        format!("<section id=\"{}\"><h2>{title}</h2>\n{body}</section>\n", title.to_lowercase())
    };
    let body: String = sections.iter().map(section).collect();
    let summary = [
        count(
            analysis.written.productions().len() - analysis.written.entries().len(),
            "production",
        ),
        count(parser.lr.automaton.state_count(), "LR state"),
        match causes.len() {
            0 => "no conflict".into(),
            causes => format!("{} of conflicts", count(causes, "cause")),
        },
    ];
    // In JSON a `<` can only be inside a string, so escaping it keeps the script from ending.
    let data = data.to_string().replace('<', "\\u003c");
    Ok(format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <link rel=\"icon\" href=\"data:,\">\n<title>{name}</title>\n<style>\n{}</style>\n\
         <nav><b>{name}</b>{links}</nav>\n<main>\n<p><code>algorithm {}</code>: {}.</p>\n{body}</main>\n\
         <script id=\"data\" type=\"application/json\">{data}</script>\n<script>\n{}</script>\n</html>\n",
        include_str!("page.css"),
        analysis.algorithm(),
        summary.join(", "),
        include_str!("page.js"),
    ))
}

fn conflict((number, cause): (usize, &Cause)) -> String {
    let diagnostic = &cause.diagnostic;
    let helps =
        diagnostic.helps.iter().map(|help| format!("\nhelp: {}", help.replace('\n', "\n      ")));
    let text = diagnostic.details.join("\n") + &helps.collect::<String>();
    let title = escaped(&diagnostic.message);
    let text = escaped(text.trim_matches('\n'));
    format!(
        "<article class=\"conflict\"><h3>{title}</h3><pre>{text}</pre><div class=\"trees\" data-conflict=\"{number}\"></div></article>\n"
    )
}

fn classes(analysis: &Analysis) -> String {
    let row = |row: &[String; 3]| {
        let [class, verdict, why] = row.each_ref().map(|cell| escaped(cell));
        format!("<tr><th>{class}<td class=\"{verdict}\">{verdict}<td><code>{why}</code>\n")
    };
    let rows: String = classify(analysis).rows.iter().map(row).collect();
    format!("<table><tr><th>Class<th>In it<th>Why not\n{rows}</table>")
}

/// The table of an algorithm that is not LR, which comes before the LR table.
fn own_table(analysis: &Analysis) -> Result<String> {
    let parser = parser_of(analysis)?;
    let mut text = Vec::new();
    let grammar = &parser.inlined.grammar;
    match &parser.tables {
        Tables::Ll(table) => table::predictions(&Predictive::new(grammar, table), &mut text)?,
        Tables::Operator(relations) if operator::violations(grammar).is_empty() => {
            table::relations(grammar, relations, &mut text)?
        }
        _ => return Ok(String::new()),
    }
    Ok(format!(
        "<pre>{}</pre><h3>The LR table of the same grammar</h3>",
        escaped(&String::from_utf8_lossy(&text))
    ))
}
