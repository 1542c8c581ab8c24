//! The grammar of Python 3.11. The actions of its parts use the imports of this file.

mod expressions;
mod patterns;
mod statements;
mod tokens;

use super::ast::{
    Alias, Argument, Block, Case, Class, Clause, Comparison, Entry, Expr, ExprKind, For, Function,
    Handler, Name, Node, Number, Operator, Parameter, Pattern, PatternKind, Statement,
    StatementKind, Text, Try, UnaryOperator, Variable, WithItem,
};
use super::builder::{Builder, pushed};
use super::{check, literal};
use bumpalo::Bump;
use grammar::{ParseError, Recovered, Span};

/// The statements of a file, or all of its errors.
pub fn parse<'a>(source: &'a str, arena: &'a Bump) -> Result<Block<'a>, Vec<ParseError>> {
    let Recovered { value, errors } = python::recover(source, Builder { arena, offset: 0 });
    value.filter(|_| errors.is_empty()).ok_or(errors)
}

/// What stands in a tree for an expression that is left out, or is wrong.
const MISSING: Expr = &Node { span: Span::new(0, 0), kind: ExprKind::Missing };

grammar::grammar! {
    pub mod python(build: Builder<'input>);
    // A grammar of this size gets tables by default. Code is faster, but takes longer to build.
    #[cfg(not(debug_assertions))]
    backend direct;

    include tokens::tokens;

    // Files and blocks

    pub file: Block<'input> ::= all:lines? { build.list(&all.unwrap_or_default()) };
    /// The code in a field of an f-string, with parentheses put around it.
    pub field: Expr<'input> ::= parenthesized _:NEWLINE;

    // A line can have several statements, and each goes straight to the list of its block.
    #[name("a statement")]
    lines: Vec<Statement<'input>>
        ::= all:lines? next:statement[compound] { pushed(all.unwrap_or_default(), next) }
          | open_line ";"? _:NEWLINE;
    open_line: Vec<Statement<'input>>
        ::= all:lines? next:statement[simple] { pushed(all.unwrap_or_default(), next) }
          | all:open_line ";" next:statement[simple] { pushed(all, next) };
    statement[KIND]: Statement<'input> ::= at@kind:KIND { build.node(at, kind) };

    block: Block<'input>
        ::= ":" NEWLINE INDENT all:lines DEDENT { build.list(&all) }
          | ":" all:statement[simple] ++ ";" ";"? NEWLINE { build.list(&all) };

    include statements::statements;
    include patterns::patterns;
    include expressions::expressions;

    // Lists

    /// One or more, with commas between them and perhaps one after.
    commas[X]: &[X] ::= only:X { build.list(&[only]) } | with_comma[X];
    /// The same with at least one comma, which is what makes a tuple.
    with_comma[X]: &[X]
        ::= all:leading[X] { build.list(&all) }
          | all:leading[X] last:X { build.list(&pushed(all, last)) };
    /// One or more, each with its comma.
    leading[X]: Vec<X>
        ::= first:X "," { pushed(Vec::new(), first) }
          | all:leading[X] next:X "," { pushed(all, next) };
    /// Two or more.
    chain[X, BETWEEN]: Vec<X>
        ::= first:X BETWEEN second:X { vec![first, second] }
          | all:chain[X, BETWEEN] BETWEEN next:X { pushed(all, next) };
}
