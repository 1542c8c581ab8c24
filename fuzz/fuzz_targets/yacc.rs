//! Any text is refused, or read as a grammar that can be analysed.

#![no_main]
#![allow(dead_code, reason = "it uses a part of each module")]

#[path = "../../grammar-cli/src/printer.rs"]
mod printer;
#[path = "../../grammar-cli/src/yacc/mod.rs"]
mod yacc;

use grammar_codegen::analyze::{Effort, analyze};

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Ok(imported) = yacc::read(text, "sample") {
        analyze(&imported.file, Effort::MACRO, &mut Default::default());
        let printed =
            printer::Printer::new(&imported.file, &imported.actions).print("", &Default::default());
        printed.parse::<proc_macro2::TokenStream>().unwrap();
    }
});
