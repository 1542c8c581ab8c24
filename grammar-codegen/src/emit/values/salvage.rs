//! The reductions that `recover` makes phrase by phrase.
//!
//! An action that fails loses the value of its own phrase, and of those around it. The actions
//! beside it must still run, as they would if they were not inlined. So where an inlined action can
//! fail, each value is in a slot that may be empty, and `Losses` decides which phrases are tried.

use super::actions::OnError;
use super::reductions::{span, value};
use super::steps::Steps;
use crate::emit::code::number;
use crate::spec::Type;
use grammar_core::support::Id;
use grammar_core::{ProductionId, Symbol};
use proc_macro2::TokenStream;
use quote::quote;

/// The pieces of `__run` for those reductions.
pub(crate) struct Salvage {
    /// A statement that makes `__losses`.
    pub setup: TokenStream,
    /// Arms that come before all others.
    pub arms: TokenStream,
    /// A statement for after each step.
    pub after_step: TokenStream,
}

struct Writer<'a> {
    steps: &'a Steps<'a>,
    /// The stacks that those reductions take from.
    stacks: Vec<TokenStream>,
}

impl Salvage {
    /// There is none unless an inlined action can fail.
    pub fn new(steps: &Steps) -> Option<Self> {
        let mut productions = steps.inlined.grammar.productions();
        productions.retain(|&id| steps.can_fail_inside(id));
        if productions.is_empty() {
            return None;
        }
        let mut writer = Writer { steps, stacks: Vec::new() };
        let codes: Vec<_> = productions.iter().map(|&id| writer.reduction(id)).collect();
        let numbers: Vec<_> = productions.iter().map(|id| number(id.index())).collect();
        let stacks = writer.stacks;
        Some(Self {
            setup: quote! {
                let __losses = __rt::Losses::new(|__production| {
                    match __production.0 { #(#numbers)|* => true, _ => false }
                });
            },
            arms: quote!(#(#numbers if __Pass::RECOVERS => { #codes })*),
            after_step: quote! {
                if __Pass::RECOVERS { __losses.note_heights(&[#(#stacks.height()),*]); }
            },
        })
    }
}

impl Writer<'_> {
    /// The place of `stack` among those whose heights are noted.
    fn column(&mut self, stack: &TokenStream) -> TokenStream {
        let name = stack.to_string();
        let known = self.stacks.iter().position(|other| other.to_string() == name);
        let column = number(known.unwrap_or(self.stacks.len()));
        self.stacks.extend(known.is_none().then(|| stack.clone()));
        quote!(#column)
    }

    fn dismantle(&self, ty: Option<&Type>) -> TokenStream {
        ty.and_then(|ty| self.steps.dismantling.closure(ty)).unwrap_or(quote!(::core::mem::drop))
    }

    fn reduction(&mut self, id: ProductionId) -> TokenStream {
        let steps @ Steps { plan, inlined, .. } = self.steps;
        let symbols = &inlined.grammar[id].symbols;
        let spans = quote!(__values.__spans);
        let mut code = TokenStream::new();
        for (position, &symbol) in symbols.iter().enumerate().rev() {
            let at = number(position);
            if let Some(stack) = plan.stack(symbol).map(|stack| stack.path()) {
                let name = value(position);
                let column = self.column(&stack);
                let dismantle = self.dismantle(plan.made_type(symbol));
                code.extend(
                    quote!(let mut #name = __losses.take(#at, #column, &mut #stack, #dismantle);),
                );
            }
            if plan.spanned.contains(&symbol) {
                let name = span(position);
                let column = self.column(&spans);
                code.extend(quote!(let #name = __losses.take_span(#at, #column, &mut #spans);));
            }
        }

        let phrases = steps.phrases(id);
        for phrase in &phrases {
            let name = value(phrase.number);
            let [start, end] = [phrase.symbols().start, phrase.symbols().end].map(number);
            let inner = phrase.parts.iter().copied().filter(|&part| part >= symbols.len());
            let inner = inner.map(value);
            let taken = steps.taken_by(phrase).into_iter().map(value);
            let make = match plan.evaluated.contains(phrase.node.production) {
                true => steps.make(id, phrase, OnError::Return),
                false => quote!(let #name = ();),
            };
            let dismantle = self.dismantle(steps.type_of(phrase));
            code.extend(quote! {
                let __is_whole = __losses.has_all(#start, #end) #(&& #inner.is_full())*;
                let mut #name = __losses.attempt(
                    __is_whole,
                    || { #(let #taken = #taken.take();)* #make __rt::Ok(#name) },
                    #dismantle,
                );
            });
        }

        let rule = Symbol::Rule(inlined.grammar[id].rule);
        let result = value(symbols.len() + phrases.len() - 1);
        let stack = plan.stack(rule).map(|stack| stack.path()).into_iter();
        let whole = plan.spanned.contains(&rule).then(|| steps.span_of(id, 0..symbols.len()));
        let whole = whole.into_iter();
        quote! {
            #code
            if #result.is_full() { #(#stack.push(#result.take());)* #(#spans.push(#whole);)* }
        }
    }
}
