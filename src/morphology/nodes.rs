//! The transducer's nodes, packed into one growing array that threads read without a lock.
//!
//! Look-up spends most of its time waiting for memory. Here a node takes a few words, and the
//! nodes of one word are built one after another, so they share their cache lines.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU32, Ordering};

use super::automaton::State;
use super::classes::ClassId;
use super::morphemes::MorphemeId;
use super::sounds::Letter;
use crate::base::budget::Limit;
use crate::base::id::id;

id! {
    /// A chunk in the top bits, and the index of a cell in it.
    pub(crate) struct Address(u32);
}

const INDEX_BITS: u32 = 26;
/// Each chunk is twice the size of the one before: 256 MB in all.
const CHUNKS: usize = 14;
const FIRST_CHUNK: usize = 1 << 12;
const UNBUILT: u32 = u32::MAX;
/// In the place of a letter, in a slot that has no child.
const VACANT: Letter = Letter::MAX - 1;

#[derive(Debug, Default)]
pub(super) struct Nodes([OnceLock<Box<[AtomicU32]>>; CHUNKS]);

/// A morpheme that ends at a node, with what a search asks first about it.
#[derive(Clone, Copy, Debug)]
pub(super) struct MorphemeEnd {
    pub(crate) morpheme: MorphemeId,
    pub(crate) state: State,
    pub(crate) class: ClassId,
    /// Whether it is an irregular form, or has one.
    pub(crate) irregular: bool,
    /// What may come next, as bits from [`lookahead`]. Most morpheme ends fail on this alone.
    pub(crate) lookahead: u32,
}

/// What may follow a morpheme.
#[derive(Clone, Copy, Debug)]
pub(super) struct Continuation {
    pub(crate) may_end: bool,
    /// Where its suffixes begin.
    pub(crate) suffixes: Address,
}

/// The bit of a [`lookahead`] for the end of a word.
pub(super) const WORD_END: u32 = 1 << 31;

/// One bit for a letter, which it shares with others, and one for the end of a word.
#[inline]
pub(super) fn lookahead(letter: Option<Letter>, word_end: bool) -> u32 {
    letter.map_or(0, |letter| 1 << (letter % 32).min(30)) | if word_end { WORD_END } else { 0 }
}

/// A node. Its cells are the lookaheads of its morpheme ends taken together, the numbers of its slots and
/// of its morpheme ends, the slots, and the morpheme ends. The slots are a hash table of its children.
#[derive(Clone, Copy)]
pub(super) struct SurfaceNode<'a> {
    head: &'a [AtomicU32; 3],
    /// From the first slot to the end of the chunk.
    rest: &'a [AtomicU32],
}

/// A letter and the child that it leads to.
#[derive(Clone, Copy)]
pub(super) struct Slot<'a>(&'a [AtomicU32; 2]);

/// A [`MorphemeEnd`] where it is kept, with room for its [`Continuation`].
#[derive(Clone, Copy)]
pub(super) struct StoredEnd<'a>(&'a [AtomicU32; 4]);

#[inline]
fn load(cell: &AtomicU32) -> u32 {
    cell.load(Ordering::Relaxed)
}

/// The slot that holds a letter, or else the one where it would be put. Only a table of one slot is
/// ever full.
#[inline(always)]
fn probe(letter: Letter, slots: usize, held: impl Fn(usize) -> Letter) -> usize {
    let mut slot = ((u64::from(letter.wrapping_mul(0x9E37_79B9)) * slots as u64) >> 32) as usize;
    while held(slot) != letter && held(slot) != VACANT && slots > 1 {
        slot = (slot + 1) % slots;
    }
    slot
}

impl Nodes {
    /// Writes a node at `free` or after it, and moves `free` on.
    pub(crate) fn add(
        &self,
        free: &mut Address,
        morpheme_ends: &[MorphemeEnd],
        letters: &[Letter],
    ) -> Result<Address, Limit> {
        let mut slots = vec![
            VACANT;
            if letters.len() > 1 {
                2 * letters.len()
            } else {
                1
            }
        ];
        for &letter in letters {
            let slot = probe(letter, slots.len(), |slot| slots[slot]);
            slots[slot] = letter;
        }
        let size = 3 + 2 * slots.len() + 4 * morpheme_ends.len();
        let (mut chunk, mut index) = split(*free);
        while chunk < CHUNKS && index + size > FIRST_CHUNK << chunk {
            chunk += 1;
            index = 0;
        }
        let zeros = || {
            (0..FIRST_CHUNK << chunk)
                .map(|_| AtomicU32::new(0))
                .collect()
        };
        let cells = self.0.get(chunk).ok_or(Limit::Spelling)?.get_or_init(zeros);
        let pack = |one: &MorphemeEnd| {
            let joint = one.state.0 << 16 | u32::from(one.class.0) << 1 | u32::from(one.irregular);
            [one.lookahead, one.morpheme.0, joint, UNBUILT]
        };
        let lookahead = morpheme_ends.iter().fold(0, |all, one| all | one.lookahead);
        let values = [lookahead, slots.len() as u32, morpheme_ends.len() as u32].into_iter();
        let values = values.chain(slots.iter().flat_map(|&letter| [letter, UNBUILT]));
        let mut cells = cells[index..].iter();
        values
            .chain(morpheme_ends.iter().flat_map(pack))
            .for_each(|value| {
                cells
                    .next()
                    .expect("the chunk has room")
                    .store(value, Ordering::Relaxed);
            });
        let address = Address::new(chunk << INDEX_BITS | index);
        *free = Address::new(address.index() + size);
        Ok(address)
    }

    #[inline(always)]
    pub(crate) fn get(&self, address: Address) -> SurfaceNode<'_> {
        let (chunk, index) = split(address);
        let cells = self.0[chunk]
            .get()
            .and_then(|cells| cells[index..].split_first_chunk());
        let (head, rest) = cells.expect("an address comes from `add`");
        SurfaceNode { head, rest }
    }
}

#[inline]
fn split(Address(address): Address) -> (usize, usize) {
    (
        (address >> INDEX_BITS) as usize,
        (address & ((1 << INDEX_BITS) - 1)) as usize,
    )
}

impl<'a> SurfaceNode<'a> {
    /// Whether a morpheme ends here that may be followed by something in this [`lookahead`].
    #[inline]
    pub(crate) fn admits(self, lookahead: u32) -> bool {
        load(&self.head[0]) & lookahead != 0
    }

    #[inline]
    pub(crate) fn morpheme_ends(self) -> impl ExactSizeIterator<Item = StoredEnd<'a>> {
        let cells = &self.rest[2 * load(&self.head[1]) as usize..];
        cells.as_chunks().0[..load(&self.head[2]) as usize]
            .iter()
            .map(StoredEnd)
    }

    #[inline]
    fn slots(self) -> &'a [[AtomicU32; 2]] {
        &self.rest.as_chunks().0[..load(&self.head[1]) as usize]
    }

    pub(crate) fn children(self) -> impl Iterator<Item = Slot<'a>> {
        self.slots()
            .iter()
            .map(Slot)
            .filter(|slot| slot.letter() != VACANT)
    }

    #[inline(always)]
    pub(crate) fn find(self, letter: Letter) -> Option<Slot<'a>> {
        let slots = self.slots();
        let slot = Slot(&slots[probe(letter, slots.len(), |slot| Slot(&slots[slot]).letter())]);
        (slot.letter() == letter).then_some(slot)
    }
}

impl Slot<'_> {
    #[inline]
    pub(crate) fn letter(self) -> Letter {
        load(&self.0[0])
    }

    /// `None` until the child is built.
    #[inline]
    pub(crate) fn child(self) -> Option<Address> {
        Some(self.0[1].load(Ordering::Acquire))
            .filter(|&address| address != UNBUILT)
            .map(Address)
    }

    pub(crate) fn set_child(self, address: Address) {
        self.0[1].store(address.0, Ordering::Release);
    }
}

impl StoredEnd<'_> {
    #[inline]
    pub(crate) fn morpheme_end(self) -> MorphemeEnd {
        let joint = load(&self.0[2]);
        MorphemeEnd {
            lookahead: load(&self.0[0]),
            morpheme: MorphemeId(load(&self.0[1])),
            state: State(joint >> 16),
            class: ClassId(joint as u16 >> 1),
            irregular: joint & 1 == 1,
        }
    }

    /// Its continuation, which is looked for only the first time.
    #[inline]
    pub(crate) fn continuation(
        self,
        find: impl FnOnce() -> Result<Continuation, Limit>,
    ) -> Result<Continuation, Limit> {
        match self.0[3].load(Ordering::Acquire) {
            UNBUILT => find().inspect(|continuation| {
                self.0[3].store(
                    continuation.suffixes.0 << 1 | u32::from(continuation.may_end),
                    Ordering::Release,
                );
            }),
            known => Ok(Continuation {
                may_end: known & 1 == 1,
                suffixes: Address(known >> 1),
            }),
        }
    }
}
