//! Draws a small automaton, with a column for each distance from the start.

use super::escaped;
use grammar_core::Grammar;
use grammar_core::lr::{StateId, Table};
use grammar_core::support::Id;
use std::fmt::Write;

/// With more states than this, a drawing is only a tangle.
const MAX_STATES: usize = 30;
const LETTER: usize = 7;
const LINE: usize = 16;
const COLUMN_GAP: usize = 110;
const ROW_GAP: usize = 26;

#[derive(Clone, Copy, Default)]
struct Frame {
    x: usize,
    y: usize,
    width: usize,
    height: usize,
}

pub(super) fn of(grammar: &Grammar, table: &Table) -> Option<String> {
    let automaton = &table.automaton;
    if automaton.state_count() > MAX_STATES {
        return None;
    }
    let items = |id: StateId| {
        Vec::from_iter(
            automaton[id].kernel.iter().map(|item| grammar.show_item(item.production, item.dot)),
        )
    };
    let prefix = automaton.viable_prefixes(grammar);
    let mut frames = vec![Frame::default(); automaton.state_count()];
    let mut x = 10;
    let mut bottom = 0;
    for distance in 0..=automaton.states().map(|id| prefix(id).len()).max()? {
        let column: Vec<_> =
            automaton.states().filter(|&id| prefix(id).len() == distance).collect();
        let longest =
            column.iter().flat_map(|&id| items(id)).map(|line| line.chars().count()).max()?;
        let mut y = ROW_GAP;
        for id in column {
            let frame = Frame {
                x,
                y,
                width: LETTER * longest + 16,
                height: LINE * (items(id).len() + 1) + 8,
            };
            (frames[id.index()], y) = (frame, y + frame.height + ROW_GAP);
        }
        (x, bottom) = (x + LETTER * longest + 16 + COLUMN_GAP, bottom.max(y));
    }

    let mut edges = String::new();
    let mut boxes = String::new();
    for id in automaton.states() {
        let number = id.index();
        let from = frames[id.index()];
        let count = automaton[id].transitions().count();
        for (at, (symbol, target)) in automaton[id].transitions().enumerate() {
            let start = from.y + from.height * (at + 1) / (count + 1);
            edges += &edge(
                from,
                start,
                frames[target.index()],
                grammar.name(symbol),
                [number, target.index()],
            );
        }
        let Frame { x, y, width, height } = from;
        let class = if table.conflicts.iter().any(|conflict| conflict.state == id) {
            "state bad"
        } else {
            "state"
        };
        _ = write!(
            boxes,
            r##"<a href="#state-{number}" class="{class}" data-state="{number}"><rect x="{x}" y="{y}" width="{width}" height="{height}" rx="4"/>"##
        );
        for (line, text) in [number.to_string()].into_iter().chain(items(id)).enumerate() {
            _ = write!(
                boxes,
                r#"<text x="{}" y="{}">{}</text>"#,
                x + 8,
                y + LINE * (line + 1),
                escaped(&text)
            );
        }
        boxes += "</a>";
    }
    Some(format!(
        r#"<p>Point at a state to see all its transitions.</p><div class="scroll"><svg class="automaton" width="{x}" height="{bottom}"><marker id="tip" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="8" markerHeight="8" markerUnits="userSpaceOnUse" orient="auto"><path d="M0 0L8 4L0 8z"/></marker>{edges}{boxes}</svg></div>"#
    ))
}

/// Only the edges to the next column have their labels shown at first.
fn edge(from: Frame, y1: usize, to: Frame, label: &str, [source, target]: [usize; 2]) -> String {
    let x1 = from.x + from.width;
    let y2 = to.y + to.height / 2;
    let is_forward = to.x > from.x;
    let (class, x2) = if is_forward { ("edge", to.x) } else { ("edge back", to.x + to.width) };
    let pull = if is_forward { x2 - 60 } else { x2 + 60 };
    let label = escaped(label);
    let (x, y, anchor) =
        if is_forward { (x2 - 10, y2 - 5, "end") } else { (x2 + 12, y2 + 14, "start") };
    format!(
        r#"<g class="{class}" data-from="{source}" data-to="{target}"><path d="M{x1} {y1}C{} {y1} {pull} {y2} {x2} {y2}"/><text x="{x}" y="{y}" text-anchor="{anchor}">{label}</text></g>"#,
        x1 + 60
    )
}
