//! Checks that a stated meaning is one that the stated proof has.
//!
//! Meanings are evaluated over the forest, so the proof is looked for there. It may stand for
//! several: JSON does not tell apart two entries of a word, or two rules, that differ only in meaning.

use rustc_hash::FxHashMap;
use serde_json::Value;

use super::{Refusal, unread};
use crate::base::budget::{Limit, Meter, deep};
use crate::export::json;
use crate::meaning::{Proved, Readings};
use crate::parse::Parse;
use crate::proof::{Inference, Proof};

/// The steps of the budget that one step of a proof is reckoned at, to read it off and compare it.
const COMPARISON: usize = 100;

/// `meaning` is JSON, and `parse` is that of the proof's input.
pub(super) fn check(proof: &Proof, cost: u64, meaning: &str, parse: &Parse) -> Result<(), Refusal> {
    let refusal = |of: &str| {
        unread(format!(
            "its meaning is not a reading of {of} at cost {cost}"
        ))
    };
    let meter = &mut Meter::new(parse.budget);
    let find = |proved: &Proved, meter: &mut Meter| {
        Readings::on(proved, meter, |readings| find(readings, cost, meaning))
    };
    let (least, own) = find(&parse.proved, meter)?.ok_or_else(|| refusal("its input"))?;
    if least == cost && is_alike(proof, &own) {
        return Ok(());
    }
    // A reading comes with only one of its proofs, so now each is evaluated on its own.
    let mut is_found = false;
    for (other, number) in parse.proofs().zip(0_u64..) {
        meter.spend(COMPARISON * (other.root() as usize + 1))?;
        if is_alike(proof, &other)
            && let Some(single) = parse.proved.single(number.into(), meter)?
        {
            if find(&single, meter)?.is_some_and(|(least, _)| least == cost) {
                return Ok(());
            }
            is_found = true;
        }
    }
    Err(match is_found {
        true => refusal("this proof"),
        false => unread("it has a meaning, but is not one of the proofs that `tacg prove` gives"),
    })
}

/// The cost and the proof of the reading that has a meaning, unless it costs more than `most`.
fn find(
    readings: &mut Readings<'_>,
    most: u64,
    meaning: &str,
) -> Result<Option<(u64, Proof)>, Limit> {
    // A meaning may nest more deeply than a `Value` can, and must then be stated as it is exported.
    let value = |json: &str| serde_json::from_str::<Value>(json).ok();
    let stated = value(meaning);
    while let Some((cost, found)) = readings
        .next_meaning()
        .transpose()?
        .filter(|(cost, _)| *cost <= most)
    {
        let json = found.json();
        readings.meter().spend(json.len())?;
        if json == meaning || (stated.is_some() && value(&json) == stated) {
            return Ok(readings.last_proof().map(|proof| (cost, proof)));
        }
    }
    Ok(None)
}

/// Whether two proofs make the same inferences from the same words, whatever the order of their steps.
fn is_alike(ours: &Proof, theirs: &Proof) -> bool {
    Comparison {
        ours,
        theirs,
        partners: FxHashMap::default(),
    }
    .subproofs(ours.root(), theirs.root())
}

struct Comparison<'a> {
    ours: &'a Proof,
    theirs: &'a Proof,
    /// By each of our hypotheses, theirs that stands in its place.
    partners: FxHashMap<u32, u32>,
}

impl Comparison<'_> {
    fn subproofs(&mut self, our_step: u32, their_step: u32) -> bool {
        let (ours, theirs) = (
            self.ours.inference(our_step),
            self.theirs.inference(their_step),
        );
        let grammar = &self.ours.checked().grammar;
        let is_same_inference = match (ours, theirs) {
            (Inference::Word(_), Inference::Word(_)) => self.words(our_step, their_step),
            (Inference::Hypothesis(_), Inference::Hypothesis(_)) => {
                self.partners.insert(our_step, their_step);
                true
            }
            (Inference::Rule(a, _), Inference::Rule(b, _)) => {
                a == b || json::rule(grammar, *a as usize) == json::rule(grammar, *b as usize)
            }
            _ => std::mem::discriminant(ours) == std::mem::discriminant(theirs),
        };
        is_same_inference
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

    fn words(&self, our_step: u32, their_step: u32) -> bool {
        let (Some(a), Some(b)) = (self.ours.edge(our_step), self.theirs.edge(their_step)) else {
            return false;
        };
        let grammar = &self.ours.checked().grammar;
        let entry = |lexeme: u32| json::entry(grammar, grammar.lexemes[lexeme as usize].category);
        a.span == b.span
            && a.word == b.word
            && (a.lexeme == b.lexeme || entry(a.lexeme) == entry(b.lexeme))
    }
}
