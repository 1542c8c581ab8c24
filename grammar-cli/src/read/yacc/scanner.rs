//! The tokens of a yacc file, up to its second `%%`.

use grammar_codegen::source_map::{Loc, Place, SourceMap};
use std::ops::Range;

/// A grammar symbol as it is written.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Symbol {
    Name(String),
    Character(String),
    /// A string. Two are the same token only if they are written alike, escapes and all.
    Text {
        text: String,
        written: String,
    },
}

impl Symbol {
    /// The name, or what the literal stands for.
    pub fn text(&self) -> &String {
        let (Self::Name(text) | Self::Character(text) | Self::Text { text, .. }) = self;
        text
    }

    /// Whether it is a token that Bison declares by itself.
    pub fn is_built_in(&self) -> bool {
        let names = ["error", "YYerror", "YYEOF", "YYUNDEF"];
        matches!(self, Self::Name(name) if names.contains(&name.as_str()))
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    /// With no `%`, and with `-` for `_`.
    Directive(String),
    Symbol(Symbol),
    Number(usize),
    /// `{ ... }`
    Code,
    /// `%?{ ... }`
    Predicate,
    /// `<type>`, or `%{ ... %}`, or `[name]`: nothing that the grammar depends on.
    Annotation,
    Separator,
    Punct(char),
}

#[derive(Clone, Debug)]
pub struct Token {
    pub kind: Kind,
    pub loc: Loc,
}

struct Scanner<'t> {
    text: &'t str,
    at: usize,
}

/// Some bytes that are no token, and why.
struct Fault {
    bytes: Range<usize>,
    message: String,
}

type Result<T> = std::result::Result<T, Fault>;

fn fail<T>(bytes: Range<usize>, message: impl Into<String>) -> Result<T> {
    Err(Fault { bytes, message: message.into() })
}

pub fn scan(text: &str, map: &mut SourceMap) -> super::Result<Vec<Token>> {
    tokens(text, map)
        .or_else(|fault| super::fail(map.add(Place::Bytes(fault.bytes)), fault.message))
}

fn tokens(text: &str, map: &mut SourceMap) -> Result<Vec<Token>> {
    let mut scanner = Scanner { text, at: 0 };
    let mut tokens = Vec::new();
    let mut separators = 0;
    while separators < 2 {
        scanner.skip_blanks()?;
        let start = scanner.at;
        let Some(kind) = scanner.token()? else { break };
        separators += usize::from(kind == Kind::Separator);
        tokens.push(Token { kind, loc: map.add(Place::Bytes(start..scanner.at)) });
    }
    Ok(tokens)
}

fn is_name_part(it: char) -> bool {
    it.is_ascii_alphanumeric() || "_.-".contains(it)
}

fn unclosed<T>(start: usize, what: &str) -> Result<T> {
    fail(start..start + 1, format!("this {what} is never closed"))
}

impl<'t> Scanner<'t> {
    fn rest(&self) -> &'t str {
        &self.text[self.at..]
    }

    fn eat(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        self.at += if found { prefix.len() } else { 0 };
        found
    }

    fn next(&mut self) -> Option<char> {
        self.rest().chars().next().inspect(|character| self.at += character.len_utf8())
    }

    fn take_while(&mut self, test: impl Fn(char) -> bool) -> &'t str {
        let rest = self.rest();
        let taken = &rest[..rest.find(|character| !test(character)).unwrap_or(rest.len())];
        self.at += taken.len();
        taken
    }

    /// Skips a comment, and says whether there was one.
    fn skip_comment(&mut self) -> Result<bool> {
        let start = self.at;
        if self.eat("//") {
            self.take_while(|character| character != '\n');
        } else if self.eat("/*") {
            let Some(end) = self.rest().find("*/") else { return unclosed(start, "comment") };
            self.at += end + 2;
        }
        Ok(self.at > start)
    }

    fn skip_blanks(&mut self) -> Result<()> {
        loop {
            self.take_while(|character| character.is_whitespace() || ",\u{1A}".contains(character));
            if self.eat("#line") {
                self.take_while(|character| character != '\n');
            } else if !self.skip_comment()? {
                return Ok(());
            }
        }
    }

    fn token(&mut self) -> Result<Option<Kind>> {
        let start = self.at;
        let here = start..start + 1;
        let Some(first) = self.next() else { return Ok(None) };
        Ok(Some(match first {
            '%' if self.eat("%") => Kind::Separator,
            '%' if self.eat("{") => self.code(start, "%}").map(|()| Kind::Annotation)?,
            '%' if self.eat("?") => {
                self.skip_blanks()?;
                if !self.eat("{") {
                    return fail(here, "expected `{` after `%?`");
                }
                self.code(start, "}").map(|()| Kind::Predicate)?
            }
            '%' => Kind::Directive(self.take_while(is_name_part).replace('_', "-")),
            '{' => self.code(start, "}").map(|()| Kind::Code)?,
            '<' => self.tag(start)?,
            '[' => {
                self.take_while(|character| character != ']' && character != '\n');
                if self.eat("]") { Kind::Annotation } else { return unclosed(start, "`[`") }
            }
            '"' => self.string(start, "\"")?,
            '_' if self.eat("(\"") => self.string(start, "\")")?,
            '\'' => match self.quoted(start, "'")? {
                text if text.chars().count() == 1 => Kind::Symbol(Symbol::Character(text)),
                _ => {
                    return fail(
                        start..self.at,
                        "a character literal must have just one character",
                    );
                }
            },
            '0'..='9' => self.number(start)?,
            ':' | ';' | '|' | '=' => Kind::Punct(first),
            _ if is_name_part(first) && first != '-' => {
                self.take_while(is_name_part);
                Kind::Symbol(Symbol::Name(self.text[start..self.at].into()))
            }
            _ => return fail(here, format!("`{}` has no meaning here", first.escape_debug())),
        }))
    }

    /// The rest of a number, which must fit in C's `int`.
    fn number(&mut self, start: usize) -> Result<Kind> {
        self.take_while(|character| character.is_ascii_alphanumeric());
        let written = self.text[start..self.at].to_ascii_lowercase();
        let (digits, radix) = written.strip_prefix("0x").map_or((&*written, 10), |hex| (hex, 16));
        match i32::from_str_radix(digits, radix) {
            Ok(number) => Ok(Kind::Number(number as usize)),
            Err(_) => fail(start..self.at, "expected a number below 2^31"),
        }
    }

    /// The rest of `"text"` or `_("text")`.
    fn string(&mut self, start: usize, close: &str) -> Result<Kind> {
        let inside = self.at;
        let text = self.quoted(start, close)?;
        let written = self.text[inside..self.at - close.len()].into();
        Ok(Kind::Symbol(Symbol::Text { text, written }))
    }

    /// The rest of `<type>`, which may nest and may have `->` in it.
    fn tag(&mut self, start: usize) -> Result<Kind> {
        let mut depth = 1;
        while depth > 0 {
            self.eat("->");
            match self.next() {
                Some('<') => depth += 1,
                Some('>') => depth -= 1,
                Some(_) => {}
                None => return unclosed(start, "`<`"),
            }
        }
        Ok(Kind::Annotation)
    }

    /// The rest of a literal, with its escapes decoded.
    fn quoted(&mut self, start: usize, close: &str) -> Result<String> {
        let mut text = String::new();
        while !self.eat(close) {
            match self.next() {
                None | Some('\n') => return unclosed(start, "literal"),
                Some('\\') => text.push(self.escape()?),
                Some(character) => text.push(character),
            }
        }
        Ok(text)
    }

    fn escape(&mut self) -> Result<char> {
        let first = self.at - 1;
        let number = |scanner: &mut Self, radix, longest: usize| {
            let rest = scanner.rest();
            let length = rest
                .chars()
                .take(longest)
                .take_while(|character| character.is_digit(radix))
                .count();
            scanner.at += length;
            u32::from_str_radix(&rest[..length], radix).ok().and_then(char::from_u32)
        };
        let character = match self.next() {
            Some('0'..='7') => {
                self.at -= 1;
                number(self, 8, 3)
            }
            Some('x') => number(self, 16, usize::MAX),
            Some('U') => number(self, 16, 8),
            Some('u') => number(self, 16, 4),
            Some(same @ ('\\' | '\'' | '"' | '?')) => Some(same),
            other => {
                other.and_then(|letter| "abtnvfr".find(letter)).map(|at| char::from(7 + at as u8))
            }
        };
        character.map_or_else(|| fail(first..self.at, "this escape has no meaning"), Ok)
    }

    /// Skips C, C++, D or Java up to `close`. Braces in literals and comments do not count.
    fn code(&mut self, start: usize, close: &str) -> Result<()> {
        let mut depth = 0usize;
        loop {
            let word =
                self.take_while(|character| character.is_ascii_alphanumeric() || character == '_');
            if (depth == 0 || close != "}") && self.eat(close) {
                return Ok(());
            } else if self.rest().starts_with("//") {
                // In C, a backslash at the end of the line joins the next one to it.
                while self.take_while(|character| character != '\n').trim_end().ends_with('\\')
                    && self.eat("\n")
                {}
                continue;
            } else if self.skip_comment()? {
                continue;
            }
            match self.next() {
                // C's other spelling of the braces.
                Some('<') if close == "}" && self.eat("%") => depth += 1,
                Some('%') if depth > 0 && self.eat(">") => depth -= 1,
                Some('{') => depth += 1,
                Some('}') => depth = depth.saturating_sub(1),
                Some('"') if ["R", "LR", "uR", "UR", "u8R"].contains(&word) => {
                    let end = format!("){}\"", self.take_while(|character| character != '('));
                    let Some(length) = self.rest().find(&end) else {
                        return unclosed(start, "code");
                    };
                    self.at += length + end.len();
                }
                // In `1'000` it only parts digits.
                Some('\'') if word.starts_with(|character: char| character.is_ascii_digit()) => {}
                Some(quote @ ('"' | '\'')) => self.skip_literal(quote),
                Some(_) => {}
                None => return unclosed(start, if close == "}" { "`{`" } else { "`%{`" }),
            }
        }
    }

    /// A quote that its line does not close is just a character, as in `#error don't`.
    fn skip_literal(&mut self, quote: char) {
        let start = self.at;
        loop {
            match self.next() {
                Some('\\') => drop(self.next()),
                None | Some('\n') => return self.at = start,
                Some(it) if it == quote => return,
                Some(_) => {}
            }
        }
    }
}
