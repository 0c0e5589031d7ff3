//! Measures and breaks lines: in columns for a terminal, and in ems for print.

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::line::{Face, Line};

/// The size of subscripts and superscripts in print.
pub(super) const SCRIPT: f64 = 0.72;

/// The widths of printable ASCII in Latin Modern Roman, in hundredths of an em. Times, which
/// stands in for it, is narrower.
const ROMAN: [u8; 95] = [
    33, 28, 37, 83, 50, 83, 78, 28, 39, 39, 50, 78, 28, 33, 28, 50, 50, 50, 50, 50, 50, 50, 50, 50,
    50, 50, 28, 28, 78, 78, 78, 47, 78, 75, 71, 72, 76, 68, 65, 78, 75, 36, 51, 78, 62, 92, 75, 78,
    68, 78, 74, 56, 72, 75, 75, 103, 75, 75, 61, 28, 50, 28, 56, 75, 50, 50, 56, 44, 56, 44, 31,
    50, 56, 28, 31, 53, 28, 83, 56, 50, 56, 53, 39, 39, 39, 56, 53, 72, 53, 53, 44, 50, 28, 50, 56,
];
const ITALIC: [u8; 95] = [
    36, 31, 40, 82, 50, 82, 77, 31, 41, 41, 51, 77, 31, 36, 31, 51, 51, 51, 51, 51, 51, 51, 51, 51,
    51, 51, 31, 31, 78, 77, 78, 51, 77, 74, 70, 72, 76, 68, 65, 77, 74, 39, 52, 77, 63, 90, 74, 77,
    68, 77, 73, 56, 72, 74, 74, 100, 74, 74, 61, 31, 50, 31, 56, 74, 51, 51, 46, 46, 51, 46, 31,
    46, 51, 31, 31, 46, 26, 82, 56, 51, 51, 46, 42, 41, 33, 54, 46, 66, 46, 49, 41, 50, 28, 50, 56,
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Ruler {
    Terminal,
    Print,
}

impl Ruler {
    pub(super) fn pick<T>(self, terminal: T, print: T) -> T {
        if self == Ruler::Terminal {
            terminal
        } else {
            print
        }
    }

    /// A number of columns as a length; none is a length without end.
    pub(super) fn columns(self, columns: usize) -> f64 {
        if columns == 0 {
            f64::INFINITY
        } else {
            columns.max(20) as f64 * self.column()
        }
    }

    pub(super) fn column(self) -> f64 {
        self.pick(1.0, 0.5)
    }

    /// The height of a line of text.
    pub(super) fn line(self) -> f64 {
        self.pick(1.0, 1.35)
    }

    /// The height of the room for an inference's bar.
    pub(super) fn bar(self) -> f64 {
        self.pick(1.0, 0.4)
    }

    /// Half of a length. A terminal has no half columns.
    pub(super) fn half(self, length: f64) -> f64 {
        self.pick((length / 2.0).floor(), length / 2.0)
    }

    fn character(self, (face, character): (Face, char)) -> f64 {
        let face = face.as_text();
        let columns = character.width().unwrap_or(0) as f64;
        let em = match character {
            ' '..='~' => {
                let widths = if face == Face::Italic {
                    &ITALIC
                } else {
                    &ROMAN
                };
                f64::from(widths[character as usize - 32]) / 100.0
            }
            _ if columns == 0.0 => 0.0,
            _ if columns == 1.0 && character.is_lowercase() => 0.65,
            '•' | '∧' | '∨' | '∀' | '∃' | '¬' | '↑' | '↓' | '⊢' | '⊙' | '□' => {
                0.8
            }
            '′' | 'ˇ' => 0.5,
            _ => 1.0,
        };
        self.pick(
            columns,
            if matches!(face, Face::Subscript | Face::Superscript) {
                em * SCRIPT
            } else {
                em
            },
        )
    }

    pub(super) fn width(self, line: &Line) -> f64 {
        match self {
            Ruler::Terminal => line.to_string().width() as f64,
            Ruler::Print => line
                .characters()
                .map(|character| self.character(character))
                .sum(),
        }
    }

    pub(super) fn widest(self, lines: &[Line]) -> f64 {
        lines
            .iter()
            .map(|line| self.width(line))
            .fold(0.0, f64::max)
    }

    /// The line in parts that are at most `most` wide, broken where it hurts least.
    pub(super) fn wrap(self, line: &Line, most: f64) -> Vec<Line> {
        let width = self.width(line);
        if width <= most {
            return vec![line.clone()];
        }
        let characters: Vec<(Face, char)> = line.characters().collect();
        let full = self.fill(&characters, most);
        // Lines of about one length look better than a short last one, if no fewer break at a space.
        let even = self.fill(&characters, most.min(1.25 * width / full.len() as f64));
        let spaces = |lines: &[Line]| {
            lines
                .iter()
                .flat_map(Line::characters)
                .filter(|(_, own)| *own == ' ')
                .count()
        };
        if even.len() == full.len() && spaces(&even) <= spaces(&full) {
            even
        } else {
            full
        }
    }

    fn fill(self, characters: &[(Face, char)], most: f64) -> Vec<Line> {
        let mut lines = Vec::new();
        let mut rest = characters;
        while !rest.is_empty() {
            let mut width = 0.0;
            let fits = rest.iter().take_while(|character| {
                width += self.character(**character);
                width <= most
            });
            let end = match fits.count().max(1) {
                all if all == rest.len() => all,
                some => (some.div_ceil(3)..=some)
                    .max_by_key(|at| ease(rest[at - 1], rest[*at]))
                    .unwrap_or(some),
            };
            lines.push(rest[..end - usize::from(end > 1 && rest[end - 1].1 == ' ')].into());
            rest = &rest[end..];
        }
        lines
    }
}

/// How good a place to break lies between two characters.
fn ease(before: (Face, char), after: (Face, char)) -> u8 {
    match (before, after) {
        ((Face::Sign, ' '), (Face::Sign, '∧' | '∨' | '→' | '↔')) => 6,
        ((Face::Roman | Face::Sign, ' '), (_, next)) if next != ':' => 5,
        ((Face::Roman, '/' | '\\' | '*' | '•' | '、' | '。'), _) => 4,
        ((Face::Roman | Face::Sign, '('), _) => 3,
        ((_, ' '), _) => 2,
        (_, (_, next)) if next.is_alphanumeric() => 1,
        _ => 0,
    }
}
