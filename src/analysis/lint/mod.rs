//! The errors in a grammar, and warnings about what compiles but cannot be what its writer meant.
//! A warning is given only when it is certain: every analysis errs on the side of silence.

mod alternatives;
mod arity;
mod failures;
mod fingerprint;
mod markers;
mod repeats;
mod sites;
mod supply;
mod usage;
mod variables;

use annotate_snippets::Level;
use rustc_hash::FxHashMap;
use serde::{Serialize, Serializer};

use crate::base::budget::{Budget, Limit, Meter};
use crate::base::text::{Diagnostic, Error, Span};
use crate::grammar::{Grammar, Loader, Tables, Texts};
use crate::meaning::Trial;
use crate::syntax::tree::{Category, Declaration, Meaning, Name, Sense};
use arity::Giver;

/// At most this many warnings are reported.
const WARNINGS: usize = 500;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    NeverProduced,
    Unusable,
    TooFewArguments,
    VariableUsedOnce,
    UndeclaredMarker,
    DeadAlternative,
    Repeated,
}

impl Kind {
    fn name(self) -> &'static str {
        match self {
            Kind::NeverProduced => "never-produced",
            Kind::Unusable => "unusable",
            Kind::TooFewArguments => "too-few-arguments",
            Kind::VariableUsedOnce => "variable-used-once",
            Kind::UndeclaredMarker => "undeclared-marker",
            Kind::DeadAlternative => "dead-alternative",
            Kind::Repeated => "repeated",
        }
    }
}

#[derive(Default)]
struct Warnings(Vec<(Span, Kind, String)>);

impl Warnings {
    fn add(&mut self, kind: Kind, span: Span, message: impl Into<String>) {
        self.0.push((span, kind, message.into()));
    }
}

/// An error or a warning.
#[derive(Clone, Debug)]
pub struct Finding {
    /// `None` for an error.
    kind: Option<Kind>,
    diagnostic: Diagnostic,
}

/// What `check` finds in a grammar.
#[derive(Debug)]
#[non_exhaustive]
pub struct Report {
    /// The grammar, if it has no errors.
    pub grammar: Option<Grammar>,
    /// The errors, then the warnings, each in the order in which they stand.
    pub findings: Vec<Finding>,
    /// Whether the budget, or the cap on warnings, kept anything back.
    pub cut_short: bool,
}

/// What an entry, a morpheme, a guess and a rule have in common.
struct Written<'a> {
    /// For a rule, its mother and then its daughters.
    categories: Vec<&'a Category>,
    sense: &'a Sense,
}

fn written(declaration: &Declaration) -> Option<Written<'_>> {
    match declaration {
        Declaration::Entry {
            category, sense, ..
        }
        | Declaration::Spelled {
            category, sense, ..
        } => Some(Written {
            categories: vec![category],
            sense,
        }),
        Declaration::Rule {
            mother,
            daughters,
            sense,
        } => Some(Written {
            categories: [mother].into_iter().chain(daughters).collect(),
            sense,
        }),
        _ => None,
    }
}

fn meaning_of(declaration: &Declaration) -> Option<&Meaning> {
    match declaration {
        Declaration::Let { meaning, .. } => Some(meaning),
        _ => written(declaration)?.sense.meaning.as_ref(),
    }
}

/// By its name, the parameters and the body of each `cat`.
type Definitions<'a> = FxHashMap<&'a str, (&'a [Name], &'a Category)>;

fn definitions(texts: &Texts) -> Definitions<'_> {
    let definitions = texts
        .declarations
        .iter()
        .filter_map(|declaration| match declaration {
            Declaration::Cat {
                name,
                parameters,
                category,
            } => Some((&*name.text, (&parameters[..], category))),
            _ => None,
        });
    definitions.collect()
}

/// Where a span begins. This ties a compiled entry or rule to its declaration.
fn start_of(span: Span) -> (u32, u32) {
    (span.source, span.start)
}

/// The entries and rules as they are written, by the [`start_of`] each.
fn written_by_start(texts: &Texts) -> FxHashMap<(u32, u32), Written<'_>> {
    let all = texts.declarations.iter().filter_map(written);
    all.map(|written| (start_of(written.categories[0].span), written))
        .collect()
}

/// Fails only if the grammar cannot be read at all.
pub(crate) fn check(loader: &Loader, budget: Budget) -> Result<Report, Error> {
    let (grammar, errors) = match loader.load() {
        Ok(grammar) => (Some(grammar), Vec::new()),
        Err(Error::Invalid(errors)) => (None, errors),
        Err(error) => return Err(error),
    };
    let (texts, mut warnings, mut cut_short) = (loader.read()?, Warnings::default(), false);
    repeats::check(&texts, &mut warnings);
    // A declaration that could not be read may have defined any name.
    if texts.problems.is_empty() {
        variables::check(&texts, &mut warnings);
        markers::check(&texts, &mut warnings);
        alternatives::check(&texts, &mut warnings);
    }
    if let Some(Grammar { tables }) = &grammar {
        let meter = &mut Meter::new(budget);
        cut_short |= check_meanings(tables, &texts, &mut warnings, meter).is_err();
        cut_short |= usage::check(tables, &texts, &mut warnings, meter).is_err();
    }
    let Warnings(mut warnings) = warnings;
    warnings.sort();
    warnings.dedup();
    cut_short |= warnings.len() > WARNINGS;
    let warnings = warnings
        .into_iter()
        .take(WARNINGS)
        .map(|(span, kind, message)| Finding {
            kind: Some(kind),
            diagnostic: texts.sources[span.source as usize].diagnose(span.problem(message)),
        });
    let errors = errors.into_iter().map(|diagnostic| Finding {
        kind: None,
        diagnostic,
    });
    Ok(Report {
        grammar,
        findings: errors.chain(warnings).collect(),
        cut_short,
    })
}

/// The checks that need a meaning both as it is written and as it is compiled.
fn check_meanings(
    grammar: &Tables,
    texts: &Texts,
    warnings: &mut Warnings,
    meter: &mut Meter,
) -> Result<(), Limit> {
    let entries = grammar
        .declared()
        .iter()
        .map(|it| (it.span, &it.meaning, Giver::Category(it.category.category)));
    let rules = grammar
        .rules
        .all
        .iter()
        .map(|it| (it.span, &it.meaning, Giver::Daughters(it.daughters.len())));
    let (written, mut trial) = (written_by_start(texts), Trial::new(grammar));
    for (span, body, giver) in entries.chain(rules) {
        let meaning = written
            .get(&start_of(span))
            .and_then(|written| written.sense.meaning.as_ref());
        if let (Some(body), Some(meaning)) = (body, meaning) {
            failures::check(body, meaning, &mut trial, warnings, meter)?;
            arity::check(grammar, body, meaning.span, giver, warnings, meter)?;
        }
    }
    Ok(())
}

/// `; did you mean …?`, if one of the candidates is near enough.
fn hint<T: AsRef<str> + Ord>(name: &str, candidates: impl Iterator<Item = T>) -> String {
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

impl Finding {
    /// The message and its place.
    pub fn diagnostic(&self) -> &Diagnostic {
        &self.diagnostic
    }

    /// The name of a warning's kind, such as `never-produced`. An error has none.
    pub fn kind(&self) -> Option<&'static str> {
        self.kind.map(Kind::name)
    }

    /// Whether it keeps the grammar from loading.
    pub fn is_error(&self) -> bool {
        self.kind.is_none()
    }

    /// The message with its source line, as a terminal shows it.
    pub fn render(&self, in_colour: bool) -> String {
        let level = if self.is_error() {
            Level::ERROR
        } else {
            Level::WARNING
        };
        self.diagnostic.render(level, in_colour)
    }
}

impl Serialize for Finding {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Fields<'a> {
            column: usize,
            file: &'a str,
            kind: Option<&'static str>,
            length: usize,
            line: usize,
            message: &'a str,
            severity: &'static str,
        }
        let Diagnostic { message, place, .. } = &self.diagnostic;
        let fields = Fields {
            column: place.column,
            file: &place.file,
            kind: self.kind(),
            length: self.diagnostic.width(),
            line: place.line,
            message,
            severity: if self.is_error() { "error" } else { "warning" },
        };
        fields.serialize(serializer)
    }
}
