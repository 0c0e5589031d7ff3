//! A line of type. Whatever a picture shows of a user's text passes through here as plain
//! characters, and each format has one function that escapes them.

use std::fmt;

use smol_str::SmolStr;
use unicode_width::UnicodeWidthChar;

use crate::base::text::printable;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Face {
    Roman,
    Italic,
    Subscript,
    Superscript,
    /// In a formula: an operator, a binder or a bracket.
    Sign,
    Variable,
    Constant,
    /// The number of a variable.
    Index,
}

impl Face {
    pub(super) fn is_mathematics(self) -> bool {
        self != self.as_text()
    }

    /// The face that stands in for it where there is no mathematics mode.
    pub(super) fn as_text(self) -> Face {
        match self {
            Face::Roman | Face::Sign | Face::Constant => Face::Roman,
            Face::Italic | Face::Variable => Face::Italic,
            Face::Subscript | Face::Index => Face::Subscript,
            Face::Superscript => Face::Superscript,
        }
    }
}

/// Runs of text, none of them empty.
#[derive(Clone, Debug, Default)]
pub(super) struct Line(Vec<(Face, SmolStr)>);

/// The text as the content of an XML or HTML element, or of an attribute.
pub(super) fn markup(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for character in printable(text) {
        match character {
            '&' => out.push_str("&amp;"),
            '<' => out.push_str("&lt;"),
            '>' => out.push_str("&gt;"),
            '"' => out.push_str("&quot;"),
            _ => out.push(character),
        }
    }
    out
}

impl Line {
    pub(super) fn new(face: Face, text: &str) -> Line {
        Line::default().with(face, text)
    }

    pub(super) fn roman(text: &str) -> Line {
        Line::new(Face::Roman, text)
    }

    /// The parts with a separator between them.
    pub(super) fn joined(parts: impl IntoIterator<Item = Line>, separator: &str) -> Line {
        let mut line = Line::default();
        for (position, part) in parts.into_iter().enumerate() {
            if position > 0 {
                line.push(Face::Roman, separator);
            }
            line.append(part);
        }
        line
    }

    pub(super) fn with(mut self, face: Face, text: &str) -> Line {
        self.push(face, text);
        self
    }

    pub(super) fn push(&mut self, face: Face, text: &str) {
        // The wide scripts have no italics, and a viewer would slant them.
        let is_upright =
            face == Face::Italic && text.chars().any(|character| character.width() == Some(2));
        let face = if is_upright { Face::Roman } else { face };
        if !text.is_empty() {
            self.0.push((face, printable(text).collect()));
        }
    }

    pub(super) fn then(mut self, other: Line) -> Line {
        self.append(other);
        self
    }

    pub(super) fn append(&mut self, other: Line) {
        self.0.extend(other.0);
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The text, in runs that differ in their face.
    pub(super) fn runs(&self) -> impl Iterator<Item = (Face, String)> {
        self.0
            .chunk_by(|a, b| a.0 == b.0)
            .map(|run| (run[0].0, run.iter().map(|(_, text)| &**text).collect()))
    }

    /// The runs for a format that has no mathematics mode.
    pub(super) fn text_runs(&self) -> impl Iterator<Item = (Face, String)> {
        let runs = self.0.chunk_by(|a, b| a.0.as_text() == b.0.as_text());
        runs.map(|run| {
            (
                run[0].0.as_text(),
                run.iter().map(|(_, text)| &**text).collect(),
            )
        })
    }

    pub(super) fn characters(&self) -> impl Iterator<Item = (Face, char)> {
        self.0
            .iter()
            .flat_map(|(face, text)| text.chars().map(|character| (*face, character)))
    }

    /// About what it takes in memory, and in the wordiest format.
    pub(super) fn bytes(&self) -> usize {
        self.0.iter().map(|(_, text)| text.len() + 32).sum()
    }
}

impl From<&[(Face, char)]> for Line {
    fn from(characters: &[(Face, char)]) -> Line {
        let runs = characters.chunk_by(|a, b| a.0 == b.0);
        Line(
            runs.map(|run| {
                (
                    run[0].0,
                    run.iter().map(|(_, character)| *character).collect(),
                )
            })
            .collect(),
        )
    }
}

impl fmt::Display for Line {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|(_, text)| f.write_str(text))
    }
}
