//! A proof as one JSON object on one line. `docs/formats.md` gives the fields; `verify` reads them.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use serde::Serialize;
use serde_json::value::RawValue;

use super::exhibit::Section;
use super::options::Exporter;
use super::size::SizeLimit;
use crate::analysis::composition::{reduction, untyped};
use crate::analysis::verify::statement::{self, FORMAT};
use crate::base::budget::{Budget, Limit, Meter};
use crate::meaning::Meaning;
use crate::proof::StepNumber;
use crate::proof::{Inference, Proof};

#[derive(Serialize)]
struct Document<'a> {
    format: &'static str,
    version: u64,
    input: &'a str,
    kind: &'static str,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    gaps: BTreeMap<String, usize>,
    goal: String,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    choices: &'a [u32],
    term: String,
    /// Each is written as soon as it is made, so that its size is known.
    steps: Vec<Box<RawValue>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    cost: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    meaning: Option<&'a Meaning>,
    #[serde(skip_serializing_if = "Option::is_none")]
    formula: Option<String>,
    #[serde(rename = "type", skip_serializing_if = "Option::is_none")]
    formula_type: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reduction: Option<Vec<String>>,
}

#[derive(Serialize)]
struct Step<'a> {
    rule: &'static str,
    #[serde(flatten)]
    first: Option<Stretch<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    later: Vec<Stretch<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    entry: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    homonym: Option<usize>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    choices: &'a [u32],
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    premises: &'a [StepNumber],
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    discharges: &'a [StepNumber],
    #[serde(skip_serializing_if = "Option::is_none")]
    opens_after: Option<u32>,
    category: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    string: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    term: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    formula: Option<String>,
    #[serde(rename = "type", skip_serializing_if = "Option::is_none")]
    formula_type: Option<String>,
}

/// A word in the input, or a part of a word with gaps.
#[derive(Serialize)]
struct Stretch<'a> {
    word: &'a str,
    position: usize,
    form: String,
    span: [usize; 2],
}

pub(super) fn write(
    options: &Exporter,
    sections: &[Section<'_>],
    limit: &mut SizeLimit,
) -> Result<String, Limit> {
    let mut out = String::new();
    for section in sections {
        let proof = section.proof;
        let checked = proof.checked();
        let steps = steps(proof, options, limit)?;
        let counted: usize = steps.iter().map(|step| step.get().len()).sum();
        let formula = section.meaning.and(section.formula);
        let meter = &mut Meter::new(Budget::default());
        let reduction = if options.reduction {
            reduction(proof, meter)?
        } else {
            None
        };
        let document = Document {
            format: FORMAT,
            version: statement::version(proof),
            input: proof.input(),
            kind: if proof.is_of_sequent() {
                "sequent"
            } else {
                "sentence"
            },
            gaps: statement::basic_gaps(proof),
            goal: statement::entry(&checked.grammar, checked.grammar.goal),
            choices: &checked.derivation.goal,
            term: proof.term(),
            steps,
            cost: section.meaning.and(section.cost),
            meaning: section.meaning,
            formula: formula.map(ToString::to_string),
            formula_type: formula.map(|formula| formula.ty().to_string()),
            reduction: reduction.map(|steps| steps.iter().map(untyped).collect()),
        };
        let line = serde_json::to_string(&document).expect("its keys are strings");
        limit.take(line.len() + 1 - counted)?;
        out.extend([&line, "\n"]);
    }
    Ok(out)
}

fn steps(
    proof: &Proof,
    options: &Exporter,
    limit: &mut SizeLimit,
) -> Result<Vec<Box<RawValue>>, Limit> {
    let formulas = proof.formulas();
    formulas.check()?;
    let terms = proof.terms();
    let shows_strings = options.strings.unwrap_or_else(|| proof.is_discontinuous());
    let mut strings = shows_strings.then(|| proof.strings());
    let meter = &mut Meter::new(Budget::default());
    let denotations = if options.formulas || options.types {
        proof.denotations(meter)?
    } else {
        None
    };
    let mut stretches = stretches(proof);
    let mut steps = Vec::new();
    for (claim, step) in proof.checked().derivation.steps.iter().zip(proof.steps()) {
        let inference = &claim.inference;
        let mut stretches = stretches.remove(&step).unwrap_or_default().into_iter();
        let denotation = denotations.as_ref().map(|all| &all[step.index()]);
        let fields = Step {
            rule: inference.rule(),
            first: stretches.next(),
            later: stretches.collect(),
            entry: statement::declaration(proof, step),
            homonym: statement::homonym(proof.checked(), inference),
            choices: if matches!(inference, Inference::Hypothesis(_)) {
                &[]
            } else {
                &claim.choices
            },
            premises: inference.premises(),
            discharges: inference.discharged(),
            opens_after: inference.split_position(),
            category: formulas.conclusion(step),
            string: strings
                .as_mut()
                .and_then(Iterator::next)
                .map(|marks| terms.string(&marks)),
            term: options.terms.then(|| terms.of(step)),
            formula: denotation
                .filter(|_| options.formulas)
                .map(|(formula, _)| untyped(formula)),
            formula_type: denotation
                .filter(|_| options.types)
                .map(|(_, ty)| ty.to_string()),
        };
        let json = serde_json::value::to_raw_value(&fields).expect("its keys are strings");
        limit.take(json.get().len())?;
        steps.push(json);
    }
    Ok(steps)
}

/// By the step of each word, its stretches in the input.
fn stretches(proof: &Proof) -> FxHashMap<StepNumber, Vec<Stretch<'_>>> {
    let checked = proof.checked();
    let characters: Vec<char> = checked.lattice.text.chars().collect();
    let mut stretches: FxHashMap<StepNumber, Vec<Stretch<'_>>> = FxHashMap::default();
    for (position, (step, edge)) in checked.path.iter().enumerate() {
        let edge = &checked.lattice.edges[*edge as usize];
        stretches.entry(*step).or_default().push(Stretch {
            word: &edge.word,
            position,
            form: String::from_iter(&characters[edge.span.clone()]),
            span: [edge.span.start, edge.span.end],
        });
    }
    stretches
}
