grammar::grammar! {
    mod types;
    token NUM: i64 = r"[0-9]+";
    pub s: i64
        ::= "a" n:NUM { let flag: bool = n; i64::from(flag) }
          | "b" n:NUM { n > 0 }
          | "c" NUM NUM
          | "d" op:("+" { 1 } | "-" { "minus" }) { op };
}

struct NoError;

grammar::grammar! {
    mod errors;
    type Error = NoError;
    s ::= "a" { Err(NoError)? };
}

fn main() {}
