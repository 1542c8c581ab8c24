//! `?`, `*`, `+`, `**`, `++`, groups and `#[inline]`.

use grammar::grammar;

#[test]
fn each_operator_has_its_value() {
    grammar! {
        mod g; skip " "; token N: u8 = r"[0-9]";
        pub optional: Option<u8> ::= N?;
        pub star: Vec<u8> ::= N*;
        pub separated: Vec<u8> ::= "[" N ** "," "]";
        pub trailing: Vec<u8> ::= N ++ "," ","?;
        pub pairs: Vec<(&str, u8)> ::= (("+" | "-") N)+;
        pub flag: (Option<&str>, u8) ::= "pub"? N;
        pub units: usize ::= all:unit* { all.len() };
        unit ::= "u";
    }
    assert_eq!((g::optional::parse(""), g::optional::parse("1")), (Ok(None), Ok(Some(1))));
    assert_eq!((g::star::parse(""), g::star::parse("1 2")), (Ok(vec![]), Ok(vec![1, 2])));
    assert_eq!(
        (g::separated::parse("[]"), g::separated::parse("[1,2]")),
        (Ok(vec![]), Ok(vec![1, 2]))
    );
    assert_eq!(
        (g::trailing::parse("1,2"), g::trailing::parse("1,2,")),
        (Ok(vec![1, 2]), Ok(vec![1, 2]))
    );
    assert_eq!(g::pairs::parse("+1 -2"), Ok(vec![("+", 1), ("-", 2)]));
    assert_eq!(g::flag::parse("pub 1"), Ok((Some("pub"), 1)));
    assert_eq!(g::units::parse("u u u"), Ok(3));
}

#[test]
fn the_type_of_a_group_with_actions_is_inferred() {
    grammar! {
        mod g(scale: i32); skip " "; token N: i32 = r"[0-9]";
        s: i32 ::= sign:("-" { -1 } | "+" { 1i32 })? terms:both[(n:N { n * scale } | "x" { "7".parse()? })]
            { sign.map_or(1, i32::signum) * terms.iter().map(|it| it.abs()).sum::<i32>() };
        both[X]: Vec<X> ::= x:X { vec![x] } | mut all:both[X] "&" x:X { all.push(x); all };
    }
    assert_eq!((g::parse("- 1 & x", 10), g::parse("2", 10)), (Ok(-17), Ok(20)));
}

#[test]
fn a_group_that_nobody_reads_may_mix_types() {
    grammar! { mod g(log: &mut String); s ::= ("a" r"[0-9]" | "b" | "c" { log.push('c'); 1 } | "d" { "d" })* }
    let mut log = String::new();
    g::parse("a1bcdc", &mut log).unwrap();
    assert_eq!(log, "cc");
}

#[test]
fn helpers_add_no_conflict() {
    grammar! {
        mod g; skip " "; token ID = r"[a-z]+";
        pub optional: Option<&str> ::= a:ID? ID ":" { a } | ID "=" { None };
        pub path: (Vec<&str>, &str) ::= (ID ".")* ID;
        pub list: Vec<&str> ::= ID ++ "," ";" | a:ID "," "0" { vec![a] };
        pub group: u8 ::= ("1" { 1 } | "2" { 2 }) "!" "!" | "1" "!" "?" { 3 };
        pub shared: usize ::= a:ID* "!" { a.len() } | ID+ "?" { 0 };
    }
    assert_eq!((g::optional::parse("a :").is_ok(), g::optional::parse("a =")), (true, Ok(None)));
    assert_eq!(g::path::parse("a.b.c"), Ok((vec!["a", "b"], "c")));
    assert_eq!(
        (g::list::parse("a,b,c;"), g::list::parse("a,0")),
        (Ok(vec!["a", "b", "c"]), Ok(vec!["a"]))
    );
    assert_eq!((g::group::parse("1!!"), g::group::parse("1!?")), (Ok(1), Ok(3)));
    assert_eq!((g::shared::parse("a b !"), g::shared::parse("a b ?")), (Ok(2), Ok(0)));
}

#[test]
fn twenty_optionals_in_a_row_stay_few_productions() {
    grammar! {
        mod g;
        s ::= "a"? "b"? "c"? "d"? "e"? "f"? "g"? "h"? "i"? "j"? "k"? "l"? "m"? "n"? "o"? "p"? "q"?
              "r"? "s"? "t"? "x" | "x" "y"
    }
    assert!(["x", "xy", "acegtx"].into_iter().all(|input| g::parse(input).is_ok()));
    assert!(g::parse("bax").is_err());
}

#[test]
fn an_inline_rule_puts_off_a_choice() {
    grammar! {
        mod g; skip " "; token ID = r"[a-z]+";
        s: String ::= name:ID ":" "int" { name.into() } | label ":" "goto";
        #[inline] pub label: String ::= @at name:ID { format!("{name} at {at:?}") };
        pub statement: String ::= s;
    }
    assert_eq!(g::statement::parse(" top : goto").unwrap(), "top at 1..4");
    assert_eq!(g::label::parse("end").unwrap(), "end at 0..3");
}
