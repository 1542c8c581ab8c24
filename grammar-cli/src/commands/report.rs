//! `grammar report`

use grammar_cli::failure::{Failure, Result};
use grammar_cli::read::Source;
use grammar_cli::views::report;
use std::{io::Write, path::Path};

pub fn run(source: Source, output: &Path, input: Option<&str>, out: &mut dyn Write) -> Result {
    if output.canonicalize().is_ok_and(|page| {
        Path::new(&source.listing.path).canonicalize().is_ok_and(|own| own == page)
    }) {
        return Err(Failure::Call(format!(
            "{} is the grammar itself: give the page another name",
            output.display()
        )));
    }
    let page = report::page(source, input)?;
    if output.as_os_str() == "-" {
        return Ok(out.write_all(page.as_bytes())?);
    }
    std::fs::write(output, page)
        .map_err(|error| Failure::Call(format!("cannot write {}: {error}", output.display())))
}
