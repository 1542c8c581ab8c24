//! One grammar, any algorithm.

use crate::on_small_stack;
use grammar::{ErrorKind, ParseError, grammar};

type Parse<T> = fn(&str, &mut String) -> Result<T, ParseError>;

/// Makes `$all`, which has the parser of one grammar under each algorithm.
macro_rules! under_each {
    ($all:ident: $ty:ty, [$($name:ident: $algorithm:ident $(($k:literal))?),*], $rules:tt) => {
        mod $all {
            use super::*;
            $(under_each!(@one $name, [$algorithm $(($k))?], $rules);)*
            pub const ALL: &[(&str, Parse<$ty>)] = &[$((stringify!($name), $name::parse)),*];
        }
    };
    (@one $name:ident, [$($algorithm:tt)*], { ($log:ident) $($rules:tt)* }) => {
        grammar! { mod $name($log: &mut String); algorithm $($algorithm)*; $($rules)* }
    };
}

/// The result and the log that all of `parsers` give.
fn agreed<T: PartialEq + std::fmt::Debug>(
    parsers: &[(&str, Parse<T>)],
    input: &str,
) -> (Result<T, ParseError>, String) {
    let run = |parse: Parse<T>| {
        let mut log = String::new();
        let result = parse(input, &mut log);
        // How many actions run before a syntax error is found is up to the algorithm.
        log.retain(|_| result.is_ok());
        (result, log)
    };
    for &(name, parse) in parsers {
        assert_eq!(run(parse), run(parsers[0].1), "{name} on {input:?}");
    }
    run(parsers[0].1)
}

under_each!(calc: i64,
    [ielr: ielr, slr: slr, lalr: lalr, lr1: lr1, lr2: lr(2), ll1: ll1, ll2: ll(2), descent: descent, operator: operator],
    { (log)
        skip r"\s+";
        token NUM: i64 = r"[0-9]+";
        left "+" "-";
        left "*" "/";
        right NEG;
        pub expr: i64
            ::= a:expr "+" b:expr { log.push('+'); a + b }
              | a:expr "-" b:expr { log.push('-'); a - b }
              | a:expr "*" b:expr { log.push('*'); a * b }
              | a:expr "/" b:expr { log.push('/'); a.checked_div(b).ok_or("division by zero")? }
              | #[prec(NEG)] "-" a:expr { log.push('~'); -a }
              | "(" expr ")"
              | NUM;
    }
);

#[test]
fn the_calculator_is_the_same_under_every_algorithm() {
    assert_eq!(agreed(calc::ALL, "10 - 3 - 2"), (Ok(5), "--".into()));
    assert_eq!(agreed(calc::ALL, "-2 * (3 + 4) - -8 / 2"), (Ok(-10), "~+*~/-".into()));
    let words = ["1", "0", "+", "-", "/", "(", ")", "?"];
    for number in 0..8usize.pow(5) {
        let input: Vec<_> = (0..5).map(|place| words[number >> (3 * place) & 7]).collect();
        if !["+", "/", ")", "?"].contains(&input[0]) {
            _ = agreed(calc::ALL, &input[..=number % 5].join(" "));
        }
    }
}

#[test]
fn a_long_sum_is_flat_and_deep_nesting_is_an_error() {
    on_small_stack(|| {
        assert_eq!(agreed(calc::ALL, &("1-".repeat(20_000) + "1")).0, Ok(-19_999));
        assert_eq!(agreed(calc::ALL, &("(".repeat(400) + "1" + &")".repeat(400))).0, Ok(1));
        for (_, parse) in calc::ALL {
            assert_eq!(
                parse(&"(".repeat(1_100_000), &mut String::new()).unwrap_err().kind(),
                ErrorKind::TooDeep
            );
        }
    });
}

under_each!(statements: (), [ielr: ielr, ll1: ll1, descent: descent], { (log)
    skip " ";
    block ::= statement*;
    statement
        ::= #[shift("else")] "if" statement { log.push('i') }
          | "if" statement "else" statement { log.push('e') }
          | place "=" value ";" { log.push('=') }
          | value ";" { log.push(';') };
    place ::= "x" { log.push('p') };
    value ::= call | "x" { log.push('v') };
    call ::= value "(" value ** "," ")" { log.push('c') };
});

#[test]
fn indirect_recursion_shared_starts_and_a_dangling_else_need_no_rewriting_by_hand() {
    assert_eq!(agreed(statements::ALL, "if if x = x; else x(x, x)();").1, "pv=vvvcc;ei");
}

under_each!(hidden: (), [ll1: ll1, descent: descent], { (log)
    s ::= before s "x" { log.push('s') } | "y" { log.push('y') } | "(" s ")";
    before ::= at@() { log.push_str(&at.start.to_string()) };
});

#[test]
fn hidden_left_recursion_keeps_the_order_of_actions() {
    assert_eq!(agreed(hidden::ALL, "(yxx)x").1, "011ysss");
}

under_each!(two_tokens: char, [lr2: lr(2), lr3: lr(3), ll3: ll(3)], { (_log)
    s: char ::= a "x" "y" | b "x" "z";
    a: char ::= "a" { 'a' };
    b: char ::= "a" { 'b' };
});

#[test]
fn two_tokens_of_lookahead_choose_and_errors_stay_exact() {
    assert_eq!(
        (agreed(two_tokens::ALL, "axy").0, agreed(two_tokens::ALL, "axz").0),
        (Ok('a'), Ok('b'))
    );
    assert_eq!(
        agreed(two_tokens::ALL, "axx").0.unwrap_err().to_string(),
        r#"1:3: expected "y" or "z", found "x""#
    );
}

#[test]
fn ll_k_is_full_and_not_just_strong() {
    grammar! {
        mod g; algorithm ll(2);
        s: bool ::= "a" maybe "a" "a" | "b" maybe "b" "a";
        maybe: bool ::= "b" { true } | { false };
    }
    assert_eq!(
        ["aaa", "abaa", "bba", "bbba"].map(|it| g::parse(it).unwrap()),
        [false, true, false, true]
    );
}

macro_rules! layered {
    ($($name:ident: $backend:ident),*) => {$(
        grammar::grammar! {
            mod $name; backend $backend; skip " ";
            token NUM: i64 = r"[0-9]+";
            e: i64 ::= a:e "|" b:sum { a | b } | sum;
            sum: i64 ::= a:sum "-" b:product { a - b } | product;
            product: i64 ::= a:product "/" b:unary { a.checked_div(b).ok_or("by zero")? } | unary;
            unary: i64 ::= "-" a:unary { -a } | alias;
            alias: i64 ::= atom;
            atom: i64 ::= "(" e ")" | NUM;
        }
    )*};
}

layered!(skipping: table, stepping: direct);

#[test]
fn skipping_chains_of_unit_productions_changes_no_value_and_no_error() {
    assert_eq!(skipping::parse("(8 - 2) / -(3) - 1 | 4"), Ok(-3));
    for input in ["1 - (2 | 3) / (4 - 4) - 5", "(1 2)", "1 / 0 )", "((7))"] {
        assert_eq!(skipping::parse(input), stepping::parse(input));
    }
    assert_eq!(skipping::tree("1").unwrap().root().walk().count(), 7);
}
