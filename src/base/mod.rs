//! What every other module stands on: budgets, and reading text with messages that point into it.

pub(crate) mod budget;
pub(crate) mod cancel;
pub(crate) mod compile_meter;
pub(crate) mod id;
pub(crate) mod sort;
mod stack;
pub(crate) mod text;
