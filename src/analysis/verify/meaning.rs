//! Checks that a stated meaning, with its formula, is one that the stated proof has.
//!
//! Meanings are evaluated over the forest, so the proof is looked for there. It stands for several if
//! it does not say which `homonym` it takes of entries or rules that differ only in meaning.

use rustc_hash::FxHashMap;
use serde_json::Value;

use super::document::{Denotation, Document};
use super::refusal::{Refusal, unread};
use super::statement;
use crate::base::budget::{Limit, Meter, deep};
use crate::grammar::rules::RuleId;
use crate::morphology::LexemeId;
use crate::proof::StepNumber;

use crate::meaning::{Proved, Reading, Readings};
use crate::parse::Parse;
use crate::proof::{Inference, Proof};

/// The steps of the budget that one step of a proof is reckoned at, to read it off and compare it.
const COMPARISON: usize = 100;

/// The reading that a document states.
struct Claim<'a> {
    cost: u64,
    /// As JSON.
    meaning: &'a str,
    /// `None` if it nests more deeply than a `Value` can, and must then be stated as it is exported.
    value: Option<Value>,
    denotation: &'a Denotation,
}

/// `meaning` is JSON, and `parse` is that of the proof's input.
pub(super) fn check(
    document: &Document<'_>,
    proof: &Proof,
    (cost, meaning): (u64, &str),
    parse: &Parse,
) -> Result<(), Refusal> {
    let claim = Claim {
        cost,
        meaning,
        value: serde_json::from_str(meaning).ok(),
        denotation: &document.denotation,
    };
    let stated = if document.denotation.formula.is_some() {
        "its meaning and its formula are"
    } else {
        "its meaning is"
    };
    let refusal = |of: &str| unread(format!("{stated} not a reading of {of} at cost {cost}"));
    let meter = &mut Meter::new(parse.budget);
    // The readings of a ranked grammar come by their proofs' ranks, so a dearer one does not end the search.
    if parse.proved.order().is_none() {
        let reading = claim
            .find(&parse.proved, meter)?
            .ok_or_else(|| refusal("its input"))?;
        if reading.cost == cost && is_alike(document, proof, &reading.proof) {
            return Ok(());
        }
    }
    // A reading comes with only one of its proofs, so now each is evaluated on its own.
    let mut is_found = false;
    for (other, number) in parse.proofs().zip(0_u64..) {
        meter.spend(COMPARISON * (other.root().index() + 1))?;
        if is_alike(document, proof, &other)
            && let Some(single) = parse.proved.single(number.into(), meter)?
        {
            if claim
                .find(&single, meter)?
                .is_some_and(|reading| reading.cost == cost)
            {
                return Ok(());
            }
            is_found = true;
            // No other proof is stated in the same way.
            if other.checked().derivation == proof.checked().derivation
                && is_fully_stated(document, proof)
            {
                break;
            }
        }
    }
    Err(match is_found {
        true => refusal("this proof"),
        false => unread("it has a meaning, but is not one of the proofs that `tacg prove` gives"),
    })
}

/// Whether the document says which it takes, wherever the grammar has homonyms.
fn is_fully_stated(document: &Document<'_>, proof: &Proof) -> bool {
    let mut steps = document.steps.iter().zip(proof.steps());
    steps.all(|(stated, step)| {
        stated.homonym.is_some()
            || statement::homonym(proof.checked(), proof.inference(step)).is_none()
    })
}

impl Claim<'_> {
    /// The first reading that has the meaning and the formula, unless it costs more than is stated.
    fn find(&self, proved: &Proved, meter: &mut Meter) -> Result<Option<Reading>, Limit> {
        Readings::on(proved, meter, |readings| {
            while let Some(reading) = readings.next().transpose()?
                && reading.cost <= self.cost
            {
                let json = reading.meaning.json();
                readings
                    .meter()
                    .spend(json.len() + reading.proof.root().index())?;
                if self.has_meaning(&json) && self.has_formula(&reading) {
                    return Ok(Some(reading));
                }
            }
            Ok(None)
        })
    }

    fn has_meaning(&self, json: &str) -> bool {
        json == self.meaning
            || (self.value.is_some() && serde_json::from_str(json).ok() == self.value)
    }

    /// The formula may be stated with other names for its variables.
    fn has_formula(&self, reading: &Reading) -> bool {
        let Denotation { formula, ty } = self.denotation;
        let Ok(own) = &reading.formula else {
            return formula.is_none() && ty.is_none();
        };
        let signature = &reading.proof.checked().grammar.semantics.signature;
        let is_same = |text: &String| {
            own.to_string() == *text
                || signature
                    .read(text, Some(&own.ty()))
                    .is_ok_and(|stated| stated == *own)
        };
        formula.as_ref().is_none_or(is_same)
            && ty.as_ref().is_none_or(|ty| own.ty().to_string() == *ty)
    }
}

/// Whether two proofs make the same inferences from the same words, whatever the order of their steps.
fn is_alike(document: &Document<'_>, ours: &Proof, theirs: &Proof) -> bool {
    Comparison {
        document,
        ours,
        theirs,
        partners: FxHashMap::default(),
    }
    .subproofs(ours.root(), theirs.root())
}

struct Comparison<'a> {
    /// Its steps are ours.
    document: &'a Document<'a>,
    ours: &'a Proof,
    theirs: &'a Proof,
    /// By each of our hypotheses, theirs that stands in its place.
    partners: FxHashMap<StepNumber, StepNumber>,
}

impl Comparison<'_> {
    fn subproofs(&mut self, our_step: StepNumber, their_step: StepNumber) -> bool {
        let ours = self.ours.inference(our_step);
        let theirs = self.theirs.inference(their_step);
        let grammar = &self.ours.checked().grammar;
        let is_same_inference = match (ours, theirs) {
            (Inference::Word(_), Inference::Word(_)) => self.words(our_step, their_step),
            (Inference::Hypothesis(_), Inference::Hypothesis(_)) => {
                self.partners.insert(our_step, their_step);
                true
            }
            (Inference::Rule(a, _), Inference::Rule(b, _)) => {
                let text = |rule: &RuleId| statement::rule(grammar, rule.index());
                a == b || (!self.names_homonym(our_step) && text(a) == text(b))
            }
            _ => ours.rule() == theirs.rule() && ours.split_position() == theirs.split_position(),
        };
        let choices = |proof: &Proof, step: StepNumber| {
            proof.checked().derivation.steps[step.index()]
                .choices
                .clone()
        };
        // The choices of a hypothesis follow from those of the words.
        let is_same_choice = matches!(ours, Inference::Hypothesis(_))
            || choices(self.ours, our_step) == choices(self.theirs, their_step);
        is_same_inference
            && is_same_choice
            && ours
                .premises()
                .iter()
                .zip(theirs.premises())
                .all(|(a, b)| deep(|| self.subproofs(*a, *b)))
            && ours
                .discharged()
                .iter()
                .zip(theirs.discharged())
                .all(|(a, b)| self.partners.get(a) == Some(b))
    }

    fn names_homonym(&self, our_step: StepNumber) -> bool {
        self.document.steps[our_step.index()].homonym.is_some()
    }

    fn words(&self, our_step: StepNumber, their_step: StepNumber) -> bool {
        let (Some(a), Some(b)) = (self.ours.edge(our_step), self.theirs.edge(their_step)) else {
            return false;
        };
        let grammar = &self.ours.checked().grammar;
        let entry = |lexeme: LexemeId| statement::entry(grammar, grammar.lexemes.category(lexeme));
        a.span == b.span
            && a.word == b.word
            && (a.lexeme == b.lexeme
                || (!self.names_homonym(our_step) && entry(a.lexeme) == entry(b.lexeme)))
    }
}
