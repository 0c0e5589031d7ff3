//! Who did what to whom in a text.

use std::fmt;

use serde::Serialize;
use unicode_width::UnicodeWidthStr;

use super::answer::{Answer, Heading, Status, Verdict};
pub use crate::analysis::cases::Case;
use crate::base::budget::Budget;
use crate::grammar::Grammar;

/// A cell that is wider than this does not widen its column.
const WIDEST: usize = 60;

/// What [`cases`] is asked for.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct CasesOptions {
    /// The work that one text may take.
    pub budget: Budget,
}

/// The answer of [`cases`]. It prints as a table.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Cases {
    /// The text and its verdict.
    #[serde(flatten)]
    pub heading: Heading,
    /// Whether every sentence had a whole proof with a reading. If not, some cases are from fragments.
    pub complete: bool,
    /// The arguments that depend on their predicate, or it on them, in the order of the text.
    pub cases: Vec<Case>,
    /// Those that follow from these: earlier conjuncts, and subjects that clauses share.
    pub indirect: Vec<Case>,
}

/// Finds the predicates of a text and their arguments, as `tacg cases` does.
pub fn cases(grammar: &Grammar, text: &str, options: &CasesOptions) -> Cases {
    let found = grammar.cases(text, options.budget);
    let heading = match &found.shortfall {
        Some(rejection) => Heading::rejected(text, rejection),
        None => Heading {
            input: text.to_owned(),
            verdict: Verdict::Meaningful,
            proofs: 1.into(),
            reason: None,
        },
    };
    Cases {
        heading,
        complete: found.shortfall.is_none(),
        cases: found.direct,
        indirect: found.indirect,
    }
}

impl From<Heading> for Cases {
    fn from(heading: Heading) -> Self {
        Cases {
            heading,
            complete: false,
            cases: Vec::new(),
            indirect: Vec::new(),
        }
    }
}

impl Answer for Cases {
    fn status(&self) -> Status {
        self.heading.status()
    }
}

impl fmt::Display for Cases {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.heading.fmt(f)?;
        if self.cases.is_empty() && self.indirect.is_empty() {
            return Ok(());
        }
        let caption = if self.complete {
            ""
        } else {
            "From fragments:\n"
        };
        write!(f, "\n\n{caption}{}", table(&self.rows()))
    }
}

impl Cases {
    /// A predicate is named on its first row only. An indirect argument stands in brackets.
    fn rows(&self) -> Vec<[String; 4]> {
        let letters: Vec<char> = self.heading.input.chars().collect();
        let direct = self.cases.iter().map(|case| (case, ["", ""]));
        let indirect = self.indirect.iter().map(|case| (case, ["(", ")"]));
        let mut all: Vec<_> = direct.chain(indirect).collect();
        all.sort_by_key(|(case, _)| (case.predicate.start, case.argument.start));
        let mut rows = vec![["predicate", "case", "role", "argument"].map(String::from)];
        for (index, (case, [open, close])) in all.iter().enumerate() {
            let is_new = index == 0 || all[index - 1].0.predicate != case.predicate;
            let phrase = String::from_iter(letters.get(case.phrase.clone()).unwrap_or_default());
            rows.push([
                if is_new { &case.lemma } else { "" }.to_owned(),
                case.case.clone(),
                case.role.clone().unwrap_or_default(),
                format!("{open}{phrase}{close}"),
            ]);
        }
        rows
    }
}

fn table(rows: &[[String; 4]]) -> String {
    let widths = [0, 1, 2].map(|column| {
        rows.iter()
            .map(|row| row[column].width())
            .filter(|width| *width <= WIDEST)
            .max()
            .unwrap_or(0)
    });
    let line = |row: &[String; 4]| {
        let padded = row.iter().zip(widths).map(|(cell, width)| {
            cell.clone() + &" ".repeat(width.saturating_sub(cell.width()) + 2)
        });
        padded.collect::<String>() + &row[3]
    };
    rows.iter().map(line).collect::<Vec<_>>().join("\n")
}
