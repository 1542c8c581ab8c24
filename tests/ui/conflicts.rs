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
    mod operator_in_a_rule;
    e ::= e op e | "-" e | "n";
    op ::= "+" | "-" | "*";
}

grammar::grammar! {
    mod optional_else;
    stmt ::= "if" "c" stmt ("else" stmt)? | "go";
}

grammar::grammar! {
    mod empty_twice;
    call ::= "(" arguments? ")";
    arguments ::= "x"*;
}

grammar::grammar! {
    mod empty_alternatives;
    call ::= "(" arguments ")";
    arguments ::= "x"* | ();
}

grammar::grammar! {
    mod follow_is_too_coarse;
    algorithm slr;
    S ::= L "=" R | R;
    L ::= "*" R | "id";
    R ::= L;
}

grammar::grammar! {
    mod no_lookahead;
    algorithm lr0;
    S ::= "a" S | "a";
}

grammar::grammar! {
    mod other_ambiguity;
    block ::= statement+;
    statement ::= call | "return";
    call ::= callee "(" "f"? ")";
    callee ::= "f" | call | "(" "f" ")";
}

grammar::grammar! {
    mod palindromes;
    P ::= "a" P "a" | "b" P "b" | ();
}

grammar::grammar! {
    mod many_causes;
    S ::= "1" A | "2" B | "3" C | "4" D | "5" E | "6" F | "7" G;
    A ::= "a" | "a"; B ::= "b" | "b"; C ::= "c" | "c"; D ::= "d" | "d";
    E ::= "e" | "e"; F ::= "f" | "f"; G ::= "g" | "g";
}

grammar::grammar! {
    mod wrong_count;
    expect 2 shift/reduce;
    e ::= e "+" e | "n";
}

grammar::grammar! {
    mod missing_bracket;
    v ::= "x" | "[" v*;
}

grammar::grammar! {
    mod lossy_preference;
    e ::= "match" e ("|" "p" e)+ | "x";
}

grammar::grammar! {
    mod application;
    token ID = r"[a-z]+";
    e ::= e e | e "+" e | ID | "(" e ")";
}

fn main() {}
