//! Bison + flex at -O2, if build.rs could make them. Each is a program that times itself.

use crate::timing::{Cell, Row};
use std::io::Write;
use std::process::{Command, Stdio};

/// The seconds that `program` took to parse `text`, and its result.
fn run(program: &str, text: &str) -> (f64, i64) {
    let mut child =
        Command::new(program).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(text.as_bytes()).unwrap();
    let output = String::from_utf8(child.wait_with_output().unwrap().stdout).unwrap();
    let (seconds, result) = output.trim().split_once(' ').expect("the input is valid");
    (seconds.parse().unwrap(), result.parse().unwrap())
}

pub fn row(json: [&'static str; 3], calc: &'static str, sum: i64) -> Option<Row> {
    let (json_program, calc_program) = (option_env!("BISON_JSON")?, option_env!("BISON_CALC")?);
    assert_eq!(run(calc_program, calc).1, sum);
    let cell = |program, text: &'static str| -> Cell {
        Box::new(move || text.len() as f64 / 1e6 / run(program, text).0)
    };
    let cells =
        json.map(|text| cell(json_program, text)).into_iter().chain([cell(calc_program, calc)]);
    Some(Row { name: "Bison + flex", cells: cells.collect() })
}
