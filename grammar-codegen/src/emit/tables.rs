//! The static tables.

use super::{descent, lexer, number};
use crate::Algorithm;
use crate::analyze::{Analysis, Parser, Tables};
use crate::spec::{Spec, TerminalKind};
use grammar_core::lexer::Dfa;
use grammar_core::{TerminalId, ll, lr};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

/// A grammar's tables as the run time reads them.
pub struct Packed {
    /// The lexer's.
    pub lexer: Vec<u8>,
    /// The parser's.
    pub parser: Vec<u8>,
}

impl Packed {
    /// Packs both automata.
    pub fn new(dfa: &Dfa, parser: &Parser) -> Self {
        let grammar = &parser.inlined.grammar;
        Self {
            lexer: grammar_core::lexer::encode(dfa, grammar.terminal_count()),
            parser: match &parser.tables {
                Tables::Lr => lr::encode(grammar, &parser.lr),
                Tables::Ll(table) => ll::encode(grammar, table),
                Tables::Operator(relations) => relations.encode(grammar, &parser.lr),
            },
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

pub(super) fn statics(analysis: &Analysis, automata: Option<(&Dfa, &Parser)>) -> TokenStream {
    let names = terminal_names(&analysis.spec);
    let names = quote!(static NAMES: &[&str] = &[#(#names),*];);
    let Some((dfa, parser)) = automata else { return names };
    let driver = match &parser.tables {
        Tables::Lr => quote!(
            pub(super) use rt::Lr as DRIVER;
        ),
        Tables::Ll(table) if analysis.algorithm == Algorithm::Descent => {
            descent::procedures(analysis, &parser.inlined.grammar, table)
        }
        Tables::Ll(_) => quote!(
            pub(super) use rt::Ll as DRIVER;
        ),
        Tables::Operator(_) => quote!(
            pub(super) use rt::Operator as DRIVER;
        ),
    };
    let Packed { lexer, parser } = Packed::new(dfa, parser);
    let (lexer, parser) = (array(quote!(LEXER), &lexer), array(quote!(PARSER), &parser));
    let (max_depth, scan) = (number(analysis.max_depth), lexer::scan(dfa));
    quote! {
        #lexer
        #parser
        #names

        pub(super) const LANGUAGE: rt::Language<'static> = rt::Language {
            lexer: rt::LexerTable::new(&LEXER),
            parser: rt::ParserTable::new(&PARSER),
            names: NAMES,
            max_depth: #max_depth,
        };

        #driver
        #scan
    }
}

fn array(name: TokenStream, bytes: &[u8]) -> TokenStream {
    let (length, bytes) = (number(bytes.len()), Literal::byte_string(bytes));
    quote!(static #name: [u8; #length] = *#bytes;)
}
