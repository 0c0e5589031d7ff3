//! A proof in Gentzen's sequent calculus. An introduction is a right rule. A row of eliminations
//! is read from its head outwards, as left rules that end in an axiom, so a normal proof needs no cut.

use super::Room;
use super::figure::{Node, Notation};
use super::line::{Face, Line};
use crate::base::budget::{Limit, deep};
use crate::proof::Inference;

struct Sequents<'a> {
    notation: &'a Notation<'a>,
    room: &'a mut Room,
    nodes: Vec<Node>,
    /// By step, whether it eliminates a product that a left rule below has taken apart.
    is_open: Vec<bool>,
}

/// The sequent that a step proves, with the subproof `focus` taken as one assumption.
#[derive(Clone, Copy)]
struct Sequent {
    step: u32,
    focus: Option<u32>,
}

pub(super) fn figure(notation: &Notation<'_>, room: &mut Room) -> Result<Vec<Node>, Limit> {
    let is_open = vec![false; notation.proof.root() as usize + 1];
    let mut sequents = Sequents {
        notation,
        room,
        nodes: Vec::new(),
        is_open,
    };
    sequents.prove(notation.proof.root())?;
    Ok(sequents.nodes)
}

impl Sequents<'_> {
    fn prove(&mut self, step: u32) -> Result<usize, Limit> {
        if let Some((elimination, pair)) = self.next_product(step) {
            self.is_open[elimination as usize] = true;
            let above = deep(|| self.prove(step))?;
            self.is_open[elimination as usize] = false;
            let top = self.add(
                elimination,
                "*L",
                vec![above],
                Sequent {
                    step,
                    focus: Some(pair),
                },
            )?;
            return self.unfocus(step, pair, top);
        }
        let step = self.inside(step);
        let inference = self.notation.proof.inference(step);
        let name = match inference {
            Inference::OverIntroduction { .. } => "/R",
            Inference::UnderIntroduction { .. } => "\\R",
            Inference::ProductIntroduction(_) => "*R",
            Inference::Rule(..) => inference.name(),
            _ => {
                let axiom = self.add(
                    step,
                    "Ax",
                    Vec::new(),
                    Sequent {
                        step,
                        focus: Some(step),
                    },
                )?;
                return self.unfocus(step, step, axiom);
            }
        };
        let premises = inference
            .premises()
            .iter()
            .map(|premise| deep(|| self.prove(*premise)));
        let premises = premises.collect::<Result<_, _>>()?;
        self.add(step, name, premises, Sequent { step, focus: None })
    }

    /// The step, or the body of a product elimination that is open.
    fn inside(&self, mut step: u32) -> u32 {
        while self.is_open[step as usize] {
            step = self.notation.proof.inference(step).premises()[1];
        }
        step
    }

    /// The product elimination that stands between a step and its head, and that product.
    fn next_product(&self, mut step: u32) -> Option<(u32, u32)> {
        let mut found = None;
        loop {
            let inside = self.inside(step);
            step = match *self.notation.proof.inference(inside) {
                Inference::OverElimination([function, _])
                | Inference::UnderElimination([_, function]) => function,
                Inference::ProductElimination {
                    premises: [pair, _],
                    ..
                } => found.insert((inside, pair)).1,
                _ => return found,
            };
        }
    }

    /// Goes down from the node `above`, which assumes `focus`, to the sequent that does not.
    fn unfocus(&mut self, step: u32, mut focus: u32, mut above: usize) -> Result<usize, Limit> {
        loop {
            focus = self.inside(focus);
            let (name, function, argument) = match *self.notation.proof.inference(focus) {
                Inference::Word(_) | Inference::Hypothesis(_) => return Ok(above),
                Inference::OverElimination([function, argument]) => {
                    ("/L", Some(function), argument)
                }
                Inference::UnderElimination([argument, function]) => {
                    ("\\L", Some(function), argument)
                }
                _ => ("Cut", None, focus),
            };
            let premises = vec![deep(|| self.prove(argument))?, above];
            above = self.add(
                focus,
                name,
                premises,
                Sequent {
                    step,
                    focus: function,
                },
            )?;
            let Some(function) = function else {
                return Ok(above);
            };
            focus = function;
        }
    }

    fn add(
        &mut self,
        step: u32,
        name: &str,
        premises: Vec<usize>,
        sequent: Sequent,
    ) -> Result<usize, Limit> {
        let (mut assumptions, mut antecedent) = (Vec::new(), Line::default());
        self.assumptions(sequent, &mut assumptions);
        for assumption in assumptions {
            antecedent.push(Face::Roman, if antecedent.is_empty() { "" } else { ", " });
            antecedent.append(self.notation.conclusion(assumption));
        }
        let (statement, bare) = self
            .notation
            .judgment(&antecedent.with(Face::Roman, " ⇒ "), sequent.step);
        let node = Node {
            step,
            premises,
            label: Some(self.notation.rule(name)),
            statement,
            bare,
            ..Node::default()
        };
        self.room.take(node.bytes())?;
        self.nodes.push(node);
        Ok(self.nodes.len() - 1)
    }

    /// Adds the steps whose conclusions are the antecedent.
    fn assumptions(&self, sequent: Sequent, out: &mut Vec<u32>) {
        let step = self.inside(sequent.step);
        let (inference, start) = (self.notation.proof.inference(step), out.len());
        if sequent.focus.map(|focus| self.inside(focus)) == Some(step)
            || inference.premises().is_empty()
        {
            return out.push(step);
        }
        let add = |step: &u32, out: &mut _| {
            deep(|| {
                self.assumptions(
                    Sequent {
                        step: *step,
                        ..sequent
                    },
                    out,
                )
            })
        };
        let (mut pair, mut premises) = (Vec::new(), inference.premises());
        if let Inference::ProductElimination { .. } = inference {
            add(&premises[0], &mut pair);
            premises = &premises[1..];
        }
        premises.iter().for_each(|premise| add(premise, out));
        let discharged = inference.discharged();
        if let Some(at) = discharged
            .first()
            .and_then(|first| out[start..].iter().position(|step| step == first))
        {
            out.splice(start + at..start + at + discharged.len(), pair);
        }
    }
}
