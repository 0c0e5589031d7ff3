//! The open hypotheses of an item, in the order in which they stand. Lists are interned, so an item
//! carries a number.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::bounds::{Bounds, Placement, Supposition, Suppositions};
use super::plan::RoleId;
use crate::base::budget::{HYPOTHESES, Limit, Meter};
use crate::prover::features::State;
use crate::prover::step::NodeId;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct ListId(u32);

impl ListId {
    pub(super) const EMPTY: ListId = ListId(0);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Hypothesis {
    Supposed(Supposition),
    /// Stands in the place of a quantifier, until that takes scope.
    Bound(Quantifier),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Quantifier {
    pub(super) scope: RoleId,
    pub(super) node: NodeId,
    pub(super) state: State,
    /// Its own hypotheses, which are open again once it has taken scope.
    pub(super) open: ListId,
}

struct List {
    hypotheses: Rc<[Hypothesis]>,
    /// With those inside its quantifiers.
    suppositions: Suppositions,
    /// Whether one of those must stand first, so that no word can come before the phrase; or last.
    bars_before: bool,
    bars_after: bool,
}

pub(super) struct Lists<'a> {
    bounds: &'a Bounds,
    all: Vec<List>,
    /// `None` for a list that is out of bounds.
    numbers: FxHashMap<Rc<[Hypothesis]>, Option<ListId>>,
    joined: FxHashMap<[ListId; 2], Option<ListId>>,
}

impl<'a> Lists<'a> {
    pub(super) fn new(bounds: &'a Bounds) -> Self {
        let empty = List {
            hypotheses: Rc::new([]),
            suppositions: Suppositions::default(),
            bars_before: false,
            bars_after: false,
        };
        Lists {
            bounds,
            all: vec![empty],
            numbers: FxHashMap::default(),
            joined: FxHashMap::default(),
        }
    }

    #[inline]
    fn list(&self, list: ListId) -> &List {
        &self.all[list.0 as usize]
    }

    #[inline]
    pub(super) fn len(&self, list: ListId) -> usize {
        self.list(list).hypotheses.len()
    }

    pub(super) fn hypotheses(&self, list: ListId) -> Rc<[Hypothesis]> {
        self.list(list).hypotheses.clone()
    }

    #[inline]
    pub(super) fn bars_words_before(&self, list: ListId) -> bool {
        self.list(list).bars_before
    }

    #[inline]
    pub(super) fn bars_words_after(&self, list: ListId) -> bool {
        self.list(list).bars_after
    }

    /// `None` if no proof can have all of these open at once.
    pub(super) fn intern(
        &mut self,
        hypotheses: &[Hypothesis],
        meter: &mut Meter,
    ) -> Result<Option<ListId>, Limit> {
        if hypotheses.is_empty() {
            return Ok(Some(ListId::EMPTY));
        }
        meter.spend(4 + hypotheses.len())?;
        if let Some(known) = self.numbers.get(hypotheses) {
            return Ok(*known);
        }
        meter.keep(2 * size_of::<List>() + size_of_val(hypotheses))?;
        let list = self.describe(hypotheses);
        let is_admitted = self.bounds.admit(&list.suppositions);
        if is_admitted && hypotheses.len() > HYPOTHESES {
            return Err(Limit::Hypotheses);
        }
        let number = is_admitted.then_some(ListId(self.all.len() as u32));
        self.numbers.insert(list.hypotheses.clone(), number);
        if is_admitted {
            self.all.push(list);
        }
        Ok(number)
    }

    fn describe(&self, hypotheses: &[Hypothesis]) -> List {
        let mut list = List {
            hypotheses: hypotheses.into(),
            suppositions: Suppositions::default(),
            bars_before: false,
            bars_after: false,
        };
        for hypothesis in hypotheses {
            match *hypothesis {
                Hypothesis::Supposed(supposition) => {
                    list.suppositions.add(&Suppositions::of(supposition));
                    list.bars_before |= supposition.placement == Placement::First;
                    list.bars_after |= supposition.placement == Placement::Last;
                }
                Hypothesis::Bound(quantifier) => {
                    let own = self.list(quantifier.open);
                    list.suppositions.add(&own.suppositions);
                    list.bars_before |= own.bars_before;
                    list.bars_after |= own.bars_after;
                }
            }
        }
        list
    }

    /// One list after the other.
    #[inline]
    pub(super) fn join(
        &mut self,
        lists: [ListId; 2],
        meter: &mut Meter,
    ) -> Result<Option<ListId>, Limit> {
        match lists {
            [only, ListId::EMPTY] | [ListId::EMPTY, only] => Ok(Some(only)),
            _ => self.join_both(lists, meter),
        }
    }

    fn join_both(
        &mut self,
        lists: [ListId; 2],
        meter: &mut Meter,
    ) -> Result<Option<ListId>, Limit> {
        if let Some(known) = self.joined.get(&lists) {
            return Ok(*known);
        }
        let both = lists.map(|list| self.hypotheses(list)).concat();
        let joined = self.intern(&both, meter)?;
        meter.keep(40)?;
        self.joined.insert(lists, joined);
        Ok(joined)
    }
}
