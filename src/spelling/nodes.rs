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
use crate::budget::Limit;

/// A chunk in the top bits, and the index of a cell in it.
pub(super) type Address = u32;

const INDEX_BITS: u32 = 26;
/// Each chunk is twice the size of the one before: 256 MB in all.
const CHUNKS: usize = 14;
const FIRST_CHUNK: usize = 1 << 12;
const UNBUILT: Address = Address::MAX;

#[derive(Debug, Default)]
pub(super) struct Nodes([OnceLock<Box<[AtomicU32]>>; CHUNKS]);

/// A morpheme that ends at a node, with what a search asks first about it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Arrival {
    pub(crate) morpheme: MorphemeId,
    pub(crate) state: State,
    pub(crate) class: ClassId,
    /// Whether it is an irregular form, or has one.
    pub(crate) irregular: bool,
    /// What may come next, as bits from [`outlook`]. Most arrivals fail on this alone.
    pub(crate) outlook: u32,
}

/// One bit for a letter, which it shares with others, and one for the end of a word.
#[inline]
pub(super) fn outlook(letter: Option<Letter>, word_end: bool) -> u32 {
    letter.map_or(0, |letter| 1 << (letter % 31)) | u32::from(word_end) << 31
}

/// The cells of a node: two counts, three cells for each arrival, its letters, and its children.
#[derive(Clone, Copy)]
pub(super) struct Surface<'a> {
    pub(crate) address: Address,
    arrivals: &'a [AtomicU32],
    letters: &'a [AtomicU32],
    children: &'a [AtomicU32],
}

#[inline]
fn load(cell: &AtomicU32) -> u32 {
    cell.load(Ordering::Relaxed)
}

impl Nodes {
    /// Writes a node at `free` or after it, and moves `free` on. `letters` are sorted.
    pub(crate) fn add(
        &self,
        free: &mut Address,
        arrivals: &[Arrival],
        letters: &[Letter],
    ) -> Result<Address, Limit> {
        let size = 2 + 3 * arrivals.len() + 2 * letters.len();
        let (mut chunk, mut index) = split(*free);
        while chunk < CHUNKS && index + size > FIRST_CHUNK << chunk {
            (chunk, index) = (chunk + 1, 0);
        }
        let zeros = || (0..FIRST_CHUNK << chunk).map(|_| AtomicU32::new(0)).collect();
        let cells = self.0.get(chunk).ok_or(Limit::Spelling)?.get_or_init(zeros);
        let pack = |one: &Arrival| {
            [
                one.morpheme,
                one.state << 16 | u32::from(one.class) << 1 | u32::from(one.irregular),
                one.outlook,
            ]
        };
        let values =
            [arrivals.len() as u32, letters.len() as u32].into_iter().chain(arrivals.iter().flat_map(pack));
        let values = values.chain(letters.iter().copied()).chain(letters.iter().map(|_| UNBUILT));
        cells[index..].iter().zip(values).for_each(|(cell, value)| cell.store(value, Ordering::Relaxed));
        let address = (chunk << INDEX_BITS | index) as Address;
        *free = address + size as Address;
        Ok(address)
    }

    #[inline(always)]
    pub(crate) fn get(&self, address: Address) -> Surface<'_> {
        let (chunk, index) = split(address);
        let cells = &self.0[chunk].get().expect("an address comes from `add`")[index..];
        let (arrivals, rest) = cells[2..].split_at(3 * load(&cells[0]) as usize);
        let (letters, children) = rest.split_at(load(&cells[1]) as usize);
        Surface { address, arrivals, letters, children }
    }
}

#[inline]
fn split(address: Address) -> (usize, usize) {
    ((address >> INDEX_BITS) as usize, (address & ((1 << INDEX_BITS) - 1)) as usize)
}

impl Surface<'_> {
    #[inline]
    pub(crate) fn arrivals(self) -> impl Iterator<Item = Arrival> {
        self.arrivals.chunks_exact(3).map(|cells| {
            let packed = load(&cells[1]);
            Arrival {
                morpheme: load(&cells[0]),
                state: packed >> 16,
                class: packed as u16 >> 1,
                irregular: packed & 1 == 1,
                outlook: load(&cells[2]),
            }
        })
    }

    /// A measure of the work that it takes: 1 if no morpheme ends here.
    #[inline]
    pub(crate) fn size(self) -> usize {
        1 + self.arrivals.len()
    }

    /// How many children it has.
    pub(crate) fn width(self) -> usize {
        self.letters.len()
    }

    /// The number of the child that this letter leads to.
    #[inline]
    pub(crate) fn find(self, letter: Letter) -> Option<usize> {
        self.letters.binary_search_by_key(&letter, load).ok()
    }

    /// `None` until the child is built.
    #[inline]
    pub(crate) fn child(self, number: usize) -> Option<Address> {
        Some(self.children[number].load(Ordering::Acquire)).filter(|&address| address != UNBUILT)
    }

    pub(crate) fn set_child(self, number: usize, address: Address) {
        self.children[number].store(address, Ordering::Release);
    }
}
