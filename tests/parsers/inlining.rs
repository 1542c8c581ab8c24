//! Inlining changes no result, and does not grow without end.

use grammar::{ParseError, grammar};

/// Every sequence of up to `length` of `words`.
fn texts(words: &[&str], length: usize) -> Vec<String> {
    let mut all = vec![String::new()];
    let mut start = 0;
    for _ in 0..length {
        let longer =
            all[start..].iter().flat_map(|text| words.iter().map(move |it| format!("{text} {it}")));
        let longer: Vec<_> = longer.collect();
        start = all.len();
        all.extend(longer);
    }
    all
}

macro_rules! lists {
    ($($name:ident($($setting:tt)*) $(#[$inline:meta])?),*) => {$(
        grammar! {
            mod $name; $($setting)*; skip " ";
            #[insert("1")] token N = r"[0-9]+";
            s: Vec<String> ::= line*;
            line: String ::= @all a:pair b:plain c:empty at@d:plain { format!("{all:?} {a:?} {b} {c} {at:?} {d}") };
            $(#[$inline])? pair: (u8, u8) ::= a:small b:small { (a, b.checked_sub(a).ok_or("descending")?) };
            $(#[$inline])? small: u8 ::= n:N { n.parse()? };
            $(#[$inline])? empty: usize ::= @at { Some(at.start).filter(|&it| it != 9).ok_or("at nine")? };
            plain: u8 ::= n:N { n.parse()? } | "-" a:plain b:plain { a.max(b) };
        }
    )*};
}

lists!(
    kept(backend table),
    table(backend table) #[inline],
    direct(backend direct) #[inline],
    predictive(algorithm ll1) #[inline]
);

#[test]
fn failed_actions_are_reported_alike_whether_inlined_or_not() {
    let shown = |errors: &[ParseError]| {
        errors.iter().map(|it| format!("{:?} {it}", it.span())).collect::<Vec<_>>()
    };
    for text in texts(&["1", "2", "300", "-"], 6) {
        let wanted = kept::recover(&text);
        for got in [table::recover(&text), direct::recover(&text), predictive::recover(&text)] {
            assert_eq!(
                (&got.value, shown(&got.errors)),
                (&wanted.value, shown(&wanted.errors)),
                "{text}"
            );
        }
        if let [only] = &wanted.errors[..]
            && only.kind() == grammar::ErrorKind::Action
        {
            for got in [table::parse(&text), direct::parse(&text), predictive::parse(&text)] {
                assert_eq!(got.unwrap_err().span(), only.span(), "{text}");
            }
        }
    }
}

#[test]
fn an_inlined_group_has_its_own_span_under_glr_and_in_a_push_parser() {
    grammar! {
        mod general; algorithm glr; skip " "; token N = r"[0-9]+";
        s: u8 ::= "let" n:(n:N { n.parse::<u8>()? }) ";" "a" { n } | "let" N ";" "b" { 0 };
    }
    grammar! {
        mod pushed; type Token = u32;
        token N: u32 = n { n };
        s: u8 ::= _:N n:small _:N { n };
        #[inline] small: u8 ::= n:N { n.try_into()? };
    }
    assert_eq!(general::parse("let 300 ; a").unwrap_err().span().range(), 4..7);
    let mut parser = pushed::Parser::new();
    let pushes = [1, 300, 2].into_iter().try_for_each(|token| parser.push(token));
    assert_eq!(pushes.and_then(|()| parser.finish()).unwrap_err().span().range(), 1..2);
}

#[test]
fn an_error_in_a_phrase_comes_before_the_failure_of_its_action_on_written_values() {
    grammar! {
        mod g; skip " ";
        #[insert(0)] token N: u8 = r"[0-9]+";
        s: u8 ::= a:N "/" b:N { a.checked_div(b).ok_or("division by zero")? };
    }
    for (text, count) in [("8 /", 1), ("8 /   ", 1), ("8 / 300", 1), ("8 / / 0", 2)] {
        let errors = g::recover(text).errors;
        assert_eq!(errors.len(), count, "{text}");
        assert_eq!(errors[0].span(), g::parse(text).unwrap_err().span(), "{text}");
        assert!(errors[1..].iter().all(|error| error.kind() == grammar::ErrorKind::Action));
    }
}

#[test]
fn optionals_in_a_row_do_not_double() {
    grammar! {
        mod g; left "+";
        pub two: u8
            ::= "a"? "a" "b"? "b" "c"? "c" "d"? "d" "e"? "e" "f"? "f" "g"? "g" "h"? "h" "i"? "i" "j"? "j"
                "k"? "k" "l"? "l" "m"? "m" "n"? "n" "o"? "o" "p"? "p" "q"? "q" "r"? "r" "1" { 1 }
              | "a"? "a" "b"? "b" "c"? "c" "d"? "d" "e"? "e" "f"? "f" "g"? "g" "h"? "h" "i"? "i" "j"? "j"
                "k"? "k" "l"? "l" "m"? "m" "n"? "n" "o"? "o" "p"? "p" "q"? "q" "r"? "r" "2" { 2 };
        pub values: String
            ::= @all a:"a"? "a" "b"? "b" c:"c"* "c" "d"? "d" at@"e"? "e" "f"? "f" "g"? "g" none@() h:"h"? "h"
                "i"? "i" "j"? "j" "k"? "k" "l"? "l" "m"? "m" "n"? "n" o:("o" { 7 })? last:"o"
                { format!("{all:?} {a:?} {c:?} {at:?} {none:?} {h:?} {o:?} {last}") };
        pub sum: String
            ::= a:sum "a"? "a" "b"? "b" "c"? "c" "d"? "d" "e"? "e" "f"? "f" "g"? "g" "h"? "h" "+" b:sum
                { format!("({a}{b})") }
              | "0" { "0".into() };
        left "a";
    }
    assert_eq!(g::two::parse("aabcddefghijklmnoppqrr2"), Ok(2));
    assert_eq!(g::two::parse("abcdefghijklmnopqr1"), Ok(1));
    assert_eq!(crate::expected(g::two::parse("abcdefghijkk")), r#""l""#);
    assert_eq!(
        g::values::parse("aabcccdeefghijklmnoo").unwrap(),
        r#"0..20 Some("a") ["c", "c"] 7..8 11..11 None Some(7) o"#
    );
    assert_eq!(g::values::tree("abcdefghijklmno").unwrap().root().elements().count(), 15);
    assert!(g::sum::parse("0abcdefgh+0").is_ok());
}

#[test]
fn optional_actions_in_a_row_keep_their_order() {
    grammar! {
        mod g(log: &mut String);
        s ::= ("a" { log.push('a') })? "a" ("b" { log.push('b') })? "b" ("c" { log.push('c') })? "c"
              ("d" { log.push('d') })? "d" ("e" { log.push('e') })? "e" ("f" { log.push('f') })? "f"
              ("g" { log.push('g') })? "g" ("h" { log.push('h') })? "h" ("i" { log.push('i') })? "i"
              ("j" { log.push('j') })? "j" ("k" { log.push('k') })? "k" ("l" { log.push('l') })? "l"
              ("m" { log.push('m') })? "m" ("n" { log.push('n') })? "n" ("o" { log.push('o') })? "o"
    }
    let mut log = String::new();
    g::parse("aabbcdeefghhijkklmnnoo", &mut log).unwrap();
    assert_eq!(log, "abehkno");
}

#[test]
fn a_recursive_rule_with_parameters_takes_precedence_as_a_plain_one_does() {
    macro_rules! language {
        ($name:ident, [$($parameters:tt)*], [$($arguments:tt)*], $atom:tt) => {
            grammar! {
                mod $name;
                right "f"; left "+"; left "-"; left "!";
                pub binary: String ::= b$($arguments)*;
                b$($parameters)*: String
                    ::= x:b$($parameters)* "+" y:b$($parameters)* { format!("({x}+{y})") }
                      | "-" x:b$($parameters)* { format!("(-{x})") }
                      | x:$atom { x.into() };
                pub mutual: String ::= e$($arguments)*;
                e$($parameters)*: String ::= x:e$($parameters)* "+" y:t$($parameters)* { format!("({x}+{y})") } | t$($parameters)*;
                t$($parameters)*: String ::= x:$atom { x.into() } | "f" x:e$($parameters)* { format!("(f{x})") };
                pub postfix: String ::= "-" x:p$($arguments)* { format!("(-{x})") } | x:postfix "!" { format!("({x}!)") };
                p$($parameters)*: String ::= x:$atom { x.into() } | x:p$($parameters)* "!" { format!("[{x}!]") };
            }
        };
    }
    language!(plain, [], [], "i");
    language!(generic, [[A]], [["i"]], A);
    for text in texts(&["i", "+", "-", "f", "!"], 6).iter().map(|text| text.replace(' ', "")) {
        assert_eq!(generic::binary::parse(&text), plain::binary::parse(&text));
        assert_eq!(generic::mutual::parse(&text), plain::mutual::parse(&text));
        assert_eq!(generic::postfix::parse(&text), plain::postfix::parse(&text));
    }
}

#[test]
fn what_is_bound_to_an_underscore_is_left_out_where_the_type_has_no_room() {
    type Alias<'a> = (&'a str, u8);
    grammar! {
        mod g; token NAME = r"[a-z]+"; token N: u8 = r"[0-9]+";
        pub one: u8 ::= _:NAME "=" N ";"?;
        pub two: (u8, u8) ::= N _:NAME N;
        pub room: (&str, u8) ::= _:NAME N;
        pub groups: (Vec<u8>, Vec<&str>) ::= (_:NAME N)* "," (NAME _:N)*;
    }
    let room: Alias = g::room::parse("a1").unwrap();
    assert_eq!((g::one::parse("a=7"), g::two::parse("1a2"), room), (Ok(7), Ok((1, 2)), ("a", 1)));
    assert_eq!(g::groups::parse("a1,b2"), Ok((vec![1], vec!["b"])));
}
