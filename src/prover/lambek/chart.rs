//! Charted rules: everything that they build over a context is found at once, bottom-up, from
//! what they built over its parts.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::context::{Context, Stack};
use crate::base::sort::StableSort;
use crate::prover::features::Operation;
use crate::prover::forest::{Item, Pack};

use super::Search;
use super::products::Elimination;
use crate::prover::builder::Answers;
use crate::prover::rows::ones;
use crate::prover::step::Step;

use crate::base::budget::{Limit, deep};
use crate::category::Category;
use crate::grammar::rules::bit;
use crate::lattice::Vertex;

/// What finding a cell costs, in steps. In a long sentence it waits for memory.
const LOOK_UP: usize = 10;
/// In contexts of no more words than this, finding the cells is cheaper than keeping [`Masks`].
const SHORT: Vertex = 8;

/// For one fixed side of a context, and each vertex as the other side: what the cell there wants next
/// (if the start is fixed) or has proved. All bits are set until the cell has been seen. Most cuts fail
/// on these alone, and they lie side by side in memory.
#[derive(Default)]
struct Masks {
    /// Where the row of a side (0 is the start), its vertex and its hypotheses begins.
    rows: FxHashMap<(u8, Vertex, Stack), usize>,
    /// By a row and the distance from its vertex.
    masks: Vec<u64>,
}

#[derive(Default)]
pub(super) struct Chart {
    cells: FxHashMap<Context, Rc<Cell>>,
    masks: Masks,
}

#[derive(Debug, Default)]
pub(super) struct Cell {
    /// Proofs of the mothers and daughters of charted rules, labelled and sorted by category.
    passive: Vec<Item>,
    /// The union of [`bit`] over those categories.
    proved: u64,
    /// First daughters of rules that need more, labelled by their dot.
    active: Vec<Item>,
    /// The union of what those dots want.
    wanted: u64,
}

impl Cell {
    pub(super) fn proofs(&self) -> impl Iterator<Item = &Item> {
        self.passive.iter()
    }

    #[inline]
    pub(super) fn proving(&self, category: Category) -> &[Item] {
        let start = self.passive.partition_point(|item| item.label < category.0);
        &self.passive[start
            ..start
                + self.passive[start..]
                    .iter()
                    .take_while(|item| item.label == category.0)
                    .count()]
    }
}

impl Search<'_, '_> {
    /// The proofs of a mother of charted rules.
    pub(super) fn charted(&mut self, context: Context, mother: Category) -> Result<Answers, Limit> {
        let cell = self.cell(context)?;
        self.builder.keep(cell.proving(mother).iter().copied())
    }

    #[inline]
    pub(super) fn cell(&mut self, context: Context) -> Result<Rc<Cell>, Limit> {
        if let Some(cell) = self.known.chart.cells.get(&context) {
            return Ok(cell.clone());
        }
        self.builder.meter.descend()?;
        let cell = Rc::new(deep(|| self.fill(context))?);
        self.builder.meter.ascend();
        self.builder.meter.keep(
            2 * size_of::<Cell>()
                + size_of::<Item>() * (cell.passive.capacity() + cell.active.capacity()),
        )?;
        self.known.chart.cells.insert(context, cell.clone());
        Ok(cell)
    }

    fn fill(&mut self, context: Context) -> Result<Cell, Limit> {
        let rules = &self.grammar.rules;
        let mut cell = Cell::default();
        let mut mothers = self.pack(context);
        for item in self.extend(context)?.items {
            self.advance(item, &mut cell, &mut mothers)?;
        }
        self.builder.meter.spend(16 + self.plan.seeds.len())?;
        for role in &self.plan.seeds {
            let label = self.plan.roles[role.index()].category.0;
            let answers = self.solve(context, *role)?;
            cell.passive.extend(
                self.builder.answers[answers.range()]
                    .iter()
                    .map(|item| Item { label, ..*item }),
            );
        }
        // Each proof may begin a rule; a unary rule is then complete, and gives a further proof.
        let seeds = cell.passive.len();
        let mut done = 0;
        while let Some(item) = cell
            .passive
            .get(done)
            .or_else(|| mothers.items.get(done - seeds))
            .copied()
        {
            let starts = &rules.uses(Category(item.label)).starts;
            self.builder.meter.spend(starts.len())?;
            for (dot, features) in starts {
                let premises = [*features, item.state];
                if let Some(state) = self.builder.states.after_over(
                    mothers.extent,
                    Operation::Daughter,
                    premises,
                    &mut self.builder.meter,
                )? {
                    self.advance(
                        Item {
                            label: *dot,
                            state,
                            node: item.node,
                        },
                        &mut cell,
                        &mut mothers,
                    )?;
                }
            }
            done += 1;
        }
        cell.passive.extend(mothers.items);
        cell.passive.stable_sort_by_key(|item| item.label);
        cell.proved = cell
            .passive
            .iter()
            .fold(0, |proved, item| proved | bit(Category(item.label)));
        cell.wanted = cell.active.iter().fold(0, |wanted, item| {
            wanted | rules.dots[item.label as usize].wanted
        });
        Ok(cell)
    }

    /// The dots with two or more daughters over the context.
    fn extend(&mut self, context: Context) -> Result<Pack, Limit> {
        let mut dots = self.pack(context);
        if !self.grammar.rules.has_branching {
            return Ok(dots);
        }
        if !self.plan.products.is_empty() || context.to - context.from <= SHORT {
            self.each_cut(context, |search, parts, eliminations| {
                search.extend_at(&mut dots, parts, eliminations).map(drop)
            })?;
            return Ok(dots);
        }
        for parts in self.stacks.cuts(context) {
            self.extend_at(&mut dots, parts, &[])?;
        }
        let [left, right] = self.mask_rows(context)?;
        for word in usize::from(context.from) / 64..=usize::from(context.to) / 64 {
            let vertices = self.plan.vertices(context, None, word);
            self.builder
                .meter
                .spend(1 + vertices.count_ones() as usize / 4)?;
            for vertex in ones(word, vertices) {
                let left = left + usize::from(vertex - context.from);
                let right = right + usize::from(context.to - vertex);
                if self.known.chart.masks.masks[left] & self.known.chart.masks.masks[right] != 0 {
                    let (wanted, proved) =
                        self.extend_at(&mut dots, context.cut_at(vertex), &[])?;
                    self.known.chart.masks.masks[left] = wanted;
                    self.known.chart.masks.masks[right] &= proved;
                }
            }
        }
        Ok(dots)
    }

    /// The rows for the context's start and for its end.
    fn mask_rows(&mut self, context: Context) -> Result<[usize; 2], Limit> {
        let Masks { rows, masks } = &mut self.known.chart.masks;
        let mut added = 0;
        let sides = [
            (
                (0, context.from, context.left),
                self.lattice.end() - context.from,
            ),
            ((1, context.to, context.right), context.to),
        ];
        let found = sides.map(|(key, length)| {
            *rows.entry(key).or_insert_with(|| {
                added += usize::from(length);
                masks.len() + added - usize::from(length)
            })
        });
        self.builder.meter.keep(2 * size_of::<u64>() * added)?;
        masks.resize(masks.len() + added, u64::MAX);
        Ok(found)
    }

    /// Adds the dots whose last daughter is the right part of a cut, and gives the two [`Masks`].
    #[inline]
    fn extend_at(
        &mut self,
        dots: &mut Pack,
        [left, right]: [Context; 2],
        eliminations: &[Elimination],
    ) -> Result<(u64, u64), Limit> {
        self.builder.meter.spend(LOOK_UP)?;
        let left = self.cell(left)?;
        if left.active.is_empty() {
            return Ok((0, u64::MAX));
        }
        let right = self.cell(right)?;
        self.builder.meter.spend(LOOK_UP + left.active.len() / 4)?;
        for active in &left.active {
            let dot = &self.grammar.rules.dots[active.label as usize];
            if dot.wanted & right.proved == 0 {
                continue;
            }
            for (daughter, next) in dot
                .next
                .iter()
                .filter(|(daughter, _)| bit(*daughter) & right.proved != 0)
            {
                for found in right.proving(*daughter) {
                    let step = Step::Pair([active.node, found.node]);
                    let states = [active.state, found.state];
                    self.infer(dots, *next, Operation::Daughter, states, step, eliminations)?;
                }
            }
        }
        Ok((left.wanted, right.proved))
    }

    /// Completes the rules that end at an item's dot, and keeps the item if others go on.
    #[inline]
    fn advance(&mut self, item: Item, cell: &mut Cell, mothers: &mut Pack) -> Result<(), Limit> {
        let rules = &self.grammar.rules;
        let dot = &rules.dots[item.label as usize];
        if !dot.next.is_empty() {
            cell.active.push(item);
        }
        for rule in &dot.complete {
            let mother = rules.all[rule.index()].mother;
            self.builder
                .add(mothers, mother.0, item.state, Step::Rule(*rule, item.node))?;
        }
        Ok(())
    }
}
