//! The word lattice: every way to cut a text into words, so that the proof can choose among them.

pub(crate) mod boundary;
mod capitals;
mod cuts;
mod links;
mod lookup;
mod morphology;
mod stretches;
mod text;
mod tokens;

use std::ops::Range;

use smol_str::SmolStr;

use crate::base::budget::{LINE_BYTES, Limit, VERTICES};
use crate::base::text::shorten;
use crate::grammar::Tables;
use crate::morphology::LexemeId;
pub(crate) use morphology::{Analysis, Unspelled};
pub(crate) use stretches::Stretch;
pub(crate) use text::Text;

/// A place between words. An edge always goes to a higher one.
pub(crate) type Vertex = u16;

/// One use of a word.
#[derive(Clone, Debug)]
pub(crate) struct Edge {
    pub(crate) from: Vertex,
    pub(crate) to: Vertex,
    pub(crate) lexeme: LexemeId,
    /// The word as its entry has it.
    pub(crate) word: SmolStr,
    /// The code points of the text as given.
    pub(crate) span: Range<usize>,
}

/// Every edge lies on a path from vertex 0 to [`Lattice::end`].
#[derive(Debug)]
pub(crate) struct Lattice {
    /// The text as given.
    pub(crate) text: String,
    /// Whether the words only name the antecedents of a sequent.
    pub(crate) is_sequent: bool,
    /// In the order of `from`, then `to`.
    pub(crate) edges: Vec<Edge>,
    /// By vertex, and once more at the end: the first edge that starts there or later.
    firsts: Vec<u32>,
}

/// Why a text has no lattice.
#[derive(Debug)]
pub(crate) enum Uncut {
    /// The code points at which no way of cutting can go on.
    Unknown(Range<usize>),
    Limit(Limit),
}

impl From<Limit> for Uncut {
    fn from(limit: Limit) -> Self {
        Uncut::Limit(crate::morphology::gave_up(limit))
    }
}

/// An edge between two positions, before the positions that are of use become vertices.
pub(crate) struct Link {
    pub(crate) from: usize,
    pub(crate) to: usize,
    pub(crate) lexeme: LexemeId,
    pub(crate) word: SmolStr,
    pub(crate) span: Range<usize>,
}

impl Lattice {
    pub(crate) fn new(grammar: &Tables, text: &str) -> Result<Lattice, Uncut> {
        if text.len() > LINE_BYTES {
            return Err(Uncut::Limit(Limit::Length));
        }
        let (links, end) = if grammar.has_exact_tokens {
            tokens::links(grammar, text)
        } else {
            links::links(grammar, text)
        }?;
        Lattice::join(text, links, end).map_err(Uncut::Limit)
    }

    /// The grammar's entries, one after another: the antecedent of a sequent.
    pub(crate) fn of_entries(grammar: &Tables) -> Result<Lattice, Limit> {
        let mut text = String::new();
        let mut links = Vec::with_capacity(grammar.entries.len());
        for entry in &grammar.entries {
            let span = text.len()..text.len() + entry.word.len();
            text.extend([&entry.word, " "]);
            let category = grammar.lexemes.category(entry.lexeme).category;
            for _stretch in 0..=grammar.categories.gaps(category) {
                links.push(Link {
                    from: links.len(),
                    to: links.len() + 1,
                    lexeme: entry.lexeme,
                    word: entry.word.clone(),
                    span: span.clone(),
                });
            }
        }
        let end = links.len();
        Ok(Lattice {
            is_sequent: true,
            ..Lattice::join(text.trim_end(), links, end)?
        })
    }

    /// Keeps the links that lead on to the position `end`. Each must be reachable from the first.
    pub(crate) fn join(text: &str, mut links: Vec<Link>, end: usize) -> Result<Lattice, Limit> {
        links.sort_by_key(|link| (link.from, link.to));
        let mut useful = vec![false; end + 1];
        useful[end] = true;
        links
            .iter()
            .rev()
            .for_each(|link| useful[link.from] |= useful[link.to]);
        let positions: Vec<usize> = (0..=end).filter(|position| useful[*position]).collect();
        if positions.len() > VERTICES + 1 {
            return Err(Limit::Length);
        }
        let vertex =
            |position: usize| positions.partition_point(|earlier| *earlier < position) as Vertex;
        let edge = |Link {
                        from,
                        to,
                        lexeme,
                        word,
                        span,
                    }| Edge {
            from: vertex(from),
            to: vertex(to),
            lexeme,
            word,
            span,
        };
        let edges: Vec<Edge> = links
            .into_iter()
            .filter(|link| useful[link.to])
            .map(edge)
            .collect();
        let first = |vertex| edges.partition_point(|edge| usize::from(edge.from) < vertex) as u32;
        let firsts = (0..=positions.len()).map(first).collect();
        Ok(Lattice {
            text: text.to_owned(),
            is_sequent: false,
            firsts,
            edges,
        })
    }

    pub(crate) fn end(&self) -> Vertex {
        (self.firsts.len() - 2) as Vertex
    }

    /// The edges that start at a vertex, with their numbers.
    #[inline]
    pub(crate) fn leaving(&self, vertex: Vertex) -> impl Iterator<Item = (u32, &Edge)> {
        let numbers = self.firsts[usize::from(vertex)]..self.firsts[usize::from(vertex) + 1];
        numbers.map(|number| (number, &self.edges[number as usize]))
    }

    /// The code points of the words between two vertices.
    pub(crate) fn span(&self, from: Vertex, to: Vertex) -> Range<usize> {
        let start = self
            .leaving(from)
            .map(|(_, edge)| edge.span.start)
            .min()
            .unwrap_or(0);
        let before = &self.edges[..self.firsts[usize::from(to)] as usize];
        start
            ..before
                .iter()
                .rfind(|edge| edge.to == to)
                .map_or(start, |edge| edge.span.end)
                .max(start)
    }

    /// The words between two vertices and their place, for a message.
    pub(crate) fn whereabouts(&self, from: Vertex, to: Vertex) -> String {
        let span = self.span(from, to);
        format!(
            "\"{}\" (column {})",
            shorten(&excerpt(&self.text, &span), 60),
            span.start + 1
        )
    }
}

/// The part of a text at a range of code points.
pub(crate) fn excerpt(text: &str, span: &Range<usize>) -> String {
    text.chars().skip(span.start).take(span.len()).collect()
}
