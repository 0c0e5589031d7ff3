//! Draws an attribute-value matrix. The cells of a row are centred on one axis.

use super::canvas::Canvas;
use crate::export::avm::{Cell, Fence, Row};
use crate::export::line::Line;
use crate::export::ruler::{Ruler, SCRIPT};
use crate::export::surface::{Anchor, Segment, Surface};

const RULER: Ruler = Ruler::Print;

/// The width of a bracket with the room inside it, and the room between label and value.
const FENCE: f64 = 0.6;
const COLUMN: f64 = 0.8;
/// The room above and below the rows of a table.
const PADDING: f64 = 0.15;

pub(super) fn draw(canvas: &mut Canvas, row: &Row) {
    let [width, height] = size(row);
    let top = canvas.reserve(width, height);
    draw_row(canvas, row, [0.0, top + height / 2.0]);
}

fn size(row: &Row) -> [f64; 2] {
    row.0
        .iter()
        .map(cell_size)
        .fold([0.0, RULER.line()], |[width, height], [w, h]| {
            [width + w, height.max(h)]
        })
}

fn tag(number: u32) -> Line {
    Line::roman(&number.to_string())
}

/// Where the values begin, from the labels.
fn column(rows: &[(Option<Line>, Row)]) -> f64 {
    rows.iter()
        .filter_map(|(label, _)| label.as_ref())
        .map(|label| RULER.width(label) + COLUMN)
        .fold(0.0, f64::max)
}

fn cell_size(cell: &Cell) -> [f64; 2] {
    match cell {
        Cell::Text(line) => [RULER.width(line), RULER.line()],
        Cell::Tag(number) => [SCRIPT * RULER.width(&tag(*number)) + 0.7, RULER.line()],
        Cell::Table(_, rows) => {
            let column = column(rows);
            let mut whole = [0.0, 2.0 * PADDING];
            for (label, row) in rows {
                let [width, height] = size(row);
                whole = [
                    f64::max(whole[0], width + label.as_ref().map_or(0.0, |_| column)),
                    whole[1] + height,
                ];
            }
            [whole[0] + 2.0 * FENCE, whole[1]]
        }
    }
}

fn draw_row(canvas: &mut Canvas, row: &Row, [mut x, axis]: [f64; 2]) {
    for cell in &row.0 {
        let [width, height] = cell_size(cell);
        match cell {
            Cell::Text(line) => canvas.text(line, Anchor::Start, [x, axis], 1.0),
            Cell::Tag(number) => {
                canvas.frame([x + 0.1, axis - 0.42, x + width - 0.1, axis + 0.42]);
                canvas.text(
                    &tag(*number),
                    Anchor::Middle,
                    [x + width / 2.0, axis],
                    SCRIPT,
                );
            }
            Cell::Table(kind, rows) => {
                let column = column(rows);
                let mut top = axis - height / 2.0 + PADDING;
                let reach = height / 2.0 - PADDING / 2.0;
                fence(canvas, *kind, [x + 0.15, x + 0.45], axis, reach);
                fence(
                    canvas,
                    *kind,
                    [x + width - 0.15, x + width - 0.45],
                    axis,
                    reach,
                );
                for (label, row) in rows {
                    let [_, height] = size(row);
                    let left = x + FENCE;
                    let middle = top + height / 2.0;
                    label
                        .iter()
                        .for_each(|label| canvas.text(label, Anchor::Start, [left, middle], 1.0));
                    draw_row(
                        canvas,
                        row,
                        [left + label.as_ref().map_or(0.0, |_| column), middle],
                    );
                    top += height;
                }
            }
        }
        x += width;
    }
}

/// A bracket that reaches as far above the axis as below.
fn fence(canvas: &mut Canvas, kind: Fence, [outer, inner]: [f64; 2], axis: f64, reach: f64) {
    let top = axis - reach;
    let bottom = axis + reach;
    let stem = (outer + inner) / 2.0;
    let bend = (reach / 2.0).min(0.5);
    use Segment::{Curve, Straight};
    let segments: &[Segment] = match kind {
        Fence::Square => &[
            Straight([outer, top]),
            Straight([outer, bottom]),
            Straight([inner, bottom]),
        ],
        Fence::Angle => &[Straight([outer, axis]), Straight([inner, bottom])],
        Fence::Round => &[
            Curve([outer, top + bend], [outer, top + 2.0 * bend]),
            Straight([outer, bottom - 2.0 * bend]),
            Curve([outer, bottom - bend], [inner, bottom]),
        ],
        Fence::Curly => &[
            Curve([stem, top], [stem, top + bend]),
            Straight([stem, axis - bend]),
            Curve([stem, axis], [outer, axis]),
            Curve([stem, axis], [stem, axis + bend]),
            Straight([stem, bottom - bend]),
            Curve([stem, bottom], [inner, bottom]),
        ],
    };
    canvas.path([inner, top], segments, false);
}
