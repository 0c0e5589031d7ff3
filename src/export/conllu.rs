//! Dependencies in CoNLL-U. The morphemes of a written word share a line, and an entry with spaces
//! has a line for each part.

use std::fmt::Write;
use std::ops::Range;

use rustc_hash::FxHashSet;

use super::dependency::{Tree, tree};
use super::figure::Notation;
use super::line::printable;
use super::ruler::Ruler;
use super::{Exporter, Room, Section};
use crate::budget::Limit;
use crate::proof::Proof;

/// A stem and its suffixes.
struct Word<'a> {
    steps: Vec<u32>,
    span: Range<usize>,
    /// The word that it depends on, and how.
    head: Option<(usize, &'a str)>,
}

pub(super) fn write(options: &Exporter, sections: &[Section<'_>], room: &mut Room) -> Result<String, Limit> {
    let mut out = String::new();
    for section in sections {
        let (proof, start) = (section.proof, out.len());
        let comments = [
            ("text", Some(proof.checked().lattice.text.clone())),
            ("sequent", proof.is_of_sequent().then(|| proof.input().to_owned())),
            ("title", section.title.clone()),
            ("term", options.terms.then(|| proof.term())),
            ("meaning", section.meaning.map(ToString::to_string)),
        ];
        for (name, text) in comments {
            out.extend(
                text.map(|text| format!("# {name} = {}\n", String::from_iter(printable(text.trim())))),
            );
        }
        sentence(proof, &Notation::new(proof, &options.features(false), Ruler::Terminal), &mut out);
        room.take(out.len() - start)?;
    }
    Ok(out)
}

fn words<'a>(proof: &Proof, tree: &'a Tree<'_>) -> Vec<Word<'a>> {
    let suffixes: FxHashSet<u32> = proof.suffixes().collect();
    // By step, the word that a leaf is part of.
    let (mut words, mut owners) = (Vec::<Word<'a>>::new(), vec![None; tree.tags.len()]);
    for (step, edge) in proof.checked().words.iter().filter_map(|step| Some((*step, proof.edge(*step)?))) {
        match words.last_mut() {
            Some(word) if word.span.is_empty() || suffixes.contains(&step) => {
                word.steps.push(step);
                word.span.end = word.span.end.max(edge.span.end);
            }
            _ => words.push(Word { steps: vec![step], span: edge.span.clone(), head: None }),
        }
        owners[step as usize] = Some(words.len() - 1);
    }
    let (mut downwards, mut done) = (vec![tree.root as usize], 0);
    while let Some(leaf) = downwards.get(done) {
        downwards.extend(tree.dependents[*leaf].iter().map(|(dependent, _)| *dependent as usize));
        done += 1;
    }
    // A gap belongs to what fills it; if nothing does, its first dependent moves up into it.
    for leaf in downwards.iter().rev() {
        let fillers = tree.dependents[*leaf].iter().filter(|(_, relation)| relation.is_none());
        let mut heirs = fillers.chain(&tree.dependents[*leaf]).filter_map(|(heir, _)| owners[*heir as usize]);
        owners[*leaf] = owners[*leaf].or_else(|| heirs.next());
    }
    // A word hangs where its highest part does, so there can be no cycle.
    let root = owners[tree.root as usize];
    for leaf in downwards {
        for (dependent, relation) in &tree.dependents[leaf] {
            if let (Some(word), Some(head)) = (owners[*dependent as usize], owners[leaf])
                && Some(word) != root
            {
                words[word].head.get_or_insert((head, relation.as_deref().unwrap_or("dep")));
            }
        }
    }
    words
}

fn sentence(proof: &Proof, notation: &Notation<'_>, out: &mut String) {
    let (text, tree): (Vec<char>, _) = (printable(&proof.checked().lattice.text).collect(), tree(proof));
    let words = words(proof, &tree);
    let parts = |span: Range<usize>, are_joined: fn(&char, &char) -> bool| {
        let mut end = span.start;
        let runs = text[span].chunk_by(are_joined).map(move |run| {
            end += run.len();
            (String::from_iter(run), end)
        });
        runs.filter(|(run, _)| !run.trim().is_empty()).collect::<Vec<_>>()
    };
    let forms: Vec<_> = words
        .iter()
        .map(|word| parts(word.span.clone(), |a, b| a.is_whitespace() == b.is_whitespace()))
        .collect();
    let ids: Vec<usize> =
        forms.iter().scan(1, |id, parts| Some(std::mem::replace(id, *id + parts.len()))).collect();
    let mut id = 0;
    let mut line = |(form, end): &(String, usize),
                    [lemma, tag, category]: [&str; 3],
                    (head, relation): (usize, &str)| {
        id += 1;
        let space =
            if text.get(*end).is_some_and(|next| !next.is_whitespace()) { "SpaceAfter=No" } else { "_" };
        _ = writeln!(out, "{id}\t{form}\t{lemma}\t{tag}\t{category}\t_\t{head}\t{relation}\t_\t{space}");
    };
    for ((word, parts), first) in words.iter().zip(&forms).zip(&ids) {
        let stem =
            *word.steps.iter().find(|step| tree.tags[**step as usize].is_some()).unwrap_or(&word.steps[0]);
        let lemma: String = proof.edge(stem).into_iter().flat_map(|edge| printable(&edge.word)).collect();
        let lemmas: Vec<&str> = lemma.split_whitespace().collect();
        let categories: Vec<String> =
            word.steps.iter().map(|step| notation.conclusion(*step).to_string()).collect();
        let category = categories.join("+").replace(char::is_whitespace, "_");
        for (position, part) in parts.iter().enumerate() {
            let lemma = if lemmas.len() == parts.len() { lemmas[position] } else { &part.0 };
            let head = word.head.map_or((0, "root"), |(head, relation)| (ids[head], relation));
            let tag = tree.tags[stem as usize].unwrap_or("_");
            line(part, [lemma, tag, &category], if position == 0 { head } else { (*first, "fixed") });
        }
    }
    let root = words.iter().position(|word| word.head.is_none()).map_or(0, |root| ids[root]);
    for mark in parts(words.last().map_or(0, |word| word.span.end)..text.len(), |a, b| a == b) {
        line(&mark, [&mark.0, "PUNCT", "_"], (root, "punct"));
    }
    out.push('\n');
}
