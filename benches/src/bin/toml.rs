//! Usage: `toml FOLDER...`. Times the TOML example beside the `toml` crate, from text to a table,
//! on every Cargo.lock and Cargo.toml under the folders.

#[path = "../../../examples/toml/document.rs"]
mod document;
#[path = "../../../examples/toml/syntax.rs"]
#[expect(dead_code, reason = "recovery is not timed")]
mod syntax;
#[path = "../../../examples/toml/text.rs"]
mod text;
#[path = "../timing.rs"]
#[expect(dead_code, reason = "only pairs are timed")]
mod timing;
#[path = "../../../examples/toml/value.rs"]
mod value;

use std::{env, fs, hint::black_box, path::Path, process::ExitCode};
use timing::{Cell, median_ratio, speed};
use toml::value::Offset;
use value::{Date, Datetime, Table, Time, Value};

const KINDS: [&str; 2] = ["Cargo.lock", "Cargo.toml"];
const ROUNDS: usize = 31;

type Files = &'static [&'static str];

fn same_tables(ours: &Table, theirs: &toml::Table) -> bool {
    ours.entries().len() == theirs.len()
        && theirs.iter().all(|(key, theirs)| ours.get(key).is_some_and(|ours| same(ours, theirs)))
}

fn same(ours: &Value, theirs: &toml::Value) -> bool {
    match (ours, theirs) {
        (Value::String(ours), toml::Value::String(theirs)) => ours == theirs,
        (Value::Integer(ours), toml::Value::Integer(theirs)) => ours == theirs,
        (Value::Float(ours), toml::Value::Float(theirs)) => ours.total_cmp(theirs).is_eq(),
        (Value::Boolean(ours), toml::Value::Boolean(theirs)) => ours == theirs,
        (Value::Datetime(ours), toml::Value::Datetime(theirs)) => Some(*ours) == convert(theirs),
        (Value::Array(ours), toml::Value::Array(theirs)) => {
            ours.len() == theirs.len()
                && ours.iter().zip(theirs).all(|(ours, theirs)| same(ours, theirs))
        }
        (Value::Table(ours), toml::Value::Table(theirs)) => same_tables(ours, theirs),
        _ => false,
    }
}

fn convert(theirs: &toml::value::Datetime) -> Option<Datetime> {
    let date = theirs.date.map(|date| Date { year: date.year, month: date.month, day: date.day });
    let time = theirs.time.map(|time| Time {
        hour: time.hour,
        minute: time.minute,
        second: time.second.unwrap_or(0),
        nanosecond: time.nanosecond.unwrap_or(0),
    });
    Some(match (date, time, theirs.offset) {
        (_, _, Some(Offset::Z)) => Datetime::Offset(date?, time?, 0),
        (_, _, Some(Offset::Custom { minutes })) => Datetime::Offset(date?, time?, minutes),
        (Some(date), Some(time), None) => Datetime::Local(date, time),
        (Some(date), None, None) => Datetime::Date(date),
        (None, _, None) => Datetime::Time(time?),
    })
}

/// Adds the files called `name`, after checking that both parsers give the same table for each.
fn read_all(path: &Path, name: &str, files: &mut Vec<&'static str>) {
    if path.is_dir() {
        let entries = path.read_dir().unwrap().map(|entry| entry.unwrap().path());
        entries.filter(|path| !path.is_symlink()).for_each(|path| read_all(&path, name, files));
    } else if path.ends_with(name) {
        let source = &*fs::read_to_string(path).unwrap().leak();
        match (syntax::parse(source), source.parse::<toml::Table>()) {
            (Ok(ours), Ok(theirs)) => {
                assert!(same_tables(&ours, &theirs), "{}: the tables differ", path.display());
                files.push(source);
            }
            (Err(_), Err(_)) => eprintln!("{}: left out, since both reject it", path.display()),
            (Err(error), Ok(_)) => panic!("{}:{error}; is it TOML 1.1?", path.display()),
            (Ok(_), Err(error)) => panic!("{}: {error}", path.display()),
        }
    }
}

/// Each table is dropped before the next file is read, and that is timed too.
fn cell<T: 'static>(files: Files, parse: fn(&'static str) -> Option<T>) -> Cell {
    let bytes = files.iter().map(|file| file.len()).sum();
    let all = move || files.iter().try_for_each(|file| black_box(parse(black_box(file))).map(drop));
    speed(bytes, all)
}

fn main() -> ExitCode {
    println!("| Median of {ROUNDS} | grammar, MB/s | toml | Ratio |\n|---|--:|--:|--:|");
    for kind in KINDS {
        let mut files = Vec::new();
        env::args_os().skip(1).for_each(|folder| read_all(folder.as_ref(), kind, &mut files));
        if files.is_empty() {
            eprintln!("usage: toml FOLDER...\nThe folders must hold a {kind}.");
            return ExitCode::from(2);
        }
        let files = &*files.leak();
        let peers = [
            ("Table", cell(files, |source| source.parse::<toml::Table>().ok())),
            ("DeTable", cell(files, |source| toml::de::DeTable::parse(source).ok())),
        ];
        for (name, theirs) in peers {
            let cells = [cell(files, |source| syntax::parse(source).ok()), theirs];
            let [ours, theirs, ratio] = median_ratio(&cells, ROUNDS);
            let count = files.len();
            println!("| {count} {kind} files, `{name}` | {ours:.0} | {theirs:.0} | {ratio:.2} |");
        }
    }
    ExitCode::SUCCESS
}
