//! Edits a document at random, and compares it with a fresh parse. Several tests share it.

use grammar::tree::Element;
use grammar::{Document, Recovered, Span, Tree};

/// All that can be seen of a tree and its errors.
fn seen<R>(tree: &Tree<R>, errors: &[grammar::ParseError]) -> Vec<String> {
    let whole = Span::new(0, usize::MAX);
    let skips = tree.skips(whole).map(|skip| format!("{skip:?}"));
    let show = |it: &grammar::ParseError| {
        format!("{it} {} {:?}", it.summary(), (it.help(), it.repairs(), it.is_incomplete()))
    };
    errors.iter().map(show).chain(skips).collect()
}

/// Panics unless `document` is the same as `fresh`.
pub fn assert_fresh<R>(document: &Document<R>, fresh: Recovered<Tree<R>>, context: &str) {
    let [own, tree] = [document.tree(), fresh.value.unwrap()];
    assert_eq!(seen(&own, document.errors()), seen(&tree, &fresh.errors), "{context}");
    let mut others = tree.root().walk();
    for (depth, element) in own.root().walk() {
        let (other_depth, other) = others.next().unwrap();
        let is_same = match (element, other) {
            (Element::Token(kind, _), Element::Token(other, _)) => kind == other,
            (Element::Skipped(_), Element::Skipped(_)) => true,
            _ => format!("{element:?}") == format!("{other:?}"),
        };
        assert!(
            is_same && (depth, element.span()) == (other_depth, other.span()),
            "{element:?} for {other:?} {context}"
        );
    }
    assert!(others.next().is_none(), "{context}");
}

/// Makes `count` edits. Each puts in one of `words` or a piece of the text, or takes some out, and
/// most are soon taken back. `below` gives a random number, and `fresh` is `recover_tree`.
pub fn edit_at_random<R>(
    document: &mut Document<R>,
    words: &[&str],
    count: usize,
    below: &mut dyn FnMut(usize) -> usize,
    fresh: &dyn Fn(&str) -> Recovered<Tree<R>>,
) {
    let mut undoings = Vec::<(Span, String)>::new();
    let mut at = 0;
    for number in 0..count {
        let text = document.text();
        let boundary =
            |at: usize| (0..=at.min(text.len())).rfind(|&at| text.is_char_boundary(at)).unwrap();
        let undoing = if undoings.len() > below(4) { undoings.pop() } else { None };
        let is_new = undoing.is_none();
        let (old, new) = undoing.unwrap_or_else(|| {
            let start = boundary(if below(3) == 0 { at } else { below(text.len() + 1) });
            let length = [0, 0, 1, 3, below(400)][below(5)];
            let from = boundary(below(text.len() + 1));
            let piece = &text[from..boundary(from + below(400))];
            let word = words[below(words.len())];
            (
                Span::new(start, boundary(start + length)),
                [word, word, word, "", piece][below(5)].into(),
            )
        });
        at = old.start + new.len();
        undoings.extend(is_new.then(|| (Span::new(old.start, at), text[old].into())));
        document.edit(old, &new).unwrap();
        assert_fresh(
            document,
            fresh(document.text()),
            &format!("after edit {number}, {new:?} for {old:?}"),
        );
    }
}
