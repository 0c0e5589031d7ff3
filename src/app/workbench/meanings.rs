//! What sentences mean: their readings, their cases, their values in a model and what follows from them.

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::host::Host;
use super::query::{Refusal, Text, check_length, mistakes, read, write};
use crate::api::{
    self, Cases, CasesOptions, EvalOptions, InferOptions, Inference, Model, TruthOptions,
};
use crate::{Budget, Reading};

/// How many lines of text, or premises, one request may have.
const LINES: usize = 200;

#[derive(Default, Deserialize)]
#[serde(default)]
struct Query {
    sentence: String,
    /// Of a text, each with any number of sentences.
    lines: Vec<String>,
    /// The premises, and then the hypothesis.
    sentences: Vec<String>,
}

fn check_count(lines: &[String]) -> Result<(), Refusal> {
    if lines.len() > LINES {
        return Err(Refusal::bad(format!(
            "there may be at most {LINES} lines here"
        )));
    }
    Ok(())
}

pub(super) fn eval(host: &dyn Host, query: &Value) -> Result<String, Refusal> {
    let compiled = host.compile(&read(query)?)?;
    let Query { sentence, .. } = read(query)?;
    check_length(&sentence)?;
    let mut options = EvalOptions::default();
    options.budget = host.budget();
    write(&api::eval(compiled.grammar()?, &sentence, &options))
}

pub(super) fn cases(host: &dyn Host, query: &Value) -> Result<String, Refusal> {
    #[derive(Serialize)]
    struct Answer {
        answers: Vec<Cases>,
    }
    let compiled = host.compile(&read(query)?)?;
    let grammar = compiled.grammar()?;
    let Query { lines, .. } = read(query)?;
    check_count(&lines)?;
    let mut options = CasesOptions::default();
    options.budget = host.budget();
    let answers = lines.iter().map(|line| api::cases(grammar, line, &options));
    write(&Answer {
        answers: answers.collect(),
    })
}

pub(super) fn infer(host: &dyn Host, query: &Value) -> Result<String, Refusal> {
    #[derive(Serialize)]
    struct Answer<'a> {
        #[serde(flatten)]
        inference: &'a Inference,
        evidence_lines: Vec<&'a str>,
    }
    let compiled = host.compile(&read(query)?)?;
    let Query { sentences, .. } = read(query)?;
    check_count(&sentences)?;
    sentences
        .iter()
        .try_for_each(|sentence| check_length(sentence))?;
    let (hypothesis, premises) = sentences
        .split_last()
        .ok_or(Refusal::bad("`sentences` ends with the hypothesis"))?;
    let mut options = InferOptions::default();
    options.budget = host.budget();
    let inference = api::infer(compiled.grammar()?, premises, hypothesis, &options);
    let evidence = inference.judgement.summary();
    write(&Answer {
        inference: &inference,
        evidence_lines: evidence.iter().flat_map(|text| text.lines()).collect(),
    })
}

/// The values of readings in a model.
#[derive(Default, Serialize)]
pub(super) struct Values {
    /// By reading.
    values: Vec<Option<ReadingValue>>,
    /// What is wrong with the model, or missing from it.
    model_errors: Vec<String>,
}

#[derive(Serialize)]
struct ReadingValue {
    value: String,
    /// The witness or the counterexample, or why there is no value.
    evidence: String,
}

impl Values {
    pub(super) fn new(model: &Text, readings: &[Reading], budget: Budget) -> Self {
        let mut values = Values::default();
        match Model::parse_named(&model.name, &model.text) {
            Ok(model) => readings
                .iter()
                .for_each(|reading| values.add(&model, reading, budget)),
            Err(error) => values.model_errors = mistakes(&error),
        }
        values.model_errors.dedup();
        values
    }

    fn add(&mut self, model: &Model, reading: &Reading, budget: Budget) {
        let Ok(formula) = &reading.formula else {
            return self.values.push(None);
        };
        let mut options = TruthOptions::default();
        options.budget = budget;
        let truth = api::truth_of_formula(model, formula, &options);
        self.values.push(truth.readings.first().map(|valued| {
            let value = valued.value.to_string();
            let evidence = valued.summary().replacen(&value, "", 1);
            ReadingValue { value, evidence }
        }));
        self.model_errors.extend(truth.heading.reason);
    }
}
