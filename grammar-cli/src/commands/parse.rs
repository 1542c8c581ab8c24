//! `grammar parse`

use grammar_cli::failure::{Failure, Result};
use grammar_cli::listing::plain_error;
use grammar_cli::read::{FileKind, Source, text};
use grammar_cli::views::trees::{self, InputFile};
use grammar_codegen::diagnostic::count;
use std::io::Write;
use std::path::PathBuf;

pub fn run(source: Source, inputs: &[PathBuf], out: &mut dyn Write) -> Result {
    let takes_any_parse = source.kind == FileKind::Published;
    let interpreter = &trees::interpreter(source)?;
    let mut parse = |path: &PathBuf| {
        let file = InputFile {
            interpreter,
            name: &text::name(path),
            has_heading: inputs.len() > 1,
            takes_any_parse,
        };
        file.write(&text::bytes(path)?, out)
    };
    // One bad file does not stop the others.
    let mut faulty = 0;
    let mut unread = 0;
    for path in inputs {
        match parse(path) {
            Ok(()) => {}
            Err(Failure::Reported) => faulty += 1,
            Err(Failure::Grammar(message)) => {
                plain_error(&message);
                faulty += 1;
            }
            Err(Failure::Call(message)) if inputs.len() > 1 => {
                plain_error(&message);
                unread += 1;
            }
            Err(other) => return Err(other),
        }
    }
    match (unread, faulty) {
        (0, 0) => Ok(()),
        (0, _) => Err(Failure::Reported),
        _ => Err(Failure::Call(format!("{} could not be read", count(unread, "file")))),
    }
}
