//! Steps of two premises, where the search spends its time. Most cuts of a context lead nowhere,
//! and for a reason that holds for every context with the same start or the same end. So those
//! cuts are kept as bits, and skipped 64 at a time.

use rustc_hash::FxHashMap;

use super::Search;
use super::context::{Context, EMPTY, Stack};
use super::plan::RoleId;
use super::products::Elimination;
use crate::base::budget::Limit;
use crate::lattice::Vertex;
use crate::prover::builder::Answers;
use crate::prover::features::Operation;
use crate::prover::forest::Pack;
use crate::prover::rows::ones;

/// In contexts of fewer words than this, trying a cut again is cheaper than remembering it.
const SHORT: Vertex = 8;

/// Up to this many vertices, rows hold answers too, which spares the look-up in the main table.
const DENSE: Vertex = 1_024;

/// For a role and one fixed side of a context, what is known of each vertex as the other side.
#[derive(Default)]
pub(super) struct Sides {
    /// By the fixed side (0 is the start), its vertex and its hypotheses, and the role.
    rows: FxHashMap<(u8, Vertex, Stack, RoleId), usize>,
    /// A bit for each vertex at which there is no proof.
    dead: Vec<u64>,
    /// For each vertex, the proofs if they are known.
    alive: Vec<Answers>,
}

/// The step that is wanted.
#[derive(Clone, Copy)]
struct Combination {
    roles: [RoleId; 2],
    operation: Operation,
    /// The side that must be sought first, if either must.
    first: Option<usize>,
}

impl Search<'_, '_> {
    /// Adds a step for each way to share the context between two roles.
    #[inline]
    pub(super) fn combine(
        &mut self,
        pack: &mut Pack,
        context: Context,
        roles: [RoleId; 2],
        operation: Operation,
    ) -> Result<(), Limit> {
        if self.plan.admits_side(roles[0], 0, context, &self.stacks)
            && self.plan.admits_side(roles[1], 1, context, &self.stacks)
        {
            return self.try_cuts(pack, context, roles, operation);
        }
        Ok(())
    }

    fn try_cuts(
        &mut self,
        pack: &mut Pack,
        context: Context,
        roles: [RoleId; 2],
        operation: Operation,
    ) -> Result<(), Limit> {
        let plan = self.plan;
        let both = roles.map(|role| &plan.roles[role.index()]);
        // Hypotheses are made only for a function that is there, or the search would not end.
        let first = (0..2).find(|side| {
            !both[*side].sought && !self.grammar.categories.is_basic(both[1 - side].category)
        });
        let wanted = Combination {
            roles,
            operation,
            first,
        };
        if !plan.products.is_empty() {
            return self.each_cut(context, |search, parts, eliminations| {
                let admitted = (0..2).all(|side| {
                    plan.admits_side(roles[side], 1 - side, parts[side], &search.stacks)
                });
                if admitted {
                    search.try_cut(pack, wanted, parts, eliminations)
                } else {
                    Ok(())
                }
            });
        }
        if pack.extent.hypotheses > 0 {
            for parts in self.stacks.cuts(context) {
                self.builder.meter.spend(1)?;
                if plan.admits_side(roles[0], 1, parts[0], &self.stacks)
                    && plan.admits_side(roles[1], 0, parts[1], &self.stacks)
                {
                    self.try_cut(pack, wanted, parts, &[])?;
                }
            }
        }
        // What takes no argument is one word or one hypothesis, so the cut is near its end.
        let reach = |side: usize, stack: Stack| match (both[side].is_leaf, stack) {
            (false, _) => Vertex::MAX,
            (true, EMPTY) => plan.longest_edge,
            (true, _) => 0,
        };
        let low = (context.from + 1).max(context.to.saturating_sub(reach(1, context.right)));
        let high = context
            .to
            .saturating_sub(1)
            .min(context.from.saturating_add(reach(0, context.left)));
        if low > high {
            return Ok(());
        }
        let rows = if high - low < SHORT {
            None
        } else {
            Some(self.rows(context, roles)?)
        };
        let end = usize::from(self.lattice.end());
        let width = usize::from(self.lattice.end()) / 64 + 1;
        let dense = rows
            .filter(|_| self.lattice.end() <= DENSE)
            .map(|rows| rows.map(|row| row * end));
        for word in usize::from(low) / 64..=usize::from(high) / 64 {
            let dead = rows.map_or(0, |[left, right]| {
                self.known.sides.dead[left * width + word]
                    | self.known.sides.dead[right * width + word]
            });
            let vertices =
                plan.vertices(context, Some(roles), word) & !dead & between(low, high, word);
            self.builder
                .meter
                .spend(1 + 2 * vertices.count_ones() as usize)?;
            for vertex in ones(word, vertices) {
                let places = dense
                    .map(|[left, right]| [left + usize::from(vertex), right + usize::from(vertex)]);
                let mut answers = places.map_or([Answers::NONE; 2], |[left, right]| {
                    [self.known.sides.alive[left], self.known.sides.alive[right]]
                });
                if answers[0].is_empty() || answers[1].is_empty() {
                    let dead = self.complete_cut(wanted, context.cut_at(vertex), &mut answers)?;
                    if let (Some(side), Some(rows)) = (dead, rows) {
                        self.known.sides.dead[rows[side] * width + word] |= 1 << (vertex % 64);
                    }
                    if let Some([left, right]) = places {
                        [self.known.sides.alive[left], self.known.sides.alive[right]] = answers;
                    }
                }
                self.join(pack, operation, answers, &[])?;
            }
        }
        Ok(())
    }

    /// The rows for the context's start and for its end.
    fn rows(&mut self, context: Context, roles: [RoleId; 2]) -> Result<[usize; 2], Limit> {
        let Sides { rows, dead, alive } = &mut self.known.sides;
        let end = self.lattice.end();
        let known = rows.len();
        let found = [
            (0, context.from, context.left, roles[0]),
            (1, context.to, context.right, roles[1]),
        ]
        .map(|key| {
            let next = rows.len();
            *rows.entry(key).or_insert(next)
        });
        let words = usize::from(end) / 64 + 1;
        let answers = if end <= DENSE { usize::from(end) } else { 0 };
        self.builder
            .meter
            .keep((rows.len() - known) * (48 + 8 * (words + answers)))?;
        dead.resize(rows.len() * words, 0);
        alive.resize(rows.len() * answers, Answers::NONE);
        Ok(found)
    }

    fn try_cut(
        &mut self,
        pack: &mut Pack,
        wanted: Combination,
        parts: [Context; 2],
        eliminations: &[Elimination],
    ) -> Result<(), Limit> {
        let mut answers = [Answers::NONE; 2];
        self.complete_cut(wanted, parts, &mut answers)?;
        self.join(pack, wanted.operation, answers, eliminations)
    }

    /// Finds the proofs of the sides that have none yet, or gives a side that can have none.
    #[inline]
    fn complete_cut(
        &mut self,
        wanted: Combination,
        parts: [Context; 2],
        answers: &mut [Answers; 2],
    ) -> Result<Option<usize>, Limit> {
        let Combination { roles, first, .. } = wanted;
        for side in 0..2 {
            if answers[side].is_empty()
                && !self.plan.balances(roles[side], parts[side], &self.stacks)
            {
                return Ok(Some(side));
            }
        }
        // The shorter part is the cheaper to refute.
        let first = first.unwrap_or(usize::from(
            parts[1].to - parts[1].from < parts[0].to - parts[0].from,
        ));
        for side in [first, 1 - first] {
            if answers[side].is_empty() {
                answers[side] = self.recall(parts[side], roles[side])?;
            }
            if answers[side].is_empty() {
                return Ok(Some(side));
            }
        }
        Ok(None)
    }

    #[inline]
    fn join(
        &mut self,
        pack: &mut Pack,
        operation: Operation,
        answers: [Answers; 2],
        eliminations: &[Elimination],
    ) -> Result<(), Limit> {
        for left in answers[0].range() {
            for right in answers[1].range() {
                let left = self.builder.answers[left];
                let right = self.builder.answers[right];
                self.infer(
                    pack,
                    0,
                    operation,
                    [left.state, right.state],
                    operation.step([left.node, right.node]),
                    eliminations,
                )?;
            }
        }
        Ok(())
    }
}

/// The bits, in one word of a row, of the vertices from `low` to `high`.
#[inline]
fn between(low: Vertex, high: Vertex, word: usize) -> u64 {
    let from = usize::from(low).saturating_sub(64 * word);
    let to = (usize::from(high) - 64 * word).min(63);
    (u64::MAX << from) & (u64::MAX >> (63 - to))
}
