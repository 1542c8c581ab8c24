//! What the lexer's features cost. Usage: `lexing LUA_FOLDER [ROUNDS]`.

mod languages;
mod programs;
#[allow(dead_code)]
#[path = "../../timing.rs"]
mod timing;

#[path = "../../../../examples/lua/ast.rs"]
mod ast;
#[path = "../../../../examples/lua/syntax.rs"]
mod syntax;
#[path = "../../../../examples/lua/text.rs"]
mod text;

/// The Lua example with `lexer contextual;`, which the build script adds.
mod contextual_syntax {
    include!(concat!(env!("OUT_DIR"), "/lua_contextual.rs"));
}

use bumpalo::Bump;
use grammar::{ParseError, tree::Element};
use languages::{blocks, c_like, outline};
use programs::Layout;
use std::{env, hint::black_box, path::Path};
use timing::{Cell, median_ratio, speed};

type Parse = fn(&str) -> Result<u64, ParseError>;

fn read_all(path: &Path, files: &mut Vec<&'static [u8]>) {
    if path.is_dir() && !path.is_symlink() {
        path.read_dir().unwrap().for_each(|entry| read_all(&entry.unwrap().path(), files));
    } else if path.extension().is_some_and(|it| it == "lua" || it == "nse") && !path.is_symlink() {
        files.push(text::without_prologue(std::fs::read(path).unwrap().leak()));
    }
}

fn lua(folder: &Path) -> [Cell; 2] {
    let mut files = Vec::new();
    read_all(folder, &mut files);
    assert!(!files.is_empty(), "{} has no Lua files", folder.display());
    let files = &*files.leak();
    for file in files {
        let arena = Bump::new();
        assert!(contextual_syntax::lua::parse(file, &arena) == syntax::lua::parse(file, &arena));
    }
    let bytes = files.iter().map(|file| file.len()).sum();
    let all = |parse: fn(&[u8]) -> bool| {
        speed(bytes, move || files.iter().all(|file| parse(file)).then_some(()))
    };
    [
        all(|file| contextual_syntax::lua::parse(file, &Bump::new()).is_ok()),
        all(|file| syntax::lua::parse(file, &Bump::new()).is_ok()),
    ]
}

/// Each parser on its text, in `units` a second. Both must give the same value.
fn pair(sides: [(Parse, &'static str, usize); 2]) -> [Cell; 2] {
    let [first, second] = sides.map(|(parse, text, _)| parse(text).unwrap());
    assert_eq!(first, second);
    sides.map(|(parse, text, units)| speed(units, move || parse(black_box(text)).ok()))
}

fn count_tokens<R>(tree: grammar::Tree<R>) -> usize {
    tree.root().walk().filter(|(_, element)| matches!(element, Element::Token(..))).count()
}

fn main() {
    let arguments: Vec<_> = env::args().skip(1).collect();
    let rounds = arguments.get(1).map_or(31, |it| it.parse().expect("ROUNDS is a number"));
    let [c, braced, indented] =
        [Layout::C, Layout::Braces, Layout::Indentation].map(programs::program);
    let outlines = [Layout::Indentation, Layout::Braces].map(programs::outline);
    let braced_tokens = count_tokens(blocks::braces::tree(braced).unwrap());
    let indented_tokens = count_tokens(blocks::indented::tree(indented).unwrap());
    let on_c = |feature: Parse, plain: Parse| pair([(feature, c, c.len()), (plain, c, c.len())]);
    let on_blocks = |feature: Parse, plain: Parse| {
        pair([(feature, indented, indented_tokens), (plain, braced, braced_tokens)])
    };
    let rows = [
        ("`lexer contextual` on Lua, MB/s", lua(arguments[0].as_ref())),
        (
            "`lexer contextual` on a C-like language, MB/s",
            on_c(|it| c_like::contextual::parse(it), |it| c_like::plain::parse(it)),
        ),
        (
            "The same under `backend table`",
            on_c(|it| c_like::contextual_table::parse(it), |it| c_like::plain_table::parse(it)),
        ),
        (
            "Indentation in place of braces, million tokens/s",
            on_blocks(|it| blocks::indented::parse(it), |it| blocks::braces::parse(it)),
        ),
        (
            "The same under `backend table`",
            on_blocks(|it| blocks::indented_table::parse(it), |it| blocks::braces_table::parse(it)),
        ),
        (
            "The same on lines of one or two words",
            pair([
                (
                    |it| outline::indented::parse(it),
                    outlines[0],
                    count_tokens(outline::indented::tree(outlines[0]).unwrap()),
                ),
                (
                    |it| outline::braces::parse(it),
                    outlines[1],
                    count_tokens(outline::braces::tree(outlines[1]).unwrap()),
                ),
            ]),
        ),
    ];
    println!("| Median of {rounds} | With | Without | Ratio |\n|---|--:|--:|--:|");
    for (name, cells) in rows {
        let [with, without, ratio] = median_ratio(&cells, rounds);
        println!("| {name} | {with:.0} | {without:.0} | {ratio:.2} |");
    }
}
