//! Phase 1: from a lattice to the packed forest of its proofs.
//!
//! [`strategy`] chooses one of four searches, each in its own folder. They find long normal proofs
//! only, so each linking of basic categories is found once. `docs/logic.md` explains the algorithms.

// The forest, and what is read off it.
mod count;
mod extract;
mod forest;
mod single;
mod step;
mod tree;

// What the strategies share.
mod builder;
mod cycles;
mod features;
mod paths;
mod rows;

// The strategies.
mod bottom_up;
mod displacement;
mod lambek;
mod sweep;

// The questions that can be put to them.
mod strategy;
mod survey;

pub use count::Count;
pub(crate) use count::Counts;
pub(crate) use extract::{Witness, derivation};
pub(crate) use forest::{Forest, StepId};
pub(crate) use step::{NodeId, Partition, Step};
pub(crate) use strategy::{Outcome, count_proofs, search};
pub(crate) use survey::{Phrase, near_proofs, phrases, proofs_without_islands};
pub(crate) use sweep::{constituents, is_applicative};
pub(crate) use tree::Tree;
