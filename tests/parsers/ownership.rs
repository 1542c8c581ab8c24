//! Values need not be `Clone`, and each is dropped once.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};

struct Counted<'a>(&'a Cell<i32>);

impl<'a> Counted<'a> {
    fn new(alive: &'a Cell<i32>) -> Self {
        alive.set(alive.get() + 1);
        Self(alive)
    }
}

impl Drop for Counted<'_> {
    fn drop(&mut self) {
        self.0.set(self.0.get() - 1);
    }
}

grammar::grammar! {
    mod g<'a>(alive: &'a Cell<i32>);
    token X: Counted<'a> = "x" { Counted::new(alive) };
    s: Vec<Counted<'a>> ::= item*;
    item: Counted<'a>
        ::= X
          | "(" first:item item* ")" { first }
          | "!" _x:X { panic!("on purpose") }
          | "?" _x:X { Err("on purpose")? };
}

#[test]
fn every_value_is_dropped_once_however_the_parse_ends() {
    let alive = Cell::new(0);
    let kept = g::parse("x(xxx)", &alive).unwrap();
    assert_eq!((kept.len(), alive.get()), (2, 2));
    drop(kept);
    for input in ["x(x(xx", "x(xx?x)", "x(xx@"] {
        assert!(g::parse(input, &alive).is_err());
        assert_eq!(alive.get(), 0);
    }
    assert!(catch_unwind(AssertUnwindSafe(|| g::parse("x(xx!x)", &alive))).is_err());
    assert_eq!(alive.get(), 0);
}
