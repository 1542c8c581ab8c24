//! The `Terminal` and `Rule` enums.

use crate::Analysis;
use crate::emit::code::names::{RuleVariant, rule_variants, terminal_variants};
use crate::emit::code::number;
use crate::rust::code;
use grammar_core::TerminalId;
use grammar_core::support::Id;
use proc_macro2::TokenStream;
use quote::quote;

pub(crate) fn enums(analysis: &Analysis) -> TokenStream {
    let spec = &analysis.spec;
    let grammar = &analysis.spec.grammar;
    let terminals = terminal_variants(analysis).into_iter().map(|(terminal, variant)| {
        let about = match terminal {
            TerminalId::END => ["The end of input.".into()],
            _ => [code(&grammar[terminal].name)],
        };
        let docs = &spec[terminal].docs;
        let value = number(terminal.index());
        let docs = if docs.is_empty() { &about[..] } else { docs };
        quote!(#(#[doc = #docs])* #variant = #value)
    });

    let rules = rule_variants(spec).into_iter().map(|RuleVariant { rule, name, variant }| {
        let docs = if spec[rule].docs.is_empty() { &[code(name)][..] } else { &spec[rule].docs };
        quote!(#(#[doc = #docs])* #variant)
    });

    quote! {
        /// The kinds of token. Each compares equal to its `TokenKind` in a `ParseError`.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Terminal { #(#terminals),* }

        impl From<Terminal> for rt::TokenKind {
            fn from(terminal: Terminal) -> Self {
                rt::token_kind(NAMES, rt::TerminalId(terminal as usize))
            }
        }

        impl PartialEq<Terminal> for rt::TokenKind {
            fn eq(&self, terminal: &Terminal) -> bool {
                *self == Self::from(*terminal)
            }
        }

        impl ::core::fmt::Display for Terminal {
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                f.pad(NAMES[*self as usize])
            }
        }

        /// The rules of the grammar.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Rule { #(#rules),* }
    }
}
