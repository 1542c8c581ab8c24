//! After any edits a document is what a fresh parse gives, and each way through a tree agrees with
//! its walk.

use crate::edits::edit_at_random;
use crate::guessing::{LEXERS, alternative};
use crate::loaded::Loaded;
use crate::mixed::Mixed;
use crate::preferring::with_prefer;
use crate::random::{Plain, Random};
use grammar::__private::{Language, Lexer, Text};
use grammar::tree::{Element, Node};
use grammar::{Document, Tree};
use std::cell::Cell;

thread_local!(static LANGUAGE: Cell<Option<&'static Language<'static>>> = const { Cell::new(None) });

fn document(parser: &Loaded, text: String) -> Document<()> {
    LANGUAGE.set(Some(parser.language()));
    let lexer: fn(&str) -> Lexer =
        |text| Lexer::new(LANGUAGE.get().unwrap(), Text::Str(text, |_, _, _| Ok(None)));
    Document::new(parser.language(), parser.shapes(), 0, lexer, text)
}

/// A grammar with some kind of lexer, of which the input is a long list, and the words of that.
fn case(random: &mut Random, number: usize) -> Option<(Loaded, String, Vec<&'static str>)> {
    let grammar = Plain::random(random);
    let (lexer, spellings) = LEXERS[number % LEXERS.len()];
    let mut rules = String::new();
    for (rule, alternatives) in grammar.0.iter().enumerate() {
        let written =
            Vec::from_iter(alternatives.iter().map(|symbols| alternative(symbols, false, random)));
        rules += &format!("r{rule}: String ::= {};\n", written.join(" | "));
    }
    if random.one_in(3) && !lexer.contains("implied") {
        rules = with_prefer(&rules, |_| true);
    }
    let parser =
        Loaded::new(&format!(r#"{lexer} pub all ::= ("[" r0 "]" | "@" "[" all "]")*; {rules}"#));
    parser.errors.is_empty().then_some(())?;
    let mut items = Vec::new();
    for letters in grammar.inputs(random, 30) {
        let words = letters
            .bytes()
            .take(14)
            .map(|letter| random.pick(spellings[usize::from(letter - b'a')]));
        let item = format!("[{}]", Vec::from_iter(words).join(" "));
        items.extend(parser.parse(&item).is_ok().then_some(item));
    }
    (items.len() >= 3).then_some(())?;
    let list = |random: &mut Random| {
        random.some(30, 60, |random| items[random.below(items.len())].clone()).concat()
    };
    let text = format!("{}@[{}@[{}]]{}", list(random), list(random), list(random), list(random));
    Some((parser, text, spellings.concat().into_iter().chain(["[", "]", "@[", " ", "?"]).collect()))
}

#[test]
fn after_any_edits_a_document_is_a_fresh_parse() {
    let cases = (0..).filter_map(|seed| Some((seed, case(&mut Random(seed), seed as usize)?)));
    for (seed, (parser, text, words)) in cases.take(14) {
        println!("seed {seed}");
        let random = &mut Random(seed);
        let mut document = document(&parser, text);
        edit_at_random(&mut document, &words, 8, &mut |bound| random.below(bound), &|text| {
            parser.recover_tree(text)
        });
    }
}

/// Compares each way from a node with what the walk of `tree` shows.
fn check_navigation<R>(tree: &Tree<R>) {
    let mut path = Vec::<(Node<R>, Option<Node<R>>)>::new();
    let mut nodes = std::collections::HashSet::new();
    for (depth, element) in tree.root().walk() {
        for (_, last_child) in path.drain(depth..) {
            assert_eq!(last_child.and_then(Node::next_sibling), None);
        }
        let parent = path.last().map(|&(parent, _)| parent);
        let span = element.span();
        let Element::Node(node) = element else {
            for offset in
                [span.start, span.end.saturating_sub(1)].into_iter().filter(|_| !span.is_empty())
            {
                assert_eq!(tree.node_at(offset), parent, "at {offset}");
                let token = matches!(element, Element::Token(..)).then_some(span);
                assert_eq!(tree.token_at(offset).map(Element::span), token);
            }
            continue;
        };
        assert!(nodes.insert(node));
        assert_eq!(node.parent().map(|it| (it, it.span())), parent.map(|it| (it, it.span())));
        let previous = path.last_mut().and_then(|(_, last_child)| last_child.replace(node));
        assert_eq!(node.previous_sibling(), previous);
        assert!(previous.is_none_or(|it| {
            it.next_sibling().is_some_and(|next| next == node && next.span() == span)
        }));
        path.push((node, None));
    }
}

#[test]
fn each_way_through_a_tree_agrees_with_its_walk() {
    let mut checked = 0;
    for mut random in (0..300).map(Random) {
        let grammar = Mixed::random(&mut random);
        let parser = Loaded::new(&grammar.notation(&mut random));
        for _ in (0..4).filter(|_| parser.errors.is_empty()) {
            check_navigation(&parser.recover_tree(&grammar.input(&mut random)).value.unwrap());
            checked += 1;
        }
    }
    assert!(checked > 200, "{checked}");
    for (parser, text, _) in (0..).filter_map(|seed| case(&mut Random(seed), seed as usize)).take(4)
    {
        check_navigation(&document(&parser, text).tree());
    }
}
