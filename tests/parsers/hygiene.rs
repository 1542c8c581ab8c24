//! The user's names and the generated ones never meet.

#[allow(non_camel_case_types, dead_code)]
mod shadowing {
    pub struct input;
    #[derive(Debug, PartialEq)]
    pub struct Vec(pub usize);
    pub struct Result;
    pub struct Option;
    pub struct Box;
    pub struct Ok;
    pub struct Some;
    pub struct Err;
    pub struct None;
    pub struct Span;
    pub struct Rule(pub usize);
    pub struct Terminal;
    pub struct ParseError;
    mod core {}
    mod alloc {}

    fn parse(text: &str) -> usize {
        text.len()
    }

    ::grammar::grammar! {
        pub mod g;
        token token: u8 = r"[0-9]";
        pub Vec: Vec ::= Result rule:input? { Vec(rule.map_or(0, |Rule(size)| size)) };
        Result ::= "x" { let input = input; };
        input: Rule ::= all:token+ text:r"[a-z]+" { Rule(all.len() + parse(text)) };
    }

    #[test]
    fn own_types_functions_and_rules_keep_their_meaning() {
        assert_eq!(g::parse("x12ab").unwrap(), Vec(4));
    }
}

mod words {
    grammar::grammar! {
        pub mod g(input: u8, values: u8);
        token skip = "s";
        left ::= right token r#type <self>;
        right ::= "r";
        token ::= skip;
        r#type ::= r#use;
        use ::= "u";
        self ::= ;
        pub match: u8 ::= left step:"!" production:"?" { input + values + u8::from(step != production) };
    }

    #[test]
    fn opening_words_and_keywords_can_name_rules() {
        assert_eq!(g::r#match::parse("rsu!?", 1, 2), Ok(4));
    }
}

macro_rules! numbers {
    ($visibility:vis $name:ident: $ty:ty, $separator:literal, $pattern:expr, |$all:ident| $body:expr) => {
        grammar::grammar! {
            $visibility mod $name(extra: $ty);
            token N: $ty = $pattern;
            pub list: $ty ::= $all:N ** $separator { $body + extra };
        }
    };
}

numbers!(pub(crate) sum: u32, ",", r"[0-9]+", |extra| extra.iter().sum::<u32>());

#[test]
fn the_macro_can_be_called_from_a_macro() {
    assert_eq!(sum::parse("1,2,3", 10), Ok(16));
}

mod renamed {
    use grammar as other_name;
    mod grammar_is_hidden {
        mod grammar {}
        super::other_name::grammar! { pub mod g; s ::= "x" }

        #[test]
        fn the_crate_can_go_by_another_name() {
            g::parse("x").unwrap();
        }
    }
}

type Outer = u8;
const PLACE: Outer = 1;

mod enclosing {
    const PLACE: u8 = 2;

    grammar::grammar! {
        mod g;
        use super::super::PLACE as IMPORTED;
        s: [super::super::Outer; 4] ::= "x" { [PLACE, super::PLACE, super::super::PLACE, IMPORTED] };
    }

    #[test]
    fn paths_start_at_the_generated_module() {
        assert_eq!(g::parse("x"), Ok([2, 2, 1, 1]));
    }
}

mod namesakes {
    fn parse(digits: &str) -> usize {
        digits.len()
    }

    struct Rule(usize);

    mod length {
        pub const ONE: usize = 1;
    }

    macro_rules! two_up {
        () => {
            super::super::PLACE
        };
    }

    grammar::grammar! {
        mod g;
        use super::{super::PLACE as LISTED, length::ONE};
        pub length: usize ::= digits:r"[0-9]+" { super::Rule(super::parse(digits)).0 + super::length::ONE + ONE };
        pub places: [u8; 3] ::= "p" {
            mod inner { pub const PLACE: u8 = super::super::super::PLACE; }
            [LISTED, two_up!(), inner::PLACE]
        };
        pub text: &str ::= "t" { stringify!(super::super::X) };
    }

    #[test]
    fn super_reaches_no_generated_item_and_no_path_is_rewritten() {
        assert_eq!(g::parse("123"), Ok(5));
        assert_eq!(g::places::parse("p"), Ok([1, 1, 1]));
        assert_eq!(g::text::parse("t").unwrap().matches("super").count(), 2);
    }

    mod below {
        #[allow(clippy::wildcard_imports)]
        use super::*;

        grammar::grammar! { mod g; s: usize ::= digits:r"[0-9]+" { parse(digits) } }

        #[test]
        fn a_grammar_hides_one_of_its_name_that_a_glob_brings() {
            assert_eq!(g::parse("12"), Ok(2));
        }
    }
}

#[test]
fn a_fragment_stays_one_operand() {
    macro_rules! with_fragments {
        ($sum:expr, $choice:pat, $object:ty, $some:path, $low:literal, $test:expr) => {
            grammar::grammar! {
                mod text(shown: &$object);
                token N: [u8; $sum * 2] = "n" { [0; $sum * 2] };
                s: (usize, usize, String) ::= n:N { (n.len(), $sum * 10, shown.to_string()) };
            }
            grammar::grammar! {
                mod outside;
                type Token = Option<i64>;
                token GUARDED = $some(n) if n == $sum * 10;
                token BOUND: i64 = $some(n @ $choice) { n };
                token RANGE = $some($low..=0);
                token OTHER = _ if $test;
                s: i64 ::= GUARDED { 0 } | BOUND | RANGE { -1 } | OTHER { 9 };
            }
        };
    }
    with_fragments!(
        1 + 2,
        1 | 2,
        dyn std::fmt::Display + Sync,
        Option::Some,
        -5,
        match 0 {
            0 => true,
            _ => unreachable!(),
        }
    );
    assert_eq!(text::parse("n", &7), Ok((6, 30, "7".into())));
    let values = [30, 21, 2, -3].map(|token| outside::parse([Some(token)]).unwrap());
    assert_eq!(values, [0, 9, 2, -1]);
}

#[test]
fn a_condition_on_the_header_covers_the_whole_grammar() {
    grammar::grammar! { #[cfg(any())] mod g; s: Absent ::= "x" { absent() } }
    grammar::grammar! { #[cfg(not(any()))] mod g; s ::= "y" }
    assert_eq!(g::parse("y"), Ok(()));
}
