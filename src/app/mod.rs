//! The applications. Each parses a request, asks the library and prints the answer.

pub mod cli;
mod http;
mod permits;
mod repl;
mod server;
mod threads;
