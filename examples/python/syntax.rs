//! The grammar of Python 3.11.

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

    // Lines. No pattern takes a NUL, which Python refuses even in a comment or a string.

    fragment BREAK = r"\r\n?|\n";
    skip r"[ \t\x0C]+" | r"#[^\r\n\x00]*";
    // A backslash joins two lines, so there must be a second.
    skip r"\\{BREAK}(?=(?s:.))";
    #[skip(inside("(" ")", "[" "]", "{" "}"))]
    token NEWLINE = r"{BREAK}";
    indent INDENT DEDENT after NEWLINE;

    // Words and literals. `#[name]` is for messages, and `#[insert]` lets recovery make a value up.

    soft "match" "case";
    #[name("a name")]
    #[insert("missing")]
    token NAME = r"[_\p{XID_Start}]\p{XID_Continue}*";

    fragment DIGITS = r"[0-9](_?[0-9])*";
    fragment INTEGER = r"[1-9](_?[0-9])*|0(_?0)*"
        | r"0[xX](_?[0-9a-fA-F])+|0[oO](_?[0-7])+|0[bB](_?[01])+";
    fragment EXPONENT = r"[eE][+-]?{DIGITS}";
    fragment FLOAT = r"({DIGITS}\.{DIGITS}?|\.{DIGITS}){EXPONENT}?|{DIGITS}{EXPONENT}";
    #[name("a number")]
    #[insert(Number::Integer(0))]
    token REAL: Number<'input>
        = text:r"{INTEGER}" { literal::integer(text) }
        | text:r"{FLOAT}" { Number::Float(literal::float(text)?) }
        // These win only where they match more. `1if` is two tokens, but `1as` and `1from` are not.
        | r"(0[xXoObB]|[0-9])[0-9_]*|({INTEGER}|({FLOAT}|{DIGITS})[jJ]?)(as|from)"
          { Err("it is malformed")? };
    #[name("a number")]
    #[insert(Number::Imaginary(0.0))]
    token IMAGINARY: Number<'input> = text:r"({FLOAT}|{DIGITS})[jJ]"
        { Number::Imaginary(literal::float(&text[..text.len() - 1])?) };

    fragment PREFIX = r"([uU]|[rR]?[bBfF]?|[bBfF][rR])";
    fragment ESCAPE = r"\\(\r\n|[^\x00])";
    // The four kinds of string, each up to its closing quotes.
    fragment SINGLE = r"'([^'\\\r\n\x00]|{ESCAPE})+";
    fragment DOUBLE = r#""([^"\\\r\n\x00]|{ESCAPE})+"#;
    fragment SINGLE3 = r"'''('{0,2}([^'\\\x00]|{ESCAPE}))*";
    fragment DOUBLE3 = r#""""("{0,2}([^"\\\x00]|{ESCAPE}))*"#;
    #[name("a string")]
    #[insert(Text::Plain(""))]
    token STRING: Text<'input>
        = at@text:r#"{PREFIX}({SINGLE}'|{DOUBLE}"|{SINGLE3}'''|{DOUBLE3}""")"#
          { literal::string(build, text, at.start)? }
        // Three quotes always open a long string, even one that is never closed.
        | at@text:r#"{PREFIX}''(?!')|{PREFIX}""(?!")"# { literal::string(build, text, at.start)? };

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

    // Patterns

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

    // Expressions, from the loosest to the tightest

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
