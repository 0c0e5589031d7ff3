//! Proofs and meanings, written out: one file a format, behind one [`Exporter`].
//!
//! The pictures share their parts. `deduction` and `sequent` make the `figure` of a tree, `layout` fits
//! it to a width, `net` finds the axiom links, and `avm` arranges a meaning. Each is made of the `line`s
//! that the `typesetter` sets.

mod avm;
mod conllu;
mod deduction;
mod dot;
mod exhibit;
mod figure;
mod format;
mod html;
mod json;
mod latex;
mod layout;
mod line;
mod mathematics;
mod matrix;
mod names;
mod net;
mod net_drawing;
mod options;
mod ruler;
mod sequent;
mod size;
mod surface;
mod svg;
mod terms;
mod text;
mod typesetter;
mod working;

use crate::base::budget::Limit;
pub use exhibit::Exhibit;
use exhibit::sections;
pub use format::{Format, Style};
pub use options::Exporter;
use size::SizeLimit;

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
    /// Formulas were asked for, and a proof has none.
    #[error("no formula can be shown: {reason}")]
    #[non_exhaustive]
    NoFormula {
        /// Why it has none.
        reason: String,
    },
    /// The export would be too large.
    #[error(transparent)]
    Limit(#[from] Limit),
}

impl Exporter {
    /// One document that holds all the proofs or readings, which may be of several sentences.
    pub fn export(
        &self,
        exhibits: impl IntoIterator<Item: Into<Exhibit>>,
    ) -> Result<String, ExportError> {
        self.check()?;
        let mut all = Vec::new();
        let mut waiting = SizeLimit::new();
        for exhibit in exhibits {
            let exhibit: Exhibit = exhibit.into();
            self.check_formulas(&exhibit)?;
            waiting.take(exhibit.least_bytes())?;
            all.push(exhibit);
        }
        if all.is_empty() {
            return Err(ExportError::Empty);
        }
        let sections = &sections(&all, self.meanings);
        let limit = &mut SizeLimit::new();
        let document = match self.format {
            Format::Text => text::write(self, sections, limit),
            Format::Latex => latex::write(self, sections, limit),
            Format::Svg => svg::write(self, sections, limit),
            Format::Dot => dot::write(self, sections, limit),
            Format::Html => html::write(self, sections, limit),
            Format::Json => json::write(self, sections, limit),
            Format::Conllu => conllu::write(self, sections, limit),
        }?;
        SizeLimit::new().take(document.len())?;
        Ok(document)
    }

    /// Whether an exhibit has the formulas that are asked for.
    fn check_formulas(&self, exhibit: &Exhibit) -> Result<(), ExportError> {
        if !(self.formulas || self.types || self.reduction)
            || exhibit::has_step_formulas(&exhibit.proof)
        {
            return Ok(());
        }
        let reason = match exhibit.reading.as_ref().map(|reading| &reading.formula) {
            Some(Ok(_)) if !self.reduction => return Ok(()),
            Some(Err(error)) if !self.reduction => error.to_string(),
            _ => "only a grammar with `type` and `:=` gives its words formulas".to_owned(),
        };
        Err(ExportError::NoFormula { reason })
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
