//! What phase 1 hands on: a forest with its grammar, its words and its counts.

use std::sync::{Arc, OnceLock};

use crate::base::budget::{Limit, Meter};
use crate::grammar::Shared;
use crate::lattice::Lattice;
use crate::proof::{Proof, check};
use crate::prover::{Count, Counts, Forest, NodeId, Step, Witness, derivation};
use crate::rank::{Best, Order};

pub(crate) struct Proved {
    pub(crate) grammar: Shared,
    pub(crate) lattice: Arc<Lattice>,
    pub(crate) forest: Forest,
    pub(crate) root: NodeId,
    pub(crate) counts: Counts,
    /// In a ranked grammar the forest has one proof, and this leads to the next best.
    pub(super) standing: Option<Standing>,
}

impl Proved {
    pub(crate) fn new(
        grammar: &Shared,
        lattice: Arc<Lattice>,
        forest: Forest,
        root: NodeId,
        meter: &mut Meter,
    ) -> Result<Proved, Limit> {
        let counts = Counts::new(&forest, root, meter)?;
        Ok(Proved {
            grammar: grammar.clone(),
            lattice,
            forest,
            root,
            counts,
            standing: None,
        })
    }

    /// The nth proof, from 0, as if there were no others.
    pub(crate) fn single(&self, number: Count, meter: &mut Meter) -> Result<Option<Proved>, Limit> {
        if let Some(standing) = &self.standing {
            let rank = number.to_u64().and_then(|it| it.try_into().ok());
            return standing.nth(&self.grammar, rank.unwrap_or(usize::MAX), meter);
        }
        let witness = (&self.forest, &self.counts);
        let place = (self.root, number);
        let single = self.forest.single(&witness, (self.root, place), meter)?;
        single
            .map(|(forest, root)| {
                Proved::new(&self.grammar, self.lattice.clone(), forest, root, meter)
            })
            .transpose()
    }

    #[inline]
    pub(super) fn cost(&self, step: &Step) -> u64 {
        step.cost(&self.grammar, &self.lattice)
    }

    /// The proof that a witness picks, if it picks one.
    ///
    /// # Panics
    /// If the checker refuses it. That is a fault in the search, and must not pass for a result.
    pub(crate) fn proof<W: Witness>(&self, witness: &W, root: W::Subproof) -> Option<Proof> {
        let checked = check(
            &self.grammar,
            &self.lattice,
            derivation(&self.grammar, witness, root)?,
        );
        Some(checked.unwrap_or_else(|flaw| panic!("the search found a false proof: {flaw}")))
    }
}

/// Where a proof stands in the order. What comes after it is kept here once it has been asked for,
/// so that readings can borrow it.
pub(crate) struct Standing {
    pub(super) order: Arc<Order>,
    pub(super) place: Best,
    next: OnceLock<Option<Box<Proved>>>,
    /// All the proofs, in no order.
    packed: OnceLock<Box<Proved>>,
}

impl Drop for Standing {
    /// A long chain would overflow the stack if each link dropped the next.
    fn drop(&mut self) {
        let mut next = self.next.take().flatten();
        while let Some(mut proved) = next {
            next = proved.standing.as_mut().and_then(|it| it.next.take()?);
        }
    }
}

impl Proved {
    /// The best proof of one stretch of the text.
    pub(crate) fn best(
        grammar: &Shared,
        order: Arc<Order>,
        stretch: usize,
        meter: &mut Meter,
    ) -> Result<Proved, Limit> {
        let best = Proved::ranked(grammar, order, Best { stretch, rank: 0 }, meter)?;
        Ok(best.expect("a stretch has a proof"))
    }

    fn ranked(
        grammar: &Shared,
        order: Arc<Order>,
        place: Best,
        meter: &mut Meter,
    ) -> Result<Option<Proved>, Limit> {
        let Some((forest, root)) = order.proof(place, meter)? else {
            return Ok(None);
        };
        let mut proved = Proved::new(grammar, order.lattice().clone(), forest, root, meter)?;
        proved.standing = Some(Standing {
            order,
            place,
            next: OnceLock::new(),
            packed: OnceLock::new(),
        });
        Ok(Some(proved))
    }

    /// The order that this proof is one of.
    pub(crate) fn order(&self) -> Option<&Order> {
        Some(&self.standing.as_ref()?.order)
    }

    /// Whether a phrase's dearer values may be passed over, as only a beam allows.
    pub(super) fn is_greedy(&self) -> bool {
        let ranking = self.grammar.ranking.as_ref();
        self.counts.of(self.root) == 1.into() && ranking.is_some_and(|it| it.beam.is_some())
    }
}

impl Standing {
    /// The nth best proof, as if there were no others.
    pub(super) fn nth(
        &self,
        grammar: &Shared,
        rank: usize,
        meter: &mut Meter,
    ) -> Result<Option<Proved>, Limit> {
        let place = Best { rank, ..self.place };
        let mut found = Proved::ranked(grammar, self.order.clone(), place, meter)?;
        if let Some(proved) = &mut found {
            proved.standing = None;
        }
        Ok(found)
    }

    pub(super) fn next(
        &self,
        grammar: &Shared,
        meter: &mut Meter,
    ) -> Result<Option<&Proved>, Limit> {
        if let Some(known) = self.next.get() {
            return Ok(known.as_deref());
        }
        let place = Best {
            rank: self.place.rank + 1,
            ..self.place
        };
        let next = Proved::ranked(grammar, self.order.clone(), place, meter)?;
        Ok(self.next.get_or_init(|| next.map(Box::new)).as_deref())
    }

    pub(super) fn packed(&self, grammar: &Shared, meter: &mut Meter) -> Result<&Proved, Limit> {
        if let Some(known) = self.packed.get() {
            return Ok(known);
        }
        let (forest, root) = self.order.unordered(self.place.stretch);
        let lattice = self.order.lattice().clone();
        let packed = Proved::new(grammar, lattice, forest.clone(), root, meter)?;
        Ok(self.packed.get_or_init(|| Box::new(packed)))
    }
}
