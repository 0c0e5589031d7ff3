//! From sentences, or from formulas as text, to the formulas that `truth` and `infer` work on.

use super::answer::{Heading, Verdict};
use crate::base::budget::{Limit, Meter};
use crate::base::text::{Problem, Source};
use crate::grammar::Grammar;
use crate::logic::{Formula, NO_DEFINITIONS, Signature, Type, TypeError, TypeInference, read_whole_formula};
use crate::prover::Count;

/// What a sentence says: its heading, and the formula and the cost of each reading.
pub(super) struct Statement {
    pub(super) heading: Heading,
    pub(super) readings: Vec<(u64, Formula)>,
    /// Whether there are, or may be, further readings of the kind asked for.
    pub(super) more: bool,
}

impl From<Heading> for Statement {
    fn from(heading: Heading) -> Self {
        Statement { heading, readings: Vec::new(), more: false }
    }
}

/// Which readings of a sentence are wanted.
#[derive(Clone, Copy)]
pub(super) struct Wanted<'a> {
    /// Every one, and not only the cheapest.
    pub(super) all: bool,
    pub(super) limit: usize,
    /// Only those of this type.
    pub(super) ty: Option<&'a Type>,
}

pub(super) fn at_limit(input: &str, limit: Limit) -> Heading {
    Heading::unproved(input, Verdict::Limit, limit.to_string())
}

impl Statement {
    pub(super) fn of_sentence(_grammar: &Grammar, input: &str, _wanted: Wanted, _meter: &mut Meter) -> Statement {
        Heading::unproved(input, Verdict::Error, "the grammar gives no formulas".to_owned()).into()
    }

    /// Reads formulas together, so that a constant has one type in all of them.
    pub(super) fn of_formulas(signature: &Signature, inputs: &[&str], ty: Option<&Type>, meter: &mut Meter) -> Vec<Statement> {
        let sources: Vec<Source> = inputs.iter().map(|input| Source::new("formula", *input)).collect();
        let mut inference = TypeInference::over(signature);
        let mut check = |source: &Source| {
            let expr = read_whole_formula(source.text(), 0, 0)?;
            inference.check(&expr, ty, &NO_DEFINITIONS).map_err(TypeError::into_problem)
        };
        let drafts: Vec<_> = sources.iter().map(&mut check).collect();
        let solution = inference.solve();
        let mut statements = Vec::new();
        for (source, draft) in sources.iter().zip(drafts) {
            let formula = draft.and_then(|draft| solution.formula(&draft).map_err(TypeError::into_problem));
            statements.push(Statement::of_formula(source, formula, meter));
        }
        statements
    }

    fn of_formula(source: &Source, formula: Result<Formula, Problem>, meter: &mut Meter) -> Statement {
        let input = source.whole();
        match formula.map(|formula| formula.normalise(meter)) {
            Ok(Ok(formula)) => Statement {
                heading: Heading {
                    input: input.to_owned(),
                    verdict: Verdict::Meaningful,
                    proofs: Count::default(),
                    reason: None,
                },
                readings: vec![(0, formula)],
                more: false,
            },
            Ok(Err(limit)) => at_limit(input, limit).into(),
            Err(problem) => {
                let diagnostic = source.diagnose(problem);
                let reason = format!("at column {}: {}", diagnostic.place.column, diagnostic.message);
                Heading::unproved(input, Verdict::Error, reason).into()
            }
        }
    }
}
