//! The cases of a text as rows of CSV that a spreadsheet can open.

use std::borrow::Cow;

use super::{Argument, Cases, Predicate};
use crate::api::answer::{Answer, Written};

const PREDICATE_COLUMNS: usize = 8;
const ARGUMENT_COLUMNS: usize = 8;

impl Cases {
    /// The first row of a CSV file. Its byte-order mark tells a spreadsheet that the text is UTF-8.
    pub const CSV_HEADER: &str = "\u{FEFF}line,verdict,\
        predicate,factuality,polarity,tense,voice,modality,pred_start,pred_end,\
        case,role,argument,text,link,confidence,text_start,text_end,\
        input\r\n";

    /// A row for each argument, and one for each predicate that has none. A text with no predicate has
    /// one row too. `line` is the number of the text among the inputs.
    pub fn csv(&self, line: usize) -> Written {
        let letters: Vec<char> = self.heading.input.chars().collect();
        let mut text = String::new();
        let mut write = |predicate: Option<&Predicate>, argument: Option<&Argument<'_>>| {
            let mut cells = vec![line.to_string(), self.heading.verdict.to_string()];
            cells.extend(predicate.map(predicate_cells).unwrap_or_default());
            cells.extend(
                argument
                    .map(|argument| argument_cells(argument, &letters))
                    .unwrap_or_default(),
            );
            // A long text is given once, so that the file does not grow with its square.
            let is_first = text.is_empty();
            cells.push(if is_first { &self.heading.input } else { "" }.to_owned());
            let cells: Vec<Cow<'_, str>> = cells.iter().map(|cell| escaped(cell)).collect();
            text += &cells.join(",");
            text += "\r\n";
        };
        if self.predicates.is_empty() {
            write(None, None);
        }
        for predicate in &self.predicates {
            let arguments = self.arguments(predicate);
            if arguments.is_empty() {
                write(Some(predicate), None);
            }
            for argument in &arguments {
                write(Some(predicate), Some(argument));
            }
        }
        let reason = self.heading.reason.as_ref();
        Written {
            status: self.status(),
            text,
            remarks: reason.map_or(String::new(), |reason| format!("line {line}: {reason}\n")),
        }
    }
}

fn predicate_cells(predicate: &Predicate) -> [String; PREDICATE_COLUMNS] {
    [
        predicate.lemma.clone(),
        predicate.factuality.to_string(),
        predicate.polarity.to_string(),
        predicate.tense.to_string(),
        predicate.voice.join(" "),
        predicate.modality.join(" "),
        predicate.span.start.to_string(),
        predicate.span.end.to_string(),
    ]
}

fn argument_cells(argument: &Argument<'_>, letters: &[char]) -> [String; ARGUMENT_COLUMNS] {
    let case = argument.case;
    let link = if argument.is_direct {
        "direct"
    } else {
        "indirect"
    };
    [
        case.case.clone(),
        case.role.clone().unwrap_or_default(),
        String::from_iter(letters.get(case.phrase.clone()).unwrap_or_default()),
        case.text.clone(),
        link.to_owned(),
        format!("{:.2}", case.confidence),
        case.extent.start.to_string(),
        case.extent.end.to_string(),
    ]
}

/// A spreadsheet would run a cell that begins like a formula, so such a cell gets an apostrophe.
fn escaped(cell: &str) -> Cow<'_, str> {
    const FORMULA_SIGNS: [char; 8] = ['=', '+', '-', '@', '＝', '＋', '－', '＠'];
    let is_formula = cell.trim_start().starts_with(FORMULA_SIGNS) || cell.starts_with(['\t', '\r']);
    // Some spreadsheets also cut at semicolons and tabs.
    if !is_formula && !cell.contains([',', '"', '\n', '\r', ';', '\t']) {
        return cell.into();
    }
    let apostrophe = if is_formula { "'" } else { "" };
    format!("\"{apostrophe}{}\"", cell.replace('"', "\"\"")).into()
}
