//! The functions of each entry point.

use super::input::Reading;
use super::number;
use super::plan::Plan;
use super::signature::Signature;
use crate::Algorithm;
use crate::analyze::{Analysis, Parser};
use crate::ast::{Backend, File};
use crate::spec::InputKind;
use grammar_core::support::Id;
use grammar_core::{RuleId, Symbol};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

/// A public function of an entry point.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Function {
    Parse,
    Recover,
    Tree,
    RecoverTree,
    ExpectedAfter,
    Forest,
}

impl Function {
    /// Those that a grammar has.
    pub fn all(analysis: &Analysis) -> &'static [Self] {
        match (analysis.algorithm, &analysis.spec.input) {
            // An outside token's value can be taken just once.
            (Algorithm::Glr, InputKind::Tokens(_)) => &[Self::Parse, Self::Tree],
            (Algorithm::Glr, _) => &[Self::Parse, Self::Tree, Self::Forest],
            _ => &[Self::Parse, Self::Recover, Self::Tree, Self::RecoverTree, Self::ExpectedAfter],
        }
    }

    pub fn name(self) -> Ident {
        format_ident!(
            "{}",
            match self {
                Self::Parse => "parse",
                Self::Recover => "recover",
                Self::Tree => "tree",
                Self::RecoverTree => "recover_tree",
                Self::ExpectedAfter => "expected_after",
                Self::Forest => "forest",
            }
        )
    }

    /// Its name before it is exported.
    pub fn inner_name(self, entry: usize) -> Ident {
        format_ident!("__{}_{entry}", self.name())
    }

    fn documentation(self, rule: &str) -> String {
        let errors = "\n\n # Errors\n\n The first error in the input";
        match self {
            Self::Parse => format!(
                " Parses all of the input as `{rule}`.{errors}, or the first that an action returns."
            ),
            Self::Recover => {
                format!(" Parses all of the input as `{rule}`, and goes on after each error.")
            }
            Self::Tree => format!(
                " The lossless syntax tree of the input as `{rule}`. It runs no actions.{errors}."
            ),
            Self::RecoverTree => format!(
                " The lossless syntax tree of the input as `{rule}`, whatever errors it has."
            ),
            Self::ExpectedAfter => format!(
                " The tokens that may follow the input, if it is to be a `{rule}`.{errors}."
            ),
            Self::Forest => format!(" Every parse of the input as `{rule}`.{errors}."),
        }
    }
}

/// Whether each entry point has a push parser.
pub(super) fn has_push_parser(analysis: &Analysis) -> bool {
    matches!(analysis.spec.input, InputKind::Tokens(_)) && analysis.algorithm != Algorithm::Glr
}

pub(super) fn push_parser_name(entry: usize) -> Ident {
    format_ident!("__Parser{entry}")
}

pub(super) struct Entries<'a> {
    pub file: &'a File,
    pub analysis: &'a Analysis,
    pub signature: &'a Signature<'a>,
    pub reading: Reading,
    /// With none the grammar has errors, and no body ever runs.
    pub built: Option<(&'a Parser, &'a Plan<'a>)>,
}

/// An entry point. A grammar with errors may have no rule for one.
#[derive(Clone, Copy)]
struct Entry {
    number: usize,
    rule: Option<RuleId>,
}

impl Entries<'_> {
    pub fn items(&self) -> TokenStream {
        let spec = &self.analysis.spec;
        let rules =
            spec.entries.iter().copied().map(Some).chain(spec.entries.is_empty().then_some(None));
        let mut items = self.reading.items.clone();
        for entry in rules.enumerate().map(|(number, rule)| Entry { number, rule }) {
            let functions = Function::all(self.analysis).iter();
            items.extend(
                functions.clone().map(|&it| self.function(entry, it, it.inner_name(entry.number))),
            );
            items.extend(has_push_parser(self.analysis).then(|| self.push_parser(entry)));
            // Its generated type has taken the name of its module.
            if let Some(ty) = entry.rule.and_then(|rule| super::syntax::namesake(spec, rule)) {
                let functions = functions.map(|&it| self.function(entry, it, it.name()));
                items.extend(quote!(impl #ty { #(#functions)* }));
            }
        }
        items.extend(self.weights());
        items.extend(self.built.map(|_| self.root()));
        items
    }

    /// Makes rustc count all that the grammar's Rust names as used, whichever functions are called.
    fn root(&self) -> TokenStream {
        let Signature { generics, type_arguments, where_clause, given, .. } = self.signature;
        let reader = &self.reading.users_item;
        let run = (!self.signature.has_unnamed_types())
            .then(|| quote!(let _ = __run::<#(#given,)* __rt::Direct>;));
        quote! {
            impl #generics __rt::Root<__Values #type_arguments> for () #where_clause {
                #[inline]
                fn mention() { let _ = #reader; #run }
            }
        }
    }

    fn value_type(&self, entry: Entry) -> TokenStream {
        entry
            .rule
            .and_then(|rule| self.analysis.spec[rule].ty.as_ref())
            .map_or(quote!(()), |ty| ty.tokens.clone())
    }

    /// An expression that takes the entry point's value from `values`.
    fn value(&self, entry: Entry, values: TokenStream) -> TokenStream {
        let stack =
            self.built.zip(entry.rule).and_then(|((_, plan), rule)| plan.stack(Symbol::Rule(rule)));
        stack.map(|it| it.name()).map_or(quote!(()), |stack| quote!(#values.#stack.pop()))
    }

    fn body(&self, code: TokenStream) -> TokenStream {
        if self.built.is_some() { code } else { quote!(loop {}) }
    }

    /// The pass that stops at the first error, by the tables.
    fn pass(&self, entry: Entry, driver: TokenStream) -> TokenStream {
        let (entry, is_outside) = (number(entry.number), self.file.settings.token_type.is_some());
        match self.analysis.algorithm {
            Algorithm::Glr if is_outside => {
                quote!(__rt::Generalized(&mut __source, #entry, __rt::AnySource, &__tables::SHAPES))
            }
            Algorithm::Glr => {
                quote!(__rt::Generalized(&mut __source, #entry, __tables::Lexer, &__tables::SHAPES))
            }
            _ if is_outside || self.file.settings.contextual.is_some() => {
                quote!(__rt::Driven(&mut __source, #entry, __tables::#driver))
            }
            _ => quote!(__rt::Fused(&mut __source, #entry, __tables::Lexer, __tables::#driver)),
        }
    }

    fn function(&self, entry: Entry, function: Function, name: Ident) -> TokenStream {
        let Reading { parameter, prelude, tree_input: (input_type, input), .. } = &self.reading;
        let (ty, at, value) =
            (self.value_type(entry), number(entry.number), self.value(entry, quote!(__values)));
        let run = |pass| {
            let call = self.signature.run(quote!(__values), &quote!(__input), pass);
            quote!(let mut __values = __Values::new(); #call)
        };
        let tree = quote!(__rt::Tree<'input, __tables::Rule, #input_type>);
        let fallible = |ty: TokenStream| quote!(__rt::Result<#ty, __rt::ParseError>);
        let (result, code) = match function {
            Function::Parse if self.analysis.backend == Backend::Direct => {
                let run = run(quote!(__rt::Direct(#at)));
                (fallible(ty), quote!(let __input = input_text; #run?; __rt::Ok(#value)))
            }
            Function::Parse => {
                let run = run(self.pass(entry, quote!(QUICK_DRIVER)));
                (fallible(ty), quote!(#prelude #run?; __rt::Ok(#value)))
            }
            Function::Recover => {
                let run = run(quote!(__rt::Recovering(&mut __source, #at, &mut __report)));
                let code = quote!(#prelude let mut __report = __rt::Report::blank(); #run.ok(); __report.with(|| #value));
                (quote!(__rt::Recovered<#ty>), code)
            }
            Function::Tree => {
                let pass = self.pass(entry, quote!(DRIVER));
                (
                    fallible(tree),
                    quote!(#prelude __tables::LANGUAGE.tree(#pass, #at, &__tables::SHAPES, #input)),
                )
            }
            Function::RecoverTree => (
                quote!(__rt::Recovered<#tree>),
                quote!(#prelude __tables::LANGUAGE.recover_tree(&mut __source, #at, &__tables::SHAPES, #input)),
            ),
            Function::ExpectedAfter => (
                fallible(quote!(__rt::Vec<__rt::TokenKind>)),
                quote!(#prelude __tables::LANGUAGE.expected_after(&mut __source, #at)),
            ),
            Function::Forest => {
                let (run, value_result) = (run(quote!(__parse)), fallible(ty.clone()));
                let evaluate = if self.built.is_some() {
                    quote!(impl __rt::Evaluate<Value = #ty>)
                } else {
                    quote!(fn(__rt::Nth) -> #value_result)
                };
                let code = quote! {
                    #prelude
                    let __parses = __rt::Reads::parses(__tables::Lexer, &__tables::LANGUAGE, &mut __source, #at)?;
                    let __evaluate = move |__parse: __rt::Nth<'_>| -> #value_result { #run?; __rt::Ok(#value) };
                    __rt::Ok(__rt::Forest::new(&__tables::LANGUAGE, &__tables::SHAPES, #at, __parses, __input, __evaluate))
                };
                (
                    fallible(quote!(__rt::Forest<'input, __tables::Rule, #evaluate, #input_type>)),
                    code,
                )
            }
        };
        let (generics, parameters, slots, where_clause) =
            match (function, self.signature.where_clause) {
                (Function::Parse | Function::Recover | Function::Forest, clause) => (
                    &self.signature.generics,
                    self.signature.public_parameters(),
                    self.signature.slots(),
                    Some(quote!(#clause)),
                ),
                _ => (
                    &self.reading.generics,
                    TokenStream::new(),
                    TokenStream::new(),
                    self.reading.where_clause.clone(),
                ),
            };
        let about = function
            .documentation(entry.rule.map_or("", |rule| &self.analysis.spec.grammar[rule].name));
        // So that a library compiles only those that are used.
        let inline = (function != Function::Parse).then(|| quote!(#[inline]));
        let body = self.body(quote!(#slots #code));
        quote! {
            #[doc = #about]
            #inline
            pub fn #name #generics(#parameter, #parameters) -> #result #where_clause { #body }
        }
    }

    fn weights(&self) -> Option<TokenStream> {
        let (parser, plan) = self.built.filter(|_| has_push_parser(self.analysis))?;
        let grammar = &parser.inlined.grammar;
        let weights = grammar
            .productions()
            .into_iter()
            .map(|id| (number(id.index()), plan.weight(&grammar[id])));
        let (productions, weights): (Vec<_>, Vec<_>) =
            weights.filter(|&(_, weight)| weight != 0).unzip();
        Some(
            quote!(fn __weight(__production: __rt::usize) -> __rt::isize { match __production { #(#productions => #weights,)* _ => 0 } }),
        )
    }

    fn push_parser(&self, entry: Entry) -> TokenStream {
        let Signature { generics, type_arguments, where_clause, phantom, .. } = self.signature;
        let InputKind::Tokens(token) = &self.analysis.spec.input else { return TokenStream::new() };
        let (name, token, feed, at) = (
            push_parser_name(entry.number),
            &token.tokens,
            &self.reading.feed,
            number(entry.number),
        );
        let (ty, value) = (self.value_type(entry), self.value(entry, quote!(self.values)));
        let (parameters, slots) = (self.signature.reborrowed_parameters(), self.signature.slots());
        let run =
            self.signature.run(quote!(self.values), &quote!(&self.feed), quote!(&mut self.state));
        let (values, reads_spans) = self.built.map_or((phantom.clone(), false), |(_, plan)| {
            (quote!(__Values #type_arguments), plan.reads_spans())
        });
        let new = self.body(quote! {
            Self { state: __rt::Pushed::new(&__tables::LANGUAGE, #at, __weight, #reads_spans), feed: #feed, values: __Values::new() }
        });
        let push = self.body(quote!(#slots self.state.push(&self.feed, input_token)?; #run));
        let finish = self.body(quote!(#slots self.state.finish()?; #run?; __rt::Ok(#value)));
        quote! {
            /// A parser that is handed one token at a time, and runs each action as soon as it can.
            pub struct #name #generics #where_clause {
                state: __rt::Pushed,
                feed: __rt::Feed<#token>,
                values: #values,
            }

            impl #generics #name #type_arguments #where_clause {
                /// A parser that has no token yet.
                #[inline]
                pub fn new() -> Self { #new }

                /// Takes the next token.
                ///
                /// # Errors
                ///
                /// A token that cannot come here is refused, and another may be pushed in its place.
                /// Any other error ends the parse.
                pub fn push(&mut self, input_token: impl __rt::TokenItem<#token>, #parameters) -> __rt::Result<(), __rt::ParseError> { #push }

                /// Just the tokens that may come next.
                pub fn expected(&self) -> __rt::Vec<__rt::TokenKind> { self.state.expected() }

                /// Ends the input, and gives the value.
                ///
                /// # Errors
                ///
                /// If the input cannot end here, or an action fails.
                #[inline]
                pub fn finish(mut self, #parameters) -> __rt::Result<#ty, __rt::ParseError> #where_clause { #finish }
            }

            impl #generics ::core::default::Default for #name #type_arguments #where_clause {
                #[inline]
                fn default() -> Self { Self::new() }
            }

            impl #generics ::core::fmt::Debug for #name #type_arguments #where_clause {
                fn fmt(&self, __formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    __formatter.debug_struct("Parser").field("expected", &self.expected()).finish_non_exhaustive()
                }
            }
        }
    }
}
