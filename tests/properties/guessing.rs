//! The source of a program in which a lexer that guesses must give the same tokens and errors as one
//! that asks the parser about every token. The interpreter is of the second kind. `compiled` builds
//! and runs the program.

use crate::loaded::{Event, Loaded};
use crate::preferring::with_prefer;
use crate::random::{Plain, Random, Symbol};
use grammar::__private::Step;
use grammar_codegen::diagnostic::describe_counts;
use std::fmt::Write;

pub const SUPPORT: &str = r#"
    type Guess = fn(&str) -> Result<String, grammar::ParseError>;
    type Recover = fn(&str) -> grammar::Recovered<String>;
    fn agree(seed: u64, parsers: [(Guess, Recover); 2], cases: &[(&str, &str, &str)]) {
        for ((parse, recover), (input, parsed, recovered)) in parsers.iter().flat_map(|it| cases.iter().map(move |case| (it, case))) {
            let found = parse(input).unwrap_or_else(|error| error.to_string());
            assert_eq!(found, *parsed, "seed {seed}: {input:?}");
            assert!(recovered.is_empty() || format!("{:?}", recover(input)) == *recovered, "seed {seed}: {input:?}");
        }
    }
"#;

/// Statements that declare the tokens `A` to `D`, and some texts for each.
pub const LEXERS: &[(&str, [&[&str]; 4])] = &[
    (
        r#"lexer contextual; skip r"\s"; token A = "<"; token B = "<<"; token C = "<="; token D = "=";"#,
        [&["<"], &["<<"], &["<="], &["="]],
    ),
    (
        r#"lexer contextual; reserved B; skip r"\s+"; token A = "in"; token B = "if"; token C = r"[a-z]+"; token D = r"[a-z0-9]+";"#,
        [&["in"], &["if"], &["in", "if", "x"], &["in", "x", "1"]],
    ),
    (
        r#"soft A B; skip r"\s+"; token A = "in"; token B = "-"; token C = r"[a-z]+"; token D = r"-?[0-9]?-?>|-";"#,
        [&["in"], &["-"], &["in", "x"], &["-", "1>"]],
    ),
    (
        r##"lexer contextual; skip r"\s" | "#"; token A = r"#[^;]*;"; token B = ";"; #[push(m)] token C = "'";
        token D = "'"; mode m: main { #[pop] token B = r";;?"; }"##,
        [&["#;", "# ';"], &[";"], &["'"], &["'"]],
    ),
    (
        r#"skip " "; #[skip(unless_expected)] token A = "\n"; token B = "("; token C = ")";
        #[skip(inside(B C), unless_after(A, C))] token D = ";";"#,
        [&["\n"], &["("], &[")"], &[";"]],
    ),
    (
        r#"soft B; skip r"\s+"; #[implied(after_line_break, before(C, $))] token A; token B = "b"; token C = "}"; token D = r"[a-z]";"#,
        [&["\n", ""], &["b"], &["}"], &["b", "d"]],
    ),
    (
        r#"lexer contextual; skip " "; indent A B after C; token C = "\n"; token D = r"d+";"#,
        [&["  "], &["\n"], &["\n", "\n  "], &["d"]],
    ),
];

/// Two modules and a statement that checks them, if the grammar can be built.
pub fn case(seed: u64) -> Option<(String, String)> {
    let random = &mut Random(seed);
    let grammar = Plain::random(random);
    let (lexer, spellings) = LEXERS[seed as usize % LEXERS.len()];
    let has_marks = random.one_in(3);
    let mut text = format!("{lexer}\n");
    for (rule, alternatives) in grammar.0.iter().enumerate() {
        let written = alternatives.iter().map(|symbols| alternative(symbols, has_marks, random));
        _ = writeln!(text, "r{rule}: String ::= {};", Vec::from_iter(written).join(" | "));
    }
    // An ambiguous grammar can take implied tokens in so many ways that it runs to the limit on work.
    if random.one_in(2) && !lexer.contains("implied") {
        text = lexer.to_owned() + &with_prefer(&text[lexer.len()..], |_| true);
    }
    let mut loaded = Loaded::new(&text);
    if !loaded.is_well_formed() || loaded.reduces_for_ever() {
        return None;
    } else if !loaded.errors.is_empty() {
        _ = writeln!(text, "expect {};", describe_counts(loaded.conflicts()));
        loaded = Loaded::new(&text);
    }
    let doubtful_states = loaded.analysis.parser.as_ref()?.refinement.doubtful_states();
    if !loaded.errors.is_empty() || loaded.lr_table().automaton.state_count() < 8 {
        return None;
    }

    let mut cases = Vec::new();
    for letters in grammar.inputs(random, 40) {
        let word = |letter| {
            let text = random.pick(spellings[usize::from(letter - b'a')]);
            text.to_owned() + random.pick(&["", "", " ", " ", " ", " ", " ", "\n"])
        };
        let input = String::from_iter(letters.bytes().take(14).map(word));
        let token = |event| match event {
            Event::Token(name, span) => Some(format!("{name}{},", span.start)),
            Event::Production(_) => None,
        };
        let tokens =
            loaded.parse(&input).map(|events| events.into_iter().filter_map(token).collect());
        // Recovery is slow, so only some inputs get it.
        let recovered =
            if cases.len() % 8 == 0 { recovered(&loaded, &input) } else { String::new() };
        cases.push((input, tokens.unwrap_or_else(|error| error.to_string()), recovered));
    }
    let accepted = cases.iter().filter(|(_, result, _)| result.ends_with(',')).count();
    let module = |backend| {
        format!(
            "grammar::grammar! {{ #[allow(unused)] mod asks_{backend}{seed}; backend {backend}; {text} }}\n"
        )
    };
    let functions = |backend| {
        format!("(|it| asks_{backend}{seed}::parse(it), |it| asks_{backend}{seed}::recover(it))")
    };
    let parsers = format!("[{}, {}]", functions("table"), functions("direct"));
    (accepted >= 8 && doubtful_states > 0).then(|| {
        (module("table") + &module("direct"), format!("agree({seed}, {parsers}, &{cases:?});\n"))
    })
}

/// What `recover` must give.
fn recovered(loaded: &Loaded, input: &str) -> String {
    let language = loaded.language();
    let mut tokens = String::new();
    let report = language.recover(&mut loaded.lexer(input), 0, |step| {
        if let Step::Shift(token) = step {
            _ = write!(tokens, "{}{},", language.names[token.terminal.0], token.span.start);
        }
        Ok(())
    });
    format!("{:?}", report.with(|| tokens))
}

/// Its value names each token, and where that starts.
pub fn alternative(symbols: &[Symbol], has_marks: bool, random: &mut Random) -> String {
    let mut terms = String::new();
    let mut parts = String::new();
    for (at, &symbol) in symbols.iter().enumerate() {
        if has_marks && at > 0 && random.one_in(4) {
            terms += "#[same_line] ";
        }
        match symbol {
            Symbol::Letter(letter) => {
                let name = char::from(letter.to_ascii_uppercase());
                _ = write!(terms, "v{at}@{name} ");
                _ = write!(parts, "+ &format!(\"{name}{{}},\", v{at}.start)");
            }
            Symbol::Rule(rule) => {
                _ = write!(terms, "v{at}:r{rule} ");
                _ = write!(parts, "+ &v{at}");
            }
        }
    }
    format!("{terms} {{ String::new() {parts} }}")
}
