//! Diagnostics with excerpts, on standard error.

use super::Listing;
use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use grammar::__private::Harmless;
use grammar_codegen::diagnostic::Diagnostic;
use grammar_codegen::source_map::Loc;
use std::io::Write;

pub(super) fn diagnostic(listing: &Listing, diagnostic: &Diagnostic) {
    let level = if diagnostic.lint.is_some() { Level::WARNING } else { Level::ERROR };
    let text = excerptable(&listing.text);
    let range = |loc: Loc| {
        let range = listing.range(loc);
        if text == listing.text {
            return range;
        }
        let start = excerptable(&listing.text[..range.start]).len();
        start..start + excerptable(&listing.text[range]).len()
    };
    let labels = diagnostic
        .labels
        .iter()
        .map(|label| AnnotationKind::Context.span(range(label.loc)).label(harmless(&label.text)));
    let snippet = Snippet::source(&text)
        .path(&listing.path)
        .annotation(AnnotationKind::Primary.span(range(diagnostic.loc)))
        .annotations(labels);
    let details = (!diagnostic.details.is_empty())
        .then(|| Level::NOTE.no_name().message(harmless(&diagnostic.details.join("\n"))));
    let allow = diagnostic.lint.filter(|_| listing.has_attributes);
    let group =
        level
            .primary_title(harmless(&diagnostic.message))
            .element(snippet)
            .elements(details)
            .elements(diagnostic.helps.iter().map(|help| Level::HELP.message(harmless(help))))
            .elements(allow.map(|lint| {
                Level::NOTE.message(format!("`#[allow({})]` silences this", lint.name()))
            }));
    print(group, "\n");
}

pub fn plain_error(message: &str) {
    print(Group::with_title(Level::ERROR.primary_title(harmless(message))), "");
}

pub fn plain_warning(message: &str) {
    print(Group::with_title(Level::WARNING.primary_title(harmless(message))), "");
}

fn harmless(text: &str) -> String {
    Harmless(text).to_string()
}

/// The renderer adds up the widths of single characters. So it is not given those that change the
/// emoji before them: the selector of its wide form, and the tones of skin.
fn excerptable(source: &str) -> String {
    if source.bytes().all(|byte| matches!(byte, b' '..=b'~' | b'\n' | b'\t')) {
        return source.into();
    }
    harmless(source)
        .replace(|character| matches!(character, '\u{FE0F}' | '\u{1F3FB}'..='\u{1F3FF}'), "")
}

fn print(group: Group, after: &str) {
    // If standard error is closed, there is nowhere left to say so.
    _ = writeln!(anstream::stderr(), "{}{after}", Renderer::styled().render(&[group]));
}
