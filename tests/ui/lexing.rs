grammar::grammar! {
    mod modes;
    #[push(txet)] token OPEN = "<";
    mode text { token NAME: u8 = r"[0-9]"; left "<"; }
    token NAME = r"[a-z]";
    #[pop] s ::= OPEN NAME b"\xFF";
}

grammar::grammar! {
    mod unknown_mode;
    #[push(txet)] token OPEN = "<";
    mode text { token NAME = r"[a-z]"; }
    s ::= OPEN NAME;
}

grammar::grammar! {
    mod outside;
    type Token = Option<u8>;
    ignore_case;
    token NUM: u8 = Some(n);
    token "," = None;
    s ::= NUM "," ";";
}

grammar::grammar! {
    mod generalized;
    algorithm glr;
    lexer contextual;
    s ::= "a";
}

fn main() {
    _ = outside::Parser::new().finish();
    _ = generalized::forest("a").map(|it| it.count());
}
