//! Rules, default values and entry points.

use grammar::grammar;

grammar! {
    /// It has its own documentation.
    pub mod list;
    <list>      ::= "(" <item-list> ")"
    <item-list> ::= <item> <item-list> | ""
    <item>      ::= "a" | <list>
}

#[test]
fn bnf_from_a_book_gives_a_recogniser() {
    assert_eq!(list::parse("(a(aa)())"), Ok(()));
    assert_eq!(crate::expected(list::list::parse("(a")), r#""(" ")" "a""#);
    assert_eq!(format!("{:?} {}", list::Rule::ItemList, list::Terminal::LParen), r#"ItemList "(""#);
}

#[test]
fn the_default_value_leaves_out_literals_and_units() {
    grammar! {
        mod g; skip " "; token N: u8 = r"[0-9]"; token ID = r"[a-z]+";
        pub pair: (&'input str, u8) ::= "let" ID gap '=' N ";";
        pub same: (u8, u8, u8) ::= N N N;
        pub sign: &'static str ::= | "+" | "-";
        gap ::= () | "_"
    }
    assert_eq!(g::parse("let x _ = 1;"), Ok(("x", 1)));
    assert_eq!((g::same::parse("123"), g::sign::parse("-")), (Ok((1, 2, 3)), Ok("-")));
}

#[test]
fn a_rule_stated_twice_is_one_rule() {
    grammar! {
        mod g;
        use std::convert::identity;
        <two words>: u8 ::= "a" { 1 };
        two_words ::= "b" { identity(2) }
    }
    assert_eq!((g::parse("a"), g::parse("b")), (Ok(1), Ok(2)));
}

#[test]
fn actions_run_from_the_left_and_from_the_inside_out() {
    grammar! {
        mod g(log: &mut String);
        token T: () = "t" { log.push('t') };
        s ::= a T a { log.push('s') };
        a ::= b T { log.push('a') };
        b ::= { log.push('b') };
    }
    let mut log = String::new();
    g::parse("ttt", &mut log).unwrap();
    assert_eq!(log, "btatbtas");
}

#[test]
fn no_input_holds_the_error_token() {
    grammar! { mod g; s ::= "x" ";" | error ";" }
    assert_eq!(crate::expected(g::parse("error;")), r#""x""#);
}

macro_rules! many_actions {
    ($($word:literal)*) => {
        grammar! {
            mod many<T: Default>(seen: &mut Vec<T>);
            s: String ::= $( | $word n:r"[0-9]" { seen.push(T::default()); format!("{}{n}", $word) } | "-" $word { $word.into() } )*;
        }
    };
}

many_actions!("a" "b" "c" "d" "e" "f" "g" "h" "i" "j" "k" "l" "m" "n" "o" "p" "q" "r" "s" "t" "u" "v" "w" "x" "y" "z");

#[test]
fn a_large_grammar_spreads_its_actions_over_functions() {
    let mut seen = Vec::<u8>::new();
    for letter in 'a'..='z' {
        assert_eq!(many::parse(&format!("{letter}1"), &mut seen), Ok(format!("{letter}1")));
        assert_eq!(many::parse(&format!("-{letter}"), &mut seen), Ok(letter.into()));
    }
    assert_eq!(seen.len(), 26);
}

type Marked<'a> = (u8, Option<&'a str>);

#[test]
fn a_group_leaves_out_the_punctuation_that_the_type_has_no_room_for() {
    grammar! {
        mod g;
        token N: u8 = r"[0-9]";
        pub lines: Vec<u8> ::= (N ("\r\n" | "\n"))*;
        pub pairs: (u8, Option<Vec<(u8, &str)>>) ::= N ("[" (N ("=" | ":") r"[a-z]")* "]" ";"?)?;
        pub bare: Vec<u8> ::= (N "!"?)*;
        pub marked: Vec<Marked<'_>> ::= (N "!"?)*;
    }
    assert_eq!(g::lines::parse("1\n2\r\n").unwrap(), [1, 2]);
    assert_eq!(g::pairs::parse("1[2=a3:b];"), Ok((1, Some(vec![(2, "a"), (3, "b")]))));
    assert_eq!(g::bare::parse("1!2").unwrap(), [1, 2]);
    assert_eq!(g::marked::parse("1!2").unwrap(), [(1, Some("!")), (2, None)]);
}

#[test]
fn lifetimes_are_filled_in_beside_a_function_type() {
    grammar! {
        mod g;
        s: (Box<dyn Fn(&str) -> Result<&str, &str> + '_>, fn(&str) -> &str, &str)
            ::= cut:r"[a-z]" { (Box::new(move |it| it.strip_prefix(cut).ok_or(it)), str::trim, cut) };
    }
    let (strip, trim, cut) = g::parse("a").unwrap();
    assert_eq!((strip("ab"), trim(" c"), cut), (Ok("b"), "c", "a"));
}
