//! Lossless syntax trees.

use crate::on_small_stack;
use grammar::{grammar, tree::Element};

grammar! {
    mod calls;
    skip r"\s+" | r"#[^\n]*";
    token NAME = r"[a-z]+";
    call ::= NAME "(" commas[argument] ")" (";" { panic!("no action runs") })?;
    argument ::= sign NAME;
    #[inline] sign ::= "-" | ();
    commas[X] ::= X ** ",";
}

#[test]
fn named_rules_have_nodes_and_helpers_have_none() {
    let input = "\u{FEFF} f(-a, b); # end";
    let tree = calls::tree(input).unwrap();
    assert_eq!(tree.text(), input);
    assert_eq!((tree.root().rule(), tree.root().text()), (calls::Rule::Call, "f(-a, b);"));
    let lines = [
        "call 4..13",
        r#"  skipped 0..4 "\u{feff} ""#,
        r#"  NAME 4..5 "f""#,
        r#"  "(" 5..6 "(""#,
        "  commas 6..11",
        "    argument 6..8",
        "      sign 6..7",
        r#"        "-" 6..7 "-""#,
        r#"      NAME 7..8 "a""#,
        r#"    "," 8..9 ",""#,
        r#"    skipped 9..10 " ""#,
        "    argument 10..11",
        "      sign 10..10",
        r#"      NAME 10..11 "b""#,
        r#"  ")" 11..12 ")""#,
        r#"  ";" 12..13 ";""#,
        r#"  skipped 13..19 " # end""#,
    ];
    assert_eq!(tree.to_string().lines().collect::<Vec<_>>(), lines);
}

#[test]
fn a_recovered_tree_has_error_nodes_and_all_its_text() {
    let input = "f(a ? , b, c, ";
    let result = calls::recover_tree(input);
    let tree = result.value.unwrap();
    assert_eq!((tree.text(), result.errors.len()), (input.into(), 2));
    let odd =
        tree.root().walk().filter(|(_, it)| matches!(it, Element::Error(_) | Element::Missing(..)));
    let odd: Vec<_> = odd.map(|(_, it)| format!("{it:?}")).collect();
    assert_eq!(odd, ["error 4..5", "missing NAME 14..14", r#"missing ")" 14..14"#]);
}

#[test]
fn a_deep_tree_is_built_printed_and_dropped_with_no_recursion() {
    grammar! { mod nest; V ::= "[" V "]" | "0" }
    on_small_stack(|| {
        let input = "[".repeat(50_000) + "0" + &"]".repeat(50_000);
        let tree = nest::tree(&input).unwrap();
        assert!(tree.text() == input && tree.to_string().len() < 300 * input.len());
    });
}

#[test]
fn empty_nodes_and_missing_tokens_lie_inside_their_parents() {
    grammar! { mod g; skip " "; all ::= item*; item ::= "a" ";" end; end ::= mark mark; #[inline] mark ::= () }
    grammar! { mod any; algorithm glr; skip " "; all ::= item*; item ::= "a" ";" end; end ::= mark mark; mark ::= () }
    let nodes = |tree: String| {
        tree.lines()
            .map(str::trim)
            .filter(|line| !line.contains('"'))
            .collect::<Vec<_>>()
            .join(", ")
    };
    let expected = "all 0..6, item 0..2, end 2..2, mark 2..2, mark 2..2, item 4..6, end 6..6, mark 6..6, mark 6..6";
    assert_eq!(nodes(g::tree("a;  a; ").unwrap().to_string()), expected);
    let forest = any::forest("a;  a; ").unwrap();
    assert_eq!(nodes(forest.trees().next().unwrap().unwrap().to_string()), expected);
    let mended = g::recover_tree("a  ").value.unwrap();
    assert_eq!(nodes(mended.to_string()), "all 0..3, item 0..3, end 3..3, mark 3..3, mark 3..3");
}
