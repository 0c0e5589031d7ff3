//! What stands at each step of a proof tree, in any format.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::line::{Face, Line};
use super::ruler::Ruler;
use super::{Exporter, Room, Style, sequent};
use crate::base::budget::Limit;
use crate::category::Connective;
use crate::feature::quote;
use crate::proof::{Formulas, Inference, Piece, Proof, Terms, Token};

/// A judgment and how it follows.
#[derive(Default)]
pub(super) struct Node {
    /// The step of the proof that it shows.
    pub(super) step: u32,
    /// Earlier nodes.
    pub(super) premises: Vec<usize>,
    pub(super) word: Option<Line>,
    /// What stands beside the bar. A hypothesis has no bar.
    pub(super) label: Option<Line>,
    pub(super) statement: Line,
    /// The statement without its term, if it has one.
    pub(super) bare: Option<Line>,
    /// The code points of the words above it.
    pub(super) span: Option<Range<usize>>,
}

/// Sets the categories and terms of one proof in type.
pub(super) struct Notation<'a> {
    pub(super) proof: &'a Proof,
    formulas: Formulas<'a>,
    terms: Terms<'a>,
    options: &'a Exporter,
    ruler: Ruler,
    suffixes: FxHashSet<u32>,
}

/// The nodes of the tree, with the root last.
pub(super) fn figure(
    proof: &Proof,
    options: &Exporter,
    ruler: Ruler,
    room: &mut Room,
) -> Result<Vec<Node>, Limit> {
    let notation = Notation::new(proof, options, ruler);
    notation.formulas.check()?;
    if options.style == Style::Sequent {
        return sequent::figure(&notation, room);
    }
    let mut nodes: Vec<Node> = Vec::new();
    for step in 0..=proof.root() {
        let node = notation.deduction(step, &nodes);
        room.take(node.bytes())?;
        nodes.push(node);
    }
    Ok(nodes)
}

impl Node {
    pub(super) fn bytes(&self) -> usize {
        let lines = [&self.word, &self.label, &self.bare]
            .into_iter()
            .flatten()
            .chain([&self.statement]);
        size_of::<Node>() + lines.map(Line::bytes).sum::<usize>()
    }
}

impl<'a> Notation<'a> {
    pub(super) fn new(proof: &'a Proof, options: &'a Exporter, ruler: Ruler) -> Self {
        Notation {
            proof,
            formulas: if options.features == Some(false) {
                proof.bare_formulas()
            } else {
                proof.formulas()
            },
            terms: proof.terms(),
            options,
            ruler,
            suffixes: proof.suffixes().collect(),
        }
    }

    pub(super) fn sign(&self, connective: Connective) -> &'static str {
        if connective == Connective::Product {
            self.ruler.pick("*", "•")
        } else {
            connective.sign()
        }
    }

    /// The name of a rule, which may begin with its connective.
    pub(super) fn rule(&self, name: &str) -> Line {
        Line::roman(&name.replace('*', self.sign(Connective::Product)))
    }

    /// The word of a step that is one. A suffix has a hyphen before it.
    pub(super) fn word(&self, step: u32) -> Option<Line> {
        let hyphen = if self.suffixes.contains(&step) {
            "-"
        } else {
            ""
        };
        self.proof
            .edge(step)
            .map(|edge| Line::roman(hyphen).with(Face::Roman, &edge.word))
    }

    pub(super) fn category(&self, formula: u32) -> Line {
        let mut line = Line::default();
        self.formulas.write(formula, &mut |token| match token {
            Token::Name(name) => line.push(Face::Italic, &quote(name)),
            Token::Features(features) => line.push(Face::Subscript, features),
            Token::Connective(connective) => line.push(Face::Roman, self.sign(connective)),
            Token::Bracket(bracket) => line.push(Face::Roman, bracket),
        });
        line
    }

    pub(super) fn conclusion(&self, step: u32) -> Line {
        self.category(self.proof.concluded(step))
    }

    /// A step's term, if terms are asked for.
    pub(super) fn term(&self, step: u32) -> Option<Line> {
        self.options.terms.then(|| {
            let mut line = Line::default();
            self.terms.write(step, &mut |piece| match piece {
                Piece::Text(text) => line.push(Face::Roman, text),
                Piece::Variable(stem, number) => {
                    line.push(Face::Italic, stem);
                    line.push(Face::Subscript, &number.to_string());
                }
            });
            line
        })
    }

    /// What a step concludes, after `context`: with its term if terms are asked for, and then also without.
    pub(super) fn judgment(&self, context: &Line, step: u32) -> (Line, Option<Line>) {
        let bare = context.clone().then(self.conclusion(step));
        match self.term(step) {
            Some(term) => (
                context
                    .clone()
                    .then(term)
                    .with(Face::Roman, " : ")
                    .then(self.conclusion(step)),
                Some(bare),
            ),
            None => (bare, None),
        }
    }

    fn deduction(&self, step: u32, earlier: &[Node]) -> Node {
        if let Some(edge) = self.proof.edge(step) {
            let (word, span, statement) = (
                self.word(step),
                Some(edge.span.clone()),
                self.conclusion(step),
            );
            return Node {
                step,
                word,
                label: Some(Line::default()),
                statement,
                span,
                ..Node::default()
            };
        }
        let (inference, (statement, bare)) = (
            self.proof.inference(step),
            self.judgment(&Line::default(), step),
        );
        let number = |hypothesis: &u32| self.terms.number(*hypothesis).to_string();
        if let Inference::Hypothesis(_) = inference {
            let statement = Line::roman("[")
                .then(statement)
                .with(Face::Roman, "]")
                .with(Face::Superscript, &number(&step));
            return Node {
                step,
                statement,
                ..Node::default()
            };
        }
        let numbers: Vec<String> = inference.discharged().iter().map(number).collect();
        let label = self
            .rule(inference.name())
            .with(
                Face::Roman,
                if numbers.is_empty() {
                    ""
                } else {
                    self.ruler.pick(" ", "")
                },
            )
            .with(Face::Superscript, &numbers.join(self.ruler.pick(" ", ",")));
        let premises: Vec<usize> = inference
            .premises()
            .iter()
            .map(|premise| *premise as usize)
            .collect();
        let spans = premises
            .iter()
            .filter_map(|premise| earlier[*premise].span.clone());
        let span = spans.reduce(|a, b| a.start.min(b.start)..a.end.max(b.end));
        Node {
            step,
            premises,
            word: None,
            label: Some(label),
            statement,
            bare,
            span,
        }
    }
}
