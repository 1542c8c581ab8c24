//! JSON with pomelo and logos. `build-times` measures how long a clean build of it takes.

use logos::Logos;

#[derive(Logos)]
#[logos(skip r"[ \t\r\n]+")]
enum Lexeme {
    #[regex(r"[\[\]{}:,]", |lexer| lexer.slice().chars().next())]
    Sign(char),
    #[regex(r"null|true|false|-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")]
    Atom,
    #[regex(r#""([^"\\\x00-\x1F]|\\(["\\/bfnrt]|u[0-9a-fA-F]{4}))*""#)]
    Text,
}

pomelo::pomelo! {
    %type document usize;
    %type value usize;
    %type values usize;
    %type members usize;

    document ::= value;
    value ::= Atom|Text { 1 }
    value ::= LBracket values?(n) RBracket { 1 + n.unwrap_or(0) }
    value ::= LBrace members?(n) RBrace { 1 + n.unwrap_or(0) }
    values ::= value;
    values ::= values(a) Comma value(b) { a + b }
    members ::= Text Colon value;
    members ::= members(a) Comma Text Colon value(b) { a + b }
}

fn count_values(text: &str) -> Result<usize, ()> {
    use parser::Token::*;
    let mut parser = parser::Parser::new();
    for lexeme in Lexeme::lexer(text) {
        parser.parse(match lexeme? {
            Lexeme::Atom => Atom,
            Lexeme::Text => Text,
            Lexeme::Sign('[') => LBracket,
            Lexeme::Sign(']') => RBracket,
            Lexeme::Sign('{') => LBrace,
            Lexeme::Sign('}') => RBrace,
            Lexeme::Sign(':') => Colon,
            Lexeme::Sign(_) => Comma,
        })?;
    }
    parser.end_of_input()
}

fn main() {
    println!("{:?}", count_values(&std::env::args().next_back().unwrap_or_default()));
}
