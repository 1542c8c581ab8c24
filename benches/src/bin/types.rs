//! Times generated types beside an enum of one's own, on a grammar in tiers.

#![allow(dead_code, reason = "nobody reads the trees")]

#[path = "../timing.rs"]
mod timing;

use bumpalo::Bump;
use timing::{Row, print_table, speed};

grammar::grammar! {
    mod apart;
    token NAME = r"[a-z]+";
    all: Vec<Either> ::= (either ";")*;
    either ::= a:either "|" b:sum => Or | only:sum => Sum;
    sum ::= a:sum "+" b:product => Add | only:product => Product;
    product ::= a:product "*" b:atom => Mul | only:atom => Atom;
    atom ::= name:NAME => Name | "(" inner:either ")" => Group;
}

grammar::grammar! {
    mod shared;
    token NAME = r"[a-z]+";
    all: Vec<Expr> ::= (expr ";")*;
    expr ::= a:expr "|" b:sum => Or | sum;
    sum: Expr ::= a:sum "+" b:product => Add | product;
    product: Expr ::= a:product "*" b:atom => Mul | atom;
    atom: Expr ::= name:NAME => Name | "(" expr ")";
}

enum Boxed<'a> {
    Binary(char, Box<Self>, Box<Self>),
    Name(&'a str),
}

enum Lent<'a> {
    Binary(char, &'a Self, &'a Self),
    Name(&'a str),
}

macro_rules! own {
    ($name:ident($($parameter:tt)*): $ty:ident, $($keep:tt)*) => {
        grammar::grammar! {
            mod $name($($parameter)*);
            token NAME = r"[a-z]+";
            all: Vec<$ty<'input>> ::= (expr ";")*;
            expr: $ty<'input> ::= a:expr "|" b:sum { $ty::Binary('|', $($keep)*(a), $($keep)*(b)) } | sum;
            sum: $ty<'input> ::= a:sum "+" b:product { $ty::Binary('+', $($keep)*(a), $($keep)*(b)) } | product;
            product: $ty<'input> ::= a:product "*" b:atom { $ty::Binary('*', $($keep)*(a), $($keep)*(b)) } | atom;
            atom: $ty<'input> ::= name:NAME { $ty::Name(name) } | "(" expr ")";
        }
    };
}

own!(boxed(): Boxed, Box::new);
own!(lent(arena: &'input Bump): Lent, arena.alloc);

fn main() {
    let text: &str = "total;a+b*(count|mask);(x);price*count+tax;name;".repeat(40_000).leak();
    let in_arena = move || {
        let arena = Bump::new();
        lent::parse(text, &arena).is_ok().then_some(arena)
    };
    let rows = [
        ("A generated enum for each tier", speed(text.len(), move || apart::parse(text).ok())),
        ("One generated enum", speed(text.len(), move || shared::parse(text).ok())),
        ("One's own enum", speed(text.len(), move || boxed::parse(text).ok())),
        ("The same in an arena", speed(text.len(), in_arena)),
    ];
    print_table(&["MB/s"], &rows.map(|(name, cell)| Row { name, cells: vec![cell] }), 31);
}
