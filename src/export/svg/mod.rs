//! One standalone picture. It has no style sheet and no ids, so it can also stand inside a page.

mod canvas;
mod matrix;
mod net;

use super::avm::avm;
use super::figure::Notation;
use super::layout::{LABEL, Layout};
use super::line::{Face, Line};
use super::net::Net;
use super::ruler::Ruler;
use super::{Exporter, Room, Section, Style};
use crate::base::budget::Limit;
use canvas::{Anchor, Canvas};

const RULER: Ruler = Ruler::Print;

/// The room between a caption, a tree and a matrix.
const SKIP: f64 = 1.0;

pub(super) fn write(
    options: &Exporter,
    sections: &[Section<'_>],
    room: &mut Room,
) -> Result<String, Limit> {
    let (mut canvas, most) = (Canvas::default(), RULER.columns(options.columns()));
    for section in sections {
        if options.style == Style::Net {
            // Features would part the basic categories too far, and the links say what was unified.
            let options = options.features(false);
            let notation = Notation::new(section.proof, &options, RULER);
            paragraph(
                &mut canvas,
                &section.captions(sections.len() > 1, RULER, most),
            );
            net::draw(&mut canvas, &Net::new(&notation, room)?, most);
            let term = notation.term(section.proof.root());
            paragraph(
                &mut canvas,
                &term.map_or(Vec::new(), |term| RULER.wrap(&term, most)),
            );
        } else {
            let layout = Layout::new(section.proof, options, RULER, room)?;
            paragraph(&mut canvas, &layout.captions(section, sections.len() == 1));
            layout
                .trees
                .iter()
                .for_each(|(name, root)| tree(&mut canvas, &layout, name.as_ref(), *root));
        }
        if let Some(meaning) = section.meaning {
            matrix::draw(&mut canvas, &avm(meaning, room)?);
        }
        canvas.skip(SKIP);
    }
    Ok(canvas.finish(sections[0].proof.input()))
}

/// A matrix as a picture of its own.
pub(super) fn of_matrix(row: &super::avm::Row, title: &str) -> String {
    let mut canvas = Canvas::default();
    matrix::draw(&mut canvas, row);
    canvas.finish(title)
}

fn paragraph(canvas: &mut Canvas, lines: &[Line]) {
    if !lines.is_empty() {
        let top = canvas.reserve(RULER.widest(lines), RULER.line() * lines.len() as f64);
        canvas.lines(lines, Anchor::Start, [0.0, top]);
    }
}

fn tree(canvas: &mut Canvas, layout: &Layout, name: Option<&Line>, root: usize) {
    let (whole, heading) = (
        &layout.blocks[root],
        if name.is_some() {
            RULER.line() + 0.2
        } else {
            0.0
        },
    );
    let top = canvas.reserve(whole.width, heading + whole.height);
    let name = name.map(|name| name.clone().with(Face::Roman, ":"));
    canvas.lines(name.as_slice(), Anchor::Start, [0.0, top]);
    for (block, [x, y]) in layout.placed(root) {
        let ([left, right], level) = (
            block.bar.map(|end| x + end),
            top + heading + y + block.level,
        );
        let (middle, bar) = ((left + right) / 2.0, level + RULER.bar() / 2.0);
        let first = if block.word.is_some() {
            level - RULER.line()
        } else {
            level
        };
        canvas.step(
            block.step,
            [left, first, right, top + heading + y + block.height],
            |canvas| {
                canvas.lines(block.word.as_slice(), Anchor::Middle, [middle, first]);
                if let Some(label) = &block.label {
                    canvas.path("M L", &[[left, bar], [right, bar]], block.apart.is_some());
                    canvas.text(label, Anchor::Start, [right + 0.2, bar], LABEL);
                }
                canvas.lines(&block.lines, Anchor::Middle, [middle, level + RULER.bar()]);
            },
        );
    }
}
