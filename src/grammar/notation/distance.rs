//! Bounded domination: pairs each ⇑ with a ⇓, once and for all, when the grammar is read.
//!
//! A phrase with a ⇑ that is still unpaired has a category of its own, `vp⇑`, and every rule gets
//! the variants that pass such a gap up. So the prover finds a gap only where a ⇓ awaits it.

use std::collections::{BTreeMap, BTreeSet};

use smol_str::SmolStr;

use super::ends::Ends;
use super::phrases::{Node, Phrase, VARIANTS, too_many};
use crate::base::text::Problem;
use crate::grammar::extent::Extent;
use crate::syntax::notation::Arrow;

/// How many unpaired ⇑ one phrase may hold.
const GAPS: usize = 2;

/// A node without words, and its cost.
pub(super) type Empty = (Node, u32);

/// What stands for a daughter in one variant of a rule.
#[derive(Clone, Copy)]
pub(super) struct Filling<'a> {
    /// The ends that come up from inside it.
    pub(super) ends: &'a Ends,
    pub(super) empty: Option<&'a Empty>,
}

/// An end in a rule: its daughter, and its place among the arrows that come up from inside that
/// daughter, followed by those among the daughter's annotations.
pub(super) type End = (usize, usize);

pub(super) struct Variant<'a> {
    pub(super) fillings: Vec<Filling<'a>>,
    pub(super) pairs: Vec<[End; 2]>,
    /// The gaps that go up to the mother, and their subscripts.
    pub(super) unpaired: Vec<End>,
    pub(super) ends: Ends,
}

/// What each basic category may hold.
pub(super) struct Reach {
    none: Ends,
    ends: BTreeMap<SmolStr, BTreeSet<Ends>>,
    empties: Vec<Empty>,
}

impl Reach {
    pub(super) fn new<'a>(
        words: impl Iterator<Item = &'a Node>,
        empties: Vec<Empty>,
        phrases: &[Phrase],
        extent: &mut Extent,
    ) -> Result<Reach, Problem> {
        let mut reach = Reach {
            none: Ends::default(),
            ends: BTreeMap::new(),
            empties,
        };
        words.for_each(|word| _ = reach.learn(word, word.ends.clone()));
        loop {
            let mut grown = false;
            for phrase in phrases {
                let found: Vec<Ends> = reach
                    .variants(phrase, extent)?
                    .into_iter()
                    .map(|variant| variant.ends)
                    .collect();
                found
                    .into_iter()
                    .for_each(|ends| grown |= reach.learn(&phrase.mother, ends));
            }
            if !grown {
                return Ok(reach);
            }
        }
    }

    fn learn(&mut self, node: &Node, ends: Ends) -> bool {
        ends != self.none
            && node
                .basic
                .clone()
                .is_some_and(|name| self.ends.entry(name).or_default().insert(ends))
    }

    fn fillings(&self, phrase: &Phrase, node: &Node) -> Vec<Filling<'_>> {
        let held = node
            .basic
            .as_ref()
            .and_then(|name| self.ends.get(name))
            .into_iter()
            .flatten();
        let overt = [&self.none]
            .into_iter()
            .chain(held)
            .map(|ends| Filling { ends, empty: None });
        // An empty node that is repeated, or that is a controller, could be put in for ever.
        let may_be_empty = !phrase.mother.is_run && node.ends.controllers.is_empty();
        let empties = self
            .empties
            .iter()
            .filter(|(empty, _)| may_be_empty && empty.basic == node.basic);
        overt
            .chain(empties.map(|empty| Filling {
                ends: &empty.0.ends,
                empty: Some(empty),
            }))
            .collect()
    }

    /// By phrase, the variants whose gaps some ⇓ awaits. A phrase with no such variant keeps them
    /// all, so that a check of the grammar can point to it.
    pub(super) fn needed(
        &self,
        phrases: &[Phrase],
        extent: &mut Extent,
    ) -> Result<Vec<Vec<Variant<'_>>>, Problem> {
        let mut all = phrases
            .iter()
            .map(|phrase| self.variants(phrase, extent))
            .collect::<Result<Vec<_>, _>>()?;
        let mut awaited = BTreeSet::new();
        let is_needed = |awaited: &BTreeSet<_>, phrase: &Phrase, variant: &Variant<'_>| {
            variant.unpaired.is_empty()
                || awaited.contains(&(phrase.mother.basic.clone(), variant.ends.clone()))
        };
        loop {
            let known = awaited.len();
            for (phrase, variants) in phrases.iter().zip(&all) {
                extent.add(variants.len(), phrase.mother.category.span)?;
                for variant in variants {
                    if is_needed(&awaited, phrase, variant) {
                        let daughters = phrase.daughters.iter().zip(&variant.fillings);
                        let overt = daughters.filter(|(_, filling)| filling.empty.is_none());
                        awaited.extend(
                            overt.map(|(node, filling)| (node.basic.clone(), filling.ends.clone())),
                        );
                    }
                }
            }
            if awaited.len() == known {
                break;
            }
        }
        for (phrase, variants) in phrases.iter().zip(&mut all) {
            if variants
                .iter()
                .any(|variant| is_needed(&awaited, phrase, variant))
            {
                variants.retain(|variant| is_needed(&awaited, phrase, variant));
            }
        }
        Ok(all)
    }

    fn variants(&self, phrase: &Phrase, extent: &mut Extent) -> Result<Vec<Variant<'_>>, Problem> {
        let fillings: Vec<Vec<Filling<'_>>> = phrase
            .daughters
            .iter()
            .map(|node| self.fillings(phrase, node))
            .collect();
        let inner = fillings.iter().filter_map(|all| {
            all.iter()
                .map(|filling| filling.ends.controllers.len())
                .max()
        });
        let room = GAPS
            + inner
                .chain(
                    phrase
                        .daughters
                        .iter()
                        .map(|node| node.ends.controllers.len()),
                )
                .sum::<usize>();
        let mut rows: Vec<Vec<Filling<'_>>> = vec![Vec::new()];
        for options in &fillings {
            rows = (rows.iter())
                .flat_map(|row| {
                    options
                        .iter()
                        .map(move |filling| [row, &[*filling][..]].concat())
                })
                .filter(|row| {
                    row.iter()
                        .map(|filling| filling.ends.gaps.len())
                        .sum::<usize>()
                        <= room
                })
                .take(VARIANTS + 1)
                .collect();
            extent.add(
                rows.len() * (1 + fillings.len() / 8),
                phrase.mother.category.span,
            )?;
            if rows.len() > VARIANTS {
                return Err(too_many(phrase.mother.category.span));
            }
        }
        rows.retain(|row| row.iter().any(|filling| filling.empty.is_none()));
        Ok(rows
            .into_iter()
            .filter_map(|row| pair(phrase, row))
            .collect())
    }
}

/// Gives each ⇓ the nearest ⇑ with its subscript, so that dependencies nest: one to its right if
/// there is any, else one inside its own daughter, else one to its left.
fn pair<'a>(phrase: &Phrase, fillings: Vec<Filling<'a>>) -> Option<Variant<'a>> {
    let mut gaps = Vec::new();
    let mut controllers = Vec::new();
    let mut pairs = Vec::new();
    for (daughter, (node, filling)) in phrase.daughters.iter().zip(&fillings).enumerate() {
        for (place, arrow) in filling.ends.arrows().chain(node.ends.arrows()).enumerate() {
            match arrow {
                Arrow::FarUp(subscript) => gaps.push(((daughter, place), subscript)),
                Arrow::FarDown(subscript) => controllers.push(((daughter, place), subscript)),
                Arrow::Up | Arrow::Down => {}
            }
        }
    }
    let is_inside = |(daughter, place): End| place < fillings[daughter].ends.arrows().count();
    for (controller, subscript) in controllers.into_iter().rev() {
        let fitting = || {
            gaps.iter()
                .enumerate()
                .filter(|(_, (_, own))| *own == subscript)
                .map(|(at, gap)| (at, gap.0))
        };
        let (found, _) = fitting()
            .find(|(_, gap)| gap.0 > controller.0)
            .or_else(|| {
                fitting().find(|(_, gap)| {
                    gap.0 == controller.0 && is_inside(*gap) && !is_inside(controller)
                })
            })
            .or_else(|| fitting().rfind(|(_, gap)| gap.0 < controller.0))?;
        pairs.push([controller, gaps.remove(found).0]);
    }
    if gaps.len() > GAPS
        || gaps
            .iter()
            .any(|(gap, _)| phrase.daughters[gap.0].bounding && is_inside(*gap))
    {
        return None;
    }
    let (unpaired, gaps) = gaps.into_iter().unzip();
    Some(Variant {
        fillings,
        pairs,
        unpaired,
        ends: Ends {
            gaps,
            controllers: Vec::new(),
        },
    })
}
