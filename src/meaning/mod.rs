//! Phase 2: from the forest to its readings, cheapest first.
//!
//! The evaluator ([`machine`]) runs with closures and reads back, so nothing is substituted. It
//! finds one outcome a run; [`stream`] decides which run is worth making next, and [`readings`]
//! hands out the values of the root.

// The evaluator.
mod build;
mod call;
mod condition;
mod evaluate;
mod failure;
mod frames;
mod machine;
mod one_way;
mod pattern;
mod quote;
mod reduce;
mod screen;
mod suspension;

// Which proofs it is run on, and in what order.
mod inert;
mod proved;
mod runners_up;
mod stream;

// What comes of it.
mod formula;
mod reading;
mod readings;
mod value;

// For `explain` and `check`.
mod trace;
mod trial;

#[cfg(test)]
mod tests;

pub(crate) use failure::Fault;
pub use formula::FormulaError;
pub(crate) use proved::Proved;
pub use reading::Reading;
pub use readings::Readings;
pub(crate) use trace::{Failed, Trace, Tracer};
pub(crate) use trial::Trial;
pub use value::Meaning;
