//! Lines, words and literals.

grammar::part! {
    pub tokens;

    // Lines. No pattern takes a NUL, which Python refuses even in a comment or a string.

    fragment BREAK = r"\r\n?|\n";
    skip r"[ \t\x0C]+" | r"#[^\r\n\x00]*";
    // A backslash joins two lines, so there must be a second.
    skip r"\\{BREAK}(?=(?s:.))";
    #[skip(inside("(" ")", "[" "]", "{" "}"))]
    token NEWLINE = r"{BREAK}";
    indent INDENT DEDENT after NEWLINE;

    // Words and literals. `#[name]` is for messages, and `#[insert]` lets recovery make a value up.

    soft "match" "case";
    #[name("a name")]
    #[insert("missing")]
    token NAME = r"[_\p{XID_Start}]\p{XID_Continue}*";

    fragment DIGITS = r"[0-9](_?[0-9])*";
    fragment INTEGER = r"[1-9](_?[0-9])*|0(_?0)*"
        | r"0[xX](_?[0-9a-fA-F])+|0[oO](_?[0-7])+|0[bB](_?[01])+";
    fragment EXPONENT = r"[eE][+-]?{DIGITS}";
    fragment FLOAT = r"({DIGITS}\.{DIGITS}?|\.{DIGITS}){EXPONENT}?|{DIGITS}{EXPONENT}";
    #[name("a number")]
    #[insert(Number::Integer(0))]
    token REAL: Number<'input>
        = text:r"{INTEGER}" { literal::integer(text) }
        | text:r"{FLOAT}" { Number::Float(literal::float(text)?) }
        // These win only where they match more. `1if` is two tokens, but `1as` and `1from` are not.
        | r"(0[xXoObB]|[0-9])[0-9_]*|({INTEGER}|({FLOAT}|{DIGITS})[jJ]?)(as|from)"
          { Err("it is malformed")? };
    #[name("a number")]
    #[insert(Number::Imaginary(0.0))]
    token IMAGINARY: Number<'input> = text:r"({FLOAT}|{DIGITS})[jJ]"
        { Number::Imaginary(literal::float(&text[..text.len() - 1])?) };

    fragment PREFIX = r"([uU]|[rR]?[bBfF]?|[bBfF][rR])";
    fragment ESCAPE = r"\\(\r\n|[^\x00])";
    // The four kinds of string, each up to its closing quotes.
    fragment SINGLE = r"'([^'\\\r\n\x00]|{ESCAPE})+";
    fragment DOUBLE = r#""([^"\\\r\n\x00]|{ESCAPE})+"#;
    fragment SINGLE3 = r"'''('{0,2}([^'\\\x00]|{ESCAPE}))*";
    fragment DOUBLE3 = r#""""("{0,2}([^"\\\x00]|{ESCAPE}))*"#;
    #[name("a string")]
    #[insert(Text::Plain(""))]
    token STRING: Text<'input>
        = at@text:r#"{PREFIX}({SINGLE}'|{DOUBLE}"|{SINGLE3}'''|{DOUBLE3}""")"#
          { literal::string(build, text, at.start)? }
        // Three quotes always open a long string, even one that is never closed.
        | at@text:r#"{PREFIX}''(?!')|{PREFIX}""(?!")"# { literal::string(build, text, at.start)? };
}
