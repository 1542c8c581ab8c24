//! Finds the rules that get a type of their own.

use super::Scope;
use crate::ast::{File, RuleDecl, TermKind};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::is_generated_type;
use crate::rust::{camel_case, identifier, visit_tokens};
use grammar_core::support::Map;
use proc_macro2::{Span, TokenTree};

/// A generated type of one of these names would silently take the place of the standard one.
const PRELUDE: &[&str] = &["Box", "Option", "Result", "String", "Vec"];

/// The type that is generated for a rule.
pub(crate) struct Generated {
    pub name: String,
    pub is_enum: bool,
    /// Whether the enum is another rule's, and this one adds variants to it.
    pub is_shared: bool,
}

pub(super) fn check<'f>(
    file: &'f File,
    scope: &Scope<'f>,
    diagnostics: &mut Diagnostics,
) -> Map<&'f str, Generated> {
    let mut generated = Map::new();
    let mut owners = Map::new();
    let is_typed = |statements: &[&RuleDecl]| statements.iter().any(|rule| rule.ty.is_some());
    // A rule with a type may add to the enum of one with none.
    let (typed, untyped): (Vec<_>, Vec<_>) =
        scope.rules.iter().partition(|(_, statements)| is_typed(statements));
    for (&rule, statements) in untyped.into_iter().chain(typed) {
        let shared = shared_enum(statements, &generated);
        let Some(is_enum) = shared.is_none().then(|| kind(statements, diagnostics)).flatten()
        else {
            if let Some(name) = shared {
                generated.insert(rule, Generated { name, is_enum: true, is_shared: true });
            }
            let mut terms = statements
                .iter()
                .flat_map(|rule| &rule.alternatives)
                .flat_map(|alternative| &alternative.elements);
            let is_damaged = terms.any(|element| matches!(element.term.kind, TermKind::Damaged));
            for derive in statements.iter().flat_map(|rule| &rule.derives).filter(|_| !is_damaged) {
                let error = Diagnostic::error(
                    derive.loc,
                    format!("`{rule}` has no generated type to derive this for"),
                );
                diagnostics.push(error.help("only a rule with no type gets one: from `=> Label`, or from the bindings of its one alternative"));
            }
            continue;
        };
        let name = identifier(&camel_case(rule), Span::call_site()).to_string();
        let loc = statements[0].name.loc;
        let is_module = name != rule && scope.entries.contains(&name.as_str());
        let other = match owners.insert(name.clone(), rule) {
            Some(other) => format!("which is the type of `{other}` too"),
            None if PRELUDE.contains(&name.as_str()) && is_mentioned(file, &name) => {
                "which a type in the grammar already means".into()
            }
            None if file.header.generics.type_params().any(|parameter| parameter.ident == name)
                || file.header.generics.const_params().any(|parameter| parameter.ident == name) =>
            {
                "which is one of the grammar's generics".into()
            }
            None if is_module => "which is the module of an entry point".into(),
            None if is_generated_type(&name) => "which the module has for another use".into(),
            None if name == rule
                && scope.entries.contains(&rule)
                && !file.header.generics.params.is_empty() =>
            {
                "which is its module as an entry point too".into()
            }
            None => {
                generated.insert(rule, Generated { name, is_enum, is_shared: false });
                continue;
            }
        };
        let error = Diagnostic::error(
            loc,
            format!("the type of `{rule}` would be named `{name}`, {other}"),
        );
        diagnostics.push(error.help("rename the rule"));
    }
    for alternative in file.rules.iter().flat_map(|rule| &rule.alternatives) {
        alternative.walk(&mut |term| {
            let TermKind::Group(inner) = &term.kind else { return };
            for label in inner.iter().filter_map(|alternative| alternative.label.as_ref()) {
                let error = Diagnostic::error(label.loc, "a group has no name to give an enum");
                diagnostics.push(error.help("make the group a rule"));
            }
        });
    }
    check_forwarded(file, &generated, diagnostics);
    generated
}

/// The generated enum that is the type of a rule with labels, if one is.
fn shared_enum(statements: &[&RuleDecl], generated: &Map<&str, Generated>) -> Option<String> {
    let mut alternatives = statements.iter().flat_map(|rule| &rule.alternatives);
    alternatives
        .find(|alternative| alternative.label.is_some() && statements[0].parameters.is_empty())?;
    let ty = statements.iter().find_map(|rule| rule.ty.as_ref())?.to_string();
    let name = ty.split('<').next()?.trim();
    generated.values().find(|it| it.is_enum && it.name == name).map(|it| it.name.clone())
}

/// Reports each attribute for something generated that has nothing to reach.
fn check_forwarded(file: &File, generated: &Map<&str, Generated>, diagnostics: &mut Diagnostics) {
    let header = &file.header.attributes;
    for attribute in header
        .derives
        .iter()
        .chain(&header.for_types)
        .filter(|_| generated.is_empty() && !file.damaged)
    {
        diagnostics.push(Diagnostic::error(
            attribute.loc,
            "no rule has a generated type for this to reach",
        ));
    }
    for rule in &file.rules {
        let own = generated.get(rule.name.text.as_str());
        if own.is_none_or(|own| own.is_shared) {
            rule.forwarded.iter().for_each(|it| diagnostics.push(it.complaint.clone()));
        }
        for outer in &rule.alternatives {
            outer.walk_alternatives(&mut |alternative| {
                let own = own.filter(|_| std::ptr::eq(alternative, outer));
                let has_variant = own.is_some() && alternative.label.is_some();
                alternative
                    .forwarded
                    .iter()
                    .filter(|_| !has_variant)
                    .for_each(|it| diagnostics.push(it.complaint.clone()));
                let has_fields = has_variant || own.is_some_and(|own| !own.is_enum);
                for element in &alternative.elements {
                    let is_field =
                        has_fields && element.bindings.iter().any(|binding| binding.name != "_");
                    if let Some(attribute) = element.forwarded.first().filter(|_| !is_field) {
                        let error = Diagnostic::error(
                            attribute.loc,
                            "no field is generated for this to reach",
                        );
                        diagnostics
                            .push(error.help(
                                "put it before a binding, in a rule whose type is generated",
                            ));
                    }
                }
            });
        }
    }
}

fn is_mentioned(file: &File, name: &str) -> bool {
    let mut found = false;
    for ty in file
        .rules
        .iter()
        .map(|rule| &rule.ty)
        .chain(file.tokens.iter().map(|token| &token.ty))
        .flatten()
    {
        visit_tokens(ty.clone(), |it| found |= matches!(it, TokenTree::Ident(it) if it == name));
    }
    found
}

/// Whether a rule gets an enum or a struct, if it gets either.
fn kind(statements: &[&RuleDecl], diagnostics: &mut Diagnostics) -> Option<bool> {
    let mut alternatives = statements.iter().flat_map(|rule| &rule.alternatives);
    let has_type = statements.iter().any(|rule| rule.ty.is_some());
    let (loc, is_enum) =
        match alternatives.clone().find_map(|alternative| alternative.label.as_ref()) {
            Some(label) => (label.loc, true),
            None => {
                let only = alternatives
                    .next()
                    .filter(|alternative| alternative.action.is_none() && !has_type)?;
                (only.bindings().next().filter(|_| alternatives.next().is_none())?.loc, false)
            }
        };
    let error = if has_type {
        Diagnostic::error(
            loc,
            "a label makes a variant of the rule's own enum, but this rule has a type",
        )
        .help(
            "remove the type, make it another rule's generated enum, or write an action in braces",
        )
    } else if !statements[0].parameters.is_empty() {
        Diagnostic::error(loc, "a rule with parameters cannot have a generated type")
            .help("give it a type and actions")
    } else {
        return Some(is_enum);
    };
    diagnostics.push(error);
    None
}
