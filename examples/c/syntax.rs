//! The grammar of preprocessed C11, after Annex A of the standard. The numbers are its sections.
//!
//! `a * b;` is a declaration if `a` is a type, and else a product. The lexer knows nothing of that:
//! actions keep [`Scopes`] up to date, and guards ask it what a name is. The treatment of
//! specifiers and of parameters follows Jourdan and Pottier, "A Simple, Possibly Correct LR Parser
//! for C11" (2017).

use super::ast::{
    Assertion, Declaration, Declarator, Derivation, Designator, Element, Enumerator, Expr,
    External, Field, Function, InitDeclarator, Initializer, Length, Member, Specifier, Specifiers,
    Statement, Tagged, Type,
};
use super::scopes::Scopes;
use bumpalo::Bump;

fn derive<'a>(arena: &'a Bump, inner: Declarator<'a>, outer: Derivation<'a>) -> Declarator<'a> {
    Declarator::Derived(arena.alloc((inner, outer)))
}

grammar::grammar! {
    pub mod c(arena: &'input Bump, scopes: &mut Scopes<'input>);

    // 6.4: tokens

    // Blanks stop at a line break, so that `^` can find an indented directive.
    skip r"[ \t\v\f\r]+" | r"\n+" | r"//.*" | r"/\*(?s:.*?)\*/";
    skip r"^[ \t]*(#|%:)[ \t]*([0-9]+|line|pragma)([^0-9A-Za-z_\n].*)?$";

    fragment HEX = r"[0-9a-fA-F]";
    fragment UNIVERSAL = r"\\u{HEX}{4}|\\U{HEX}{8}";
    // Annex D, without the byte-order mark and the replacement character.
    fragment EXTENDED = r"(?x) [
        \xA8 \xAA \xAD \xAF \xB2-\xB5 \xB7-\xBA \xBC-\xBE \xC0-\xD6 \xD8-\xF6 \xF8-\u167F \u1681-\u180D
        \u180F-\u1FFF \u200B-\u200D \u202A-\u202E \u203F \u2040 \u2054 \u2060-\u218F \u2460-\u24FF
        \u2776-\u2793 \u2C00-\u2DFF \u2E80-\u2FFF \u3004-\u3007 \u3021-\u302F \u3031-\uD7FF \uF900-\uFD3D
        \uFD40-\uFDCF \uFDF0-\uFE44 \uFE47-\uFEFE \uFF00-\uFFFC \U00010000-\U000EFFFD ]";
    fragment LETTER = r"[A-Za-z_$]|{UNIVERSAL}|{EXTENDED}";
    fragment EXPONENT = r"[eE][+-]?[0-9]+";
    fragment LONG = r"l|L|ll|LL";
    fragment ESCAPE = r#"\\(['"?\\abfnrtv0-7]|x{HEX})|{UNIVERSAL}"#;

    // `#[insert]` lets recovery make a token up, or go on after a malformed one.
    #[name("a name")]
    #[insert("_")]
    token NAME = r"{LETTER}({LETTER}|[0-9])*";
    #[name("a number")]
    #[insert("0.0")]
    token FLOAT
        = r"(([0-9]*\.[0-9]+|[0-9]+\.){EXPONENT}?|[0-9]+{EXPONENT})[flFL]?"
        | r"0[xX]({HEX}*\.{HEX}+|{HEX}+\.?)[pP][+-]?[0-9]+[flFL]?";
    #[name("a number")]
    #[insert("0")]
    token INTEGER
        = r"([1-9][0-9]*|0[0-7]*|0[xX]{HEX}+)([uU]{LONG}?|{LONG}[uU]?)?"
        // C reads on while it could be a number, so `08` and `0xE+1` are not several tokens.
        | r"\.?[0-9]([0-9A-Za-z_.]|[eEpP][+-])*" { Err("it is malformed")? };
    #[name("a character")]
    #[insert("'_'")]
    token CHARACTER
        = r"[LuU]?'([^'\\\r\n]|{ESCAPE})+'"
        | r"[LuU]?'([^'\\\r\n]|\\.)*'" { Err("it is empty, or has an unknown escape")? };
    #[name("a string")]
    #[insert("\"\"")]
    token STRING
        = r#"(u8|[LuU])?"([^"\\\r\n]|{ESCAPE})*""#
        | r#"(u8|[LuU])?"([^"\\\r\n]|\\.)*""# { Err("it has an unknown escape")? };

    // These four have a second spelling, so they need names.
    #[name("`[`")]
    token LBRACKET = "[" | "<:";
    #[name("`]`")]
    token RBRACKET = "]" | ":>";
    #[name("`{`")]
    token LBRACE = "{" | "<%";
    #[name("`}`")]
    token RBRACE = "}" | "%>";
    // A keyword that no rule uses.
    token _IMAGINARY = "_Imaginary";

    // 6.2.1: names and scopes

    typedef_name: &str ::= #[if(scopes.is_type(name))] name:NAME;
    variable: &str ::= #[if(!scopes.is_type(name))] name:NAME;

    // These are rules with no symbols, so `recover` runs them even beside a phrase with an error.
    open: () ::= { scopes.open() };
    close: &[&str] ::= { arena.alloc_slice_copy(&scopes.close()) };
    dissolve: () ::= { scopes.dissolve() };
    scoped[X]: X ::= open inside:X close { inside };

    // 6.9: external definitions

    pub translation_unit: &[External<'input>] ::= some[external];
    #[name("a declaration")]
    external: External<'input>
        ::= declaration:declaration { External::Declaration(declaration) }
          | function:function { External::Function(arena.alloc(function)) };

    // Only a list of bare names can have declarations after it. Otherwise a forgotten `;` would
    // start a function, and be found only at the next `{`.
    function: Function<'input>
        ::= (specifiers, declarator):head[declarator]
            open { scopes.hide_parameters(*declarator)? } body:block close
            { Function { specifiers, declarator, declarations: &[], body } }
          | (specifiers, declarator):head[around[old_style]]
            open declarations:some[declaration] body:block close
            { Function { specifiers, declarator, declarations, body } };

    // A name is in scope as soon as its declarator ends, so its own initializer or body sees it.
    head[Named]: (Specifiers<'input>, Declarator<'input>)
        ::= specifiers:declaration_specifiers declarator:Named
            { scopes.declare(specifiers, declarator); (specifiers, declarator) };

    // 6.7: declarations

    #[name("a declaration")]
    declaration: Declaration<'input>
        ::= specifiers:declaration_specifiers ";" { Declaration::Names(specifiers, &[]) }
          | (specifiers, all):init_declarators ";" { Declaration::Names(specifiers, arena.alloc_slice_copy(&all)) }
          | assertion:assertion { Declaration::Assertion(assertion) };

    // The specifiers travel with the list, since they say whether each name is a type.
    init_declarators: (Specifiers<'input>, Vec<InitDeclarator<'input>>)
        ::= (specifiers, declarator):head[declarator] initializer:("=" initializer)?
            { (specifiers, vec![InitDeclarator { declarator, initializer }]) }
          | mut so_far:init_declarators "," declarator:declarator
            { scopes.declare(so_far.0, *declarator) } initializer:("=" initializer)?
            { so_far.1.push(InitDeclarator { declarator, initializer }); so_far };

    assertion: &Assertion<'input> ::= "_Static_assert" "(" test:conditional "," message:strings ")" ";"
        { arena.alloc(Assertion { test: *test, message }) };

    // 6.7.1 to 6.7.5: specifiers

    #[name("a type")]
    declaration_specifiers: Specifiers<'input> ::= specifiers[storage_or_qualifier];

    // A list has one whole type, or else basic words. So a name that comes after either is being
    // declared, even if it is a type so far: `T T;` and `unsigned T;` both declare `T`.
    specifiers[Other]: Specifiers<'input>
        ::= before:Other* ty:whole_type after:after_type[Other]*
            { arena.alloc_slice_copy(&[&before[..], &[ty], &after].concat()) }
          | before:Other* ty:basic_type after:(after_type[Other] | basic_type)*
            { arena.alloc_slice_copy(&[&before[..], &[ty], &after].concat()) };
    after_type[Other]: Specifier<'input>
        ::= Other
          | "_Atomic" "(" type_name ")" { Err("this is a second type")? };

    storage_or_qualifier: Specifier<'input>
        ::= "typedef" { Specifier::Typedef }
          | word:("extern" | "static" | "_Thread_local" | "auto" | "register") { Specifier::Storage(word) }
          | word:("inline" | "_Noreturn") { Specifier::Function(word) }
          | alignment_or_qualifier;
    alignment_or_qualifier: Specifier<'input>
        ::= "_Alignas" "(" ty:type_name ")" { Specifier::AlignAsType(ty) }
          | "_Alignas" "(" bytes:conditional ")" { Specifier::AlignAs(bytes) }
          | qualifier;
    qualifier: Specifier<'input>
        ::= word:("const" | "restrict" | "volatile") { Specifier::Qualifier(word) }
          // Before a `(`, it starts a type.
          | #[shift("(")] word:"_Atomic" { Specifier::Qualifier(word) };

    basic_type: Specifier<'input>
        ::= word:("void" | "char" | "short" | "int" | "long" | "float" | "double" | "signed"
                  | "unsigned" | "_Bool" | "_Complex") { Specifier::Basic(word) };
    whole_type: Specifier<'input>
        ::= name:typedef_name { Specifier::TypedefName(name) }
          | "_Atomic" "(" ty:type_name ")" { Specifier::Atomic(ty) }
          | "struct" members:tagged_members { Specifier::Struct(arena.alloc(members)) }
          | "union" members:tagged_members { Specifier::Union(arena.alloc(members)) }
          | "enum" enumerators:tagged_enumerators { Specifier::Enum(arena.alloc(enumerators)) };

    // Tags and members have name spaces of their own, so they hide no type.
    tagged_members: Tagged<'input, Member<'input>>
        ::= tag:NAME { Tagged { tag: Some(tag), body: None } }
          | tag:NAME? LBRACE body:some[member] RBRACE { Tagged { tag, body: Some(body) } };
    #[name("a member")]
    member: Member<'input>
        ::= specifiers:specifiers[alignment_or_qualifier] fields:commas[field]? ";"
            { Member::Fields(specifiers, fields.unwrap_or_default()) }
          | assertion:assertion { Member::Assertion(assertion) };
    field: Field<'input>
        ::= declarator:declarator { Field { declarator, width: None } }
          | declarator:declarator? ":" width:conditional
            { Field { declarator: declarator.unwrap_or_default(), width: Some(width) } };

    tagged_enumerators: Tagged<'input, Enumerator<'input>>
        ::= tag:NAME { Tagged { tag: Some(tag), body: None } }
          | tag:NAME? body:braced[enumerator] { Tagged { tag, body: Some(body) } };
    // Its scope starts after its value.
    enumerator: Enumerator<'input> ::= name:NAME value:("=" conditional)?
        { scopes.hide(name); Enumerator { name, value } };

    // 6.7.6 and 6.7.7: declarators

    #[name("a declarator")]
    declarator: Declarator<'input> ::= around[declared_name] | around[old_style];
    // In a parameter, the `T` of `int (T)` fits both this rule and `typedef_name`. The guard is
    // asked first, so it is a type if it can be, as the standard says.
    declared_name: Declarator<'input> ::= name:NAME { Declarator::Name(name) };
    old_style: Declarator<'input> ::= inner:direct[declared_name] "(" names:scoped[commas[variable]] ")"
        { derive(arena, inner, Derivation::OldStyle(names)) };

    around[Core]: Declarator<'input>
        ::= direct[Core]
          | pointer:pointer inner:around[Core] { derive(arena, inner, pointer) };
    // In a parameter, a `(` may also open the parameters of an abstract declarator. So every `(`
    // opens a scope, which is dissolved if it was not needed.
    direct[Core]: Declarator<'input>
        ::= Core
          | "(" open inner:around[Core] dissolve ")" { inner }
          | inner:direct[Core] suffix:suffix { derive(arena, inner, suffix) };

    abstract_declarator: Declarator<'input>
        ::= direct_abstract
          | pointer:pointer inner:abstract_declarator? { derive(arena, inner.unwrap_or_default(), pointer) };
    direct_abstract: Declarator<'input>
        ::= "(" open inner:abstract_declarator dissolve ")" { inner }
          | suffix:suffix { derive(arena, Declarator::Abstract, suffix) }
          | inner:direct_abstract suffix:suffix { derive(arena, inner, suffix) };

    pointer: Derivation<'input> ::= "*" qualifiers:any[qualifier] { Derivation::Pointer(qualifiers) };
    suffix: Derivation<'input>
        ::= LBRACKET qualifiers:qualifier* length:length RBRACKET
            { Derivation::Array(arena.alloc_slice_copy(&qualifiers), length) }
          | LBRACKET "static" qualifiers:some[qualifier] least:assignment RBRACKET
            { Derivation::Array(qualifiers, Length::AtLeast(least)) }
          | "(" ")" { Derivation::OldStyle(&[]) }
          | "(" open parameters:parameter ++ "," dots:("," "...")? hidden:close ")" {
                let parameters = arena.alloc_slice_copy(&parameters);
                Derivation::Prototype { parameters, is_variadic: dots.is_some(), hidden }
            };
    length: Length<'input>
        ::= { Length::Unknown }
          | "*" { Length::Variable }
          | length:assignment { Length::Exactly(length) }
          | "static" least:assignment { Length::AtLeast(least) };

    parameter: Type<'input> ::= specifiers:declaration_specifiers declarator:(declarator | abstract_declarator)? {
        let declarator = declarator.unwrap_or_default();
        scopes.declare(&[], declarator);
        Type { specifiers, declarator }
    };
    #[name("a type")]
    type_name: &Type<'input> ::= specifiers:specifiers[alignment_or_qualifier] declarator:abstract_declarator?
        { arena.alloc(Type { specifiers, declarator: declarator.unwrap_or_default() }) };

    // 6.7.9: initializers

    initializer: Initializer<'input>
        ::= value:assignment { Initializer::Expr(value) }
          | elements:braced[element] { Initializer::List(elements) };
    element: Element<'input> ::= designators:(some[designator] "=")? value:initializer
        { Element { designators: designators.unwrap_or_default(), value } };
    designator: Designator<'input>
        ::= LBRACKET index:conditional RBRACKET { Designator::Index(index) }
          | "." name:NAME { Designator::Member(name) };

    // 6.8: statements

    #[name("a statement")]
    statement: Statement<'input>
        // Labels have a name space of their own too.
        ::= label:NAME ":" next:statement { Statement::Label(label, arena.alloc(next)) }
          | "case" value:conditional ":" next:statement { Statement::Case(value, arena.alloc(next)) }
          | "default" ":" next:statement { Statement::Default(arena.alloc(next)) }
          | items:block { Statement::Block(items) }
          | expression_statement
          | scoped[selection_or_iteration]
          | "goto" label:NAME ";" { Statement::Goto(label) }
          | "continue" ";" { Statement::Continue }
          | "break" ";" { Statement::Break }
          | "return" value:expression? ";" { Statement::Return(value) };

    block: &[Statement<'input>] ::= LBRACE items:scoped[any[(local | statement)]] RBRACE { items };
    local: Statement<'input> ::= declaration:declaration { Statement::Declaration(declaration) };
    expression_statement: Statement<'input>
        ::= value:expression? ";" { value.map_or(Statement::Empty, Statement::Expr) };

    // Each of these is a scope, and so is each of its bodies, even with no braces.
    selection_or_iteration: Statement<'input>
        ::= #[shift("else")] "if" "(" test:expression ")" then:body { Statement::If(test, then, None) }
          | "if" "(" test:expression ")" then:body "else" otherwise:body { Statement::If(test, then, Some(otherwise)) }
          | "switch" "(" value:expression ")" body:body { Statement::Switch(value, body) }
          | "while" "(" test:expression ")" body:body { Statement::While(test, body) }
          | "do" body:body "while" "(" test:expression ")" ";" { Statement::Do(body, test) }
          | "for" "(" start:(local | expression_statement) test:expression? ";" step:expression? ")" body:body
            { Statement::For { start: arena.alloc(start), test, step, body } };
    body: &Statement<'input> ::= statement:scoped[statement] { arena.alloc(statement) };

    // 6.5: expressions

    #[name("an expression")]
    expression: &Expr<'input>
        ::= assignment
          | first:expression "," second:assignment { arena.alloc(Expr::Comma(first, second)) };
    assignment: &Expr<'input>
        ::= conditional
          | place:unary op:("=" | "*=" | "/=" | "%=" | "+=" | "-=" | "<<=" | ">>=" | "&=" | "^=" | "|=")
            value:assignment { arena.alloc(Expr::Assign(place, op, value)) };
    conditional: &Expr<'input>
        ::= binary
          | test:binary "?" then:expression ":" otherwise:conditional
            { arena.alloc(Expr::Conditional(test, then, otherwise)) };

    left "||";
    left "&&";
    left "|";
    left "^";
    left "&";
    left "==" "!=";
    left "<" ">" "<=" ">=";
    left "<<" ">>";
    left "+" "-";
    left "*" "/" "%";

    binary: &Expr<'input>
        ::= cast
          | left:binary op:operator right:binary { arena.alloc(Expr::Binary(left, op, right)) };
    #[name("an operator")]
    #[inline]
    operator: &str
        ::= "||" | "&&" | "|" | "^" | "&" | "==" | "!=" | "<" | ">" | "<=" | ">=" | "<<" | ">>"
          | "+" | "-" | "*" | "/" | "%";

    cast: &Expr<'input>
        ::= unary
          | "(" ty:type_name ")" value:cast { arena.alloc(Expr::Cast(ty, value)) };
    unary: &Expr<'input>
        ::= postfix
          | op:("++" | "--" | "sizeof") operand:unary { arena.alloc(Expr::Prefix(op, operand)) }
          | op:("&" | "*" | "+" | "-" | "~" | "!") operand:cast { arena.alloc(Expr::Prefix(op, operand)) }
          | "sizeof" "(" ty:type_name ")" { arena.alloc(Expr::SizeOf(ty)) }
          | "_Alignof" "(" ty:type_name ")" { arena.alloc(Expr::AlignOf(ty)) };
    postfix: &Expr<'input>
        ::= primary:primary { arena.alloc(primary) }
          | "(" expression ")"
          | array:postfix LBRACKET index:expression RBRACKET { arena.alloc(Expr::Index(array, index)) }
          | callee:postfix "(" arguments:commas[assignment]? ")"
            { arena.alloc(Expr::Call(callee, arguments.unwrap_or_default())) }
          | record:postfix "." member:NAME { arena.alloc(Expr::Member(record, member)) }
          | pointer:postfix "->" member:NAME { arena.alloc(Expr::Arrow(pointer, member)) }
          | operand:postfix op:("++" | "--") { arena.alloc(Expr::Postfix(operand, op)) }
          | "(" ty:type_name ")" elements:braced[element] { arena.alloc(Expr::Compound(ty, elements)) };
    primary: Expr<'input>
        ::= name:variable { Expr::Name(name) }
          | spelling:INTEGER { Expr::Integer(spelling) }
          | spelling:FLOAT { Expr::Float(spelling) }
          | spelling:CHARACTER { Expr::Character(spelling) }
          | pieces:strings { Expr::String(pieces) }
          | "_Generic" "(" value:assignment "," choices:commas[association] ")" { Expr::Generic(value, choices) };
    association: (Option<&Type<'input>>, &Expr<'input>)
        ::= ty:type_name ":" value:assignment { (Some(ty), value) }
          | "default" ":" value:assignment { (None, value) };
    strings: &[&str] ::= some[STRING];

    // Lists, moved into the arena

    some[X]: &[X] ::= items:X+ { arena.alloc_slice_copy(&items) };
    any[X]: &[X] ::= items:X* { arena.alloc_slice_copy(&items) };
    commas[X]: &[X] ::= items:X ++ "," { arena.alloc_slice_copy(&items) };
    braced[X]: &[X] ::= LBRACE items:X ++ "," ","? RBRACE { arena.alloc_slice_copy(&items) };
}
