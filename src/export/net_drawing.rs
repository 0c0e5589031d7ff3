//! Draws a proof net: the words at the bottom, their categories unfolded upwards to one row of
//! basic categories, and the axiom links above that. The sides of a par are dashed. A wide net goes
//! on in further bands, and a link between two bands is shown by a number at both of its ends.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::line::{Face, Line};
use super::net::{Net, Vertex, levels};
use super::ruler::{Ruler, SCRIPT};
use super::surface::{Anchor, Segment, Surface};

const RULER: Ruler = Ruler::Print;

/// The room between basic categories, and between terminals.
const GAP: f64 = 0.45;
const TERMINAL_GAP: f64 = 1.0;
/// The height of a level of connectives, and of a level of links.
const STOREY: f64 = 1.7;
const LINK: f64 = 0.55;
const RADIUS: f64 = 0.55;

struct Drawing<'a> {
    net: &'a Net,
    /// By vertex, its middle and how many connectives stand above it.
    positions: Vec<(f64, usize)>,
    /// By terminal, its left and right edges. Each band begins at 0.
    edges: Vec<[f64; 2]>,
    /// By vertex, the other end of its link.
    partners: FxHashMap<usize, usize>,
    /// By their left ends, the numbers of the links between bands.
    numbers: FxHashMap<usize, usize>,
}

fn signed(vertex: &Vertex) -> Line {
    vertex
        .label
        .clone()
        .with(Face::Superscript, if vertex.is_output { "+" } else { "−" })
}

pub(super) fn draw(surface: &mut impl Surface, net: &Net, most: f64) {
    let partners = net
        .links
        .iter()
        .flat_map(|&[left, right]| [(left, right), (right, left)])
        .collect();
    let mut drawing = Drawing {
        net,
        positions: Vec::new(),
        edges: Vec::new(),
        partners,
        numbers: FxHashMap::default(),
    };
    let mut first = 0;
    for terminal in 0..net.terminals.len() {
        if drawing.place(terminal, most) {
            drawing.band(surface, first..terminal);
            first = terminal;
        }
    }
    drawing.band(surface, first..net.terminals.len());
}

impl Drawing<'_> {
    fn vertices(&self, terminals: &Range<usize>) -> Range<usize> {
        let end = |count: usize| {
            count
                .checked_sub(1)
                .map_or(0, |last| self.net.terminals[last].vertex + 1)
        };
        end(terminals.start)..end(terminals.end)
    }

    /// Places the next terminal, and says whether it begins a further band.
    fn place(&mut self, index: usize, most: f64) -> bool {
        let terminal = &self.net.terminals[index];
        let vertices = self.vertices(&(index..index + 1));
        let mut x = 0.0;
        for vertex in &self.net.vertices[vertices.clone()] {
            if let (Some(left), Some(right)) = (vertex.parts.first(), vertex.parts.last()) {
                let [left, right] = [left, right].map(|part| self.positions[*part]);
                self.positions
                    .push(((left.0 + right.0) / 2.0, left.1.max(right.1) + 1));
            } else {
                let width = RULER.width(&signed(vertex));
                self.positions.push((x + width / 2.0, 0));
                x += width + GAP;
            }
        }
        let half = RULER
            .width(&terminal.word)
            .max(RULER.width(&terminal.category))
            / 2.0;
        let root = self.positions[terminal.vertex].0;
        let inset = (half - root).max(0.0);
        let width = inset + (x - GAP).max(root + half);
        let beside = self
            .edges
            .last()
            .map(|[_, right]| right + TERMINAL_GAP)
            .filter(|left| left + width <= most);
        let left = beside.unwrap_or(0.0);
        self.positions[vertices]
            .iter_mut()
            .for_each(|place| place.0 += left + inset);
        self.edges.push([left, left + width]);
        index > 0 && beside.is_none()
    }

    fn band(&mut self, surface: &mut impl Surface, terminals: Range<usize>) {
        let vertices = self.vertices(&terminals);
        let mut links = Vec::new();
        let mut loose = Vec::new();
        for (end, other) in vertices
            .clone()
            .filter_map(|end| Some((end, *self.partners.get(&end)?)))
        {
            if !vertices.contains(&other) {
                let next = self.numbers.len() + 1;
                loose.push((end, *self.numbers.entry(end.min(other)).or_insert(next)));
            } else if other < end {
                links.push([other, end]);
            }
        }
        let levels = levels(&links);
        let above = LINK
            * levels
                .iter()
                .copied()
                .chain(loose.first().map(|_| 3))
                .max()
                .unwrap_or(0) as f64;
        let storeys = self.positions[vertices]
            .iter()
            .map(|(_, storey)| *storey)
            .max()
            .unwrap_or(0);
        let trees = RULER.line() + STOREY * storeys as f64 + 0.6;
        let row = above
            + surface.reserve(
                self.edges[terminals.end - 1][1],
                above + trees + 2.0 * RULER.line(),
            );
        for (ends, level) in links.iter().zip(levels) {
            let [left, right] = ends.map(|end| self.positions[end].0);
            let top = row - LINK * level as f64;
            let bend = 0.3;
            let arch = [
                Segment::Straight([left, top + bend]),
                Segment::Curve([left, top], [left + bend, top]),
                Segment::Straight([right - bend, top]),
                Segment::Curve([right, top], [right, top + bend]),
                Segment::Straight([right, row]),
            ];
            surface.path([left, row], &arch, false);
        }
        for (end, number) in loose {
            let x = self.positions[end].0;
            surface.path([x, row], &[Segment::Straight([x, row - LINK])], false);
            surface.text(
                &Line::roman(&number.to_string()),
                Anchor::Middle,
                [x, row - 2.0 * LINK],
                SCRIPT,
            );
        }
        terminals.for_each(|terminal| self.terminal(surface, terminal, [row, row + trees]));
    }

    /// Draws a terminal with its basic categories at `top` and its own category at `bottom`.
    fn terminal(&self, surface: &mut impl Surface, index: usize, [top, bottom]: [f64; 2]) {
        let (terminal, [left, right], line) =
            (&self.net.terminals[index], self.edges[index], RULER.line());
        let centre = |vertex: usize| {
            [
                self.positions[vertex].0,
                top + line / 2.0 + STOREY * self.positions[vertex].1 as f64,
            ]
        };
        let foot = |vertex: usize| {
            let [x, y] = centre(vertex);
            [
                x,
                y + if !self.net.vertices[vertex].parts.is_empty() {
                    RADIUS
                } else {
                    line / 2.0
                },
            ]
        };
        surface.step(
            terminal.step,
            [left, top, right, bottom + 2.0 * line],
            |surface| {
                for number in self.vertices(&(index..index + 1)) {
                    let vertex = &self.net.vertices[number];
                    let [x, y] = centre(number);
                    if vertex.parts.is_empty() {
                        surface.text(&signed(vertex), Anchor::Middle, [x, y], 1.0);
                        continue;
                    }
                    surface.circle([x, y], RADIUS);
                    surface.text(&vertex.label, Anchor::Middle, [x, y - 0.04], 0.8);
                    for [from, start] in vertex.parts.iter().copied().map(foot) {
                        // A side comes straight down until it is clear of its sister's tree.
                        let knee = start.max(y - STOREY + RADIUS);
                        let part = RADIUS / (from - x).hypot(knee - y);
                        let rim = [x + (from - x) * part, y + (knee - y) * part];
                        surface.path(
                            [from, start],
                            &[[from, knee], rim].map(Segment::Straight),
                            vertex.is_par,
                        );
                    }
                }
                let [x, y] = foot(terminal.vertex);
                surface.path([x, y], &[Segment::Straight([x, bottom])], false);
                surface.lines(
                    &[terminal.category.clone(), terminal.word.clone()],
                    Anchor::Middle,
                    [x, bottom],
                );
            },
        );
    }
}
