//! A surface that is written as SVG.

use std::fmt::{self, Write};

use crate::export::line::{Face, Line, markup};
use crate::export::ruler::SCRIPT;
use crate::export::surface::{Anchor, Extent, Point, Segment, Surface};
use crate::proof::StepNumber;

/// Pixels to the em.
const EM: f64 = 16.0;
const MARGIN: f64 = 0.75;

/// The first is the font of the measurements, and of the `latex` format.
const FONTS: &str = "'Latin Modern Roman', 'Times New Roman', 'Liberation Serif', Times, 'Latin Modern Math', \
    'Noto Serif CJK JP', 'Hiragino Mincho ProN', 'Yu Mincho', serif";

#[derive(Default)]
pub(super) struct Canvas {
    body: String,
    extent: Extent,
}

struct Pixels(f64);

impl fmt::Display for Pixels {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Adding zero turns `-0` into `0`.
        write!(f, "{}", (self.0 * EM * 10.0).round() / 10.0 + 0.0)
    }
}

impl Canvas {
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

    pub(super) fn finish(self, title: &str) -> String {
        let [width, height] = [self.extent.width, self.extent.height]
            .map(|length| ((length + 2.0 * MARGIN) * EM).ceil());
        let corner = Pixels(-MARGIN);
        let title = markup(title);
        let body = self.body;
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="{corner} {corner} {width} {height}" font-family="{FONTS}" font-size="{EM}" color="black" fill="currentColor" stroke-width="0.8">
<title>{title}</title>
<rect x="{corner}" y="{corner}" width="{width}" height="{height}" fill="white"/>
{body}</svg>
"#
        )
    }
}

impl Surface for Canvas {
    fn extent(&mut self) -> &mut Extent {
        &mut self.extent
    }

    /// A rectangle under the group takes clicks.
    fn step(&mut self, step: StepNumber, area: [f64; 4], draw: impl FnOnce(&mut Canvas)) {
        _ = write!(self.body, r#"<g data-step="{step}">"#);
        self.rectangle(area, r#"fill="none" pointer-events="all""#);
        draw(self);
        self.body.push_str("</g>\n");
    }

    fn circle(&mut self, centre: [f64; 2], radius: f64) {
        let [x, y] = centre.map(Pixels);
        let radius = Pixels(radius);
        _ = write!(
            self.body,
            r#"<circle cx="{x}" cy="{y}" r="{radius}" fill="none" stroke="currentColor"/>"#
        );
    }

    fn path(&mut self, start: Point, segments: &[Segment], is_dashed: bool) {
        let point = |[x, y]: Point| format!("{} {}", Pixels(x), Pixels(y));
        _ = write!(self.body, r#"<path d="M{}"#, point(start));
        for segment in segments {
            _ = match *segment {
                Segment::Straight(end) => write!(self.body, "L{}", point(end)),
                Segment::Curve(control, end) => {
                    write!(self.body, "Q{},{}", point(control), point(end))
                }
            };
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

    fn text(&mut self, line: &Line, anchor: Anchor, [x, y]: [f64; 2], size: f64) {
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
        if size != 1.0 {
            _ = write!(out, r#" font-size="{}""#, Pixels(size));
        }
        out.push_str(r#" xml:space="preserve">"#);
        // Not every viewer has `baseline-shift`, so each run says how far it is from the last.
        let mut drop = 0.0;
        for (face, text) in line.text_runs() {
            let own = match face {
                Face::Subscript | Face::Index => 0.18 * size,
                Face::Superscript => -0.38 * size,
                Face::Roman | Face::Italic | Face::Sign | Face::Variable | Face::Constant => 0.0,
            };
            let mut attributes = String::from(if face == Face::Italic {
                r#" font-style="italic""#
            } else {
                ""
            });
            if own != 0.0 {
                _ = write!(attributes, r#" font-size="{}""#, Pixels(SCRIPT * size));
            }
            if own != drop {
                _ = write!(attributes, r#" dy="{}""#, Pixels(own - drop));
            }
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
}
