//! Finds the predicates and the cases in a meaning. A predicate is any structure with a `lemma`, a
//! `span`, and lists `cases` or `indirect` of `[case: …, role: …, arg: [span: …]]`.

use std::ops::Range;

use super::extent::{Extents, with_brackets};
use super::predicate::{Embedding, Operators, Predicate};
use super::structure::{Clause, attribute, members, span, symbol};
use super::{Case, Cases};
use crate::base::budget::{Limit, Meter, deep};
use crate::base::text::fold_word;
use crate::feature::{Form, Part};
use crate::parse::Interpretation;

/// How many copies of a case's text there are by the time it is printed.
const COPIES: usize = 6;

/// Reads the meanings of one sentence. Their parts are shared, so reading them is metered.
struct Reader<'a> {
    interpretation: &'a Interpretation,
    /// The sentence, in which the spans count.
    letters: &'a [char],
    meter: &'a mut Meter,
    found: Cases,
    /// Those of the meaning in hand.
    extents: Extents,
    /// The structures that have a `phrase`, and so may be what a predicate omits.
    nouns: Vec<Part<'a>>,
    /// By predicate of the meaning in hand: its `omitted`.
    omitted_roles: Vec<Option<Part<'a>>>,
}

pub(super) fn sentence(
    interpretation: &Interpretation,
    letters: &[char],
    meter: &mut Meter,
) -> Result<Cases, Limit> {
    let mut reader = Reader {
        interpretation,
        letters,
        meter,
        found: Cases::default(),
        extents: Extents::default(),
        nouns: Vec::new(),
        omitted_roles: Vec::new(),
    };
    for meaning in &interpretation.meanings {
        reader.meaning(meaning.part())?;
    }
    Ok(reader.found)
}

impl<'a> Reader<'a> {
    fn meaning(&mut self, meaning: Part<'a>) -> Result<(), Limit> {
        self.extents = Extents::default();
        self.nouns.clear();
        self.omitted_roles.clear();
        let mut agenda = vec![(meaning, Embedding::default())];
        while let Some((part, mut embedding)) = agenda.pop() {
            if part.form() == Form::Structure {
                embedding = self.structure(part, embedding)?;
            }
            let compound = part.children().filter(|child| child.rows() > 1);
            agenda.extend(compound.map(|child| (child, embedding)));
        }
        self.omitted_arguments()
    }

    /// Reads a structure if it is a predicate, and gives the embedding of what is inside it.
    fn structure(&mut self, structure: Part<'a>, outer: Embedding) -> Result<Embedding, Limit> {
        let clause = Clause::of(structure);
        if clause.has_phrase {
            self.nouns.push(structure);
        }
        let has_arguments = clause.cases.or(clause.indirect).is_some();
        if !has_arguments && clause.scope.is_none() {
            return Ok(outer);
        }
        self.meter.spend(members(clause.scope).map(work).sum())?;
        let scope = Operators::new(clause.scope, outer);
        let embedding = scope.embedding;
        if has_arguments
            && let Some(lemma) = clause.lemma
            && let Some(word) = clause.span.and_then(span)
        {
            self.meter.keep(COPIES * size_of::<Predicate>())?;
            let predicate = scope.predicate(word, self.spelling(lemma)?);
            self.arguments(&predicate, clause)?;
            self.found.predicates.push(predicate);
            self.omitted_roles.push(clause.omitted);
        }
        Ok(embedding)
    }

    fn arguments(&mut self, predicate: &Predicate, clause: Clause<'_>) -> Result<(), Limit> {
        for (slots, is_direct) in [(clause.cases, true), (clause.indirect, false)] {
            for slot in members(slots) {
                self.meter.spend(work(slot))?;
                let name = attribute(slot, "case").and_then(symbol);
                let (Some(argument), Some(name)) = (attribute(slot, "arg"), name) else {
                    continue;
                };
                // Fitted costs tell better than a rule which subjects are shared.
                if !is_direct && self.interpretation.recovers(&name) {
                    continue;
                }
                let role = attribute(slot, "role").or_else(|| attribute(clause.omitted?, &name));
                let role = role.and_then(symbol);
                let Some(mut case) = self.case(predicate, name, role, argument)? else {
                    continue;
                };
                case.confidence = self.confidence(&predicate.span, &case.argument);
                self.add_conjuncts(predicate, &case, argument)?;
                if is_direct {
                    self.found.direct.push(case);
                } else {
                    self.found.indirect.push(case);
                }
            }
        }
        Ok(())
    }

    /// Gives the same case to each phrase that an argument is coordinated with.
    fn add_conjuncts(
        &mut self,
        predicate: &Predicate,
        case: &Case,
        argument: Part<'_>,
    ) -> Result<(), Limit> {
        for conjunct in self.conjuncts(argument)? {
            let name = case.case.clone();
            if let Some(mut own) = self.case(predicate, name, case.role.clone(), conjunct)? {
                let of_conjunct = self.confidence(&case.argument, &own.argument);
                own.confidence = rounded(case.confidence * of_conjunct);
                self.found.indirect.push(own);
            }
        }
        Ok(())
    }

    fn confidence(&self, head: &Range<usize>, dependent: &Range<usize>) -> f32 {
        rounded(self.interpretation.confidence(head, dependent))
    }

    /// Adds the arguments that the ranking finds elsewhere in the sentence, for cases that are still empty.
    fn omitted_arguments(&mut self) -> Result<(), Limit> {
        let first = self.found.predicates.len() - self.omitted_roles.len();
        let spans = self.found.predicates[first..].iter();
        let spans: Vec<Range<usize>> = spans.map(|it| it.span.clone()).collect();
        for (index, omissions) in self.interpretation.omitted(&spans).into_iter().enumerate() {
            for omitted in omissions {
                let mut known = self.found.direct.iter().chain(&self.found.indirect);
                if known.any(|it| it.predicate == spans[index] && it.case == omitted.case) {
                    continue;
                }
                self.meter.spend(8 * self.nouns.len())?;
                let Some(noun) = self.noun_at(&omitted.argument) else {
                    continue;
                };
                let roles = self.omitted_roles[index];
                let role = roles.and_then(|roles| symbol(attribute(roles, &omitted.case)?));
                let predicate = self.found.predicates[first + index].clone();
                if let Some(mut case) = self.case(&predicate, omitted.case.into(), role, noun)? {
                    case.confidence = rounded(omitted.confidence);
                    self.add_conjuncts(&predicate, &case, noun)?;
                    self.found.indirect.push(case);
                }
            }
        }
        Ok(())
    }

    /// The noun that a word heads. Of its copies, that with the most modifiers is the largest.
    fn noun_at(&self, word: &Range<usize>) -> Option<Part<'a>> {
        let is_headed = |noun: &Part<'_>| {
            let head = attribute(*noun, "span").and_then(span);
            head.is_some_and(|head| head.start < word.end && word.start < head.end)
        };
        let nouns = self.nouns.iter().copied().filter(is_headed);
        nouns.max_by_key(|noun| (attribute(*noun, "cases").is_none(), noun.rows()))
    }

    fn case(
        &mut self,
        predicate: &Predicate,
        case: String,
        role: Option<String>,
        argument: Part<'_>,
    ) -> Result<Option<Case>, Limit> {
        self.meter.spend(3 * work(argument))?;
        let span_under = |label| attribute(argument, label).and_then(span);
        let Some(head) = span_under("span") else {
            return Ok(None);
        };
        let extent = self.extents.of_argument(argument).unwrap_or(head.clone());
        let extent = with_brackets(extent, self.letters);
        let text = String::from_iter(self.letters.get(extent.clone()).unwrap_or_default());
        let names = predicate.lemma.len() + case.len() + role.as_ref().map_or(0, String::len);
        self.meter
            .keep(COPIES * (size_of::<Case>() + names + text.len()))?;
        Ok(Some(Case {
            predicate: predicate.span.clone(),
            lemma: predicate.lemma.clone(),
            phrase: span_under("phrase").unwrap_or(head.clone()),
            argument: head,
            case,
            role,
            extent,
            text,
            confidence: 1.0,
        }))
    }

    /// The phrases that an argument is coordinated with, and those that they are in turn.
    fn conjuncts<'p>(&mut self, argument: Part<'p>) -> Result<Vec<Part<'p>>, Limit> {
        let mut found = Vec::new();
        let mut agenda = vec![argument];
        while let Some(phrase) = agenda.pop() {
            self.meter.spend(work(phrase))?;
            for conjunct in members(attribute(phrase, "conjuncts")) {
                self.meter.keep(4 * size_of::<Part<'_>>())?;
                found.push(conjunct);
                // A reference could lead back to where it stands.
                if conjunct.index() > phrase.index() {
                    agenda.push(conjunct);
                }
            }
        }
        Ok(found)
    }

    /// A lemma is a symbol, a span that stands for the text there, or a list of lemmas to be joined.
    fn spelling(&mut self, lemma: Part<'_>) -> Result<String, Limit> {
        let text = if lemma.form() == Form::Symbol {
            lemma.name().into_owned()
        } else if let Some(letters) = span(lemma).and_then(|span| self.letters.get(span)) {
            fold_word(&String::from_iter(letters)).into_owned()
        } else {
            members(Some(lemma))
                .map(|part| deep(|| self.spelling(part)))
                .collect::<Result<_, _>>()?
        };
        self.meter.spend(8)?;
        self.meter.keep(COPIES * text.len())?;
        Ok(text)
    }
}

/// The steps that it takes to look through the attributes of a structure.
fn work(structure: Part<'_>) -> usize {
    8 + 2 * structure.children().count()
}

/// A confidence has no more than four digits that mean anything.
fn rounded(confidence: f32) -> f32 {
    (confidence * 10_000.0).round() / 10_000.0
}
