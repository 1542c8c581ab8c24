//! The parts of Lua's text that no regular expression describes.

use bumpalo::Bump;

/// `file` without a byte-order mark and a first line that starts with `#`. The lines keep their numbers.
pub fn without_prologue(file: &[u8]) -> &[u8] {
    let file = file.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(file);
    let first_line = file.iter().take_while(|&&byte| byte != b'\n').count();
    if file.starts_with(b"#") { &file[first_line..] } else { file }
}

/// Takes all up to the bracket that closes `opening`, which ends in `[`, some `=`, and `[`.
pub fn long_bracket(opening: &[u8], rest: &[u8]) -> Option<usize> {
    let level = opening.iter().filter(|&&byte| byte == b'=').count();
    let closes = |it: &[u8]| {
        it[0] == b']' && it[level + 1] == b']' && it[1..=level].iter().all(|&it| it == b'=')
    };
    Some(rest.windows(level + 2).position(closes)? + level + 2)
}

/// The length of the line break that `text` starts with, or 0.
fn line_break(text: &[u8]) -> usize {
    match text {
        [b'\r', b'\n', ..] | [b'\n', b'\r', ..] => 2,
        [b'\r' | b'\n', ..] => 1,
        _ => 0,
    }
}

/// The value of a long string.
pub fn long_string<'a>(arena: &'a Bump, token: &'a [u8]) -> &'a [u8] {
    let bracket = 2 + token[1..].iter().take_while(|&&byte| byte == b'=').count();
    let inside = &token[bracket..token.len() - bracket];
    let (mut rest, mut value) = (&inside[line_break(inside)..], Vec::new());
    while let Some(at) = rest.iter().position(|&byte| byte == b'\r') {
        let at = at - usize::from(rest[..at].ends_with(b"\n"));
        value.extend([&rest[..at], b"\n"].concat());
        rest = &rest[at + line_break(&rest[at..])..];
    }
    if value.is_empty() { rest } else { arena.alloc_slice_copy(&[&value, rest].concat()) }
}

/// The value of a quoted string. Its token's pattern has checked the form of each escape.
pub fn short_string<'a>(arena: &'a Bump, token: &'a [u8]) -> Result<&'a [u8], &'static str> {
    let (mut rest, mut value) = (&token[1..token.len() - 1], Vec::new());
    if !rest.contains(&b'\\') {
        return Ok(rest);
    }
    while let Some(at) = rest.iter().position(|&byte| byte == b'\\') {
        value.extend(&rest[..at]);
        rest = &rest[at + 1..];
        rest = &rest[escape(rest, &mut value)?..];
    }
    value.extend(rest);
    Ok(arena.alloc_slice_copy(&value))
}

/// Adds the escape that `text` starts with to `value`, and returns its length.
fn escape(text: &[u8], value: &mut Vec<u8>) -> Result<usize, &'static str> {
    let number =
        |digits: &[u8], radix| u32::from_str_radix(str::from_utf8(digits).ok()?, radix).ok();
    let count = |is_in: fn(&u8) -> bool| text[1..].iter().take_while(|it| is_in(it)).count() + 1;
    let (length, byte) = match text[0] {
        b'z' => return Ok(count(|it| matches!(it, b' ' | b'\t'..=b'\r'))),
        b'u' => {
            let end = count(|&it| it != b'}');
            let code = number(&text[2..end], 16).filter(|&it| it < 1 << 31);
            encode(code.ok_or("UTF-8 value too large")?, value);
            return Ok(end + 1);
        }
        b'x' => (3, number(&text[1..3], 16)),
        b'0'..=b'9' => {
            let length = count(u8::is_ascii_digit).min(3);
            (length, number(&text[..length], 10))
        }
        b'\r' | b'\n' => (line_break(text), Some(10)),
        letter => (
            1,
            Some(
                b"abtnvfr"
                    .iter()
                    .position(|&it| it == letter)
                    .map_or(letter.into(), |it| it as u32 + 7),
            ),
        ),
    };
    value.push(byte.and_then(|it| it.try_into().ok()).ok_or("decimal escape too large")?);
    Ok(length)
}

/// UTF-8 as it was first defined, with up to six bytes.
fn encode(code: u32, value: &mut Vec<u8>) {
    let following = if code < 0x80 { 0 } else { (code.ilog2() - 1) / 5 };
    let mark = if following == 0 { 0 } else { !(0x7F >> following) };
    value.push(mark | (code >> (6 * following)) as u8);
    value.extend((0..following).rev().map(|at| 0x80 | (code >> (6 * at)) as u8 & 0x3F));
}
