//! What stands at each step of a proof tree, in any format.

use std::ops::Range;

use super::line::{Face, Line};
use super::ruler::Ruler;
use super::{Exporter, Room, Style, sequent};
use crate::budget::Limit;
use crate::category::Connective;
use crate::feature::quote;
use crate::proof::{Formulas, Inference, Proof, Terms, Token};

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
    pub(super) term: Option<Line>,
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
}

/// The nodes of the tree, with the root last.
pub(super) fn figure(
    proof: &Proof,
    options: &Exporter,
    ruler: Ruler,
    room: &mut Room,
) -> Result<Vec<Node>, Limit> {
    let notation = Notation::new(proof, options, ruler);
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
        let lines = [&self.word, &self.label, &self.term].into_iter().flatten().chain([&self.statement]);
        size_of::<Node>() + lines.map(Line::bytes).sum::<usize>()
    }
}

impl<'a> Notation<'a> {
    pub(super) fn new(proof: &'a Proof, options: &'a Exporter, ruler: Ruler) -> Self {
        Notation { proof, formulas: proof.formulas(), terms: proof.terms(), options, ruler }
    }

    pub(super) fn sign(&self, connective: Connective) -> &'static str {
        if connective == Connective::Product { self.ruler.pick("*", "•") } else { connective.sign() }
    }

    /// The name of a rule, which may begin with its connective.
    pub(super) fn rule(&self, name: &str) -> Line {
        Line::roman(&name.replace('*', self.sign(Connective::Product)))
    }

    pub(super) fn category(&self, formula: u32) -> Line {
        let mut line = Line::default();
        self.formulas.write(formula, &mut |token| match token {
            Token::Name(name) => line.push(Face::Italic, &quote(name)),
            Token::Features(features) if self.options.features => line.push(Face::Subscript, features),
            Token::Features(_) => {}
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
        self.options.terms.then(|| Line::roman(&self.terms.of(step)))
    }

    fn deduction(&self, step: u32, earlier: &[Node]) -> Node {
        let (inference, statement) = (self.proof.inference(step), self.conclusion(step));
        if let Some(edge) = self.proof.edge(step) {
            let (word, span) = (Some(Line::roman(&edge.word)), Some(edge.span.clone()));
            return Node { step, word, label: Some(Line::default()), statement, span, ..Node::default() };
        }
        let number = |hypothesis: &u32| self.terms.number(*hypothesis).to_string();
        let term = self.term(step);
        if let Inference::Hypothesis(_) = inference {
            let mut bracketed = Line::roman("[");
            bracketed.append(statement);
            let statement = bracketed.with(Face::Roman, "]").with(Face::Superscript, &number(&step));
            return Node { step, statement, term, ..Node::default() };
        }
        let numbers: Vec<String> = inference.discharged().iter().map(number).collect();
        let label = self
            .rule(inference.name())
            .with(Face::Roman, if numbers.is_empty() { "" } else { self.ruler.pick(" ", "") })
            .with(Face::Superscript, &numbers.join(self.ruler.pick(" ", ",")));
        let premises: Vec<usize> = inference.premises().iter().map(|premise| *premise as usize).collect();
        let spans = premises.iter().filter_map(|premise| earlier[*premise].span.clone());
        let span = spans.reduce(|a, b| a.start.min(b.start)..a.end.max(b.end));
        Node { step, premises, word: None, label: Some(label), statement, term, span }
    }
}
