//! One standalone picture. It has no style sheet and no ids, so it can also stand inside a page.

mod canvas;
mod matrix;

use super::avm::avm;
use super::exhibit::Section;
use super::format::Style;
use super::layout::{LABEL, Layout};
use super::line::{Face, Line};
use super::net::Net;
use super::net_drawing;
use super::options::Exporter;
use super::ruler::Ruler;
use super::size::SizeLimit;
use super::surface::{Anchor, SKIP, Segment, Surface};
use super::typesetter::Typesetter;
use super::working::{Step, working};
use crate::base::budget::Limit;
use canvas::Canvas;

const RULER: Ruler = Ruler::Print;

pub(super) fn write(
    options: &Exporter,
    sections: &[Section<'_>],
    limit: &mut SizeLimit,
) -> Result<String, Limit> {
    let mut canvas = Canvas::default();
    let most = RULER.columns(options.columns());
    for section in sections {
        if options.style == Style::Net {
            // Features would part the basic categories too far, and the links say what was unified.
            let options = options.features(false);
            let setter = Typesetter::new(section.proof, &options, RULER);
            paragraph(
                &mut canvas,
                &section.captions(sections.len() > 1, RULER, most),
            );
            net_drawing::draw(&mut canvas, &Net::new(&setter, limit)?, most);
            let term = setter.term(section.proof.root());
            paragraph(
                &mut canvas,
                &term.map_or(Vec::new(), |term| RULER.wrap(&term, most)),
            );
        } else {
            let layout = Layout::new(section.proof, options, RULER, limit)?;
            paragraph(&mut canvas, &layout.captions(section, sections.len() == 1));
            layout
                .trees
                .iter()
                .for_each(|(name, root)| tree(&mut canvas, &layout, name.as_ref(), *root));
        }
        table(&mut canvas, &working(section, options, RULER, limit)?);
        if let Some(meaning) = section.matrix() {
            matrix::draw(&mut canvas, &avm(meaning, limit)?);
        }
        canvas.extent().next += SKIP;
    }
    Ok(canvas.finish(sections[0].proof.input()))
}

/// A matrix as a picture of its own.
pub(super) fn of_matrix(row: &super::avm::Row, title: &str) -> String {
    let mut canvas = Canvas::default();
    matrix::draw(&mut canvas, row);
    canvas.finish(title)
}

/// A working, with its signs in a column.
fn table(canvas: &mut Canvas, steps: &[Step]) {
    if steps.is_empty() {
        return;
    }
    let signs: Vec<Line> = steps.iter().map(|step| step.sign.clone()).collect();
    let lines: Vec<Line> = steps.iter().map(|step| step.line.clone()).collect();
    let indent = if signs.iter().all(Line::is_empty) {
        0.0
    } else {
        2.0
    };
    let top = canvas.reserve(
        indent + RULER.widest(&lines),
        RULER.line() * lines.len() as f64,
    );
    canvas.lines(&signs, Anchor::Start, [0.0, top]);
    canvas.lines(&lines, Anchor::Start, [indent, top]);
}

fn paragraph(canvas: &mut Canvas, lines: &[Line]) {
    if !lines.is_empty() {
        let top = canvas.reserve(RULER.widest(lines), RULER.line() * lines.len() as f64);
        canvas.lines(lines, Anchor::Start, [0.0, top]);
    }
}

fn tree(canvas: &mut Canvas, layout: &Layout, name: Option<&Line>, root: usize) {
    let whole = &layout.blocks[root];
    let heading = if name.is_some() {
        RULER.line() + 0.2
    } else {
        0.0
    };
    let top = canvas.reserve(whole.width, heading + whole.height);
    let name = name.map(|name| name.clone().with(Face::Roman, ":"));
    canvas.lines(name.as_slice(), Anchor::Start, [0.0, top]);
    for (block, [x, y]) in layout.placed(root) {
        let [left, right] = block.bar.map(|end| x + end);
        let level = top + heading + y + block.level;
        let middle = (left + right) / 2.0;
        let bar = level + RULER.bar() / 2.0;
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
                    canvas.path(
                        [left, bar],
                        &[Segment::Straight([right, bar])],
                        block.apart.is_some(),
                    );
                    canvas.text(label, Anchor::Start, [right + 0.2, bar], LABEL);
                }
                canvas.lines(&block.lines, Anchor::Middle, [middle, level + RULER.bar()]);
            },
        );
    }
}
