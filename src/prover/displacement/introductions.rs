//! The introductions that have one premise.

use rustc_hash::FxHashSet;

use super::Search;
use super::configuration::{
    Configuration, FLOATING_TOKENS, Floating, Hypothesis, Point, Token, figure, hypotheses_in,
    low_bits, position_of,
};
use super::plan::{Goal, RoleId};
use super::products::NewTokens;
use super::store::EMPTY;
use crate::base::budget::{Limit, deep};
use crate::category::{Categories, Category, Compound, Gap, Shape};
use crate::prover::builder::Answers;
use crate::prover::features::Operation;
use crate::prover::forest::{Item, Pack};
use crate::prover::step::{NodeId, Step, Transparent};

/// Whether a hypothesis of this category can be one with `□`.
fn can_be_boxed(category: Category, categories: &Categories) -> bool {
    match categories.shape(category) {
        Shape::Basic(_) => false,
        Shape::Compound(compound) => matches!(compound, Compound::Box(_)),
        Shape::Choice(alternatives) => deep(|| {
            alternatives
                .iter()
                .any(|one| can_be_boxed(*one, categories))
        }),
    }
}

impl Search<'_, '_> {
    pub(super) fn introduce(
        &mut self,
        pack: &mut Pack,
        whole: &Configuration,
        compound: Compound<Category>,
        premise: RoleId,
    ) -> Result<(), Limit> {
        let categories = &self.grammar.categories;
        let length = whole.tokens.len();
        match compound {
            Compound::Over([_, argument]) => {
                let inner = whole.surround(&[], &figure(argument, categories));
                let body = self.solve_anew(&inner, premise, NewTokens::Outside(0..length))?;
                self.discharge_at(
                    pack,
                    body,
                    hypotheses_in(&whole.tokens),
                    Step::OverIntroduction,
                )
            }
            Compound::Under([argument, _]) => {
                let figure = figure(argument, categories);
                let inner = whole.surround(&figure, &[]);
                let old = figure.len()..figure.len() + length;
                let body = self.solve_anew(&inner, premise, NewTokens::Outside(old))?;
                self.discharge_first(pack, body, Step::UnderIntroduction)
            }
            Compound::Up(gap, [_, argument]) => {
                let figure = figure(argument, categories);
                let at = position_of(gap, &whole.tokens);
                let inner = whole.replace(Point::before(at), Point::before(at + 1), &figure);
                let body =
                    self.solve_anew(&inner, premise, NewTokens::Inside(at..at + figure.len()))?;
                let position = hypotheses_in(&whole.tokens[..at]);
                self.discharge_at(pack, body, position, |node| Step::UpIntroduction(gap, node))
            }
            Compound::Down(gap, [argument, _]) => {
                let figure = figure(argument, categories);
                let at = position_of(gap, &figure);
                let inner = whole.surround(&figure[..at], &figure[at + 1..]);
                let body = self.solve_anew(&inner, premise, NewTokens::Outside(at..at + length))?;
                self.discharge_first(pack, body, |node| Step::DownIntroduction(gap, node))
            }
            Compound::Bridge(gap, part) => self.bridge(pack, whole, gap, part, premise),
            Compound::Split(gap, _) => self.split(pack, whole, gap, premise),
            Compound::Box(_) => self.island(pack, whole, premise),
            // These have two premises, so the plan has a combination for them.
            Compound::Product(_) | Compound::Wrap(..) => Ok(()),
        }
    }

    fn discharge_first(
        &mut self,
        pack: &mut Pack,
        body: Answers,
        step: impl Fn(NodeId) -> Step,
    ) -> Result<(), Limit> {
        for answer in body.range() {
            self.add_unary(
                pack,
                self.builder.answers[answer],
                Operation::UnderIntroduction,
                &step,
            )?;
        }
        Ok(())
    }

    fn discharge_at(
        &mut self,
        pack: &mut Pack,
        body: Answers,
        position: usize,
        step: impl Fn(NodeId) -> Step,
    ) -> Result<(), Limit> {
        for answer in body.range() {
            let item = self.move_last(self.builder.answers[answer], position)?;
            self.add_unary(pack, item, Operation::OverIntroduction, &step)?;
        }
        Ok(())
    }

    pub(super) fn add_transparent(
        &mut self,
        pack: &mut Pack,
        item: Item,
        step: Transparent,
    ) -> Result<(), Limit> {
        self.add(
            pack,
            item.label,
            item.state,
            Step::Transparent(step, item.node),
        )
    }

    /// Tries a gap at each point of a segment.
    pub(super) fn open_gap(
        &mut self,
        pack: &mut Pack,
        whole: &Configuration,
        (gap, premise): (Gap, RoleId),
        step: Transparent,
    ) -> Result<(), Limit> {
        for point in self.points(whole, gap.index(), None, None)? {
            for answer in self
                .solve(&whole.replace(point, point, &[Token::Gap]), premise)?
                .range()
            {
                self.add_transparent(pack, self.builder.answers[answer], step)?;
            }
        }
        Ok(())
    }

    /// `^a`. The hypothesis of `^(b↑a)` floats, so that it finds its place where it is used.
    fn bridge(
        &mut self,
        pack: &mut Pack,
        whole: &Configuration,
        gap: Gap,
        part: Category,
        premise: RoleId,
    ) -> Result<(), Limit> {
        let categories = &self.grammar.categories;
        let step = Transparent::BridgeIntroduction(gap);
        if let Shape::Compound(Compound::Up(own, [result, category])) = *categories.shape(part)
            && own == gap
            && categories.gaps(category) == 0
            && whole.tokens.len() < FLOATING_TOKENS / 2
            && let Some(body) = self.plan.find(Goal::Sought(result))
        {
            let segment = whole.segment(gap.index());
            let mut inner = whole.clone();
            inner.floating.push(Floating {
                hypothesis: Hypothesis {
                    category,
                    is_confined: false,
                },
                points: low_bits(segment.end + 1) & !low_bits(segment.start),
            });
            let body = self.solve_anew(&inner, body, NewTokens::Floating)?;
            let mut filled = Pack::new(pack.extent);
            let position = pack.extent.hypotheses.into();
            self.discharge_at(&mut filled, body, position, |node| {
                Step::UpIntroduction(gap, node)
            })?;
            let mut items = filled.items.into_iter();
            return items.try_for_each(|item| self.add_transparent(pack, item, step));
        }
        self.open_gap(pack, whole, (gap, premise), step)?;
        self.risks.has_unseen_place |= !pack.items.is_empty();
        Ok(())
    }

    /// `ˇa`. Floating hypotheses are placed first, since the step must say what stands before its gap.
    fn split(
        &mut self,
        pack: &mut Pack,
        whole: &Configuration,
        gap: Gap,
        premise: RoleId,
    ) -> Result<(), Limit> {
        let numbers = (0..pack.extent.hypotheses.into()).collect();
        let may_be_within = self.risks.has_placed_floating && hypotheses_in(&whole.tokens) > 0;
        self.risks.has_placed_floating |= !whole.floating.is_empty();
        let mut placings = Vec::new();
        self.place(whole.clone(), numbers, &mut placings)?;
        // It makes no difference to a proof on which side of the gap a floating hypothesis stands.
        let mut seen = FxHashSet::default();
        for (placed, numbers) in placings {
            let at = position_of(gap, &placed.tokens);
            let inner = placed.replace(Point::before(at), Point::before(at + 1), &[]);
            if !seen.insert((inner.clone(), numbers.clone())) {
                continue;
            }
            let before = Configuration::of(placed.tokens[..at].into());
            let vertex = before.extent().to;
            let others = before
                .tokens
                .iter()
                .filter(|token| !matches!(token, Token::Words(..)))
                .count();
            for answer in self
                .solve_anew(&inner, premise, NewTokens::Junction(at))?
                .range()
            {
                self.risks.has_split = true;
                self.risks.has_unseen_place |= may_be_within;
                let item = self.renumber(self.builder.answers[answer], &numbers)?;
                let others = (others + self.stores.before(item.label, vertex)) as u16;
                self.add_transparent(
                    pack,
                    item,
                    Transparent::SplitIntroduction {
                        gap,
                        others,
                        vertex,
                    },
                )?;
            }
        }
        Ok(())
    }

    /// Lists each way to place the floating hypotheses, with the numbers that its hypotheses had.
    fn place(
        &mut self,
        mut whole: Configuration,
        mut numbers: Vec<usize>,
        placings: &mut Vec<(Configuration, Vec<usize>)>,
    ) -> Result<(), Limit> {
        self.builder.meter.spend(8 + whole.tokens.len())?;
        let (Some(floating), Some(number)) = (whole.floating.pop(), numbers.last().copied()) else {
            self.builder.meter.borrow(256 * placings.len())?;
            placings.push((whole, numbers));
            return Ok(());
        };
        numbers.pop();
        for segment in 0..=whole.gaps() {
            for point in self.points(&whole, segment, None, None)? {
                if floating.within(point, point) == 0 {
                    continue;
                }
                let placed = whole.replace(point, point, &[Token::Hypothesis(floating.hypothesis)]);
                super::check_size(&placed)?;
                let mut numbers = numbers.clone();
                numbers.insert(hypotheses_in(&whole.tokens[..point.token]), number);
                self.place(placed, numbers, placings)?;
            }
        }
        Ok(())
    }

    /// The same proofs with their first hypotheses, which have these numbers, in the order of those.
    fn renumber(&mut self, mut item: Item, numbers: &[usize]) -> Result<Item, Limit> {
        if numbers.is_sorted() {
            return Ok(item);
        }
        let count = self.builder.forest.node(item.node).hypotheses.into();
        let mut order: Vec<usize> = numbers
            .iter()
            .copied()
            .chain(numbers.len()..count)
            .collect();
        for number in 0..count {
            let position = order.iter().position(|own| *own == number).unwrap_or(0);
            order.remove(position);
            item = self.move_last(item, position)?;
        }
        Ok(item)
    }

    /// `□a`. No hypothesis enters unless it has a `□`, and no quantifier leaves.
    fn island(
        &mut self,
        pack: &mut Pack,
        whole: &Configuration,
        premise: RoleId,
    ) -> Result<(), Limit> {
        let categories = &self.grammar.categories;
        let mut inner = whole.clone();
        if !self.ignores_islands {
            let placed = inner.tokens.iter_mut().filter_map(|token| match token {
                Token::Hypothesis(hypothesis) => Some(hypothesis),
                Token::Words(..) | Token::Stretch { .. } | Token::Gap => None,
            });
            for hypothesis in placed.chain(inner.floating.iter_mut().map(|one| &mut one.hypothesis))
            {
                if !can_be_boxed(hypothesis.category, categories) {
                    return Ok(());
                }
                hypothesis.is_confined =
                    matches!(categories.shape(hypothesis.category), Shape::Choice(_));
            }
        }
        for answer in self.solve_anew(&inner, premise, NewTokens::All)?.range() {
            let item = self.builder.answers[answer];
            if item.label == EMPTY || self.ignores_islands {
                self.add_transparent(pack, item, Transparent::BoxIntroduction)?;
            }
        }
        Ok(())
    }
}
