#![deny(warnings)]

grammar::grammar! {
    mod unused;
    token ID = r"[a-z]+";
    token NUM = r"[0-9]+";
    S ::= ID "=" ID;
    Spare ::= "auto";
    #[allow(dead_code)]
    Excused ::= "excused";
}

grammar::grammar! {
    mod idle;
    token ID = r"[a-z]+";
    nonassoc "not";
    E ::= "not" E | #[shift("not")] ID;
}

grammar::grammar! {
    mod unreachable;
    s ::= a "y" | "x" "y" "z";
    a ::= #[shift("y")] "x" | "w";
}

grammar::grammar! {
    mod modes;
    #[push(inside)] token OPEN = "<";
    mode inside { token NUM = r"[0-9]+"; #[pop] token CLOSE = ">"; }
    s ::= OPEN NUM CLOSE "," | OPEN NUM "," NUM CLOSE;
}

fn main() {}
