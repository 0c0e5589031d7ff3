//! Antecedents with gaps, which Morrill, Valentín and Fadda call configurations.
//!
//! A hypothesis with gaps has a token for each stretch. It needs no name to tie them together, since
//! the logic nests them like brackets.

use std::ops::Range;

use smallvec::SmallVec;

use crate::category::{Categories, Category, Gap};
use crate::lattice::Vertex;
use crate::prover::forest::Extent;

/// How many tokens a configuration may have if it has floating hypotheses.
pub(super) const FLOATING_TOKENS: usize = 63;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Hypothesis {
    pub(super) category: Category,
    /// Set on a choice within an island, where it can be used only as an alternative with `□`.
    pub(super) is_confined: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Token {
    /// Any path of the lattice between two vertices. Neighbours are never merged, as the path must
    /// pass through the vertex between them.
    Words(Vertex, Vertex),
    /// The first stretch of a hypothesis.
    Hypothesis(Hypothesis),
    /// A later stretch of the nearest hypothesis that is not yet complete.
    Stretch {
        category: Category,
        is_last: bool,
    },
    Gap,
}

/// The hypothesis of a `^(b↑a)`, which has no place yet. A configuration that has one stands for all
/// the ways to place it, and each cut decides only which part it goes to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Floating {
    pub(super) hypothesis: Hypothesis,
    /// Bit n is set if it may stand before the nth token, and if that is words, among them.
    pub(super) points: u64,
}

/// A place in a configuration: before a token, or at a vertex within it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Point {
    pub(super) token: usize,
    pub(super) vertex: Option<Vertex>,
}

impl Point {
    pub(super) const START: Point = Point::before(0);

    pub(super) const fn before(token: usize) -> Point {
        Point {
            token,
            vertex: None,
        }
    }

    /// How many tokens begin before it.
    pub(super) fn begun(self) -> usize {
        self.token + usize::from(self.vertex.is_some())
    }
}

pub(super) type Tokens = SmallVec<[Token; 5]>;

/// Its hypotheses are numbered in the order of their first stretches, and the floating ones last.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Configuration {
    pub(super) tokens: Tokens,
    pub(super) floating: SmallVec<[Floating; 1]>,
}

/// The lowest `count` bits.
#[inline]
pub(super) fn low_bits(count: usize) -> u64 {
    1_u64.checked_shl(count as u32).unwrap_or(0).wrapping_sub(1)
}

/// The tokens of a hypothesis by itself.
pub(super) fn figure(category: Category, categories: &Categories) -> Tokens {
    let mut tokens = Tokens::new();
    tokens.push(Token::Hypothesis(Hypothesis {
        category,
        is_confined: false,
    }));
    for later in (0..categories.gaps(category)).rev() {
        let is_last = later == 0;
        tokens.extend([Token::Gap, Token::Stretch { category, is_last }]);
    }
    tokens
}

/// The position of a gap among some tokens, or else their end.
pub(super) fn position_of(gap: Gap, tokens: &[Token]) -> usize {
    end_of_segment(gap.index(), tokens)
}

fn end_of_segment(segment: usize, tokens: &[Token]) -> usize {
    let mut gaps = (0..tokens.len()).filter(|position| tokens[*position] == Token::Gap);
    gaps.nth(segment).unwrap_or(tokens.len())
}

/// How many hypotheses begin among some tokens.
#[inline]
pub(super) fn hypotheses_in(tokens: &[Token]) -> usize {
    let is_hypothesis = |token: &&Token| matches!(token, Token::Hypothesis(_));
    tokens.iter().filter(is_hypothesis).count()
}

/// Whether some tokens hold all or none of the stretches of each hypothesis.
#[inline]
pub(super) fn is_whole(tokens: &[Token], categories: &Categories) -> bool {
    let mut open = 0;
    for token in tokens {
        match token {
            Token::Hypothesis(own) => open += usize::from(categories.gaps(own.category) > 0),
            Token::Stretch { .. } if open == 0 => return false,
            Token::Stretch { is_last, .. } => open -= usize::from(*is_last),
            Token::Words(..) | Token::Gap => {}
        }
    }
    open == 0
}

impl Floating {
    /// Its points in the part of its configuration between two points.
    #[inline]
    pub(super) fn within(self, from: Point, to: Point) -> u64 {
        let tokens = if from == to {
            0
        } else {
            to.begun() - from.token
        };
        self.points >> from.token & low_bits(tokens + 1)
    }
}

impl Configuration {
    pub(super) fn of(tokens: Tokens) -> Configuration {
        Configuration {
            tokens,
            floating: SmallVec::new(),
        }
    }

    pub(super) fn gaps(&self) -> usize {
        self.tokens
            .iter()
            .filter(|token| **token == Token::Gap)
            .count()
    }

    pub(super) fn end(&self) -> Point {
        Point::before(self.tokens.len())
    }

    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        self.tokens.is_empty() && self.floating.is_empty()
    }

    /// Its vertices, if it is a plain stretch of the text.
    #[inline]
    pub(super) fn as_words(&self) -> Option<(Vertex, Vertex)> {
        match (&self.tokens[..], self.floating.is_empty()) {
            ([Token::Words(from, to)], true) => Some((*from, *to)),
            _ => None,
        }
    }

    pub(super) fn extent(&self) -> Extent {
        let mut words = self.tokens.iter().filter_map(|token| match token {
            Token::Words(from, to) => Some((*from, *to)),
            Token::Hypothesis(_) | Token::Stretch { .. } | Token::Gap => None,
        });
        let (from, to) = words.next().unwrap_or((0, 0));
        Extent {
            from,
            to: words.next_back().map_or(to, |(_, to)| to),
            hypotheses: (hypotheses_in(&self.tokens) + self.floating.len()) as u16,
        }
    }

    /// A measure of the work of proving it.
    #[inline]
    pub(super) fn size(&self) -> usize {
        let size = |token: &Token| match token {
            Token::Words(from, to) => usize::from(to - from),
            Token::Hypothesis(_) | Token::Stretch { .. } | Token::Gap => 1,
        };
        self.tokens.iter().map(size).sum::<usize>() + self.floating.len()
    }

    /// The tokens that have this many gaps to their left.
    #[inline]
    pub(super) fn segment(&self, gaps: usize) -> Range<usize> {
        let end = end_of_segment(gaps, &self.tokens);
        let start = match gaps {
            0 => 0,
            _ => end_of_segment(gaps - 1, &self.tokens) + 1,
        };
        start.min(end)..end
    }

    /// The tokens between two points.
    #[inline]
    pub(super) fn between(&self, from: Point, to: Point) -> impl Iterator<Item = Token> {
        let end = if from == to { from.token } else { to.begun() };
        (from.token..end).map(move |position| match self.tokens[position] {
            Token::Words(start, end) => {
                let within = |point: Point| point.vertex.filter(|_| point.token == position);
                Token::Words(within(from).unwrap_or(start), within(to).unwrap_or(end))
            }
            token => token,
        })
    }

    /// Adds the tokens between two points to a list.
    #[inline]
    pub(super) fn copy(&self, from: Point, to: Point, out: &mut Tokens) {
        for token in self.between(from, to) {
            out.push(token);
        }
    }

    /// No tokens, and the `chosen` floating hypotheses of a configuration, as yet with no point.
    pub(super) fn without_points(whole: &Configuration, chosen: u64) -> Configuration {
        let floating = whole
            .chosen(chosen)
            .map(|one| Floating { points: 0, ..one });
        Configuration {
            tokens: Tokens::new(),
            floating: floating.collect(),
        }
    }

    #[inline]
    pub(super) fn chosen(&self, chosen: u64) -> impl Iterator<Item = Floating> {
        let numbered = self.floating.iter().enumerate();
        numbered.filter_map(move |(number, one)| (chosen >> number & 1 == 1).then_some(*one))
    }

    /// Adds a part of another configuration, whose `chosen` floating hypotheses are this one's.
    pub(super) fn append(&mut self, whole: &Configuration, [from, to]: [Point; 2], chosen: u64) {
        for (own, theirs) in self.floating.iter_mut().zip(whole.chosen(chosen)) {
            own.points |= theirs
                .within(from, to)
                .checked_shl(self.tokens.len() as u32)
                .unwrap_or(0);
        }
        whole.copy(from, to, &mut self.tokens);
    }

    /// Whether each floating hypothesis can stand somewhere.
    pub(super) fn has_points(&self) -> bool {
        self.floating.iter().all(|floating| floating.points != 0)
    }

    /// The configuration with other tokens in place of all between two points. Floating hypotheses
    /// keep out of the new tokens, and one that has no point left has none set.
    pub(super) fn replace(&self, from: Point, to: Point, new: &[Token]) -> Configuration {
        let mut tokens = Tokens::new();
        self.copy(Point::START, from, &mut tokens);
        tokens.extend_from_slice(new);
        let shift = tokens.len() as u32;
        self.copy(to, self.end(), &mut tokens);
        let moved = |floating: &Floating| {
            let after = floating.within(to, self.end()).checked_shl(shift);
            Floating {
                points: floating.within(Point::START, from) | after.unwrap_or(0),
                ..*floating
            }
        };
        let floating = self.floating.iter().map(moved).collect();
        Configuration { tokens, floating }
    }

    /// The configuration with tokens on either side, which floating hypotheses cannot pass.
    pub(super) fn surround(&self, before: &[Token], after: &[Token]) -> Configuration {
        let mut floating = self.floating.clone();
        for one in &mut floating {
            one.points = one.points.checked_shl(before.len() as u32).unwrap_or(0);
        }
        let tokens = [before, &self.tokens, after].concat().into();
        Configuration { tokens, floating }
    }
}
