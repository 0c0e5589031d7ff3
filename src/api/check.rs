//! The errors in a grammar, and warnings of what is likely a mistake.

use std::fmt;

use serde::{Serialize, Serializer};

use super::answer::{Answer, Form, Status, Written};
use crate::analysis::counted;
use crate::analysis::lint;
pub use crate::analysis::lint::{Finding, Report};
use crate::base::budget::Budget;
use crate::base::text::Error;
use crate::grammar::Loader;

/// Loads a grammar and looks for mistakes in it, as `tacg check` does. It fails only if the grammar
/// cannot be read at all.
pub fn check(loader: &Loader, budget: Budget) -> Result<Report, Error> {
    lint::check(loader, budget)
}

impl Report {
    /// Each finding with its source line, and then how many there are.
    pub fn render(&self, in_colour: bool) -> String {
        let mut text = String::new();
        for finding in &self.findings {
            text.extend([&finding.render(in_colour), "\n\n"]);
        }
        let errors = self.findings.iter().filter(|one| one.is_error()).count();
        let warnings = self.findings.len() - errors;
        text += &format!(
            "{}, {}",
            counted(errors, "error"),
            counted(warnings, "warning")
        );
        if self.cut_short {
            text += "; a limit was reached, so there may be more";
        }
        text
    }
}

/// It is the list of its findings.
impl Serialize for Report {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.findings.serialize(serializer)
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(false))
    }
}

impl Answer for Report {
    /// Warnings do not count.
    fn status(&self) -> Status {
        match (&self.grammar, self.cut_short) {
            (None, _) => Status::Wrong,
            (Some(_), true) => Status::Limit,
            (Some(_), false) => Status::Accepted,
        }
    }

    /// The JSON has a line for each finding.
    fn written(&self, form: Form) -> Written {
        let line = |finding| Written::of_json(self.status(), finding).text;
        let text = match form {
            Form::Text => format!("{self}\n"),
            Form::Json => self.findings.iter().map(line).collect(),
        };
        Written {
            status: self.status(),
            text,
            remarks: String::new(),
        }
    }
}
