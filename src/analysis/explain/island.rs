//! Islands as the cause: the prover is asked for the proofs that there would be without them, and
//! the likeliest of those shows which hypothesis has to leave which island.

use super::answer::Island;
use super::effort::Effort;
use super::locator::Locator;
use crate::base::budget::Meter;
use crate::proof::StepNumber;

use crate::category::{Category, Compound, Shape};
use crate::proof::{Derivation, Inference};
use crate::prover::{Step, Tree, derivation, proofs_without_islands};

/// How many of those proofs are compared.
const CANDIDATES: usize = 16;

/// A hypothesis that is open in an island, as steps of a derivation.
struct Escape {
    island: StepNumber,
    hypothesis: StepNumber,
}

/// The islands that are left in the proof that leaves the fewest.
pub(super) fn islands(locator: &Locator<'_>, effort: &mut Effort) -> Vec<Island> {
    let Locator {
        grammar, lattice, ..
    } = *locator;
    let mut categories = (0..grammar.categories.len() as u32).map(Category);
    let is_island = |category| {
        matches!(
            grammar.categories.shape(category),
            Shape::Compound(Compound::Box(_))
        )
    };
    if !locator.has_displacement || !categories.any(is_island) {
        return Vec::new();
    }
    let search = |meter: &mut Meter| {
        let Some(forest) = proofs_without_islands(grammar, lattice, meter)? else {
            return Ok(None);
        };
        let trees = Tree::cheapest(grammar, lattice, &forest, CANDIDATES, meter)?;
        let candidates = trees
            .iter()
            .filter_map(|(cost, tree)| Some((*cost, islands_of(locator, tree)?)));
        Ok(candidates
            .min_by_key(|(cost, islands)| (*cost, islands.len()))
            .map(|(_, islands)| islands))
    };
    effort.spend(2, search).flatten().unwrap_or_default()
}

fn islands_of(locator: &Locator<'_>, tree: &Tree) -> Option<Vec<Island>> {
    let derivation = derivation(locator.grammar, tree, tree.root())?;
    let mut islands = Vec::new();
    for Escape { island, hypothesis } in escapes(&derivation) {
        let inferences = || derivation.steps.iter().map(|claim| &claim.inference);
        let binder =
            inferences().position(|inference| inference.discharged().contains(&hypothesis))?;
        let Inference::Hypothesis(category) = derivation.steps[hypothesis.index()].inference else {
            continue;
        };
        let island = locator.visit_of(tree, island)?;
        let binder = locator.visit_of(tree, StepNumber::new(binder))?;
        let mut words = locator.words(tree, island);
        // A phrase that takes scope stands outside the island in the proof, and inside it in the sentence.
        let scope = locator
            .use_of(tree, binder)
            .filter(|user| matches!(tree.visits[*user].step, Step::Down(..)));
        if let Some([function, _]) = scope.and_then(|user| tree.application(user)) {
            let own = locator.words(tree, function).span;
            words = locator.mention(words.span.start.min(own.start)..words.span.end.max(own.end));
        }
        islands.push(Island {
            words,
            made_by: locator.taker(tree, island),
            needed_by: locator.taker(tree, binder),
            category: locator.grammar.show(category),
            is_scope: scope.is_some(),
        });
    }
    Some(islands)
}

fn escapes(derivation: &Derivation) -> Vec<Escape> {
    // By step, its open hypotheses, but for those that have a `□`.
    let mut open: Vec<Vec<StepNumber>> = Vec::new();
    let mut escapes = Vec::new();
    for (claim, step) in derivation.steps.iter().zip(StepNumber::all()) {
        let inference = &claim.inference;
        let mut own = Vec::new();
        for premise in inference.premises() {
            own.append(&mut open[premise.index()]);
        }
        own.retain(|hypothesis| !inference.discharged().contains(hypothesis));
        match *inference {
            Inference::Hypothesis(_) => own.push(step),
            Inference::BoxElimination(premise) => own.retain(|hypothesis| *hypothesis != premise),
            // Each is reported for the innermost island that it leaves.
            Inference::BoxIntroduction(_) => {
                escapes.extend(own.drain(..).map(|hypothesis| Escape {
                    island: step,
                    hypothesis,
                }))
            }
            _ => {}
        }
        open.push(own);
    }
    escapes
}
