//! Settings, tokens and precedence.

use super::attributes::{Attributes, Place};
use super::cursor::{Cursor, Kind};
use super::{Result, fail};
use crate::ast::{File, Level, Setting, TokenDecl, TokenPattern};
use crate::diagnostic::{Diagnostic, Loc, nearest};
use grammar_core::Associativity;
use grammar_core::lr::ConflictCounts;
use proc_macro2::Delimiter;

const OPENING_WORDS: &[&str] = &[
    "algorithm",
    "backend",
    "expect",
    "ignore_case",
    "left",
    "max_depth",
    "nonassoc",
    "precedence",
    "right",
    "skip",
    "token",
    "type",
    "use",
];

impl Cursor<'_> {
    pub fn statements(&mut self, file: &mut File) {
        while !self.is_done() {
            if self.eat(';') {
                continue;
            }
            let mut attributes = Attributes::default();
            self.attributes(&mut attributes);
            let is_rule = self.is_rule();
            self.check_place(&attributes, if is_rule { Place::Rule } else { Place::Other });
            let result = match is_rule {
                true => self.rule(attributes, file),
                false => self.declaration(attributes, file),
            };
            let result = result
                .and_then(|()| if self.ends_statement() { Ok(()) } else { self.expected("`;`") });
            if self.report(result).is_none() {
                file.damaged = true;
                self.skip_statement();
            }
        }
    }

    /// Whether a `;` is next, or one of the things before which it may be left out.
    pub fn ends_statement(&self) -> bool {
        self.is_done() || self.is_punct(0, ';') || self.starts_rule(0)
    }

    /// Goes on to the next `;`.
    pub fn skip_statement(&mut self) {
        while !self.is_done() && !self.is_punct(0, ';') {
            self.position += 1;
        }
    }

    fn declaration(&mut self, attributes: Attributes, file: &mut File) -> Result<()> {
        let start = self.position;
        let word = self.name("a rule or a declaration")?;
        let settings = &mut file.settings;
        let associativity = match word.text.as_str() {
            "left" => Associativity::Left,
            "right" => Associativity::Right,
            "nonassoc" => Associativity::Nonassoc,
            "precedence" => Associativity::Unspecified,
            "token" | "skip" => return self.token(word.text == "token", attributes, file),
            "use" => {
                self.skip_statement();
                file.imports.push(self.since(start));
                return Ok(());
            }
            "algorithm" => return self.set(&mut settings.algorithm, word.loc, Self::algorithm),
            "backend" => return self.set(&mut settings.backend, word.loc, Self::backend),
            "ignore_case" => return self.set(&mut settings.ignore_case, word.loc, |_| Ok(())),
            "max_depth" => return self.set(&mut settings.max_depth, word.loc, Self::max_depth),
            "expect" => return self.set(&mut settings.expect, word.loc, Self::conflict_counts),
            "type" if self.eat_word("Error") => {
                self.expect('=')?;
                return self.set(&mut settings.error_type, word.loc, |it| it.rust_type(|_| false));
            }
            "type" => return self.expected("`Error`"),
            other => {
                let Some(meant) = nearest(other, OPENING_WORDS.iter().copied()) else {
                    return self.expected(&format!("`::=` after `{other}`"));
                };
                let error = Diagnostic::error(word.loc, format!("unknown statement `{other}`"));
                return Err(error.help(format!("did you mean `{meant}`?")).into());
            }
        };
        let members = self.terminals(Self::ends_statement)?;
        file.levels.push(Level { associativity, members, allowed: attributes.allowed });
        Ok(())
    }

    fn set<T>(
        &mut self,
        setting: &mut Option<Setting<T>>,
        opening: Loc,
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<()> {
        let value = read(self)?;
        let loc = opening.to(self.loc_since(self.position));
        if let Some(earlier) = setting.replace(Setting { value, loc }) {
            let error = Diagnostic::error(loc, "this setting is given twice");
            self.diagnostics.push(error.label(earlier.loc, "it is first given here"));
        }
        Ok(())
    }

    fn algorithm(&mut self) -> Result<crate::Algorithm> {
        let start = self.position;
        self.ident("the name of an algorithm")?;
        self.group(Delimiter::Parenthesis);
        self.text_since(start).parse().or_else(|message| fail(self.loc_since(start), message))
    }

    fn backend(&mut self) -> Result<()> {
        if self.eat_word("table") { Ok(()) } else { self.expected("`table`") }
    }

    fn max_depth(&mut self) -> Result<usize> {
        match (self.loc(), self.number()?) {
            (loc, depth) if depth == 0 || u32::try_from(depth).is_err() => {
                fail(loc, "`max_depth` must be at least 1 and less than 2³²")
            }
            (_, depth) => Ok(depth),
        }
    }

    /// `2 shift/reduce, 1 reduce/reduce`
    fn conflict_counts(&mut self) -> Result<ConflictCounts> {
        let (mut shift_reduce, mut reduce_reduce) = (None, None);
        loop {
            let (start, number) = (self.position, self.number()?);
            let count = match self.peek(0) {
                Kind::Word(word) if self.is_punct(1, '/') && self.is_word(2, "reduce") => {
                    match word.as_str() {
                        "shift" => Some(&mut shift_reduce),
                        "reduce" => Some(&mut reduce_reduce),
                        _ => None,
                    }
                }
                _ => None,
            };
            let Some(count) = count else {
                return self.expected("`shift/reduce` or `reduce/reduce`");
            };
            self.position += 3;
            if count.replace(number).is_some() {
                return fail(self.loc_since(start), "this kind of conflict is counted twice");
            } else if !self.eat(',') {
                let (shift_reduce, reduce_reduce) =
                    (shift_reduce.unwrap_or(0), reduce_reduce.unwrap_or(0));
                return Ok(ConflictCounts { shift_reduce, reduce_reduce });
            }
        }
    }

    /// The declaration is kept even if it is malformed, so that its name stays defined.
    fn token(&mut self, named: bool, attributes: Attributes, file: &mut File) -> Result<()> {
        let name = if named { Some(self.name("the token's name")?) } else { None };
        let Attributes { docs, allowed, .. } = attributes;
        let mut token = TokenDecl { name, docs, allowed, ..TokenDecl::default() };
        let result = self.token_body(&mut token);
        file.tokens.push(token);
        if self.report(result).is_none() {
            self.skip_statement();
        }
        Ok(())
    }

    fn token_body(&mut self, token: &mut TokenDecl) -> Result<()> {
        if token.name.is_some() {
            if self.eat(':') {
                token.ty = Some(self.rust_type(|it| it.is_punct(0, '='))?);
            }
            self.expect('=')?;
        }
        self.eat('|');
        loop {
            let (start, bindings) = (self.position, self.bindings()?);
            let (loc, pattern) = (self.loc(), self.pattern()?);
            let action = self.group(Delimiter::Brace);
            let is_bound = bindings.iter().next().is_some();
            if token.name.is_none() && (is_bound || action.is_some()) {
                return fail(
                    self.loc_since(start),
                    "skipped text has no value, so it takes no binding or action",
                );
            } else if is_bound && action.is_none() {
                return fail(
                    self.loc_since(start),
                    "a pattern with a binding needs an action of its own",
                );
            }
            token.patterns.push(TokenPattern { pattern, loc, bindings, action });
            if !self.eat('|') {
                return Ok(());
            }
        }
    }
}
