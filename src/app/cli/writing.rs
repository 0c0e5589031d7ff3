//! Writes one input's results within a budget, since `--limit 0` may ask for more than there is room for.

use crate::base::budget::{Limit, Meter};
use crate::proof::Proof;

/// What reading off and checking one step of a proof costs, in steps of the search.
const STEP: usize = 16;

#[derive(Default)]
pub(in crate::app) struct Writing {
    pub(in crate::app) texts: Vec<String>,
    /// The steps and bytes of the last result. It is paid for only if another follows.
    owed: (usize, usize),
}

impl Writing {
    /// Adds the text that shows a proof, or a reading with that proof.
    pub(in crate::app) fn add(
        &mut self,
        proof: &Proof,
        meter: &mut Meter,
        write: impl FnOnce(&mut Self) -> String,
    ) -> Result<(), Limit> {
        let (steps, bytes) = std::mem::take(&mut self.owed);
        meter.spend(steps)?;
        meter.keep(bytes)?;
        let mut text = write(self);
        text.shrink_to_fit();
        self.owed = (
            self.owed.0 + STEP * proof.root() as usize + text.len() / 4,
            text.len() + text.len() / 4,
        );
        self.texts.push(text);
        Ok(())
    }

    /// A proof as a tree.
    pub(in crate::app) fn draw(&mut self, proof: &Proof) -> String {
        let (tree, drafted) = proof.drawn();
        self.owed.0 += drafted;
        tree
    }
}
