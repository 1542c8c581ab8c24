//! The commands on grammars whose lexers skip or supply tokens.

use crate::{grammar, scratch};

const OUTLINE: &str = r##"grammar! {
    mod outline;
    skip r"[ \t]+";
    skip COMMENT = r"#.*";
    fragment LETTER = r"[a-z]" | "_";
    #[skip(inside("(" ")"))] token BREAK = "\n";
    indent INDENT DEDENT after BREAK;
    #[push(text)] token QUOTE = "'";
    #[closed] mode text: main { #[pop] token QUOTE = "'"; }
    token NAME = r"{LETTER}+\b";
    soft "if"i;
    reserved "goto";
    block ::= entry+;
    entry ::= NAME ("(" NAME* ")" | "'" "'")? BREAK | NAME "if"i ":" BREAK INDENT block DEDENT;
}"##;

const SCRIPT: &str = r#"grammar! {
    mod script;
    skip r"\s+";
    #[implied(after_line_break, before($))] token END;
    #[skip(unless_after("a"), unless_expected)] token BANG = "!";
    file ::= statement*;
    statement ::= #[shift("(")] e | "return" (#[same_line] "a")? BANG? END;
    e ::= "a" | "(" e ")" | e #[same_line] "(" e ")";
}"#;

/// Whether `parse` accepts `input`.
fn parsed(folder: &str, text: &str, input: &str) -> bool {
    let path = scratch(folder).join("grammar.rs");
    std::fs::write(&path, text).unwrap();
    grammar(&format!("parse {} -", path.display()), input).status == 0
}

#[test]
fn transform_keeps_every_statement_about_the_lexer() {
    let outline =
        [("if IF:\n b (c\nd) # e\n f ''", true), ("goto", false), ("a '", false), ("a\n b", false)];
    let script = [("return\na", true), ("! return a !", true), ("return a a", false)];
    for (text, cases) in [(OUTLINE, &outline[..]), (SCRIPT, &script[..])] {
        let reduced = grammar("transform --reduce -", text).out;
        for &(input, is_valid) in cases {
            assert_eq!(
                [text, &reduced].map(|text| parsed("kept", text, input)),
                [is_valid; 2],
                "{input:?}"
            );
        }
    }
    assert!(grammar("transform --left-factor -", SCRIPT).err.contains("`#[same_line]`"));
}

#[test]
fn generated_sentences_are_indented() {
    let sentences = grammar("generate - --cover --count 20", OUTLINE).out;
    assert!(sentences.contains("\n ") && parsed("indented", OUTLINE, &sentences), "{sentences}");
}

#[test]
fn a_trace_knows_where_the_line_breaks_are() {
    let trace = |input| grammar(&format!("trace - {input}"), SCRIPT).ok();
    assert!(trace("a(a)").contains(r#"e ::= e "(" e ")""#));
    assert!(!trace("a\n(a)").contains(r#"e ::= e "(" e ")""#));
}
