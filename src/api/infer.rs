//! Whether a hypothesis follows from premises.

use std::time::Duration;

use super::answer::{Heading, Status, Verdict};
use super::inference::{Evidence, Inference, Judgement, Relation};
use super::statement::Statement;
use super::truth::ShownFormula;
use crate::analysis::reasoning::{self, CHOICES, Interpretation, Wanted};
use crate::base::budget::{Budget, Limit, Meter};
use crate::grammar::Grammar;
use crate::logic::{Decision, Formula, InferenceProblem, Notation, Support, Theory};
use crate::parse::Parse;

/// What [`infer`] is asked for.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct InferOptions {
    /// The work that one problem may take.
    pub budget: Budget,
    /// Each combination of the preferred readings, and not only the one in which they are most alike.
    pub all: bool,
    /// At most this many combinations; 100 by default.
    pub limit: usize,
    /// The inputs are formulas, even if there is a grammar. Its axioms still hold.
    pub formula: bool,
    /// How formulas are written in the answer.
    pub notation: Notation,
    /// A command to run in place of the embedded prover. It gets TPTP on its standard input, and must
    /// print an SZS status. Never set it from input that you do not trust.
    pub prover: Option<String>,
    /// How long one run of that command may take; 10 seconds by default.
    pub time_limit: Duration,
}

impl Default for InferOptions {
    fn default() -> Self {
        InferOptions {
            budget: Budget::default(),
            all: false,
            limit: 100,
            formula: false,
            notation: Notation::default(),
            prover: None,
            time_limit: Duration::from_secs(10),
        }
    }
}

/// Decides whether a hypothesis follows from premises and the grammar's axioms, as `tacg infer`
/// does. With no grammar the inputs are formulas.
///
/// ```
/// use tacg::api::{self, InferOptions, Relation};
///
/// let premises = ["∀x. man(x) → mortal(x)", "man(socrates)"];
/// let answer = api::infer(None, &premises, "mortal(socrates)", &InferOptions::default());
/// assert_eq!(answer.relation(), Some(Relation::Entailment));
/// ```
pub fn infer<'a>(
    grammar: impl Into<Option<&'a Grammar>>,
    premises: &[impl AsRef<str>],
    hypothesis: &str,
    options: &InferOptions,
) -> Inference {
    let inputs: Vec<&str> = premises
        .iter()
        .map(AsRef::as_ref)
        .chain([hypothesis])
        .collect();
    Reasoner::new(grammar.into(), options).infer(&inputs)
}

/// As [`infer`], for a line that has the premises and then the hypothesis, separated by tabs.
pub fn infer_line<'a>(
    grammar: impl Into<Option<&'a Grammar>>,
    line: &str,
    options: &InferOptions,
) -> Inference {
    let mut answer = Reasoner::new(grammar.into(), options).infer(&sentences_of(line));
    answer.input = line.to_owned();
    answer
}

/// The problem on a line as a whole TPTP or SMT-LIB file, by `options.notation`, with the axioms
/// that it reaches. The error is an answer that says why there is none.
pub fn write_problem<'a>(
    grammar: impl Into<Option<&'a Grammar>>,
    line: &str,
    options: &InferOptions,
) -> Result<String, Box<Inference>> {
    let mut reasoner = Reasoner::new(grammar.into(), options);
    let (mut answer, readings) = reasoner.read(&sentences_of(line));
    if answer.verdict.status() != Status::Accepted {
        return Err(Box::new(answer));
    }
    let formulas = reasoning::formulas(
        reasoner.grammar,
        &readings,
        &reasoning::choose(&readings),
        &mut reasoner.meter,
    );
    let (verdict, reason) = match reasoner
        .problem(&formulas)
        .map(|problem| problem.write(options.notation))
    {
        Ok(Ok(text)) => return Ok(text),
        Ok(Err(refusal)) => (Verdict::Error, refusal.to_string()),
        Err(limit) => (Verdict::Limit, limit.to_string()),
    };
    answer.verdict = verdict;
    answer.reason = Some(reason);
    Err(Box::new(answer))
}

/// Empty cells, as a spreadsheet leaves them, are no sentences.
fn sentences_of(line: &str) -> Vec<&str> {
    let sentences: Vec<&str> = line
        .split('\t')
        .map(str::trim)
        .filter(|sentence| !sentence.is_empty())
        .collect();
    if sentences.is_empty() {
        vec![""]
    } else {
        sentences
    }
}

/// Every way to take one reading of each sentence, the last sentence's changing fastest.
fn combinations(readings: &[Vec<Interpretation>]) -> impl Iterator<Item = Vec<usize>> {
    std::iter::successors(Some(vec![0; readings.len()]), |choice| {
        let changing = (0..choice.len())
            .rfind(|sentence| choice[*sentence] + 1 < readings[*sentence].len())?;
        let mut next = choice.clone();
        next[changing] += 1;
        next[changing + 1..].fill(0);
        Some(next)
    })
}

struct Reasoner<'a> {
    grammar: Option<&'a Grammar>,
    theory: &'a Theory,
    options: &'a InferOptions,
    meter: Meter,
    /// Those of the sentences that have been read.
    parses: Vec<Parse>,
}

impl<'a> Reasoner<'a> {
    fn new(grammar: Option<&'a Grammar>, options: &'a InferOptions) -> Self {
        static NO_AXIOMS: std::sync::LazyLock<Theory> = std::sync::LazyLock::new(Theory::default);
        Reasoner {
            grammar,
            theory: grammar
                .map_or_else(|| &*NO_AXIOMS, |grammar| grammar.tables.semantics.theory()),
            options,
            meter: Meter::new(options.budget),
            parses: Vec::new(),
        }
    }

    /// An answer with no relation yet, and the formulas of each sentence.
    fn read(&mut self, inputs: &[&str]) -> (Inference, Vec<Vec<Interpretation>>) {
        let limit = if self.options.all {
            self.options.limit.saturating_add(1).max(CHOICES)
        } else {
            CHOICES
        };
        let wanted = Wanted {
            limit,
            ..Wanted::STATEMENTS
        };
        let statements: Vec<Statement> = match self.grammar {
            Some(grammar) if !self.options.formula => inputs
                .iter()
                .map(|input| Statement::of_sentence(grammar, input, wanted, &mut self.meter))
                .collect(),
            grammar => Statement::of_formulas(grammar, None, inputs, wanted.ty, &mut self.meter),
        };
        let parts = |statement: Statement| {
            self.parses.extend(statement.parse);
            (statement.heading, statement.readings)
        };
        let (headings, readings): (Vec<Heading>, Vec<Vec<Interpretation>>) =
            statements.into_iter().map(parts).unzip();
        let mut answer = Inference::of_sentences(headings);
        answer.judgement.formulas = readings
            .iter()
            .map(|formulas| Some(self.shown(&formulas.first()?.formula)))
            .collect();
        (answer, readings)
    }

    fn infer(&mut self, inputs: &[&str]) -> Inference {
        let (mut answer, readings) = self.read(inputs);
        if answer.verdict.status() == Status::Accepted
            && let Err(failure) = self.judge_readings(&readings, &mut answer)
        {
            answer.verdict = Verdict::Error;
            answer.reason = Some(failure);
        }
        answer
    }

    fn judge_readings(
        &mut self,
        readings: &[Vec<Interpretation>],
        answer: &mut Inference,
    ) -> Result<(), String> {
        let chosen = reasoning::choose(readings);
        let preferred = self.judge(readings, &chosen)?;
        answer.judgement = match preferred.relation {
            Some(Relation::Neutral) => self.judge_closer(readings, &chosen)?,
            _ => None,
        }
        .unwrap_or_else(|| preferred.clone());
        if self.options.all {
            answer.combinations.push(preferred);
            for choice in combinations(readings).filter(|choice| *choice != chosen) {
                answer.more = answer.combinations.len() >= self.options.limit
                    || self.meter.spend(10_000).is_err();
                if answer.more {
                    break;
                }
                answer.combinations.push(self.judge(readings, &choice)?);
            }
        }
        Ok(())
    }

    fn shown(&self, formula: &Formula) -> ShownFormula {
        ShownFormula {
            formula: formula.clone(),
            notation: self.options.notation,
        }
    }

    fn problem(&mut self, formulas: &[Formula]) -> Result<InferenceProblem, Limit> {
        let (premises, hypothesis) = formulas.split_at(formulas.len() - 1);
        InferenceProblem::new(premises, &hypothesis[0], self.theory, &mut self.meter)
    }

    fn judge(
        &mut self,
        readings: &[Vec<Interpretation>],
        choice: &[usize],
    ) -> Result<Judgement, String> {
        let formulas = reasoning::formulas(self.grammar, readings, choice, &mut self.meter);
        self.judge_formulas(&formulas)
    }

    /// An entailment or a contradiction between readings that are closer than the chosen ones.
    fn judge_closer(
        &mut self,
        readings: &[Vec<Interpretation>],
        choice: &[usize],
    ) -> Result<Option<Judgement>, String> {
        let closer = self.grammar.and_then(|grammar| {
            reasoning::closer_formulas(grammar, &self.parses, readings, choice, &mut self.meter)
        });
        let Some(formulas) = closer else {
            return Ok(None);
        };
        let judgement = self.judge_formulas(&formulas)?;
        let is_settled = matches!(
            judgement.relation,
            Some(Relation::Entailment | Relation::Contradiction)
        );
        Ok(is_settled.then_some(judgement))
    }

    fn judge_formulas(&mut self, formulas: &[Formula]) -> Result<Judgement, String> {
        let decision = match (self.problem(formulas), &self.options.prover) {
            (Err(limit), _) => Decision::OutOfBudget(limit),
            (Ok(problem), None) => self.meter.lend(1, |meter| problem.decide(meter)),
            (Ok(problem), Some(command)) => {
                problem.decide_outside(command, self.options.time_limit, &mut self.meter)?
            }
        };
        let proof = |support: Support| Evidence::Proof {
            premises: support.premises.iter().map(|index| index + 1).collect(),
            axioms: support
                .axioms
                .iter()
                .map(|axiom| self.shown(axiom))
                .collect(),
        };
        let undecided = |out_of_budget, reason| {
            (
                Relation::Undecided,
                Evidence::Undecided {
                    out_of_budget,
                    reason,
                },
            )
        };
        let (relation, evidence) = match decision {
            Decision::Entailment(support) => (Relation::Entailment, proof(support)),
            Decision::Contradiction(support) => (Relation::Contradiction, proof(support)),
            Decision::Inconsistent(support) => (Relation::Inconsistent, proof(support)),
            Decision::Neutral(true_in, false_in) => {
                (Relation::Neutral, Evidence::Models { true_in, false_in })
            }
            Decision::OutOfBudget(limit) => undecided(true, limit.to_string()),
            Decision::OutOfTime => undecided(
                true,
                "the prover ran out of time; raise it with --time-limit".to_owned(),
            ),
            Decision::Beyond(reason) => {
                undecided(false, format!("the problem is beyond the prover: {reason}"))
            }
        };
        Ok(Judgement {
            relation: Some(relation),
            formulas: formulas
                .iter()
                .map(|formula| Some(self.shown(formula)))
                .collect(),
            evidence: Some(evidence),
        })
    }
}
