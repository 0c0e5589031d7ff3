//! Why a JSON proof is not accepted.

use crate::base::budget::Limit;
use crate::base::text::{printable, shorten};
use crate::proof::Flaw;

/// Why a JSON proof is not accepted. It prints as a sentence.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Refusal {
    /// The text is not a proof in a known version of the format, or its heading is wrong.
    #[error("{cause}")]
    #[non_exhaustive]
    Document {
        /// What is wrong.
        cause: String,
    },
    /// A step is damaged or does not follow.
    #[error("step {step} is wrong: {cause}")]
    #[non_exhaustive]
    Step {
        /// Its index in `steps`, from 0.
        step: usize,
        /// What is wrong.
        cause: String,
    },
    /// The check gave up. This is not a "no".
    #[error(transparent)]
    Limit(#[from] Limit),
}

pub(super) fn unread(cause: impl Into<String>) -> Refusal {
    Refusal::Document {
        cause: cause.into(),
    }
}

pub(super) fn wrong(step: usize, cause: impl Into<String>) -> Refusal {
    Refusal::Step {
        step,
        cause: cause.into(),
    }
}

pub(super) fn flawed(Flaw { step, cause }: Flaw) -> Refusal {
    wrong(step, cause)
}

/// A stranger's text, fit for a message.
pub(super) fn cite(text: &str) -> String {
    format!("`{}`", String::from_iter(printable(&shorten(text, 120))))
}
