//! The applications. Each parses a request, asks the library and prints the answer.

// Options may grow, so outside the library they can only be set field by field.
#![allow(clippy::field_reassign_with_default)]

#[cfg(feature = "cli")]
pub mod cli;
#[cfg(feature = "cli")]
mod fatal;
#[cfg(feature = "cli")]
mod http;
#[cfg(feature = "cli")]
pub(crate) mod lsp;
#[cfg(feature = "cli")]
mod options;
#[cfg(feature = "cli")]
mod permits;
#[cfg(feature = "cli")]
mod repl;
#[cfg(feature = "cli")]
mod server;
#[cfg(feature = "cli")]
mod suites;
#[cfg(feature = "cli")]
mod threads;
pub mod workbench;
