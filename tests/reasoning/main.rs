//! `truth` and `infer`: models, evaluation, the prover, and the commands, suites and prompt over them.

mod commands;
#[path = "../common/mod.rs"]
mod common;
mod models;
mod prover;
