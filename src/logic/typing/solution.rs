//! From drafts to formulas, once every formula has had its say about the types.

use std::str::FromStr;

use super::check::{Draft, DraftNode, NO_DEFINITIONS, Scope, TypeError, TypeInference};
use super::unify::{Signature, TypeId};
use crate::base::budget::deep;
use crate::base::text::{Error, Problem, Source};
use crate::logic::expr::Expr;
use crate::logic::formula::{Formula, Term};
use crate::logic::read::read_whole_formula;
use crate::logic::types::Type;

/// The settled types of a set of formulas. What nothing settled is `e`.
pub(crate) struct Solution<'s>(TypeInference<'s>);

impl<'s> TypeInference<'s> {
    pub(crate) fn solve(self) -> Solution<'s> {
        Solution(self)
    }
}

impl<'s> Solution<'s> {
    /// Goes back to inferring. What nothing has settled is open again.
    pub(crate) fn resume(self) -> TypeInference<'s> {
        self.0
    }

    /// The type of each occurrence of a constant in a draft.
    pub(crate) fn types_of_constant(
        &self,
        draft: &Draft,
        name: &str,
    ) -> impl Iterator<Item = Type> {
        draft.nodes.iter().filter_map(move |node| match node {
            DraftNode::Constant(own, ty) if own == name => self.0.table.resolve(*ty, &Type::Entity),
            _ => None,
        })
    }

    /// The types of those constants of which no part was left open.
    pub(crate) fn settled_signature(&self) -> Signature {
        let settled = |id| {
            let ty = self.0.table.resolve(id, &Type::Entity)?;
            (self.0.table.resolve(id, &Type::Truth)? == ty).then_some(ty)
        };
        (self.0.constants.iter())
            .filter_map(|(name, known)| Some((name.clone(), settled(known.ty)?)))
            .collect()
    }

    /// The formula of a draft, with pointwise connectives written out. It is not normalised.
    pub(crate) fn formula(&self, draft: &Draft) -> Result<Formula, TypeError> {
        let resolve = |id: &TypeId| {
            let ty = self.0.table.resolve(*id, &Type::Entity);
            ty.ok_or_else(|| TypeError::too_large(draft.span))
        };
        let mut stack: Vec<Formula> = Vec::new();
        for node in &draft.nodes {
            let mut pop = || stack.pop().expect("a draft is in postfix order");
            let formula = match node {
                DraftNode::Finished(formula) => formula.clone(),
                DraftNode::Constant(name, ty) => Formula::constant(name.clone(), resolve(ty)?),
                DraftNode::Apply => {
                    let argument = pop();
                    Formula::apply(pop(), argument)
                }
                DraftNode::Bind(binder, name, ty) => {
                    Formula::bind(*binder, name.clone(), resolve(ty)?, pop())
                }
                DraftNode::Not(ty) => pointwise(Formula::negation(pop()), &resolve(ty)?),
                DraftNode::Connect(connective, ty) => {
                    let right = pop();
                    pointwise(Formula::connect(*connective, pop(), right), &resolve(ty)?)
                }
                DraftNode::Compare(comparison) => {
                    let right = pop();
                    Term::Compare(*comparison, pop(), right).into()
                }
                DraftNode::Count => Term::Count(pop()).into(),
                DraftNode::Pair => {
                    let second = pop();
                    Formula::pair(pop(), second)
                }
                DraftNode::First => Formula::first(pop()),
                DraftNode::Second => Formula::second(pop()),
            };
            stack.push(formula);
        }
        Ok(stack.pop().expect("a draft has a node"))
    }

    /// The types of the constants that were declared or used.
    pub(crate) fn signature(&self) -> Signature {
        let resolve = |id| self.0.table.resolve(id, &Type::Entity);
        (self.0.constants.iter())
            .filter_map(|(name, known)| Some((name.clone(), resolve(known.ty)?)))
            .collect()
    }
}

/// Writes out a connective whose operands have the type `ty`: `P ∧ Q` becomes `λx. P(x) ∧ Q(x)`
/// (Partee and Rooth, "Generalized conjunction and type ambiguity").
fn pointwise(connected: Formula, ty: &Type) -> Formula {
    let Some((argument, result)) = ty.as_function() else {
        return connected;
    };
    let applied = connected.map_parts(0, |operand, _| {
        Formula::apply(operand.shifted(1), Formula::variable(0))
    });
    let body = deep(|| pointwise(applied, result));
    Formula::lambda(argument.variable_name(), argument.clone(), body)
}

impl Signature {
    /// Checks one formula. Constants that the signature lacks get their types from the formula.
    pub(crate) fn check<'a>(
        &self,
        expr: &'a Expr,
        needed: Option<&Type>,
        scope: Scope<'_, 'a>,
    ) -> Result<Formula, TypeError> {
        let mut inference = TypeInference::over(self);
        let draft = inference.check(expr, needed, scope)?;
        inference.solve().formula(&draft)
    }

    /// Reads and checks a text that is one formula.
    pub(crate) fn read(&self, text: &str, needed: Option<&Type>) -> Result<Formula, Error> {
        let source = Source::new("formula", text);
        let read = || -> Result<Formula, Problem> {
            let expr = read_whole_formula(source.text(), 0, 0)?;
            let checked = self.check(&expr, needed, &NO_DEFINITIONS);
            checked.map_err(TypeError::into_problem)
        };
        read().map_err(|problem| Error::Invalid(vec![source.diagnose(problem)]))
    }
}

/// Reads a formula in Unicode or ASCII notation, and infers its types.
impl FromStr for Formula {
    type Err = Error;

    fn from_str(text: &str) -> Result<Formula, Error> {
        Signature::default().read(text, None)
    }
}
