//! From sentences, or from formulas as text, to the formulas that `truth` and `infer` work on.

use super::answer::{Heading, Verdict};
use super::input::Prover;
use crate::analysis::reasoning::{Interpretation, Uninterpreted, Wanted, interpretations};
use crate::base::budget::Meter;
use crate::base::text::{Problem, Source};
use crate::grammar::Grammar;
use crate::logic::{
    Formula, Model, NO_DEFINITIONS, Type, TypeError, TypeInference, read_whole_formula,
};
use crate::parse::Parse;
use crate::prover::Count;

/// What a sentence says: its heading, and its readings with their formulas.
pub(super) struct Statement {
    pub(super) heading: Heading,
    pub(super) readings: Vec<Interpretation>,
    /// Whether there are, or may be, further readings of the kind asked for.
    pub(super) more: bool,
    /// The proofs of a sentence that has readings.
    pub(super) parse: Option<Parse>,
}

impl From<Heading> for Statement {
    fn from(heading: Heading) -> Self {
        Statement {
            heading,
            readings: Vec::new(),
            more: false,
            parse: None,
        }
    }
}

impl Statement {
    pub(super) fn of_sentence(
        grammar: &Grammar,
        input: &str,
        wanted: Wanted,
        meter: &mut Meter,
    ) -> Statement {
        let parse = match Prover::Grammar(grammar).parse(input, meter.rest()) {
            Ok(parse) => parse,
            Err(heading) => return heading.into(),
        };
        let heading = |verdict, reason| Heading {
            input: input.to_owned(),
            verdict,
            proofs: parse.count(),
            reason,
        };
        match interpretations(&parse, wanted, meter) {
            Ok(interpretations) => {
                let remark = interpretations
                    .failed_marker
                    .map(|failure| format!("read with its markers ignored, since {failure}"));
                Statement {
                    heading: heading(Verdict::Meaningful, remark),
                    readings: interpretations.found,
                    more: interpretations.more,
                    parse: Some(parse),
                }
            }
            Err(Uninterpreted::Anomalous(failure)) => heading(Verdict::Anomalous, failure).into(),
            Err(Uninterpreted::NoFormula(reason)) => heading(Verdict::Error, Some(reason)).into(),
            Err(Uninterpreted::Limit(limit)) => {
                heading(Verdict::Limit, Some(limit.to_string())).into()
            }
        }
    }

    /// Reads formulas together, so that a constant has one type in all of them and in the grammar.
    pub(super) fn of_formulas(
        grammar: Option<&Grammar>,
        model: Option<&Model>,
        inputs: &[&str],
        ty: Option<&Type>,
        meter: &mut Meter,
    ) -> Vec<Statement> {
        let sources: Vec<Source> = inputs
            .iter()
            .map(|input| Source::new("formula", *input))
            .collect();
        let mut inference = match grammar {
            Some(grammar) => TypeInference::over(&grammar.tables.semantics.signature),
            None => TypeInference::new(),
        };
        let mut check = |source: &Source| {
            let expr = read_whole_formula(source.text(), 0, 0)?;
            inference
                .check(&expr, ty, &NO_DEFINITIONS)
                .map_err(TypeError::into_problem)
        };
        let drafts: Vec<_> = sources.iter().map(&mut check).collect();
        if let Some(model) = model {
            // Only the model can tell that `bark` in `believe(ann, bark(rex))` is no function.
            inference.assume_predicates(|constant, arity| model.has_predicate(constant, arity));
        }
        let solution = inference.solve();
        let mut statements = Vec::new();
        for (source, draft) in sources.iter().zip(drafts) {
            let formula =
                draft.and_then(|draft| solution.formula(&draft).map_err(TypeError::into_problem));
            statements.push(Statement::of_formula(source, formula, meter));
        }
        statements
    }

    fn of_formula(
        source: &Source,
        formula: Result<Formula, Problem>,
        meter: &mut Meter,
    ) -> Statement {
        let input = source.whole();
        match formula.map(|formula| formula.normalise(meter)) {
            Ok(Ok(formula)) => Statement {
                heading: Heading {
                    input: input.to_owned(),
                    verdict: Verdict::Meaningful,
                    proofs: Count::default(),
                    reason: None,
                },
                readings: vec![Interpretation {
                    formula,
                    reading: None,
                }],
                more: false,
                parse: None,
            },
            Ok(Err(limit)) => Heading::unproved(input, Verdict::Limit, limit.to_string()).into(),
            Err(problem) => {
                let diagnostic = source.diagnose(problem);
                let reason = format!(
                    "at column {}: {}",
                    diagnostic.place.column, diagnostic.message
                );
                Heading::unproved(input, Verdict::Error, reason).into()
            }
        }
    }
}
