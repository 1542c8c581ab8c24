//! The `Terminal` and `Rule` enums.

use super::{number, shapes};
use crate::analyze::Analysis;
use crate::ast::Pattern;
use crate::rust::{camel_case, code, identifier};
use crate::spec::{Spec, TerminalKind};
use grammar_core::support::{Id, Map, Set};
use grammar_core::{RuleId, TerminalId};
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

const SIGNS: &str = "!\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~ \t\n";
const SIGN_NAMES: &str = "Bang Quote Hash Dollar Percent Amp Apostrophe LParen RParen Star Plus \
    Comma Minus Dot Slash Colon Semi Lt Eq Gt Question At LBracket Backslash RBracket \
    Caret Underscore Backtick LBrace Pipe RBrace Tilde Space Tab Newline";

/// The variant of each terminal that an input can hold.
pub(super) fn terminal_variants(analysis: &Analysis) -> Map<TerminalId, Ident> {
    let (spec, used) = (&analysis.spec, analysis.written.used_terminals());
    let mut taken = Variants::default();
    let variant = |terminal: TerminalId| {
        let variant = match &spec[terminal].kind {
            TerminalKind::End => "EndOfInput".into(),
            TerminalKind::Declared => camel_case(&spec.grammar[terminal].name),
            TerminalKind::Inline(_) if !used.contains(terminal) => return None,
            TerminalKind::Inline(Pattern::Literal(text)) => spelled_out(text),
            TerminalKind::Inline(Pattern::Bytes(bytes)) => {
                bytes.iter().fold("Bytes".into(), |all, it| format!("{all}{it:02X}"))
            }
            TerminalKind::Inline(_) => "Pattern".into(),
            TerminalKind::Unlexed | TerminalKind::Damaged => return None,
        };
        Some((terminal, taken.unique(variant)))
    };
    spec.grammar.terminals().filter_map(variant).collect()
}

/// A variant of `Rule`.
pub(super) struct RuleVariant<'a> {
    /// The first rule that it stands for.
    pub rule: RuleId,
    pub name: &'a str,
    pub variant: Ident,
}

/// The variant of each rule that has nodes.
pub(super) fn rule_variants(spec: &Spec) -> Vec<RuleVariant<'_>> {
    let mut taken = Variants::default();
    let variant =
        |(rule, name)| RuleVariant { rule, name, variant: taken.unique(camel_case(name)) };
    shapes::node_rules(spec).firsts.into_iter().map(variant).collect()
}

pub(super) fn enums(analysis: &Analysis) -> TokenStream {
    let (spec, grammar) = (&analysis.spec, &analysis.spec.grammar);
    let terminals = terminal_variants(analysis).into_iter().map(|(terminal, variant)| {
        let about = match terminal {
            TerminalId::END => ["The end of input.".into()],
            _ => [code(&grammar[terminal].name)],
        };
        let (docs, value) = (&spec[terminal].docs, number(terminal.index()));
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
                rt::token_kind(NAMES, terminal as usize)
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

#[derive(Default)]
pub(super) struct Variants(Set<String>);

impl Variants {
    /// `name`, or else `name2`, `name3` and so on.
    pub fn unique(&mut self, name: String) -> Ident {
        let name = if name.is_empty() { "Underscore".into() } else { name };
        let mut candidate = name.clone();
        for suffix in 2.. {
            if self.0.insert(candidate.clone()) {
                break;
            }
            candidate = format!("{name}{suffix}");
        }
        identifier(&candidate, Span::call_site())
    }
}

/// `<=` gives `LtEq`, and `else-if` gives `ElseMinusIf`.
fn spelled_out(literal: &str) -> String {
    let spell = |character: char| match SIGNS.find(character) {
        _ if character.is_ascii_alphanumeric() || (character == '_' && literal.len() > 1) => {
            character.into()
        }
        Some(at) => format!("_{}_", SIGN_NAMES.split(' ').nth(at).unwrap_or_default()),
        None => format!("_U{:04x}_", u32::from(character)),
    };
    camel_case(&literal.chars().map(spell).collect::<String>())
}
