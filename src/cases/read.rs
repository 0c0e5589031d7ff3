//! Finds the cases in a meaning. A predicate is any structure with a `lemma`, a `span`, and lists
//! `cases` or `indirect` of `[case: …, role: …, arg: [span: …]]`.

use std::ops::Range;

use super::{Case, Cases};
use crate::budget::deep;
use crate::feature::{Form, Part};

/// `letters` are those of the sentence, which starts at `offset` in its line.
pub(super) fn cases(meaning: Part<'_>, letters: &[char], offset: usize, found: &mut Cases) {
    let shifted = |span: Range<usize>| span.start + offset..span.end + offset;
    let mut agenda = vec![meaning];
    while let Some(part) = agenda.pop() {
        agenda.extend(part.children());
        if part.form() != Form::Structure {
            continue;
        }
        for (label, is_direct) in [("cases", true), ("indirect", false)] {
            for filled in attribute(part, label).into_iter().flat_map(Part::children) {
                let case = |argument: Part<'_>| {
                    let head = span(attribute(argument, "span")?)?;
                    Some(Case {
                        predicate: shifted(span(attribute(part, "span")?)?),
                        lemma: spelling(attribute(part, "lemma")?, letters),
                        phrase: shifted(attribute(argument, "phrase").and_then(span).unwrap_or(head.clone())),
                        argument: shifted(head),
                        case: symbol(attribute(filled, "case")?)?,
                        role: attribute(filled, "role").and_then(symbol),
                    })
                };
                let Some(argument) = attribute(filled, "arg") else { continue };
                if is_direct { &mut found.direct } else { &mut found.indirect }.extend(case(argument));
                let mut coordinated = vec![argument];
                while let Some(last) = coordinated.pop() {
                    for conjunct in attribute(last, "conjuncts").into_iter().flat_map(Part::children) {
                        found.indirect.extend(case(conjunct));
                        // A reference could lead back to where it stands.
                        coordinated
                            .extend((conjunct.follow().index() > last.follow().index()).then_some(conjunct));
                    }
                }
            }
        }
    }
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
