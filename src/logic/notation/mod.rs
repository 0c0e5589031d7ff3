//! Writing formulas and types, for people and for other programs.

mod bound_names;
mod infix;
mod latex;
mod nltk;

use std::fmt;
use std::str::FromStr;

use super::formula::Formula;
use super::names::quote_if_needed;
use super::types::Type;
pub(super) use bound_names::BoundNames;
use infix::{ASCII, Annotations, UNICODE};

/// A way to write a [`Formula`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notation {
    /// `∀x. man(x) → sing(x)`, which tacg reads back.
    #[default]
    Unicode,
    /// `all x. man(x) -> sing(x)`, which tacg reads back.
    Ascii,
    /// LaTeX's mathematics mode, without the `$` signs.
    Latex,
    /// What NLTK's `Expression.fromstring` reads.
    Nltk,
    /// A first-order formula of TPTP.
    Tptp,
    /// A term of SMT-LIB 2.
    Smtlib,
}

impl Notation {
    /// Every notation.
    pub const ALL: &[Notation] = &[
        Notation::Unicode,
        Notation::Ascii,
        Notation::Latex,
        Notation::Nltk,
        Notation::Tptp,
        Notation::Smtlib,
    ];

    /// The name that `--notation` takes.
    pub fn name(self) -> &'static str {
        match self {
            Notation::Unicode => "unicode",
            Notation::Ascii => "ascii",
            Notation::Latex => "latex",
            Notation::Nltk => "nltk",
            Notation::Tptp => "tptp",
            Notation::Smtlib => "smtlib",
        }
    }
}

impl fmt::Display for Notation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for Notation {
    type Err = String;

    fn from_str(name: &str) -> Result<Notation, String> {
        let found = Notation::ALL
            .iter()
            .find(|notation| notation.name() == name);
        found.copied().ok_or_else(|| {
            let names: Vec<&str> = Notation::ALL
                .iter()
                .map(|notation| notation.name())
                .collect();
            format!(
                "there is no notation `{name}`; choose from {}",
                names.join(", ")
            )
        })
    }
}

/// Why a formula cannot be written in a notation.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the formula cannot be written as {notation}: {reason}")]
#[non_exhaustive]
pub struct NotationError {
    /// The notation that was asked for.
    pub notation: Notation,
    /// What the notation lacks.
    pub reason: String,
}

impl Formula {
    /// The formula in a notation. A bound variable shows its type unless that is `e` or evident.
    ///
    /// ```
    /// let formula: tacg::Formula = "∀x. man(x) → sing(x)".parse()?;
    /// assert_eq!(formula.write(tacg::Notation::Nltk)?, "all x.(man(x) -> sing(x))");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn write(&self, notation: Notation) -> Result<String, NotationError> {
        self.write_with(notation, Annotations::WhereNeeded)
    }

    /// The formula with no types on its variables, as it is written on a board.
    pub(crate) fn write_untyped(&self, notation: Notation) -> Result<String, NotationError> {
        self.write_with(notation, Annotations::Never)
    }

    fn write_with(&self, notation: Notation, types: Annotations) -> Result<String, NotationError> {
        let written = match notation {
            Notation::Unicode => Ok(infix::write(self, &UNICODE, &quote_if_needed, types)),
            Notation::Ascii => Ok(infix::write(self, &ASCII, &quote_if_needed, types)),
            Notation::Latex => Ok(infix::write(self, &latex::SYMBOLS, &latex::constant, types)),
            Notation::Nltk => nltk::write(self),
            Notation::Tptp => self.to_tptp(),
            Notation::Smtlib => self.to_smtlib(),
        };
        written.map_err(|reason| NotationError { notation, reason })
    }
}

impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        infix::write(self, &UNICODE, &quote_if_needed, Annotations::WhereNeeded).fmt(f)
    }
}

impl fmt::Debug for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Type {
    /// The type in a notation. Those that have no types of their own get ASCII.
    pub fn write(&self, notation: Notation) -> String {
        match notation {
            Notation::Unicode => self.to_string(),
            Notation::Latex => latex::SYMBOLS.write_type(self),
            Notation::Nltk => nltk::write_type(self).unwrap_or_else(|| ASCII.write_type(self)),
            Notation::Ascii | Notation::Tptp | Notation::Smtlib => ASCII.write_type(self),
        }
    }
}
