//! Evaluates a meaning on its own, to find those that fail before they meet any other word.

use super::failure::Fault;
use super::machine::{Machine, Stop};
use crate::base::budget::{Budget, Limit, Meter};
use crate::feature::{Script, Symbol, Value};
use crate::grammar::Tables;
use crate::grammar::code::Body;

/// A meaning with more outcomes than this is given the benefit of the doubt.
const RUNS: usize = 64;
const STEPS: u64 = 20_000;

pub(crate) struct Trial<'a>(Machine<'a>);

impl<'a> Trial<'a> {
    pub(crate) fn new(grammar: &'a Tables) -> Self {
        Trial(Machine::new(grammar, Budget::default()))
    }

    /// The first failure, if a meaning has nothing but failures once its first choice is `first`.
    /// It must not depend on its word.
    pub(crate) fn always_fails(
        &mut self,
        body: &'a Body,
        first: Option<u32>,
        meter: &mut Meter,
    ) -> Result<Option<Fault>, Limit> {
        self.0.meter = Meter::new(Budget::default().with_steps(STEPS));
        let fault = self.first_fault(body, first);
        meter
            .spend((STEPS - self.0.meter.steps()) as usize)
            .map(|()| fault)
    }

    fn first_fault(&mut self, body: &'a Body, first: Option<u32>) -> Option<Fault> {
        let machine = &mut self.0;
        let mut fault = None;
        let mut agenda = vec![Script::from_iter(first)];
        for _ in 0..RUNS {
            let Some(script) = agenda.pop() else {
                return fault;
            };
            machine.begin(script);
            let Err(Stop::Failed) = machine.body(body, Symbol::TOP, Value::NIL) else {
                return None;
            };
            fault.get_or_insert_with(|| machine.failure.fault(&mut machine.heap));
            agenda.extend(machine.heap.choices.untried().map(|(_, script)| script));
        }
        None
    }
}
