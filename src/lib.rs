//! A type-logical categorial grammar compiler.
//!
//! Load a [`Grammar`], [prove](Grammar::prove) a sentence in the Lambek calculus, and ask the
//! [`Parse`] for its count, its [`Proof`]s or its [`Readings`].
//!
//! ```
//! let grammar = tacg::Grammar::parse(r"
//! Hanako, Taro : np
//! likes : (np\s)/np = \object subject. like(subject, object)
//! ")?;
//! let parse = grammar.prove("Hanako likes Taro.")?;
//! let reading = parse.readings().next().expect("it is meaningful")?;
//! assert_eq!(reading.proof.term(), "likes(Taro, Hanako)");
//! assert_eq!(reading.meaning.to_string(), r#"like("Hanako", "Taro")"#);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// Some of the engine serves only the commands; the default build finds what is really unused.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

// Data flows down this list: a module uses only those above it. Blank lines keep rustfmt from sorting it.
mod budget;

mod text;

mod feature;

mod category;

mod syntax;

mod spelling;

mod grammar;

mod lattice;

mod proof;

mod prover;

mod rank;

mod meaning;

mod parse;

mod cases;

mod export;

mod import;

mod suite;

mod workbench;

#[cfg(test)]
#[path = "../tests/common/seeded.rs"]
mod seeded;

#[cfg(any(test, fuzzing))]
#[doc(hidden)]
pub mod fuzzing;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;

pub use budget::{Budget, Limit};
pub use export::{Exhibit, ExportError, Exporter, Format, Refusal, Style, verify};
pub use grammar::{Grammar, Loader, Structure, Unifier};
pub use meaning::{Meaning, Reading, Readings};
pub use parse::{Parse, Rejection, prove_sequent};
pub use proof::Proof;
pub use prover::Count;
pub use text::{Diagnostic, Error, Place};
