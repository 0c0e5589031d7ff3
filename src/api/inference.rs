//! The answer to an inference problem, and how it is written.

use std::fmt;

use serde::{Serialize, Serializer};

use super::answer::{Answer, Heading, Status, Verdict};
use super::truth::ShownFormula;
use crate::analysis::listed;
use crate::base::text::shorten;
use crate::logic::Model;

/// How many axioms and characters of a model are shown to a person.
const AXIOMS_SHOWN: usize = 8;
const MODEL_SHOWN: usize = 400;

/// How a hypothesis stands to its premises.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Relation {
    /// The hypothesis is proved.
    Entailment,
    /// It is proved that the hypothesis cannot be true.
    Contradiction,
    /// The premises refute themselves.
    Inconsistent,
    /// One model of the premises makes the hypothesis true, and another does not.
    Neutral,
    /// The budget ran out, or a formula is beyond the prover. This is not a "no".
    Undecided,
}

impl Relation {
    /// As it is printed, such as `entailment`.
    pub fn name(self) -> &'static str {
        match self {
            Relation::Entailment => "entailment",
            Relation::Contradiction => "contradiction",
            Relation::Inconsistent => "inconsistent",
            Relation::Neutral => "neutral",
            Relation::Undecided => "undecided",
        }
    }
}

impl fmt::Display for Relation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl Serialize for Relation {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name())
    }
}

/// A model serialises as the text that [`Model::parse`] reads.
impl Serialize for Model {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

/// What backs a [`Relation`].
#[derive(Clone, Debug, Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Evidence {
    /// What a proof used.
    #[non_exhaustive]
    Proof {
        /// The premises, by their numbers from 1.
        premises: Vec<usize>,
        /// The axioms.
        axioms: Vec<ShownFormula>,
    },
    /// Two models of the premises.
    #[non_exhaustive]
    Models {
        /// The hypothesis is true in this one.
        true_in: Model,
        /// It is not true in this one.
        false_in: Model,
    },
    /// Why there is no answer.
    #[non_exhaustive]
    Undecided {
        /// Whether it was for want of steps, memory or time. If not, a formula is beyond the prover.
        out_of_budget: bool,
        /// The cause, in a sentence.
        reason: String,
    },
}

/// One reading of each sentence, and the relation among them.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Judgement {
    /// `None` if a sentence has no reading, or an outside prover failed.
    pub relation: Option<Relation>,
    /// The premises' formulas, and last the hypothesis's. `None` for a sentence with no reading.
    pub formulas: Vec<Option<ShownFormula>>,
    /// What backs the relation.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub evidence: Option<Evidence>,
}

impl Judgement {
    /// The relation and its evidence in a few lines, if there is a relation.
    pub fn summary(&self) -> Option<String> {
        Some(format!(
            "{}{}",
            self.relation?,
            self.evidence.as_ref()?.text()
        ))
    }
}

/// The answer of [`infer`](super::infer).
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Inference {
    /// The sentences, separated by tabs.
    pub input: String,
    /// The worst of the sentences' verdicts, or `error` if an outside prover failed.
    pub verdict: Verdict,
    /// Why there is no relation.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    /// The readings that were chosen, and their relation.
    #[serde(flatten)]
    pub judgement: Judgement,
    /// Each sentence with its own verdict.
    pub sentences: Vec<Heading>,
    /// If all were asked for, each combination of readings. The chosen one is first.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub combinations: Vec<Judgement>,
    /// Whether there are combinations beyond the limit.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub more: bool,
}

impl Inference {
    /// The relation among the readings that were chosen.
    pub fn relation(&self) -> Option<Relation> {
        self.judgement.relation
    }

    /// An answer with no relation yet, whose verdict is the worst of the sentences'.
    pub(super) fn of_sentences(sentences: Vec<Heading>) -> Self {
        let worst = sentences
            .iter()
            .rev()
            .max_by_key(|heading| heading.status());
        let failed = worst.filter(|heading| heading.status() != Status::Accepted);
        let inputs: Vec<&str> = sentences
            .iter()
            .map(|heading| heading.input.as_str())
            .collect();
        Inference {
            input: inputs.join("\t"),
            verdict: worst.map_or(Verdict::Error, |heading| heading.verdict),
            reason: failed.and_then(|heading| heading.reason.clone()),
            judgement: Judgement::default(),
            sentences,
            combinations: Vec::new(),
            more: false,
        }
    }

    fn write_judgement(&self, f: &mut fmt::Formatter<'_>, judgement: &Judgement) -> fmt::Result {
        for (index, sentence) in self.sentences.iter().enumerate() {
            let label = if index + 1 == self.sentences.len() {
                "?".to_owned()
            } else {
                format!("{}.", index + 1)
            };
            writeln!(f, "{label:<2} {}", shorten(&sentence.input, 10_000))?;
            let formula = judgement
                .formulas
                .get(index)
                .and_then(Option::as_ref)
                .map(ShownFormula::to_string);
            if let Some(formula) = formula.filter(|formula| *formula != sentence.input) {
                writeln!(f, "     {formula}")?;
            }
            match (&sentence.reason, sentence.verdict) {
                (None, Verdict::Meaningful) => {}
                (Some(reason), Verdict::Meaningful) => writeln!(f, "     {reason}")?,
                (Some(reason), verdict) => writeln!(f, "     {verdict}: {reason}")?,
                (None, verdict) => writeln!(f, "     {verdict}")?,
            }
        }
        match (judgement.summary(), &self.reason) {
            (Some(summary), _) => f.write_str(&summary),
            (_, Some(reason))
                if self
                    .sentences
                    .iter()
                    .all(|heading| heading.status() == Status::Accepted) =>
            {
                write!(f, "{}: {reason}", self.verdict)
            }
            _ => f.write_str("no relation: a sentence has no reading"),
        }
    }
}

impl From<Heading> for Inference {
    fn from(heading: Heading) -> Self {
        Inference::of_sentences(vec![heading])
    }
}

impl Evidence {
    /// What follows the name of the relation, on its line and below it.
    fn text(&self) -> String {
        match self {
            Evidence::Proof { premises, axioms } => {
                let numbers = listed(premises.iter().map(usize::to_string), "and");
                let mut text = match premises.len() {
                    0 => ", from no premise".to_owned(),
                    1 => format!(", from premise {numbers}"),
                    _ => format!(", from premises {numbers}"),
                };
                for axiom in axioms.iter().take(AXIOMS_SHOWN) {
                    text += &format!("\n  with the axiom {axiom}");
                }
                if axioms.len() > AXIOMS_SHOWN {
                    text += &format!("\n  and {} more axioms", axioms.len() - AXIOMS_SHOWN);
                }
                text
            }
            Evidence::Models { true_in, false_in } => {
                let line = |model: &Model| {
                    shorten(&model.to_string().replace('\n', "; "), MODEL_SHOWN).into_owned()
                };
                format!(
                    "\n  true in:  {}\n  false in: {}",
                    line(true_in),
                    line(false_in)
                )
            }
            Evidence::Undecided { reason, .. } => format!(": {reason}"),
        }
    }
}

impl fmt::Display for Inference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write_judgement(f, &self.judgement)?;
        for judgement in self.combinations.iter().skip(1) {
            f.write_str("\n\n")?;
            self.write_judgement(f, judgement)?;
        }
        if self.more {
            f.write_str("\n\nThere are more combinations of readings.")?;
        }
        Ok(())
    }
}

impl Answer for Inference {
    fn status(&self) -> Status {
        let mut judgements = self.combinations.iter().chain([&self.judgement]);
        if judgements.any(|judgement| judgement.relation == Some(Relation::Undecided)) {
            self.verdict.status().max(Status::Limit)
        } else {
            self.verdict.status()
        }
    }
}
