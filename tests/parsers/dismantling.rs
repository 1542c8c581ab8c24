//! Long chains of generated types are dropped with no recursion.

use crate::on_small_stack;
use grammar::{Dismantle, grammar};
use std::collections::BTreeMap;
use std::rc::Rc;

const LINKS: usize = 60_000;

fn chain() -> String {
    format!("x{}", "+x".repeat(LINKS))
}

macro_rules! sums {
    ($($name:ident($($setting:tt)*)),*) => {$(
        grammar! {
            mod $name; $($setting)*;
            token N: u8 = r"[0-9]+";
            sum ::= left:sum "+" name:"x" => Add | "x" => X;
            pub top ::= "a" sum:sum ";" => Kept
                | "b" _:sum ";" => Ignored
                | "c" sum ";" { Top::Ignored }
                | "d" all:(sum ",")* number:N ";" => List
                | "e" all:(it:sum "," { it })* ";" { all.dismantle(); Top::Ignored }
                | "f" wrapped:wrapped ";" => Wrapped
                | "g" first:sum "," small:small "," last:sum ";" => Around
                | "h" unread ";" => Ignored;
            wrapped: (u8, Option<Rc<Sum>>, BTreeMap<u8, Sum>) ::= a:sum "," b:sum { (0, Some(a.into()), [(0, b)].into()) };
            #[inline] small: u8 ::= n:N { n.checked_sub(1).ok_or("zero")? };
            unread ::= sum ",";
        }
    )*};
}

sums!(direct(backend direct), table(backend table), predictive(algorithm ll1));

#[test]
fn all_that_the_parser_drops_is_dropped_with_no_recursion() {
    on_small_stack(|| {
        let faulty = ["a~", "a~;;", "a~+", "d~,~,300;", "e~,~,?", "f~,~?", "g~,0,~;", "g~,300,~;"];
        let sound = ["a~;", "b~;", "c~;", "d~,1;", "e~,;", "f~,~;", "g~,1,~;", "h~,;"];
        for shape in faulty.iter().chain(&sound) {
            let text = shape.replace('~', &chain());
            let verdicts = [
                direct::parse(&text).map(Dismantle::dismantle).is_ok(),
                table::parse(&text).map(Dismantle::dismantle).is_ok(),
                predictive::parse(&text).map(Dismantle::dismantle).is_ok(),
            ];
            assert_eq!(verdicts, [sound.contains(shape); 3], "{shape}");
            table::recover(&text).value.dismantle();
        }
    });
}

#[test]
fn types_that_hold_each_other_drop_each_value_once() {
    grammar! {
        mod g<T: Clone>(leaf: T);
        left ::= right:right "l" => Go | value:value => Stop;
        right ::= inner:left "r" more:("(" left ")")?;
        value: T ::= "v" { leaf.clone() };
    }
    on_small_stack(|| {
        let count = Rc::new(());
        let text = format!("v{}r(v)l", "rl".repeat(LINKS));
        let value = g::parse(&text, count.clone()).unwrap();
        assert_eq!(Rc::strong_count(&count), 3);
        value.dismantle();
        assert!(g::parse(&format!("{text}?"), count.clone()).is_err());
        assert_eq!(Rc::strong_count(&count), 1);
    });
}

#[test]
fn a_push_parser_that_is_given_up_drops_with_no_recursion() {
    grammar! {
        mod g; type Token = char;
        token "x" = 'x';
        chain ::= front:chain "x" => Link | "x" => Start;
    }
    on_small_stack(|| {
        let mut parser = g::Parser::new();
        assert!((0..LINKS).all(|_| parser.push('x').is_ok()));
    });
}

mod with_drop {
    grammar::grammar! {
        pub mod g;
        token N: u8 = r"[0-9]";
        sum ::= left:sum "+" right:N => Add | value:N => Number;
    }

    impl Drop for g::Sum {
        fn drop(&mut self) {}
    }

    #[test]
    fn a_type_may_have_a_drop_of_its_own() {
        crate::on_small_stack(|| assert!(g::parse(&"1+".repeat(super::LINKS)).is_err()));
    }
}
