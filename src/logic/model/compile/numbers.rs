//! Which whole numbers the variables of a formula have to try.

use super::{Compiled, EvaluationError};
use crate::base::budget::{HIGHER_ORDER_VALUES, Limit};
use crate::logic::model::code::Word;
use crate::logic::model::structure::Model;

/// How a formula uses whole numbers, which decides how many of them its variables must try.
#[derive(Default)]
pub(super) struct NumberUse {
    pub(super) numerals: Vec<Word>,
    pub(super) variables: u64,
    pub(super) has_count: bool,
    /// Numbers are counted, described or asked for, so that none may be skipped.
    pub(super) needs_all: bool,
}

impl NumberUse {
    /// Numbers are only compared, so k variables can tell no more apart than the numbers that are
    /// mentioned and the k on either side of each.
    pub(super) fn range(&self, model: &Model) -> Compiled<Vec<Word>> {
        if self.variables == 0 {
            return Ok(Vec::new());
        }
        let largest_count = if self.has_count {
            model.entities().count() as Word
        } else {
            0
        };
        let mentioned =
            (self.numerals.iter().chain(model.numbers()).copied()).chain(0..=largest_count);
        let reach = 1 << self.variables.min(6);
        if self.needs_all {
            let last = mentioned.max().unwrap_or(0) + reach;
            if last > HIGHER_ORDER_VALUES {
                return Err(EvaluationError::Limit(Limit::Quantifier));
            }
            return Ok((0..=last).collect());
        }
        let near =
            |number: Word| number.saturating_sub(reach)..=(number + reach).min(i64::MAX as Word);
        let mut numbers: Vec<Word> = mentioned.flat_map(near).collect();
        numbers.sort_unstable();
        numbers.dedup();
        Ok(numbers)
    }
}
