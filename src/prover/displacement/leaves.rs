//! The configurations that are one word or one hypothesis.

use super::Search;
use super::configuration::{Configuration, Hypothesis, Token};
use super::store::EMPTY;
use crate::base::budget::{Limit, deep};
use crate::category::{Category, Compound, Shape};
use crate::lattice::{Edge, Stretch};
use crate::prover::features::Operation;
use crate::prover::forest::{Item, Pack};
use crate::prover::step::NodeId;
use crate::prover::step::{Step, Transparent};

impl Search<'_, '_> {
    /// Adds the words of a category whose stretches are just those of the configuration.
    pub(super) fn words(
        &mut self,
        pack: &mut Pack,
        whole: &Configuration,
        category: Category,
    ) -> Result<(), Limit> {
        let first = whole.tokens.iter().find(|token| **token != Token::Gap);
        let (Some(&Token::Words(from, to)), 0) = (first, pack.extent.hypotheses) else {
            return Ok(());
        };
        for (number, edge) in self.lattice.leaving(from) {
            self.builder.meter.spend(1)?;
            let entry = self.grammar.lexemes.category(edge.lexeme);
            if edge.to != to || entry.category != category || !self.fits(edge, &whole.tokens) {
                continue;
            }
            let mut step = Step::Word(number);
            // A `ˇ` counts the stretches before its gap.
            for token in whole.tokens.iter().filter(|_| self.plan.has_split) {
                if let Token::Words(_, end) = token {
                    let node = self.builder.plant(pack.extent, step)?;
                    step = Step::Transparent(Transparent::Stretch(*end), node);
                }
            }
            self.add(pack, EMPTY, entry.features, step)?;
        }
        Ok(())
    }

    /// Whether some tokens are the stretches of the word that starts with an edge, and its gaps.
    fn fits(&self, first: &Edge, tokens: &[Token]) -> bool {
        let Some(stretches) = self.lattice.stretches(self.grammar, first) else {
            return false;
        };
        let segments = tokens.split(|token| *token == Token::Gap);
        segments.zip(stretches).all(|pair| match pair {
            ([], Stretch::Empty) | ([Token::Words(..)], Stretch::First) => true,
            (&[Token::Words(from, to)], Stretch::Later(text)) => {
                let mut edges = self.lattice.leaving(from);
                // The checker takes the same edge.
                let later =
                    edges.find(|(_, edge)| edge.lexeme == first.lexeme && edge.word == text);
                later.is_some_and(|(_, edge)| edge.to == to)
            }
            _ => false,
        })
    }

    /// Adds the hypothesis that is all of the configuration, if it has this category.
    pub(super) fn hypothesis(
        &mut self,
        pack: &mut Pack,
        whole: &Configuration,
        category: Category,
    ) -> Result<(), Limit> {
        let categories = &self.grammar.categories;
        let Hypothesis {
            category: own,
            is_confined,
        } = match (&whole.tokens[..], &whole.floating[..]) {
            ([], [only]) => only.hypothesis,
            // Its stretches and the gaps of the role leave no room for anything else.
            ([Token::Hypothesis(own), rest @ ..], [])
                if rest.len() == 2 * categories.gaps(own.category) =>
            {
                *own
            }
            _ => return Ok(()),
        };
        let is_box = matches!(
            categories.shape(category),
            Shape::Compound(Compound::Box(_))
        );
        let fits = if is_confined { is_box } else { own == category };
        if !fits {
            return Ok(());
        }
        let nothing = Item {
            label: EMPTY,
            state: 0,
            node: NodeId(0),
        };
        if !is_confined {
            return self.add_unary(pack, nothing, Operation::Assume, |_| Step::Hypothesis(own));
        }
        let leaf = self.plant(
            pack.extent,
            nothing,
            Operation::Assume,
            Step::Hypothesis(own),
        )?;
        self.select(pack, leaf, own, category)
    }

    /// Adds each way for an item of the category `choice` to be used as the alternative `wanted`.
    fn select(
        &mut self,
        pack: &mut Pack,
        item: Item,
        choice: Category,
        wanted: Category,
    ) -> Result<(), Limit> {
        let Shape::Choice(alternatives) = self.grammar.categories.shape(choice) else {
            return Ok(());
        };
        for (alternative, number) in alternatives.iter().zip(0..) {
            let operation = Operation::Select(number, alternatives.len() as u32);
            let step = Step::Select(number, item.node);
            if *alternative == wanted {
                self.add_unary(pack, item, operation, |_| step)?;
            } else {
                let chosen = self.plant(pack.extent, item, operation, step)?;
                deep(|| self.select(pack, chosen, *alternative, wanted))?;
            }
        }
        Ok(())
    }
}
