//! The one case in which the search can find a proof twice.
//!
//! A `ˇ` opens its gap anywhere, and the text does not show where the hypothesis under a `^` stood. If
//! the two are neighbours, either order links the same occurrences. That is seen to at once while the
//! hypothesis floats. If it had to be placed earlier, the proofs are listed and compared.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::budget::{Limit, deep};
use crate::grammar::Tables;
use crate::grammar::rules::RuleId;
use crate::proof::StepNumber;
use crate::proof::{Derivation, Term};
use crate::prover::builder::Builder;
use crate::prover::count::{Count, Counts};
use crate::prover::extract::derivation;
use crate::prover::forest::{Forest, Item, Pack};
use crate::prover::step::NodeId;

/// What the search has done that could make it find a proof twice.
#[derive(Clone, Copy, Default)]
pub(super) struct DuplicateRisks {
    /// Some phrase has a hypothesis or gap at a place that the text does not show.
    pub(super) has_unseen_place: bool,
    /// A `ˇ` has placed floating hypotheses. That matters only to another within it.
    pub(super) has_placed_floating: bool,
    pub(super) has_split: bool,
}

/// A piece of a proof's term, in which a half of a product is a projection of it.
#[derive(PartialEq, Eq, Hash)]
enum Symbol {
    Word(u32),
    Rule(RuleId),
    Choice(u32),
    /// By how many binders lie outside its own.
    Variable(usize),
    Projection(usize),
    Application,
    Abstraction,
    Pair,
}

struct Writer<'a> {
    derivation: &'a Derivation,
    binders: Vec<StepNumber>,
    /// By hypothesis, the product that it is a part of, and which part.
    parts: FxHashMap<StepNumber, (StepNumber, usize)>,
    symbols: Vec<Symbol>,
}

impl Writer<'_> {
    fn write(&mut self, step: StepNumber, builder: &mut Builder<'_>) -> Result<(), Limit> {
        builder.meter.spend(16)?;
        let claim = &self.derivation.steps[step.index()];
        self.symbols
            .extend(claim.choices.iter().copied().map(Symbol::Choice));
        let mut premises = claim.inference.premises();
        let outer = self.binders.len();
        match claim.inference.term() {
            Term::Word(edge) => self.symbols.push(Symbol::Word(edge)),
            Term::Rule(rule, _) => self.symbols.push(Symbol::Rule(rule)),
            Term::Application { .. } => self.symbols.push(Symbol::Application),
            Term::Pair(_) => self.symbols.push(Symbol::Pair),
            Term::Same(_) => {}
            Term::Abstraction { hypothesis, .. } => {
                self.symbols.push(Symbol::Abstraction);
                self.binders.push(hypothesis);
            }
            Term::Let {
                hypotheses, value, ..
            } => {
                for (part, hypothesis) in hypotheses.iter().enumerate() {
                    self.parts.insert(*hypothesis, (value, part));
                }
                premises = &premises[1..];
            }
            Term::Variable => match self.parts.get(&step).copied() {
                Some((product, part)) => {
                    self.symbols.push(Symbol::Projection(part));
                    deep(|| self.write(product, builder))?;
                }
                None => {
                    let binder = self.binders.iter().rposition(|binder| *binder == step);
                    self.symbols.extend(binder.map(Symbol::Variable));
                }
            },
        }
        for premise in premises {
            deep(|| self.write(*premise, builder))?;
        }
        self.binders.truncate(outer);
        Ok(())
    }
}

/// The proofs of an item, each once.
pub(super) fn distinct(
    item: Item,
    grammar: &Tables,
    builder: &mut Builder<'_>,
) -> Result<Item, Limit> {
    let forest = std::mem::take(&mut builder.forest);
    let kept = distinct_proofs(&forest, item.node, grammar, builder);
    builder.forest = forest;
    let Some(kept) = kept? else {
        return Ok(item);
    };
    let mut pack = Pack::new(builder.forest.node(item.node).extent());
    for (single, root) in kept {
        let offset = builder.forest.len();
        for node in NodeId::below(root.index() + 1) {
            for (_, step) in single.steps(node) {
                let mut step = *step;
                step.premises_mut()
                    .iter_mut()
                    .for_each(|premise| *premise = NodeId::new(premise.index() + offset));
                if node == root {
                    builder.add(&mut pack, item.label, item.state, step)?;
                } else {
                    builder.plant(single.node(node).extent(), step)?;
                }
            }
        }
    }
    Ok(pack.items.first().copied().unwrap_or(item))
}

/// A forest for each different proof of a node, unless they all differ.
fn distinct_proofs(
    forest: &Forest,
    node: NodeId,
    grammar: &Tables,
    builder: &mut Builder<'_>,
) -> Result<Option<Vec<(Forest, NodeId)>>, Limit> {
    let counts = Counts::new(forest, node, &mut builder.meter)?;
    let count = counts.of(node).to_u64().ok_or(Limit::Steps)?;
    let witness = (forest, &counts);
    let mut seen = FxHashSet::default();
    let mut numbers = Vec::new();
    for number in 0..count {
        let Some(derivation) = derivation(grammar, &witness, (node, Count::from(number))) else {
            continue;
        };
        let mut writer = Writer {
            derivation: &derivation,
            binders: Vec::new(),
            parts: FxHashMap::default(),
            symbols: derivation
                .goal
                .iter()
                .copied()
                .map(Symbol::Choice)
                .collect(),
        };
        writer.write(StepNumber::new(derivation.steps.len() - 1), builder)?;
        builder.meter.keep(size_of_val(&*writer.symbols))?;
        if seen.insert(writer.symbols) {
            numbers.push(number);
        }
    }
    if numbers.len() as u64 == count {
        return Ok(None);
    }
    let mut kept = Vec::new();
    for number in numbers {
        kept.extend(forest.single(&witness, (node, (node, number.into())), &mut builder.meter)?);
    }
    Ok(Some(kept))
}
