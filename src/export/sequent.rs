//! A proof in Gentzen's sequent calculus. An introduction is a right rule. A row of eliminations
//! is read from its head outwards, as left rules that end in an axiom, so a normal proof needs no cut.
//!
//! An assumption of a sequent is a step of the proof: a word, a hypothesis, or the one subproof in
//! focus, whose left rule is still to come. With terms, that subproof is a fresh variable.

use super::figure::Node;
use super::line::Face;
use super::size::SizeLimit;
use super::typesetter::Typesetter;
use crate::base::budget::{Limit, deep};
use crate::category::Connective;
use crate::proof::StepNumber;
use crate::proof::{Antecedent, Inference, Mark, Proof, Term};

struct Sequents<'a, 'b> {
    proof: &'a Proof,
    setter: &'b mut Typesetter<'a>,
    limit: &'b mut SizeLimit,
    nodes: Vec<Node>,
    /// By step, whether it is a `let` whose left rule stands further down, so that its hypotheses are assumptions.
    is_open: Vec<bool>,
    open_lets: usize,
}

/// A sequent that has been drawn.
struct Drawn {
    node: usize,
    antecedent: Antecedent,
}

/// What a node shows: `antecedent ⇒ succedent`, by a rule that stands for the inference at `step`.
struct Sequent {
    step: StepNumber,
    rule: String,
    premises: Vec<usize>,
    antecedent: Antecedent,
    succedent: StepNumber,
    focus: Option<StepNumber>,
}

pub(super) fn figure(
    setter: &mut Typesetter<'_>,
    limit: &mut SizeLimit,
) -> Result<Vec<Node>, Limit> {
    let proof = setter.proof;
    let is_open = vec![false; proof.root().index() + 1];
    let mut sequents = Sequents {
        proof,
        setter,
        limit,
        nodes: Vec::new(),
        is_open,
        open_lets: 0,
    };
    sequents.prove(proof.root())?;
    Ok(sequents.nodes)
}

/// The premise whose connective an application, a `ˇE` or a `□E` eliminates, and any argument.
fn main_premise(inference: &Inference) -> Option<(StepNumber, Option<StepNumber>)> {
    match inference.term() {
        Term::Application { function, argument } => Some((function, Some(argument))),
        Term::Same(premise) if !inference.is_introduction() => Some((premise, None)),
        Term::Same(_)
        | Term::Word(_)
        | Term::Variable
        | Term::Abstraction { .. }
        | Term::Pair(_)
        | Term::Let { .. }
        | Term::Rule(..) => None,
    }
}

/// `/L`, `/R`, or the name of a rule of the grammar.
fn rule_name(inference: &Inference) -> String {
    match inference.connective() {
        Some(connective) if inference.is_introduction() => format!("{}R", connective.sign()),
        Some(connective) => format!("{}L", connective.sign()),
        None => inference.name().to_owned(),
    }
}

/// The parts of a connective as they stand in a phrase that is made of them.
fn combined(connective: Connective, parts: &[Antecedent]) -> Option<Antecedent> {
    match connective {
        Connective::Over | Connective::Under | Connective::Product => {
            Some(parts[0].clone().concatenate(&parts[1]))
        }
        Connective::Up(gap) | Connective::Down(gap) | Connective::Wrap(gap) => {
            parts[0].wrap(gap, &parts[1])
        }
        Connective::Bridge(gap) | Connective::Split(gap) => parts[0].close(gap),
        Connective::Box => Some(parts[0].clone()),
    }
}

impl Sequents<'_, '_> {
    fn prove(&mut self, step: StepNumber) -> Result<Drawn, Limit> {
        if let Some(elimination) = self.next_let(step) {
            return self.take_apart(step, elimination);
        }
        let step = self.inside(step);
        let inference = self.proof.inference(step);
        if !inference.is_introduction() && !matches!(inference, Inference::Rule(..)) {
            let axiom = self.add(Sequent {
                step,
                rule: "Ax".to_owned(),
                premises: Vec::new(),
                antecedent: self.assumption(step),
                succedent: step,
                focus: Some(step),
            })?;
            return self.unfocus(step, step, axiom);
        }
        let mut premises = Vec::new();
        let mut antecedents = Vec::new();
        for premise in inference.premises() {
            let drawn = deep(|| self.prove(*premise))?;
            premises.push(drawn.node);
            antecedents.push(drawn.antecedent);
        }
        let antecedent = self
            .by_right_rule(inference, &antecedents)
            .unwrap_or_default();
        self.add(Sequent {
            step,
            rule: rule_name(inference),
            premises,
            antecedent,
            succedent: step,
            focus: None,
        })
    }

    /// The antecedent that a right rule makes of those of its premises. A checked proof has one.
    fn by_right_rule(&self, inference: &Inference, premises: &[Antecedent]) -> Option<Antecedent> {
        let Some(connective) = inference.connective() else {
            return Some(
                premises
                    .iter()
                    .fold(Antecedent::default(), Antecedent::concatenate),
            );
        };
        let body = &premises[0];
        let hypothesis = || Some(self.assumption(*inference.discharged().first()?));
        match connective {
            Connective::Over => body.between(&[], hypothesis()?.marks()),
            Connective::Under => body.between(hypothesis()?.marks(), &[]),
            Connective::Up(gap) => body.extract(gap, &hypothesis()?),
            Connective::Down(gap) => {
                let hypothesis = hypothesis()?;
                let (before, after) = hypothesis.around(gap)?;
                body.between(before, after)
            }
            Connective::Split(gap) => body.open(
                gap,
                self.marks_before_gap(body, inference.split_position()?),
            ),
            Connective::Product | Connective::Wrap(_) | Connective::Bridge(_) | Connective::Box => {
                combined(connective, premises)
            }
        }
    }

    /// A `ˇI` does not count the empty stretches of words, which a sequent has marks for.
    fn marks_before_gap(&self, antecedent: &Antecedent, counted: u32) -> usize {
        let is_counted = |mark: &Mark| match *mark {
            Mark::Stretch { leaf, number } => !self.proof.is_empty_stretch(leaf, number),
            Mark::Gap => true,
        };
        let positions = antecedent
            .marks()
            .iter()
            .zip(1..)
            .filter(|(mark, _)| is_counted(mark));
        positions
            .take(counted as usize)
            .last()
            .map_or(0, |(_, position)| position)
    }

    /// Proves a step by the left rule of a `let` that stands between the step and its head.
    fn take_apart(&mut self, step: StepNumber, elimination: StepNumber) -> Result<Drawn, Limit> {
        let inference = self.proof.inference(elimination);
        let [value, body] = [0, 1].map(|premise| inference.premises()[premise]);
        self.is_open[elimination.index()] = true;
        self.setter
            .terms
            .replace(elimination, Some(Term::Same(body)));
        self.open_lets += 1;
        let above = deep(|| self.prove(step))?;
        self.open_lets -= 1;
        self.setter.terms.replace(elimination, None);
        self.is_open[elimination.index()] = false;

        let hypotheses: Vec<Antecedent> = inference
            .discharged()
            .iter()
            .map(|hypothesis| self.assumption(*hypothesis))
            .collect();
        let parts = inference
            .connective()
            .and_then(|connective| combined(connective, &hypotheses));
        let value = self.inside(value);
        let antecedent =
            parts.and_then(|parts| above.antecedent.substitute(&parts, &self.assumption(value)));
        let below = self.add(Sequent {
            step: elimination,
            rule: rule_name(inference),
            premises: vec![above.node],
            antecedent: antecedent.unwrap_or_default(),
            succedent: step,
            focus: Some(value),
        })?;
        self.unfocus(step, value, below)
    }

    /// The step, or the body of a `let` that is open.
    fn inside(&self, mut step: StepNumber) -> StepNumber {
        while self.is_open[step.index()] {
            step = self.proof.inference(step).premises()[1];
        }
        step
    }

    /// The `let` that is nearest to the head of a step, among those between the two.
    fn next_let(&self, mut step: StepNumber) -> Option<StepNumber> {
        let mut found = None;
        loop {
            step = self.inside(step);
            let inference = self.proof.inference(step);
            if let Term::Let { value, .. } = inference.term() {
                found = Some(step);
                step = value;
            } else if let Some((main, _)) = main_premise(inference) {
                step = main;
            } else {
                return found;
            }
        }
    }

    /// Goes down by left rules from a sequent that assumes `focus` to the one that assumes its head.
    fn unfocus(
        &mut self,
        succedent: StepNumber,
        mut focus: StepNumber,
        mut above: Drawn,
    ) -> Result<Drawn, Limit> {
        loop {
            let inference = self.proof.inference(focus);
            if inference.premises().is_empty() {
                return Ok(above);
            }
            let Some((main, argument)) = main_premise(inference) else {
                return self.cut(succedent, focus, above);
            };
            let next = self.inside(main);
            let mut premises = vec![above.node];
            let mut parts = vec![self.assumption(next)];
            if let Some(argument) = argument {
                let drawn = deep(|| self.prove(argument))?;
                premises.insert(0, drawn.node);
                parts.insert(
                    usize::from(inference.premises()[0] == main),
                    drawn.antecedent,
                );
            }
            let phrase = inference
                .connective()
                .and_then(|connective| combined(connective, &parts));
            let antecedent = phrase.and_then(|phrase| {
                above
                    .antecedent
                    .substitute(&self.assumption(focus), &phrase)
            });
            above = self.add(Sequent {
                step: focus,
                rule: rule_name(inference),
                premises,
                antecedent: antecedent.unwrap_or_default(),
                succedent,
                focus: Some(next),
            })?;
            focus = next;
        }
    }

    /// Only a proof that is not normal has an introduction in focus.
    fn cut(
        &mut self,
        succedent: StepNumber,
        focus: StepNumber,
        above: Drawn,
    ) -> Result<Drawn, Limit> {
        let lemma = deep(|| self.prove(focus))?;
        let antecedent = above
            .antecedent
            .substitute(&self.assumption(focus), &lemma.antecedent);
        self.add(Sequent {
            step: focus,
            rule: "Cut".to_owned(),
            premises: vec![lemma.node, above.node],
            antecedent: antecedent.unwrap_or_default(),
            succedent,
            focus: None,
        })
    }

    /// A step as an antecedent by itself.
    fn assumption(&self, step: StepNumber) -> Antecedent {
        Antecedent::leaf(step, std::iter::repeat_n(true, self.proof.gaps(step) + 1))
    }

    fn add(&mut self, sequent: Sequent) -> Result<Drawn, Limit> {
        let Sequent {
            step,
            rule,
            premises,
            antecedent,
            succedent,
            focus,
        } = sequent;
        let variable = focus.filter(|focus| !self.proof.inference(*focus).premises().is_empty());
        if let Some(focus) = variable {
            self.setter.terms.replace(focus, Some(Term::Variable));
        }
        let setter = &*self.setter;
        let statement = setter.configuration(antecedent.marks(), |leaf| setter.labelled(leaf));
        let brief = setter.configuration(antecedent.marks(), |leaf| setter.conclusion(leaf));
        let mut node = Node {
            step,
            premises,
            label: Some(setter.rule(&rule)),
            statement: vec![
                statement
                    .with(Face::Roman, " ⇒ ")
                    .then(setter.labelled(succedent)),
            ],
            brief: brief
                .with(Face::Roman, " ⇒ ")
                .then(setter.conclusion(succedent)),
            ..Node::default()
        };
        // A step's formula is over its words and hypotheses, so only a sequent that assumes just those has one.
        if variable.is_none() && self.open_lets == 0 {
            node.statement.extend(setter.denotation(succedent));
        }
        if let Some(focus) = variable {
            self.setter.terms.replace(focus, None);
        }
        self.limit.take(node.bytes())?;
        self.nodes.push(node);
        Ok(Drawn {
            node: self.nodes.len() - 1,
            antecedent,
        })
    }
}
