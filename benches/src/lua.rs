//! The Lua example, beside the same grammar and tree in LALRPOP + logos.

#[path = "../../examples/lua/ast.rs"]
mod ast;
#[path = "../../examples/lua/syntax.rs"]
mod syntax;
#[path = "../../examples/lua/text.rs"]
mod text;

use crate::timing::{Row, speed};
use ast::Block;
use bumpalo::Bump;
use logos::{Lexer, Logos};
use std::path::Path;

lalrpop_util::lalrpop_mod!(lua_ascent);
lalrpop_util::lalrpop_mod!(lua_table);

#[derive(Logos, Clone, Copy, Debug)]
#[logos(utf8 = false)]
#[logos(skip br"[ \t-\r]+")]
#[logos(skip(br"--(\[=*([^\[=\r\n][^\r\n]*)?|[^\[\r\n][^\r\n]*)?", allow_greedy = true))]
#[rustfmt::skip]
pub enum Token<'a> {
    #[token("and")] And, #[token("break")] Break, #[token("do")] Do, #[token("else")] Else,
    #[token("elseif")] Elseif, #[token("end")] End, #[token("false")] False, #[token("for")] For,
    #[token("function")] Function, #[token("goto")] Goto, #[token("if")] If, #[token("in")] In,
    #[token("local")] Local, #[token("nil")] Nil, #[token("not")] Not, #[token("or")] Or,
    #[token("repeat")] Repeat, #[token("return")] Return, #[token("then")] Then,
    #[token("true")] True, #[token("until")] Until, #[token("while")] While, #[token("+")] Plus,
    #[token("-")] Minus, #[token("*")] Star, #[token("/")] Slash, #[token("//")] Slashes,
    #[token("%")] Percent, #[token("^")] Caret, #[token("#")] Hash, #[token("&")] Amp,
    #[token("~")] Tilde, #[token("|")] Pipe, #[token("<<")] Shl, #[token(">>")] Shr,
    #[token("==")] Eq, #[token("~=")] Ne, #[token("<=")] Le, #[token(">=")] Ge, #[token("<")] Lt,
    #[token(">")] Gt, #[token("=")] Assign, #[token("(")] LParen, #[token(")")] RParen,
    #[token("{")] LBrace, #[token("}")] RBrace, #[token("[")] LBracket, #[token("]")] RBracket,
    #[token("::")] Colons, #[token(";")] Semi, #[token(":")] Colon, #[token(",")] Comma,
    #[token(".")] Dot, #[token("..")] Concat, #[token("...")] Dots,
    #[regex(br"[A-Za-z_][A-Za-z_0-9]*", |it| str::from_utf8(it.slice()).ok())]
    Name(&'a str),
    #[regex(br"([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?", |it| str::from_utf8(it.slice()).ok())]
    #[regex(br"0[xX]([0-9a-fA-F]+\.?[0-9a-fA-F]*|\.[0-9a-fA-F]+)([pP][+-]?[0-9]+)?", |it| str::from_utf8(it.slice()).ok())]
    Number(&'a str),
    #[regex(br#""([^"\\\r\n]|\\([abfnrtv\\"'0-9]|\n\r?|\r\n?|z\s*|x[0-9a-fA-F]{2}|u\{[0-9a-fA-F]+\}))*""#)]
    #[regex(br#"'([^'\\\r\n]|\\([abfnrtv\\"'0-9]|\n\r?|\r\n?|z\s*|x[0-9a-fA-F]{2}|u\{[0-9a-fA-F]+\}))*'"#)]
    Quoted(&'a [u8]),
    #[regex(br"\[=*\[", long_bracket)]
    Long(&'a [u8]),
    #[regex(br"--\[=*\[", |it| long_bracket(it).map(|_| logos::Skip).ok_or(()))]
    LongComment,
}

fn long_bracket<'a>(lexer: &mut Lexer<'a, Token<'a>>) -> Option<&'a [u8]> {
    lexer.bump(text::long_bracket(lexer.slice(), lexer.remainder())?);
    Some(lexer.slice())
}

fn triples(source: &[u8]) -> impl Iterator<Item = Result<(usize, Token<'_>, usize), &'static str>> {
    Token::lexer(source)
        .spanned()
        .map(|(token, span)| Ok((span.start, token.map_err(|()| "no token")?, span.end)))
}

type Parse = for<'a> fn(&'a [u8], &'a Bump) -> Option<Block<'a>>;

const PARSERS: [(&str, Parse); 3] = [
    ("grammar", |source, arena| syntax::lua::parse(source, arena).ok()),
    ("LALRPOP ascent + logos", |source, arena| {
        lua_ascent::BlockParser::new().parse(arena, triples(source)).ok()
    }),
    ("LALRPOP tables + logos", |source, arena| {
        lua_table::BlockParser::new().parse(arena, triples(source)).ok()
    }),
];

fn read_all(path: &Path, files: &mut Vec<&'static [u8]>) {
    if path.is_dir() && !path.is_symlink() {
        path.read_dir().unwrap().for_each(|it| read_all(&it.unwrap().path(), files));
    } else if path.extension().is_some_and(|it| it == "lua" || it == "nse") && !path.is_symlink() {
        files.push(text::without_prologue(std::fs::read(path).unwrap().leak()));
    }
}

/// No rows if `folder` has no Lua files.
pub fn rows(folder: &Path) -> Vec<Row> {
    let mut files = Vec::new();
    read_all(folder, &mut files);
    // LALRPOP cannot settle Lua's one ambiguity, so its grammar lets no statement start with `(`.
    files.retain(|file| {
        let arena = Bump::new();
        let blocks = PARSERS.map(|(_, parse)| parse(file, &arena));
        assert!(blocks[0].is_some() && blocks.iter().flatten().all(|&it| Some(it) == blocks[0]));
        blocks.iter().all(Option::is_some)
    });
    let (bytes, files) = (files.iter().map(|it| it.len()).sum(), &*files.leak());
    println!("\n{} Lua files, {bytes} bytes", files.len());
    let row = |(name, parse): (_, Parse)| {
        let all = move || files.iter().try_for_each(|file| parse(file, &Bump::new()).map(drop));
        Row { name, cells: vec![speed(bytes, all)] }
    };
    PARSERS.into_iter().filter(|_| bytes > 0).map(row).collect()
}
