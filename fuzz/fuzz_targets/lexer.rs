//! The first line is a pattern. If it gives a lexer, that matches the rest just as `regex` does.

#![no_main]

use grammar_core::lexer::{DfaStateId, Lexeme, Options, Outcome, Pattern, build, encode};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Some((source, input)) = text.split_once('\n') else { return };
    for is_binary in [false, true] {
        let Ok(pattern) = Pattern::regex(source, is_binary, true) else { continue };
        let lexemes = [Lexeme { pattern, outcome: Outcome::default(), rank: 0 }];
        let Ok(lexer) = build(&lexemes, Options { is_binary, is_contextual: false }) else {
            continue;
        };
        encode(&lexer.dfa, 1, false);
        let units: Vec<_> = if is_binary {
            input.bytes().map(char::from).collect()
        } else {
            input.chars().collect()
        };
        let end =
            units.into_iter().try_fold(DfaStateId::START, |state, it| lexer.dfa.step(state, it));
        // In verbose mode a comment would take in the closing bracket.
        if let Ok(regex) = regex::bytes::Regex::new(&format!("^(?:{source})$")) {
            assert_eq!(
                end.is_some_and(|it| lexer.dfa[it].outcome.is_some()),
                regex.is_match(input.as_bytes())
            );
        }
    }
});
