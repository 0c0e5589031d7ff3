//! Proofs and meanings, written out.

mod matrix;
mod text;
