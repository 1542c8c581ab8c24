//! Gives each name its rule, picks the start, and finds what cannot be worked out.

use super::detect::{self, Reading};
use super::dialect::Dialect;
use super::exceptions;
use super::model::Expression;
use super::model::{Form, Graph, Names, Remark, Result, Rule, fail, reach};
use super::parser::Statement;
use grammar::Span;
use grammar_codegen::ast::ERROR;
use std::collections::{BTreeMap, BTreeSet};

/// Picking the start takes time for each pair of rules.
const MAX_RULES: usize = 5000;

/// What RFC 5234 lets every grammar use.
const CORE_RULES: &str = r#"
ALPHA = %d65-90 / %d97-122
BIT = %d48-49
CHAR = %d1-127
CR = %d13
CRLF = %d13.10
CTL = %d0-31 / %d127
DIGIT = %d48-57
DQUOTE = %d34
HEXDIG = %d48-57 / %d65-70 / %d97-102
HTAB = %d9
LF = %d10
LWSP = *([%d13.10] (%d32 / %d9))
OCTET = %d0-255
SP = %d32
VCHAR = %d33-126
WSP = %d32 / %d9
"#;

/// The rules, with the start first and no prose or exception in any. It adds to `warnings`.
pub fn resolve(
    reading: Reading,
    start: Option<&str>,
    warnings: &mut Vec<Remark>,
) -> std::result::Result<Vec<Rule>, Vec<Remark>> {
    let is_abnf = reading.dialect == Dialect::Abnf;
    let key = |name: &str| if is_abnf { name.to_lowercase() } else { name.to_owned() };
    let mut rules = merge(reading.statements, key).map_err(|error| vec![error])?;
    let start = start
        .map(|wanted| rules.iter().position(|rule| key(&rule.name) == key(wanted)).ok_or(wanted));
    if is_abnf {
        add_core_rules(&mut rules);
    }
    link(&mut rules, key);
    let start = match start {
        Some(Ok(index)) => index,
        Some(Err(wanted)) => {
            return Err(vec![Remark {
                span: rules[0].span,
                message: format!("there is no rule `{wanted}` to start from"),
            }]);
        }
        None => likely_start(&rules, warnings),
    };
    rules[..=start].rotate_right(1);
    exceptions::work_out(&mut rules);
    without_faults(rules, warnings)
}

fn merge(statements: Vec<Statement>, key: impl Fn(&str) -> String) -> Result<Vec<Rule>> {
    let mut rules = Vec::<Rule>::new();
    let mut indices = BTreeMap::new();
    for Statement { rule, may_repeat } in statements {
        let index = *indices.entry(key(&rule.name)).or_insert(rules.len());
        match rules.get_mut(index) {
            None if index == MAX_RULES => {
                return fail(
                    rule.span,
                    format!("a published grammar may have at most {MAX_RULES} rules"),
                );
            }
            None => rules.push(rule),
            Some(_) if !may_repeat => {
                return fail(
                    rule.span,
                    format!("`{}` is defined twice: `=/` adds to a rule", rule.name),
                );
            }
            Some(earlier) => {
                let body = std::mem::replace(&mut earlier.body, Form::EMPTY.at(rule.span));
                earlier.body = Expression::choice([body, rule.body], rule.span);
                earlier.comments.extend(rule.comments);
            }
        }
    }
    Ok(rules)
}

/// Adds each core rule that is used and not defined, as if it stood at its first use.
fn add_core_rules(rules: &mut Vec<Rule>) {
    let Ok(core) = detect::read_as(CORE_RULES, Dialect::Abnf) else {
        unreachable!("the core rules are ABNF")
    };
    for Statement { mut rule, .. } in core.statements {
        let is_core = |name: &str| name.eq_ignore_ascii_case(&rule.name);
        let is_use = |part: &&Expression| matches!(&part.form, Form::Name(name) | Form::Prose(name) if is_core(name));
        let own = rules.iter().position(|own| is_core(&own.name));
        // Many RFCs list the core rules that they use, with a pointer for a definition.
        let is_pointer = |own: &Rule| matches!(&own.body.form, Form::Prose(words) if words.contains("5234") || words.contains("2234") || words.contains("4234"));
        let first_use =
            rules.iter().flat_map(|own| own.body.walk()).find(is_use).map(|part| part.span);
        let Some(span) = own.map(|index| rules[index].span).or(first_use) else { continue };
        rule.span = span;
        rule.body.rewrite(&mut |part| part.span = span);
        match own {
            Some(index) if is_pointer(&rules[index]) => rules[index].body = rule.body,
            Some(_) => {}
            None => rules.push(rule),
        }
    }
}

/// Spells each use of a rule as its definition does. A name in ABNF may stand in angle brackets.
fn link(rules: &mut [Rule], key: impl Fn(&str) -> String) {
    let mut names = Names::of(rules);
    let mut spellings = BTreeMap::new();
    for rule in rules.iter_mut() {
        let written = key(&rule.name);
        if rule.name == ERROR {
            rule.name = names.fresh("error_");
        }
        spellings.insert(written, rule.name.clone());
    }
    for rule in rules {
        let is_only_prose = matches!(rule.body.form, Form::Prose(_));
        rule.body.rewrite(&mut |part| {
            if let Form::Name(name) | Form::Prose(name) = &part.form
                && let Some(spelling) =
                    spellings.get(&key(name)).filter(|&it| !is_only_prose || *it != rule.name)
            {
                part.form = Form::Name(spelling.clone());
            }
        });
    }
}

fn uses(rules: &[Rule]) -> Graph<'_> {
    rules.iter().map(|rule| (rule.name.as_str(), rule.body.names().collect())).collect()
}

/// The first rule, unless it is only a small part of another, as where a text works from the bottom up.
fn likely_start(rules: &[Rule], warnings: &mut Vec<Remark>) -> usize {
    let uses = uses(rules);
    let first = rules[0].name.as_str();
    let own = reach(&uses, [first]).len();
    if 2 * own > uses.len() {
        return 0;
    }
    let sizes = rules.iter().enumerate().rev().filter_map(|(index, rule)| {
        let reached = reach(&uses, [rule.name.as_str()]);
        (reached.contains(first) && reached.len() >= 3 * own).then_some((index, reached.len()))
    });
    let Some((index, _)) = sizes.max_by_key(|&(_, size)| size) else { return 0 };
    let message = format!(
        "`{}` is assumed to be the start; `--start` can pick another rule",
        rules[index].name
    );
    warnings.push(Remark { span: rules[index].span, message });
    index
}

/// What keeps `part` from being worked out.
fn fault(part: &Expression, defined: &Graph) -> Option<String> {
    match &part.form {
        Form::Name(name) if !defined.contains_key(name.as_str()) => Some(format!("there is no rule for `{name}`")),
        Form::Prose(_) => Some("this is prose, which no parser can follow: write a rule in its place".into()),
        Form::Exception(_) => Some("this exception cannot be worked out: each side must be a choice of characters or strings".into()),
        Form::Class(class) if class.ranges().is_empty() => Some("this matches no character".into()),
        _ => None,
    }
}

/// A fault is an error if the start needs its rule. Other rules with faults are left out.
fn without_faults(
    mut rules: Vec<Rule>,
    warnings: &mut Vec<Remark>,
) -> std::result::Result<Vec<Rule>, Vec<Remark>> {
    let uses = uses(&rules);
    let needed = reach(&uses, [rules[0].name.as_str()]);
    let mut errors = Vec::new();
    let mut faulty = Vec::new();
    for rule in &rules {
        let mut faults = rule.body.walk().filter_map(|part| Some((part.span, fault(part, &uses)?)));
        let Some((span, message)): Option<(Span, String)> = faults.next() else { continue };
        faulty.push(rule.name.as_str());
        if needed.contains(rule.name.as_str()) {
            errors.push(Remark { span, message });
        } else {
            let message =
                format!("{message}; `{}` is left out, since the start does not need it", rule.name);
            warnings.push(Remark { span, message });
        }
    }
    if !errors.is_empty() {
        errors.sort_by_key(|error| error.span.start);
        return Err(errors);
    }
    let mut users = Graph::new();
    for (&user, used) in &uses {
        used.iter().for_each(|&name| users.entry(name).or_default().push(user));
    }
    let lost = BTreeSet::from_iter(reach(&users, faulty).into_iter().map(String::from));
    rules.retain(|rule| !lost.contains(&rule.name));
    Ok(rules)
}
