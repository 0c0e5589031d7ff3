//! Other systems' grammars and dictionaries, rewritten in the grammar language.
//!
//! Each importer is a function from a path, that of a file or a folder, to an [`Import`]. What it
//! cannot translate it refuses, as an [`Error::Invalid`](crate::Error::Invalid) with the lines.

pub(crate) mod jumandic;
pub(crate) mod nltk;
pub(crate) mod wordnet;

use crate::base::text::Diagnostic;

#[derive(Debug)]
pub(crate) struct Import {
    /// The text of a `.tacg` file.
    pub(crate) grammar: String,
    /// The places at which it does not behave as its source does.
    pub(crate) warnings: Vec<Diagnostic>,
}
