//! The checker: the rules of the Lambek calculus, and the only code that can build a [`Proof`].
//! It takes nothing on trust but the grammar, the lattice and the unifier.

use std::sync::Arc;

use super::{Choices, Claim, Derivation, Flaw, Formula, Inference};
use crate::base::budget::deep;
use crate::category::{Category, Connective, Shape};
use crate::feature::{Graph, Heap, Value};
use crate::grammar::Shared;
use crate::lattice::Lattice;

/// A proof that has passed the checker. It prints as a tree with the words on top.
///
/// ```
/// let proof = tacg::prove_sequent(r"np => s/(np\s)", Default::default())?.proof(0).unwrap();
/// assert_eq!((&*proof.term(), &*proof.category()), ("λx1. x1(w1)", r"s/(np\s)"));
/// # Ok::<(), tacg::Rejection>(())
/// ```
#[derive(Clone)]
pub struct Proof(Arc<Checked>);

/// What a [`Proof`] holds.
pub(crate) struct Checked {
    pub(crate) grammar: Shared,
    pub(crate) lattice: Arc<Lattice>,
    pub(crate) derivation: Derivation,
    /// By step, the formula that it concludes.
    pub(crate) conclusions: Vec<u32>,
    pub(crate) formulas: Vec<Formula>,
    /// A term whose nth argument is the features, after unification, of the nth basic formula.
    pub(crate) features: Option<Graph>,
    /// The steps that are words, in their order.
    pub(crate) words: Vec<u32>,
}

impl Proof {
    pub(crate) fn checked(&self) -> &Checked {
        &self.0
    }
}

type Checking<T> = Result<T, String>;

/// The first and the last assumption of a judgment; `Checker::neighbours` links those between.
type Antecedent = [u32; 2];

struct Checker<'a> {
    grammar: &'a Shared,
    heap: Heap,
    formulas: Vec<Formula>,
    features: Vec<Value>,
    conclusions: Vec<u32>,
    /// By step; `None` once it has been used as a premise.
    antecedents: Vec<Option<Antecedent>>,
    /// By step, for a leaf: the assumptions before and after it.
    neighbours: Vec<[Option<u32>; 2]>,
}

pub(crate) fn check(
    grammar: &Shared,
    lattice: &Arc<Lattice>,
    derivation: Derivation,
) -> Result<Proof, Flaw> {
    let steps = &derivation.steps;
    let mut checker = Checker {
        grammar,
        heap: Heap::new(grammar.vocabulary.clone()),
        formulas: Vec::with_capacity(3 * steps.len()),
        features: Vec::new(),
        conclusions: Vec::with_capacity(steps.len()),
        antecedents: Vec::with_capacity(steps.len()),
        neighbours: vec![[None; 2]; steps.len()],
    };
    for step in 0..steps.len() {
        let (formula, antecedent) = checker
            .step(steps, step, lattice)
            .map_err(|cause| Flaw { step, cause })?;
        checker.conclusions.push(formula);
        checker.antecedents.push(Some(antecedent));
    }
    let step = steps.len().saturating_sub(1);
    let words = checker
        .conclude(&derivation, lattice)
        .map_err(|cause| Flaw { step, cause })?;
    let Checker {
        mut heap,
        formulas,
        features,
        conclusions,
        ..
    } = checker;
    let features = grammar
        .has_features()
        .then(|| heap.term(Value::NIL, &features))
        .map(|all| heap.freeze(all));
    let (grammar, lattice) = (grammar.clone(), lattice.clone());
    Ok(Proof(Arc::new(Checked {
        grammar,
        lattice,
        derivation,
        conclusions,
        formulas,
        features,
        words,
    })))
}

fn require(holds: bool, otherwise: &str) -> Checking<()> {
    if holds {
        Ok(())
    } else {
        Err(otherwise.to_owned())
    }
}

impl Checker<'_> {
    fn step(
        &mut self,
        steps: &[Claim],
        step: usize,
        lattice: &Lattice,
    ) -> Checking<(u32, Antecedent)> {
        let Claim { inference, choices } = &steps[step];
        let is_hypothesis = |leaf: &u32| {
            (*leaf as usize) < step
                && matches!(steps[*leaf as usize].inference, Inference::Hypothesis(_))
        };
        require(
            inference.discharged().iter().all(is_hypothesis),
            "it discharges what is no hypothesis",
        )?;
        let alone = [step as u32; 2];
        match *inference {
            Inference::Word(edge) => {
                let edge = lattice
                    .edges
                    .get(edge as usize)
                    .ok_or("there is no such word")?;
                let category = self.grammar.lexemes[edge.lexeme as usize].category;
                Ok((
                    self.instances(&[category.category], category.features, choices)?[0],
                    alone,
                ))
            }
            Inference::Hypothesis(category) => {
                require(
                    category.index() < self.grammar.categories.len(),
                    "there is no such category",
                )?;
                Ok((self.instances(&[category], 0, choices)?[0], alone))
            }
            Inference::OverElimination(premises) | Inference::UnderElimination(premises) => {
                let ([left, right], antecedent) = self.side_by_side(premises)?;
                let slash = if matches!(inference, Inference::OverElimination(_)) {
                    Connective::Over
                } else {
                    Connective::Under
                };
                let (function, argument) = slash.result_first(left, right);
                let [left, right] = self.sides(function, slash)?;
                let (result, wanted) = slash.result_first(left, right);
                self.link(wanted, argument).map(|()| (result, antecedent))
            }
            Inference::OverIntroduction { body, hypothesis } => {
                self.discharge(body, hypothesis, Connective::Over)
            }
            Inference::UnderIntroduction { body, hypothesis } => {
                self.discharge(body, hypothesis, Connective::Under)
            }
            Inference::ProductIntroduction(premises) => {
                let ([left, right], antecedent) = self.side_by_side(premises)?;
                Ok((
                    self.add(Formula::Binary(Connective::Product, left, right)),
                    antecedent,
                ))
            }
            Inference::ProductElimination {
                premises: [pair, body],
                hypotheses: [a, b],
            } => {
                let ((product, inner), (result, outer)) = (self.take(pair)?, self.take(body)?);
                let mut assumptions = self.assumptions(outer).skip_while(|leaf| *leaf != a);
                require(
                    assumptions.nth(1) == Some(b),
                    "its hypotheses are not neighbours in its second premise",
                )?;
                drop(assumptions);
                for (half, hypothesis) in self
                    .sides(product, Connective::Product)?
                    .into_iter()
                    .zip([a, b])
                {
                    self.link(half, self.conclusions[hypothesis as usize])?;
                }
                let (before, after) = (
                    self.neighbours[a as usize][0],
                    self.neighbours[b as usize][1],
                );
                let antecedent = before.map_or(inner, |last| self.join([outer[0], last], inner));
                Ok((
                    result,
                    after.map_or(antecedent, |first| self.join(antecedent, [first, outer[1]])),
                ))
            }
            Inference::Rule(rule, ref premises) => {
                let rule = self
                    .grammar
                    .rules
                    .all
                    .get(rule as usize)
                    .ok_or("there is no such rule")?;
                require(
                    premises.len() == rule.daughters.len(),
                    "the rule has another number of daughters",
                )?;
                let formulas = self.instances(
                    &[&rule.daughters[..], &[rule.mother]].concat(),
                    rule.features,
                    choices,
                )?;
                let mut whole = None;
                for (premise, daughter) in premises.iter().zip(&formulas) {
                    let (formula, antecedent) = self.take(*premise)?;
                    self.link(*daughter, formula)?;
                    whole = Some(whole.map_or(antecedent, |before| self.join(before, antecedent)));
                }
                Ok((formulas[premises.len()], whole.ok_or("it has no premise")?))
            }
        }
    }

    /// Checks that the last step proves the goal from a whole path of words, and gives those.
    fn conclude(&mut self, derivation: &Derivation, lattice: &Lattice) -> Checking<Vec<u32>> {
        let (formula, antecedent) = self.take((derivation.steps.len() as u32).wrapping_sub(1))?;
        require(
            self.antecedents.iter().all(Option::is_none),
            "an earlier step is never used",
        )?;
        let goal = self.instances(
            &[self.grammar.goal.category],
            self.grammar.goal.features,
            &derivation.goal,
        )?[0];
        self.link(goal, formula)
            .map_err(|cause| format!("it does not prove the goal: {cause}"))?;
        let (words, mut vertex): (Vec<u32>, _) = (self.assumptions(antecedent).collect(), 0);
        for leaf in &words {
            let Inference::Word(edge) = derivation.steps[*leaf as usize].inference else {
                return Err(format!("the hypothesis of step {leaf} is never discharged"));
            };
            require(
                lattice.edges[edge as usize].from == vertex,
                "the words are not those of the sentence, in order",
            )?;
            vertex = lattice.edges[edge as usize].to;
        }
        require(vertex == lattice.end(), "it leaves words out").map(|()| words)
    }

    /// A premise's formula and antecedent. Each step can be a premise once.
    fn take(&mut self, premise: u32) -> Checking<(u32, Antecedent)> {
        let antecedent = self
            .antecedents
            .get_mut(premise as usize)
            .and_then(Option::take);
        let antecedent = antecedent.ok_or("a premise is missing or is used twice")?;
        Ok((self.conclusions[premise as usize], antecedent))
    }

    fn side_by_side(&mut self, [left, right]: [u32; 2]) -> Checking<([u32; 2], Antecedent)> {
        let (left, right) = (self.take(left)?, self.take(right)?);
        Ok(([left.0, right.0], self.join(left.1, right.1)))
    }

    fn join(&mut self, left: Antecedent, right: Antecedent) -> Antecedent {
        self.neighbours[left[1] as usize][1] = Some(right[0]);
        self.neighbours[right[0] as usize][0] = Some(left[1]);
        [left[0], right[1]]
    }

    fn assumptions(&self, antecedent: Antecedent) -> impl Iterator<Item = u32> {
        std::iter::successors(Some(antecedent[0]), |leaf| {
            self.neighbours[*leaf as usize][1]
        })
    }

    fn discharge(
        &mut self,
        body: u32,
        hypothesis: u32,
        slash: Connective,
    ) -> Checking<(u32, Antecedent)> {
        let (result, mut antecedent) = self.take(body)?;
        let side = usize::from(slash == Connective::Over);
        require(
            antecedent[side] == hypothesis,
            "its hypothesis is not at the edge that the slash points to",
        )?;
        antecedent[side] = self.neighbours[hypothesis as usize][1 - side]
            .ok_or("it leaves an empty antecedent")?;
        self.neighbours[antecedent[side] as usize][side] = None;
        let (left, right) = slash.result_first(result, self.conclusions[hypothesis as usize]);
        Ok((self.add(Formula::Binary(slash, left, right)), antecedent))
    }

    fn add(&mut self, formula: Formula) -> u32 {
        self.formulas.push(formula);
        self.formulas.len() as u32 - 1
    }

    fn sides(&self, formula: u32, wanted: Connective) -> Checking<[u32; 2]> {
        match self.formulas[formula as usize] {
            Formula::Binary(connective, left, right) if connective == wanted => Ok([left, right]),
            _ => Err(format!("its main premise has no `{}`", wanted.sign())),
        }
    }

    /// Requires two formulas to be the same, and unifies their features.
    fn link(&mut self, wanted: u32, found: u32) -> Checking<()> {
        match (
            self.formulas[wanted as usize],
            self.formulas[found as usize],
        ) {
            (Formula::Basic(a, ours), Formula::Basic(b, theirs)) if a == b => {
                let (Some(ours), Some(theirs)) = (ours, theirs) else {
                    return Ok(());
                };
                let unified = self
                    .heap
                    .unify(self.features[ours as usize], self.features[theirs as usize]);
                unified.map_err(|clash| self.heap.describe(clash))
            }
            (Formula::Binary(a, left, right), Formula::Binary(b, other_left, other_right))
                if a == b =>
            {
                deep(|| {
                    self.link(left, other_left)
                        .and_then(|()| self.link(right, other_right))
                })
            }
            _ => Err("the categories do not match".to_owned()),
        }
    }

    /// Fresh formulas for categories that share their features, with every choice made.
    fn instances(
        &mut self,
        categories: &[Category],
        features: u32,
        choices: &[u32],
    ) -> Checking<Choices> {
        let mut rest =
            (features > 0).then(|| self.heap.thaw(&self.grammar.features[features as usize]));
        rest = self.heap.part(rest, 0);
        let (mut choices, mut formulas) = (choices.iter(), Choices::new());
        for (position, category) in categories.iter().enumerate() {
            let own = if position + 1 == categories.len() {
                rest
            } else {
                self.heap.part(rest, 0)
            };
            formulas.push(self.instance(*category, own, &mut choices)?);
            rest = self.heap.part(rest, 1);
        }
        require(choices.len() == 0, "it makes too many choices").map(|()| formulas)
    }

    fn instance(
        &mut self,
        category: Category,
        features: Option<Value>,
        choices: &mut std::slice::Iter<'_, u32>,
    ) -> Checking<u32> {
        let formula = match self.grammar.categories.shape(category) {
            Shape::Basic(name) if self.grammar.has_features() => {
                self.features
                    .push(features.unwrap_or_else(|| self.heap.variable()));
                Formula::Basic(*name, Some(self.features.len() as u32 - 1))
            }
            Shape::Basic(name) => Formula::Basic(*name, None),
            Shape::Binary(connective, left, right) => deep(|| -> Checking<_> {
                let left = self.instance(*left, self.heap.part(features, 0), choices)?;
                Ok(Formula::Binary(
                    *connective,
                    left,
                    self.instance(*right, self.heap.part(features, 1), choices)?,
                ))
            })?,
            Shape::Choice(alternatives) => {
                let choice = *choices.next().ok_or("it leaves a choice open")? as usize;
                let chosen = *alternatives
                    .get(choice)
                    .ok_or("it chooses an alternative that is not there")?;
                return deep(|| {
                    self.instance(chosen, self.heap.part(features, choice + 1), choices)
                });
            }
        };
        Ok(self.add(formula))
    }
}
