//! `grammar report`: one page that needs nothing else.
//!
//! What is small is written as HTML. The sets, the states and the table of a real grammar are not,
//! so they go into the page as `data`, and its script shows a part at a time.

mod data;
mod drawing;
mod railroad;
mod stepping;

use crate::commands::{classify, parser_of, table};
use crate::failure::{Failure, Result};
use crate::source::Source;
use crate::trace::Predictive;
use grammar_codegen::analyze::{self, Analysis, Cause, Effort, Tables};
use grammar_codegen::diagnostic::{Diagnostics, count};
use grammar_core::operator;
use std::{io::Write, path::Path};

pub fn run(mut source: Source, output: &Path, input: Option<&str>, out: &mut dyn Write) -> Result {
    if output
        .canonicalize()
        .is_ok_and(|it| Path::new(&source.listing.path).canonicalize().is_ok_and(|own| own == it))
    {
        return Err(Failure::Call(format!(
            "{} is the grammar itself: give the page another name",
            output.display()
        )));
    }
    source.spell_outside_tokens();
    // Conflicts do not stop it: the page is there to explain them.
    let built = source.automata()?;
    let analysis = analyze::review(&source.file, built, Effort::FULL, &mut Diagnostics::default());
    let page = page(&source, &analysis, input)?;
    if output.as_os_str() == "-" {
        return Ok(out.write_all(page.as_bytes())?);
    }
    std::fs::write(output, page)
        .map_err(|error| Failure::Call(format!("cannot write {}: {error}", output.display())))
}

/// `text`, so that it stays text in an element or an attribute.
fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

fn page(source: &Source, analysis: &Analysis, input: Option<&str>) -> Result<String> {
    let (parser, name) = (parser_of(analysis)?, escaped(&source.file.header.name.to_string()));
    let mut data = data::of(analysis, parser);
    let mut sections = Vec::new();
    if let Some(input) = input {
        data["parse"] = stepping::of(analysis, input)?;
        sections.push(("Parse", include_str!("stepper.html").into()));
    }
    if !analysis.causes.is_empty() {
        sections.push(("Conflicts", analysis.causes.iter().enumerate().map(conflict).collect()));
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
        match analysis.causes.len() {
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
        analysis.algorithm,
        summary.join(", "),
        include_str!("page.js"),
    ))
}

fn conflict((number, cause): (usize, &Cause)) -> String {
    let diagnostic = &cause.diagnostic;
    let helps =
        diagnostic.helps.iter().map(|help| format!("\nhelp: {}", help.replace('\n', "\n      ")));
    let text = diagnostic.details.join("\n") + &helps.collect::<String>();
    let (title, text) = (escaped(&diagnostic.message), escaped(text.trim_matches('\n')));
    format!(
        "<article class=\"conflict\"><h3>{title}</h3><pre>{text}</pre><div class=\"trees\" data-conflict=\"{number}\"></div></article>\n"
    )
}

fn classes(analysis: &Analysis) -> String {
    let row = |row: &[String; 3]| {
        let [class, verdict, why] = row.each_ref().map(|it| escaped(it));
        format!("<tr><th>{class}<td class=\"{verdict}\">{verdict}<td><code>{why}</code>\n")
    };
    let rows: String = classify::classify(analysis).rows.iter().map(row).collect();
    format!("<table><tr><th>Class<th>In it<th>Why not\n{rows}</table>")
}

/// The table of an algorithm that is not LR, which comes before the LR table.
fn own_table(analysis: &Analysis) -> Result<String> {
    let (parser, mut text) = (parser_of(analysis)?, Vec::new());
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
