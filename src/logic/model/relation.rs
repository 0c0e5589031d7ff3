//! A set of tuples of entities, with indexes that are built when first needed.

use std::sync::OnceLock;

use fixedbitset::FixedBitSet;

/// An entity of a model, by its number there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(in crate::logic) struct Entity(pub(super) u32);

/// The most entities for which a binary relation keeps one bit for every pair.
const MATRIX_SIDE: usize = 2_048;

#[derive(Debug)]
pub(super) struct Relation {
    /// 0 if there are no tuples, which fits any arity.
    arity: usize,
    /// The tuples one after another, sorted, each once.
    cells: Vec<Entity>,
    /// Above the number of every entity in the tuples.
    side: usize,
    /// One bit for each possible tuple.
    bits: OnceLock<FixedBitSet>,
    indexes: Vec<OnceLock<ColumnIndex>>,
}

#[derive(Debug)]
struct ColumnIndex {
    /// The rows, ordered by their entity in this column.
    rows: Vec<u32>,
    /// Where each entity's rows begin in `rows`.
    starts: Vec<u32>,
    /// The entities in this column, sorted, each once.
    entities: Vec<Entity>,
}

impl Relation {
    pub(super) fn new(arity: usize, cells: Vec<Entity>) -> Self {
        let arity = if cells.is_empty() { 0 } else { arity };
        let mut tuples: Vec<&[Entity]> = cells.chunks(arity.max(1)).collect();
        tuples.sort_unstable();
        tuples.dedup();
        Relation {
            arity,
            side: cells.iter().max().map_or(0, |last| last.0 as usize + 1),
            cells: tuples.concat(),
            bits: OnceLock::new(),
            indexes: (0..arity).map(|_| OnceLock::new()).collect(),
        }
    }

    /// The length of the tuples, or `None` if there are none.
    pub(super) fn arity(&self) -> Option<usize> {
        (self.arity > 0).then_some(self.arity)
    }

    pub(super) fn tuples(&self) -> impl ExactSizeIterator<Item = &[Entity]> {
        self.cells.chunks(self.arity.max(1))
    }

    #[inline]
    pub(super) fn tuple(&self, row: u32) -> &[Entity] {
        &self.cells[row as usize * self.arity..][..self.arity]
    }

    /// For a set, a bit for each entity; for a small binary relation, `side` bits for each entity.
    pub(super) fn bits(&self) -> Option<(&FixedBitSet, usize)> {
        if self.arity != 1 && (self.arity != 2 || self.side > MATRIX_SIDE) {
            return None;
        }
        let bits = self.bits.get_or_init(|| {
            let mut bits = FixedBitSet::with_capacity(self.side.pow(self.arity as u32));
            for tuple in self.tuples() {
                bits.insert(
                    tuple
                        .iter()
                        .fold(0, |bit, entity| bit * self.side + entity.0 as usize),
                );
            }
            bits
        });
        Some((bits, self.side))
    }

    /// The first tuple that begins with these entities, of which there is at least one.
    #[inline]
    pub(super) fn find(&self, start: &[Entity]) -> Option<&[Entity]> {
        self.arity()?;
        let rows = self.rows_with(0, start[0]);
        let first = rows.partition_point(|row| self.tuple(*row)[1..start.len()] < start[1..]);
        let tuple = self.tuple(*rows.get(first)?);
        tuple.starts_with(start).then_some(tuple)
    }

    /// The rows that have this entity in this column, in order.
    #[inline]
    pub(super) fn rows_with(&self, column: usize, entity: Entity) -> &[u32] {
        let index = self.index(column);
        match index.starts.get(entity.0 as usize..) {
            Some([start, end, ..]) => &index.rows[*start as usize..*end as usize],
            _ => &[],
        }
    }

    /// The entities in a column, sorted, each once.
    pub(super) fn column(&self, column: usize) -> &[Entity] {
        match self.arity {
            1 => &self.cells,
            _ => &self.index(column).entities,
        }
    }

    #[inline]
    fn index(&self, column: usize) -> &ColumnIndex {
        self.indexes[column].get_or_init(|| self.build_index(column))
    }

    /// A counting sort of the rows.
    fn build_index(&self, column: usize) -> ColumnIndex {
        let mut starts = vec![0u32; self.side + 1];
        for tuple in self.tuples() {
            starts[tuple[column].0 as usize + 1] += 1;
        }
        let mut entities = Vec::new();
        for entity in 0..self.side {
            if starts[entity + 1] > 0 {
                entities.push(Entity(entity as u32));
            }
            starts[entity + 1] += starts[entity];
        }
        let mut next = starts.clone();
        let mut rows = vec![0; self.tuples().len()];
        for (row, tuple) in self.tuples().enumerate() {
            let place = &mut next[tuple[column].0 as usize];
            rows[*place as usize] = row as u32;
            *place += 1;
        }
        ColumnIndex {
            rows,
            starts,
            entities,
        }
    }
}
