//! Dependencies in CoNLL-U. The morphemes of a written word share a line, and an entry with spaces
//! has a line for each part.

use std::fmt::Write;
use std::ops::Range;

use rustc_hash::FxHashSet;
use unicode_normalization::UnicodeNormalization;

use super::dependency::{Tree, tree};
use super::figure::Notation;
use super::line::printable;
use super::ruler::Ruler;
use super::{Exporter, Room, Section};
use crate::base::budget::Limit;
use crate::proof::Proof;

/// A stem and its suffixes.
struct Word<'a> {
    steps: Vec<u32>,
    span: Range<usize>,
    /// The word that it depends on, and how.
    head: Option<(usize, &'a str)>,
}

/// A piece of the text that has no space in it.
struct Form {
    text: String,
    touches_next: bool,
}

/// One line of the format.
struct Token<'a> {
    id: usize,
    form: &'a Form,
    lemma: &'a str,
    tag: &'a str,
    category: &'a str,
    /// An id, or 0 for the root.
    head: usize,
    relation: &'a str,
}

pub(super) fn write(
    options: &Exporter,
    sections: &[Section<'_>],
    room: &mut Room,
) -> Result<String, Limit> {
    let mut out = String::new();
    for (section, id) in sections.iter().zip(sentence_ids(options, sections)) {
        let (proof, start) = (section.proof, out.len());
        let comments = [
            ("sent_id", Some(id)),
            ("text", Some(proof.checked().lattice.text.clone())),
            (
                "sequent",
                proof.is_of_sequent().then(|| proof.input().to_owned()),
            ),
            ("title", section.title.clone()),
            ("term", options.terms.then(|| proof.term())),
            ("meaning", section.meaning.map(ToString::to_string)),
        ];
        for (name, text) in comments {
            out.extend(
                text.map(|text| {
                    format!("# {name} = {}\n", String::from_iter(printable(text.trim())))
                }),
            );
        }
        room.take(out.len() - start)?;
        sentence(
            proof,
            &Notation::new(proof, &options.features(false), Ruler::Terminal),
            &mut out,
            room,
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

/// The written words of a proof, each with its head.
fn words<'a>(proof: &Proof, tree: &'a Tree<'_>) -> Vec<Word<'a>> {
    let suffixes: FxHashSet<u32> = proof.suffixes().collect();
    // By step, the word that a leaf is part of.
    let (mut words, mut owners) = (Vec::<Word<'a>>::new(), vec![None; tree.tags.len()]);
    for (step, edge) in proof
        .checked()
        .words
        .iter()
        .filter_map(|step| Some((*step, proof.edge(*step)?)))
    {
        match words.last_mut() {
            Some(word) if word.span.is_empty() || suffixes.contains(&step) => {
                word.steps.push(step);
                word.span.end = word.span.end.max(edge.span.end);
            }
            _ => words.push(Word {
                steps: vec![step],
                span: edge.span.clone(),
                head: None,
            }),
        }
        owners[step as usize] = Some(words.len() - 1);
    }
    attach(&mut words, owners, tree);
    words
}

/// Gives each word but the root its head. `owners` has, by step, the word that it is part of.
fn attach<'a>(words: &mut [Word<'a>], mut owners: Vec<Option<usize>>, tree: &'a Tree<'_>) {
    let (mut downwards, mut done) = (vec![tree.root as usize], 0);
    while let Some(leaf) = downwards.get(done) {
        downwards.extend(
            tree.dependents[*leaf]
                .iter()
                .map(|(dependent, _)| *dependent as usize),
        );
        done += 1;
    }
    // A gap belongs to what fills it; if nothing does, its first dependent moves up into it.
    for leaf in downwards.iter().rev() {
        let fillers = tree.dependents[*leaf]
            .iter()
            .filter(|(_, relation)| relation.is_none());
        let mut heirs = fillers
            .chain(&tree.dependents[*leaf])
            .filter_map(|(heir, _)| owners[*heir as usize]);
        owners[*leaf] = owners[*leaf].or_else(|| heirs.next());
    }
    // A word hangs where its highest part does, so there can be no cycle.
    let root = owners[tree.root as usize];
    for leaf in downwards {
        for (dependent, relation) in &tree.dependents[leaf] {
            if let (Some(word), Some(head)) = (owners[*dependent as usize], owners[leaf])
                && Some(word) != root
            {
                words[word]
                    .head
                    .get_or_insert((head, relation.as_deref().unwrap_or("dep")));
            }
        }
    }
}

/// The runs of joined characters in a span of the text, but for the blank ones.
fn forms(text: &[char], span: Range<usize>, are_joined: fn(&char, &char) -> bool) -> Vec<Form> {
    let (mut forms, mut end) = (Vec::new(), span.start);
    for run in text[span].chunk_by(are_joined) {
        end += run.len();
        if !run.iter().all(|character| character.is_whitespace()) {
            let touches_next = text.get(end).is_some_and(|next| !next.is_whitespace());
            forms.push(Form {
                text: String::from_iter(run),
                touches_next,
            });
        }
    }
    forms
}

fn sentence(
    proof: &Proof,
    notation: &Notation<'_>,
    out: &mut String,
    room: &mut Room,
) -> Result<(), Limit> {
    let (text, tree): (Vec<char>, _) = (
        printable(&proof.checked().lattice.text).collect(),
        tree(proof),
    );
    let words = words(proof, &tree);
    // By word, its forms and the id of the first.
    let (mut written, mut ids, mut next_id) = (Vec::new(), Vec::new(), 1);
    for word in &words {
        let forms = forms(&text, word.span.clone(), |a, b| {
            a.is_whitespace() == b.is_whitespace()
        });
        ids.push(next_id);
        next_id += forms.len();
        written.push(forms);
    }
    for ((word, forms), first) in words.iter().zip(&written).zip(&ids) {
        let stem = *word
            .steps
            .iter()
            .find(|step| tree.tags[**step as usize].is_some())
            .unwrap_or(&word.steps[0]);
        let tag = tree.tags[stem as usize].unwrap_or("_");
        let lemma: String = proof
            .edge(stem)
            .into_iter()
            .flat_map(|edge| printable(&edge.word))
            .collect();
        let lemmas: Vec<&str> = lemma.split_whitespace().collect();
        let (mut categories, mut left) = (Vec::new(), *room);
        for category in word
            .steps
            .iter()
            .map(|step| notation.conclusion(*step).to_string())
        {
            left.take(category.len())?;
            categories.push(category);
        }
        let category = &categories.join("+").replace(char::is_whitespace, "_");
        for (position, form) in forms.iter().enumerate() {
            let lemma = if lemmas.len() == forms.len() {
                lemmas[position]
            } else {
                &form.text
            };
            let (head, relation) = match word.head {
                _ if position > 0 => (*first, "fixed"),
                Some((head, relation)) => (ids[head], relation),
                None => (0, "root"),
            };
            Token {
                id: first + position,
                form,
                lemma,
                tag,
                category,
                head,
                relation,
            }
            .write(out, room)?;
        }
    }
    let head = words
        .iter()
        .position(|word| word.head.is_none())
        .map_or(0, |root| ids[root]);
    let marks = forms(
        &text,
        words.last().map_or(0, |word| word.span.end)..text.len(),
        |a, b| a == b,
    );
    for (form, id) in marks.iter().zip(next_id..) {
        Token {
            id,
            form,
            lemma: &form.text,
            tag: "PUNCT",
            category: "_",
            head,
            relation: "punct",
        }
        .write(out, room)?;
    }
    out.push('\n');
    Ok(())
}

impl Token<'_> {
    fn write(&self, out: &mut String, room: &mut Room) -> Result<(), Limit> {
        let Token {
            id,
            form: Form { text, touches_next },
            lemma,
            tag,
            category,
            head,
            relation,
        } = self;
        let space = if *touches_next { "SpaceAfter=No" } else { "_" };
        let start = out.len();
        _ = writeln!(
            out,
            "{id}\t{text}\t{lemma}\t{tag}\t{category}\t_\t{head}\t{relation}\t_\t{space}"
        );
        room.take(out.len() - start)
    }
}
