//! Joins the words found at each position into one graph, in which each row of morphemes with its
//! cut is exactly one path, so that proofs can be counted. Junctions inside words that have the same
//! future are one junction, since the prover is cubic in their number.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::base::budget::{Limit, Meter, deep};
use crate::base::id::id;
use crate::base::sort::StableSort;
use crate::morphology::{Piece, Step};

id! {
    /// A point between morphemes. Its arcs lead to lower ones, and 0 is the end of the text.
    pub(super) struct Junction(u32);
}

/// The end of the text.
const END: Junction = Junction(0);

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Arc {
    /// The characters of the folded text.
    pub(super) span: (u32, u32),
    pub(super) piece: Piece,
    pub(super) to: Junction,
}

impl Arc {
    fn label(&self) -> ((u32, u32), &Piece) {
        (self.span, &self.piece)
    }
}

#[derive(Debug)]
pub(super) struct Cuts {
    /// For each junction its arcs, sorted.
    pub(super) junctions: Vec<Vec<Arc>>,
    pub(super) start: Junction,
}

struct Builder<'a, P> {
    steps: &'a [Step],
    position: P,
    meter: &'a mut Meter,
    junctions: Vec<Vec<Arc>>,
    /// For each position, its junction if the end can be reached from it.
    between_words: Vec<Option<Junction>>,
    /// The junctions inside words: by their first step, by their arcs, and by the junctions they merge.
    by_steps: FxHashMap<u32, Option<Junction>>,
    by_arcs: FxHashMap<Vec<Arc>, Junction>,
    by_members: FxHashMap<Vec<Junction>, Junction>,
}

impl Cuts {
    /// `starts` lists the first steps at each position, in order. `position` says where the next
    /// word begins after one that ends at a character. Some row must reach `end`.
    pub(super) fn new(
        steps: &[Step],
        starts: &[(usize, Range<u32>)],
        end: usize,
        position: impl Fn(usize) -> usize,
        meter: &mut Meter,
    ) -> Result<Cuts, Limit> {
        let mut builder = Builder {
            steps,
            position,
            meter,
            junctions: vec![Vec::new()],
            between_words: vec![None; end + 1],
            by_steps: FxHashMap::default(),
            by_arcs: FxHashMap::default(),
            by_members: FxHashMap::default(),
        };
        builder.between_words[end] = Some(END);
        for (from, first) in starts.iter().rev() {
            let arcs = builder.arcs(first.clone())?;
            if !arcs.is_empty() {
                builder.between_words[*from] = Some(Junction::new(builder.junctions.len()));
                builder.junctions.push(arcs);
            }
        }
        Ok(Cuts {
            start: builder.between_words[0].unwrap_or(END),
            junctions: builder.junctions,
        })
    }

    /// The same graph as steps, and the first of them.
    pub(super) fn into_steps(self) -> (Vec<Step>, Range<u32>) {
        let mut steps = Vec::new();
        let mut ranges = Vec::<Range<u32>>::new();
        for arcs in self.junctions {
            let first = steps.len() as u32;
            steps.extend(arcs.into_iter().map(|Arc { span, piece, to }| Step {
                piece,
                span,
                last: to == END,
                next: ranges[to.index()].clone(),
            }));
            ranges.push(first..steps.len() as u32);
        }
        (steps, ranges.swap_remove(self.start.index()))
    }

    /// The junctions that can be reached from the start, in the order of the text.
    pub(super) fn in_order(&self) -> Vec<Junction> {
        let mut earliest = vec![u32::MAX; self.junctions.len()];
        for (junction, arcs) in self.junctions.iter().enumerate() {
            earliest[junction] = arcs
                .iter()
                .map(|arc| arc.span.0.min(earliest[arc.to.index()]))
                .min()
                .unwrap_or(u32::MAX);
        }
        let mut reached = vec![false; self.junctions.len()];
        let mut order = Vec::new();
        reached[self.start.index()] = true;
        for junction in Junction::below(self.start.index() + 1).rev() {
            if reached[junction.index()] {
                order.push(junction);
                self.junctions[junction.index()]
                    .iter()
                    .for_each(|arc| reached[arc.to.index()] = true);
            }
        }
        order.stable_sort_by_key(|&junction| earliest[junction.index()]);
        order
    }
}

impl<P: Fn(usize) -> usize> Builder<'_, P> {
    fn arcs(&mut self, siblings: Range<u32>) -> Result<Vec<Arc>, Limit> {
        let mut arcs = Vec::with_capacity(siblings.len());
        for step in &self.steps[siblings.start as usize..siblings.end as usize] {
            let outside = if step.last {
                self.between_words[(self.position)(step.span.1 as usize)]
            } else {
                None
            };
            let targets = [outside, self.inside(step.next.clone())?]
                .into_iter()
                .flatten();
            arcs.extend(targets.map(|to| Arc {
                span: step.span,
                piece: step.piece,
                to,
            }));
        }
        self.unambiguous(arcs)
    }

    fn inside(&mut self, siblings: Range<u32>) -> Result<Option<Junction>, Limit> {
        if siblings.is_empty() {
            return Ok(None);
        }
        if let Some(&known) = self.by_steps.get(&siblings.start) {
            return Ok(known);
        }
        let arcs = deep(|| self.arcs(siblings.clone()))?;
        let junction = (!arcs.is_empty()).then(|| self.junction(arcs));
        self.by_steps.insert(siblings.start, junction);
        Ok(junction)
    }

    fn junction(&mut self, arcs: Vec<Arc>) -> Junction {
        *self.by_arcs.entry(arcs).or_insert_with_key(|arcs| {
            self.junctions.push(arcs.clone());
            Junction::new(self.junctions.len() - 1)
        })
    }

    /// Two arcs with one label may stay only if their junctions have no label in common.
    fn unambiguous(&mut self, mut arcs: Vec<Arc>) -> Result<Vec<Arc>, Limit> {
        self.meter.keep(2 * arcs.len() * size_of::<Arc>())?;
        arcs.sort_unstable();
        arcs.dedup();
        for group in arcs
            .chunk_by_mut(|a, b| a.label() == b.label())
            .filter(|group| group.len() > 1)
        {
            let members: Vec<Junction> = group
                .iter()
                .map(|arc| arc.to)
                .filter(|&to| to != END)
                .collect();
            if let Some(merged) = self.merged(members)? {
                group
                    .iter_mut()
                    .filter(|arc| arc.to != END)
                    .for_each(|arc| arc.to = merged);
            }
        }
        arcs.dedup();
        Ok(arcs)
    }

    /// One junction with the futures of all these, if two of them have a label in common.
    fn merged(&mut self, members: Vec<Junction>) -> Result<Option<Junction>, Limit> {
        if let Some(&known) = self.by_members.get(&members) {
            return Ok(Some(known));
        }
        let mut all: Vec<_> = members
            .iter()
            .flat_map(|&member| {
                self.junctions[member.index()]
                    .iter()
                    .map(move |arc| (arc, member))
            })
            .collect();
        self.meter.spend(all.len())?;
        all.sort_unstable();
        if !all
            .windows(2)
            .any(|two| two[0].0.label() == two[1].0.label() && two[0].1 != two[1].1)
        {
            return Ok(None);
        }
        let arcs = all.into_iter().map(|(arc, _)| arc.clone()).collect();
        let arcs = deep(|| self.unambiguous(arcs))?;
        let junction = self.junction(arcs);
        self.by_members.insert(members, junction);
        Ok(Some(junction))
    }
}
