//! Dependencies in CoNLL-U. The morphemes of a written word share a line, and an entry with spaces
//! or gaps has a line for each part.

use std::fmt::Write;
use std::ops::Range;

use unicode_normalization::UnicodeNormalization;
use unicode_width::UnicodeWidthChar;

use super::exhibit::Section;
use super::options::Exporter;
use super::ruler::Ruler;
use super::size::SizeLimit;
use super::typesetter::Typesetter;
use crate::analysis::dependencies::{Word, words};
use crate::base::budget::Limit;
use crate::base::sort::StableSort;
use crate::base::text::printable;
use crate::category::stretches;

/// One line of the format.
struct Token {
    span: Range<usize>,
    role: Role,
}

#[derive(Clone, Copy)]
enum Role {
    /// The nth part of a word, and whether a gap stands before it.
    Part {
        word: usize,
        number: usize,
        follows_gap: bool,
    },
    /// A mark that the grammar ignores.
    Mark,
}

/// The columns that all parts of a word share, and the lemma of each.
struct Entry {
    /// The id of its first part.
    id: usize,
    lemmas: Vec<String>,
    category: String,
}

pub(super) fn write(
    options: &Exporter,
    sections: &[Section<'_>],
    limit: &mut SizeLimit,
) -> Result<String, Limit> {
    let mut out = String::new();
    let bare = options.features(false).names(false);
    for (section, id) in sections.iter().zip(sentence_ids(options, sections)) {
        let proof = section.proof;
        let start = out.len();
        let comments = [
            ("sent_id", Some(id)),
            ("text", Some(proof.checked().lattice.text.clone())),
            (
                "sequent",
                proof.is_of_sequent().then(|| proof.input().to_owned()),
            ),
            ("title", section.title.clone()),
            ("term", options.terms.then(|| proof.term())),
            ("meaning", section.matrix().map(ToString::to_string)),
            (
                "formula",
                section
                    .formula
                    .filter(|_| options.meanings || options.formulas)
                    .map(ToString::to_string),
            ),
        ];
        for (name, text) in comments {
            if let Some(text) = text {
                _ = writeln!(
                    out,
                    "# {name} = {}",
                    String::from_iter(printable(text.trim()))
                );
            }
        }
        limit.take(out.len() - start)?;
        sentence(
            &Typesetter::new(proof, &bare, Ruler::Terminal),
            &mut out,
            limit,
        )?;
    }
    // Tabs and line ends compose with nothing, so this normalises each column on its own.
    Ok(out.nfc().collect())
}

/// The number of each section's input and, if that has several proofs, of the proof: `7`, `8-1`, `8-2`.
fn sentence_ids(options: &Exporter, sections: &[Section<'_>]) -> Vec<String> {
    let mut ids = Vec::new();
    let inputs = sections.chunk_by(|_, next| !next.opens);
    for (proofs, input) in inputs.zip(options.first_number..) {
        match proofs.len() {
            1 => ids.push(input.to_string()),
            count => ids.extend((1..=count).map(|proof| format!("{input}-{proof}"))),
        }
    }
    ids
}

fn sentence(setter: &Typesetter<'_>, out: &mut String, limit: &mut SizeLimit) -> Result<(), Limit> {
    let text: Vec<char> = printable(&setter.proof.checked().lattice.text).collect();
    let words = words(setter.proof);
    let tokens = tokens(&text, &words);
    let entries = entries(setter, &words, &tokens, *limit)?;
    let root = words.iter().position(|word| word.head.is_none());
    let root = root.map_or(0, |root| entries[root].id);
    for (token, id) in tokens.iter().zip(1..) {
        let form = String::from_iter(&text[token.span.clone()]);
        let columns = match token.role {
            Role::Mark => format!("{form}\tPUNCT\t_\t_\t{root}\tpunct"),
            Role::Part {
                word,
                number,
                follows_gap,
            } => {
                let entry = &entries[word];
                let (head, relation) = match &words[word].head {
                    _ if follows_gap => (entry.id, "compound"),
                    _ if number > 0 => (entry.id, "fixed"),
                    Some((head, relation)) => (entries[*head].id, relation.as_str()),
                    None => (0, "root"),
                };
                let lemma = entry.lemmas.get(number).unwrap_or(&form);
                let tag = words[word].tag.unwrap_or("_");
                format!("{lemma}\t{tag}\t{}\t_\t{head}\t{relation}", entry.category)
            }
        };
        let touches_next = text
            .get(token.span.end)
            .is_some_and(|next| !next.is_whitespace());
        let space = if touches_next { "SpaceAfter=No" } else { "_" };
        let start = out.len();
        _ = writeln!(out, "{id}\t{form}\t{columns}\t_\t{space}");
        limit.take(out.len() - start)?;
    }
    out.push('\n');
    Ok(())
}

/// The parts of the words in the order of the text, and the marks that lie outside all of them.
fn tokens(text: &[char], words: &[Word<'_>]) -> Vec<Token> {
    let mut parts = Vec::new();
    for (word, Word { spans, .. }) in words.iter().enumerate() {
        let mut number = 0;
        for (stretch, span) in spans.iter().enumerate() {
            for span in runs(text, span.clone(), |a, b| {
                a.is_whitespace() == b.is_whitespace()
            }) {
                parts.push(Token {
                    span,
                    role: Role::Part {
                        word,
                        number,
                        follows_gap: stretch > 0,
                    },
                });
                number += 1;
            }
        }
    }
    parts.stable_sort_by_key(|part| part.span.start);
    let marks = |span: Range<usize>| {
        let are_joined = |a: &char, b: &char| {
            a == b || (a.is_alphanumeric() && b.is_alphanumeric()) || b.width() == Some(0)
        };
        runs(text, span, are_joined).into_iter().map(|span| Token {
            span,
            role: Role::Mark,
        })
    };
    let mut tokens = Vec::new();
    let mut end = 0;
    for part in parts {
        tokens.extend(marks(end..part.span.start.max(end)));
        end = end.max(part.span.end);
        tokens.push(part);
    }
    tokens.extend(marks(end..text.len()));
    tokens
}

/// The runs of joined characters in a span of the text, but for the blank ones.
fn runs(
    text: &[char],
    span: Range<usize>,
    are_joined: fn(&char, &char) -> bool,
) -> Vec<Range<usize>> {
    let mut runs = Vec::new();
    let mut start = span.start;
    for run in text[span].chunk_by(are_joined) {
        let blank = run
            .iter()
            .take_while(|character| character.is_whitespace())
            .count();
        if blank < run.len() {
            runs.push(start + blank..start + run.len());
        }
        start += run.len();
    }
    runs
}

/// By word, its columns. The limit is a copy, since they count only when they are written.
fn entries(
    setter: &Typesetter<'_>,
    words: &[Word<'_>],
    tokens: &[Token],
    mut limit: SizeLimit,
) -> Result<Vec<Entry>, Limit> {
    // By word, the ids of its parts.
    let mut ids = vec![Vec::new(); words.len()];
    for (token, id) in tokens.iter().zip(1..) {
        if let Role::Part { word, .. } = token.role {
            ids[word].push(id);
        }
    }
    let mut entries = Vec::new();
    for (word, ids) in words.iter().zip(ids) {
        let listed = setter.proof.edge(word.stem).map_or("", |edge| &edge.word);
        let listed = match setter.proof.gaps(word.stem) {
            0 => listed.to_owned(),
            _ => stretches(listed).collect::<Vec<_>>().join(" "),
        };
        let listed = String::from_iter(printable(&listed));
        let mut lemmas: Vec<String> = listed.split_whitespace().map(str::to_owned).collect();
        if lemmas.len() != ids.len() {
            lemmas.clear();
        }
        let mut categories = Vec::new();
        for step in &word.morphemes {
            let category = setter.conclusion(*step).to_string();
            limit.take(category.len())?;
            categories.push(category);
        }
        let category = categories.join("+").replace(char::is_whitespace, "_");
        entries.push(Entry {
            id: ids.first().copied().unwrap_or(0),
            lemmas,
            category,
        });
    }
    Ok(entries)
}
