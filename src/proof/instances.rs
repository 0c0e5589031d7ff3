//! The formulas of a proof that is being checked: each use of a category gets fresh ones, with its
//! choices made and its own copy of the features, and linking two unifies those.

use smallvec::SmallVec;

use super::Checking;
use crate::base::budget::deep;
use crate::base::id::id;
use crate::category::{Category, Compound, Connective, Shape};
use crate::feature::{Graph, Heap, Symbol, Value};
use crate::grammar::Tables;

id! {
    /// One occurrence of a category in a proof.
    pub(crate) struct FormulaId(u32);
}

/// An occurrence of a category without `;`. Its parts are numbers of other formulas.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Formula {
    /// A name and, in a grammar with features, the number of this occurrence's.
    Basic(Symbol, Option<u32>),
    Compound(Compound<FormulaId>),
}

pub(super) struct Instances<'a> {
    grammar: &'a Tables,
    heap: Heap,
    formulas: Vec<Formula>,
    /// Those of the basic formulas.
    features: Vec<Value>,
    /// If this is set, links are listed here and not made.
    deferred: Option<Vec<[FormulaId; 2]>>,
}

impl<'a> Instances<'a> {
    pub(super) fn new(grammar: &'a Tables, steps: usize) -> Self {
        Instances {
            grammar,
            heap: Heap::new(grammar.vocabulary.clone()),
            formulas: Vec::with_capacity(3 * steps),
            features: Vec::new(),
            deferred: None,
        }
    }

    /// From now on links are only listed. Gives those listed so far, and how many features there are.
    pub(super) fn defer_links(&mut self) -> (Vec<[FormulaId; 2]>, usize) {
        (
            self.deferred.replace(Vec::new()).unwrap_or_default(),
            self.features.len(),
        )
    }

    /// The heap, the formulas, and the features of the basic ones.
    pub(super) fn into_parts(self) -> (Heap, Vec<Formula>, Vec<Value>) {
        (self.heap, self.formulas, self.features)
    }

    /// The formulas, and a term whose nth argument is the features of the nth basic one.
    pub(super) fn finish(mut self) -> (Vec<Formula>, Option<Graph>) {
        if !self.grammar.has_features() {
            return (self.formulas, None);
        }
        let all = self.heap.term(Value::NIL, &self.features);
        (self.formulas, Some(self.heap.freeze(all)))
    }

    fn add(&mut self, formula: Formula) -> FormulaId {
        self.formulas.push(formula);
        FormulaId::new(self.formulas.len() - 1)
    }

    pub(super) fn compound(&mut self, compound: Compound<FormulaId>) -> FormulaId {
        self.add(Formula::Compound(compound))
    }

    /// The parts of a formula, which must have this connective.
    pub(super) fn parts<const N: usize>(
        &self,
        formula: FormulaId,
        wanted: Connective,
    ) -> Checking<[FormulaId; N]> {
        if let Formula::Compound(compound) = self.formulas[formula.index()]
            && compound.connective() == wanted
            && let Ok(parts) = compound.parts().try_into()
        {
            return Ok(parts);
        }
        Err(format!("its main premise has no `{}`", wanted.sign()))
    }

    /// Requires two formulas to be the same, and unifies their features.
    pub(super) fn link(&mut self, wanted: FormulaId, found: FormulaId) -> Checking<()> {
        if let Some(links) = &mut self.deferred {
            links.push([wanted, found]);
            return Ok(());
        }
        match [wanted, found].map(|formula| self.formulas[formula.index()]) {
            [Formula::Basic(a, ours), Formula::Basic(b, theirs)] if a == b => {
                let (Some(ours), Some(theirs)) = (ours, theirs) else {
                    return Ok(());
                };
                let [ours, theirs] = [ours, theirs].map(|number| self.features[number as usize]);
                let unified = self.heap.unify(ours, theirs);
                unified.map_err(|clash| self.heap.describe(clash))
            }
            [Formula::Compound(a), Formula::Compound(b)] if a.connective() == b.connective() => {
                let mut pairs = a.parts().iter().zip(b.parts());
                deep(|| pairs.try_for_each(|(wanted, found)| self.link(*wanted, *found)))
            }
            [Formula::Basic(..) | Formula::Compound(_), _] => {
                Err("the categories do not match".to_owned())
            }
        }
    }

    /// Fresh formulas for categories that share their features, with every choice made.
    pub(super) fn fresh(
        &mut self,
        categories: &[Category],
        features: u32,
        choices: &[u32],
    ) -> Checking<SmallVec<[FormulaId; 4]>> {
        let graph = &self.grammar.features[features as usize];
        let state = (features > 0).then(|| self.heap.thaw(graph));
        // The features of several categories are those of `first\…\last`.
        let mut rest = self.heap.part(state, 0);
        let mut choices = choices.iter();
        let mut formulas = SmallVec::new();
        for (position, category) in categories.iter().enumerate() {
            let own = if position + 1 == categories.len() {
                rest
            } else {
                self.heap.part(rest, 0)
            };
            formulas.push(self.instance(*category, own, &mut choices)?);
            rest = self.heap.part(rest, 1);
        }
        if choices.len() > 0 {
            return Err("it makes too many choices".to_owned());
        }
        Ok(formulas)
    }

    fn instance(
        &mut self,
        category: Category,
        features: Option<Value>,
        choices: &mut std::slice::Iter<'_, u32>,
    ) -> Checking<FormulaId> {
        match self.grammar.categories.shape(category) {
            Shape::Basic(name) if self.grammar.has_features() => {
                let own = features.unwrap_or_else(|| self.heap.variable());
                self.features.push(own);
                Ok(self.add(Formula::Basic(*name, Some(self.features.len() as u32 - 1))))
            }
            Shape::Basic(name) => Ok(self.add(Formula::Basic(*name, None))),
            Shape::Compound(compound) => {
                let parts = deep(|| {
                    compound.try_map(|position, part| {
                        let own = compound.features_of(position, features, &self.heap);
                        self.instance(part, own, choices)
                    })
                })?;
                Ok(self.compound(parts))
            }
            Shape::Choice(alternatives) => {
                let choice = *choices.next().ok_or("it leaves a choice open")? as usize;
                let chosen = alternatives.get(choice);
                let chosen = *chosen.ok_or("it chooses an alternative that is not there")?;
                let own = self.heap.part(features, choice + 1);
                deep(|| self.instance(chosen, own, choices))
            }
        }
    }
}
