//! What the module exports, and its documentation.

use super::entries::{Function, has_push_parser, push_parser_name};
use super::syntax;
use crate::analyze::Analysis;
use crate::ast::File;
use crate::check::is_generated_type;
use crate::notation::Spans;
use crate::rust::{fence, identifier};
use proc_macro2::{Span, TokenStream};
use quote::quote;
use std::fmt::Write;

pub(super) fn exports(analysis: &Analysis, spans: &Spans) -> TokenStream {
    let spec = &analysis.spec;
    let of_entry = |entry: usize| {
        let functions = Function::all(analysis).iter();
        let (inner, outer) =
            (functions.clone().map(|it| it.inner_name(entry)), functions.map(|it| it.name()));
        let parser = has_push_parser(analysis).then(|| push_parser_name(entry)).into_iter();
        quote!({#(#inner as #outer,)* #(#parser as Parser)*})
    };
    let modules = spec.entries.iter().enumerate().map(|(at, &rule)| {
        let (name, info) = (&spec.grammar[rule].name, &spec[rule]);
        let module = identifier(name, spans.first(info.loc).resolved_at(Span::call_site()));
        let (items, docs) = (of_entry(at), &info.docs);
        let about =
            docs.is_empty().then(|| format!(" Parses a whole input as `{name}`.")).into_iter();
        (!is_generated_type(name) && syntax::namesake(spec, rule).is_none()).then(|| {
            quote! {
                #(#[doc = #docs])* #(#[doc = #about])*
                pub mod #module {
                    pub use super::super::#items;
                }
            }
        })
    });
    let (first, types) = (of_entry(0), spec.syntax.iter().map(syntax::name));
    quote! {
        pub use super::#first;
        pub use super::{#(#types,)* __tables::{Rule, Terminal}};
        #(#modules)*
    }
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
    let fence = fence(&bnf, 3);
    format!("\n\n A parser for this grammar:\n\n {fence}text\n{bnf} {fence}")
}
