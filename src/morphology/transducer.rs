//! The morphemes composed with the rules, and made deterministic on the surface side.
//!
//! A node stands for every place in the lexicon, with its rule state, that one surface string
//! leads to. It is built when a text first reaches it, so the lexicon is never
//! multiplied out by the rules, and reading a letter is one search among siblings.

use std::collections::BTreeMap;
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::Spelling;
use super::automaton::{Automaton, MAX_STATES, State};
use super::classes::ClassId;
use super::morphemes::{MorphemeId, Morphemes};
use super::nodes::{Address, Arrival, Nodes, Sequel, Slot, Surface, outlook};
use super::pairs::Pairs;
use super::sounds::Letter;
use super::trie::{Node, Trie};
use crate::base::budget::Limit;

const BLOCK: usize = 256;
/// How many nodes are remembered by their places.
const RECENT: usize = 3_000;
/// A node is built with some of those below it, so that they lie side by side in memory.
const BUILT_TOGETHER: usize = 48;
/// The most places in the lexicon that may wait to be built into nodes.
const MAX_PLACES: usize = 1 << 21;

type Lazy<T> = OnceLock<Result<T, Limit>>;
type Row<T> = OnceLock<Box<[T]>>;

#[derive(Debug)]
pub(super) struct Transducer {
    /// First the morphemes that may begin a word, then those of each class that is joined to another.
    tries: Vec<Trie>,
    joined: Vec<ClassId>,
    nodes: Nodes,
    frontier: Mutex<Frontier>,
    stems: Lazy<Address>,
    /// By rule state, in blocks, and then by class.
    sequels: Box<[Row<Row<Lazy<Sequel>>>]>,
}

/// What is needed to build more nodes.
#[derive(Debug, Default)]
struct Frontier {
    free: Address,
    /// The places of each child that is not built yet, by its parent and its letter.
    unbuilt: FxHashMap<(Address, Letter), Places>,
    outlooks: FxHashMap<(State, ClassId), u32>,
    /// The latest nodes by their places. The spellings that optional rules allow meet again in these.
    recent: FxHashMap<Places, Address>,
}

/// What lies at some places, and at all that deletions lead to from them.
#[derive(Default)]
struct Reach {
    ended: Vec<(MorphemeId, State)>,
    /// Each surface letter that can be read, and where it leads.
    moves: Vec<(Letter, Place)>,
}

type Places = SmallVec<[Place; 1]>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Place {
    trie: u32,
    node: Node,
    state: State,
}

impl Transducer {
    pub(crate) fn new(morphemes: &Morphemes, classes: &super::Classes) -> Self {
        let trie = |ids: Vec<MorphemeId>| Trie::new(ids, |id| morphemes.form(id));
        let mut tries = vec![trie(
            morphemes
                .ids()
                .filter(|&id| classes[morphemes[id].left].initial)
                .collect(),
        )];
        let mut by_class = BTreeMap::<ClassId, Vec<MorphemeId>>::new();
        for id in morphemes
            .ids()
            .filter(|&id| classes[morphemes[id].left].is_joined())
        {
            by_class.entry(morphemes[id].left).or_default().push(id);
        }
        let joined = by_class.keys().copied().collect();
        tries.extend(by_class.into_values().map(trie));
        Transducer {
            tries,
            joined,
            nodes: Nodes::default(),
            frontier: Mutex::default(),
            stems: OnceLock::new(),
            sequels: unset(MAX_STATES / BLOCK),
        }
    }

    /// The morphemes with this lexical form; some come twice.
    pub(crate) fn with_form(&self, form: &[Letter]) -> impl Iterator<Item = MorphemeId> {
        self.tries
            .iter()
            .flat_map(move |trie| trie.get(form))
            .copied()
    }

    pub(crate) fn has_stem(&self, form: &[Letter]) -> bool {
        !self.tries[0].get(form).is_empty()
    }
}

fn unset<T>(length: usize) -> Box<[OnceLock<T>]> {
    (0..length).map(|_| OnceLock::new()).collect()
}

impl Spelling {
    /// The start of a word.
    #[inline]
    pub(super) fn stems(&self) -> Result<Address, Limit> {
        let build = || {
            let state = self.automaton.step(Automaton::EMPTY, Pairs::START)?;
            self.build(
                state
                    .map(|state| Place {
                        trie: 0,
                        node: Trie::ROOT,
                        state,
                    })
                    .into_iter()
                    .collect(),
                &mut self.frontier(),
            )
        };
        *self.transducer.stems.get_or_init(build)
    }

    /// What may follow a morpheme of this class.
    pub(super) fn sequel(&self, state: State, class: ClassId) -> Result<Sequel, Limit> {
        let block = self.transducer.sequels[state as usize / BLOCK].get_or_init(|| unset(BLOCK));
        let by_class =
            block[state as usize % BLOCK].get_or_init(|| unset(self.classes.ids().count()));
        let build = || {
            let (may_end, places) = self.after(state, class)?;
            Ok(Sequel {
                may_end,
                suffixes: self.build(places, &mut self.frontier())?,
            })
        };
        *by_class[usize::from(class)].get_or_init(build)
    }

    #[inline(always)]
    pub(super) fn node(&self, address: Address) -> Surface<'_> {
        self.transducer.nodes.get(address)
    }

    #[inline(always)]
    pub(super) fn child(&self, parent: Address, slot: Slot) -> Result<Address, Limit> {
        slot.child()
            .map_or_else(|| self.build_child(parent, slot), Ok)
    }

    fn frontier(&self) -> MutexGuard<'_, Frontier> {
        self.transducer
            .frontier
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
    }

    #[cold]
    fn build_child(&self, parent: Address, slot: Slot) -> Result<Address, Limit> {
        let (mut frontier, mut waiting) = (self.frontier(), vec![(parent, slot)]);
        for _ in 0..BUILT_TOGETHER {
            let Some((parent, slot)) = waiting.pop() else {
                break;
            };
            if let Some(places) = frontier.unbuilt.remove(&(parent, slot.letter())) {
                let child = self.build(places, &mut frontier)?;
                slot.set_child(child);
                waiting.extend(
                    self.node(child)
                        .children()
                        .take(BUILT_TOGETHER)
                        .map(|slot| (child, slot)),
                );
            }
        }
        // Another thread may have built it meanwhile, or failed to.
        slot.child().ok_or(Limit::Spelling)
    }

    /// Whether a word may end after a morpheme of this class, and where its suffixes begin.
    fn after(&self, state: State, class: ClassId) -> Result<(bool, Places), Limit> {
        let mut places = Places::new();
        for (&next, trie) in self.transducer.joined.iter().zip(1..) {
            if let Some(boundary) = self.pairs.boundary(class, next) {
                places.extend(self.automaton.step(state, boundary)?.map(|state| Place {
                    trie,
                    node: Trie::ROOT,
                    state,
                }));
            }
        }
        Ok((
            !self.classes[class].bound && self.automaton.step(state, Pairs::END)?.is_some(),
            places,
        ))
    }

    fn outlook(&self, state: State, class: ClassId, frontier: &mut Frontier) -> Result<u32, Limit> {
        if let Some(&known) = frontier.outlooks.get(&(state, class)) {
            return Ok(known);
        }
        let (may_end, places) = self.after(state, class)?;
        let Reach { ended, moves } = self.reach(places)?;
        // After a suffix that is written as nothing, anything may come.
        let silent = if ended.is_empty() {
            outlook(None, may_end)
        } else {
            u32::MAX
        };
        let bits = moves.iter().fold(silent, |bits, &(letter, _)| {
            bits | outlook(Some(letter), false)
        });
        frontier.outlooks.insert((state, class), bits);
        Ok(bits)
    }

    fn reach(&self, mut waiting: Places) -> Result<Reach, Limit> {
        let (mut seen, mut reach) = (FxHashSet::default(), Reach::default());
        while let Some(place) = waiting.pop() {
            if reach.moves.len() + seen.len() > MAX_PLACES {
                return Err(Limit::Spelling);
            } else if seen.insert(place) {
                self.moves(place, |letter, next| match letter {
                    Some(letter) => reach.moves.push((letter, next)),
                    None => waiting.push(next),
                })?;
                let ended = self.transducer.tries[place.trie as usize].values(place.node);
                reach
                    .ended
                    .extend(ended.iter().map(|&id| (id, place.state)));
            }
        }
        Ok(reach)
    }

    fn build(&self, places: Places, frontier: &mut Frontier) -> Result<Address, Limit> {
        if frontier.unbuilt.len() > MAX_PLACES {
            return Err(Limit::Spelling);
        }
        if let Some(&known) = frontier.recent.get(&places) {
            return Ok(known);
        }
        let (Reach { ended, mut moves }, mut arrivals) = (self.reach(places.clone())?, Vec::new());
        for (id, state) in ended {
            let morpheme = &self.morphemes[id];
            let (class, irregular) = (
                morpheme.right,
                morpheme.irregular || morpheme.fuses.is_some(),
            );
            arrivals.push(Arrival {
                morpheme: id,
                state,
                class,
                irregular,
                outlook: self.outlook(state, class, frontier)?,
            });
        }
        arrivals.retain(|arrival| arrival.outlook != 0);
        moves.sort_by_key(|&(letter, _)| letter);
        let children = || moves.chunk_by(|a, b| a.0 == b.0);
        let letters: Vec<_> = children().map(|child| child[0].0).collect();
        let address = self
            .transducer
            .nodes
            .add(&mut frontier.free, &arrivals, &letters)?;
        for (child, letter) in children().zip(letters) {
            frontier.unbuilt.insert(
                (address, letter),
                child.iter().map(|&(_, place)| place).collect(),
            );
        }
        if frontier.recent.len() == RECENT {
            frontier.recent.clear();
        }
        frontier.recent.insert(places, address);
        Ok(address)
    }

    /// Calls `each` with the surface side of every pair that can be read at `place`, and where it leads.
    fn moves(
        &self,
        place: Place,
        mut each: impl FnMut(Option<Letter>, Place),
    ) -> Result<(), Limit> {
        let children = self.transducer.tries[place.trie as usize].children(place.node);
        for (lexical, node) in children
            .map(|(letter, node)| (Some(letter), node))
            .chain([(None, place.node)])
        {
            for (surface, pair) in self.pairs.spellings(lexical) {
                if let Some(state) = self.automaton.step(place.state, pair)? {
                    each(
                        surface,
                        Place {
                            node,
                            state,
                            ..place
                        },
                    );
                }
            }
        }
        Ok(())
    }
}
