//! `grammar parse`

use crate::failure::{Failure, Result};
use crate::interpreter::{Interpreter, RunTables};
use crate::show::report::plain_error;
use crate::source::{Source, text};
use grammar::__private::{AnySource, Generalized, Lexer};
use grammar::tree::Input;
use grammar_codegen::diagnostic::count;
use std::io::Write;
use std::path::PathBuf;

pub fn run(mut source: Source, inputs: &[PathBuf], out: &mut dyn Write) -> Result {
    source.spell_outside_tokens();
    let analysis = source.parser()?;
    let interpreter = Interpreter::new(&analysis)?;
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
    /// Prints the tree, or else every error.
    fn show<I: Input + AsRef<[u8]> + ?Sized>(
        &self,
        mut lexer: Lexer,
        input: &I,
        out: &mut dyn Write,
    ) -> Result {
        let RunTables { language, shapes } = self.interpreter.tables;
        let (tree, errors) = if self.interpreter.is_generalized {
            let tree =
                language.tree(Generalized(&mut lexer, 0, AnySource, shapes), 0, shapes, input);
            tree.map_or_else(|error| (None, vec![error]), |tree| (Some(tree), Vec::new()))
        } else {
            let recovered = language.recover_tree(&mut lexer, 0, shapes, input);
            (recovered.value, recovered.errors)
        };
        self.interpreter.check_hooks(self.name)?;
        let Some(tree) = tree.filter(|_| errors.is_empty()) else {
            for error in errors {
                // If standard error is closed, there is nowhere left to say so.
                _ = writeln!(
                    std::io::stderr(),
                    "{}\n",
                    error.render_bytes(self.name, input.as_ref())
                );
            }
            return Err(Failure::Reported);
        };
        if self.has_heading {
            writeln!(out, "{}:", self.name)?;
        }
        Ok(write!(out, "{tree}")?)
    }
}
