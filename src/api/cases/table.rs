//! The cases of a text as a table for a terminal.

use unicode_width::UnicodeWidthStr;

use super::{Argument, Cases, Polarity, Predicate, Tense};

/// A cell that is wider than this does not widen its column.
const WIDEST: usize = 60;

const HEADER: [&str; 6] = [
    "predicate",
    "status",
    "case",
    "role",
    "confidence",
    "argument",
];

type Row = [String; HEADER.len()];

/// A predicate is named on its first row only.
pub(super) fn of(cases: &Cases) -> String {
    let mut rows = vec![HEADER.map(String::from)];
    for predicate in &cases.predicates {
        let first = rows.len();
        rows.extend(cases.arguments(predicate).iter().map(row));
        if rows.len() == first {
            rows.push(Row::default());
        }
        rows[first][0].clone_from(&predicate.lemma);
        rows[first][1] = status(predicate);
    }
    aligned(&rows)
}

/// The factuality, and in brackets whatever is not the plain present.
fn status(predicate: &Predicate) -> String {
    let mut marks = predicate.voice.clone();
    if predicate.polarity == Polarity::Negative {
        marks.push(predicate.polarity.to_string());
    }
    if predicate.tense == Tense::Past {
        marks.push(predicate.tense.to_string());
    }
    marks.extend_from_slice(&predicate.modality);
    if marks.is_empty() {
        predicate.factuality.to_string()
    } else {
        format!("{} ({})", predicate.factuality, marks.join(", "))
    }
}

/// An indirect argument stands in brackets.
fn row(&Argument { case, is_direct }: &Argument<'_>) -> Row {
    let text = case.text.replace(char::is_control, " ");
    [
        String::new(),
        String::new(),
        case.case.clone(),
        case.role.clone().unwrap_or_default(),
        format!("{:.2}", case.confidence),
        if is_direct { text } else { format!("({text})") },
    ]
}

fn aligned(rows: &[Row]) -> String {
    let widths: [usize; HEADER.len()] = std::array::from_fn(|column| {
        let widths = rows.iter().map(|row| row[column].width());
        widths.filter(|width| *width <= WIDEST).max().unwrap_or(0)
    });
    let line = |row: &Row| {
        let mut line = String::new();
        for (cell, width) in row.iter().zip(widths) {
            line += cell;
            line += &" ".repeat(width.saturating_sub(cell.width()) + 2);
        }
        line.trim_end().to_owned()
    };
    rows.iter().map(line).collect::<Vec<_>>().join("\n")
}
