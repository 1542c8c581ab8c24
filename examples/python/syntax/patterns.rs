//! The patterns of `match`.

grammar::part! {
    pub patterns;

    subject: Expr<'input> ::= named | tuple[or_starred[named]];
    case: Case<'input> ::= "case" pattern:patterns guard:("if" named)? body:block
        { Case { pattern, guard, body } };

    patterns: Pattern<'input>
        ::= pattern
          | at@items:with_comma[item_pattern] { build.node(at, PatternKind::Sequence(items)) };
    item_pattern: Pattern<'input>
        ::= pattern
          | @at "*" name:NAME { build.node(at, PatternKind::Star(check::capture(name))) };
    #[name("a pattern")]
    pattern: Pattern<'input>
        ::= choice
          | @at pattern:choice "as" name:bound { build.node(at, PatternKind::As(pattern, name)) };
    choice: Pattern<'input>
        ::= closed
          | at@all:chain[closed, "|"] { build.node(at, PatternKind::Or(build.list(&all))) };
    closed: Pattern<'input> ::= "(" pattern ")" | at@kind:closed_kind { build.node(at, kind) };
    closed_kind: PatternKind<'input>
        ::= value:literal_pattern { PatternKind::Value(value) }
          | path:dotted { PatternKind::Value(check::pattern_path(path)?) }
          | name:NAME { PatternKind::Capture(check::capture(name)) }
          | "(" items:with_comma[item_pattern]? ")" { PatternKind::Sequence(items.unwrap_or_default()) }
          | "[" items:commas[item_pattern]? "]" { PatternKind::Sequence(items.unwrap_or_default()) }
          | "{" entries:commas[entry_pattern]? "}" { PatternKind::Mapping(entries.unwrap_or_default(), None) }
          | "{" entries:leading[entry_pattern]? "**" rest:bound ","? "}"
            { PatternKind::Mapping(build.list(&entries.unwrap_or_default()), Some(rest)) }
          | class:(name | dotted) "(" arguments:commas[argument_pattern]? ")" {
                let arguments = arguments.unwrap_or_default();
                check::pattern_arguments(arguments)?;
                PatternKind::Instance(check::pattern_path(class)?, arguments)
            };
    entry_pattern: (Expr<'input>, Pattern<'input>) ::= (literal_pattern | dotted) ":" pattern;
    argument_pattern: (Option<Name<'input>>, Pattern<'input>) ::= (NAME "=")? pattern;
    bound: Name<'input> ::= name:NAME { check::capture(name).ok_or("`_` cannot be bound here")? };

    dotted: Expr<'input>
        ::= @at owner:(name | dotted) "." name:NAME { build.node(at, ExprKind::Attribute(owner, name)) };
    literal_pattern: Expr<'input>
        ::= constant
          | signed[REAL]
          | signed[IMAGINARY]
          | @at real:signed[REAL] op:("+" { Operator::Add } | "-" { Operator::Sub }) imaginary:number[IMAGINARY]
            { build.node(at, ExprKind::Binary(real, op, imaginary)) };
    signed[TOKEN]: Expr<'input>
        ::= number[TOKEN]
          | @at "-" value:number[TOKEN] { build.node(at, ExprKind::Unary(UnaryOperator::USub, value)) };
}
