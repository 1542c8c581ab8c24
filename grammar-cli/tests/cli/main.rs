//! The `grammar` command, run as a user would run it.

mod conflicts;
mod corpus;
mod laws;
mod limits;
mod lines;
mod parse;
mod parts;
mod published;
mod report;
mod textbook;
mod usage;
mod yacc;

use serde_json::Value;
use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

struct Run {
    status: i32,
    out: String,
    err: String,
}

impl Run {
    fn json(&self) -> Value {
        serde_json::from_str(&self.out)
            .unwrap_or_else(|_| panic!("no JSON: {}{}", self.out, self.err))
    }

    /// The output, which there must be with no failure.
    fn ok(self) -> String {
        assert_eq!(self.status, 0, "{}", self.err);
        self.out
    }
}

fn run_program(program: &mut Command, stdin: impl AsRef<[u8]>) -> Run {
    let mut child = program
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let (mut pipe, bytes) = (child.stdin.take().unwrap(), stdin.as_ref().to_vec());
    std::thread::spawn(move || pipe.write_all(&bytes));
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run {
        status: output.status.code().unwrap(),
        out: text(output.stdout),
        err: text(output.stderr),
    }
}

/// Runs the command with `arguments`, which are parted by spaces.
fn grammar(arguments: &str, stdin: impl AsRef<[u8]>) -> Run {
    run_program(Command::new(env!("CARGO_BIN_EXE_grammar")).args(arguments.split(' ')), stdin)
}

/// A `grammar!` file for rules as a book writes them: capitals are rules, the rest are terminals.
fn book(rules: &str) -> String {
    let word = |word: &str| match word {
        "::=" | "|" | ";" | "ε" | "left" => word.to_owned(),
        _ if word.starts_with(char::is_uppercase) => word.to_owned(),
        _ => format!("{word:?}"),
    };
    let words: Vec<_> = rules.replace(';', " ; ").split_whitespace().map(word).collect();
    format!("grammar! {{ mod g; {} }}", words.join(" "))
}

/// An empty folder.
fn scratch(name: &str) -> PathBuf {
    let folder = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(name);
    _ = std::fs::remove_dir_all(&folder);
    std::fs::create_dir_all(&folder).unwrap();
    folder
}
