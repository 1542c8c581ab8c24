//! Turns a token's text into its value. The token's pattern has already checked its form.

use super::value::{Date, Datetime, Text, Time};
use std::{iter, str::FromStr};

/// What is between the first quote and the last.
pub fn inside(quoted: &str) -> &str {
    &quoted[1..quoted.len() - 1]
}

/// What is between triple quotes, less a line break at its start.
pub fn multiline(quoted: &str) -> &str {
    let body = &quoted[3..quoted.len() - 3];
    body.strip_prefix('\n').or_else(|| body.strip_prefix("\r\n")).unwrap_or(body)
}

pub fn unescape(mut rest: &str) -> Result<Text<'_>, String> {
    if !rest.contains('\\') {
        return Ok(rest.into());
    }
    let mut string = String::with_capacity(rest.len());
    while let Some((plain, escape)) = rest.split_once('\\') {
        string.push_str(plain);
        let (character, length) = match escape.as_bytes()[0] {
            b'b' => ('\x08', 1),
            b't' => ('\t', 1),
            b'n' => ('\n', 1),
            b'f' => ('\x0C', 1),
            b'r' => ('\r', 1),
            b'"' => ('"', 1),
            b'\\' => ('\\', 1),
            b'u' => (scalar(&escape[1..5])?, 5),
            b'U' => (scalar(&escape[1..9])?, 9),
            // A backslash at the end of a line drops all the white space after it.
            _ => {
                rest = escape.trim_ascii_start();
                continue;
            }
        };
        string.push(character);
        rest = &escape[length..];
    }
    Ok((string + rest).into())
}

fn scalar(hex: &str) -> Result<char, String> {
    let character = u32::from_str_radix(hex, 16).ok().and_then(char::from_u32);
    character.ok_or_else(|| format!("U+{hex} is not a Unicode scalar value"))
}

fn without_underscores(digits: &str) -> Text<'_> {
    if digits.contains('_') { digits.replace('_', "").into() } else { digits.into() }
}

pub fn integer(digits: &str, radix: u32) -> Result<i64, &'static str> {
    i64::from_str_radix(&without_underscores(digits), radix)
        .map_err(|_| "it does not fit in a signed 64-bit integer")
}

pub fn float(digits: &str) -> Result<f64, &'static str> {
    let float = without_underscores(digits).parse::<f64>().ok();
    float.filter(|float| float.is_finite()).ok_or("it does not fit in a 64-bit float")
}

fn field<T: FromStr>(digits: &str) -> T {
    digits.parse().ok().expect("the pattern has a few digits here")
}

/// The date that `stamp` starts with.
pub fn date(stamp: &str) -> Result<Date, String> {
    let year: u16 = field(&stamp[..4]);
    let month = field(&stamp[5..7]);
    let day = field(&stamp[8..10]);
    let is_leap = year.is_multiple_of(4) && (!year.is_multiple_of(100) || year.is_multiple_of(400));
    let days = match month {
        2 => 28 + u8::from(is_leap),
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    };
    if day > days {
        return Err(format!("{} has only {days} days", &stamp[..7]));
    }
    Ok(Date { year, month, day })
}

/// Digits finer than a nanosecond are cut off, as TOML asks.
pub fn time(stamp: &str) -> Time {
    let fraction = stamp.bytes().skip("00:00:00.".len()).chain(iter::repeat(b'0')).take(9);
    Time {
        hour: field(&stamp[..2]),
        minute: field(&stamp[3..5]),
        second: field(&stamp[6..8]),
        nanosecond: fraction.fold(0, |sum, digit| sum * 10 + u32::from(digit - b'0')),
    }
}

pub fn with_offset(stamp: &str) -> Result<Datetime, String> {
    let (local, minutes) = match stamp.strip_suffix(['Z', 'z']) {
        Some(local) => (local, 0),
        None => {
            let (local, offset) = stamp.split_at(stamp.len() - "+00:00".len());
            let minutes = field::<i16>(&offset[1..3]) * 60 + field::<i16>(&offset[4..]);
            (local, if offset.starts_with('-') { -minutes } else { minutes })
        }
    };
    Ok(Datetime::Offset(date(local)?, time(&local[11..]), minutes))
}
