grammar::grammar! {
    s ::= "no header";
}

grammar::grammar! {
    mod statements;
    algorithm fast;
    max_depth 0;
    tokn ID = r"[a-z]+";
    expect 1 conflict;
    s = "x";
}

grammar::grammar! {
    mod alternatives;
    token N = 12;
    s ::= "a" => A "b"
        | x: | "c" #[prec(N)]
        | #[inlin] "d"
        | (N; N) t
    t: u8 ::= "t" { 1 };
}

grammar::grammar! {
    mod conditions;
    #[cfg]
    skip " ";
    s ::= #[cfg()] t | #[cfg(true, false)] "s";
    t ::= #[cfg(false)] "t";
}

fn main() {}
