//! The ways in which grammars are published.

use std::{fmt, str::FromStr};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    Abnf,
    W3c,
    Iso,
    Wirth,
    /// Books and course notes.
    Book,
    /// The same, where every bracket is a terminal.
    Bnf,
}

const NAMES: [(Dialect, &str); 6] = [
    (Dialect::Abnf, "abnf"),
    (Dialect::W3c, "w3c"),
    (Dialect::Iso, "iso"),
    (Dialect::Wirth, "wirth"),
    (Dialect::Book, "book"),
    (Dialect::Bnf, "bnf"),
];

impl Dialect {
    /// Whether each rule ends in `;` or `.`.
    pub fn has_terminators(self) -> bool {
        matches!(self, Self::Iso | Self::Wirth)
    }
}

impl FromStr for Dialect {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let found = NAMES.iter().find(|(_, name)| name.eq_ignore_ascii_case(text));
        let all = NAMES.map(|(_, name)| name).join(", ");
        found.map(|&(dialect, _)| dialect).ok_or(format!("the dialects are {all}"))
    }
}

impl fmt::Display for Dialect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (_, name) = NAMES.iter().find(|(it, _)| it == self).expect("each dialect has a name");
        f.write_str(name)
    }
}
