//! Steps of two premises: each way to cut a configuration in two, or to take a part out of its middle.

use smallvec::SmallVec;

use super::Search;
use super::configuration::{
    Configuration, Floating, Point, Token, hypotheses_in, is_whole, low_bits,
};
use super::filter::{END, START};
use super::plan::{Combination, Mode, RoleId};
use crate::base::budget::Limit;
use crate::grammar::balance::Balance;
use crate::prover::builder::Answers;
use crate::prover::forest::Pack;
use crate::prover::rows::ones;

pub(super) type Points = SmallVec<[Point; 8]>;

impl Search<'_, '_> {
    /// The points of a segment at which the role `ending` could end and the role `starting` could start.
    pub(super) fn points(
        &mut self,
        whole: &Configuration,
        segment: usize,
        ending: Option<RoleId>,
        starting: Option<RoleId>,
    ) -> Result<Points, Limit> {
        let filter = self.filter;
        // A role that a floating hypothesis could end or start can do so anywhere.
        let unless_floating = |role: Option<RoleId>, side: usize| {
            role.filter(|role| {
                let admits =
                    |one: &Floating| filter.admits_hypothesis(*role, side, one.hypothesis.category);
                !whole.floating.iter().any(admits)
            })
        };
        let ending = unless_floating(ending, END);
        let starting = unless_floating(starting, START);
        let admits = |role: Option<RoleId>, side: usize, token: Option<usize>| {
            let token = token.and_then(|position| whole.tokens.get(position));
            role.is_none_or(|role| {
                token.is_some_and(|token| filter.admits_token(role, side, *token))
            })
        };
        let tokens = whole.segment(segment);
        let mut points = Points::new();
        for token in tokens.start..=tokens.end {
            if admits(ending, END, token.checked_sub(1)) && admits(starting, START, Some(token)) {
                points.push(Point::before(token));
            }
            let Some(&Token::Words(from, to)) = whole.tokens.get(token) else {
                continue;
            };
            for word in usize::from(from) / 64..=usize::from(to) / 64 {
                let vertices = filter.paths.between(from, to, word)
                    & ending.map_or(u64::MAX, |role| filter.vertices(role, END, word))
                    & starting.map_or(u64::MAX, |role| filter.vertices(role, START, word));
                let vertices = ones(word, vertices).map(Some);
                points.extend(vertices.map(|vertex| Point { token, vertex }));
            }
        }
        self.builder.meter.spend(1 + tokens.len() + points.len())?;
        Ok(points)
    }

    /// Adds a step for each way to share a configuration between two roles.
    #[inline]
    pub(super) fn combine(
        &mut self,
        pack: &mut Pack,
        whole: &Configuration,
        combination: &Combination,
    ) -> Result<(), Limit> {
        let [first, second] = combination.roles;
        match combination.mode {
            Mode::Over | Mode::Under | Mode::Pair | Mode::Daughter => {
                if self.filter.admits_side(first, START, whole)
                    && self.filter.admits_side(second, END, whole)
                {
                    let segment = self.plan.role(first).gaps;
                    for point in self.points(whole, segment, Some(first), Some(second))? {
                        self.divide(pack, whole, combination, point, None)?;
                    }
                }
            }
            Mode::Up(_) | Mode::Down(_) if combination.is_stored && whole.as_words().is_some() => {}
            Mode::Up(gap) | Mode::Down(gap) | Mode::Wrap(gap) => {
                let starts = self.points(whole, gap.index(), None, Some(second))?;
                if starts.is_empty() {
                    return Ok(());
                }
                let last_segment = gap.index() + self.plan.role(second).gaps;
                for to in self.points(whole, last_segment, Some(second), None)? {
                    for from in starts.iter().take_while(|from| **from <= to) {
                        self.divide(pack, whole, combination, *from, Some(to))?;
                    }
                }
            }
        }
        Ok(())
    }

    /// Tries the cut whose second part starts at `from`. That goes on to the end, unless it ends at
    /// `until` and leaves a gap.
    fn divide(
        &mut self,
        pack: &mut Pack,
        whole: &Configuration,
        combination: &Combination,
        from: Point,
        until: Option<Point>,
    ) -> Result<(), Limit> {
        self.builder.meter.spend(2 + whole.tokens.len() / 4)?;
        let to = until.unwrap_or(whole.end());
        if let (Some(start), Some(end)) = (from.vertex, to.vertex)
            && from.token == to.token
            && start != end
            && !self.filter.paths.connects(start, end)
        {
            return Ok(());
        }
        let filter = self.filter;
        let needs = combination.roles.map(|role| &self.plan.role(role).need);
        let inner = filter.balance(whole, from, to);
        for chosen in 0..=low_bits(whole.floating.len()) {
            self.builder.meter.spend(2 * whole.floating.len())?;
            let fits = |side: usize, tokens: Option<Balance>, floating: u64| {
                let add =
                    |sum, one: Floating| sum + self.grammar.balances.of(one.hypothesis.category);
                tokens.is_none_or(|tokens| {
                    (whole.chosen(floating).fold(tokens, add) - *needs[side]).can_cancel()
                })
            };
            let outer = || {
                Some(
                    filter.balance(whole, Point::START, from)?
                        + filter.balance(whole, to, whole.end())?,
                )
            };
            if fits(1, inner, chosen) && fits(0, outer(), !chosen) {
                self.share(pack, whole, combination, (from, until), chosen)?;
            }
        }
        Ok(())
    }

    /// Tries a cut whose second part has the `chosen` floating hypotheses.
    fn share(
        &mut self,
        pack: &mut Pack,
        whole: &Configuration,
        combination: &Combination,
        (from, until): (Point, Option<Point>),
        chosen: u64,
    ) -> Result<(), Limit> {
        let to = until.unwrap_or(whole.end());
        let mut inner = Configuration::without_points(whole, chosen);
        inner.append(whole, [from, to], chosen);
        if !is_whole(&inner.tokens, &self.grammar.categories) || !inner.has_points() {
            return Ok(());
        }
        let mut outer = Configuration::without_points(whole, !chosen);
        outer.append(whole, [Point::START, from], !chosen);
        let earlier = hypotheses_in(&outer.tokens);
        if until.is_some() {
            outer.tokens.push(Token::Gap);
            outer.append(whole, [to, whole.end()], !chosen);
        }
        if !outer.has_points() {
            return Ok(());
        }
        let moved = low_bits(hypotheses_in(&inner.tokens)) << earlier
            | chosen << hypotheses_in(&whole.tokens);
        self.try_parts(pack, &[outer, inner], combination, moved)
    }

    /// `moved` has a bit for each hypothesis of the whole that belongs to the second part.
    #[inline]
    fn try_parts(
        &mut self,
        pack: &mut Pack,
        parts: &[Configuration; 2],
        combination: &Combination,
        moved: u64,
    ) -> Result<(), Limit> {
        let roles = combination.roles;
        if combination.is_stored && parts[1].as_words().is_some() {
            return Ok(());
        }
        if (0..2).any(|side| !self.filter.admits_ends(roles[side], &parts[side])) {
            return Ok(());
        }
        // The shorter part is the cheaper to refute.
        let shorter = || usize::from(parts[1].size() < parts[0].size());
        let first = combination.first.unwrap_or_else(shorter);
        let mut answers = [Answers::NONE; 2];
        for side in [first, 1 - first] {
            answers[side] = self.recall(&parts[side], roles[side])?;
            if answers[side].is_empty() {
                return Ok(());
            }
        }
        self.risks.has_unseen_place |= parts[1].tokens.is_empty()
            && matches!(
                combination.mode,
                Mode::Up(_) | Mode::Down(_) | Mode::Wrap(_)
            );
        for first in answers[0].range() {
            for second in answers[1].range() {
                let items = [first, second].map(|answer| self.builder.answers[answer]);
                self.join(pack, combination.mode, items, moved)?;
            }
        }
        Ok(())
    }
}
