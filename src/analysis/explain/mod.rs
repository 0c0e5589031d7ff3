//! Why a sentence fails, or where its readings differ. The verdict is the ordinary one; each cause
//! is then sought by a module of its own, and `text` and `json` write out what was found.

mod ambiguity;
mod anomaly;
mod clash;
mod editor;
mod facts;
mod gap;
mod json;
mod pieces;
mod repair;
mod replay;
mod scene;
mod text;
mod trace;
mod unknown;

use std::ops::Range;

use crate::base::budget::{Budget, Limit, Meter};
use crate::grammar::Grammar;
use crate::lattice::Lattice;
use crate::meaning::{Proved, Reading, Trace, Tracer};
use crate::parse::Rejection;
use crate::proof::Proof;
use crate::prover::Count;
use scene::Scene;

/// The steps that the search for causes may take, unless the budget is smaller or far larger.
const EFFORT: u64 = 2_500_000;

#[derive(Clone, Debug)]
pub(crate) struct Request {
    pub(crate) budget: Budget,
    /// How many readings to compare.
    pub(crate) readings: usize,
    /// The readings, from 0, whose evaluation is given step by step.
    pub(crate) traced: Range<usize>,
    /// The number of a proof, from 0, if only that one is to be evaluated.
    pub(crate) proof: Option<Count>,
}

impl Request {
    pub(crate) const READINGS: usize = 10;

    pub(crate) fn new(budget: Budget) -> Self {
        Request {
            budget,
            readings: Request::READINGS,
            traced: 0..0,
            proof: None,
        }
    }
}

/// The evaluation of a reading, or else of the proof that got furthest.
pub(crate) struct Traced {
    pub(crate) reading: Option<usize>,
    pub(crate) proof: Proof,
    moments: Vec<trace::Moment>,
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
    pub(crate) traces: Vec<Traced>,
    /// Whether the proof that was asked for is past the last.
    pub(crate) no_such_proof: bool,
    /// Whether just one proof was evaluated.
    is_single: bool,
    /// Whether the search for causes ran out of budget.
    cut_short: bool,
}

/// The work that is left for the search for causes. Running out only leaves things unsaid.
struct Effort {
    left: Meter,
    cut_short: bool,
}

impl Effort {
    fn new(budget: Budget) -> Self {
        Effort {
            left: Meter::new(budget.with_steps(budget.steps.min(EFFORT).max(budget.steps / 80))),
            cut_short: false,
        }
    }

    /// Runs some work on at most one in `share` of the steps that are left.
    fn spend<T>(
        &mut self,
        share: u64,
        work: impl FnOnce(&mut Meter) -> Result<T, Limit>,
    ) -> Option<T> {
        let result = self.left.lend(share, |meter| {
            let result = work(meter);
            // A step too large to pay for is not deducted, so running out forfeits the rest.
            if matches!(result, Err(Limit::Steps)) {
                meter.spend(meter.steps() as usize)?;
            }
            result
        });
        // A cycle among proofs that the grammar does not allow is nothing to report.
        self.cut_short |= result.as_ref().is_err_and(|limit| *limit != Limit::Cycle);
        result.ok()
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
                None => explanation.evaluate(&parse.proved, parse.budget, request, &mut effort),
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

/// The declarations of the morphemes that a word can be cut into, each after its place.
pub(crate) fn entries(grammar: &Grammar, word: &str) -> Vec<String> {
    let Ok(lattice) = Lattice::new(&grammar.tables, word) else {
        return Vec::new();
    };
    let (scene, mut seen) = (
        Scene::new(&grammar.tables, &lattice),
        rustc_hash::FxHashSet::default(),
    );
    let distinct = lattice
        .edges
        .iter()
        .filter(|edge| seen.insert((edge.lexeme, &edge.word)));
    distinct
        .take(1_000)
        .map(|edge| scene.entry(edge).to_string())
        .collect()
}

impl Explanation {
    fn diagnose(&mut self, scene: &Scene<'_>, effort: &mut Effort) {
        self.clashes = clash::clashes(scene, effort);
        self.pieces = pieces::pieces(scene, effort);
        let path = pieces::path(scene, &self.pieces);
        self.unknown = unknown::guessed(scene, &path, effort);
        self.repairs = repair::repairs(scene, &path, &self.pieces, &mut self.clashes, effort);
    }

    fn evaluate(
        &mut self,
        proved: &Proved,
        budget: Budget,
        request: &Request,
        effort: &mut Effort,
    ) {
        let scene = Scene::new(&proved.grammar, &proved.lattice);
        let mut tracer = Tracer::new(proved, budget);
        let mut traces: Vec<Trace> = Vec::new();
        loop {
            match tracer.reading() {
                Ok(None) => break,
                Ok(Some((reading, trace))) if traces.len() < request.readings => {
                    self.readings.push(reading);
                    traces.push(trace);
                    // The verdict is known, and dearer readings are not worth a long wait.
                    tracer.allow(effort.left.steps().saturating_mul(4));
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
        for (number, trace) in traces
            .into_iter()
            .enumerate()
            .filter(|(at, _)| request.traced.contains(at))
        {
            let moments = trace::moments(&scene, &trace, failed_at, &mut tracer, effort);
            self.traces.push(Traced {
                reading: failed_at.is_none().then_some(number),
                proof: trace.proof,
                moments,
            });
        }
    }

    /// With a rejection, what went wrong in a sentence.
    pub(crate) fn reason(&self) -> Option<String> {
        if self.no_such_proof {
            return Some("there is no proof with that number".to_owned());
        }
        let cause = self.clashes.first().map(clash::Clash::summary);
        let cause = cause.or_else(|| self.anomaly.as_ref().map(anomaly::Anomaly::summary));
        cause.or_else(|| self.rejection.as_ref().map(Rejection::to_string))
    }
}
