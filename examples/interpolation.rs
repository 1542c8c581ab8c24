//! Strings with expressions inside, by lexer modes:
//! `cargo run --example interpolation -- '"1 + 2 is ${1 + 2}, ${"not ${2 + 2}"}"'`.

use std::process::ExitCode;

grammar::grammar! {
    mod template;

    skip r"\s+";
    token NUM: u64 = r"[0-9]+";
    #[push(text)] token OPEN = "\"";
    #[pop] token RESUME = "}";

    // Nothing is skipped here, and none of the tokens above competes.
    mode text {
        token CHARS = r#"[^"$\\]+"# | "$" | s:r"\\." { &s[1..] };
        #[push(main)] token EMBED = "${";
        #[pop] token CLOSE = "\"";
    }

    pub value: String
        ::= OPEN parts:part* CLOSE { parts.concat() }
          | sum:sum { sum.to_string() };
    part: String ::= text:CHARS { text.into() } | "${" value "}";
    sum: u64 ::= a:sum "+" b:NUM { a.checked_add(b).ok_or("the sum is too large")? } | NUM;
}

fn main() -> ExitCode {
    let Some(source) = std::env::args_os().nth(1) else {
        eprintln!("usage: interpolation EXPRESSION");
        return ExitCode::from(2);
    };
    let source = source.to_string_lossy();
    match template::parse(&source) {
        Ok(value) => println!("{value}"),
        Err(error) => {
            eprintln!("{}", error.render("argument", &source));
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}

#[test]
fn strings_nest() {
    let value = template::parse(r#" "1 + 2 is ${1 + 2}, ${"not ${ 2 + 2 }"} \${$}" "#);
    assert_eq!(value.unwrap(), "1 + 2 is 3, not 4 ${$}");
    assert!(template::parse(r#""a ${"b"#).unwrap_err().is_incomplete());
}
