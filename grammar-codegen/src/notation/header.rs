//! `pub mod name<T>(parameter: T);`

use super::Result;
use super::cursor::Cursor;
use crate::ast::{Header, Parameter};
use crate::diagnostic::Diagnostic;
use proc_macro2::Delimiter;

impl Cursor<'_> {
    pub fn header(&mut self) -> Option<Header> {
        for _ in 0..self.attributes_length(0) / 2 {
            self.position += 1;
            let lints = self.enter(Delimiter::Bracket)?.allowed_lints();
            self.diagnostics.allowed.0.extend(lints);
        }
        let (attributes, start) = (self.since(0), self.position);
        if self.eat_word("pub") {
            self.group(Delimiter::Parenthesis);
        }
        let visibility = self.since(start);
        if !self.eat_word("mod") {
            let error =
                Diagnostic::error(self.loc(), "a grammar starts with the name of its module");
            self.diagnostics.push(error.help("write `mod name;` first"));
            return None;
        }
        let (loc, name) = (self.loc(), self.ident("the module's name"));
        let mut header = Header { attributes, visibility, ..Header::new(self.report(name)?, loc) };
        let rest = self.signature(&mut header);
        if self.report(rest).is_none() {
            self.skip_statement();
        } else if !self.eat(';') && !self.is_done() {
            self.error(self.loc_since(self.position), "expected `;` after the header");
        }
        Some(header)
    }

    fn signature(&mut self, header: &mut Header) -> Result<()> {
        let start = self.position;
        if self.is_punct(0, '<') && !self.starts_rule(0) {
            self.skip_balanced(|it| it.position > start)?;
            header.generics = self.parse_since(start, "a list of generics")?;
        }
        if let Some(mut inside) = self.enter(Delimiter::Parenthesis) {
            header.parameters = inside.commas(Cursor::parameter)?;
        }
        if self.is_word(0, "where") {
            let start = self.position;
            self.skip_balanced(|_| false)?;
            header.generics.where_clause = Some(self.parse_since(start, "a `where` clause")?);
        }
        Ok(())
    }

    fn parameter(&mut self) -> Result<Parameter> {
        let binding = self.binding()?;
        self.expect(':')?;
        let start = self.position;
        self.skip_balanced(|it| it.is_punct(0, ','))?;
        Ok(Parameter { binding, ty: self.parse_since(start, "a type")? })
    }
}
