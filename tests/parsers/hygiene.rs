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
