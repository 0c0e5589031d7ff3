//! Whether a sentence or a sequent is derivable, and its proofs.

use std::fmt;

use serde::{Serialize, Serializer};

use super::answer::{Answer, Form, Heading, Status, Verdict, Written};
use super::input::Prover;
use super::listing::{Listed, Listing};
use crate::base::budget::{Budget, Meter};
use crate::parse::count_sequent;
use crate::proof::Proof;
use crate::prover::Count;

/// What [`prove`] is asked for.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ProveOptions {
    /// The work that one input may take.
    pub budget: Budget,
    /// Every proof, and not only one.
    pub all: bool,
    /// The index of the first proof to give, from 0.
    pub first: Option<Count>,
    /// With `all`, at most this many proofs; 100 by default.
    pub limit: usize,
}

impl Default for ProveOptions {
    fn default() -> Self {
        ProveOptions {
            budget: Budget::default(),
            all: false,
            first: None,
            limit: 100,
        }
    }
}

impl ProveOptions {
    /// JSON has the proofs' terms only if particular proofs are asked for.
    fn lists_terms(&self) -> bool {
        self.all || self.first.is_some()
    }
}

/// The answer of [`prove`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Proofs<P = Proof> {
    /// The input, its verdict and the number of all its proofs.
    pub heading: Heading,
    /// Whether further proofs follow those that are shown.
    pub more: bool,
    /// The proofs that were asked for.
    pub shown: Vec<P>,
    lists_terms: bool,
}

/// Counts the proofs of an input and gives some, as `tacg prove` does.
///
/// ```
/// use tacg::api::{self, ProveOptions, Prover};
///
/// let answer = api::prove(Prover::Sequents, r"s/s, s, s\s => s", &ProveOptions::default());
/// assert_eq!(answer.heading.proofs.to_u64(), Some(2));
/// assert!(answer.shown.len() == 1 && answer.more);
/// ```
pub fn prove<'a>(prover: impl Into<Prover<'a>>, input: &str, options: &ProveOptions) -> Proofs {
    let keep = |proof: &Proof| Listed::whole(proof.clone(), proof, 0);
    list(prover.into(), input, options, Some(&keep))
}

/// Gives `prove(..).written(form)`, but writes each proof as it is found and does not keep it. That
/// is faster, and the writing is paid for from the budget.
pub fn prove_written<'a>(
    prover: impl Into<Prover<'a>>,
    input: &str,
    options: &ProveOptions,
    form: Form,
) -> Written {
    let prover = prover.into();
    match form {
        Form::Text => {
            let keep = |proof: &Proof| Listed::drawn(proof, |tree| text(proof, tree));
            let proofs = list(prover, input, options, Some(&keep));
            Written::of_text(proofs.heading.status(), &Text(&proofs, String::clone))
        }
        Form::Json if matches!(prover, Prover::Sequents) && !options.lists_terms() => {
            let heading = match count_sequent(input, options.budget) {
                Ok(proofs) => Heading {
                    input: input.to_owned(),
                    verdict: Verdict::Derivable,
                    proofs,
                    reason: None,
                },
                Err(rejection) => Heading::rejected(input, &rejection),
            };
            Written::of_json(heading.status(), &heading)
        }
        Form::Json => {
            let keep: Keep<'_, _> = &|proof| Listed::json(&proof.term());
            let proofs = list(
                prover,
                input,
                options,
                options.lists_terms().then_some(keep),
            );
            Written::of_json(proofs.heading.status(), &proofs.fields(&proofs.shown))
        }
    }
}

/// Makes what stands for a proof in an answer.
type Keep<'a, P> = &'a dyn Fn(&Proof) -> Listed<P>;

/// Without `keep`, the proofs are only counted.
fn list<P>(
    prover: Prover<'_>,
    input: &str,
    options: &ProveOptions,
    keep: Option<Keep<'_, P>>,
) -> Proofs<P> {
    let parse = match prover.parse(input, options.budget) {
        Ok(parse) => parse,
        Err(heading) => return Proofs::rejected(heading, options),
    };
    let mut listing = Listing::new();
    let mut listed = Ok(());
    let mut more = true;
    if let Some(keep) = keep {
        let first = options.first.clone().unwrap_or_default();
        let most = if options.all { options.limit } else { 1 };
        let meter = &mut Meter::new(parse.budget);
        while listed.is_ok() && listing.values.len() < most {
            let number = first.plus(listing.values.len() as u64);
            listed = match parse.proof_within(number, meter) {
                Ok(Some(proof)) => listing.add(&proof, meter, || keep(&proof)),
                Ok(None) => break,
                Err(limit) => Err(limit),
            };
        }
        // A ranked grammar counts only its best proof, but has others after it.
        let next = first.plus(listing.values.len() as u64);
        more = next < parse.count() || parse.proof(next).is_some();
    }
    let outcome = listed.map(|()| (Verdict::Derivable, parse.caveat()));
    Proofs {
        heading: Heading::proved(input, &parse, outcome),
        more,
        shown: listing.values,
        lists_terms: options.lists_terms(),
    }
}

#[derive(Serialize)]
struct Fields<'a, T> {
    #[serde(flatten)]
    heading: &'a Heading,
    #[serde(skip_serializing_if = "Option::is_none")]
    more: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    terms: Option<T>,
}

impl<P> Proofs<P> {
    /// The answer for an input that has no proof, or could not be read.
    pub fn rejected(heading: Heading, options: &ProveOptions) -> Self {
        Proofs {
            heading,
            more: false,
            shown: Vec::new(),
            lists_terms: options.lists_terms(),
        }
    }

    fn fields<T>(&self, terms: T) -> Fields<'_, T> {
        Fields {
            heading: &self.heading,
            more: self.lists_terms.then_some(self.more),
            terms: self.lists_terms.then_some(terms),
        }
    }
}

impl Serialize for Proofs {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let terms: Vec<String> = self.shown.iter().map(Proof::term).collect();
        self.fields(terms).serialize(serializer)
    }
}

fn text(proof: &Proof, tree: &str) -> String {
    format!("{tree}\n\n{}", proof.term())
}

/// Proofs for a person, with the function that shows one.
struct Text<'a, P>(&'a Proofs<P>, fn(&P) -> String);

impl<P> fmt::Display for Text<'_, P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Text(proofs, show) = self;
        proofs.heading.fmt(f)?;
        for proof in &proofs.shown {
            write!(f, "\n\n{}", show(proof))?;
        }
        Ok(())
    }
}

impl fmt::Display for Proofs {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Text(self, |proof| text(proof, &proof.to_string())).fmt(f)
    }
}

impl Answer for Proofs {
    fn status(&self) -> Status {
        self.heading.status()
    }
}
