//! Bit sets of equal width in one allocation, read a word at a time.

use crate::base::budget::{Limit, Meter};
use crate::lattice::Vertex;

#[derive(Default)]
pub(super) struct Rows {
    /// In words.
    pub(super) width: usize,
    words: Vec<u64>,
}

impl Rows {
    pub(super) fn new(rows: usize, bits: usize, meter: &mut Meter) -> Result<Self, Limit> {
        let width = bits.div_ceil(64);
        meter.keep(8 * width * rows)?;
        Ok(Rows {
            width,
            words: vec![0; rows * width],
        })
    }

    #[inline]
    pub(super) fn word(&self, row: usize, word: usize) -> u64 {
        self.words[row * self.width + word]
    }

    #[inline]
    pub(super) fn has(&self, row: usize, bit: usize) -> bool {
        self.word(row, bit / 64) >> (bit % 64) & 1 == 1
    }

    pub(super) fn insert(&mut self, row: usize, bit: usize) {
        self.words[row * self.width + bit / 64] |= 1 << (bit % 64);
    }

    pub(super) fn fill(&mut self, row: usize) {
        self.words[row * self.width..][..self.width].fill(u64::MAX);
    }

    /// Adds the second row of each pair to the first, until nothing changes.
    pub(super) fn close(
        &mut self,
        mut flows: Vec<(usize, usize)>,
        meter: &mut Meter,
    ) -> Result<(), Limit> {
        loop {
            let mut has_changed = false;
            for (row, other) in &flows {
                has_changed |= self.include(*row, *other);
            }
            if !has_changed {
                return Ok(());
            }
            meter.spend(flows.len() * self.width.div_ceil(8))?;
            flows.reverse();
        }
    }

    /// Adds one row to another, and says whether that changed it.
    #[inline]
    pub(super) fn include(&mut self, row: usize, other: usize) -> bool {
        if self.width == 1 {
            let added = self.words[other] & !self.words[row];
            self.words[row] |= added;
            return added != 0;
        }
        (0..self.width).fold(false, |changed, word| {
            let added = self.word(other, word) & !self.word(row, word);
            self.words[row * self.width + word] |= added;
            changed || added != 0
        })
    }
}

/// The vertices in a mask that is the given word of a row.
#[inline]
pub(super) fn ones(word: usize, mut mask: u64) -> impl Iterator<Item = Vertex> {
    std::iter::from_fn(move || {
        let bit = (mask != 0).then(|| mask.trailing_zeros())?;
        mask &= mask - 1;
        Some((64 * word) as Vertex + bit as Vertex)
    })
}
