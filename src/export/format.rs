//! The formats and styles, and their names.

use std::fmt;
use std::path::Path;

/// A kind of file. It prints as `--format` names it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// A tree for a terminal.
    Text,
    /// A document for `lualatex`.
    Latex,
    /// One picture. The group of each step has its number in `data-step`.
    Svg,
    /// Graphs for Graphviz.
    Dot,
    /// One page that loads nothing else.
    Html,
    /// One object a line, which [`verify`](crate::verify) reads back.
    Json,
    /// Dependencies, one line a word.
    Conllu,
}

/// A way to draw a proof. It prints as `--style` names it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Style {
    /// Natural deduction, with the words on top and numbered hypotheses.
    Natural,
    /// Gentzen's sequent calculus, with left and right rules.
    Sequent,
    /// The proof net, with its axiom links.
    Net,
    /// Natural deduction with a judgment `Γ ⊢ A` at each step.
    Judgments,
}

impl Format {
    /// Every format.
    pub const ALL: &[Format] = &[
        Format::Text,
        Format::Latex,
        Format::Svg,
        Format::Dot,
        Format::Html,
        Format::Json,
        Format::Conllu,
    ];

    /// The name, and the extensions with the usual one first.
    fn names(self) -> (&'static str, &'static [&'static str]) {
        match self {
            Format::Text => ("text", &["txt", "text"]),
            Format::Latex => ("latex", &["tex", "latex", "ltx"]),
            Format::Svg => ("svg", &["svg"]),
            Format::Dot => ("dot", &["dot", "gv"]),
            Format::Html => ("html", &["html", "htm"]),
            Format::Json => ("json", &["json", "jsonl", "ndjson"]),
            Format::Conllu => ("conllu", &["conllu", "conll"]),
        }
    }

    /// The name that `--format` takes.
    pub fn name(self) -> &'static str {
        self.names().0
    }

    /// The usual extension of its files, without the dot.
    pub fn extension(self) -> &'static str {
        self.names().1[0]
    }

    /// The format that has this [name](Format::name).
    pub fn named(name: &str) -> Option<Format> {
        Format::ALL
            .iter()
            .copied()
            .find(|format| format.name() == name)
    }

    /// The format that a file's extension stands for.
    pub fn of_file(path: impl AsRef<Path>) -> Option<Format> {
        let extension = path.as_ref().extension()?.to_str()?.to_ascii_lowercase();
        Format::ALL
            .iter()
            .copied()
            .find(|format| format.names().1.contains(&&*extension))
    }

    /// Whether it can show the style.
    pub fn has(self, style: Style) -> bool {
        match style {
            Style::Natural => true,
            Style::Sequent | Style::Judgments => !matches!(self, Format::Json | Format::Conllu),
            Style::Net => matches!(self, Format::Latex | Format::Svg | Format::Dot),
        }
    }
}

impl Style {
    /// Every style.
    pub const ALL: &[Style] = &[Style::Natural, Style::Sequent, Style::Net, Style::Judgments];

    /// The name that `--style` takes.
    pub fn name(self) -> &'static str {
        match self {
            Style::Natural => "natural",
            Style::Sequent => "sequent",
            Style::Net => "net",
            Style::Judgments => "judgments",
        }
    }

    /// The style that has this [name](Style::name).
    pub fn named(name: &str) -> Option<Style> {
        Style::ALL
            .iter()
            .copied()
            .find(|style| style.name() == name)
    }

    pub(super) fn formats(self) -> String {
        let formats = Format::ALL.iter().filter(|format| format.has(self));
        formats
            .map(|format| format.name())
            .collect::<Vec<_>>()
            .join(", ")
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl fmt::Display for Style {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
