//! Decides whether `recover` may run actions before it knows that the input has no error.

use crate::emit::values::steps::Steps;
use crate::spec::effects::{drops_a_call, has_effect};
use crate::spec::{Body, InputKind, Operation, Spec, TokenValue};
use proc_macro2::{Group, TokenStream};
use quote::quote;

/// A variant of the run time's `Haste`.
pub(super) fn choose(steps: &Steps) -> TokenStream {
    if steps.spec.has_guards() {
        // No check can ask them, and what a reduction by default has done cannot be undone.
        quote!(Never)
    } else if may_repeat(steps.spec) {
        quote!(AtOnce)
    } else if steps.salvaged().is_empty() {
        quote!(AfterCheck)
    } else {
        // A failure in such a reduction takes the values that its other actions need.
        quote!(Never)
    }
}

/// Whether nobody could tell, as far as the grammar shows, if an action ran in vain or ran again.
fn may_repeat(spec: &Spec) -> bool {
    let parameters = &spec.header.parameters;
    let is_pure = |action: &Group| {
        !has_effect(action.stream(), parameters) && !drops_a_call(action.stream(), parameters)
    };
    let in_productions =
        spec.grammar.productions().into_iter().all(|id| match &spec[id].operation {
            // One that gives no value is there for its effect.
            Operation::Action(_, Body::Written(action)) => {
                spec[spec.grammar[id].rule].ty.is_some() && is_pure(action)
            }
            _ => true,
        });
    let mut variants = spec.grammar.terminals().flat_map(|terminal| &spec[terminal].variants);
    let in_tokens = variants.all(|variant| match variant {
        TokenValue::Action(pattern) => pattern.action.iter().all(is_pure),
        _ => true,
    });
    // An outside token's value can be taken just once.
    in_productions && in_tokens && !matches!(spec.input, InputKind::Tokens(_))
}
