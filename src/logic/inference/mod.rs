//! What follows from what: a prover and a finite-model search for first-order logic with equality
//! and counting.
//!
//! A [`Problem`] takes from a [`Theory`] the axioms that can matter, and becomes a `circuit`. The
//! `search` keeps `ground` instances of it in a `sat` solver. From the `relevance` of each
//! assignment it makes a `candidate` model, and by `matching` finds the instances that are false there.

mod alike;
mod bounds;
mod candidate;
mod circuit;
mod counting;
mod decide;
mod extract;
mod ground;
mod matching;
mod order;
mod outside;
mod problem;
mod relevance;
mod sat;
mod search;
mod senses;
mod theory;

pub(crate) use alike::{choose_alike, choose_closer, overlap};
pub(crate) use decide::{Decision, Support};
pub(crate) use problem::Problem;
pub(crate) use senses::{SenseId, Senses};
pub(crate) use theory::Theory;
