//! What an error says: names, likely causes, and known mistakes.

use crate::expected;
use grammar::{ErrorKind, ParseError, Span, grammar};

macro_rules! language {
    ($($setting:tt)*) => {
        grammar! {
            mod script; $($setting)*;
            skip r"\s+" | r"/\*[^*]*\*/";
            #[name("a name")] #[insert("_")] token NAME = r"[a-z]+";
            #[name("a string")] #[insert("''")] token STRING = r"'[^'\n]*'";
            token HEX = r"0x[0-9]+";
            #[name("an operator")] left "==" "<";
            #[name("an operator")] left "+" "-";

            block: String ::= all:statement* { all.join(" ") };
            #[name("a statement")]
            statement: String
                ::= "print" all:expr ++ "," ";" { all.join(",") }
                  | "while" test:test "{" body:block "}" { format!("{test}{{{body}}}") }
                  | #[error("there is no `goto`")] "goto" NAME ";" { "goto".into() };
            test: String ::= a:expr b:(#[error("use `==`")] "=" expr)? { a + &b.unwrap_or_default() };
            #[name("an expression")]
            #[insert("?".into())]
            expr: String
                ::= a:expr op:("==" | "<") b:expr { a + op + &b }
                  | a:expr "+" b:expr { a + "+" + &b }
                  | a:expr "-" b:expr { if a == b { Err("it is zero")? } else { a + "-" + &b } }
                  | "(" expr ")" | "[" expr "]"
                  | text:(NAME | STRING | HEX) { text.into() };
        }

        fn error(text: &str) -> ParseError {
            script::parse(text).unwrap_err()
        }

        /// The value, and then each error in one line.
        fn recovered(text: &str) -> Vec<String> {
            let result = script::recover(text);
            result.value.into_iter().chain(result.errors.iter().map(ParseError::summary)).collect()
        }

        #[test]
        fn names_stand_for_their_tokens() {
            assert_eq!(error("print ;").to_string(), r#"1:7: expected an expression, found ";""#);
            assert_eq!(error("print a b;").to_string(), r#"1:9: expected ",", ";" or an operator, found a name"#);
            assert_eq!(error("print a b;").summary(), "1:9: expected `,`, `;` or an operator, found `b`");
            assert_eq!(error("print a b;").found_text(), Some("b"));
            assert_eq!(error("print a + ").found_text(), None);
            assert_eq!(expected(script::parse("print ;")), r#""(" "[" HEX NAME STRING"#);
            let long = error(&format!("print a {};", "b".repeat(500)));
            assert!(long.found_text().is_some_and(|text| text.ends_with("b…") && text.len() < 40));
            assert_eq!(long.clone(), long);
        }

        #[test]
        fn a_pair_that_is_not_closed_is_blamed() {
            let text = "print (a + b\nprint c;";
            let shown = script::recover(text).errors[0].render("f", text);
            assert_eq!(shown, "\
error: this `(` is never closed
 --> f:1:7
  |
1 | print (a + b
  |       ^
2 | print c;
  | ----- expected `)` or an operator before this
  = help: insert `)` and `;` at the end of line 1");
            assert_eq!(error(text).opened_at(), Some(Span::new(6, 7)));
            assert_eq!(error(text).span(), Span::new(13, 18));
            assert_eq!(error("print ([a)];").summary(), "1:10: expected `]` or an operator, found `)`");
            assert_eq!(error("print [a);").summary(), "1:7: this `[` is closed by `)`");
            assert_eq!(error("print a);").summary(), "1:8: this `)` closes nothing");
            assert_eq!(error("print (a b);").opened_at(), None);
        }

        #[test]
        fn indentation_places_a_lost_closer() {
            let filler = "  print x, y;\n".repeat(200);
            let text = format!("while a {{\n{filler}  while b {{\n    print c;\n{filler}}}\nprint d;\n");
            assert_eq!(error(&text).summary(), "202:11: this `{` is never closed");
            let result = script::recover(&text);
            assert!(result.value.unwrap().contains(" b{c} x,y"));
            let [only] = &result.errors[..] else { panic!("{:?}", result.errors) };
            assert_eq!(only.summary(), "202:11: this `{` is never closed");
            assert_eq!(only.help(), Some("insert `}` at the end of line 203"));
            let twice = recovered(&text.repeat(2));
            assert_eq!(twice[1..], ["202:11: this `{` is never closed", "607:11: this `{` is never closed"]);
        }

        #[test]
        fn a_slip_for_a_keyword_is_named() {
            assert_eq!(error("pirnt a;").help(), Some("did you mean `print`?"));
            assert_eq!(error("total a;").help(), None);
            assert_eq!(recovered("whle a { }"), ["a{}", "1:1: unexpected `whle`: did you mean `while`?"]);
        }

        #[test]
        fn an_invalid_token_says_what_it_began() {
            assert_eq!(error("print 'a;\n").summary(), "1:7: this `'` starts a string that is never closed");
            assert_eq!(error("print 'a;\n").opened_at(), Some(Span::new(6, 7)));
            assert!(error("print 0xg;").summary().ends_with("found `0x`, which is only the start of a HEX"));
            assert_eq!(error("print /* a").summary(), "1:7: `/* a` is never finished");
        }

        #[test]
        fn a_lost_quote_is_one_error() {
            for text in ["print ('a b, c);\n", "print (a b', c);\n", "print 'a b, 'c';\n"] {
                let text = text.replace(',', " +") + "print d;";
                let found = recovered(&text);
                assert!(found.len() == 2 && found[0].ends_with(" d") && found[1].contains("`'`"), "{found:?}");
            }
        }

        #[test]
        fn a_known_mistake_is_reported_and_never_expected() {
            let text = "goto a; while a = b { }";
            assert_eq!((error(text).kind(), error(text).span()), (ErrorKind::KnownMistake, Span::new(0, 7)));
            assert_eq!(script::tree(text).unwrap_err(), error(text));
            assert_eq!(recovered(text), ["goto ab{}", "1:1: there is no `goto`", "1:17: use `==`"]);
            assert_eq!(script::recover_tree(text).errors, script::recover(text).errors);
            assert_eq!(expected(script::parse("a")), r#""print" "while" end of input"#);
            assert_eq!(expected(script::parse("while a b")), r#""+" "-" "<" "==" "{""#);
            assert_eq!(expected(script::parse("goto ;")), "NAME");
            assert_eq!(script::expected_after("").unwrap().len(), 3);
            assert_eq!(recovered("a;")[0], "a");
        }

        #[test]
        fn a_rule_stands_in_for_what_is_missing_or_has_failed() {
            assert_eq!(recovered("print a + ;"), ["a+?", "1:11: expected an expression, found `;`: insert an expression"]);
            assert_eq!(recovered("print a + (b - b), c;"), ["a+?,c", "1:12: it is zero"]);
            // The outer action fails too, but on values that are made up.
            assert_eq!(recovered("print (a - a) - (b - b);"), ["?", "1:8: it is zero", "1:18: it is zero"]);
        }
    };
}

under! {
    direct [backend direct] table [backend table] lr2 [algorithm lr(2)] descent [algorithm descent]
    contextual [lexer contextual] => language
}

#[test]
fn with_no_names_only_a_few_tokens_are_rendered() {
    grammar! { mod g; s ::= "a" | "b" | "c" | "d" | "e" | "f" | "g" | "h" "i" }
    let error = g::parse("i").unwrap_err();
    assert!(
        error.render("f", "i").starts_with("error: expected `a`, `b`, `c` or 5 more, found `i`\n")
    );
    assert!(error.to_string().ends_with(r#""g" or "h", found "i""#));
    assert_eq!(g::Terminal::try_from(error.found().unwrap()), Ok(g::Terminal::I));
}

#[test]
fn pairs_are_found_from_the_rules() {
    grammar! {
        mod g; skip r"\s+"; token NAME = r"[a-z]+";
        block ::= ("let" NAME "=" NAME ";" | "if" NAME "then" block ("else" block)? "end" | "do" block "end")*;
    }
    grammar! { mod forked; algorithm glr; s ::= "(" s ")" | "x" }
    let opener = |text| g::parse(text).unwrap_err().opened_at().map(|span| &text[span]);
    assert_eq!(
        ["do if a then", "do if a then end", "let a = b"].map(opener),
        [Some("if"), Some("do"), None]
    );
    assert_eq!(forked::parse("((x)").unwrap_err().opened_at(), Some(Span::new(0, 1)));
}

#[test]
fn a_keyword_is_suggested_though_the_error_shows_later() {
    grammar! {
        mod g; skip " "; token NAME = r"\w+";
        s ::= ("return" NAME ";" | "вернуть" NAME ";" | NAME "(" ")" ";")*;
    }
    for (text, meant) in [("f(); retrun x;", "return"), ("f(); верунть x;", "вернуть")]
    {
        for error in [g::parse(text).unwrap_err(), g::recover(text).errors.remove(0)] {
            assert_eq!(error.help(), Some(format!("did you mean `{meant}`?").as_str()));
            assert!(error.summary().starts_with("1:6: "));
        }
    }
}

#[test]
fn the_limit_on_errors_can_be_set() {
    grammar! { mod g; max_errors 300; s ::= ("a" ";")* }
    let count = |slips| g::recover(&"a;a;a".repeat(slips)).errors.len();
    assert_eq!([count(250), count(400)], [250, 301]);
}

#[test]
fn an_action_with_an_effect_runs_once_on_the_mended_input() {
    grammar! {
        mod g(log: &mut Vec<u32>); skip " "; left "+"; left "*";
        token N: u32 = r"[0-9]+";
        all ::= (e ";")*;
        e: u32 ::= a:e "+" b:e { log.push(a + b); a + b } | a:e "*" b:e { log.push(a * b); a * b } | N;
    }
    for (text, errors) in [("1 + 2; 1 + 2 * 3;", 0), ("1 + 2; 1 + 2 ? * 3;", 1)] {
        let mut log = Vec::new();
        assert_eq!(g::recover(text, &mut log).errors.len(), errors);
        assert_eq!(log, [3, 6, 7]);
    }
}

thread_local!(static RUNS: std::cell::Cell<usize> = const { std::cell::Cell::new(0) });
fn counted<T>(value: T) -> T {
    RUNS.set(RUNS.get() + 1);
    value
}

#[test]
fn the_values_before_an_error_are_not_made_again() {
    grammar! { mod g; skip " "; all: Vec<u8> ::= item*; item: u8 ::= "(" "a" ")" { counted(1) } }
    let half = "(a) ".repeat(500);
    let result = g::recover(&format!("{half} (a {half}"));
    assert_eq!((result.errors.len(), result.value.unwrap().len(), RUNS.get()), (1, 1001, 1001));
}

#[test]
fn the_line_that_is_out_of_step_is_blamed() {
    grammar! {
        mod g; skip " "; token BREAK = "\n"; indent INDENT DEDENT after BREAK;
        block ::= ("a" BREAK | "if" BREAK INDENT block DEDENT)+;
    }
    let summaries =
        |text| g::recover(text).errors.iter().map(ParseError::summary).collect::<Vec<_>>();
    let misplaced =
        |place| [format!("{place}: this line is not indented as the lines after it are")];
    assert_eq!(summaries("if\n    a\n  a\n  a\n"), misplaced("2:5"));
    assert_eq!(summaries("if\n  a\na\n  a\n  a\n"), misplaced("3:1"));
    assert_eq!(summaries("a\n  a\na\n"), ["2:3: unexpected indentation: indent this line less"]);
}

/// The summary of each error.
fn summaries<T>(result: &grammar::Recovered<T>) -> Vec<String> {
    result.errors.iter().map(ParseError::summary).collect()
}

#[test]
fn a_block_keyword_is_a_closer_though_a_sign_follows_it() {
    grammar! { mod g; skip r"\s+"; file ::= "begin" s* "end" "."; s ::= "x" ";" | "if" "c" "then" s* "end" ";"; }
    let result = g::recover("begin\n  if c then\n    x;\n  x;\n  x;\nend.");
    assert_eq!(summaries(&result), ["2:3: this `if` is never closed"]);
    assert_eq!(result.errors[0].help(), Some("insert `end` and `;` at the end of line 3"));
}

#[test]
fn a_quote_that_changes_the_mode_is_put_back() {
    grammar! {
        mod g; skip r"\s+"; token NAME = r"[a-z]+"; #[push(text)] token QUOTE = "\"";
        #[closed] mode text { token TEXT = r#"[^"]+"#; #[pop] token QUOTE = "\""; }
        file ::= (NAME "(" (QUOTE TEXT? QUOTE) ** "," ")" ";")*;
    }
    let result = g::recover("f(\"a);\ng(\"b\");\nh(\"c\");\n");
    assert_eq!(summaries(&result), ["1:3: this `\"` is never closed"]);
}

#[test]
fn a_comment_that_never_ends_is_one_error() {
    grammar! { mod g; skip r"\s+" | r"/\*(?s:.*?)\*/"; file ::= (e ";")*; e ::= r"[a-z]+" | e ("/" | "*") r"[a-z]+"; }
    for (text, place) in [("a;\n/* my note\nb;", "2:1"), ("a /* my note\nb;", "1:3")] {
        let wanted = format!("{place}: `/* my note\\nb;` is never finished");
        assert_eq!(g::parse(text).unwrap_err().summary(), wanted);
        assert_eq!(summaries(&g::recover(text))[0], wanted);
    }
}

#[test]
fn a_slip_in_the_next_statement_is_its_own_error() {
    grammar! { mod g; skip r"\s+"; file ::= ("(" e ")" ";")*; e ::= e "+" "x" | "x" | "[" e "]"; }
    assert_eq!(g::recover("(x+x);\n(x+x;\n(x x);\n(x);").errors.len(), 2);
    assert_eq!(summaries(&g::recover("([x));")), ["1:2: this `[` is closed by `)`"]);
}
