//! The value of a sentence in a model.

use std::fmt;

use serde::{Serialize, Serializer};

use super::answer::{Answer, Heading, Status, Verdict};
use super::statement::Statement;
use crate::analysis::reasoning::Wanted;
use crate::base::budget::{Budget, Meter};
use crate::grammar::Grammar;
use crate::logic::{Evaluation, EvaluationError, Formula, Notation};
pub use crate::logic::{Model, Value};
use crate::prover::Count;

/// What [`truth`] is asked for.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TruthOptions {
    /// The work that one input may take.
    pub budget: Budget,
    /// Every reading, and not only those of the lowest cost.
    pub all: bool,
    /// At most this many readings; 100 by default.
    pub limit: usize,
    /// The input is a formula, even if there is a grammar.
    pub formula: bool,
    /// How formulas are written in the answer.
    pub notation: Notation,
}

impl Default for TruthOptions {
    fn default() -> Self {
        TruthOptions {
            budget: Budget::default(),
            all: false,
            limit: 100,
            formula: false,
            notation: Notation::default(),
        }
    }
}

/// A formula with the notation that an answer shows it in. It serialises as that text, and falls
/// back on Unicode where the notation cannot say it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ShownFormula {
    /// The formula.
    pub formula: Formula,
    /// The notation that was asked for.
    pub notation: Notation,
}

impl fmt::Display for ShownFormula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.formula.write(self.notation) {
            Ok(text) => f.write_str(&text),
            Err(refusal) => write!(f, "{} % {refusal}", self.formula),
        }
    }
}

impl Serialize for ShownFormula {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

/// The answer of [`truth`].
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Truth {
    /// The input and its verdict, which is `error` if the model does not fit a formula.
    #[serde(flatten)]
    pub heading: Heading,
    /// Whether there are, or may be, further readings of the kind asked for.
    pub more: bool,
    /// The readings with their values, cheapest first.
    pub readings: Vec<ValuedReading>,
}

/// A reading's formula and its value in a model.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct ValuedReading {
    /// The reading's cost.
    pub cost: u64,
    /// Its formula.
    pub formula: ShownFormula,
    /// What the formula denotes.
    pub value: Value,
    /// For a true formula, values of its existential variables that make it so.
    #[serde(skip_serializing_if = "Vec::is_empty", serialize_with = "as_object")]
    pub witness: Vec<(String, Value)>,
    /// For a false formula, values of its universal variables that make it so.
    #[serde(skip_serializing_if = "Vec::is_empty", serialize_with = "as_object")]
    pub counterexample: Vec<(String, Value)>,
    /// Why the value is undefined.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
}

fn as_object<S: Serializer>(
    assignment: &[(String, Value)],
    serializer: S,
) -> Result<S::Ok, S::Error> {
    serializer.collect_map(assignment.iter().map(|(name, value)| (name, value)))
}

/// Evaluates each reading of a sentence in a model, as `tacg truth` does. With no grammar the input
/// is a formula.
///
/// ```
/// use tacg::api::{self, TruthOptions};
///
/// let model = tacg::Model::parse("dog => {rex, fido}\nbark => {rex}")?;
/// let answer = api::truth(None, &model, "∀x. dog(x) → bark(x)", &TruthOptions::default());
/// assert_eq!(answer.readings[0].value, tacg::Value::Truth(false));
/// assert_eq!(answer.readings[0].counterexample[0].1.to_string(), "fido");
/// # Ok::<(), tacg::Error>(())
/// ```
pub fn truth<'a>(
    grammar: impl Into<Option<&'a Grammar>>,
    model: &Model,
    input: &str,
    options: &TruthOptions,
) -> Truth {
    let mut meter = Meter::new(options.budget);
    let wanted = Wanted {
        all: options.all,
        limit: options.limit.max(1),
        ty: None,
    };
    let statement = match grammar.into() {
        Some(grammar) if !options.formula => {
            Statement::of_sentence(grammar, input, wanted, &mut meter)
        }
        grammar => {
            Statement::of_formulas(grammar, Some(model), &[input], None, &mut meter).remove(0)
        }
    };
    let readings = statement
        .readings
        .into_iter()
        .map(|it| (it.reading.map_or(0, |reading| reading.cost), it.formula));
    let mut answer = Truth::from(statement.heading);
    answer.more = statement.more;
    answer.evaluate(readings, model, options.notation, &mut meter);
    answer
}

/// As [`truth`], for a formula that is at hand, such as that of one [`Reading`](crate::Reading).
pub fn truth_of_formula(model: &Model, formula: &Formula, options: &TruthOptions) -> Truth {
    let mut answer = Truth::from(Heading {
        input: formula.to_string(),
        verdict: Verdict::Meaningful,
        proofs: Count::default(),
        reason: None,
    });
    let readings = [(0, formula.clone())].into_iter();
    answer.evaluate(
        readings,
        model,
        options.notation,
        &mut Meter::new(options.budget),
    );
    answer
}

impl Truth {
    /// Adds each formula, given with its cost, and its value. A failure changes the verdict.
    fn evaluate(
        &mut self,
        readings: impl Iterator<Item = (u64, Formula)>,
        model: &Model,
        notation: Notation,
        meter: &mut Meter,
    ) {
        for (cost, formula) in readings {
            match model.evaluate(&formula, meter) {
                Ok(evaluation) => {
                    let formula = ShownFormula { formula, notation };
                    self.readings
                        .push(ValuedReading::new(cost, formula, evaluation));
                }
                Err(EvaluationError::Unfit(reason)) => self.fail(Verdict::Error, reason),
                Err(EvaluationError::Limit(limit)) => {
                    return self.fail(Verdict::Limit, limit.to_string());
                }
            }
        }
    }

    fn fail(&mut self, verdict: Verdict, reason: String) {
        self.heading.verdict = verdict;
        self.heading.reason = Some(reason);
        self.more = true;
    }
}

impl ValuedReading {
    fn new(cost: u64, formula: ShownFormula, evaluation: Evaluation) -> Self {
        let (witness, counterexample) = match evaluation.value {
            Value::Truth(true) => (evaluation.assignment, Vec::new()),
            _ => (Vec::new(), evaluation.assignment),
        };
        ValuedReading {
            cost,
            formula,
            value: evaluation.value,
            witness,
            counterexample,
            reason: evaluation.gap,
        }
    }

    /// The value with its evidence, on one line: `false (counterexample: x = fido)`.
    pub fn summary(&self) -> String {
        let mut line = self.value.to_string();
        for (label, assignment) in [
            ("witness", &self.witness),
            ("counterexample", &self.counterexample),
        ] {
            if !assignment.is_empty() {
                let values: Vec<String> = assignment
                    .iter()
                    .map(|(name, value)| format!("{name} = {value}"))
                    .collect();
                line += &format!(" ({label}: {})", values.join(", "));
            }
        }
        if let Some(reason) = &self.reason {
            line += &format!(": {reason}");
        }
        line
    }
}

impl From<Heading> for Truth {
    fn from(heading: Heading) -> Self {
        Truth {
            heading,
            more: false,
            readings: Vec::new(),
        }
    }
}

impl fmt::Display for Truth {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.heading.verdict == Verdict::Meaningful && self.heading.reason.is_none() {
            f.write_str(&self.heading.input)?;
        } else {
            self.heading.fmt(f)?;
        }
        for reading in &self.readings {
            let formula = reading.formula.to_string();
            if formula != self.heading.input {
                write!(f, "\n  {formula}")?;
            }
            write!(f, "\n  {}", reading.summary())?;
        }
        if self.more && self.heading.verdict == Verdict::Meaningful {
            f.write_str("\n  There are more readings.")?;
        }
        Ok(())
    }
}

impl Answer for Truth {
    fn status(&self) -> Status {
        self.heading.status()
    }
}
