//! The options of `--cfg`, and the predicates that ask about them.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use std::str::FromStr;

/// `name`, or `name = "value"`.
#[derive(Clone, PartialEq)]
pub struct CfgOption {
    name: String,
    value: Option<String>,
}

impl CfgOption {
    fn of(trees: &[TokenTree]) -> Option<Self> {
        let (name, value) = match trees {
            [TokenTree::Ident(name)] => (name, None),
            [TokenTree::Ident(name), TokenTree::Punct(sign), TokenTree::Literal(value)]
                if sign.as_char() == '=' =>
            {
                let syn::Lit::Str(value) = syn::Lit::new(value.clone()) else { return None };
                (name, Some(value.value()))
            }
            _ => return None,
        };
        Some(Self { name: name.to_string(), value })
    }
}

impl FromStr for CfgOption {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let trees = text.parse::<TokenStream>().map(Vec::from_iter).unwrap_or_default();
        Self::of(&trees)
            .ok_or(r#"write `name`, or `name="value"` with the quotes kept from the shell"#)
    }
}

/// Whether `predicate` holds if just `options` are set.
pub fn holds(predicate: &TokenStream, options: &[CfgOption]) -> Result<bool, String> {
    evaluate(&Vec::from_iter(predicate.clone()), options).ok_or_else(|| {
        r#"a predicate is `name`, `name = "value"`, `all(...)`, `any(...)` or `not(...)`"#.into()
    })
}

fn evaluate(trees: &[TokenTree], options: &[CfgOption]) -> Option<bool> {
    match trees {
        [TokenTree::Ident(word)] if word == "true" || word == "false" => Some(word == "true"),
        [TokenTree::Ident(operator), TokenTree::Group(operands)]
            if operands.delimiter() == Delimiter::Parenthesis =>
        {
            let operands = Vec::from_iter(operands.stream());
            let is_comma = |tree: &TokenTree| tree.to_string() == ",";
            let operands = operands.split(is_comma).filter(|operand| !operand.is_empty());
            let values: Vec<bool> =
                operands.map(|operand| evaluate(operand, options)).collect::<Option<_>>()?;
            match (operator.to_string().as_str(), &values[..]) {
                ("all", _) => Some(!values.contains(&false)),
                ("any", _) => Some(values.contains(&true)),
                ("not", [value]) => Some(!value),
                _ => None,
            }
        }
        _ => CfgOption::of(trees).map(|option| options.contains(&option)),
    }
}
