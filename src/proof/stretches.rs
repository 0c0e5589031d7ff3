//! The gaps in a proof's phrases, and its strings as they are written.

use super::FormulaId;
use super::StepNumber;
use super::{Formula, Mark, Piece, Proof, Terms};
use crate::base::budget::deep;
use crate::category::stretches;
use crate::lattice::Stretch;

/// How a gap in a string is written.
const GAP: &str = "_";

impl Proof {
    /// How many gaps the phrase of a step has.
    pub(crate) fn gaps(&self, step: StepNumber) -> usize {
        self.gaps_of(self.concluded(step))
    }

    fn gaps_of(&self, formula: FormulaId) -> usize {
        match self.formula(formula) {
            Formula::Basic(name, _) => self.checked().grammar.categories.basic_gaps(name),
            Formula::Compound(compound) => {
                let parts = compound.map(|_, part| deep(|| self.gaps_of(*part)));
                parts.gaps().unwrap_or(0)
            }
        }
    }

    /// Whether it has a rule that the Lambek calculus lacks, or a word with gaps.
    pub(crate) fn is_discontinuous(&self) -> bool {
        let categories = &self.checked().grammar.categories;
        let lexemes = &self.checked().grammar.lexemes;
        self.steps().any(|step| match self.edge(step) {
            Some(edge) => categories.gaps(lexemes.category(edge.lexeme).category) > 0,
            None => self
                .inference(step)
                .connective()
                .is_some_and(|connective| !connective.is_lambek()),
        })
    }

    /// Whether the nth stretch of a step is one that its word leaves empty.
    pub(crate) fn is_empty_stretch(&self, step: StepNumber, number: u8) -> bool {
        let checked = self.checked();
        let stretches = self
            .edge(step)
            .and_then(|edge| checked.lattice.stretches(&checked.grammar, edge));
        stretches.is_some_and(|stretches| stretches[usize::from(number)] == Stretch::Empty)
    }
}

impl Terms<'_> {
    /// A string such as `likes x1 _`.
    pub(crate) fn string(&self, marks: &[Mark]) -> String {
        let mut out = String::new();
        for (position, mark) in marks.iter().enumerate() {
            if position > 0 {
                out.push(' ');
            }
            self.write_mark(*mark, &mut |piece| piece.append_to(&mut out));
        }
        out
    }

    /// What has no text of its own for a later stretch has a prime for each gap before that.
    pub(crate) fn write_mark(&self, mark: Mark, out: &mut impl FnMut(Piece<'_>)) {
        let Mark::Stretch { leaf, number } = mark else {
            return out(Piece::Text(GAP));
        };
        match self.proof.edge(leaf) {
            Some(edge) if !self.proof.is_of_sequent() && self.proof.gaps(leaf) > 0 => {
                return out(Piece::Text(
                    stretches(&edge.word).nth(number.into()).unwrap_or_default(),
                ));
            }
            Some(edge) => out(Piece::Text(&edge.word)),
            None => out(self.variable(leaf)),
        }
        out(Piece::Text(&"′".repeat(number.into())));
    }
}
