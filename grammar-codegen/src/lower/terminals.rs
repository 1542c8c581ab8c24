//! Tokens, patterns and precedence lines.

use super::{Context, Lowering, Use, types};
use crate::ast::{Pattern, Term, TermKind, TokenDecl};
use crate::diagnostic::{Diagnostic, Loc};
use crate::spec::{LexemeInfo, Ranked, TerminalInfo, TerminalKind, TokenValue};
use grammar_core::support::Id;
use grammar_core::{Precedence, Symbol, TerminalId};

pub(super) fn info(kind: TerminalKind, loc: Loc) -> TerminalInfo {
    let (ty, variants, docs, allowed) = Default::default();
    TerminalInfo { kind, loc, ty, variants, docs, allowed }
}

impl<'a> Lowering<'a> {
    fn add_terminal(&mut self, name: String, info: TerminalInfo) -> TerminalId {
        self.spec.terminals.push(info);
        self.spec.grammar.add_terminal(name)
    }

    /// A terminal like no other, which takes part in no conflict.
    pub(super) fn damaged(&mut self, loc: Loc) -> Use {
        Use::of(Symbol::Terminal(self.add_terminal("…".into(), info(TerminalKind::Damaged, loc))))
    }

    pub(super) fn declare_tokens(&mut self) {
        for token in &self.file.tokens {
            let Some(name) = &token.name else {
                let skipped = token.patterns.iter().map(|it| LexemeInfo {
                    pattern: it.pattern.clone(),
                    terminal: None,
                    variant: 0,
                    loc: it.loc,
                });
                self.spec.lexemes.extend(skipped);
                continue;
            };
            if self.scope.tokens.get(name.text.as_str()).is_some_and(|it| std::ptr::eq(*it, token))
            {
                let terminal =
                    self.add_terminal(name.text.clone(), info(TerminalKind::Declared, name.loc));
                self.named.insert(&name.text, Symbol::Terminal(terminal));
                self.define_token(terminal, token);
            }
        }
    }

    fn define_token(&mut self, terminal: TerminalId, token: &TokenDecl) {
        let ty =
            token.ty.as_ref().map_or(Some(types::text_type()), |ty| types::declared(ty, &[], &[]));
        let is_text = ty.as_ref().is_none_or(types::is_text);
        let mut variants = Vec::new();
        let mut plain = None;
        for it in &token.patterns {
            let variant = match (&it.action, plain) {
                (None, Some(plain)) => plain,
                (None, None) => {
                    variants.push(if is_text { TokenValue::Text } else { TokenValue::Parsed });
                    *plain.insert(variants.len() - 1)
                }
                (Some(_), _) => {
                    variants.push(TokenValue::Action(Box::new(it.clone())));
                    variants.len() - 1
                }
            };
            let (pattern, loc) = (it.pattern.clone(), it.loc);
            self.spec.lexemes.push(LexemeInfo { pattern, terminal: Some(terminal), variant, loc });
        }
        // A token with just one pattern can be written as that pattern.
        if let [only] = token.patterns.as_slice() {
            let key = self.pattern_key(&only.pattern);
            self.by_pattern.entry(key).or_insert(terminal);
        }
        let info = &mut self.spec.terminals[terminal.index()];
        (info.ty, info.variants) = (ty, variants);
        (info.docs, info.allowed) = (token.docs.clone(), token.allowed.clone());
    }

    fn pattern_key(&self, pattern: &Pattern) -> Pattern {
        match pattern {
            Pattern::Literal(text) if self.file.settings.ignore_case.is_some() => {
                Pattern::Literal(text.to_lowercase())
            }
            _ => pattern.clone(),
        }
    }

    pub(super) fn pattern_terminal(&mut self, pattern: &Pattern, loc: Loc) -> TerminalId {
        let key = self.pattern_key(pattern);
        if let Some(&known) = self.by_pattern.get(&key) {
            return known;
        }
        let info = TerminalInfo {
            ty: Some(types::text_type()),
            variants: vec![TokenValue::Text],
            ..info(TerminalKind::Inline(pattern.clone()), loc)
        };
        let terminal = self.add_terminal(pattern.to_string(), info);
        let pattern = pattern.clone();
        self.spec.lexemes.push(LexemeInfo { pattern, terminal: Some(terminal), variant: 0, loc });
        self.by_pattern.insert(key, terminal);
        terminal
    }

    /// The terminal of this name, which is added if no token has the name.
    pub(super) fn unlexed(&mut self, name: &'a str, loc: Loc) -> TerminalId {
        if let Some(&Symbol::Terminal(known)) = self.named.get(name) {
            return known;
        }
        let terminal = self.add_terminal(name.into(), info(TerminalKind::Unlexed, loc));
        self.named.entry(name).or_insert(Symbol::Terminal(terminal));
        terminal
    }

    pub(super) fn rank_terminals(&mut self) {
        for (level, line) in (0..).zip(&self.file.levels) {
            for member in &line.members {
                let terminal = match &member.kind {
                    TermKind::Pattern(pattern) => self.pattern_terminal(pattern, member.loc),
                    TermKind::Name(name, _) => self.unlexed(name, member.loc),
                    _ => continue,
                };
                let precedence = Precedence { level, associativity: line.associativity };
                if self.spec.grammar[terminal].precedence.replace(precedence).is_some() {
                    let first = self.spec.ranked.iter().find(|it| it.terminal == terminal);
                    let error = Diagnostic::error(
                        member.loc,
                        format!("{member} is given a precedence twice"),
                    );
                    let first = first.map_or(member.loc, |it| it.loc);
                    self.errors.push(error.label(first, "its first precedence is given here"));
                }
                self.spec.ranked.push(Ranked {
                    terminal,
                    loc: member.loc,
                    allowed: line.allowed.clone(),
                });
            }
        }
    }

    /// The terminal that an attribute names.
    pub(super) fn declared_terminal(
        &mut self,
        term: &'a Term,
        context: Context,
    ) -> Option<TerminalId> {
        if let TermKind::End = term.kind {
            return Some(TerminalId::END);
        }
        let terminal = self.term(term, context).symbol.and_then(Symbol::terminal);
        if let (None, TermKind::Name(name, _)) = (terminal, &term.kind)
            && context.parameters.iter().any(|parameter| parameter.text == *name)
        {
            let message =
                format!("`{name}` must be a terminal here, but some use passes something else");
            self.errors.push(Diagnostic::error(term.loc, message));
        }
        terminal.filter(|&terminal| self.spec[terminal].kind != TerminalKind::Damaged)
    }

    /// Bison lets `%prec` name a token with no precedence, to take an alternative's away. A literal
    /// with none is far more likely a slip.
    pub(super) fn check_ranked(&mut self, terminal: Option<TerminalId>, term: &Term) {
        let Some(terminal) = terminal else { return };
        if self.spec.grammar[terminal].precedence.is_none()
            && matches!(term.kind, TermKind::Pattern(_))
        {
            let error = Diagnostic::error(term.loc, format!("{term} has no precedence"));
            self.errors
                .push(error.help("put it on a `left`, `right`, `nonassoc` or `precedence` line"));
        }
    }
}
