//! Packs an LL table for the run time. `grammar`'s `ll` module reads it, and gives the format.

use super::{Op, Table};
use crate::lookahead::Peeks;
use crate::pack::{Cell, Driver, Matrix, Writer};
use crate::support::Id;
use crate::transform::Mark;
use crate::{Grammar, ProductionId, RuleId, TerminalId};

enum Code {
    Return,
    Match,
    Call,
    Jump,
    Reduce,
    Open,
    Insert,
    Close,
}

fn instruction(code: Code, operand: usize) -> u32 {
    (operand as u32) << 3 | code as u32
}

/// Packs `table`, which was built from `grammar`.
pub fn encode(grammar: &Grammar, table: &Table) -> Vec<u8> {
    // Address 0 stands for an error.
    let mut program = vec![instruction(Code::Return, 0)];
    let (mut addresses, mut inserts) = (Vec::new(), false);
    for procedure in table.procedures().map(|id| &table[id]) {
        let mut starts = Vec::new();
        for ops in &procedure.branches {
            starts.push(program.len() as u32);
            let end = (procedure.rule == RuleId::START).then_some(&Op::Match(TerminalId::END));
            program.extend(ops.iter().chain(end).map(|op| match *op {
                Op::Match(terminal) => instruction(Code::Match, terminal.index()),
                Op::Call(callee) => instruction(Code::Call, callee.index()),
                Op::Mark(Mark::Reduce(id)) => instruction(Code::Reduce, id.index()),
                Op::Mark(Mark::Open) => instruction(Code::Open, 0),
                Op::Mark(Mark::Insert(id)) => instruction(Code::Insert, id.index()),
                Op::Mark(Mark::Close) => instruction(Code::Close, 0),
            }));
            inserts |= ops.contains(&Op::Mark(Mark::Open));
            match (end, ops.last(), program.last_mut()) {
                (Some(_), ..) => {}
                (_, Some(Op::Call(callee)), Some(last)) => {
                    *last = instruction(Code::Jump, callee.index())
                }
                _ => program.push(instruction(Code::Return, 0)),
            }
        }
        addresses.push(starts);
    }

    let mut predictions = Matrix::new(grammar.terminal_count() + 1);
    let mut peeks = Peeks::new(program.len() as u32);
    for (id, starts) in table.procedures().zip(&addresses) {
        let address = |branch: &Option<usize>| branch.map_or(0, |it| starts[it]);
        let cell = |(it, next): &(TerminalId, _)| Cell {
            column: it.index() as u32,
            value: peeks.code(next, &address),
        };
        predictions
            .push_row(address(&table[id].default), table[id].exceptions().map(cell).collect());
    }
    peeks.add_rows_to(&mut predictions);

    let mut writer = Writer::default();
    writer.numbers(&[Driver::Ll as u32]);
    writer.numbers(&[addresses.len() as u32, table.lookahead() as u32, inserts.into()]);
    writer.list(
        (0..grammar.production_count())
            .map(|it| grammar[ProductionId::new(it)].symbols.len() as u32),
    );
    writer.numbers(&program);
    predictions.write(&mut writer);
    writer.finish()
}
