//! Unification that goes on past a clash, to count the clashes and say where each one is.

use super::{Heap, Symbol, Value, View};

/// Below this depth a clash is not taken apart further, which also ends the descent into cycles.
const DEPTH: usize = 24;

/// One step down into a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Turn {
    Attribute(Symbol),
    /// A child of a list cell or a term.
    Child(usize),
}

/// Told of each pair of parts, with the path to it and whether it unified. It says whether to go on.
type Observer<'a> = dyn FnMut(&mut Heap, &[Turn], [Value; 2], bool) -> bool + 'a;

impl Heap {
    /// Unifies those parts of two values that agree. False if the observer stopped it.
    pub(crate) fn unify_tolerantly(
        &mut self,
        values: [Value; 2],
        observe: &mut Observer<'_>,
    ) -> bool {
        self.tolerate(values, &mut Vec::new(), observe)
    }

    fn tolerate(
        &mut self,
        values: [Value; 2],
        path: &mut Vec<Turn>,
        observe: &mut Observer<'_>,
    ) -> bool {
        let mark = self.mark();
        if self.unify(values[0], values[1]).is_ok() {
            return observe(self, path, values, true);
        }
        self.undo(mark);
        let turns: Vec<Turn> = match values.map(|value| self.view(value)) {
            _ if path.len() >= DEPTH => Vec::new(),
            [View::Structure(a, ours), View::Structure(b, _)]
                if self.sorts().meet(a, b).is_some() =>
            {
                ours.iter()
                    .map(|[label, _]| Turn::Attribute(label.as_symbol()))
                    .collect()
            }
            [View::Cons(..), View::Cons(..)] => vec![Turn::Child(0), Turn::Child(1)],
            [View::Term(_, ours), View::Term(_, theirs)] if ours.len() == theirs.len() => {
                (0..=ours.len()).map(Turn::Child).collect()
            }
            _ => Vec::new(),
        };
        let mut clashed = false;
        for turn in turns {
            let [Some(left), Some(right)] = values.map(|value| self.follow(value, &[turn])) else {
                continue;
            };
            path.push(turn);
            let goes_on = self.tolerate([left, right], path, &mut |heap, path, parts, unified| {
                clashed |= !unified;
                observe(heap, path, parts, unified)
            });
            path.pop();
            if !goes_on {
                return false;
            }
        }
        clashed || observe(self, path, values, false)
    }

    /// The part of a value at the end of a path.
    pub(crate) fn follow(&self, value: Value, path: &[Turn]) -> Option<Value> {
        path.iter().try_fold(self.resolve(value), |value, turn| {
            let part = match turn {
                Turn::Attribute(label) => self.attribute(value, *label),
                Turn::Child(index) => self.children(value).get(*index).copied(),
            };
            part.map(|part| self.resolve(part))
        })
    }
}
