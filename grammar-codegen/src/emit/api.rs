//! The entry points, and the module's documentation.

use super::plan::Plan;
use super::signature::Signature;
use super::{names, number};
use crate::ast::File;
use crate::check::is_generated_type;
use crate::notation::Spans;
use crate::rust::identifier;
use crate::spec::Spec;
use grammar_core::Symbol;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};
use std::fmt::Write;

pub(super) fn exports(spec: &Spec, spans: &Spans) -> TokenStream {
    let modules = spec.entries.iter().enumerate().map(|(at, &rule)| {
        let (name, info) = (&spec.grammar[rule].name, &spec[rule]);
        let module = identifier(name, spans.first(info.loc).resolved_at(Span::call_site()));
        let (function, docs) = (entry_function(at), &info.docs);
        let about =
            docs.is_empty().then(|| format!("Parses a whole input as `{name}`.")).into_iter();
        (!is_generated_type(name)).then(|| {
            quote! {
                #(#[doc = #docs])* #(#[doc = #about])*
                #[allow(non_snake_case, unreachable_pub, unused_imports)]
                pub mod #module {
                    pub use super::__actions::#function as parse;
                }
            }
        })
    });
    let first = entry_function(0);
    quote! {
        #[allow(unreachable_pub, unused_imports)]
        pub use self::{__actions::#first as parse, __tables::{Rule, Terminal}};
        #(#modules)*
    }
}

fn entry_function(entry: usize) -> Ident {
    format_ident!("__parse_{entry}")
}

/// Each entry point's `parse`. With no `plan` the grammar has errors, and the bodies never run.
pub(super) fn entry_functions(
    spec: &Spec,
    plan: Option<&Plan>,
    signature: &Signature,
) -> TokenStream {
    let Signature { generics, where_clause, turbofish, .. } = signature;
    let (parameters, arguments) = signature.public_parameters();
    let entries =
        spec.entries.iter().copied().map(Some).chain(spec.entries.is_empty().then_some(None));
    let function = |(at, rule)| {
        let rule: Option<grammar_core::RuleId> = rule;
        let ty =
            rule.and_then(|rule| spec[rule].ty.as_ref()).map_or(quote!(()), |ty| ty.tokens.clone());
        let name = rule.map_or("", |rule| &spec.grammar[rule].name);
        let about = format!(" Parses all of the input as `{name}`.");
        let (function, at) = (entry_function(at), number(at));
        let body = match plan.zip(rule) {
            Some((plan, rule)) => {
                let value =
                    plan.stack(Symbol::Rule(rule)).map_or(quote!(()), |it| quote!(#it.pop()));
                quote! {
                    let mut __values = __run #turbofish(input_text, #at, #(#arguments),*)?;
                    __rt::Ok(#value)
                }
            }
            None => quote!(loop {}),
        };
        quote! {
            #[doc = #about]
            ///
            /// # Errors
            ///
            /// The first error in the input, or the first that an action returns.
            #[allow(unused_mut, unused_variables)]
            pub fn #function #generics(input_text: &'input __rt::str, #(#parameters),*)
                -> __rt::Result<#ty, __rt::ParseError> #where_clause
            {
                #body
            }
        }
    };
    entries.enumerate().map(function).collect()
}

/// The grammar as plain BNF.
pub(super) fn documentation(file: &File) -> String {
    let mut bnf = String::new();
    for rule in &file.rules {
        let mut head = rule.name.text.clone();
        if !rule.parameters.is_empty() {
            let names: Vec<_> = rule.parameters.iter().map(|name| name.text.as_str()).collect();
            head = format!("{head}[{}]", names.join(", "));
        }
        let margin = " ".repeat(head.chars().count());
        for (at, alternative) in rule.alternatives.iter().enumerate() {
            let (head, sign) = if at == 0 { (&head, "::=") } else { (&margin, "  |") };
            _ = writeln!(bnf, " {head} {sign} {alternative}");
        }
    }
    let fence = names::fence(&bnf, 3);
    format!("\n\n A parser for this grammar:\n\n {fence}text\n{bnf} {fence}")
}
