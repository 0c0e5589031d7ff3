//! Why a sentence fails, or where its readings differ.

use std::fmt;

use serde::{Serialize, Serializer};

use super::answer::{Answer, Heading, Status, Verdict};
use crate::analysis::explain as analysis;
pub use crate::analysis::explain::{Explanation as Causes, Request as ExplainOptions};
use crate::base::budget::Budget;
use crate::grammar::Grammar;
use crate::meaning::Reading;

/// The parts of [`Causes`].
pub mod causes {
    pub use crate::analysis::explain::*;
}

impl Default for ExplainOptions {
    fn default() -> Self {
        ExplainOptions::new(Budget::default())
    }
}

/// The answer of [`explain`].
#[derive(Debug)]
#[non_exhaustive]
pub struct Explanation {
    /// The sentence and its verdict. The reason is the likeliest cause of a failure.
    pub heading: Heading,
    /// The readings, and all that was found out.
    pub causes: Causes,
}

/// Says why a sentence fails, or where its readings differ, as `tacg explain` does.
pub fn explain(grammar: &Grammar, sentence: &str, options: &ExplainOptions) -> Explanation {
    let causes = analysis::explain(grammar, sentence, options);
    let verdict = match &causes.rejection {
        Some(rejection) => rejection.into(),
        None if causes.no_such_proof => Verdict::Error,
        None if causes.readings.is_empty() => Verdict::Anomalous,
        None => Verdict::Meaningful,
    };
    let heading = Heading {
        input: sentence.to_owned(),
        verdict,
        proofs: causes.proofs.clone(),
        reason: causes.reason(),
    };
    Explanation { heading, causes }
}

impl From<Heading> for Explanation {
    fn from(heading: Heading) -> Self {
        Explanation {
            heading,
            causes: Causes::default(),
        }
    }
}

impl Serialize for Explanation {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Fields<'a> {
            #[serde(flatten)]
            heading: &'a Heading,
            more: bool,
            readings: &'a [Reading],
            #[serde(flatten)]
            causes: &'a Causes,
        }
        let fields = Fields {
            heading: &self.heading,
            more: self.causes.more,
            readings: &self.causes.readings,
            causes: &self.causes,
        };
        fields.serialize(serializer)
    }
}

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.heading.write(f, &self.causes.note())?;
        for section in self.causes.sections() {
            write!(
                f,
                "\n\n{}:\n  {}",
                section.title,
                section.lines.join("\n  ")
            )?;
        }
        Ok(())
    }
}

impl Answer for Explanation {
    fn status(&self) -> Status {
        self.heading.status()
    }
}
