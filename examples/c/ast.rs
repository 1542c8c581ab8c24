//! C's syntax tree. It lives in an arena, so however deep it is, dropping it cannot overflow.
//!
//! Names, constants, keywords and operators are slices of the source, as they were spelled.

#![allow(dead_code, reason = "this example only builds the tree")]

pub type Name<'a> = &'a str;
pub type Specifiers<'a> = &'a [Specifier<'a>];

#[derive(Clone, Copy, Debug)]
pub enum External<'a> {
    Declaration(Declaration<'a>),
    Function(&'a Function<'a>),
}

#[derive(Clone, Copy, Debug)]
pub struct Function<'a> {
    pub specifiers: Specifiers<'a>,
    pub declarator: Declarator<'a>,
    /// The types of the parameters, in the old style: `int f(a) long a; {}`.
    pub declarations: &'a [Declaration<'a>],
    pub body: &'a [Statement<'a>],
}

#[derive(Clone, Copy, Debug)]
pub enum Declaration<'a> {
    Names(Specifiers<'a>, &'a [InitDeclarator<'a>]),
    Assertion(&'a Assertion<'a>),
}

#[derive(Clone, Copy, Debug)]
pub struct Assertion<'a> {
    pub test: Expr<'a>,
    pub message: &'a [&'a str],
}

#[derive(Clone, Copy, Debug)]
pub struct InitDeclarator<'a> {
    pub declarator: Declarator<'a>,
    pub initializer: Option<Initializer<'a>>,
}

#[derive(Clone, Copy, Debug)]
pub enum Specifier<'a> {
    Typedef,
    Storage(&'a str),
    Qualifier(&'a str),
    Function(&'a str),
    AlignAsType(&'a Type<'a>),
    AlignAs(&'a Expr<'a>),
    /// One word of a type such as `unsigned long`.
    Basic(&'a str),
    TypedefName(Name<'a>),
    Atomic(&'a Type<'a>),
    Struct(&'a Tagged<'a, Member<'a>>),
    Union(&'a Tagged<'a, Member<'a>>),
    Enum(&'a Tagged<'a, Enumerator<'a>>),
}

/// It has a tag, or a body, or both.
#[derive(Clone, Copy, Debug)]
pub struct Tagged<'a, Item> {
    pub tag: Option<Name<'a>>,
    pub body: Option<&'a [Item]>,
}

#[derive(Clone, Copy, Debug)]
pub enum Member<'a> {
    Fields(Specifiers<'a>, &'a [Field<'a>]),
    Assertion(&'a Assertion<'a>),
}

#[derive(Clone, Copy, Debug)]
pub struct Field<'a> {
    pub declarator: Declarator<'a>,
    pub width: Option<&'a Expr<'a>>,
}

#[derive(Clone, Copy, Debug)]
pub struct Enumerator<'a> {
    pub name: Name<'a>,
    pub value: Option<&'a Expr<'a>>,
}

/// What the standard calls a type name, as in a cast. In a parameter, it may declare a name.
#[derive(Clone, Copy, Debug)]
pub struct Type<'a> {
    pub specifiers: Specifiers<'a>,
    pub declarator: Declarator<'a>,
}

/// It nests as it is written: `*a[3]` is a pointer around an array around `a`.
#[derive(Clone, Copy, Debug, Default)]
pub enum Declarator<'a> {
    #[default]
    Abstract,
    Name(Name<'a>),
    Derived(&'a (Declarator<'a>, Derivation<'a>)),
}

#[derive(Clone, Copy, Debug)]
pub enum Derivation<'a> {
    Pointer(Specifiers<'a>),
    Array(Specifiers<'a>, Length<'a>),
    Prototype {
        parameters: &'a [Type<'a>],
        is_variadic: bool,
        /// The typedef names that the list hides. The function's body must hide them again.
        hidden: &'a [Name<'a>],
    },
    /// A function with no prototype: `f()` or `f(a, b)`.
    OldStyle(&'a [Name<'a>]),
}

#[derive(Clone, Copy, Debug)]
pub enum Length<'a> {
    Unknown,
    /// `[*]`
    Variable,
    Exactly(&'a Expr<'a>),
    /// `[static 3]`
    AtLeast(&'a Expr<'a>),
}

impl<'a> Declarator<'a> {
    pub fn name(mut self) -> Option<Name<'a>> {
        loop {
            match self {
                Self::Abstract => return None,
                Self::Name(name) => return Some(name),
                Self::Derived((inner, _)) => self = *inner,
            }
        }
    }

    /// The derivation next to the name, which says what the name is: in `(*f(int a))(int b)`, `f`
    /// is a function of `a`.
    pub fn innermost(mut self) -> Option<&'a Derivation<'a>> {
        let mut innermost = None;
        while let Self::Derived((inner, derivation)) = self {
            innermost = Some(derivation);
            self = *inner;
        }
        innermost
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Initializer<'a> {
    Expr(&'a Expr<'a>),
    List(&'a [Element<'a>]),
}

#[derive(Clone, Copy, Debug)]
pub struct Element<'a> {
    pub designators: &'a [Designator<'a>],
    pub value: Initializer<'a>,
}

#[derive(Clone, Copy, Debug)]
pub enum Designator<'a> {
    Index(&'a Expr<'a>),
    Member(Name<'a>),
}

#[derive(Clone, Copy, Debug)]
pub enum Statement<'a> {
    /// Only in a block, or first in a `for`.
    Declaration(Declaration<'a>),
    Empty,
    Expr(&'a Expr<'a>),
    Block(&'a [Statement<'a>]),
    Label(Name<'a>, &'a Statement<'a>),
    Case(&'a Expr<'a>, &'a Statement<'a>),
    Default(&'a Statement<'a>),
    If(&'a Expr<'a>, &'a Statement<'a>, Option<&'a Statement<'a>>),
    Switch(&'a Expr<'a>, &'a Statement<'a>),
    While(&'a Expr<'a>, &'a Statement<'a>),
    Do(&'a Statement<'a>, &'a Expr<'a>),
    For {
        start: &'a Statement<'a>,
        test: Option<&'a Expr<'a>>,
        step: Option<&'a Expr<'a>>,
        body: &'a Statement<'a>,
    },
    Goto(Name<'a>),
    Continue,
    Break,
    Return(Option<&'a Expr<'a>>),
}

#[derive(Clone, Copy, Debug)]
pub enum Expr<'a> {
    Name(Name<'a>),
    Integer(&'a str),
    Float(&'a str),
    Character(&'a str),
    /// Literals that stand side by side.
    String(&'a [&'a str]),
    /// The type of `default` is `None`.
    Generic(&'a Expr<'a>, &'a [(Option<&'a Type<'a>>, &'a Expr<'a>)]),
    Index(&'a Expr<'a>, &'a Expr<'a>),
    Call(&'a Expr<'a>, &'a [&'a Expr<'a>]),
    Member(&'a Expr<'a>, Name<'a>),
    Arrow(&'a Expr<'a>, Name<'a>),
    Postfix(&'a Expr<'a>, &'a str),
    Compound(&'a Type<'a>, &'a [Element<'a>]),
    Prefix(&'a str, &'a Expr<'a>),
    SizeOf(&'a Type<'a>),
    AlignOf(&'a Type<'a>),
    Cast(&'a Type<'a>, &'a Expr<'a>),
    Binary(&'a Expr<'a>, &'a str, &'a Expr<'a>),
    Conditional(&'a Expr<'a>, &'a Expr<'a>, &'a Expr<'a>),
    Assign(&'a Expr<'a>, &'a str, &'a Expr<'a>),
    Comma(&'a Expr<'a>, &'a Expr<'a>),
}
