//! A small lexer as code.
//!
//! The code never backs up, never decodes a character, and never changes the mode. Where it would
//! have to, it hands the token over to the table.

mod bytes;
mod moves;

pub(crate) use moves::{Compiled, Opening, Run};

use super::code::{Keys, flow, number};
use crate::automata::Hashed;
use bytes::{pattern, run};
use grammar_core::TerminalId;
use grammar_core::lexer::{DfaStateId, Effects, Outcome};
use grammar_core::support::{Id, Map, Sort};
use moves::{Move, Moves};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

/// The type `Lexer`.
pub(crate) fn whole(compiled: Option<&Compiled>) -> TokenStream {
    let Some(compiled) = compiled else {
        return quote!(
            pub(super) use rt::ByTable as Lexer;
        );
    };
    // With a lookup in place of a branch, only the parser has to guess which sign comes.
    let mut start = compiled.start().clone();
    let mut signs = [0; 256];
    for (terminal, opening) in compiled.openings() {
        for (step, ranges) in opening.moves {
            if matches!(step, Move::Byte(it) if compiled.dfa[it].edges.is_empty() && compiled.dfa[it].outcome.is_some_and(|outcome| outcome.variant == 0))
            {
                fill(&mut signs, &ranges, terminal);
                start.remove(&step);
            }
        }
    }
    let signs = Literal::byte_string(&signs);
    let look = quote! {
        if let Some(sign @ 1..) = bytes.get(at).map(|&byte| SIGNS[usize::from(byte)]) {
            return rt::Scanned::Token(rt::Token::new(rt::TerminalId(sign.into()), 0, at, at + 1));
        }
    };
    let after_space = look_after_space(compiled, &look);
    let prelude = quote! {
        #look
        #after_space
        start = at;
        if at >= bytes.len() {
            return rt::Scanned::Token(rt::Token::new(rt::END, 0, at, at));
        }
    };
    let scanner = scanner(compiled, &format_ident!("Lexer"), &start, &prelude);
    let keywords = compiled.hashed.map(keywords);
    quote! {
        static SIGNS: [u8; 256] = *#signs;
        #keywords
        #scanner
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
    compiled: Option<&Compiled>,
    peeking: &Peeking,
    needs_finisher: impl Fn(TerminalId) -> bool,
) -> TokenStream {
    let &Peeking { openings, keys, is_complete, is_inline } = peeking;
    let mut items = TokenStream::new();
    let mut quick = TokenStream::new();
    let ty = keys.ty();
    if let Some(compiled) = compiled.filter(|_| !openings.is_empty()) {
        let mut first = [0; 256];
        for (&terminal, opening) in openings {
            opening.moves.values().for_each(|ranges| fill(&mut first, ranges, terminal));
            items.extend(needs_finisher(terminal).then(|| {
                scanner(compiled, &finisher(terminal), &opening.moves, &quote!(start = at;))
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

/// A type that scans from a start state with these moves, which runs `prelude` first.
fn scanner(compiled: &Compiled, name: &Ident, start: &Moves, prelude: &TokenStream) -> TokenStream {
    let moves_of = |state: DfaStateId| {
        if state == DfaStateId::START { start } else { &compiled.moves[state.index()] }
    };
    let successors = |state: DfaStateId| {
        if let Some((_, end)) = compiled.spelling(state) {
            return vec![end.index()];
        }
        let targets = moves_of(state).keys().filter_map(|step| match *step {
            Move::Byte(target) | Move::Character(target) => Some(target),
            _ => None,
        });
        let restart =
            (compiled.dfa[state].outcome == Some(Outcome::default())).then_some(DfaStateId::START);
        let mut targets: Vec<_> =
            targets.filter(|&target| target != state).chain(restart).map(Id::index).collect();
        targets.order();
        targets.dedup();
        targets
    };
    let edges: Vec<_> = compiled.dfa.states().map(successors).collect();
    let code = flow::structure(&edges, &|state, jump| {
        let state = DfaStateId::new(state);
        let prelude = (state == DfaStateId::START).then_some(prelude);
        let code = state_code(compiled, state, moves_of(state), jump);
        quote!(#prelude #code)
    });
    let is_plain = !compiled.has_modes && !compiled.backs_up_far();
    quote! {
        pub(super) struct #name;

        impl rt::Scan for #name {
            const IS_PLAIN: bool = #is_plain;

            #[inline(always)]
            fn scan(bytes: &[u8], mut at: usize) -> rt::Scanned {
                let mut start;
                #code
            }
        }
    }
}

fn state_code(
    compiled: &Compiled,
    id: DfaStateId,
    moves: &Moves,
    jump: &dyn Fn(usize) -> TokenStream,
) -> TokenStream {
    let undecided = quote!(return rt::Scanned::Undecided(start));
    if let Some((text, end)) = compiled.spelling(id) {
        let length = number(text.len());
        let text = Literal::byte_string(&text);
        let jump = jump(end.index());
        return quote!(if bytes.get(at..).and_then(<[u8]>::first_chunk) != Some(#text) { #undecided } at += #length; #jump);
    }
    let mut arms = TokenStream::new();
    for (&step, ranges) in moves {
        match step {
            Move::Stop => {}
            Move::Undecided => arms.extend(quote!(Some(0x80..) => #undecided,)),
            Move::Byte(target) if target == id => {}
            Move::Byte(target) if !moves.contains_key(&Move::Character(target)) => {
                let pattern = pattern(ranges);
                let jump = jump(target.index());
                arms.extend(quote!(Some(#pattern) => { at += 1; #jump }));
            }
            Move::Byte(_) => {}
            Move::Character(target) => {
                let ascii = moves.get(&Move::Byte(target)).into_iter().flatten();
                let pattern = pattern(&ascii.chain(ranges).copied().collect::<Vec<_>>());
                let jump = jump(target.index());
                arms.extend(quote!(Some(lead @ (#pattern)) => { at += lead.leading_ones().max(1) as usize; #jump }));
            }
        }
    }
    let stop = match compiled.dfa[id]
        .outcome
        .filter(|outcome| outcome.effects == Effects::default())
    {
        Some(outcome @ Outcome { terminal: Some(terminal), variant, .. }) => {
            let terminal = number(terminal.index());
            let variant = number(variant);
            match compiled.hashed.is_some_and(|hashed| hashed.words.contains(&outcome)) {
                true => {
                    quote!(return KEYWORDS.token(bytes, rt::Token::new(rt::TerminalId(#terminal), #variant, start, at)))
                }
                false => {
                    quote!(return rt::Scanned::Token(rt::Token::new(rt::TerminalId(#terminal), #variant, start, at)))
                }
            }
        }
        Some(_) => jump(DfaStateId::START.index()),
        None => undecided,
    };
    let run = moves.get(&Move::Byte(id)).map(|ranges| {
        if compiled.is_short_run(id, ranges) { bytes::short_run(ranges) } else { run(ranges) }
    });
    if arms.is_empty() {
        quote!(#run #stop)
    } else {
        quote!(#run match bytes.get(at) { #arms _ => { #stop } })
    }
}
