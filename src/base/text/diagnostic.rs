//! Errors as data, with the place in the text as it was given.

use std::fmt;
use std::ops::Range;
use std::path::PathBuf;
use std::sync::OnceLock;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

use super::fold::{Letter, Quoting};
use super::unfold::Unfolding;

/// A range of bytes in one of the folded sources of a grammar.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Span {
    pub(crate) source: u32,
    pub(crate) start: u32,
    pub(crate) end: u32,
}

impl Span {
    pub(crate) fn to(self, last: Span) -> Span {
        Span {
            end: last.end,
            ..self
        }
    }

    pub(crate) fn problem(self, message: impl Into<String>) -> Problem {
        Problem {
            span: self,
            message: message.into(),
            is_limit: false,
        }
    }

    /// The text here is too large or too deep to read, which does not show that it is wrong.
    pub(crate) fn limit(self, message: impl Into<String>) -> Problem {
        Problem {
            is_limit: true,
            ..self.problem(message)
        }
    }
}

/// Something wrong in a source, before it is given its line and column.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Problem {
    pub(crate) span: Span,
    pub(crate) message: String,
    /// Whether it was made by [`Span::limit`].
    pub(crate) is_limit: bool,
}

/// A text in the grammar language, or in one that is imported.
#[derive(Clone, Debug)]
pub(crate) struct Source {
    pub(crate) name: String,
    given: String,
    quoting: Quoting,
    folded: Option<String>,
    /// Where each line starts in the folded text and in the text as given.
    lines: OnceLock<Vec<(usize, usize)>>,
    unfolding: OnceLock<Unfolding>,
}

impl Source {
    pub(crate) fn new(name: impl Into<String>, given: impl Into<String>) -> Self {
        Source::quoted(Quoting::Grammar, name, given)
    }

    pub(crate) fn quoted(
        quoting: Quoting,
        name: impl Into<String>,
        given: impl Into<String>,
    ) -> Self {
        let given = given.into();
        Source {
            name: name.into(),
            quoting,
            folded: quoting.fold(&given),
            given,
            lines: OnceLock::new(),
            unfolding: OnceLock::new(),
        }
    }

    /// The text as given.
    pub(crate) fn whole(&self) -> &str {
        &self.given
    }

    /// Each line, folded, with the code points of the line as given that each letter stands for.
    pub(crate) fn letters(&self) -> impl Iterator<Item = Vec<Letter>> {
        self.given.lines().map(|line| self.quoting.fold_line(line))
    }

    /// The text to parse, which spans point into.
    pub(crate) fn text(&self) -> &str {
        self.folded.as_ref().unwrap_or(&self.given)
    }

    /// The place of a span, its line as given, and how many of that line's characters it covers.
    fn locate(&self, span: Span) -> (Place, &str, usize) {
        fn starts(text: &str) -> impl Iterator<Item = usize> {
            [0].into_iter()
                .chain(text.match_indices('\n').map(|(at, _)| at + 1))
        }
        let lines = self
            .lines
            .get_or_init(|| starts(self.text()).zip(starts(&self.given)).collect());
        let line = lines.partition_point(|(start, _)| *start <= span.start as usize);
        let (folded_start, given_start) = lines[line - 1];
        let given = self.given[given_start..].lines().next().unwrap_or_default();
        let letters = self.folded.as_ref().map(|_| self.quoting.fold_line(given));
        let column = |offset: u32| {
            let before = self.text()[folded_start..offset as usize].chars().count();
            let start = letters.as_ref().map_or(Some(before), |letters| {
                Some(letters.get(before)?.span.start)
            });
            start.unwrap_or(usize::MAX).min(given.chars().count())
        };
        let first = column(span.start);
        let place = Place {
            file: self.name.clone(),
            line,
            column: first + 1,
        };
        (place, given, column(span.end.max(span.start)) - first)
    }

    pub(crate) fn place(&self, span: Span) -> Place {
        self.locate(span).0
    }

    /// The text as given for some bytes of the folded text.
    pub(crate) fn unfold(&self, bytes: Range<usize>) -> &str {
        let Some(folded) = &self.folded else {
            return &self.given[bytes];
        };
        let unfolding = self
            .unfolding
            .get_or_init(|| Unfolding::new(folded, &self.given, self.quoting));
        &self.given[unfolding.offset(bytes.start)..unfolding.offset(bytes.end)]
    }

    /// The text as given at a span.
    pub(crate) fn given(&self, span: Span) -> String {
        self.unfold(span.start as usize..span.end as usize)
            .to_owned()
    }

    pub(crate) fn diagnose(&self, problem: Problem) -> Diagnostic {
        let (place, line, width) = self.locate(problem.span);
        Diagnostic {
            is_limit: problem.is_limit,
            ..Diagnostic::new(problem.message, place, line, width)
        }
    }
}

/// A place in a file, as it was saved.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place {
    /// The file's path, or a name for text that came from no file.
    pub file: String,
    /// The line, from 1.
    pub line: usize,
    /// The column in code points, from 1.
    pub column: usize,
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.file, self.line, self.column)
    }
}

/// A mistake in a text. It prints with its place and its source line.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// What is wrong.
    pub message: String,
    /// Where it is.
    pub place: Place,
    /// The line, or the part of a long one around the place.
    excerpt: String,
    /// The bytes of the excerpt to underline.
    marked: Range<usize>,
    /// Whether the reader gave up here, rather than finding a mistake.
    pub(crate) is_limit: bool,
}

impl Diagnostic {
    /// A message about `width` characters of a line, from the column of `place`.
    pub(crate) fn new(message: String, place: Place, line: &str, width: usize) -> Self {
        let skipped = place.column.saturating_sub(200);
        let excerpt: String = line.chars().skip(skipped).take(400).collect();
        let byte = |column| {
            excerpt
                .char_indices()
                .nth(column)
                .map_or(excerpt.len(), |(at, _)| at)
        };
        let first = place.column - 1 - skipped;
        let marked = byte(first)..byte(first + width.max(1));
        Diagnostic {
            message,
            place,
            excerpt,
            marked,
            is_limit: false,
        }
    }

    /// How many characters are underlined.
    pub fn width(&self) -> usize {
        self.excerpt[self.marked.clone()].chars().count()
    }

    /// The message under the heading `level`, with the source line.
    pub(crate) fn render(&self, level: Level<'_>, in_colour: bool) -> String {
        let renderer = if in_colour {
            Renderer::styled()
        } else {
            Renderer::plain()
        };
        let snippet = Snippet::source(&self.excerpt)
            .line_start(self.place.line)
            .annotation(AnnotationKind::Primary.span(self.marked.clone()));
        let title = format!("{}: {}", self.place, self.message);
        renderer.render(&[level.primary_title(title).element(snippet)])
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(Level::ERROR, false))
    }
}

/// Why a file or a text could not be used.
///
/// ```
/// let error = tacg::Grammar::parse("it : np\nrains : np/").unwrap_err();
/// assert_eq!(error.diagnostics()[0].place.to_string(), "grammar:2:12");
/// ```
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file could not be read.
    #[error("error: cannot read {}: {cause}", path.display())]
    #[non_exhaustive]
    Read {
        /// The file.
        path: PathBuf,
        /// What the system, or the decoder, said.
        cause: std::io::Error,
    },
    /// A text has mistakes, listed in the order in which they stand.
    #[error("{}", .0.iter().map(Diagnostic::to_string).collect::<Vec<_>>().join("\n\n"))]
    Invalid(Vec<Diagnostic>),
    /// Compiling was stopped through a [`Cancel`](crate::Cancel).
    #[error("error: the call was cancelled")]
    Cancelled,
}

impl Error {
    /// The message for a terminal that shows colour.
    pub fn coloured(&self) -> String {
        let Error::Invalid(diagnostics) = self else {
            return self.to_string();
        };
        let render = |diagnostic: &Diagnostic| diagnostic.render(Level::ERROR, true);
        diagnostics
            .iter()
            .map(render)
            .collect::<Vec<_>>()
            .join("\n\n")
    }

    /// The mistakes in the text; none if it could not be read at all.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        match self {
            Error::Invalid(diagnostics) => diagnostics,
            Error::Read { .. } | Error::Cancelled => &[],
        }
    }
}
