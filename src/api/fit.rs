//! Fitting the costs of a ranked grammar.

pub use crate::fit::FitError;
use crate::grammar::Grammar;

/// Fits the `weigh` tables of a grammar to labelled sentences, one JSON object a line, and gives the
/// rows as the text of a grammar. With several grammars, such as one with a dictionary and one
/// without, the costs are fitted to serve them all.
///
/// ```
/// let grammar = tacg::Grammar::parse("bank : s = noun\nbank : s = verb\nweigh tag(this)")?;
/// let example = r#"{"text": "bank", "words": [{"span": [0, 4], "tag": "verb"}]}"#;
/// assert!(tacg::api::fit(&[grammar], example)?.contains("\n  verb -"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn fit(grammars: &[Grammar], examples: &str) -> Result<String, FitError> {
    crate::fit::fit(grammars, examples)
}
