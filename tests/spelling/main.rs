//! Spelling rules, morphemes and unknown words, in grammars and sentences. Single words are tested
//! in `src/lattice/morphology/tests`.

#[path = "../common/mod.rs"]
mod common;
mod refusals;
mod sentences;

use common::grammar;
