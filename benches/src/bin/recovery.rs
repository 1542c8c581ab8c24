//! Usage: `recovery JSON_FILE LUA_FOLDER PYTHON_FOLDER C_FILE`. Times `recover` beside `parse`, and
//! `recover_tree` beside `tree`, on inputs with no error and with one.

#![allow(dead_code, reason = "it takes only the grammars from the examples")]

#[path = "../../../examples/c"]
mod c {
    pub mod ast;
    pub mod scopes;
    pub mod syntax;
}
#[path = "../../../examples/lua"]
mod lua {
    pub mod ast;
    pub mod syntax;
    pub mod text;
}
#[path = "../../../examples/python"]
mod python {
    pub mod ast;
    pub mod builder;
    pub mod check;
    pub mod fstring;
    pub mod literal;
    pub mod syntax;
}
#[path = "../timing.rs"]
mod timing;

use bumpalo::Bump;
use c::{scopes::Scopes, syntax::c as c_grammar};
use lua::syntax::lua as lua_grammar;
use python::{builder::Builder, syntax::python as python_grammar};
use serde_json::Value;
use std::{env, fs, hint::black_box, path::Path};
use timing::{median_ratio, speed};

const ROUNDS: usize = 31;

/// Files are joined until there are so many bytes.
const SIZE: usize = 2_000_000;

grammar::grammar! {
    mod json;
    skip r"[ \t\r\n]+";
    token STRING = r#""([^"\\]|\\.)*""#;
    token NUMBER: f64 = r"-?[0-9]+(\.[0-9]+)?([eE][+-]?[0-9]+)?";
    value: Value
        ::= "null" { Value::Null }
          | word:("true" | "false") { Value::Bool(word == "true") }
          | number:NUMBER { number.into() }
          | text:STRING { text.into() }
          | "[" items:value ** "," "]" { Value::Array(items) }
          | "{" members:member ** "," "}" { Value::Object(members.into_iter().collect()) };
    member: (String, Value) ::= key:STRING ":" value:value { (key.into(), value) };
}

grammar::grammar! {
    mod counting(count: &mut usize);
    skip r"[ \t\r\n]+";
    token STRING = r#""([^"\\]|\\.)*""#;
    token NUMBER = r"-?[0-9]+(\.[0-9]+)?([eE][+-]?[0-9]+)?";
    value: () ::= ("null" | "true" | "false" | NUMBER | STRING) { *count += 1 }
        | "[" value ** "," "]" { *count += 1 }
        | "{" (STRING ":" value) ** "," "}" { *count += 1 };
}

/// It gives the number of errors.
type Function = fn(&str) -> usize;

/// `parse`, `recover`, `tree` and `recover_tree` of a grammar.
macro_rules! functions {
    ($grammar:ident, |$text:ident, $arena:ident| $input:expr $(, $argument:expr)*) => {{
        let functions: [Function; 4] = [
            |$text| { let $arena = &Bump::new(); black_box($grammar::parse($input $(, $argument)*)).is_err().into() },
            |$text| { let $arena = &Bump::new(); black_box($grammar::recover($input $(, $argument)*)).errors.len() },
            |$text| black_box($grammar::tree($input)).is_err().into(),
            |$text| black_box($grammar::recover_tree($input)).errors.len(),
        ];
        functions
    }};
}

/// The files in `folder` that `parse` accepts, each put through `wrap`, as one text.
fn joined(folder: &Path, extension: &str, parse: Function, wrap: fn(String) -> String) -> String {
    let mut text = String::new();
    let mut pending = vec![folder.to_owned()];
    while let Some(path) = pending.pop().filter(|_| text.len() < SIZE) {
        if path.is_dir() {
            pending.extend(path.read_dir().unwrap().map(|entry| entry.unwrap().path()));
            pending.sort();
        } else if path.extension().is_some_and(|own| own == extension) {
            let file = fs::read_to_string(path).map(|file| wrap(file.replace('\u{FEFF}', "")));
            text.extend(file.ok().filter(|file| parse(file) == 0));
        }
    }
    text
}

/// `text` less the first comma after its middle whose loss is an error.
fn with_slip(text: &str, parse: Function) -> String {
    let commas = text.match_indices(", ").chain(text.match_indices(',')).map(|(at, _)| at);
    let mut slips = commas
        .filter(|&at| at > text.len() / 2)
        .map(|at| [&text[..at], " ", &text[at + 1..]].concat());
    slips.find(|slip| parse(slip) == 1).expect("some comma is needed")
}

fn print_row(name: &str, text: String, [parse, recover, tree, recover_tree]: [Function; 4]) {
    let faulty: &str = with_slip(&text, parse).leak();
    let clean: &str = text.leak();
    let cell = |function: Function, text: &'static str, errors| {
        speed(text.len(), move || (function(text) == errors).then_some(()))
    };
    let pairs = [
        (recover, clean, 0, parse),
        (recover_tree, clean, 0, tree),
        (recover, faulty, 1, parse),
        (recover_tree, faulty, 1, tree),
    ];
    let ratios = pairs.map(|(own, text, errors, plain)| {
        let [.., ratio] = median_ratio(&[cell(own, text, errors), cell(plain, clean, 0)], ROUNDS);
        format!("{ratio:.2}")
    });
    println!("| {name} | {} |", ratios.join(" | "));
}

fn main() {
    let [_, json_file, lua_folder, python_folder, c_file] = &Vec::from_iter(env::args())[..] else {
        panic!("usage: recovery JSON_FILE LUA_FOLDER PYTHON_FOLDER C_FILE");
    };
    println!(
        "\n| Median of {ROUNDS} | `recover` | `recover_tree` | With one error | Its tree |\n|---|--:|--:|--:|--:|"
    );
    let read = |path| fs::read_to_string(path).unwrap();
    print_row("JSON", read(json_file), functions!(json, |text, _arena| text));
    let lua = functions!(lua_grammar, |text, arena| text.as_bytes(), arena);
    print_row(
        "Lua",
        joined(lua_folder.as_ref(), "lua", lua[0], |file| format!("do\n{file}\nend\n")),
        lua,
    );
    let python = functions!(python_grammar, |text, arena| text, Builder { arena, offset: 0 });
    print_row(
        "Python",
        joined(python_folder.as_ref(), "py", python[0], |file| file + "\n"),
        python,
    );
    print_row(
        "JSON, with actions that only count",
        read(json_file),
        functions!(counting, |text, _arena| text, &mut 0),
    );
    print_row(
        "C, which has guards",
        read(c_file),
        functions!(c_grammar, |text, arena| text, arena, &mut Scopes::default()),
    );
}
