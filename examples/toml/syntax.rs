//! The grammar of TOML 1.0.

use super::document::{Document, Pair, Path, insert};
use super::text::{self, inside, multiline, unescape};
use super::value::{Datetime, Origin, Table, Text, Value};
use grammar::ParseError;

grammar::grammar! {
    pub mod toml(document: &mut Document<'input>);
    // `true`, `1.5` and `2024-01-01` may be keys or values, and `[[` may open two arrays.
    lexer contextual;
    // Dropping a value recurses. Keys are right-recursive, so this bounds their tables too.
    max_depth 512;

    fragment EOL = r"\r?\n";
    skip r"[ \t]+" | r"#[^\x00-\x08\x0A-\x1F\x7F]*";
    token NEWLINE = r"{EOL}";

    token BARE_KEY = r"[A-Za-z0-9_-]+";

    fragment BASIC = r#"[^"\\\x00-\x08\x0A-\x1F\x7F]"#;
    fragment LITERAL = r"[^'\x00-\x08\x0A-\x1F\x7F]";
    fragment HEX = r"[0-9A-Fa-f]";
    fragment ESCAPE = r#"\\([btnfr"\\]|u{HEX}{4}|U{HEX}{8})"#;
    // The lookahead keeps an unclosed `"""` from being read as `""` and `"`.
    token STRING: Text<'input>
        = quoted:r#""{BASIC}*"(?!")|'{LITERAL}*'(?!')"# { inside(quoted).into() }
        | quoted:r#""({BASIC}|{ESCAPE})+""# { unescape(inside(quoted))? }
        // This wins only where those above fail. It makes a faulty string one token, and one error.
        | r#""({BASIC}|\\.)+""# { Err("it has an unknown escape")? };
    // The first run of three to five quotes ends it. Those before the last three are text.
    token MULTILINE_STRING: Text<'input>
        = quoted:r#""""({BASIC}|{ESCAPE}|"|{EOL}|\\[ \t]*{EOL})*?"{3,5}"#
          { unescape(multiline(quoted))? }
        | quoted:r"'''({LITERAL}|'|{EOL})*?'{3,5}" { multiline(quoted).into() }
        | r#""""([^\\]|\\(?s:.))*?"{3,5}"#
          { Err("it has an unknown escape or a control character")? };

    fragment DIGITS = r"[0-9](_?[0-9])*";
    fragment DECIMAL = r"[+-]?(0|[1-9](_?[0-9])*)";
    fragment EXPONENT = r"[eE][+-]?{DIGITS}";
    token INTEGER: i64
        = digits:r"{DECIMAL}" { text::integer(digits, 10)? }
        | digits:r"0x{HEX}(_?{HEX})*" { text::integer(&digits[2..], 16)? }
        | digits:r"0o[0-7](_?[0-7])*" { text::integer(&digits[2..], 8)? }
        | digits:r"0b[01](_?[01])*" { text::integer(&digits[2..], 2)? };
    token FLOAT: f64
        = digits:r"{DECIMAL}(\.{DIGITS}{EXPONENT}?|{EXPONENT})" { text::float(digits)? }
        | r"[+-]?(inf|nan)";

    fragment DATE = r"[0-9]{4}-(0[1-9]|1[0-2])-(0[1-9]|[12][0-9]|3[01])";
    fragment HOUR_MINUTE = r"([01][0-9]|2[0-3]):[0-5][0-9]";
    fragment TIME = r"{HOUR_MINUTE}:([0-5][0-9]|60)(\.[0-9]+)?";
    token DATETIME: Datetime
        = stamp:r"{DATE}" { Datetime::Date(text::date(stamp)?) }
        | stamp:r"{TIME}" { Datetime::Time(text::time(stamp)) }
        | stamp:r"{DATE}[Tt ]{TIME}"
          { Datetime::Local(text::date(stamp)?, text::time(&stamp[11..])) }
        | stamp:r"{DATE}[Tt ]{TIME}([Zz]|[+-]{HOUR_MINUTE})" { text::with_offset(stamp)? };

    pub file ::= line | file NEWLINE line;
    line: ()
        ::= ()
          | pair:pair { document.insert(pair)? }
          | "[" path:path "]" { document.open_table(path)? }
          | "[[" path:path "]]" { document.append_table(path)? }
          // A repair might drop the header, and so put its keys in the table before it.
          | ("[" | "[[") error { document.close_table() };

    key: Text<'input> ::= name:BARE_KEY { name.into() } | STRING;
    path: Path<'input>
        ::= key:key { Path::new(key) }
          | parent:key "." path:path { path.under(parent) };
    pair: Pair<'input>
        ::= key:key "=" value:value { (Path::new(key), value) }
          | parent:key "." pair:pair { (pair.0.under(parent), pair.1) };

    value: Value<'input>
        ::= string:(STRING | MULTILINE_STRING) { Value::String(string) }
          | integer:INTEGER { Value::Integer(integer) }
          | float:FLOAT { Value::Float(float) }
          | "true" { Value::Boolean(true) }
          | "false" { Value::Boolean(false) }
          | datetime:DATETIME { Value::Datetime(datetime) }
          | "[" gap "]" { Value::Array(Vec::new()) }
          | "[" gap items:(value gap) ++ ("," gap) ("," gap)? "]" { Value::Array(items) }
          | "{" "}" { Value::Table(Table::new(Origin::Inline)) }
          | "{" table:pairs "}" { Value::Table(table) };
    pairs: Table<'input>
        ::= pair:pair {
                let mut table = Table::new(Origin::Inline);
                insert(&mut table, pair)?;
                table
            }
          | mut table:pairs "," pair:pair { insert(&mut table, pair)?; table };
    // Not `#[skip(inside("[" "]"))]`: that allows line breaks in headers and inline tables.
    gap ::= NEWLINE*;
}

/// The root table of `source`, or its first error.
#[allow(dead_code, reason = "the tests and the benchmark call it")]
pub fn parse(source: &str) -> Result<Table<'_>, ParseError> {
    let mut document = Document::new();
    toml::parse(source, &mut document)?;
    Ok(document.into_root())
}

/// The same, or every error in it.
pub fn recover(source: &str) -> Result<Table<'_>, Vec<ParseError>> {
    let mut document = Document::new();
    let errors = toml::recover(source, &mut document).errors;
    if errors.is_empty() { Ok(document.into_root()) } else { Err(errors) }
}
