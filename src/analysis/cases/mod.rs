//! Who did what to whom: the predicates and arguments in a text's preferred reading.

mod read;
mod sentences;

use std::ops::Range;

use serde::{Serialize, Serializer};

use crate::base::budget::{Budget, Limit, Meter, SENTENCE};
use crate::grammar::Grammar;
use crate::parse::Rejection;

/// What looking up the words at one character costs, in steps.
const LOOK_UP: usize = 900;

/// One argument of one predicate. Spans count the code points of the text as given.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Case {
    /// The predicate's own word.
    #[serde(rename = "pred", serialize_with = "as_pair")]
    pub predicate: Range<usize>,
    /// The predicate's dictionary form.
    pub lemma: String,
    /// The argument's head word.
    #[serde(rename = "arg", serialize_with = "as_pair")]
    pub argument: Range<usize>,
    /// The whole compound that the head word ends.
    #[serde(serialize_with = "as_pair")]
    pub phrase: Range<usize>,
    /// The surface case, even where no particle shows it.
    pub case: String,
    /// The deep case, if the grammar gives one.
    pub role: Option<String>,
}

fn as_pair<S: Serializer>(span: &Range<usize>, serializer: S) -> Result<S::Ok, S::Error> {
    [span.start, span.end].serialize(serializer)
}

/// What [`Grammar::cases`] found in a text.
#[derive(Debug, Default)]
pub(crate) struct Cases {
    /// The arguments that depend on their predicate, or it on them, in the order of the text.
    pub(crate) direct: Vec<Case>,
    /// Those that follow from these: earlier conjuncts, and subjects that clauses share.
    pub(crate) indirect: Vec<Case>,
    /// Why a sentence had no whole proof with a reading, so that its cases are from fragments.
    pub(crate) shortfall: Option<Rejection>,
}

impl Grammar {
    /// The predicates of a text and their arguments. Every text gets an answer, for as many of its
    /// sentences as the budget allows. `docs/japanese.md` says what the meanings must hold.
    pub(crate) fn cases(&self, text: &str, budget: Budget) -> Cases {
        let (letters, mut cases) = (Vec::from_iter(text.chars()), Cases::default());
        let meter = &mut Meter::new(budget);
        for sentence in sentences::cut(self.tables.ranking.as_ref(), text, letters.len()) {
            if let Err(limit) = self.sentence(&letters, sentence, meter, &mut cases) {
                // That the rest is unread matters more than why an earlier sentence fell short.
                cases.shortfall = Some(limit.into());
                break;
            }
        }
        for list in [&mut cases.direct, &mut cases.indirect] {
            list.sort_by_key(|case| (case.predicate.start, case.argument.start));
        }
        cases
    }

    /// A sentence that is too long for its part of the budget is read in halves. An error ends the text.
    fn sentence(
        &self,
        letters: &[char],
        span: Range<usize>,
        meter: &mut Meter,
        cases: &mut Cases,
    ) -> Result<(), Limit> {
        let here = &letters[span.clone()];
        let is_ranked = self.tables.ranking.is_some();
        let rejection = if is_ranked && span.len() > SENTENCE {
            Some(Limit::Sentence.into())
        } else {
            if is_ranked {
                meter.spend(LOOK_UP * span.len())?;
            }
            let share = if is_ranked { 2 } else { 1 };
            let found = meter.lend(share, |meter| {
                self.interpret(&String::from_iter(here), meter)
            });
            for meaning in &found.meanings {
                read::cases(meaning.part(), here, span.start, meter, cases)?;
            }
            found.rejection
        };
        let Some(rejection) = rejection else {
            return Ok(());
        };
        let is_too_long = matches!(rejection, Rejection::Limit(limit) if !matches!(limit, Limit::Beam | Limit::Fragments));
        cases.shortfall.get_or_insert(rejection);
        if is_too_long
            && is_ranked
            && let Some(middle) = sentences::middle(here)
        {
            self.sentence(letters, span.start..span.start + middle, meter, cases)?;
            self.sentence(letters, span.start + middle..span.end, meter, cases)?;
        }
        Ok(())
    }
}
