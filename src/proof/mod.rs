//! Proofs in natural deduction. Only the checker can build one, so the search need not be trusted.

mod checker;
mod formula;
mod term;
#[cfg(test)]
mod tests;

pub use checker::Proof;
pub(crate) use checker::check;
pub(crate) use formula::{Formula, Formulas, Token, declared};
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

/// How a step follows. Premises are numbers of earlier steps, in the order of the words.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Inference {
    /// An edge of the lattice.
    Word(u32),
    /// A hypothesis of this category, which is a number in the grammar's table.
    Hypothesis(crate::category::Category),
    /// `b/a, a ⊢ b`
    OverElimination([u32; 2]),
    /// `a, a\b ⊢ b`
    UnderElimination([u32; 2]),
    /// Discharges `hypothesis`, which must be the last assumption of `body`.
    OverIntroduction {
        body: u32,
        hypothesis: u32,
    },
    /// Discharges `hypothesis`, which must be the first assumption of `body`.
    UnderIntroduction {
        body: u32,
        hypothesis: u32,
    },
    ProductIntroduction([u32; 2]),
    /// A proof of a product, and one that has its halves as neighbouring `hypotheses`.
    ProductElimination {
        premises: [u32; 2],
        hypotheses: [u32; 2],
    },
    /// One of the grammar's rules, and its daughters.
    Rule(u32, Vec<u32>),
}

impl Inference {
    pub(crate) fn premises(&self) -> &[u32] {
        match self {
            Inference::Word(_) | Inference::Hypothesis(_) => &[],
            Inference::OverElimination(premises)
            | Inference::UnderElimination(premises)
            | Inference::ProductIntroduction(premises)
            | Inference::ProductElimination { premises, .. } => premises,
            Inference::OverIntroduction { body, .. }
            | Inference::UnderIntroduction { body, .. } => std::slice::from_ref(body),
            Inference::Rule(_, daughters) => daughters,
        }
    }

    /// The hypotheses that the step discharges.
    pub(crate) fn discharged(&self) -> &[u32] {
        match self {
            Inference::OverIntroduction { hypothesis, .. }
            | Inference::UnderIntroduction { hypothesis, .. } => std::slice::from_ref(hypothesis),
            Inference::ProductElimination { hypotheses, .. } => hypotheses,
            _ => &[],
        }
    }

    /// Its name in JSON, where a leaf has one too.
    pub(crate) fn rule(&self) -> &'static str {
        match self {
            Inference::Word(_) => "word",
            Inference::Hypothesis(_) => "hypothesis",
            _ => self.name(),
        }
    }

    /// The name that stands beside the step's line; none for a leaf.
    pub(crate) fn name(&self) -> &'static str {
        match self {
            Inference::Word(_) | Inference::Hypothesis(_) => "",
            Inference::OverElimination(_) => "/E",
            Inference::UnderElimination(_) => "\\E",
            Inference::OverIntroduction { .. } => "/I",
            Inference::UnderIntroduction { .. } => "\\I",
            Inference::ProductIntroduction(_) => "*I",
            Inference::ProductElimination { .. } => "*E",
            Inference::Rule(..) => "rule",
        }
    }
}
