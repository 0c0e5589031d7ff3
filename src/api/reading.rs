//! How a reading is written, in every answer that lists readings.

use serde::ser::{Error, SerializeStruct};
use serde::{Serialize, Serializer};
use serde_json::value::RawValue;

use crate::meaning::{Meaning, Reading};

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

impl Serialize for Reading {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_struct("Reading", 3)?;
        fields.serialize_field("cost", &self.cost)?;
        fields.serialize_field("term", &self.proof.term())?;
        fields.serialize_field("meaning", &self.meaning)?;
        fields.end()
    }
}

/// The paragraphs that show a reading to a person. `index` counts from 0, and `tree` is its proof.
pub(super) fn text(reading: &Reading, index: usize, tree: &str) -> String {
    format!(
        "Reading {}, cost {}\n\n{tree}\n\n{}\n\n{}",
        index + 1,
        reading.cost,
        reading.proof.term(),
        reading.meaning.matrix(WIDTH)
    )
}
