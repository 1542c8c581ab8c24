grammar::grammar! {
    mod misplaced;
    max_errors 0;
    #[name("white space")]
    skip " ";
    #[name(expression)]
    s ::= #[name("a word")] "a" | t | u;
    #[error("a rule")]
    t ::= #[error("")] "b" | #[error("one")] #[error("two")] "c";
    #[name("one thing")]
    u ::= "d";
    #[name("another")]
    u ::= "e";
}

grammar::grammar! {
    mod generalised;
    algorithm glr;
    s ::= "a" | #[error("write `a`")] "b";
}

grammar::grammar! {
    mod mistyped;
    #[insert("none")]
    s: u8 ::= "a" { 1 };
}

fn main() {}
