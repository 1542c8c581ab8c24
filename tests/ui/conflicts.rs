grammar::grammar! {
    mod missing_precedence;
    e ::= e "+" e | e "*" e | "-" e | "n";
}

grammar::grammar! {
    mod dangling_else;
    stmt ::= "if" cond stmt
           | "if" cond stmt "else" stmt
           | "go";
    cond ::= "(" ")";
}

grammar::grammar! {
    mod merged_states;
    algorithm lalr;
    S ::= P "." | Q ".";
    P ::= "get" K | "get" V "!";
    Q ::= "set" V | "set" K "!";
    K ::= "id";
    V ::= "id";
}

grammar::grammar! {
    mod duplicate;
    token ID = r"[a-z]+";
    C ::= ID "(" ")"
        | ID "(" ID? ")";
}

grammar::grammar! {
    mod two_tokens;
    token ID = r"[a-z]+";
    S ::= ID ":" "int" | Label ":" "goto";
    Label ::= ID;
}

grammar::grammar! {
    mod with_precedence;
    token ID = r"[a-z]+";
    left ID;
    left "~";
    S ::= "let" I ID;
    I ::= E | "~";
    E ::= E "<" E | "~" E | ID | G "<" ID ">";
    G ::= ID;
}

grammar::grammar! {
    mod wrong_count;
    expect 2 shift/reduce;
    e ::= e "+" e | "n";
}

fn main() {}
