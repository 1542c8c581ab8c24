//! Modes, `#[scan]`, contextual lexing, bytes, and keywords found by a hash.

use crate::expected;
use grammar::{ErrorKind, Span, grammar};

#[test]
fn modes_nest_and_share_tokens() {
    grammar! {
        mod g; algorithm lr(2); skip " ";
        token NAME = r"[a-z]+";
        #[push(tag)] token OPEN = "<";
        #[push(comment)] skip "(";
        mode tag { token NAME = r"[a-z-]+"; #[pop] #[push(text)] token CLOSE = ">"; }
        mode text { token TEXT = r"[^/]+"; #[pop] token END = "/"; }
        mode comment { skip r"[^()]+"; #[push(comment)] skip "("; #[pop] skip ")"; }
        all: Vec<&str> ::= (NAME | "<" NAME ">" "/" | "<" tag ">" TEXT "/")*;
        tag ::= NAME;
    }
    assert_eq!(g::parse("a <b-c> d< /(e (f) <) <x>/ g").unwrap(), ["a", " d< ", "x", "g"]);
    assert_eq!(g::parse("<b c>/").unwrap_err().span(), Span::new(2, 3));
    assert_eq!(g::recover("a <b c>/ d").errors.len(), 1);
}

fn nested_comment(_: &str, rest: &str) -> Option<usize> {
    let mut depth = 1;
    let closes = |byte| {
        depth += i32::from(byte == b'{') - i32::from(byte == b'}');
        depth == 0
    };
    Some(rest.bytes().position(closes)? + 1)
}

grammar! {
    mod scanned;
    #[scan(nested_comment)] skip "{";
    #[scan(|matched, _| matched[..matched.len() - 1].parse().ok())] token COUNTED = r"[0-9]+:";
    all: Vec<&str> ::= COUNTED*;
}

#[test]
fn a_function_extends_a_match_or_fails_it() {
    assert_eq!(scanned::parse("2:é{a{b}}0:3:{{{").unwrap(), ["2:é", "0:", "3:{{{"]);
    let error = scanned::parse("0:{ {}").unwrap_err();
    assert_eq!(
        (error.kind(), error.span(), error.is_incomplete()),
        (ErrorKind::InvalidToken, Span::new(2, 3), true)
    );
    for outside in ["1:é", "9:a", "18446744073709551615:"] {
        assert_eq!(scanned::parse(outside).unwrap_err().kind(), ErrorKind::InvalidToken);
    }
    assert_eq!(scanned::recover(&"{".repeat(300_000)).errors.len(), 1);
}

#[test]
fn merged_lookaheads_do_not_mislead_a_contextual_lexer() {
    grammar! { mod lr; lexer contextual; skip " "; S ::= V ">" ">" | "shr" V ">>"; V ::= "v" }
    grammar! { mod ll; algorithm descent; lexer contextual; skip " "; S ::= V ">" ">" | "shr" V ">>"; V ::= "v" }
    for parse in [lr::parse, ll::parse] {
        assert_eq!((parse("v>>"), parse("shr v>>")), (Ok(()), Ok(())));
        assert_eq!(expected(parse("shr v>")), r#"">>""#);
    }
    assert_eq!(lr::recover("v v>>").errors.len(), 1);
}

#[test]
fn a_contextual_lexer_splits_no_word() {
    grammar! {
        mod g; lexer contextual; skip " ";
        token NUM = r"[0-9]+"; token W = r"[a-z][a-z0-9]*";
        S ::= NUM "in" NUM | W
    }
    assert_eq!((g::parse("3 in 4"), g::parse("in")), (Ok(()), Ok(())));
    assert_eq!(g::parse("3 in4").unwrap_err().to_string(), r#"1:3: expected "in", found W"#);
}

grammar! {
    mod bytes; type Input = [u8]; skip b"\0";
    token NUM: u16 = r"[0-9]+";
    token WORD: &str = r"\p{Greek}+";
    token RAW = br"<[^>]*>" | r"(?-u:\xFE.)";
    all: (&[u8], u16, &str, Vec<&[u8]>) ::= mark:b"\xFF\x01" n:NUM b',' w:WORD r:RAW* { (mark, n, w, r) };
}

#[test]
fn bytes_need_not_be_utf8() {
    let input = b"\xFF\x01\x0012,\xCE\xBB<\xC3\n>\xFE\x80";
    assert_eq!(
        bytes::parse(input).unwrap(),
        (&b"\xFF\x01"[..], 12, "λ", vec![&b"<\xC3\n>"[..], b"\xFE\x80"])
    );
    assert_eq!(bytes::tree(input).unwrap().text(), input);
    let error = bytes::parse(b"\xFF\x011\x80").unwrap_err();
    assert_eq!(error.to_string(), r#"1:4: expected ",", found invalid token `\x80`"#);
    assert!(error.render_bytes("f", b"\xFF\x011\x80").ends_with("|    ^"));
}

macro_rules! keywords {
    ($($name:ident { $($setting:tt)* })*) => {$(
        grammar! {
            mod $name; $($setting)* skip " ";
            token NAME = r"[a-zA-Z_ſ]+";
            all: String ::= all:(word | NAME { "_" })* { all.join(" ") };
            word: &str ::= "a" | "as" | "ask" | "if" | "in" | "else" | "else if" | "abstract" | "abstracted" | "abstractly" | "x1" | "do";
        }
    )*};
}

keywords! { exact {} tables { backend table; } any_case { ignore_case; } }

#[test]
fn keywords_are_told_from_longer_and_shorter_words() {
    let input = "a as asks abs abstract abstracte abstracted abstractlx else else if x1 x If aſ in";
    let exact = "a as _ _ abstract _ abstracted _ else else if x1 _ _ _ in";
    assert_eq!([exact::parse(input).unwrap(), tables::parse(input).unwrap()], [exact; 2]);
    assert_eq!(any_case::parse("If aſ ABSTRACTLY ABSTRACTLX dO").unwrap(), "If aſ ABSTRACTLY _ dO");
}

#[test]
#[ignore = "asks for 4 GiB of address space"]
fn offsets_past_four_gibibytes_do_not_wrap() {
    grammar! {
        mod g; type Input = [u8];
        #[scan(|_, rest| Some(rest.len() - 2))] skip b"\0";
        all: Span ::= at@"a" "b" { at };
    }
    let (far, mut input) = (1 << 32, vec![0; (1 << 32) + 3]);
    input[far + 1..].copy_from_slice(b"ab");
    assert_eq!(g::parse(&input), Ok(Span::new(far + 1, far + 2)));
    assert_eq!(g::recover(&input).value, Some(Span::new(far + 1, far + 2)));
    assert_eq!(g::tree(&input).unwrap().root().span(), Span::new(far + 1, far + 3));
}

#[test]
fn a_contextual_keyword_keeps_its_combining_accent() {
    grammar! { mod g; lexer contextual; skip " "; s: &str ::= "cafe" r"\w+" }
    assert_eq!(g::parse("cafe s"), Ok("s"));
    assert_eq!(g::parse("cafe\u{301}s").unwrap_err().span().start, 0);
}

#[test]
fn a_keyword_that_is_a_regular_expression_splits_no_word() {
    grammar! {
        mod g; lexer contextual; skip " ";
        token KEY = r"(?i)ask" | r"and|or|&&" | r"[Ss]elect" | r"(?i)(a|the)" | r"not\s+in" | r"[iu](8|16)" | r"nil|[0-9]+";
        token WORD = r"[a-zA-Z0-9]+( in[a-z]+)?";
        s: (&str, &str) ::= "." KEY WORD;
    }
    for key in ["ASK", "and", "or", "Select", "A", "the", "not in", "u16", "nil"] {
        assert_eq!(g::parse(&format!(". {key} x")), Ok((key, "x")));
        assert_eq!(g::parse(&format!(". {key}x")).unwrap_err().span().start, 2, "{key}");
    }
    assert_eq!([g::parse(". &&x"), g::parse(". 10px")], [Ok(("&&", "x")), Ok(("10", "px"))]);
}

#[test]
fn a_contextual_lexer_still_cuts_fields_out_of_a_word() {
    grammar! {
        mod g; lexer contextual;
        token WORD = r"\w+";
        s ::= WORD | "@" r"[0-9]{4}" r"0[1-9]|1[0-2]" r"[Tt]" r"x[0-9a-f]{2}" r"[a-h][1-8]" r"[a-z]"+;
    }
    g::parse("@202412Txffe4abc").unwrap();
}
