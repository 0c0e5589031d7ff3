//! Phase 2: from the forest to its readings, cheapest first.
//!
//! The evaluator ([`machine`]) runs with closures and reads back, so nothing is substituted. It
//! finds one outcome a run; [`stream`] decides which run is worth making next, and [`readings`]
//! hands out the values of the root.

mod build;
mod call;
mod condition;
mod evaluate;
mod failure;
mod formula;
mod frames;
mod inert;
mod machine;
mod one_way;
mod pattern;
mod proved;
mod quote;
mod reading;
mod readings;
mod reduce;
mod runners_up;
mod screen;
mod stream;
mod suspension;
#[cfg(test)]
mod tests;
mod trace;
mod trial;
mod value;

pub(crate) use failure::Fault;
pub use formula::FormulaError;
pub(crate) use proved::Proved;
pub use reading::Reading;
pub use readings::Readings;
pub(crate) use trace::{Failed, Trace, Tracer};
pub(crate) use trial::Trial;
pub use value::Meaning;
