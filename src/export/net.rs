//! The proof net of a proof, after Roorda, *Resource Logics*: each category unfolded to its basic
//! categories, and those linked in pairs. The sides of what is sought are unfolded in reverse
//! order, so that the links do not cross.

use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

use super::Room;
use super::figure::Notation;
use super::line::Line;
use crate::base::budget::{Limit, deep};
use crate::category::{Compound, Kind};
use crate::proof::{Formula, Term};

/// An occurrence of a category or of a part of one.
pub(super) struct Vertex {
    /// The name of a basic category, or else the connective.
    pub(super) label: Line,
    /// Earlier vertices, from left to right.
    pub(super) sides: Option<[usize; 2]>,
    /// Whether it is sought, and not given.
    pub(super) is_output: bool,
    /// Whether its sides stay in one subproof, where those of a tensor go to two.
    pub(super) is_par: bool,
}

/// A word, a use of a rule as a silent word, or the goal.
pub(super) struct Terminal {
    pub(super) step: u32,
    /// Its vertices are those after the previous terminal's, up to this one.
    pub(super) vertex: usize,
    pub(super) word: Line,
    pub(super) category: Line,
}

pub(super) struct Net {
    /// The basic categories among them are in order from left to right.
    pub(super) vertices: Vec<Vertex>,
    pub(super) terminals: Vec<Terminal>,
    /// The axiom links, each with its left end first.
    pub(super) links: Vec<[usize; 2]>,
}

#[derive(Clone, Copy)]
enum Occurrence {
    /// The formula that it copies.
    Basic(u32),
    /// The sides are other copies.
    Compound(Compound<usize>),
}

/// Replays the proof on fresh copies of its formulas, to learn which occurrences it identifies.
struct Linker<'a> {
    notation: &'a Notation<'a>,
    room: &'a mut Room,
    copies: Vec<Occurrence>,
    same: Vec<[usize; 2]>,
    /// By step, the copy that it concludes.
    concluded: Vec<usize>,
}

impl Net {
    pub(super) fn new(notation: &Notation<'_>, room: &mut Room) -> Result<Net, Limit> {
        let proof = notation.proof;
        let mut linker = Linker {
            notation,
            room,
            copies: Vec::new(),
            same: Vec::new(),
            concluded: Vec::new(),
        };
        let terminals = linker.terminals()?;
        let goal = linker.copy(proof.concluded(proof.root()))?;
        linker.identify(goal, linker.concluded[proof.root() as usize]);

        let (mut net, mut basic) = (
            Net {
                vertices: vec![],
                terminals: vec![],
                links: vec![],
            },
            Vec::new(),
        );
        for (step, copy) in terminals.into_iter().chain([(proof.root(), goal)]) {
            let vertex = net.unfold(&linker, copy, copy == goal, &mut basic);
            let (word, category) = match notation.word(step) {
                _ if copy == goal => (Line::default(), notation.conclusion(step)),
                Some(word) => (word, notation.conclusion(step)),
                None => (Line::default(), Line::roman("(rule)")),
            };
            net.terminals.push(Terminal {
                step,
                vertex,
                word,
                category,
            });
        }
        net.links = linker.links(&basic);
        Ok(net)
    }

    /// Gives the vertex of a copy. Each basic category in it is added to `basic`, with its vertex.
    fn unfold(
        &mut self,
        linker: &Linker<'_>,
        copy: usize,
        is_output: bool,
        basic: &mut Vec<(usize, usize)>,
    ) -> usize {
        let vertex = match linker.copies[copy] {
            Occurrence::Basic(formula) => {
                basic.push((copy, self.vertices.len()));
                Vertex {
                    label: linker.notation.category(formula),
                    sides: None,
                    is_output,
                    is_par: false,
                }
            }
            Occurrence::Compound(compound) => {
                let connective = compound.connective();
                let is_product = match compound.kind() {
                    Kind::Function { .. } => false,
                    Kind::Pair(..) => true,
                    Kind::Transparent(only) => {
                        return deep(|| self.unfold(linker, *only, is_output, basic));
                    }
                };
                let mut sides = [0, 1].map(|side| {
                    (
                        compound.parts()[side],
                        is_output != connective.is_argument(side),
                    )
                });
                sides.rotate_left(usize::from(is_output));
                let sides = sides
                    .map(|(side, is_output)| deep(|| self.unfold(linker, side, is_output, basic)));
                let label = Line::roman(linker.notation.sign(connective));
                Vertex {
                    label,
                    sides: Some(sides),
                    is_output,
                    is_par: is_output != is_product,
                }
            }
        };
        self.vertices.push(vertex);
        self.vertices.len() - 1
    }
}

/// By link, its level: one above the highest that it spans or crosses.
pub(super) fn levels(links: &[[usize; 2]]) -> Vec<usize> {
    // The links come in the order of their right ends, so those that can hide others come later.
    let (mut levels, mut visible) = (Vec::new(), Vec::<(usize, usize)>::new());
    for [left, right] in links {
        let under = visible.drain(visible.partition_point(|(end, _)| end < left)..);
        let level = under.map(|(_, level)| level).max().unwrap_or(0) + 1;
        visible.push((*right, level));
        levels.push(level);
    }
    levels
}

impl Linker<'_> {
    /// Replays the proof. Gives the step and the copy of each word and rule, from left to right.
    fn terminals(&mut self) -> Result<Vec<(u32, usize)>, Limit> {
        let proof = self.notation.proof;
        let places: FxHashMap<u32, usize> =
            proof.checked().words.iter().copied().zip(0..).collect();
        // By step, the place of its last word. A rule stands after that.
        let (mut terminals, mut last) = (Vec::new(), Vec::<Option<usize>>::new());
        for step in 0..=proof.root() {
            let above = proof
                .inference(step)
                .premises()
                .iter()
                .filter_map(|premise| last[*premise as usize])
                .max();
            last.push(places.get(&step).copied().or(above));
            let place = last.iter().rev().find_map(|place| *place);
            terminals.extend(self.step(step)?.map(|copy| (place, step, copy)));
        }
        terminals.sort_unstable();
        Ok(terminals
            .into_iter()
            .map(|(_, step, copy)| (step, copy))
            .collect())
    }

    /// The axiom links between some basic copies, each given with its vertex. A chain of
    /// identified occurrences leads through hypotheses from one terminal to another.
    fn links(&self, basic: &[(usize, usize)]) -> Vec<[usize; 2]> {
        let (mut chains, mut ends) = (UnionFind::new(self.copies.len()), FxHashMap::default());
        for [a, b] in &self.same {
            chains.union(*a, *b);
        }
        let link = |&(copy, vertex)| {
            ends.insert(chains.find_mut(copy), vertex)
                .map(|left| [left, vertex])
        };
        basic.iter().filter_map(link).collect()
    }

    fn join(&mut self, compound: Compound<usize>) -> usize {
        self.copies.push(Occurrence::Compound(compound));
        self.copies.len() - 1
    }

    fn copy(&mut self, formula: u32) -> Result<usize, Limit> {
        self.room.take(256)?;
        if let Formula::Compound(compound) = self.notation.proof.formula(formula) {
            let parts = compound.try_map(|_, part| deep(|| self.copy(part)))?;
            return Ok(self.join(parts));
        }
        self.copies.push(Occurrence::Basic(formula));
        Ok(self.copies.len() - 1)
    }

    fn sides(&self, copy: usize) -> Vec<usize> {
        match self.copies[copy] {
            Occurrence::Basic(_) => Vec::new(),
            Occurrence::Compound(compound) => compound.parts().to_vec(),
        }
    }

    fn identify(&mut self, a: usize, b: usize) {
        if let Occurrence::Basic(_) = self.copies[a] {
            return self.same.push([a, b]);
        }
        self.sides(a)
            .into_iter()
            .zip(self.sides(b))
            .for_each(|(a, b)| deep(|| self.identify(a, b)));
    }

    /// Gives the category of the terminal that the step brings, if it brings one.
    fn step(&mut self, step: u32) -> Result<Option<usize>, Limit> {
        let proof = self.notation.proof;
        let of = |steps: &[u32]| {
            steps
                .iter()
                .map(|step| self.concluded[*step as usize])
                .collect::<Vec<_>>()
        };
        let inference = proof.inference(step);
        let (premises, hypotheses, mut terminal) =
            (of(inference.premises()), of(inference.discharged()), None);
        let conclusion = match (inference.term(), inference.connective()) {
            (Term::Word(_), _) => *terminal.insert(self.copy(proof.concluded(step))?),
            (_, Some(connective)) if inference.is_introduction() => {
                let mut bodies = premises.iter();
                self.join(connective.with(|part| match connective.is_argument(part) {
                    true => hypotheses[0],
                    false => bodies.next().copied().unwrap_or(0),
                }))
            }
            (Term::Application { function, argument }, Some(connective)) => {
                let sides = self.sides(self.concluded[function as usize]);
                let wanted = usize::from(connective.is_argument(1));
                self.identify(sides[wanted], self.concluded[argument as usize]);
                sides[1 - wanted]
            }
            (Term::Let { .. }, _) => {
                self.sides(premises[0])
                    .into_iter()
                    .zip(hypotheses)
                    .for_each(|(a, b)| self.identify(a, b));
                premises[1]
            }
            (Term::Same(_), _) => self.sides(premises[0])[0],
            (
                Term::Variable
                | Term::Application { .. }
                | Term::Abstraction { .. }
                | Term::Pair(_),
                _,
            ) => self.copy(proof.concluded(step))?,
            (Term::Rule(_, daughters), _) => {
                let mother = self.copy(proof.concluded(step))?;
                for (daughter, premise) in daughters.iter().zip(premises) {
                    let wanted = self.copy(proof.concluded(*daughter))?;
                    self.identify(wanted, premise);
                    terminal =
                        Some(self.join(Compound::Under([wanted, terminal.unwrap_or(mother)])));
                }
                mother
            }
        };
        self.concluded.push(conclusion);
        Ok(terminal)
    }
}
