grammar::grammar! {
    mod first_first;
    algorithm ll1;
    S ::= "go" B | "go" C;
    B ::= "a" B | "b";
    C ::= "a" C | "c";
}

grammar::grammar! {
    mod first_follow;
    algorithm descent;
    list ::= "[" "x" ++ "," ","? "]";
}

grammar::grammar! {
    mod ambiguous;
    algorithm ll(2);
    e ::= e "+" e | "n";
}

grammar::grammar! {
    mod not_operator;
    algorithm operator;
    e ::= e op e | "n" | ();
    op ::= "+";
}

grammar::grammar! {
    mod relations;
    algorithm operator;
    e ::= "|" e "|" | "n" "+" e | "n";
}

grammar::grammar! {
    mod too_far;
    algorithm lr(50);
    s ::= a "x"+ "y" | b "x"+ "z";
    a ::= "a";
    b ::= "a";
}

grammar::grammar! {
    mod dangling_else;
    algorithm descent;
    stmt ::= "if" "c" stmt | "if" "c" stmt "else" stmt | "go";
}

fn main() {}
