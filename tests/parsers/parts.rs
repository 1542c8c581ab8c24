//! Grammars in several places.

grammar::part! {
    numbers;
    token NUM: i64 = r"[0-9]+";
    atom: i64 ::= n:NUM { log.push(format!("{n}: {log:?}")); n };
}

mod operators {
    grammar::part! {
        /// The other tests see this through a path.
        pub sums;
        include numbers;
        #[cfg(test)]
        include crate::parts::operators::blanks;
        #[cfg(any())]
        include missing;
        sum: i64 ::= a:sum "+" b:atom { a + b } | atom;
    }

    grammar::part! { pub blanks; skip " " }
}

#[test]
fn parts_and_files_read_as_if_written_in_place() {
    grammar::grammar! {
        mod g(log: &mut Vec<String>);
        pub include: i64 ::= sum;
        include operators::sums;
        include "tests/parsers/words.grammar";
        include self::numbers;
        atom: i64 ::= "(" sum ")" | #[cfg(not(test))] "?" { 0 };
    }
    let mut log = Vec::new();
    assert_eq!(g::parse("1 + (abc)", &mut log), Ok(4));
    assert_eq!(log, ["1: []", "abc after 1"]);
    assert!(g::parse("?", &mut log).is_err());
}

#[test]
fn a_part_can_hold_a_dollar_a_mode_and_the_type_of_tokens() {
    grammar::part! { ends; a: u8 ::= #[reduce($, "x")] "x" { 1 }; type Token = char; }
    grammar::grammar! {
        #[allow(unused)]
        mod outside;
        token "x" = 'x';
        s: u8 ::= a | a "x" | b | b "x";
        b: u8 ::= "x" { 2 };
        include ends;
    }
    grammar::part! { quote; #[push(inside)] token OPEN = "<"; }
    grammar::grammar! {
        mod modal;
        mode inside { #[pop] token CLOSE = ">"; }
        include quote;
        s ::= OPEN CLOSE;
    }
    assert_eq!(outside::parse(['x']), Ok(1));
    assert!(modal::parse("<>").is_ok());
}
