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
mod base;

mod feature;

mod category;

mod logic;

mod syntax;

mod morphology;

mod grammar;

mod lattice;

mod proof;

mod prover;

mod rank;

mod meaning;

mod parse;

mod fit;

mod analysis;

mod export;

mod import;

pub mod api;

#[cfg(test)]
#[path = "../tests/common/seeded.rs"]
mod seeded;

mod app;

#[cfg(all(feature = "cli", any(test, fuzzing)))]
#[doc(hidden)]
pub mod fuzzing;

#[doc(hidden)]
pub use app::workbench;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub use app::cli;

pub use analysis::verify::{Refusal, verify};
pub use base::budget::{Budget, Limit};
pub use base::cancel::Cancel;
pub use base::text::{Decoding, Diagnostic, Error, Place};
pub use export::{Exhibit, ExportError, Exporter, Format, Style};
pub use grammar::{Grammar, Loader, Structure, Unifier};
pub use logic::{BaseType, Formula, Model, Notation, NotationError, Type, Value};
pub use meaning::{FormulaError, Meaning, Reading, Readings};
pub use parse::{Parse, Rejection, prove_sequent};
pub use proof::Proof;
pub use prover::Count;
