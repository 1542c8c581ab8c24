//! What the parser does with values and spans on each shift and each reduction.
//!
//! There is one stack for each type of value, and one for spans. A production that leaves them all
//! as they are gets no code.

use super::actions::{Actions, OnError, Owner};
use super::number;
use super::plan::{Node, Plan, StackId, visit};
use super::repairs::{self, StandIn};
use crate::spec::{Input, InputKind, Operation, Spec, TokenValue};
use grammar_core::transform::{Inlined, Part};
use grammar_core::{Production, ProductionId, RuleId, Symbol, TerminalId};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};
use std::ops::Range;

/// Joins the code of several reductions into a branch that runs one.
pub(super) type Chooser<'a> = &'a dyn Fn(Vec<TokenStream>) -> TokenStream;

pub(super) struct Steps<'a> {
    pub spec: &'a Spec,
    pub inlined: &'a Inlined,
    pub plan: &'a Plan<'a>,
    pub actions: &'a Actions<'a>,
}

fn value(position: usize) -> Ident {
    format_ident!("__value_{position}")
}

fn span(position: usize) -> Ident {
    format_ident!("__span_{position}")
}

/// Makes `value` the newest of `stack`.
fn keep(stack: StackId, value: &TokenStream, place: OnError) -> TokenStream {
    let (path, local) = (stack.path(), stack.local());
    if place == OnError::Return {
        quote!(#path.push(#value);)
    } else {
        quote!(#local = __rt::Held::new(#value);)
    }
}

impl Steps<'_> {
    /// `text` as a constant of the input's type.
    fn constant(&self, text: &[u8]) -> TokenStream {
        let (bytes, text) = (Literal::byte_string(text), String::from_utf8_lossy(text));
        if let InputKind::Bytes = self.spec.input {
            quote!(#bytes.as_slice())
        } else {
            quote!(#text)
        }
    }

    /// The value of a token in one of its variants, given its text.
    fn token_value(
        &self,
        terminal: TerminalId,
        variant: usize,
        text: &TokenStream,
        on_error: OnError,
    ) -> Option<TokenStream> {
        let (info, owner) = (&self.spec[terminal], Owner::Token(terminal, variant));
        let decoded = || match self.spec.input {
            InputKind::Bytes => on_error.unwrap(quote!(__rt::decoded(#text))),
            _ => text.clone(),
        };
        match &info.variants[variant] {
            TokenValue::Text if info.ty.is_none() => Some(quote!(())),
            TokenValue::Text => Some(text.clone()),
            TokenValue::Decoded => Some(decoded()),
            TokenValue::Parsed => {
                let (ty, text) = (info.ty.as_ref().map(|ty| &ty.tokens), decoded());
                Some(on_error.unwrap(
                    quote!(<#ty as __rt::FromStr>::from_str(#text).map_err(|__error| {
                        use __rt::{DescribeAtAll as _, DescribeByText as _};
                        __rt::Unparsable(__error).describe()
                    })),
                ))
            }
            TokenValue::Action(it) => {
                let span =
                    it.bindings.span.iter().map(|_| quote!(__rt::Extent::of(__token).span()));
                let arguments: Vec<_> =
                    span.chain(it.bindings.value.iter().map(|_| text.clone())).collect();
                self.actions.call(owner, &arguments, on_error)
            }
            TokenValue::Arms(_) => {
                self.actions.call(owner, &[quote!(__rt::borrow(&mut __taken))], on_error)
            }
        }
    }

    /// The value of a token that recovery inserts, if it can have one.
    pub fn made_up(&self, terminal: TerminalId) -> Option<TokenStream> {
        match repairs::stand_in(self.spec, self.plan, terminal)? {
            StandIn::Unread => Some(quote!(())),
            StandIn::Given => self.actions.call(Owner::StandIn(terminal), &[], OnError::Return),
            StandIn::Literal(text, variant) => {
                self.token_value(terminal, variant, &self.constant(text), OnError::Return)
            }
        }
    }

    /// A direct parser gets the value in its local variable.
    pub fn shift(&self, terminal: TerminalId, on_error: OnError) -> TokenStream {
        let (info, symbol) = (&self.spec[terminal], Symbol::Terminal(terminal));
        let (stack, text) = (self.plan.stack(symbol), quote!(&__input[__token.span]));
        let mut values = Vec::new();
        if !self.plan.is_inert(terminal) {
            values.extend(
                (0..info.variants.len())
                    .filter_map(|it| self.token_value(terminal, it, &text, on_error)),
            );
        }
        let mut code = TokenStream::new();
        if let Some(last) = values.pop() {
            let variants = (0..values.len()).map(number);
            let mut value = if values.is_empty() {
                last
            } else {
                quote!(match __token.variant { #(#variants => #values,)* _ => #last })
            };
            value = if stack.is_some() { value } else { quote!({ _ = #value; }) };
            if let Some(made_up) = self.made_up(terminal).filter(|_| on_error == OnError::Return) {
                value = quote!(if __Pass::RECOVERS && __token.variant == __rt::MADE_UP { #made_up } else { #value });
            }
            code = stack.map_or(quote!(#value;), |stack| keep(stack, &value, on_error));
        }
        code.extend(
            self.plan
                .spanned
                .contains(&symbol)
                .then(|| quote!(__values.__spans.push(__rt::Extent::of(__token));)),
        );
        code
    }

    /// Whether a reduction only gives one symbol another name.
    pub fn is_renaming(&self, id: ProductionId) -> bool {
        let Production { rule, symbols, .. } = &self.inlined.grammar[id];
        symbols.len() == 1
            && *rule != RuleId::START
            && self
                .reduce_any(&[id], &|codes| codes.into_iter().collect(), None, OnError::Return)
                .0
                .is_empty()
    }

    /// Whether two productions take the same values and spans, and make one value in the same way.
    pub fn is_same_shape(&self, a: ProductionId, b: ProductionId) -> bool {
        let shape = |id| {
            let Production { rule, symbols, .. } = &self.inlined.grammar[id];
            let kept =
                symbols.iter().map(|it| (self.plan.stack(*it), self.plan.spanned.contains(it)));
            (*rule, kept.collect::<Vec<_>>(), self.in_place(id))
        };
        shape(a) == shape(b)
    }

    /// The code for whichever of some reductions of the same shape `choose` picks. In a direct parser
    /// the newest value may be `held` in a local variable. It also returns which is held afterwards.
    pub fn reduce_any(
        &self,
        ids: &[ProductionId],
        choose: Chooser,
        mut held: Option<StackId>,
        on_error: OnError,
    ) -> (TokenStream, Option<StackId>) {
        let Production { rule, symbols, .. } = &self.inlined.grammar[ids[0]];
        if *rule == RuleId::START {
            return (TokenStream::new(), None);
        }
        let (rule, in_place, mut code, mut still_held) =
            (Symbol::Rule(*rule), self.in_place(ids[0]), TokenStream::new(), None);
        // What is held must not be there when code of the user's runs, as that may panic.
        let is_plain =
            |&id: &ProductionId| self.inlined.origin(id).parts.iter().all(|it| *it == Part::Symbol);
        let mut last = TokenStream::new();
        for (position, &symbol) in symbols.iter().enumerate().rev() {
            let (name, Some(stack)) = (value(position), self.plan.stack(symbol)) else { continue };
            let (path, local) = (stack.path(), stack.local());
            match (Some(position) == in_place, held.take()) {
                (true, Some(_)) if ids.iter().all(is_plain) => still_held = Some(stack),
                (true, Some(_)) => code.extend(quote!(#path.push(#local.take());)),
                (true, None) => {}
                (false, Some(_)) => last = quote!(let #name = #local.take();),
                (false, None) => code.extend(quote!(let #name = #path.pop();)),
            }
        }
        code.extend(last);

        let made = self.plan.stack(rule).filter(|_| in_place.is_none());
        let place =
            if self.plan.stack_with_local(rule).is_some() { on_error } else { OnError::Return };
        let mut reads_spans = false;
        let evaluate = |&id: &ProductionId| {
            let (mut code, result) = self.evaluate(id, on_error, &mut reads_spans);
            code.extend(made.map(|stack| keep(stack, &quote!(#result), place)));
            code
        };
        code.extend(choose(ids.iter().map(evaluate).collect()));
        let held = made.filter(|_| place != OnError::Return).or(still_held);

        let spanned: Vec<_> =
            (0..symbols.len()).filter(|&at| self.plan.spanned.contains(&symbols[at])).collect();
        let keeps_span = self.plan.spanned.contains(&rule);
        if keeps_span && spanned.len() == 1 && !reads_spans {
            return (code, held);
        }
        let spans = spanned.into_iter().rev().map(span);
        let whole = keeps_span.then(|| self.span_of(ids[0], 0..symbols.len())).into_iter();
        (
            quote!(#(let #spans = __values.__spans.pop();)* #code #(__values.__spans.push(#whole);)*),
            held,
        )
    }

    /// Statements that make a production's value from those of its symbols, and the name of that value.
    fn evaluate(
        &self,
        id: ProductionId,
        on_error: OnError,
        reads_spans: &mut bool,
    ) -> (TokenStream, Ident) {
        let production = &self.inlined.grammar[id];
        let (symbols, rule) = (&production.symbols, Symbol::Rule(production.rule));
        let (in_place, mut code) = (self.in_place(id), TokenStream::new());
        let (origin, mut count) = (self.inlined.origin(id), symbols.len());
        let mut evaluate = |Node { production, places }, inner: Vec<Option<Ident>>| {
            let name = value(count);
            count += 1;
            if !self.plan.evaluated.contains(production) {
                return name;
            }
            let info = &self.spec[production];
            *reads_spans |=
                info.inputs.iter().any(|it| matches!(it, Input::Span(_) | Input::Text(..)));
            let input = |input: &Input| match input {
                Input::Unit => quote!(()),
                Input::Constant(text) => self.constant(text),
                Input::Value(at, _) => {
                    let name = inner[*at].clone().unwrap_or_else(|| value(places[*at]));
                    quote!(#name)
                }
                Input::Text(at, literal) => {
                    let (span, literal) = (span(places[*at]), self.constant(literal));
                    quote!(__rt::text_or(&__input[#span.span()], #literal))
                }
                Input::Span(range) => {
                    let extent = self.span_of(id, places[range.start]..places[range.end]);
                    quote!(#extent.span())
                }
            };
            let inputs: Vec<_> = info.inputs.iter().map(input).collect();
            if in_place.is_some() && production == origin.production {
                let path = self.plan.stack(rule).map(StackId::path);
                code.extend(inputs.get(1).map(|item| quote!(#path.append(#item);)));
            } else if let Some(call) =
                self.actions.call(Owner::Production(production), &inputs, on_error)
            {
                code.extend(quote!(let #name = #call;));
            } else {
                let ty = self.plan.made_type(Symbol::Rule(self.spec.grammar[production].rule));
                let (ty, value) = (
                    ty.map(|ty| &ty.tokens).into_iter(),
                    self.actions.built_in(production, &inputs),
                );
                code.extend(quote!(let #name #(: #ty)* = #value;));
            }
            name
        };
        let (result, _) = visit(origin, 0, &mut evaluate);
        (code, result)
    }

    /// The position of a symbol whose value can stay on its stack as the value of the whole: it is
    /// passed through, or it is a list that grows.
    fn in_place(&self, id: ProductionId) -> Option<usize> {
        let (origin, production) = (self.inlined.origin(id), &self.inlined.grammar[id]);
        let info = &self.spec[origin.production];
        let ((Operation::Tuple, [Input::Value(at, ty)])
        | (Operation::Append, [Input::Value(at, ty), _])) =
            (&info.operation, info.inputs.as_slice())
        else {
            return None;
        };
        let rule = Symbol::Rule(production.rule);
        let has_type = |symbol| {
            self.plan.is_kept(symbol)
                && self.plan.made_type(symbol).is_some_and(|it| it.key == ty.key)
        };
        let is_alone = production.symbols.iter().filter(|&&symbol| has_type(symbol)).count() == 1;
        let is_plain = origin.parts[..=*at].iter().all(|part| *part == Part::Symbol);
        (has_type(rule) && is_alone && is_plain).then_some(*at)
    }

    /// The span of some symbols of a production. Only those at its two ends need to have spans.
    fn span_of(&self, id: ProductionId, range: Range<usize>) -> TokenStream {
        let symbols = &self.inlined.grammar[id].symbols;
        let mut kept =
            range.clone().filter(|&at| self.plan.spanned.contains(&symbols[at])).map(span);
        match kept.next() {
            Some(first) => quote!(#first #(.to(#kept))*),
            None if range.end == symbols.len() => quote!(__rt::Extent::nothing(__next)),
            None => {
                let next = span(range.end);
                quote!(#next.before())
            }
        }
    }
}
