//! Proofs and meanings, written out: one file a format, behind one [`Exporter`].
//!
//! The pictures share their parts. A `figure` says what stands at each step of a tree, `layout`
//! fits it to a width, `net` finds the axiom links, and `avm` arranges a meaning.

mod avm;
mod conllu;
mod dependency;
mod dot;
mod figure;
mod format;
mod html;
mod json;
mod latex;
mod layout;
mod line;
mod matrix;
mod net;
mod ruler;
mod sequent;
mod svg;
mod text;
mod verify;

use crate::base::budget::{EXPORT_BYTES, Limit};
use crate::meaning::{Meaning, Reading};
use crate::proof::Proof;
pub use format::{Format, Style};
pub use verify::{Refusal, verify};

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
    format: Format,
    style: Style,
    terms: bool,
    meanings: bool,
    /// `None` for features where they fit.
    features: Option<bool>,
    fragment: bool,
    width: Option<usize>,
    first_number: usize,
}

/// What is exported: a [`Proof`], or a [`Reading`] with its proof. Both convert into it.
#[derive(Clone, Debug)]
pub struct Exhibit {
    proof: Proof,
    reading: Option<(u64, Meaning)>,
}

/// Why nothing was exported.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ExportError {
    /// The format cannot show the style.
    #[error("the format {format} has no style {style}; {} have it", style.formats())]
    #[non_exhaustive]
    Unsupported {
        /// The format that was asked for.
        format: Format,
        /// The style that was asked for.
        style: Style,
    },
    /// No proof was given.
    #[error("there is no proof to export")]
    Empty,
    /// The export would be too large.
    #[error(transparent)]
    Limit(#[from] Limit),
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

    /// One document that holds all the proofs or readings, which may be of several sentences.
    pub fn export(
        &self,
        exhibits: impl IntoIterator<Item: Into<Exhibit>>,
    ) -> Result<String, ExportError> {
        self.check()?;
        let (mut exhibits, mut all, mut room) = (exhibits.into_iter(), Vec::new(), Room::new());
        exhibits.try_for_each(|exhibit| {
            let exhibit: Exhibit = exhibit.into();
            room.take(exhibit.least_bytes()).map(|()| all.push(exhibit))
        })?;
        if all.is_empty() {
            return Err(ExportError::Empty);
        }
        let (sections, room) = (&sections(&all, self.meanings), &mut Room::new());
        let document = match self.format {
            Format::Text => text::write(self, sections, room),
            Format::Latex => latex::write(self, sections, room),
            Format::Svg => svg::write(self, sections, room),
            Format::Dot => dot::write(self, sections, room),
            Format::Html => html::write(self, sections, room),
            Format::Json => json::write(self, sections, room),
            Format::Conllu => conllu::write(self, sections, room),
        }?;
        Room::new().take(document.len())?;
        Ok(document)
    }

    fn columns(&self) -> usize {
        // The text of LaTeX's `article` is 34.5 em wide.
        self.width
            .unwrap_or(if self.fragment && self.format == Format::Latex {
                68
            } else {
                100
            })
    }

    /// Whether the format has the style.
    pub(crate) fn check(&self) -> Result<(), ExportError> {
        let Exporter { format, style, .. } = *self;
        if format.has(style) {
            Ok(())
        } else {
            Err(ExportError::Unsupported { format, style })
        }
    }
}

impl Exhibit {
    /// What it counts for against the size limit while it waits, so that a list of proofs without end is not kept.
    pub(crate) fn least_bytes(&self) -> usize {
        64 * (self.proof.root() as usize + 8)
    }
}

impl From<Proof> for Exhibit {
    fn from(proof: Proof) -> Self {
        Exhibit {
            proof,
            reading: None,
        }
    }
}

impl From<Reading> for Exhibit {
    fn from(
        Reading {
            cost,
            meaning,
            proof,
            ..
        }: Reading,
    ) -> Self {
        Exhibit {
            proof,
            reading: Some((cost, meaning)),
        }
    }
}

impl From<&Proof> for Exhibit {
    fn from(proof: &Proof) -> Self {
        proof.clone().into()
    }
}

impl From<&Reading> for Exhibit {
    fn from(reading: &Reading) -> Self {
        reading.clone().into()
    }
}

/// An exhibit in its place in a document.
struct Section<'a> {
    proof: &'a Proof,
    cost: Option<u64>,
    /// If there is one and it is to be shown.
    meaning: Option<&'a Meaning>,
    /// Whether it is the first of its input.
    opens: bool,
    /// Such as "Reading 2, cost 1", if its input has several.
    title: Option<String>,
}

fn sections(exhibits: &[Exhibit], meanings: bool) -> Vec<Section<'_>> {
    let mut sections = Vec::new();
    for alike in exhibits.chunk_by(|a, b| a.proof.input() == b.proof.input()) {
        for (Exhibit { proof, reading }, number) in alike.iter().zip(1..) {
            let cost = reading.as_ref().map(|(cost, _)| *cost);
            let meaning = reading
                .as_ref()
                .filter(|_| meanings)
                .map(|(_, meaning)| meaning);
            let title = (alike.len() > 1).then(|| match cost.filter(|_| meanings) {
                Some(cost) => format!("Reading {number}, cost {cost}"),
                None => format!("Proof {number}"),
            });
            sections.push(Section {
                proof,
                cost,
                meaning,
                opens: number == 1,
                title,
            });
        }
    }
    sections
}

/// What is left of the size limit. Terms and sequents make an export grow as the square of the
/// proof, so it is metered while it is built.
#[derive(Clone, Copy)]
struct Room {
    left: usize,
    /// The bytes of drafts that were thrown away.
    wasted: usize,
}

impl Room {
    fn new() -> Self {
        Room {
            left: EXPORT_BYTES,
            wasted: 0,
        }
    }

    fn take(&mut self, bytes: usize) -> Result<(), Limit> {
        self.left = self.left.checked_sub(bytes).ok_or(Limit::Export)?;
        Ok(())
    }
}
