//! The `grammar` command.

mod args;
mod commands;
mod output;

use args::Command;
use clap::Parser;
use grammar_cli::failure::Failure;
use std::io::{BufWriter, ErrorKind, Write};
use std::process::ExitCode;

fn main() -> ExitCode {
    let command = args::Arguments::parse().command;
    let has_verdict = matches!(
        command,
        Command::Check { .. } | Command::Parse { .. } | Command::Table(_) | Command::Trace { .. }
    );
    let mut out = BufWriter::new(output::Output::new(anstream::stdout().lock(), has_verdict));
    let result = commands::run(command, &mut out);
    let (status, message) = match out.flush().map_err(Failure::Output).and(result) {
        Ok(()) => return ExitCode::SUCCESS,
        Err(Failure::Output(error)) if error.kind() == ErrorKind::BrokenPipe => {
            return ExitCode::SUCCESS;
        }
        Err(Failure::Reported) => return ExitCode::FAILURE,
        Err(Failure::Output(error)) => (2, format!("cannot write the output: {error}")),
        Err(Failure::Call(message)) => (2, message),
        Err(Failure::Grammar(message)) => (1, message),
    };
    grammar_cli::listing::plain_error(&message);
    ExitCode::from(status)
}
