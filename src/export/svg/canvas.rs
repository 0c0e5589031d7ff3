//! The elements of a picture, which grows downwards. Lengths are in ems until they are written.

use std::fmt::{self, Write};

use super::{RULER, SKIP};
use crate::export::line::{Face, Line, markup};
use crate::export::ruler::SCRIPT;

/// Pixels to the em.
const EM: f64 = 16.0;
const MARGIN: f64 = 0.75;

/// The first is the font of the measurements, and of the `latex` format.
const FONTS: &str = "'Latin Modern Roman', 'Times New Roman', 'Liberation Serif', Times, 'Latin Modern Math', \
    'Noto Serif CJK JP', 'Hiragino Mincho ProN', 'Yu Mincho', serif";

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Anchor {
    Start,
    Middle,
}

#[derive(Default)]
pub(super) struct Canvas {
    body: String,
    width: f64,
    height: f64,
    /// Where the next part goes.
    next: f64,
}

struct Pixels(f64);

impl fmt::Display for Pixels {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Adding zero turns `-0` into `0`.
        write!(f, "{}", (self.0 * EM * 10.0).round() / 10.0 + 0.0)
    }
}

impl Canvas {
    /// Makes room for a part under the others, and gives its top.
    pub(super) fn reserve(&mut self, width: f64, height: f64) -> f64 {
        (self.width, self.height) = (self.width.max(width), self.next + height);
        std::mem::replace(&mut self.next, self.height + SKIP)
    }

    pub(super) fn skip(&mut self, height: f64) {
        self.next += height;
    }

    /// Groups what shows a step, over a rectangle that takes clicks.
    pub(super) fn step(&mut self, step: u32, area: [f64; 4], draw: impl FnOnce(&mut Canvas)) {
        _ = write!(self.body, r#"<g data-step="{step}">"#);
        self.rectangle(area, r#"fill="none" pointer-events="all""#);
        draw(self);
        self.body.push_str("</g>\n");
    }

    fn rectangle(&mut self, [left, top, right, bottom]: [f64; 4], paint: &str) {
        let [x, y, width, height] = [left, top, right - left, bottom - top].map(Pixels);
        _ = write!(
            self.body,
            r#"<rect x="{x}" y="{y}" width="{width}" height="{height}" {paint}/>"#
        );
    }

    pub(super) fn frame(&mut self, area: [f64; 4]) {
        self.rectangle(area, r#"fill="none" stroke="currentColor""#);
    }

    pub(super) fn circle(&mut self, centre: [f64; 2], radius: f64) {
        let ([x, y], radius) = (centre.map(Pixels), Pixels(radius));
        _ = write!(
            self.body,
            r#"<circle cx="{x}" cy="{y}" r="{radius}" fill="none" stroke="currentColor"/>"#
        );
    }

    /// `commands` has a character for each point: the command before it, or `,` for none. Spaces are skipped.
    pub(super) fn path(&mut self, commands: &str, points: &[[f64; 2]], is_dashed: bool) {
        self.body.push_str(r#"<path d=""#);
        for (command, point) in commands
            .chars()
            .filter(|command| *command != ' ')
            .zip(points)
        {
            _ = write!(
                self.body,
                "{command}{} {}",
                Pixels(point[0]),
                Pixels(point[1])
            );
        }
        let dashes = if is_dashed {
            r#" stroke-dasharray="3 2""#
        } else {
            ""
        };
        _ = write!(
            self.body,
            r#"" fill="none" stroke="currentColor"{dashes}/>"#
        );
    }

    /// Lines one under another, from a top.
    pub(super) fn lines(&mut self, lines: &[Line], anchor: Anchor, [x, top]: [f64; 2]) {
        for (number, line) in lines.iter().enumerate() {
            self.text(
                line,
                anchor,
                [x, top + RULER.line() * (number as f64 + 0.5)],
                1.0,
            );
        }
    }

    /// A line with its middle at the height `y`.
    pub(super) fn text(&mut self, line: &Line, anchor: Anchor, [x, y]: [f64; 2], size: f64) {
        if line.is_empty() {
            return;
        }
        let out = &mut self.body;
        _ = write!(
            out,
            r#"<text x="{}" y="{}""#,
            Pixels(x),
            Pixels(y + 0.3 * size)
        );
        out.push_str(if anchor == Anchor::Middle {
            r#" text-anchor="middle""#
        } else {
            ""
        });
        out.extend((size != 1.0).then(|| format!(r#" font-size="{}""#, Pixels(size))));
        out.push_str(r#" xml:space="preserve">"#);
        // Not every viewer has `baseline-shift`, so each run says how far it is from the last.
        let mut drop = 0.0;
        for (face, text) in line.runs() {
            let own = match face {
                Face::Subscript => 0.18 * size,
                Face::Superscript => -0.38 * size,
                Face::Roman | Face::Italic => 0.0,
            };
            let mut attributes = String::from(if face == Face::Italic {
                r#" font-style="italic""#
            } else {
                ""
            });
            attributes
                .extend((own != 0.0).then(|| format!(r#" font-size="{}""#, Pixels(SCRIPT * size))));
            attributes.extend((own != drop).then(|| format!(r#" dy="{}""#, Pixels(own - drop))));
            drop = own;
            let text = markup(&text);
            _ = if attributes.is_empty() {
                write!(out, "{text}")
            } else {
                write!(out, "<tspan{attributes}>{text}</tspan>")
            };
        }
        out.push_str("</text>");
    }

    pub(super) fn finish(self, title: &str) -> String {
        let [width, height] =
            [self.width, self.height].map(|length| ((length + 2.0 * MARGIN) * EM).ceil());
        let (corner, title, body) = (Pixels(-MARGIN), markup(title), self.body);
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="{corner} {corner} {width} {height}" font-family="{FONTS}" font-size="{EM}" color="black" fill="currentColor" stroke-width="0.8">
<title>{title}</title>
<rect x="{corner}" y="{corner}" width="{width}" height="{height}" fill="white"/>
{body}</svg>
"#
        )
    }
}
