//! The mistakes in a grammar, which are reported all at once.

use crate::base::text::{Error, Problem, Source};

/// At most this many mistakes are reported.
pub(super) const PROBLEMS: usize = 100;

pub(in crate::grammar) fn invalid(sources: &[Source], mut problems: Vec<Problem>) -> Error {
    problems.sort();
    problems.dedup();
    let diagnose = |problem: Problem| sources[problem.span.source as usize].diagnose(problem);
    Error::Invalid(problems.into_iter().take(PROBLEMS).map(diagnose).collect())
}
