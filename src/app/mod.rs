//! The applications. Each parses a request, asks the library and prints the answer.

pub mod cli;
mod repl;
mod server;
