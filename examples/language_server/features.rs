//! What the server says of a file. All of it comes from the lossless tree and the errors.

use crate::file::File;
use crate::python::syntax::python::{self, Rule, Terminal};
use grammar::tree::{Element, Node};
use grammar::{ParseError, Span};
use lsp_types as lsp;

/// Outlines and selections stop at this depth, since JSON is written by recursion.
const MAX_DEPTH: usize = 50;

pub fn diagnostics(file: &File, uri: &lsp::Uri) -> Vec<lsp::Diagnostic> {
    let diagnostic = |error: &ParseError| {
        let (span, words) = error.likely_cause();
        let showed = lsp::DiagnosticRelatedInformation {
            location: lsp::Location::new(uri.clone(), file.range(error.span())),
            message: error.message().to_string(),
        };
        lsp::Diagnostic {
            range: file.range(span),
            severity: Some(lsp::DiagnosticSeverity::ERROR),
            message: error.help().map_or(words.clone(), |help| format!("{words}\nhelp: {help}")),
            related_information: (span != error.span()).then(|| vec![showed]),
            ..lsp::Diagnostic::default()
        }
    };
    file.document.errors().iter().map(diagnostic).collect()
}

/// The span of `node`, less the line break that ends a statement.
fn trimmed(node: Node<Rule>) -> Span {
    Span::new(node.span().start, node.span().start + node.text().trim_end().len())
}

/// The symbol of `node`, if that is a class or a function with a name.
fn symbol(file: &File, node: Node<Rule>) -> Option<lsp::DocumentSymbol> {
    let Element::Token(_, name) = node.field("name").filter(|_| node.rule() == Rule::Compound)?
    else {
        return None;
    };
    let is_class = node
        .elements()
        .any(|element| matches!(element, Element::Token(kind, _) if kind == Terminal::Class));
    #[expect(deprecated, reason = "the struct has such a field")]
    Some(lsp::DocumentSymbol {
        name: file.document.text()[name].into(),
        kind: if is_class { lsp::SymbolKind::CLASS } else { lsp::SymbolKind::FUNCTION },
        range: file.range(trimmed(node)),
        selection_range: file.range(name),
        children: None,
        detail: None,
        tags: None,
        deprecated: None,
    })
}

pub fn outline(file: &File) -> Vec<lsp::DocumentSymbol> {
    let tree = file.document.tree();
    let mut outline = Vec::new();
    for (_, element) in tree.root().walk() {
        let Element::Node(node) = element else { continue };
        let Some(symbol) = symbol(file, node) else { continue };
        let mut siblings = &mut outline;
        for _ in 0..MAX_DEPTH {
            let holds = |last: &lsp::DocumentSymbol| symbol.range.start < last.range.end;
            let Some(last) = siblings.last().is_some_and(holds).then(|| siblings.len() - 1) else {
                break;
            };
            siblings = siblings[last].children.get_or_insert_default();
        }
        siblings.push(symbol);
    }
    outline
}

/// Each block, bracket or string that has several lines.
pub fn folds(file: &File) -> Vec<lsp::FoldingRange> {
    let tree = file.document.tree();
    let mut folds = Vec::<lsp::FoldingRange>::new();
    for (_, element) in tree.root().walk() {
        let Element::Node(node) = element else { continue };
        let is_foldable = matches!(
            node.rule(),
            Rule::Block | Rule::Arguments | Rule::Parenthesized | Rule::Constant
        ) || node.rule() == Rule::PrimaryKind
            && node.text().starts_with(['[', '{']);
        let lsp::Range { start, end } =
            if is_foldable { file.range(trimmed(node)) } else { continue };
        if start.line < end.line && folds.last().is_none_or(|last| last.start_line < start.line) {
            folds.push(lsp::FoldingRange {
                start_line: start.line,
                end_line: end.line,
                ..Default::default()
            });
        }
    }
    folds
}

/// The token at `offset`, and each larger phrase around it.
pub fn selection(file: &File, offset: usize) -> lsp::SelectionRange {
    let tree = file.document.tree();
    let token = tree.token_at(offset).map_or(Span::new(offset, offset), Element::span);
    let mut spans = vec![token];
    // A list of statements is a chain of nodes, which are no steps that a person would take.
    let nodes = std::iter::successors(tree.node_at(offset), |node| node.parent())
        .filter(|node| node.rule() != Rule::Lines);
    for span in nodes.map(trimmed) {
        let last = spans[spans.len() - 1];
        if span != last
            && span.start <= last.start
            && last.end <= span.end
            && spans.len() < MAX_DEPTH
        {
            spans.push(span);
        }
    }
    let nest = |outer, span| {
        Some(lsp::SelectionRange { range: file.range(span), parent: Option::map(outer, Box::new) })
    };
    spans.into_iter().rfold(None, nest).expect("there is a first span")
}

/// The keywords that may stand where the word before `offset` is.
pub fn keywords(file: &File, offset: usize) -> Vec<lsp::CompletionItem> {
    let text = &file.document.text()[..offset];
    let before =
        text.trim_end_matches(|character: char| character.is_alphanumeric() || character == '_');
    // A stray `?` stands for the word, so that its line's indentation counts. An error in an earlier
    // statement must not get in the way, so if need be it reads from a later line.
    let starts = [0].into_iter().chain(before.rmatch_indices('\n').map(|(at, _)| at + 1));
    let mut starts = starts
        .filter(|&start| start == 0 || before[start..].starts_with(char::is_alphabetic))
        .take(2);
    let expected = starts.find_map(|start| {
        let error = python::tree(&format!("{}?", &before[start..])).err()?;
        (start + error.span().start == before.len()).then(|| error.expected().to_vec())
    });
    let words = expected
        .into_iter()
        .flatten()
        .filter_map(|kind| kind.name().strip_prefix('"')?.strip_suffix('"'));
    let item = |word: &str| lsp::CompletionItem {
        label: word.into(),
        kind: Some(lsp::CompletionItemKind::KEYWORD),
        ..Default::default()
    };
    words
        .filter(|word| {
            word.starts_with(char::is_alphabetic) && word.starts_with(&text[before.len()..])
        })
        .map(item)
        .collect()
}
