//! Why a sentence fails, or where its readings differ. The verdict is the ordinary one; each cause
//! is then sought by a module of its own, and `text` and `json` write out what was found.

mod ambiguity;
mod anomaly;
mod answer;
mod clash;
mod editor;
mod effort;
mod facts;
mod filled_gap;
mod island;
mod json;
mod locator;
mod missing;
mod pieces;
mod repair;
mod replay;
mod scope;
mod text;
mod trace;
mod unknown;

use std::ops::Range;

use crate::base::budget::{Budget, Limit, Meter};
use crate::grammar::{Grammar, Shared};
use crate::lattice::Lattice;
use crate::meaning::{Proved, Trace, Tracer};
use crate::parse::{Parse, Rejection};

use crate::prover::Count;
pub use answer::{
    Alternative, Attempt, Change, Choice, ChoiceKind, Clash, EvaluatedStep, Evaluation,
    Explanation, Failure, FilledGap, GrammarLine, Island, Mention, MissingPhrase, Origin, Piece,
    Repair, SourcedValue, StepState, UnknownWord,
};
use effort::Effort;
use locator::Locator;
pub use text::Section;

/// What to explain, and how much work that may take.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Request {
    /// The budget of the sentence. The search for causes gets a part as large, or smaller.
    pub budget: Budget,
    /// How many readings to compare.
    pub readings: usize,
    /// The readings, from 0, whose evaluation is given step by step.
    pub traced: Range<usize>,
    /// The number of a proof, from 0, if only that one is to be evaluated.
    pub proof: Option<Count>,
}

impl Request {
    /// How many readings are compared unless that is said.
    pub const READINGS: usize = 10;

    /// Compares the cheapest readings of all proofs, and traces none.
    pub fn new(budget: Budget) -> Self {
        Request {
            budget,
            readings: Request::READINGS,
            traced: 0..0,
            proof: None,
        }
    }
}

pub(crate) fn explain(grammar: &Grammar, sentence: &str, request: &Request) -> Explanation {
    let mut explanation = Explanation {
        sentence: sentence.to_owned(),
        ..Explanation::default()
    };
    let mut effort = Effort::new(request.budget);
    match grammar.prove_within(sentence, request.budget) {
        Ok(parse) => {
            explanation.proofs = parse.count();
            explanation.is_single = request.proof.is_some() || parse.count() == 1.into();
            match request
                .proof
                .clone()
                .map(|number| parse.proved.single(number, &mut Meter::new(parse.budget)))
            {
                None => explanation.evaluate_best(&parse, request, &mut effort),
                Some(Ok(Some(proved))) => {
                    explanation.evaluate(&proved, parse.budget, request, &mut effort)
                }
                Some(Ok(None)) => explanation.no_such_proof = true,
                Some(Err(limit)) => explanation.rejection = Some(limit.into()),
            }
        }
        Err(rejection) => {
            match (&rejection, Lattice::new(&grammar.tables, sentence)) {
                (Rejection::UnknownWord { .. }, _) => {
                    explanation.unknown = unknown::unlisted(&grammar.tables, sentence, &mut effort);
                }
                (Rejection::Underivable { .. }, Ok(lattice)) if !lattice.edges.is_empty() => {
                    explanation.diagnose(&grammar.tables, &lattice, &mut effort);
                }
                _ => {}
            }
            explanation.rejection = Some(rejection);
        }
    }
    explanation.cut_short = effort.cut_short;
    explanation
}

/// The declarations of the morphemes that a word can be cut into, each after its place.
pub(crate) fn entries(grammar: &Grammar, word: &str) -> Vec<String> {
    let Ok(lattice) = Lattice::new(&grammar.tables, word) else {
        return Vec::new();
    };
    let locator = Locator::new(&grammar.tables, &lattice);
    let mut seen = rustc_hash::FxHashSet::default();
    let distinct = lattice
        .edges
        .iter()
        .filter(|edge| seen.insert((edge.lexeme, &edge.word)));
    distinct
        .take(1_000)
        .map(|edge| locator.entry(edge).to_string())
        .collect()
}

/// In a ranked grammar, the best proof that has a reading, if one has.
fn best_meaningful(parse: &Parse) -> Result<Option<Proved>, Limit> {
    if parse.proved.order().is_none() {
        return Ok(None);
    }
    let mut readings = parse.readings();
    if readings.next().transpose()?.is_none() {
        return Ok(None);
    }
    parse.proved.single(
        (readings.rank() as u64).into(),
        &mut Meter::new(parse.budget),
    )
}

impl Explanation {
    /// Why a sentence has no proof.
    fn diagnose(&mut self, grammar: &Shared, lattice: &Lattice, effort: &mut Effort) {
        let locator = &Locator::new(grammar, lattice);
        self.islands = island::islands(locator, effort);
        if self.islands.is_empty() {
            self.clashes = clash::clashes(locator, effort);
        }
        let phrases = pieces::proved_phrases(locator, effort);
        if self.islands.is_empty() {
            self.filled_gaps = filled_gap::filled_gaps(grammar, locator, &phrases, effort);
        }
        let pieces = pieces::pieces(locator, &phrases);
        let path = pieces::path(locator, &pieces);
        self.unknown = unknown::guessed(locator, &path, effort);
        self.repairs = repair::repairs(locator, &path, &pieces, &mut self.clashes, effort);
        self.pieces = pieces.into_iter().map(|placed| placed.piece).collect();
    }

    /// Evaluates all proofs or, in a ranked grammar, the best one that has a reading.
    fn evaluate_best(&mut self, parse: &Parse, request: &Request, effort: &mut Effort) {
        match best_meaningful(parse) {
            Ok(best) => self.evaluate(
                best.as_ref().unwrap_or(&parse.proved),
                parse.budget,
                request,
                effort,
            ),
            Err(limit) => self.rejection = Some(limit.into()),
        }
    }

    fn evaluate(
        &mut self,
        proved: &Proved,
        budget: Budget,
        request: &Request,
        effort: &mut Effort,
    ) {
        let locator = Locator::new(&proved.grammar, &proved.lattice);
        let mut tracer = Tracer::new(proved, budget);
        let mut traces: Vec<Trace> = Vec::new();
        loop {
            match tracer.reading() {
                Ok(None) => break,
                Ok(Some((reading, trace))) if traces.len() < request.readings => {
                    self.readings.push(reading);
                    traces.push(trace);
                    // The verdict is known, and dearer readings are not worth a long wait.
                    tracer.allow(effort.steps_left().saturating_mul(4));
                }
                Err(limit) if traces.is_empty() => {
                    self.rejection = Some(limit.into());
                    return;
                }
                Ok(Some(_)) | Err(_) => {
                    self.more = true;
                    break;
                }
            }
        }
        self.choices = ambiguity::choices(&locator, &traces, &mut tracer, effort);
        let mut failed_at = None;
        if let Some(failed) = tracer.failure().filter(|_| traces.is_empty()) {
            self.failure = Some(anomaly::failure(&locator, &failed, &mut tracer));
            failed_at = Some(failed.visit);
            traces.push(failed.trace);
        }
        for (number, trace) in traces
            .into_iter()
            .enumerate()
            .filter(|(at, _)| request.traced.contains(at))
        {
            let steps = trace::steps(&locator, &trace, failed_at, &mut tracer, effort);
            self.traces.push(Evaluation {
                reading: failed_at.is_none().then_some(number),
                reduction: trace::reduction(&trace.proof, effort),
                proof: trace.proof,
                steps,
            });
        }
    }
}
