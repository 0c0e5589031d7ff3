//! Collects the results for one input within its budget, since a caller may ask for more of them
//! than there is time or room for.

use serde::Serialize;
use serde_json::value::RawValue;

use crate::base::budget::{Limit, Meter};
use crate::proof::Proof;

/// What reading off and checking one step of a proof costs, in steps of the search.
const STEPS_PER_STEP: usize = 16;
/// About how many bytes a checked proof holds for each of its steps.
const BYTES_PER_STEP: usize = 96;

/// A result in the form in which it is kept, and what it cost beyond its proof.
pub(super) struct Listed<T> {
    value: T,
    steps: usize,
    bytes: usize,
}

impl<T> Listed<T> {
    /// A result that holds its proof, and `bytes` besides.
    pub(super) fn whole(value: T, proof: &Proof, bytes: usize) -> Self {
        Listed {
            value,
            steps: bytes / 16,
            bytes: bytes + BYTES_PER_STEP * size(proof),
        }
    }

    /// The text is counted twice, since it will be copied into the whole answer.
    pub(super) fn of_length(value: T, length: usize) -> Self {
        Listed {
            value,
            steps: length / 4,
            bytes: 2 * length,
        }
    }
}

impl Listed<String> {
    /// A text that is made from a proof's tree.
    pub(super) fn drawn(proof: &Proof, write: impl FnOnce(&str) -> String) -> Self {
        let (tree, drafted) = proof.drawn();
        let mut text = write(&tree);
        text.shrink_to_fit();
        let length = text.len();
        let mut listed = Listed::of_length(text, length);
        listed.steps += drafted;
        listed
    }
}

impl Listed<Box<RawValue>> {
    pub(super) fn json(value: &impl Serialize) -> Self {
        let json = serde_json::value::to_raw_value(value).unwrap_or_default();
        let length = json.get().len();
        Listed::of_length(json, length)
    }
}

fn size(proof: &Proof) -> usize {
    proof.root().index()
}

pub(super) struct Listing<T> {
    pub(super) values: Vec<T>,
    /// What the last result cost. It is paid only if another follows, so one is always given.
    owed_steps: usize,
    owed_bytes: usize,
}

impl<T> Listing<T> {
    pub(super) fn new() -> Self {
        Listing {
            values: Vec::new(),
            owed_steps: 0,
            owed_bytes: 0,
        }
    }

    /// Adds the result that shows a proof, or a reading with that proof.
    pub(super) fn add(
        &mut self,
        proof: &Proof,
        meter: &mut Meter,
        make: impl FnOnce() -> Listed<T>,
    ) -> Result<(), Limit> {
        meter.spend(self.owed_steps)?;
        meter.keep(self.owed_bytes)?;
        let listed = make();
        self.owed_steps = listed.steps + STEPS_PER_STEP * size(proof);
        self.owed_bytes = listed.bytes;
        self.values.push(listed.value);
        Ok(())
    }
}
