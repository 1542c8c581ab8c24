//! Tokens that depend on the parser: soft and reserved words, and contextual lexing.

use crate::expected;
use grammar::grammar;

macro_rules! sql {
    ($($name:ident { $($setting:tt)* })*) => {$(
        mod $name {
            use super::*;

            grammar! {
                mod sql; $($setting)*
                ignore_case;
                skip r"\s+";
                token NAME = r"[A-Za-z_]+";
                soft "key" "order" "by" "first" "last" "nulls" "value";
                query: Vec<&str> ::= "select" columns:NAME ++ "," "from" NAME order? { columns };
                order ::= "order" "by" NAME ("nulls" ("first" | "last"))?;
                pub table ::= "create" NAME "(" NAME NAME ("primary" "key" "value"?)? ")";
                pub start: Vec<&str> ::= query;
            }

            #[test]
            fn unreserved_keywords_are_names_where_only_a_name_fits() {
                let query = "SELECT key, Order, first FROM by ORDER BY nulls NULLS last";
                assert_eq!(sql::start::parse(query).unwrap(), ["key", "Order", "first"]);
                assert_eq!(sql::start::tree(query).unwrap().text(), query);
                assert!(sql::table::parse("create key (key value primary key value)").is_ok());
                assert!(sql::start::parse("select from from t").is_err());
            }

            #[test]
            fn errors_and_recovery_see_the_same_tokens() {
                let query = "select key from order by key";
                let error = sql::start::parse(query).unwrap_err();
                assert_eq!(error.to_string(), r#"1:23: expected "order" or end of input, found NAME"#);
                let recovered = sql::start::recover(query);
                assert_eq!((recovered.value.unwrap(), recovered.errors.len()), (vec!["key"], 1));
                assert_eq!(sql::start::expected_after("select order").unwrap().len(), 2);
            }
        }
    )*};
}

sql! { direct {} table { backend table; } top_down { algorithm ll1; } }

#[test]
fn a_slash_divides_after_a_value_and_starts_a_regular_expression_before_one() {
    grammar! {
        mod js; lexer contextual; reserved "if" "class";
        skip " " | r"//.*";
        token NAME = r"[a-z]+";
        token REGEX = r"/([^/\\\[\n*]|\\.|\[[^\]]*\])([^/\\\[\n]|\\.|\[[^\]]*\])*/[a-z]*";
        left "/";
        left ".";
        statement: String ::= "if" "(" a:e ")" b:statement { format!("if {a}: {b}") } | e;
        e: String
            ::= a:e "/" b:e { format!("({a} ÷ {b})") }
              | a:e "." b:(NAME | "if" | "class") { format!("{a}.{b}") }
              | "(" e ")"
              | text:(NAME | REGEX) { text.into() };
    }
    assert_eq!(js::parse("a / b / c").unwrap(), "((a ÷ b) ÷ c)");
    assert_eq!(js::parse("(a) /b/g").unwrap(), "((a ÷ b) ÷ g)");
    assert_eq!(js::parse("if (a) /b/g.if // c").unwrap(), "if a: /b/g.if");
    assert_eq!(js::parse("/[/]/ / /=/").unwrap(), "(/[/]/ ÷ /=/)");
    assert_eq!(expected(js::parse("a / class")), r#""(" NAME REGEX"#);
}

#[test]
fn a_wrong_guess_leaves_no_trace_in_the_modes() {
    grammar! {
        mod g; lexer contextual; skip " ";
        #[push(tag)] token OPEN = "<";
        token LESS = "<";
        mode tag { token TAG = r"[0-9 ]+"; #[pop] token CLOSE = ">"; }
        e: String ::= a:atom LESS b:e { format!("{a}<{b}") } | atom;
        atom: String ::= n:r"[0-9]" { n.into() } | OPEN tag:TAG CLOSE { format!("[{tag}]") };
    }
    assert_eq!(g::parse("1 < < 2 > < 3").unwrap(), "1<[ 2 ]<3");
}

#[test]
fn a_scan_function_that_fails_on_a_wrong_guess_does_no_harm() {
    grammar! {
        mod g; lexer contextual;
        #[scan(|_, rest| Some(rest.find('>')? + 1))] token TAG = "<";
        token LESS = "<";
        s: usize ::= TAG? all:("1" LESS)+ { all.len() };
    }
    assert_eq!(g::parse(&format!("<a>{}", "1<".repeat(100))), Ok(100));
    assert_eq!(expected(g::parse(&("1<".repeat(100) + "?"))), r#""1" end of input"#);
}

#[test]
fn the_new_opening_words_can_name_rules() {
    grammar! {
        mod g;
        soft ::= fragment indent;
        fragment ::= reserved "a";
        indent: () ::= "b";
        reserved ::= "c";
    }
    assert!(g::parse("cab").is_ok());
}
