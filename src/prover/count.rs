//! Counts the proofs of a forest exactly, and finds the nth without listing those before it.

use std::fmt;
use std::str::FromStr;

use num_bigint::BigUint;
use num_traits::Zero;

use super::extract::Witness;
use super::forest::{Forest, NodeId, Step};
use crate::budget::{Limit, Meter};

/// A number of proofs, of any size. It prints and parses in decimal.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Count(BigUint);

impl Count {
    /// The count, if it fits.
    pub fn to_u64(&self) -> Option<u64> {
        u64::try_from(&self.0).ok()
    }

    #[cfg(feature = "cli")]
    pub(crate) fn plus(&self, more: u64) -> Count {
        Count(&self.0 + more)
    }

    #[cfg(feature = "cli")]
    pub(crate) fn less_one(&self) -> Option<Count> {
        (!self.0.is_zero()).then(|| Count(&self.0 - 1_u8))
    }
}

impl From<u64> for Count {
    fn from(count: u64) -> Self {
        Count(count.into())
    }
}

impl FromStr for Count {
    type Err = std::num::ParseIntError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        text.parse().map(Count).or_else(|_| text.parse::<u64>().map(Count::from))
    }
}

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// Set in a count that is an index into [`Counts::large`].
const LARGE: u64 = 1 << 63;

#[derive(Debug)]
pub(crate) struct Counts {
    /// The nodes that the root reaches, each after its premises.
    pub(crate) order: Vec<NodeId>,
    by_node: Vec<u64>,
    large: Vec<BigUint>,
}

impl Counts {
    pub(crate) fn new(forest: &Forest, root: NodeId, meter: &mut Meter) -> Result<Counts, Limit> {
        let order = forest.postorder(root)?;
        let mut counts = Counts { order: Vec::new(), by_node: vec![0; forest.len()], large: Vec::new() };
        for node in &order {
            let (mut small, mut large) = (0_u128, BigUint::zero());
            for (_, step) in forest.steps(*node) {
                let factor = |side: usize| {
                    step.premises().get(side).map_or(1, |premise| counts.by_node[*premise as usize])
                };
                let [a, b] = [factor(0), factor(1)];
                let big = |count: u64| &counts.large[(count ^ LARGE) as usize];
                match (a.min(b), a.max(b)) {
                    (a, b) if b < LARGE => small += u128::from(a) * u128::from(b),
                    (1, b) => large += big(b),
                    (a, b) if a < LARGE => large += big(b) * a,
                    (a, b) => large += big(a) * big(b),
                }
                if small >> 127 == 1 {
                    large += std::mem::take(&mut small);
                }
            }
            counts.by_node[*node as usize] = if large.is_zero() && small < LARGE.into() {
                small as u64
            } else {
                meter.keep(64 + large.bits() as usize / 8)?;
                counts.large.push(large + small);
                LARGE | (counts.large.len() as u64 - 1)
            };
        }
        Ok(Counts { order, ..counts })
    }

    fn big(&self, node: NodeId) -> BigUint {
        match self.by_node[node as usize] {
            count if count < LARGE => count.into(),
            index => self.large[(index ^ LARGE) as usize].clone(),
        }
    }

    pub(crate) fn of(&self, node: NodeId) -> Count {
        Count(self.big(node))
    }
}

/// A place in the forest is a node, and the number of one of its proofs.
impl Witness for (&Forest, &Counts) {
    type Place = (NodeId, Count);

    fn step(&self, (node, Count(mut rank)): Self::Place) -> Option<(Step, [Option<Self::Place>; 2])> {
        let (forest, counts) = *self;
        for (_, step) in forest.steps(node) {
            let premise = |side: usize| step.premises().get(side).copied();
            let [left, right] =
                [0, 1].map(|side| premise(side).map_or(1_u8.into(), |premise| counts.big(premise)));
            let proofs = left * &right;
            if rank < proofs {
                let [first, second] = [&rank / &right, rank % right].map(Count);
                return Some((
                    *step,
                    [premise(0).map(|node| (node, first)), premise(1).map(|node| (node, second))],
                ));
            }
            rank -= proofs;
        }
        None
    }
}
