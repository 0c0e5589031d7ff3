//! Finds the cases in a meaning. A predicate is any structure with a `lemma`, a `span`, and lists
//! `cases` or `indirect` of `[case: …, role: …, arg: [span: …]]`.

use std::ops::Range;

use super::{Case, Cases};
use crate::base::budget::{Limit, Meter, deep};
use crate::feature::{Form, Part};

/// How many copies of a case's text there are by the time it is printed.
const COPIES: usize = 6;

/// The sentence that a meaning's spans count in. Its parts are shared, so reading them is metered.
struct Sentence<'a> {
    letters: &'a [char],
    /// Where it starts in its line.
    offset: usize,
    meter: &'a mut Meter,
}

/// `letters` are those of the sentence, which starts at `offset` in its line.
pub(super) fn cases(
    meaning: Part<'_>,
    letters: &[char],
    offset: usize,
    meter: &mut Meter,
    found: &mut Cases,
) -> Result<(), Limit> {
    let (mut sentence, mut agenda) = (
        Sentence {
            letters,
            offset,
            meter,
        },
        vec![meaning],
    );
    while let Some(part) = agenda.pop() {
        agenda.extend(part.children());
        if part.form() == Form::Structure {
            sentence.predicate(part, found)?;
        }
    }
    Ok(())
}

impl Sentence<'_> {
    /// Adds the cases of a structure, if it is a predicate.
    fn predicate(&mut self, predicate: Part<'_>, found: &mut Cases) -> Result<(), Limit> {
        for (label, is_direct) in [("cases", true), ("indirect", false)] {
            for slot in members(predicate, label) {
                self.pay(slot)?;
                let Some(argument) = attribute(slot, "arg") else {
                    continue;
                };
                let list = if is_direct {
                    &mut found.direct
                } else {
                    &mut found.indirect
                };
                list.extend(self.case(predicate, slot, argument)?);
                for conjunct in self.conjuncts(argument)? {
                    found.indirect.extend(self.case(predicate, slot, conjunct)?);
                }
            }
        }
        Ok(())
    }

    /// Pays for looking through the attributes of a structure.
    fn pay(&mut self, structure: Part<'_>) -> Result<(), Limit> {
        self.meter
            .spend(8 + 2 * structure.follow().children().count())
    }

    fn case(
        &mut self,
        predicate: Part<'_>,
        slot: Part<'_>,
        argument: Part<'_>,
    ) -> Result<Option<Case>, Limit> {
        [predicate, slot, argument]
            .into_iter()
            .try_for_each(|structure| self.pay(structure))?;
        let span_under = |structure, label| attribute(structure, label).and_then(span);
        let (Some(word), Some(lemma), Some(head), Some(case)) = (
            span_under(predicate, "span"),
            attribute(predicate, "lemma"),
            span_under(argument, "span"),
            attribute(slot, "case").and_then(symbol),
        ) else {
            return Ok(None);
        };
        let (phrase, role) = (
            span_under(argument, "phrase").unwrap_or(head.clone()),
            attribute(slot, "role").and_then(symbol),
        );
        let text = case.len()
            + role.as_ref().map_or(0, String::len)
            + 3 * phrase.len().min(self.letters.len());
        self.meter.keep(COPIES * (size_of::<Case>() + text))?;
        let [predicate, argument, phrase] = [word, head, phrase].map(|span| {
            span.start.saturating_add(self.offset)..span.end.saturating_add(self.offset)
        });
        Ok(Some(Case {
            predicate,
            lemma: self.spelling(lemma)?,
            argument,
            phrase,
            case,
            role,
        }))
    }

    /// The phrases that an argument is coordinated with, and those that they are in turn.
    fn conjuncts<'p>(&mut self, argument: Part<'p>) -> Result<Vec<Part<'p>>, Limit> {
        let (mut found, mut agenda) = (Vec::new(), vec![argument]);
        while let Some(phrase) = agenda.pop() {
            self.pay(phrase)?;
            for conjunct in members(phrase, "conjuncts") {
                self.meter.keep(4 * size_of::<Part<'_>>())?;
                found.push(conjunct);
                // A reference could lead back to where it stands.
                if conjunct.follow().index() > phrase.follow().index() {
                    agenda.push(conjunct);
                }
            }
        }
        Ok(found)
    }

    /// A lemma is a symbol, a span that stands for the text there, or a list of lemmas to be joined.
    fn spelling(&mut self, lemma: Part<'_>) -> Result<String, Limit> {
        let text: String = match (
            lemma.form(),
            span(lemma).and_then(|span| self.letters.get(span)),
        ) {
            (Form::Symbol, _) => lemma.name().into_owned(),
            (_, Some(letters)) => letters.iter().collect(),
            _ => lemma
                .children()
                .map(|part| deep(|| self.spelling(part)))
                .collect::<Result<_, _>>()?,
        };
        self.meter.spend(8)?;
        self.meter.keep(COPIES * text.len()).map(|()| text)
    }
}

/// The members of the list under an attribute; none if there is no such attribute.
fn members<'a>(structure: Part<'a>, label: &str) -> impl Iterator<Item = Part<'a>> + use<'a> {
    attribute(structure, label)
        .into_iter()
        .flat_map(Part::children)
}

fn attribute<'a>(structure: Part<'a>, label: &str) -> Option<Part<'a>> {
    structure
        .follow()
        .children()
        .find(|child| child.label() == label)
        .map(Part::follow)
}

fn symbol(part: Part<'_>) -> Option<String> {
    (part.form() == Form::Symbol).then(|| part.name().into_owned())
}

fn span(list: Part<'_>) -> Option<Range<usize>> {
    let mut numbers = list
        .follow()
        .children()
        .map(|number| number.name().parse().ok());
    let span = numbers.next()??..numbers.next()??;
    (numbers.next().is_none() && span.start <= span.end).then_some(span)
}
