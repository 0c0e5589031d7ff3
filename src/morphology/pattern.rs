//! Regular expressions as position automata, after Glushkov: one state for each leaf, no empty moves.

use crate::base::id::id;
use crate::syntax::spelling::Regex;

id! {
    pub(crate) struct Position(u32);
}

/// The leaves of any number of expressions, and which may follow which.
#[derive(Debug)]
pub(crate) struct Positions<T> {
    pub(crate) leaves: Vec<T>,
    pub(crate) follow: Vec<Vec<Position>>,
}

/// Where an expression may begin and end.
#[derive(Debug, Default)]
pub(crate) struct Ends {
    pub(crate) first: Vec<Position>,
    pub(crate) last: Vec<Position>,
}

impl<T> Default for Positions<T> {
    fn default() -> Self {
        Self {
            leaves: Vec::new(),
            follow: Vec::new(),
        }
    }
}

impl<T: Clone> Positions<T> {
    pub(crate) fn add(&mut self, regex: &Regex<T>) -> Ends {
        match regex {
            Regex::One(leaf) => {
                let position = Position::new(self.leaves.len());
                self.leaves.push(leaf.clone());
                self.follow.push(Vec::new());
                Ends {
                    first: vec![position],
                    last: vec![position],
                }
            }
            Regex::Optional(inner) => self.add(inner),
            Regex::Repeated(inner) => {
                let ends = self.add(inner);
                self.link(&ends.last, &ends.first);
                ends
            }
            Regex::Choice(parts) => parts.iter().fold(Ends::default(), |mut all, part| {
                let ends = self.add(part);
                all.first.extend(ends.first);
                all.last.extend(ends.last);
                all
            }),
            Regex::Sequence(parts) => {
                let mut all = Ends::default();
                let mut nullable = true;
                for part in parts {
                    let ends = self.add(part);
                    self.link(&all.last, &ends.first);
                    if nullable {
                        all.first.extend(ends.first);
                    }
                    if !part.is_nullable() {
                        all.last.clear();
                        nullable = false;
                    }
                    all.last.extend(ends.last);
                }
                all
            }
        }
    }

    fn link(&mut self, from: &[Position], to: &[Position]) {
        for &position in from {
            let follow = &mut self.follow[position.index()];
            follow.extend(to);
            follow.sort_unstable();
            follow.dedup();
        }
    }
}

/// The number of positions that an expression needs.
pub(crate) fn size<T>(regex: &Regex<T>) -> usize {
    match regex {
        Regex::One(_) => 1,
        Regex::Sequence(parts) | Regex::Choice(parts) => parts.iter().map(size).sum(),
        Regex::Optional(inner) | Regex::Repeated(inner) => size(inner),
    }
}
