//! Saying `count(P) ≥ 2` in plain first-order logic: `∃x y. P(x) ∧ P(y) ∧ x ≠ y`.

use crate::logic::formula::{Binder, Comparison, Connective, Formula, Term};
use crate::logic::types::Type;

/// A comparison of a count with a numeral up to `largest`, without the count. `None` if the formula
/// is no such comparison. It stands under binders of these types.
pub(in crate::logic) fn expand_count(
    formula: &Formula,
    largest: i64,
    binders: &mut Vec<Type>,
) -> Option<Formula> {
    let Term::Compare(comparison, left, right) = formula.term() else {
        return None;
    };
    let (set, number, comparison) = match (left.term(), right.term()) {
        (Term::Count(set), Term::Number(number)) => (set, *number, *comparison),
        (Term::Number(number), Term::Count(set)) => (set, *number, mirrored(*comparison)),
        _ => return None,
    };
    if number > largest {
        return None;
    }
    let member = set.type_under(binders).arguments().next()?.clone();
    let at_least = |number: i64| at_least(set, &member, number as u32);
    let exactly = || {
        Formula::connect(
            Connective::And,
            at_least(number),
            Formula::negation(at_least(number + 1)),
        )
    };
    Some(match comparison {
        Comparison::AtLeast => at_least(number),
        Comparison::Greater => at_least(number + 1),
        Comparison::Less => Formula::negation(at_least(number)),
        Comparison::AtMost => Formula::negation(at_least(number + 1)),
        Comparison::Equal => exactly(),
        Comparison::Unequal => Formula::negation(exactly()),
    })
}

fn mirrored(comparison: Comparison) -> Comparison {
    match comparison {
        Comparison::Less => Comparison::Greater,
        Comparison::AtMost => Comparison::AtLeast,
        Comparison::Greater => Comparison::Less,
        Comparison::AtLeast => Comparison::AtMost,
        Comparison::Equal | Comparison::Unequal => comparison,
    }
}

fn at_least(set: &Formula, member: &Type, number: u32) -> Formula {
    let condition = set.shifted(number).applied_to_new_variable();
    let mut conjuncts = Vec::new();
    for index in (0..number).rev() {
        conjuncts.push(condition.instantiated(&Formula::variable(index)));
        for earlier in index + 1..number {
            conjuncts.push(
                Term::Compare(
                    Comparison::Unequal,
                    Formula::variable(earlier),
                    Formula::variable(index),
                )
                .into(),
            );
        }
    }
    let body = conjuncts
        .into_iter()
        .reduce(|left, right| Formula::connect(Connective::And, left, right));
    let body = body.unwrap_or_else(|| Term::Truth(true).into());
    (0..number).fold(body, |body, _| {
        Formula::bind(Binder::Exists, member.variable_name(), member.clone(), body)
    })
}
