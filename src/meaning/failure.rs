//! Why a run of the evaluator failed, and how that is put into words.

use crate::base::text::Span;
use crate::feature::{Clash, Heap, Outline, Symbol, Value};
use crate::grammar::Tables;

/// What went wrong. Its values can be read until the heap is cleared.
#[derive(Clone, Copy, Debug)]
pub(super) enum Cause<'a> {
    Clash(Clash),
    /// A value, and the rest of a sentence about it.
    Value(Value, &'a str),
    /// Two values, and the words between them.
    Values(Value, &'a str, Value),
    Other(&'a str),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Failure<'a> {
    pub(super) cause: Cause<'a>,
    /// The innermost attribute that was being matched.
    pub(super) attribute: Option<Symbol>,
    /// The innermost function that was being applied.
    pub(super) function: Option<Span>,
    /// The name of the principle that was broken.
    pub(super) principle: Option<Symbol>,
    /// What the writer most likely meant.
    pub(super) hint: Option<&'static str>,
}

/// A failure, copied off the heap.
#[derive(Clone, Debug)]
pub(crate) struct Fault {
    pub(crate) message: String,
    /// The value at fault and, if it met one that it did not fit, that too.
    pub(crate) values: [Option<Outline>; 2],
    /// Whether the second value is a marker.
    pub(crate) is_marker: bool,
    /// The innermost attribute of a pattern, and the one at which unification failed.
    pub(crate) attributes: [Option<String>; 2],
    /// The innermost function.
    pub(crate) function: Option<Span>,
}

impl<'a> Failure<'a> {
    pub(super) fn new(cause: Cause<'a>) -> Self {
        Failure {
            cause,
            attribute: None,
            function: None,
            principle: None,
            hint: None,
        }
    }

    /// The failure in a sentence, with the place of its function.
    pub(super) fn describe(&self, heap: &mut Heap, grammar: &Tables) -> String {
        let message = self.message(heap);
        match self.function {
            Some(span) => format!("{message} ({})", grammar.place(span)),
            None => message,
        }
    }

    fn message(&self, heap: &mut Heap) -> String {
        let mut text = match self.cause {
            Cause::Clash(clash) => heap.describe(clash),
            Cause::Value(value, predicate) => format!("{} {predicate}", heap.brief(value)),
            Cause::Values(left, verb, right) => {
                format!("{} {verb} {}", heap.brief(left), heap.brief(right))
            }
            Cause::Other(text) => text.to_owned(),
        };
        if let Some(principle) = self.principle {
            text = format!("{} fails: {text}", heap.vocabulary.text(principle));
        }
        if let Some(attribute) = self.attribute {
            text = format!("{text} in {}", heap.vocabulary.text(attribute));
        }
        if let Some(hint) = self.hint {
            text = format!("{text}; {hint}");
        }
        text
    }

    pub(super) fn fault(&self, heap: &mut Heap) -> Fault {
        let (values, unified_at) = match self.cause {
            Cause::Clash(Clash::Values {
                left,
                right,
                attribute,
            }) => ([Some(left), Some(right)], attribute),
            Cause::Clash(Clash::Marker { value, marker }) => {
                ([Some(value), Some(marker)], Symbol::TOP)
            }
            Cause::Clash(Clash::Attribute { attribute, .. }) => ([None, None], attribute),
            Cause::Value(value, _) => ([Some(value), None], Symbol::TOP),
            Cause::Values(first, _, second) => ([Some(first), Some(second)], Symbol::TOP),
            Cause::Other(_) => ([None, None], Symbol::TOP),
        };
        let unified_at = Some(unified_at).filter(|label| *label != Symbol::TOP);
        Fault {
            message: self.message(heap),
            values: values.map(|value| heap.outline(value?).ok()),
            is_marker: matches!(self.cause, Cause::Clash(Clash::Marker { .. })),
            attributes: [self.attribute, unified_at]
                .map(|label| Some(heap.vocabulary.text(label?).into_owned())),
            function: self.function,
        }
    }
}
