//! Composes formulas along one proof, by the Curry–Howard correspondence.

use smol_str::SmolStr;

use crate::base::budget::{Limit, MEANING_DEPTH, MEANING_SIZE, Meter, deep};
use crate::category::Kind;
use crate::logic::{Binder, Formula, Type};
use crate::proof::FormulaId;
use crate::proof::StepNumber;
use crate::proof::{self, Proof, Term};

/// Whether each step's formula is reduced.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Reduction {
    Reduced,
    Unreduced,
}

impl Proof {
    /// By step, its normal formula and its type; `None` unless the grammar has `:=` formulas. An
    /// open hypothesis is a constant, named as in [`Proof::term`].
    pub(crate) fn denotations(
        &self,
        meter: &mut Meter,
    ) -> Result<Option<Vec<(Formula, Type)>>, Limit> {
        self.compose(Reduction::Reduced, meter)
    }

    /// The proof's term with the normal formula of each word and rule in its place, and nothing
    /// reduced; `None` unless the grammar has `:=` formulas.
    pub(crate) fn composed(&self, meter: &mut Meter) -> Result<Option<Formula>, Limit> {
        let steps = self.compose(Reduction::Unreduced, meter)?;
        Ok(steps.and_then(|mut steps| Some(steps.pop()?.0)))
    }

    /// The normal formula of the whole; `None` unless the grammar has `:=` formulas.
    pub(crate) fn denotation(&self, meter: &mut Meter) -> Result<Option<Formula>, Limit> {
        let steps = self.compose(Reduction::Reduced, meter)?;
        Ok(steps.and_then(|mut steps| Some(steps.pop()?.0)))
    }

    fn compose(
        &self,
        kind: Reduction,
        meter: &mut Meter,
    ) -> Result<Option<Vec<(Formula, Type)>>, Limit> {
        let grammar = &self.checked().grammar;
        let semantics = &grammar.semantics;
        if semantics.lexicon().is_none() {
            return Ok(None);
        }
        let terms = self.terms();
        let name = |hypothesis: StepNumber| {
            let mut name = terms.of(hypothesis);
            while semantics.signature.type_of(&name).is_some() {
                name.push('\'');
            }
            SmolStr::from(name)
        };
        let mut steps: Vec<(Formula, Type)> = Vec::with_capacity(self.root().index() + 1);
        for step in self.steps() {
            let Some(ty) = self.type_of(self.concluded(step)) else {
                return Ok(None);
            };
            let of = |premise: StepNumber| steps[premise.index()].0.clone();
            let type_of = |premise: StepNumber| steps[premise.index()].1.clone();
            let bind = |body: Formula, hypothesis: &StepNumber| {
                body.abstracted(Binder::Lambda, &name(*hypothesis), type_of(*hypothesis))
            };
            let mut formula = match self.inference(step).term() {
                Term::Word(edge) => {
                    let edge = &self.checked().lattice.edges[edge as usize];
                    semantics
                        .word(edge.lexeme, &edge.word, &ty)?
                        .normalise(meter)?
                }
                Term::Variable => Formula::constant(name(step), ty.clone()),
                Term::Application { function, argument } => {
                    Formula::apply(of(function), of(argument))
                }
                Term::Abstraction { hypothesis, body } => bind(of(body), &hypothesis),
                Term::Pair([first, second]) => Formula::pair(of(first), of(second)),
                Term::Let {
                    hypotheses,
                    value,
                    body,
                } => {
                    let function = hypotheses.iter().rev().fold(of(body), bind);
                    if hypotheses.len() == 1 {
                        Formula::apply(function, of(value))
                    } else {
                        let halves = [Formula::first(of(value)), Formula::second(of(value))];
                        halves.into_iter().fold(function, Formula::apply)
                    }
                }
                Term::Same(premise) => of(premise),
                Term::Rule(rule, daughters) => {
                    let own = Type::curried(daughters.iter().map(|it| type_of(*it)), ty.clone());
                    let mother = grammar.vocabulary.text(self.mother(rule));
                    let function = semantics.rule(rule, &mother, &own)?.normalise(meter)?;
                    daughters
                        .iter()
                        .map(|it| of(*it))
                        .fold(function, Formula::apply)
                }
            };
            if formula.size() > MEANING_SIZE || formula.depth() > MEANING_DEPTH {
                return Err(Limit::Meaning);
            }
            meter.spend(4 + formula.size() / 4)?;
            if kind == Reduction::Reduced {
                formula = formula.normalise(meter)?;
            }
            steps.push((formula, ty));
        }
        Ok(Some(steps))
    }

    /// The type of one of the proof's categories.
    fn type_of(&self, category: FormulaId) -> Option<Type> {
        let part = |part: &FormulaId| deep(|| self.type_of(*part));
        match self.formula(category) {
            proof::Formula::Basic(name, _) => {
                let grammar = &self.checked().grammar;
                grammar.semantics.basic_type(name).cloned()
            }
            proof::Formula::Compound(compound) => match compound.kind() {
                Kind::Function { result, argument } => {
                    Some(Type::function(part(argument)?, part(result)?))
                }
                Kind::Pair(first, second) => Some(Type::pair(part(first)?, part(second)?)),
                Kind::Transparent(only) => part(only),
            },
        }
    }
}
