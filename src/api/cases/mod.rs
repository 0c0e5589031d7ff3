//! Who did what to whom in a text, and whether it happened.

mod csv;
mod table;

use std::fmt;

use serde::Serialize;

use super::answer::{Answer, Heading, Status, Verdict};
pub use crate::analysis::cases::{Case, Factuality, Polarity, Predicate, Tense};
use crate::base::budget::Budget;
use crate::base::sort::StableSort;
use crate::grammar::Grammar;

const NO_PREDICATES: &str = "this grammar's meanings have no predicates that `cases` can read: \
     a predicate is a structure with a `lemma`, a `span` and a list `cases`; \
     `tacg eval` shows the meanings as they are";

/// What [`cases`] is asked for.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct CasesOptions {
    /// The work that one text may take.
    pub budget: Budget,
    /// Arguments with a lower [`Case::confidence`] are left out.
    pub min_confidence: f32,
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
    /// Those that follow from these: earlier conjuncts, and arguments that are left out.
    pub indirect: Vec<Case>,
    /// Every predicate, with or without arguments, in the order of the text.
    pub predicates: Vec<Predicate>,
}

/// Finds the predicates of a text and their arguments, as `tacg cases` does.
///
/// ```
/// use tacg::api::{self, Factuality};
///
/// let grammar = tacg::Loader::new().text("rain", r#"
/// rains : s = [lemma: rain, span: $span, cases: <>, scope: <>]
/// maybe : s/s = \[scope: Inner, ...S]. [scope: <[modality: possibility], ...Inner>, ...S]
/// "#).load()?;
/// let found = api::cases(&grammar, "maybe rains", &Default::default());
/// assert_eq!(found.predicates[0].factuality, Factuality::Open);
/// # Ok::<(), tacg::Error>(())
/// ```
pub fn cases(grammar: &Grammar, text: &str, options: &CasesOptions) -> Cases {
    if !grammar.has_cases() {
        return Heading::unproved(text, Verdict::Error, NO_PREDICATES.to_owned()).into();
    }
    let mut found = grammar.cases(text, options.budget);
    for list in [&mut found.direct, &mut found.indirect] {
        list.retain(|case| case.confidence >= options.min_confidence);
    }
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
        predicates: found.predicates,
    }
}

/// An argument, and whether it is one of [`Cases::cases`].
struct Argument<'a> {
    case: &'a Case,
    is_direct: bool,
}

impl Cases {
    /// The arguments of a predicate, in the order of the text.
    fn arguments(&self, predicate: &Predicate) -> Vec<Argument<'_>> {
        let mut arguments = Vec::new();
        for (list, is_direct) in [(&self.cases, true), (&self.indirect, false)] {
            let first = list.partition_point(|case| case.predicate.start < predicate.span.start);
            let own = list[first..]
                .iter()
                .take_while(|case| case.predicate.start == predicate.span.start)
                .filter(|case| case.predicate == predicate.span);
            arguments.extend(own.map(|case| Argument { case, is_direct }));
        }
        arguments.stable_sort_by_key(|argument| argument.case.argument.start);
        arguments
    }
}

impl From<Heading> for Cases {
    fn from(heading: Heading) -> Self {
        Cases {
            heading,
            complete: false,
            cases: Vec::new(),
            indirect: Vec::new(),
            predicates: Vec::new(),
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
        if self.predicates.is_empty() {
            return Ok(());
        }
        f.write_str("\n\n")?;
        if !self.complete {
            f.write_str("From fragments:\n")?;
        }
        f.write_str(&table::of(self))
    }
}
