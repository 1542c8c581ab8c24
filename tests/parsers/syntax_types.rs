//! The enums and structs that are generated for rules.

use grammar::{Span, grammar};

grammar! {
    pub mod ast;
    skip " ";
    token NAME = r"[a-z]+";
    token NUM: i64 = r"[0-9]+";
    left "+" "-";

    #[derive(Debug, PartialEq)]
    pub program ::= statements:statement* last:expr?;
    #[derive(Debug, PartialEq)]
    statement
        ::= "let" at@name:NAME "=" value:expr ";" => Let
          | "if" test:expr then:block otherwise:("else" statement)? "." => If
          | ";" => Empty;
    #[derive(Debug, PartialEq)]
    block ::= "{" inside:statement* "}";
    #[derive(Clone, Debug)]
    #[derive(PartialEq)]
    pub expr
        ::= /// A sum.
            left:expr "+" right:expr => Add
          | "sum" left:expr "," right:expr "." => Add
          | a:expr "-" b:expr { Expr::Add { left: a.into(), right: Expr::Negate { of: b.into() }.into() } }
          | "~" "(" of:expr ")" => Negate
          | "(" expr ")"
          | value:NUM => Number;
    pub all: Vec<Expr> ::= expr ++ ",";
}

#[test]
fn recursion_is_boxed_and_lifetimes_are_where_they_are_needed() {
    use ast::{Block, Expr, Program, Statement};
    let number = |value| Expr::Number { value };
    let sum: Expr = Expr::Add { left: Box::new(number(1)), right: Box::new(number(2)) };
    assert_eq!(ast::all::parse("(1 + 2), sum 1, 2.").unwrap(), [sum.clone(), sum.clone()]);

    let inside = vec![Statement::Let { at: Span::new(11, 12), name: "x", value: sum }];
    let first = Statement::If {
        test: number(0),
        then: Block { inside },
        otherwise: Some(Box::new(Statement::Empty)),
    };
    let program: Program<'_> = ast::parse("if 0 { let x = 1 + 2; } else ; . 3").unwrap();
    assert_eq!(program, Program { statements: vec![first], last: Some(number(3)) });
}

#[test]
fn a_type_takes_just_the_generics_that_it_needs() {
    grammar! {
        mod g<'a, T: Copy>(value: &'a T);
        pair ::= first:leaf second:plain;
        leaf: &'a T ::= "x" { value };
        plain ::= "y" => Why | "z" => Zed;
    }
    let g::Pair::<'_, u8> { first, second: g::Plain::Zed } = g::parse("xz", &7).unwrap() else {
        panic!()
    };
    assert_eq!(*first, 7);
}

#[test]
fn an_entry_point_that_is_named_like_its_type_has_its_functions_there() {
    grammar! { mod g; pub List ::= "(" items:Item* ")"; pub Item ::= name:r"[a-z]" => Atom | list:List => Nested; }
    let g::Item::Nested { list } = g::Item::parse("(a(b))").unwrap() else { panic!() };
    assert!(matches!(list.items[..], [g::Item::Atom { name: "a" }, _]) && g::parse("()").is_ok());
}

#[test]
fn bounds_are_kept_and_any_name_will_do() {
    grammar! {
        mod g<'a, I: Iterator, T, U: From<T>>(items: &mut I, text: &'a U) where I::Item: Copy;
        all ::= item:item text:text nest:r#box this:self_;
        item: Option<I::Item> ::= "a" { items.next() };
        text: &'a U ::= "b" { text };
        r#box ::= "c" inner:r#box? many:("[" vec "]")* ".";
        vec ::= inner:r#box;
        self_ ::= name:"d";
    }
    let all = g::parse::<_, u8, u32>("abc[cc..].d", &mut (1..3), &7).unwrap();
    assert_eq!((all.item, *all.text, all.nest.many.len(), all.this.name), (Some(1), 7, 1, "d"));
}

#[test]
fn a_type_can_name_a_generated_one_without_its_generics() {
    grammar! {
        mod g;
        #[derive(Debug, PartialEq)]
        e ::= name:r"[a-z]" => Name | "(" arguments:arguments ")" => Call;
        arguments: Vec<E> ::= e ** ",";
    }
    assert_eq!(g::parse("(a)"), Ok(g::E::Call { arguments: vec![g::E::Name { name: "a" }] }));
}

#[test]
fn attributes_reach_types_variants_and_fields_and_tiers_share_an_enum() {
    grammar::grammar! {
        #[derive(Debug, PartialEq)]
        #[cfg_attr(test, derive(serde::Serialize), types(serde(rename_all = "lowercase")))]
        mod tiers;
        token NAME = r"[a-z]";
        #[derive(core::fmt::Debug, Clone)]
        #[serde(tag = "kind")]
        expr ::= a:expr "+" b:term => Add | term;
        term: Expr ::= #[serde(rename = "times")] a:term "*" #[field(serde(rename = "by"))] b:atom => Mul | atom;
        atom: Expr<'input> ::= #[field(serde(skip))] at@"?" => Hole | name:NAME => Name | "(" expr ")";
    }
    let json = serde_json::to_string(&tiers::parse("a*(?+b)").unwrap().clone()).unwrap();
    assert_eq!(
        json.replace('"', ""),
        "{kind:times,a:{kind:name,name:a},by:{kind:add,a:{kind:hole},b:{kind:name,name:b}}}"
    );
    grammar::Dismantle::dismantle(tiers::parse(&("a*".repeat(200_000) + "a")).unwrap());
}
