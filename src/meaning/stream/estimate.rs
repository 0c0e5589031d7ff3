//! Finds the steps of a forest that always fail, and what the others cost at least, without trying
//! every meaning of their premises.
//!
//! The forest is evaluated bottom-up with most parts of each value hidden, so that a phrase has
//! few values. A run that looks at a hidden part gives a value that may be anything. If such a
//! value reaches the root, the parts that were looked at are shown, and the round is made again.
//! This is abstraction refinement, after Clarke and others, *Counterexample-Guided Abstraction
//! Refinement*. Every round is sound: it can only take a failure for a success.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use crate::base::budget::Limit;
use crate::feature::{Graph, Position, Script, Value};
use crate::meaning::machine::{Machine, Stop};
use crate::meaning::proved::Proved;
use crate::meaning::suspension::Suspended;
use crate::prover::{NodeId, Step, StepId};

/// The tag of a value that may be anything. Every other tag is the number of a position.
const ANYTHING: u32 = 0;
/// A phrase with more classes than this is taken to mean anything.
const CLASSES: usize = 128;

/// The values of a phrase that differ only in their hidden parts.
struct Class {
    /// The one value itself or, once there are two, what they have in common.
    value: Graph,
    cost: u64,
    /// The positions which, being hidden, have made it or a part of it [`ANYTHING`].
    blamed: FixedBitSet,
}

#[derive(Default)]
struct Classes {
    all: Vec<Class>,
    /// By what shows of a value, the index of its class.
    index: FxHashMap<Graph, usize>,
    /// The least cost of the runs that may give anything, and the positions that they looked at.
    anything: Option<(u64, FixedBitSet)>,
}

impl Classes {
    fn add_anything(&mut self, cost: u64, blamed: &FixedBitSet) {
        let (least, all) = self.anything.get_or_insert((cost, FixedBitSet::new()));
        *least = cost.min(*least);
        all.union_with(blamed);
    }
}

/// What the rounds so far have shown.
#[derive(Default)]
pub(super) struct Estimates {
    /// By step, the least cost of a value, or `None` if it has none. Empty until a round has ended.
    floors: Vec<Option<u64>>,
    tags: FxHashMap<Position, u32>,
    /// The tags of the positions that are no longer hidden.
    shown: FixedBitSet,
}

impl Estimates {
    /// The least that a value made by a step can cost, unless the step is known always to fail.
    #[inline]
    pub(super) fn floor(&self, step: StepId) -> Option<u64> {
        self.floors.get(step.index()).copied().unwrap_or(Some(0))
    }

    /// Makes rounds until another would show nothing new, or the machine's budget runs out.
    pub(super) fn refine(
        &mut self,
        proved: &Proved,
        machine: &mut Machine<'_>,
    ) -> Result<(), Limit> {
        let steps = proved.forest.step_count();
        machine.meter.keep(2 * steps * size_of::<Option<u64>>())?;
        loop {
            let mut round = Round {
                proved,
                estimates: self,
                classes: FxHashMap::default(),
                floors: vec![None; steps],
                bytes: 0,
            };
            let blamed = round.run(machine)?;
            let floors = round.floors;
            self.floors.resize(steps, Some(0));
            for (known, found) in self.floors.iter_mut().zip(floors) {
                *known = known.zip(found).map(|(known, found)| known.max(found));
            }
            if blamed.is_subset(&self.shown) {
                return Ok(());
            }
            self.shown.union_with(&blamed);
        }
    }

    /// The tag to hide a part under, unless its position is shown.
    fn tag(&mut self, position: Position) -> Option<u32> {
        let next = self.tags.len() as u32 + 1;
        let tag = *self.tags.entry(position).or_insert(next);
        (!self.shown.contains(tag as usize)).then_some(tag)
    }
}

/// One evaluation of the whole forest.
struct Round<'a> {
    proved: &'a Proved,
    estimates: &'a mut Estimates,
    classes: FxHashMap<NodeId, Vec<Class>>,
    floors: Vec<Option<u64>>,
    /// The room that the classes take.
    bytes: usize,
}

impl Round<'_> {
    /// Gives the positions to show next.
    fn run(&mut self, machine: &mut Machine<'_>) -> Result<FixedBitSet, Limit> {
        let proved = self.proved;
        let mut blamed = FixedBitSet::new();
        for node in &proved.counts.order {
            let mut found = Classes::default();
            for (step, _) in proved.forest.steps(*node) {
                machine.meter.spend(4)?;
                if self.estimates.floor(step).is_some() {
                    self.try_step(*node, step, &mut found, machine)?;
                }
            }
            let classes = self.closed(*node, found, machine);
            if *node == proved.root {
                classes.iter().for_each(|it| blamed.union_with(&it.blamed));
            }
            self.classes.insert(*node, classes);
        }
        Ok(blamed)
    }

    /// Runs a step on each class of each premise.
    fn try_step(
        &mut self,
        node: NodeId,
        number: StepId,
        found: &mut Classes,
        machine: &mut Machine<'_>,
    ) -> Result<(), Limit> {
        // Taken out, so that the round can change while they are read.
        let classes = std::mem::take(&mut self.classes);
        let step = self.proved.forest.step(number);
        let choices = |side: usize| match step.premises().get(side) {
            Some(premise) => classes[premise].iter().map(Some).collect(),
            None => vec![None],
        };
        let seconds = choices(1);
        for first in choices(0) {
            for second in &seconds {
                self.try_classes((node, number), [first, *second], found, machine)?;
            }
        }
        self.classes = classes;
        Ok(())
    }

    /// Runs a step on one class of each premise, with every script of choices.
    fn try_classes(
        &mut self,
        (node, number): (NodeId, StepId),
        premises: [Option<&Class>; 2],
        found: &mut Classes,
        machine: &mut Machine<'_>,
    ) -> Result<(), Limit> {
        let step = *self.proved.forest.step(number);
        let mut least = self.proved.cost(&step);
        let mut inherited = FixedBitSet::new();
        for premise in premises.iter().flatten() {
            least += premise.cost;
            inherited.union_with(&premise.blamed);
        }
        let mut scripts = vec![(least, Script::new())];
        while let Some((cost, script)) = scripts.pop() {
            machine.begin(script);
            let values = premises.map(|premise| match premise {
                Some(class) => machine.heap.thaw(&class.value),
                None => Value::NIL,
            });
            let result = match step {
                // Reducing a reading would look at all of it, and seldom fails.
                Step::Goal(_) => Ok(values[0]),
                _ => machine.step(self.proved, node, step, values),
            };
            let look = machine.heap.take_look();
            if let Some(look) = look {
                machine.heap.choices.commit(look.asked);
            }
            for (price, script) in machine.heap.choices.untried() {
                machine.meter.spend(4 + script.len() / 4)?;
                machine.meter.borrow(scripts.len() * 4 * script.len())?;
                scripts.push((cost + price, script));
            }
            machine.charge()?;
            match (result, look) {
                (Err(Stop::Limit(limit)), _) => return Err(limit),
                (Err(Stop::Failed), None) => continue,
                (_, Some(look)) if look.tag != ANYTHING => {
                    found.add_anything(cost, &FixedBitSet::from_iter([look.tag as usize]));
                }
                (Ok(value), None) => self.add(value, cost, &inherited, found, machine)?,
                (_, Some(_)) | (Err(Stop::Stuck), None) => found.add_anything(cost, &inherited),
            }
            let floor = &mut self.floors[number.index()];
            *floor = Some(floor.map_or(cost, |floor| floor.min(cost)));
        }
        Ok(())
    }

    /// Files a value under what shows of it.
    fn add(
        &mut self,
        value: Value,
        cost: u64,
        inherited: &FixedBitSet,
        found: &mut Classes,
        machine: &mut Machine<'_>,
    ) -> Result<(), Limit> {
        let heap = &mut machine.heap;
        let whole = heap.freeze(value);
        heap.hide(value, &mut |position| self.estimates.tag(position));
        let key = heap.freeze(value);
        match found.index.get(&key) {
            Some(index) => {
                let class = &mut found.all[*index];
                class.cost = class.cost.min(cost);
                class.blamed.union_with(inherited);
                if class.value != whole {
                    class.value = key;
                }
            }
            None => {
                self.bytes += whole.bytes() + key.bytes() + size_of::<Class>();
                found.index.insert(key, found.all.len());
                found.all.push(Class {
                    value: whole,
                    cost,
                    blamed: inherited.clone(),
                });
            }
        }
        machine.meter.borrow(self.bytes)
    }

    /// The classes of a node, once all its steps have been tried.
    fn closed(&self, node: NodeId, mut found: Classes, machine: &mut Machine<'_>) -> Vec<Class> {
        if found.all.len() > CLASSES {
            let least = found.all.iter().map(|class| class.cost).min();
            found.add_anything(least.unwrap_or(0), &FixedBitSet::new());
        }
        if let Some((cost, blamed)) = found.anything {
            found.all.retain(|class| class.cost < cost);
            machine.begin(Script::new());
            let mut value = machine.heap.hidden(ANYTHING);
            if self.proved.forest.node(node).hypotheses > 0 {
                // Whatever runs it must look at it.
                value = machine.suspend(Suspended::Over {
                    split: 0,
                    function: value,
                    argument: value,
                });
            }
            found.all.push(Class {
                value: machine.heap.freeze(value),
                cost,
                blamed,
            });
        }
        found.all
    }
}
