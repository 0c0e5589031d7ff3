//! Decides which values of a node count as the same, so that only the cheapest of them goes on.

use std::rc::Rc;

use super::seen::Seen;
use crate::base::budget::Limit;
use crate::feature::{Graph, Kind, Script};
use crate::logic::Formula;
use crate::meaning::inert::without_inert;
use crate::meaning::machine::{Machine, Stop};
use crate::prover::NodeId;

/// After this many values of the root have led to no new reading, functions are compared by what
/// they do. That costs a reduction each, which would be wasted on most sentences.
const PATIENCE: usize = 64;

/// When two values of a phrase are the same.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::meaning) enum Equivalence {
    /// If they lead to the same readings.
    #[default]
    Exact,
    /// Also if they differ only under inert attributes. That tells only whether there is a reading.
    IgnoringInert,
}

pub(super) struct Merger {
    equivalence: Equivalence,
    /// A value or a key for it, with its formula if the grammar has `:=`.
    values: Seen<(NodeId, Rc<Graph>, Option<Formula>)>,
    /// The formulas that are all that tells values apart: at the root, and in a grammar with no `=`.
    formulas: Seen<(NodeId, Formula)>,
    /// The identities of the readings.
    readings: Seen<Box<[u8]>>,
    /// How many values of the root have led to no new reading.
    fruitless: usize,
}

impl Merger {
    pub(super) fn new(equivalence: Equivalence) -> Self {
        Merger {
            equivalence,
            values: Seen::default(),
            formulas: Seen::default(),
            readings: Seen::default(),
            fruitless: 0,
        }
    }

    /// Whether a node has not had this value before. It may clear the machine's heap.
    pub(super) fn is_new_value(
        &mut self,
        node: NodeId,
        (value, formula): (&Rc<Graph>, Option<&Formula>),
        machine: &mut Machine<'_>,
    ) -> Result<bool, Limit> {
        let mut key = None;
        if self.fruitless > PATIENCE {
            key = behaviour(value, machine)?;
        }
        if key.is_none() && self.equivalence == Equivalence::IgnoringInert {
            machine.begin(Script::new());
            let inert = &machine.grammar.program.inert;
            key = Some(without_inert(value, inert, &mut machine.heap));
        }
        machine.meter.spend(value.bytes() / 64)?;
        let bytes = key.as_ref().map_or(0, Graph::bytes);
        let key = key.map_or_else(|| value.clone(), Rc::new);
        let is_new = self.values.insert((node, key, formula.cloned()));
        if is_new {
            machine.meter.keep(bytes)?;
        }
        Ok(is_new)
    }

    pub(super) fn is_new_formula(&mut self, node: NodeId, formula: &Formula) -> bool {
        self.formulas.insert((node, formula.clone()))
    }

    pub(super) fn is_new_reading(&mut self, identity: Box<[u8]>) -> bool {
        let is_new = self.readings.insert(identity);
        if !is_new {
            self.count_fruitless();
        }
        is_new
    }

    /// Notes that a run at the root gave no new reading.
    pub(super) fn count_fruitless(&mut self) {
        self.fruitless += 1;
    }
}

/// For a function that makes no choice and looks at nothing unknown, a key that is equal only for
/// functions that do the same. It is called twice, to show what its calls share.
fn behaviour(value: &Graph, machine: &mut Machine<'_>) -> Result<Option<Graph>, Limit> {
    machine.begin(Script::new());
    let function = machine.heap.thaw(value);
    if machine.heap.kind(function) != Some(Kind::Closure) {
        return Ok(None);
    }
    match machine.probe(function) {
        Ok(key) => Ok(Some(machine.heap.freeze(key))),
        Err(Stop::Limit(limit)) => Err(limit),
        Err(Stop::Stuck | Stop::Failed) => Ok(None),
    }
}
