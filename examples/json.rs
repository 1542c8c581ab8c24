//! A JSON reader: `cargo run --release --example json -- FILE...`.
//!
//! It says how many values each file has, or shows the file's first error.

use std::{borrow::Cow, path::Path, process::ExitCode};

/// A JSON value. A string with no escapes borrows from the input.
#[derive(Debug, PartialEq)]
enum Json<'a> {
    Null,
    Bool(bool),
    Number(f64),
    String(Cow<'a, str>),
    Array(Vec<Json<'a>>),
    Object(Vec<(Cow<'a, str>, Json<'a>)>),
}

grammar::grammar! {
    /// JSON, as RFC 8259 has it.
    mod json;

    // Dropping a `Json` recurses, so it must not nest without end.
    max_depth 2048;

    skip r"[ \t\r\n]+";
    token NUMBER: f64 = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
    token STRING: Cow<'input, str> =
        quoted:r#""([^"\\\x00-\x1F]|\\(["\\/bfnrt]|u[0-9a-fA-F]{4}))*""#
        { unescape(&quoted[1..quoted.len() - 1])? };

    pub value: Json<'input>
        ::= "null" { Json::Null }
          | "true" { Json::Bool(true) }
          | "false" { Json::Bool(false) }
          | n:NUMBER { Json::Number(n) }
          | s:STRING { Json::String(s) }
          | "[" items:value ** "," "]" { Json::Array(items) }
          | "{" members:(STRING ":" value) ** "," "}" { Json::Object(members) };
}

/// Decodes the escapes of a string. The token's pattern has checked their form.
fn unescape(mut rest: &str) -> Result<Cow<'_, str>, Box<dyn std::error::Error + Send + Sync>> {
    if !rest.contains('\\') {
        return Ok(rest.into());
    }
    let mut units = Vec::new();
    while let Some((plain, escape)) = rest.split_once('\\') {
        let (unit, length) = match escape.as_bytes()[0] {
            b'u' => (u16::from_str_radix(&escape[1..5], 16)?, 5),
            b'b' => (0x08, 1),
            b'f' => (0x0C, 1),
            b'n' => (0x0A, 1),
            b'r' => (0x0D, 1),
            b't' => (0x09, 1),
            itself => (itself.into(), 1),
        };
        units.extend(plain.encode_utf16().chain([unit]));
        rest = &escape[length..];
    }
    Ok((String::from_utf16(&units)? + rest).into())
}

impl Json<'_> {
    fn count(&self) -> usize {
        1 + match self {
            Self::Array(items) => items.iter().map(Self::count).sum(),
            Self::Object(members) => members.iter().map(|(_, value)| value.count()).sum(),
            _ => 0,
        }
    }
}

fn count_values(path: &Path) -> Result<usize, String> {
    let file = std::fs::read(path).map_err(|it| format!("error: {}: {it}", path.display()))?;
    if let [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] | [0, _, 0, ..] | [_, 0, _, 0, ..] = file[..] {
        return Err(format!("error: {} is UTF-16: save it as UTF-8", path.display()));
    }
    let text = str::from_utf8(&file).map_err(|error| {
        let line = file[..error.valid_up_to()].split(|&byte| byte == b'\n').count();
        format!("error: {}:{line}: this line is not UTF-8: save the file as UTF-8", path.display())
    })?;
    let value = json::parse(text).map_err(|error| error.render(path.display(), text))?;
    Ok(value.count())
}

fn main() -> ExitCode {
    if std::env::args_os().len() < 2 {
        eprintln!("usage: json FILE...");
        return ExitCode::from(2);
    }
    let mut status = ExitCode::SUCCESS;
    for path in std::env::args_os().skip(1) {
        match count_values(path.as_ref()) {
            Ok(count) => println!("{}: {count} values", path.display()),
            Err(message) => {
                eprintln!("{message}");
                status = ExitCode::FAILURE;
            }
        }
    }
    status
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn strings_are_decoded() {
        let value = json::parse(r#"{"a\n": ["é\u00e9\ud83d\ude00\"", -1.5e2]}"#).unwrap();
        let items = vec![Json::String("éé😀\"".into()), Json::Number(-150.0)];
        assert_eq!(value, Json::Object(vec![("a\n".into(), Json::Array(items))]));
    }

    #[test]
    fn the_deepest_value_can_be_dropped() {
        let nested = |depth| "[".repeat(depth) + &"]".repeat(depth);
        assert_eq!(json::parse(&nested(2000)).unwrap().count(), 2000);
        assert_eq!(json::parse(&nested(100_000)).unwrap_err().kind(), grammar::ErrorKind::TooDeep);
    }

    #[test]
    fn other_encodings_are_named() {
        let path = std::env::temp_dir().join(format!("grammar-{}.json", std::process::id()));
        for (file, cause) in
            [(&b"\xFF\xFE1\0"[..], "is UTF-16"), (b"[\n\"caf\xE9\"]", ":2: this line")]
        {
            std::fs::write(&path, file).unwrap();
            assert!(count_values(&path).unwrap_err().contains(cause));
        }
        std::fs::remove_file(path).unwrap();
    }

    fn shared(folder: &str) -> impl Iterator<Item = std::path::PathBuf> {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/json").join(folder);
        let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
        paths.filter(|path| path.extension().is_some_and(|it| it == "json"))
    }

    #[test]
    #[ignore = "needs ../shared"]
    fn json_test_suite() {
        let mut judged = 0;
        for path in shared("suite") {
            let (name, result) = (path.file_name().unwrap().to_str().unwrap(), count_values(&path));
            if !name.starts_with("i_") {
                assert_eq!(result.is_ok(), name.starts_with("y_"), "{name}: {result:?}");
                judged += 1;
            }
        }
        assert!(judged > 250);
    }

    #[test]
    #[ignore = "needs ../shared"]
    fn large_files_have_as_many_values_as_serde_json_finds() {
        fn count(value: &serde_json::Value) -> usize {
            let items = value.as_array().into_iter().flatten();
            1 + items
                .chain(value.as_object().into_iter().flat_map(|it| it.values()))
                .map(count)
                .sum::<usize>()
        }
        assert_eq!(shared("large").count(), 3);
        for path in shared("large") {
            let theirs = serde_json::from_slice(&std::fs::read(&path).unwrap()).unwrap();
            assert_eq!(count_values(&path), Ok(count(&theirs)));
        }
    }
}
