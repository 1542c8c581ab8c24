//! Generics, and the parameters of the header.

use grammar::grammar;
use std::cell::{Cell, OnceCell};
use std::str::FromStr;

#[derive(Debug, PartialEq)]
enum Tree<'a> {
    Leaf(&'a str),
    Pair(&'a Tree<'a>, &'a Tree<'a>),
}

#[derive(Default)]
struct Arena<T>([OnceCell<T>; 8], Cell<usize>);

impl<T> Arena<T> {
    fn alloc(&self, value: T) -> &T {
        self.0[self.1.replace(self.1.get() + 1)].get_or_init(|| value)
    }
}

#[test]
fn values_can_borrow_from_the_input_and_from_an_arena() {
    grammar! {
        mod g<'a, 'input: 'a>(arena: &'a Arena<Tree<'a>>);
        tree: &'a Tree<'a> ::= name:r"[a-z]" { arena.alloc(Tree::Leaf(name)) }
            | "(" a:tree b:tree ")" { arena.alloc(Tree::Pair(a, b)) };
    }
    let arena = Arena(Default::default(), Cell::new(0));
    assert_eq!(g::parse("(ab)", &arena), Ok(&Tree::Pair(&Tree::Leaf("a"), &Tree::Leaf("b"))));
}

#[test]
fn generics_reach_tokens_rules_and_actions() {
    grammar! {
        mod g<'a, T, const N: usize>(log: &'a mut Vec<T>, each: &mut impl FnMut(usize)) where T: FromStr + Copy;
        token NUM: T = r"[0-9]+";
        s: [T; N] ::= n:NUM { log.push(n); each(N); [n; N] };
    }
    let (mut log, mut size) = (Vec::<u8>::new(), 0);
    assert_eq!(g::parse("7", &mut log, &mut |it| size = it), Ok([7, 7]));
    assert_eq!((log, size), (vec![7], 2));
}

#[test]
fn a_parameter_passed_by_value_lasts_from_action_to_action() {
    grammar! {
        mod g(prefix: String, mut count: usize);
        s: Vec<String> ::= item*;
        item: String ::= "x" { count += 1; format!("{prefix}{count}") } | count:"y" { count.into() };
    }
    assert_eq!(g::parse("xyx", "#".into(), 4).unwrap(), ["#5", "y", "#6"]);
}
