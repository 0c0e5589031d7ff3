//! Who did what to whom: the predicates and arguments in a text's preferred reading.

mod case;
mod extent;
mod predicate;
mod read;
mod sentences;
mod structure;

use std::ops::Range;

use serde::{Serialize, Serializer};

use crate::base::budget::{Budget, Limit, Meter, SENTENCE};
use crate::base::sort::StableSort;
use crate::grammar::Grammar;
use crate::parse::Rejection;
pub use case::Case;
pub use predicate::{Factuality, Polarity, Predicate, Tense};

/// What looking up the words at one character costs, in steps.
const LOOK_UP: usize = 900;

fn as_pair<S: Serializer>(span: &Range<usize>, serializer: S) -> Result<S::Ok, S::Error> {
    [span.start, span.end].serialize(serializer)
}

/// What [`Grammar::cases`] found in a text. Each list is in the order of the text.
#[derive(Debug, Default)]
pub(crate) struct Cases {
    pub(crate) predicates: Vec<Predicate>,
    /// The arguments that depend on their predicate, or it on them.
    pub(crate) direct: Vec<Case>,
    /// Those that follow from these: earlier conjuncts, and arguments that are left out.
    pub(crate) indirect: Vec<Case>,
    /// Why a sentence had no whole proof with a reading, so that its cases are from fragments.
    pub(crate) shortfall: Option<Rejection>,
}

impl Cases {
    /// Adds what was found in a sentence that starts at `offset` in the text.
    fn append(&mut self, mut sentence: Cases, offset: usize) {
        let shift = |span: &mut Range<usize>| {
            *span = span.start.saturating_add(offset)..span.end.saturating_add(offset);
        };
        for predicate in &mut sentence.predicates {
            shift(&mut predicate.span);
        }
        for case in sentence.direct.iter_mut().chain(&mut sentence.indirect) {
            shift(&mut case.predicate);
            shift(&mut case.argument);
            shift(&mut case.phrase);
            shift(&mut case.extent);
        }
        self.predicates.append(&mut sentence.predicates);
        self.direct.append(&mut sentence.direct);
        self.indirect.append(&mut sentence.indirect);
        if let Some(mut rejection) = sentence.shortfall {
            if let Rejection::UnknownWord { span, .. } = &mut rejection {
                shift(span);
            }
            self.shortfall.get_or_insert(rejection);
        }
    }
}

impl Grammar {
    /// Whether its meanings can hold the predicates that [`api::cases`](crate::api::cases) reads.
    pub fn has_cases(&self) -> bool {
        let knows = |label| self.tables.vocabulary.find(label).is_some();
        knows("lemma") && knows("span") && (knows("cases") || knows("indirect"))
    }

    /// The predicates of a text and their arguments. Every text gets an answer, for as many of its
    /// sentences as the budget allows. `docs/japanese.md` says what the meanings must hold.
    pub(crate) fn cases(&self, text: &str, budget: Budget) -> Cases {
        let grammar = self.for_cases();
        let letters: Vec<char> = text.chars().collect();
        let meter = &mut Meter::new(budget);
        let mut cases = Cases::default();
        for sentence in sentences::cut(&grammar.tables, text, letters.len()) {
            if let Err(limit) = grammar.sentence(&letters, sentence, meter, &mut cases) {
                // That the rest is unread matters more than why an earlier sentence fell short.
                cases.shortfall = Some(limit.into());
                break;
            }
        }
        cases
            .predicates
            .stable_sort_by_key(|it| (it.span.start, it.span.end));
        cases
            .predicates
            .dedup_by(|next, last| next.span == last.span);
        for list in [&mut cases.direct, &mut cases.indirect] {
            list.stable_sort_by_key(|case| (case.predicate.start, case.argument.start));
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
        let sentence = &letters[span.clone()];
        let found = self.read_sentence(sentence, meter)?;
        let is_too_long = matches!(found.shortfall, Some(Rejection::Limit(limit))
            if !matches!(limit, Limit::Beam | Limit::Fragments));
        cases.append(found, span.start);
        if is_too_long
            && self.tables.ranking.is_some()
            && let Some(middle) = sentences::middle(sentence)
        {
            self.sentence(letters, span.start..span.start + middle, meter, cases)?;
            self.sentence(letters, span.start + middle..span.end, meter, cases)?;
        }
        Ok(())
    }

    /// A ranked grammar gets half of the budget, so that there is some left for the halves.
    fn read_sentence(&self, sentence: &[char], meter: &mut Meter) -> Result<Cases, Limit> {
        let mut share = 1;
        if self.tables.ranking.is_some() {
            if sentences::length(sentence) > SENTENCE {
                return Ok(Cases {
                    shortfall: Some(Limit::Sentence.into()),
                    ..Cases::default()
                });
            }
            meter.spend(LOOK_UP * sentence.len())?;
            share = 2;
        }
        let text = String::from_iter(sentence);
        let interpretation = meter.lend(share, |meter| self.interpret(&text, meter));
        let found = read::sentence(&interpretation, sentence, meter)?;
        Ok(Cases {
            shortfall: interpretation.rejection,
            ..found
        })
    }
}
