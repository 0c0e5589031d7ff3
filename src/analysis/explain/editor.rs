//! Makes other sentences of a sentence's words, and asks the prover about them.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::answer::Mention;
use super::locator::Locator;
use crate::base::budget::{Limit, Meter};
use crate::grammar::Tables;
use crate::lattice::boundary::may_fall_between;
use crate::lattice::{Edge, Lattice, Vertex};
use crate::prover::{Tree, near_proofs};

/// The steps that looking up one byte of text is reckoned at.
const LOOKUP: usize = 100;

/// A written word.
pub(super) struct Token {
    pub(super) from: Vertex,
    span: Range<usize>,
    /// Without the capital that only marks the start of the sentence.
    text: String,
}

pub(super) struct Editor<'a> {
    pub(super) locator: &'a Locator<'a>,
    pub(super) tokens: Vec<Token>,
    tried: FxHashSet<String>,
}

/// The least cost of the entries and rules in a proof of a text, if it has one.
pub(super) fn least_cost(
    grammar: &Tables,
    text: &str,
    meter: &mut Meter,
) -> Result<Option<u64>, Limit> {
    meter.spend(LOOKUP * text.len())?;
    let Ok(lattice) = Lattice::new(grammar, text) else {
        return Ok(None);
    };
    let Some(forest) = near_proofs(grammar, &lattice, 0, meter)? else {
        return Ok(None);
    };
    Ok(Tree::cheapest(grammar, &lattice, &forest, 1, meter)?
        .first()
        .map(|(cost, _)| *cost))
}

/// The sentence with another text in the place of a word.
pub(super) fn replaced(sentence: &[char], word: &Mention, other: &str) -> String {
    let before = &sentence[..word.span.start];
    let after = &sentence[word.span.end..];
    before
        .iter()
        .copied()
        .chain(other.chars())
        .chain(after.iter().copied())
        .collect()
}

impl<'a> Editor<'a> {
    pub(super) fn new(locator: &'a Locator<'a>, path: &[&Edge]) -> Self {
        let mut tokens: Vec<Token> = Vec::new();
        for edge in path {
            let begins_word = !edge.span.is_empty() && locator.is_boundary(edge.span.start);
            match tokens.last_mut() {
                Some(last) if !begins_word || edge.span.start < last.span.end => {
                    last.span.end = last.span.end.max(edge.span.end);
                }
                _ => tokens.push(Token {
                    from: edge.from,
                    span: edge.span.clone(),
                    text: String::new(),
                }),
            }
        }
        tokens
            .iter_mut()
            .for_each(|token| token.text = locator.mention(token.span.clone()).text);
        if let Some(first) = tokens
            .first_mut()
            .filter(|_| path[0].word.starts_with(char::is_lowercase))
        {
            let mut letters = first.text.chars();
            first.text = letters
                .next()
                .into_iter()
                .flat_map(char::to_lowercase)
                .chain(letters)
                .collect();
        }
        Editor {
            locator,
            tokens,
            tried: FxHashSet::default(),
        }
    }

    pub(super) fn mention(&self, tokens: Range<usize>) -> Mention {
        self.locator
            .mention(self.tokens[tokens.start].span.start..self.tokens[tokens.end - 1].span.end)
    }

    /// The sentence made of some runs of its words, with `extra` after the first run.
    pub(super) fn assemble(&self, runs: &[Range<usize>], extra: &str) -> String {
        let characters = &self.locator.characters;
        let mut text = String::new();
        let is_spaced = characters.contains(&' ') || self.locator.lattice.text.is_ascii();
        let mut add = |word: &str, was_joined: bool| {
            if let (Some(last), Some(first)) = (text.chars().last(), word.chars().next())
                && !was_joined
                && (!may_fall_between(last, first) || (is_spaced && first.is_alphanumeric()))
            {
                text.push(' ');
            }
            text.push_str(word);
        };
        for (number, run) in runs.iter().enumerate() {
            for at in run.clone() {
                let was_joined =
                    at > run.start && self.tokens[at - 1].span.end == self.tokens[at].span.start;
                add(&self.tokens[at].text, was_joined);
            }
            add(if number == 0 { extra } else { "" }, false);
        }
        text.extend(&characters[self.tokens.last().map_or(0, |last| last.span.end)..]);
        text
    }

    /// The [`least_cost`] of a text, unless it was tried before.
    pub(super) fn cost(&mut self, text: &str, meter: &mut Meter) -> Result<Option<u64>, Limit> {
        if self.tried.insert(text.to_owned()) {
            least_cost(self.locator.grammar, text, meter)
        } else {
            meter.spend(LOOKUP * text.len()).map(|()| None)
        }
    }
}
