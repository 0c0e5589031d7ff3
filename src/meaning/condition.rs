//! Conditions that unification cannot state, because they ask what is *not* there. They travel up
//! the forest beside the value and are reviewed at every step, so each fails as soon as it must.
//!
//! One that hangs on a part of a structure stays open while the value can still reach that part.
//! Once it cannot, nothing will add to it, and what is missing is missing for good.
//!
//! A notation posts them, and says what each is called and how its failure is worded.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::failure::{Cause, Failure};
use crate::base::budget::deep;
use crate::base::sort::StableSort;
use crate::feature::{Heap, Kind, Symbol, Value, View};
use crate::grammar::code::{Condition, ConditionId, Program, StatedCondition};
use crate::syntax::notation::Relation;

/// The conditions of one run and of its premises. Each is a node with its number and its operands.
#[derive(Default)]
pub(super) struct Conditions(Vec<Value>);

/// How a condition stands.
#[derive(Clone, Copy)]
enum Truth {
    Known(bool),
    /// False unless this node is added to.
    Awaits(Value),
    /// This is how it stands now, and only the end will tell.
    SoFar(bool),
}

struct Posted<'a> {
    node: Value,
    stated: &'a StatedCondition,
    operands: SmallVec<[Value; 4]>,
}

/// What a [`Condition::Licence`] allows.
#[derive(Clone, Copy)]
struct Licence {
    /// The value that gives the licence.
    giver: Value,
    /// A list of routes. Each attribute along one of them is licensed.
    routes: Value,
}

/// One review of all the conditions together.
struct Review<'a, 'b> {
    heap: &'b mut Heap,
    value: Value,
    is_last: bool,
    all: &'b [Posted<'a>],
    /// By structure, the licences that are given in it.
    licences: FxHashMap<Value, SmallVec<[Licence; 1]>>,
    /// The nodes that can still be added to; found when first asked for.
    open: Option<FxHashSet<Value>>,
}

impl Conditions {
    pub(super) fn clear(&mut self) {
        self.0.clear();
    }

    pub(super) fn post(&mut self, id: ConditionId, operands: &[Value], heap: &mut Heap) {
        let children = [Value::number(id.0)]
            .into_iter()
            .chain(operands.iter().copied());
        self.0.push(heap.node(Kind::Suspension, children));
    }

    /// Parts what [`Conditions::review`] gave into the value and its conditions, which are added.
    pub(super) fn take_from(&mut self, premise: Value, heap: &Heap) -> Value {
        let View::Suspension(&[value, conditions]) = heap.view(premise) else {
            return premise;
        };
        self.0.extend_from_slice(heap.children(conditions));
        value
    }

    /// The value with the conditions that are still open. After the last step there are none.
    #[inline]
    pub(super) fn review<'a>(
        &self,
        value: Value,
        is_last: bool,
        program: &'a Program,
        heap: &mut Heap,
    ) -> Result<Value, Failure<'a>> {
        if self.0.is_empty() {
            return Ok(value);
        }
        heap.work += 2 * self.0.len();
        let posted = |node: &Value| {
            let children = heap.children(*node);
            Posted {
                node: *node,
                stated: &program[ConditionId(children[0].as_number())],
                operands: children[1..].iter().map(|it| heap.resolve(*it)).collect(),
            }
        };
        let all: Vec<Posted<'a>> = self.0.iter().map(posted).collect();
        let review = Review {
            heap,
            value,
            is_last,
            all: &all,
            licences: FxHashMap::default(),
            open: None,
        };
        review.run()
    }
}

impl<'a, 'b> Review<'a, 'b> {
    fn run(mut self) -> Result<Value, Failure<'a>> {
        if self.is_last {
            self.close_sets()?;
        }
        self.gather_licences()?;
        let mut kept = Vec::with_capacity(self.all.len());
        let mut broken = Vec::new();
        for posted in self.all {
            match self.holds(posted) {
                None => kept.push(posted.node),
                Some(false) => broken.push(posted),
                Some(true) => {}
            }
        }
        if let Some(posted) = broken.into_iter().min_by_key(|it| self.indirectness(it)) {
            let cause = self.cause(posted);
            return Err(self.failure(posted, cause));
        }
        if self.is_last || kept.is_empty() {
            return Ok(self.value);
        }
        let kept = self.heap.node(Kind::Suspension, kept);
        Ok(self.heap.node(Kind::Suspension, [self.value, kept]))
    }

    fn of_kind(&self, kind: Condition) -> impl Iterator<Item = &'b Posted<'a>> + use<'a, 'b> {
        let all = self.all.iter();
        all.filter(move |posted| posted.stated.condition == kind)
    }

    /// One mistake breaks several conditions, and the most direct is reported: an attribute that a
    /// licence leaves out, before a value that is missing, before the licence that it would give.
    fn indirectness(&self, posted: &Posted<'a>) -> u8 {
        match posted.stated.condition {
            Condition::Licensed if self.licences.contains_key(&posted.operands[0]) => 0,
            Condition::Required => 1,
            Condition::Licensed => 2,
            Condition::Licence
            | Condition::Member
            | Condition::Complete
            | Condition::Constraint(..) => 3,
        }
    }

    fn cause(&mut self, posted: &Posted<'a>) -> Cause<'a> {
        let first = posted.operands[0];
        let second = posted.operands[1];
        let wording = &posted.stated.wording;
        match posted.stated.condition {
            Condition::Licensed => match self.licences.get(&first) {
                Some(own) => Cause::Values(own[0].giver, &wording.between, second),
                None => Cause::Value(second, &wording.after),
            },
            Condition::Required => {
                let (route, _) = self.heap.list_items(second);
                let path = match route[..] {
                    [_, only] => only,
                    _ => self.heap.list(&route[1..], Value::NIL),
                };
                Cause::Values(first, &wording.between, path)
            }
            Condition::Licence
            | Condition::Member
            | Condition::Complete
            | Condition::Constraint(..) => Cause::Value(first, "does not hold"),
        }
    }

    fn failure(&mut self, posted: &Posted<'a>, cause: Cause<'a>) -> Failure<'a> {
        let principle = &posted.stated.wording.principle;
        Failure {
            principle: (!principle.is_empty()).then(|| self.heap.vocabulary.intern(principle)),
            function: Some(posted.stated.span),
            ..Failure::new(cause)
        }
    }

    /// Members are kept apart until the end, since sets that are equated are united, not paired off.
    fn close_sets(&mut self) -> Result<(), Failure<'a>> {
        let mut members: Vec<&Posted<'a>> = self.of_kind(Condition::Member).collect();
        members.stable_sort_by_key(|posted| posted.operands[1]);
        for same in members.chunk_by(|a, b| a.operands[1] == b.operands[1]) {
            let elements: Vec<Value> = same.iter().map(|posted| posted.operands[0]).collect();
            let (_, tail) = self.heap.set_items(same[0].operands[1]);
            let elements = self.heap.set(&elements, Value::NIL);
            let unified = self.heap.unify(tail, elements);
            unified.map_err(|clash| Failure::new(Cause::Clash(clash)))?;
        }
        Ok(())
    }

    /// Each giver of a licence is a new one, so two cannot meet even if they look alike.
    fn gather_licences(&mut self) -> Result<(), Failure<'a>> {
        let mut places = FxHashSet::default();
        for posted in self.of_kind(Condition::Licence) {
            let [host, label, giver, routes] = posted.operands[..] else {
                continue;
            };
            if !places.insert((host, self.heap.as_symbol(label))) {
                let cause = Cause::Values(giver, &posted.stated.wording.between, label);
                return Err(self.failure(posted, cause));
            }
            if routes != Value::BOTTOM {
                let licence = Licence { giver, routes };
                self.licences.entry(host).or_default().push(licence);
            }
        }
        Ok(())
    }

    /// `None` while the condition must be kept.
    fn holds(&mut self, posted: &Posted<'a>) -> Option<bool> {
        let (wanted, truth) = match (posted.stated.condition, &posted.operands[..]) {
            (Condition::Licensed, &[host, label]) => (true, self.is_licensed(host, label)),
            (Condition::Required, &[_, route, needs]) => (true, required(self.heap, route, needs)),
            (Condition::Constraint(wanted, Relation::Exists), &[_, route]) => (
                wanted,
                look_up(self.heap, route)
                    .err()
                    .unwrap_or(Truth::Known(true)),
            ),
            (Condition::Constraint(wanted, relation), &[_, left, right]) => {
                (wanted, self.are_related(relation, left, right))
            }
            (Condition::Complete, _) => return Some(true),
            _ => return None,
        };
        let outcome = match truth {
            Truth::Known(outcome) => Some(outcome),
            Truth::SoFar(outcome) => self.is_last.then_some(outcome),
            Truth::Awaits(node) => (self.is_last || !self.is_open(node)).then_some(false),
        };
        outcome.map(|outcome| outcome == wanted)
    }

    fn are_related(&mut self, relation: Relation, left: Value, right: Value) -> Truth {
        match [left, right].map(|route| look_up(self.heap, route)) {
            [Ok(left), Ok(right)] if relation == Relation::Equals => self.equals(left, right),
            [Ok(element), Ok(set)] => self.among(element, set),
            [_, Err(truth @ Truth::Known(_))] | [Err(truth), _] | [_, Err(truth)] => truth,
        }
    }

    /// A structure's own licences decide. One that has none may be on a route from above.
    fn is_licensed(&mut self, host: Value, label: Value) -> Truth {
        let label = self.heap.as_symbol(label);
        let licences: Vec<Licence> = match self.licences.get(&host) {
            Some(own) => own.to_vec(),
            None if !self.is_last => return Truth::SoFar(false),
            None => self.licences.values().flatten().copied().collect(),
        };
        let mut routes = Vec::new();
        for licence in licences {
            routes.extend(self.heap.list_items(licence.routes).0);
        }
        self.heap.work += routes.len();
        let passes = |route| passes_through(self.heap, route, host, label);
        Truth::Known(routes.into_iter().any(passes))
    }

    fn equals(&mut self, left: Value, right: Value) -> Truth {
        let heap = &mut *self.heap;
        let symbols = heap.as_symbol(left).zip(heap.as_symbol(right));
        if left == right || symbols.is_some_and(|(left, right)| heap.sorts().subsumes(right, left))
        {
            return Truth::Known(true);
        }
        let mark = heap.mark();
        let asked = heap.choices.asked();
        let differ = heap.unify(left, right).is_err() && heap.choices.asked() == asked;
        heap.undo(mark);
        heap.choices.commit(asked);
        if differ {
            Truth::Known(false)
        } else {
            Truth::SoFar(heap.equal(left, right))
        }
    }

    fn among(&mut self, element: Value, set: Value) -> Truth {
        self.heap.work += self.all.len();
        let mut so_far = false;
        for member in self
            .of_kind(Condition::Member)
            .filter(|it| it.operands[1] == set)
        {
            match self.equals(member.operands[0], element) {
                Truth::Known(true) => return Truth::Known(true),
                Truth::SoFar(true) => so_far = true,
                _ => {}
            }
        }
        Truth::SoFar(so_far)
    }

    fn is_open(&mut self, node: Value) -> bool {
        if self.open.is_none() {
            self.open = Some(self.open_nodes());
        }
        self.open.as_ref().is_some_and(|open| open.contains(&node))
    }

    /// The nodes that the value reaches, other than through one that is said to be complete.
    fn open_nodes(&mut self) -> FxHashSet<Value> {
        let complete: FxHashSet<Value> = self
            .of_kind(Condition::Complete)
            .filter_map(|posted| follow(self.heap, posted.operands[0]).ok())
            .collect();
        let mut open = FxHashSet::default();
        let mut agenda = vec![self.value];
        while let Some(value) = agenda.pop().map(|value| self.heap.resolve(value)) {
            if value.is_node() && !complete.contains(&value) && open.insert(value) {
                agenda.extend(self.heap.children(value));
            }
        }
        self.heap.work += open.len();
        open
    }
}

/// Whether a route takes this attribute of this structure.
fn passes_through(heap: &Heap, route: Value, host: Value, label: Option<Symbol>) -> bool {
    let (steps, _) = heap.list_items(route);
    let mut place = heap.resolve(steps[0]);
    for step in steps[1..].iter().map(|step| heap.as_symbol(*step)) {
        if place == host && step == label {
            return true;
        }
        match step.map(|step| attribute(heap, place, step)) {
            Some(Ok(next)) => place = next,
            _ => return false,
        }
    }
    false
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

/// Whether a route has a value. If that is a structure and `needs` a label, it must have that too.
fn required(heap: &Heap, route: Value, needs: Value) -> Truth {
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
