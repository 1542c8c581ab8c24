//! From what a yacc file says to the notation's syntax tree.
//!
//! Each token is spelled as its alias or its name, and white space is skipped. An action in the
//! middle of an alternative becomes an empty rule, as it does in Bison.

use super::reader::{self, Mention, Part, Yacc};
use super::scanner::Symbol;
use super::{Imported, Result, fail};
use grammar_codegen::ast::{
    Alternative, ERROR, Element, File, Header, Level, Name, Pattern, RuleDecl, Term, TermKind,
    TokenDecl, TokenPattern,
};
use grammar_codegen::diagnostic::Loc;
use std::collections::{BTreeMap, BTreeSet};

/// What Bison declares by itself.
const BUILT_IN: &[&str] = &["YYEOF", "YYUNDEF"];

struct Translator {
    /// For each alias, the token that it is another name for.
    aliased: BTreeMap<Symbol, Symbol>,
    /// What stands in the tree for each token. Any other symbol is a name.
    terms: BTreeMap<Symbol, TermKind>,
    ranked: BTreeSet<Symbol>,
    names: BTreeSet<String>,
    file: File,
    actions: BTreeMap<Loc, String>,
}

pub(super) fn translate(yacc: Yacc, name: &str) -> Result<Imported> {
    let name = grammar_codegen::rust::identifier(
        &crate::printer::identifier(name),
        proc_macro2::Span::call_site(),
    );
    let mut file = File { is_yacc: true, ..File::new(Header::new(name, yacc.rules[0].loc)) };
    (file.settings.algorithm, file.settings.expect) = (yacc.algorithm, yacc.expect);
    let alias =
        |it: &reader::Declared| Some((Symbol::Text(it.alias.clone()?), it.token.symbol.clone()));
    let mut translator = Translator {
        aliased: yacc
            .tokens
            .iter()
            .rev()
            .filter_map(alias)
            .chain([(Symbol::Name("YYerror".into()), Symbol::Name(ERROR.into()))])
            .collect(),
        terms: BTreeMap::new(),
        ranked: BTreeSet::new(),
        names: yacc.rules.iter().map(|rule| rule.name.clone()).collect(),
        file,
        actions: BTreeMap::new(),
    };
    translator.ranked = yacc
        .levels
        .iter()
        .flat_map(|(_, it)| it)
        .map(|it| translator.resolve(it).clone())
        .collect();
    translator.spell_tokens(&yacc)?;
    for (associativity, members) in &yacc.levels {
        let members = members.iter().map(|it| translator.term(it)).collect();
        translator.file.levels.push(Level {
            associativity: *associativity,
            members,
            allowed: Default::default(),
        });
    }
    yacc.rules.iter().for_each(|rule| translator.rule(rule, yacc.no_default_precedence));

    let first =
        [Mention { symbol: Symbol::Name(yacc.rules[0].name.clone()), loc: yacc.rules[0].loc }];
    for start in if yacc.starts.is_empty() { &first[..] } else { &yacc.starts } {
        let is_start = |it: &&mut RuleDecl| matches!(&start.symbol, Symbol::Name(name) if *name == it.name.text);
        let Some(rule) = translator.file.rules.iter_mut().find(is_start) else {
            return fail(start.loc, "the start symbol has no rule");
        };
        rule.public = true;
    }
    Ok(Imported { file: translator.file, actions: translator.actions })
}

impl Translator {
    fn resolve<'a>(&'a self, mention: &'a Mention) -> &'a Symbol {
        self.aliased.get(&mention.symbol).unwrap_or(&mention.symbol)
    }

    fn term(&self, mention: &Mention) -> Term {
        let symbol = self.resolve(mention);
        let (Symbol::Name(text) | Symbol::Character(text) | Symbol::Text(text)) = symbol;
        let kind = self
            .terms
            .get(symbol)
            .cloned()
            .unwrap_or_else(|| TermKind::Name(text.clone(), Vec::new()));
        Term { kind, loc: mention.loc }
    }

    fn fresh_name(&mut self, stem: &str) -> String {
        (1..)
            .map(|number| format!("{stem}_{number}"))
            .find(|it| self.names.insert(it.clone()))
            .unwrap_or_default()
    }

    /// Gives each token that a rule uses, and each literal, a spelling that no other has.
    fn spell_tokens(&mut self, yacc: &Yacc) -> Result<()> {
        let declared = || {
            yacc.tokens.iter().map(|it| &it.token).chain(yacc.levels.iter().flat_map(|(_, it)| it))
        };
        let parts = yacc.rules.iter().flat_map(|it| &it.alternatives).flat_map(|it| &it.parts);
        let in_rules: Vec<_> = parts
            .filter_map(|it| if let Part::Symbol(it) = it { Some(it) } else { None })
            .collect();
        let used: BTreeSet<_> = in_rules.iter().map(|it| self.resolve(it).clone()).collect();
        let undeclared = in_rules.into_iter().filter(
            |it| !matches!(&it.symbol, Symbol::Name(name) if !BUILT_IN.contains(&name.as_str())),
        );
        let mut tokens: Vec<_> =
            declared().chain(undeclared).map(|it| (self.resolve(it).clone(), it.loc)).collect();
        for (symbol, loc) in &tokens {
            if let Symbol::Name(name) = symbol
                && let Some(rule) =
                    yacc.rules.iter().find(|it| self.names.contains(name) && it.name == *name)
            {
                let error = grammar_codegen::diagnostic::Diagnostic::error(
                    rule.loc,
                    format!("`{name}` is a token, so it cannot have a rule"),
                );
                return Err(error.label(*loc, "it is declared here").into());
            }
        }
        self.names.extend(tokens.iter().filter_map(|(it, _)| {
            if let Symbol::Name(name) = it { Some(name.clone()) } else { None }
        }));
        let aliases: BTreeMap<_, _> = yacc
            .tokens
            .iter()
            .filter_map(|it| Some((&it.token.symbol, it.alias.as_ref()?)))
            .collect();

        // A character keeps its spelling. Others give way to it.
        tokens.sort_by_key(|(symbol, _)| !matches!(symbol, Symbol::Character(_)));
        let mut spellings = BTreeSet::from([String::new()]);
        for (symbol, loc) in tokens {
            let (literal, name) = match &symbol {
                _ if self.terms.contains_key(&symbol) => continue,
                Symbol::Name(name) if name == ERROR || !used.contains(&symbol) => continue,
                Symbol::Name(name) => (aliases.get(&symbol).copied(), Some(name.clone())),
                Symbol::Character(text) | Symbol::Text(text) => (Some(text), None),
            };
            let kind = match literal.filter(|&it| spellings.insert(it.clone())) {
                Some(literal) => TermKind::Pattern(Pattern::Literal(literal.clone())),
                None => {
                    let text = name.unwrap_or_else(|| self.fresh_name("TOKEN"));
                    let mut candidates =
                        std::iter::successors(Some(text.clone()), |it| Some(format!("{it}_")));
                    let spelling =
                        candidates.find(|it| spellings.insert(it.clone())).unwrap_or_default();
                    self.file.tokens.push(declaration(
                        Some(Name { text: text.clone(), loc }),
                        Pattern::Literal(spelling),
                        loc,
                    ));
                    TermKind::Name(text, Vec::new())
                }
            };
            self.terms.insert(symbol, kind);
        }

        let blanks = [' ', '\t', '\r', '\n']
            .into_iter()
            .filter(|&blank| !spellings.iter().any(|it| it.starts_with(blank)));
        let class: String = blanks.flat_map(char::escape_default).collect();
        if !class.is_empty() {
            self.file.tokens.insert(
                0,
                declaration(None, Pattern::Regex(format!("[{class}]+")), self.file.header.loc),
            );
        }
        Ok(())
    }

    fn rule(&mut self, rule: &reader::Rule, no_default_precedence: bool) {
        let name = || Name { text: rule.name.clone(), loc: rule.loc };
        let mut alternatives = Vec::<Alternative>::new();
        for reader::Alternative { parts, precedence, loc } in &rule.alternatives {
            let mut terms = Vec::<Term>::new();
            for (at, part) in parts.iter().enumerate() {
                match part {
                    Part::Symbol(mention) => terms.push(self.term(mention)),
                    Part::Action(code, _) if at + 1 == parts.len() => {
                        drop(self.actions.insert(*loc, code.clone()))
                    }
                    Part::Action(code, loc) => {
                        // The earlier of two reductions wins, so where it can matter the order stays.
                        let may_compete = |it: &Alternative| {
                            it.elements
                                .iter()
                                .map(|it| it.term.to_string())
                                .eq(terms.iter().map(Term::to_string))
                        };
                        if alternatives.iter().any(may_compete) {
                            self.file
                                .rules
                                .push(RuleDecl::new(name(), std::mem::take(&mut alternatives)));
                        }
                        let (text, loc) = (self.fresh_name(&format!("{}_action", rule.name)), *loc);
                        self.actions.insert(loc, code.clone());
                        self.file.rules.push(RuleDecl::new(
                            Name { text: text.clone(), loc },
                            vec![Alternative { loc, ..Alternative::default() }],
                        ));
                        terms.push(Term { kind: TermKind::Name(text, Vec::new()), loc });
                    }
                }
            }
            // `error` stands for any token with no precedence.
            let none = Term { kind: TermKind::Name(ERROR.into(), Vec::new()), loc: *loc };
            let precedence = match precedence {
                Some(it) if self.ranked.contains(self.resolve(it)) => Some(self.term(it)),
                _ => (precedence.is_some() || no_default_precedence).then_some(none),
            };
            let elements = terms
                .into_iter()
                .map(|term| Element { bindings: Default::default(), term })
                .collect();
            alternatives.push(Alternative {
                precedence,
                elements,
                loc: *loc,
                ..Alternative::default()
            });
        }
        self.file.rules.push(RuleDecl::new(name(), alternatives));
    }
}

fn declaration(name: Option<Name>, pattern: Pattern, loc: Loc) -> TokenDecl {
    TokenDecl {
        name,
        patterns: vec![TokenPattern { pattern, loc, bindings: Default::default(), action: None }],
        ..TokenDecl::default()
    }
}
