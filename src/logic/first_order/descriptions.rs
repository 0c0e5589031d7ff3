//! Removing descriptions. `bark(ιx. dog(x))` is true if there is just one dog and it barks, false if
//! there is just one dog and it does not, and otherwise neither, as in a model.

use crate::base::budget::{Limit, Meter, deep};
use crate::logic::formula::{Binder, Comparison, Connective, Formula, Term};
use crate::logic::types::Type;

/// A formula with no descriptions that holds just where `formula` is true. Descriptions inside an
/// opaque argument stay, as part of its shape.
pub(in crate::logic) fn truth_condition(
    formula: &Formula,
    meter: &mut Meter,
) -> Result<Formula, Limit> {
    condition(formula, true, meter)
}

fn has_description(formula: &Formula) -> bool {
    matches!(formula.term(), Term::Bind(Binder::Iota, ..))
        || formula
            .term()
            .parts()
            .any(|part| deep(|| has_description(part)))
}

/// Where the formula has the truth value `wanted`.
fn condition(formula: &Formula, wanted: bool, meter: &mut Meter) -> Result<Formula, Limit> {
    if !has_description(formula) {
        return Ok(with_sign(formula.clone(), wanted));
    }
    meter.spend(formula.size())?;
    meter.keep(100 * formula.size().min(20))?;
    let mut part = |part: &Formula, wanted: bool| deep(|| condition(part, wanted, meter));
    let both_if = |is_both: bool, left, right| {
        Formula::connect(
            if is_both {
                Connective::And
            } else {
                Connective::Or
            },
            left,
            right,
        )
    };
    Ok(match formula.term() {
        Term::Not(body) => part(body, !wanted)?,
        Term::Connect(Connective::And, left, right) => {
            both_if(wanted, part(left, wanted)?, part(right, wanted)?)
        }
        Term::Connect(Connective::Or, left, right) => {
            both_if(!wanted, part(left, wanted)?, part(right, wanted)?)
        }
        Term::Connect(Connective::Implies, left, right) => {
            both_if(!wanted, part(left, !wanted)?, part(right, wanted)?)
        }
        Term::Connect(Connective::Iff, left, right) => {
            let if_true = both_if(true, part(left, true)?, part(right, wanted)?);
            let if_false = both_if(true, part(left, false)?, part(right, !wanted)?);
            both_if(false, if_true, if_false)
        }
        Term::Bind(binder @ (Binder::ForAll | Binder::Exists), bound, body) => {
            let is_universal = (*binder == Binder::ForAll) == wanted;
            let binder = if is_universal {
                Binder::ForAll
            } else {
                Binder::Exists
            };
            Formula::bind(
                binder,
                bound.name.clone(),
                bound.ty.clone(),
                part(body, wanted)?,
            )
        }
        _ => atom_condition(formula, wanted, meter)?,
    })
}

fn with_sign(formula: Formula, is_asserted: bool) -> Formula {
    if is_asserted {
        formula
    } else {
        Formula::negation(formula)
    }
}

/// `A(ιx. P(x))` becomes `∃x. P(x) ∧ (∀y. P(y) → y = x) ∧ A(x)`.
fn atom_condition(atom: &Formula, wanted: bool, meter: &mut Meter) -> Result<Formula, Limit> {
    let Some(description) = first_description(atom) else {
        return Ok(with_sign(within_counts(atom, meter)?, wanted));
    };
    let Term::Bind(_, bound, body) = description.term() else {
        return Ok(with_sign(atom.clone(), wanted));
    };
    let referent = Formula::variable(0);
    let rest = replace(&atom.shifted(1), &description.shifted(1), &referent);
    let of_another = body.map_free(0, &|index, depth| {
        Formula::variable(index + depth + u32::from(index > 0))
    });
    let is_same = Term::Compare(
        Comparison::Equal,
        Formula::variable(0),
        Formula::variable(1),
    )
    .into();
    let is_unique = Formula::bind(
        Binder::ForAll,
        bound.name.clone(),
        bound.ty.clone(),
        Formula::connect(Connective::Implies, of_another, is_same),
    );
    let is_referent = Formula::connect(Connective::And, body.clone(), is_unique);
    let is_referent = deep(|| condition(&is_referent, true, meter))?;
    let whole = Formula::connect(
        Connective::And,
        is_referent,
        deep(|| condition(&rest, wanted, meter))?,
    );
    Ok(Formula::bind(
        Binder::Exists,
        bound.name.clone(),
        bound.ty.clone(),
        whole,
    ))
}

/// The arguments of an atom or a term in which a description is not opaque.
fn transparent_parts(formula: &Formula) -> Vec<&Formula> {
    let (head, arguments) = formula.spine();
    match (formula.term(), head.term()) {
        (Term::Compare(_, left, right), _) => vec![left, right],
        (_, Term::Constant(_, ty)) => {
            let typed = arguments.into_iter().zip(ty.arguments());
            typed
                .filter(|(_, ty)| Type::is_sort(ty))
                .map(|(argument, _)| argument)
                .collect()
        }
        _ => Vec::new(),
    }
}

fn first_description(formula: &Formula) -> Option<&Formula> {
    match formula.term() {
        Term::Bind(Binder::Iota, bound, _) if bound.ty.is_sort() => Some(formula),
        _ => transparent_parts(formula)
            .into_iter()
            .find_map(|part| deep(|| first_description(part))),
    }
}

/// Changes the transparent parts of an atom or a term, and no others.
fn map_transparent<E>(
    formula: &Formula,
    change: &mut dyn FnMut(&Formula) -> Result<Formula, E>,
) -> Result<Formula, E> {
    let (head, arguments) = formula.spine();
    match (formula.term(), head.term()) {
        (Term::Compare(..), _) => Ok(formula.term().try_map(change)?.into()),
        (_, Term::Constant(_, ty)) => {
            let mut changed = head.clone();
            for (argument, ty) in arguments.into_iter().zip(ty.arguments()) {
                let argument = if ty.is_sort() {
                    change(argument)?
                } else {
                    argument.clone()
                };
                changed = Formula::apply(changed, argument);
            }
            Ok(changed)
        }
        _ => Ok(formula.clone()),
    }
}

fn replace(formula: &Formula, description: &Formula, referent: &Formula) -> Formula {
    if formula == description {
        return referent.clone();
    }
    let Ok(replaced) = map_transparent(formula, &mut |part| {
        Ok::<_, std::convert::Infallible>(deep(|| replace(part, description, referent)))
    });
    replaced
}

/// A set that is counted has the things of which its condition is true.
fn within_counts(formula: &Formula, meter: &mut Meter) -> Result<Formula, Limit> {
    let Term::Count(set) = formula.term() else {
        return map_transparent(formula, &mut |part| deep(|| within_counts(part, meter)));
    };
    let member = match set.term() {
        Term::Bind(Binder::Lambda, bound, _) => bound.ty.clone(),
        _ => match set.spine() {
            (head, arguments) if head.open() == 0 => head
                .ty()
                .arguments()
                .nth(arguments.len())
                .cloned()
                .unwrap_or(Type::Entity),
            _ => return Ok(formula.clone()),
        },
    };
    let body = condition(&set.applied_to_new_variable(), true, meter)?;
    Ok(Term::Count(Formula::lambda(member.variable_name(), member, body)).into())
}
