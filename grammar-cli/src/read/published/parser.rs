//! From the tokens of any dialect to rules.

use super::dialect::Dialect;
use super::model::{Count, Expression, Form, Result, Rule, fail, only_character, range};
use super::token::{Bracket, Comment, Kind, Scanned, Token, spaced};
use grammar::Span;

/// How deep brackets and operators may nest. Later stages recurse that deep.
const MAX_NESTING: usize = 32;

/// A rule, or more alternatives for one.
pub struct Statement {
    pub rule: Rule,
    pub may_repeat: bool,
}

pub fn parse(text: &str, scanned: &Scanned, dialect: Dialect) -> Result<Vec<Statement>> {
    let is_head = |token: &Token| matches!(token.kind, Kind::Head { .. });
    let mut statements = Vec::new();
    let mut comments = &scanned.comments[..];
    let mut all = scanned.tokens.chunk_by(|_, next| !is_head(next)).peekable();
    while let Some(tokens) = all.next() {
        let Token { kind: Kind::Head { name, may_repeat }, span } = tokens[0].clone() else {
            return fail(
                tokens[0].span,
                "expected a rule here: remove this text, or make it a comment",
            );
        };
        let extent = Span::new(span.start, tokens[tokens.len() - 1].span.end);
        let next = all.peek().map(|next| next[0].span.start);
        let own;
        (own, comments) = comments.split_at(count_own(text, comments, extent, next));

        let mut parser = Parser { tokens: &tokens[1..], last: span, depth: 0 };
        let mut body = parser.choice()?;
        let is_blank = parser.last == span;
        parser.finish(dialect)?;
        let inner = own.iter().find(|comment| comment.span.start > span.start);
        match inner.filter(|comment| !dialect.has_terminators() || comment.span.end < extent.end) {
            Some(Comment { text, span }) if is_blank && !says_empty(text) => {
                body = Form::Prose(spaced(text)).at(*span)
            }
            None if is_blank && matches!(dialect, Dialect::Abnf | Dialect::W3c) => {
                return fail(span, "this rule has no definition");
            }
            _ => {}
        }
        let comments = own.iter().map(|comment| comment.text.trim().to_owned()).collect();
        statements.push(Statement { rule: Rule { name, span, body, comments }, may_repeat });
    }
    if statements.is_empty() {
        return fail(Span::default(), "there is no rule in this file");
    }
    Ok(statements)
}

fn says_empty(comment: &str) -> bool {
    matches!(comment.trim().to_lowercase().as_str(), "empty" | "nothing" | "epsilon" | "ε")
}

/// How many of `comments` belong to the rule at `extent`, and not to the one that starts at `next`.
fn count_own(text: &str, comments: &[Comment], extent: Span, next: Option<usize>) -> usize {
    let Some(next) = next else { return comments.len() };
    let column = |at: usize| at - text[..at].rfind('\n').map_or(0, |end| end + 1);
    let mut end = extent.end;
    let is_own = |comment: &&Comment| {
        let start = comment.span.start;
        let line_breaks = text[end.min(start)..start].matches('\n').count();
        end = end.max(comment.span.end);
        start < next
            && (line_breaks == 0 || line_breaks == 1 && column(start) > column(extent.start))
    };
    comments.iter().take_while(is_own).count()
}

struct Parser<'a> {
    tokens: &'a [Token],
    /// The span of the last token that was taken.
    last: Span,
    depth: usize,
}

impl<'a> Parser<'a> {
    fn peek(&self, ahead: usize) -> Option<&'a Kind> {
        self.tokens.get(ahead).map(|token| &token.kind)
    }

    fn bump(&mut self) {
        self.last = self.tokens[0].span;
        self.tokens = &self.tokens[1..];
    }

    fn next_span(&self) -> Span {
        self.tokens.first().map_or(self.last, |token| token.span)
    }

    fn since(&self, start: Span) -> Span {
        Span::new(start.start.min(self.last.start), self.last.end)
    }

    fn starts_item(&self) -> bool {
        matches!(self.peek(0), Some(Kind::Item(_) | Kind::Open(_) | Kind::Prefix(_)))
    }

    fn finish(&mut self, dialect: Dialect) -> Result<()> {
        match self.peek(0) {
            Some(Kind::End) => self.bump(),
            None if dialect.has_terminators() => {
                return fail(self.last, "expected `;` or `.` after this, to end the rule");
            }
            Some(Kind::Close(_)) => return fail(self.next_span(), "this bracket closes nothing"),
            Some(Kind::Ellipsis) => {
                return fail(
                    self.next_span(),
                    "this must stand between two single characters, the lower one first",
                );
            }
            Some(_) => return fail(self.next_span(), "expected a symbol before this"),
            None => {}
        }
        match self.peek(0) {
            Some(_) => fail(
                self.next_span(),
                "expected a rule here: remove this text, or make it a comment",
            ),
            None => Ok(()),
        }
    }

    fn choice(&mut self) -> Result<Expression> {
        let start = self.next_span();
        let mut members = vec![self.sequence()?];
        while let Some(Kind::Bar) = self.peek(0) {
            self.bump();
            members.push(self.sequence()?);
        }
        Ok(Expression::choice(members, self.since(start)))
    }

    fn sequence(&mut self) -> Result<Expression> {
        let start = self.next_span();
        let mut items = Vec::new();
        while self.starts_item() {
            items.push(self.exception()?);
            if let Some(Kind::Comma) = self.peek(0) {
                self.bump();
            }
        }
        Ok(Expression::sequence(items, self.since(start)))
    }

    fn deepen(&mut self) -> Result<()> {
        self.depth += 1;
        if self.depth > MAX_NESTING {
            return fail(self.last, format!("this nests deeper than the limit of {MAX_NESTING}"));
        }
        Ok(())
    }

    fn exception(&mut self) -> Result<Expression> {
        let outer = self.depth;
        let start = self.next_span();
        let mut left = self.repetition()?;
        while let Some(Kind::Minus) = self.peek(0) {
            self.bump();
            self.deepen()?;
            left = match left.form {
                // ISO writes "one or more" as any number, less the empty sequence.
                Form::Repeat(item, Count::ANY) if !self.starts_item() => {
                    item.repeated(Count::SOME, self.since(start))
                }
                _ => Form::Exception([left, self.repetition()?].into()).at(self.since(start)),
            };
        }
        self.depth = outer;
        Ok(left)
    }

    fn repetition(&mut self) -> Result<Expression> {
        let start = self.next_span();
        if let Some(&Kind::Prefix(count)) = self.peek(0) {
            self.bump();
            self.deepen()?;
            return Ok(self.repetition()?.repeated(count, self.since(start)));
        }
        let mut item = self.primary()?;
        while let Some(&Kind::Postfix(count)) = self.peek(0) {
            self.bump();
            self.deepen()?;
            item = item.repeated(count, self.since(start));
        }
        Ok(item)
    }

    fn primary(&mut self) -> Result<Expression> {
        let start = self.next_span();
        match self.peek(0) {
            Some(Kind::Item(form)) => {
                self.bump();
                Ok(self.range_from(form).unwrap_or_else(|| form.clone()).at(self.since(start)))
            }
            Some(&Kind::Open(bracket)) => {
                self.bump();
                self.deepen()?;
                let inside = self.choice()?;
                self.depth -= 1;
                if !matches!(self.peek(0), Some(&Kind::Close(closer)) if closer == bracket) {
                    return fail(start, "this bracket is not closed");
                }
                self.bump();
                Ok(match bracket {
                    Bracket::Group => inside,
                    Bracket::Optional => inside.repeated(Count::OPTIONAL, self.since(start)),
                    Bracket::Repeated => inside.repeated(Count::ANY, self.since(start)),
                })
            }
            _ => fail(self.last, "expected a symbol after this"),
        }
    }

    /// Takes the rest of `"a" … "z"` or of `a | … | z`, whose start was `first`.
    fn range_from(&mut self, first: &Form) -> Option<Form> {
        let length = match [0, 1, 2].map(|ahead| self.peek(ahead)) {
            [Some(Kind::Bar), Some(Kind::Ellipsis), Some(Kind::Bar)] => 3,
            [Some(Kind::Bar), Some(Kind::Ellipsis), _]
            | [Some(Kind::Ellipsis), Some(Kind::Bar), _] => 2,
            [Some(Kind::Ellipsis), ..] => 1,
            _ => return None,
        };
        let (Form::Literal(first), Kind::Item(Form::Literal(last))) = (first, self.peek(length)?)
        else {
            return None;
        };
        let [first, last] = [only_character(first)?, only_character(last)?];
        // Between `a` and `Z`, or `A` and `z`, it is unclear what is meant.
        let is_mixed = first.is_alphabetic()
            && last.is_alphabetic()
            && first.is_lowercase() != last.is_lowercase();
        if first >= last || is_mixed {
            return None;
        }
        (0..=length).for_each(|_| self.bump());
        Some(Form::Class(range(first, last)))
    }
}
