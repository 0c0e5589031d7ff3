//! Product elimination, without spurious ambiguity.
//!
//! A product could be taken apart at any point below the uses of its halves, and each would be the
//! same proof. Here it is done as late as possible: only when a cut of the context falls between
//! its halves. They then stand at the edges of the two parts, as hypotheses.

use std::rc::Rc;

use super::Search;
use super::context::Context;
use super::plan::RoleId;
use crate::base::budget::{Limit, deep};
use crate::category::{Compound, Shape};
use crate::prover::builder::Answers;
use crate::prover::features::{Operation, State};
use crate::prover::forest::Pack;
use crate::prover::step::Step;

/// The proofs of a product, and how many hypotheses stand before it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Elimination {
    product: Answers,
    position: u16,
}

/// Two parts of a context, once some products have been taken apart, the first first.
#[derive(Clone, Debug)]
pub(super) struct Cut {
    pub(super) parts: [Context; 2],
    pub(super) eliminations: Vec<Elimination>,
}

/// By context, all its cuts.
pub(super) type Cuts = rustc_hash::FxHashMap<Context, Rc<[Cut]>>;

impl Search<'_, '_> {
    /// All cuts of a context. One through a product needs a cut on either side of the product's
    /// own words, and those may go through other products.
    pub(super) fn cuts_through_products(&mut self, context: Context) -> Result<Rc<[Cut]>, Limit> {
        if let Some(cuts) = self.known.cuts.get(&context) {
            return Ok(cuts.clone());
        }
        self.builder.meter.descend()?;
        let cuts: Rc<[Cut]> = deep(|| self.find_cuts(context))?.into();
        self.builder.meter.ascend();
        self.builder.meter.keep(
            64 + cuts
                .iter()
                .map(|cut| size_of::<Cut>() + size_of_val(&*cut.eliminations))
                .sum::<usize>(),
        )?;
        self.known.cuts.insert(context, cuts.clone());
        Ok(cuts)
    }

    fn find_cuts(&mut self, context: Context) -> Result<Vec<Cut>, Limit> {
        let mut cuts = Vec::new();
        self.each_plain_cut(context, |_, parts| {
            cuts.push(Cut {
                parts,
                eliminations: Vec::new(),
            });
            Ok(())
        })?;
        self.close(&mut cuts, 0)?;
        // To yield a product, the whole context is cut, but never through that product or its parts.
        for product in &self.plan.products {
            if self.plan.admits(*product, context, &self.stacks) {
                let known = cuts.len();
                self.builder.meter.spend(known)?;
                self.known.cuts.insert(context, cuts.clone().into());
                self.split(
                    &[*product],
                    [Context::NOTHING, context, Context::NOTHING],
                    [&[], &[]],
                    &mut cuts,
                )?;
                self.close(&mut cuts, known)?;
            }
        }
        Ok(cuts)
    }

    /// Adds the cuts through products that begin or end at one of the cuts from `done` on.
    fn close(&mut self, cuts: &mut Vec<Cut>, mut done: usize) -> Result<(), Limit> {
        let products = &self.plan.products;
        let nothing = Context::NOTHING;
        while let Some(Cut {
            parts: [before, rest],
            eliminations,
        }) = cuts.get(done).cloned()
        {
            self.builder
                .meter
                .borrow(size_of_val(&**cuts) * (1 + eliminations.len()))?;
            self.split(
                products,
                [nothing, before, rest],
                [&eliminations, &[]],
                cuts,
            )?;
            self.split(
                products,
                [before, rest, nothing],
                [&eliminations, &[]],
                cuts,
            )?;
            for inner in self.cuts_through_products(rest)?.iter() {
                self.split(
                    products,
                    [before, inner.parts[0], inner.parts[1]],
                    [&eliminations, &inner.eliminations],
                    cuts,
                )?;
            }
            done += 1;
        }
        Ok(())
    }

    /// Adds a cut through each of the products that `middle` yields. `outer` freed it from
    /// `before`, and then `inner` from `after`.
    fn split(
        &mut self,
        products: &[RoleId],
        [before, middle, after]: [Context; 3],
        [outer, inner]: [&[Elimination]; 2],
        cuts: &mut Vec<Cut>,
    ) -> Result<(), Limit> {
        self.builder.meter.spend(products.len())?;
        for role in products {
            let product = self.solve(middle, *role)?;
            let shape = self
                .grammar
                .categories
                .shape(self.plan.roles[role.index()].category);
            let (Shape::Compound(Compound::Product([left, right])), false) =
                (shape, product.is_empty())
            else {
                continue;
            };
            let position = self.stacks.extent(before).hypotheses;
            let moved = inner.iter().map(|one| Elimination {
                position: one.position + position,
                ..*one
            });
            let eliminations = outer
                .iter()
                .copied()
                .chain(moved)
                .chain([Elimination { product, position }])
                .collect();
            let parts = [
                self.stacks.after(before, *left, &mut self.builder.meter)?,
                self.stacks.before(*right, after, &mut self.builder.meter)?,
            ];
            self.builder.meter.spend(16)?;
            cuts.push(Cut {
                parts,
                eliminations,
            });
        }
        Ok(())
    }

    /// Adds a step with the eliminations of some products below it.
    pub(super) fn eliminate(
        &mut self,
        pack: &mut Pack,
        label: u32,
        state: State,
        step: Step,
        eliminations: &[Elimination],
    ) -> Result<(), Limit> {
        let Some((Elimination { product, position }, outer)) = eliminations.split_last() else {
            return self.builder.add(pack, label, state, step);
        };
        let hypotheses = |node| self.builder.forest.node(node).hypotheses;
        let mut extent = pack.extent;
        extent.hypotheses = match step {
            Step::ProductElimination(_, [product, body]) => {
                hypotheses(product) + hypotheses(body) - 2
            }
            _ => step.premises().iter().copied().map(hypotheses).sum(),
        };
        let body = self
            .builder
            .forest
            .plant(extent, step, &mut self.builder.meter)?;
        for product in product.range() {
            let product = self.builder.answers[product];
            let step = Step::ProductElimination(*position, [product.node, body]);
            deep(|| {
                self.infer(
                    pack,
                    label,
                    Operation::PairElimination(*position),
                    [product.state, state],
                    step,
                    outer,
                )
            })?;
        }
        Ok(())
    }
}
