//! Diagnostics with excerpts, on standard error.

use crate::source::Listing;
use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use grammar_codegen::diagnostic::Diagnostic;
use std::io::Write;

pub fn diagnostic(listing: &Listing, diagnostic: &Diagnostic) {
    let level = if diagnostic.lint.is_some() { Level::WARNING } else { Level::ERROR };
    let labels = diagnostic
        .labels
        .iter()
        .map(|it| AnnotationKind::Context.span(listing.range(it.loc)).label(&it.text));
    let snippet = Snippet::source(&listing.text)
        .path(&listing.path)
        .annotation(AnnotationKind::Primary.span(listing.range(diagnostic.loc)))
        .annotations(labels);
    let details = (!diagnostic.details.is_empty())
        .then(|| Level::NOTE.no_name().message(diagnostic.details.join("\n")));
    let allow = diagnostic.lint.filter(|_| listing.spans.is_some());
    let group = level
        .primary_title(&diagnostic.message)
        .element(snippet)
        .elements(details)
        .elements(diagnostic.helps.iter().map(|help| Level::HELP.message(help)))
        .elements(
            allow.map(|it| Level::NOTE.message(format!("`#[allow({})]` silences this", it.name()))),
        );
    print(group, "\n");
}

pub fn plain_error(message: &str) {
    print(Group::with_title(Level::ERROR.primary_title(message)), "");
}

pub fn plain_warning(message: &str) {
    print(Group::with_title(Level::WARNING.primary_title(message)), "");
}

fn print(group: Group, after: &str) {
    // If standard error is closed, there is nowhere left to say so.
    _ = writeln!(anstream::stderr(), "{}{after}", Renderer::styled().render(&[group]));
}
