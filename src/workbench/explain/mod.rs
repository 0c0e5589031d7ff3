//! Why a sentence fails, or where its readings differ.

mod ambiguity;
mod anomaly;
mod clash;
mod gap;
mod json;
mod pieces;
mod repair;
mod replay;
mod scene;
mod text;
mod trace;
mod unknown;

use crate::budget::{Budget, Limit, Meter};
use crate::grammar::Grammar;
use crate::lattice::Lattice;
use crate::meaning::{Reading, Trace, Tracer};
use crate::parse::{Parse, Rejection};
use crate::proof::Proof;
use crate::prover::Count;
use scene::Scene;

/// The steps that the search for causes may take, unless the budget is smaller or far larger.
const EFFORT: u64 = 5_000_000;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Request {
    pub(crate) budget: Budget,
    /// How many readings to compare.
    pub(crate) readings: usize,
    /// Whether to give the evaluation step by step.
    pub(crate) trace: bool,
}

#[derive(Default)]
pub(crate) struct Explanation {
    sentence: String,
    pub(crate) proofs: Count,
    /// Why there is no proof, or the limit that kept all readings from being found.
    pub(crate) rejection: Option<Rejection>,
    unknown: Vec<unknown::Unknown>,
    pieces: Vec<pieces::Piece>,
    clashes: Vec<clash::Clash>,
    repairs: Vec<repair::Repair>,
    anomaly: Option<anomaly::Anomaly>,
    pub(crate) readings: Vec<Reading>,
    /// Whether there are, or may be, further readings.
    more: bool,
    choices: Vec<ambiguity::Choice>,
    /// One for each reading, or else for the proof that got furthest.
    pub(crate) traces: Vec<(Proof, Vec<trace::Moment>)>,
    /// Whether the search for causes ran out of budget.
    cut_short: bool,
}

/// The work that is left for the search for causes. Running out only leaves things unsaid.
struct Effort {
    budget: Budget,
    cut_short: bool,
}

impl Effort {
    fn new(budget: Budget) -> Self {
        Effort {
            budget: budget.with_steps(budget.steps.min(EFFORT).max(budget.steps / 40)),
            cut_short: false,
        }
    }

    /// Runs some work on at most one in `share` of the steps that are left.
    fn spend<T>(&mut self, share: u64, work: impl FnOnce(&mut Meter) -> Result<T, Limit>) -> Option<T> {
        let given = self.budget.steps / share;
        let mut meter = Meter::new(self.budget.with_steps(given));
        let result = work(&mut meter);
        self.budget.steps -= if matches!(result, Err(Limit::Steps)) { given } else { given - meter.steps() };
        // A cycle among proofs that the grammar does not allow is nothing to report.
        self.cut_short |= result.as_ref().is_err_and(|limit| *limit != Limit::Cycle);
        result.ok()
    }
}

pub(crate) fn explain(grammar: &Grammar, sentence: &str, request: Request) -> Explanation {
    let mut explanation = Explanation { sentence: sentence.to_owned(), ..Explanation::default() };
    let mut effort = Effort::new(request.budget);
    match grammar.prove_within(sentence, request.budget) {
        Ok(parse) => explanation.evaluate(&parse, request, &mut effort),
        Err(rejection) => {
            match (&rejection, Lattice::new(&grammar.tables, sentence)) {
                (Rejection::UnknownWord { .. }, _) => {
                    explanation.unknown = unknown::unlisted(&grammar.tables, sentence, &mut effort);
                }
                (Rejection::Underivable { .. }, Ok(lattice)) if !lattice.edges.is_empty() => {
                    explanation.diagnose(&Scene::new(&grammar.tables, &lattice), &mut effort);
                }
                _ => {}
            }
            explanation.rejection = Some(rejection);
        }
    }
    explanation.cut_short = effort.cut_short;
    explanation
}

impl Explanation {
    fn diagnose(&mut self, scene: &Scene<'_>, effort: &mut Effort) {
        self.clashes = clash::clashes(scene, effort);
        self.pieces = pieces::pieces(scene, effort);
        let path = pieces::path(scene, &self.pieces);
        self.unknown = unknown::guessed(scene, &path, effort);
        self.repairs = repair::repairs(scene, &path, &self.pieces, &self.clashes, effort);
    }

    fn evaluate(&mut self, parse: &Parse, request: Request, effort: &mut Effort) {
        let scene = Scene::new(&parse.proved.grammar, &parse.proved.lattice);
        let mut tracer = Tracer::new(&parse.proved, request.budget);
        let mut traces: Vec<Trace> = Vec::new();
        self.proofs = parse.count();
        loop {
            match tracer.reading() {
                Ok(None) => break,
                Ok(Some((reading, trace))) if traces.len() < request.readings => {
                    self.readings.push(reading);
                    traces.push(trace);
                    // The verdict is known, and dearer readings are not worth a long wait.
                    tracer.allow(effort.budget.steps.saturating_mul(4));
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
        self.choices = ambiguity::choices(&scene, &traces, &mut tracer);
        let mut failed_at = None;
        if let Some(failed) = tracer.failure().filter(|_| traces.is_empty()) {
            self.anomaly = Some(anomaly::anomaly(&scene, &failed, &mut tracer));
            failed_at = Some(failed.visit);
            traces.push(failed.trace);
        }
        for trace in traces.into_iter().filter(|_| request.trace) {
            let moments = trace::moments(&scene, &trace, failed_at, &mut tracer, effort);
            self.traces.push((trace.proof, moments));
        }
    }

    /// With a rejection, what went wrong in a sentence.
    pub(crate) fn reason(&self) -> Option<String> {
        let cause = self.clashes.first().map(clash::Clash::summary);
        let cause = cause.or_else(|| self.anomaly.as_ref().map(anomaly::Anomaly::summary));
        cause.or_else(|| self.rejection.as_ref().map(Rejection::to_string))
    }
}
