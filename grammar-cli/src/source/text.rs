//! Reads a file as users save it.

use crate::failure::{Failure, Result};
use std::{io::Read, path::Path};

/// The text of `path`, or of standard input for `-`.
pub struct Text {
    /// With no byte-order mark, and with `\n` for each `\r\n`.
    pub content: String,
    /// The first line that is not UTF-8, if the file had to be read as Latin-1.
    pub legacy_line: Option<usize>,
}

pub fn read(path: &Path) -> Result<Text> {
    let mut bytes = Vec::new();
    let result = match path.to_str() {
        Some("-") => std::io::stdin().read_to_end(&mut bytes),
        _ => std::fs::File::open(path).and_then(|mut file| file.read_to_end(&mut bytes)),
    };
    result.map_err(|error| Failure::Call(format!("cannot read {}: {error}", path.display())))?;

    let utf16 = |unit: fn([u8; 2]) -> u16| {
        let (pairs, rest) = bytes.as_chunks();
        let text = String::from_utf16(&pairs.iter().copied().map(unit).collect::<Vec<_>>());
        let message =
            || format!("{} starts as UTF-16 does, but is not valid UTF-16", path.display());
        text.ok().filter(|_| rest.is_empty()).ok_or_else(|| Failure::Grammar(message()))
    };
    let (content, legacy_line) = match bytes[..] {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, ..] => {
            return Err(Failure::Grammar(format!(
                "{} is UTF-32, or is not text: save it as UTF-8",
                path.display()
            )));
        }
        [0xFF, 0xFE, ..] | [_, 0, ..] => (utf16(u16::from_le_bytes)?, None),
        [0xFE, 0xFF, ..] | [0, ..] => (utf16(u16::from_be_bytes)?, None),
        _ => match str::from_utf8(&bytes) {
            Ok(text) => (text.to_owned(), None),
            Err(error) => {
                let line =
                    1 + bytes[..error.valid_up_to()].iter().filter(|&&it| it == b'\n').count();
                let bytes = bytes.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(&bytes);
                (bytes.iter().copied().map(char::from).collect(), Some(line))
            }
        },
    };
    let content = content.trim_start_matches('\u{FEFF}').replace("\r\n", "\n");
    // A file with no `\n` at all may end its lines as the classic Mac OS did.
    let content = if content.contains('\n') { content } else { content.replace('\r', "\n") };
    Ok(Text { content, legacy_line })
}
