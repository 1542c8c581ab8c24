grammar::part! { ping; include pong; a ::= "a"; }
grammar::part! { pong; include ping; b ::= "b"; }
grammar::part! { faulty; s: u8 ::= unknown | "b" { "two" }; }
grammar::part! { s ::= "a"; }

grammar::grammar! { mod cyclic; include ping; }
grammar::grammar! { mod misspelt; include faulty; }
grammar::grammar! { mod no_part; include nowhere; }
grammar::grammar! { mod marked; #[inline] include ping; }

fn main() {}
