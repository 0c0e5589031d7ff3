//! What phase 1 hands on: a forest with its grammar, its words and its counts.

use std::sync::Arc;

use super::runners_up::Standing;
use crate::base::budget::{Limit, Meter};
use crate::grammar::Shared;
use crate::lattice::Lattice;
use crate::proof::{Proof, check};
use crate::prover::{Count, Counts, Forest, NodeId, Step, Witness, derivation};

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
        let (witness, place) = ((&self.forest, &self.counts), (self.root, number));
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
    pub(crate) fn proof<W: Witness>(&self, witness: &W, root: W::Place) -> Option<Proof> {
        let checked = check(
            &self.grammar,
            &self.lattice,
            derivation(&self.grammar, witness, root)?,
        );
        Some(checked.unwrap_or_else(|flaw| panic!("the search found a false proof: {flaw}")))
    }
}
