//! The static tables.

use super::lexer::{self, Compiled};
use super::names::{self, RuleVariant};
use super::repairs::{StandIn, stand_in};
use super::steps::Steps;
use super::{descent, number, repairs, shapes};
use crate::Algorithm;
use crate::analyze::{Analysis, Lexer, Parser, Tables};
use crate::ast::{Backend, ERROR};
use crate::spec::{Spec, TerminalKind};
use grammar_core::support::{Id, graph::Components};
use grammar_core::{TerminalId, ll, lr};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

/// Skipping a chain of reductions costs about as much as making this many, less one.
const MIN_CHAIN: usize = 3;

/// A grammar's tables as the run time reads them.
pub struct Packed {
    /// The lexer's, for each mode.
    pub lexers: Vec<Vec<u8>>,
    /// The parser's.
    pub parser: Vec<u8>,
    /// The nodes of each production.
    pub shapes: Vec<u8>,
    /// The number of the terminal `error`, if a rule has it.
    pub error: Option<usize>,
    /// The terminals, in the order in which recovery tries them.
    pub repair_order: Vec<u32>,
}

impl Packed {
    /// Packs the automata.
    pub fn new(spec: &Spec, lexer: &Lexer, parser: &Parser) -> Self {
        let grammar = &parser.inlined.grammar;
        let is_error =
            |&it: &TerminalId| grammar[it].name == ERROR && spec[it].kind == TerminalKind::Unlexed;
        Self {
            lexers: lexer
                .modes
                .iter()
                .map(|dfa| grammar_core::lexer::encode(dfa, grammar.terminal_count()))
                .collect(),
            parser: match &parser.tables {
                Tables::Lr => lr::encode(grammar, &parser.lr),
                Tables::Glr => lr::encode_generalized(grammar, &parser.lr),
                Tables::Ll(table) => ll::encode(grammar, table),
                Tables::Operator(relations) => relations.encode(grammar, &parser.lr),
            },
            shapes: shapes::encode(spec, &parser.inlined),
            error: grammar.used_terminals().iter().find(is_error).map(Id::index),
            repair_order: repairs::order(spec),
        }
    }
}

/// Each terminal's name in a parse error. One that no input can hold has an empty name.
pub fn terminal_names(spec: &Spec) -> Vec<&str> {
    let name = |terminal: TerminalId| match spec[terminal].kind {
        TerminalKind::End => "end of input",
        TerminalKind::Declared | TerminalKind::Inline(_) => spec.grammar[terminal].name.as_str(),
        TerminalKind::Unlexed | TerminalKind::Damaged => "",
    };
    spec.grammar.terminals().map(name).collect()
}

pub(super) fn statics(
    analysis: &Analysis,
    lexer: &Lexer,
    compiled: Option<&Compiled>,
    parser: &Parser,
    steps: &Steps,
) -> TokenStream {
    let spec = &analysis.spec;
    let driver = |name: TokenStream| quote!(pub(super) use rt::#name as DRIVER;);
    let driver = match &parser.tables {
        Tables::Lr => driver(quote!(Lr)),
        Tables::Glr => TokenStream::new(),
        Tables::Ll(table) if analysis.algorithm == Algorithm::Descent => {
            descent::procedures(analysis, &parser.inlined.grammar, table)
        }
        Tables::Ll(_) => driver(quote!(Ll)),
        Tables::Operator(_) => driver(quote!(Operator)),
    };
    // Only `parse` uses it, and only if it runs on a driver.
    let quick_driver = match &parser.tables {
        Tables::Glr => TokenStream::new(),
        _ if analysis.backend == Backend::Direct => TokenStream::new(),
        tables => match matches!(tables, Tables::Lr).then(|| renamings(steps)).flatten() {
            Some(flags) => {
                quote!(pub(super) const QUICK_DRIVER: rt::Skipping = rt::Skipping(#flags);)
            }
            None => quote!(
                pub(super) use DRIVER as QUICK_DRIVER;
            ),
        },
    };
    let packed = Packed::new(spec, lexer, parser);
    let modes: Vec<_> =
        (0..packed.lexers.len()).map(|mode| format_ident!("LEXER_{mode}")).collect();
    let others =
        [(format_ident!("PARSER"), &packed.parser), (format_ident!("NODES"), &packed.shapes)];
    let arrays = modes
        .iter()
        .cloned()
        .zip(&packed.lexers)
        .chain(others)
        .map(|(name, bytes)| array(&name, bytes));
    let insertion = |terminal| match stand_in(spec, steps.plan, terminal) {
        None => 0,
        Some(StandIn::Unread | StandIn::Literal(..)) => 1,
        Some(StandIn::Given) => 2,
    };
    let insertable = Literal::byte_string(&Vec::from_iter(spec.grammar.terminals().map(insertion)));
    let repair_order = packed.repair_order.iter().map(|&terminal| number(terminal as usize));
    let error = packed.error.map(number).map_or(quote!(None), |it| quote!(Some(#it)));
    let rules = names::rule_variants(spec)
        .into_iter()
        .map(|RuleVariant { name, variant, .. }| quote!((Rule::#variant, #name)));
    let (max_depth, scan) = (number(analysis.max_depth), lexer::whole(compiled));
    quote! {
        #(#arrays)*

        pub(super) const LANGUAGE: rt::Language<'static> = rt::Language {
            lexers: &[#(rt::LexerTable::new(&#modes)),*],
            parser: rt::ParserTable::new(&PARSER),
            names: NAMES,
            insertable: #insertable,
            repair_order: &[#(#repair_order),*],
            error: #error,
            max_depth: #max_depth,
        };

        pub(super) static SHAPES: rt::Shapes<'static, Rule> = rt::Shapes::new(&[#(#rules),*], &NODES);

        #driver
        #quick_driver
        #scan
    }
}

/// A flag for each production that only renames a symbol, if they make chains that are worth skipping.
fn renamings(steps: &Steps) -> Option<Literal> {
    let grammar = &steps.inlined.grammar;
    let mut flags = vec![0; grammar.production_count()];
    let mut renamed = vec![Vec::new(); grammar.rule_count()];
    for id in grammar.productions().into_iter().filter(|&it| steps.is_renaming(it)) {
        flags[id.index()] = 1;
        renamed[grammar[id].rule.index()].extend(grammar[id].symbols[0].rule().map(Id::index));
    }
    // The grammar has no cycle, so each component is one rule, and comes after those that it renames.
    let mut lengths = vec![0; renamed.len()];
    for rule in Components::new(&renamed).members.concat() {
        lengths[rule] = renamed[rule].iter().map(|&it| lengths[it] + 1).max().unwrap_or(0);
    }
    lengths.iter().any(|&it| it >= MIN_CHAIN).then(|| Literal::byte_string(&flags))
}

fn array(name: &Ident, bytes: &[u8]) -> TokenStream {
    let (length, bytes) = (number(bytes.len()), Literal::byte_string(bytes));
    quote!(static #name: [u8; #length] = *#bytes;)
}
