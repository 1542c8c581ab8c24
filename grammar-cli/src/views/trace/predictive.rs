//! An LL table in a textbook's terms, and the steps of its parser.

use super::{Steps, stack_text};
use crate::views;
use grammar_core::ll::{Op, ProcedureId, Table};
use grammar_core::support::Id;
use grammar_core::transform::Mark;
use grammar_core::{Grammar, RuleId, Symbol, TerminalId};
use std::collections::BTreeMap;
use std::io::{self, Write};

/// Names each procedure, and numbers each branch.
pub struct Predictive<'a> {
    pub grammar: &'a Grammar,
    pub table: &'a Table,
    names: Vec<String>,
    /// If the grammar was rewritten: the number of each procedure's first branch.
    first_numbers: Option<Vec<usize>>,
}

impl<'a> Predictive<'a> {
    pub fn new(grammar: &'a Grammar, table: &'a Table) -> Self {
        let mut copies = BTreeMap::<_, usize>::new();
        let name = |id: ProcedureId| {
            let name = table.draft.name(Symbol::Rule(table[id].rule));
            let copy = copies.entry(table[id].rule).or_default();
            *copy += 1;
            if *copy == 1 { name.into() } else { format!("{name}#{copy}") }
        };
        let names = table.procedures().map(name).collect();
        let is_as_written = |id: ProcedureId| {
            table[id].rule == RuleId::START || table[id].branches.iter().all(|ops| {
            matches!(ops.last(), Some(&Op::Mark(Mark::Reduce(it))) if grammar[it].rule == table[id].rule && grammar[it].symbols.len() + 1 == ops.len())
        })
        };
        let mut next = 0;
        let first_number = |id: ProcedureId| {
            next += table[id].branches.len();
            next - table[id].branches.len()
        };
        let first_numbers = (!table.procedures().all(is_as_written))
            .then(|| table.procedures().map(first_number).collect());
        Self { grammar, table, names, first_numbers }
    }

    pub fn name(&self, id: ProcedureId) -> &str {
        &self.names[id.index()]
    }

    pub fn number(&self, id: ProcedureId, branch: usize) -> usize {
        match (&self.first_numbers, self.table[id].branches[branch].last()) {
            (Some(first), _) => first[id.index()] + branch,
            (None, Some(Op::Mark(Mark::Reduce(production)))) => production.index(),
            (None, _) => 0,
        }
    }

    /// A mark is shown only in a rewritten grammar, as the number of its production in braces.
    fn word(&self, op: Op) -> Option<String> {
        match op {
            Op::Match(terminal) => Some(self.grammar[terminal].name.clone()),
            Op::Call(callee) => Some(self.name(callee).into()),
            Op::Mark(Mark::Reduce(id) | Mark::Insert(id)) if self.first_numbers.is_some() => {
                Some(format!("{{{}}}", id.index()))
            }
            Op::Mark(_) => None,
        }
    }

    fn show(&self, id: ProcedureId, branch: usize) -> String {
        let words: Vec<_> =
            self.table[id].branches[branch].iter().filter_map(|&op| self.word(op)).collect();
        format!(
            "{} ::= {}",
            self.name(id),
            if words.is_empty() { "ε".into() } else { words.join(" ") }
        )
    }

    pub fn write_productions(&self, out: &mut dyn Write) -> io::Result<()> {
        views::productions(self.grammar, out)?;
        if self.first_numbers.is_none() {
            return Ok(());
        }
        writeln!(out, "Rewritten, with {{n}} where production n above is complete:\n")?;
        for id in self.table.procedures() {
            for branch in 0..self.table[id].branches.len() {
                writeln!(out, "{:2}  {}", self.number(id, branch), self.show(id, branch))?;
            }
        }
        writeln!(out)
    }

    pub(super) fn trace(&self, steps: &mut Steps) {
        let tokens = steps.tokens;
        let mut taken = 0;
        let mut stack =
            vec![Op::Match(TerminalId::END), self.table[ProcedureId::new(0)].branches[0][0]];
        while let Some(op) = stack.pop() {
            let next = tokens.get(taken).copied().unwrap_or(TerminalId::END);
            let mut show = |action: &dyn Fn() -> String| {
                let words = || stack.iter().chain([&op]).filter_map(|&op| self.word(op)).collect();
                steps.push(taken, || [stack_text(words(), None), action()]);
            };
            match op {
                Op::Match(TerminalId::END) if next == TerminalId::END => show(&|| "acc".into()),
                Op::Match(terminal) if terminal == next => {
                    show(&|| format!("match {}", self.grammar[next].name));
                    taken += 1;
                }
                Op::Match(_) => return show(&|| "error".into()),
                Op::Call(id) => {
                    let prediction =
                        self.table[id].predictions.iter().find(|(terminal, _)| *terminal == next);
                    let later = tokens.get(taken + 1..).unwrap_or_default();
                    let Some(branch) = prediction.and_then(|(_, decision)| *decision.take(later))
                    else {
                        return show(&|| "error".into());
                    };
                    show(&|| {
                        format!("expand {}  {}", self.number(id, branch), self.show(id, branch))
                    });
                    stack.extend(self.table[id].branches[branch].iter().rev());
                }
                Op::Mark(Mark::Reduce(id) | Mark::Insert(id)) if self.first_numbers.is_some() => {
                    show(&|| format!("complete {}", self.grammar.show_production(id)));
                }
                Op::Mark(_) => {}
            }
        }
    }
}
