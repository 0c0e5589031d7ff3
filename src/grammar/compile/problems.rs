//! The mistakes in a grammar, which are reported all at once.

use crate::base::compile_meter::{CompileMeter, Stop};
use crate::base::sort::StableSort;
use crate::base::text::{Error, Problem, Source};

/// At most this many mistakes are reported.
pub(super) const PROBLEMS: usize = 100;

pub(in crate::grammar) fn invalid(sources: &[Source], mut problems: Vec<Problem>) -> Error {
    problems.stable_sort();
    problems.dedup();
    let diagnose = |problem: Problem| sources[problem.span.source as usize].diagnose(problem);
    Error::Invalid(problems.into_iter().take(PROBLEMS).map(diagnose).collect())
}

/// The error if the meter has stopped. Any other problem may then be due to what was left out.
pub(in crate::grammar) fn stopped(sources: &[Source], meter: &CompileMeter) -> Option<Error> {
    meter.poll();
    Some(match meter.stop()? {
        Stop::Memory(problem) => invalid(sources, vec![problem.clone()]),
        Stop::Cancelled => Error::Cancelled,
    })
}
