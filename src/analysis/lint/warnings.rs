//! The warnings that the checks collect, and their kinds.

use crate::base::text::Span;

/// At most this many warnings are reported.
pub(super) const WARNINGS: usize = 500;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kind {
    NeverProduced,
    Unusable,
    TooFewArguments,
    VariableUsedOnce,
    UndeclaredMarker,
    DeadAlternative,
    Repeated,
    MissingArgument,
    Conjunction,
    Formula,
    ConstantPattern,
    CommaInWord,
    SymbolInName,
}

impl Kind {
    pub(super) fn name(self) -> &'static str {
        match self {
            Kind::NeverProduced => "never-produced",
            Kind::Unusable => "unusable",
            Kind::TooFewArguments => "too-few-arguments",
            Kind::VariableUsedOnce => "variable-used-once",
            Kind::UndeclaredMarker => "undeclared-marker",
            Kind::DeadAlternative => "dead-alternative",
            Kind::Repeated => "repeated",
            Kind::MissingArgument => "missing-argument",
            Kind::Conjunction => "conjunction",
            Kind::Formula => "formula",
            Kind::ConstantPattern => "constant-pattern",
            Kind::CommaInWord => "comma-in-word",
            Kind::SymbolInName => "symbol-in-name",
        }
    }
}

#[derive(Default)]
pub(super) struct Warnings(pub(super) Vec<(Span, Kind, String)>);

impl Warnings {
    /// Whether there is a warning of this kind inside a span.
    pub(super) fn has_within(&self, kind: Kind, outer: Span) -> bool {
        self.0.iter().any(|(span, own, _)| {
            *own == kind
                && span.source == outer.source
                && (outer.start..outer.end).contains(&span.start)
        })
    }

    pub(super) fn add(&mut self, kind: Kind, span: Span, message: impl Into<String>) {
        self.0.push((span, kind, message.into()));
    }
}

/// `; did you mean …?`, if one of the candidates is near enough.
pub(super) fn hint<T: AsRef<str> + Ord>(name: &str, candidates: impl Iterator<Item = T>) -> String {
    let shares_a_letter =
        |other: &T| other.as_ref() != name && other.as_ref().contains(|c| name.contains(c));
    let nearest =
        crate::base::text::nearest(name, candidates.filter(shares_a_letter), 3).into_iter();
    let nearest = nearest.min_by_key(|near| {
        (
            strsim::osa_distance(name, near.as_ref()),
            near.as_ref().len() != name.len(),
        )
    });
    nearest.map_or(String::new(), |near| {
        format!("; did you mean `{}`?", near.as_ref())
    })
}
