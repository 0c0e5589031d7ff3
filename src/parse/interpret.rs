//! The preferred meaning of a sentence of running text or, failing that, those of its fragments.

use std::ops::Range;
use std::sync::Arc;

use super::{Parse, Rejection, Unparsed};
use crate::base::budget::{Limit, Meter};
use crate::grammar::{Grammar, Shared};
use crate::meaning::{Meaning, Proved, Readings};
use crate::rank::{Attachments, Omitted, Order};

pub(crate) struct Interpretation {
    grammar: Shared,
    /// That of the whole sentence, or one for each fragment.
    pub(crate) meanings: Vec<Meaning>,
    /// Why there is no whole proof with a reading.
    pub(crate) rejection: Option<Rejection>,
    /// Only a ranked grammar has them.
    attachments: Option<Attachments>,
}

impl Grammar {
    /// The meaning is the first of [`Parse::readings`].
    pub(crate) fn interpret(&self, sentence: &str, meter: &mut Meter) -> Interpretation {
        let mut found = Interpretation {
            grammar: self.tables.clone(),
            meanings: Vec::new(),
            rejection: None,
            attachments: None,
        };
        found.rejection = found.read(self, sentence, meter).err();
        found
    }
}

impl Interpretation {
    fn read(&mut self, grammar: &Grammar, text: &str, meter: &mut Meter) -> Result<(), Rejection> {
        match Parse::attempt(&grammar.tables, grammar.lattice(text)?, meter)? {
            Ok(proved) => self.read_whole(&proved, meter),
            Err(unparsed) => self.read_fragments(unparsed, meter),
        }
    }

    fn read_whole(&mut self, proved: &Proved, meter: &mut Meter) -> Result<(), Rejection> {
        // A whole reading would also be translated to a formula, which takes as long as all the rest.
        let (found, rank) = Readings::on(proved, meter, |readings| {
            let found = readings.next_meaning();
            let is_proved = matches!(found, Some(Err(_))) || readings.last_proof().is_some();
            (found.filter(|_| is_proved), readings.rank())
        });
        let (_, meaning) = found.ok_or_else(|| Rejection::Underivable {
            reason: "no proof has a reading".into(),
        })??;
        self.meanings.push(meaning);
        self.attachments = proved.order().map(|order| order.attachments(&[rank]));
        Ok(())
    }

    fn read_fragments(&mut self, unparsed: Unparsed, meter: &mut Meter) -> Result<(), Rejection> {
        let grammar = &self.grammar;
        let rejection = match &unparsed.fragments {
            // Whether any proof lies outside the beam would take longer to tell than all the rest.
            Some((words, _)) if words.is_pruned => Limit::Fragments.into(),
            _ => unparsed.rejection(grammar, meter),
        };
        let (Some(ranking), Some((words, goals))) = (&grammar.ranking, unparsed.fragments) else {
            return Err(rejection);
        };
        let order = Order::new(
            grammar,
            ranking,
            (words, goals.forest),
            &goals.stretches,
            meter,
        )?;
        let order = Arc::new(order);
        let mut meanings = Vec::new();
        let mut ranks = Vec::new();
        for stretch in 0..order.stretches() {
            let proved = Proved::best(grammar, order.clone(), stretch, meter)?;
            // The checker knows only proofs of whole sentences.
            let (found, rank) = Readings::on(&proved, meter, |readings| {
                (readings.next_meaning(), readings.rank())
            });
            match found {
                Some(Ok((_, meaning))) => meanings.push(meaning),
                Some(Err(Limit::Beam)) | None => {}
                Some(Err(limit)) => return Err(limit.into()),
            }
            ranks.push(rank);
        }
        self.meanings = meanings;
        self.attachments = Some(order.attachments(&ranks));
        Err(rejection)
    }

    /// How likely it is that a word is an argument of a predicate, as the meaning says. A grammar
    /// that is not ranked has no doubts.
    pub(crate) fn confidence(&self, predicate: &Range<usize>, argument: &Range<usize>) -> f32 {
        match (&self.attachments, &self.grammar.ranking) {
            (Some(attachments), Some(ranking)) => {
                attachments.confidence(ranking, predicate, argument)
            }
            _ => 1.0,
        }
    }

    /// Whether [`Interpretation::omitted`] looks for arguments in this case.
    pub(crate) fn recovers(&self, case: &str) -> bool {
        let ranking = self.grammar.ranking.as_ref();
        ranking.is_some_and(|ranking| ranking.recovered.iter().any(|it| it == case))
    }

    /// For each predicate, the arguments that it likely omits and that stand elsewhere in the sentence.
    pub(crate) fn omitted(&self, predicates: &[Range<usize>]) -> Vec<Vec<Omitted>> {
        match (&self.attachments, &self.grammar.ranking) {
            (Some(attachments), Some(ranking)) => attachments.omitted(ranking, predicates),
            _ => vec![Vec::new(); predicates.len()],
        }
    }
}
