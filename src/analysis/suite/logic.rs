//! What a suite can state of a sentence's formulas: their values in a model, and what follows from them.

use std::iter::once;
use std::path::Path;

use crate::analysis::reasoning::{self, Interpretation, Uninterpreted, Wanted};
use crate::base::budget::{Budget, Limit, Meter};
use crate::base::sort::StableSort;
use crate::base::text::{Diagnostic, Error, Source, Span};
use crate::grammar::{Grammar, Loader};
use crate::logic::{Decision, EvaluationError, Formula, InferenceProblem, Model};
use crate::parse::{Parse, Rejection};

/// How many readings of a sentence are evaluated.
const READINGS: usize = 1_000;

/// The words that state each relation, and its name.
const RELATIONS: [(&str, &str); 3] = [
    ("entails", "entailment"),
    ("contradicts", "contradiction"),
    ("leaves open", "neutral"),
];

/// A model, by the number of the clause that names it.
#[derive(Clone, Copy, Debug)]
pub(super) struct ModelId(usize);

#[derive(Debug)]
pub(super) enum Claim {
    /// Every preferred reading has this truth value in the model.
    Truth(ModelId, bool),
    /// The preferred readings have these values, as they print, in any order.
    Values(ModelId, Vec<String>),
    /// The sentence and the further premises stand in the relation of this name to the hypothesis.
    Relation {
        name: &'static str,
        premises: Vec<String>,
        hypothesis: String,
    },
}

/// A clause after `=>` that is about truth or inference.
pub(super) enum LogicClause {
    /// `model FILE`, for this test and those after it.
    Model(Span),
    /// `given SENTENCE`, for the rest of this test.
    Premise(String),
    Truth(bool),
    Values(String),
    Relation(&'static str, String),
}

impl LogicClause {
    pub(super) fn read(source: &Source, span: Span) -> Option<Self> {
        let clause = &source.text()[span.start as usize..span.end as usize];
        let after = |word: &str| {
            let rest = clause
                .strip_prefix(word)?
                .strip_prefix(char::is_whitespace)?
                .trim_start();
            Some(Span {
                start: span.end - rest.len() as u32,
                ..span
            })
        };
        let text_after = |word: &str| after(word).map(|rest| source.given(rest));
        let relation = |(word, name): (&str, &'static str)| {
            Some(LogicClause::Relation(name, text_after(word)?))
        };
        (clause.parse().ok().map(LogicClause::Truth))
            .or_else(|| after("model").map(LogicClause::Model))
            .or_else(|| text_after("given").map(LogicClause::Premise))
            .or_else(|| text_after("value").map(LogicClause::Values))
            .or_else(|| text_after("values").map(LogicClause::Values))
            .or_else(|| RELATIONS.into_iter().find_map(relation))
    }
}

/// What earlier clauses have said, which later ones depend on.
#[derive(Default)]
pub(super) struct ClaimReader {
    /// Where the models are named.
    models: Vec<Span>,
    premises: Vec<String>,
}

impl ClaimReader {
    pub(super) fn begin_test(&mut self) {
        self.premises.clear();
    }

    /// The claim that a clause makes, if it makes one.
    pub(super) fn claim(&mut self, clause: LogicClause) -> Result<Option<Claim>, &'static str> {
        let model = self
            .models
            .len()
            .checked_sub(1)
            .map(ModelId)
            .ok_or("name a model first, with `=> model FILE`");
        Ok(match clause {
            LogicClause::Model(name) => {
                self.models.push(name);
                None
            }
            LogicClause::Premise(sentence) => {
                self.premises.push(sentence);
                None
            }
            LogicClause::Truth(value) => Some(Claim::Truth(model?, value)),
            LogicClause::Values(values) => Some(Claim::Values(
                model?,
                values.split(';').map(str::to_owned).collect(),
            )),
            LogicClause::Relation(name, hypothesis) => Some(Claim::Relation {
                name,
                premises: self.premises.clone(),
                hypothesis,
            }),
        })
    }

    /// Reads the models, whose names are relative to the suite's file or else those of bundled files.
    pub(super) fn load_models(
        &self,
        loader: &Loader,
        suite: &Source,
        mistakes: &mut Vec<Diagnostic>,
    ) -> Vec<Model> {
        let mut models = Vec::new();
        for span in &self.models {
            let name = suite.given(*span);
            let name = name.trim_matches('"');
            let bundled = |error| match error {
                Error::Read { .. } => loader.clone().bundled_only().model(name).map_err(|_| error),
                invalid => Err(invalid),
            };
            let beside = loader.model(Path::new(&suite.name).with_file_name(name));
            match beside.or_else(bundled) {
                Ok(model) => models.push(model),
                Err(Error::Read { path, cause }) => {
                    mistakes.push(suite.diagnose(
                        span.problem(format!("cannot read {}: {cause}", path.display())),
                    ));
                }
                Err(error) => mistakes.extend_from_slice(error.diagnostics()),
            }
        }
        models
    }
}

/// Why a claim could not be tested, or what was found in its place.
enum Failure {
    Found(String),
    Limit(Limit),
}

impl Claim {
    /// What was found, if the claim does not hold of the sentence.
    pub(super) fn difference(
        &self,
        grammar: &Grammar,
        models: &[Model],
        sentence: &str,
        budget: Budget,
    ) -> Result<Option<String>, Limit> {
        match self.test(grammar, models, sentence, &mut Meter::new(budget)) {
            Ok(()) => Ok(None),
            Err(Failure::Found(found)) => Ok(Some(found)),
            Err(Failure::Limit(limit)) => Err(limit),
        }
    }

    fn test(
        &self,
        grammar: &Grammar,
        models: &[Model],
        sentence: &str,
        meter: &mut Meter,
    ) -> Result<(), Failure> {
        let (holds, found) = match self {
            Claim::Truth(model, stated) => {
                let found = values(grammar, sentence, &models[model.0], meter)?;
                (
                    found.iter().all(|(value, _)| *value == stated.to_string()),
                    listed(&found),
                )
            }
            Claim::Values(model, stated) => {
                let found = values(grammar, sentence, &models[model.0], meter)?;
                (
                    canonical(found.iter().map(|(value, _)| value)) == canonical(stated.iter()),
                    listed(&found),
                )
            }
            Claim::Relation {
                name,
                premises,
                hypothesis,
            } => {
                let sentences =
                    once(sentence).chain(premises.iter().chain([hypothesis]).map(String::as_str));
                let (found, formulas) = relation(grammar, sentences, meter)?;
                (found == *name, found + &formulas)
            }
        };
        if holds {
            Ok(())
        } else {
            Err(Failure::Found(found))
        }
    }
}

/// Values without their spaces, sorted, and with the members of a set of entities sorted too.
fn canonical<'a>(values: impl Iterator<Item = &'a String>) -> Vec<String> {
    let canonical = |value: &String| {
        let value = value.replace(char::is_whitespace, "");
        let Some(inside) = value
            .strip_prefix('{')
            .and_then(|rest| rest.strip_suffix('}'))
        else {
            return value;
        };
        let separator = if inside.starts_with('(') { "),(" } else { "," };
        let mut members: Vec<&str> = inside.trim_matches(['(', ')']).split(separator).collect();
        members.sort_unstable();
        format!("{{{}}}", members.join(separator))
    };
    let mut values: Vec<String> = values.map(canonical).collect();
    values.stable_sort();
    values
}

fn listed(values: &[(String, String)]) -> String {
    let lines: Vec<String> = values
        .iter()
        .map(|(value, formula)| format!("{value}: {formula}"))
        .collect();
    lines.join("\n")
}

fn read(
    grammar: &Grammar,
    sentence: &str,
    wanted: Wanted,
    meter: &mut Meter,
) -> Result<(Parse, Vec<Interpretation>), Failure> {
    let unread = |reason: String| Failure::Found(format!("for \"{sentence}\", {reason}"));
    let parse =
        grammar
            .prove_within(sentence, meter.rest())
            .map_err(|rejection| match rejection {
                Rejection::Limit(limit) => Failure::Limit(limit),
                other => unread(other.to_string()),
            })?;
    match reasoning::interpretations(&parse, wanted, meter) {
        Ok(interpretations) => Ok((parse, interpretations.found)),
        Err(Uninterpreted::Anomalous(failure)) => Err(unread(
            failure.unwrap_or_else(|| "there is no reading".to_owned()),
        )),
        Err(Uninterpreted::NoFormula(reason)) => Err(unread(reason)),
        Err(Uninterpreted::Limit(limit)) => Err(Failure::Limit(limit)),
    }
}

/// The value and the formula of each preferred reading.
fn values(
    grammar: &Grammar,
    sentence: &str,
    model: &Model,
    meter: &mut Meter,
) -> Result<Vec<(String, String)>, Failure> {
    let wanted = Wanted {
        all: false,
        limit: READINGS,
        ty: None,
    };
    let mut values = Vec::new();
    let (_, readings) = read(grammar, sentence, wanted, meter)?;
    for Interpretation { formula, .. } in readings {
        match model.evaluate(&formula, meter) {
            Ok(evaluation) => values.push((evaluation.value.to_string(), formula.to_string())),
            Err(EvaluationError::Unfit(reason)) => return Err(Failure::Found(reason)),
            Err(EvaluationError::Limit(limit)) => return Err(Failure::Limit(limit)),
        }
    }
    Ok(values)
}

/// The name of the relation, and a line for each formula.
fn relation<'a>(
    grammar: &Grammar,
    sentences: impl Iterator<Item = &'a str>,
    meter: &mut Meter,
) -> Result<(String, String), Failure> {
    let readings = sentences.map(|sentence| read(grammar, sentence, Wanted::STATEMENTS, meter));
    let (parses, readings): (Vec<Parse>, Vec<_>) = readings.collect::<Result<_, _>>()?;
    let choice = reasoning::choose(&readings);
    let mut formulas = reasoning::formulas(Some(grammar), &readings, &choice, meter);
    let mut decision = decide(grammar, &formulas, meter)?;
    if matches!(decision, Decision::Neutral(..))
        && let Some(closer) =
            reasoning::closer_formulas(grammar, &parses, &readings, &choice, meter)
        && let settled @ (Decision::Entailment(_) | Decision::Contradiction(_)) =
            decide(grammar, &closer, meter)?
    {
        formulas = closer;
        decision = settled;
    }
    let name = match decision {
        Decision::Entailment(_) => "entailment".to_owned(),
        Decision::Contradiction(_) => "contradiction".to_owned(),
        Decision::Inconsistent(_) => "inconsistent premises".to_owned(),
        Decision::Neutral(..) => "neutral".to_owned(),
        Decision::Beyond(reason) => format!("undecided: {reason}"),
        Decision::OutOfBudget(limit) => return Err(Failure::Limit(limit)),
        Decision::OutOfTime => return Err(Failure::Limit(Limit::Steps)),
    };
    Ok((
        name,
        formulas
            .iter()
            .map(|formula| format!("\n  {formula}"))
            .collect(),
    ))
}

/// The last formula is the hypothesis.
fn decide(grammar: &Grammar, formulas: &[Formula], meter: &mut Meter) -> Result<Decision, Failure> {
    let theory = grammar.tables.semantics.theory();
    let (premises, hypothesis) = formulas.split_at(formulas.len() - 1);
    let problem =
        InferenceProblem::new(premises, &hypothesis[0], theory, meter).map_err(Failure::Limit)?;
    Ok(problem.decide(meter))
}
