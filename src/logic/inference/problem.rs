//! An inference problem, with the axioms that can matter to it, in first-order form.

use rustc_hash::FxHashMap;
use smol_str::{SmolStr, format_smolstr};

use super::theory::Theory;
use crate::base::budget::{Limit, Meter};
use crate::logic::first_order::{Instantiated, instantiate, truth_condition};
use crate::logic::formula::{Formula, Term};
use crate::logic::types::Type;

/// What a statement is in its problem.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// A premise or an axiom, with its number from 0.
    Premise(usize),
    Axiom(usize),
    /// That the hypothesis is true, or that it is not.
    Hypothesis(bool),
}

pub(super) struct Statement {
    pub(super) role: Role,
    /// What the prover is given.
    pub(super) first_order: Formula,
    /// What a model is checked against. For a denied hypothesis, it must not be true there.
    pub(super) checked: Formula,
}

/// The premises, then the axioms, then the hypothesis denied and asserted.
pub(crate) struct Problem {
    pub(super) statements: Vec<Statement>,
    /// By the number in its role, the whole axiom that a statement is a part of.
    pub(super) axioms: Vec<Formula>,
}

impl Problem {
    /// The formulas are closed and of type `t`.
    pub(crate) fn new(
        premises: &[Formula],
        hypothesis: &Formula,
        theory: &Theory,
        meter: &mut Meter,
    ) -> Result<Problem, Limit> {
        let rules = theory.relevant_to(premises.iter().chain([hypothesis]), meter)?;
        let mut roles: Vec<Role> = (0..premises.len()).map(Role::Premise).collect();
        roles.extend((0..rules.len()).map(Role::Axiom));
        roles.extend([false, true].map(Role::Hypothesis));
        let axioms = rules.iter().map(|rule| &rule.formula);
        let mut overloads = Overloads::default();
        axioms
            .clone()
            .for_each(|axiom| drop(overloads.separate(axiom)));
        let mut signed = Vec::new();
        for (formula, role) in premises
            .iter()
            .chain(axioms)
            .chain([hypothesis; 2])
            .zip(&roles)
        {
            let formula = formula.normalise(meter)?;
            meter.spend(20 * formula.size())?;
            signed.push((
                overloads.separate(&formula),
                *role != Role::Hypothesis(false),
            ));
        }
        let instantiated = instantiate(&signed, meter)?;
        let mut statements = Vec::new();
        for ((role, (original, is_asserted)), instantiated) in
            roles.into_iter().zip(signed).zip(instantiated)
        {
            let Instantiated {
                formula,
                is_complete,
            } = instantiated;
            let condition = truth_condition(&formula, meter)?;
            statements.push(Statement {
                role,
                first_order: if is_asserted {
                    condition
                } else {
                    Formula::negation(condition)
                },
                checked: if is_complete { formula } else { original },
            });
        }
        let axioms = rules.into_iter().map(|rule| rule.axiom).collect();
        Ok(Problem { statements, axioms })
    }

    /// The numbers of the statements that hold if the hypothesis has this truth value.
    pub(super) fn assuming(&self, is_true: bool) -> Vec<usize> {
        let numbers = 0..self.statements.len();
        numbers
            .filter(|number| self.statements[*number].role != Role::Hypothesis(!is_true))
            .collect()
    }
}

/// Formulas that were typed one by one may use a name at two types. Those are two constants.
#[derive(Default)]
struct Overloads {
    first_types: FxHashMap<SmolStr, Type>,
}

impl Overloads {
    fn separate(&mut self, formula: &Formula) -> Formula {
        let mut has_clash = false;
        formula.for_each_constant(&mut |name, ty| {
            has_clash |= self
                .first_types
                .entry(name.clone())
                .or_insert_with(|| ty.clone())
                != ty;
        });
        if has_clash {
            self.renamed(formula)
        } else {
            formula.clone()
        }
    }

    fn renamed(&self, formula: &Formula) -> Formula {
        match formula.term() {
            Term::Constant(name, ty) if self.first_types.get(name) != Some(ty) => {
                Formula::constant(format_smolstr!("{name} : {ty}"), ty.clone())
            }
            _ => formula.map_parts(0, |part, _| self.renamed(part)),
        }
    }
}
