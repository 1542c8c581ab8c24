//! Tokens from logos, and a tree in an arena: `cargo run --example logos -- "f(1, g(x)) + 2"`.

use bumpalo::Bump;
use logos::Logos;
use std::process::ExitCode;

#[derive(Logos)]
#[logos(skip r"\s+")]
enum Token<'a> {
    #[regex("[0-9]+", |it| it.slice().parse().ok())]
    Number(u64),
    #[regex("[a-z]+")]
    Name(&'a str),
    #[token("+")]
    Plus,
    #[token(",")]
    Comma,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Expr<'a> {
    Number(u64),
    Name(&'a str),
    Call(&'a str, &'a [Expr<'a>]),
    Sum(&'a [Expr<'a>]),
}

grammar::grammar! {
    mod syntax<'a, 'input: 'a>(arena: &'a Bump);
    type Token = Token<'input>;
    // Printing an `Expr` recurses.
    max_depth 1000;

    token NUMBER: u64 = Token::Number(value) { value };
    token NAME: &'input str = Token::Name(text) { text };
    token "+" = Token::Plus;
    token "," = Token::Comma;
    token "(" = Token::Open;
    token ")" = Token::Close;

    pub expr: Expr<'a> ::= terms:term ++ "+" {
        if let [only] = terms[..] { only } else { Expr::Sum(arena.alloc_slice_copy(&terms)) }
    };
    term: Expr<'a>
        ::= value:NUMBER { Expr::Number(value) }
          | name:NAME { Expr::Name(name) }
          | name:NAME "(" all:expr ** "," ")" { Expr::Call(name, arena.alloc_slice_copy(&all)) }
          | "(" expr ")";
}

fn main() -> ExitCode {
    let Some(source) = std::env::args_os().nth(1) else {
        eprintln!("usage: logos EXPRESSION");
        return ExitCode::from(2);
    };
    let (source, arena) = (source.to_string_lossy(), Bump::new());
    match syntax::parse(Token::lexer(&source).spanned(), &arena) {
        Ok(expr) => println!("{expr:?}"),
        Err(error) => {
            eprintln!("{}", error.render("argument", &source));
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}

#[test]
fn tokens_keep_their_values_and_spans() {
    let arena = Bump::new();
    let parse = |source| syntax::parse(Token::lexer(source).spanned(), &arena);
    assert_eq!(parse("f(1, x)").unwrap(), Expr::Call("f", &[Expr::Number(1), Expr::Name("x")]));
    assert_eq!(
        parse("1 + ?").unwrap_err().to_string(),
        r#"4..5: expected "(", NAME or NUMBER, found an invalid token"#
    );
}
