//! What an export shows, and how.

use super::format::{Format, Style};

/// Writes proofs in one [`Format`].
///
/// ```
/// use tacg::{Exporter, Format, Style};
///
/// let grammar = tacg::Grammar::parse("Hanako : np\nsleeps : np\\s")?;
/// let parse = grammar.prove("Hanako sleeps")?;
/// let picture = Exporter::new(Format::Svg).style(Style::Net).export(parse.proofs())?;
/// assert!(picture.starts_with("<svg"));
///
/// let page = Exporter::new(Format::Html).terms(true).export(parse.readings().flatten())?;
/// assert!(page.contains("sleeps(Hanako)"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Exporter {
    pub(super) format: Format,
    pub(super) style: Style,
    pub(super) terms: bool,
    pub(super) meanings: bool,
    /// `None` for features where they fit.
    pub(super) features: Option<bool>,
    /// `None` for strings where a proof is discontinuous.
    pub(super) strings: Option<bool>,
    pub(super) eta_short: bool,
    pub(super) names: bool,
    pub(super) formulas: bool,
    pub(super) types: bool,
    pub(super) reduction: bool,
    pub(super) fragment: bool,
    pub(super) width: Option<usize>,
    pub(super) first_number: usize,
}

impl Exporter {
    /// Natural deduction without terms. Meanings are shown in `html` and `json`.
    pub fn new(format: Format) -> Self {
        Exporter {
            format,
            style: Style::Natural,
            terms: false,
            meanings: matches!(format, Format::Html | Format::Json),
            features: None,
            strings: None,
            eta_short: false,
            names: false,
            formulas: false,
            types: false,
            reduction: false,
            fragment: false,
            width: None,
            first_number: 1,
        }
    }

    /// How the proof is drawn.
    #[must_use]
    pub fn style(self, style: Style) -> Self {
        Exporter { style, ..self }
    }

    /// Whether each step has its lambda term.
    #[must_use]
    pub fn terms(self, terms: bool) -> Self {
        Exporter { terms, ..self }
    }

    /// Whether each step has its reduced formula, from those of the words down. If the grammar only
    /// translates its meanings, the formula of the reading follows the proof.
    #[must_use]
    pub fn formulas(self, formulas: bool) -> Self {
        Exporter { formulas, ..self }
    }

    /// Whether each step has the type of its formula.
    #[must_use]
    pub fn types(self, types: bool) -> Self {
        Exporter { types, ..self }
    }

    /// Whether the reduction of the proof's term follows it, one β-step a line.
    #[must_use]
    pub fn reduction(self, reduction: bool) -> Self {
        Exporter { reduction, ..self }
    }

    /// Whether the categories in a picture keep the `cat` names with which they were written.
    #[must_use]
    pub fn names(self, names: bool) -> Self {
        Exporter { names, ..self }
    }

    /// Whether the meaning of a reading follows its proof.
    #[must_use]
    pub fn meanings(self, meanings: bool) -> Self {
        Exporter { meanings, ..self }
    }

    /// Whether the categories in a tree have their features. If this is not said, they have them
    /// when the tree then fits its width in one piece.
    #[must_use]
    pub fn features(self, features: bool) -> Self {
        Exporter {
            features: Some(features),
            ..self
        }
    }

    /// Whether each step of natural deduction shows its string: its words, hypotheses and gaps. If this
    /// is not said, it does in a proof that has a gap or an island.
    #[must_use]
    pub fn strings(self, strings: bool) -> Self {
        Exporter {
            strings: Some(strings),
            ..self
        }
    }

    /// Whether a tree leaves out the hypotheses that are only passed on, so that `λx. f(x)` is `f`.
    /// Nets, `json` and `conllu` are of the whole proof all the same.
    #[must_use]
    pub fn eta_short(self, eta_short: bool) -> Self {
        Exporter { eta_short, ..self }
    }

    /// Whether `latex` and `html` give only what goes inside a document of your own.
    #[must_use]
    pub fn fragment(self, fragment: bool) -> Self {
        Exporter { fragment, ..self }
    }

    /// The columns that a tree is fitted to, by setting subproofs apart; 0 for one tree of any
    /// width. In print a column is half an em. It is 100 if not said, or 68 for a `latex` fragment.
    #[must_use]
    pub fn width(self, width: usize) -> Self {
        Exporter {
            width: Some(width),
            ..self
        }
    }

    /// The number of the first input, from which `conllu` counts its `sent_id`. It is 1 if not
    /// said. Give it when several exports go into one file.
    #[must_use]
    pub fn first_number(self, first_number: usize) -> Self {
        Exporter {
            first_number,
            ..self
        }
    }

    pub(super) fn columns(&self) -> usize {
        // The text of LaTeX's `article` is 34.5 em wide.
        self.width
            .unwrap_or(if self.fragment && self.format == Format::Latex {
                68
            } else {
                100
            })
    }
}
