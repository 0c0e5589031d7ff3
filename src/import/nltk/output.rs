//! Lays the grammar out for a reader: the source's comments in their places, long rules over
//! several lines, and words that are alike in one entry.

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;
use unicode_normalization::UnicodeNormalization;

use super::cursor::{Read, Remark};
use crate::feature::quote;
use crate::grammar::Loader;

const WIDTH: usize = 100;
/// How large the grammar may grow.
const BYTES: usize = crate::base::budget::GRAMMAR_BYTES;

enum Block {
    Text(String),
    /// Words, and all that follows their `:`.
    Entry(Vec<SmolStr>, String),
}

#[derive(Default)]
pub(super) struct Output {
    /// Each with the byte of the source that it comes from.
    blocks: Vec<(usize, Block)>,
    /// By all that follows the `:`, the block of the entry.
    entries: FxHashMap<String, usize>,
    listed: FxHashSet<SmolStr>,
    warnings: Vec<Remark>,
    bytes: usize,
}

impl Output {
    pub(super) fn new(file: &str) -> Self {
        let mut output = Output::default();
        output.comment(&format!(
            "Imported from {}.",
            file.replace(char::is_control, " ")
        ));
        output.line(0, "tokens exact".to_owned());
        output
    }

    pub(super) fn line(&mut self, at: usize, text: String) {
        self.blocks.push((at, Block::Text(text)));
    }

    pub(super) fn start(&mut self, at: usize, category: &str) {
        self.line(at, format!("start {category}\n"));
    }

    pub(super) fn comment(&mut self, text: &str) {
        self.line(0, wrap(text.split(' '), "% ", "% "));
    }

    pub(super) fn comments(&mut self, comments: &[Option<String>]) {
        for comment in comments {
            self.line(
                0,
                comment
                    .as_ref()
                    .map_or(String::new(), |text| format!("%{text}")),
            );
        }
    }

    pub(super) fn warn(&mut self, at: usize, warning: &str) {
        self.comment(&format!("Warning: {warning}."));
        self.warnings.push(Remark::new(at, warning));
    }

    fn grow(&mut self, at: usize, bytes: usize) -> Read<()> {
        self.bytes += bytes;
        if self.bytes > BYTES {
            return Err(Remark::new(
                at,
                format!(
                    "with this, the grammar is past the size limit of {} MB",
                    BYTES >> 20
                ),
            ));
        }
        Ok(())
    }

    /// `categories` are the mother and then the daughters.
    pub(super) fn rule(
        &mut self,
        at: usize,
        categories: &[String],
        meaning: Option<String>,
        cost: u32,
    ) -> Read<()> {
        let mut parts = vec![format!("rule {} ->", categories[0])];
        parts.extend_from_slice(&categories[1..]);
        if let Some(meaning) = meaning {
            parts.push(format!("= {meaning}"));
        }
        if cost > 0 {
            parts.push(format!("@ {cost}"));
        }
        let text = wrap(parts.iter().map(String::as_str), "", "    ");
        self.grow(at, text.len()).map(|()| self.line(at, text))
    }

    pub(super) fn entry(&mut self, at: usize, word: &str, rest: String) -> Read<()> {
        self.grow(at, word.len() + 2)?;
        let word: SmolStr = word.nfc().collect();
        match self
            .entries
            .get(&rest)
            .map(|block| &mut self.blocks[*block].1)
        {
            Some(Block::Entry(words, _)) => words.push(word),
            _ => {
                self.grow(at, rest.len())?;
                self.entries.insert(rest.clone(), self.blocks.len());
                self.blocks.push((at, Block::Entry(vec![word], rest)));
            }
        }
        Ok(())
    }

    /// An entry for a word that stands among the daughters of any number of rules.
    pub(super) fn entry_once(&mut self, at: usize, word: &str, category: String) -> Read<()> {
        if self.listed.insert(word.into()) {
            self.entry(at, word, category)
        } else {
            Ok(())
        }
    }

    /// The grammar and the warnings. It is compiled first, so that a production which is past one
    /// of the language's limits is refused now, with its own line.
    pub(super) fn finish(self) -> Result<(String, Vec<Remark>), Vec<Remark>> {
        let mut text = String::new();
        let mut sources = Vec::new();
        for (at, block) in self.blocks {
            let block = match block {
                Block::Text(line) if line.is_empty() && text.ends_with("\n\n") => continue,
                Block::Text(line) => line,
                Block::Entry(words, rest) => {
                    let mut parts: Vec<String> = words
                        .iter()
                        .map(|word| format!("{},", quote(word)))
                        .collect();
                    parts.last_mut().map(String::pop);
                    parts.push(format!(": {rest}"));
                    wrap(parts.iter().map(String::as_str), "", "    ")
                }
            };
            sources.extend(block.split('\n').map(|_| at));
            text.extend([&block, "\n"]);
        }
        // The importer has limits of its own, and the budget is for whoever loads the grammar to set.
        match Loader::new()
            .memory(usize::MAX)
            .text("grammar", &text)
            .load()
        {
            Ok(_) => Ok((text, self.warnings)),
            Err(error) => {
                let refusals = error.diagnostics().iter().map(|mistake| {
                    let at = sources
                        .get(mistake.place.line - 1)
                        .copied()
                        .unwrap_or_default();
                    Remark::new(
                        at,
                        format!("this cannot be translated: {}", mistake.message),
                    )
                });
                Err(refusals.collect())
            }
        }
    }
}

/// The parts with spaces between them, on as few lines as hold them.
fn wrap<'a>(parts: impl Iterator<Item = &'a str>, first: &str, indent: &str) -> String {
    let mut text = first.to_owned();
    let mut line = 0;
    for part in parts {
        if text.len() > first.len() && text.len() - line + 1 + part.len() > WIDTH {
            line = text.len() + 1;
            text.extend(["\n", indent]);
        } else if text.len() > first.len() {
            text.push(' ');
        }
        text.push_str(part);
    }
    text
}
