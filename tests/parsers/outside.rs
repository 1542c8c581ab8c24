//! The tokens of an outside lexer, and the push parser.

use grammar::{ErrorKind, Span, grammar};

/// It is not `Clone`, so its values must be moved.
#[derive(Debug)]
enum Tok {
    Num(i64),
    Text { text: String },
    Sign(char),
    Yes,
    No,
}

fn lex(source: &str) -> impl Iterator<Item = Tok> {
    source.chars().map(|it| match it {
        '0'..='9' => Tok::Num(i64::from(it as u8 - b'0')),
        'y' => Tok::Yes,
        'n' => Tok::No,
        'a'..='z' => Tok::Text { text: it.into() },
        _ => Tok::Sign(it),
    })
}

macro_rules! under {
    ($($name:ident: [$($algorithm:tt)+])*) => {$(
        mod $name {
            use super::*;

            grammar! {
                mod g(log: &mut Vec<String>);
                algorithm $($algorithm)+;
                token "+" = Tok::Sign('+' | '⊕');
                token ";" = Tok::Sign(';') | Tok::Sign('.');
                token OPEN = Tok::Sign(sign) if "([".contains(sign);
                token CLOSE = Tok::Sign(')');
                token NUM: i64 = Tok::Num(n) if n < 9 { n } | Tok::Num(_) { Err("too large")? };
                token TEXT: String = Tok::Text { text } { text };
                token FLAG: bool = Tok::Yes { true } | Tok::No { false };
                type Token = Tok;
                left "+";
                all: usize ::= all:statement* { all.len() };
                statement ::= e:e ";" { log.push(e.to_string()) }
                    | all:(t:TEXT f:FLAG { (t, f) })+ ";" { log.push(format!("{all:?}")) };
                e: i64 ::= a:e "+" b:e { a + b } | OPEN e CLOSE | NUM;
            }

            #[test]
            fn every_shape_of_item_gives_the_same_value() {
                let (source, log) = ("1+[2⊕3);aybn.", &mut Vec::new());
                let spanned = || lex(source).zip((0..).map(|at| 2 * at..2 * at + 1));
                let counts = [
                    g::parse(lex(source), log),
                    g::parse(spanned(), log),
                    g::parse(spanned().map(|(it, span)| (Ok::<_, ()>(it), span)), log),
                    g::parse(spanned().map(|(it, span)| Ok::<_, String>((span.start, it, span.end))), log),
                ];
                assert_eq!(counts.map(Result::unwrap), [2; 4]);
                assert_eq!(*log, ["6", r#"[("a", true), ("b", false)]"#].repeat(4));
            }

            #[test]
            fn errors_are_exact_and_recovered_from() {
                let log = &mut Vec::new();
                let error = |source| g::parse(lex(source), &mut Vec::new()).unwrap_err().to_string();
                assert_eq!(error("(1;"), r#"2..3: expected "+" or CLOSE, found ";""#);
                assert_eq!(error("1?"), r#"1..2: expected "+" or ";", found a token that the grammar does not have"#);
                assert_eq!(error("1+9;"), "2..3: invalid NUM: too large");
                let refused = g::parse([Ok((0, Tok::Num(1), 4)), Err("no such sign")], log).unwrap_err();
                assert_eq!((refused.span(), refused.line()), (Span::new(4, 4), None));
                assert!(refused.to_string().ends_with(r#"found an invalid token: "no such sign""#));
                assert!(refused.summary().ends_with(": no such sign"));
                assert!(g::parse(lex("+").chain(std::iter::repeat_with(|| Tok::Yes)), log).is_err());

                log.clear();
                let result = g::recover(lex("(1+2;3;4;5?+6;"), log);
                assert_eq!((result.value, result.errors.len()), (Some(4), 2));
                assert_eq!(*log, ["3", "3", "4", "11"]);
                assert_eq!(g::tree(lex("1;2;")).unwrap().root().children().count(), 2);
            }

            #[test]
            fn a_push_parser_acts_as_soon_as_it_can() {
                let (mut parser, log) = (g::Parser::new(), &mut Vec::new());
                lex("1+2;ay").try_for_each(|it| parser.push(it, log)).unwrap();
                assert_eq!(*log, ["3"]);
                assert_eq!(parser.push(Tok::Num(1), log).unwrap_err().kind(), ErrorKind::UnexpectedToken);
                assert_eq!(format!("{:?}", parser.expected()), r#"[";", TEXT]"#);
                lex("bn;").try_for_each(|it| parser.push(it, log)).unwrap();
                assert_eq!(log[1], r#"[("a", true), ("b", false)]"#);
                assert_eq!(parser.finish(log), Ok(2));

                let mut parser = g::Parser::default();
                parser.push((Tok::Num(1), 5..6), log).unwrap();
                assert!(parser.finish(log).unwrap_err().is_incomplete());
                let mut parser = g::Parser::new();
                assert_eq!(parser.push(Tok::Num(9), log).unwrap_err().kind(), ErrorKind::Action);
                assert!(parser.push(Tok::Sign(';'), log).is_err() && parser.expected().is_empty());
            }
        }
    )*};
}

under! { ielr: [ielr] ll1: [ll1] descent: [descent] }

#[test]
fn a_push_parser_waits_for_the_tokens_that_a_choice_needs() {
    grammar! {
        mod g; algorithm lr(2); type Token = &'input str; max_depth 8;
        token "a" = "a"; token ":" = ":"; token "int" = "int"; token "goto" = "goto"; token "(" = "(";
        s: grammar::Span ::= "a" at@":" "int" { at } | at@label ":" "goto" { at } | "(" s;
        label ::= "a";
    }
    for (last, span) in [("int", 1..2), ("goto", 0..1)] {
        let mut parser = g::Parser::new();
        ["a", ":", last].into_iter().try_for_each(|it| parser.push(it)).unwrap();
        assert_eq!(parser.finish(), Ok(span.into()));
    }
    let mut parser = g::Parser::new();
    let error = (0..20).find_map(|_| parser.push("(").err());
    assert_eq!(error, g::parse(["("; 20]).err());
    assert_eq!(parser.finish().unwrap_err().kind(), ErrorKind::TooDeep);
}

#[test]
fn each_push_borrows_a_parameter_anew() {
    grammar! {
        mod g<'a>(count: &'a mut usize); type Token = char; token "a" = 'a';
        s ::= ("a" { *count += 1 })*;
    }
    let (mut parser, mut count) = (g::Parser::new(), 0);
    parser.push('a', &mut count).unwrap();
    parser.push('a', &mut count).unwrap();
    parser.finish(&mut count).unwrap();
    assert_eq!(count, 2);
}

#[test]
fn the_generalised_parser_takes_them_too() {
    grammar! {
        mod g; algorithm glr; type Token = char;
        token A: char = letter @ 'a'..='z' { letter };
        s: String ::= a:A s:s A { format!("{a}{s}") } | a:A { a.into() };
    }
    assert_eq!(g::parse("abcde".chars()).unwrap(), "abc");
}

#[test]
fn recovery_reports_each_error_of_the_lexer_once() {
    grammar! {
        mod g; type Token = char; token "a" = 'a'; token "b" = 'b'; token "(" = '('; token ")" = ')';
        s ::= "a" "b" | "(" error ")";
    }
    let reported = |input: &str| {
        let items = input
            .char_indices()
            .map(|(at, it)| (if it.is_numeric() { Err(it) } else { Ok(it) }, at..at + 1));
        let messages = g::recover(items).errors.into_iter().map(|error| error.to_string());
        messages
            .filter_map(|it| it.split_once("an invalid token: '")?.1.chars().next())
            .collect::<String>()
    };
    assert_eq!(["aa1b", "a123b", "(a1a2)", "ab12"].map(reported), ["1", "123", "12", "12"]);
}

#[test]
fn no_input_is_incomplete_where_no_token_can_come() {
    grammar! { mod g; type Token = char; token "a" = 'a'; s ::= "a" error }
    let mut parser = g::Parser::new();
    parser.push('a').unwrap();
    assert!(!parser.finish().unwrap_err().is_incomplete());
    assert!(!g::parse(['a']).unwrap_err().is_incomplete());
}
