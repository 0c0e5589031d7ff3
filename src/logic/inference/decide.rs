//! Deciding a problem: can the premises hold with the hypothesis false, and with it true? The two
//! questions and the two strategies take turns, so that none can starve another.

use super::candidate::Candidate;
use super::circuit::{Beyond, Circuit, Edge};
use super::counting::LARGEST_SET;
use super::extract::extract;
use super::problem::{Problem, Role};
use super::search::{Progress, Search, Strategy};
use crate::base::budget::{Limit, Meter};
use crate::logic::formula::Formula;
use crate::logic::model::{EvaluationError, Model, Value};

/// The steps that the search for small models gets before the search for proofs joins it.
const HEAD_START: u64 = 20_000;

/// Once there is a proof, all that is left to ask is whether the premises are consistent. That gets
/// this many steps, and ten times those that the proof took.
const CONSISTENCY_STEPS: u64 = 1_000_000;

/// The premises that a proof used, by their numbers from 0, and the axioms.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Support {
    pub(crate) premises: Vec<usize>,
    pub(crate) axioms: Vec<Formula>,
}

#[derive(Clone, Debug)]
pub(crate) enum Decision {
    Entailment(Support),
    Contradiction(Support),
    Inconsistent(Support),
    /// A model of the premises in which the hypothesis is true, and one in which it is not.
    Neutral(Model, Model),
    OutOfBudget(Limit),
    /// An outside prover reached its time limit.
    OutOfTime,
    /// Why a formula is beyond the prover.
    Beyond(String),
}

/// What is known of the premises together with one truth value of the hypothesis.
pub(super) enum Finding {
    Open,
    Refuted(Vec<usize>),
    Satisfied(Model),
    TimedOut,
    Beyond(String),
}

impl Problem {
    /// Asks the embedded prover.
    pub(crate) fn decide(&self, meter: &mut Meter) -> Decision {
        let mut circuit = Circuit::new();
        let edges = self.statements.iter().map(|statement| {
            let size = statement.first_order.size();
            meter
                .spend(20 * size)
                .and(meter.borrow(100 * size))
                .map_err(Decision::OutOfBudget)?;
            circuit
                .add(&statement.first_order)
                .map_err(|Beyond(reason)| Decision::Beyond(reason))
        });
        let edges = match edges.collect::<Result<Vec<Edge>, Decision>>() {
            Ok(edges) => edges,
            Err(decision) => return decision,
        };
        let mut prover = Prover {
            problem: self,
            circuit: &circuit,
            edges: &edges,
            searches: vec![Search::new(&circuit, &edges, Strategy::SmallModels)],
            asserted: [false, true].map(|value| self.assuming(value)),
            findings: [Finding::Open, Finding::Open],
            spent: [[0; 2], [HEAD_START; 2]],
        };
        let limit = prover.run(meter).err();
        self.conclude(prover.findings, limit)
    }

    pub(super) fn support(&self, statements: &[usize]) -> Support {
        let mut support = Support::default();
        let mut statements = statements.to_vec();
        statements.sort_unstable();
        for statement in statements {
            match self.statements[statement].role {
                Role::Premise(number) => support.premises.push(number),
                Role::Axiom(number) => support.axioms.push(self.axioms[number].clone()),
                Role::Hypothesis(_) => {}
            }
        }
        support.premises.dedup();
        support.axioms.dedup();
        support
    }

    fn is_hypothesis(&self, statement: &usize) -> bool {
        matches!(self.statements[*statement].role, Role::Hypothesis(_))
    }

    /// The findings are for the hypothesis false and true.
    pub(super) fn conclude(&self, findings: [Finding; 2], limit: Option<Limit>) -> Decision {
        match findings {
            // Whether the premises are consistent was not looked into to the end.
            _ if limit == Some(Limit::Cancelled) => Decision::OutOfBudget(Limit::Cancelled),
            [Finding::Refuted(used), _] | [_, Finding::Refuted(used)]
                if !used.iter().any(|statement| self.is_hypothesis(statement)) =>
            {
                Decision::Inconsistent(self.support(&used))
            }
            [Finding::Refuted(first), Finding::Refuted(second)] => {
                Decision::Inconsistent(self.support(&[first, second].concat()))
            }
            [Finding::Refuted(used), _] => Decision::Entailment(self.support(&used)),
            [_, Finding::Refuted(used)] => Decision::Contradiction(self.support(&used)),
            [Finding::Satisfied(if_false), Finding::Satisfied(if_true)] => {
                Decision::Neutral(if_true, if_false)
            }
            [Finding::TimedOut, _] | [_, Finding::TimedOut] => Decision::OutOfTime,
            [Finding::Beyond(reason), _] | [_, Finding::Beyond(reason)] if limit.is_none() => {
                Decision::Beyond(reason)
            }
            _ => Decision::OutOfBudget(limit.unwrap_or(Limit::Steps)),
        }
    }

    /// Whether the evaluator of `truth` agrees that the model makes these statements hold.
    fn is_satisfied_by(
        &self,
        model: &Model,
        statements: &[usize],
        meter: &mut Meter,
    ) -> Result<bool, Limit> {
        for statement in statements.iter().map(|number| &self.statements[*number]) {
            let is_true = match model.evaluate(&statement.checked, meter) {
                Ok(evaluation) => evaluation.value == Value::Truth(true),
                Err(EvaluationError::Unfit(_) | EvaluationError::Limit(Limit::Quantifier)) => {
                    return Ok(false);
                }
                Err(EvaluationError::Limit(limit)) => return Err(limit),
            };
            if is_true == (statement.role == Role::Hypothesis(false)) {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

struct Prover<'a> {
    problem: &'a Problem,
    circuit: &'a Circuit,
    edges: &'a [Edge],
    /// One for each strategy that has been started.
    searches: Vec<Search<'a>>,
    /// These three are by the truth value of the hypothesis; `spent` is first by strategy.
    asserted: [Vec<usize>; 2],
    findings: [Finding; 2],
    spent: [[u64; 2]; 2],
}

impl Prover<'_> {
    fn run(&mut self, meter: &mut Meter) -> Result<(), Limit> {
        let start = meter.steps();
        let mut allowed = u64::MAX;
        while let Some((strategy, value)) = self.next_turn() {
            let before = meter.steps();
            self.take_turn(strategy, value, meter)?;
            self.spent[strategy][value] += before - meter.steps();
            let spent = start - meter.steps();
            if let Finding::Refuted(used) = &self.findings[value] {
                if !used
                    .iter()
                    .any(|statement| self.problem.is_hypothesis(statement))
                {
                    break;
                }
                allowed = spent.saturating_mul(11).saturating_add(CONSISTENCY_STEPS);
            }
            if spent > allowed {
                break;
            }
        }
        Ok(())
    }

    /// The strategy and the open question that have had the fewest steps.
    fn next_turn(&self) -> Option<(usize, usize)> {
        let strategies = if self.searches[0].has_bounded_terms() {
            2
        } else {
            1
        };
        let turns = (0..strategies).flat_map(|strategy| [(strategy, 0), (strategy, 1)]);
        let open = turns.filter(|(_, value)| matches!(self.findings[*value], Finding::Open));
        open.min_by_key(|(strategy, value)| self.spent[*strategy][*value])
    }

    fn take_turn(&mut self, strategy: usize, value: usize, meter: &mut Meter) -> Result<(), Limit> {
        if strategy == self.searches.len() {
            self.searches
                .push(Search::new(self.circuit, self.edges, Strategy::Proofs));
        }
        let asserted = &self.asserted[value];
        self.findings[value] = match self.searches[strategy].round(asserted, meter)? {
            Progress::Ongoing => Finding::Open,
            Progress::Refuted(used) => Finding::Refuted(used),
            Progress::Saturated(candidate) => self.check(&candidate, asserted, meter)?,
        };
        Ok(())
    }

    fn check(
        &self,
        candidate: &Candidate,
        asserted: &[usize],
        meter: &mut Meter,
    ) -> Result<Finding, Limit> {
        let trimmed = candidate.trimmed_domains(self.circuit);
        for domains in trimmed.iter().chain([&candidate.domains]) {
            let model = extract(self.circuit, candidate, domains, meter)?;
            if self.problem.is_satisfied_by(&model, asserted, meter)? {
                return Ok(Finding::Satisfied(model));
            }
        }
        Ok(Finding::Beyond(format!(
            "there is no proof, and a model would need a set of more than {LARGEST_SET} things, \
             endlessly many entities or numbers, or every proposition or property"
        )))
    }
}
