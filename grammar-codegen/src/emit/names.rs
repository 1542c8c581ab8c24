//! The `Terminal` and `Rule` enums.

use super::number;
use crate::analyze::Analysis;
use crate::ast::Pattern;
use crate::rust::identifier;
use crate::spec::{RuleKind, TerminalKind};
use grammar_core::TerminalId;
use grammar_core::support::{Id, Map, Set};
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
            TerminalKind::Inline(Pattern::Regex(_)) => "Pattern".into(),
            TerminalKind::Unlexed | TerminalKind::Damaged => return None,
        };
        Some((terminal, taken.unique(variant)))
    };
    spec.grammar.terminals().filter_map(variant).collect()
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

    let (mut taken, mut seen) = (Variants::default(), Set::new());
    let rules = grammar.rules().filter_map(|rule| {
        let info = &spec[rule];
        let name = match &info.kind {
            RuleKind::Declared => &grammar[rule].name,
            RuleKind::Instance(name) if seen.insert(name) => name,
            _ => return None,
        };
        let variant = taken.unique(camel_case(name));
        let docs = if info.docs.is_empty() { &[code(name)][..] } else { &info.docs };
        Some(quote!(#(#[doc = #docs])* #variant))
    });

    quote! {
        /// The kinds of token. Each compares equal to its `TokenKind` in a `ParseError`.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[allow(non_camel_case_types)]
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
        #[allow(non_camel_case_types)]
        pub enum Rule { #(#rules),* }
    }
}

/// `text` as inline code in Markdown.
fn code(text: &str) -> String {
    let fence = fence(text, 1);
    format!("{fence} {text} {fence}")
}

/// A run of at least `least` backticks that is longer than any in `text`.
pub(super) fn fence(text: &str, least: usize) -> String {
    let longest = text.split(|it| it != '`').map(str::len).max().unwrap_or(0);
    "`".repeat(least.max(longest + 1))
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

/// `item_list` and `ITEM_LIST` both give `ItemList`.
fn camel_case(name: &str) -> String {
    let word = |word: &str| {
        let mut word = match word.bytes().any(|it| it.is_ascii_lowercase()) {
            true => word.to_owned(),
            false => word.to_ascii_lowercase(),
        };
        word.get_mut(..1).map(str::make_ascii_uppercase);
        word
    };
    let camel: String = name.split('_').map(word).collect();
    // Only ASCII is sure to be fit to start an identifier once a `_` before it is gone.
    if name.starts_with('_') && !camel.is_ascii() { name.into() } else { camel }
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
