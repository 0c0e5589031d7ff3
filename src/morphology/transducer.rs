//! The morphemes composed with the rules, and made deterministic on the surface side.
//!
//! A node stands for every product state (a node of a trie, with a state of the rules) that one surface string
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
use super::nodes::{Address, Continuation, MorphemeEnd, Nodes, Slot, SurfaceNode, lookahead};
use super::pairs::Pairs;
use super::sounds::Letter;
use super::trie::{Node, Trie};
use crate::base::budget::Limit;
use crate::base::sort::StableSort;

const BLOCK: usize = 256;
/// How many nodes are remembered by their product states.
const RECENT: usize = 3_000;
/// A node is built with some of those below it, so that they lie side by side in memory.
const BUILT_TOGETHER: usize = 48;
/// The most product states that may wait to be built into nodes.
const MAX_PRODUCT_STATES: usize = 1 << 21;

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
    continuations: Box<[Row<Row<Lazy<Continuation>>>]>,
}

/// What is needed to build more nodes.
#[derive(Debug, Default)]
struct Frontier {
    free: Address,
    /// The product states of each child that is not built yet, by its parent and its letter.
    unbuilt: FxHashMap<(Address, Letter), ProductStates>,
    lookaheads: FxHashMap<(State, ClassId), u32>,
    /// The latest nodes by their product states. The spellings that optional rules allow meet again in these.
    recent: FxHashMap<ProductStates, Address>,
}

/// What lies at some product states, and at all that deletions lead to from them.
#[derive(Default)]
struct Closure {
    ended: Vec<(MorphemeId, State)>,
    /// Each surface letter that can be read, and where it leads.
    moves: Vec<(Letter, ProductState)>,
}

type ProductStates = SmallVec<[ProductState; 1]>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct ProductState {
    trie: u32,
    node: Node,
    state: State,
}

impl Transducer {
    pub(crate) fn new(morphemes: &Morphemes, classes: &super::Classes) -> Self {
        let trie = |ids: Vec<MorphemeId>| {
            let numbers = ids.into_iter().map(|id| id.0).collect();
            Trie::new(numbers, |number| morphemes.form(MorphemeId(number)))
        };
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
            continuations: unset(MAX_STATES / BLOCK),
        }
    }

    /// The morphemes with this lexical form; some come twice.
    pub(crate) fn with_form(&self, form: &[Letter]) -> impl Iterator<Item = MorphemeId> {
        self.tries
            .iter()
            .flat_map(move |trie| trie.get(form))
            .map(|id| MorphemeId(*id))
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
                    .map(|state| ProductState {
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
    pub(super) fn continuation(&self, state: State, class: ClassId) -> Result<Continuation, Limit> {
        let block =
            self.transducer.continuations[state.index() / BLOCK].get_or_init(|| unset(BLOCK));
        let by_class =
            block[state.index() % BLOCK].get_or_init(|| unset(self.classes.ids().count()));
        let build = || {
            let (may_end, states) = self.after(state, class)?;
            Ok(Continuation {
                may_end,
                suffixes: self.build(states, &mut self.frontier())?,
            })
        };
        *by_class[class.index()].get_or_init(build)
    }

    #[inline(always)]
    pub(super) fn node(&self, address: Address) -> SurfaceNode<'_> {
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
        let mut frontier = self.frontier();
        let mut waiting = vec![(parent, slot)];
        for _ in 0..BUILT_TOGETHER {
            let Some((parent, slot)) = waiting.pop() else {
                break;
            };
            if let Some(states) = frontier.unbuilt.remove(&(parent, slot.letter())) {
                let child = self.build(states, &mut frontier)?;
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
    fn after(&self, state: State, class: ClassId) -> Result<(bool, ProductStates), Limit> {
        let mut states = ProductStates::new();
        for (&next, trie) in self.transducer.joined.iter().zip(1..) {
            if let Some(boundary) = self.pairs.boundary(class, next) {
                states.extend(
                    self.automaton
                        .step(state, boundary)?
                        .map(|state| ProductState {
                            trie,
                            node: Trie::ROOT,
                            state,
                        }),
                );
            }
        }
        Ok((
            !self.classes[class].bound && self.automaton.step(state, Pairs::END)?.is_some(),
            states,
        ))
    }

    fn lookahead(
        &self,
        state: State,
        class: ClassId,
        frontier: &mut Frontier,
    ) -> Result<u32, Limit> {
        if let Some(&known) = frontier.lookaheads.get(&(state, class)) {
            return Ok(known);
        }
        let (may_end, states) = self.after(state, class)?;
        let Closure { ended, moves } = self.reach(states)?;
        // After a suffix that is written as nothing, anything may come.
        let silent = if ended.is_empty() {
            lookahead(None, may_end)
        } else {
            u32::MAX
        };
        let bits = moves.iter().fold(silent, |bits, &(letter, _)| {
            bits | lookahead(Some(letter), false)
        });
        frontier.lookaheads.insert((state, class), bits);
        Ok(bits)
    }

    fn reach(&self, mut waiting: ProductStates) -> Result<Closure, Limit> {
        let mut seen = FxHashSet::default();
        let mut reach = Closure::default();
        while let Some(source) = waiting.pop() {
            if reach.moves.len() + seen.len() > MAX_PRODUCT_STATES {
                return Err(Limit::Spelling);
            } else if seen.insert(source) {
                self.moves(source, |letter, next| match letter {
                    Some(letter) => reach.moves.push((letter, next)),
                    None => waiting.push(next),
                })?;
                let ended = self.transducer.tries[source.trie as usize].values(source.node);
                reach
                    .ended
                    .extend(ended.iter().map(|&id| (MorphemeId(id), source.state)));
            }
        }
        Ok(reach)
    }

    fn build(&self, states: ProductStates, frontier: &mut Frontier) -> Result<Address, Limit> {
        if frontier.unbuilt.len() > MAX_PRODUCT_STATES {
            return Err(Limit::Spelling);
        }
        if let Some(&known) = frontier.recent.get(&states) {
            return Ok(known);
        }
        let Closure { ended, mut moves } = self.reach(states.clone())?;
        let mut morpheme_ends = Vec::new();
        for (id, state) in ended {
            let morpheme = &self.morphemes[id];
            let class = morpheme.right;
            let irregular = morpheme.irregular || morpheme.fuses.is_some();
            morpheme_ends.push(MorphemeEnd {
                morpheme: id,
                state,
                class,
                irregular,
                lookahead: self.lookahead(state, class, frontier)?,
            });
        }
        morpheme_ends.retain(|morpheme_end| morpheme_end.lookahead != 0);
        moves.stable_sort_by_key(|&(letter, _)| letter);
        let children = || moves.chunk_by(|a, b| a.0 == b.0);
        let letters: Vec<_> = children().map(|child| child[0].0).collect();
        let address = self
            .transducer
            .nodes
            .add(&mut frontier.free, &morpheme_ends, &letters)?;
        for (child, letter) in children().zip(letters) {
            frontier.unbuilt.insert(
                (address, letter),
                child.iter().map(|&(_, source)| source).collect(),
            );
        }
        if frontier.recent.len() == RECENT {
            frontier.recent.clear();
        }
        frontier.recent.insert(states, address);
        Ok(address)
    }

    /// Calls `each` with the surface side of every pair that can be read at `source`, and where it leads.
    fn moves(
        &self,
        source: ProductState,
        mut each: impl FnMut(Option<Letter>, ProductState),
    ) -> Result<(), Limit> {
        let children = self.transducer.tries[source.trie as usize].children(source.node);
        for (lexical, node) in children
            .map(|(letter, node)| (Some(letter), node))
            .chain([(None, source.node)])
        {
            for (surface, pair) in self.pairs.spellings(lexical) {
                if let Some(state) = self.automaton.step(source.state, pair)? {
                    each(
                        surface,
                        ProductState {
                            node,
                            state,
                            ..source
                        },
                    );
                }
            }
        }
        Ok(())
    }
}
