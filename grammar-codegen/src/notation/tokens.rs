//! `token`, `skip`, `mode`, `fragment` and `indent`.

use super::attributes::Attributes;
use super::cursor::{Cursor, Kind};
use super::fragments::Syntax;
use super::statements::Scope;
use super::{Result, fail};
use crate::ast::{File, FragmentDecl, Indent, MAIN_MODE, ModeDecl, Name, Setting, Term};
use crate::ast::{TokenArm, TokenDecl, TokenPattern};
use proc_macro2::Delimiter;

impl Cursor<'_> {
    pub fn mode(&mut self, scope: Scope, attributes: &Attributes, file: &mut File) -> Result<()> {
        self.position += 1;
        let name = self.name("the mode's name")?;
        let parent = self.eat(':').then(|| self.name("the mode that it inherits")).transpose()?;
        let Some(mut inside) = self.enter(Delimiter::Brace) else { return self.expected("`{`") };
        inside.statements_in(Scope { mode: Some(&name), ..scope }, file);
        let is_closed = attributes.is_closed;
        match file.modes.iter_mut().find(|known| known.name.text == name.text) {
            _ if name.text == MAIN_MODE && (is_closed || parent.is_some()) => {
                self.error(name.loc, "`main` can neither inherit a mode nor be `#[closed]`");
            }
            _ if name.text == MAIN_MODE => {}
            None => file.modes.push(ModeDecl { name, parent, is_closed }),
            Some(known) if known.parent.is_some() && parent.is_some() => {
                self.error(name.loc, format!("`{}` already inherits a mode", name.text));
            }
            Some(known) => {
                known.parent = known.parent.take().or(parent);
                known.is_closed |= is_closed;
            }
        }
        Ok(())
    }

    pub fn fragment(&mut self, attributes: Attributes, file: &mut File) -> Result<()> {
        self.position += 1;
        let name = self.name("the fragment's name")?;
        self.expect('=')?;
        self.eat('|');
        let mut patterns = Vec::new();
        while patterns.is_empty() || self.eat('|') {
            let loc = self.loc();
            patterns.push(Setting { value: self.pattern()?, loc });
        }
        file.fragments.push(FragmentDecl { name, patterns, allowed: attributes.allowed });
        Ok(())
    }

    /// What follows `indent`. It adds its two terminals to `tokens`.
    pub fn indent(&mut self, tokens: &mut Vec<TokenDecl>) -> Result<Indent> {
        let indent = self.name("a name for the token that opens a level")?;
        let dedent = self.name("a name for the token that closes a level")?;
        if !self.eat_word("after") {
            return self.expected("`after`, as in `indent INDENT DEDENT after NEWLINE;`");
        }
        let start = self.position;
        let Ok([newline]) = <[Term; 1]>::try_from(self.terminals(Self::ends_statement)?) else {
            return fail(self.loc_since(start), "just one terminal ends a line");
        };
        for name in [&indent, &dedent] {
            let name = Some(name.clone());
            tokens.push(TokenDecl { name, is_supplied: true, ..TokenDecl::default() });
        }
        Ok(Indent { indent, dedent, newline })
    }

    /// The declaration is kept even if it is malformed, so that its name stays defined.
    pub fn token(&mut self, scope: Scope, attributes: Attributes, file: &mut File) -> Result<()> {
        let Attributes { docs, allowed, label, of_token: attributes, .. } = attributes;
        let mode = scope.mode.filter(|mode| mode.text != MAIN_MODE).cloned();
        let mut token =
            TokenDecl { mode, label, attributes, docs, allowed, ..TokenDecl::default() };
        let is_skip = self.is_word(0, "skip");
        let loc = self.loc();
        self.position += 1;
        match self.peek(0) {
            _ if is_skip && scope.is_outside => {
                return fail(loc, "with `type Token`, the outside lexer does the skipping");
            }
            Kind::Word(_) if is_skip && self.is_punct(1, '=') => {
                token.skip_name = Some(self.name("the skip's name")?);
                self.position += 1;
            }
            _ if is_skip => {}
            Kind::Literal if scope.is_outside => {
                let loc = self.loc();
                let literal = self.pattern()?;
                token.name = Some(Name { text: literal.to_string(), loc });
                token.literal = Some(literal);
            }
            _ => token.name = Some(self.name("the token's name")?),
        }
        token.is_supplied = !is_skip && token.attributes.implied.is_some();
        let result = match token.is_supplied {
            true if self.ends_statement() => Ok(()),
            true => {
                fail(self.loc(), "an implied token has no text, so it takes no type or pattern")
            }
            false => self.token_head(&mut token).and_then(|()| match scope.is_outside {
                true => self.arms(&mut token),
                false => self.patterns(&mut token),
            }),
        };
        file.tokens.push(token);
        if self.report(result).is_none() {
            self.skip_statement();
        }
        Ok(())
    }

    fn token_head(&mut self, token: &mut TokenDecl) -> Result<()> {
        if token.name.is_some() {
            if token.literal.is_some() && self.is_punct(0, ':') {
                return fail(
                    self.loc(),
                    "a literal's value is its text: for another, give the token a name",
                );
            } else if self.eat(':') {
                token.ty = Some(self.rust_type(|cursor| cursor.is_punct(0, '='))?);
            }
            self.expect('=')?;
        }
        self.eat('|');
        Ok(())
    }

    fn patterns(&mut self, token: &mut TokenDecl) -> Result<()> {
        loop {
            let start = self.position;
            let bindings = self.bindings()?;
            let loc = self.loc();
            let pattern = self.pattern()?;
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

    /// Rust patterns. A `|` with no action before it is part of one.
    fn arms(&mut self, token: &mut TokenDecl) -> Result<()> {
        loop {
            let start = self.position;
            let mut guard_start = None;
            let mut follows_name = false;
            while !(self.ends_statement()
                || self.is_action(token, follows_name && guard_start.is_none()))
            {
                guard_start = guard_start.or(self.is_word(0, "if").then_some(self.position));
                follows_name = matches!(self.peek(0), Kind::Word(word) if word != "_");
                self.skip_operand();
            }
            let end = self.position;
            let guard = guard_start.map(|keyword| self.rust_since(keyword + 1, Syntax::Expression));
            self.position = guard_start.unwrap_or(end);
            if self.position == start {
                return self.expected("a Rust pattern");
            }
            let pattern = self.rust_since(start, Syntax::Pattern);
            let loc = self.loc_since(start);
            self.position = end;
            let action = self.group(Delimiter::Brace);
            match (&action, &token.literal) {
                (Some(_), Some(_)) => {
                    return fail(loc, "a literal's value is its text, so it takes no action");
                }
                (None, _) if token.ty.is_some() || !token.arms.is_empty() => {
                    return fail(
                        loc,
                        "this token has a value, so its pattern needs an action: `Tok::Num(n) { n }`",
                    );
                }
                _ => token.arms.push(TokenArm { pattern, guard, action, loc }),
            }
            if !self.eat('|') {
                return Ok(());
            }
        }
    }

    /// Whether braces are next that are an action, and not the fields of a pattern. After a name
    /// they are fields, unless they are the last thing that could give a typed token its value.
    fn is_action(&self, token: &TokenDecl, follows_name: bool) -> bool {
        let is_last = self.is_punct(1, ';')
            || self.is_punct(1, '|')
            || *self.peek(1) == Kind::End
            || self.starts_rule(1);
        self.is_group(0, Delimiter::Brace) && is_last && (token.ty.is_some() || !follows_name)
    }
}
