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

#[test]
fn a_direct_parser_drops_each_value_when_the_table_does() {
    macro_rules! both {
        ($($name:ident: $backend:ident),*) => {$(
            grammar::grammar! {
                mod $name(log: &Log); backend $backend;
                token BYTE: u8 = r"[0-9]+";
                all ::= "<" item (item BYTE { log.borrow_mut().push("pair"); })* ">" { log.borrow_mut().push("all"); }
                    | "[" unread item { log.borrow_mut().push("all"); } | "{" a:item { drop(a) };
                unread ::= item ";" { log.borrow_mut().push("unread"); };
                item: Noisy ::= "a" { log.borrow_mut().push("make"); Noisy(log.clone()) };
            }
        )*};
    }
    both!(table: table, direct: direct);
    for input in ["<aa1a2>", "<aa999>", "[a;a", "[a;aa"] {
        let logs = [Log::default(), Log::default()];
        assert_eq!(table::parse(input, &logs[0]), direct::parse(input, &logs[1]));
        assert_eq!((&logs[0], Log::strong_count(&logs[1])), (&logs[1], 1), "{input}");
    }
}

type Log = std::rc::Rc<std::cell::RefCell<Vec<&'static str>>>;

struct Noisy(Log);

impl Drop for Noisy {
    fn drop(&mut self) {
        self.0.borrow_mut().push("drop");
    }
}
