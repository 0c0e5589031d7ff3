//! From declarations to tables. [`tables`] goes through the declarations, and hands each kind of
//! thing in them to the file of its name.

pub(super) mod categories;
mod clauses;
pub(super) mod description;
mod formulas;
pub(super) mod generic;
mod meanings;
pub(super) mod names;
pub(super) mod problems;
mod scope;
mod senses;
mod sorts;
mod spelled;
mod tables;
mod types;

pub(super) use tables::{grammar, sequent};
