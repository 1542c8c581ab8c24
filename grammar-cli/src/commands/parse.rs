//! `grammar parse`

use crate::failure::{Failure, Result};
use crate::interpreter::{Interpreter, RunTables};
use crate::show::report::plain_error;
use crate::source::{Source, text};
use grammar::__private::{AnyDriver, AnySource, Driven, Generalized, Lexer};
use grammar::tree::Input;
use grammar_codegen::analyze;
use grammar_codegen::diagnostic::{Diagnostics, count};
use std::io::Write;
use std::path::PathBuf;

pub fn run(mut source: Source, inputs: &[PathBuf], out: &mut dyn Write) -> Result {
    // A token that is spelled as its name has a value, which the outside token may not have.
    let has_outside_tokens = source.file.settings.token_type.is_some();
    let written =
        has_outside_tokens.then(|| analyze::build(&source.file, &mut Diagnostics::default()));
    source.spell_outside_tokens();
    let analysis = source.parser()?;
    let interpreter = Interpreter::repairing_as(&analysis, written.as_ref().unwrap_or(&analysis))?;
    let mut parse = |path: &PathBuf| {
        let (name, bytes) = (text::name(path), text::bytes(path)?);
        let file =
            InputFile { interpreter: &interpreter, name: &name, has_heading: inputs.len() > 1 };
        match interpreter.is_binary {
            true => file.show(interpreter.lexer_of_bytes(&bytes), &bytes[..], out),
            false => text::unicode(&bytes, &name)
                .and_then(|text| file.show(interpreter.lexer(&text), &*text, out)),
        }
    };
    // One bad file does not stop the others.
    let (mut faulty, mut unread) = (0, 0);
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

struct InputFile<'a> {
    interpreter: &'a Interpreter,
    name: &'a str,
    has_heading: bool,
}

impl InputFile<'_> {
    /// Prints the tree, or else every error, with the repairs that `recover` makes.
    fn show<I: Input + AsRef<[u8]> + ?Sized>(
        &self,
        mut lexer: Lexer,
        input: &I,
        out: &mut dyn Write,
    ) -> Result {
        let RunTables { language, shapes } = self.interpreter.tables;
        let tree = if self.interpreter.is_generalized {
            let pass = Generalized(&mut lexer, 0, AnySource, shapes);
            language.tree(pass, 0, shapes, input).map_err(|error| vec![error])
        } else {
            let tree = language.tree(Driven(&mut lexer, 0, AnyDriver), 0, shapes, input);
            tree.map_err(|_| self.interpreter.errors(&mut lexer))
        };
        self.interpreter.check_hooks(self.name)?;
        let tree = tree.map_err(|errors| {
            for error in errors {
                // If standard error is closed, there is nowhere left to say so.
                _ = writeln!(
                    std::io::stderr(),
                    "{}\n",
                    error.render_bytes(self.name, input.as_ref())
                );
            }
            Failure::Reported
        })?;
        if self.has_heading {
            writeln!(out, "{}:", self.name)?;
        }
        Ok(write!(out, "{tree}")?)
    }
}
