//! Whole numbers that satisfy a set of comparisons, by Bellman and Ford's longest paths.

use super::circuit::SortId;
use super::ground::{Gate, Ground, TermId, TermKind};
use super::relevance::Relevant;
use super::sat::Literal;

/// `high ≥ low + gap`, because of `reason` if there is one.
struct Constraint {
    low: TermId,
    high: TermId,
    gap: i128,
    reason: Option<Literal>,
}

/// Writes the least solution into `values`, by term, or returns comparisons that have no solution.
pub(super) fn least_solution(
    ground: &Ground,
    relevant: &Relevant,
    zero: TermId,
    values: &mut [i64],
    work: &mut usize,
) -> Result<(), Vec<Literal>> {
    let numbers: Vec<TermId> = relevant
        .terms
        .iter()
        .copied()
        .filter(|term| ground.term(*term).sort == SortId::NUMBER)
        .collect();
    let constraints = constraints(ground, relevant, zero, &numbers);
    let mut least = vec![0i128; ground.term_count()];
    let mut raised_by: Vec<Option<&Constraint>> = vec![None; ground.term_count()];
    let mut last_raised = None;
    for _ in 0..=numbers.len() {
        *work += constraints.len();
        last_raised = None;
        for constraint in &constraints {
            let needed = least[constraint.low.index()] + constraint.gap;
            if least[constraint.high.index()] < needed {
                least[constraint.high.index()] = needed;
                raised_by[constraint.high.index()] = Some(constraint);
                last_raised = Some(constraint.high);
            }
        }
        if last_raised.is_none() {
            break;
        }
    }
    if let Some(term) = last_raised {
        return Err(cycle_behind(term, &raised_by, numbers.len()));
    }
    for term in numbers {
        values[term.index()] =
            i64::try_from(least[term.index()] - least[zero.index()]).unwrap_or(i64::MAX);
    }
    Ok(())
}

fn constraints(
    ground: &Ground,
    relevant: &Relevant,
    zero: TermId,
    numbers: &[TermId],
) -> Vec<Constraint> {
    let mut constraints = Vec::new();
    let mut add = |low, high, gap, reason| {
        constraints.push(Constraint {
            low,
            high,
            gap,
            reason,
        })
    };
    for &term in numbers {
        match ground.term(term).kind {
            TermKind::Number(number) => {
                add(zero, term, i128::from(number), None);
                add(term, zero, -i128::from(number), None);
            }
            _ => add(zero, term, 0, None),
        }
    }
    for &literal in &relevant.comparisons {
        match *ground.gate(literal) {
            Gate::AtMost(left, right) if literal.sign() => add(left, right, 0, Some(literal)),
            Gate::AtMost(left, right) => add(right, left, 1, Some(literal)),
            _ => {}
        }
    }
    constraints
}

/// The reasons along the cycle that keeps raising a term.
fn cycle_behind(term: TermId, raised_by: &[Option<&Constraint>], terms: usize) -> Vec<Literal> {
    let steps_from = |start: TermId| {
        std::iter::successors(raised_by[start.index()], |step| raised_by[step.low.index()])
    };
    let on_cycle = steps_from(term).nth(terms).map_or(term, |step| step.high);
    let mut reasons = Vec::new();
    for step in steps_from(on_cycle) {
        reasons.extend(step.reason);
        if step.low == on_cycle {
            break;
        }
    }
    reasons
}
