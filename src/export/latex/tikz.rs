//! A surface that is written as a TikZ picture.

use std::fmt::{self, Write};

use super::inline::inline;
use crate::export::line::Line;
use crate::export::surface::{Anchor, Extent, Point, Segment, Surface};
use crate::proof::StepNumber;

#[derive(Default)]
pub(super) struct Picture {
    body: String,
    extent: Extent,
}

struct Coordinate(Point);

impl fmt::Display for Coordinate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({:.2},{:.2})", self.0[0], self.0[1])
    }
}

impl Picture {
    pub(super) fn finish(self) -> String {
        let options = "x=1em, y=-1em, inner sep=0pt, line width=0.4pt";
        format!(
            "\\begin{{tikzpicture}}[{options}]\n{}\\end{{tikzpicture}}",
            self.body
        )
    }
}

/// TikZ has only cubic curves. The control points of one lie two thirds of the way from its ends to
/// the control point of the quadratic curve that it equals.
fn cubic_control(end: Point, control: Point) -> Coordinate {
    Coordinate([0, 1].map(|axis| (end[axis] + 2.0 * control[axis]) / 3.0))
}

impl Surface for Picture {
    fn extent(&mut self) -> &mut Extent {
        &mut self.extent
    }

    fn step(&mut self, _step: StepNumber, _area: [f64; 4], draw: impl FnOnce(&mut Self)) {
        draw(self);
    }

    fn circle(&mut self, centre: Point, radius: f64) {
        _ = writeln!(
            self.body,
            "  \\draw {} circle[radius={radius}em];",
            Coordinate(centre)
        );
    }

    fn path(&mut self, start: Point, segments: &[Segment], is_dashed: bool) {
        let style = if is_dashed { "[densely dashed]" } else { "" };
        _ = write!(self.body, "  \\draw{style} {}", Coordinate(start));
        let mut from = start;
        for segment in segments {
            from = match *segment {
                Segment::Straight(to) => {
                    _ = write!(self.body, " -- {}", Coordinate(to));
                    to
                }
                Segment::Curve(control, to) => {
                    let first = cubic_control(from, control);
                    let second = cubic_control(to, control);
                    _ = write!(
                        self.body,
                        " .. controls {first} and {second} .. {}",
                        Coordinate(to)
                    );
                    to
                }
            };
        }
        self.body += ";\n";
    }

    fn text(&mut self, line: &Line, anchor: Anchor, [x, y]: Point, size: f64) {
        if line.is_empty() {
            return;
        }
        let anchor = match anchor {
            Anchor::Start => "base west",
            Anchor::Middle => "base",
        };
        let scale = if size == 1.0 {
            String::new()
        } else {
            format!(", scale={size}")
        };
        let base = Coordinate([x, y + 0.3 * size]);
        _ = writeln!(
            self.body,
            "  \\node[anchor={anchor}{scale}] at {base} {{{}}};",
            inline(line)
        );
    }
}
