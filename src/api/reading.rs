//! How a reading is written, in every answer that lists readings.

use serde::ser::{Error, SerializeMap};
use serde::{Serialize, Serializer};
use serde_json::value::RawValue;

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

impl Serialize for Reading {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_map(None)?;
        fields.serialize_entry("cost", &self.cost)?;
        fields.serialize_entry("term", &self.proof.term())?;
        fields.serialize_entry("meaning", &self.meaning)?;
        let formula = self.written_formula();
        match &formula {
            Some(Ok(formula)) if self.is_formula_alone() => {
                fields.serialize_entry("text", formula)?
            }
            _ => fields.serialize_entry("text", &self.meaning.matrix(WIDTH))?,
        }
        if let Some(formula) = &formula {
            fields.serialize_entry("formula", &formula.as_ref().ok())?;
            let ty = self
                .formula
                .as_ref()
                .ok()
                .map(|it| it.ty().write(self.notation));
            fields.serialize_entry("type", &ty)?;
            if let Err(why) = formula {
                fields.serialize_entry("formula_error", why)?;
            }
        }
        fields.end()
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
