//! Names the words of a sentence and the lines of a grammar as their writers know them.

use std::ops::Range;

use super::answer::{GrammarLine, Mention, Origin};
use crate::base::text::{Span, shorten};
use crate::grammar::Tables;
use crate::lattice::boundary::may_fall_between;
use crate::lattice::{Edge, Lattice, Vertex};
use crate::prover::{Step, Tree};

/// How much of a declaration is quoted.
const QUOTED: usize = 200;

/// Finds words in a sentence, and their declarations in its grammar.
pub(super) struct Locator<'a> {
    pub(super) grammar: &'a Tables,
    pub(super) lattice: &'a Lattice,
    pub(super) characters: Vec<char>,
}

impl<'a> Locator<'a> {
    pub(super) fn new(grammar: &'a Tables, lattice: &'a Lattice) -> Self {
        Locator {
            grammar,
            lattice,
            characters: lattice.text.chars().collect(),
        }
    }

    pub(super) fn mention(&self, span: Range<usize>) -> Mention {
        Mention {
            text: self.characters[span.clone()].iter().collect(),
            span,
        }
    }

    pub(super) fn phrase(&self, from: Vertex, to: Vertex) -> Mention {
        let span = self.lattice.span(from, to);
        self.mention(if from == to {
            span.start..span.start
        } else {
            span
        })
    }

    pub(super) fn words(&self, tree: &Tree, visit: usize) -> Mention {
        let mut edges = tree.below(visit).filter_map(|visit| self.edge(tree, visit));
        let first = edges.next().map_or(0..0, |edge| edge.span.clone());
        self.mention(
            first.start
                ..edges
                    .next_back()
                    .map_or(first.end, |edge| edge.span.end.max(first.end)),
        )
    }

    pub(super) fn edge(&self, tree: &Tree, visit: usize) -> Option<&'a Edge> {
        match tree.visits[visit].step {
            Step::Word(edge) => Some(&self.lattice.edges[edge as usize]),
            _ => None,
        }
    }

    /// Whether a written word may begin or end at a code point.
    pub(super) fn is_boundary(&self, at: usize) -> bool {
        at == 0
            || self
                .characters
                .get(at)
                .is_none_or(|after| may_fall_between(self.characters[at - 1], *after))
    }

    /// The written word that a morpheme is part of.
    pub(super) fn word(&self, edge: &Edge) -> Mention {
        let inside = edge
            .span
            .start
            .saturating_sub(usize::from(edge.span.is_empty()));
        let start = (0..=inside).rfind(|at| self.is_boundary(*at)).unwrap_or(0);
        let end = (edge.span.end..=self.characters.len()).find(|at| self.is_boundary(*at));
        let mut word = self.mention(start..end.unwrap_or(edge.span.end));
        // Where no spaces mark its end, a stem is known by its dictionary form.
        if !word.text.is_ascii()
            && word.span == edge.span
            && edge.word.starts_with(self.characters[start])
        {
            let written = edge
                .word
                .chars()
                .zip(&self.characters[start..])
                .take_while(|(ours, theirs)| ours == *theirs);
            word.span.end = word.span.end.max(start + written.count());
            word.text = edge.word.to_string();
        }
        word
    }

    pub(super) fn entry(&self, edge: &Edge) -> GrammarLine {
        let line = self.line(self.grammar.lexemes[edge.lexeme as usize].span);
        GrammarLine {
            text: format!("{} : {}", crate::feature::quote(&edge.word), line.text),
            ..line
        }
    }

    pub(super) fn rule(&self, rule: u32) -> GrammarLine {
        let line = self.line(self.grammar.rules.all[rule as usize].span);
        GrammarLine {
            text: format!("rule {}", line.text),
            ..line
        }
    }

    /// The text from the start of a span to the end of its declaration, on one line.
    pub(super) fn line(&self, span: Span) -> GrammarLine {
        let rest = &self.grammar.sources[span.source as usize].text()[span.start as usize..];
        let mut lines = rest.lines();
        let first = lines.next();
        let lines = first
            .into_iter()
            .chain(lines.take_while(|line| line.starts_with([' ', '\t', ']', ')'])));
        let words: Vec<&str> = lines
            .flat_map(|line| uncommented(line).split_whitespace())
            .take(QUOTED)
            .collect();
        GrammarLine {
            place: self.grammar.place(span),
            text: shorten(&words.join(" "), QUOTED).into_owned(),
        }
    }

    /// The word or the rule at a visit, or else its words.
    pub(super) fn origin(&self, tree: &Tree, visit: usize) -> Origin {
        match (self.edge(tree, visit), tree.visits[visit].step) {
            (Some(edge), _) => Origin::Word(self.word(edge), self.entry(edge)),
            (_, Step::Rule(rule, _)) => Origin::Rule(self.words(tree, visit), self.rule(rule)),
            (_, Step::Goal(_)) => Origin::Goal,
            _ => Origin::Phrase(self.words(tree, visit)),
        }
    }
}

fn uncommented(line: &str) -> &str {
    let mut quoted = false;
    let comment = line.find(|character| {
        quoted ^= character == '"';
        character == '%' && !quoted
    });
    &line[..comment.unwrap_or(line.len())]
}
