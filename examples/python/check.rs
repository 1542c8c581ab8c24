//! Rules that the grammar leaves to its actions, which can say more than "expected ...".

use super::ast::{Argument, Expr, ExprKind, Handler, Name, Parameter, Pattern};

type Checked<T> = Result<T, &'static str>;

/// What can stand before `=`, or after `for` or `as`.
pub fn target(expr: Expr<'_>) -> Result<Expr<'_>, String> {
    match first_misfit(expr, true) {
        Some(misfit) => Err(format!("cannot assign to {}", describe(misfit))),
        None => Ok(expr),
    }
}

/// What can stand after `del`.
pub fn deleted(expr: Expr<'_>) -> Result<Expr<'_>, String> {
    match first_misfit(expr, false) {
        Some(misfit) => Err(format!("cannot delete {}", describe(misfit))),
        None => Ok(expr),
    }
}

/// What can stand before `+=`, or have an annotation. `verb` says which.
pub fn single_target<'a>(expr: Expr<'a>, verb: &str) -> Result<Expr<'a>, String> {
    match expr.kind {
        ExprKind::Name(_) | ExprKind::Attribute(..) | ExprKind::Subscript(..) => Ok(expr),
        _ => Err(format!("cannot {verb} {}", describe(expr))),
    }
}

/// The first part of `expr` that is no target. It does not recurse, since lists nest to any depth.
fn first_misfit(mut expr: Expr<'_>, allows_star: bool) -> Option<Expr<'_>> {
    let mut pending = Vec::new();
    loop {
        match expr.kind {
            ExprKind::Name(_) | ExprKind::Attribute(..) | ExprKind::Subscript(..) => {}
            ExprKind::Tuple(items) | ExprKind::List(items) => pending.extend(items.iter().rev()),
            ExprKind::Starred(inner) if allows_star => pending.push(inner),
            _ => return Some(expr),
        }
        expr = pending.pop()?;
    }
}

fn describe(expr: Expr<'_>) -> &'static str {
    use ExprKind::*;
    match expr.kind {
        None | Bool(_) | Ellipsis | Number(_) | String(_) => "a literal",
        Tuple(_) => "a tuple",
        List(_) => "a list",
        Set(_) => "a set",
        Dict(_) => "a dictionary",
        Generator(..) | ListComp(..) | SetComp(..) | DictComp(..) => "a comprehension",
        Call(..) => "a call",
        Compare(..) => "a comparison",
        Lambda(..) => "a lambda",
        Starred(_) => "a starred expression",
        _ => "the result of an operator",
    }
}

pub fn arguments<'a>(all: &'a [Argument<'a>]) -> Checked<&'a [Argument<'a>]> {
    let mut has_keyword = false;
    let mut has_double_star = false;
    for argument in all {
        match argument {
            Argument::Positional(_) | Argument::Star(_) if has_double_star => {
                return Err("only keyword arguments can follow a `**` argument");
            }
            Argument::Positional(_) if has_keyword => {
                return Err("a positional argument cannot follow a keyword argument");
            }
            Argument::Positional(_) | Argument::Star(_) => {}
            Argument::Keyword(..) => has_keyword = true,
            Argument::DoubleStar(_) => has_double_star = true,
        }
    }
    Ok(all)
}

pub fn parameters<'a>(all: &'a [Parameter<'a>]) -> Checked<&'a [Parameter<'a>]> {
    let mut has_default = false;
    let mut has_slash = false;
    let mut has_star = false;
    for (index, parameter) in all.iter().enumerate() {
        let next = all.get(index + 1);
        match parameter {
            Parameter::Named(_, Some(_)) => has_default = true,
            Parameter::Named(_, None) if has_default && !has_star => {
                return Err("a parameter with no default cannot follow one with a default");
            }
            Parameter::Named(_, None) => {}
            Parameter::Slash if index == 0 => return Err("a parameter must come before `/`"),
            Parameter::Slash if has_slash => return Err("there can be only one `/`"),
            Parameter::Slash if has_star => return Err("`/` must come before `*`"),
            Parameter::Slash => has_slash = true,
            Parameter::Star(_) if has_star => return Err("there can be only one `*`"),
            Parameter::Star(None) if !matches!(next, Some(Parameter::Named(..))) => {
                return Err("a named parameter must follow a bare `*`");
            }
            Parameter::Star(_) => has_star = true,
            Parameter::DoubleStar(_) if next.is_some() => {
                return Err("the `**` parameter must be the last");
            }
            Parameter::DoubleStar(_) => {}
        }
    }
    Ok(all)
}

pub fn handlers<'a>(all: &'a [Handler<'a>]) -> Checked<&'a [Handler<'a>]> {
    let is_mixed = all.windows(2).any(|pair| pair[0].is_group != pair[1].is_group);
    if is_mixed { Err("one `try` cannot have both `except` and `except*`") } else { Ok(all) }
}

/// The name that a pattern binds, unless it is the wildcard.
pub fn capture(name: Name<'_>) -> Option<Name<'_>> {
    (name != "_").then_some(name)
}

/// A name with dots that starts a pattern, where `_` is always the wildcard.
pub fn pattern_path(path: Expr<'_>) -> Checked<Expr<'_>> {
    let mut first = path;
    while let ExprKind::Attribute(owner, _) = first.kind {
        first = owner;
    }
    match first.kind {
        ExprKind::Name("_") => Err("`_` is the wildcard here, and names nothing"),
        _ => Ok(path),
    }
}

pub fn pattern_arguments(all: &[(Option<Name<'_>>, Pattern<'_>)]) -> Checked<()> {
    let is_in_order = all.is_sorted_by_key(|(keyword, _)| keyword.is_some());
    if is_in_order { Ok(()) } else { Err("a positional pattern cannot follow a keyword pattern") }
}
