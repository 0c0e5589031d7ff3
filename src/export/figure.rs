//! What stands at each step of a proof tree, in any format.

use std::ops::Range;

use super::line::Line;
use crate::proof::StepNumber;

/// A judgment and how it follows. A figure is a list of them, with the root last.
#[derive(Default)]
pub(super) struct Node {
    /// The step of the proof that it shows.
    pub(super) step: StepNumber,
    /// Earlier nodes.
    pub(super) premises: Vec<usize>,
    pub(super) word: Option<Line>,
    /// What stands beside the bar. A hypothesis has no bar.
    pub(super) label: Option<Line>,
    /// What stands under the bar, one row under another.
    pub(super) statement: Vec<Line>,
    /// The statement without its string, term and formula, for where its subproof is set apart.
    pub(super) brief: Line,
    /// The words above it.
    pub(super) words: Option<Words>,
}

/// The words of a subproof.
#[derive(Clone)]
pub(super) enum Words {
    /// They stand together, at these code points.
    Span(Range<usize>),
    /// With their gaps and hypotheses.
    String(Line),
}

impl Node {
    pub(super) fn bytes(&self) -> usize {
        let lines = self.word.iter().chain(&self.label).chain(&self.statement);
        size_of::<Node>() + lines.map(Line::bytes).sum::<usize>()
    }
}
