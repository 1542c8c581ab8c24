//! The values of numbers and strings. The grammar's patterns have checked their outline.

use super::ast::{Number, Part, Text};
use super::builder::Builder;
use super::fstring;
use bumpalo::Bump;
use std::borrow::Cow;

fn without_underscores(digits: &str) -> Cow<'_, str> {
    if digits.contains('_') { digits.replace('_', "").into() } else { digits.into() }
}

pub fn integer(text: &str) -> Number<'_> {
    let (radix, digits) = match text.as_bytes() {
        [b'0', b'x' | b'X', ..] => (16, &text[2..]),
        [b'0', b'o' | b'O', ..] => (8, &text[2..]),
        [b'0', b'b' | b'B', ..] => (2, &text[2..]),
        _ => (10, text),
    };
    let value = u64::from_str_radix(&without_underscores(digits), radix);
    value.map_or(Number::Large(text), Number::Integer)
}

pub fn float(text: &str) -> Result<f64, std::num::ParseFloatError> {
    without_underscores(text).parse()
}

/// The value of the string token `text`, which starts at `start` in the input.
pub fn string<'a>(build: Builder<'a>, text: &'a str, start: usize) -> Result<Text<'a>, String> {
    let (prefix, quoted) = text.split_at(text.bytes().take_while(u8::is_ascii_alphabetic).count());
    let has = |letter: u8| prefix.bytes().any(|byte| byte.eq_ignore_ascii_case(&letter));
    let quotes = if quoted.starts_with("'''") || quoted.starts_with(r#"""""#) { 3 } else { 1 };
    let body = &quoted[quotes..quoted.len() - quotes];
    let is_raw = has(b'r');
    Ok(if has(b'f') {
        Text::Format(fstring::parts(build, body, start + prefix.len() + quotes, is_raw)?)
    } else if has(b'b') {
        Text::Bytes(bytes(build.arena, body, is_raw)?)
    } else {
        Text::Plain(characters(build.arena, body, is_raw)?)
    })
}

/// Whether `body` is its own value, as most are.
fn is_verbatim(body: &str, is_raw: bool) -> bool {
    !body.contains('\r') && (is_raw || !body.contains('\\'))
}

pub fn characters<'a>(arena: &'a Bump, body: &'a str, is_raw: bool) -> Result<&'a str, String> {
    if is_verbatim(body, is_raw) {
        return Ok(body);
    }
    Ok(arena.alloc_str(&decode(body, is_raw, true)?))
}

fn bytes<'a>(arena: &'a Bump, body: &'a str, is_raw: bool) -> Result<&'a [u8], String> {
    if !body.is_ascii() {
        return Err("bytes can hold only ASCII characters".into());
    }
    if is_verbatim(body, is_raw) {
        return Ok(body.as_bytes());
    }
    // Python also keeps only the low byte of an escape such as `\777`.
    let value: Vec<_> = decode(body, is_raw, false)?.chars().map(|code| code as u8).collect();
    Ok(arena.alloc_slice_copy(&value))
}

/// `body` with each line break as an LF, and with its escapes replaced unless it is raw.
fn decode(body: &str, is_raw: bool, is_unicode: bool) -> Result<String, String> {
    let mut body = Cow::Borrowed(body);
    if body.contains('\r') {
        body = body.replace("\r\n", "\n").replace('\r', "\n").into();
    }
    let mut value = String::with_capacity(body.len());
    let mut rest = &*body;
    while !is_raw && let Some((before, after)) = rest.split_once('\\') {
        let (character, length) = escape(after, is_unicode)?;
        value.push_str(before);
        value.extend(character);
        rest = &after[length..];
    }
    Ok(value + rest)
}

/// What a backslash before `rest` stands for, and how many bytes of `rest` belong to it.
///
/// A `str` cannot hold a surrogate, and this example has no table of the names of characters. So
/// `\ud800` and `\N{...}` give U+FFFD.
fn escape(rest: &str, is_unicode: bool) -> Result<(Option<char>, usize), String> {
    let hexadecimal = |count: usize| {
        let digits = rest.get(1..=count).filter(|digits| !digits.starts_with('+'));
        match digits.and_then(|digits| u32::from_str_radix(digits, 16).ok()) {
            Some(0x11_0000..) => Err(format!("`\\{}` is no character", &rest[..=count])),
            Some(code) => Ok((char::from_u32(code).or(Some('\u{FFFD}')), 1 + count)),
            None => Err(format!("`\\{}` needs {count} hexadecimal digits", &rest[..1])),
        }
    };
    let character = match rest.bytes().next() {
        Some(b'\n') => return Ok((None, 1)),
        Some(byte @ (b'\\' | b'\'' | b'"')) => char::from(byte),
        Some(b'a') => '\x07',
        Some(b'b') => '\x08',
        Some(b'f') => '\x0C',
        Some(b'n') => '\n',
        Some(b'r') => '\r',
        Some(b't') => '\t',
        Some(b'v') => '\x0B',
        Some(b'0'..=b'7') => {
            let digits = rest.chars().take(3).map_while(|digit| digit.to_digit(8));
            let code = digits.clone().fold(0, |code, digit| code * 8 + digit);
            return Ok((char::from_u32(code), digits.count()));
        }
        Some(b'x') => return hexadecimal(2),
        Some(b'u') if is_unicode => return hexadecimal(4),
        Some(b'U') if is_unicode => return hexadecimal(8),
        Some(b'N') if is_unicode => {
            let name = character_name(rest).ok_or("`\\N` needs a name in braces")?;
            return Ok((Some('\u{FFFD}'), "N{}".len() + name.len()));
        }
        // Any other backslash stands for itself.
        _ => return Ok((Some('\\'), 0)),
    };
    Ok((Some(character), 1))
}

/// The name, if `rest` starts with `N{name}`.
pub fn character_name(rest: &str) -> Option<&str> {
    let (name, _) = rest.strip_prefix("N{")?.split_once('}')?;
    let fits = |byte: u8| byte.is_ascii_alphanumeric() || byte == b' ' || byte == b'-';
    (!name.is_empty() && name.bytes().all(fits)).then_some(name)
}

/// The one value of strings that stand side by side.
pub fn join<'a>(build: Builder<'a>, texts: &[Text<'a>]) -> Result<Text<'a>, &'static str> {
    let mut bytes = Vec::new();
    let mut parts = Vec::new();
    for text in texts {
        match *text {
            Text::Bytes(more) => bytes.push(more),
            Text::Plain(more) => parts.push(Part::Literal(more)),
            Text::Format(more) => parts.extend(more),
        }
    }
    if bytes.len() == texts.len() {
        return Ok(Text::Bytes(build.list(&bytes.concat())));
    } else if !bytes.is_empty() {
        return Err("bytes cannot be joined to a string");
    }
    let is_plain = texts.iter().all(|text| matches!(text, Text::Plain(_)));
    Ok(match merge(build, &parts) {
        [] if is_plain => Text::Plain(""),
        [Part::Literal(whole)] if is_plain => Text::Plain(whole),
        parts => Text::Format(parts),
    })
}

/// `parts` with each run of literals as one, unless that is empty.
pub fn merge<'a>(build: Builder<'a>, parts: &[Part<'a>]) -> &'a [Part<'a>] {
    let literal = |part: &Part<'a>| match *part {
        Part::Literal(text) => Some(text),
        Part::Field { .. } => None,
    };
    let runs = parts.chunk_by(|left, right| literal(left).and(literal(right)).is_some());
    let merged = runs.map(|run| match run {
        [only] => *only,
        _ => Part::Literal(build.arena.alloc_str(&String::from_iter(run.iter().flat_map(literal)))),
    });
    build.list(&Vec::from_iter(merged.filter(|part| literal(part) != Some(""))))
}
