//! A small lexer as code.
//!
//! The code never backs up and never decodes a character. Where it would have to, it hands the
//! token over to the table.

use super::{flow, number};
use grammar_core::lexer::{Dfa, DfaStateId, Outcome};
use grammar_core::support::{Id, Map, Sort};
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

/// A lexer with more states than this takes too long to compile, and stays a table.
const MAX_STATES: usize = 200;

/// With more ranges than this, testing sixteen bytes at once is no faster than one by one.
const MAX_VECTOR_RANGES: usize = 6;

/// What a byte does in a state.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Move {
    Stop,
    /// It is a whole character, or it stays in the state.
    Byte(DfaStateId),
    /// It starts a character beyond ASCII, and every one of those does the same.
    Character(DfaStateId),
    Undecided,
}

/// The first and the last byte of each range.
type Ranges = Vec<(u8, u8)>;

/// The type `Lexer`.
pub(super) fn scan(dfa: &Dfa) -> TokenStream {
    if dfa.state_count() > MAX_STATES {
        return quote!(
            pub(super) use rt::ByTable as Lexer;
        );
    }
    let mut moves = moves(dfa);
    let signs = Literal::byte_string(&take_signs(dfa, &mut moves[DfaStateId::START.index()]));
    let successors = |state: DfaStateId| {
        let targets = moves[state.index()].keys().filter_map(|it| match *it {
            Move::Byte(target) | Move::Character(target) => Some(target),
            _ => None,
        });
        let restart = (dfa[state].outcome == Some(Outcome::Skip)).then_some(DfaStateId::START);
        let mut targets: Vec<_> =
            targets.filter(|&it| it != state).chain(restart).map(Id::index).collect();
        targets.order();
        targets.dedup();
        targets
    };
    let edges: Vec<_> = dfa.states().map(successors).collect();
    let code = flow::structure(&edges, &|state, jump| {
        state_code(dfa, DfaStateId::new(state), &moves, jump)
    });
    quote! {
        static SIGNS: [u8; 256] = *#signs;

        pub(super) struct Lexer;

        impl rt::Scan for Lexer {
            #[inline(always)]
            fn scan(&self, bytes: &[u8], mut at: usize) -> rt::Scanned {
                let mut start;
                #code
            }
        }
    }
}

/// Takes out the start state's moves to tokens of one byte, and returns each byte's terminal or 0.
/// With a lookup in place of a branch, only the parser has to guess which of them comes.
fn take_signs(dfa: &Dfa, moves: &mut Map<Move, Ranges>) -> [u8; 256] {
    let mut signs = [0; 256];
    moves.retain(|step, ranges| {
        if let &Move::Byte(target) = step
            && let (Some(Outcome::Token { terminal, variant: 0 }), []) =
                (dfa[target].outcome, &dfa[target].edges[..])
            && let Ok(terminal) = u8::try_from(terminal.index())
        {
            ranges
                .iter()
                .for_each(|&(first, last)| signs[first.into()..=last.into()].fill(terminal));
            return false;
        }
        true
    });
    signs
}

/// For each state, the bytes that make each move.
fn moves(dfa: &Dfa) -> Vec<Map<Move, Ranges>> {
    let ascii: Vec<_> = ('\0'..='\x7F').map(|it| dfa.alphabet.class_of(it)).collect();
    let wide = dfa.alphabet.non_ascii_classes();
    let of_state = |id: DfaStateId| {
        let by_class = &mut vec![None; dfa.alphabet.count()][..];
        dfa[id].edges.iter().for_each(|edge| by_class[edge.class.index()] = Some(edge.target));
        let beyond_ascii = match by_class[wide[0].index()] {
            first if wide.iter().any(|class| by_class[class.index()] != first) => Move::Undecided,
            Some(target) if target == id => Move::Byte(id),
            first => first.map_or(Move::Stop, Move::Character),
        };
        let bytes =
            ascii.iter().map(|class| by_class[class.index()].map_or(Move::Stop, Move::Byte));
        let mut moves = Map::<_, Ranges>::new();
        let mut first = 0;
        for run in bytes.chain([beyond_ascii]).collect::<Vec<_>>().chunk_by(Move::eq) {
            let last = first + run.len() - 1;
            moves
                .entry(run[0])
                .or_default()
                .push((first as u8, if last == 0x80 { 0xFF } else { last as u8 }));
            first = last + 1;
        }
        moves
    };
    dfa.states().map(of_state).collect()
}

fn state_code(
    dfa: &Dfa,
    id: DfaStateId,
    all: &[Map<Move, Ranges>],
    jump: &dyn Fn(usize) -> TokenStream,
) -> TokenStream {
    let moves = &all[id.index()];
    let undecided = quote!(return rt::Scanned::Undecided(start));
    let token = |terminal: usize, variant: usize| {
        let (terminal, variant) = (number(terminal), number(variant));
        quote!(return rt::Scanned::Token(rt::Token::new(#terminal, #variant, start, at)))
    };
    let mut arms = TokenStream::new();
    for (&step, ranges) in moves {
        match step {
            Move::Stop => {}
            Move::Undecided => arms.extend(quote!(Some(0x80..) => #undecided,)),
            Move::Byte(target) if target == id => {}
            Move::Byte(target) if !moves.contains_key(&Move::Character(target)) => {
                let (pattern, jump) = (pattern(ranges), jump(target.index()));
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

    let (before, stop) = if id == DfaStateId::START {
        let end = token(0, 0);
        arms.extend(quote!(None => #end,));
        let blank = blank(dfa, all).map(|it| pattern(it)).into_iter();
        let before = quote! {
            #(at += usize::from(matches!(bytes.get(at), Some(#blank)));)*
            start = at;
            if let Some(sign @ 1..) = bytes.get(at).map(|&byte| SIGNS[usize::from(byte)]) {
                return rt::Scanned::Token(rt::Token::new(sign.into(), 0, at, at + 1));
            }
        };
        (before, undecided)
    } else {
        let stop = match dfa[id].outcome {
            Some(Outcome::Token { terminal, variant }) => token(terminal.index(), variant),
            Some(Outcome::Skip) => jump(DfaStateId::START.index()),
            None => undecided,
        };
        (moves.get(&Move::Byte(id)).map(|ranges| run(id, ranges)).unwrap_or_default(), stop)
    };
    if arms.is_empty() {
        quote!(#before #stop)
    } else {
        quote!(#before match bytes.get(at) { #arms _ => { #stop } })
    }
}

/// The ASCII bytes of a skipped run such as `\s+`. Dropping one from the front of a run changes
/// nothing, so a lone blank can be stepped over with no branch to mispredict.
fn blank<'a>(dfa: &Dfa, moves: &'a [Map<Move, Ranges>]) -> Option<&'a Ranges> {
    let start = &dfa[DfaStateId::START];
    moves[DfaStateId::START.index()].iter().find_map(|(step, ranges)| {
        let &Move::Byte(run) = step else { return None };
        let restarts = |edge: &grammar_core::lexer::Edge| {
            edge.target == run && start.next(edge.class) == Some(run)
        };
        (dfa[run].outcome == Some(Outcome::Skip) && dfa[run].edges.iter().all(restarts))
            .then_some(ranges)
    })
}

/// Skips the bytes on which a state loops.
fn run(state: DfaStateId, ranges: &Ranges) -> TokenStream {
    let mut gaps = Ranges::new();
    let mut next = Some(0);
    for &(first, last) in ranges {
        gaps.extend(next.filter(|&next| next < first).map(|next| (next, first - 1)));
        next = last.checked_add(1);
    }
    gaps.extend(next.map(|next| (next, u8::MAX)));
    let negated = gaps.len() < ranges.len();
    let tested = if negated { &gaps } else { ranges };
    if tested.len() > MAX_VECTOR_RANGES {
        let pattern = pattern(ranges);
        return quote!(while let Some(#pattern) = bytes.get(at) { at += 1; });
    }
    let set = format_ident!("Run{}", state.index());
    let (firsts, lasts): (Vec<_>, Vec<_>) =
        tested.iter().map(|&(first, last)| (byte(first), byte(last))).unzip();
    quote! {
        struct #set;
        impl rt::ByteSet for #set {
            const RANGES: &'static [(u8, u8)] = &[#((#firsts, #lasts)),*];
            const NEGATED: bool = #negated;
        }
        at = rt::skip_while::<#set>(bytes, at);
    }
}

fn byte(byte: u8) -> Literal {
    Literal::byte_character(byte)
}

fn pattern(ranges: &[(u8, u8)]) -> TokenStream {
    let range = |&(first, last): &(u8, u8)| {
        let (is_one, first, last) = (first == last, byte(first), byte(last));
        if is_one { quote!(#first) } else { quote!(#first..=#last) }
    };
    let ranges = ranges.iter().map(range);
    quote!(#(#ranges)|*)
}
