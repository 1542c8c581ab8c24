//! Fragments, lazy patterns, lookahead, anchors, named skips, and modes that inherit or must close.

use grammar::{ErrorKind, Span, grammar};

#[test]
fn fragments_nest_and_leave_other_braces_alone() {
    grammar! {
        mod g; skip " ";
        fragment PAIR = r"{HEX}{2}";
        fragment HEX = r"(?x) [0-9] | [a-f] # the end of this line is the end of the fragment";
        fragment SIGN = "+" | "plus"i | r"\x{2D}";
        token BYTES = r"{SIGN}?{PAIR}+";
        all: Vec<&str> ::= (BYTES | r"\p{Greek}[{HEX}]" | r"\{{HEX}\}")*;
    }
    let words = ["+0a", "PLUSff00", "-12", "λ{", "λX", "{c}"];
    assert_eq!(g::parse(&words.join(" ")).unwrap(), words);
    assert!(g::parse("abc").is_err());
}

#[test]
fn a_lazy_pattern_stops_at_its_first_end_and_then_competes_by_length() {
    grammar! {
        mod g; skip " ";
        all: Vec<&str> ::= (r"<.*?>" | r"<a>>!" | r"x{2}?y" | r"'.+?'(?!')" | ">")*;
    }
    assert_eq!(g::parse("<a>> <b> <a>>! xxy").unwrap(), ["<a>", ">", "<b>", "<a>>!", "xxy"]);
    assert_eq!(g::parse("'a'' 'b'").unwrap(), ["'a''", "'b'"]);
    assert!(g::parse("<a").unwrap_err().is_incomplete());
}

#[test]
fn a_lookahead_is_no_part_of_the_token() {
    grammar! {
        mod g; skip r"\s";
        token CALL = r"[a-z]+(?=\s?\(é)";
        token NAME = r"[a-z]+" | r"f\(";
        all: Vec<&str> ::= (CALL { "call" } | NAME | "(" | "é")*;
    }
    assert_eq!(g::parse("g (é g (").unwrap(), ["call", "(", "é", "g", "("]);
    // `f(` is longer than the call, however far that looks.
    assert_eq!(g::parse("f(é").unwrap(), ["f(", "é"]);
}

#[test]
fn more_text_can_still_satisfy_a_lookahead() {
    grammar! { mod g; s ::= r"a(?=bc)" "b" "c" | r"x$" "\r\n"; }
    for (input, is_incomplete) in [("a", true), ("ab", true), ("abx", false), ("x\r", true)] {
        assert_eq!(g::parse(input).unwrap_err().is_incomplete(), is_incomplete, "{input:?}");
    }
}

#[test]
fn anchors_know_lines_and_words() {
    grammar! {
        mod g; skip r"\s";
        all: Vec<&str> ::= (r"^#[a-z]+" | r"[a-z]+;\r?$" | r"1\w\b" | r"[#;\w]")*;
    }
    assert_eq!(g::parse("\u{FEFF}#a #b\r\n#c").unwrap(), ["#a", "#", "b", "#c"]);
    assert_eq!(g::parse("a; b;\nc;\r\nd;").unwrap(), ["a", ";", "b;", "c;", "d;"]);
    assert_eq!(g::parse("1a 1aé 1é").unwrap(), ["1a", "1", "a", "é", "1é"]);
}

#[test]
fn one_literal_can_ignore_case() {
    grammar! {
        mod g; skip " "; token NAME = r"\w+";
        all: Vec<&str> ::= ("select"i | "FROM" | NAME { "name" })*;
    }
    assert_eq!(g::parse("SeLeCt FROM from").unwrap(), ["SeLeCt", "FROM", "name"]);
    assert_eq!(g::Terminal::Select.to_string(), r#""select"i"#);
}

#[test]
fn hashed_keywords_in_any_case_go_with_names_in_any_script() {
    grammar! {
        mod g; skip " "; token NAME = r"\p{XID_Start}\p{XID_Continue}*"; token TEXT = r"'[^']*'";
        word ::= "ask"i | "b"i | "c"i | "d"i | "e"i | "f"i | "g"i | "h"i | "i"i | "Exact";
        pub all: Vec<u8> ::= (word { 0 } | NAME { 1 } | TEXT { 2 } | "→" { 3 })*;
    }
    let input = "ASK a\u{17F}\u{212A} aské λ→'é→' Exact exact";
    assert_eq!(g::parse(input).unwrap(), [0, 0, 1, 1, 3, 2, 0, 1]);
}

#[test]
fn trees_report_named_skips() {
    grammar! {
        mod g; skip r"\s+"; skip LINE = r"#.*"; skip BLOCK = r"/\*(?s:.*?)\*/";
        pair ::= "(" "a" "a" ")";
    }
    grammar! { mod forked; algorithm glr; skip LINE = r"#.*\n"; pair ::= "a" "a"; }
    let text = "#0\n( /*1*/ a #2\n a ) #3";
    let tree = g::tree(text).unwrap();
    let inside =
        |span| tree.skips(span).map(|(name, span)| (name, &text[span])).collect::<Vec<_>>();
    assert_eq!(inside(tree.root().span()), [("BLOCK", "/*1*/"), ("LINE", "#2")]);
    assert_eq!(inside(Span::new(0, text.len())).len(), 4);

    let broken = "( /*1*/ a #2\n a /*3*/ a /*4*/ )";
    let tree = g::recover_tree(broken).value.unwrap();
    assert_eq!(tree.skips(tree.root().span()).count(), 4);
    let tree = forked::forest("a#\na").unwrap().trees().next().unwrap().unwrap();
    assert_eq!(tree.skips(Span::new(0, 4)).collect::<Vec<_>>(), [("LINE", Span::new(1, 3))]);
}

grammar! {
    mod template;
    skip " ";
    #[push(text)] token QUOTE = "`";
    token OPEN = "{";
    token CLOSE = "}";
    token NAME = r"[a-z]+";
    #[closed]
    mode text {
        token TEXT = r"([^`$]|\$[^{`])+";
        #[push(code)] token HOLE = "${";
        #[pop] token QUOTE = "`";
    }
    mode code: main {
        #[push(code)] token OPEN = "{";
        #[pop] token CLOSE = "}";
        token INNER = r"[a-z]+";
    }
    value: String
        ::= name:NAME { name.into() }
          | "if" { "keyword".into() }
          | name:INNER { name.to_uppercase() }
          | "{" all:value* "}" { format!("[{}]", all.join(",")) }
          | "`" all:(text:TEXT { text.to_string() } | HOLE inner:value "}" { inner })* "`" { all.concat() };
}

#[test]
fn template_strings_nest() {
    assert_eq!(
        template::parse("{ if `a ${ { if `b $c ${d}` } } e` f }").unwrap(),
        "[keyword,a [IF,b $c D] e,f]"
    );
}

#[test]
fn a_closed_mode_points_at_what_opened_it() {
    for (input, column) in [("`a` `b", 5), ("{ `a ${ b", 3), ("`a ${ {`b` `c", 12)] {
        let input = format!("{{{input}");
        let error = template::parse(&input).unwrap_err();
        assert_eq!(error.to_string(), format!("1:{}: this ``` is never closed", column + 1));
        assert!(error.is_incomplete() && error.kind() == ErrorKind::UnexpectedEnd);
        let recovered = template::recover_tree(&input);
        assert_eq!(recovered.errors, [error]);
        assert_eq!(recovered.value.unwrap().text(), input);
    }
    assert_eq!(template::expected_after("`a").unwrap().len(), 3);
}

fn counted(opening: &str, rest: &str) -> Result<Option<usize>, std::num::ParseIntError> {
    let length = usize::from(opening.trim_end_matches(':').parse::<u8>()?);
    Ok((length <= rest.len()).then_some(length))
}

#[test]
fn a_scan_function_tells_wrong_from_unfinished() {
    grammar! {
        mod g; skip " ";
        #[scan(counted)] token TEXT = r"[0-9]+:";
        #[scan(|_, rest| rest.find('!').ok_or("a `?` needs a `!`"))] skip "?";
        all: Vec<&str> ::= (TEXT | "!")*;
    }
    assert_eq!(g::parse("2:ab ? x !").unwrap(), ["2:ab", "!"]);
    assert!(g::parse("2:a").unwrap_err().is_incomplete());
    for (input, message) in [("! 999:", "number too large"), ("! ?", "a `?` needs a `!`")] {
        let error = g::parse(input).unwrap_err();
        assert!(error.to_string().starts_with(&format!("1:3: {message}")), "{error}");
        assert!(!error.is_incomplete() && error.kind() == ErrorKind::InvalidToken);
        assert_eq!(g::recover(input).value.unwrap(), ["!"]);
    }
}
