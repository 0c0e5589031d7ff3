//! How a reading is written, in every answer that lists readings.

use serde::ser::Error;
use serde::{Serialize, Serializer};
use serde_json::value::RawValue;

use crate::feature::push_json_string;
use crate::meaning::{FormulaError, Meaning, Reading};

/// The width that a matrix is fitted to.
const WIDTH: usize = 100;

/// A meaning may nest more deeply than a recursive serialiser can, so it is handed over as raw JSON.
impl Serialize for Meaning {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let json = self.json();
        let raw: &RawValue = serde_json::from_str(&json).map_err(S::Error::custom)?;
        raw.serialize(serializer)
    }
}

impl Reading {
    /// Its meaning as `tacg eval` prints it. In a grammar with `:=` and no `=`, that is its formula.
    pub fn text(&self) -> String {
        match self.written_formula() {
            Some(Ok(formula)) if self.is_formula_alone() => formula,
            _ => self.meaning.matrix(WIDTH),
        }
    }

    /// Its formula in its notation, or why that cannot be given; `None` if the grammar has none.
    fn written_formula(&self) -> Option<Result<String, String>> {
        match &self.formula {
            Ok(formula) => Some(formula.write(self.notation).map_err(|why| why.to_string())),
            Err(FormulaError::Untyped) => None,
            Err(why) => Some(Err(why.to_string())),
        }
    }
}

/// The value of a field of a reading.
#[derive(Serialize)]
#[serde(untagged)]
enum Field<'a> {
    Cost(u64),
    Text(String),
    Meaning(&'a Meaning),
    Null,
}

impl Reading {
    /// What it has in JSON.
    fn fields(&self) -> Vec<(&'static str, Field<'_>)> {
        let formula = self.written_formula();
        let text = match &formula {
            Some(Ok(formula)) if self.is_formula_alone() => formula.clone(),
            _ => self.meaning.matrix(WIDTH),
        };
        let mut fields = vec![
            ("cost", Field::Cost(self.cost)),
            ("term", Field::Text(self.proof.term())),
            ("meaning", Field::Meaning(&self.meaning)),
            ("text", Field::Text(text)),
        ];
        let ty = match &self.formula {
            Ok(formula) => Field::Text(formula.ty().write(self.notation)),
            Err(_) => Field::Null,
        };
        match formula {
            None => {}
            Some(Ok(formula)) => fields.extend([("formula", Field::Text(formula)), ("type", ty)]),
            Some(Err(why)) => fields.extend([
                ("formula", Field::Null),
                ("type", ty),
                ("formula_error", Field::Text(why)),
            ]),
        }
        fields
    }

    /// Writes what it serialises to, but does not read its meaning's JSON again.
    pub(super) fn push_json(&self, out: &mut String) {
        for (position, (name, field)) in self.fields().iter().enumerate() {
            out.push(if position == 0 { '{' } else { ',' });
            push_json_string(name, out);
            out.push(':');
            match field {
                Field::Cost(cost) => out.push_str(&cost.to_string()),
                Field::Text(text) => push_json_string(text, out),
                Field::Meaning(meaning) => meaning.part().push_json(out),
                Field::Null => out.push_str("null"),
            }
        }
        out.push('}');
    }
}

impl Serialize for Reading {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.fields())
    }
}

/// The paragraphs that show a reading to a person. `index` counts from 0, and `tree` is its proof.
pub(super) fn text(reading: &Reading, index: usize, tree: &str) -> String {
    let mut paragraphs = vec![
        format!("Reading {}, cost {}", index + 1, reading.cost),
        tree.to_owned(),
        reading.proof.term(),
    ];
    if !reading.is_formula_alone() {
        paragraphs.push(reading.meaning.matrix(WIDTH));
    }
    if let Some(formula) = reading.written_formula() {
        paragraphs.push(formula.unwrap_or_else(|why| format!("no formula: {why}")));
    }
    paragraphs.join("\n\n")
}
