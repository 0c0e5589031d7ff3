//! The eliminations of `*`, `⊙` and `^`, without spurious ambiguity.
//!
//! Such a product could be taken apart anywhere below the uses of its halves, and each would be the
//! same proof. Here it is done as early as possible: at the root, on entering an island, or just after
//! the introduction that brings the last thing that it needs. The eliminations there come in rounds.
//! Each must need something that is *new* in its round, and the halves are what is new in the next.
//! Within a round they go from left to right.

use std::ops::Range;

use super::Search;
use super::configuration::{
    Configuration, Point, Token, Tokens, figure, hypotheses_in, is_whole, low_bits, position_of,
};
use super::plan::{Goal, Product, RoleId};
use super::store::EMPTY;
use crate::base::budget::{Limit, deep};

use crate::prover::builder::Answers;
use crate::prover::features::Operation;
use crate::prover::forest::Pack;
use crate::prover::step::Step;

/// What an introduction has added to a configuration, by the positions of tokens.
pub(super) enum NewTokens {
    All,
    Outside(Range<usize>),
    Inside(Range<usize>),
    /// The tokens on either side of this point have become neighbours.
    Junction(usize),
    /// The last floating hypothesis.
    Floating,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Age {
    Old,
    New,
    /// Made in this round, and so new in the next.
    Next,
}

/// A configuration in a round of eliminations.
struct Round {
    whole: Configuration,
    /// Of the point before the first token, of that token, of the next point, and so on.
    ages: Vec<Age>,
    /// A bit for each floating hypothesis that is new.
    new_floating: u64,
    /// No further product of this round starts before it.
    frontier: Point,
}

/// The position in [`Round::ages`] of a point, or of the words that it is among.
fn cell(point: Point) -> usize {
    point.token + point.begun()
}

impl Round {
    /// The ages of what lies between two points, or of the point if they are the same.
    fn covered(&self, from: Point, to: Point) -> &[Age] {
        if from == to {
            &self.ages[cell(from)..=cell(from)]
        } else {
            &self.ages[2 * from.token + 1..2 * to.begun()]
        }
    }

    /// Copies what lies between two points, with the points themselves, to another round.
    fn copy(&self, from: Point, to: Point, kept: u64, next: &mut Round) {
        next.whole.append(&self.whole, [from, to], kept);
        next.ages.push(self.ages[cell(from)]);
        if from != to {
            next.ages.extend(self.covered(from, to));
            next.ages.push(self.ages[cell(to)]);
        }
    }
}

/// A product that is being looked for.
#[derive(Clone, Copy)]
struct Wanted {
    product: Product,
    role: RoleId,
    /// The goal that is to be proved once it has been taken apart.
    goal: RoleId,
}

impl Search<'_, '_> {
    /// The proofs of a goal over a configuration that has something new in it.
    #[inline]
    pub(super) fn solve_anew(
        &mut self,
        whole: &Configuration,
        goal: RoleId,
        new_tokens: NewTokens,
    ) -> Result<Answers, Limit> {
        if self.plan.products.is_empty() {
            return self.solve(whole, goal);
        }
        if whole.is_empty() || !self.filter.balances(self.plan.role(goal), whole) {
            return Ok(Answers::NONE);
        }
        let age = |cell: usize| {
            let is_new = match &new_tokens {
                NewTokens::All => true,
                NewTokens::Outside(old) => cell < 2 * old.start || cell > 2 * old.end,
                NewTokens::Inside(new) => cell > 2 * new.start && cell < 2 * new.end,
                NewTokens::Junction(point) => cell == 2 * point,
                NewTokens::Floating => false,
            };
            if is_new { Age::New } else { Age::Old }
        };
        let floating = whole.floating.len();
        let new_floating = match new_tokens {
            NewTokens::All => low_bits(floating),
            NewTokens::Floating => 1 << (floating - 1),
            NewTokens::Outside(_) | NewTokens::Inside(_) | NewTokens::Junction(_) => 0,
        };
        let round = Round {
            whole: whole.clone(),
            new_floating,
            ages: (0..=2 * whole.tokens.len()).map(age).collect(),
            frontier: Point::START,
        };
        self.round(&round, goal)
    }

    /// The proofs that go on with a round, or end it.
    fn round(&mut self, round: &Round, goal: RoleId) -> Result<Answers, Limit> {
        super::check_size(&round.whole)?;
        self.builder.meter.spend(16 + round.ages.len())?;
        self.builder.meter.descend()?;
        let mut pack = Pack::new(round.whole.extent());
        let unavoidable = self.first_unavoidable(round);
        let mut ended = Answers::NONE;
        if unavoidable.is_none() {
            ended = self.end_round(round, goal)?;
        }
        for (product, role) in &self.plan.products {
            let wanted = Wanted {
                product: *product,
                role: *role,
                goal,
            };
            for start in self.later_points(round, round.frontier)? {
                if unavoidable.is_none_or(|last| start <= last) {
                    deep(|| self.locate(&mut pack, round, wanted, &mut vec![start]))?;
                }
            }
        }
        self.builder.meter.ascend();
        self.builder.keep_both(ended, pack)
    }

    /// The point before the first hypothesis that is a product, and so cannot outlast its round.
    fn first_unavoidable(&self, round: &Round) -> Option<Point> {
        let is_product = |token: usize| {
            let Token::Hypothesis(hypothesis) = round.whole.tokens[token] else {
                return false;
            };
            let goal = Goal::Yielded(hypothesis.category);
            self.plan
                .products
                .iter()
                .any(|(_, role)| self.plan.role(*role).goal == goal)
        };
        let mut tokens = 0..round.whole.tokens.len();
        let first =
            tokens.find(|token| round.ages[2 * token + 1] == Age::New && is_product(*token));
        first.map(Point::before)
    }

    fn end_round(&mut self, round: &Round, goal: RoleId) -> Result<Answers, Limit> {
        if !round.ages.contains(&Age::Next) {
            return self.solve(&round.whole, goal);
        }
        let older = |age: &Age| match age {
            Age::Old | Age::New => Age::Old,
            Age::Next => Age::New,
        };
        let next = Round {
            whole: round.whole.clone(),
            ages: round.ages.iter().map(older).collect(),
            new_floating: 0,
            frontier: Point::START,
        };
        deep(|| self.round(&next, goal))
    }

    /// A point, and all that the words can lead to from it.
    fn later_points(&mut self, round: &Round, first: Point) -> Result<Vec<Point>, Limit> {
        let mut points = Vec::new();
        for segment in 0..=round.whole.gaps() {
            points.extend(self.points(&round.whole, segment, None, None)?);
        }
        points.retain(|point| match (first.vertex, point.vertex) {
            (Some(from), Some(to)) if first.token == point.token && from < to => {
                self.filter.paths.connects(from, to)
            }
            _ => first <= *point,
        });
        Ok(points)
    }

    /// Goes on choosing the points of a product: the two ends of each of its stretches.
    fn locate(
        &mut self,
        pack: &mut Pack,
        round: &Round,
        wanted: Wanted,
        points: &mut Vec<Point>,
    ) -> Result<(), Limit> {
        if points.len() == 2 * (self.plan.role(wanted.role).gaps + 1) {
            let mut subsets = 0..=low_bits(round.whole.floating.len());
            return subsets
                .try_for_each(|chosen| self.eliminate(pack, round, wanted, points, chosen));
        }
        let from = points[points.len() - 1];
        let is_stretch = points.len() % 2 == 1;
        for to in self.later_points(round, from)? {
            let mut tokens = Tokens::new();
            round.whole.copy(from, to, &mut tokens);
            let is_possible = if is_stretch {
                let first = tokens.first().copied().unwrap_or(Token::Gap);
                !tokens.contains(&Token::Gap)
                    && !round.covered(from, to).contains(&Age::Next)
                    && (points.len() > 1
                        || !round.whole.floating.is_empty()
                        || self
                            .filter
                            .admits_token(wanted.role, super::filter::START, first))
            } else {
                is_whole(&tokens, &self.grammar.categories)
            };
            if is_possible {
                points.push(to);
                self.locate(pack, round, wanted, points)?;
                points.pop();
            }
        }
        Ok(())
    }

    /// The hypotheses that take the place of a product, as they stand together.
    fn halves(&self, product: Product) -> Tokens {
        let figure = |part| figure(part, &self.grammar.categories);
        let fill = |outer: &[Token], gap, inner: &[Token]| {
            let at = position_of(gap, outer);
            [&outer[..at], inner, &outer[at + 1..]].concat().into()
        };
        match product {
            Product::Pair([left, right]) => [figure(left), figure(right)]
                .into_iter()
                .flatten()
                .collect(),
            Product::Wrap(gap, [outer, inner]) => fill(&figure(outer), gap, &figure(inner)),
            Product::Bridge(gap, only) => fill(&figure(only), gap, &[]),
        }
    }

    /// Takes apart the product that lies at these points and has the `chosen` floating hypotheses, if
    /// there is one.
    fn eliminate(
        &mut self,
        pack: &mut Pack,
        round: &Round,
        wanted: Wanted,
        points: &[Point],
        chosen: u64,
    ) -> Result<(), Limit> {
        self.builder.meter.spend(4 + round.ages.len())?;
        let whole = &round.whole;
        let mut product = Configuration::without_points(whole, chosen);
        let mut moved = chosen << hypotheses_in(&whole.tokens);
        let mut is_new = chosen & round.new_floating != 0;
        for (number, ends) in points.chunks(2).enumerate() {
            if number > 0 {
                product.tokens.push(Token::Gap);
            }
            product.append(whole, [ends[0], ends[1]], chosen);
            let [before, until] = [0, 1].map(|end| hypotheses_in(&whole.tokens[..ends[end].token]));
            moved |= low_bits(until) & !low_bits(before);
            is_new |= round.covered(ends[0], ends[1]).contains(&Age::New);
        }
        if !is_new || !product.has_points() || !is_whole(&product.tokens, &self.grammar.categories)
        {
            return Ok(());
        }
        let products = self.solve(&product, wanted.role)?;
        if products.is_empty() {
            return Ok(());
        }
        self.risks.has_unseen_place |=
            chosen != 0 || points.chunks(2).any(|ends| ends[0] == ends[1]);
        let (next, positions) = self.replace(round, wanted.product, points, !chosen);
        if !next.whole.has_points() {
            return Ok(());
        }
        for body in deep(|| self.round(&next, wanted.goal))?.range() {
            let mut body = self.builder.answers[body];
            for (earlier, position) in positions.iter().enumerate() {
                body = self.move_last(body, position - earlier)?;
            }
            let at = self.builder.forest.node(body.node).hypotheses - positions.len() as u16;
            for product in products.range() {
                let product = self.builder.answers[product];
                let nodes = [product.node, body.node];
                let (operation, step) = match wanted.product {
                    Product::Wrap(gap, _) => (
                        Operation::PairElimination(at),
                        Step::WrapElimination(gap, at, nodes),
                    ),
                    Product::Bridge(gap, _) => (
                        Operation::Substitution(at),
                        Step::BridgeElimination(gap, at, nodes),
                    ),
                    Product::Pair(_) => (
                        Operation::PairElimination(at),
                        Step::ProductElimination(at, nodes),
                    ),
                };
                if let Some(state) =
                    self.builder
                        .after(pack.extent, operation, [product.state, body.state])?
                {
                    self.add_reordered(pack, EMPTY, state, step, moved)?;
                }
            }
        }
        Ok(())
    }

    /// The round with a product's halves at its points, and only the `kept` floating hypotheses; and the
    /// numbers of the halves.
    fn replace(
        &self,
        round: &Round,
        product: Product,
        points: &[Point],
        kept: u64,
    ) -> (Round, Vec<usize>) {
        let numbers = (0..round.whole.floating.len())
            .rev()
            .filter(|number| kept >> number & 1 == 1);
        let new_floating = numbers.fold(0, |bits, number| {
            bits << 1 | round.new_floating >> number & 1
        });
        let mut next = Round {
            whole: Configuration::without_points(&round.whole, kept),
            ages: Vec::new(),
            new_floating,
            frontier: Point::START,
        };
        let mut positions = Vec::new();
        let mut done = Point::START;
        let halves = self.halves(product);
        for (ends, stretch) in points
            .chunks(2)
            .zip(halves.split(|token| *token == Token::Gap))
        {
            round.copy(done, ends[0], kept, &mut next);
            let earlier = hypotheses_in(&next.whole.tokens);
            positions.extend(earlier..earlier + hypotheses_in(stretch));
            next.whole.tokens.extend_from_slice(stretch);
            next.ages
                .extend(std::iter::repeat_n(Age::Next, 2 * stretch.len() - 1));
            if next.frontier == Point::START {
                next.frontier = next.whole.end();
            }
            done = ends[1];
        }
        round.copy(done, round.whole.end(), kept, &mut next);
        (next, positions)
    }
}
