//! A grammar, and the file that it came from.

pub mod rust;
pub mod text;

use crate::args::{Method, Target};
use crate::failure::{Failure, Result};
use crate::show::report;
use crate::yacc;
use grammar_codegen::analyze::{self, Analysis};
use grammar_codegen::ast::{Bindings, File, Pattern, Setting, TokenDecl, TokenPattern};
use grammar_codegen::diagnostic::{Diagnostic, Diagnostics, Loc};
use grammar_codegen::notation::{self, Spans};
use grammar_codegen::spec::Spec;
use std::{collections::BTreeMap, ops::Range};

/// A file's name and text, and what the positions of a [`Loc`] count in it.
pub struct Listing {
    pub path: String,
    pub text: String,
    /// Tokens, if there are spans; or else bytes.
    pub spans: Option<Spans>,
}

impl Listing {
    pub fn range(&self, loc: Loc) -> Range<usize> {
        let (start, end) = match &self.spans {
            Some(spans) => (spans.first(loc).byte_range().start, spans.last(loc).byte_range().end),
            None => (loc.first, loc.last + 1),
        };
        let boundary = |at: usize| {
            (at..self.text.len())
                .find(|&it| self.text.is_char_boundary(it))
                .unwrap_or(self.text.len())
        };
        boundary(start)..boundary(end.max(start))
    }

    /// Shows the diagnostics, and fails if any is an error.
    pub fn report(&self, diagnostics: &Diagnostics) -> Result {
        diagnostics.iter().for_each(|diagnostic| report::diagnostic(self, diagnostic));
        if diagnostics.has_errors() { Err(Failure::Reported) } else { Ok(()) }
    }

    /// Shows the errors and fails, if there are any. Warnings are for `check`.
    pub fn stop_at_errors(&self, diagnostics: &Diagnostics) -> Result {
        if diagnostics.has_errors() { self.report(diagnostics) } else { Ok(()) }
    }

    pub fn fail<T>(&self, error: &Diagnostic) -> Result<T> {
        report::diagnostic(self, error);
        Err(Failure::Reported)
    }
}

pub struct Source {
    pub listing: Listing,
    pub file: File,
    /// What reading found.
    pub diagnostics: Diagnostics,
    /// The code of a yacc file's actions, by alternative.
    pub actions: BTreeMap<Loc, String>,
    /// What a yacc file says of conflicts, beyond their total.
    pub counts: yacc::Counts,
}

impl Source {
    pub fn load(target: &Target) -> Result<Self> {
        if let Some(Method::TopDown | Method::BottomUp) = target.algorithm {
            return Err(Failure::Call(
                "only `grammar trace` has the algorithms topdown and bottomup".into(),
            ));
        }
        Self::load_for_any_method(target)
    }

    pub fn load_for_any_method(target: &Target) -> Result<Self> {
        let text::Text { content, legacy_line } = text::read(&target.file)?;
        let is_stdin = target.file.as_os_str() == "-";
        let path = text::name(&target.file);
        let is_yacc = match target
            .file
            .extension()
            .and_then(|it| it.to_str())
            .map(str::to_ascii_lowercase)
            .as_deref()
        {
            Some("y" | "yy") => true,
            Some("rs") => false,
            _ => {
                content.contains("%%")
                    && (content.lines().any(|it| it.starts_with("%%"))
                        || !content.contains("grammar!"))
            }
        };
        let mut source = match legacy_line {
            _ if is_yacc => {
                let stem =
                    target.file.file_stem().filter(|_| !is_stdin).map(|it| it.to_string_lossy());
                Self::from_yacc(
                    path,
                    content,
                    target.name.as_deref().or(stem.as_deref()).unwrap_or("parser"),
                )?
            }
            Some(line) => {
                return Err(Failure::Grammar(format!(
                    "{path}:{line}: Rust source must be UTF-8, and this line is not"
                )));
            }
            None => Self::from_rust(path, content, target.name.as_deref())?,
        };
        if let Some(Method::Deterministic(value)) = target.algorithm {
            source.file.settings.algorithm = Some(Setting { value, loc: source.file.header.loc });
        }
        Ok(source)
    }

    pub fn from_rust(path: String, text: String, name: Option<&str>) -> Result<Self> {
        let mut listing = Listing { path, text, spans: None };
        let tokens = match listing.text.parse() {
            Ok(tokens) => rust::find(tokens, &listing.path, name)?,
            Err(error) => {
                let first = proc_macro2::LexError::span(&error).byte_range().start;
                let message = "this is not made of Rust tokens: look for an unclosed bracket, string or comment";
                return listing.fail(&Diagnostic::error(Loc { first, last: first }, message));
            }
        };
        let mut diagnostics = Diagnostics::default();
        let (file, spans) = notation::read(tokens, rust::locate, &mut diagnostics);
        listing.spans = Some(spans);
        let Some(file) = file else {
            return listing.report(&diagnostics).and(Err(Failure::Reported));
        };
        Ok(Self {
            listing,
            file,
            diagnostics,
            actions: BTreeMap::new(),
            counts: Default::default(),
        })
    }

    fn from_yacc(path: String, text: String, name: &str) -> Result<Self> {
        let listing = Listing { path, text, spans: None };
        let yacc::Imported { file, actions, counts, warnings } =
            yacc::read(&listing.text, name).or_else(|error| listing.fail(&error))?;
        // These bear on what every command says, so they do not wait for `check`.
        warnings.iter().for_each(|warning| report::diagnostic(&listing, warning));
        let mut diagnostics = Diagnostics::default();
        // Yacc files list a precedence for every operator, needed or not.
        diagnostics.allowed.0.push("unused_attributes".into());
        Ok(Self { listing, file, diagnostics, actions, counts })
    }

    /// In place of an outside lexer, which is Rust, makes one that reads each token as its name,
    /// with white space between.
    pub fn spell_outside_tokens(&mut self) {
        let Some(Setting { loc, .. }) = self.file.settings.token_type.take() else { return };
        let only = |pattern, loc| {
            vec![TokenPattern { pattern, loc, bindings: Bindings::default(), action: None }]
        };
        self.file.tokens.retain(|token| token.literal.is_none());
        for token in &mut self.file.tokens {
            let Some(name) = token.name.take() else { continue };
            let (patterns, allowed) =
                (only(Pattern::Literal(name.text.clone()), name.loc), token.allowed.clone());
            *token = TokenDecl {
                name: Some(name),
                patterns,
                ty: token.ty.take(),
                allowed,
                ..TokenDecl::default()
            };
        }
        self.file.tokens.push(TokenDecl {
            patterns: only(Pattern::Regex(r"\s+".into()), loc),
            ..TokenDecl::default()
        });
    }

    /// The lowered grammar. It may have useless rules and cycles.
    pub fn spec(&mut self) -> Result<Spec> {
        let spec = analyze::prepare(&self.file, &mut self.diagnostics);
        self.listing.stop_at_errors(&self.diagnostics).map(|()| spec)
    }

    /// The automata. They may have conflicts.
    pub fn automata(&mut self) -> Result<Analysis> {
        let analysis = analyze::build(&self.file, &mut self.diagnostics);
        self.listing.stop_at_errors(&self.diagnostics).map(|()| analysis)
    }

    /// The automata, with all that is wrong with them added to `diagnostics`.
    pub fn analyze(&mut self, effort: analyze::Effort) -> Analysis {
        let built = analyze::build(&self.file, &mut self.diagnostics);
        self.counts.judge(&mut self.file, &built, &mut self.diagnostics);
        analyze::review(&self.file, built, effort, &mut self.diagnostics)
    }

    /// The automata, as the macro would accept them.
    pub fn parser(&mut self) -> Result<Analysis> {
        let analysis = self.analyze(analyze::Effort::MACRO);
        self.listing.stop_at_errors(&self.diagnostics).map(|()| analysis)
    }
}
