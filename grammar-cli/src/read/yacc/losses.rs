//! Warnings about what a yacc file says to no effect, or to another effect than in Bison.

use super::reader::{Loss, Mention, Yacc};
use super::scanner::Symbol;
use super::warning;
use grammar_codegen::diagnostic::Diagnostic;
use grammar_codegen::source_map::Loc;
use std::collections::BTreeSet;

impl Loss {
    fn warning(self, loc: Loc, is_generalized: bool) -> Option<Diagnostic> {
        let only_for_glr = |directive: &str| {
            warning(loc, format!("`{directive}` is ignored: it applies only with `%glr-parser`"))
        };
        let left_out = |directive: &str| {
            warning(loc, format!("`{directive}` is left out, so what it settles is ambiguous"))
                .help("choose among the readings that `forest` gives, or change the rules")
        };
        Some(match (self, is_generalized) {
            (Self::DynamicPrecedence, true) => left_out("%dprec"),
            (Self::DynamicPrecedence, false) => only_for_glr("%dprec"),
            (Self::Merge, true) => left_out("%merge"),
            (Self::Merge, false) => only_for_glr("%merge"),
            (Self::ExpectReduceReduce | Self::Nondeterministic, true) => return None,
            (Self::ExpectReduceReduce, false) => only_for_glr("%expect-rr"),
            (Self::Nondeterministic, false) => {
                warning(loc, "`%nondeterministic-parser` is left out")
                    .help("to follow every reading, write `%glr-parser`")
            }
            (Self::Predicate, _) => {
                warning(loc, "the predicate `%?{...}` is left out, and counts as true")
            }
            (Self::UnreachableStates, _) => warning(
                loc,
                "`lr.keep-unreachable-state` is left out, so the conflicts of such states are not counted",
            ),
        })
    }
}

/// One warning for each kind of loss, at its first place, and one for each doubtful token.
pub fn warnings(yacc: &Yacc) -> Vec<Diagnostic> {
    let mut seen = BTreeSet::new();
    let firsts = yacc.losses.iter().filter(|(loss, _)| seen.insert(*loss));
    let losses = firsts.filter_map(|(loss, loc)| loss.warning(*loc, yacc.is_generalized()));
    losses.chain(undeclared_precedences(yacc)).chain(end_in_a_rule(yacc)).collect()
}

fn undeclared_precedences(yacc: &Yacc) -> Vec<Diagnostic> {
    let mut known: BTreeSet<_> = yacc.declared_tokens().map(|token| &token.symbol).collect();
    let undeclared = yacc.precedence_tokens().filter_map(|Mention { symbol, loc }| match symbol {
        Symbol::Name(name) if !symbol.is_built_in() && known.insert(symbol) => {
            let message = format!("the token for `%prec` is not defined: `{name}`");
            Some(warning(*loc, message).help("so the alternative has no precedence"))
        }
        _ => None,
    });
    undeclared.collect()
}

/// For Bison the token with the number 0 is the end of input, which no rule here can name.
fn end_in_a_rule(yacc: &Yacc) -> Option<Diagnostic> {
    let mut ends = vec![Symbol::Name("YYEOF".into()), Symbol::Character("\0".into())];
    let numbered = yacc.tokens.iter().filter(|token| token.number == Some(0));
    ends.extend(numbered.map(|declared| declared.token.symbol.clone()));
    let aliased = yacc.tokens.iter().filter(|declared| ends.contains(&declared.token.symbol));
    let aliases: Vec<_> = aliased.filter_map(|declared| declared.alias.as_ref()).collect();
    let ends: BTreeSet<_> = ends.iter().chain(aliases.iter().map(|alias| &alias.symbol)).collect();
    let mention = yacc.symbols_in_rules().find(|mention| ends.contains(&mention.symbol))?;
    let message = "this token is the end of input for Bison, but an ordinary token here";
    Some(warning(mention.loc, message).help("take it out: the end of input follows the start rule"))
}
