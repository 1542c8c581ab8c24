grammar::grammar! {
    mod cycle;
    Row ::= Cell | Cell Row;
    Cell ::= "x" | ε;
}

grammar::grammar! {
    mod empty_item;
    s ::= ("a"?)*;
}

grammar::grammar! {
    mod derives_nothing;
    s ::= "x" | list;
    list ::= "(" item ")";
    item ::= list "," list;
}

grammar::grammar! {
    mod growing;
    S ::= nest["k"];
    nest[X] ::= X | "(" nest[twice[X]] ")";
    twice[X] ::= X X;
}

grammar::grammar! {
    mod inline_cycle;
    s ::= list;
    #[inline]
    list ::= "x" list | "y";
}

grammar::grammar! {
    mod endless;
    s ::= nothing s "x" | "y";
    nothing ::= #[reduce("y")] ();
}

grammar::grammar! {
    mod declarations;
    token A = "a";
    token A = "b";
    left "+" s;
    right "+";
    s: u8 ::= x:A x:A { 1 } | pair[A] | #[prec(HIGH)] "+" { 2 };
    s: u16 ::= "z";
    pair[X, Y] ::= X Y;
    error ::= "e";
}

fn main() {}
