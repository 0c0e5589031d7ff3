//! Runs one test of a suite. A limit is neither a pass nor a failure, so it comes back as an error.

use rustc_hash::FxHashSet;

use super::{Expectation, Mark, Quantifier, Suite, Test};
use crate::base::budget::{Budget, Limit};
use crate::base::text::shorten;
use crate::logic::Formula;
use crate::meaning::{Reading, Readings};
use crate::parse::{Parse, Rejection};

/// How many characters of what was found are reported.
const WIDTH: usize = 2_000;
/// How many readings are listed if their number is wrong, and how far past the right one they are counted.
const LISTED: usize = 8;
const BEYOND: usize = 100;

/// What was found, if it is not what was expected.
type Difference = Result<Option<String>, Limit>;

impl Suite {
    /// How the test differs from what it should be: each expectation with what was found instead.
    pub(crate) fn differences(
        &self,
        test: &Test,
        budget: Budget,
    ) -> Result<Vec<(String, String)>, Limit> {
        let parse = self.grammar.prove_within(&test.sentence, budget);
        let (mark, found) = outcome(test, &parse)?;
        if mark != Some(test.mark) {
            let verdict = mark.map_or(String::new(), |mark| format!("{}: ", mark.verdict()));
            return Ok(vec![(
                test.mark.verdict().to_owned(),
                verdict + &shorten(&found, WIDTH),
            )]);
        }
        let mut differences = Vec::new();
        for (expectation, written) in &test.expectations {
            let difference = match (expectation, &parse) {
                (Expectation::Because(text), _) => (!found.contains(text)).then(|| found.clone()),
                (Expectation::Claim(claim), _) => {
                    claim.difference(&self.grammar, &self.models, &test.sentence, budget)?
                }
                (_, Ok(parse)) => self.difference(expectation, parse, budget)?,
                (_, Err(_)) => Some(found.clone()),
            };
            if let Some(found) = difference {
                differences.push((written.clone(), shorten(&found, WIDTH).into_owned()));
            }
        }
        Ok(differences)
    }

    fn difference(&self, expectation: &Expectation, parse: &Parse, budget: Budget) -> Difference {
        match expectation {
            Expectation::Proofs(count) => {
                Ok((parse.count() != *count).then(|| format!("{} proofs", parse.count())))
            }
            Expectation::Readings(count) => counted(parse.readings(), *count),
            Expectation::Preferred(count) => counted(parse.readings().preferred(), *count),
            Expectation::Below(quantifier, meaning) => {
                below(parse, *quantifier, self.templates[*meaning])
            }
            Expectation::Formula(quantifier, stated) => {
                super::formulas::difference(parse, &self.grammar.tables, *quantifier, stated)
            }
            Expectation::SameAs(sentence) => match self.grammar.prove_within(sentence, budget) {
                Ok(other) => same(parse, &other),
                Err(Rejection::Limit(limit)) => Err(limit),
                Err(reason) => Ok(Some(format!("for that sentence, {reason}"))),
            },
            Expectation::Because(_) | Expectation::Claim(_) => Ok(None),
        }
    }
}

/// The mark that a test's sentence deserves, if any, with its first meaning or why it has none.
fn outcome(test: &Test, parse: &Result<Parse, Rejection>) -> Result<(Option<Mark>, String), Limit> {
    // A misspelt form can be starred if the line says why, so that a slip in typing is still caught.
    let says_why = test
        .expectations
        .iter()
        .any(|(one, _)| matches!(one, Expectation::Because(_)));
    Ok(match parse {
        Err(Rejection::Limit(limit)) => return Err(*limit),
        Err(reason @ Rejection::Underivable { .. }) => {
            (Some(Mark::Underivable), reason.to_string())
        }
        Err(reason @ Rejection::UnknownWord { .. }) if says_why => {
            (Some(Mark::Underivable), reason.to_string())
        }
        Err(reason) => (None, reason.to_string()),
        Ok(parse) => {
            let mut readings = parse.readings();
            match readings.next().transpose()? {
                Some(reading) => (Some(Mark::Meaningful), shown(&reading)),
                None => (
                    Some(Mark::Anomalous),
                    readings.failure().unwrap_or_default().to_owned(),
                ),
            }
        }
    })
}

/// A reading on one line.
fn shown(reading: &Reading) -> String {
    match &reading.formula {
        Ok(formula) if reading.is_formula_alone() => formula.to_string(),
        _ => reading.meaning.to_string(),
    }
}

fn counted(readings: Readings<'_>, wanted: usize) -> Difference {
    let most = wanted.saturating_add(BEYOND);
    let mut count = 0;
    let mut list = String::new();
    for reading in readings.take(most) {
        let reading = reading?;
        count += 1;
        if count <= LISTED {
            list += &format!(
                "\n  cost {}: {}",
                reading.cost,
                shorten(&shown(&reading), 240)
            );
        }
    }
    let at_least = if count == most { "at least " } else { "" };
    Ok((count != wanted).then(|| format!("{at_least}{count}{list}")))
}

fn below(parse: &Parse, quantifier: Quantifier, template: u32) -> Difference {
    let mut readings = parse.readings();
    if quantifier == Quantifier::EveryPreferred {
        readings = readings.preferred();
    }
    let mut first = None;
    while let Some(reading) = readings.next().transpose()? {
        match (quantifier, readings.last_is_below(template)?) {
            (Quantifier::Some, true) => return Ok(None),
            (Quantifier::None, true) | (Quantifier::EveryPreferred, false) => {
                return Ok(Some(reading.meaning.to_string()));
            }
            _ => _ = first.get_or_insert(reading.meaning),
        }
    }
    Ok(first
        .filter(|_| quantifier == Quantifier::Some)
        .map(|first| format!("no such reading; the first is {first}")))
}

fn same(one: &Parse, other: &Parse) -> Difference {
    let ours = preferred(one)?;
    let theirs = preferred(other)?;
    let only_ours =
        first_missing(&ours, &theirs).map(|meaning| format!("only this one means {meaning}"));
    let only_theirs =
        first_missing(&theirs, &ours).map(|meaning| format!("only that one means {meaning}"));
    Ok(only_ours
        .into_iter()
        .chain(only_theirs)
        .reduce(|first, second| first + "\n" + &second))
}

/// What two readings have in common if they are the same.
#[derive(PartialEq, Eq, Hash)]
enum Identity {
    Meaning(String),
    Formula(Formula),
}

/// The preferred readings, each as its identity and its text.
fn preferred(parse: &Parse) -> Result<Vec<(Identity, String)>, Limit> {
    let mut readings = parse.readings().preferred();
    let mut all = Vec::new();
    while let Some(reading) = readings.next().transpose()? {
        let text = shown(&reading);
        // The identity takes about the room of the text.
        readings.meter().spend(4 * text.len())?;
        readings.meter().keep(4 * text.len())?;
        let identity = match &reading.formula {
            Ok(formula) if reading.is_formula_alone() => Identity::Formula(formula.clone()),
            _ => Identity::Meaning(reading.meaning.identity()),
        };
        all.push((identity, text));
    }
    Ok(all)
}

/// The text of the first of some readings that is not among the others.
fn first_missing<'a>(
    readings: &'a [(Identity, String)],
    others: &[(Identity, String)],
) -> Option<&'a str> {
    let identities: FxHashSet<&Identity> = others.iter().map(|(identity, _)| identity).collect();
    let (_, text) = readings.iter().find(|(own, _)| !identities.contains(own))?;
    Some(text)
}
