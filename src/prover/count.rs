//! Counts the proofs of a forest exactly, and finds the nth without listing those before it.

use std::fmt;
use std::str::FromStr;

use num_bigint::BigUint;

use super::extract::Witness;
use super::forest::Forest;
use super::step::{NodeId, Step};
use crate::base::budget::{Limit, Meter, deep};

/// A number of proofs, of any size. It prints and parses in decimal.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Count(BigUint);

impl Count {
    /// The count, if it fits.
    pub fn to_u64(&self) -> Option<u64> {
        u64::try_from(&self.0).ok()
    }

    pub(crate) fn plus(&self, more: u64) -> Count {
        Count(&self.0 + more)
    }

    /// The count before it, unless it is 0. This turns a number from 1 into an index from 0.
    pub fn less_one(&self) -> Option<Count> {
        (self.0 != BigUint::ZERO).then(|| Count(&self.0 - 1_u8))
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
        text.parse()
            .map(Count)
            .or_else(|_| text.parse::<u64>().map(Count::from))
    }
}

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// Set in a count that is kept in [`Counts::digits`]. Its next bits say where, and its last
/// [`LENGTH_BITS`] how many digits it has.
const LARGE: u64 = 1 << 63;
const LENGTH_BITS: u32 = 24;

#[derive(Debug, Default)]
pub(crate) struct Counts {
    /// The nodes that the root reaches, each after its premises.
    pub(crate) order: Vec<NodeId>,
    /// Every node has a proof, so 0 stands for one that has not been counted.
    by_node: Vec<u64>,
    /// The large counts in base 2^64, lowest digit first. A forest has millions of products to sum,
    /// and a `BigUint` would be allocated for each.
    digits: Vec<u64>,
    /// Room for the sum in hand.
    sum: Vec<u64>,
}

/// `sum += a * b`
fn add_product(sum: &mut Vec<u64>, a: &[u64], b: &[u64]) {
    if sum.len() <= a.len() + b.len() {
        // There are fewer than 2^64 products, so one spare digit takes every carry.
        sum.resize(a.len() + b.len() + 1, 0);
    }
    for (shift, factor) in a.iter().enumerate() {
        let (low, high) = sum[shift..].split_at_mut(b.len());
        let mut carry = 0;
        for (digit, other) in low.iter_mut().zip(b) {
            let wide =
                u128::from(*factor) * u128::from(*other) + u128::from(*digit) + u128::from(carry);
            (*digit, carry) = (wide as u64, (wide >> 64) as u64);
        }
        for digit in high {
            let overflowed;
            (*digit, overflowed) = digit.overflowing_add(carry);
            if !overflowed {
                break;
            }
            carry = 1;
        }
    }
}

impl Counts {
    pub(crate) fn new(forest: &Forest, root: NodeId, meter: &mut Meter) -> Result<Counts, Limit> {
        let order = forest.postorder(root)?;
        let mut counts = Counts {
            by_node: vec![0; forest.len()],
            ..Counts::default()
        };
        for node in &order {
            counts.count(forest, *node, meter)?;
        }
        Ok(Counts { order, ..counts })
    }

    /// Counts a node of a forest that is still growing, unless that has been done. It must have all its steps.
    pub(super) fn add_once(
        &mut self,
        forest: &Forest,
        node: NodeId,
        meter: &mut Meter,
    ) -> Result<(), Limit> {
        self.by_node.resize(forest.len(), 0);
        match self.by_node[node.index()] {
            0 => self.count(forest, node, meter),
            _ => Ok(()),
        }
    }

    /// Counts a node, and first any premises that have no count yet.
    fn count(&mut self, forest: &Forest, node: NodeId, meter: &mut Meter) -> Result<(), Limit> {
        let mut sum = std::mem::take(&mut self.sum);
        sum.clear();
        // The products that fit one digit are added up apart, which is quicker.
        let mut small = 0_u128;
        let mut work = 0;
        for (_, step) in forest.steps(node) {
            let mut factors = [1; 2];
            for (factor, premise) in factors.iter_mut().zip(step.premises()) {
                if self.by_node[premise.index()] == 0 {
                    deep(|| self.count(forest, *premise, meter))?;
                }
                *factor = self.by_node[premise.index()];
            }
            let [a, b] = &factors;
            if let Some(product) = a.checked_mul(*b).filter(|product| *product < LARGE) {
                small += u128::from(product);
                work += 9;
                continue;
            }
            let [a, b] = [a, b].map(|factor| self.digits_of(factor));
            work += 8 + a.len() * b.len();
            if a.len() <= b.len() {
                add_product(&mut sum, a, b);
            } else {
                add_product(&mut sum, b, a);
            }
        }
        meter.spend(work / 8)?;
        self.by_node[node.index()] = match u64::try_from(small) {
            Ok(small) if small < LARGE && sum.is_empty() => small,
            _ => {
                add_product(&mut sum, &[1], &[small as u64, (small >> 64) as u64]);
                while sum.pop_if(|digit| *digit == 0).is_some() {}
                self.keep_large(&sum, meter)?
            }
        };
        self.sum = sum;
        Ok(())
    }

    fn keep_large(&mut self, digits: &[u64], meter: &mut Meter) -> Result<u64, Limit> {
        if digits.len() >> LENGTH_BITS > 0 {
            return Err(Limit::Memory);
        }
        meter.keep(size_of_val(digits))?;
        let start = self.digits.len() as u64;
        self.digits.extend_from_slice(digits);
        Ok(LARGE | start << LENGTH_BITS | digits.len() as u64)
    }

    #[inline]
    fn digits_of<'a>(&'a self, count: &'a u64) -> &'a [u64] {
        match count {
            small if *small < LARGE => std::slice::from_ref(small),
            large => {
                &self.digits[((large ^ LARGE) >> LENGTH_BITS) as usize..]
                    [..(large % (1 << LENGTH_BITS)) as usize]
            }
        }
    }

    fn big(&self, node: NodeId) -> BigUint {
        match self.digits_of(&self.by_node[node.index()]) {
            [digit] => (*digit).into(),
            digits => BigUint::new(
                digits
                    .iter()
                    .flat_map(|digit| [*digit as u32, (digit >> 32) as u32])
                    .collect(),
            ),
        }
    }

    pub(crate) fn of(&self, node: NodeId) -> Count {
        Count(self.big(node))
    }
}

/// A place in the forest is a node, and the number of one of its proofs.
impl Witness for (&Forest, &Counts) {
    type Subproof = (NodeId, Count);

    fn step(
        &self,
        (node, Count(mut rank)): Self::Subproof,
    ) -> Option<(Step, [Option<Self::Subproof>; 2])> {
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
                    [
                        premise(0).map(|node| (node, first)),
                        premise(1).map(|node| (node, second)),
                    ],
                ));
            }
            rank -= proofs;
        }
        None
    }
}
