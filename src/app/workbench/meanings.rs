//! What sentences mean: their readings, their cases, their values in a model and what follows from them.

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::host::Host;
use super::query::{Refusal, Text, check_length, read, write};
use crate::api::{self, Cases, CasesOptions, EvalOptions};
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
