//! How the macro learns which `#[cfg]` predicates hold.
//!
//! Only the compiler knows. So at the first predicate that is not settled, the macro calls itself
//! twice: under `#[cfg(p)]` with the answer `true`, and under `#[cfg(not(p))]` with `false`. The
//! compiler expands just one of the two.

use proc_macro2::TokenStream;
use quote::quote;
use std::cell::RefCell;

/// Each predicate costs a level of the compiler's `recursion_limit`, which is 128 by default.
const MAX_PREDICATES: usize = 100;

pub struct Configuration {
    /// Whether each predicate holds, in the order in which reading meets them.
    answers: Vec<bool>,
    /// The different predicates that reading has met.
    met: RefCell<Vec<TokenStream>>,
}

impl Configuration {
    pub fn new(answers: Vec<bool>) -> Self {
        Self { answers, met: RefCell::default() }
    }

    /// A predicate that is not settled holds for now: the grammar will be read again.
    pub fn holds(&self, predicate: &TokenStream) -> Result<bool, String> {
        let mut met = self.met.borrow_mut();
        let text = predicate.to_string();
        let index = met.iter().position(|known| known.to_string() == text).unwrap_or(met.len());
        if index == MAX_PREDICATES {
            return Err(format!(
                "a grammar may have at most {MAX_PREDICATES} different predicates"
            ));
        }
        if index == met.len() {
            met.push(predicate.clone());
        }
        Ok(self.answers.get(index) != Some(&false))
    }

    /// What is settled, as the macro is handed it.
    pub fn answers(&self) -> TokenStream {
        let answers = &self.answers;
        quote!(#(#answers)*)
    }

    /// The two calls that settle the next predicate, if one is left. They pass on `known`.
    pub fn question(
        &self,
        runtime: &TokenStream,
        known: &TokenStream,
        notation: &TokenStream,
    ) -> Option<TokenStream> {
        let met = self.met.borrow();
        let predicate = met.get(self.answers.len())?;
        Some(quote! {
            #[cfg(#predicate)]
            #runtime::__private::generate! { #known true; #notation }
            #[cfg(not(#predicate))]
            #runtime::__private::generate! { #known false; #notation }
        })
    }
}
