//! A small lexer as code.
//!
//! The code never backs up. Where it would have to, it hands the token over to the table.

mod bytes;
mod moves;
mod states;

pub(crate) use moves::{Opening, Run};

use super::code::{Keys, array, number};
use crate::Analysis;
use crate::automata::{Hashed, Lexer, Parser};
use crate::spec::Spec;
use bytes::{pattern, run};
use grammar_core::TerminalId;
use grammar_core::support::{Id, Map};
use moves::{Compiled, Move};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

/// A grammar's lexer, to be written as code.
pub(crate) struct LexerCode<'a> {
    spec: &'a Spec,
    /// By mode, unless that stays a table.
    modes: Vec<Option<Compiled<'a>>>,
    has_doubts: bool,
}

impl<'a> LexerCode<'a> {
    pub fn new(analysis: &'a Analysis, lexer: &'a Lexer, parser: &Parser) -> Self {
        let chosen = lexer.quick.iter().zip(&analysis.strategy.compiled_modes);
        let modes = chosen.map(|(quick, is_compiled)| is_compiled.then(|| Compiled::new(quick)));
        let has_doubts = parser.refinement.has_doubts();
        Self { spec: &analysis.spec, modes: modes.collect(), has_doubts }
    }

    /// The mode `main`, if it is compiled, and an offset is all that it needs to find a token.
    fn stateless(&self) -> Option<&Compiled<'a>> {
        self.modes.first()?.as_ref().filter(|_| !self.spec.has_lexer_state())
    }

    /// The terminals that a parser can tell by their first byte, and read later.
    pub fn openings(&self) -> Map<TerminalId, Opening> {
        self.stateless().map(Compiled::openings).unwrap_or_default()
    }

    /// The type `Lexer`.
    pub fn whole(&self) -> TokenStream {
        let mut items = TokenStream::new();
        let mut arms = TokenStream::new();
        for (mode, compiled) in self.modes.iter().enumerate() {
            let Some(compiled) = compiled else { continue };
            let own = self.mode(compiled);
            let name = format_ident!("mode_{mode}");
            let key = number(mode);
            if mode == 0 {
                items.extend(own);
                arms.extend(quote!(0 => scan(bytes, at),));
            } else {
                items.extend(quote!(mod #name { use super::rt::{self, prelude::*}; #own }));
                arms.extend(quote!(#key => #name::scan(bytes, at),));
            }
        }
        let body = match self.modes.len() {
            _ if arms.is_empty() => None,
            1 => Some(quote!(scan(bytes, at))),
            _ => Some(quote!(match _mode { #arms _ => rt::Scanned::Undecided(at) })),
        };
        let scanner = self.scanner(&format_ident!("Lexer"), body);
        quote!(#items #scanner)
    }

    /// The function `scan` of one mode, and its tables.
    fn mode(&self, compiled: &Compiled) -> TokenStream {
        // With a lookup in place of a branch, only the parser has to guess which sign comes.
        let mut start = compiled.start().clone();
        let mut signs = [0; 256];
        for (terminal, opening) in compiled.openings() {
            for (step, ranges) in opening.moves {
                if matches!(step, Move::Byte(state) if compiled.is_sign(state)) {
                    fill(&mut signs, &ranges, terminal);
                    start.remove(&step);
                }
            }
        }
        let signs = array(&format_ident!("SIGNS"), &signs);
        let look = quote! {
            if let Some(sign @ 1..) = bytes.get(at).map(|&byte| SIGNS[usize::from(byte)]) {
                return rt::Scanned::Token(rt::Token::new(rt::TerminalId(sign.into()), 0, at, at + 1));
            }
        };
        let after_space = look_after_space(compiled, &look);
        let end = match self.spec.modes.iter().any(|mode| mode.is_closed) {
            true => quote!(rt::Scanned::Undecided(at)),
            false => quote!(rt::Scanned::Token(rt::Token::new(rt::END, 0, at, at))),
        };
        let prelude = quote!(#look #after_space start = at; if at >= bytes.len() { return #end; });
        let code = states::code(compiled, &start, &prelude);
        let keywords = compiled.hashed.map(keywords);
        let table = compiled.needs_table().then(|| {
            let count = self.spec.grammar.terminal_count();
            let packed = grammar_core::lexer::encode(compiled.dfa, count, false);
            let bytes = array(&format_ident!("TABLE_BYTES"), &packed);
            quote!(#bytes const TABLE: rt::LexerTable<'static> = rt::LexerTable::read(&mut rt::Reader(&TABLE_BYTES));)
        });
        quote! {
            #signs
            #keywords
            #table

            #[inline(always)]
            pub(super) fn scan(bytes: &[u8], mut at: usize) -> rt::Scanned { #code }
        }
    }

    /// A type that scans by `body`, or else leaves every token to the table.
    fn scanner(&self, name: &Ident, body: Option<TokenStream>) -> TokenStream {
        let backs_up_far = self.modes.iter().flatten().any(Compiled::backs_up_far);
        let has_lines = self.spec.has_lines();
        let has_state = self.spec.has_lexer_state();
        let has_doubts = self.has_doubts;
        let body = body.into_iter();
        quote! {
            pub(super) struct #name;

            impl rt::Scan for #name {
                const LANGUAGE: &'static rt::Language<'static> = &LANGUAGE;
                const BACKS_UP_FAR: bool = #backs_up_far;
                const HAS_LINES: bool = #has_lines;
                const HAS_STATE: bool = #has_state;
                const HAS_DOUBTS: bool = #has_doubts;

                #(
                    #[inline(always)]
                    fn scan(bytes: &[u8], at: usize, _mode: usize) -> rt::Scanned { #body }
                )*
            }
        }
    }
}

/// The type that reads the rest of a token whose first byte has told its terminal.
pub(crate) fn finisher(terminal: TerminalId) -> Ident {
    format_ident!("Finish{}", terminal.index())
}

/// What `peek` must be like.
pub(crate) struct Peeking<'a> {
    /// The terminals that it gives by their first byte alone, with the rest unread.
    pub openings: &'a Map<TerminalId, Opening>,
    pub keys: Keys,
    /// Whether those are all, so that only comments and the end of input are left.
    pub is_complete: bool,
    /// Whether it is called from few enough places to be compiled into each.
    pub is_inline: bool,
}

/// The function `peek`, which finds the next token and its key. Also the finisher of each terminal
/// that `needs_finisher`.
pub(crate) fn lookahead(
    code: &LexerCode,
    peeking: &Peeking,
    needs_finisher: impl Fn(TerminalId) -> bool,
) -> TokenStream {
    let &Peeking { openings, keys, is_complete, is_inline } = peeking;
    let mut items = TokenStream::new();
    let mut quick = TokenStream::new();
    let ty = keys.ty();
    if let Some(compiled) = code.stateless().filter(|_| !openings.is_empty()) {
        let mut first = [0; 256];
        for (&terminal, opening) in openings {
            opening.moves.values().for_each(|ranges| fill(&mut first, ranges, terminal));
            items.extend(needs_finisher(terminal).then(|| {
                let body = states::code(compiled, &opening.moves, &quote!(start = at;));
                code.scanner(&finisher(terminal), Some(quote!(let mut at = at; #body)))
            }));
        }
        let first =
            first.map(|terminal| keys.of((terminal != 0).then_some(terminal.into()).as_slice()));
        items.extend(quote!(static FIRST: [#ty; 256] = [#(#first),*];));
        let terminal = keys.decode(&quote!(key));
        let look = quote! {
            if let Some(key @ 1..) = bytes.get(at).map(|&byte| FIRST[usize::from(byte)]) {
                return (rt::Token::new(rt::TerminalId(#terminal), 0, at, at), key);
            }
        };
        let after_space = look_after_space(compiled, &look);
        // Most other runs are a line break and its indentation.
        let after_run = compiled.blank().map(|ranges| {
            let blank = pattern(ranges);
            let run = run(ranges);
            let indentation =
                after_space.as_ref().map(|_| quote!(at = rt::skip_spaces(bytes, at + 1); #look));
            quote!(if let Some(#blank) = bytes.get(at) { #indentation #run #look })
        });
        quick = quote!(#look #after_space #after_run);
    }
    let key = keys.encode(quote!(token.terminal.0));
    let (inline, scan) = match (is_inline, is_complete) {
        (true, true) => (quote!(always), quote!(rt::rarely_scanned::<Lexer>(lexer, bytes, at))),
        (true, false) => (quote!(always), quote!(rt::scanned::<Lexer>(lexer, bytes, at))),
        (false, _) => (quote!(never), quote!(lexer.scan::<Lexer>(bytes, at))),
    };
    quote! {
        #items

        #[inline(always)]
        pub(super) fn peek(lexer: &mut rt::Lexer, bytes: &[u8], at: usize) -> (rt::Token, #ty) {
            #[inline(#inline)]
            fn find(lexer: &mut rt::Lexer, bytes: &[u8], mut at: usize) -> (rt::Token, #ty) {
                #quick
                let token = #scan;
                (token, #key)
            }
            let (token, key) = find(lexer, bytes, at);
            (token.apart(), key)
        }
    }
}

fn fill(table: &mut [u8; 256], ranges: &[(u8, u8)], terminal: TerminalId) {
    for &(first, last) in ranges {
        table[first.into()..=last.into()].fill(terminal.index() as u8);
    }
}

/// Steps over one space, if that is skipped, and runs `look`. A branch does better here than
/// arithmetic, which would make the next token's place wait for this byte.
fn look_after_space(compiled: &Compiled, look: &TokenStream) -> Option<TokenStream> {
    let has_space = compiled.blank()?.iter().any(|&(first, last)| (first..=last).contains(&b' '));
    has_space.then(|| quote!(if let Some(b' ') = bytes.get(at) { at += 1; #look }))
}

fn keywords(hashed: &Hashed) -> TokenStream {
    let slots = number((4 * hashed.keywords.len()).next_power_of_two());
    let ignores_case = hashed.ignores_case;
    let words = hashed.keywords.iter().map(|(text, terminal)| {
        let text = Literal::byte_string(text);
        let terminal = number(terminal.index());
        quote!((#text, rt::TerminalId(#terminal)))
    });
    quote!(static KEYWORDS: rt::Keywords<#slots, #ignores_case> = rt::Keywords::new(&[#(#words),*]);)
}
