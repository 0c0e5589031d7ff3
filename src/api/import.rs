//! Other systems' grammars and dictionaries, rewritten in the grammar language.

use std::path::Path;

use annotate_snippets::Level;

use crate::base::text::{Decoding, Diagnostic, Error};
use crate::import::{self, jumandic, nltk, wordnet};

/// An imported grammar.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Import {
    /// The text of a `.tacg` file.
    pub grammar: String,
    /// The places at which it does not behave as its source does.
    pub warnings: Vec<Diagnostic>,
}

impl Import {
    /// Each warning as it is printed, with its source line.
    pub fn rendered_warnings(&self, in_colour: bool) -> impl Iterator<Item = String> {
        let warnings = self.warnings.iter();
        warnings.map(move |warning| warning.render(Level::WARNING, in_colour))
    }

    fn new(import::Import { grammar, warnings }: import::Import) -> Self {
        Import { grammar, warnings }
    }
}

/// The kinds of NLTK's grammars.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NltkFormat {
    /// A context-free grammar, with probabilities or without.
    Cfg,
    /// A feature grammar.
    Fcfg,
    /// A CCG lexicon.
    Ccg,
}

/// Imports the text of one of NLTK's grammars, as `tacg import nltk` does. Messages call it `name`.
/// If no format is given, it is told from the extension of `name`, or else from the text.
///
/// ```
/// let import = tacg::api::import_nltk("rain.cfg", "S -> 'it' V\nV -> 'rains'", None)?;
/// assert!(tacg::Grammar::parse(&import.grammar)?.prove("it rains").is_ok());
/// # Ok::<(), tacg::Error>(())
/// ```
pub fn import_nltk(
    name: impl AsRef<Path>,
    text: &str,
    format: Option<NltkFormat>,
) -> Result<Import, Error> {
    let format = format.map(|format| match format {
        NltkFormat::Cfg => nltk::Format::Cfg,
        NltkFormat::Fcfg => nltk::Format::Fcfg,
        NltkFormat::Ccg => nltk::Format::Ccg,
    });
    nltk::import_text(name.as_ref(), text, format).map(Import::new)
}

/// Imports the folder of the JUMAN dictionary's `.csv` files, for the grammar `japanese`.
pub fn import_jumandic(folder: impl AsRef<Path>, decoding: Decoding) -> Result<Import, Error> {
    jumandic::import(folder.as_ref(), decoding).map(Import::new)
}

/// Imports the folder of WordNet's database, for the grammar `english`.
pub fn import_wordnet(folder: impl AsRef<Path>) -> Result<Import, Error> {
    import_wordnet_decoding(folder, Decoding::default())
}

/// As [`import_wordnet`], for a database whose encoding is given.
pub fn import_wordnet_decoding(
    folder: impl AsRef<Path>,
    decoding: Decoding,
) -> Result<Import, Error> {
    wordnet::import(folder.as_ref(), decoding).map(Import::new)
}
