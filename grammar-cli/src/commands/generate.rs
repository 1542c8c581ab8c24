//! `grammar generate`

use grammar_cli::failure::Result;
use grammar_cli::read::Source;
use grammar_cli::sentences::Sentences;
use std::io::Write;

pub fn run(
    mut source: Source,
    count: Option<usize>,
    seed: u64,
    cover: bool,
    out: &mut dyn Write,
) -> Result {
    source.file.settings.algorithm = None;
    source.spell_outside_tokens();
    let analysis = source.automata()?;
    let mut sentences = Sentences::new(&analysis, seed, cover)?;
    let mut left = count.unwrap_or(if cover { 0 } else { 10 });
    while cover && let Some(sentence) = sentences.covering()? {
        writeln!(out, "{sentence}")?;
        left = left.saturating_sub(1);
    }
    (0..left).try_for_each(|_| Ok(writeln!(out, "{}", sentences.random()?)?))
}
