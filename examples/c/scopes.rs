//! Which names are types at the place that the parser has reached.

use super::ast::{Declarator, Derivation, Name, Specifier, Specifiers};
use std::collections::HashSet;

#[derive(Default)]
pub struct Scopes<'a> {
    types: HashSet<Name<'a>>,
    /// Each name that became a type, or ceased to be one, in the scopes that are open.
    changes: Vec<Name<'a>>,
    /// Where each open scope starts in `changes`. The file's scope is not listed.
    starts: Vec<usize>,
}

impl<'a> Scopes<'a> {
    pub fn is_type(&self, name: Name) -> bool {
        self.types.contains(name)
    }

    pub fn open(&mut self) {
        self.starts.push(self.changes.len());
    }

    /// Makes the innermost scope part of the one around it.
    pub fn dissolve(&mut self) {
        self.starts.pop();
    }

    /// Ends the innermost scope, and gives the names whose meaning it had changed.
    pub fn close(&mut self) -> Vec<Name<'a>> {
        let start = self.starts.pop().expect("each rule that closes a scope has opened it");
        let changed = self.changes.split_off(start);
        changed.iter().for_each(|name| self.toggle(name));
        changed
    }

    pub fn declare(&mut self, specifiers: Specifiers, declarator: Declarator<'a>) {
        let is_type = specifiers.iter().any(|specifier| matches!(specifier, Specifier::Typedef));
        if let Some(name) = declarator.name() {
            self.set(name, is_type);
        }
    }

    /// Declares a name that is no type.
    pub fn hide(&mut self, name: Name<'a>) {
        self.set(name, false);
    }

    /// Brings a function's parameters back into scope, for its body.
    pub fn hide_parameters(&mut self, function: Declarator<'a>) -> Result<(), &'static str> {
        match function.innermost() {
            Some(Derivation::Prototype { hidden, .. }) => {
                hidden.iter().for_each(|name| self.hide(name));
            }
            // A parameter in the old style cannot have the name of a type.
            Some(Derivation::OldStyle(_)) => {}
            _ => return Err("only a function can have a body"),
        }
        Ok(())
    }

    fn set(&mut self, name: Name<'a>, is_type: bool) {
        if self.is_type(name) != is_type {
            self.toggle(name);
            self.changes.push(name);
        }
    }

    fn toggle(&mut self, name: Name<'a>) {
        if !self.types.remove(name) {
            self.types.insert(name);
        }
    }
}
