//! `tacg explain`, `tacg check`, `tacg repl` and `tacg serve`.

#[path = "../common/mod.rs"]
mod common;

mod check;
mod explain;
mod repl;
mod serve;
