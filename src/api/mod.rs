//! One call for each thing that a user can ask. The command line, the prompt, the server and the
//! bindings use nothing else.
//!
//! A call takes its input and a struct of options, and returns an [`Answer`]. A rejected sentence is
//! an answer like any other. An answer owns its data, can be sent to another thread, prints as the
//! command does, and serialises with `serde_json` to the command's JSON. Any call can be stopped
//! with a [`Cancel`](crate::Cancel).
//!
//! ```
//! use tacg::api::{self, Answer, EvalOptions, Verdict};
//!
//! let grammar = tacg::Grammar::parse("it : np\nrains : np\\s = \\x. rain")?;
//! let answer = api::eval(&grammar, "it rains", &EvalOptions::default());
//! assert_eq!(answer.heading.verdict, Verdict::Meaningful);
//! assert_eq!(answer.readings[0].meaning.to_string(), "rain");
//! assert!(answer.json().starts_with(r#"{"input":"it rains","verdict":"meaningful""#));
//! # Ok::<(), tacg::Error>(())
//! ```

// Each file holds one call with its options and its answer, or what several calls share. A new
// file needs only its two lines here, which are kept in alphabetical order.
mod answer;
pub use answer::*;

mod cases;
pub use cases::*;

mod check;
pub use check::*;

mod eval;
pub use eval::*;

mod explain;
pub use explain::*;

mod export;
pub use export::*;

mod fit;
pub use fit::*;

mod grammar;
pub use grammar::*;

mod import;
pub use import::*;

mod infer;
pub use infer::*;

mod inference;
pub use inference::*;

mod input;
pub use input::*;

mod listing;

mod morph;
pub use morph::*;

mod prove;
pub use prove::*;

mod reading;

mod statement;

mod test;
pub use test::*;

mod truth;
pub use truth::*;

mod verify;
pub use verify::*;
