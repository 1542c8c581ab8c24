//! Precedence, preferences and `expect`.

use crate::expected;
use grammar::grammar;

#[test]
fn levels_and_associativity_reach_through_groups() {
    grammar! {
        mod g;
        nonassoc "<"; left "+" "-"; left "*"; precedence NEG; right "^";
        e: String
            ::= a:e op:("<" | "+" | "-" | "*") b:e { format!("({a}{op}{b})") }
              | a:e op:just["^"] b:e { format!("({a}{op}{b})") }
              | #[prec(NEG)] "-" a:e { format!("(-{a})") }
              | name:r"[a-z]" { name.into() };
        just[X]: X ::= X;
    }
    assert_eq!(g::parse("a-b-c*d<-e^f^g*h").unwrap(), "(((a-b)-(c*d))<((-(e^(f^g)))*h))");
    assert_eq!(expected(g::parse("a<b<c")), r#""*" "+" "-" "^" end of input"#);
}

macro_rules! dangling_else {
    ($name:ident, [$($setting:tt)*], [$($attribute:tt)*]) => {
        grammar! {
            mod $name; $($setting)*
            s: String ::= $($attribute)* "i" a:s b:("e" s)? { format!("[{a}{}]", b.unwrap_or_default()) }
                | "x" { "x".into() };
        }
    };
}

#[test]
fn a_dangling_else_can_be_settled_in_four_ways() {
    dangling_else!(shift, [], [#[shift("e")]]);
    dangling_else!(reduce, [], [#[reduce("e")]]);
    dangling_else!(ranked, [precedence "i"; precedence "e";], []);
    dangling_else!(counted, [expect 1 shift/reduce;], []);
    for parse in [shift::parse, ranked::parse, counted::parse] {
        assert_eq!(parse("iixex").unwrap(), "[[xx]]");
    }
    assert_eq!(reduce::parse("iixex").unwrap(), "[[x]x]");
}

#[test]
fn between_reductions_a_preference_wins_or_else_the_earliest() {
    grammar! {
        mod g; expect 1 reduce/reduce;
        s: u8 ::= a | b | a "!" | b "!";
        a: u8 ::= "x" { 1 };
        b: u8 ::= #[reduce("!")] "x" { 2 };
    }
    assert_eq!((g::parse("x"), g::parse("x!")), (Ok(1), Ok(2)));
}
