//! Tokens.

use grammar::{Span, grammar};

#[test]
fn the_longest_match_wins_then_a_literal_then_the_earlier() {
    grammar! {
        mod g; skip " ";
        token HEX = r"[a-f]+";
        token ID = r"\p{XID_Start}\p{XID_Continue}*";
        s: Vec<char> ::= ("if" { 'k' } | HEX { 'h' } | ID { 'i' } | "." { '.' } | "..." { '…' })*;
    }
    assert_eq!(String::from_iter(g::parse("if iffy abc abcé 名前 .....").unwrap()), "kihii…..");
}

#[test]
fn each_pattern_of_a_token_can_have_its_own_action() {
    grammar! {
        mod g; skip " ";
        token N: u32 = s:r"0x[0-9a-f]+" { u32::from_str_radix(&s[2..], 16)? } | r"[0-9]+" | "ten" { 10 };
        token STRING = s:r"'[^']*'" { &s[1..s.len() - 1] };
        token MARK: Span = at@"!" { at };
        s: (Vec<u32>, &str, Span) ::= N* STRING MARK;
    }
    assert_eq!(g::parse("0xff 12 ten 'é' !"), Ok((vec![255, 12, 10], "é", Span::new(17, 18))));
}

#[test]
fn a_token_with_one_literal_can_be_written_as_that_literal() {
    grammar! { mod g; token PLUS = "+"; s: &str ::= "+" PLUS }
    assert_eq!(g::parse("++"), Ok("+"));
}

#[test]
fn ignore_case_gives_a_literal_as_it_was_typed() {
    grammar! { mod g; ignore_case; skip " "; s: Vec<&str> ::= ("select" | "ÉTÉ" | r"x")* }
    assert_eq!(g::parse("SeLeCt été x"), Ok(vec!["SeLeCt", "été", "x"]));
    assert!(g::parse("X").is_err());
}

#[test]
fn one_leading_byte_order_mark_is_ignored_unless_a_token_matches_it() {
    grammar! { mod ignoring; s: Span ::= @all "a" { all } }
    grammar! { mod matching; s: &str ::= r".+" }
    assert_eq!(ignoring::parse("\u{FEFF}a"), Ok(Span::new(3, 4)));
    assert!(ignoring::parse("\u{FEFF}\u{FEFF}a").is_err());
    assert_eq!(matching::parse("\u{FEFF}a"), Ok("\u{FEFF}a"));
}

#[test]
fn a_large_lexer_is_a_table() {
    grammar! { mod g; skip " "; s: Vec<&str> ::= (r"[a-zé]{1,300}" | "do")* }
    assert_eq!(g::parse(&("é".repeat(301) + " do")).unwrap()[1..], ["é", "do"]);
}

#[test]
fn a_number_of_any_length_has_its_value_its_span_or_its_error() {
    grammar! {
        mod direct; backend direct; skip r" |#.*\n";
        token N: u32 = r"[0-9]+";
        token M: u32 = "!" { 0 } | s:r"[a-f]+" { u32::from_str_radix(s, 16)? };
        token K: u32 = s:r"[x-z]+" { u32::try_from(s.len())? };
        s: Vec<(u32, Span)> ::= (at@n:(N | M | K) { (n, at) })*;
    }
    for length in 1..=12 {
        let [decimal, hex, letters] =
            ["987654321098", "fedcbaabcdef", "xyzxyzxyzxyz"].map(|it| &it[..length]);
        let values =
            [decimal.parse().ok(), u32::from_str_radix(hex, 16).ok(), length.try_into().ok()];
        for (text, value) in [decimal, hex, letters].into_iter().zip(values) {
            for (before, after) in [("", ""), ("#\n", " ")] {
                let span = Span::new(before.len(), before.len() + length);
                let result = direct::parse(&format!("{before}{text}{after}"));
                assert_eq!(
                    result.map_err(|it| it.span()),
                    value.map(|it| vec![(it, span)]).ok_or(span)
                );
            }
        }
    }
}
