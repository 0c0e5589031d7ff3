//! The instances made so far: terms without variables, and formulas over them as SAT literals.
//! A quantified formula is one literal, tied by clauses to the instances that it has been given.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::circuit::{
    Circuit, Edge, Levels, Node, Pattern, PatternId, SortId, SymbolId, Variable, levels_in,
};
use super::sat::{Literal, Sat};
use crate::base::budget::deep;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct TermId(u32);

impl TermId {
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

pub(super) type Terms = SmallVec<[TermId; 4]>;

/// How many instantiations it took to come to a term or a formula. Those of the problem have 0.
pub(super) type Generation = u32;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum TermKind {
    Apply(SymbolId, Terms),
    Number(i64),
    /// The size of a set, with the values of the set's free variables.
    Count(PatternId, Terms),
    /// A Skolem constant.
    Witness,
}

pub(super) struct GroundTerm {
    pub(super) kind: TermKind,
    pub(super) sort: SortId,
    pub(super) generation: Generation,
    /// True formulas that a model must respect if the term is in it.
    pub(super) lemmas: Vec<Literal>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct QuantifierId(u32);

pub(super) struct Quantifier {
    pub(super) node: Edge,
    /// The values of its free variables.
    pub(super) context: Terms,
    pub(super) literal: Literal,
    pub(super) generation: Generation,
    /// What follows if it is true.
    pub(super) instances: Vec<Literal>,
    /// What follows if it is false: that its body fails of some Skolem constants.
    pub(super) witness: Option<Literal>,
}

/// What a SAT variable stands for.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Gate {
    /// Nothing but itself.
    Switch,
    Atom(SymbolId, Terms),
    Equal(TermId, TermId),
    AtMost(TermId, TermId),
    And(SmallVec<[Literal; 4]>),
    Iff(Literal, Literal),
    ForAll(QuantifierId),
}

pub(super) struct Ground<'c> {
    pub(super) circuit: &'c Circuit,
    pub(super) sat: Sat,
    terms: Vec<GroundTerm>,
    gates: Vec<Gate>,
    quantifiers: Vec<Quantifier>,
    term_ids: FxHashMap<TermKind, TermId>,
    gate_literals: FxHashMap<Gate, Literal>,
    quantifier_ids: FxHashMap<(Edge, Terms), QuantifierId>,
    instances: FxHashSet<(QuantifierId, Terms)>,
    lemma_count: usize,
    truth: Literal,
}

/// The terms of the variables in scope, by level.
pub(super) type Bindings = Vec<TermId>;

/// Terms.
impl<'c> Ground<'c> {
    pub(super) fn new(circuit: &'c Circuit) -> Self {
        let mut sat = Sat::new();
        let truth = sat.variable(Some(true));
        sat.add_clause([truth]);
        Ground {
            circuit,
            sat,
            terms: Vec::new(),
            gates: vec![Gate::Switch],
            quantifiers: Vec::new(),
            term_ids: FxHashMap::default(),
            gate_literals: FxHashMap::default(),
            quantifier_ids: FxHashMap::default(),
            instances: FxHashSet::default(),
            lemma_count: 0,
            truth,
        }
    }

    pub(super) fn term(&self, id: TermId) -> &GroundTerm {
        &self.terms[id.index()]
    }

    pub(super) fn term_count(&self) -> usize {
        self.terms.len()
    }

    /// The terms from the nth on.
    pub(super) fn terms_from(&self, first: usize) -> impl Iterator<Item = TermId> + use<> {
        (first as u32..self.terms.len() as u32).map(TermId)
    }

    fn push_term(&mut self, kind: TermKind, sort: SortId, generation: Generation) -> TermId {
        self.terms.push(GroundTerm {
            kind,
            sort,
            generation,
            lemmas: Vec::new(),
        });
        TermId(self.terms.len() as u32 - 1)
    }

    fn intern_term(&mut self, kind: TermKind, sort: SortId, generation: Generation) -> TermId {
        if let Some(id) = self.term_ids.get(&kind) {
            return *id;
        }
        let id = self.push_term(kind.clone(), sort, generation);
        self.term_ids.insert(kind, id);
        id
    }

    pub(super) fn new_witness(&mut self, sort: SortId, generation: Generation) -> TermId {
        self.push_term(TermKind::Witness, sort, generation)
    }

    pub(super) fn number(&mut self, number: i64) -> TermId {
        self.intern_term(TermKind::Number(number), SortId::NUMBER, 0)
    }

    pub(super) fn no_bindings(&self) -> Bindings {
        vec![TermId::default(); self.circuit.depth]
    }

    /// Bindings that give these variables these terms.
    pub(super) fn bindings(&self, levels: Levels, terms: &[TermId]) -> Bindings {
        let mut bindings = self.no_bindings();
        for (level, term) in levels_in(levels).zip(terms) {
            bindings[level] = *term;
        }
        bindings
    }

    pub(super) fn ground_pattern(
        &mut self,
        pattern: PatternId,
        bindings: &[TermId],
        generation: Generation,
    ) -> TermId {
        let circuit = self.circuit;
        let free = circuit.free_in_pattern(pattern);
        let generation = if free == 0 { 0 } else { generation };
        match circuit.pattern(pattern) {
            Pattern::Variable(level) => bindings[*level],
            Pattern::Number(number) => self.number(*number),
            Pattern::Apply(symbol, arguments) => {
                let arguments = deep(|| self.ground_patterns(arguments, bindings, generation));
                let sort = circuit.symbol(*symbol).result.unwrap_or(SortId::ENTITY);
                self.intern_term(TermKind::Apply(*symbol, arguments), sort, generation)
            }
            Pattern::Count(..) => {
                let context = levels_in(free).map(|level| bindings[level]).collect();
                self.intern_term(
                    TermKind::Count(pattern, context),
                    SortId::NUMBER,
                    generation,
                )
            }
        }
    }

    fn ground_patterns(
        &mut self,
        patterns: &[PatternId],
        bindings: &[TermId],
        generation: Generation,
    ) -> Terms {
        patterns
            .iter()
            .map(|pattern| self.ground_pattern(*pattern, bindings, generation))
            .collect()
    }
}

/// Formulas.
impl<'c> Ground<'c> {
    pub(super) fn gate(&self, literal: Literal) -> &Gate {
        &self.gates[literal.var().idx() as usize]
    }

    pub(super) fn gate_count(&self) -> usize {
        self.gates.len()
    }

    /// A number that grows with every term, gate, instance and lemma.
    pub(super) fn size(&self) -> usize {
        self.terms.len() + self.gates.len() + self.instances.len() + self.lemma_count
    }

    fn push_gate(&mut self, gate: Gate, preferred: Option<bool>) -> Literal {
        self.gates.push(gate);
        self.sat.variable(preferred)
    }

    /// A variable that means nothing until clauses mention it.
    pub(super) fn switch(&mut self) -> Literal {
        self.push_gate(Gate::Switch, Some(false))
    }

    /// Atoms are false unless they must be true, which keeps models small.
    fn atom(&mut self, gate: Gate) -> Literal {
        if let Some(literal) = self.gate_literals.get(&gate) {
            return *literal;
        }
        let literal = self.push_gate(gate.clone(), Some(false));
        self.gate_literals.insert(gate, literal);
        literal
    }

    pub(super) fn at_most(&mut self, left: TermId, right: TermId) -> Literal {
        match (&self.term(left).kind, &self.term(right).kind) {
            (TermKind::Number(left), TermKind::Number(right)) => self.truth ^ (left > right),
            (TermKind::Number(0), _) => self.truth,
            _ if left == right => self.truth,
            _ => self.atom(Gate::AtMost(left, right)),
        }
    }

    pub(super) fn equal(&mut self, left: TermId, right: TermId) -> Literal {
        if left == right || self.term(left).sort == SortId::NUMBER {
            let both = [self.at_most(left, right), self.at_most(right, left)];
            return self.and(both);
        }
        self.atom(Gate::Equal(left.min(right), left.max(right)))
    }

    pub(super) fn and(&mut self, parts: impl IntoIterator<Item = Literal>) -> Literal {
        let parts: SmallVec<[Literal; 4]> = parts
            .into_iter()
            .filter(|part| *part != self.truth)
            .collect();
        match parts[..] {
            [] => return self.truth,
            [only] => return only,
            _ if parts.contains(&!self.truth) => return !self.truth,
            _ => {}
        }
        let whole = self.push_gate(Gate::And(parts.clone()), None);
        for part in &parts {
            self.sat.add_clause([!whole, *part]);
        }
        self.sat
            .add_clause(parts.iter().map(|part| !*part).chain([whole]));
        whole
    }

    fn iff(&mut self, left: Literal, right: Literal) -> Literal {
        let whole = self.push_gate(Gate::Iff(left, right), None);
        self.sat.add_clause([!whole, !left, right]);
        self.sat.add_clause([!whole, left, !right]);
        self.sat.add_clause([whole, left, right]);
        self.sat.add_clause([whole, !left, !right]);
        whole
    }

    /// Asserts that one of the literals holds, and has every model with `owner` in it show which.
    pub(super) fn add_lemma(&mut self, owner: TermId, clause: &[Literal]) {
        let lemma = !self.and(clause.iter().map(|literal| !*literal));
        self.sat.add_clause([lemma]);
        self.terms[owner.index()].lemmas.push(lemma);
        self.lemma_count += 1;
    }

    /// The literal of a formula whose free variables are bound.
    pub(super) fn ground(
        &mut self,
        edge: Edge,
        bindings: &[TermId],
        generation: Generation,
    ) -> Literal {
        let literal = match self.circuit.node(edge) {
            Node::True => self.truth,
            Node::Atom(symbol, arguments) => {
                let arguments = self.ground_patterns(arguments, bindings, generation);
                self.atom(Gate::Atom(*symbol, arguments))
            }
            Node::Equal(left, right) => {
                let sides = self.ground_patterns(&[*left, *right], bindings, generation);
                self.equal(sides[0], sides[1])
            }
            Node::AtMost(left, right) => {
                let sides = self.ground_patterns(&[*left, *right], bindings, generation);
                self.at_most(sides[0], sides[1])
            }
            Node::And(parts) => {
                let parts: SmallVec<[Literal; 8]> = deep(|| {
                    parts
                        .iter()
                        .map(|part| self.ground(*part, bindings, generation))
                        .collect()
                });
                self.and(parts)
            }
            Node::Iff(left, right) => {
                let [left, right] =
                    deep(|| [left, right].map(|side| self.ground(*side, bindings, generation)));
                self.iff(left, right)
            }
            Node::ForAll(..) => {
                let id = self.quantifier_id(edge.positive(), bindings, generation);
                self.quantifier(id).literal
            }
        };
        literal ^ !edge.is_positive()
    }
}

/// Quantifiers.
impl<'c> Ground<'c> {
    pub(super) fn quantifier(&self, id: QuantifierId) -> &Quantifier {
        &self.quantifiers[id.0 as usize]
    }

    pub(super) fn quantifier_id(
        &mut self,
        node: Edge,
        bindings: &[TermId],
        generation: Generation,
    ) -> QuantifierId {
        let context: Terms = levels_in(self.circuit.free_in(node))
            .map(|level| bindings[level])
            .collect();
        let id = QuantifierId(self.quantifiers.len() as u32);
        let known = *self
            .quantifier_ids
            .entry((node, context.clone()))
            .or_insert(id);
        if known == id {
            // A true universal asks for no new entities.
            let literal = self.push_gate(Gate::ForAll(id), Some(true));
            let generation = if context.is_empty() { 0 } else { generation };
            self.quantifiers.push(Quantifier {
                node,
                context,
                literal,
                generation,
                instances: Vec::new(),
                witness: None,
            });
        }
        known
    }

    /// A quantifier's variables and body, and the bindings of its free variables.
    pub(super) fn open(&self, id: QuantifierId) -> (&'c [Variable], Edge, Bindings) {
        let Quantifier { node, context, .. } = self.quantifier(id);
        let bindings = self.bindings(self.circuit.free_in(*node), context);
        match self.circuit.node(*node) {
            Node::ForAll(variables, body) => (variables, *body, bindings),
            _ => (&[], *node, bindings),
        }
    }

    pub(super) fn has_instance(&self, id: QuantifierId, terms: Terms) -> bool {
        self.instances.contains(&(id, terms))
    }

    /// Says that the quantifier, if true, holds of the terms that `bindings` has for its variables.
    pub(super) fn instantiate(
        &mut self,
        id: QuantifierId,
        bindings: &[TermId],
        generation: Generation,
    ) {
        let Node::ForAll(variables, body) = self.circuit.node(self.quantifier(id).node) else {
            return;
        };
        let terms = variables
            .iter()
            .map(|variable| bindings[variable.level])
            .collect();
        if self.instances.insert((id, terms)) {
            let instance = self.ground(*body, bindings, generation);
            self.sat
                .add_clause([!self.quantifier(id).literal, instance]);
            self.quantifiers[id.0 as usize].instances.push(instance);
        }
    }

    /// Gives Skolem constants to the existentials among the conjuncts of a literal, and to those
    /// that this brings out.
    pub(super) fn skolemise(&mut self, literal: Literal) {
        match self.gate(literal) {
            Gate::And(parts) if literal.sign() => {
                parts
                    .clone()
                    .into_iter()
                    .for_each(|part| deep(|| self.skolemise(part)));
            }
            &Gate::ForAll(id) if !literal.sign() && self.quantifier(id).witness.is_none() => {
                let (variables, body, mut bindings) = self.open(id);
                let generation = self.quantifier(id).generation;
                for variable in variables {
                    bindings[variable.level] = self.new_witness(variable.sort, generation);
                }
                let witness = self.ground(!body, &bindings, generation);
                self.sat.add_clause([!literal, witness]);
                self.quantifiers[id.0 as usize].witness = Some(witness);
                deep(|| self.skolemise(witness));
            }
            _ => {}
        }
    }
}
