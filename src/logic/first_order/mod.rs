//! From typed formulas to first-order ones, for the embedded prover and for outside provers.
//!
//! What is left afterwards is many-sorted first-order logic with equality, comparisons of numbers,
//! `count`, and opaque arguments.

mod counts;
mod descriptions;
mod extensionality;
mod instantiate;
mod plain;
mod smtlib;
mod tptp;

pub(super) use counts::expand_count;
pub(super) use descriptions::truth_condition;
pub(super) use instantiate::{Instantiated, instantiate};
pub(super) use plain::Sequent;
