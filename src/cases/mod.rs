//! Who did what to whom: the predicates and arguments in a text's preferred reading.

mod read;
mod sentences;

use std::ops::Range;
use std::sync::Arc;

use crate::budget::{Budget, Limit};
use crate::grammar::Grammar;
use crate::grammar::ranking::Ranking;
use crate::meaning::{Meaning, Proved, Readings};
use crate::parse::Rejection;
use crate::rank::{Ranked, rank};

/// One argument of one predicate. Spans count the code points of the text as given.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Case {
    /// The predicate's own word.
    pub(crate) predicate: Range<usize>,
    /// The predicate's dictionary form.
    pub(crate) lemma: String,
    /// The argument's head word.
    pub(crate) argument: Range<usize>,
    /// The whole compound that the head word ends.
    pub(crate) phrase: Range<usize>,
    /// The surface case, even where no particle shows it.
    pub(crate) case: String,
    /// The deep case, if the grammar gives one.
    pub(crate) role: Option<String>,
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
    /// The predicates of a text and their arguments. Every text gets an answer, and each of its
    /// sentences has the budget to itself. `docs/japanese.md` says what the meanings must hold.
    pub(crate) fn cases(&self, text: &str, budget: Budget) -> Cases {
        let (letters, mut cases) = (Vec::from_iter(text.chars()), Cases::default());
        for sentence in sentences::cut(self.tables.ranking.as_ref(), text, letters.len()) {
            self.sentence(&letters, sentence, budget, &mut cases);
        }
        for list in [&mut cases.direct, &mut cases.indirect] {
            list.sort_by_key(|case| (case.predicate.start, case.argument.start));
        }
        cases
    }

    /// A sentence that is too long for the budget is read in halves.
    fn sentence(&self, letters: &[char], span: Range<usize>, budget: Budget, cases: &mut Cases) {
        let letters_here = &letters[span.clone()];
        let text = String::from_iter(letters_here.iter().take(sentences::LONGEST + 1));
        let mut found = |meaning: &Meaning| read::cases(meaning.part(), letters_here, span.start, cases);
        let fits = self.tables.ranking.is_none() || span.len() <= sentences::LONGEST;
        let outcome = match &self.tables.ranking {
            _ if !fits => Err(Limit::Length.into()),
            Some(ranking) => self.ranked_meanings(ranking, &text, budget, &mut found),
            None => {
                self.whole_meaning(&String::from_iter(letters_here), budget).map(|meaning| found(&meaning))
            }
        };
        let Err(rejection) = outcome else { return };
        let middle = matches!(rejection, Rejection::Limit(limit) if limit != Limit::Beam)
            .then(|| sentences::middle(letters_here))
            .flatten();
        if cases.shortfall.is_none() {
            cases.shortfall = Some(rejection);
        }
        if let Some(middle) = middle.filter(|_| self.tables.ranking.is_some()) {
            self.sentence(letters, span.start..span.start + middle, budget, cases);
            self.sentence(letters, span.start + middle..span.end, budget, cases);
        }
    }

    fn whole_meaning(&self, text: &str, budget: Budget) -> Result<Meaning, Rejection> {
        let reading = self.prove_within(text, budget)?.readings().next();
        Ok(reading.ok_or_else(meaningless)??.meaning)
    }

    /// Passes on the meaning of the best proof or, with a rejection, those of the best fragments.
    fn ranked_meanings(
        &self,
        ranking: &Ranking,
        text: &str,
        budget: Budget,
        found: &mut impl FnMut(&Meaning),
    ) -> Result<(), Rejection> {
        let lattice = self.lattice(text)?;
        let Ranked { lattice, proofs, is_whole } = rank(&self.tables, ranking, &lattice, budget)?;
        let (lattice, mut meanings) = (Arc::new(lattice), Vec::new());
        for (forest, root) in proofs {
            let proved = Proved::new(&self.tables, lattice.clone(), forest, root, budget)?;
            // The checker knows only proofs of whole sentences.
            let mut readings = Readings::new(&proved, budget);
            let meaning = if is_whole {
                readings.next().map(|reading| reading.map(|reading| reading.meaning))
            } else {
                readings.next_meaning().map(|found| found.map(|(_, meaning)| meaning))
            };
            meanings.extend(meaning.transpose()?);
        }
        meanings.iter().for_each(found);
        match (is_whole, meanings.is_empty()) {
            (true, false) => Ok(()),
            (true, true) => Err(meaningless()),
            (false, _) => Err(Limit::Beam.into()),
        }
    }
}

fn meaningless() -> Rejection {
    Rejection::Underivable { reason: "no proof has a reading".into() }
}
