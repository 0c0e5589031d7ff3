//! Draws an attribute-value matrix. The items of a row are centred on one axis.

use super::RULER;
use super::canvas::{Anchor, Canvas};
use crate::export::avm::{Fence, Item, Row};
use crate::export::line::Line;
use crate::export::ruler::SCRIPT;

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
        .map(item_size)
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

fn item_size(item: &Item) -> [f64; 2] {
    match item {
        Item::Text(line) => [RULER.width(line), RULER.line()],
        Item::Tag(number) => [SCRIPT * RULER.width(&tag(*number)) + 0.7, RULER.line()],
        Item::Table(_, rows) => {
            let (column, mut whole) = (column(rows), [0.0, 2.0 * PADDING]);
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
    for item in &row.0 {
        let [width, height] = item_size(item);
        match item {
            Item::Text(line) => canvas.text(line, Anchor::Start, [x, axis], 1.0),
            Item::Tag(number) => {
                canvas.frame([x + 0.1, axis - 0.42, x + width - 0.1, axis + 0.42]);
                canvas.text(
                    &tag(*number),
                    Anchor::Middle,
                    [x + width / 2.0, axis],
                    SCRIPT,
                );
            }
            Item::Table(kind, rows) => {
                let (column, mut top) = (column(rows), axis - height / 2.0 + PADDING);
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
                    let (left, middle) = (x + FENCE, top + height / 2.0);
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
    let (top, bottom, stem, bend) = (
        axis - reach,
        axis + reach,
        (outer + inner) / 2.0,
        (reach / 2.0).min(0.5),
    );
    let (commands, points) = match kind {
        Fence::Square => (
            "MLLL",
            vec![[inner, top], [outer, top], [outer, bottom], [inner, bottom]],
        ),
        Fence::Angle => ("MLL", vec![[inner, top], [outer, axis], [inner, bottom]]),
        Fence::Round => (
            "M Q, L Q,",
            vec![
                [inner, top],
                [outer, top + bend],
                [outer, top + 2.0 * bend],
                [outer, bottom - 2.0 * bend],
                [outer, bottom - bend],
                [inner, bottom],
            ],
        ),
        Fence::Curly => (
            "M Q, L Q, Q, L Q,",
            vec![
                [inner, top],
                [stem, top],
                [stem, top + bend],
                [stem, axis - bend],
                [stem, axis],
                [outer, axis],
                [stem, axis],
                [stem, axis + bend],
                [stem, bottom - bend],
                [stem, bottom],
                [inner, bottom],
            ],
        ),
    };
    canvas.path(commands, &points, false);
}
