//! `#[cfg]` and `#[cfg_attr]`. In this crate `test` holds, and `doc` does not.

grammar::grammar! {
    mod switched(offset: u32);
    #[cfg(doc)]
    type Token = NoSuchType;
    #[cfg(not(test))]
    algorithm ll1;
    #[cfg(test)]
    algorithm lalr;

    skip " ";
    #[cfg(doc)]
    token NUMBER: u32 = r"[0-9]+" { no_such_function() };
    #[cfg(all(test, not(doc)))]
    token NUMBER: u32 = r"[0-9]+";
    #[cfg(doc)]
    mode unused { skip "?"; }
    left "+";
    left "*";

    #[cfg(doc)]
    first ::= "would be the entry";
    sum: u32
        ::= #[cfg(doc)] a:sum "-" b:sum { a - b }
          | a:sum "+" b:sum { a + b }
          | a:sum "*" b:sum { a * b }
          | #[cfg_attr(test, prec("*"), allow(unused))] #[cfg_attr(doc, prec("+"))]
            ("~" | #[cfg(doc)] "!") a:sum { a ^ 1 }
          | #[cfg(test)] #[cfg_attr(test, cfg(doc))] "zero" { 0 }
          | number:NUMBER { number + offset };
}

#[test]
fn only_what_is_turned_on_counts() {
    assert_eq!(switched::parse("~2 + 2 * 3", 0).unwrap(), 9);
    for turned_off in ["1 - 1", "!1", "zero"] {
        assert!(switched::parse(turned_off, 0).is_err(), "{turned_off}");
    }
}

macro_rules! words {
    ($name:ident, $predicate:meta) => {
        grammar::grammar! { mod $name; word ::= "a" | #[cfg($predicate)] "b"; }
    };
}

#[test]
fn a_predicate_may_come_from_a_macro_in_a_function() {
    words!(on, test);
    words!(off, any());
    assert!(on::parse("b").is_ok());
    assert!(off::parse("b").is_err());
}
