//! Heads and relations, read off a proof by what its grammar's `depend` declarations say.

mod patterns;
mod tree;
mod words;

pub(crate) use words::{Word, words};
