//! What `recover` does with values when an action has failed, or a repair changes a phrase.
//!
//! An action that fails loses the value of its own phrase, and of those around it, up to a rule with
//! `#[insert]`. The actions beside it must still run, as they would if they were not inlined. So
//! some reductions are *salvaged*: each value is in a slot that may be empty, and `Losses` decides
//! which phrases are tried.

use super::actions::OnError;
use super::reductions::{span, value};
use super::steps::Steps;
use crate::emit::code::number;
use crate::spec::Type;
use grammar_core::support::{Id, Map};
use grammar_core::{ProductionId, Symbol};
use proc_macro2::TokenStream;
use quote::quote;

impl Steps<'_> {
    /// The productions in which an inlined action can fail, or an inlined rule has `#[insert]`.
    pub fn salvaged(&self) -> Vec<ProductionId> {
        let mut productions = self.inlined.grammar.productions();
        productions.retain(|&id| {
            let mut inner = self.inlined.origin(id).productions();
            inner.pop();
            let has_stand_in =
                |id: ProductionId| self.spec[self.spec.grammar[id].rule].stand_in.is_some();
            !inner.is_empty() && (self.can_fail_inside(id) || inner.into_iter().any(has_stand_in))
        });
        productions
    }

    /// The arms of a `match` on the number of a symbol, which drop its value and its span.
    pub fn discards(&self) -> TokenStream {
        let grammar = &self.inlined.grammar;
        let symbols =
            grammar.terminals().map(Symbol::Terminal).chain(grammar.rules().map(Symbol::Rule));
        let mut alike = Map::<_, Vec<_>>::new();
        for (at, symbol) in symbols.enumerate() {
            let kept = (self.plan.stack(symbol), self.plan.spanned.contains(&symbol));
            if kept != (None, false) {
                alike.entry(kept).or_default().push(number(at));
            }
        }
        let mut arms = TokenStream::new();
        for (&(stack, is_spanned), numbers) in alike.iter() {
            let stacks = stack.map(|stack| stack.path()).into_iter();
            let stacks = stacks.chain(is_spanned.then(|| quote!(__values.__spans)));
            arms.extend(quote!(#(#numbers)|* => { #(#stacks.discard();)* }));
        }
        arms
    }

    /// The arms of a `match` on the number of a rule, which make it up at `__span`.
    pub fn stand_ins(&self) -> TokenStream {
        let arm = |rule| {
            let symbol = Symbol::Rule(rule);
            let value = self.stand_in(symbol)?;
            let keep = match self.plan.stack(symbol).map(|stack| stack.path()) {
                Some(stack) => quote!(#stack.push(#value);),
                None => quote!(_ = #value;),
            };
            let is_spanned = self.plan.spanned.contains(&symbol);
            let span =
                is_spanned.then(|| quote!(__values.__spans.push(__rt::Extent::over(__span));));
            let key = number(rule.index());
            Some(quote!(#key => { #keep #span }))
        };
        self.spec.grammar.rules().filter_map(arm).collect()
    }

    fn dismantle(&self, ty: Option<&Type>) -> TokenStream {
        ty.and_then(|ty| self.dismantling.closure(ty)).unwrap_or(quote!(::core::mem::drop))
    }

    /// The code that salvages a reduction.
    pub fn salvage(&self, id: ProductionId) -> TokenStream {
        let Steps { plan, inlined, .. } = self;
        let symbols = &inlined.grammar[id].symbols;
        let spans = quote!(__values.__spans);
        let mut code = TokenStream::new();
        for (position, &symbol) in symbols.iter().enumerate().rev() {
            let at = number(position);
            if let Some(stack) = plan.stack(symbol).map(|stack| stack.path()) {
                let name = value(position);
                let dismantle = self.dismantle(plan.made_type(symbol));
                code.extend(quote!(let mut #name = __losses.take(#at, &mut #stack, #dismantle);));
            }
            if plan.spanned.contains(&symbol) {
                let name = span(position);
                code.extend(quote!(let #name = __losses.take_span(#at, &mut #spans);));
            }
        }

        let phrases = self.phrases(id);
        for phrase in &phrases {
            let name = value(phrase.number);
            let (own, inner): (Vec<_>, Vec<_>) =
                phrase.parts.iter().partition(|&&part| part < symbols.len());
            let own = own.into_iter().map(number);
            let inner = inner.into_iter().map(value);
            let taken = self.taken_by(phrase).into_iter().map(value);
            let make = match plan.evaluated.contains(phrase.node.production) {
                true => self.make(id, phrase, OnError::Return),
                false => quote!(let #name = ();),
            };
            let dismantle = self.dismantle(self.type_of(phrase));
            code.extend(quote! {
                let __is_whole = __losses.has_all(&[#(#own),*]) #(&& #inner.is_full())*;
                let mut #name = __losses.attempt(
                    __is_whole,
                    || { #(let #taken = #taken.take();)* #make __rt::Ok(#name) },
                    #dismantle,
                );
            });
            let rule = Symbol::Rule(self.spec.grammar[phrase.node.production].rule);
            if let Some(stand_in) = self.stand_in(rule).filter(|_| phrase.is_inner) {
                let [start, end] = [phrase.symbols().start, phrase.symbols().end].map(number);
                code.extend(quote!(__losses.fill(&mut #name, #start..#end, || #stand_in);));
            }
        }

        let rule = Symbol::Rule(inlined.grammar[id].rule);
        let result = value(symbols.len() + phrases.len() - 1);
        let stack = plan.stack(rule).map(|stack| stack.path()).into_iter();
        let whole = plan.spanned.contains(&rule).then(|| self.span_of(id, 0..symbols.len()));
        let whole = whole.into_iter();
        quote! {
            #code
            if __losses.conclude(&#result) { #(#stack.push(#result.take());)* #(#spans.push(#whole);)* }
        }
    }
}
