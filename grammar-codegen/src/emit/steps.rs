//! What the parser does with values and spans on each shift and each reduction.
//!
//! There is one stack for each type of value, and one for spans. A production that leaves them all
//! as they are gets no code.

use super::actions::{Actions, Owner};
use super::number;
use super::plan::{Node, Plan, visit};
use super::signature::Signature;
use crate::analyze::Parser;
use crate::spec::{Input, Operation, Spec, TokenValue};
use grammar_core::support::{Id, Map};
use grammar_core::transform::{Inlined, Part};
use grammar_core::{ProductionId, RuleId, Symbol, TerminalId};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use std::ops::Range;

/// The most reductions with code in one function. rustc's time grows faster than a function does.
const ARMS_PER_FUNCTION: usize = 48;

/// The code for one production or terminal.
struct Arm {
    number: usize,
    code: TokenStream,
}

struct Steps<'a> {
    spec: &'a Spec,
    inlined: &'a Inlined,
    plan: &'a Plan<'a>,
    actions: &'a Actions<'a>,
}

/// The function that parses, and the type that holds its stacks.
pub(super) fn run(
    spec: &Spec,
    parser: &Parser,
    plan: &Plan,
    signature: &Signature,
    actions: &Actions,
) -> TokenStream {
    let Signature { generics, type_arguments, turbofish, where_clause, phantom, .. } = signature;
    let (parameters, arguments) = (signature.parameters(), signature.arguments());
    let steps = Steps { spec, inlined: &parser.inlined, plan, actions };
    let shifts =
        spec.grammar.terminals().map(|it| Arm { number: it.index(), code: steps.shift(it) });
    let shifts = arms(shifts.filter(|arm| !arm.code.is_empty()));

    let (mut local, mut movable) = (Vec::new(), Vec::new());
    for id in parser.inlined.grammar.productions() {
        let arm = Arm { number: id.index(), code: steps.reduce(id) };
        let parts = parser.inlined.origin(id).productions();
        let is_local = steps.touches_inferred(id)
            || parts.iter().any(|&it| actions.is_closure(Owner::Production(it)));
        if is_local { &mut local } else { &mut movable }
            .extend((!arm.code.is_empty()).then_some(arm));
    }
    let (mut reductions, mut functions) = (arms(local), TokenStream::new());
    if movable.len() <= ARMS_PER_FUNCTION {
        reductions.extend(arms(movable.drain(..)));
    }
    while !movable.is_empty() {
        let chunk: Vec<_> = movable.drain(..ARMS_PER_FUNCTION.min(movable.len())).collect();
        let (first, last) = (number(chunk[0].number), number(chunk[chunk.len() - 1].number));
        let (name, chunk) = (format_ident!("__reduce_from_{}", chunk[0].number), arms(chunk));
        reductions.extend(quote! {
            #first..=#last => #name #turbofish(#arguments &mut __values, __input, __production, __next)?,
        });
        functions.extend(quote! {
            #[inline(never)]
            fn #name #generics(
                #parameters
                __values: &mut __Values #type_arguments,
                __input: &'input __rt::str,
                __production: __rt::usize,
                __next: __rt::usize,
            ) -> __rt::Result<(), __rt::BoxedError> #where_clause {
                match __production { #chunk _ => {} }
                __rt::Ok(())
            }
        });
    }

    let (inferred, known): (Vec<_>, Vec<_>) = plan.types().partition(|ty| ty.inferred);
    let fields: Vec<_> = known.iter().map(|ty| plan.stack_name(ty)).collect();
    let field_types = known.iter().map(|ty| &ty.tokens);
    let inferred = inferred.iter().map(|ty| {
        let (witness, stack, tokens) = (plan.witness(ty), plan.stack_name(ty), &ty.tokens);
        quote! {
            let #witness = __rt::PhantomData::<#tokens>;
            let mut #stack = __rt::stack_of(#witness);
        }
    });
    let closures = &actions.closures;
    quote! {
        struct __Values #generics #where_clause {
            #(#fields: __rt::Stack<#field_types>,)*
            __spans: __rt::Stack<__rt::Span>,
            __generics: #phantom,
        }

        fn __run #generics(__input: &'input __rt::str, __entry: __rt::usize, #parameters)
            -> __rt::Result<__Values #type_arguments, __rt::ParseError> #where_clause
        {
            let mut __values = __Values {
                #(#fields: __rt::Stack::empty(),)*
                __spans: __rt::Stack::empty(),
                __generics: __rt::PhantomData,
            };
            #(#inferred)*
            #closures
            __tables::LANGUAGE.parse(__input, __entry, __tables::Lexer, __tables::DRIVER, #[inline(always)] |__step| {
                match __step {
                    __rt::Step::Shift(__token) => match __token.terminal { #shifts _ => {} },
                    __rt::Step::Reduce { production: __production, next: __next } => {
                        match __production { #reductions _ => {} }
                    }
                }
                __rt::Ok(())
            })?;
            __rt::Ok(__values)
        }

        #functions
    }
}

/// The arms of a `match`. Those with the same code become one.
fn arms(arms: impl IntoIterator<Item = Arm>) -> TokenStream {
    let mut merged = Vec::<(Vec<_>, TokenStream)>::new();
    let mut position_of = Map::new();
    for Arm { number: key, code } in arms {
        let position = *position_of.entry(code.to_string()).or_insert(merged.len());
        if position == merged.len() {
            merged.push((Vec::new(), code));
        }
        merged[position].0.push(number(key));
    }
    merged.into_iter().map(|(numbers, code)| quote!(#(#numbers)|* => { #code })).collect()
}

fn value(position: usize) -> Ident {
    format_ident!("__value_{position}")
}

fn span(position: usize) -> Ident {
    format_ident!("__span_{position}")
}

impl Steps<'_> {
    fn shift(&self, terminal: TerminalId) -> TokenStream {
        let (info, symbol) = (&self.spec[terminal], Symbol::Terminal(terminal));
        let text = quote!(&__input[__token.span]);
        let make = |(variant, how): (usize, &TokenValue)| match how {
            TokenValue::Text if info.ty.is_none() => Some(quote!(())),
            TokenValue::Text => Some(text.clone()),
            TokenValue::Parsed => {
                let ty = info.ty.as_ref().map(|ty| &ty.tokens);
                Some(quote!(<#ty as __rt::FromStr>::from_str(#text).map_err(|__error| {
                    #[allow(unused_imports)]
                    use __rt::{DescribeAtAll as _, DescribeByText as _};
                    __rt::Unparsable(__error).describe()
                })?))
            }
            TokenValue::Action(it) => {
                let span = it.bindings.span.iter().map(|_| quote!(__token.span));
                let arguments: Vec<_> =
                    span.chain(it.bindings.value.iter().map(|_| text.clone())).collect();
                self.actions.call(Owner::Token(terminal, variant), &arguments)
            }
        };
        let stack = self.plan.stack(symbol);
        let mut code = TokenStream::new();
        if stack.is_some() || info.variants.iter().any(|it| !matches!(it, TokenValue::Text)) {
            let mut values: Vec<_> = info.variants.iter().enumerate().filter_map(make).collect();
            let (last, variants) = (values.pop(), (0..values.len()).map(number));
            let value = match values.is_empty() {
                true => quote!(#last),
                false => quote!(match __token.variant { #(#variants => #values,)* _ => #last }),
            };
            code.extend(stack.map_or(quote!(_ = #value;), |stack| quote!(#stack.push(#value);)));
        }
        code.extend(
            self.plan
                .spanned
                .contains(&symbol)
                .then(|| quote!(__values.__spans.push(__token.span);)),
        );
        code
    }

    fn touches_inferred(&self, id: ProductionId) -> bool {
        let symbols = self.inlined.grammar[id].symbols.iter();
        symbols.filter_map(|&symbol| self.plan.made_type(symbol)).any(|ty| ty.inferred)
    }

    fn reduce(&self, id: ProductionId) -> TokenStream {
        let production = &self.inlined.grammar[id];
        let (symbols, rule) = (&production.symbols, Symbol::Rule(production.rule));
        if production.rule == RuleId::START {
            return TokenStream::new();
        }
        let (values, reads_spans) = self.reduce_values(id);
        let spanned: Vec<_> =
            (0..symbols.len()).filter(|&at| self.plan.spanned.contains(&symbols[at])).collect();
        let keeps_span = self.plan.spanned.contains(&rule);
        if keeps_span && spanned.len() == 1 && !reads_spans {
            return values;
        }
        let spans = spanned.into_iter().rev().map(span);
        let whole = keeps_span.then(|| self.span_of(id, 0..symbols.len())).into_iter();
        quote!(#(let #spans = __values.__spans.pop();)* #values #(__values.__spans.push(#whole);)*)
    }

    /// The code for the values of a reduction, and whether it reads spans.
    fn reduce_values(&self, id: ProductionId) -> (TokenStream, bool) {
        let production = &self.inlined.grammar[id];
        let (symbols, rule) = (&production.symbols, Symbol::Rule(production.rule));
        let in_place = self.in_place(id);
        let mut code = TokenStream::new();
        for (position, &symbol) in
            symbols.iter().enumerate().rev().filter(|&(at, _)| Some(at) != in_place)
        {
            let name = value(position);
            code.extend(self.plan.stack(symbol).map(|stack| quote!(let #name = #stack.pop();)));
        }

        let (origin, mut count, mut reads_spans) = (self.inlined.origin(id), symbols.len(), false);
        let mut evaluate = |Node { production, places }, inner: Vec<Option<Ident>>| {
            let name = value(count);
            count += 1;
            if !self.plan.evaluated.contains(production) {
                return name;
            }
            let info = &self.spec[production];
            reads_spans |=
                info.inputs.iter().any(|it| matches!(it, Input::Span(_) | Input::Text(_)));
            let input = |input: &Input| match input {
                Input::Unit => quote!(()),
                Input::Constant(text) => quote!(#text),
                Input::Value(at, _) => {
                    let name = inner[*at].clone().unwrap_or_else(|| value(places[*at]));
                    quote!(#name)
                }
                Input::Text(at) => {
                    let span = span(places[*at]);
                    quote!(&__input[#span])
                }
                Input::Span(range) => self.span_of(id, places[range.start]..places[range.end]),
            };
            let inputs: Vec<_> = info.inputs.iter().map(input).collect();
            if in_place.is_some() && production == origin.production {
                let stack = self.plan.stack(rule);
                code.extend(inputs.get(1).map(|item| quote!(__rt::append(#stack.top(), #item);)));
            } else if let Some(call) = self.actions.call(Owner::Production(production), &inputs) {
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
        if in_place.is_none() {
            code.extend(self.plan.stack(rule).map(|stack| quote!(#stack.push(#result);)));
        }
        (code, reads_spans)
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
            None if range.end == symbols.len() => quote!(__rt::Span::new(__next, __next)),
            None => {
                let next = span(range.end);
                quote!(__rt::Span::new(#next.start, #next.start))
            }
        }
    }
}
