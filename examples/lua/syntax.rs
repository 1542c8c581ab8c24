//! The grammar of Lua 5.4.

use super::ast::{Attribute, Block, Expr, Field, Function, List, Name, Statement};
use super::text::{long_bracket, long_string, short_string};
use bumpalo::Bump;

grammar::grammar! {
    pub mod lua(arena: &'input Bump);
    type Input = [u8];

    skip br"[ \t-\r]+" | br"--(\[=*([^\[=\r\n][^\r\n]*)?|[^\[\r\n][^\r\n]*)?";
    #[scan(long_bracket)]
    skip br"--\[=*\[";

    // `#[name]` is for messages, and `#[insert]` lets recovery make a token up.
    #[name("a name")]
    #[insert("_")]
    token NAME: &str = br"[A-Za-z_][A-Za-z_0-9]*";
    #[name("a number")]
    #[insert("0")]
    token NUMBER: &str
        = br"([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?"
        | br"0[xX]([0-9a-fA-F]+\.?[0-9a-fA-F]*|\.[0-9a-fA-F]+)([pP][+-]?[0-9]+)?"
        // Lua reads on while it could be a number, so `3in` and `1..2` are not two tokens.
        | br"(\.?[0-9]([0-9a-fA-F.]|[eE][+-])*|0[xX]([0-9a-fA-F.]|[pP][+-]?)*)[A-Za-z_]?"
          { Err("it is malformed")? };
    #[name("a string")]
    token STRING = s:br#"(?x)
          " ([^"\\\r\n] | \\([abfnrtv\\"'0-9] | \n\r? | \r\n? | z\s* | x[0-9a-fA-F]{2} | u\{[0-9a-fA-F]+\}))* "
        | ' ([^'\\\r\n] | \\([abfnrtv\\"'0-9] | \n\r? | \r\n? | z\s* | x[0-9a-fA-F]{2} | u\{[0-9a-fA-F]+\}))* '
    "# { short_string(arena, s)? };
    #[name("a string")]
    #[scan(long_bracket)]
    token LONG_STRING = s:br"\[=*\[" { long_string(arena, s) };

    left "or";
    left "and";
    left "<" ">" "<=" ">=" "~=" "==";
    left "|";
    left "~";
    left "&";
    left "<<" ">>";
    right "..";
    left "+" "-";
    left "*" "/" "//" "%";
    right UNARY;
    right "^";

    pub block: Block<'input> ::= all:statement* result:("return" maybe_list ";"?)? {
        Block { statements: arena.alloc_slice_copy(&all), result: result.map(|it| it.0) }
    };

    #[name("a statement")]
    statement: Statement<'input>
        ::= ";" { Statement::Empty }
          | places:commas[variable] "=" values:list { Statement::Assign(places, values) }
          | call:call { Statement::Call(arena.alloc(call)) }
          | "::" name:NAME "::" { Statement::Label(name) }
          | "break" { Statement::Break }
          | "goto" name:NAME { Statement::Goto(name) }
          | body:body { Statement::Do(body) }
          | "while" test:expr body:body { Statement::While(arena.alloc(test), body) }
          | "repeat" body:block "until" test:expr { Statement::Repeat(body, arena.alloc(test)) }
          | "if" arms:(expr "then" block) ++ "elseif" last:("else" block)? "end"
            { Statement::If(arena.alloc_slice_copy(&arms), last) }
          | "for" name:NAME "=" start:expr "," limit:expr step:("," expr)? body:body
            { Statement::For(name, arena.alloc_slice_copy(&[&[start, limit], step.as_slice()].concat()), body) }
          | "for" names:commas[NAME] "in" values:list body:body { Statement::ForIn(names, values, body) }
          | "function" path:NAME ++ "." method:(":" NAME)? function:function
            { Statement::Function { path: arena.alloc_slice_copy(&path), method, function } }
          | "local" "function" name:NAME function:function { Statement::LocalFunction(name, function) }
          | "local" names:commas[(NAME attribute?)] values:("=" list)?
            { Statement::Local(names, values.unwrap_or_default()) };

    body: Block<'input> ::= "do" block "end";

    attribute: Attribute ::= "<" name:NAME ">" {
        match name {
            "const" => Attribute::Const,
            "close" => Attribute::Close,
            _ => Err(format!("unknown attribute `{name}`"))?,
        }
    };

    function: &Function<'input> ::= "(" list:parameters ")" body:block "end"
        { arena.alloc(Function { parameters: list.0, is_variadic: list.1, body }) };
    parameters: (&[Name<'input>], bool)
        ::= dots:"..."? { (&[], dots.is_some()) }
          | names:NAME ++ "," dots:("," "...")? { (arena.alloc_slice_copy(&names), dots.is_some()) };

    #[name("an expression")]
    expr: Expr<'input>
        ::= "nil" { Expr::Nil }
          | "false" { Expr::Bool(false) }
          | "true" { Expr::Bool(true) }
          | digits:NUMBER { Expr::Number(digits) }
          | "..." { Expr::Varargs }
          | "function" function:function { Expr::Function(function) }
          | string
          | table
          // A `(` goes on with the expression before it, even on the next line.
          | #[shift("(")] prefix
          | #[prec(UNARY)] op:("not" | "#" | "-" | "~") a:expr { Expr::Unary(op, arena.alloc(a)) }
          | a:expr op:operator b:expr { Expr::Binary(arena.alloc(a), op, arena.alloc(b)) };
    #[name("an operator")]
    #[inline]
    operator: &[u8]
        ::= "or" | "and" | "<" | ">" | "<=" | ">=" | "~=" | "==" | "|" | "~" | "&" | "<<" | ">>"
          | ".." | "+" | "-" | "*" | "/" | "//" | "%" | "^";

    prefix: Expr<'input>
        ::= variable
          | #[reduce("(")] call
          | "(" inside:expr ")" { Expr::Parenthesized(arena.alloc(inside)) };
    variable: Expr<'input>
        ::= name:NAME { Expr::Name(name) }
          | table:prefix "[" key:expr "]" { Expr::Index(arena.alloc(table), arena.alloc(key)) }
          | table:prefix "." key:key { Expr::Index(arena.alloc(table), arena.alloc(key)) };
    call: Expr<'input> ::= callee:prefix method:(":" NAME)? arguments:arguments
        { Expr::Call(arena.alloc(callee), method, arguments) };
    arguments: List<'input> ::= "(" maybe_list ")" | only:(string | table) { arena.alloc([only]) };

    string: Expr<'input> ::= value:(STRING | LONG_STRING) { Expr::String(value) };
    key: Expr<'input> ::= name:NAME { Expr::String(name.as_bytes()) };
    table: Expr<'input>
        ::= "{" "}" { Expr::Table(&[]) }
          | "{" fields:field ++ ("," | ";") ("," | ";")? "}" { Expr::Table(arena.alloc_slice_copy(&fields)) };
    field: Field<'input> ::= key:("[" expr "]" "=" | key "=")? value:expr { Field { key, value } };

    list: List<'input> ::= commas[expr];
    maybe_list: List<'input> ::= list:list? { list.unwrap_or_default() };
    commas[X]: &[X] ::= items:X ++ "," { arena.alloc_slice_copy(&items) };
}
