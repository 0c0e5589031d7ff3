//! What a suite can state of a sentence's formulas: their values in a model, and what follows from them.

use std::iter::once;

use crate::analysis::reasoning::{self, Interpretation, Uninterpreted, Wanted};
use crate::base::budget::{Budget, Limit, Meter};
use crate::grammar::Grammar;
use crate::logic::{Decision, EvaluationError, InferenceProblem, Model};
use crate::parse::Rejection;

/// How many readings of a sentence are evaluated.
const READINGS: usize = 1_000;

/// The words that state each relation, and its name.
const RELATIONS: [(&str, &str); 3] = [("entails", "entailment"), ("contradicts", "contradiction"), ("leaves open", "neutral")];

#[derive(Debug)]
pub(super) enum Claim {
    /// Every preferred reading has this truth value in the model.
    Truth(Model, bool),
    /// The preferred readings have these values, as they print, in any order.
    Values(Model, Vec<String>),
    /// The sentence and the further premises stand in the relation of this name to the hypothesis.
    Relation {
        name: &'static str,
        premises: Vec<String>,
        hypothesis: String,
    },
}

/// What a clause after `=>` is, if it is about truth or inference.
pub(super) enum Clause<'a> {
    /// `model FILE`, for this test and those after it.
    Model(&'a str),
    /// `given SENTENCE`, for the rest of this test.
    Premise(&'a str),
    Truth(bool),
    Values(&'a str),
    Relation(&'static str, &'a str),
}

impl<'a> Clause<'a> {
    /// The text in each variant is the end of `clause`.
    pub(super) fn read(clause: &'a str) -> Option<Self> {
        let after = |word: &str| Some(clause.strip_prefix(word)?.strip_prefix(char::is_whitespace)?.trim_start());
        let relation = || RELATIONS.iter().find_map(|(word, name)| Some(Clause::Relation(name, after(word)?)));
        (clause.parse().ok().map(Clause::Truth))
            .or_else(|| after("model").map(Clause::Model))
            .or_else(|| after("given").map(Clause::Premise))
            .or_else(|| after("value").or_else(|| after("values")).map(Clause::Values))
            .or_else(relation)
    }
}

/// Why a claim could not be tested, or what was found in its place.
enum Failure {
    Found(String),
    Limit(Limit),
}

impl Claim {
    /// What was found, if the claim does not hold of the sentence.
    pub(super) fn difference(&self, grammar: &Grammar, sentence: &str, budget: Budget) -> Result<Option<String>, Limit> {
        match self.test(grammar, sentence, &mut Meter::new(budget)) {
            Ok(()) => Ok(None),
            Err(Failure::Found(found)) => Ok(Some(found)),
            Err(Failure::Limit(limit)) => Err(limit),
        }
    }

    fn test(&self, grammar: &Grammar, sentence: &str, meter: &mut Meter) -> Result<(), Failure> {
        let (holds, found) = match self {
            Claim::Truth(model, stated) => {
                let found = values(grammar, sentence, model, meter)?;
                (found.iter().all(|(value, _)| *value == stated.to_string()), listed(&found))
            }
            Claim::Values(model, stated) => {
                let found = values(grammar, sentence, model, meter)?;
                (canonical(found.iter().map(|(value, _)| value)) == canonical(stated.iter()), listed(&found))
            }
            Claim::Relation { name, premises, hypothesis } => {
                let sentences = once(sentence).chain(premises.iter().chain([hypothesis]).map(String::as_str));
                let (found, formulas) = relation(grammar, sentences, meter)?;
                (found == *name, found + &formulas)
            }
        };
        if holds { Ok(()) } else { Err(Failure::Found(found)) }
    }
}

/// Values without their spaces, sorted, and with the members of a set of entities sorted too.
fn canonical<'a>(values: impl Iterator<Item = &'a String>) -> Vec<String> {
    let canonical = |value: &String| {
        let value = value.replace(char::is_whitespace, "");
        let Some(inside) = value.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')) else {
            return value;
        };
        let separator = if inside.starts_with('(') { "),(" } else { "," };
        let mut members: Vec<&str> = inside.trim_matches(['(', ')']).split(separator).collect();
        members.sort_unstable();
        format!("{{{}}}", members.join(separator))
    };
    let mut values: Vec<String> = values.map(canonical).collect();
    values.sort();
    values
}

fn listed(values: &[(String, String)]) -> String {
    let lines: Vec<String> = values.iter().map(|(value, formula)| format!("{value}: {formula}")).collect();
    lines.join("\n")
}

fn read(grammar: &Grammar, sentence: &str, wanted: Wanted, meter: &mut Meter) -> Result<Vec<Interpretation>, Failure> {
    let unread = |reason: String| Failure::Found(format!("for \"{sentence}\", {reason}"));
    let parse = grammar.prove_within(sentence, meter.rest()).map_err(|rejection| match rejection {
        Rejection::Limit(limit) => Failure::Limit(limit),
        other => unread(other.to_string()),
    })?;
    match reasoning::interpretations(&parse, wanted, meter) {
        Ok(interpretations) => Ok(interpretations.found),
        Err(Uninterpreted::Anomalous(failure)) => Err(unread(failure.unwrap_or_else(|| "there is no reading".to_owned()))),
        Err(Uninterpreted::NoFormula(reason)) => Err(unread(reason)),
        Err(Uninterpreted::Limit(limit)) => Err(Failure::Limit(limit)),
    }
}

/// The value and the formula of each preferred reading.
fn values(grammar: &Grammar, sentence: &str, model: &Model, meter: &mut Meter) -> Result<Vec<(String, String)>, Failure> {
    let wanted = Wanted { all: false, limit: READINGS, ty: None };
    let mut values = Vec::new();
    for Interpretation { formula, .. } in read(grammar, sentence, wanted, meter)? {
        match model.evaluate(&formula, meter) {
            Ok(evaluation) => values.push((evaluation.value.to_string(), formula.to_string())),
            Err(EvaluationError::Unfit(reason)) => return Err(Failure::Found(reason)),
            Err(EvaluationError::Limit(limit)) => return Err(Failure::Limit(limit)),
        }
    }
    Ok(values)
}

/// The name of the relation, and a line for each formula.
fn relation<'a>(grammar: &Grammar, sentences: impl Iterator<Item = &'a str>, meter: &mut Meter) -> Result<(String, String), Failure> {
    let readings = sentences.map(|sentence| read(grammar, sentence, Wanted::STATEMENTS, meter));
    let readings = readings.collect::<Result<Vec<_>, _>>()?;
    let formulas = reasoning::formulas(Some(grammar), &readings, &reasoning::choose(&readings), meter);
    let theory = grammar.tables.semantics.theory();
    let (premises, hypothesis) = formulas.split_at(formulas.len() - 1);
    let problem = InferenceProblem::new(premises, &hypothesis[0], theory, meter).map_err(Failure::Limit)?;
    let name = match problem.decide(meter) {
        Decision::Entailment(_) => "entailment".to_owned(),
        Decision::Contradiction(_) => "contradiction".to_owned(),
        Decision::Inconsistent(_) => "inconsistent premises".to_owned(),
        Decision::Neutral(..) => "neutral".to_owned(),
        Decision::Beyond(reason) => format!("undecided: {reason}"),
        Decision::OutOfBudget(limit) => return Err(Failure::Limit(limit)),
        Decision::OutOfTime => return Err(Failure::Limit(Limit::Steps)),
    };
    Ok((name, formulas.iter().map(|formula| format!("\n  {formula}")).collect()))
}
