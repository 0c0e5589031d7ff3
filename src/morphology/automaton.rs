//! All the rules as one deterministic automaton over pairs, after Koskenniemi's two-level morphology.
//!
//! A state is built the first time a word needs it, so loading costs nothing and a step is
//! afterwards one look-up, from any thread.

use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Mutex, OnceLock, PoisonError};

use rustc_hash::FxHashMap;

use super::clauses::Clauses;
use super::pairs::{PairId, PairSet, Pairs};
use super::pattern::{Position, Positions};
use crate::base::budget::Limit;
use crate::base::id::id;
use crate::syntax::spelling::Regex;

id! {
    pub(crate) struct State(u32);
}

pub(crate) const MAX_STATES: usize = 1 << 16;
const MAX_CELLS: usize = 1 << 25;
/// The rows of the table are allocated this many at a time.
const BLOCK: usize = 64;
const UNKNOWN: u32 = u32::MAX;
const DEAD: u32 = u32::MAX - 1;

/// What it means to match a position.
#[derive(Clone, Copy, Debug, Default)]
struct PositionFlags {
    /// The change of a clause that allows it.
    allows: bool,
    /// It stands at or before such a change.
    leads_up: bool,
    /// The end of such a clause.
    fulfils: bool,
    /// The end of a banned row.
    fails: bool,
}

/// What a state knows of the pairs read so far. Every list is sorted.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
struct Obligations {
    /// The positions that would carry on a left context or a banned row.
    expected: Vec<Position>,
    /// For each change that still waits for a right context, the positions that would carry one on.
    owed: Vec<Vec<Position>>,
}

#[derive(Debug, Default)]
struct States {
    obligations: Vec<Obligations>,
    ids: FxHashMap<Obligations, State>,
}

#[derive(Debug)]
pub(crate) struct Automaton {
    positions: Positions<PairSet>,
    roles: Vec<PositionFlags>,
    /// The first positions of every clause and banned row, which may begin anywhere.
    starts: Vec<Position>,
    changed: PairSet,
    width: usize,
    table: Vec<OnceLock<Box<[AtomicU32]>>>,
    states: Mutex<States>,
}

impl Automaton {
    /// Nothing has been read.
    pub(crate) const EMPTY: State = State(0);
    /// Every left context that allows a change is taken as met. For checks on the rules.
    pub(crate) const ANYWHERE: State = State(1);

    pub(crate) fn new(clauses: &Clauses, pairs: &Pairs) -> Self {
        let mut positions = Positions::default();
        let mut roles = Vec::new();
        let mut starts = Vec::new();
        for clause in &clauses.allowed {
            let from = roles.len();
            let change = roles.len() + super::pattern::size(&clause.left);
            let ends = positions.add(&Regex::Sequence(vec![
                clause.left.clone(),
                Regex::One(clause.pairs.clone()),
                clause.right.clone(),
            ]));
            roles.extend((from..positions.leaves.len()).map(|at| PositionFlags {
                allows: at == change,
                leads_up: at <= change,
                fulfils: ends.last.contains(&Position::new(at)),
                fails: false,
            }));
            starts.extend(ends.first);
        }
        for row in &clauses.banned {
            let ends = positions.add(row);
            let fails = |at: usize| PositionFlags {
                fails: ends.last.contains(&Position::new(at)),
                ..PositionFlags::default()
            };
            roles.extend((roles.len()..positions.leaves.len()).map(fails));
            starts.extend(ends.first);
        }
        let expected = Position::below(roles.len())
            .filter(|&at| roles[at.index()].leads_up)
            .collect();
        let obligations = vec![
            Obligations::default(),
            Obligations {
                expected,
                owed: Vec::new(),
            },
        ];
        let width = pairs.all.len();
        Self {
            positions,
            roles,
            starts,
            changed: pairs.with_letters(|pair| pair.lexical != pair.surface),
            width,
            table: (0..MAX_STATES.min(MAX_CELLS / width) / BLOCK)
                .map(|_| OnceLock::new())
                .collect(),
            states: Mutex::new(States {
                ids: obligations.iter().cloned().zip(State::all()).collect(),
                obligations,
            }),
        }
    }

    /// The state after `pair`; `None` if a rule is broken.
    #[inline]
    pub(crate) fn step(&self, state: State, pair: PairId) -> Result<Option<State>, Limit> {
        let fresh = || {
            (0..BLOCK * self.width)
                .map(|_| AtomicU32::new(UNKNOWN))
                .collect()
        };
        let block = self.table[state.index() / BLOCK].get_or_init(fresh);
        let cell = &block[state.index() % BLOCK * self.width + pair.index()];
        let next = match cell.load(Ordering::Acquire) {
            UNKNOWN => self.fill(cell, state, pair)?,
            known => known,
        };
        Ok((next != DEAD).then_some(State(next)))
    }

    #[cold]
    fn fill(&self, cell: &AtomicU32, state: State, pair: PairId) -> Result<u32, Limit> {
        let mut states = self.states.lock().unwrap_or_else(PoisonError::into_inner);
        let next = match self.read(&states.obligations[state.index()], pair) {
            None => DEAD,
            Some(memory) => match states.ids.get(&memory) {
                Some(known) => known.0,
                None if states.obligations.len() == self.table.len() * BLOCK => {
                    return Err(Limit::Spelling);
                }
                None => {
                    let id = State::new(states.obligations.len());
                    states.obligations.push(memory.clone());
                    states.ids.insert(memory, id);
                    id.0
                }
            },
        };
        cell.store(next, Ordering::Release);
        Ok(next)
    }

    fn read(&self, memory: &Obligations, pair: PairId) -> Option<Obligations> {
        let matches = |at: &&Position| self.positions.leaves[at.index()].contains(pair.index());
        let mut expected = Vec::new();
        let mut allowing = Vec::new();
        for &at in self.starts.iter().chain(&memory.expected).filter(matches) {
            match self.roles[at.index()] {
                PositionFlags { fails: true, .. } => return None,
                PositionFlags { allows: true, .. } => allowing.push(at),
                _ => expected.extend(&self.positions.follow[at.index()]),
            }
        }
        let mut owed = Vec::new();
        let new_debt = self.changed.contains(pair.index()).then_some(&allowing);
        for debt in memory.owed.iter().chain(new_debt) {
            let matched = || debt.iter().filter(matches);
            if !matched().any(|&at| self.roles[at.index()].fulfils) {
                let rest = sorted(
                    matched()
                        .flat_map(|&at| &self.positions.follow[at.index()])
                        .copied()
                        .collect(),
                );
                if rest.is_empty() || pair == Pairs::END {
                    return None;
                }
                owed.push(rest);
            }
        }
        Some(Obligations {
            expected: sorted(expected),
            owed: sorted(owed),
        })
    }
}

fn sorted<T: Ord>(mut items: Vec<T>) -> Vec<T> {
    items.sort_unstable();
    items.dedup();
    items
}
