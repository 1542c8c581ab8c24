//! gazelle, fed by logos. Its actions build the values as it parses.

use crate::lex::{CalcTok, JsonTok};
use crate::shared::{Json, Member, push};
use gazelle::{Action, ErrorType, Precedence};
use gazelle_macros::gazelle;
use logos::Logos;
use std::{convert::Infallible, marker::PhantomData};

gazelle! {
    grammar json {
        start value;
        terminals { LBRACE, RBRACE, LBRACKET, RBRACKET, COLON, COMMA, NULL, TRUE, FALSE, NUM: _, STR: _ }

        value = NULL => null | TRUE => yes | FALSE => no | NUM => num | STR => text
              | LBRACKET RBRACKET => no_items | LBRACKET items RBRACKET => array
              | LBRACE RBRACE => no_members | LBRACE members RBRACE => object;
        items = value => first | items COMMA value => next;
        members = STR COLON value => first | members COMMA STR COLON value => next;
    }
}

gazelle! {
    grammar calc {
        start file;
        terminals { INT: _, prec OP: _, prec MINUS, LPAREN, RPAREN, SEMI }

        file = _ => empty | file expr SEMI => next;
        expr = expr OP expr => binary | expr MINUS expr => subtract | factor => factor;
        factor = INT => int | MINUS factor => negate | LPAREN expr RPAREN => group;
    }
}

struct Build<'a>(PhantomData<&'a str>);

impl ErrorType for Build<'_> {
    type Error = Infallible;
}

impl<'a> json::Types for Build<'a> {
    type Num = f64;
    type Str = &'a str;
    type Value = Json<'a>;
    type Items = Vec<Json<'a>>;
    type Members = Vec<Member<'a>>;
}

impl calc::Types for Build<'_> {
    type Int = i64;
    type Op = u8;
    type File = i64;
    type Expr = i64;
    type Factor = i64;
}

macro_rules! actions {
    ($($module:ident::$node:ident -> $ty:ty { $($pattern:pat => $value:expr,)* })*) => {$(
        impl<'a> Action<$module::$node<Self>> for Build<'a> {
            #[inline]
            fn build(&mut self, node: $module::$node<Self>) -> Result<$ty, Infallible> {
                use $module::$node::*;
                Ok(match node { $($pattern => $value,)* })
            }
        }
    )*};
}

actions! {
    json::Value -> Json<'a> {
        Null => Json::Null,
        Yes => Json::Bool(true),
        No => Json::Bool(false),
        Num(number) => Json::Num(number),
        Text(text) => Json::Str(text),
        NoItems => Json::Arr(Vec::new()),
        Array(items) => Json::Arr(items),
        NoMembers => Json::Obj(Vec::new()),
        Object(members) => Json::Obj(members),
    }
    json::Items -> Vec<Json<'a>> {
        First(item) => push(Vec::new(), item),
        Next(items, item) => push(items, item),
    }
    json::Members -> Vec<Member<'a>> {
        First(key, value) => push(Vec::new(), (key, value)),
        Next(members, key, value) => push(members, (key, value)),
    }
    calc::File -> i64 {
        Empty => 0,
        Next(sum, value) => sum.wrapping_add(value),
    }
    calc::Expr -> i64 {
        Binary(a, b'+', b) => a.wrapping_add(b),
        Binary(a, _, b) => a.wrapping_mul(b),
        Subtract(a, b) => a.wrapping_sub(b),
        Factor(value) => value,
    }
    calc::Factor -> i64 {
        Int(value) => value,
        Negate(value) => value.wrapping_neg(),
        Group(value) => value,
    }
}

pub fn json(src: &str) -> Option<Json<'_>> {
    use json::Terminal;
    let (mut parser, mut build) = (json::Parser::<Build>::new(), Build(PhantomData));
    for token in JsonTok::lexer(src) {
        let terminal = match token.ok()? {
            JsonTok::LBrace => Terminal::Lbrace,
            JsonTok::RBrace => Terminal::Rbrace,
            JsonTok::LBracket => Terminal::Lbracket,
            JsonTok::RBracket => Terminal::Rbracket,
            JsonTok::Colon => Terminal::Colon,
            JsonTok::Comma => Terminal::Comma,
            JsonTok::Null => Terminal::Null,
            JsonTok::True => Terminal::True,
            JsonTok::False => Terminal::False,
            JsonTok::Num(number) => Terminal::Num(number),
            JsonTok::Str(text) => Terminal::Str(text),
        };
        parser.push(terminal, &mut build).ok()?;
    }
    parser.finish(&mut build).ok()
}

pub fn calc(src: &str) -> Option<i64> {
    use calc::Terminal;
    let (mut parser, mut build) = (calc::Parser::<Build>::new(), Build(PhantomData));
    for token in CalcTok::lexer(src) {
        let terminal = match token.ok()? {
            CalcTok::Plus => Terminal::Op(b'+', Precedence::Left(1)),
            CalcTok::Minus => Terminal::Minus(Precedence::Left(1)),
            CalcTok::Star => Terminal::Op(b'*', Precedence::Left(2)),
            CalcTok::LParen => Terminal::Lparen,
            CalcTok::RParen => Terminal::Rparen,
            CalcTok::Semi => Terminal::Semi,
            CalcTok::Int(value) => Terminal::Int(value),
        };
        parser.push(terminal, &mut build).ok()?;
    }
    parser.finish(&mut build).ok()
}
