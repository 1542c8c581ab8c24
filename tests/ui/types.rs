grammar::grammar! {
    mod types;
    token NUM: i64 = r"[0-9]+";
    token WORD: Vec<u8> = r"[a-z]+";
    pub s: i64
        ::= "a" n:NUM { n + "one" }
          | "b" n:NUM { n > 0 }
          | "c" NUM NUM
          | "d" op:("+" { 1 } | "-" { "minus" }) { op }
          | "e" WORD { None? };
}

fn main() {}
