//! The checker: the rules of the logic, and the only code that can build a [`Proof`].
//! It takes nothing on trust but the grammar, the lattice and the unifier.
//!
//! Each step concludes a [`Judgment`]: a string of words, hypotheses and gaps has a formula. A rule
//! takes the judgments of its premises, which no other step can then use.

use std::sync::Arc;

use super::FormulaId;
use super::StepNumber;
use super::instances::Instances;
use super::linking::{Linking, StepLinks};
use super::string::{Antecedent, Mark};
use super::{Checking, Claim, Derivation, Flaw, Formula, Inference};
use crate::category::{Category, Compound, Connective, Gap};
use crate::feature::Graph;
use crate::grammar::rules::RuleId;
use crate::grammar::{Shared, Tables};
use crate::lattice::{Edge, Lattice, Stretch};

/// A proof that has passed the checker. It prints as a tree with the words on top.
///
/// ```
/// let proof = tacg::prove_sequent(r"np => s/(np\s)", Default::default())?.proof(0).unwrap();
/// assert_eq!((&*proof.term(), &*proof.category()), ("λx1. x1(w1)", r"s/(np\s)"));
/// # Ok::<(), tacg::Rejection>(())
/// ```
#[derive(Clone)]
pub struct Proof(Arc<Checked>);

/// The stretches of the words as they stand in the text: the step of each, and its edge.
type Path = Vec<(StepNumber, u32)>;

/// What a [`Proof`] holds.
pub(crate) struct Checked {
    pub(crate) grammar: Shared,
    pub(crate) lattice: Arc<Lattice>,
    pub(crate) derivation: Derivation,
    /// By step, the formula that it concludes.
    pub(crate) conclusions: Vec<FormulaId>,
    pub(crate) formulas: Vec<Formula>,
    /// A term whose nth argument is the features, after unification, of the nth basic formula.
    pub(crate) features: Option<Graph>,
    /// The steps that are words, in the order of their first stretches.
    pub(crate) words: Vec<StepNumber>,

    pub(crate) path: Path,
}

impl Proof {
    pub(crate) fn checked(&self) -> &Checked {
        &self.0
    }

    /// Which occurrences of categories it links.
    pub(crate) fn linking(&self) -> Linking {
        linking(&self.0.grammar, &self.0.lattice, &self.0.derivation)
            .expect("it has passed the checker")
    }

    /// The string of each step in turn. Together they grow as the square of the proof, so each is
    /// made only when it is asked for.
    pub(crate) fn strings(&self) -> impl Iterator<Item = Vec<Mark>> {
        let steps = &self.0.derivation.steps;
        let mut checker = Checker::new(&self.0.grammar, &self.0.lattice, steps);
        std::iter::from_fn(move || Some(checker.next_step()?.ok()?.string.marks().to_vec()))
    }
}

pub(crate) fn check(
    grammar: &Shared,
    lattice: &Arc<Lattice>,
    derivation: Derivation,
) -> Result<Proof, Flaw> {
    let mut checker = Checker::new(grammar, lattice, &derivation.steps);
    let mut step = 0;
    while let Some(judgment) = checker.next_step() {
        judgment.map_err(|cause| Flaw { step, cause })?;
        step += 1;
    }
    let step = step.saturating_sub(1);
    let (words, path) = checker
        .conclude(&derivation.goal)
        .map_err(|cause| Flaw { step, cause })?;
    let conclusions = checker.conclusions;
    let (formulas, features) = checker.instances.finish();
    Ok(Proof(Arc::new(Checked {
        grammar: grammar.clone(),
        lattice: lattice.clone(),
        derivation,
        conclusions,
        formulas,
        features,
        words,
        path,
    })))
}

/// Runs the checker's rules without making their links, so this builds no proof.
pub(crate) fn linking(
    grammar: &Tables,
    lattice: &Lattice,
    derivation: &Derivation,
) -> Checking<Linking> {
    let mut checker = Checker::new(grammar, lattice, &derivation.steps);
    let (_, mut start) = checker.instances.defer_links();
    let mut added = |instances: &mut Instances<'_>| {
        let (links, end) = instances.defer_links();
        let features = start..end;
        start = end;
        StepLinks { features, links }
    };
    let mut steps = Vec::new();
    while let Some(judgment) = checker.next_step() {
        judgment?;
        steps.push(added(&mut checker.instances));
    }
    checker.conclude(&derivation.goal)?;
    let goal = added(&mut checker.instances);
    let (heap, formulas, features) = checker.instances.into_parts();
    Ok(Linking {
        heap,
        formulas,
        features,
        steps,
        goal,
    })
}

/// `string ⊢ formula`
struct Judgment {
    string: Antecedent,
    formula: FormulaId,
}

struct Checker<'a> {
    grammar: &'a Tables,
    lattice: &'a Lattice,
    steps: &'a [Claim],
    instances: Instances<'a>,
    /// By step that has been checked, its formula.
    conclusions: Vec<FormulaId>,
    /// By step that has been checked, its judgment until that is used as a premise.
    unused: Vec<Option<Judgment>>,
}

const NO_SUCH_GAP: &str = "its premise lacks the gap that it names";

fn require(holds: bool, otherwise: &str) -> Checking<()> {
    if holds {
        Ok(())
    } else {
        Err(otherwise.to_owned())
    }
}

impl<'a> Checker<'a> {
    fn new(grammar: &'a Tables, lattice: &'a Lattice, steps: &'a [Claim]) -> Self {
        Checker {
            grammar,
            lattice,
            steps,
            instances: Instances::new(grammar, steps.len()),
            conclusions: Vec::with_capacity(steps.len()),
            unused: Vec::with_capacity(steps.len()),
        }
    }

    /// Checks one more step, if there is one.
    fn next_step(&mut self) -> Option<Checking<&Judgment>> {
        let claim = self.steps.get(self.conclusions.len())?;
        Some(self.judge(claim).and_then(|judgment| {
            let is_empty = judgment.string.marks().is_empty();
            require(!is_empty, "it leaves an empty antecedent")?;
            self.conclusions.push(judgment.formula);
            self.unused.push(None);
            Ok(&*self.unused[self.conclusions.len() - 1].insert(judgment))
        }))
    }

    fn judge(&mut self, Claim { inference, choices }: &Claim) -> Checking<Judgment> {
        match *inference {
            Inference::Word(edge) => self.word(edge, choices),
            Inference::Hypothesis(category) => self.assume(category, choices),
            Inference::Rule(rule, ref daughters) => self.rule(rule, daughters, choices),
            Inference::OverElimination(premises) => self.over_elimination(premises),
            Inference::OverIntroduction { body, hypothesis } => {
                self.over_introduction(body, hypothesis)
            }
            Inference::UnderElimination(premises) => self.under_elimination(premises),
            Inference::UnderIntroduction { body, hypothesis } => {
                self.under_introduction(body, hypothesis)
            }
            Inference::ProductIntroduction(premises) => self.product_introduction(premises),
            Inference::ProductElimination {
                premises,
                hypotheses,
            } => self.product_elimination(premises, hypotheses),
            Inference::UpElimination(gap, premises) => self.up_elimination(gap, premises),
            Inference::UpIntroduction {
                gap,
                body,
                hypothesis,
            } => self.up_introduction(gap, body, hypothesis),
            Inference::DownElimination(gap, premises) => self.down_elimination(gap, premises),
            Inference::DownIntroduction {
                gap,
                body,
                hypothesis,
            } => self.down_introduction(gap, body, hypothesis),
            Inference::WrapIntroduction(gap, premises) => self.wrap_introduction(gap, premises),
            Inference::WrapElimination {
                gap,
                premises,
                hypotheses,
            } => self.wrap_elimination(gap, premises, hypotheses),
            Inference::BridgeIntroduction(gap, body) => self.bridge_introduction(gap, body),
            Inference::BridgeElimination {
                gap,
                premises,
                hypothesis,
            } => self.bridge_elimination(gap, premises, hypothesis),
            Inference::SplitIntroduction {
                gap,
                body,
                position,
            } => self.split_introduction(gap, body, position),
            Inference::SplitElimination(gap, body) => self.split_elimination(gap, body),
            Inference::BoxIntroduction(body) => self.box_introduction(body),
            Inference::BoxElimination(body) => self.box_elimination(body),
        }
    }

    /// The judgment of a premise. Each step can be a premise once.
    fn take(&mut self, premise: StepNumber) -> Checking<Judgment> {
        let judgment = self.unused.get_mut(premise.index()).and_then(Option::take);
        Ok(judgment.ok_or("a premise is missing or is used twice")?)
    }

    /// What a hypothesis that is being discharged said by itself.
    fn hypothesis(&self, leaf: StepNumber) -> Checking<Judgment> {
        let earlier = self.steps[..self.conclusions.len()].get(leaf.index());
        let Some(Inference::Hypothesis(category)) = earlier.map(|claim| &claim.inference) else {
            return Err("it discharges what is no hypothesis".to_owned());
        };
        Ok(Judgment {
            string: self.string_of_hypothesis(leaf, *category),
            formula: self.conclusions[leaf.index()],
        })
    }

    fn string_of_hypothesis(&self, leaf: StepNumber, category: Category) -> Antecedent {
        let stretches = self.grammar.categories.gaps(category) + 1;
        Antecedent::leaf(leaf, std::iter::repeat_n(true, stretches))
    }

    fn introduce(
        &mut self,
        string: Antecedent,
        compound: Compound<FormulaId>,
    ) -> Checking<Judgment> {
        let formula = self.instances.compound(compound);
        Ok(Judgment { string, formula })
    }
}

/// The leaves, and the grammar's own rules.
impl Checker<'_> {
    fn word(&mut self, edge: u32, choices: &[u32]) -> Checking<Judgment> {
        let edge = self.lattice.edges.get(edge as usize);
        let edge = edge.ok_or("there is no such word")?;
        let stretches = self.lattice.stretches(self.grammar, edge);
        let stretches = stretches.ok_or("it is only a later stretch of a word")?;
        let filled = stretches.iter().map(|stretch| *stretch != Stretch::Empty);
        let entry = self.grammar.lexemes.category(edge.lexeme);
        Ok(Judgment {
            string: Antecedent::leaf(StepNumber::new(self.conclusions.len()), filled),
            formula: self
                .instances
                .fresh(&[entry.category], entry.features, choices)?[0],
        })
    }

    fn assume(&mut self, category: Category, choices: &[u32]) -> Checking<Judgment> {
        let exists = category.index() < self.grammar.categories.len();
        require(exists, "there is no such category")?;
        Ok(Judgment {
            string: self.string_of_hypothesis(StepNumber::new(self.conclusions.len()), category),
            formula: self.instances.fresh(&[category], 0, choices)?[0],
        })
    }

    fn rule(
        &mut self,
        rule: RuleId,
        premises: &[StepNumber],
        choices: &[u32],
    ) -> Checking<Judgment> {
        let rule = self.grammar.rules.all.get(rule.index());
        let rule = rule.ok_or("there is no such rule")?;
        let fits = premises.len() == rule.daughters.len();
        require(fits, "the rule has another number of daughters")?;
        let categories = [&rule.daughters[..], &[rule.mother]].concat();
        let formulas = self.instances.fresh(&categories, rule.features, choices)?;
        let mut string = Antecedent::default();
        for (premise, daughter) in premises.iter().zip(&formulas) {
            let premise = self.take(*premise)?;
            self.instances.link(*daughter, premise.formula)?;
            string = string.concatenate(&premise.string);
        }
        let formula = formulas[premises.len()];
        Ok(Judgment { string, formula })
    }
}

/// The Lambek calculus.
impl Checker<'_> {
    fn over_elimination(&mut self, [function, argument]: [StepNumber; 2]) -> Checking<Judgment> {
        let function = self.take(function)?;
        let argument = self.take(argument)?;
        let [formula, wanted] = self.instances.parts(function.formula, Connective::Over)?;
        self.instances.link(wanted, argument.formula)?;
        let string = function.string.concatenate(&argument.string);
        Ok(Judgment { string, formula })
    }

    fn over_introduction(
        &mut self,
        body: StepNumber,
        hypothesis: StepNumber,
    ) -> Checking<Judgment> {
        let hypothesis = self.hypothesis(hypothesis)?;
        let body = self.take(body)?;
        let string = body.string.between(&[], hypothesis.string.marks());
        let string = string.ok_or("its hypothesis is not at the edge that the slash points to")?;
        self.introduce(string, Compound::Over([body.formula, hypothesis.formula]))
    }

    fn under_elimination(&mut self, [argument, function]: [StepNumber; 2]) -> Checking<Judgment> {
        let argument = self.take(argument)?;
        let function = self.take(function)?;
        let [wanted, formula] = self.instances.parts(function.formula, Connective::Under)?;
        self.instances.link(wanted, argument.formula)?;
        let string = argument.string.concatenate(&function.string);
        Ok(Judgment { string, formula })
    }

    fn under_introduction(
        &mut self,
        body: StepNumber,
        hypothesis: StepNumber,
    ) -> Checking<Judgment> {
        let hypothesis = self.hypothesis(hypothesis)?;
        let body = self.take(body)?;
        let string = body.string.between(hypothesis.string.marks(), &[]);
        let string = string.ok_or("its hypothesis is not at the edge that the slash points to")?;
        self.introduce(string, Compound::Under([hypothesis.formula, body.formula]))
    }

    fn product_introduction(&mut self, [left, right]: [StepNumber; 2]) -> Checking<Judgment> {
        let left = self.take(left)?;
        let right = self.take(right)?;
        let string = left.string.concatenate(&right.string);
        self.introduce(string, Compound::Product([left.formula, right.formula]))
    }

    fn product_elimination(
        &mut self,
        [product, body]: [StepNumber; 2],
        [left, right]: [StepNumber; 2],
    ) -> Checking<Judgment> {
        let left = self.hypothesis(left)?;
        let right = self.hypothesis(right)?;
        let product = self.take(product)?;
        let body = self.take(body)?;
        let halves = left.string.concatenate(&right.string);
        let string = body.string.substitute(&halves, &product.string);
        let string = string.ok_or("its hypotheses are not neighbours in its second premise")?;
        let [first, second] = self.instances.parts(product.formula, Connective::Product)?;
        self.instances.link(first, left.formula)?;
        self.instances.link(second, right.formula)?;
        Ok(Judgment { string, ..body })
    }
}

/// The Displacement calculus, and islands.
impl Checker<'_> {
    fn up_elimination(
        &mut self,
        gap: Gap,
        [function, argument]: [StepNumber; 2],
    ) -> Checking<Judgment> {
        let function = self.take(function)?;
        let argument = self.take(argument)?;
        let [formula, wanted] = self
            .instances
            .parts(function.formula, Connective::Up(gap))?;
        self.instances.link(wanted, argument.formula)?;
        let string = function.string.wrap(gap, &argument.string);
        let string = string.ok_or(NO_SUCH_GAP)?;
        Ok(Judgment { string, formula })
    }

    fn up_introduction(
        &mut self,
        gap: Gap,
        body: StepNumber,
        hypothesis: StepNumber,
    ) -> Checking<Judgment> {
        let hypothesis = self.hypothesis(hypothesis)?;
        let body = self.take(body)?;
        let string = body.string.extract(gap, &hypothesis.string);
        let string = string.ok_or("its hypothesis does not leave the gap that it names")?;
        self.introduce(
            string,
            Compound::Up(gap, [body.formula, hypothesis.formula]),
        )
    }

    fn down_elimination(
        &mut self,
        gap: Gap,
        [argument, function]: [StepNumber; 2],
    ) -> Checking<Judgment> {
        let argument = self.take(argument)?;
        let function = self.take(function)?;
        let [wanted, formula] = self
            .instances
            .parts(function.formula, Connective::Down(gap))?;
        self.instances.link(wanted, argument.formula)?;
        let string = argument.string.wrap(gap, &function.string);
        let string = string.ok_or(NO_SUCH_GAP)?;
        Ok(Judgment { string, formula })
    }

    fn down_introduction(
        &mut self,
        gap: Gap,
        body: StepNumber,
        hypothesis: StepNumber,
    ) -> Checking<Judgment> {
        let hypothesis = self.hypothesis(hypothesis)?;
        let body = self.take(body)?;
        let (before, after) = hypothesis.string.around(gap).ok_or(NO_SUCH_GAP)?;
        let string = body.string.between(before, after);
        let string = string.ok_or("its hypothesis is not wrapped round all the rest")?;
        self.introduce(
            string,
            Compound::Down(gap, [hypothesis.formula, body.formula]),
        )
    }

    fn wrap_introduction(
        &mut self,
        gap: Gap,
        [outer, inner]: [StepNumber; 2],
    ) -> Checking<Judgment> {
        let outer = self.take(outer)?;
        let inner = self.take(inner)?;
        let string = outer.string.wrap(gap, &inner.string).ok_or(NO_SUCH_GAP)?;
        self.introduce(string, Compound::Wrap(gap, [outer.formula, inner.formula]))
    }

    fn wrap_elimination(
        &mut self,
        gap: Gap,
        [product, body]: [StepNumber; 2],
        [outer, inner]: [StepNumber; 2],
    ) -> Checking<Judgment> {
        let outer = self.hypothesis(outer)?;
        let inner = self.hypothesis(inner)?;
        let product = self.take(product)?;
        let body = self.take(body)?;
        let halves = outer.string.wrap(gap, &inner.string).ok_or(NO_SUCH_GAP)?;
        let string = body.string.substitute(&halves, &product.string);
        let string = string.ok_or("its first hypothesis is not wrapped round its second")?;
        let [first, second] = self
            .instances
            .parts(product.formula, Connective::Wrap(gap))?;
        self.instances.link(first, outer.formula)?;
        self.instances.link(second, inner.formula)?;
        Ok(Judgment { string, ..body })
    }

    fn bridge_introduction(&mut self, gap: Gap, body: StepNumber) -> Checking<Judgment> {
        let body = self.take(body)?;
        let string = body.string.close(gap).ok_or(NO_SUCH_GAP)?;
        self.introduce(string, Compound::Bridge(gap, body.formula))
    }

    fn bridge_elimination(
        &mut self,
        gap: Gap,
        [bridge, body]: [StepNumber; 2],
        hypothesis: StepNumber,
    ) -> Checking<Judgment> {
        let hypothesis = self.hypothesis(hypothesis)?;
        let bridge = self.take(bridge)?;
        let body = self.take(body)?;
        let closed = hypothesis.string.close(gap).ok_or(NO_SUCH_GAP)?;
        let string = body.string.substitute(&closed, &bridge.string);
        let string = string.ok_or("the gap of its hypothesis is not closed")?;
        let [part] = self
            .instances
            .parts(bridge.formula, Connective::Bridge(gap))?;
        self.instances.link(part, hypothesis.formula)?;
        Ok(Judgment { string, ..body })
    }

    fn split_introduction(
        &mut self,
        gap: Gap,
        body: StepNumber,
        position: u32,
    ) -> Checking<Judgment> {
        let body = self.take(body)?;
        let string = body.string.open(gap, position as usize);
        let string = string.ok_or("the gap that it opens is not the one that it names")?;
        self.introduce(string, Compound::Split(gap, body.formula))
    }

    fn split_elimination(&mut self, gap: Gap, body: StepNumber) -> Checking<Judgment> {
        let body = self.take(body)?;
        let [formula] = self.instances.parts(body.formula, Connective::Split(gap))?;
        let string = body.string.close(gap).ok_or(NO_SUCH_GAP)?;
        Ok(Judgment { string, formula })
    }

    fn box_introduction(&mut self, body: StepNumber) -> Checking<Judgment> {
        let body = self.take(body)?;
        for mark in body.string.marks() {
            if let Mark::Stretch { leaf, .. } = *mark
                && let Ok(hypothesis) = self.hypothesis(leaf)
            {
                let part = self
                    .instances
                    .parts::<1>(hypothesis.formula, Connective::Box);
                require(part.is_ok(), "a hypothesis without `□` leaves its island")?;
            }
        }
        self.introduce(body.string, Compound::Box(body.formula))
    }

    fn box_elimination(&mut self, body: StepNumber) -> Checking<Judgment> {
        let body = self.take(body)?;
        let [formula] = self.instances.parts(body.formula, Connective::Box)?;
        Ok(Judgment { formula, ..body })
    }
}

/// The end of a proof.
impl<'a> Checker<'a> {
    /// Checks that the last step proves the goal from a whole path of words. Gives
    /// [`Checked::words`] and [`Checked::path`].
    fn conclude(&mut self, choices: &[u32]) -> Checking<(Vec<StepNumber>, Path)> {
        let last = self.take(StepNumber::new(self.steps.len().wrapping_sub(1)))?;
        let is_all_used = self.unused.iter().all(Option::is_none);
        require(is_all_used, "an earlier step is never used")?;
        let goal = self.grammar.goal;
        let goal = self
            .instances
            .fresh(&[goal.category], goal.features, choices)?[0];
        let linked = self.instances.link(goal, last.formula);
        linked.map_err(|cause| format!("it does not prove the goal: {cause}"))?;

        let mut words = Vec::with_capacity(last.string.marks().len());
        let mut path = Vec::with_capacity(last.string.marks().len());
        let mut vertex = 0;
        let mut open_gaps = 0;
        for mark in last.string.marks() {
            let Mark::Stretch { leaf, number } = *mark else {
                open_gaps += 1;
                continue;
            };
            let Inference::Word(first) = self.steps[leaf.index()].inference else {
                return Err(format!("the hypothesis of step {leaf} is never discharged"));
            };
            let found = self.stretch_at(vertex, first, number);
            let (number, edge) =
                found.ok_or("the words are not those of the sentence, in order")?;
            let gaps = usize::from(self.lattice.has_gap_before(self.grammar, edge));
            require(open_gaps == gaps, "its gaps are not those of the sentence")?;
            if number == first {
                words.push(leaf);
            }
            path.push((leaf, number));
            vertex = edge.to;
            open_gaps = 0;
        }
        require(open_gaps == 0, "its gaps are not those of the sentence")?;
        require(vertex == self.lattice.end(), "it leaves words out")?;
        Ok((words, path))
    }

    /// The edge, with its number, by which the nth stretch of a word leaves a vertex.
    fn stretch_at(&self, vertex: u16, word: u32, stretch: u8) -> Option<(u32, &'a Edge)> {
        let first = &self.lattice.edges[word as usize];
        match self.lattice.stretches(self.grammar, first)?[usize::from(stretch)] {
            Stretch::Empty => None,
            Stretch::First => (first.from == vertex).then_some((word, first)),
            Stretch::Later(text) => self
                .lattice
                .leaving(vertex)
                .find(|(_, edge)| edge.lexeme == first.lexeme && edge.word == text),
        }
    }
}
