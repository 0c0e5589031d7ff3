//! Fits a proof tree to a width. Where it is too wide a subproof is set apart under a name, as
//! logicians do by hand, and a stub with that name takes its place.

use std::ops::Range;

use super::exhibit::Section;
use super::figure::{Node, Words};
use super::format::Style;
use super::line::{Face, Line};
use super::options::Exporter;
use super::ruler::Ruler;
use super::size::SizeLimit;
use super::typesetter::Typesetter;
use super::{deduction, sequent};
use crate::base::budget::{EXPORT_BYTES, Limit};
use crate::base::sort::StableSort;
use crate::proof::Proof;
use crate::proof::StepNumber;

/// A tree is cut at this depth too, since browsers nest elements only so far.
const DEPTH: usize = 100;

/// The size of a bar's label in print.
pub(super) const LABEL: f64 = 0.8;

/// A node with all above it. Lengths are from its top left corner.
#[derive(Default)]
pub(super) struct Block {
    pub(super) step: StepNumber,
    /// Blocks, each with its corner.
    pub(super) premises: Vec<(usize, [f64; 2])>,
    /// What stands on the bar of a leaf.
    pub(super) word: Option<Line>,
    pub(super) label: Option<Line>,
    /// What stands under the bar.
    pub(super) lines: Vec<Line>,
    /// For a stub, the block that it stands for.
    pub(super) apart: Option<usize>,
    /// The words above it.
    pub(super) words: Option<Words>,
    /// The left and right ends of the bar.
    pub(super) bar: [f64; 2],
    /// Where the room for the bar begins.
    pub(super) level: f64,
    /// What the bar below it must reach over.
    foot: [f64; 2],
    pub(super) width: f64,
    pub(super) height: f64,
    depth: usize,
}

pub(super) struct Layout {
    pub(super) blocks: Vec<Block>,
    /// The whole proof, then the subproofs that are set apart, with their names.
    pub(super) trees: Vec<(Option<Line>, usize)>,
    /// With the features settled.
    pub(super) options: Exporter,
    ruler: Ruler,
    /// Whether the leaves stand in one row at the top, and not each just above its use.
    hangs: bool,
    /// The width that a tree should fit.
    most: f64,
}

/// The nodes of a proof's tree, with the root last.
pub(super) fn figure(
    proof: &Proof,
    options: &Exporter,
    ruler: Ruler,
    limit: &mut SizeLimit,
) -> Result<Vec<Node>, Limit> {
    let short = options.eta_short.then(|| proof.eta_short());
    let drawn = short.as_ref().map_or(proof, |(short, _)| short);
    let mut setter = Typesetter::new(drawn, options, ruler);
    setter.formulas.check()?;
    setter.compose()?;
    let mut nodes = match options.style {
        Style::Sequent => sequent::figure(&mut setter, limit)?,
        Style::Natural | Style::Judgments | Style::Net => deduction::figure(&setter, limit)?,
    };
    if let Some((_, originals)) = &short {
        for node in &mut nodes {
            node.step = originals[node.step.index()];
        }
    }
    Ok(nodes)
}

fn name(number: usize) -> Line {
    Line::new(Face::Italic, "D").with(Face::Subscript, &number.to_string())
}

impl Layout {
    pub(super) fn new(
        proof: &Proof,
        options: &Exporter,
        ruler: Ruler,
        limit: &mut SizeLimit,
    ) -> Result<Self, Limit> {
        if options.features.is_some() || !proof.checked().grammar.has_features() {
            return Layout::fitted(proof, options, ruler, limit);
        }
        // Unless they are asked for, features are not worth breaking a tree up.
        if limit.wasted < EXPORT_BYTES {
            let mut trial = *limit;
            match Layout::fitted(proof, options, ruler, &mut trial) {
                Ok(layout) if layout.trees.len() == 1 => {
                    *limit = trial;
                    return Ok(layout);
                }
                Ok(_) => limit.wasted += limit.left - trial.left,
                Err(_) => limit.wasted += EXPORT_BYTES,
            }
        }
        Layout::fitted(proof, &options.features(false), ruler, limit)
    }

    fn fitted(
        proof: &Proof,
        options: &Exporter,
        ruler: Ruler,
        limit: &mut SizeLimit,
    ) -> Result<Self, Limit> {
        let nodes = figure(proof, options, ruler, limit)?;
        let hangs = options.style == Style::Natural;
        let most = ruler.columns(options.columns());
        let mut layout = Layout {
            blocks: Vec::new(),
            trees: Vec::new(),
            options: *options,
            ruler,
            hangs,
            most,
        };
        let shares = layout.shares(&nodes);
        layout.blocks.resize_with(nodes.len(), Block::default);
        for index in 0..nodes.len() {
            layout.blocks[index] = layout.fit(&nodes, index, &shares, proof);
        }
        layout.name_trees(nodes.len() - 1);
        Ok(layout)
    }

    /// By node, the width that its statement may take, so that it and its sisters fit side by side.
    fn shares(&self, nodes: &[Node]) -> Vec<f64> {
        let column = self.ruler.column();
        let mut shares = vec![self.most - 8.0 * column; nodes.len()];
        for node in nodes {
            // Each also needs a label and a gap, and the bar below needs its label.
            let share =
                (self.most - 4.0 * column) / node.premises.len().max(2) as f64 - 6.0 * column;
            node.premises
                .iter()
                .for_each(|premise| shares[*premise] = share.max(8.0 * column));
        }
        shares
    }

    /// The lines that go above a section's trees: its input, unless the one tree shows it, and its title.
    pub(super) fn captions(&self, section: &Section<'_>, is_alone: bool) -> Vec<Line> {
        let is_evident = is_alone
            && if self.hangs {
                self.trees.len() == 1
            } else {
                section.proof.is_of_sequent()
            };
        section.captions(!is_evident, self.ruler, self.most)
    }

    /// The blocks of a tree, each after its premises and with its corner.
    pub(super) fn placed(&self, root: usize) -> Vec<(&Block, [f64; 2])> {
        let mut placed = Vec::new();
        let mut agenda = vec![(root, [0.0; 2])];
        while let Some((index, [x, y])) = agenda.pop() {
            let block = &self.blocks[index];
            agenda.extend(
                block
                    .premises
                    .iter()
                    .map(|(premise, [dx, dy])| (*premise, [x + dx, y + dy])),
            );
            placed.push((block, [x, y]));
        }
        placed.reverse();
        placed
    }

    /// A node's block. While that is too wide or too deep, its premises are set apart, the widest first.
    fn fit(&mut self, nodes: &[Node], index: usize, shares: &[f64], proof: &Proof) -> Block {
        let node = &nodes[index];
        let mut premises = nodes[index].premises.clone();
        let mut widest_first: Vec<usize> = (0..premises.len()).collect();
        widest_first.stable_sort_by(|a, b| {
            self.blocks[premises[*b]]
                .width
                .total_cmp(&self.blocks[premises[*a]].width)
        });
        let mut block = self.block(node, &premises, shares[index]);
        for position in widest_first {
            let premise = premises[position];
            let is_deep = self.blocks[premise].depth >= DEPTH && self.most.is_finite();
            if (block.width <= self.most && !is_deep) || self.blocks[premise].depth == 0 {
                continue;
            }
            let stub = self.stub(&nodes[premise], premise, shares[premise], proof);
            if is_deep || stub.width < self.blocks[premise].width {
                premises[position] = self.blocks.len();
                self.blocks.push(stub);
                block = self.block(node, &premises, shares[index]);
            }
        }
        block
    }

    /// What stands in the place of the block `apart`: its words, its name and its statement.
    fn stub(&self, node: &Node, apart: usize, share: f64, proof: &Proof) -> Block {
        let most = share.min(32.0 * self.ruler.column());
        let words = node.words.as_ref().map(|words| match words {
            Words::Span(span) => self.abridge(proof, span, most),
            Words::String(string) => self.abridge_string(string, most),
        });
        // The names are given out last; this one keeps room for them.
        let (word, label) = words.map_or((name(99), Line::default()), |words| (words, name(99)));
        let leaf = Node {
            step: node.step,
            word: Some(word),
            label: Some(label),
            statement: vec![node.brief.clone()],
            words: node.words.clone(),
            ..Node::default()
        };
        Block {
            apart: Some(apart),
            ..self.block(&leaf, &[], share)
        }
    }

    /// The words of a span, without those in the middle if they are wider than `most`.
    fn abridge(&self, proof: &Proof, span: &Range<usize>, most: f64) -> Line {
        let checked = proof.checked();
        let text: Vec<char> = checked
            .lattice
            .text
            .chars()
            .skip(span.start)
            .take(span.len())
            .collect();
        let words = |part: &[char]| Line::roman(String::from_iter(part).trim());
        let edges = checked.words.iter().filter_map(|step| proof.edge(*step));
        let stems =
            edges.filter(|edge| !edge.span.is_empty() && !checked.grammar.is_suffix(edge.lexeme));
        let starts = stems
            .map(|edge| edge.span.start)
            .filter(|start| span.start < *start && *start < span.end);
        let cuts: Vec<usize> = starts.map(|start| start - span.start).collect();
        let fits = |part: &[char]| self.ruler.width(&words(part)) <= 0.45 * most;
        let first = cuts
            .iter()
            .take_while(|cut| fits(&text[..**cut]))
            .last()
            .or(cuts.first());
        let last = cuts
            .iter()
            .rev()
            .take_while(|cut| fits(&text[**cut..]))
            .last();
        let start =
            words(&text[..first.map_or(text.len(), |first| *first)]).with(Face::Roman, " …");
        let ends = last.map(|last| {
            start
                .clone()
                .with(Face::Roman, " ")
                .then(words(&text[*last..]))
        });
        let mut wordiest_first = [words(&text)].into_iter().chain(ends).chain([start]);
        wordiest_first
            .find(|line| self.ruler.width(line) <= most)
            .unwrap_or_else(|| Line::roman("…"))
    }

    /// The start of a string, if it is wider than `most`.
    fn abridge_string(&self, string: &Line, most: f64) -> Line {
        if self.ruler.width(string) <= most {
            return string.clone();
        }
        let lines = self.ruler.wrap(string, most - 3.0 * self.ruler.column());
        lines
            .into_iter()
            .next()
            .unwrap_or_default()
            .with(Face::Roman, " …")
    }

    /// The upper part of a node's block: its word or its premises side by side, and a bar under them.
    fn above_bar(&self, node: &Node, premises: &[usize]) -> Block {
        let ruler = self.ruler;
        let mut block = Block::default();
        let above = || premises.iter().map(|premise| &self.blocks[*premise]);
        let is_under_word = node.word.is_some() || (self.hangs && premises.is_empty());
        block.level = above().map(|premise| premise.height).fold(0.0, f64::max);
        block.level += if is_under_word { ruler.line() } else { 0.0 };
        block.bar[1] = node.word.as_ref().map_or(0.0, |word| ruler.width(word));
        for (premise, index) in above().zip(premises) {
            let is_first = block.premises.is_empty();
            let x = if is_first {
                0.0
            } else {
                block.width + ruler.pick(3.0, 1.1)
            };
            block.premises.push((
                *index,
                [
                    x,
                    if self.hangs {
                        0.0
                    } else {
                        block.level - premise.height
                    },
                ],
            ));
            block.bar = [
                if is_first {
                    premise.foot[0]
                } else {
                    block.bar[0]
                },
                x + premise.foot[1],
            ];
            block.width = x + premise.width;
            block.depth = block.depth.max(premise.depth + 1);
        }
        block
    }

    fn block(&self, node: &Node, premises: &[usize], share: f64) -> Block {
        let ruler = self.ruler;
        let mut block = self.above_bar(node, premises);
        let reach = block.bar[1] - block.bar[0];
        let rows = node.statement.iter();
        block.lines = rows
            .flat_map(|row| ruler.wrap(row, reach.max(share)))
            .collect();

        // The bar grows on both sides to cover the statement, and may push the premises right.
        let statement = ruler.widest(&block.lines);
        let left = block.bar[0] - ruler.half((statement - reach).max(0.0));
        let shift = (-left).max(0.0);
        block
            .premises
            .iter_mut()
            .for_each(|(_, corner)| corner[0] += shift);
        block.bar = [left + shift, left + shift + reach.max(statement)];
        let inset = if self.hangs {
            0.0
        } else {
            ruler.half((reach - statement).max(0.0))
        };
        block.foot = [block.bar[0] + inset, block.bar[1] - inset];
        let label = node.label.as_ref().filter(|label| !label.is_empty());
        let label = label.map_or(0.0, |label| {
            ruler.pick(1.0, LABEL) * ruler.width(label) + ruler.pick(0.0, 0.2)
        });
        Block {
            step: node.step,
            word: node.word.clone(),
            label: node.label.clone(),
            words: node.words.clone(),
            width: (block.width + shift).max(block.bar[1] + label),
            height: block.level + ruler.bar() + ruler.line() * block.lines.len() as f64,
            ..block
        }
    }

    /// Numbers the subproofs in the order in which a reader meets their stubs.
    fn name_trees(&mut self, root: usize) {
        self.trees.push((None, root));
        let mut done = 0;
        while let Some((_, root)) = self.trees.get(done) {
            let mut agenda = vec![*root];
            while let Some(index) = agenda.pop() {
                let block = &mut self.blocks[index];
                agenda.extend(block.premises.iter().rev().map(|(premise, _)| premise));
                if let Some(apart) = block.apart {
                    let name = Some(name(self.trees.len()));
                    let place = if block.words.is_some() {
                        &mut block.label
                    } else {
                        &mut block.word
                    };
                    place.clone_from(&name);
                    self.trees.push((name, apart));
                }
            }
            done += 1;
        }
    }
}
