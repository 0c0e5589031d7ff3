//! Quick tests that a configuration cannot have a role: by the tokens with which the role can start
//! and end, and by the counts of basic categories.

use super::configuration::{Configuration, Point, Token};
use super::plan::{Goal, Mode, Plan, Role, RoleId, Source};
use crate::base::budget::{Limit, Meter};
use crate::category::{Category, Compound};
use crate::grammar::Tables;
use crate::grammar::balance::Balance;
use crate::lattice::{Lattice, Stretch};
use crate::prover::paths::Paths;
use crate::prover::rows::Rows;

pub(super) const START: usize = 0;
pub(super) const END: usize = 1;

pub(super) struct Filter<'a> {
    grammar: &'a Tables,
    pub(super) paths: Paths,
    /// Row `2 * role + side`: what the role can start or end with. A bit is a vertex, a gap or the
    /// category of a hypothesis.
    ends: Rows,
    gap_bit: usize,
    /// No token has a count larger than this.
    largest_count: usize,
    /// By category, for those that can be assumed.
    hypothesis_bits: Vec<u32>,
}

/// What one side of a role has in common with other roles.
enum Flow {
    Unknown,
    /// It is that side of one of these, or else a gap if the flag is set.
    Like([RoleId; 2], bool),
}

fn flow(source: &Source, side: usize, has_products: bool) -> Flow {
    let like = |role: RoleId| Flow::Like([role; 2], false);
    match *source {
        Source::Combine(combination) => match combination.mode {
            Mode::Over | Mode::Under | Mode::Pair | Mode::Daughter => like(combination.roles[side]),
            Mode::Up(_) | Mode::Down(_) | Mode::Wrap(_) => Flow::Like(combination.roles, false),
        },
        // Any word may be inside a product whose halves are the real ends.
        Source::Introduce(..) if has_products => Flow::Unknown,
        Source::Introduce(compound, premise) => match (compound, side) {
            (Compound::Over(_), START) | (Compound::Under(_), END) | (Compound::Box(_), _) => {
                like(premise)
            }
            (Compound::Up(..) | Compound::Split(..), _) => Flow::Like([premise; 2], true),
            (
                Compound::Over(_)
                | Compound::Under(_)
                | Compound::Down(..)
                | Compound::Bridge(..)
                | Compound::Product(_)
                | Compound::Wrap(..),
                _,
            ) => Flow::Unknown,
        },
        Source::SplitElimination(..) => Flow::Unknown,
        Source::Yield(other) | Source::Same(_, other) => like(other),
    }
}

impl<'a> Filter<'a> {
    pub(super) fn new(
        grammar: &'a Tables,
        lattice: &Lattice,
        plan: &Plan<'_>,
        meter: &mut Meter,
    ) -> Result<Self, Limit> {
        meter.keep(plan.roles().len() * size_of::<Role>())?;
        let gap_bit = usize::from(lattice.end()) + 1;
        let mut hypothesis_bits = vec![0; grammar.categories.len()];
        let mut bits = gap_bit + 1;
        for (_, role) in plan.roles() {
            if let (Goal::Yielded(category), true) = (role.goal, role.is_hypothesis) {
                hypothesis_bits[category.index()] = bits as u32;
                bits += 1;
            }
        }
        let paths = Paths::new(grammar, lattice, meter)?;
        let mut filter = Filter {
            grammar,
            largest_count: paths.largest_count().max(grammar.balances.largest_count()),
            paths,
            ends: Rows::new(2 * plan.roles().len(), bits, meter)?,
            gap_bit,
            hypothesis_bits,
        };
        filter.add_words(lattice, plan);
        let mut flows = Vec::new();
        for (number, role) in plan.roles() {
            for side in [START, END] {
                filter.add_role(number, role, side, plan, &mut flows);
            }
        }
        filter.ends.close(flows, meter)?;
        Ok(filter)
    }

    fn add_words(&mut self, lattice: &Lattice, plan: &Plan<'_>) {
        for edge in &lattice.edges {
            let category = self.grammar.lexemes.category(edge.lexeme).category;
            let Some(role) = plan.find(Goal::Yielded(category)) else {
                continue;
            };
            let row = 2 * role.index();
            self.ends.insert(row + START, edge.from.into());
            self.ends.insert(row + END, edge.to.into());
            let stretches = lattice.stretches(self.grammar, edge).unwrap_or_default();
            for (side, stretch) in [(START, stretches.first()), (END, stretches.last())] {
                if stretch == Some(&Stretch::Empty) {
                    self.ends.insert(row + side, self.gap_bit);
                }
            }
        }
    }

    fn add_role(
        &mut self,
        number: RoleId,
        role: &Role,
        side: usize,
        plan: &Plan<'_>,
        flows: &mut Vec<(usize, usize)>,
    ) {
        let row_of = |role: RoleId| 2 * role.index() + side;
        let row = row_of(number);
        if let (Goal::Yielded(category), true) = (role.goal, role.is_hypothesis) {
            self.ends.insert(row, self.bit_of(category));
        }
        for source in &role.sources {
            let Flow::Like([first, second], has_gap) =
                flow(source, side, !plan.products.is_empty())
            else {
                return self.ends.fill(row);
            };
            flows.push((row, row_of(first)));
            if second != first {
                flows.push((row, row_of(second)));
            }
            if has_gap {
                self.ends.insert(row, self.gap_bit);
            }
        }
        for (_, [mother, daughter]) in &role.circle {
            if *mother == number {
                flows.push((row, row_of(*daughter)));
            }
        }
    }

    #[inline]
    fn bit_of(&self, hypothesis: Category) -> usize {
        self.hypothesis_bits[hypothesis.index()] as usize
    }

    /// Whether a role can start or end with a hypothesis of this category.
    #[inline]
    pub(super) fn admits_hypothesis(&self, role: RoleId, side: usize, category: Category) -> bool {
        self.ends
            .has(2 * role.index() + side, self.bit_of(category))
    }

    /// Whether a role can start or end with this token.
    #[inline]
    pub(super) fn admits_token(&self, role: RoleId, side: usize, token: Token) -> bool {
        let bit = match token {
            Token::Words(from, to) => [from, to][side].into(),
            Token::Hypothesis(own) => self.bit_of(own.category),
            Token::Stretch { category, .. } => self.bit_of(category),
            Token::Gap => self.gap_bit,
        };
        self.ends.has(2 * role.index() + side, bit)
    }

    /// Of the 64 vertices from `64 * word` on, those at which a role can start or end with a word.
    #[inline]
    pub(super) fn vertices(&self, role: RoleId, side: usize, word: usize) -> u64 {
        self.ends.word(2 * role.index() + side, word)
    }

    /// Whether a role can start or end as a configuration does.
    #[inline]
    pub(super) fn admits_side(
        &self,
        role: RoleId,
        side: usize,
        configuration: &Configuration,
    ) -> bool {
        let tokens = &configuration.tokens;
        let (token, point) = match side {
            START => (tokens.first(), 0),
            _ => (tokens.last(), tokens.len()),
        };
        token.is_some_and(|token| self.admits_token(role, side, *token))
            || configuration.floating.iter().any(|floating| {
                floating
                    .points
                    .checked_shr(point as u32)
                    .is_some_and(|points| points & 1 == 1)
                    && self.admits_hypothesis(role, side, floating.hypothesis.category)
            })
    }

    #[inline]
    pub(super) fn admits(
        &self,
        number: RoleId,
        role: &Role,
        configuration: &Configuration,
    ) -> bool {
        self.admits_ends(number, configuration) && self.balances(role, configuration)
    }

    #[inline]
    pub(super) fn admits_ends(&self, role: RoleId, whole: &Configuration) -> bool {
        self.admits_side(role, START, whole) && self.admits_side(role, END, whole)
    }

    #[inline]
    pub(super) fn balances(&self, role: &Role, whole: &Configuration) -> bool {
        let Some(mut sum) = self.balance(whole, Point::START, whole.end()) else {
            return true;
        };
        for floating in &whole.floating {
            sum = sum + self.grammar.balances.of(floating.hypothesis.category);
        }
        (sum - role.need).can_cancel()
    }

    /// The counts of the tokens between two points, unless a sum over the whole could overflow.
    #[inline]
    pub(super) fn balance(&self, whole: &Configuration, from: Point, to: Point) -> Option<Balance> {
        if (whole.tokens.len() + whole.floating.len()) * self.largest_count >= Balance::SAFE_SUM {
            return None;
        }
        let mut sum = Balance::default();
        for token in whole.between(from, to) {
            sum = match token {
                Token::Words(from, to) => sum + self.paths.balance(from, to)?,
                Token::Hypothesis(own) => sum + self.grammar.balances.of(own.category),
                Token::Stretch { .. } | Token::Gap => sum,
            };
        }
        Some(sum)
    }
}
