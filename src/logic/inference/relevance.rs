//! The part of a SAT assignment that makes the problem true. The rest of it is arbitrary, and a
//! model that ignores the rest is smaller and needs fewer instances.

use fixedbitset::FixedBitSet;

use super::ground::{Gate, Ground, QuantifierId, TermId, TermKind};
use super::sat::Literal;

#[derive(Default)]
pub(super) struct Relevant {
    pub(super) terms: Vec<TermId>,
    /// True literals of atoms, equalities and comparisons, with either sign.
    pub(super) atoms: Vec<Literal>,
    pub(super) equalities: Vec<Literal>,
    pub(super) comparisons: Vec<Literal>,
    /// The true quantifiers.
    pub(super) universals: Vec<QuantifierId>,
    /// The false ones that have no Skolem constants yet.
    pub(super) existentials: Vec<QuantifierId>,
    /// How many gates were looked at.
    pub(super) size: usize,
}

/// What the truth of `roots` rests on, with the terms `names` in any case.
pub(super) fn relevant(ground: &Ground, roots: &[Literal], names: &[TermId]) -> Relevant {
    let mut walk = Walk {
        ground,
        has_gate: FixedBitSet::with_capacity(ground.gate_count()),
        has_term: FixedBitSet::with_capacity(ground.term_count()),
        pending: roots.to_vec(),
        choices: Vec::new(),
        found: Relevant::default(),
    };
    walk.add_terms(names);
    loop {
        while let Some(literal) = walk.pending.pop() {
            walk.visit(literal);
        }
        // Choices wait, so that they can reuse what is needed anyway.
        let Some(parts) = walk.choices.pop() else {
            return walk.found;
        };
        let reasons = parts
            .iter()
            .map(|part| !*part)
            .filter(|reason| ground.sat.is_true(*reason));
        let cheapest = reasons.min_by_key(|reason| walk.cost(*reason));
        walk.pending.extend(cheapest);
    }
}

struct Walk<'g, 'c> {
    ground: &'g Ground<'c>,
    has_gate: FixedBitSet,
    has_term: FixedBitSet,
    /// True literals to visit.
    pending: Vec<Literal>,
    /// False conjunctions, each of which needs one false part.
    choices: Vec<&'g [Literal]>,
    found: Relevant,
}

impl Walk<'_, '_> {
    fn add_terms(&mut self, terms: &[TermId]) {
        for term in terms {
            if self.has_term.put(term.index()) {
                continue;
            }
            self.found.terms.push(*term);
            let term = self.ground.term(*term);
            self.pending.extend(&term.lemmas);
            if let TermKind::Apply(_, parts) | TermKind::Count(_, parts) = &term.kind {
                crate::base::budget::deep(|| self.add_terms(parts));
            }
        }
    }

    fn visit(&mut self, literal: Literal) {
        if self.has_gate.put(literal.var().idx() as usize) {
            return;
        }
        self.found.size += 1;
        let ground = self.ground;
        match ground.gate(literal) {
            Gate::Switch => {}
            Gate::Atom(_, arguments) => {
                self.found.atoms.push(literal);
                self.add_terms(arguments);
            }
            Gate::Equal(left, right) => {
                self.found.equalities.push(literal);
                self.add_terms(&[*left, *right]);
            }
            Gate::AtMost(left, right) => {
                self.found.comparisons.push(literal);
                self.add_terms(&[*left, *right]);
            }
            Gate::And(parts) if literal.sign() => self.pending.extend(parts),
            Gate::And(parts) => self.choices.push(parts),
            Gate::Iff(left, right) => {
                self.pending
                    .extend([*left, *right].map(|side| side ^ !ground.sat.is_true(side)));
            }
            Gate::ForAll(id) => {
                let quantifier = ground.quantifier(*id);
                self.add_terms(&quantifier.context);
                match quantifier.witness {
                    _ if literal.sign() => {
                        self.found.universals.push(*id);
                        self.pending.extend(&quantifier.instances);
                    }
                    Some(witness) => self.pending.push(witness),
                    None => self.found.existentials.push(*id),
                }
            }
        }
    }

    /// How much a true literal would add to the model.
    fn cost(&self, literal: Literal) -> u8 {
        if self.has_gate.contains(literal.var().idx() as usize) {
            return 0;
        }
        match (self.ground.gate(literal), literal.sign()) {
            (Gate::Switch, _) => 0,
            (Gate::Atom(..) | Gate::Equal(..), false) => 1,
            (Gate::ForAll(_), true) | (Gate::AtMost(..), _) => 2,
            (Gate::Atom(..) | Gate::Equal(..), true) => 3,
            (Gate::And(_) | Gate::Iff(..), _) => 4,
            (Gate::ForAll(_), false) => 5,
        }
    }
}
