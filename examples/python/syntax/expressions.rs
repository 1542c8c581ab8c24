//! Expressions, from the loosest to the tightest.

grammar::part! {
    pub expressions;

    yielded: Expr<'input>
        ::= @at "yield" value:expressions? { build.node(at, ExprKind::Yield(value)) }
          | @at "yield" "from" source:expression { build.node(at, ExprKind::YieldFrom(source)) };
    #[name("an expression")]
    expressions: Expr<'input> ::= or_tuple[or_starred[expression]];
    named: Expr<'input>
        ::= expression
          | @at name:NAME ":=" value:expression { build.node(at, ExprKind::Walrus(name, value)) };

    #[name("an expression")]
    expression: Expr<'input>
        ::= disjunction
          | @at then:disjunction "if" test:disjunction "else" otherwise:expression
            { build.node(at, ExprKind::Conditional { then, test, otherwise }) }
          | @at "lambda" parameters:parameters[bare, bare] ":" body:expression
            { build.node(at, ExprKind::Lambda(parameters, body)) };
    disjunction: Expr<'input>
        ::= conjunction
          | at@all:chain[conjunction, "or"] { build.node(at, ExprKind::Or(build.list(&all))) };
    conjunction: Expr<'input>
        ::= test
          | at@all:chain[test, "and"] { build.node(at, ExprKind::And(build.list(&all))) };
    test: Expr<'input>
        ::= operand
          | @at first:operand rest:(comparison operand)+
            { build.node(at, ExprKind::Compare(first, build.list(&rest))) }
          | @at "not" value:test { build.node(at, ExprKind::Unary(UnaryOperator::Not, value)) };
    #[name("an operator")]
    comparison: Comparison
        ::= "==" { Comparison::Eq } | "!=" { Comparison::NotEq }
          | "<" { Comparison::Lt } | "<=" { Comparison::LtE }
          | ">" { Comparison::Gt } | ">=" { Comparison::GtE }
          | "is" { Comparison::Is } | "is" "not" { Comparison::IsNot }
          | "in" { Comparison::In } | "not" "in" { Comparison::NotIn }
          | #[error("write `!=`, not `<>`")] "<" ">" { Comparison::NotEq };

    left "|";
    left "^";
    left "&";
    left "<<" ">>";
    left "+" "-";
    left "*" "@" "/" "//" "%";
    right UNARY;
    right "**";

    operand: Expr<'input>
        ::= primary
          | @at "await" value:primary { build.node(at, ExprKind::Await(value)) }
          | #[prec(UNARY)] @at op:unary value:operand { build.node(at, ExprKind::Unary(op, value)) }
          | @at left:operand op:binary right:operand { build.node(at, ExprKind::Binary(left, op, right)) };
    unary: UnaryOperator
        ::= "+" { UnaryOperator::UAdd } | "-" { UnaryOperator::USub } | "~" { UnaryOperator::Invert };
    #[name("an operator")]
    #[inline]
    binary: Operator
        ::= "+" { Operator::Add } | "-" { Operator::Sub } | "*" { Operator::Mult }
          | "@" { Operator::MatMult } | "/" { Operator::Div } | "//" { Operator::FloorDiv }
          | "%" { Operator::Mod } | "**" { Operator::Pow } | "<<" { Operator::LShift }
          | ">>" { Operator::RShift } | "&" { Operator::BitAnd } | "^" { Operator::BitXor }
          | "|" { Operator::BitOr };

    #[insert(MISSING)]
    primary: Expr<'input>
        ::= name | constant | number[REAL] | number[IMAGINARY] | parenthesized
          | at@kind:primary_kind { build.node(at, kind) };
    primary_kind: ExprKind<'input>
        ::= owner:primary "." name:NAME { ExprKind::Attribute(owner, name) }
          | owner:primary "[" index:index "]" { ExprKind::Subscript(owner, index) }
          | callee:primary arguments:arguments { ExprKind::Call(callee, arguments) }
          | callee:primary only:generator { ExprKind::Call(callee, build.list(&[Argument::Positional(only)])) }
          | "..." { ExprKind::Ellipsis }
          | "[" items:commas[or_starred[named]]? "]" { ExprKind::List(items.unwrap_or_default()) }
          | "[" item:named clauses:clauses "]" { ExprKind::ListComp(item, clauses) }
          | "{" items:commas[or_starred[named]] "}" { ExprKind::Set(items) }
          | "{" item:named clauses:clauses "}" { ExprKind::SetComp(item, clauses) }
          | "{" entries:commas[entry]? "}" { ExprKind::Dict(entries.unwrap_or_default()) }
          | "{" key:expression ":" value:expression clauses:clauses "}"
            { ExprKind::DictComp(key, value, clauses) };

    name: Expr<'input> ::= at@name:NAME { build.node(at, ExprKind::Name(name)) };
    number[TOKEN]: Expr<'input> ::= at@value:TOKEN { build.node(at, ExprKind::Number(value)) };
    constant: Expr<'input>
        ::= at@"None" { build.node(at, ExprKind::None) }
          | at@"True" { build.node(at, ExprKind::Bool(true)) }
          | at@"False" { build.node(at, ExprKind::Bool(false)) }
          | at@text:STRING { build.node(at, ExprKind::String(text)) }
          | at@texts:chain[STRING, ()] { build.node(at, ExprKind::String(literal::join(build, &texts)?)) };

    parenthesized: Expr<'input>
        ::= "(" (named | yielded) ")"
          | @at "(" items:with_comma[or_starred[named]]? ")"
            { build.node(at, ExprKind::Tuple(items.unwrap_or_default())) }
          | generator;
    generator: Expr<'input>
        ::= @at "(" item:named clauses:clauses ")" { build.node(at, ExprKind::Generator(item, clauses)) };
    clauses: &[Clause<'input>] ::= all:clause+ { build.list(&all) };
    clause: Clause<'input>
        ::= is_async:is_async "for" target:or_tuple[target] "in" source:disjunction
            conditions:("if" disjunction)*
            { Clause { is_async, target, source, conditions: build.list(&conditions) } };
    entry: Entry<'input>
        ::= key:expression ":" value:expression { Entry::Pair(key, value) }
          | "**" mapping:operand { Entry::DoubleStar(mapping) };

    arguments: &[Argument<'input>]
        ::= "(" all:commas[argument]? ")" { check::arguments(all.unwrap_or_default())? };
    argument: Argument<'input>
        ::= value:named { Argument::Positional(value) }
          | "*" values:expression { Argument::Star(values) }
          | name:NAME "=" value:expression { Argument::Keyword(name, value) }
          | "**" mapping:expression { Argument::DoubleStar(mapping) };

    index: Expr<'input>
        ::= slice
          | tuple[(slice | starred[expression])]
          // `a[*b]` is `a[*b,]`.
          | at@only:starred[expression] { build.node(at, ExprKind::Tuple(build.list(&[only]))) };
    slice: Expr<'input>
        ::= named
          | @at lower:expression? ":" upper:expression? step:(":" expression?)?
            { build.node(at, ExprKind::Slice { lower, upper, step: step.flatten() }) };

    starred[X]: Expr<'input> ::= @at "*" value:X { build.node(at, ExprKind::Starred(value)) };
    or_starred[X]: Expr<'input> ::= X | starred[operand];
    tuple[X]: Expr<'input> ::= at@items:with_comma[X] { build.node(at, ExprKind::Tuple(items)) };
    or_tuple[X]: Expr<'input> ::= X | tuple[X];
}
