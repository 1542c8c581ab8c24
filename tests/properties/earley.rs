//! Earley's recogniser, written as simply as can be.

use crate::random::{Plain, Symbol};
use std::collections::BTreeSet;

#[derive(Clone, Copy, PartialEq)]
struct Item<'g> {
    rule: usize,
    rest: &'g [Symbol],
    origin: usize,
}

/// Where an input goes wrong, and what could have come there.
#[derive(Debug, PartialEq)]
pub struct Rejection {
    pub offset: usize,
    pub expected: BTreeSet<String>,
}

/// Judges `input`. Every rule of `grammar` must derive some text.
pub fn recognise(grammar: &Plain, input: &str) -> Result<(), Rejection> {
    let predict =
        |rule: usize, origin| grammar.0[rule].iter().map(move |rest| Item { rule, rest, origin });
    let mut sets: Vec<Vec<Item>> = vec![predict(0, 0).collect()];
    loop {
        let offset = sets.len() - 1;
        // Going round until nothing changes takes care of empty rules.
        loop {
            let before = sets[offset].len();
            for at in 0..before {
                let item = sets[offset][at];
                let found: Vec<_> = match item.rest {
                    [Symbol::Rule(rule), ..] => predict(*rule, offset).collect(),
                    [] => advance(&sets[item.origin], Symbol::Rule(item.rule)),
                    _ => Vec::new(),
                };
                for item in found {
                    if !sets[offset].contains(&item) {
                        sets[offset].push(item);
                    }
                }
            }
            if sets[offset].len() == before {
                break;
            }
        }
        let is_whole = |it: &Item| it.rule == 0 && it.origin == 0 && it.rest.is_empty();
        match input.as_bytes().get(offset).map(|&it| advance(&sets[offset], Symbol::Letter(it))) {
            None if sets[offset].iter().any(is_whole) => return Ok(()),
            Some(next) if !next.is_empty() => sets.push(next),
            _ => {
                let expected = sets[offset].iter().filter_map(|item| match item.rest {
                    [Symbol::Letter(letter), ..] => Some(format!("\"{}\"", char::from(*letter))),
                    _ => is_whole(item).then(|| "end of input".into()),
                });
                return Err(Rejection { offset, expected: expected.collect() });
            }
        }
    }
}

fn advance<'g>(set: &[Item<'g>], symbol: Symbol) -> Vec<Item<'g>> {
    let waiting = set.iter().filter(|item| item.rest.first() == Some(&symbol));
    waiting.map(|item| Item { rest: &item.rest[1..], ..*item }).collect()
}

/// How many derivations `input` has. No rule in use may be on a cycle.
pub fn count(grammar: &Plain, input: &str) -> u128 {
    // Going round until nothing changes needs no order among empty and unit rules.
    let length = input.len();
    let mut counts = vec![vec![vec![0; length + 1]; length + 1]; grammar.0.len()];
    for (start, end) in
        (0..=length).flat_map(|size| (0..=length - size).map(move |it| (it, it + size)))
    {
        for rule in (0..grammar.0.len()).cycle().take(grammar.0.len().pow(2)) {
            let ways = |symbols: &Vec<Symbol>| {
                let mut reach = Vec::from_iter((0..=end).map(|at| u128::from(at == start)));
                for &symbol in symbols {
                    let between = |from: usize, to: usize| match symbol {
                        Symbol::Letter(it) => u128::from(input.as_bytes()[from..to] == [it]),
                        Symbol::Rule(it) => counts[it][from][to],
                    };
                    reach = (0..=end)
                        .map(|to| {
                            (start..=to)
                                .map(|from| between(from, to).saturating_mul(reach[from]))
                                .fold(0, u128::saturating_add)
                        })
                        .collect();
                }
                reach[end]
            };
            counts[rule][start][end] =
                grammar.0[rule].iter().map(ways).fold(0, u128::saturating_add);
        }
    }
    counts[0][0][length]
}
