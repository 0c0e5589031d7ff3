//! Sets: equal elements count once, and two sets unify when their elements pair off.

use std::collections::hash_map::Entry;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{ENDLESS, Heap, Kind, Symbol, Value, View};
use crate::base::budget::{TRIES, deep};

/// So many pairs are compared before any is remembered. Most comparisons end sooner, and need no table.
const FEW: usize = 16;

/// The pairs of nodes that one comparison has met. Those that are still being compared count as alike.
#[derive(Default)]
struct Met {
    count: usize,
    verdicts: FxHashMap<[Value; 2], Verdict>,
    order: Vec<[Value; 2]>,
}

#[derive(Clone, Copy, PartialEq)]
enum Verdict {
    Alike,
    /// Alike, and another pair's verdict rests on that.
    ReliedOn,
    Unlike,
}

impl Met {
    /// The verdict on a pair that was met before. A new pair counts as alike from now on.
    fn recall(&mut self, pair: [Value; 2]) -> Option<bool> {
        match self.verdicts.entry(pair) {
            Entry::Occupied(known) if *known.get() == Verdict::Unlike => Some(false),
            Entry::Occupied(mut known) => {
                known.insert(Verdict::ReliedOn);
                Some(true)
            }
            Entry::Vacant(new) => {
                new.insert(Verdict::Alike);
                self.order.push(pair);
                None
            }
        }
    }

    /// Records that a pair differs. If a cycle led back to it, the pairs met since may differ too.
    fn refute(&mut self, pair: [Value; 2]) {
        if self.verdicts.insert(pair, Verdict::Unlike) == Some(Verdict::ReliedOn) {
            while let Some(later) = self.order.pop().filter(|later| *later != pair) {
                if self.verdicts[&later] != Verdict::Unlike {
                    self.verdicts.remove(&later);
                }
            }
        }
    }
}

impl Heap {
    /// The set of these elements, with a tail that is [`Value::NIL`] or a variable.
    pub(crate) fn set(&mut self, elements: &[Value], tail: Value) -> Value {
        let mut distinct = Vec::with_capacity(1 + elements.len());
        distinct.push(tail);
        for element in elements {
            if self.has_given_up() {
                break;
            }
            if !distinct[1..].iter().any(|kept| self.equal(*kept, *element)) {
                distinct.push(*element);
            }
        }
        self.node(Kind::Set, distinct)
    }

    /// Whether too much has been tried since the work was last paid for.
    pub(super) fn has_given_up(&mut self) -> bool {
        if self.work > TRIES {
            self.work = ENDLESS;
        }
        self.work == ENDLESS
    }

    /// The elements of a set, and its resolved tail. A set that is its own tail is closed.
    pub(crate) fn set_items(&self, set: Value) -> (Vec<Value>, Value) {
        let mut items = Vec::new();
        let mut tail = self.resolve(set);
        let mut passed = FxHashSet::default();
        while let View::Set(elements, rest) = self.view(tail) {
            if rest != Value::NIL && !passed.insert(tail) {
                return (items, Value::NIL);
            }
            self.count_words(8 + elements.len());
            items.extend_from_slice(elements);
            tail = self.resolve(rest);
        }
        (items, tail)
    }

    /// Pairs each element with one of the other set or, if that is open, leaves it to its tail.
    pub(super) fn merge_sets(&mut self, left: Value, right: Value) -> Option<()> {
        let [(ours, our_tail), (mut theirs, their_tail)] = [left, right].map(|set| {
            let (items, tail) = self.set_items(set);
            let distinct = self.set(&items, tail);
            (self.children(distinct)[1..].to_vec(), tail)
        });
        let [we_grow, they_grow] = [our_tail, their_tail].map(|tail| self.is_unbound(tail));
        if (!we_grow && theirs.len() > ours.len()) || (!they_grow && ours.len() > theirs.len()) {
            return None;
        }
        let mut only_ours = Vec::new();
        for (done, element) in ours.iter().enumerate() {
            if self.has_given_up() {
                return None;
            }
            let may_stay = they_grow && (we_grow || ours.len() - done > theirs.len());
            let twin = theirs.iter().position(|other| self.equal(*element, *other));
            match twin.unwrap_or_else(|| self.choices.any(theirs.len() + usize::from(may_stay))) {
                index if index == theirs.len() => only_ours.push(*element),
                index => self
                    .agenda
                    .push((*element, theirs.remove(index), Symbol::TOP)),
            }
        }
        let tail = if we_grow && they_grow {
            self.variable()
        } else {
            Value::NIL
        };
        let merged = self.node(
            Kind::Set,
            [tail].iter().chain(&ours).chain(&theirs).copied(),
        );
        if our_tail == their_tail {
            theirs.append(&mut only_ours);
        }
        for (old, missing) in [(our_tail, theirs), (their_tail, only_ours)] {
            if self.is_unbound(old) {
                let rest = match missing[..] {
                    [] if tail != Value::NIL => tail,
                    _ => self.set(&missing, tail),
                };
                self.forward(old, rest);
            }
        }
        self.forward(left, merged);
        self.forward(right, merged);
        Some(())
    }

    /// Whether two values are alike in every part, with the very same variables and functions.
    pub(crate) fn equal(&mut self, left: Value, right: Value) -> bool {
        self.alike(left, right, &mut Met::default())
    }

    fn alike(&mut self, left: Value, right: Value, met: &mut Met) -> bool {
        if self.has_given_up() {
            return false;
        }
        self.work += 1;
        let left = self.closure(self.resolve(left));
        let right = self.closure(self.resolve(right));
        let Some(kind) = self.kind(left).filter(|_| left != right) else {
            return left == right;
        };
        if self.kind(right) != Some(kind) || matches!(kind, Kind::Variable | Kind::Closure) {
            return false;
        }
        // Most nodes that differ do so in a label or a symbol of their own.
        let ours = self.children(left);
        let theirs = self.children(right);
        let length = ours.len();
        let differ = |(a, b): (&Value, &Value)| a != b && !a.is_node() && !b.is_node();
        let differs =
            kind != Kind::Set && (length != theirs.len() || ours.iter().zip(theirs).any(differ));
        self.work += length / 4 + if differs { 0 } else { 6 };
        if differs {
            return false;
        }
        met.count += 1;
        let is_remembered = met.count > FEW;
        if is_remembered {
            if let Some(known) = met.recall([left, right]) {
                return known;
            }
            self.work += 4;
        }
        let found = deep(|| {
            if kind == Kind::Set {
                let (ours, our_tail) = self.set_items(left);
                let (theirs, their_tail) = self.set_items(right);
                self.work += 16 + ours.len() + theirs.len();
                let mut covers = |all: &[Value], some: &[Value]| {
                    all.iter()
                        .all(|a| some.iter().any(|b| self.alike(*a, *b, met)))
                };
                return our_tail == their_tail && covers(&ours, &theirs) && covers(&theirs, &ours);
            }
            (0..length).all(|at| {
                let ours = self.children(left)[at];
                let theirs = self.children(right)[at];
                ours == theirs || self.alike(ours, theirs, met)
            })
        });
        if is_remembered && !found {
            met.refute([left, right]);
        }
        found
    }
}
