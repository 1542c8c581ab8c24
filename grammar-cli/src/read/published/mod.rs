//! Reads a grammar as it was published: in an RFC, a standard or a book.
//!
//! | Stage | Afterwards |
//! |---|---|
//! | `pages` | An RFC's page breaks are blank. |
//! | `detect`, which runs `formal` or `book`, then `parser` | There are rules, in the form that `model` gives them. |
//! | `resolve`, which runs `exceptions` | The start is first, each name has a rule, and no prose is left. |
//! | `cycles`, only for `glr` | No rule derives just itself. |
//! | `translate`, which runs `alphabet` | The rules are the notation's, and no two terminals overlap. |

mod alphabet;
mod book;
mod cycles;
mod detect;
mod dialect;
mod exceptions;
mod formal;
mod model;
mod pages;
mod parser;
mod resolve;
mod token;
mod translate;

pub use detect::has_rule;
pub use dialect::Dialect;

use grammar_codegen::ast::{self, File, Header, Pattern, TokenDecl, TokenPattern};
use grammar_codegen::diagnostic::{Diagnostic, Lint};
use grammar_codegen::source_map::{Loc, Place, SourceMap};
use model::{Remark, Rule};
use std::collections::BTreeMap;

/// A grammar that has been read.
#[derive(Clone)]
pub struct Published {
    rules: Vec<Rule>,
    /// Whether it is written in words, between which white space is skipped.
    has_words: bool,
}

/// It in the notation.
pub struct Translation {
    pub file: File,
    /// By the name of their rule.
    pub comments: BTreeMap<Loc, String>,
}

fn error(Remark { span, message }: Remark, map: &mut SourceMap) -> Diagnostic {
    Diagnostic::error(map.add(Place::Bytes(span.range())), message)
}

/// Reads `text`. It adds each error and each assumption to `remarks`.
pub fn read(
    text: &str,
    dialect: Option<Dialect>,
    start: Option<&str>,
    map: &mut SourceMap,
    remarks: &mut Vec<Diagnostic>,
) -> Option<Published> {
    let text = &pages::without_breaks(text);
    let mut warnings = Vec::new();
    let reading =
        dialect.map_or_else(|| detect::read(text), |dialect| detect::read_as(text, dialect));
    let result = reading.map_err(|fault| vec![fault]).and_then(|mut reading| {
        if dialect.is_none() {
            warnings.append(&mut reading.doubts);
        }
        let has_words = reading.has_bare_terminals;
        Ok(Published { rules: resolve::resolve(reading, start, &mut warnings)?, has_words })
    });
    remarks.extend(
        warnings.into_iter().map(|it| Diagnostic { lint: Some(Lint::Misread), ..error(it, map) }),
    );
    result.map_err(|faults| remarks.extend(faults.into_iter().map(|fault| error(fault, map)))).ok()
}

impl Published {
    /// The same language, with no rule that derives just itself.
    pub fn without_cycles(&self, map: &mut SourceMap) -> Result<Self, Box<Diagnostic>> {
        let rules =
            cycles::without_cycles(self.rules.clone()).map_err(|fault| error(fault, map))?;
        Ok(Self { rules, ..*self })
    }

    pub fn translate(
        &self,
        module: proc_macro2::Ident,
        map: &mut SourceMap,
    ) -> Result<Translation, Box<Diagnostic>> {
        let translated = translate::translate(&self.rules, self.has_words, map)
            .map_err(|fault| error(fault, map))?;
        let loc = translated.rules[0].name.loc;
        let mut file = File {
            rules: translated.rules,
            dialect: &AsPublished,
            ..File::new(Header::new(module, loc))
        };
        if self.has_words {
            // One character at a time, so that a terminal which is white space wins.
            let blank = TokenPattern {
                pattern: Pattern::Regex(r"\s".into()),
                loc,
                bindings: Default::default(),
                action: None,
            };
            file.tokens.push(TokenDecl { patterns: vec![blank], ..TokenDecl::default() });
        }
        Ok(Translation { file, comments: translated.comments })
    }
}

/// A published text cannot take the edits that messages suggest, but its import can.
struct AsPublished;

impl ast::Dialect for AsPublished {
    fn is_compiled(&self) -> bool {
        false
    }

    fn keeps_faulty_rules(&self) -> bool {
        true
    }

    fn in_notation(&self, edit: String) -> String {
        format!("{edit}, after `grammar import`")
    }
}
