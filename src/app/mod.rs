//! The applications. Each parses a request, asks the library and prints the answer.

pub mod cli;
mod fatal;
mod http;
mod options;
mod permits;
mod repl;
mod server;
mod suites;
mod threads;
