//! Finds the cases in a meaning. A predicate is any structure with a `lemma`, a `span`, and lists
//! `cases` or `indirect` of `[case: …, role: …, arg: [span: …]]`.

use std::ops::Range;

use super::{Case, Cases};
use crate::budget::deep;
use crate::feature::{Form, Part};

/// The sentence that a meaning's spans count in.
struct Sentence<'a> {
    letters: &'a [char],
    /// Where it starts in its line.
    offset: usize,
}

/// `letters` are those of the sentence, which starts at `offset` in its line.
pub(super) fn cases(meaning: Part<'_>, letters: &[char], offset: usize, found: &mut Cases) {
    let (sentence, mut agenda) = (Sentence { letters, offset }, vec![meaning]);
    while let Some(part) = agenda.pop() {
        agenda.extend(part.children());
        if part.form() == Form::Structure {
            sentence.predicate(part, found);
        }
    }
}

impl Sentence<'_> {
    /// Adds the cases of a structure, if it is a predicate.
    fn predicate(&self, predicate: Part<'_>, found: &mut Cases) {
        for (label, is_direct) in [("cases", true), ("indirect", false)] {
            for slot in members(predicate, label) {
                let Some(argument) = attribute(slot, "arg") else { continue };
                let list = if is_direct { &mut found.direct } else { &mut found.indirect };
                list.extend(self.case(predicate, slot, argument));
                for conjunct in conjuncts(argument) {
                    found.indirect.extend(self.case(predicate, slot, conjunct));
                }
            }
        }
    }

    fn case(&self, predicate: Part<'_>, slot: Part<'_>, argument: Part<'_>) -> Option<Case> {
        let in_line = |span: Range<usize>| span.start + self.offset..span.end + self.offset;
        let head = span(attribute(argument, "span")?)?;
        Some(Case {
            predicate: in_line(span(attribute(predicate, "span")?)?),
            lemma: spelling(attribute(predicate, "lemma")?, self.letters),
            phrase: in_line(attribute(argument, "phrase").and_then(span).unwrap_or(head.clone())),
            argument: in_line(head),
            case: symbol(attribute(slot, "case")?)?,
            role: attribute(slot, "role").and_then(symbol),
        })
    }
}

/// The phrases that an argument is coordinated with, and those that they are in turn.
fn conjuncts(argument: Part<'_>) -> Vec<Part<'_>> {
    let (mut found, mut agenda) = (Vec::new(), vec![argument]);
    while let Some(phrase) = agenda.pop() {
        for conjunct in members(phrase, "conjuncts") {
            found.push(conjunct);
            // A reference could lead back to where it stands.
            if conjunct.follow().index() > phrase.follow().index() {
                agenda.push(conjunct);
            }
        }
    }
    found
}

/// The members of the list under an attribute; none if there is no such attribute.
fn members<'a>(structure: Part<'a>, label: &str) -> impl Iterator<Item = Part<'a>> + use<'a> {
    attribute(structure, label).into_iter().flat_map(Part::children)
}

fn attribute<'a>(structure: Part<'a>, label: &str) -> Option<Part<'a>> {
    structure.follow().children().find(|child| child.label() == label).map(Part::follow)
}

fn symbol(part: Part<'_>) -> Option<String> {
    (part.form() == Form::Symbol).then(|| part.name().into_owned())
}

fn span(list: Part<'_>) -> Option<Range<usize>> {
    let mut numbers = list.follow().children().map(|number| number.name().parse().ok());
    let span = numbers.next()??..numbers.next()??;
    (numbers.next().is_none() && span.start <= span.end).then_some(span)
}

/// A lemma is a symbol, a span that stands for the text there, or a list of lemmas to be joined.
fn spelling(lemma: Part<'_>, letters: &[char]) -> String {
    match (lemma.form(), span(lemma).and_then(|span| letters.get(span))) {
        (Form::Symbol, _) => lemma.name().into_owned(),
        (_, Some(letters)) => letters.iter().collect(),
        _ => lemma.children().map(|part| deep(|| spelling(part, letters))).collect(),
    }
}
