//! What a picture is drawn on, whether it becomes SVG or TikZ. It grows downwards, and lengths are in ems.

use super::line::Line;
use super::ruler::Ruler;
use crate::proof::StepNumber;

/// The room between the parts of a picture.
pub(super) const SKIP: f64 = 1.0;

pub(super) type Point = [f64; 2];

/// Which point of a text stands at the place that is given for it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Anchor {
    Start,
    Middle,
}

/// A part of a path, from the end of the part before it.
#[derive(Clone, Copy)]
pub(super) enum Segment {
    Straight(Point),
    /// A quadratic curve: its control point, and its end.
    Curve(Point, Point),
}

/// How much of a surface is in use.
#[derive(Default)]
pub(super) struct Extent {
    pub(super) width: f64,
    pub(super) height: f64,
    /// Where the next part goes.
    pub(super) next: f64,
}

pub(super) trait Surface {
    fn extent(&mut self) -> &mut Extent;

    /// Groups what shows a step of the proof. The area is its left, top, right and bottom.
    fn step(&mut self, step: StepNumber, area: [f64; 4], draw: impl FnOnce(&mut Self));

    fn circle(&mut self, centre: Point, radius: f64);

    fn path(&mut self, start: Point, segments: &[Segment], is_dashed: bool);

    /// A line with its middle at the height of the point. The usual size is 1.
    fn text(&mut self, line: &Line, anchor: Anchor, at: Point, size: f64);

    /// Makes room for a part under the others, and gives its top.
    fn reserve(&mut self, width: f64, height: f64) -> f64 {
        let extent = self.extent();
        let top = extent.next;
        extent.width = extent.width.max(width);
        extent.height = top + height;
        extent.next = extent.height + SKIP;
        top
    }

    /// Lines one under another, from a top.
    fn lines(&mut self, lines: &[Line], anchor: Anchor, [x, top]: Point) {
        for (number, line) in lines.iter().enumerate() {
            let y = top + Ruler::Print.line() * (number as f64 + 0.5);
            self.text(line, anchor, [x, y], 1.0);
        }
    }
}
