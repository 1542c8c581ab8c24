//! The ignored tests compare with `ast.parse`, and need Python 3.11 on the `PATH`.

use super::ast::{ExprKind, Part, StatementKind, Text};
use super::builder::Builder;
use super::decode;
use super::syntax::{parse, python};
use bumpalo::Bump;
use grammar::{Span, tree::Element};
use regex::{Captures, Regex};
use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::sync::LazyLock;

#[rustfmt::skip]
const VALID: &[&str] = &[
    "", "\u{FEFF}x", "if x:\r\n\ty\r\n\x0C\r\nz", "x = \\\n  1", "x = (1,\n# c\n2)", "é = 1", "x\ry\r",
    "a; b;\nif c: d; e", "*a, (b, [c.d, e[0]]), () = f = yield", "(a): int = 1", "a.b //= *c, d",
    "del (a), [b, c],", "for a, in *b, c: pass\nelse: pass", "from .... import (a as b,)",
    "from .a.b import *", "import a.b as c, d", "raise a from b", "global a, b", "assert a, b",
    "if a: b\nelif c: d\nelse: e", "try: a\nexcept* B as c: d\nelse: e\nfinally: f",
    "@a := b\nasync def f(a, b=1, /, c=2, *d: *E, f, g: int = 3, **h,) -> i: await j ** -k",
    "class A(*b, c=d, **e): ...", "lambda *, a=1, b: lambda: c if d else e", "f(a, b=1, *c, **d, e=2)",
    "f(a := 1 for a in b if c if d async for e in f)", "a[b:=1], a[*b], a[::, 1:2:3, *c]",
    "{**a, b: c}, {a, *b}, {a: b for c in d}, {a for b in c}", "not a < b is not c not in d or e and f",
    "-a ** -b * c | d ^ e & f << g + h @ ~i", "1if 0_0else 0x_For 09.5, 1_0.e-1_0j, 09j, 1e400, 0b1, 0o7",
    "18446744073709551615, 18446744073709551616", r"'\101\x41\u00e9\q\ud800' r'\n', B'\777\u' Rb'\''",
    "'''a''b\r\n\\\r\n''' '' u''", r#"f'{{{a!r:>{b}}}} {c = }{d=:}{e!=f}{"}:"}' 'g' rf'\N{h}' f'\{i}'"#,
    "f'''{a,\n*b}{yield}{f\"{c for c in d}\"}''', f''",
    "with a as b, c as (d, *e): pass", "with (a, b): pass", "with (a, b) as c: pass", "with (a): pass",
    "with (a as b, c,): pass", "with (a).b, (c): pass", "with (a, *b): pass", "with (): pass",
    "with (a := b): pass", "with (a for a in b): pass", "async with (yield): pass", "with ((a), b,): pass",
    "match = case = 1", "match(a)", "match[a]: b", "match -a", "match *a, b", "match not in a",
    "match (a):\n case (b): case(c)", "match[a]:\n case [*_, b] | () as c if d: match", "match *a,:\n case *b,: c",
    "match -a:\n case -1 - 2j | 'a' 'b' | None | a.b | _: c\n case {1: a, b.c: d, **e,}: f",
    "match match:\n case case.match(match, case=case): pass\n case {**a}: b",
];

#[rustfmt::skip]
const INVALID: &[&str] = &[
    " x", "if x:\ny", "if x:\n    y\n  z", "if x:\n\ty\n        z", "x \\", "x \\\n", "# \0", "a ? b", "(a]",
    ";", "a; if b: c", "f() = 1", "a + b = 1", "(a, [1]) = b", "None = 1", "yield = 1", "a, b += 1",
    "[a]: int", "(*a) = b", "del *a", "del a + b", "for f() in a: pass", "with a as f(): pass", "a := 1",
    "(a.b := 1)", "f(a=1, b)", "f(**a, *b)", "f(a.b=1)", "f(a for a in b, c)", "f(,)", "[*a for a in b]",
    "class A(a for a in b): pass", "def f(a=1, b): pass", "def f(*): pass", "def f(*, **a): pass",
    "def f(/): pass", "def f(a, /, /): pass", "def f(*a, /): pass", "def f(*a, *b): pass",
    "def f(**a, b): pass", "def f(*a=1): pass", "lambda a: int: b", "a + not b", "await -a", "a <> b",
    "try: a", "try: a\nelse: b", "try: a\nexcept*: b", "try: a\nexcept A: b\nexcept* C: d",
    "from a import b,", "from a import (*)", "import a as b.c", "print 'a'", "with (a as b) as c: pass",
    "01", "1_", "1__0", "0x", "0b2", "0o8", "0or 1", "1e", "1.a", "1_.0", "1L", "with 1as a: b",
    "'a", "'a\nb'", "'''a'", "ur''", "b'é'", "'a' b'b'", r"'\x4'", r"'\x+1'", r"'\U00110000'", r"'\N'",
    "f'{'", "f'}'", "f'{}'", "f'{a b}'", "f'{a!x}'", "f'{a!r }'", "f'{*a}'", "f'{a)(b}'", "f'{a#}'",
    r#"f'{"\n"}'"#, "f'{a:{b:{c}}}'", "f'{lambda: 1}'", r"f'\N{'",
    "match a: pass", "match *a:\n case b: c", "match a:\n case *b: c", "match a:\n case b as _: c",
    "match a:\n case 1 + 2: b", "match a:\n case 1j + 2j: b", "match a:\n case A(b=c, d): e",
    "match a:\n case {**b, 1: c}: d", "match a:\n case {b: c}: d", "match a:\n case _.b: c",
];

/// The tree as `shapes.py` spells it, or `error`.
fn shape(source: &str) -> String {
    static TO_RESPELL: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(r#"[^\x00-\x7F]|Large\("\w+"\)"#).unwrap());
    let respell = |found: &Captures| match &found[0] {
        large if large.is_ascii() => "Large".to_string(),
        character => character.escape_unicode().to_string(),
    };
    match parse(source, &Bump::new()) {
        Ok(block) => TO_RESPELL.replace_all(&format!("{block:?}"), respell).into(),
        Err(errors) => {
            assert!(!errors.is_empty(), "{source:?}");
            "error".into()
        }
    }
}

fn errors(source: &str) -> Vec<String> {
    parse(source, &Bump::new()).err().iter().flatten().map(ToString::to_string).collect()
}

#[test]
fn samples_get_their_verdicts() {
    let refused = VALID.iter().filter(|source| !errors(source).is_empty());
    let allowed = INVALID.iter().filter(|source| errors(source).is_empty());
    assert_eq!(Vec::from_iter(refused.chain(allowed)), [&""; 0]);
}

#[test]
fn what_follows_decides_what_with_and_match_mean() {
    let count_items = |source| match parse(source, &Bump::new()).unwrap()[0].kind {
        StatementKind::With { items, .. } => items.len(),
        other => panic!("{other:?}"),
    };
    assert_eq!(["with (a, b): c", "with (a, b) as c: d"].map(count_items), [2, 1]);
    assert!(shape("match (a)").starts_with("[Expr(Call("));
    assert!(shape("match (a):\n case b: c").starts_with("[Match("));
}

#[test]
fn code_in_an_f_string_has_its_place_in_the_file() {
    let source = r#"x; rf'é{f"{a + b}"}'"#;
    let arena = Bump::new();
    let StatementKind::Expr(mut expr) = parse(source, &arena).unwrap()[1].kind else { panic!() };
    while let ExprKind::String(Text::Format([.., Part::Field { value, .. }])) = expr.kind {
        expr = value;
    }
    assert_eq!(&source[expr.span], "a + b");
}

#[test]
fn each_mistake_is_one_error() {
    let errors = errors("f() = 1\nif a\n    b = 0x\nc = 'd\ne = 1 +\n");
    let lines = errors.iter().map(|error| error.split(':').next().unwrap());
    assert_eq!(Vec::from_iter(lines), ["1", "2", "3", "4", "5"], "{errors:#?}");
    assert_eq!(errors[0], "1:1: cannot assign to a call");
}

#[test]
fn other_encodings_are_refused() {
    assert!(decode(b"\xFF\xFEx\0".into()).unwrap_err().2.contains("UTF-16"));
    assert!(matches!(decode(b"x\n# \xE9\n".into()), Err((2, 3, _))));
}

#[test]
fn long_chains_and_deep_nests_overflow_nothing() {
    let count = 50_000;
    assert!(errors(&format!("1{}", "+a.b()".repeat(count))).is_empty());
    assert!(errors(&format!("{}a{} = 1", "[".repeat(count), "]".repeat(count))).is_empty());
    assert!(errors(&format!("if a: b\n{}", "elif a: b\n".repeat(count))).is_empty());
    assert_eq!(errors(&format!("f'{}'", "{a:".repeat(count))).len(), 1);
}

/// The command for Python 3.11, and the folder of its library.
fn installed_python() -> (&'static str, PathBuf) {
    let script = "import os, sys; assert sys.version_info[:2] == (3, 11); print(os.path.dirname(os.__file__))";
    let found = ["python3.11", "python3"].into_iter().find_map(|command| {
        let output = Command::new(command).args(["-I", "-c", script]).output().ok()?;
        let folder = String::from_utf8(output.stdout).ok()?;
        output.status.success().then(|| (command, folder.trim_end().into()))
    });
    found.expect("neither python3.11 nor python3 is Python 3.11")
}

/// The library's UTF-8 files, without the packages that were added to it.
pub fn library() -> Vec<(PathBuf, String)> {
    let mut files = Vec::new();
    let mut pending = vec![installed_python().1];
    while let Some(path) = pending.pop() {
        if path.is_dir() && !path.ends_with("site-packages") {
            pending.extend(path.read_dir().unwrap().map(|entry| entry.unwrap().path()));
        } else if path.extension().is_some_and(|extension| extension == "py") {
            files.extend(std::fs::read_to_string(&path).map(|source| (path, source)));
        }
    }
    files.sort();
    assert!(files.len() > 400, "the library has only {} files", files.len());
    files
}

/// The answer of `shapes.py` for each source.
pub fn ask_python(flags: &[&str], sources: &[impl AsRef<str> + Sync]) -> Vec<String> {
    let mut child = Command::new(installed_python().0)
        .args(["-I", "-c", include_str!("shapes.py")])
        .args(flags)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let mut input = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        scope.spawn(move || {
            for source in sources.iter().map(AsRef::as_ref) {
                write!(input, "{}\n{source}", source.len()).unwrap();
            }
        });
        child.wait_with_output().unwrap()
    });
    let answers = Vec::from_iter(str::from_utf8(&output.stdout).unwrap().lines().map(String::from));
    assert_eq!(answers.len(), sources.len());
    answers
}

/// Files with names that Python normalises. Only their verdicts are compared.
const NEED_NFKC: [&str; 2] = ["test_traceback.py", "test_unicode_identifiers.py"];

/// Both shapes around the first place where they differ. They are ASCII.
fn difference(ours: &str, theirs: &str) -> Option<String> {
    let same = ours.bytes().zip(theirs.bytes()).take_while(|(left, right)| left == right).count();
    let start = same.saturating_sub(60);
    (ours != theirs).then(|| format!("\n  {:.120}\n  {:.120}", &ours[start..], &theirs[start..]))
}

#[test]
#[ignore = "needs Python 3.11"]
fn on_python_samples_the_shapes_agree() {
    let sources = [VALID, INVALID].concat();
    for (source, theirs) in sources.iter().zip(ask_python(&[], &sources)) {
        assert_eq!(shape(source), theirs, "{source:?}");
    }
}

#[test]
#[ignore = "needs Python 3.11"]
fn on_python_library_the_shapes_agree() {
    let (paths, sources): (Vec<_>, Vec<_>) = library().into_iter().unzip();
    // We know no names of characters, so each becomes the one that we give for all.
    let named = Regex::new(r"\\N\{[\w -]+\}").unwrap();
    let unname = |source| named.replace_all(source, r"\N{REPLACEMENT CHARACTER}");
    let sources = Vec::from_iter(sources.iter().map(|source| unname(source)));
    let shapes = ask_python(&[], &sources);
    let mut differences = Vec::new();
    for ((path, source), theirs) in paths.iter().zip(&sources).zip(&shapes) {
        let ours = shape(source);
        if NEED_NFKC.iter().any(|name| path.ends_with(name)) && ours != "error" {
            continue;
        }
        let difference = difference(&ours, theirs);
        differences.extend(difference.map(|shown| format!("{}:{shown}", path.display())));
    }
    let rejected = shapes.iter().filter(|shape| *shape == "error").count();
    println!("{} files, of which Python rejects {rejected}", paths.len());
    assert!(differences.is_empty(), "{}", differences.join("\n"));
}

#[test]
#[ignore = "needs Python 3.11"]
fn on_python_library_layout_changes_no_verdict() {
    let indentation = Regex::new(r"(?m)^ +").unwrap();
    for (path, source) in library().iter().filter(|(_, source)| errors(source).is_empty()) {
        let source = source.trim_start_matches('\u{FEFF}').replace("\r\n", "\n");
        let windows = format!("\u{FEFF}{}", source.replace('\n', "\r\n"));
        assert!(shape(windows.trim_end()) == shape(&source), "{}", path.display());
        // This changes the values of strings too, so only the verdict must stay.
        let tabs = |spaces: &Captures| format!("\x0C{}", "\t".repeat(spaces[0].len()));
        let tabbed = indentation.replace_all(&source, tabs);
        assert_eq!(errors(&tabbed), [""; 0], "{}", path.display());
    }
}

pub struct Random(pub u64);

impl Random {
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 33) as usize % bound
    }
}

/// `source` with one piece deleted, or with another of its pieces before that one or in its place.
fn damage(source: &str, pieces: &[Span], random: &mut Random) -> String {
    let at = pieces[random.below(pieces.len())];
    let other = &source[pieces[random.below(pieces.len())]];
    let (new, rest) = [("", at.end), (other, at.start), (other, at.end)][random.below(3)];
    [&source[..at.start], new, &source[rest..]].concat()
}

/// `count` copies of a valid source with a token damaged, and as many with a character damaged.
fn damaged_copies(source: &str, count: usize, random: &mut Random) -> Vec<String> {
    let tree = python::tree(source).unwrap();
    let tokens = tree.root().walk().filter(|(_, element)| matches!(element, Element::Token(..)));
    let tokens = Vec::from_iter(tokens.map(|(_, token)| token.span()));
    let characters = source.char_indices().map(|(at, found)| Span::new(at, at + found.len_utf8()));
    let characters = Vec::from_iter(characters);
    let kinds = [&tokens, &characters].into_iter().filter(|pieces| !pieces.is_empty());
    kinds.cycle().take(2 * count).map(|pieces| damage(source, pieces, random)).collect()
}

#[test]
#[ignore = "needs Python 3.11"]
fn on_python_library_with_damage_the_verdicts_agree() {
    let mut random = Random(1);
    let mut sources = Vec::new();
    for (_, source) in library() {
        // Python is too slow to read a whole file for each mistake, so statements are cut out.
        let arena = Bump::new();
        let statements = parse(&source, &arena).unwrap_or_default();
        let texts = statements.iter().map(|statement| &source[statement.span]);
        let short = Vec::from_iter(texts.filter(|text| (80..3000).contains(&text.len())));
        for _ in 0..short.len().min(4) {
            sources.extend(damaged_copies(short[random.below(short.len())], 2, &mut random));
        }
    }
    // The samples have the syntax that is rare in the library.
    sources.extend(VALID.iter().flat_map(|source| damaged_copies(source, 100, &mut random)));

    let mut disagreements = 0;
    let mut faulty = Vec::new();
    for (source, theirs) in sources.iter().zip(ask_python(&["--verdicts"], &sources)) {
        let error = python::parse(source, Builder { arena: &Bump::new(), offset: 0 }).err();
        if error.is_none() != (theirs == "ok") {
            println!("Python says {theirs}, and we say {error:?}: {source:?}");
            disagreements += 1;
        }
        faulty.extend(error.and(Some(source)));
    }
    let agreement = 100.0 - 100.0 * f64::from(disagreements) / sources.len() as f64;
    println!("{} damaged, {} faulty", sources.len(), faulty.len());
    println!("{disagreements} verdicts differ, so {agreement:.3}% agree");

    // Recovery is far slower than parsing, so it gets only some.
    let counts = Vec::from_iter(faulty.iter().step_by(20).map(|source| errors(source).len()));
    let single = counts.iter().filter(|&&count| count == 1).count();
    println!("{single} of {} have exactly one error", counts.len());
    assert!(!counts.contains(&0));
    assert!(agreement >= 99.9);
}

#[test]
#[ignore = "takes seconds, even when optimised"]
fn on_python_noise_recovery_ends() {
    let words = "if else match case with as def lambda ( ) [ ] { } : , = * x 1 ' f'{ \\ \n \n\t";
    let words = Vec::from_iter(words.split(' '));
    let mut random = Random(1);
    let noise = (0..20_000).flat_map(|_| [words[random.below(words.len())], " "]).collect();
    let openings = ["(", ")", "-", "'''\\", "match(", "with (", "lambda:"];
    for source in openings.map(|opening| opening.repeat(20_000)).into_iter().chain([noise]) {
        let arena = Bump::new();
        let errors = python::recover(&source, Builder { arena: &arena, offset: 0 }).errors;
        assert!((1..=101).contains(&errors.len()), "{source:.20}");
    }
}

#[test]
#[ignore = "needs Python 3.11"]
fn on_python_library_an_edited_document_is_a_fresh_parse() {
    let mut random = Random(3);
    let words = "( ) [ ] { } : , = ' \" \"\"\" # \\ \n \t x if else match with lambda";
    let words = Vec::from_iter(words.split(' ').chain([" ", "    "]));
    let files = library().into_iter().filter(|(_, source)| (4_000..40_000).contains(&source.len()));
    for (_, source) in files.step_by(12) {
        let mut document = python::document(source);
        let below = &mut |bound| random.below(bound);
        super::edits::edit_at_random(&mut document, &words, 25, below, &|text| {
            python::recover_tree(text)
        });
    }
}
