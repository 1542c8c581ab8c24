//! Simple and compound statements.

grammar::part! {
    pub statements;

    // Simple statements

    #[name("a statement")]
    #[insert(StatementKind::Missing)]
    simple: StatementKind<'input>
        ::= value:value { StatementKind::Expr(value) }
          | targets:assigned+ value:value { StatementKind::Assign(build.list(&targets), value) }
          | target:value op:augmented value:value
            { StatementKind::AugAssign(check::single_target(target, "update")?, op, value) }
          | target:value ":" annotation:expression value:("=" value)? {
                let target = check::single_target(target, "annotate")?;
                StatementKind::AnnAssign { target, annotation, value }
            }
          | "del" targets:commas[deleted] { StatementKind::Delete(targets) }
          | "pass" { StatementKind::Pass }
          | "break" { StatementKind::Break }
          | "continue" { StatementKind::Continue }
          | "return" value:expressions? { StatementKind::Return(value) }
          | "raise" { StatementKind::Raise { exception: None, cause: None } }
          | "raise" exception:expression cause:("from" expression)?
            { StatementKind::Raise { exception: Some(exception), cause } }
          | "assert" test:expression message:("," expression)?
            { StatementKind::Assert { test, message } }
          | "global" names:NAME ++ "," { StatementKind::Global(build.list(&names)) }
          | "nonlocal" names:NAME ++ "," { StatementKind::Nonlocal(build.list(&names)) }
          | "import" modules:alias[path] ++ "," { StatementKind::Import(build.list(&modules)) }
          | "from" level:dots? module:path "import" names:imported
            { StatementKind::ImportFrom { level: level.unwrap_or(0), module, names } }
          | "from" level:dots "import" names:imported
            { StatementKind::ImportFrom { level, module: &[], names } };

    value: Expr<'input> ::= expressions | yielded;
    // Only the `=` shows that this was a target, so it is read as an expression and then checked.
    assigned: Expr<'input> ::= target:value "=" { check::target(target)? };
    // These stop short of comparisons, and so leave the `in` to a `for`.
    target: Expr<'input> ::= target:or_starred[operand] { check::target(target)? };
    deleted: Expr<'input> ::= target:operand { check::deleted(target)? };

    #[name("an assignment")]
    augmented: Operator
        ::= "+=" { Operator::Add } | "-=" { Operator::Sub } | "*=" { Operator::Mult }
          | "@=" { Operator::MatMult } | "/=" { Operator::Div } | "//=" { Operator::FloorDiv }
          | "%=" { Operator::Mod } | "**=" { Operator::Pow } | "<<=" { Operator::LShift }
          | ">>=" { Operator::RShift } | "&=" { Operator::BitAnd } | "^=" { Operator::BitXor }
          | "|=" { Operator::BitOr };

    dots: usize ::= before:dots? more:("." | "...") { before.unwrap_or(0) + more.len() };
    path: &[Name<'input>] ::= names:NAME ++ "." { build.list(&names) };
    member: &[Name<'input>] ::= name:NAME { build.list(&[name]) };
    alias[PATH]: Alias<'input> ::= path:PATH rename:("as" NAME)? { Alias { path, rename } };
    imported: &[Alias<'input>]
        ::= "*" { &[] }
          | names:alias[member] ++ "," { build.list(&names) }
          | "(" commas[alias[member]] ")";

    // Compound statements

    #[insert(StatementKind::Missing)]
    compound: StatementKind<'input>
        ::= "if" branches
          | "while" test:condition body:block otherwise:optional["else"]
            { StatementKind::While { test, body, otherwise } }
          | is_async:is_async "for" target:or_tuple[target] "in" source:expressions
            body:block otherwise:optional["else"]
            { StatementKind::For(build.boxed(For { is_async, target, source, body, otherwise })) }
          | is_async:is_async "with" items:with_items body:block
            { StatementKind::With { is_async, items, body } }
          | "try" body:block "finally" finally:block
            { StatementKind::Try(build.boxed(Try { body, handlers: &[], otherwise: &[], finally })) }
          | "try" body:block handlers:handlers otherwise:optional["else"] finally:optional["finally"]
            { StatementKind::Try(build.boxed(Try { body, handlers, otherwise, finally })) }
          | "match" subject:subject ":" NEWLINE INDENT cases:case+ DEDENT
            { StatementKind::Match(subject, build.list(&cases)) }
          | decorators:decorator* is_async:is_async "def" name:NAME
            "(" parameters:parameters[annotated, star_annotated] ")"
            returns:("->" expression)? body:block {
                let decorators = build.list(&decorators);
                let function = Function { decorators, is_async, name, parameters, returns, body };
                StatementKind::Function(build.boxed(function))
            }
          | decorators:decorator* "class" name:NAME arguments:arguments? body:block {
                let decorators = build.list(&decorators);
                let arguments = arguments.unwrap_or_default();
                StatementKind::Class(build.boxed(Class { decorators, name, arguments, body }))
            };

    #[inline]
    is_async: bool ::= "async" { true } | () { false };
    optional[KEYWORD]: Block<'input> ::= KEYWORD body:block { body } | () { &[] };
    decorator: Expr<'input> ::= "@" named _:NEWLINE;

    branches: StatementKind<'input> ::= test:condition body:block otherwise:other_branches
        { StatementKind::If { test, body, otherwise } };
    other_branches: Block<'input>
        ::= optional["else"]
          | next:statement[("elif" branches)] { build.list(&[next]) };

    condition: Expr<'input> ::= named | left:expression equals expression { left };
    equals ::= #[error("use `==` to compare, or `:=` to assign")] "=";

    with_items: &[WithItem<'input>]
        ::= items:with_item ++ "," { build.list(&items) }
          | "(" commas[with_item] ")";
    // `with (a, b):` has two items, but `with (a, b) as c:` has one, which is a tuple.
    with_item: WithItem<'input>
        ::= #[prefer] context:expression { WithItem { context, target: None } }
          | context:expression "as" target:target { WithItem { context, target: Some(target) } };

    handlers: &[Handler<'input>] ::= all:handler+ { check::handlers(build.list(&all))? };
    handler: Handler<'input>
        ::= "except" body:block { Handler { is_group: false, class: None, name: None, body } }
          | "except" star:"*"? class:caught name:("as" NAME)? body:block
            { Handler { is_group: star.is_some(), class: Some(class), name, body } };

    caught: Expr<'input>
        ::= expression
          | #[error("put several classes of exception in parentheses")] first:expression ("," expression)+ { first };

    // A `def` and a `lambda` differ only in whether a name can have an annotation.
    parameters[PLAIN, STARRED]: &[Parameter<'input>]
        ::= all:commas[parameter[PLAIN, STARRED]]? { check::parameters(all.unwrap_or_default())? };
    parameter[PLAIN, STARRED]: Parameter<'input>
        ::= variable:PLAIN default:("=" expression)? { Parameter::Named(variable, default) }
          | "/" { Parameter::Slash }
          | "*" variable:STARRED? { Parameter::Star(variable) }
          | "**" variable:PLAIN { Parameter::DoubleStar(variable) };
    bare: Variable<'input> ::= name:NAME { Variable { name, annotation: None } };
    annotated: Variable<'input>
        ::= name:NAME annotation:(":" expression)? { Variable { name, annotation } };
    star_annotated: Variable<'input>
        ::= name:NAME annotation:(":" or_starred[expression])? { Variable { name, annotation } };
}
