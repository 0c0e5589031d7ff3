//! The state of the evaluator, and its budget. What it does is in `evaluate`, `call`, `build`,
//! `pattern`, `one_way`, `suspension`, `reduce` and `quote`, a file for each job.

use super::condition::Conditions;
use super::failure::{Cause, Failure};
use super::frames::{Frame, Frames};
use crate::base::budget::{Budget, Limit, Meter, deep};
use crate::feature::{Clash, ENDLESS, Graph, Heap, Script, Value};
use crate::grammar::Tables;
use crate::grammar::code::{Code, SPAN, Slot, TemplateId, WORD};

/// Why an evaluation did not give a value.
#[derive(Clone, Copy, Debug)]
pub(super) enum Stop {
    /// This outcome ends; [`Machine::failure`] says why.
    Failed,
    /// Under a binder, it cannot go on until the argument is known.
    Stuck,
    Limit(Limit),
}

impl From<Limit> for Stop {
    fn from(limit: Limit) -> Self {
        Stop::Limit(limit)
    }
}

pub(super) type Run<T = Value> = Result<T, Stop>;

/// How far one run has got in reducing functions, which it does by calling them on unknown arguments.
#[derive(Default)]
pub(super) struct Reduction {
    /// The unknown arguments of the functions that are being reduced.
    pub(super) parameters: Vec<Value>,
    /// Whether one of those has been applied, so that a term stands for a value not yet known.
    pub(super) has_placeholder: bool,
    /// Whether the run has applied an unknown argument at all.
    pub(super) applied_unknown: bool,
    /// Whether a function had to be shown as it stands.
    pub(super) quoted: bool,
    /// The functions that the run has reduced.
    pub(super) functions: Vec<Value>,
}

impl Reduction {
    #[inline]
    pub(super) fn is_under_binder(&self) -> bool {
        !self.parameters.is_empty()
    }

    fn clear(&mut self) {
        self.parameters.clear();
        self.functions.clear();
        self.has_placeholder = false;
        self.applied_unknown = false;
        self.quoted = false;
    }
}

pub(super) struct Machine<'a> {
    pub(super) grammar: &'a Tables,
    pub(super) heap: Heap,
    pub(super) meter: Meter,
    pub(super) frames: Frames,
    pub(super) reduction: Reduction,
    pub(super) conditions: Conditions,
    /// Why the last run that failed did so.
    pub(super) failure: Failure<'a>,
}

impl<'a> Machine<'a> {
    pub(super) fn new(grammar: &'a Tables, budget: Budget) -> Self {
        Machine {
            grammar,
            heap: Heap::new(grammar.vocabulary.clone()),
            meter: Meter::new(budget),
            frames: Frames::default(),
            reduction: Reduction::default(),
            conditions: Conditions::default(),
            failure: Failure::new(Cause::Other("")),
        }
    }

    /// Starts a run on an empty heap.
    pub(super) fn begin(&mut self, script: Script) {
        self.heap.clear();
        self.heap.choices.replay(script);
        self.reduction.clear();
        self.conditions.clear();
    }

    /// The value of a premise, whose open conditions become those of this run.
    pub(super) fn take_in(&mut self, premise: &Graph) -> Value {
        let premise = self.heap.thaw(premise);
        self.conditions.take_from(premise, &self.heap)
    }

    /// The value of a step with the conditions that are still open. After the last there are none.
    pub(super) fn review(&mut self, value: Value, is_last: bool) -> Run {
        let program = &self.grammar.program;
        let reviewed = self
            .conditions
            .review(value, is_last, program, &mut self.heap);
        reviewed.map_err(|failure| {
            self.failure = failure;
            Stop::Failed
        })
    }

    pub(super) fn fail<T>(&mut self, cause: Cause<'a>) -> Run<T> {
        self.failure = Failure::new(cause);
        Err(Stop::Failed)
    }

    #[inline]
    pub(super) fn unified<T>(&mut self, result: Result<T, Clash>) -> Run<T> {
        result.or_else(|clash| {
            if let Clash::Marker { value, .. } = clash {
                self.inspect(value)?;
            }
            self.fail(Cause::Clash(clash))
        })
    }

    #[inline]
    pub(super) fn unify(&mut self, left: Value, right: Value) -> Run<()> {
        let result = self.heap.unify(left, right);
        self.unified(result)
    }

    /// Pays for the work done so far.
    #[inline]
    pub(super) fn charge(&mut self) -> Result<(), Limit> {
        match self.heap.take_work() {
            ENDLESS.. => return Err(Limit::Comparison),
            work => self.meter.spend(work + 4)?,
        }
        // One operation can double the heap, which is then moved. Its addresses have 30 bits.
        let bytes = self.heap.bytes();
        self.meter.borrow(if bytes < 1 << 31 {
            bytes.saturating_mul(3) + self.frames.bytes()
        } else {
            usize::MAX
        })
    }

    /// Runs one level of a recursion, within the budget.
    #[inline]
    pub(super) fn level<T>(&mut self, run: impl FnOnce(&mut Self) -> Run<T>) -> Run<T> {
        self.charge()?;
        let result = if self.meter.descend()? % 8 == 1 {
            deep(|| run(self))
        } else {
            run(self)
        };
        self.meter.ascend();
        result
    }

    /// Runs with fresh variables, of which some are given.
    #[inline]
    pub(super) fn framed<T>(
        &mut self,
        slots: usize,
        given: impl IntoIterator<Item = (Slot, Value)>,
        run: impl FnOnce(&mut Self, Frame) -> Run<T>,
    ) -> Run<T> {
        let frame = self.frames.push(slots);
        self.heap.work += slots / 8;
        for (slot, value) in given {
            self.frames[(frame, slot)] = value;
        }
        let result = run(self, frame);
        self.frames.pop(frame);
        result
    }

    /// Runs on a template's code, which sees the word of the frame that uses it.
    #[inline]
    pub(super) fn in_template<T>(
        &mut self,
        template: TemplateId,
        frame: Frame,
        run: impl FnOnce(&mut Self, &'a Code, Frame) -> Run<T>,
    ) -> Run<T> {
        let body = &self.grammar.program[template].body;
        let word = [
            (WORD, self.frames[(frame, WORD)]),
            (SPAN, self.frames[(frame, SPAN)]),
        ];
        self.framed(body.slots, word, |machine, frame| {
            run(machine, &body.code, frame)
        })
    }

    /// The value of a variable, which is made if this is its first mention.
    #[inline]
    pub(super) fn variable(&mut self, frame: Frame, slot: Slot) -> Value {
        if self.frames[(frame, slot)] == Value::UNSET {
            self.frames[(frame, slot)] = self.heap.variable();
        }
        self.frames[(frame, slot)]
    }
}
