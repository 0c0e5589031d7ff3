//! The lambda term of a proof, by the Curry–Howard correspondence, with words for their meanings.

use rustc_hash::FxHashMap;

use super::StepNumber;
use super::{Proof, Term};
use crate::base::budget::deep;
use crate::feature::{Symbol, push_number, quote};
use crate::grammar::rules::RuleId;

/// A piece of a term as it is written.
#[derive(Clone, Copy)]
pub(crate) enum Piece<'a> {
    Text(&'a str),
    /// Its stem and its number.
    Variable(&'a str, u32),
}

impl Piece<'_> {
    pub(super) fn append_to(self, out: &mut String) {
        match self {
            Piece::Text(text) => out.push_str(text),
            Piece::Variable(stem, number) => {
                out.push_str(stem);
                push_number(number, out);
            }
        }
    }
}

/// Writes the terms of one proof's steps.
pub(crate) struct Terms<'a> {
    pub(super) proof: &'a Proof,
    /// By step, the number of a hypothesis: from 1, in the order in which they are bound.
    numbers: Vec<u32>,
    /// What the names of variables start with, so that no word is mistaken for one.
    stem: String,
    /// How many numbers have been given out.
    count: u32,
    /// The steps that are written otherwise than their inferences say.
    replaced: FxHashMap<StepNumber, Term<'static>>,
}

impl Proof {
    /// The proof as a lambda term over the meanings of its words, such as `every(λx1. man(x1))`.
    pub fn term(&self) -> String {
        self.terms().of(self.root())
    }

    pub(crate) fn terms(&self) -> Terms<'_> {
        let mut numbers = vec![0; self.root().index() + 1];
        let mut count = 0;
        let mut agenda = vec![self.root()];
        while let Some(step) = agenda.pop() {
            for hypothesis in self.inference(step).discharged() {
                count += 1;
                numbers[hypothesis.index()] = count;
            }
            agenda.extend(self.inference(step).premises().iter().rev());
        }
        let mut stem = String::from("x");
        while self.words().any(|word| {
            word.strip_prefix(&stem)
                .is_some_and(|rest| rest.parse::<u32>().is_ok())
        }) {
            stem.push('x');
        }
        Terms {
            proof: self,
            numbers,
            stem,
            count,
            replaced: FxHashMap::default(),
        }
    }

    /// The name of the mother of a rule.
    pub(crate) fn mother(&self, rule: RuleId) -> Symbol {
        self.checked().grammar.rules.all[rule.index()].name
    }
}

impl Terms<'_> {
    /// The number that a hypothesis is shown with.
    pub(crate) fn number(&self, hypothesis: StepNumber) -> u32 {
        self.numbers[hypothesis.index()]
    }

    /// Writes a step as another term from now on or, with `None`, as its own again. A step that
    /// becomes a variable gets a new number, and keeps it.
    pub(crate) fn replace(&mut self, step: StepNumber, term: Option<Term<'static>>) {
        if term == Some(Term::Variable) && self.number(step) == 0 {
            self.count += 1;
            self.numbers[step.index()] = self.count;
        }
        match term {
            Some(term) => self.replaced.insert(step, term),
            None => self.replaced.remove(&step),
        };
    }

    fn own_term(&self, step: StepNumber) -> Term<'_> {
        match self.replaced.get(&step) {
            Some(term) => *term,
            None => self.proof.inference(step).term(),
        }
    }

    pub(crate) fn variable(&self, step: StepNumber) -> Piece<'_> {
        Piece::Variable(&self.stem, self.number(step))
    }

    pub(crate) fn of(&self, step: StepNumber) -> String {
        let mut out = String::with_capacity(8 * step.index());
        self.write(step, &mut |piece| piece.append_to(&mut out));
        out
    }

    fn list(
        &self,
        steps: impl Iterator<Item = StepNumber>,
        [open, close]: [&str; 2],
        out: &mut impl FnMut(Piece<'_>),
    ) {
        for (position, step) in steps.enumerate() {
            out(Piece::Text(if position == 0 { open } else { ", " }));
            deep(|| self.write(step, out));
        }
        out(Piece::Text(close));
    }

    /// The term of a step, past the steps that leave it as it is.
    fn term(&self, mut step: StepNumber) -> Term<'_> {
        loop {
            match self.own_term(step) {
                Term::Same(premise) => step = premise,
                term => return term,
            }
        }
    }

    pub(crate) fn write(&self, step: StepNumber, out: &mut impl FnMut(Piece<'_>)) {
        let checked = self.proof.checked();
        match self.own_term(step) {
            Term::Word(edge) => {
                out(Piece::Text(&quote(
                    &checked.lattice.edges[edge as usize].word,
                )));
            }
            Term::Variable => out(self.variable(step)),
            Term::Application { .. } => {
                let mut head = step;
                let mut arguments = smallvec::SmallVec::<[StepNumber; 4]>::new();
                while let Term::Application { function, argument } = self.term(head) {
                    arguments.push(argument);
                    head = function;
                }
                let binds = matches!(self.term(head), Term::Abstraction { .. } | Term::Let { .. });
                let brackets = if binds { ["(", ")"] } else { ["", ""] };
                self.list([head].into_iter(), brackets, out);
                self.list(arguments.into_iter().rev(), ["(", ")"], out);
            }
            Term::Abstraction { hypothesis, body } => {
                self.list([hypothesis].into_iter(), ["λ", ". "], out);
                deep(|| self.write(body, out));
            }
            Term::Pair(halves) => self.list(halves.into_iter(), ["<", ">"], out),
            Term::Let {
                hypotheses,
                value,
                body,
            } => {
                let binder = match hypotheses {
                    [_] => ["(λ", ". "],
                    _ => ["(λ<", ">. "],
                };
                self.list(hypotheses.iter().copied(), binder, out);
                self.list([body].into_iter(), ["", ")"], out);
                self.list([value].into_iter(), ["(", ")"], out);
            }
            Term::Same(premise) => deep(|| self.write(premise, out)),
            Term::Rule(rule, daughters) => {
                let name = checked.grammar.vocabulary.text(self.proof.mother(rule));
                out(Piece::Text(&quote(&name)));
                self.list(daughters.iter().copied(), ["(", ")"], out);
            }
        }
    }
}
