//! A calculator that asks for more while a statement is unfinished: `cargo run --example repl`.

use std::collections::HashMap;
use std::io::{self, IsTerminal, Write};

grammar::grammar! {
    mod line(variables: &mut HashMap<String, f64>);

    skip r"\s+";
    token NAME = r"[a-z]+";
    token NUMBER: f64 = r"[0-9]+(\.[0-9]+)?";

    left "+" "-";
    left "*" "/";

    pub statement: Option<f64>
        ::= "let" name:NAME "=" value:expr { variables.insert(name.into(), value); None }
          | expr?;
    expr: f64
        ::= a:expr "+" b:expr { a + b }
          | a:expr "-" b:expr { a - b }
          | a:expr "*" b:expr { a * b }
          | a:expr "/" b:expr { a / b }
          | "(" expr ")"
          | name:NAME { *variables.get(name).ok_or_else(|| format!("`{name}` has no value"))? }
          | NUMBER;
}

fn main() -> io::Result<()> {
    let (mut variables, mut source) = (HashMap::new(), String::new());
    loop {
        if io::stdin().is_terminal() {
            print!("{} ", if source.is_empty() { ">" } else { "…" });
            io::stdout().flush()?;
        }
        let is_last = io::stdin().read_line(&mut source)? == 0;
        match line::parse(&source, &mut variables) {
            Err(error) if error.is_incomplete() && !is_last => continue,
            Err(error) => eprintln!("{}", error.render("input", &source)),
            Ok(Some(value)) => println!("{value}"),
            Ok(None) => {}
        }
        if is_last {
            return Ok(());
        }
        source.clear();
    }
}
