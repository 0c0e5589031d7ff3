//! The proof net of a proof, after Roorda, *Resource Logics*: each category unfolded to its basic
//! categories, and those linked in pairs. The parts of what is sought are unfolded in reverse
//! order, so that in the Lambek calculus the links do not cross. Where a phrase is wrapped, they do.

use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

use super::line::Line;
use super::size::SizeLimit;
use super::typesetter::Typesetter;
use crate::base::budget::{Limit, deep};
use crate::category::{Connective, Kind};
use crate::proof::FormulaId;
use crate::proof::StepNumber;
use crate::proof::{Formula, Inference, Linking, Proof};

/// What a vertex counts for against the size limit.
const VERTEX_BYTES: usize = 256;

/// An occurrence of a category or of a part of one.
pub(super) struct Vertex {
    /// The name of a basic category, or else the connective.
    pub(super) label: Line,
    /// Earlier vertices, from left to right. A basic category has none.
    pub(super) parts: Vec<usize>,
    /// Whether it is sought, and not given.
    pub(super) is_output: bool,
    /// Whether its two parts stay in one subproof, where those of a tensor go to two.
    pub(super) is_par: bool,
}

/// A word, a use of a rule as a silent word, or the goal.
pub(super) struct Terminal {
    pub(super) step: StepNumber,
    /// Its vertices are those after the previous terminal's, up to this one.
    pub(super) vertex: usize,
    pub(super) word: Line,
    pub(super) category: Line,
}

#[derive(Default)]
pub(super) struct Net {
    /// The basic categories among them are in order from left to right.
    pub(super) vertices: Vec<Vertex>,
    pub(super) terminals: Vec<Terminal>,
    /// The axiom links, each with its left end first, in the order of their right ends.
    pub(super) links: Vec<[usize; 2]>,
}

struct Unfolder<'a> {
    setter: &'a Typesetter<'a>,
    linking: &'a Linking,
    limit: &'a mut SizeLimit,
    vertices: Vec<Vertex>,
    /// The basic formulas from left to right, each with its vertex.
    basic: Vec<(FormulaId, usize)>,
}

impl Net {
    pub(super) fn new(setter: &Typesetter<'_>, limit: &mut SizeLimit) -> Result<Net, Limit> {
        let proof = setter.proof;
        let linking = &proof.linking();
        let mut unfolder = Unfolder {
            setter,
            linking,
            limit,
            vertices: Vec::new(),
            basic: Vec::new(),
        };
        let mut terminals = Vec::new();
        for step in words_and_rules(proof) {
            terminals.push(match setter.word(step) {
                Some(word) => Terminal {
                    step,
                    vertex: unfolder.unfold(proof.concluded(step), false)?,
                    word,
                    category: setter.conclusion(step),
                },
                None => Terminal {
                    step,
                    vertex: unfolder.rule(step)?,
                    word: Line::default(),
                    category: Line::roman("(rule)"),
                },
            });
        }
        for [goal, _] in &linking.goal.links {
            let step = proof.root();
            terminals.push(Terminal {
                step,
                vertex: unfolder.unfold(*goal, true)?,
                word: Line::default(),
                category: setter.conclusion(step),
            });
        }
        Ok(Net {
            links: axiom_links(linking, &unfolder.basic),
            vertices: unfolder.vertices,
            terminals,
        })
    }
}

/// The steps that are words or rules, from left to right. A rule stands after its last word.
fn words_and_rules(proof: &Proof) -> Vec<StepNumber> {
    let positions: FxHashMap<StepNumber, usize> =
        proof.checked().words.iter().copied().zip(0..).collect();
    let mut terminals = Vec::new();
    // By step, the position of its last word.
    let mut last: Vec<Option<usize>> = Vec::new();
    for step in proof.steps() {
        let inference = proof.inference(step);
        let above = inference
            .premises()
            .iter()
            .filter_map(|premise| last[premise.index()])
            .max();
        last.push(positions.get(&step).copied().or(above));
        if matches!(inference, Inference::Word(_) | Inference::Rule(..)) {
            terminals.push((last.iter().rev().find_map(|position| *position), step));
        }
    }
    terminals.sort_unstable();
    terminals.into_iter().map(|(_, step)| step).collect()
}

/// A chain of linked occurrences leads through hypotheses from one terminal to another.
fn axiom_links(linking: &Linking, basic: &[(FormulaId, usize)]) -> Vec<[usize; 2]> {
    let mut chains = UnionFind::new(linking.formulas.len());
    for step in linking.steps.iter().chain([&linking.goal]) {
        for [wanted, found] in step
            .links
            .iter()
            .flat_map(|link| linking.basic_links(*link))
        {
            chains.union(wanted.0, found.0);
        }
    }
    let mut left_ends = FxHashMap::default();
    let mut links = Vec::new();
    for (formula, vertex) in basic {
        if let Some(left) = left_ends.insert(chains.find_mut(formula.0), *vertex) {
            links.push([left, *vertex]);
        }
    }
    links
}

impl Unfolder<'_> {
    fn add(&mut self, vertex: Vertex) -> Result<usize, Limit> {
        self.limit.take(VERTEX_BYTES)?;
        self.vertices.push(vertex);
        Ok(self.vertices.len() - 1)
    }

    /// Gives the vertex of a formula.
    fn unfold(&mut self, formula: FormulaId, is_output: bool) -> Result<usize, Limit> {
        let Formula::Compound(compound) = self.setter.proof.formula(formula) else {
            self.basic.push((formula, self.vertices.len()));
            let label = self.setter.category(formula);
            return self.add(Vertex {
                label,
                parts: Vec::new(),
                is_output,
                is_par: false,
            });
        };
        let connective = compound.connective();
        let mut written: Vec<(usize, &FormulaId)> = compound.parts().iter().enumerate().collect();
        if is_output {
            written.reverse();
        }
        let mut parts = Vec::new();
        for (position, part) in written {
            parts.push(deep(|| {
                self.unfold(*part, is_output != connective.is_argument(position))
            })?);
        }
        let is_par = match compound.kind() {
            Kind::Function { .. } => is_output,
            Kind::Pair(..) => !is_output,
            Kind::Transparent(_) => false,
        };
        self.add(Vertex {
            label: Line::roman(self.setter.sign(connective)),
            parts,
            is_output,
            is_par,
        })
    }

    /// Gives the vertex of a rule, as the category `last\…\first\mother`.
    fn rule(&mut self, step: StepNumber) -> Result<usize, Limit> {
        let mut daughters = Vec::new();
        for [daughter, _] in self.linking.steps[step.index()].links.iter().rev() {
            daughters.push(self.unfold(*daughter, true)?);
        }
        let mut vertex = self.unfold(self.setter.proof.concluded(step), false)?;
        for daughter in daughters.into_iter().rev() {
            let label = Line::roman(Connective::Under.sign());
            vertex = self.add(Vertex {
                label,
                parts: vec![daughter, vertex],
                is_output: false,
                is_par: false,
            })?;
        }
        Ok(vertex)
    }
}

/// By link, its level: one above the highest that it spans or crosses.
pub(super) fn levels(links: &[[usize; 2]]) -> Vec<usize> {
    // The links come in the order of their right ends, so those that can hide others come later.
    let mut levels = Vec::new();
    let mut visible: Vec<(usize, usize)> = Vec::new();
    for [left, right] in links {
        let under = visible.drain(visible.partition_point(|(end, _)| end < left)..);
        let level = under.map(|(_, level)| level).max().unwrap_or(0) + 1;
        visible.push((*right, level));
        levels.push(level);
    }
    levels
}
