//! LabelledLattice sentences, and how far a word or an attachment strays from them.

use std::ops::Range;

use serde_json::Value as Json;

use crate::grammar::ranking::{ARGUMENT, FUNCTION, GAP, UNTAGGED};
use crate::grammar::selector::{Trait, Value};
use crate::rank::{Context, Focus, Word};

/// What finding a listed case takes off the loss, and what a case that is not listed adds.
const FOUND: f32 = 0.9;
const FALSE: f32 = 0.9;
/// What the right head takes off the loss, and what a wrong one adds.
const HEAD: f32 = 0.35;

/// The loss of a content word inside which another should begin, besides that for its length.
const SWALLOWED: f32 = 1.5;
/// The loss of a word that is only a part of one with the same tag.
const PART: f32 = 0.4;

/// A content word.
struct GoldWord {
    span: Range<usize>,
    tag: Value,
    /// The words of entries that may stand for it, though they end elsewhere, as a stem does.
    forms: Vec<Value>,
}

struct GoldPhrase {
    span: Range<usize>,
    head: Option<usize>,
}

struct GoldCase {
    predicate: Range<usize>,
    argument: Range<usize>,
    case: Value,
}

pub(super) struct Example {
    pub(super) text: String,
    words: Vec<GoldWord>,
    /// Whether there may be content words besides these.
    is_partial: bool,
    phrases: Vec<GoldPhrase>,
    cases: Vec<GoldCase>,
    /// The arguments that do not depend on their predicate.
    indirect: Vec<GoldCase>,
    /// The spans of its predicates, if all their arguments are listed.
    pub(super) predicates: Option<Vec<Range<usize>>>,
}

/// Reads an example from each line. An error has the line's number and the cause.
pub(super) fn read_all(text: &str) -> Result<Vec<Example>, (usize, String)> {
    let lines = text
        .lines()
        .zip(1..)
        .filter(|(line, _)| !line.trim().is_empty());
    lines
        .map(|(line, number)| Example::read(line).map_err(|cause| (number, cause)))
        .collect()
}

fn span(json: &Json) -> Option<Range<usize>> {
    Some(json[0].as_u64()? as usize..json[1].as_u64()? as usize)
}

fn value(json: &Json) -> Option<Value> {
    json.as_str().map(Value::of)
}

/// The elements of a list that may be left out.
fn list<T>(json: &Json, element: impl Fn(&Json) -> Option<T>) -> Option<Vec<T>> {
    if json.is_null() {
        Some(Vec::new())
    } else {
        json.as_array()?.iter().map(element).collect()
    }
}

impl Example {
    fn read(line: &str) -> Result<Example, String> {
        let json: Json =
            serde_json::from_str(line).map_err(|error| format!("this is not JSON: {error}"))?;
        let word = |word: &Json| {
            Some(GoldWord {
                span: span(&word["span"])?,
                tag: value(&word["tag"])?,
                forms: list(&word["forms"], value)?,
            })
        };
        let phrase = |phrase: &Json| {
            Some(GoldPhrase {
                span: span(&phrase["span"])?,
                head: phrase["head"].as_u64().map(|head| head as usize),
            })
        };
        let case = |case: &Json| {
            Some(GoldCase {
                predicate: span(&case["pred"])?,
                argument: span(&case["arg"])?,
                case: value(&case["case"])?,
            })
        };
        Ok(Example {
            text: json["text"]
                .as_str()
                .ok_or("an example needs a `text`")?
                .to_owned(),
            words: list(&json["words"], word)
                .ok_or("each of `words` needs a `span` and a `tag`")?,
            is_partial: json["partial"] == true,
            phrases: list(&json["phrases"], phrase).ok_or("each of `phrases` needs a `span`")?,
            cases: list(&json["cases"], case)
                .ok_or("each of `cases` needs a `pred`, an `arg` and a `case`")?,
            indirect: list(&json["indirect"], case)
                .ok_or("each of `indirect` needs a `pred`, an `arg` and a `case`")?,
            predicates: match &json["predicates"] {
                Json::Null => None,
                spans => Some(list(spans, span).ok_or("each of `predicates` is a span")?),
            },
        })
    }

    pub(super) fn has_words(&self) -> bool {
        !self.words.is_empty()
    }

    /// Every word costs a little, so that of two right ways the one with fewer words is better.
    pub(super) fn word_loss(&self, word: &Word) -> f32 {
        let span = &word.span;
        let fits = |gold: &&GoldWord| {
            gold.span.start == span.start
                && (gold.span.end == span.end || gold.forms.contains(&word.get(Trait::Word)))
        };
        let is_apart = |gold: &GoldWord| gold.span.end <= span.start || span.end <= gold.span.start;
        let is_swallowed =
            |gold: &GoldWord| span.start < gold.span.start && gold.span.start < span.end;
        let is_part_of = |gold: &GoldWord| {
            gold.forms.is_empty()
                && gold.tag == word.get(Trait::Tag)
                && gold.span.start <= span.start
                && span.end <= gold.span.end
        };
        let wrong = match self.words.iter().find(fits) {
            // A function word with a tag of its own gives that tag to the word that it ends.
            _ if word.is(FUNCTION) && word.get(Trait::Tag) != Value::of(UNTAGGED) => {
                let is_ended =
                    |gold: &GoldWord| gold.span.end == span.end && gold.tag == word.get(Trait::Tag);
                if self
                    .words
                    .iter()
                    .any(|gold| is_ended(gold) && !gold.forms.is_empty())
                {
                    -0.3
                } else {
                    1.0
                }
            }
            _ if word.is(FUNCTION) => {
                let is_covered =
                    |gold: &&GoldWord| span.contains(&gold.span.start) && gold.forms.is_empty();
                self.words.iter().filter(is_covered).count() as f32
            }
            // A suffix may share its first letter with a stem, so covering one is no loss; missing it is.
            Some(gold)
                if gold.forms.contains(&word.get(Trait::Word))
                    && gold.tag == word.get(Trait::Tag) =>
            {
                -1.0
            }
            Some(gold) if gold.tag == word.get(Trait::Tag) => 0.0,
            Some(_) => 0.4,
            None if self.is_partial && self.words.iter().all(is_apart) => 0.0,
            // A word that swallows the start of the next hides a head. One that is cut in two does not.
            None if self.words.iter().any(is_part_of) => PART,
            None if self.words.iter().any(is_swallowed) => SWALLOWED + 0.5 * span.len() as f32,
            None => 0.5 + 0.5 * span.len() as f32,
        };
        if self.is_partial { wrong } else { 0.1 + wrong }
    }

    /// Less than nothing for an attachment that is right.
    pub(super) fn attachment_loss(&self, context: &Context, focus: &Focus) -> f32 {
        let phrase = |word: &Word| {
            let holds = |phrase: &GoldPhrase| phrase.span.contains(&word.span.start);
            self.phrases.iter().position(holds)
        };
        let fills_case = context[focus.marker].is(ARGUMENT | GAP);
        let is_listed = fills_case && self.has_case(context, focus);
        let dependent = &context[focus.other];
        let above = phrase(&context[focus.main]);
        let structure = match phrase(dependent) {
            None => 0.0,
            // A listed case is right even inside a phrase, as in a compound of an adjective and a noun.
            Some(_) if is_listed => -HEAD,
            Some(below) if Some(below) != above && self.phrases[below].head == above => -HEAD,
            Some(_) => HEAD,
        };
        let case = match fills_case {
            false => 0.0,
            true if is_listed => -FOUND,
            true => FALSE,
        };
        let misreading = match self.has_words() {
            true => self.word_loss(dependent).clamp(0.0, 0.5),
            false => 0.0,
        };
        structure + case + misreading
    }

    /// Whether the case that an attachment fills is listed.
    pub(super) fn has_case(&self, context: &Context, focus: &Focus) -> bool {
        let link = &context[focus.marker];
        let (predicate, argument) = match link.is(GAP) {
            true => (&context[focus.other], &context[focus.main]),
            false => (&context[focus.main], &context[focus.other]),
        };
        let case = link.get(Trait::Kind);
        self.cases.iter().any(|it| it.is(predicate, argument, case))
    }

    /// Whether the head of a focus has its dependent as an omitted argument.
    pub(super) fn omits(&self, context: &Context, focus: &Focus, case: &str) -> bool {
        let is_listed =
            |it: &GoldCase| it.is(&context[focus.main], &context[focus.other], Value::of(case));
        self.indirect.iter().any(is_listed)
    }
}

impl GoldCase {
    fn is(&self, predicate: &Word, argument: &Word, case: Value) -> bool {
        self.case == case
            && self.predicate.contains(&predicate.span.start)
            && self.argument.contains(&argument.span.start)
    }
}
