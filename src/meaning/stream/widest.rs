//! Which failure to name if a sentence has no reading: the one over the most words, in a phrase
//! that has no value.

use super::observer::{Attempt, Observer};
use super::table::Table;
use crate::base::budget::{Limit, Meter};
use crate::meaning::machine::Machine;
use crate::prover::NodeId;

struct Described {
    /// How many words the failure is over; 0 if its phrase has a value all the same.
    words: usize,
    text: String,
}

#[derive(Default)]
pub(in crate::meaning) struct WidestFailure {
    widest: Option<Described>,
    /// The nodes of that failure and of those before it, each with the failure that it displaced.
    history: Vec<(NodeId, Option<Described>)>,
}

impl WidestFailure {
    pub(in crate::meaning) fn text(&self) -> Option<&str> {
        self.widest.as_ref().map(|widest| &*widest.text)
    }
}

impl Observer for WidestFailure {
    /// A phrase that has a value after all is not why the sentence has none. Its failure stays only
    /// for want of another.
    fn found(
        &mut self,
        _: (NodeId, u32),
        _: &[u32],
        table: &Table<'_>,
        _: &mut Meter,
    ) -> Result<(), Limit> {
        while let Some((_, displaced)) = self.history.pop_if(|(node, _)| table.has_value(*node)) {
            if displaced.is_some() {
                self.widest = displaced;
            } else if let Some(widest) = &mut self.widest {
                widest.words = 0;
            }
        }
        Ok(())
    }

    fn failed(&mut self, attempt: Attempt, table: &Table<'_>, machine: &mut Machine<'_>) {
        let phrase = table.proved.forest.node(attempt.node);
        let words = if table.has_value(attempt.node) {
            0
        } else {
            usize::from(phrase.to - phrase.from)
        };
        let is_wider = self.widest.as_ref().is_none_or(|old| old.words < words);
        if table.has_reading() || !is_wider {
            return;
        }
        let place = table.proved.lattice.whereabouts(phrase.from, phrase.to);
        let cause = machine.failure.describe(&mut machine.heap, machine.grammar);
        let text = format!("{cause}, at {place}");
        let displaced = self.widest.replace(Described { words, text });
        self.history.push((attempt.node, displaced));
    }
}
