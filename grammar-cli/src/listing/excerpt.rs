//! Diagnostics with excerpts, on standard error.

use super::{Listing, Stretch};
use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use grammar::__private::Harmless;
use grammar_codegen::diagnostic::Diagnostic;
use std::io::Write;

pub(super) fn diagnostic(listing: &Listing, diagnostic: &Diagnostic) {
    let level = if diagnostic.lint.is_some() { Level::WARNING } else { Level::ERROR };
    let places = [(diagnostic.loc, None)]
        .into_iter()
        .chain(diagnostic.labels.iter().map(|label| (label.loc, Some(&label.text))));
    let places = Vec::from_iter(places.map(|(loc, label)| (listing.stretch(loc), label)));
    let snippets = places.chunk_by(|left, right| left.0.path == right.0.path).map(|in_file| {
        let annotations = in_file.iter().map(|(Stretch { text, range, .. }, label)| {
            let start = excerptable(&text[..range.start]).len();
            let range = start..start + excerptable(&text[range.clone()]).len();
            match label {
                Some(label) => AnnotationKind::Context.span(range).label(harmless(label)),
                None => AnnotationKind::Primary.span(range),
            }
        });
        let (Stretch { path, text, .. }, _) = in_file[0];
        Snippet::source(excerptable(text)).path(path).annotations(annotations)
    });
    let details = (!diagnostic.details.is_empty())
        .then(|| Level::NOTE.no_name().message(harmless(&diagnostic.details.join("\n"))));
    let allow = diagnostic.lint.filter(|_| listing.has_attributes);
    let group =
        level
            .primary_title(harmless(&diagnostic.message))
            .elements(snippets)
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
