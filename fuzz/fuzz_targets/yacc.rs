//! Any text is refused, or read as a grammar that can be analysed.

#![no_main]

use grammar_cli::convert::printer;
use grammar_cli::read::yacc;
use grammar_codegen::source_map::SourceMap;
use grammar_codegen::{explain::Effort, pipeline};

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Ok(imported) = yacc::read(text, "sample", &mut SourceMap::new(|_| Default::default())) {
        let diagnostics = &mut Default::default();
        let analysis = pipeline::build(&imported.file, diagnostics);
        pipeline::explain(&imported.file, &analysis, Effort::MACRO, diagnostics);
        let printed =
            printer::Printer::new(&imported.file, &imported.actions).print("", &Default::default());
        printed.parse::<proc_macro2::TokenStream>().unwrap();
    }
});
