//! Finite models, and the value of a formula in one.

mod code;
mod compile;
mod evaluate;
mod relation;
mod screen;
mod structure;
mod tables;
mod valuation;
mod value;

pub(crate) use compile::EvaluationError;
pub(crate) use evaluate::Evaluation;
pub(super) use relation::Entity;
pub use structure::Model;
pub(super) use structure::ModelBuilder;
pub use value::Value;
