//! A calculator: `cargo run --example calc -- "2 * (3 + 4)"`.

use std::process::ExitCode;

grammar::grammar! {
    /// Integer arithmetic.
    mod calc;

    skip r"\s+";
    token NUM: i64 = r"[0-9]+";

    left "+" "-";
    left "*" "/";
    right NEG;

    pub expr: i64
        ::= a:expr "+" b:expr { a.checked_add(b).ok_or("overflow")? }
          | a:expr "-" b:expr { a.checked_sub(b).ok_or("overflow")? }
          | a:expr "*" b:expr { a.checked_mul(b).ok_or("overflow")? }
          | a:expr "/" b:expr { divide(a, b)? }
          | #[prec(NEG)] "-" a:expr { a.checked_neg().ok_or("overflow")? }
          | "(" expr ")"
          | NUM;
}

fn divide(a: i64, b: i64) -> Result<i64, &'static str> {
    a.checked_div(b).ok_or(if b == 0 { "division by zero" } else { "overflow" })
}

fn main() -> ExitCode {
    let words: Vec<_> =
        std::env::args_os().skip(1).map(|word| word.display().to_string()).collect();
    if words.is_empty() {
        eprintln!("usage: calc EXPRESSION");
        return ExitCode::from(2);
    }
    let input = words.join(" ");
    match calc::parse(&input) {
        Ok(value) => {
            println!("{value}");
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{}", error.render("input", &input));
            ExitCode::FAILURE
        }
    }
}
