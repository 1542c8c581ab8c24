#![deny(warnings)]

grammar::grammar! {
    mod generalized;
    algorithm glr;
    s ::= #[prefer] "a" | #[if(true)] "b" { () } "c";
}

grammar::grammar! {
    mod held_back;
    s: () ::= #[if(true)] inlined "b" | "c" inlined { () } "d";
    #[inline] inlined ::= "a" "a";
}

grammar::grammar! {
    mod bindings;
    s ::= (a, b):pair => Pair | text["a", "b"] => Text;
    pair: (&str, &str) ::= r"a" r"b";
}

grammar::grammar! {
    mod too_early;
    s ::= "a" { () } "b" "c" | "a" "b" "d";
}

grammar::grammar! {
    mod idle;
    s ::= #[prefer] "a" | "b";
}

fn main() {}
