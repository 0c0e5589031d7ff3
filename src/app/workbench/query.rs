//! What requests have in common, and why one may be refused.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::Error;

/// How many characters a sentence may have.
const SENTENCE: usize = 2_000;

/// Why a request gets no answer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Refusal {
    /// The status of HTTP that says so.
    pub status: u16,
    /// What a person is told.
    pub reason: String,
}

impl Refusal {
    /// A refusal with a status.
    pub fn new(status: impl Into<u16>, reason: impl ToString) -> Self {
        Refusal {
            status: status.into(),
            reason: reason.to_string(),
        }
    }

    /// Too much is being worked on already.
    pub fn busy() -> Self {
        Refusal::new(503_u16, "the server is busy; try again")
    }

    /// The work ended in a panic.
    pub fn fault() -> Self {
        Refusal::new(
            500_u16,
            "tacg has a fault that this input shows; please report it",
        )
    }

    /// The request itself is wrong.
    pub fn bad(reason: impl ToString) -> Self {
        Refusal::new(400_u16, reason)
    }
}

/// A grammar as the page has it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(default)]
pub struct Draft {
    /// Its name.
    pub grammar: String,
    /// By file name, the texts that differ from its own.
    pub edits: BTreeMap<String, String>,
    /// What stands in for its start category, unless it is blank.
    pub goal: String,
}

/// A file that goes with a grammar: a model or a suite.
#[derive(Clone, Debug, Deserialize)]
pub struct Text {
    /// What messages call it.
    pub name: String,
    /// Its content.
    pub text: String,
}

/// Reads those fields of a query that the type has. `null` is as good as leaving a field out.
pub(super) fn read<T: for<'de> Deserialize<'de>>(query: &Value) -> Result<T, Refusal> {
    let mut fields = query
        .as_object()
        .ok_or(Refusal::bad("a request is a JSON object"))?
        .clone();
    fields.retain(|_, value| !value.is_null());
    serde_json::from_value(fields.into()).map_err(Refusal::bad)
}

pub(super) fn write(answer: &impl Serialize) -> Result<String, Refusal> {
    serde_json::to_string(answer).map_err(Refusal::bad)
}

pub(super) fn check_length(sentence: &str) -> Result<(), Refusal> {
    if sentence.chars().count() > SENTENCE {
        return Err(Refusal::bad(format!(
            "a sentence may have at most {SENTENCE} characters here"
        )));
    }
    Ok(())
}

/// Each mistake after its place, which the page makes a link of.
pub(super) fn mistakes(error: &Error) -> Vec<String> {
    match error.diagnostics() {
        [] => vec![error.to_string()],
        mistakes => mistakes
            .iter()
            .map(|mistake| format!("{}: {}", mistake.place, mistake.message))
            .collect(),
    }
}
