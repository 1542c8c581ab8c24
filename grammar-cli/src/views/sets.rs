//! Nullable, FIRST, FOLLOW and the other sets of each rule.

use super::grid::Grid;
use super::{Format, write_json};
use crate::failure::Result;
use crate::read::Source;
use crate::views;
use grammar_core::operator::Edges;
use grammar_core::sets::Sets;
use grammar_core::support::Id;
use grammar_core::{RuleId, Symbol, TerminalSet};
use serde_json::{Map, json};
use std::io::Write;

pub fn write(mut source: Source, format: Format, out: &mut dyn Write) -> Result {
    let grammar = &source.spec()?.grammar;
    // A rule that no sentence uses adds nothing to what can follow another.
    let mut reduced = grammar.clone();
    grammar_core::transform::reduce(&mut reduced);
    let sets = Sets::new(grammar);
    let in_sentences = Sets::new(&reduced);
    let leading = Edges::leading(grammar);
    let trailing = Edges::trailing(grammar);
    let columns: [(&str, &dyn Fn(RuleId) -> TerminalSet); 4] = [
        ("first", &|rule| sets.first(rule)),
        ("follow", &|rule| in_sentences.follow(rule)),
        ("leading", &|rule| leading.of(grammar, rule)),
        ("trailing", &|rule| trailing.of(grammar, rule)),
    ];
    let rules = views::rules(grammar);
    let name = |&rule: &RuleId| grammar[rule].name.clone();
    let nullable: Vec<_> = rules
        .iter()
        .filter(|&&rule| sets.nullable.contains(Symbol::Rule(rule)))
        .map(name)
        .collect();

    if format == Format::Json {
        let mut report = json!({"nullable": nullable});
        for (key, set) in columns {
            let entry =
                |rule: &RuleId| (name(rule), json!(views::names(grammar, set(*rule).iter())));
            report[key] = rules.iter().map(entry).collect::<Map<_, _>>().into();
        }
        return write_json(&report, out);
    }
    writeln!(
        out,
        "nullable: {}",
        if nullable.is_empty() { "none".into() } else { nullable.join(" ") }
    )?;
    for (heading, set) in columns {
        let mut grid = Grid::new(["rule", &heading.to_uppercase()]);
        rules.iter().for_each(|rule| {
            grid.push([name(rule), views::names(grammar, set(*rule).iter()).join(" ")])
        });
        writeln!(out)?;
        grid.write(out)?;
    }
    let mut grid = Grid::new(["", "production", "lookahead"]).right_aligned(0);
    for id in grammar
        .productions()
        .into_iter()
        .filter(|&production| grammar[production].rule != RuleId::START)
    {
        let mut lookahead = sets.first_of(&grammar[id].symbols);
        if sets.nullable.all(&grammar[id].symbols) {
            lookahead.union(in_sentences.follow(grammar[id].rule).words());
        }
        grid.push([
            id.index().to_string(),
            grammar.show_production(id),
            views::names(grammar, lookahead.iter()).join(" "),
        ]);
    }
    writeln!(out)?;
    Ok(grid.write(out)?)
}
