//! Draws a proof net: the words at the bottom, their categories unfolded upwards to one row of
//! basic categories, and the axiom links above that. The sides of a par are dashed.

use super::RULER;
use super::canvas::{Anchor, Canvas};
use crate::export::line::{Face, Line};
use crate::export::net::{Net, Vertex};

/// The room between basic categories, and between terminals.
const GAP: f64 = 0.45;
const TERMINAL_GAP: f64 = 1.0;
/// The height of a level of connectives, and of a level of links.
const STOREY: f64 = 1.7;
const LINK: f64 = 0.55;
const RADIUS: f64 = 0.55;

fn signed(vertex: &Vertex) -> Line {
    vertex.label.clone().with(Face::Superscript, if vertex.is_output { "+" } else { "−" })
}

/// By vertex, its middle and how many connectives stand above it; and by terminal, its two edges.
fn arrange(net: &Net) -> (Vec<(f64, usize)>, Vec<[f64; 2]>) {
    let (mut places, mut edges): (Vec<(f64, usize)>, Vec<[f64; 2]>) = (Vec::new(), Vec::new());
    for terminal in &net.terminals {
        let (first, mut x) = (places.len(), 0.0);
        for vertex in &net.vertices[first..=terminal.vertex] {
            if let Some([left, right]) = vertex.sides.map(|sides| sides.map(|side| places[side])) {
                places.push(((left.0 + right.0) / 2.0, left.1.max(right.1) + 1));
            } else {
                let width = RULER.width(&signed(vertex));
                places.push((x + width / 2.0, 0));
                x += width + GAP;
            }
        }
        let (root, half) = (
            places[terminal.vertex].0,
            RULER.width(&terminal.word).max(RULER.width(&terminal.category)) / 2.0,
        );
        let left = edges.last().map_or(0.0, |[_, right]| right + TERMINAL_GAP);
        let shift = left + (half - root).max(0.0);
        places[first..].iter_mut().for_each(|place| place.0 += shift);
        edges.push([left, shift + (x - GAP).max(root + half)]);
    }
    (places, edges)
}

pub(super) fn draw(canvas: &mut Canvas, net: &Net) {
    let ((places, edges), levels, line) = (arrange(net), net.levels(), RULER.line());
    let above = LINK * levels.iter().copied().max().unwrap_or(0) as f64;
    let storeys = places.iter().map(|(_, storey)| *storey).max().unwrap_or(0);
    let trees = line + STOREY * storeys as f64 + 0.6;
    let row = above + canvas.reserve(edges.last().map_or(0.0, |edge| edge[1]), above + trees + 2.0 * line);
    for ([left, right], level) in net.links.iter().zip(levels) {
        let (left, right, top, bend) = (places[*left].0, places[*right].0, row - LINK * level as f64, 0.3);
        let points = [
            [left, row],
            [left, top + bend],
            [left, top],
            [left + bend, top],
            [right - bend, top],
            [right, top],
            [right, top + bend],
            [right, row],
        ];
        canvas.path("M L Q, L Q, L", &points, false);
    }
    let centre = |vertex: usize| [places[vertex].0, row + line / 2.0 + STOREY * places[vertex].1 as f64];
    let foot = |vertex: usize| {
        let [x, y] = centre(vertex);
        [x, y + if net.vertices[vertex].sides.is_some() { RADIUS } else { line / 2.0 }]
    };
    let mut first = 0;
    for (terminal, [left, right]) in net.terminals.iter().zip(edges) {
        canvas.step(terminal.step, [left, row, right, row + trees + 2.0 * line], |canvas| {
            for (index, vertex) in net.vertices.iter().enumerate().take(terminal.vertex + 1).skip(first) {
                let Some(sides) = vertex.sides else {
                    canvas.text(&signed(vertex), Anchor::Middle, centre(index), 1.0);
                    continue;
                };
                let [x, y] = centre(index);
                canvas.circle([x, y], RADIUS);
                canvas.text(&vertex.label, Anchor::Middle, [x, y - 0.04], 0.8);
                for [from, top] in sides.map(foot) {
                    // A side comes straight down until it is clear of its sister's tree.
                    let knee = top.max(y - STOREY + RADIUS);
                    let part = RADIUS / (from - x).hypot(knee - y);
                    let rim = [x + (from - x) * part, y + (knee - y) * part];
                    canvas.path("MLL", &[[from, top], [from, knee], rim], vertex.is_par);
                }
            }
            let [x, y] = foot(terminal.vertex);
            canvas.path("ML", &[[x, y], [x, row + trees]], false);
            canvas.lines(
                &[terminal.category.clone(), terminal.word.clone()],
                Anchor::Middle,
                [x, row + trees],
            );
        });
        first = terminal.vertex + 1;
    }
}
