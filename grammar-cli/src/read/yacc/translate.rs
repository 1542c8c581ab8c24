//! From what a yacc file says to the notation's syntax tree.
//!
//! Each token is spelled as its alias or its name, and white space is skipped. An action in the
//! middle of an alternative becomes an empty rule, as it does in Bison.

use super::counts::{Counts, Stated};
use super::dialect::Bison;
use super::reader::{self, Mention, Part, Yacc};
use super::scanner::Symbol;
use super::{Imported, Result, fail, losses, warning};
use grammar_codegen::ast::{
    Alternative, ERROR, Element, File, Header, Level, Name, Pattern, RuleDecl, Term, TermKind,
    TokenDecl, TokenPattern,
};
use grammar_codegen::diagnostic::Diagnostic;
use grammar_codegen::source_map::Loc;
use std::collections::{BTreeMap, BTreeSet};

struct Translator {
    /// For each alias, the token that it is another name for.
    aliased: BTreeMap<Symbol, Symbol>,
    /// What stands in the tree for each token. Any other symbol is a name.
    terms: BTreeMap<Symbol, TermKind>,
    ranked: BTreeSet<Symbol>,
    /// The token that was made up to have no precedence, if one was needed.
    stand_in: Option<String>,
    names: BTreeSet<String>,
    file: File,
    actions: BTreeMap<Loc, String>,
    counts: Counts,
}

pub(super) fn translate(yacc: Yacc, name: &str) -> Result<Imported> {
    let name = crate::read::module_name(name);
    let mut file = File { dialect: &Bison, ..File::new(Header::new(name, yacc.rules[0].loc)) };
    file.settings.algorithm = yacc.algorithm;
    file.settings.expect = yacc.expect.binding(yacc.is_generalized());
    check_numbers(&yacc)?;
    let mut warnings = losses::warnings(&yacc);
    let mut translator = Translator {
        aliased: aliases(&yacc, &mut warnings),
        counts: Counts { first_mention: yacc.first_count, ..Counts::default() },
        terms: BTreeMap::new(),
        ranked: BTreeSet::new(),
        stand_in: None,
        names: yacc.rules.iter().map(|rule| rule.name.clone()).collect(),
        file,
        actions: BTreeMap::new(),
    };
    translator.ranked = yacc
        .levels
        .iter()
        .flat_map(|(_, members)| members)
        .map(|mention| translator.resolve(mention).clone())
        .collect();
    let without_rules = translator.rules_with_no_alternative(&yacc)?;
    translator.spell_tokens(&yacc)?;
    for (associativity, members) in &yacc.levels {
        let members = members.iter().map(|mention| translator.term(mention)).collect();
        translator.file.levels.push(Level {
            associativity: *associativity,
            members,
            label: None,
            allowed: Default::default(),
        });
    }
    yacc.rules.iter().for_each(|rule| translator.rule(rule, &yacc));
    translator.file.rules.extend(without_rules);

    let first =
        [Mention { symbol: Symbol::Name(yacc.rules[0].name.clone()), loc: yacc.rules[0].loc }];
    for start in if yacc.starts.is_empty() { &first[..] } else { &yacc.starts } {
        let is_start = |rule: &&mut RuleDecl| matches!(&start.symbol, Symbol::Name(name) if *name == rule.name.text);
        let Some(rule) = translator.file.rules.iter_mut().find(is_start) else {
            return fail(start.loc, "the start symbol has no rule");
        };
        rule.public = true;
    }
    let Translator { file, actions, counts, .. } = translator;
    warnings.sort_by_key(|warning| warning.loc);
    Ok(Imported { file, actions, counts, warnings })
}

/// For each alias, its token. Only the first alias of a token and the first token of an alias count.
fn aliases(yacc: &Yacc, warnings: &mut Vec<Diagnostic>) -> BTreeMap<Symbol, Symbol> {
    let error = Symbol::Name(ERROR.into());
    let mut aliased = BTreeMap::from([(Symbol::Name("YYerror".into()), error.clone())]);
    let mut has_alias = BTreeSet::from([&error]);
    for reader::Declared { token, alias, .. } in &yacc.tokens {
        let Some(alias) = alias else { continue };
        let fault = match aliased.get(&alias.symbol) {
            Some(owner) if *owner == token.symbol => continue,
            Some(_) => "it already stands for another token",
            None if !has_alias.insert(&token.symbol) => "the token already has another name",
            None => {
                aliased.insert(alias.symbol.clone(), token.symbol.clone());
                continue;
            }
        };
        warnings.push(warning(alias.loc, format!("this alias is ignored: {fault}")));
    }
    aliased
}

/// Two tokens with one number would be one token to the lexer, and two to the parser.
fn check_numbers(yacc: &Yacc) -> Result<()> {
    let numbered =
        yacc.tokens.iter().filter_map(|declared| Some((declared.number?, &declared.token)));
    let characters = yacc.declared_tokens().chain(yacc.symbols_in_rules()).filter_map(|mention| {
        let Symbol::Character(text) = &mention.symbol else { return None };
        Some((usize::from(text.bytes().next().filter(u8::is_ascii)?), mention))
    });
    let mut owners = BTreeMap::new();
    for (number, mention) in numbered.chain(characters) {
        let owner = *owners.entry(number).or_insert(mention);
        if owner.symbol != mention.symbol {
            let error =
                Diagnostic::error(mention.loc, format!("two tokens have the number {number}"));
            return Err(error.label(owner.loc, "this is the other").into());
        }
    }
    Ok(())
}

impl Translator {
    /// The rules that `%nterm` declares and nothing defines. They derive nothing.
    fn rules_with_no_alternative(&mut self, yacc: &Yacc) -> Result<Vec<RuleDecl>> {
        let mut rules = Vec::new();
        for Mention { symbol, loc } in &yacc.nonterminals {
            let Symbol::Name(name) = symbol else {
                return fail(*loc, "a literal is a token, so `%nterm` cannot declare it");
            };
            if self.names.insert(name.clone()) {
                rules.push(RuleDecl::new(Name { text: name.clone(), loc: *loc }, Vec::new()));
            }
        }
        Ok(rules)
    }

    fn resolve<'a>(&'a self, mention: &'a Mention) -> &'a Symbol {
        self.aliased.get(&mention.symbol).unwrap_or(&mention.symbol)
    }

    fn term(&self, mention: &Mention) -> Term {
        let symbol = self.resolve(mention);
        let kind = self
            .terms
            .get(symbol)
            .cloned()
            .unwrap_or_else(|| TermKind::Name(symbol.text().clone(), Vec::new()));
        Term { kind, loc: mention.loc }
    }

    fn fresh_name(&mut self, stem: &str) -> String {
        (1..)
            .map(|number| format!("{stem}_{number}"))
            .find(|name| self.names.insert(name.clone()))
            .unwrap_or_default()
    }

    /// Gives each token that a rule uses, and each literal, a spelling that no other has.
    fn spell_tokens(&mut self, yacc: &Yacc) -> Result<()> {
        let used: BTreeSet<_> =
            yacc.symbols_in_rules().map(|mention| self.resolve(mention).clone()).collect();
        let undeclared = yacc.symbols_in_rules().filter(|Mention { symbol, .. }| {
            symbol.is_built_in() || !matches!(symbol, Symbol::Name(_))
        });
        // `%prec` declares a name as a token.
        let implied =
            yacc.precedence_tokens().filter(|mention| matches!(mention.symbol, Symbol::Name(_)));
        let mentions = yacc.declared_tokens().chain(undeclared).chain(implied);
        let mut tokens: Vec<_> =
            mentions.map(|mention| (self.resolve(mention).clone(), mention.loc)).collect();
        for (symbol, loc) in &tokens {
            if let Symbol::Name(name) = symbol
                && self.names.contains(name)
            {
                let Some(rule) = yacc.rules.iter().find(|rule| rule.name == *name) else {
                    return fail(
                        *loc,
                        format!("`{name}` is a token, but `%nterm` declares it too"),
                    );
                };
                let message = format!("`{name}` is a token, so it cannot have a rule");
                let error = Diagnostic::error(rule.loc, message);
                return Err(error.label(*loc, "it is declared here").into());
            }
        }
        self.names.extend(tokens.iter().filter_map(|(symbol, _)| {
            if let Symbol::Name(name) = symbol { Some(name.clone()) } else { None }
        }));
        let aliases: BTreeMap<_, _> = self
            .aliased
            .iter()
            .map(|(alias, token)| (token.clone(), alias.text().clone()))
            .collect();

        // A character keeps its spelling. Others give way to it.
        tokens.sort_by_key(|(symbol, _)| !matches!(symbol, Symbol::Character(_)));
        let mut spellings = BTreeSet::from([String::new()]);
        for (symbol, loc) in tokens {
            let (literal, name) = match &symbol {
                _ if self.terms.contains_key(&symbol) => continue,
                Symbol::Name(name) if name == ERROR || !used.contains(&symbol) => continue,
                Symbol::Name(name) => (aliases.get(&symbol), Some(name.clone())),
                Symbol::Character(text) | Symbol::Text { text, .. } => (Some(text), None),
            };
            let kind = match literal.filter(|&text| spellings.insert(text.clone())) {
                Some(literal) => TermKind::Pattern(Pattern::Literal(literal.clone())),
                None => {
                    let text = name.unwrap_or_else(|| self.fresh_name("TOKEN"));
                    let mut candidates =
                        std::iter::successors(Some(text.clone()), |it| Some(format!("{it}_")));
                    let spelling = candidates
                        .find(|candidate| spellings.insert(candidate.clone()))
                        .unwrap_or_default();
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
            .filter(|&blank| !spellings.iter().any(|spelling| spelling.starts_with(blank)));
        let class: String = blanks.flat_map(char::escape_default).collect();
        if !class.is_empty() {
            self.file.tokens.insert(
                0,
                declaration(None, Pattern::Regex(format!("[{class}]+")), self.file.header.loc),
            );
        }
        Ok(())
    }

    fn expect(&mut self, alternative: Loc, stated: Stated, yacc: &Yacc) {
        let counts = stated.binding(yacc.is_generalized());
        self.counts.of_alternatives.extend(counts.map(|counts| (alternative, counts)));
    }

    /// What `#[prec]` names to take a precedence away: `error`, or a new token if `error` has one.
    fn unranked(&mut self, loc: Loc) -> Term {
        if self.stand_in.is_none() && self.ranked.contains(&Symbol::Name(ERROR.into())) {
            let text = self.fresh_name("_NO_PRECEDENCE");
            let name = Name { text: text.clone(), loc };
            self.file.tokens.push(declaration(Some(name), Pattern::Literal(text.clone()), loc));
            self.stand_in = Some(text);
        }
        let name = self.stand_in.as_deref().unwrap_or(ERROR);
        Term { kind: TermKind::Name(name.into(), Vec::new()), loc }
    }

    fn rule(&mut self, rule: &reader::Rule, yacc: &Yacc) {
        let name = || Name { text: rule.name.clone(), loc: rule.loc };
        let mut alternatives = Vec::<Alternative>::new();
        for reader::Alternative { parts, precedence, expect, loc } in &rule.alternatives {
            self.expect(*loc, *expect, yacc);
            let mut terms = Vec::<Term>::new();
            for (at, part) in parts.iter().enumerate() {
                match part {
                    Part::Symbol(mention) => terms.push(self.term(mention)),
                    Part::Action(code, ..) if at + 1 == parts.len() => {
                        drop(self.actions.insert(*loc, code.clone()))
                    }
                    Part::Action(code, loc, expect) => {
                        self.expect(*loc, *expect, yacc);
                        // The earlier of two reductions wins, so where it can matter the order stays.
                        let may_compete = |alternative: &Alternative| {
                            alternative
                                .elements
                                .iter()
                                .map(|element| element.term.to_string())
                                .eq(terms.iter().map(Term::to_string))
                        };
                        if alternatives.iter().any(may_compete) {
                            self.file
                                .rules
                                .push(RuleDecl::new(name(), std::mem::take(&mut alternatives)));
                        }
                        let text = self.fresh_name(&format!("{}_action", rule.name));
                        let loc = *loc;
                        self.actions.insert(loc, code.clone());
                        self.file.rules.push(RuleDecl::new(
                            Name { text: text.clone(), loc },
                            vec![Alternative { loc, ..Alternative::default() }],
                        ));
                        terms.push(Term { kind: TermKind::Name(text, Vec::new()), loc });
                    }
                }
            }
            let precedence = match precedence {
                Some(it) if self.ranked.contains(self.resolve(it)) => Some(self.term(it)),
                _ => (precedence.is_some() || yacc.no_default_precedence)
                    .then(|| self.unranked(*loc)),
            };
            let elements = terms.into_iter().map(Element::new).collect();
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
