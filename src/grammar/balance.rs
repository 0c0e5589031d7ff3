//! Van Benthem's count invariant: in a proof each basic category is produced as often as it is
//! needed. With choices, a count is a range. All counts are compared at once, in vector lanes.

use std::ops::{Add, Sub};

use super::rules::Rule;
use crate::category::{Categories, Category, Kind, Shape};

/// Basic categories beyond this many share lanes; a sum of invariants is one too.
const LANES: usize = 16;
/// Counts are trusted up to this size, so that sums of a few cannot overflow.
const LARGEST: i16 = 4_000;

/// For each lane, the least and the greatest count.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Balance {
    low: [i16; LANES],
    high: [i16; LANES],
}

#[inline(always)]
fn lanes(mut a: [i16; LANES], b: [i16; LANES], combine: impl Fn(i16, i16) -> i16) -> [i16; LANES] {
    for lane in 0..LANES {
        a[lane] = combine(a[lane], b[lane]);
    }
    a
}

impl Add for Balance {
    type Output = Balance;

    #[inline]
    fn add(self, other: Balance) -> Balance {
        Balance {
            low: lanes(self.low, other.low, i16::saturating_add),
            high: lanes(self.high, other.high, i16::saturating_add),
        }
    }
}

impl Sub for Balance {
    type Output = Balance;

    #[inline]
    fn sub(self, other: Balance) -> Balance {
        Balance {
            low: lanes(self.low, other.high, i16::saturating_sub),
            high: lanes(self.high, other.low, i16::saturating_sub),
        }
    }
}

impl Balance {
    /// A sum below this can be compared with what the rules allow, without overflow.
    pub(crate) const SAFE_SUM: usize = 3 * LARGEST as usize;

    #[inline]
    pub(crate) fn largest_count(self) -> usize {
        let magnitudes = lanes(self.low, self.high, |low, high| {
            low.saturating_abs().max(high.saturating_abs())
        });
        magnitudes.into_iter().fold(0, i16::max) as usize
    }

    /// The range that holds both.
    pub(crate) fn or(self, other: Balance) -> Balance {
        Balance {
            low: lanes(self.low, other.low, i16::min),
            high: lanes(self.high, other.high, i16::max),
        }
    }

    /// Bounds on the words between two places, from those on all the words before each.
    #[inline]
    pub(crate) fn since(self, earlier: Balance) -> Balance {
        Balance {
            low: lanes(self.low, earlier.low, i16::saturating_sub),
            high: lanes(self.high, earlier.high, i16::saturating_sub),
        }
    }

    pub(crate) fn is_trusted(self) -> bool {
        self.largest_count() <= LARGEST as usize
    }

    /// Whether the count can be zero in every lane.
    #[inline]
    pub(crate) fn can_cancel(self) -> bool {
        // The sign bit is set where `low > 0` or `high < 0`.
        let signs = lanes(self.low, self.high, |low, high| {
            0_i16.saturating_sub(low) | high
        });
        let mut any = 0;
        for sign in signs {
            any |= sign;
        }
        any >= 0
    }
}

#[derive(Debug)]
pub(crate) struct Balances {
    by_category: Vec<Balance>,
    /// What any number of uses of the rules can add.
    pub(crate) slack: Balance,
    largest_count: usize,
}

impl Balances {
    pub(super) fn new(categories: &Categories, rules: &[Rule]) -> Self {
        // A category that rules both produce and consume would only spoil its lane.
        let mut uses = vec![(false, false); categories.len()];
        for rule in rules {
            uses[rule.mother.index()].0 |= !rule.daughters.contains(&rule.mother);
            rule.daughters
                .iter()
                .filter(|d| **d != rule.mother)
                .for_each(|daughter| uses[daughter.index()].1 = true);
        }
        let mut by_category = Vec::<Balance>::with_capacity(categories.len());
        let mut counted = 0;
        for (index, used) in uses.into_iter().enumerate() {
            let of = |part: &Category| by_category[part.index()];
            by_category.push(match categories.shape(Category(index as u32)) {
                Shape::Basic(_) if used == (true, true) => Balance::default(),
                Shape::Basic(_) => {
                    let one = std::array::from_fn(|lane| i16::from(lane == counted % LANES));
                    counted += 1;
                    Balance {
                        low: one,
                        high: one,
                    }
                }
                Shape::Compound(compound) => match compound.kind() {
                    Kind::Function { result, argument } => of(result) - of(argument),
                    Kind::Pair(left, right) => of(left) + of(right),
                    Kind::Transparent(only) => of(only),
                },
                Shape::Choice(alternatives) => alternatives
                    .iter()
                    .map(of)
                    .reduce(Balance::or)
                    .unwrap_or_default(),
            });
        }
        let change = |rule: &Rule| {
            rule.daughters
                .iter()
                .fold(by_category[rule.mother.index()], |sum, d| {
                    sum - by_category[d.index()]
                })
        };
        let Balance { low, high } = rules
            .iter()
            .map(change)
            .fold(Balance::default(), Balance::or);
        let slack = Balance {
            low: low.map(|low| low.signum() * 5 * LARGEST),
            high: high.map(|high| high.signum() * 5 * LARGEST),
        };
        let largest = by_category
            .iter()
            .map(|balance| balance.largest_count())
            .max();
        Balances {
            by_category,
            slack,
            largest_count: largest.unwrap_or(0),
        }
    }

    /// No category has a count larger than this.
    pub(crate) fn largest_count(&self) -> usize {
        self.largest_count
    }

    pub(crate) fn is_trusted(&self) -> bool {
        self.largest_count <= LARGEST as usize
    }

    #[inline]
    pub(crate) fn of(&self, category: Category) -> Balance {
        self.by_category[category.index()]
    }
}
