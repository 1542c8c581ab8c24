//! `grammar expand`

use crate::failure::{Failure, Result};
use crate::source::Source;
use std::io::Write;

pub fn run(mut source: Source, out: &mut dyn Write) -> Result {
    if source.file.is_yacc {
        let path = format!("{} as imported", source.listing.path);
        source = Source::from_rust(path, super::import::translate(source)?, None)?;
    }
    let analysis = source.parser()?;
    let Source { listing, file, diagnostics, .. } = &source;
    let Some(spans) = &listing.spans else { return Ok(()) };
    let module = grammar_codegen::emit::module(
        &quote::quote!(::grammar),
        file,
        &analysis,
        diagnostics,
        spans,
    );
    let module = syn::parse2(module).map_err(|error| {
        Failure::Grammar(format!(
            "{}:{}: this is not valid Rust: {error}",
            listing.path,
            error.span().start().line
        ))
    })?;
    Ok(out.write_all(prettyplease::unparse(&module).as_bytes())?)
}
