//! One answer to who did what to whom.

use std::ops::Range;

use serde::Serialize;

use super::as_pair;

/// One argument of one predicate. Spans count the code points of the text as given.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Case {
    /// The predicate's own word.
    #[serde(rename = "pred", serialize_with = "as_pair")]
    pub predicate: Range<usize>,
    /// The predicate's dictionary form.
    pub lemma: String,
    /// The argument's head word.
    #[serde(rename = "arg", serialize_with = "as_pair")]
    pub argument: Range<usize>,
    /// The whole compound that the head word ends.
    #[serde(serialize_with = "as_pair")]
    pub phrase: Range<usize>,
    /// The surface case, even where no particle shows it.
    pub case: String,
    /// The deep case, if the grammar gives one.
    pub role: Option<String>,
    /// The argument's whole phrase, with its modifiers.
    #[serde(serialize_with = "as_pair")]
    pub extent: Range<usize>,
    /// The text of that phrase.
    pub text: String,
    /// How likely the answer is to be right, from 0 to 1.
    pub confidence: f32,
}
