//! Conditions that unification cannot state, because they ask what is *not* there. They travel up
//! the forest beside the value and are reviewed at every step, so each fails as soon as it must.
//!
//! One that hangs on a part of a structure stays open while the value can still reach that part.
//! Once it cannot, nothing will add to it, and what is missing is missing for good.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::machine::{Cause, Machine, Run, Stop};
use crate::base::budget::deep;
use crate::base::text::Span;
use crate::feature::{Heap, Kind, Symbol, Value, View};
use crate::grammar::code::Condition;
use crate::syntax::notation::Relation;

/// How a condition stands.
#[derive(Clone, Copy)]
enum Truth {
    Known(bool),
    /// False unless this node is added to.
    Awaits(Value),
    /// This is how it stands now, and only the end will tell.
    SoFar(bool),
}

struct Posted {
    node: Value,
    condition: Condition,
    span: Span,
    operands: SmallVec<[Value; 4]>,
}

/// What one review knows of all the conditions together.
struct Review<'a> {
    value: Value,
    is_last: bool,
    all: &'a [Posted],
    /// By f-structure, the semantic forms that govern in it, each with the routes to its arguments.
    forms: FxHashMap<Value, SmallVec<[[Value; 2]; 1]>>,
    /// The nodes that can still be added to; found when first asked for.
    open: Option<FxHashSet<Value>>,
}

impl Machine<'_> {
    /// Adds a condition, given its place in the program's table.
    pub(super) fn post(&mut self, number: u32, operands: &[Value]) -> Run {
        if !self.parameters.is_empty() {
            return Err(Stop::Stuck);
        }
        let node = self.heap.node(
            Kind::Suspension,
            [Value::number(number)].iter().chain(operands).copied(),
        );
        self.conditions.push(node);
        Ok(Value::NIL)
    }

    /// The value of a premise, whose conditions become those of this run.
    pub(super) fn take_conditions(&mut self, premise: Value) -> Value {
        let View::Suspension(&[value, conditions]) = self.heap.view(premise) else {
            return premise;
        };
        self.conditions
            .extend_from_slice(self.heap.children(conditions));
        value
    }

    /// The value with the conditions that are still open. After the last step there are none.
    pub(super) fn review(&mut self, value: Value, is_last: bool) -> Run {
        if self.conditions.is_empty() {
            return Ok(value);
        }
        self.heap.work += 2 * self.conditions.len();
        let all: Vec<Posted> = self
            .conditions
            .iter()
            .map(|node| self.posted(*node))
            .collect();
        if is_last {
            self.close_sets(&all)?;
        }
        let mut review = Review {
            value,
            is_last,
            all: &all,
            forms: self.forms(&all)?,
            open: None,
        };
        let (mut kept, mut broken) = (Vec::with_capacity(all.len()), Vec::new());
        for posted in &all {
            match self.holds(posted, &mut review) {
                None => kept.push(posted.node),
                Some(false) => broken.push(posted),
                Some(true) => {}
            }
        }
        // One mistake breaks several: a function too many leaves its own predicate short, and an
        // argument that is missing has no form to govern what a control equation gives it.
        let rank = |posted: &&Posted| match posted.condition {
            Condition::Governed if review.forms.contains_key(&posted.operands[0]) => 0,
            Condition::Argument => 1,
            Condition::Governed => 2,
            _ => 3,
        };
        if let Some(posted) = broken.into_iter().min_by_key(rank) {
            return self.refuse(posted, &review);
        }
        if is_last || kept.is_empty() {
            return Ok(value);
        }
        let kept = self.heap.node(Kind::Suspension, kept);
        Ok(self.heap.node(Kind::Suspension, [value, kept]))
    }

    fn posted(&self, node: Value) -> Posted {
        let children = self.heap.children(node);
        let (condition, span) = self.grammar.program.conditions[children[0].as_number() as usize];
        Posted {
            node,
            condition,
            span,
            operands: children[1..]
                .iter()
                .map(|value| self.heap.resolve(*value))
                .collect(),
        }
    }

    fn refuse<T>(&mut self, posted: &Posted, review: &Review<'_>) -> Run<T> {
        let [first, second] = [posted.operands[0], posted.operands[1]];
        let (principle, cause) = match posted.condition {
            Condition::Governed => match review.forms.get(&first) {
                Some(forms) => (
                    "coherence",
                    Cause::Values(forms[0][0], "does not govern", second),
                ),
                None => (
                    "coherence",
                    Cause::Value(second, "is governed by no semantic form"),
                ),
            },
            Condition::Argument => {
                let route = self.heap.list_items(second).0;
                let function = if let [_, only] = route[..] {
                    only
                } else {
                    self.heap.list(&route[1..], Value::NIL)
                };
                ("completeness", Cause::Values(first, "lacks its", function))
            }
            _ => ("", Cause::Value(first, "does not hold")),
        };
        self.fail_in(principle, cause, posted.span)
    }

    fn fail_in<T>(&mut self, principle: &str, cause: Cause, span: Span) -> Run<T> {
        let failed = self.fail(cause);
        self.failure.principle =
            (!principle.is_empty()).then(|| self.heap.vocabulary.intern(principle));
        self.failure.function = Some(span);
        failed
    }

    /// Members are kept apart until the end, since sets that are equated are united, not paired off.
    fn close_sets(&mut self, all: &[Posted]) -> Run<()> {
        let mut members: Vec<&Posted> = all
            .iter()
            .filter(|posted| posted.condition == Condition::Member)
            .collect();
        members.sort_by_key(|posted| posted.operands[1]);
        for same in members.chunk_by(|a, b| a.operands[1] == b.operands[1]) {
            let elements: Vec<Value> = same.iter().map(|posted| posted.operands[0]).collect();
            let (tail, elements) = (
                self.heap.set_items(same[0].operands[1]).1,
                self.heap.set(&elements, Value::NIL),
            );
            self.unify(tail, elements)?;
        }
        Ok(())
    }

    /// Each use of a semantic form is a new one, so two cannot meet even if they look alike.
    fn forms(&mut self, all: &[Posted]) -> Run<FxHashMap<Value, SmallVec<[[Value; 2]; 1]>>> {
        let (mut forms, mut places) =
            (FxHashMap::<_, SmallVec<_>>::default(), FxHashSet::default());
        for posted in all
            .iter()
            .filter(|posted| posted.condition == Condition::SemanticForm)
        {
            let [host, label, form, routes] = posted.operands[..] else {
                continue;
            };
            if !places.insert((host, self.heap.as_symbol(label))) {
                return self.fail_in(
                    "uniqueness",
                    Cause::Values(form, "is used twice as one", label),
                    posted.span,
                );
            }
            if routes != Value::BOTTOM {
                forms.entry(host).or_default().push([form, routes]);
            }
        }
        Ok(forms)
    }

    /// `None` while the condition must be kept.
    fn holds(&mut self, posted: &Posted, review: &mut Review<'_>) -> Option<bool> {
        let (wanted, truth) = match (posted.condition, &posted.operands[..]) {
            (Condition::Governed, &[host, label]) => (true, self.governed(host, label, review)),
            (Condition::Argument, &[_, route, needs]) => (true, argument(&self.heap, route, needs)),
            (Condition::Constraint(wanted, Relation::Exists), &[_, route]) => (
                wanted,
                look_up(&self.heap, route).map_or_else(|truth| truth, |_| Truth::Known(true)),
            ),
            (Condition::Constraint(wanted, relation), &[_, left, right]) => (
                wanted,
                match [left, right].map(|route| look_up(&self.heap, route)) {
                    [Ok(left), Ok(right)] if relation == Relation::Equals => {
                        self.equals(left, right)
                    }
                    [Ok(element), Ok(set)] => self.among(element, set, review),
                    [_, Err(truth @ Truth::Known(_))] | [Err(truth), _] | [_, Err(truth)] => truth,
                },
            ),
            (Condition::Complete, _) => return Some(true),
            _ => return None,
        };
        let outcome = match truth {
            Truth::Known(outcome) => Some(outcome),
            Truth::SoFar(outcome) => review.is_last.then_some(outcome),
            Truth::Awaits(node) => (review.is_last || !self.is_open(node, review)).then_some(false),
        };
        outcome.map(|outcome| outcome == wanted)
    }

    /// An f-structure without a semantic form may be governed from above, through a longer path.
    fn governed(&mut self, host: Value, label: Value, review: &Review<'_>) -> Truth {
        let (heap, label) = (&self.heap, self.heap.as_symbol(label));
        let passes = |[_, routes]: &[Value; 2]| {
            heap.list_items(*routes).0.into_iter().any(|route| {
                let steps = heap.list_items(route).0;
                let mut place = Some(heap.resolve(steps[0]));
                steps[1..]
                    .iter()
                    .map(|step| heap.as_symbol(*step))
                    .any(|step| {
                        let found = place == Some(host) && step == label;
                        place = place
                            .zip(step)
                            .and_then(|(place, step)| attribute(heap, place, step).ok());
                        found
                    })
            })
        };
        match review.forms.get(&host) {
            Some(own) => Truth::Known(own.iter().any(passes)),
            None if !review.is_last => Truth::SoFar(false),
            None => {
                let found = review.forms.values().flatten().any(passes);
                self.heap.work += review.forms.len();
                Truth::Known(found)
            }
        }
    }

    fn equals(&mut self, left: Value, right: Value) -> Truth {
        let symbols = self.heap.as_symbol(left).zip(self.heap.as_symbol(right));
        if left == right
            || symbols.is_some_and(|(left, right)| self.heap.sorts().subsumes(right, left))
        {
            return Truth::Known(true);
        }
        let (mark, asked) = (self.heap.mark(), self.heap.choices.asked());
        let differ = self.heap.unify(left, right).is_err() && self.heap.choices.asked() == asked;
        self.heap.undo(mark);
        self.heap.choices.commit(asked);
        if differ {
            Truth::Known(false)
        } else {
            Truth::SoFar(self.heap.equal(left, right))
        }
    }

    fn among(&mut self, element: Value, set: Value, review: &Review<'_>) -> Truth {
        let members = review
            .all
            .iter()
            .filter(|posted| posted.condition == Condition::Member && posted.operands[1] == set);
        self.heap.work += review.all.len();
        let mut so_far = false;
        for member in members {
            match self.equals(member.operands[0], element) {
                Truth::Known(true) => return Truth::Known(true),
                Truth::SoFar(true) => so_far = true,
                _ => {}
            }
        }
        Truth::SoFar(so_far)
    }

    fn is_open(&mut self, node: Value, review: &mut Review<'_>) -> bool {
        let heap = &mut self.heap;
        let open = review.open.get_or_insert_with(|| {
            let complete = review
                .all
                .iter()
                .filter(|posted| posted.condition == Condition::Complete);
            let complete: Vec<Value> = complete
                .filter_map(|posted| follow(heap, posted.operands[0]).ok())
                .collect();
            let (mut open, mut agenda) = (FxHashSet::default(), vec![review.value]);
            while let Some(value) = agenda.pop().map(|value| heap.resolve(value)) {
                if value.is_node() && !complete.contains(&value) && open.insert(value) {
                    agenda.extend(heap.children(value));
                }
            }
            heap.work += open.len();
            open
        });
        open.contains(&node)
    }
}

/// The value of an attribute, or how things stand for whatever needs it.
fn attribute(heap: &Heap, structure: Value, label: Symbol) -> Result<Value, Truth> {
    match (heap.attribute(structure, label), heap.view(structure)) {
        (Some(value), _) => Ok(heap.resolve(value)),
        (None, View::Structure(..) | View::Variable(_) | View::Disjunction(_)) => {
            Err(Truth::Awaits(structure))
        }
        (None, _) => Err(Truth::Known(false)),
    }
}

/// The value at the end of a route: a list of a value and attributes, each a symbol or a route.
fn follow(heap: &Heap, route: Value) -> Result<Value, Truth> {
    let steps = heap.list_items(route).0;
    let mut value = heap.resolve(steps[0]);
    for step in &steps[1..] {
        let step = if matches!(heap.view(*step), View::Cons(..)) {
            deep(|| look_up(heap, *step))?
        } else {
            *step
        };
        value = attribute(
            heap,
            value,
            heap.as_symbol(step).ok_or(Truth::Known(false))?,
        )?;
    }
    Ok(value)
}

/// The value at the end of a route, once it is bound.
fn look_up(heap: &Heap, route: Value) -> Result<Value, Truth> {
    let value = follow(heap, route)?;
    if heap.is_unbound(value) {
        Err(Truth::Awaits(value))
    } else {
        Ok(value)
    }
}

/// Whether an argument is there. If it is an f-structure, it may need an attribute, its own predicate.
fn argument(heap: &Heap, route: Value, needs: Value) -> Truth {
    let found =
        look_up(heap, route).and_then(|value| match (heap.view(value), heap.as_symbol(needs)) {
            (View::Structure(..), Some(label)) => attribute(heap, value, label),
            _ => Ok(value),
        });
    match found {
        Ok(value) if heap.is_unbound(value) => Truth::Awaits(value),
        Ok(_) => Truth::Known(true),
        Err(truth) => truth,
    }
}
