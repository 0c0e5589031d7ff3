//! Tests the atoms of a formula on 64 entities at a time. A variable that no atom restricts must try
//! every entity, and most of them make its body false on the atoms alone.

use super::code::{Code, Slot, Word};
use super::relation::Entity;
use crate::logic::formula::Comparison;

/// Up to 64 values of one variable, while the others keep theirs. A set of them is a bit for each.
pub(super) struct Block<'a> {
    pub(super) slot: Slot,
    pub(super) entities: &'a [Entity],
    pub(super) slots: &'a [Word],
}

impl Block<'_> {
    pub(super) const SIZE: usize = 64;

    /// The entities that may make a formula true. For the others it is false.
    pub(super) fn screen(&self, code: &Code<'_>) -> u64 {
        let all = u64::MAX >> (Block::SIZE - self.entities.len());
        match code {
            Code::And(parts) => parts.iter().fold(all, |left, part| {
                self.satisfying(part, left).unwrap_or(left)
            }),
            _ => self.satisfying(code, all).unwrap_or(all),
        }
    }

    /// Those of some entities that make a formula true; `None` if it has more than atoms and connectives.
    fn satisfying(&self, code: &Code<'_>, among: u64) -> Option<u64> {
        match code {
            _ if among == 0 => Some(0),
            Code::Not(body) => Some(among & !self.satisfying(body, among)?),
            Code::And(parts) => parts
                .iter()
                .try_fold(among, |left, part| self.satisfying(part, left)),
            Code::Cached(_, _, inner) => self.satisfying(inner, among),
            Code::Member(bits, slot) => Some(self.select([*slot, *slot], among, |member, _| {
                bits.contains(member as usize)
            })),
            Code::Related(bits, side, first, second) => {
                Some(self.select([*first, *second], among, |row, column| {
                    row < *side && column < *side && bits.contains((row * side + column) as usize)
                }))
            }
            Code::Compare(comparison, sides) => {
                let [Code::Slot(left), Code::Slot(right)] = **sides else {
                    return None;
                };
                let equal = self.select([left, right], among, |left, right| left == right);
                match comparison {
                    Comparison::Equal => Some(equal),
                    Comparison::Unequal => Some(among & !equal),
                    _ => None,
                }
            }
            _ => None,
        }
    }

    /// Those of some entities for which the values of two slots pass a test.
    #[inline]
    fn select(&self, arguments: [Slot; 2], among: u64, test: impl Fn(Word, Word) -> bool) -> u64 {
        let varies = arguments.map(|argument| argument.0 == self.slot.0);
        let fixed = arguments.map(|argument| self.slots[argument.0]);
        if varies == [false; 2] {
            return if test(fixed[0], fixed[1]) { among } else { 0 };
        }
        let mut selected = 0;
        let mut left = among;
        while left != 0 {
            let bit = left.trailing_zeros();
            left &= left - 1;
            let entity = Word::from(self.entities[bit as usize].0);
            let value = |side: usize| if varies[side] { entity } else { fixed[side] };
            selected |= u64::from(test(value(0), value(1))) << bit;
        }
        selected
    }
}
