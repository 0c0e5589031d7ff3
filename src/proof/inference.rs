//! The rules of natural deduction: an introduction and an elimination for each connective.
//! `Γ|ₖΔ` is `Γ` with `Δ` in its kth gap, and `Λ` is the empty string.

use std::fmt;

use crate::base::id::id;
use crate::category::{Category, Connective, Gap, numbered};
use crate::grammar::rules::RuleId;

id! {
    /// A step of a derivation. They are numbered from 0, each after its premises.
    #[derive(serde::Serialize)]
    pub(crate) struct StepNumber(u32);
}

impl fmt::Display for StepNumber {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// How a step follows. Premises are numbers of earlier steps, in the order of the connective's parts.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Inference {
    /// An edge of the lattice. For a word with gaps, that of its first stretch that is not empty.
    Word(u32),
    /// A hypothesis of this category, which is a number in the grammar's table.
    Hypothesis(Category),
    /// From `Γ ⊢ b/a` and `Δ ⊢ a`: `Γ, Δ ⊢ b`.
    OverElimination([StepNumber; 2]),
    /// From `Δ ⊢ a` and `Γ ⊢ a\b`: `Δ, Γ ⊢ b`.
    UnderElimination([StepNumber; 2]),
    /// From `Γ, a ⊢ b`: `Γ ⊢ b/a`.
    OverIntroduction {
        body: StepNumber,
        hypothesis: StepNumber,
    },
    /// From `a, Γ ⊢ b`: `Γ ⊢ a\b`.
    UnderIntroduction {
        body: StepNumber,
        hypothesis: StepNumber,
    },
    /// From `Γ ⊢ a` and `Δ ⊢ b`: `Γ, Δ ⊢ a*b`.
    ProductIntroduction([StepNumber; 2]),
    /// From `Δ ⊢ a*b` and `…a, b… ⊢ c`: `…Δ… ⊢ c`.
    ProductElimination {
        premises: [StepNumber; 2],
        hypotheses: [StepNumber; 2],
    },
    /// From `Γ ⊢ b↑ₖa` and `Δ ⊢ a`: `Γ|ₖΔ ⊢ b`.
    UpElimination(Gap, [StepNumber; 2]),
    /// From `Δ ⊢ a` and `Γ ⊢ a↓ₖb`: `Δ|ₖΓ ⊢ b`.
    DownElimination(Gap, [StepNumber; 2]),
    /// From `Γ|ₖa ⊢ b`: `Γ ⊢ b↑ₖa`.
    UpIntroduction {
        gap: Gap,
        body: StepNumber,
        hypothesis: StepNumber,
    },
    /// From `a|ₖΓ ⊢ b`: `Γ ⊢ a↓ₖb`.
    DownIntroduction {
        gap: Gap,
        body: StepNumber,
        hypothesis: StepNumber,
    },
    /// From `Γ ⊢ a` and `Δ ⊢ b`: `Γ|ₖΔ ⊢ a⊙ₖb`.
    WrapIntroduction(Gap, [StepNumber; 2]),
    /// From `Δ ⊢ a⊙ₖb` and `…a|ₖb… ⊢ c`: `…Δ… ⊢ c`.
    WrapElimination {
        gap: Gap,
        premises: [StepNumber; 2],
        hypotheses: [StepNumber; 2],
    },
    /// From `Γ ⊢ a`: `Γ|ₖΛ ⊢ ^ₖa`.
    BridgeIntroduction(Gap, StepNumber),
    /// From `Δ ⊢ ^ₖa` and `…a|ₖΛ… ⊢ c`: `…Δ… ⊢ c`.
    BridgeElimination {
        gap: Gap,
        premises: [StepNumber; 2],
        hypothesis: StepNumber,
    },
    /// From `Γ|ₖΛ ⊢ a`: `Γ ⊢ ˇₖa`. The gap opens after `position` marks of the premise's string.
    SplitIntroduction {
        gap: Gap,
        body: StepNumber,
        position: u32,
    },
    /// From `Γ ⊢ ˇₖa`: `Γ|ₖΛ ⊢ a`.
    SplitElimination(Gap, StepNumber),
    /// From `Γ ⊢ a`, where each hypothesis in `Γ` has a `□`: `Γ ⊢ □a`.
    BoxIntroduction(StepNumber),
    /// From `Γ ⊢ □a`: `Γ ⊢ a`.
    BoxElimination(StepNumber),
    /// One of the grammar's rules, and its daughters.
    Rule(RuleId, Vec<StepNumber>),
}

/// A step's lambda term by the Curry–Howard correspondence: what is left of it, word order aside.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Term<'a> {
    /// An edge of the lattice.
    Word(u32),
    Variable,
    Application {
        function: StepNumber,
        argument: StepNumber,
    },
    Abstraction {
        hypothesis: StepNumber,
        body: StepNumber,
    },
    Pair([StepNumber; 2]),
    /// The body, with two hypotheses for the halves of the value or one for all of it.
    Let {
        hypotheses: &'a [StepNumber],
        value: StepNumber,
        body: StepNumber,
    },
    /// That of its premise.
    Same(StepNumber),
    Rule(RuleId, &'a [StepNumber]),
}

impl Inference {
    pub(crate) fn premises(&self) -> &[StepNumber] {
        match self {
            Inference::Word(_) | Inference::Hypothesis(_) => &[],
            Inference::OverElimination(premises)
            | Inference::UnderElimination(premises)
            | Inference::UpElimination(_, premises)
            | Inference::DownElimination(_, premises)
            | Inference::ProductIntroduction(premises)
            | Inference::WrapIntroduction(_, premises)
            | Inference::ProductElimination { premises, .. }
            | Inference::WrapElimination { premises, .. }
            | Inference::BridgeElimination { premises, .. } => premises,
            Inference::OverIntroduction { body, .. }
            | Inference::UnderIntroduction { body, .. }
            | Inference::UpIntroduction { body, .. }
            | Inference::DownIntroduction { body, .. }
            | Inference::SplitIntroduction { body, .. }
            | Inference::BridgeIntroduction(_, body)
            | Inference::SplitElimination(_, body)
            | Inference::BoxIntroduction(body)
            | Inference::BoxElimination(body) => std::slice::from_ref(body),
            Inference::Rule(_, daughters) => daughters,
        }
    }

    /// The hypotheses that the step discharges.
    pub(crate) fn discharged(&self) -> &[StepNumber] {
        match self {
            Inference::OverIntroduction { hypothesis, .. }
            | Inference::UnderIntroduction { hypothesis, .. }
            | Inference::UpIntroduction { hypothesis, .. }
            | Inference::DownIntroduction { hypothesis, .. }
            | Inference::BridgeElimination { hypothesis, .. } => std::slice::from_ref(hypothesis),
            Inference::ProductElimination { hypotheses, .. }
            | Inference::WrapElimination { hypotheses, .. } => hypotheses,
            Inference::Word(_)
            | Inference::Hypothesis(_)
            | Inference::OverElimination(_)
            | Inference::UnderElimination(_)
            | Inference::UpElimination(..)
            | Inference::DownElimination(..)
            | Inference::ProductIntroduction(_)
            | Inference::WrapIntroduction(..)
            | Inference::BridgeIntroduction(..)
            | Inference::SplitIntroduction { .. }
            | Inference::SplitElimination(..)
            | Inference::BoxIntroduction(_)
            | Inference::BoxElimination(_)
            | Inference::Rule(..) => &[],
        }
    }

    pub(crate) fn term(&self) -> Term<'_> {
        match *self {
            Inference::Word(edge) => Term::Word(edge),
            Inference::Hypothesis(_) => Term::Variable,
            Inference::OverElimination([function, argument])
            | Inference::UnderElimination([argument, function])
            | Inference::UpElimination(_, [function, argument])
            | Inference::DownElimination(_, [argument, function]) => {
                Term::Application { function, argument }
            }
            Inference::OverIntroduction { body, hypothesis }
            | Inference::UnderIntroduction { body, hypothesis }
            | Inference::UpIntroduction {
                body, hypothesis, ..
            }
            | Inference::DownIntroduction {
                body, hypothesis, ..
            } => Term::Abstraction { hypothesis, body },
            Inference::ProductIntroduction(halves) | Inference::WrapIntroduction(_, halves) => {
                Term::Pair(halves)
            }
            Inference::ProductElimination { premises, .. }
            | Inference::WrapElimination { premises, .. }
            | Inference::BridgeElimination { premises, .. } => Term::Let {
                hypotheses: self.discharged(),
                value: premises[0],
                body: premises[1],
            },
            Inference::BridgeIntroduction(_, body)
            | Inference::SplitIntroduction { body, .. }
            | Inference::SplitElimination(_, body)
            | Inference::BoxIntroduction(body)
            | Inference::BoxElimination(body) => Term::Same(body),
            Inference::Rule(rule, ref daughters) => Term::Rule(rule, daughters),
        }
    }

    /// The connective that it introduces or eliminates.
    pub(crate) fn connective(&self) -> Option<Connective> {
        Some(match *self {
            Inference::Word(_) | Inference::Hypothesis(_) | Inference::Rule(..) => return None,
            Inference::OverElimination(_) | Inference::OverIntroduction { .. } => Connective::Over,
            Inference::UnderElimination(_) | Inference::UnderIntroduction { .. } => {
                Connective::Under
            }
            Inference::ProductIntroduction(_) | Inference::ProductElimination { .. } => {
                Connective::Product
            }
            Inference::UpElimination(gap, _) | Inference::UpIntroduction { gap, .. } => {
                Connective::Up(gap)
            }
            Inference::DownElimination(gap, _) | Inference::DownIntroduction { gap, .. } => {
                Connective::Down(gap)
            }
            Inference::WrapIntroduction(gap, _) | Inference::WrapElimination { gap, .. } => {
                Connective::Wrap(gap)
            }
            Inference::BridgeIntroduction(gap, _) | Inference::BridgeElimination { gap, .. } => {
                Connective::Bridge(gap)
            }
            Inference::SplitIntroduction { gap, .. } | Inference::SplitElimination(gap, _) => {
                Connective::Split(gap)
            }
            Inference::BoxIntroduction(_) | Inference::BoxElimination(_) => Connective::Box,
        })
    }

    /// The rule of a connective that has this name in JSON, if it takes these premises and hypotheses.
    /// Only a `ˇI` has a position.
    pub(crate) fn named(
        rule: &str,
        premises: &[StepNumber],
        discharged: &[StepNumber],
        position: u32,
    ) -> Option<Inference> {
        let gaps = (0..Gap::MOST).filter_map(Gap::after);
        let rules = gaps.flat_map(|gap| Inference::with_gap(gap, premises, discharged, position));
        rules.into_iter().find(|inference| inference.rule() == rule)
    }

    /// The rules of the connectives that take these premises and hypotheses.
    fn with_gap(
        gap: Gap,
        premises: &[StepNumber],
        discharged: &[StepNumber],
        position: u32,
    ) -> Vec<Inference> {
        match (premises, discharged) {
            (&[body], []) => vec![
                Inference::BridgeIntroduction(gap, body),
                Inference::SplitIntroduction {
                    gap,
                    body,
                    position,
                },
                Inference::SplitElimination(gap, body),
                Inference::BoxIntroduction(body),
                Inference::BoxElimination(body),
            ],
            (&[body], &[hypothesis]) => vec![
                Inference::OverIntroduction { body, hypothesis },
                Inference::UnderIntroduction { body, hypothesis },
                Inference::UpIntroduction {
                    gap,
                    body,
                    hypothesis,
                },
                Inference::DownIntroduction {
                    gap,
                    body,
                    hypothesis,
                },
            ],
            (&[a, b], []) => vec![
                Inference::OverElimination([a, b]),
                Inference::UnderElimination([a, b]),
                Inference::ProductIntroduction([a, b]),
                Inference::UpElimination(gap, [a, b]),
                Inference::DownElimination(gap, [a, b]),
                Inference::WrapIntroduction(gap, [a, b]),
            ],
            (&[a, b], &[hypothesis]) => vec![Inference::BridgeElimination {
                gap,
                premises: [a, b],
                hypothesis,
            }],
            (&[a, b], &[left, right]) => vec![
                Inference::ProductElimination {
                    premises: [a, b],
                    hypotheses: [left, right],
                },
                Inference::WrapElimination {
                    gap,
                    premises: [a, b],
                    hypotheses: [left, right],
                },
            ],
            _ => Vec::new(),
        }
    }

    /// The same rule, with as many other premises and hypotheses.
    pub(super) fn with_steps(
        &self,
        premises: &[StepNumber],
        discharged: &[StepNumber],
    ) -> Inference {
        if let Inference::Rule(rule, _) = self {
            return Inference::Rule(*rule, premises.to_vec());
        }
        let position = self.split_position().unwrap_or(0);
        Inference::named(self.rule(), premises, discharged, position)
            .unwrap_or_else(|| self.clone())
    }

    /// For a `ˇI`, how many marks of its premise's string stand before the gap that it opens.
    pub(crate) fn split_position(&self) -> Option<u32> {
        match self {
            Inference::SplitIntroduction { position, .. } => Some(*position),
            _ => None,
        }
    }

    /// Whether it introduces its connective.
    pub(crate) fn is_introduction(&self) -> bool {
        self.name().ends_with('I')
    }

    /// Its name in JSON, where a leaf has one too.
    pub(crate) fn rule(&self) -> &'static str {
        match self {
            Inference::Word(_) => "word",
            Inference::Hypothesis(_) => "hypothesis",
            Inference::OverElimination(_) => "/E",
            Inference::UnderElimination(_) => "\\E",
            Inference::OverIntroduction { .. } => "/I",
            Inference::UnderIntroduction { .. } => "\\I",
            Inference::ProductIntroduction(_) => "*I",
            Inference::ProductElimination { .. } => "*E",
            Inference::UpElimination(gap, _) => numbered!("↑", gap, "E"),
            Inference::DownElimination(gap, _) => numbered!("↓", gap, "E"),
            Inference::UpIntroduction { gap, .. } => numbered!("↑", gap, "I"),
            Inference::DownIntroduction { gap, .. } => numbered!("↓", gap, "I"),
            Inference::WrapIntroduction(gap, _) => numbered!("⊙", gap, "I"),
            Inference::WrapElimination { gap, .. } => numbered!("⊙", gap, "E"),
            Inference::BridgeIntroduction(gap, _) => numbered!("^", gap, "I"),
            Inference::BridgeElimination { gap, .. } => numbered!("^", gap, "E"),
            Inference::SplitIntroduction { gap, .. } => numbered!("ˇ", gap, "I"),
            Inference::SplitElimination(gap, _) => numbered!("ˇ", gap, "E"),
            Inference::BoxIntroduction(_) => "□I",
            Inference::BoxElimination(_) => "□E",
            Inference::Rule(..) => "rule",
        }
    }

    /// The name that stands beside the step's line; none for a leaf.
    pub(crate) fn name(&self) -> &'static str {
        if self.premises().is_empty() {
            ""
        } else {
            self.rule()
        }
    }
}
