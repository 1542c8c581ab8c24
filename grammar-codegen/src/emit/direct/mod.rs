//! An LR parser as code, in one function with no recursion.
//!
//! It makes the same moves as the table does, in the same order. It is faster because:
//!
//! - A state is a place in the code. Only those that a goto looks for are put on the stack.
//! - A token that its first byte tells is read only where it is shifted, by code of its own.
//! - The newest value is in a local variable, and goes to its stack only if another comes on top.

mod graph;

use super::actions::OnError;
use super::flow::Flow;
use super::lexer::{self, Compiled, Opening};
use super::number;
use super::plan::StackId;
use super::steps::Steps;
use crate::analyze::{Analysis, Parser};
use grammar_core::lexer::Effects;
use grammar_core::lr::{self, Action, Row};
use grammar_core::support::{Id, Map, Set};
use grammar_core::{ProductionId, Symbol, TerminalId};
use graph::{Graph, Next, Node, NodeId};
use proc_macro2::TokenStream;
use quote::quote;

/// The code of a direct parser.
pub(super) struct Direct {
    /// Items for the module of tables.
    pub lexer: TokenStream,
    /// Statements that parse `__input` from `__entry`, and return.
    pub body: TokenStream,
}

struct Writer<'a> {
    analysis: &'a Analysis,
    steps: &'a Steps<'a>,
    graph: Graph<'a>,
    openings: &'a Map<TerminalId, Opening>,
}

pub(super) fn parser(
    analysis: &Analysis,
    parser: &Parser,
    compiled: Option<&Compiled>,
    steps: &Steps,
) -> Direct {
    let rows = lr::rows(&parser.inlined.grammar, &parser.lr);
    let openings = &openings(analysis, compiled, &rows);
    let mut graph = Graph::new(parser, &rows, steps.plan, openings);
    let flow = Flow::with_copies(graph.nodes.iter().map(|node| graph.successors(node)).collect());
    // Rust can follow a variable into a loop with several heads only if all of them have it.
    while let Some(heads) =
        flow.shared_heads().find(|it| it.iter().any(|&head| graph.held[head] != graph.held[it[0]]))
    {
        heads.into_iter().for_each(|head| graph.held[head] = None);
    }

    let writer = Writer { analysis, steps, graph, openings };
    let code = flow.write(&|node, jump| writer.node(node, jump));
    let locals = steps.plan.types().filter(|ty| !ty.inferred).map(|ty| {
        let (local, ty) = (steps.plan.stack_of(ty).local(), &ty.tokens);
        quote!(let mut #local: #ty;)
    });
    let body = quote! {
        let __text = __text(__input);
        let (__bytes, mut __lexer) = (__text.bytes(), __rt::Lexer::new(&__tables::LANGUAGE, __text));
        let __start = __lexer.first_offset();
        let mut __token = __tables::peek(&mut __lexer, __bytes, __start);
        let mut __room = __rt::States::<__rt::u16>::unused();
        let mut __states = __room.up_to(__rt::usize::MAX);
        let (mut __depth, mut __reductions): (__rt::usize, __rt::usize) = (0, 0);
        #(#locals)*
        let __reason = 'parse: { #code };
        return __rt::Err(__rt::halted(&__tables::LANGUAGE, &mut __lexer, __entry, __token, __reason));
    };
    Direct { lexer: lexer::lookahead(compiled, openings, |it| !is_one_byte(analysis, it)), body }
}

/// The terminals that the parser may act on by their first byte alone.
fn openings(
    analysis: &Analysis,
    compiled: Option<&Compiled>,
    rows: &[Row],
) -> Map<TerminalId, Opening> {
    let lexemes = &analysis.spec.lexemes;
    let has_modes = lexemes.iter().any(|it| it.mode != 0);
    let mut openings = compiled.filter(|_| !has_modes).map(Compiled::openings).unwrap_or_default();
    // An invalid token takes a state's default, so one that may prove invalid must not do otherwise.
    let cells = rows.iter().flat_map(|row| &row.cells);
    let special: Set<_> =
        cells.filter(|cell| !matches!(cell.1, Some(Action::Shift(_)))).map(|cell| cell.0).collect();
    openings.retain(|terminal, opening| {
        let mut outcomes =
            lexemes.iter().map(|it| it.outcome).filter(|it| it.terminal == Some(*terminal));
        (opening.is_sure || !special.contains(terminal))
            && outcomes.all(|it| it.effects == Effects::default())
    });
    openings
}

fn is_one_byte(analysis: &Analysis, terminal: TerminalId) -> bool {
    let mut lexemes =
        analysis.spec.lexemes.iter().filter(|it| it.outcome.terminal == Some(terminal));
    // A letter may have another case that is longer.
    lexemes.all(|it| {
        it.outcome.variant == 0
            && matches!(it.pattern.literal(), Some(&[byte]) if !b"KSks".contains(&byte))
    })
}

impl Writer<'_> {
    fn node(&self, id: NodeId, jump: &dyn Fn(NodeId) -> TokenStream) -> TokenStream {
        let held = self.graph.held[id];
        let go = |held: Option<StackId>, next: Next| match next {
            Next::Node(node) => {
                let (moved, jump) = (self.hand_over(held, self.graph.held[node]), jump(node));
                quote!(#moved #jump)
            }
            Next::Accept => {
                let moved = self.hand_over(held, None);
                quote!(#moved return __rt::Ok(()))
            }
            Next::Fail => quote!(break 'parse __rt::Reason::Syntax),
        };
        let branch = |on: TokenStream, mut arms: Vec<(Next, Vec<usize>)>| {
            let last = arms.pop().map(|(next, _)| go(held, next));
            let arms = arms.into_iter().map(|(next, keys)| {
                let (keys, code) = (keys.into_iter().map(number), go(held, next));
                quote!(#(#keys)|* => { #code })
            });
            quote!(match #on { #(#arms)* _ => { #last } })
        };
        match &self.graph.nodes[id] {
            Node::Start(entries) => branch(
                quote!(__entry),
                entries.iter().enumerate().map(|(at, &it)| (Next::Node(it), vec![at])).collect(),
            ),
            &Node::Enter(state) => {
                let (key, next) =
                    (number(state.index()), go(held, Next::Node(self.graph.first[state.index()])));
                let push = self.graph.sought.contains(state).then(|| {
                    quote! {
                        if __depth >= __states.len() {
                            __states = __room.grow(__depth, __rt::usize::MAX);
                        }
                        __states[__depth] = #key;
                    }
                });
                quote!(#push #next)
            }
            Node::Choose { arms, otherwise } => {
                let arms = arms.iter().map(|(next, terminals)| {
                    (*next, terminals.iter().map(|it| it.index()).collect())
                });
                branch(quote!(__token.terminal), arms.chain([(*otherwise, Vec::new())]).collect())
            }
            Node::Goto(arms) => {
                let arms = arms.iter().map(|(next, states)| {
                    (Next::Node(*next), states.iter().map(|it| it.index()).collect())
                });
                branch(quote!(__states[__depth - 1]), arms.collect())
            }
            &Node::Shift { terminal, next, if_invalid } => {
                let read = self.read_rest(terminal, if_invalid.map(|it| go(held, it)));
                let (code, held) = self.shift(terminal, held);
                let next = go(held, Next::Node(next));
                quote!(#read #code #next)
            }
            &Node::Reduce { production, next } => {
                let (code, held) = self.reduce(production, held);
                let next = go(held, Next::Node(next));
                quote!(#code #next)
            }
        }
    }

    /// Puts the value in hand on its stack, and takes the one that is wanted.
    fn hand_over(&self, held: Option<StackId>, wanted: Option<StackId>) -> TokenStream {
        let (mut code, names) = (TokenStream::new(), |it: StackId| (it.path(), it.local()));
        if held != wanted {
            code.extend(held.map(names).map(|(stack, local)| quote!(#stack.push(#local);)));
            code.extend(wanted.map(names).map(|(stack, local)| quote!(#local = #stack.pop();)));
        }
        code
    }

    fn check_depth(&self) -> TokenStream {
        let limit = number(self.analysis.max_depth);
        quote!(if __depth >= #limit { break 'parse __rt::Reason::TooDeep; })
    }

    fn read_rest(&self, terminal: TerminalId, if_invalid: Option<TokenStream>) -> TokenStream {
        if !self.openings.contains_key(&terminal) {
            return TokenStream::new();
        } else if is_one_byte(self.analysis, terminal) {
            return quote!(__token.span.end = __token.span.start + 1;);
        }
        let (finisher, key, if_invalid) =
            (lexer::finisher(terminal), number(terminal.index()), if_invalid.into_iter());
        quote! {
            __token = __lexer.scan::<__tables::#finisher>(__bytes, __token.span.start);
            #(if __token.terminal != #key { #if_invalid })*
        }
    }

    fn shift(&self, terminal: TerminalId, held: Option<StackId>) -> (TokenStream, Option<StackId>) {
        let (check, made) = (self.check_depth(), self.steps.plan.stack(Symbol::Terminal(terminal)));
        let values = self.steps.shift(terminal, OnError::HaltInShift);
        let code = quote! {
            #check
            #values
            __depth += 1;
            __token = __tables::peek(&mut __lexer, __bytes, __token.span.end);
        };
        (code, made.or(held))
    }

    fn reduce(
        &self,
        production: ProductionId,
        held: Option<StackId>,
    ) -> (TokenStream, Option<StackId>) {
        let depth = match self.steps.inlined.grammar[production].symbols.len() {
            0 => {
                let check = self.check_depth();
                quote!(#check __depth += 1;)
            }
            1 => TokenStream::new(),
            length => {
                let fewer = number(length - 1);
                quote!(__depth -= #fewer;)
            }
        };
        let (values, held) = self.steps.reduce(production, held, OnError::HaltInReduce);
        (quote!(#depth let __next = __token.span.start; #values __reductions += 1;), held)
    }
}
