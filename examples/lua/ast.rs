//! Lua's syntax tree. It lives in an arena, so however deep it is, dropping it cannot overflow.

#![allow(dead_code, reason = "this example only builds the tree")]

pub type Name<'a> = &'a str;
pub type List<'a> = &'a [Expr<'a>];

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Block<'a> {
    pub statements: &'a [Statement<'a>],
    pub result: Option<List<'a>>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Statement<'a> {
    Empty,
    Assign(List<'a>, List<'a>),
    Call(&'a Expr<'a>),
    Label(Name<'a>),
    Break,
    Goto(Name<'a>),
    Do(Block<'a>),
    While(&'a Expr<'a>, Block<'a>),
    Repeat(Block<'a>, &'a Expr<'a>),
    If(&'a [(Expr<'a>, Block<'a>)], Option<Block<'a>>),
    /// The start, the limit, and the step if there is one.
    For(Name<'a>, List<'a>, Block<'a>),
    ForIn(&'a [Name<'a>], List<'a>, Block<'a>),
    Function {
        path: &'a [Name<'a>],
        method: Option<Name<'a>>,
        function: &'a Function<'a>,
    },
    LocalFunction(Name<'a>, &'a Function<'a>),
    Local(&'a [(Name<'a>, Option<Attribute>)], List<'a>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Attribute {
    Const,
    Close,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Function<'a> {
    pub parameters: &'a [Name<'a>],
    pub is_variadic: bool,
    pub body: Block<'a>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Expr<'a> {
    Nil,
    Bool(bool),
    /// As it is written.
    Number(&'a str),
    String(&'a [u8]),
    Varargs,
    Function(&'a Function<'a>),
    Table(&'a [Field<'a>]),
    Name(Name<'a>),
    Index(&'a Expr<'a>, &'a Expr<'a>),
    /// With the name of a method, if it calls one.
    Call(&'a Expr<'a>, Option<Name<'a>>, List<'a>),
    /// It keeps just the first of several results.
    Parenthesized(&'a Expr<'a>),
    Unary(&'a [u8], &'a Expr<'a>),
    Binary(&'a Expr<'a>, &'a [u8], &'a Expr<'a>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Field<'a> {
    pub key: Option<Expr<'a>>,
    pub value: Expr<'a>,
}
