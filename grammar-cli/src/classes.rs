//! The classes that a grammar is in, as it is written.

use grammar_codegen::Algorithm;
use grammar_codegen::Analysis;
use grammar_codegen::automata::Parser;
use grammar_codegen::automata::Tables;
use grammar_codegen::explain::violation_error;
use grammar_codegen::source_map::Loc;
use grammar_codegen::spec::RuleKind;
use grammar_core::lr::Construction;
use grammar_core::operator::{self, Relation, Relations};
use grammar_core::transform::{Draft, left_recursive_cycles};
use grammar_core::{Grammar, LimitExceeded, RuleId, Symbol, ll};
use serde_json::json;
use std::collections::BTreeMap;

const MAX_K: usize = 3;

enum Verdict {
    Yes,
    No(String),
    Unknown(LimitExceeded),
}

impl Verdict {
    fn of(objection: std::result::Result<Option<String>, LimitExceeded>) -> Self {
        objection.map_or_else(Self::Unknown, |objection| objection.map_or(Self::Yes, Self::No))
    }

    fn holds(&self) -> bool {
        matches!(self, Self::Yes)
    }
}

/// The classes that a grammar is in.
pub struct Classes {
    pub json: serde_json::Value,
    /// Each class, whether the grammar is in it, and why not.
    pub rows: Vec<[String; 3]>,
}

pub fn classify(analysis: &Analysis) -> Classes {
    let constructions =
        [Construction::Lr0, Construction::Slr, Construction::Lalr, Construction::Ielr];
    let [lr0, slr, lalr, lr1] = constructions
        .map(|construction| Verdict::of(lr_objection(analysis, Algorithm::Lr(construction))));
    let ll1 = Verdict::of(ll_objection(analysis, 1));
    let (lr_k, lr_beyond) =
        least_k(&lr1, |k| Verdict::of(lr_objection(analysis, Algorithm::LrK(k))));
    let lr_k = lr_k.map(|k| if lr0.holds() { 0 } else { k });
    let (ll_k, ll_beyond) = least_k(&ll1, |k| Verdict::of(ll_objection(analysis, k)));
    let operator = Verdict::of(operator_objection(analysis));

    let mut json = json!({
        "lr0": lr0.holds(), "slr": slr.holds(), "lalr": lalr.holds(), "lr1": lr1.holds(),
        "ll1": ll1.holds(), "operator": operator.holds(), "lr_k": lr_k, "ll_k": ll_k,
    });
    let named = |name: &str, verdict| Some((name.to_owned(), verdict));
    let beyond = |family, k: Option<usize>, verdict: Option<_>| {
        Some((format!("{family}({})", k.unwrap_or(MAX_K)), verdict?))
    };
    let rows = [
        named("LR(0)", lr0),
        named("SLR(1)", slr),
        named("LALR(1)", lalr),
        named("LR(1)", lr1),
        beyond("LR", lr_k, lr_beyond),
        named("LL(1)", ll1),
        beyond("LL", ll_k, ll_beyond),
        named("operator precedence", operator),
    ];
    let row = |(class, verdict)| match verdict {
        Verdict::Yes => [class, "yes".into(), String::new()],
        Verdict::No(why) => [class, "no".into(), why],
        Verdict::Unknown(limit) => [class, "unknown".into(), limit.to_string()],
    };
    let rows: Vec<_> = rows.into_iter().flatten().collect();
    let unknown = rows.iter().filter(|(_, verdict)| matches!(verdict, Verdict::Unknown(_)));
    json["unknown"] = unknown.map(|(class, _)| class.as_str()).collect();
    Classes { json, rows: rows.into_iter().map(row).collect() }
}

/// The least k from 1 for which a class holds, and the last verdict beyond that for 1.
fn least_k(
    first: &Verdict,
    verdict: impl Fn(usize) -> Verdict,
) -> (Option<usize>, Option<Verdict>) {
    if first.holds() {
        return (Some(1), None);
    }
    let mut last = None;
    for k in 2..=MAX_K {
        match last.insert(verdict(k)) {
            Verdict::Yes => return (Some(k), last),
            Verdict::No(_) => {}
            Verdict::Unknown(_) => break,
        }
    }
    (None, last)
}

type Objection = std::result::Result<Option<String>, LimitExceeded>;

fn lr_objection(analysis: &Analysis, algorithm: Algorithm) -> Objection {
    let parser = Parser::new(&analysis.spec, &analysis.written, algorithm, None)?;
    if let Some(limit) = parser.lr.unfinished {
        return Err(limit);
    }
    let grammar = &parser.inlined.grammar;
    Ok(parser.lr.conflicts.first().map(|conflict| {
        let prefix =
            grammar.show_symbols(&parser.lr.automaton.viable_prefixes(grammar)(conflict.state));
        let reductions = conflict
            .choice
            .reductions
            .iter()
            .map(|&production| format!("reduce {}", grammar.show_production(production)));
        let actions: Vec<_> = conflict
            .choice
            .shift
            .then(|| "shift".to_owned())
            .into_iter()
            .chain(reductions)
            .collect();
        format!("after {prefix}, on {}: {}", grammar[conflict.terminal].name, actions.join(", or "))
    }))
}

fn ll_objection(Analysis { spec, written, .. }: &Analysis, k: usize) -> Objection {
    // `+` and `*` are left-recursive only in how they are lowered.
    let cycles = left_recursive_cycles(written);
    if let Some(cycle) =
        cycles.iter().find(|cycle| cycle.len() > 1 || spec[cycle[0]].kind != RuleKind::List)
    {
        return Ok(Some(describe_left_recursion(written, cycle)));
    }
    let mut draft = Draft::marked(written);
    draft.remove_left_recursion()?;
    Ok(ll::table_of(written, draft, k)?.conflicts.first().map(|conflict| {
        let kind = if conflict.is_first_follow { "FIRST/FOLLOW" } else { "FIRST/FIRST" };
        let tokens: Vec<_> =
            conflict.lookahead.iter().map(|&terminal| written[terminal].name.as_str()).collect();
        format!("{kind} conflict in {} on {}", written[conflict.rule].name, tokens.join(" "))
    }))
}

fn operator_objection(analysis: &Analysis) -> Objection {
    let parser = Parser::new(&analysis.spec, &analysis.written, Algorithm::Operator, None)?;
    let grammar = &parser.inlined.grammar;
    if let Some(&violation) = operator::violations(grammar).first() {
        return Ok(Some(violation_error(grammar, violation, |_| Loc::default()).message));
    }
    let is_settled = matches!(parser.tables, Tables::Operator(_))
        && !parser.lr.settlements.is_empty()
        && parser.is_sound(None);
    Ok(classic_conflict(grammar, &Relations::new(grammar)?).filter(|_| !is_settled))
}

/// A pair of terminals with two relations in Floyd's table, which has one cell for each pair.
fn classic_conflict(grammar: &Grammar, relations: &Relations) -> Option<String> {
    let mut seen = BTreeMap::<_, Relation>::new();
    let mut all = relations
        .0
        .iter()
        .flat_map(|(pair, cell)| cell.keys().map(move |&relation| (pair, relation)));
    all.find_map(|(pair, relation)| {
        let other = *seen.entry((pair.top.terminal, pair.next.terminal)).or_insert(relation);
        let top = &grammar[pair.top.terminal].name;
        let next = &grammar[pair.next.terminal].name;
        (other != relation)
            .then(|| format!("both {top} {other} {next} and {top} {relation} {next}"))
    })
}

/// Writes `left recursion: E → T → E`.
pub fn describe_left_recursion(grammar: &Grammar, cycle: &[RuleId]) -> String {
    let names: Vec<_> =
        cycle.iter().chain(&cycle[..1]).map(|&rule| grammar.name(Symbol::Rule(rule))).collect();
    format!("left recursion: {}", names.join(" → "))
}
