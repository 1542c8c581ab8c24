//! What `render` shows on a terminal.

use grammar::grammar;

const HARMFUL: [char; 12] = [
    '\x1b', '\x07', '\x08', '\r', '\u{9B}', '\u{61C}', '\u{200E}', '\u{200F}', '\u{2028}',
    '\u{202E}', '\u{2066}', '\u{2069}',
];

#[test]
fn no_control_comes_through_from_the_source_the_name_or_the_message() {
    grammar! {
        mod names;
        name: u8 ::= text:r"[^ ]+" { text.parse().map_err(|_| format!("unknown: {text}"))? };
    }
    for control in HARMFUL {
        let input = format!("a{control}b");
        let error = names::parse(&input).unwrap_err();
        let shown = error.render(&input, &input);
        assert_eq!(shown.matches("a\u{FFFD}b").count(), 3, "{shown:?}");
        assert_eq!(error.to_string(), "1:1: unknown: a\u{FFFD}b");
        assert!(error.action_error().unwrap().to_string().contains(control));
    }
    assert_eq!(names::parse("a").unwrap_err().render("two\nlines", "a").lines().count(), 5);
}

#[test]
fn carets_are_placed_by_the_cells_that_the_text_takes() {
    grammar! { mod word; word ::= r"[^?]+" | r"\?[^?]+" "?" "?"; }
    let carets = |input: String| {
        let shown = word::parse(&input).unwrap_err().render("word", &input);
        shown.rsplit_once("| ").unwrap().1.to_owned()
    };
    let two_cells = ["ab", "ที่นี่", "कुछ", "e\u{301}o\u{20D7}", "שָׁל", "日", "\u{1112}\u{1161}\u{11AB}"];
    let emoji =
        ["⌚", "🀄", "❤\u{FE0F}", "👍🏽", "👨\u{200D}👩\u{200D}👧", "🇳🇴", "1\u{FE0F}\u{20E3}"];
    for text in two_cells.into_iter().chain(emoji) {
        assert_eq!(carets(format!("{text}?")), "  ^", "{text}");
        assert_eq!(carets(format!("a?{text}")), " ^^^", "{text}");
    }
}

#[test]
fn the_end_of_input_is_shown_just_after_the_last_token() {
    grammar! { mod sum; skip r"\s+" | r"#[^\n]*"; sum ::= "1" "+" "1"; }
    grammar! { mod forked; algorithm glr; skip r"\s+" | r"#[^\n]*"; sum ::= "1" "+" "1"; }
    grammar! { mod lines; lines ::= "1 +" r"\r?\n" "1"; }
    let excerpt = " --> f:1:4\n  |\n1 | 1 +";
    for input in ["1 +", "1 +\n", "1 +\r\n\r\n", "1 +  \n ", "1 + # more\n# to come\n"] {
        let errors = [
            sum::parse(input).unwrap_err(),
            sum::recover(input).errors.remove(0),
            forked::parse(input).unwrap_err(),
        ];
        for error in errors {
            let shown = error.render("f", input);
            assert!(shown.contains(excerpt) && shown.lines().nth(4) == Some("  |    ^"), "{shown}");
            assert_eq!(error.span().start, input.len());
        }
    }
    for input in ["1 +\n", "1 +\r\n"] {
        let shown = lines::parse(input).unwrap_err().render("f", input);
        assert!(shown.ends_with(&format!("{excerpt}\n  |    ^")), "{shown}");
    }
    assert!(sum::parse("\n\n").unwrap_err().render("f", "\n\n").contains("f:1:1"));
}
