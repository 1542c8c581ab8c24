//! The declarations and the rules of a yacc file.

use super::counts::Stated;
use super::scanner::{self, Kind, Symbol, Token};
use super::{Result, fail};
use crate::listing;
use grammar_codegen::Algorithm;
use grammar_codegen::ast::Setting;
use grammar_codegen::diagnostic::{Diagnostic, nearest};
use grammar_codegen::source_map::{Loc, SourceMap};
use grammar_core::Associativity;
use grammar_core::lr::Construction;

/// The directives that say nothing about the grammar.
const IGNORED: &[&str] = &[
    "code",
    "debug",
    "defines",
    "destructor",
    "error-verbose",
    "file-prefix",
    "fixed-output-files",
    "header",
    "ident",
    "initial-action",
    "language",
    "lex-param",
    "locations",
    "name-prefix",
    "no-lines",
    "output",
    "param",
    "parse-param",
    "printer",
    "pure-parser",
    "require",
    "skeleton",
    "token-table",
    "type",
    "union",
    "verbose",
    "yacc",
];

/// Something that the notation has no words for.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Loss {
    DynamicPrecedence,
    Merge,
    Predicate,
    ExpectReduceReduce,
    Nondeterministic,
    UnreachableStates,
}

#[derive(Clone)]
pub struct Mention {
    pub symbol: Symbol,
    pub loc: Loc,
}

pub struct Declared {
    pub token: Mention,
    pub number: Option<usize>,
    pub alias: Option<Mention>,
}

pub enum Part {
    Symbol(Mention),
    /// With the conflicts of the empty rule that it becomes, unless it is last.
    Action(String, Loc, Stated),
}

#[derive(Default)]
pub struct Alternative {
    pub parts: Vec<Part>,
    pub precedence: Option<Mention>,
    pub expect: Stated,
    pub loc: Loc,
}

impl Alternative {
    /// Once an action turns out to be in the middle, the counts so far are its own.
    fn push(&mut self, part: Part) {
        if let Some(Part::Action(_, _, expect)) = self.parts.last_mut() {
            *expect = std::mem::take(&mut self.expect);
        }
        self.parts.push(part);
    }
}

pub struct Rule {
    pub name: String,
    pub loc: Loc,
    pub alternatives: Vec<Alternative>,
}

#[derive(Default)]
pub struct Yacc {
    pub tokens: Vec<Declared>,
    pub levels: Vec<(Associativity, Vec<Mention>)>,
    pub starts: Vec<Mention>,
    /// What `%nterm` declares.
    pub nonterminals: Vec<Mention>,
    pub expect: Stated,
    /// The first `%expect` or `%expect-rr`, anywhere.
    pub first_count: Option<Loc>,
    pub algorithm: Option<Setting<Algorithm>>,
    pub no_default_precedence: bool,
    pub rules: Vec<Rule>,
    pub losses: Vec<(Loss, Loc)>,
}

impl Yacc {
    pub fn is_generalized(&self) -> bool {
        self.algorithm.is_some_and(|algorithm| algorithm.value == Algorithm::Glr)
    }

    /// The symbols of `%token` and of the precedence lines.
    pub fn declared_tokens(&self) -> impl Iterator<Item = &Mention> {
        let ranked = self.levels.iter().flat_map(|(_, members)| members);
        self.tokens.iter().map(|declared| &declared.token).chain(ranked)
    }

    /// The symbols after `%prec`.
    pub fn precedence_tokens(&self) -> impl Iterator<Item = &Mention> {
        self.alternatives().filter_map(|alternative| alternative.precedence.as_ref())
    }

    pub fn symbols_in_rules(&self) -> impl Iterator<Item = &Mention> {
        let parts = self.alternatives().flat_map(|alternative| &alternative.parts);
        parts.filter_map(|part| if let Part::Symbol(mention) = part { Some(mention) } else { None })
    }

    fn alternatives(&self) -> impl Iterator<Item = &Alternative> {
        self.rules.iter().flat_map(|rule| &rule.alternatives)
    }
}

struct Reader<'t> {
    text: &'t str,
    map: &'t SourceMap,
    tokens: Vec<Token>,
    at: usize,
    yacc: Yacc,
}

pub fn read(text: &str, map: &mut SourceMap) -> Result<Yacc> {
    let tokens = scanner::scan(text, map)?;
    let mut reader = Reader { text, map, tokens, at: 0, yacc: Yacc::default() };
    while !reader.eat(&Kind::Separator) {
        match reader.peek(0) {
            Some(Kind::Annotation | Kind::Punct(';')) => reader.at += 1,
            Some(Kind::Directive(_)) => reader.declaration()?,
            _ => return reader.expected("a declaration, or the `%%` before the rules"),
        }
    }
    while !matches!(reader.peek(0), None | Some(Kind::Separator)) {
        match reader.peek(0) {
            Some(Kind::Annotation | Kind::Punct(';')) => reader.at += 1,
            Some(Kind::Directive(_)) => reader.declaration()?,
            _ => reader.rule()?,
        }
    }
    if reader.yacc.rules.is_empty() { reader.expected("a rule") } else { Ok(reader.yacc) }
}

impl Reader<'_> {
    fn peek(&self, ahead: usize) -> Option<&Kind> {
        self.tokens.get(self.at + ahead).map(|token| &token.kind)
    }

    fn loc(&self) -> Loc {
        self.tokens.get(self.at).or(self.tokens.last()).map_or(Loc::default(), |token| token.loc)
    }

    fn eat(&mut self, kind: &Kind) -> bool {
        let found = self.peek(0) == Some(kind);
        self.at += usize::from(found);
        found
    }

    fn expected<T>(&self, what: &str) -> Result<T> {
        let found = if self.peek(0).is_none() { ", but the file ends" } else { "" };
        fail(self.loc(), format!("expected {what}{found}"))
    }

    /// Whether `name:` or `name[alias]:` is next.
    fn starts_rule(&self) -> bool {
        let colon = 1 + usize::from(self.peek(1) == Some(&Kind::Annotation));
        matches!(self.peek(0), Some(Kind::Symbol(Symbol::Name(_))))
            && self.peek(colon) == Some(&Kind::Punct(':'))
    }

    fn symbol(&mut self) -> Option<Mention> {
        let Some(Kind::Symbol(symbol)) = self.peek(0).filter(|_| !self.starts_rule()) else {
            return None;
        };
        let mention = Mention { symbol: symbol.clone(), loc: self.loc() };
        self.at += 1;
        Some(mention)
    }

    fn number(&mut self) -> Result<usize> {
        let Some(&Kind::Number(number)) = self.peek(0) else {
            return self.expected("a number");
        };
        self.at += 1;
        Ok(number)
    }

    /// Symbols, less the types and numbers between them.
    fn symbols(&mut self) -> Result<Vec<Mention>> {
        let mut symbols = Vec::new();
        loop {
            if let Some(Kind::Annotation | Kind::Number(_)) = self.peek(0) {
                self.at += 1;
            } else if let Some(symbol) = self.symbol() {
                symbols.push(symbol);
            } else {
                return if symbols.is_empty() { self.expected("a symbol") } else { Ok(symbols) };
            }
        }
    }

    fn declaration(&mut self) -> Result<()> {
        let (loc, Some(Kind::Directive(name))) = (self.loc(), self.peek(0).cloned()) else {
            return Ok(());
        };
        self.at += 1;
        let associativity = match name.as_str() {
            "left" => Associativity::Left,
            "right" => Associativity::Right,
            "nonassoc" | "binary" => Associativity::Nonassoc,
            "precedence" => Associativity::Unspecified,
            other => return self.other_declaration(other, loc),
        };
        let symbols = self.symbols()?;
        self.yacc.levels.push((associativity, symbols));
        Ok(())
    }

    fn other_declaration(&mut self, name: &str, loc: Loc) -> Result<()> {
        match name {
            "token" | "term" => self.tokens()?,
            "nterm" => {
                let nonterminals = self.symbols()?;
                self.yacc.nonterminals.extend(nonterminals);
            }
            "start" => {
                let starts = self.symbols()?;
                self.yacc.starts.extend(starts);
            }
            "expect" | "expect-rr" => self.yacc.expect = self.count(name, loc, self.yacc.expect)?,
            "nondeterministic-parser" => self.yacc.losses.push((Loss::Nondeterministic, loc)),
            "default-prec" | "no-default-prec" => {
                self.yacc.no_default_precedence = name.starts_with("no")
            }
            "define" => self.define(loc)?,
            "glr-parser" => self.yacc.algorithm = Some(Setting { value: Algorithm::Glr, loc }),
            _ if IGNORED.contains(&name) => self.skip_arguments(),
            _ => {
                let known = [
                    "token",
                    "left",
                    "right",
                    "nonassoc",
                    "precedence",
                    "start",
                    "nterm",
                    "expect",
                    "define",
                    "glr-parser",
                ];
                let mut error =
                    Diagnostic::error(loc, format!("`%{name}` is no declaration that Bison knows"));
                error.helps.extend(
                    nearest(name, IGNORED.iter().copied().chain(known))
                        .map(|it| format!("did you mean `%{it}`?")),
                );
                return Err(error.into());
            }
        }
        Ok(())
    }

    /// What follows `%token`: names, each perhaps with a number and an alias.
    fn tokens(&mut self) -> Result<()> {
        let first = self.yacc.tokens.len();
        loop {
            while self.eat(&Kind::Annotation) {}
            let Some(token) = self.symbol() else { break };
            let is_numbered = matches!(self.peek(0), Some(Kind::Number(_)));
            let number = is_numbered.then(|| self.number()).transpose()?;
            let has_alias = matches!(self.peek(0), Some(Kind::Symbol(Symbol::Text { .. })))
                && !matches!(token.symbol, Symbol::Text { .. });
            let alias = if has_alias { self.symbol() } else { None };
            // Older versions of Bison take the number after the alias too.
            let is_numbered = matches!(self.peek(0), Some(Kind::Number(_)));
            let number = is_numbered.then(|| self.number()).transpose()?.or(number);
            self.yacc.tokens.push(Declared { token, number, alias });
        }
        if self.yacc.tokens.len() == first { self.expected("a symbol") } else { Ok(()) }
    }

    /// `stated`, with the number that follows `%expect` or `%expect-rr`.
    fn count(&mut self, directive: &str, loc: Loc, stated: Stated) -> Result<Stated> {
        let count = Some(Setting { value: self.number()?, loc });
        self.yacc.first_count.get_or_insert(loc);
        if directive == "expect" {
            return Ok(Stated { shift_reduce: count, ..stated });
        }
        self.yacc.losses.push((Loss::ExpectReduceReduce, loc));
        Ok(Stated { reduce_reduce: count, ..stated })
    }

    fn define(&mut self, loc: Loc) -> Result<()> {
        let first = self.at;
        self.skip_arguments();
        let word = |token: &Token| {
            self.text[listing::bytes(self.map, token.loc)].trim_matches(['"', '{', '}', ' '])
        };
        let construction = match self.tokens[first..self.at].iter().map(word).collect::<Vec<_>>()[..]
        {
            ["lr.type", "lalr"] => Construction::Lalr,
            ["lr.type", "canonical-lr"] => Construction::Canonical,
            ["lr.type", "ielr"] => return Ok(()),
            ["lr.type", ..] => return fail(loc, "`lr.type` is `lalr`, `ielr` or `canonical-lr`"),
            [name] | [name, "true" | ""]
                if name.replace('_', "-").starts_with("lr.keep-unreachable-state") =>
            {
                self.yacc.losses.push((Loss::UnreachableStates, loc));
                return Ok(());
            }
            _ => return Ok(()),
        };
        if !self.yacc.is_generalized() {
            self.yacc.algorithm = Some(Setting { value: Algorithm::Lr(construction), loc });
        }
        Ok(())
    }

    fn skip_arguments(&mut self) {
        let ends = |kind: Option<&Kind>| {
            matches!(kind, None | Some(Kind::Directive(_) | Kind::Separator | Kind::Punct(';')))
        };
        while !ends(self.peek(0)) && !self.starts_rule() {
            self.at += 1;
        }
    }

    fn rule(&mut self) -> Result<()> {
        let (loc, Some(Kind::Symbol(Symbol::Name(name))), true) =
            (self.loc(), self.peek(0).cloned(), self.starts_rule())
        else {
            return self.expected("a rule, which starts with its name and `:`");
        };
        self.at += 1;
        self.eat(&Kind::Annotation);
        let mut alternatives = Vec::new();
        loop {
            alternatives.push(self.alternative()?);
            while self.eat(&Kind::Punct(';')) {}
            if self.peek(0) != Some(&Kind::Punct('|')) {
                break;
            }
        }
        self.yacc.rules.push(Rule { name, loc, alternatives });
        Ok(())
    }

    /// The `:` or `|` is next. It stands for an empty alternative, so that each has its own place.
    fn alternative(&mut self) -> Result<Alternative> {
        let mut alternative = Alternative { loc: self.loc(), ..Alternative::default() };
        self.at += 1;
        let mut symbols = None::<Loc>;
        let mut empty = None;
        loop {
            let loc = self.loc();
            if let Some(mention) = self.symbol() {
                symbols = Some(symbols.unwrap_or(loc).to(loc));
                alternative.push(Part::Symbol(mention));
                continue;
            }
            let kind = self.peek(0).cloned();
            self.at += 1;
            match kind {
                Some(kind @ (Kind::Code | Kind::Predicate)) => {
                    let code = self.text[listing::bytes(self.map, loc)].into();
                    alternative.push(Part::Action(code, loc, Stated::default()));
                    if kind == Kind::Predicate {
                        self.yacc.losses.push((Loss::Predicate, loc));
                    }
                }
                // Old yacc puts `=` before an action.
                Some(Kind::Annotation | Kind::Punct('=')) => {}
                Some(Kind::Directive(name)) if name == "empty" => empty = Some(loc),
                Some(Kind::Directive(name)) if name == "merge" => {
                    self.yacc.losses.push((Loss::Merge, loc));
                }
                Some(Kind::Directive(name)) if name == "dprec" => {
                    self.number()?;
                    self.yacc.losses.push((Loss::DynamicPrecedence, loc));
                }
                Some(Kind::Directive(name)) if name == "expect" || name == "expect-rr" => {
                    alternative.expect = self.count(&name, loc, alternative.expect)?;
                }
                Some(Kind::Directive(name)) if name == "prec" => {
                    let Some(mention) = self.symbol() else {
                        return self.expected("a token after `%prec`");
                    };
                    if alternative.precedence.replace(mention).is_some() {
                        return fail(loc, "an alternative takes just one `%prec`");
                    }
                }
                Some(Kind::Number(_) | Kind::Punct(':')) => {
                    return fail(loc, "expected a symbol or an action");
                }
                _ => break,
            }
        }
        self.at -= 1;
        match (symbols, empty) {
            (_, Some(empty)) if symbols.is_some() || alternative.parts.len() > 1 => {
                fail(empty, "`%empty` stands in an alternative that is not empty")
            }
            (symbols, empty) => {
                Ok(Alternative { loc: symbols.or(empty).unwrap_or(alternative.loc), ..alternative })
            }
        }
    }
}
