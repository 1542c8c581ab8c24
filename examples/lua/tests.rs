//! The ignored tests need `luac5.4`, and the files that `.ci/fetch-lua` unpacks.

use super::ast::{Expr, Statement};
use super::{syntax::lua, text::without_prologue};
use bumpalo::Bump;
use grammar::{Span, tree::Element};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

fn string(literal: &[u8]) -> Result<Vec<u8>, String> {
    let (source, arena) = ([b"return ", literal].concat(), Bump::new());
    match lua::parse(&source, &arena).map_err(|it| it.message().to_string())?.result {
        Some([Expr::String(value)]) => Ok(value.to_vec()),
        other => panic!("{other:?}"),
    }
}

#[test]
fn strings_have_their_values() {
    assert_eq!(
        string(b"'a\\n\\x41\\65\\0661\\z \r\n b\\\r\n\xFF\\''").unwrap(),
        b"a\nAAB1b\n\xFF'"
    );
    assert_eq!(string(br#""\u{41}\u{e9}\u{20AC}\u{1F600}""#).unwrap(), "Aé€😀".as_bytes());
    assert_eq!(string(br#""\u{7FFFFFFF}""#).unwrap(), b"\xFD\xBF\xBF\xBF\xBF\xBF");
    assert_eq!(string(b"[==[\r\na]]\r\nb]=]]==]").unwrap(), b"a]]\nb]=]");
    assert_eq!(string(br#""\256""#).unwrap_err(), "invalid string: decimal escape too large");
}

#[test]
fn a_bracket_goes_on_with_the_call_before_it() {
    let arena = Bump::new();
    let count = |source: &'static [u8]| lua::parse(source, &arena).unwrap().statements.len();
    assert_eq!([count(b"f()\n(g)()"), count(b"a = b\n(g)()"), count(b"f();(g)()")], [1, 1, 3]);
    let block =
        lua::parse(b"local x <const> = -2 ^ 2 --[=[ ]] ]=] goto done ::done::", &arena).unwrap();
    assert!(matches!(
        block.statements,
        [Statement::Local(_, [Expr::Unary(b"-", _)]), Statement::Goto("done"), _]
    ));
}

#[test]
fn a_long_sum_and_a_deep_nest_overflow_nothing() {
    let arena = Bump::new();
    assert!(lua::parse(format!("x = 1{}", "+1".repeat(300_000)).as_bytes(), &arena).is_ok());
    let nest = format!("x = {}", "(".repeat(2_000_000));
    assert_eq!(
        lua::parse(nest.as_bytes(), &arena).unwrap_err().kind(),
        grammar::ErrorKind::TooDeep
    );
}

fn real_files() -> Vec<(PathBuf, Vec<u8>)> {
    let (mut files, mut pending) =
        (Vec::new(), vec![Path::new(env!("CARGO_MANIFEST_DIR")).join("target/lua")]);
    while let Some(path) = pending.pop() {
        if path.is_symlink() {
        } else if path.is_dir() {
            pending.extend(path.read_dir().unwrap().map(|it| it.unwrap().path()));
        } else if path.extension().is_some_and(|it| it == "lua" || it == "nse") {
            files.push((path.clone(), without_prologue(&std::fs::read(path).unwrap()).to_vec()));
        }
    }
    files.sort();
    assert!(files.len() > 700, "run .ci/fetch-lua");
    files
}

#[test]
#[ignore = "needs Debian's Lua files"]
fn on_lua_files_parses_succeed_and_trees_give_the_text_back() {
    for (path, source) in real_files() {
        assert_eq!(lua::parse(&source, &Bump::new()).err(), None, "{}", path.display());
        assert!(lua::tree(&source).unwrap().text() == source, "{}", path.display());
    }
}

/// What `luac` says is wrong with `source`.
fn luac(source: &[u8]) -> Option<String> {
    let mut child = Command::new("luac5.4")
        .args(["-p", "-"])
        .stdin(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    // It stops reading at an error. A `#` must not be taken for a first line to skip.
    _ = child.stdin.take().unwrap().write_all(&[b" ", source].concat());
    let output = child.wait_with_output().unwrap();
    (!output.status.success()).then(|| String::from_utf8_lossy(&output.stderr).into())
}

/// The checks of `luac` that are about scopes, not syntax.
const OF_MEANING: &[&str] = &[
    "outside a loop",
    "no visible label",
    "outside a vararg",
    "already defined",
    "jumps into",
    "const variable",
    "too many",
];

struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 33) as usize % bound
    }
}

/// `source` with one token deleted, or with another of its tokens before that one or in its place.
fn damage(source: &[u8], tokens: &[Span], random: &mut Random) -> Vec<u8> {
    let (at, other) =
        (tokens[random.below(tokens.len())], &source[tokens[random.below(tokens.len())]]);
    let (new, rest) = [(&[][..], at.end), (other, at.start), (other, at.end)][random.below(3)];
    [&source[..at.start], b" ", new, b" ", &source[rest..]].concat()
}

#[test]
#[ignore = "needs Debian's Lua files, and luac5.4"]
fn on_lua_files_with_damage_luac_agrees_and_recovery_ends() {
    let (mut all, mut faulty, mut recovered, mut single) = (0, 0, 0, 0);
    for (seed, (path, source)) in real_files().into_iter().enumerate() {
        let (tree, mut random) = (lua::tree(&source).unwrap(), Random(seed as u64));
        let tokens = tree.root().walk().filter(|(_, it)| matches!(it, Element::Token(..)));
        let tokens: Vec<_> = tokens.map(|(_, it)| it.span()).collect();
        for _ in (0..4).filter(|_| !tokens.is_empty()) {
            let (source, arena) = (damage(&source, &tokens, &mut random), Bump::new());
            let (theirs, ours) = (luac(&source), lua::parse(&source, &arena).err());
            all += 1;
            if theirs.as_ref().is_none_or(|it| OF_MEANING.iter().all(|words| !it.contains(words))) {
                assert_eq!(
                    theirs.is_some(),
                    ours.is_some(),
                    "{}: {theirs:?}, {ours:?}",
                    path.display()
                );
            }
            if let Some(first) = ours {
                let result = lua::recover(&source, &arena);
                assert!(result.errors.iter().any(|it| it.span() == first.span()));
                faulty += 1;
                recovered += usize::from(result.value.is_some());
                single += usize::from(result.errors.len() == 1);
            }
        }
    }
    println!(
        "{all} damaged, {faulty} faulty, {recovered} recovered to the end, {single} with one error"
    );
    assert!(recovered * 1000 >= faulty * 985 && single * 10 >= faulty * 9);
}

#[test]
#[ignore = "takes seconds, even when optimised"]
fn on_lua_noise_of_ten_megabytes_recovery_ends() {
    let words: Vec<_> =
        "if then end ( ) { } [ ] = , . x 1 + function local return do [[".split(' ').collect();
    let mut random = Random(1);
    let bytes: Vec<_> = (0..10_000_000).map(|_| random.below(256) as u8).collect();
    let tokens: String =
        (0..3_000_000).flat_map(|_| [words[random.below(words.len())], " "]).collect();
    for source in [
        &bytes,
        tokens.as_bytes(),
        &vec![b'('; 10_000_000],
        &vec![b'['; 10_000_000],
        &vec![b')'; 10_000_000],
    ] {
        assert!((1..=101).contains(&lua::recover(source, &Bump::new()).errors.len()));
        assert!(lua::recover_tree(source).value.unwrap().text() == source);
    }
}
