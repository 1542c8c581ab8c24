//! Python's syntax tree, with the nodes of its `ast` module.
//!
//! It lives in an arena, so however deep it is, dropping it cannot overflow.

#![allow(dead_code, reason = "this example only builds the tree")]

use grammar::Span;
use std::fmt;

/// A phrase and its place. The span of a statement with a block takes in its last line break.
pub struct Node<Kind> {
    pub span: Span,
    pub kind: Kind,
}

/// Leaves the span out, so that trees of the same shape print alike.
impl<Kind: fmt::Debug> fmt::Debug for Node<Kind> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.kind.fmt(formatter)
    }
}

pub type Statement<'a> = &'a Node<StatementKind<'a>>;
pub type Expr<'a> = &'a Node<ExprKind<'a>>;
pub type Pattern<'a> = &'a Node<PatternKind<'a>>;
pub type Block<'a> = &'a [Statement<'a>];
/// As it is written: Python would normalise it to NFKC.
pub type Name<'a> = &'a str;

#[derive(Clone, Copy, Debug)]
pub enum StatementKind<'a> {
    /// Recovery has made it up.
    Missing,
    Expr(Expr<'a>),
    /// The targets, and their value.
    Assign(&'a [Expr<'a>], Expr<'a>),
    AugAssign(Expr<'a>, Operator, Expr<'a>),
    AnnAssign {
        target: Expr<'a>,
        annotation: Expr<'a>,
        value: Option<Expr<'a>>,
    },
    Delete(&'a [Expr<'a>]),
    Pass,
    Break,
    Continue,
    Return(Option<Expr<'a>>),
    Raise {
        exception: Option<Expr<'a>>,
        cause: Option<Expr<'a>>,
    },
    Assert {
        test: Expr<'a>,
        message: Option<Expr<'a>>,
    },
    Global(&'a [Name<'a>]),
    Nonlocal(&'a [Name<'a>]),
    Import(&'a [Alias<'a>]),
    /// `level` counts the leading dots. `import *` has no `names`.
    ImportFrom {
        level: usize,
        module: &'a [Name<'a>],
        names: &'a [Alias<'a>],
    },
    /// An `elif` is an `If` that is alone in `otherwise`.
    If {
        test: Expr<'a>,
        body: Block<'a>,
        otherwise: Block<'a>,
    },
    While {
        test: Expr<'a>,
        body: Block<'a>,
        otherwise: Block<'a>,
    },
    For(&'a For<'a>),
    With {
        is_async: bool,
        items: &'a [WithItem<'a>],
        body: Block<'a>,
    },
    Try(&'a Try<'a>),
    Match(Expr<'a>, &'a [Case<'a>]),
    Function(&'a Function<'a>),
    Class(&'a Class<'a>),
}

#[derive(Clone, Copy, Debug)]
pub struct Alias<'a> {
    pub path: &'a [Name<'a>],
    pub rename: Option<Name<'a>>,
}

#[derive(Clone, Copy, Debug)]
pub struct For<'a> {
    pub is_async: bool,
    pub target: Expr<'a>,
    pub source: Expr<'a>,
    pub body: Block<'a>,
    pub otherwise: Block<'a>,
}

#[derive(Clone, Copy, Debug)]
pub struct WithItem<'a> {
    pub context: Expr<'a>,
    pub target: Option<Expr<'a>>,
}

#[derive(Clone, Copy, Debug)]
pub struct Try<'a> {
    pub body: Block<'a>,
    pub handlers: &'a [Handler<'a>],
    pub otherwise: Block<'a>,
    pub finally: Block<'a>,
}

#[derive(Clone, Copy, Debug)]
pub struct Handler<'a> {
    /// Whether it is an `except*`.
    pub is_group: bool,
    pub class: Option<Expr<'a>>,
    pub name: Option<Name<'a>>,
    pub body: Block<'a>,
}

#[derive(Clone, Copy, Debug)]
pub struct Case<'a> {
    pub pattern: Pattern<'a>,
    pub guard: Option<Expr<'a>>,
    pub body: Block<'a>,
}

#[derive(Clone, Copy, Debug)]
pub struct Function<'a> {
    pub decorators: &'a [Expr<'a>],
    pub is_async: bool,
    pub name: Name<'a>,
    pub parameters: &'a [Parameter<'a>],
    pub returns: Option<Expr<'a>>,
    pub body: Block<'a>,
}

#[derive(Clone, Copy, Debug)]
pub struct Class<'a> {
    pub decorators: &'a [Expr<'a>],
    pub name: Name<'a>,
    pub arguments: &'a [Argument<'a>],
    pub body: Block<'a>,
}

/// One item of a parameter list. The marks `/` and `*` are items too.
#[derive(Clone, Copy, Debug)]
pub enum Parameter<'a> {
    /// With its default value.
    Named(Variable<'a>, Option<Expr<'a>>),
    Slash,
    Star(Option<Variable<'a>>),
    DoubleStar(Variable<'a>),
}

#[derive(Clone, Copy, Debug)]
pub struct Variable<'a> {
    pub name: Name<'a>,
    pub annotation: Option<Expr<'a>>,
}

#[derive(Clone, Copy, Debug)]
pub enum Argument<'a> {
    Positional(Expr<'a>),
    Star(Expr<'a>),
    Keyword(Name<'a>, Expr<'a>),
    DoubleStar(Expr<'a>),
}

#[derive(Clone, Copy, Debug)]
pub enum ExprKind<'a> {
    /// Recovery has made it up.
    Missing,
    Name(Name<'a>),
    None,
    Bool(bool),
    Ellipsis,
    Number(Number<'a>),
    String(Text<'a>),
    Tuple(&'a [Expr<'a>]),
    List(&'a [Expr<'a>]),
    Set(&'a [Expr<'a>]),
    Dict(&'a [Entry<'a>]),
    Generator(Expr<'a>, &'a [Clause<'a>]),
    ListComp(Expr<'a>, &'a [Clause<'a>]),
    SetComp(Expr<'a>, &'a [Clause<'a>]),
    DictComp(Expr<'a>, Expr<'a>, &'a [Clause<'a>]),
    Attribute(Expr<'a>, Name<'a>),
    Subscript(Expr<'a>, Expr<'a>),
    Slice {
        lower: Option<Expr<'a>>,
        upper: Option<Expr<'a>>,
        step: Option<Expr<'a>>,
    },
    Call(Expr<'a>, &'a [Argument<'a>]),
    Await(Expr<'a>),
    Unary(UnaryOperator, Expr<'a>),
    Binary(Expr<'a>, Operator, Expr<'a>),
    Compare(Expr<'a>, &'a [(Comparison, Expr<'a>)]),
    And(&'a [Expr<'a>]),
    Or(&'a [Expr<'a>]),
    Conditional {
        then: Expr<'a>,
        test: Expr<'a>,
        otherwise: Expr<'a>,
    },
    Lambda(&'a [Parameter<'a>], Expr<'a>),
    Walrus(Name<'a>, Expr<'a>),
    Starred(Expr<'a>),
    Yield(Option<Expr<'a>>),
    YieldFrom(Expr<'a>),
}

#[derive(Clone, Copy, Debug)]
pub enum Number<'a> {
    Integer(u64),
    /// An integer that is too large for a `u64`, as it is written.
    Large(&'a str),
    Float(f64),
    Imaginary(f64),
}

/// The value of a string literal, or of several that stand side by side.
#[derive(Clone, Copy, Debug)]
pub enum Text<'a> {
    Plain(&'a str),
    Bytes(&'a [u8]),
    Format(&'a [Part<'a>]),
}

/// A part of an f-string. No literal is empty, or next to another.
#[derive(Clone, Copy, Debug)]
pub enum Part<'a> {
    Literal(&'a str),
    Field { value: Expr<'a>, conversion: Option<char>, format: Option<&'a [Part<'a>]> },
}

#[derive(Clone, Copy, Debug)]
pub enum Entry<'a> {
    Pair(Expr<'a>, Expr<'a>),
    DoubleStar(Expr<'a>),
}

/// One `for` of a comprehension, with the `if`s after it.
#[derive(Clone, Copy, Debug)]
pub struct Clause<'a> {
    pub is_async: bool,
    pub target: Expr<'a>,
    pub source: Expr<'a>,
    pub conditions: &'a [Expr<'a>],
}

#[derive(Clone, Copy, Debug)]
pub enum UnaryOperator {
    Not,
    Invert,
    UAdd,
    USub,
}

#[derive(Clone, Copy, Debug)]
pub enum Operator {
    Add,
    Sub,
    Mult,
    MatMult,
    Div,
    FloorDiv,
    Mod,
    Pow,
    LShift,
    RShift,
    BitAnd,
    BitXor,
    BitOr,
}

#[derive(Clone, Copy, Debug)]
pub enum Comparison {
    Eq,
    NotEq,
    Lt,
    LtE,
    Gt,
    GtE,
    Is,
    IsNot,
    In,
    NotIn,
}

/// A name that is `None` here is the wildcard, `_`.
#[derive(Clone, Copy, Debug)]
pub enum PatternKind<'a> {
    /// A literal, or a name with dots.
    Value(Expr<'a>),
    Capture(Option<Name<'a>>),
    Star(Option<Name<'a>>),
    Sequence(&'a [Pattern<'a>]),
    /// With the name after `**`, if there is one.
    Mapping(&'a [(Expr<'a>, Pattern<'a>)], Option<Name<'a>>),
    /// Each argument has its keyword, if it has one.
    Instance(Expr<'a>, &'a [(Option<Name<'a>>, Pattern<'a>)]),
    Or(&'a [Pattern<'a>]),
    As(Pattern<'a>, Name<'a>),
}
