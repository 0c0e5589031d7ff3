//! Phase 1: from a lattice to the packed forest of its proofs.
//!
//! The search is goal-directed and memoised on a context and a category, and its table is the
//! forest. It finds long normal proofs only, so each linking of basic categories is found once.
//! `docs/logic.md` explains the algorithm.

mod chart;
mod combine;
mod context;
mod count;
mod directed;
mod extract;
mod features;
mod forest;
mod plan;
mod release;
mod rows;
mod search;
mod single;
mod step;
mod survey;
mod sweep;
mod tree;

pub use count::Count;
pub(crate) use count::Counts;
pub(crate) use extract::{Witness, derivation};
pub(crate) use forest::{Forest, StepId};
pub(crate) use search::{Outcome, search};
pub(crate) use step::{NodeId, Partition, Step};
pub(crate) use survey::{Phrase, near_proofs, phrases};
pub(crate) use sweep::{constituents, is_applicative};
pub(crate) use tree::Tree;
