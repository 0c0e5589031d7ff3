//! Composes formulas over the forest. Each is normalised where it is made, so that proofs of a
//! phrase that give one formula are merged before they can multiply.

use smallvec::SmallVec;

use crate::base::budget::{Limit, Meter};
use crate::category::{Category, Shape};
use crate::grammar::rules::RuleId;
use crate::logic::{Formula, Type};
use crate::meaning::proved::Proved;
use crate::prover::Step;

/// The types of a node's hypotheses, in their order.
type Hypotheses = SmallVec<[Type; 2]>;

/// What one value of a node denotes.
#[derive(Clone, Debug)]
pub(in crate::meaning) enum Denotation {
    /// A normal formula. Its free variables are the node's hypotheses, of which the last is 0.
    Known(Formula, Hypotheses),
    /// An edge of the lattice, whose type depends on choices that are yet to be made in a category.
    Undecided(u32, Category),
    /// A type depends on a choice that is made further down the proof, so only the whole proof tells.
    Unknown,
}

impl Denotation {
    pub(in crate::meaning) fn formula(&self) -> Option<&Formula> {
        match self {
            Denotation::Known(formula, _) => Some(formula),
            Denotation::Undecided(..) | Denotation::Unknown => None,
        }
    }

    /// The denotation of a step, given those of its premises.
    pub(in crate::meaning) fn of(
        step: Step,
        premises: [Option<&Denotation>; 2],
        proved: &Proved,
        meter: &mut Meter,
    ) -> Result<Denotation, Limit> {
        let grammar = &proved.grammar;
        let composed = match (step, premises) {
            (Step::Word(edge), _) => {
                let lexeme = proved.lattice.edges[edge as usize].lexeme;
                word(edge, grammar.lexemes.category(lexeme).category, proved)?
            }
            (Step::Hypothesis(category), _) => match grammar.semantics.type_of(category) {
                Some(ty) => {
                    Denotation::Known(Formula::variable(0), [ty.clone()].into_iter().collect())
                }
                None => Denotation::Unknown,
            },
            (Step::Select(choice, _), [Some(&Denotation::Undecided(edge, category)), _]) => {
                match grammar.categories.shape(category) {
                    Shape::Choice(alternatives) => {
                        word(edge, alternatives[choice as usize], proved)?
                    }
                    Shape::Basic(_) | Shape::Compound(_) => Denotation::Unknown,
                }
            }
            (Step::Transparent(..), [Some(same), _]) => same.clone(),
            (_, [Some(Denotation::Known(formula, hypotheses)), None]) => {
                unary(step, formula, hypotheses, proved)?
            }
            (
                _,
                [
                    Some(Denotation::Known(first, ours)),
                    Some(Denotation::Known(second, theirs)),
                ],
            ) => binary(step, (first, ours), (second, theirs)),
            _ => Denotation::Unknown,
        };
        let Denotation::Known(formula, hypotheses) = composed else {
            return Ok(composed);
        };
        meter.spend(4 + formula.size() / 4)?;
        let normal = formula.normalise(meter)?;
        let is_shared = matches!(
            step,
            Step::Transparent(..) | Step::Select(..) | Step::Inject(..) | Step::Goal(_)
        );
        meter.keep(
            size_of::<Denotation>()
                + if is_shared {
                    0
                } else {
                    Denotation::bytes_of(&normal)
                },
        )?;
        Ok(Denotation::Known(normal, hypotheses))
    }

    /// About how much memory a new formula takes, beside the parts that it shares with others.
    pub(in crate::meaning) fn bytes_of(formula: &Formula) -> usize {
        48 * formula.size()
    }
}

fn word(edge: u32, category: Category, proved: &Proved) -> Result<Denotation, Limit> {
    let semantics = &proved.grammar.semantics;
    let Some(ty) = semantics.type_of(category) else {
        return Ok(Denotation::Undecided(edge, category));
    };
    let edge = &proved.lattice.edges[edge as usize];
    let formula = semantics.word(edge.lexeme, &edge.word, ty)?;
    Ok(Denotation::Known(formula, Hypotheses::new()))
}

fn unary(
    step: Step,
    body: &Formula,
    hypotheses: &[Type],
    proved: &Proved,
) -> Result<Denotation, Limit> {
    let count = hypotheses.len() as u32;
    Ok(match step {
        Step::OverIntroduction(_) | Step::UpIntroduction(..) => {
            let (others, last) = hypotheses.split_at(hypotheses.len() - 1);
            Denotation::Known(lambda(&last[0], body.clone()), others.into())
        }
        Step::UnderIntroduction(_) | Step::DownIntroduction(..) => {
            let body = renamed(body, |index| (index + 1) % count);
            Denotation::Known(lambda(&hypotheses[0], body), hypotheses[1..].into())
        }
        Step::Reorder(partition, _) => {
            let indexes: SmallVec<[u32; 8]> = (0..count).rev().collect();
            let indexes = partition.apply(&indexes);
            let formula = renamed(body, |index| indexes[(count - 1 - index) as usize]);
            Denotation::Known(formula, partition.undo(hypotheses).into_iter().collect())
        }
        Step::Rule(rule, _) => match applied_rule(rule, body, hypotheses, proved) {
            Some(formula) => Denotation::Known(formula?, hypotheses.into()),
            None => Denotation::Unknown,
        },
        Step::Transparent(..) | Step::Select(..) | Step::Inject(..) | Step::Goal(_) => {
            Denotation::Known(body.clone(), hypotheses.into())
        }
        Step::Word(_)
        | Step::Hypothesis(_)
        | Step::Over(_)
        | Step::Up(..)
        | Step::Under(_)
        | Step::Down(..)
        | Step::Pair(_)
        | Step::Wrap(..)
        | Step::ProductElimination(..)
        | Step::WrapElimination(..)
        | Step::BridgeElimination(..) => unreachable!("the step has one premise"),
    })
}

/// A formula, and the types of its hypotheses.
type Premise<'a> = (&'a Formula, &'a [Type]);

fn binary(step: Step, first: Premise<'_>, second: Premise<'_>) -> Denotation {
    let side_by_side = |join: fn(Formula, Formula) -> Formula| {
        let formula = join(first.0.shifted(second.1.len() as u32), second.0.clone());
        Denotation::Known(formula, first.1.iter().chain(second.1).cloned().collect())
    };
    match step {
        Step::Over(_) | Step::Up(..) => side_by_side(Formula::apply),
        Step::Under(_) | Step::Down(..) => {
            side_by_side(|argument, function| Formula::apply(function, argument))
        }
        Step::Pair(_) | Step::Wrap(..) => side_by_side(Formula::pair),
        Step::ProductElimination(position, _) | Step::WrapElimination(_, position, _) => {
            let halves = [
                Formula::first(first.0.clone()),
                Formula::second(first.0.clone()),
            ];
            substituted(second, position.into(), &halves, first.1)
        }
        Step::BridgeElimination(_, position, _) => substituted(
            second,
            position.into(),
            std::slice::from_ref(first.0),
            first.1,
        ),
        Step::Word(_)
        | Step::Hypothesis(_)
        | Step::OverIntroduction(_)
        | Step::UpIntroduction(..)
        | Step::UnderIntroduction(_)
        | Step::DownIntroduction(..)
        | Step::Transparent(..)
        | Step::Reorder(..)
        | Step::Select(..)
        | Step::Inject(..)
        | Step::Rule(..)
        | Step::Goal(_) => unreachable!("the step has two premises"),
    }
}

fn lambda(ty: &Type, body: Formula) -> Formula {
    Formula::lambda(ty.variable_name(), ty.clone(), body)
}

/// The formula with another index for each free variable.
fn renamed(formula: &Formula, rename: impl Fn(u32) -> u32) -> Formula {
    formula.map_free(0, &|index, depth| Formula::variable(rename(index) + depth))
}

/// A premise with values for its hypotheses from `position` on. The values' own take their place.
fn substituted(
    (body, outer): Premise<'_>,
    position: usize,
    values: &[Formula],
    inner: &[Type],
) -> Denotation {
    let later = &outer[position + values.len()..];
    let replace = |index: u32, depth: u32| match (index as usize).checked_sub(later.len()) {
        None => Formula::variable(index + depth),
        Some(own) if own < values.len() => {
            values[values.len() - 1 - own].shifted(later.len() as u32 + depth)
        }
        Some(_) => Formula::variable(index + inner.len() as u32 - values.len() as u32 + depth),
    };
    let hypotheses = outer[..position].iter().chain(inner).chain(later);
    Denotation::Known(body.map_free(0, &replace), hypotheses.cloned().collect())
}

/// A rule's formula applied to its daughters, which come in pairs: all but the last, and the last.
fn applied_rule(
    number: RuleId,
    all: &Formula,
    hypotheses: &[Type],
    proved: &Proved,
) -> Option<Result<Formula, Limit>> {
    let grammar = &proved.grammar;
    let rule = &grammar.rules.all[number.index()];
    let mut ty = grammar.semantics.type_of(rule.mother)?.clone();
    let mut earlier = all.clone();
    let mut earlier_type = all.type_under(&mut hypotheses.to_vec());
    let mut daughters = Vec::with_capacity(rule.daughters.len());
    for _ in 1..rule.daughters.len() {
        let (first_type, last_type) = earlier_type.as_pair()?;
        ty = Type::function(last_type.clone(), ty);
        earlier_type = first_type.clone();
        daughters.push(Formula::second(earlier.clone()));
        earlier = Formula::first(earlier);
    }
    daughters.push(earlier);
    let ty = Type::function(earlier_type, ty);
    let function = grammar
        .semantics
        .rule(number, &grammar.vocabulary.text(rule.name), &ty);
    Some(function.map(|function| daughters.into_iter().rev().fold(function, Formula::apply)))
}
