//! Reads dependencies off a proof. An argument depends on its function, unless the function is a
//! modifier or is type-raised, or the grammar says otherwise with `depend`.
//!
//! The tree is over the leaves of the proof. A hypothesis is a gap in it, which a phrase may fill:
//! in `quickly(λx. runs(x))(Taro)`, `Taro` fills `x`, and so depends on `runs`.

use smol_str::SmolStr;

use super::patterns::Patterns;
use crate::base::budget::deep;
use crate::category::Kind;
use crate::grammar::dependencies::Pattern;
use crate::lattice::Edge;
use crate::proof::FormulaId;
use crate::proof::StepNumber;
use crate::proof::{Formula, Proof, Term};
use crate::syntax::depend::Relation;

const ARGUMENT: Option<SmolStr> = Some(SmolStr::new_inline("arg"));
const MODIFIER: Option<SmolStr> = Some(SmolStr::new_inline("mod"));

pub(super) struct Tree<'a> {
    pub(super) root: StepNumber,
    /// By step, the leaves that depend on it with their relations, or that fill it, with none.
    pub(super) dependents: Vec<Vec<(StepNumber, Option<SmolStr>)>>,
    /// By step, the tag of a word.
    pub(super) tags: Vec<Option<&'a str>>,
}

struct Phrase {
    head: StepNumber,
    /// The hypotheses that it abstracts over and that are not yet filled, the outermost first.
    gaps: Vec<StepNumber>,
    /// The relation that an `as` has given it.
    relation: Option<Relation>,
}

impl Phrase {
    fn named_by(mut self, pattern: Option<&Pattern>) -> Phrase {
        if let Some(relation) = pattern.and_then(|pattern| pattern.phrase_relation.as_ref()) {
            self.relation = Some(relation.clone());
        }
        self
    }
}

struct Reader<'a> {
    proof: &'a Proof,
    patterns: Patterns<'a>,
    tree: Tree<'a>,
}

pub(super) fn tree(proof: &Proof) -> Tree<'_> {
    let steps = proof.root().index() + 1;
    let tree = Tree {
        root: StepNumber(0),
        dependents: vec![Vec::new(); steps],
        tags: vec![None; steps],
    };
    let mut reader = Reader {
        proof,
        patterns: Patterns::new(proof),
        tree,
    };
    Tree {
        root: reader.phrase(proof.root()).head,
        ..reader.tree
    }
}

impl<'a> Reader<'a> {
    fn phrase(&mut self, step: StepNumber) -> Phrase {
        deep(|| match self.proof.inference(step).term() {
            Term::Abstraction { body, hypothesis } => {
                let mut phrase = self.phrase(body);
                phrase.gaps.insert(0, hypothesis);
                phrase
            }
            Term::Let {
                hypotheses,
                value,
                body,
            } => {
                let pair = self.phrase(value).head;
                self.attach(pair, hypotheses[0], None);
                self.phrase(body)
            }
            Term::Pair(halves) => self.pair(step, &halves),
            Term::Rule(_, daughters) => self.rule(step, daughters),
            Term::Same(premise) => self.phrase(premise),
            Term::Word(_) | Term::Variable | Term::Application { .. } => self.application(step),
        })
    }

    fn attach(&mut self, dependent: StepNumber, head: StepNumber, relation: Option<SmolStr>) {
        self.tree.dependents[head.index()].push((dependent, relation));
    }

    /// A pair that is not taken apart as arguments. Its first half is the head unless a `depend` says otherwise.
    fn pair(&mut self, step: StepNumber, halves: &[StepNumber]) -> Phrase {
        let pattern = self.patterns.find("", &[self.proof.concluded(step)]);
        let relations = pattern.map_or(&[][..], |pattern| &pattern.relations);
        match relations.iter().position(Relation::is_head_daughter) {
            Some(head) => self.daughters(halves, head, relations, ARGUMENT),
            None => self.daughters(halves, 0, &[], ARGUMENT),
        }
    }

    fn rule(&mut self, step: StepNumber, daughters: &[StepNumber]) -> Phrase {
        let formulas: Vec<FormulaId> = daughters
            .iter()
            .chain([&step])
            .map(|step| self.proof.concluded(*step))
            .collect();
        let pattern = self.patterns.find("", &formulas);
        let relations = pattern.map_or(&[][..], |pattern| &pattern.relations);
        let like_mother = || {
            (0..daughters.len()).find(|at| self.is_same(formulas[*at], formulas[daughters.len()]))
        };
        let phrase = match relations
            .iter()
            .position(|relation| relation.is_head)
            .or_else(like_mother)
        {
            Some(head) => self.daughters(daughters, head, relations, MODIFIER),
            None => self.daughters(daughters, 0, relations, ARGUMENT),
        };
        phrase.named_by(pattern)
    }

    fn daughters(
        &mut self,
        steps: &[StepNumber],
        head: usize,
        relations: &[Relation],
        usual: Option<SmolStr>,
    ) -> Phrase {
        let mut phrase = self.phrase(steps[head]);
        let usual = Relation {
            is_head: false,
            name: usual,
        };
        for (position, step) in steps
            .iter()
            .enumerate()
            .filter(|(position, _)| *position != head)
        {
            self.combine(
                &mut phrase,
                *step,
                relations.get(position).unwrap_or(&usual),
            );
        }
        phrase.gaps.clear();
        phrase
    }

    /// A function and the arguments that it takes in turn, which may be none.
    fn application(&mut self, mut step: StepNumber) -> Phrase {
        // Each with the step that takes it, and the first on top.
        let mut arguments = Vec::new();
        while let Term::Application { function, argument } = self.proof.inference(step).term() {
            arguments.push((argument, step));
            step = self.inside(function);
        }
        let is_leaf = self.proof.inference(step).premises().is_empty();
        let mut phrase = if is_leaf {
            Phrase {
                head: step,
                gaps: Vec::new(),
                relation: None,
            }
        } else {
            self.phrase(step)
        };
        let pattern = self
            .proof
            .edge(step)
            .and_then(|edge| self.pattern_of_word(edge, self.proof.concluded(step)));
        self.tree.tags[step.index()] = pattern.and_then(|pattern| pattern.tag.as_deref());
        let mut relations = pattern.into_iter().flat_map(|pattern| &pattern.relations);
        while let Some((argument, taker)) = arguments.pop() {
            if let Term::Pair([left, right]) = self.proof.inference(self.inside(argument)).term() {
                arguments.extend([(right, taker), (left, taker)]);
                continue;
            }
            let relation = relations
                .next()
                .cloned()
                .unwrap_or_else(|| self.usual(&phrase, argument, taker));
            self.combine(&mut phrase, argument, &relation);
        }
        phrase.gaps.clear();
        phrase.named_by(pattern)
    }

    /// The `depend` that lists a word or, in a ranked grammar, its class; or else one for any word.
    fn pattern_of_word(&mut self, edge: &Edge, formula: FormulaId) -> Option<&'a Pattern> {
        let by_word = self.patterns.find(&edge.word, &[formula]);
        match &self.proof.checked().grammar.ranking {
            Some(ranking) if by_word.is_none_or(|pattern| pattern.words.is_empty()) => {
                let class = ranking.lexemes[edge.lexeme.index()].class;
                let class = ranking.names.get(&class).map_or("", SmolStr::as_str);
                self.patterns.find(class, &[formula])
            }
            _ => by_word,
        }
    }

    /// What becomes of an argument of which the grammar says nothing.
    fn usual(&self, phrase: &Phrase, argument: StepNumber, taker: StepNumber) -> Relation {
        let [formula, result] = [argument, taker].map(|step| self.proof.concluded(step));
        // A raised argument gives back what its function yields, by a connective that faces it.
        let is_raised = matches!(self.proof.formula(formula), Formula::Compound(compound)
            if Some(compound.connective()) != self.proof.inference(taker).connective()
                && matches!(compound.kind(), Kind::Function { result: own, .. } if self.is_same(*own, result)));
        let (is_head, name) = match self.gap(phrase, argument) {
            Some(_) => (false, None),
            None if self.is_same(formula, result) => (true, MODIFIER),
            None if is_raised => (true, None),
            None => (false, ARGUMENT),
        };
        Relation { is_head, name }
    }

    /// A step without the islands, bridges and splits round it, which change no dependency.
    fn inside(&self, mut step: StepNumber) -> StepNumber {
        while let Term::Same(premise) = self.proof.inference(step).term() {
            step = premise;
        }
        step
    }

    /// The first of a phrase's gaps that has the category of a step.
    fn gap(&self, phrase: &Phrase, step: StepNumber) -> Option<usize> {
        phrase
            .gaps
            .iter()
            .position(|gap| self.is_same(self.proof.concluded(*gap), self.proof.concluded(step)))
    }

    fn combine(&mut self, phrase: &mut Phrase, argument: StepNumber, relation: &Relation) {
        let mut other = self.phrase(argument);
        let is_open = !relation.is_head && relation.name.is_none();
        let own = other
            .relation
            .take_if(|_| is_open && self.gap(phrase, argument).is_none());
        let relation = own.as_ref().unwrap_or(relation);
        let gap = if relation.is_head {
            std::mem::swap(phrase, &mut other);
            None
        } else {
            self.gap(phrase, argument)
        };
        let gap = gap.or((!phrase.gaps.is_empty()).then_some(0));
        match (&relation.name, gap) {
            (None, Some(gap)) => self.attach(other.head, phrase.gaps.remove(gap), None),
            (name, _) => self.attach(other.head, phrase.head, name.clone().or(ARGUMENT)),
        }
    }

    /// Whether two formulas are the same, features aside.
    fn is_same(&self, a: FormulaId, b: FormulaId) -> bool {
        match (self.proof.formula(a), self.proof.formula(b)) {
            (Formula::Basic(a, _), Formula::Basic(b, _)) => a == b,
            (Formula::Compound(a), Formula::Compound(b)) => {
                let mut pairs = a.parts().iter().zip(b.parts());
                a.connective() == b.connective()
                    && deep(|| pairs.all(|(a, b)| self.is_same(*a, *b)))
            }
            _ => false,
        }
    }
}
