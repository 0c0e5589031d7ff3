//! Simply typed logic: types and formulas, and how they are read, checked, reduced and written;
//! their values in models; and what follows from them. It knows no grammar.

mod expr;
mod first_order;
mod formula;
mod inference;
mod model;
mod names;
mod normalise;
mod notation;
mod opaque;
mod read;
mod types;
mod typing;

pub(crate) use expr::{Expr, Form, Parameter};
pub use formula::Formula;
pub(crate) use formula::{Binder, Bound, Term};
pub(crate) use inference::{
    Decision, Problem as InferenceProblem, SenseId, Senses, Support, Theory, choose_alike,
    choose_closer, overlap,
};
pub(crate) use model::{Evaluation, EvaluationError};
pub use model::{Model, Value};
pub use notation::{Notation, NotationError};
pub(crate) use read::{read_formula, read_type, read_whole_formula};
pub use types::{BaseType, Type};
pub(crate) use typing::{
    Definition, Draft, NO_DEFINITIONS, Signature, Solution, TypeError, TypeInference,
};
