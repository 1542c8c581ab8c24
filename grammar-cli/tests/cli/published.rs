//! Grammars as they are published, through the command and through their imports.

use crate::{Run, grammar, scratch};
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

/// A grammar in a folder of its own.
struct Sample {
    folder: PathBuf,
    file: PathBuf,
}

impl Sample {
    fn new(name: &str, text: &str) -> Self {
        let folder = scratch(&format!("published-{name}"));
        let file = folder.join(name);
        std::fs::write(&file, text).unwrap();
        Self { folder, file }
    }

    fn run(&self, command: &str) -> Run {
        grammar(&format!("{command} {}", self.file.display()), "")
    }

    /// Those of `inputs` that have a parse under the grammar in `file`.
    fn accepted<'a>(&self, file: &Path, inputs: &[&'a str]) -> BTreeSet<&'a str> {
        let path = |index| format!("{}/{index}.in", self.folder.display());
        for (index, input) in inputs.iter().enumerate() {
            std::fs::write(path(index), input).unwrap();
        }
        let paths = Vec::from_iter((0..inputs.len()).map(path)).join(" ");
        let Run { out, err, .. } = grammar(&format!("parse {} {paths}", file.display()), "");
        let is_ambiguous = |index| {
            err.split("error: ").any(|it| it.contains("ambiguous") && it.contains(&path(index)))
        };
        let has_parse =
            |&index: &usize| out.contains(&format!("{}:\n", path(index))) || is_ambiguous(index);
        (0..inputs.len()).filter(has_parse).map(|index| inputs[index]).collect()
    }

    #[track_caller]
    fn judges(&self, good: &[&str], bad: &[&str]) -> String {
        let imported = self.run("import").ok();
        let import = self.folder.join("import.rs");
        std::fs::write(&import, &imported).unwrap();
        let check = grammar("check -", &imported);
        assert_eq!((check.status, check.err.as_str()), (0, ""), "{imported}");
        for file in [&self.file, &import] {
            let accepted = self.accepted(file, &[good, bad].concat());
            assert_eq!(accepted, BTreeSet::from_iter(good.iter().copied()), "{imported}");
        }
        imported
    }
}

#[test]
fn abnf_is_read_as_cut_from_an_rfc() {
    let text = "
   ; One parcel
   label   = \"To\" SP 1*3town
             [ \"/\" 2DIGIT *8hexdig ]  ; its depot

Postal                       Informational                      [Page 4]
\u{C}
RFC 9999                        Parcels                       April 2031

   label   =/ %s\"Hold\" 0<a reason>
   Town    = ALPHA / %x31-33 / %d45.45
";
    let good = ["tO a", "To a2--/12fF0", "Hold", "To a/1201234567"];
    let bad = ["To ", "To abcd", "hold", "To a/1", "To -", "To a/12012345678", " Hold"];
    for (name, text) in [("a.abnf", text.into()), ("a.txt", text.replace('\n', "\r\n"))] {
        let imported = Sample::new(name, &text).judges(&good, &bad);
        assert!(imported.contains("// One parcel\n    // its depot\n    label"), "{imported}");
    }
}

#[test]
fn w3c_has_classes_numbers_and_exceptions() {
    let text = r#"
[1]  Tag   ::= '<' Name (S Value)* "/"? '>'   [ WFC: Known Tag ]
[2]  Name  ::= [a-zA-Z_] ([a-z0-9.-] | #xB7)*  /* no colon */
[2a] Value ::= '"' (Char - ["<])* '"'
             | ('on' | 'off' | 'no') - 'no'
[3]  Char  ::= [^#x0-#x1F]
[4]  S     ::= (#x20 | #x9)+
"#;
    let good = ["<a>", "<on·1 on\t\"é>\"/>", "<x off>"];
    Sample::new("w3c.ebnf", text).judges(&good, &["<1>", "<a no>", "<a \"<\">", "< a>"]);
}

#[test]
fn iso_and_wirth_are_told_apart() {
    let iso = "(* Times (* of day *) *)
clock time = 2 * some digit, “:”, {some digit - '9'}-, [‘h’];
some digit
    = '0' | '1' | '9';";
    Sample::new("iso.ebnf", iso).judges(&["19:0", "00:101h"], &["1:0", "19:", "19:9"]);
    let wirth = r#"Path = Step { `\` Step } [ "\n" ] . // a line
Step = "a" … "f" { "a" … "z" | "if" } | "0" | ... | "3" ."#;
    Sample::new("wirth.ebnf", wirth).judges(&["aif\\2\n", "fi"], &["if", "a \\2", "4"]);
}

#[test]
fn course_notes_have_bare_terminals() {
    let compact = "1. E → TE′\n2. E′ → +TE′ | ε\n3. T → (E) | id | aTb\n4.   | λ";
    let sample = Sample::new("compact.txt", compact);
    sample.judges(&["id + (id+id)", "aabb", ""], &["id id", "i d", "(id", "abb"]);
    assert_eq!(sample.run("classify --json").json()["ll1"], true);
    assert!(sample.run("sets --json").json()["first"]["E'"].to_string().contains('+'));

    let angles = "# Statements
<if statement> ::= if <test> then <if statement> [ else <if statement> ]
                 | x := <digit>+ { (+|-) <digit> }
<test> ::= ( x <= <digit> ) | <digit> < x
<digit> ::= 0 | 1 | ... | 9";
    let sample = Sample::new("angles.bnf", angles);
    sample.judges(
        &["if (x<=1) then if 2 < x then x := 12-3 else x:=4"],
        &["x := 1 +", "if x<=1 then x:=1"],
    );
    assert!(sample.run("sets").err.contains("`--dialect bnf`"));

    let plain = Sample::new("plain.bnf", "block -> { list }\nlist -> list block\n     -> \n");
    assert!(
        plain.run("sets --json --dialect bnf").json()["first"]["block"].to_string().contains('{')
    );
}

#[test]
fn an_input_with_any_parse_is_accepted() {
    let sample = Sample::new("cyclic.txt", "S -> SS | (S) | ε");
    sample.judges(&["", "()(())()"], &["(", ")("]);
    let run = grammar(&format!("parse {} -", sample.file.display()), "()()()");
    assert!(run.err.contains("several parses") && run.ok().starts_with("S 0..6"));
    assert_eq!(sample.run("check").status, 1);
}

#[test]
fn the_start_is_the_first_rule_unless_that_is_a_small_part() {
    let sample = Sample::new(
        "start.abnf",
        "hour = 2DIGIT\nzone = \"Z\"\nminute = 2DIGIT\ngap = SP\ntime = hour minute gap zone",
    );
    sample.judges(&["1200 z"], &["12"]);
    assert!(sample.run("sets").err.contains("`time` is assumed to be the start"));
    grammar(&format!("parse {} --start hour -", sample.file.display()), "12").ok();
}

#[test]
fn what_cannot_be_worked_out_is_an_error_at_its_line() {
    let deep = format!("a = b\nb = {}", "(".repeat(9999));
    let cases = [
        ("abnf", "a = b\nb = <any noun>", "prose"),
        ("abnf", "a = b\nb = c", "no rule for `c`"),
        ("abnf", "a = SP\na = HTAB", "defined twice"),
        ("abnf", "a = b\nb = 999999999SP", "limit"),
        ("abnf", "a = b\nb = %x4G", "base 16"),
        ("abnf", &deep, "limit"),
        ("ebnf", "a = b .\nb = /* any letter */ .", "prose"),
        ("ebnf", "a = b, b;\nb = ? any letter ?;", "prose"),
        ("ebnf", "a = b, b;\nb = ('x';", "not closed"),
        ("ebnf", "a ::= b\nb ::= [a-z]+ - 'if'", "exception"),
        ("txt", "S -> aS | A\nA -> a; S -> b", "second rule"),
        ("txt", "S -> A\nA -> a\u{200B}b", "invisible"),
        ("txt", "S -> a\nNote that this is short.", "no rule"),
        ("bnf", "<a> ::= <b>\n<b> ::= <any letter>", "no rule for `any letter`"),
    ];
    for (extension, text, words) in cases {
        let name = format!("bad.{extension}");
        let Run { status, err, .. } = Sample::new(&name, text).run("check");
        assert!(status == 1 && err.contains(words) && err.contains(&format!("{name}:2:")), "{err}");
    }
}

/// The texts of at most `LONGEST` letters that something derives.
type Language = BTreeSet<String>;

const LONGEST: usize = 4;

enum Pattern {
    Texts(&'static str, &'static [&'static str]),
    Rule(usize),
    Both(Box<[Pattern; 2]>),
    Either(Box<[Pattern; 2]>),
    Repeat(usize, Option<usize>, Box<Pattern>),
}

fn join(left: &Language, right: &Language) -> Language {
    let all = left.iter().flat_map(|start| right.iter().map(move |end| format!("{start}{end}")));
    all.filter(|text| text.len() <= LONGEST).collect()
}

impl Pattern {
    fn random(below: &mut impl FnMut(usize) -> usize, depth: usize) -> Self {
        match below(if depth == 0 { 7 } else { 18 }) {
            0 => Self::Texts("%x61", &["a"]),
            1 => Self::Texts("%x61-62", &["a", "b"]),
            2 => Self::Texts("%s\"ba\"", &["ba"]),
            3 => Self::Texts("\"\"", &[""]),
            kind @ 4..7 => Self::Rule(kind - 4),
            7..11 => Self::Both([(); 2].map(|()| Self::random(below, depth - 1)).into()),
            11..15 => Self::Either([(); 2].map(|()| Self::random(below, depth - 1)).into()),
            _ => {
                let least = below(3);
                let most = [None, Some(least + 1), Some(least + 6)][below(3)];
                Self::Repeat(least, most, Self::random(below, depth - 1).into())
            }
        }
    }

    fn abnf(&self) -> String {
        match self {
            Self::Texts(written, _) => (*written).into(),
            Self::Rule(number) => format!("r{number}"),
            Self::Both(parts) => format!("({} {})", parts[0].abnf(), parts[1].abnf()),
            Self::Either(parts) => format!("({} / {})", parts[0].abnf(), parts[1].abnf()),
            Self::Repeat(least, most, item) => {
                format!(
                    "{least}*{}({})",
                    most.map_or(String::new(), |it| it.to_string()),
                    item.abnf()
                )
            }
        }
    }

    fn language(&self, rules: &[Language]) -> Language {
        match self {
            Self::Texts(_, texts) => texts.iter().map(|&text| text.into()).collect(),
            Self::Rule(number) => rules[*number].clone(),
            Self::Both(parts) => join(&parts[0].language(rules), &parts[1].language(rules)),
            Self::Either(parts) => &parts[0].language(rules) | &parts[1].language(rules),
            Self::Repeat(least, most, item) => {
                let item = item.language(rules);
                let powers =
                    std::iter::successors(Some([String::new()].into()), |it| Some(join(it, &item)));
                powers.take(most.unwrap_or(least + LONGEST) + 1).skip(*least).flatten().collect()
            }
        }
    }
}

#[test]
fn random_grammars_keep_their_language() {
    let mut state = 7_u64;
    let mut below = |bound: usize| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 33) as usize % bound
    };
    let every = Pattern::Repeat(0, None, Pattern::Texts("", &["a", "b"]).into()).language(&[]);
    for _ in 0..200 {
        let rules = [(); 3].map(|()| Pattern::random(&mut below, 3));
        let mut languages = vec![Language::new(); 3];
        while let next = Vec::from_iter(rules.iter().map(|rule| rule.language(&languages)))
            && next != languages
        {
            languages = next;
        }
        if languages[0].is_empty() {
            continue;
        }
        let text = String::from_iter(
            rules.iter().enumerate().map(|(at, rule)| format!("r{at} = {}\n", rule.abnf())),
        );
        let (good, bad): (Vec<_>, Vec<_>) =
            every.iter().map(String::as_str).partition(|&it| languages[0].contains(it));
        println!("{text}");
        Sample::new("random.abnf", &format!("all = r0\n{text}")).judges(&good, &bad);
    }
}
