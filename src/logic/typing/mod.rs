//! Type inference, over one formula or over all the constants of a grammar.
//!
//! A constant has one type everywhere, and any formula may be the one that settles it. So each
//! formula is first checked into a [`Draft`], whose types may still be unknown; when all are in,
//! [`TypeInference::solve`] gives the [`Solution`] that turns drafts into formulas.

mod check;
mod solution;
mod unify;

pub(crate) use check::{Definition, Draft, NO_DEFINITIONS, TypeError, TypeInference};
pub(crate) use solution::Solution;
pub(crate) use unify::Signature;
