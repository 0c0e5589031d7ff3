//! Phase 2: from the forest to its readings, cheapest first.
//!
//! The evaluator ([`machine`]) runs with closures and reads back, so nothing is substituted. It
//! finds one outcome a run; [`stream`] decides which run is worth making next.

mod build;
mod condition;
mod inert;
mod machine;
mod pattern;
mod proved;
mod quote;
mod readings;
mod reduce;
mod stream;
mod suspension;
mod trial;
mod value;

pub(crate) use proved::Proved;
pub use readings::{Reading, Readings};
pub(crate) use stream::journal::{Failed, Fault, Trace, Tracer};
pub(crate) use trial::Trial;
pub use value::Meaning;
