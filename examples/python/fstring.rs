//! The inside of an f-string.
//!
//! Up to Python 3.11 an f-string ends where any string would, and only then is it cut into fields.
//! The grammar parses the code of each. That recursion is shallow: code cannot hold a backslash, so
//! each level uses up one of the four kinds of quote.

use super::ast::{Expr, Part};
use super::builder::Builder;
use super::literal::{character_name, characters, merge};
use super::syntax::python;

/// The parts of `body`, which starts at `start` in the input.
pub fn parts<'a>(
    build: Builder<'a>,
    body: &'a str,
    start: usize,
    is_raw: bool,
) -> Result<&'a [Part<'a>], String> {
    Reader { build, rest: body, end: start + body.len(), is_raw }.parts(0)
}

struct Reader<'a> {
    build: Builder<'a>,
    rest: &'a str,
    /// Where `rest` ends in the input.
    end: usize,
    is_raw: bool,
}

impl<'a> Reader<'a> {
    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest;
        taken
    }

    fn eat(&mut self, text: &str) -> bool {
        self.rest.strip_prefix(text).map(|rest| self.rest = rest).is_some()
    }

    /// Reads the whole string, or a format that is inside `depth` fields.
    fn parts(&mut self, depth: usize) -> Result<&'a [Part<'a>], String> {
        let mut parts = Vec::new();
        loop {
            let literal = self.take(literal_length(self.rest, self.is_raw));
            parts.push(Part::Literal(characters(self.build.arena, literal, self.is_raw)?));
            if depth == 0 && self.eat("{{") {
                parts.push(Part::Literal("{"));
            } else if depth == 0 && self.eat("}}") {
                parts.push(Part::Literal("}"));
            } else if self.eat("{") {
                self.field(depth, &mut parts)?;
            } else if depth == 0 && self.eat("}") {
                return Err("a `}` outside a field must be doubled".into());
            } else {
                return Ok(merge(self.build, &parts));
            }
        }
    }

    /// Reads a field, from after its `{`.
    fn field(&mut self, depth: usize, parts: &mut Vec<Part<'a>>) -> Result<(), String> {
        if depth == 2 {
            return Err("its fields are nested too deeply".into());
        }
        let whole = self.rest;
        let value = self.code()?;
        let shows_code = self.eat("=");
        if shows_code {
            self.rest = self.rest.trim_ascii_start();
            let shown = &whole[..whole.len() - self.rest.len()];
            parts.push(Part::Literal(characters(self.build.arena, shown, true)?));
        }
        let mut conversion = None;
        if self.eat("!") {
            if !self.rest.starts_with(['s', 'r', 'a']) {
                return Err("`s`, `r` or `a` must follow the `!` in a field".into());
            }
            conversion = self.take(1).chars().next();
        }
        let format = if self.eat(":") { Some(self.parts(depth + 1)?) } else { None };
        if shows_code && format.is_none() {
            conversion = conversion.or(Some('r'));
        }
        parts.push(Part::Field { value, conversion, format });
        if self.eat("}") { Ok(()) } else { Err("a field lacks its `}`".into()) }
    }

    fn code(&mut self) -> Result<Expr<'a>, String> {
        let brace = self.end - self.rest.len() - 1;
        let code = self.take(code_length(self.rest)?);
        if code.trim_ascii().is_empty() {
            return Err("a field is empty".into());
        } else if code.contains('\\') {
            return Err("the code in a field cannot hold a backslash".into());
        }
        // The code is read as if in parentheses, so it may span lines.
        let source = self.build.arena.alloc_str(&["(", code, ")"].concat());
        let build = Builder { offset: self.build.offset + brace, ..self.build };
        python::field::parse(source, build)
            .map_err(|error| format!("in a field, {}", error.message()))
    }
}

/// How much of `text` comes before a brace that is no part of a `\N{...}`.
fn literal_length(text: &str, is_raw: bool) -> usize {
    let mut at = 0;
    loop {
        at += match text.as_bytes()[at..] {
            [] | [b'{' | b'}', ..] => return at,
            [b'\\', b'\\', ..] => 2,
            [b'\\', b'N', ..] if !is_raw => match character_name(&text[at + 1..]) {
                Some(name) => r"\N{}".len() + name.len(),
                // Decoding reports it.
                None => return text.len(),
            },
            _ => 1,
        };
    }
}

/// How much of `text` comes before a `=`, `!`, `:` or `}` that is in no operator, bracket or string.
fn code_length(text: &str) -> Result<usize, &'static str> {
    let mut depth = 0_usize;
    let mut at = 0;
    loop {
        let rest = &text.as_bytes()[at..];
        match rest {
            [] => return Err("a field lacks its `}`"),
            [b'#', ..] => return Err("the code in a field cannot hold a comment"),
            [b'=' | b'!' | b'<' | b'>', b'=', ..] => at += 1,
            [b'=' | b'!' | b':' | b'}', ..] if depth == 0 => return Ok(at),
            [b'(' | b'[' | b'{', ..] => depth += 1,
            [b')' | b']' | b'}', ..] => {
                depth = depth.checked_sub(1).ok_or("a bracket in a field closes nothing")?;
            }
            [first @ (b'\'' | b'"'), ..] => {
                let length = if rest.starts_with(&[*first; 3]) { 3 } else { 1 };
                let (quote, after) = text[at..].split_at(length);
                let inside = after.find(quote).ok_or("a string in a field is never closed")?;
                at += inside + 2 * length - 1;
            }
            _ => {}
        }
        at += 1;
    }
}
