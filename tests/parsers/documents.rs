//! Documents, fields and labels, and the index of lines.

use crate::edits::edit_at_random;
use crate::on_small_stack;
use grammar::document::EditError;
use grammar::line_index::{LineIndex, Position, Unit};
use grammar::tree::Element;
use grammar::{Document, grammar};

fn long_string(_: &str, rest: &str) -> Option<usize> {
    Some(rest.find("]]")? + 2)
}

grammar! {
    #[allow(misread)]
    mod script;
    skip r"[ \t]+";
    skip COMMENT = r"/\*(?s:.*?)\*/";
    #[skip(inside("(" ")"))] token BREAK = "\n";
    indent INDENT DEDENT after BREAK;
    soft "with";
    token NAME = r"[a-zé]+";
    token NUMBER = r"[0-9]+" | r"[0-9]+\.[0-9]*(?!\.)";
    #[scan(long_string)] token LONG = "[[";
    #[push(text)] token QUOTE = "\"";
    #[closed] mode text { token TEXT = r#"[^"\n]+"#; #[pop] token QUOTE = "\""; }
    left "..";
    left "/" "*";

    block ::= statement+;
    statement
        ::= target:NAME "=" value:expr BREAK => Assign
          | "with" "(" names:NAME ++ "," ")" ":" body:suite => With
          | call:expr BREAK => Call
          | #[error("write `=`")] NAME ":=" expr BREAK => Mistake;
    #[inline]
    suite ::= BREAK INDENT block DEDENT;
    expr ::= left:expr op:operator right:expr => Binary
           | callee:NAME "(" arguments:expr ** "," ")" note:("!" NAME)? => Call
           | at@(NAME | NUMBER | LONG) => Atom
           | QUOTE TEXT? QUOTE => Text;
    #[inline]
    operator ::= ".." | "/" | "*";
}

#[test]
fn after_any_edits_a_document_is_a_fresh_parse() {
    let part = "with (a, b):\n  x = 1..2 /* é */\n  with (c):\n    with(a, b)\n    y = f(\"s t\",\n1.5)\n  z := [[\n]]\n";
    let plain = part.replace(":=", "=").replace("[[\n]]", "a / b * c");
    let mut document = script::document(plain.repeat(20) + part + &plain.repeat(20));
    assert_eq!(document.errors().len(), 1);
    let mut seed = 1_u32;
    let below = &mut |bound: usize| {
        seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        (seed >> 8) as usize % bound
    };
    let words =
        ["(", ")", "\"", "\n", " ", "  ", "/*", "*/", "[[", "]]", ".", "with", ":", "é", "1", ","];
    edit_at_random(&mut document, &words, 60, below, &|text| script::recover_tree(text));
}

#[test]
fn bindings_name_elements_and_labels_name_alternatives() {
    let text = "x = f(a / 1, 2) ! n\nwith (p, q):\n y\n";
    let tree = script::tree(text).unwrap();
    let texts = |offset, name| {
        let fields = tree.node_at(offset).unwrap().fields(name);
        fields.map(|field| &text[field.span()]).collect::<Vec<_>>()
    };
    assert_eq!(texts(0, "value"), ["f(a / 1, 2) ! n"]);
    assert_eq!(texts(4, "arguments"), ["a / 1", "2"]);
    assert_eq!([texts(4, "note"), texts(7, "op"), texts(7, "right")], [["n"], ["/"], ["1"]]);
    assert_eq!(texts(20, "names"), ["p", "q"]);
    assert!(texts(4, "left").is_empty() && texts(4, "unknown").is_empty());

    let call = tree.node_at(4).unwrap();
    assert_eq!(
        [call, call.parent().unwrap(), tree.root()].map(grammar::tree::Node::label),
        [Some("Call"), Some("Assign"), None]
    );
    assert!(
        matches!(call.field("callee"), Some(Element::Token(kind, _)) if kind == script::Terminal::Name)
    );
    let Some(Element::Node(suite)) = tree.node_at(20).unwrap().field("body") else { panic!() };
    assert_eq!((suite.rule(), suite.parent()), (script::Rule::Suite, tree.node_at(20)));
    assert_eq!((tree.node_at(text.len()), tree.node_at(text.len() + 1)), (Some(tree.root()), None));
}

#[test]
fn a_bad_range_changes_nothing() {
    fn shareable(document: impl Send + Sync + 'static) {
        drop(document);
    }
    let mut document = script::document("é = 1");
    assert_eq!(document.edit(1..2, ""), Err(EditError::InsideCharacter));
    assert_eq!(document.edit(2..7, ""), Err(EditError::OutOfBounds));
    assert_eq!(document.edit(grammar::Span::new(3, 2), ""), Err(EditError::OutOfBounds));
    assert_eq!((document.text(), document.errors()), ("é = 1", &[][..]));
    document.edit(0..6, "").unwrap();
    assert_eq!(document.errors(), script::recover_tree("").errors);
    shareable(document);
}

#[test]
fn any_deterministic_grammar_has_documents() {
    grammar! { mod bytes; type Input = [u8]; s ::= (b"\xFF" | "a")* }
    grammar! { mod top_down; algorithm descent; s ::= ("a" | "(" s ")" | error ";")* }
    let mut binary: Document<_, [u8]> = bytes::document(b"aa");
    binary.edit(1..1, b"\xFF").unwrap();
    assert_eq!(binary.tree().text(), b"a\xFFa");
    let mut document = top_down::document("a(a)");
    document.edit(2..2, "?;").unwrap();
    assert_eq!(
        document.tree().to_string(),
        top_down::recover_tree("a(?;a)").value.unwrap().to_string()
    );
}

#[test]
fn deep_nests_and_long_chains_are_edited_with_no_recursion() {
    grammar! { mod g; e ::= e "+" t | t; t ::= "(" e ")" | "1" }
    on_small_stack(|| {
        let chain = "+1".repeat(20_000);
        let mut document =
            g::document(format!("{}1{chain}{}", "(".repeat(20_000), ")".repeat(20_000)));
        document.edit(30_000..30_001, "(1+1)").unwrap();
        assert!(document.errors().is_empty());
        assert_eq!(document.tree().node_at(30_000).unwrap().text(), "(1+1)");
    });
}

#[test]
fn offsets_and_positions_agree_in_each_unit() {
    let text = "aé\r\n😀b\rc\n\n字";
    let index = LineIndex::new(text);
    let units = [
        (Unit::Bytes, str::len as fn(&str) -> usize),
        (Unit::Characters, |line| line.chars().count()),
        (Unit::Utf16, |line| line.encode_utf16().count()),
    ];
    for (unit, count) in units {
        for offset in (0..=text.len() + 1).filter(|&offset| offset != 4) {
            let wanted = text.get(..offset).map(|before| {
                let before = before.replace("\r\n", "\n").replace('\r', "\n");
                Position {
                    line: before.matches('\n').count(),
                    column: count(before.rsplit('\n').next().unwrap()),
                }
            });
            assert_eq!(index.position(offset, unit), wanted);
            assert!(wanted.is_none_or(|position| index.offset(position, unit) == Some(offset)));
        }
    }
    let offset = |line, column| index.offset(Position { line, column }, Unit::Utf16);
    assert_eq!([offset(0, 99), offset(1, 1), offset(5, 0)], [Some(3), None, None]);
}
