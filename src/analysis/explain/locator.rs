//! Names the words of a sentence and the lines of a grammar as their writers know them.

use std::cell::RefCell;
use std::ops::Range;

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::answer::{GrammarLine, Mention, Origin};
use crate::analysis::written::word_span;
use crate::base::text::{Span, shorten};
use crate::feature::quote;
use crate::grammar::Tables;
use crate::grammar::rules::RuleId;
use crate::lattice::boundary::may_fall_between;
use crate::lattice::{Edge, Lattice, Vertex};
use crate::morphology::LexemeId;
use crate::proof::StepNumber;
use crate::prover::{Step, Tree};

/// How much of a declaration is quoted.
const QUOTED: usize = 200;

/// Finds words in a sentence, and their declarations in its grammar.
pub(super) struct Locator<'a> {
    pub(super) grammar: &'a Tables,
    pub(super) lattice: &'a Lattice,
    pub(super) characters: Vec<char>,
    /// Whether a word of the sentence has a category beyond the Lambek calculus, or the goal or a rule has.
    pub(super) has_displacement: bool,
    /// By lexeme and word, where it is listed. Finding that means reading the whole list again.
    word_spans: RefCell<FxHashMap<(LexemeId, SmolStr), Option<Span>>>,
}

impl<'a> Locator<'a> {
    pub(super) fn new(grammar: &'a Tables, lattice: &'a Lattice) -> Self {
        let words = lattice
            .edges
            .iter()
            .map(|edge| grammar.lexemes.category(edge.lexeme).category);
        let daughters = grammar.rules.all.iter().flat_map(|rule| &rule.daughters);
        let mut categories = words
            .chain(daughters.copied())
            .chain([grammar.goal.category]);
        Locator {
            grammar,
            lattice,
            characters: lattice.text.chars().collect(),
            has_displacement: categories.any(|category| !grammar.categories.is_lambek(category)),
            word_spans: RefCell::default(),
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

    /// From the first word under a visit to the last.
    pub(super) fn words(&self, tree: &Tree, visit: usize) -> Mention {
        let edges = tree.below(visit).filter_map(|visit| self.edge(tree, visit));
        let spans = edges.map(|edge| edge.span.clone());
        // A phrase also covers the places of its hypotheses and the later stretches of its words.
        let own = &tree.visits[visit];
        let covered = (self.has_displacement && own.from < own.to)
            .then(|| self.lattice.span(own.from, own.to));
        let span = spans
            .chain(covered)
            .reduce(|a, b| a.start.min(b.start)..a.end.max(b.end));
        self.mention(span.unwrap_or_default())
    }

    /// The visit that became a step of the derivation which has been read off the tree.
    pub(super) fn visit_of(&self, tree: &Tree, step: StepNumber) -> Option<usize> {
        tree.visits
            .iter()
            .position(|visit| visit.concludes.get() == Some(step))
    }

    /// The application that has the phrase of a visit in its argument, or the rule that has it in a daughter.
    pub(super) fn use_of(&self, tree: &Tree, mut visit: usize) -> Option<usize> {
        for (parent, above) in tree.visits.iter().enumerate().skip(visit + 1) {
            if !above.premises.contains(&Some(visit)) {
                continue;
            }
            let is_argument = tree
                .application(parent)
                .is_some_and(|[_, argument]| argument == visit);
            if is_argument || matches!(above.step, Step::Rule(..)) {
                return Some(parent);
            }
            visit = parent;
        }
        None
    }

    /// The word, the rule or the goal that asks for the phrase of a visit.
    pub(super) fn taker(&self, tree: &Tree, visit: usize) -> Origin {
        self.use_of(tree, visit)
            .map_or(Origin::Goal, |user| self.origin(tree, tree.head(user)))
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
        let line = self.line(self.grammar.lexemes[edge.lexeme].span);
        let mut spans = self.word_spans.borrow_mut();
        let listed = spans
            .entry((edge.lexeme, edge.word.clone()))
            .or_insert_with(|| word_span(self.grammar, edge.lexeme, &edge.word));
        let place = listed.map_or(line.place.clone(), |span| self.grammar.place(span));
        let is_beside = place.line == line.place.line;
        GrammarLine {
            text_column: if is_beside {
                line.text_column
            } else {
                place.column
            },
            place,
            text: format!("{} : {}", quote(&edge.word), line.text),
        }
    }

    pub(super) fn rule(&self, rule: RuleId) -> GrammarLine {
        let line = self.line(self.grammar.rules.all[rule.index()].span);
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
        let place = self.grammar.place(span);
        GrammarLine {
            text_column: place.column,
            place,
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
