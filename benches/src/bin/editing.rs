//! Usage: `editing JSON_FOLDER PYTHON_FOLDER`. Times a `Document` beside tree-sitter, while statements
//! are typed one character at a time. It needs the feature `tree-sitter`.

#[allow(dead_code, reason = "it takes only the grammar from the example")]
#[path = "../../../examples/python"]
mod python {
    pub mod ast;
    pub mod builder;
    pub mod check;
    pub mod fstring;
    pub mod literal;
    pub mod syntax;
}

use grammar::tree::{Element, Node};
use grammar::{Document, Tree};
use python::syntax::python as python_grammar;
use stats_alloc::{INSTRUMENTED_SYSTEM, Region, StatsAlloc};
use std::{alloc::System, env, fs, hint::black_box, path::Path, time::Instant};
use tree_sitter::{InputEdit, Language, Parser, Point};

#[global_allocator]
static ALLOCATOR: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

const PLACES: usize = 40;
const PYTHON_LINES: usize = 10_000;

grammar::grammar! {
    mod json;
    skip r"[ \t\r\n]+";
    token STRING = r#""([^"\\\n]|\\.)*""#;
    token NUMBER = r"-?[0-9]+(\.[0-9]+)?([eE][+-]?[0-9]+)?";
    value ::= "null" | "true" | "false" | NUMBER | STRING | array | object;
    array ::= "[" value ** "," "]";
    object ::= "{" member ** "," "}";
    member ::= STRING ":" value;
}

/// Some text to type, and where.
struct Typing {
    at: usize,
    text: String,
}

/// What to type before `node`, if it is a statement. The number picks one of several.
type Statement<R> = fn(Node<R>, &str, usize) -> Option<Typing>;

fn json_statement(node: Node<json::Rule>, _: &str, number: usize) -> Option<Typing> {
    let value = ["[1.5, 2], ", r#"{"id": 7}, "#, r#""a name", "#][number % 3];
    let text = match (node.rule(), node.parent()?.rule()) {
        (json::Rule::Member, _) => format!(r#""key": {value}"#),
        (json::Rule::Value, json::Rule::Array) => value.into(),
        _ => return None,
    };
    Some(Typing { at: node.span().start, text })
}

fn python_statement(node: Node<python_grammar::Rule>, text: &str, number: usize) -> Option<Typing> {
    let line_start = text[..node.span().start].rfind('\n')?;
    let margin = &text[line_start + 1..node.span().start];
    let is_statement = node.rule() == python_grammar::Rule::Statement
        && margin.trim().is_empty()
        && !node.text().starts_with("elif");
    let all = [
        "total = sum(prices[1:], start) * 2",
        "if count > 0:\n    print('some', count)",
        "names = {'a': f(x), 'b': None}",
    ];
    // As in an editor, the new line is opened first.
    let typed = format!("\n{}", all[number % 3]).replace('\n', &format!("\n{margin}"));
    is_statement.then_some(Typing { at: line_start, text: typed })
}

/// Seeded places, from the last to the first, so that typing at one does not move the next.
fn typings<R>(tree: &Tree<R>, text: &str, statement: Statement<R>) -> Vec<Typing> {
    let nodes = Vec::from_iter(tree.root().walk().filter_map(|(_, element)| match element {
        Element::Node(node) => Some(node),
        _ => None,
    }));
    let mut seed = 1_u64;
    let mut pick = |number| {
        seed = seed.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        statement(nodes[(seed >> 33) as usize % nodes.len()], text, number)
    };
    let mut all = Vec::from_iter((0..).filter_map(&mut pick).take(PLACES));
    all.sort_by_key(|typing| usize::MAX - typing.at);
    all
}

/// The microseconds for each keystroke, in order of size.
fn replay(typings: &[Typing], mut key: impl FnMut(usize, &str) -> f64) -> Vec<f64> {
    let keys = typings.iter().flat_map(|typing| {
        (0..typing.text.len()).map(|at| (typing.at + at, &typing.text[at..=at]))
    });
    let mut times = Vec::from_iter(keys.map(|(at, character)| key(at, character)));
    times.sort_by(f64::total_cmp);
    times
}

fn timed<T>(run: impl FnOnce() -> T) -> (T, f64) {
    let start = Instant::now();
    let result = black_box(run());
    (result, start.elapsed().as_secs_f64() * 1e6)
}

fn ours<R>(mut document: Document<R>, typings: &[Typing]) -> Vec<f64> {
    let times =
        replay(typings, |at, character| timed(|| document.edit(at..at, character).unwrap()).1);
    assert_eq!(document.errors(), []);
    times
}

fn theirs(parser: &mut Parser, mut text: String, typings: &[Typing]) -> Vec<f64> {
    let mut tree = parser.parse(&text, None).unwrap();
    replay(typings, |at, character| {
        let row = text[..at].matches('\n').count();
        let start = Point::new(row, at - text[..at].rfind('\n').map_or(0, |last| last + 1));
        let end = if character == "\n" {
            Point::new(row + 1, 0)
        } else {
            Point::new(row, start.column + 1)
        };
        let edit = InputEdit {
            start_byte: at,
            old_end_byte: at,
            new_end_byte: at + 1,
            start_position: start,
            old_end_position: start,
            new_end_position: end,
        };
        let ((), time) = timed(|| {
            text.insert_str(at, character);
            tree.edit(&edit);
            tree = parser.parse(&text, Some(&tree)).unwrap();
        });
        time
    })
}

struct Subject<R: 'static> {
    document: fn(String) -> Document<R>,
    tree: fn(&str) -> Tree<'_, R>,
    statement: Statement<R>,
    peer: Language,
}

impl<R> Subject<R> {
    fn print_row(&self, name: &str, text: &str, tenfold: &str) {
        let mut parser = Parser::new();
        parser.set_language(&self.peer).unwrap();
        let least = |run: &mut dyn FnMut() -> f64| (0..7).map(|_| run()).fold(f64::MAX, f64::min);
        let first = least(&mut || timed(|| parser.parse(text, None)).1);
        let making = first / least(&mut || timed(|| (self.document)(text.into())).1);
        let region = Region::new(ALLOCATOR);
        let tree = (self.tree)(text);
        let change = region.change();
        let size = (change.bytes_allocated - change.bytes_deallocated) as f64 / text.len() as f64;

        let places = typings(&tree, text, self.statement);
        let own = ours((self.document)(text.into()), &places);
        let other = theirs(&mut parser, text.into(), &places);
        let large = ours(
            (self.document)(tenfold.into()),
            &typings(&(self.tree)(tenfold), tenfold, self.statement),
        );
        let [own, other, large] =
            [own, other, large].map(|all| [all[all.len() / 2], all[all.len() * 99 / 100]]);
        println!(
            "| {name} | {:.0} | {:.0} | {:.0} | {:.0} | {:.1} | {making:.1} | {size:.1} |",
            own[0],
            other[0],
            own[1],
            other[1],
            large[0] / own[0]
        );
    }
}

/// The first valid files of `folder`, up to `PYTHON_LINES`.
fn python_text(folder: &Path) -> String {
    let mut paths = Vec::from_iter(folder.read_dir().unwrap().map(|entry| entry.unwrap().path()));
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "py"));
    paths.sort();
    let mut text = String::new();
    for file in paths.iter().map(|path| fs::read_to_string(path).unwrap()) {
        if text.lines().count() + file.lines().count() <= PYTHON_LINES {
            text += &file;
        }
    }
    text
}

fn main() {
    let [_, json_folder, python_folder] = &Vec::from_iter(env::args())[..] else {
        panic!("usage: editing JSON_FOLDER PYTHON_FOLDER");
    };
    println!(
        "\n| | Median µs | tree-sitter | 99th percentile | tree-sitter | Ten times the text | Making | Tree's size |"
    );
    println!("|---|--:|--:|--:|--:|--:|--:|--:|");
    let json = Subject {
        document: json::document,
        tree: |text| json::tree(text).unwrap(),
        statement: json_statement,
        peer: tree_sitter_json::LANGUAGE.into(),
    };
    for name in ["canada", "citm_catalog", "twitter"] {
        let text = fs::read_to_string(format!("{json_folder}/{name}.json")).unwrap();
        json.print_row(name, &text, &format!("[{}]", [text.as_str(); 10].join(",")));
    }
    let python = Subject {
        document: python_grammar::document,
        tree: |text| python_grammar::tree(text).unwrap(),
        statement: python_statement,
        peer: tree_sitter_python::LANGUAGE.into(),
    };
    let text = python_text(python_folder.as_ref());
    python.print_row("Python", &text, &text.repeat(10));
}
