//! A grammar, and the file that it came from.

pub mod cfg;
mod includes;
pub mod published;
pub mod rust;
pub mod text;
pub mod yacc;

use crate::failure::{Failure, Result};
use crate::listing::Listing;
use cfg::CfgOption;
use grammar_codegen::Algorithm;
use grammar_codegen::Analysis;
use grammar_codegen::ast::{Bindings, File, Pattern, Setting, TokenDecl, TokenPattern};
use grammar_codegen::diagnostic::{Diagnostic, Diagnostics};
use grammar_codegen::explain::{Cause, Effort};
use grammar_codegen::includes::header_length;
use grammar_codegen::pipeline;
use grammar_codegen::source_map::Loc;
use grammar_codegen::source_map::Place;
use grammar_codegen::spec::Spec;
use proc_macro2::TokenStream;
use published::{Dialect, Published, Translation};
use std::{collections::BTreeMap, path::Path};

/// The kinds of file that hold a grammar.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FileKind {
    Rust,
    /// The notation, with no `grammar!` around it.
    Notation,
    Yacc,
    Published,
}

impl FileKind {
    fn of(path: &Path, content: &str, dialect: Option<Dialect>) -> Self {
        let extension = path.extension().map(|extension| extension.to_ascii_lowercase());
        let has_separator = content.lines().any(|line| line.starts_with("%%"));
        match extension.as_ref().and_then(|extension| extension.to_str()) {
            _ if dialect.is_some() => Self::Published,
            Some("abnf" | "bnf" | "ebnf") => Self::Published,
            Some("y" | "yy") => Self::Yacc,
            Some("rs") => Self::Rust,
            Some("grammar") => Self::Notation,
            _ if has_separator || (content.contains("%%") && !content.contains("grammar!")) => {
                Self::Yacc
            }
            _ if !content.contains("grammar!") && published::has_rule(content) => Self::Published,
            _ => Self::Rust,
        }
    }
}

/// What the caller says of how to read a file.
#[derive(Clone, Copy, Default)]
pub struct Options<'a> {
    /// It picks one of the file's grammars, or names one that has no name.
    pub name: Option<&'a str>,
    pub cfg: &'a [CfgOption],
    /// Of a published grammar.
    pub dialect: Option<Dialect>,
    pub start: Option<&'a str>,
}

pub struct Source {
    pub kind: FileKind,
    pub listing: Listing,
    pub file: File,
    /// What reading found.
    pub diagnostics: Diagnostics,
    /// What an import keeps as comments: by alternative, or by the name of a rule.
    pub comments: BTreeMap<Loc, String>,
    /// What a yacc file says of conflicts, beyond their total.
    pub counts: yacc::Counts,
    /// All the tokens of a grammar in the notation, and of what it includes.
    pub tokens: TokenStream,
    published: Option<Published>,
}

impl Source {
    pub fn load(file: &Path, mut options: Options) -> Result<Self> {
        let text::Text { content, legacy_line } = text::read(file)?;
        let path = text::name(file);
        let stem = file.file_stem().filter(|&stem| stem != "-").map(|stem| stem.to_string_lossy());
        let name = options.name.or(stem.as_deref()).unwrap_or("parser");
        if file.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("abnf")) {
            options.dialect.get_or_insert(Dialect::Abnf);
        }
        match (FileKind::of(file, &content, options.dialect), legacy_line) {
            (FileKind::Rust | FileKind::Notation | FileKind::Yacc, _)
                if options.start.is_some() =>
            {
                Err(Failure::Call(format!(
                    "`--start` is for published grammars, and {path} is none"
                )))
            }
            (FileKind::Yacc, _) => Self::from_yacc(path, content, name),
            (FileKind::Rust, None) => Self::from_rust(path, content, options.name, options.cfg),
            (FileKind::Notation, None) => Self::from_notation(path, content, name, options.cfg),
            (FileKind::Published, None) => Self::from_published(path, content, name, options),
            (FileKind::Rust, Some(line)) => Err(Failure::Grammar(format!(
                "{path}:{line}: Rust source must be UTF-8, and this line is not"
            ))),
            (FileKind::Notation | FileKind::Published, Some(line)) => Err(Failure::Grammar(
                format!("{path}:{line}: this line is not UTF-8: save the file as UTF-8"),
            )),
        }
    }

    pub fn from_rust(
        path: String,
        text: String,
        name: Option<&str>,
        options: &[CfgOption],
    ) -> Result<Self> {
        let mut listing = Listing::new(path, text);
        let file = tokens(&mut listing)?;
        let grammar = rust::find(file.clone(), &listing.path, name)?;
        Self::from_tokens(FileKind::Rust, listing, file, grammar, options)
    }

    /// `name` is for the module, if the text has no header.
    fn from_notation(
        path: String,
        text: String,
        name: &str,
        options: &[CfgOption],
    ) -> Result<Self> {
        let mut listing = Listing::new(path, text);
        let statements = tokens(&mut listing)?;
        let name = module_name(name);
        let has_header = header_length(&Vec::from_iter(statements.clone())) > 0;
        let header = (!has_header).then(|| quote::quote!(pub mod #name;));
        let grammar = quote::quote!(#header #statements);
        Self::from_tokens(FileKind::Notation, listing, TokenStream::new(), grammar, options)
    }

    fn from_tokens(
        kind: FileKind,
        mut listing: Listing,
        file: TokenStream,
        grammar: TokenStream,
        options: &[CfgOption],
    ) -> Result<Self> {
        let mut diagnostics = Diagnostics::default();
        let holds = |predicate: &_| cfg::holds(predicate, options);
        let mut finder = includes::Finder::new(&listing.path, file);
        let mut tokens = grammar.clone();
        let mut find = |include: &_, _| {
            finder.find(include).inspect(|found| tokens.extend(found.trees.iter().cloned()))
        };
        let file = pipeline::read(grammar, &holds, &mut find, &mut listing.map, &mut diagnostics);
        listing.included = finder.included;
        let Some(file) = file else {
            return listing.report(&diagnostics).and(Err(Failure::Reported));
        };
        Ok(Self {
            kind,
            listing,
            file,
            diagnostics,
            comments: BTreeMap::new(),
            counts: yacc::Counts::default(),
            tokens,
            published: None,
        })
    }

    fn from_yacc(path: String, text: String, name: &str) -> Result<Self> {
        let mut listing = Listing { has_attributes: false, ..Listing::new(path, text) };
        let imported = yacc::read(&listing.text, name, &mut listing.map);
        let yacc::Imported { file, actions, counts, warnings } =
            imported.or_else(|error| listing.fail(&error))?;
        // These bear on what every command says, so they do not wait for `check`.
        warnings.iter().for_each(|warning| listing.show(warning));
        let mut diagnostics = Diagnostics::default();
        // Yacc files list a precedence for every operator, and their literals are only names.
        diagnostics.allowed.0.extend(["unused_attributes".into(), "misread".into()]);
        Ok(Self {
            kind: FileKind::Yacc,
            listing,
            file,
            diagnostics,
            comments: actions,
            counts,
            tokens: TokenStream::new(),
            published: None,
        })
    }

    pub fn from_published(
        path: String,
        text: String,
        name: &str,
        options: Options,
    ) -> Result<Self> {
        let mut listing = Listing { has_attributes: false, ..Listing::new(path, text) };
        let mut remarks = Vec::new();
        let published = published::read(
            &listing.text,
            options.dialect,
            options.start,
            &mut listing.map,
            &mut remarks,
        );
        remarks.iter().for_each(|remark| listing.show(remark));
        let published = published.ok_or(Failure::Reported)?;
        let translation = published.translate(module_name(name), &mut listing.map);
        let Translation { file, comments } = translation.or_else(|error| listing.fail(&error))?;
        Ok(Self {
            kind: FileKind::Published,
            listing,
            file,
            diagnostics: Diagnostics::default(),
            comments,
            counts: yacc::Counts::default(),
            tokens: TokenStream::new(),
            published: Some(published),
        })
    }

    /// A published grammar promises no class. Unless the caller has picked a deterministic algorithm,
    /// this takes out its cycles, and gives it `glr` if it is not LR(1).
    pub fn generalize(&mut self) -> Result {
        let Some(published) = &self.published else { return Ok(()) };
        let algorithm = self.file.settings.algorithm.map(|setting| setting.value);
        if algorithm.is_some_and(|algorithm| algorithm != Algorithm::Glr) {
            return Ok(());
        }
        let map = &mut self.listing.map;
        let module = self.file.header.name.clone();
        let translation =
            published.without_cycles(map).and_then(|acyclic| acyclic.translate(module, map));
        let Translation { file, comments } =
            translation.or_else(|error| self.listing.fail(&error))?;
        let has_conflicts = |file: &File| {
            let diagnostics = &mut Diagnostics::default();
            let parser = pipeline::build(file, diagnostics).parser;
            diagnostics.has_errors() || parser.is_none_or(|parser| !parser.lr.conflicts.is_empty())
        };
        (self.file, self.comments) = (file, comments);
        if algorithm.is_some() || has_conflicts(&self.file) {
            self.set_algorithm(Algorithm::Glr);
        }
        Ok(())
    }

    pub fn set_algorithm(&mut self, value: Algorithm) {
        self.file.settings.algorithm = Some(Setting { value, loc: self.file.header.loc });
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
            let patterns = only(Pattern::Literal(name.text.clone()), name.loc);
            let allowed = token.allowed.clone();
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
        let spec = pipeline::lower(&self.file, &mut self.diagnostics);
        self.listing.stop_at_errors(&self.diagnostics).map(|()| spec)
    }

    /// The automata. They may have conflicts.
    pub fn automata(&mut self) -> Result<Analysis> {
        let analysis = pipeline::build(&self.file, &mut self.diagnostics);
        self.listing.stop_at_errors(&self.diagnostics).map(|()| analysis)
    }

    /// The automata and their conflicts. All that is wrong with them is added to `diagnostics`.
    pub fn explained(&mut self, effort: Effort) -> (Analysis, Vec<Cause>) {
        let mut analysis = pipeline::build(&self.file, &mut self.diagnostics);
        self.counts.judge(&mut analysis, &mut self.diagnostics);
        let causes = pipeline::explain(&self.file, &analysis, effort, &mut self.diagnostics);
        (analysis, causes)
    }

    /// The automata, as the macro would accept them.
    pub fn parser(&mut self) -> Result<Analysis> {
        let (analysis, _) = self.explained(Effort::MACRO);
        self.listing.stop_at_errors(&self.diagnostics).map(|()| analysis)
    }
}

fn tokens(listing: &mut Listing) -> Result<TokenStream> {
    listing.text.parse().or_else(|error| {
        let start = proc_macro2::LexError::span(&error).byte_range().start;
        let loc = listing.map.add(Place::Bytes(start..start + 1));
        let message =
            "this is not made of Rust tokens: look for an unclosed bracket, string or comment";
        listing.fail(&Diagnostic::error(loc, message))
    })
}

/// `name` with `_` for all that an identifier cannot have.
pub fn identifier(name: &str) -> String {
    let spelled = name
        .replace('\'', "_prime")
        .replace('?', "_opt")
        .replace('*', "_star")
        .replace('+', "_plus");
    let words = spelled
        .split(|character: char| !character.is_ascii_alphanumeric() && character != '_')
        .filter(|word| !word.is_empty());
    let joined = words.collect::<Vec<_>>().join("_");
    if joined.starts_with(|character: char| !character.is_ascii_digit()) && joined != "_" {
        joined
    } else {
        format!("x{joined}")
    }
}

/// What to call the module of a grammar that has no header.
fn module_name(name: &str) -> proc_macro2::Ident {
    grammar_codegen::rust::identifier(&identifier(name), proc_macro2::Span::call_site())
}
