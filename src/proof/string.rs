//! The string of a step: its words and open hypotheses in their order, with its gaps. Each rule of
//! the checker is one operation on strings, and one on formulas.

use smallvec::SmallVec;

use super::StepNumber;
use crate::category::Gap;

/// One place in a string.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mark {
    /// A stretch of the word or hypothesis at the step `leaf`, numbered from 0. One with n gaps has
    /// n + 1 stretches, and a word's empty stretches leave no mark.
    Stretch {
        leaf: StepNumber,
        number: u8,
    },
    Gap,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Antecedent(SmallVec<[Mark; 4]>);

impl Antecedent {
    /// A leaf by itself, given whether each of its stretches has anything in it.
    pub(crate) fn leaf(leaf: StepNumber, stretches: impl Iterator<Item = bool>) -> Antecedent {
        let mut marks = SmallVec::new();
        for (is_filled, number) in stretches.zip(0..) {
            if number > 0 {
                marks.push(Mark::Gap);
            }
            if is_filled {
                marks.push(Mark::Stretch { leaf, number });
            }
        }
        Antecedent(marks)
    }

    pub(crate) fn marks(&self) -> &[Mark] {
        &self.0
    }

    /// `Γ, Δ`
    pub(crate) fn concatenate(mut self, right: &Antecedent) -> Antecedent {
        self.0.extend_from_slice(&right.0);
        self
    }

    /// `Γ|ₖΔ`, if there is such a gap.
    pub(crate) fn wrap(&self, gap: Gap, inner: &Antecedent) -> Option<Antecedent> {
        let (before, after) = self.around(gap)?;
        Some(Antecedent([before, &inner.0, after].concat().into()))
    }

    /// `Γ|ₖΛ`, if there is such a gap.
    pub(crate) fn close(&self, gap: Gap) -> Option<Antecedent> {
        self.wrap(gap, &Antecedent::default())
    }

    /// The marks on either side of a gap.
    pub(crate) fn around(&self, gap: Gap) -> Option<(&[Mark], &[Mark])> {
        let mut gaps = (0..self.0.len()).filter(|position| self.0[*position] == Mark::Gap);
        let position = gaps.nth(gap.index())?;
        Some((&self.0[..position], &self.0[position + 1..]))
    }

    /// What stands between these first and last marks, if the string starts and ends with them.
    pub(crate) fn between(&self, first: &[Mark], last: &[Mark]) -> Option<Antecedent> {
        let middle = self.0.strip_prefix(first)?.strip_suffix(last)?;
        Some(Antecedent(middle.into()))
    }

    /// The string with a gap opened after some marks, if that makes it the given gap.
    pub(crate) fn open(&self, gap: Gap, position: usize) -> Option<Antecedent> {
        self.excise(gap, position, 0)
    }

    /// The `Γ` for which this is `Γ|ₖΔ`, if there is one.
    pub(crate) fn extract(&self, gap: Gap, inner: &Antecedent) -> Option<Antecedent> {
        self.excise(gap, self.find(&inner.0)?, inner.0.len())
    }

    fn excise(&self, gap: Gap, position: usize, length: usize) -> Option<Antecedent> {
        let before = self.0.get(..position)?;
        let after = self.0.get(position + length..)?;
        let earlier = before.iter().filter(|mark| **mark == Mark::Gap).count();
        (earlier == gap.index()).then(|| Antecedent([before, &[Mark::Gap], after].concat().into()))
    }

    /// The string with each stretch of `old` replaced by that of `new`, if it holds them all.
    /// Whatever fills the gaps of `old` stays where it is.
    pub(crate) fn substitute(mut self, old: &Antecedent, new: &Antecedent) -> Option<Antecedent> {
        for (old, new) in old.stretches().zip(new.stretches()) {
            let position = self.find(old)?;
            self.0.drain(position..position + old.len());
            self.0.insert_from_slice(position, new);
        }
        Some(self)
    }

    fn stretches(&self) -> impl Iterator<Item = &[Mark]> {
        self.0.split(|mark| *mark == Mark::Gap)
    }

    /// Where some marks, of which the first is a hypothesis's, stand together.
    fn find(&self, marks: &[Mark]) -> Option<usize> {
        let position = self.0.iter().position(|mark| Some(mark) == marks.first())?;
        self.0[position..].starts_with(marks).then_some(position)
    }
}
