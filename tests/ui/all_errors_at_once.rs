grammar::grammar! {
    mod calc;
    token NUM: i64 = r"[0-9]*";
    pub expr: i64
        ::= a:expr "+" b:expr { a + b }
          | "-" a:trem { -a }
          | "!" a:term { a > 0 }
          | term;
    pub term: i64 ::= NUM | "(" NUM NUM ")";
}

fn main() {
    let _: i64 = calc::parse("1").unwrap();
    let _: i64 = calc::term::parse("1").unwrap();
    let _ = (calc::Terminal::Num, calc::Rule::Term);
}
