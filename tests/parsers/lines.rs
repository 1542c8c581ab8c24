//! Line breaks that end statements, and indentation.

use crate::expected;
use grammar::tree::Element;
use grammar::{ErrorKind, grammar};

macro_rules! go {
    ($($setting:tt)*) => {
        grammar! {
            mod go; $($setting)*
            skip r"[ \t]+" | r"//[^\r\n]*";
            #[skip(unless_after(NAME, ")", "}", "return", "++"))]
            token BREAK = r"\r?\n";
            token NAME = r"[a-z]+";
            file: Vec<String> ::= (statement _:(";" | BREAK))*;
            statement: String
                ::= "return" value:e? { format!("return {}", value.unwrap_or_default()) }
                  | "if" test:e "{" body:file "}" { format!("if {test} {body:?}") }
                  | value:e sign:"++"? { value + sign.unwrap_or_default() };
            e: String ::= all:(NAME | "(" NAME ")") ++ "+" { all.join("+") };
        }

        #[test]
        fn a_line_break_ends_a_statement_after_certain_tokens() {
            let text = "\n// c\na +\r\n (b) // c\n\nreturn\nc++\nif d {\n e; f\n}";
            assert_eq!(go::parse(text).unwrap(), ["a+b", "return ", "c++", r#"if d ["e", "f"]"#]);
            assert_eq!(go::tree(text).unwrap().text(), text);
            let error = go::parse("if a\n{\n}").unwrap_err();
            assert_eq!(error.to_string(), r#"1:5: expected "+" or "{", found BREAK"#);
            assert!(go::parse("if a").unwrap_err().is_incomplete());
            assert_eq!(go::recover("a\n+ b\nc").value.unwrap(), ["a", "b", "c"]);
        }
    };
}

under! { go_direct [] go_table [backend table;] go_top_down [algorithm ll1;] go_contextual [lexer contextual;] => go }

macro_rules! ruby {
    ($($setting:tt)*) => {
        grammar! {
            mod ruby; $($setting)*
            skip " ";
            #[skip(unless_expected)] token BREAK = "\n";
            token NAME = r"[a-z]+";
            file: Vec<Vec<&str>> ::= (sum _:BREAK)*;
            sum: Vec<&str> ::= (NAME | "(" NAME ")") ++ "+";
        }

        #[test]
        fn a_line_break_counts_only_where_it_fits() {
            assert_eq!(ruby::parse("\na +\n\n(\nb\n)\n\nc\n").unwrap(), [vec!["a", "b"], vec!["c"]]);
            assert_eq!(ruby::parse("a\n+ b\n").unwrap_err().line(), Some(2));
        }
    };
}

under! { ruby_direct [] ruby_table [backend table;] ruby_descent [algorithm descent;] => ruby }

macro_rules! javascript {
    ($($setting:tt)*) => {
        grammar! {
            mod js; $($setting)*
            skip r"\s+" | r"/\*(?s:.*?)\*/";
            token NAME = r"[a-z]+";
            #[implied(after_line_break, before("}", $))] token END;
            left "+";
            right PREFIX;
            left "++" "(";
            file: Vec<String> ::= statement*;
            statement: String
                ::= at@value:e (";" | END) { format!("{value} {at:?}") }
                  | @all "return" value:(#[same_line] e)? (";" | END) { format!("return {value:?} {all:?}") }
                  | "{" body:file "}" { format!("{body:?}") };
            e: String
                ::= a:e "+" b:e { format!("{a}+{b}") }
                  | a:e #[same_line] "++" { a + "++" }
                  | #[prec(PREFIX)] "++" a:e { format!("++{a}") }
                  | a:e "(" b:e ")" { format!("{a}({b})") }
                  | name:NAME { name.into() };
        }

        #[test]
        fn a_semicolon_is_implied_only_where_the_next_token_does_not_fit() {
            assert_eq!(js::parse("a\n+ b\n(c)\nd").unwrap(), ["a+b(c) 0..9", "d 10..11"]);
            assert_eq!(js::parse("{ a } b /*\n*/ c;").unwrap(), [r#"["a 2..3"]"#, "b 6..7", "c 14..15"]);
            assert_eq!(expected(js::parse("a b")), r#""(" "+" "++" ";" end of input"#);
            assert_eq!(expected(js::parse("a(b\nc")), r#""(" ")" "+""#);
            assert!(js::parse("a +\n").unwrap_err().is_incomplete());
        }

        #[test]
        fn some_symbols_must_start_on_the_same_line() {
            assert_eq!(js::parse("a\n++\nb ++").unwrap(), ["a 0..1", "++b++ 2..9"]);
            assert_eq!(js::parse("return\na").unwrap(), ["return None 0..6", "a 7..8"]);
            assert_eq!(js::parse("return /**/ a \n").unwrap(), [r#"return Some("a") 0..13"#]);
        }

        #[test]
        fn trees_and_recovery_have_the_implied_tokens() {
            let text = "return\na b\n++c";
            let recovered = js::recover_tree(text);
            let tree = recovered.value.unwrap();
            assert_eq!((tree.text().as_str(), recovered.errors.len()), (text, 1));
            let ends = tree.root().walk().filter_map(|(_, element)| match element {
                Element::Token(kind, span) if kind == js::Terminal::End => Some(span.range()),
                _ => None,
            });
            assert_eq!(Vec::from_iter(ends), [6..6, 10..10, 14..14]);
            assert!(js::expected_after("a\n").unwrap().contains(&js::Terminal::Return.into()));
        }
    };
}

under! { js_direct [] js_table [backend table;] js_contextual [lexer contextual;] => javascript }

#[test]
fn what_lost_a_conflict_is_taken_after_a_line_break() {
    grammar! {
        mod g; skip r"\s+";
        file: usize ::= all:statement* { all.len() };
        statement ::= #[shift("(")] e;
        e ::= "a" | "(" e ")" | e #[same_line] "(" e ")";
    }
    assert_eq!((g::parse("a (a)"), g::parse("a\n(a)")), (Ok(1), Ok(2)));
}

#[test]
fn implied_tokens_in_a_row_have_an_end() {
    grammar! { mod g; skip r"\s+"; #[implied(after_line_break)] token END; s ::= END* "a"; }
    assert_eq!(g::parse("\n?").unwrap_err().kind(), ErrorKind::InvalidToken);
    assert!(g::recover("\n").value.is_some());
}

macro_rules! python {
    ($($setting:tt)*) => {
        grammar! {
            mod py; $($setting)*
            skip r"[ \t\f]+" | r"#[^\r\n]*" | r"\\\r?\n";
            #[skip(inside("(" ")", "[" "]"))]
            token NEWLINE = r"\r?\n";
            indent INDENT DEDENT after NEWLINE;
            #[insert("_")] token NAME = r"[a-z]+";
            block: String ::= all:statement* { all.join(" ") };
            statement: String
                ::= name:NAME ("=" value)? NEWLINE { name.into() }
                  | @at "if" NAME ":" NEWLINE INDENT all:statement+ DEDENT { format!("{at:?}({})", all.join(" ")) };
            value ::= NAME | "(" value ** "," ")" | "[" value ** "," "]";
        }

        #[test]
        fn blocks_follow_the_indentation() {
            let text = "if a:\r\n\tb = (c,\nd)\n\n # c\n\tif e:\n\t  f = \\\ng\n# c\n\n\x0Ch";
            assert_eq!(py::parse(text).unwrap(), "0..43(b 26..43(f)) h");
            assert_eq!(py::tree(text).unwrap().text(), text);
            assert_eq!(py::parse("\u{FEFF}if a:\n b").unwrap(), "3..11(b)");
            assert_eq!(py::parse(" \n  # c").unwrap(), "");
        }

        #[test]
        fn wrong_indentation_is_named() {
            let message = |text| py::parse(text).unwrap_err().to_string();
            assert_eq!(message(" a"), r#"1:2: expected "if", NAME or end of input, found INDENT"#);
            assert_eq!(message("if a:\nb"), "2:1: expected INDENT, found NAME");
            assert!(message("if a:\n  b\n c").starts_with("3:2: this line returns to no open level"));
            assert!(message("if a:\n\tb\n        c").starts_with("3:9: tabs and spaces are mixed"));
        }

        #[test]
        fn what_the_end_of_input_supplies_is_left_out() {
            for text in ["if a", "if a:", "if a:\n", "if a:\n if b:\n", "if a:\n b = (c\n", "a ="] {
                let error = py::parse(text).unwrap_err();
                assert!(error.is_incomplete() && error.kind() == ErrorKind::UnexpectedEnd, "{text:?}");
                assert!(py::recover(text).value.is_some(), "{text:?}");
            }
            assert!(!py::parse("a\n b").unwrap_err().is_incomplete());
            assert_eq!(format!("{:?}", py::expected_after("if a:\n b").unwrap()), r#"["=", NEWLINE]"#);
        }

        #[test]
        fn one_slip_in_the_layout_is_one_error() {
            for (text, value) in [
                ("a\n  b\n  c\nif d:\n  e\n", "a b c 10..20(e)"),
                ("a\n  if b:\n  c\nd\n", "a 4..14(c) d"),
                ("if a:\nb\n  c\nd\n", "0..12(b c) d"),
                ("if a:\n    b\n  c\n  d\n    e\nf\n", "0..26(b c d e) f"),
                ("if a:\n  b = (c\n  d\n  e\nf\n", "0..23(b d e) f"),
                ("a = [([(b\nc\nif d:\n  e\n", "a c 12..22(e)"),
            ] {
                let recovered = py::recover(text);
                assert_eq!(recovered.errors.len(), 1, "{text:?}: {:?}", recovered.errors);
                assert_eq!(recovered.value.unwrap(), value, "{text:?}");
                assert_eq!(py::recover_tree(text).value.unwrap().text(), text);
            }
        }
    };
}

under! { py_direct [] py_table [backend table;] py_top_down [algorithm ll(2);] py_soft [soft "if";] => python }

#[test]
fn error_does_not_swallow_the_lines_after_an_unclosed_bracket() {
    grammar! {
        mod g; skip " ";
        #[skip(inside("(" ")"))] token BREAK = "\n";
        file: Vec<bool> ::= (("a" "=" "(" "a"* ")" { true } | error { false }) _:BREAK)*;
    }
    assert_eq!(g::recover("a = (a ?\na = ()\n").value.unwrap(), [false, true]);
    assert_eq!(g::recover("a = (a ?\na)\na = ()\n").value.unwrap(), [false, true]);
}

#[test]
fn the_generalised_parser_reads_indentation() {
    grammar! {
        mod g; algorithm glr; skip " "; indent INDENT DEDENT after "\n";
        s ::= "a" "\n" | s s | INDENT s DEDENT;
    }
    assert_eq!(g::forest("a\n a\na").unwrap().count(), 2);
    assert_eq!(g::parse("a\n a\na").unwrap_err().kind(), ErrorKind::Ambiguous);
    assert_eq!(g::parse("a\n  a\n a").unwrap_err().line(), Some(3));
}

#[test]
fn the_end_of_input_supplies_no_token_that_would_be_skipped() {
    grammar! {
        mod g; #[skip(unless_after("a"), unless_expected)] token BREAK = "\n";
        s ::= "a" | "b" "a" BREAK;
    }
    assert!(["a", "a\n", "b\na", "ba\n"].iter().all(|text| g::parse(text).is_ok()));
}

#[test]
fn an_entry_point_need_not_end_in_a_line_break() {
    grammar! {
        mod g; skip " "; indent INDENT DEDENT after "\n";
        pub file ::= (sum "\n" | sum ":" "\n" INDENT file DEDENT)*;
        pub sum ::= "a" | sum "+" "a";
    }
    assert!(g::sum::parse("a + a").is_ok() && g::sum::recover("a").errors.is_empty());
    assert!(g::parse("a:\n a + a").is_ok() && g::parse("a:\n a +").unwrap_err().is_incomplete());
}

#[test]
fn error_and_an_implied_token_take_some_input() {
    grammar! {
        mod g; skip r"\s+"; #[implied(after_line_break, before("}", $))] token END;
        file ::= statement*;
        statement ::= "a" END | "{" statement* "}" | error END;
    }
    for text in ["}", "a\n?\na", "\n=", "{ a a }\na"] {
        let recovered = g::recover_tree(text);
        assert_eq!((recovered.errors.len(), recovered.value.unwrap().text()), (1, text.into()));
    }
}

#[test]
fn an_error_says_if_a_line_break_is_to_blame() {
    grammar! {
        mod g; skip r"\s+"; #[implied(after_line_break, before($))] token END;
        file ::= ("a" #[same_line] "b" END)*;
    }
    let message = |text| g::parse(text).unwrap_err().to_string();
    assert_eq!(message("a\nb"), r#"2:1: unexpected "b", which must be on the line before"#);
    assert!(message("a b a b").ends_with(r#"found "a", which could start a new line"#));
}

#[test]
fn a_repair_may_make_a_token_of_skipped_text() {
    grammar! {
        mod g; skip " "; #[skip(unless_expected)] token BREAK = "\n";
        file ::= ("do" "done" BREAK)*;
    }
    assert_eq!(g::recover_tree("do\n").value.unwrap().text(), "do\n");
}
