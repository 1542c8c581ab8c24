//! What a `ParseError` says.

use grammar::{ErrorKind, ParseError, Span, grammar};
use std::{error::Error, fmt, num::ParseIntError, str::FromStr};

grammar! {
    mod calc;
    skip r"\s+" | r"/\*([^*]|\*+[^*/])*\*+/";
    token NUM: i64 = r"[0-9]+";
    left "+" "-"; left "*" "/"; right NEG;
    pub expr: i64
        ::= a:expr "+" b:expr { a + b }
          | a:expr "-" b:expr { a - b }
          | a:expr "*" b:expr { a * b }
          | a:expr "/" b:expr { a.checked_div(b).ok_or("division by zero")? }
          | #[prec(NEG)] "-" a:expr { -a }
          | "(" expr ")"
          | NUM;
}

fn error(input: &str) -> ParseError {
    calc::parse(input).unwrap_err()
}

#[test]
fn an_unexpected_token() {
    let error = error("2 + * 3");
    assert_eq!(error.to_string(), r#"1:5: expected "(", "-" or NUM, found "*""#);
    assert_eq!((error.kind(), error.span()), (ErrorKind::UnexpectedToken, Span::new(4, 5)));
    assert_eq!(error.found(), Some(calc::Terminal::Star.into()));
    assert_eq!(
        error.expected(),
        [calc::Terminal::LParen, calc::Terminal::Minus, calc::Terminal::Num]
    );
}

#[test]
fn the_end_of_input_and_text_that_is_no_token() {
    assert_eq!(
        error("(1").to_string(),
        r#"1:3: expected ")", "*", "+", "-" or "/", found end of input"#
    );
    assert_eq!(error("(1").kind(), ErrorKind::UnexpectedEnd);
    let message = r#"1:3: expected "*", "+", "-", "/" or end of input, found invalid token `é`"#;
    assert_eq!(error("1 é").to_string(), message);
    assert_eq!((error("1 é").kind(), error("1 é").found()), (ErrorKind::InvalidToken, None));
}

#[test]
fn input_is_incomplete_just_when_more_could_mend_it() {
    grammar! { mod g; skip " "; s ::= "let" r#""[^"]*""# ("==" | "!" "=") r"[0-9]+(\.[0-9]+)?" }
    for input in ["", "1 +", "(1", "1 /* open", "/", "(1/0"] {
        assert!(error(input).is_incomplete(), "{input}");
    }
    for input in ["1 )", "1 @", "1/0", "* /* open"] {
        assert!(!error(input).is_incomplete(), "{input}");
    }
    let incomplete = |input| g::parse(input).unwrap_err().is_incomplete();
    assert!(["le", "let \"ab", "let \"\" =", "let \"\" == 1."].into_iter().all(incomplete));
    assert!(!["\"ab", "le ", "let \"\" = ", "let le"].into_iter().any(incomplete));
}

#[test]
fn lines_and_columns_count_characters() {
    let place = |input| (error(input).line().unwrap(), error(input).column().unwrap());
    assert_eq!(place("1 +\r\n/* é😀 */ *"), (2, 10));
    assert_eq!(place("\u{FEFF}1 )"), (1, 3));
    assert_eq!(place("1 +\n\n"), (3, 1));
}

#[test]
fn an_excerpt_has_carets_under_the_span() {
    let source = "1 +\r\n\t/*日本*/ 8 / 0\r\n";
    let lines = [
        "error: division by zero",
        " --> sum:2:9",
        "  |",
        "2 |     /*日本*/ 8 / 0",
        "  |              ^^^^^",
    ];
    assert_eq!(error(source).render("sum", source), lines.join("\n"));
    let long = "1+".repeat(10_000) + ")" + &"+1".repeat(10_000);
    assert!(error(&long).render("long", &long).len() < 400);
    assert!(error(&long).render("another text", "é").contains(":1:2"));
}

#[test]
fn a_token_whose_text_has_no_value() {
    let error = error("1 + 99999999999999999999");
    assert_eq!(error.to_string(), "1:5: invalid NUM: number too large to fit in target type");
    assert!(error.source().unwrap().is::<ParseIntError>());
}

#[derive(Debug)]
struct Mute;

impl FromStr for Mute {
    type Err = ();

    fn from_str(_: &str) -> Result<Self, ()> {
        Err(())
    }
}

#[test]
fn the_error_of_from_str_need_not_be_an_error() {
    grammar! { mod g; token M: Mute = "m"; s ::= M }
    assert_eq!(g::parse("m").unwrap_err().kind(), ErrorKind::Action);
}

#[derive(Debug, PartialEq)]
enum Fault {
    Number(ParseIntError),
    Zero,
}

impl From<ParseIntError> for Fault {
    fn from(error: ParseIntError) -> Self {
        Self::Number(error)
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self:?}")
    }
}

impl Error for Fault {}

#[test]
fn a_declared_error_type_comes_back() {
    grammar! {
        mod g;
        type Error = Fault;
        s: u8 ::= digits:r"[0-9]+" { match digits.parse()? { 0 => return Err(Fault::Zero), n => n } }
    }
    assert_eq!(g::parse("7"), Ok(7));
    let (zero, large) = (g::parse("0").unwrap_err(), g::parse("777").unwrap_err());
    assert_eq!(zero.action_error().unwrap().downcast_ref(), Some(&Fault::Zero));
    assert!(matches!(large.action_error().unwrap().downcast_ref(), Some(Fault::Number(_))));
}

#[test]
fn errors_pass_to_and_from_anyhow() {
    grammar! { mod g; s ::= "x" { Err(anyhow::anyhow!("no x"))? } }
    let run = || -> anyhow::Result<()> { Ok(g::parse(&String::from("x"))?) };
    assert_eq!(run().unwrap_err().to_string(), "1:1: no x");
}

#[test]
fn max_depth_counts_the_symbols_on_the_stack() {
    grammar! { mod g; max_depth 5; v ::= "[" v "]" | "0"+ }
    g::parse("[[[0000000000]]]").unwrap();
    let message = "1:6: the input is nested too deeply: the parser's depth limit is 5";
    assert_eq!(g::parse("[[[[0]]]]").unwrap_err().to_string(), message);
}
