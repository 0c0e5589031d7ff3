//! Proofs in natural deduction. Only the checker can build one, so the search need not be trusted.

mod checker;
mod eta;
mod formula;
mod inference;
mod instances;
mod linking;
mod stretches;
mod string;
mod term;
#[cfg(test)]
mod tests;

pub use checker::Proof;
pub(crate) use checker::{Checked, check, linking};
pub(crate) use formula::{Formulas, Token, declared};
pub(crate) use inference::{Inference, StepNumber, Term};
pub(crate) use instances::{Formula, FormulaId};
pub(crate) use linking::{Linking, StepLinks};
pub(crate) use string::{Antecedent, Mark};
pub(crate) use term::{Piece, Terms};

/// Which alternative is taken at each `;` that is reached, from left to right.
pub(crate) type Choices = smallvec::SmallVec<[u32; 4]>;

/// A step that has not been checked. Only leaves and rules have choices.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Claim {
    pub(crate) inference: Inference,
    pub(crate) choices: Choices,
}

/// What is claimed to be a proof: its steps, the conclusion last, and the goal's choices.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Derivation {
    pub(crate) steps: Vec<Claim>,
    pub(crate) goal: Choices,
}

/// Why a derivation is no proof.
#[derive(Debug, thiserror::Error)]
#[error("step {step} is wrong: {cause}")]
pub(crate) struct Flaw {
    pub(crate) step: usize,
    pub(crate) cause: String,
}

/// A result, or else why the step in hand is wrong.
type Checking<T> = Result<T, String>;
