grammar::grammar! {
    mod g;
    s ::= typed rule twice group list["x"] inferred plain string;
    typed: u8 ::= "a" => A;
    rule ::= "b" => B;
    twice ::= x:"c" => C | y:"d" => C;
    group ::= ("e" => E);
    list[X] ::= all:X*;
    inferred ::= value:("f" { 1 });
    #[derive(Debug)] plain ::= "g";
    string ::= text:text;
    text: String ::= "h" { String::new() };
}

grammar::grammar! {
    mod generic<T: Default>;
    t ::= leaf:leaf;
    leaf: T ::= "a" { T::default() };
}

grammar::grammar! {
    #[derive(Debug)]
    mod unreached;
    #[serde(untagged)]
    s: u8 ::= #[serde(rename = "a")] #[field(serde(skip))] a:"a" { a.len() as u8 };
}

fn main() {}
