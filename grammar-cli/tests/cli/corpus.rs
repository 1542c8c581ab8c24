//! Real grammars, against Bison.

use crate::{grammar, run_program, scratch};
use std::collections::BTreeMap;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::process::Command;

fn folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared/corpus")
}

/// Each grammar's name, its text, and Bison's figures for it by column.
pub fn corpus() -> Vec<(String, String, BTreeMap<String, u64>)> {
    let table = std::fs::read_to_string(folder().join("bison.tsv")).unwrap();
    let (heading, rows) = table.split_once('\n').unwrap();
    let row = |row: &str| {
        let name = row.split('\t').next().unwrap();
        let figures = heading
            .split('\t')
            .zip(row.split('\t'))
            .filter_map(|(key, it)| Some((key.into(), it.parse().ok()?)));
        (
            name.into(),
            std::fs::read_to_string(folder().join(format!("{name}.y"))).unwrap(),
            figures.collect(),
        )
    };
    rows.lines().map(row).collect()
}

fn figures(text: &str, algorithm: &str) -> [u64; 3] {
    let report =
        grammar(&format!("check - --json --no-examples --algorithm {algorithm}"), text).json();
    ["states", "shift_reduce", "reduce_reduce"].map(|key| report[key].as_u64().unwrap())
}

#[test]
#[ignore = "needs ../shared"]
fn states_and_conflicts_are_bisons() {
    assert_eq!(corpus().len(), 24);
    for (name, text, bison) in corpus() {
        let theirs =
            |algorithm: &str| ["states", "sr", "rr"].map(|it| bison[&format!("{algorithm}_{it}")]);
        assert_eq!(figures(&text, "lalr"), theirs("lalr"), "{name}");
        if bison.contains_key("lr1_states") {
            assert_eq!(figures(&text, "lr1"), theirs("lr1"), "{name}");
        }
        let (ours, theirs) = (figures(&text, "ielr"), theirs("ielr"));
        assert!(
            ours[0] * 100 <= theirs[0] * 105 && (theirs[1..] != [0, 0] || ours[1..] == [0, 0]),
            "{name}: {ours:?}"
        );
    }
}

#[test]
#[ignore = "needs ../shared"]
fn a_grammar_with_hundreds_of_reduce_conflicts_has_bisons_ielr_automaton() {
    let text = std::fs::read_to_string(folder().join("../faults/yacc/ielr_step_limit.y")).unwrap();
    assert_eq!(figures(&text, "ielr"), [2014, 3053, 624]);
}

/// Builds Bison's parser for `text`. It reads a sentence a line, and prints 1 or 0 for each.
fn bison_parser(folder: &Path, name: &str, text: &str) -> PathBuf {
    let declarations = text.lines().filter(|line| line.starts_with("%token"));
    let names: String = declarations
        .flat_map(|it| it.split(' ').skip(1))
        .map(|it| format!("{{\"{it}\", T_{it}}},"))
        .collect();
    let driver = format!(
        r#"%%
        static struct {{ const char *name; int code; }} tokens[] = {{ {names} {{0, 0}} }};
        static char line[1 << 20], *rest;
        static int failed;
        void yyerror(const char *message) {{ failed = 1; }}
        int yylex(void) {{
            char *word = strtok(rest, " \n");
            rest = 0;
            if (!word) return 0;
            for (int i = 0; tokens[i].name; i++) if (!strcmp(word, tokens[i].name)) return tokens[i].code;
            return word[0];
        }}
        int main(void) {{
            while ((rest = fgets(line, sizeof line, stdin))) {{ failed = 0; printf("%d", !yyparse() && !failed); }}
        }}"#
    );
    let prologue = "%{\n#include <stdio.h>\n#include <string.h>\nint yylex(void);\nvoid yyerror(const char *);\n%}\n\
                    %define lr.type ielr\n%define api.token.prefix {T_}\n";
    let (source, program) = (folder.join(format!("{name}.c")), folder.join(name));
    let yacc = format!("{prologue}{text}\n{driver}");
    let file = source.with_extension("y");
    std::fs::write(&file, yacc).unwrap();
    run_program(Command::new("bison").arg("-Wnone").arg(&file).arg("-o").arg(&source), "").ok();
    run_program(Command::new("cc").arg("-w").arg(&source).arg("-o").arg(&program), "").ok();
    program
}

/// The bytes in the arrays that Bison's parser reads.
fn bison_table_bytes(program: &Path) -> u64 {
    let symbols = run_program(Command::new("nm").arg("-S").arg(program), "").ok();
    let tables =
        ["yypact", "yydefact", "yypgoto", "yydefgoto", "yytable", "yycheck", "yyr1", "yyr2"];
    let rows = symbols.lines().map(|line| line.split(' ').collect::<Vec<_>>());
    rows.filter(|it| it.len() == 4 && tables.contains(&it[3]))
        .map(|it| u64::from_str_radix(it[1], 16).unwrap())
        .sum()
}

/// One program with every imported grammar. It judges sentences as `bison_parser`'s does.
fn our_parsers(folder: &Path, grammars: &[(&str, &str)]) -> PathBuf {
    let (mut main, mut arms) = (String::from("#![deny(warnings)]\n"), String::new());
    for (at, (name, text)) in grammars.iter().enumerate() {
        main += &grammar(&format!("import - --name g{at}"), text).ok();
        _ = write!(arms, "{name:?} => g{at}::parse,");
    }
    _ = write!(
        main,
        "fn main() {{
            let parse = match std::env::args().nth(1).unwrap().as_str() {{ {arms} _ => panic!() }};
            std::io::stdin().lines().for_each(|line| print!(\"{{}}\", u8::from(parse(&line.unwrap()).is_ok())));
        }}"
    );
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    let manifest = format!(
        "package = {{ name = 'all', edition = '2024' }}\ndependencies.grammar.path = {root:?}\n[workspace]"
    );
    std::fs::create_dir(folder.join("src")).unwrap();
    std::fs::write(folder.join("Cargo.toml"), manifest).unwrap();
    std::fs::write(folder.join("src/main.rs"), main).unwrap();
    let target = folder.with_extension("target");
    run_program(
        Command::new(env!("CARGO"))
            .args(["build", "--offline", "--target-dir"])
            .arg(&target)
            .current_dir(folder),
        "",
    )
    .ok();
    target.join("debug/all")
}

#[test]
#[ignore = "needs ../shared, Bison and a C compiler"]
fn imported_grammars_compile_and_judge_sentences_as_bison_does() {
    let (folder, corpus) = (scratch("corpus"), corpus());
    let grammars: Vec<_> =
        corpus.iter().map(|(name, text, _)| (name.as_str(), text.as_str())).collect();
    let ours =
        our_parsers(&folder, &[&grammars[..], &[("everything", crate::yacc::EVERYTHING)]].concat());
    for (name, text, figures) in &corpus {
        let theirs = bison_parser(&folder, name, text);
        let sentences =
            grammar("generate - --cover --count 300", text.replace("'\\n'", "'`'")).ok();
        let sentences: Vec<_> =
            sentences.lines().filter(|it| !text.contains("'\\n'") || !it.contains('`')).collect();
        let without_a_word = |(at, sentence): (usize, &&str)| {
            let mut words: Vec<_> = sentence.split(' ').collect();
            words.remove(at % words.len());
            words.join(" ") + "\n"
        };
        let input = sentences.join("\n")
            + "\n"
            + &sentences.iter().enumerate().map(without_a_word).collect::<String>();
        let verdicts = run_program(Command::new(&ours).arg(name), &input).ok();
        assert_eq!(verdicts, run_program(&mut Command::new(&theirs), &input).ok(), "{name}");
        let is_plain =
            !["%left", "%right", "%nonassoc", "%prec"].iter().any(|it| text.contains(it));
        if is_plain && figures["ielr_sr"] + figures["ielr_rr"] == 0 {
            assert!(!verdicts[..sentences.len()].contains('0'), "{name}");
        }
        assert!(verdicts.contains('0') && verdicts.contains('1'), "{name}");

        let report = grammar("check - --json --no-examples", grammar("import -", text).ok()).json();
        let (ours, theirs) = (report["table_bytes"].as_u64().unwrap(), bison_table_bytes(&theirs));
        println!("{name}: {ours} bytes of tables, against Bison's {theirs}");
        assert!(ours * 2 <= theirs * 3, "{name}");
    }
}
