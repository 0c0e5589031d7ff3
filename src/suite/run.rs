//! Runs one case of a suite.

use std::collections::BTreeSet;

use super::{Case, Expectation, Mark, Quantifier, Suite};
use crate::budget::{Budget, Limit};
use crate::meaning::Readings;
use crate::parse::{Parse, Rejection};
use crate::text::shorten;

/// What was found, if it is not what was expected.
type Difference = Result<Option<String>, Limit>;

impl Suite {
    /// How the case differs from what it should be: each expectation with what was found instead.
    pub(crate) fn differences(&self, case: &Case, budget: Budget) -> Result<Vec<(String, String)>, Limit> {
        let parse = self.grammar.prove_within(&case.sentence, budget);
        let (mark, found) = match &parse {
            Err(Rejection::Limit(limit)) => return Err(*limit),
            Err(reason @ Rejection::Underivable { .. }) => (Some(Mark::Underivable), reason.to_string()),
            // A misspelt form can be starred if the line says why, so that a slip in typing is still caught.
            Err(reason @ Rejection::UnknownWord { .. })
                if case.expectations.iter().any(|(one, _)| matches!(one, Expectation::Because(_))) =>
            {
                (Some(Mark::Underivable), reason.to_string())
            }
            Err(reason) => (None, reason.to_string()),
            Ok(parse) => {
                let mut readings = parse.readings();
                match readings.next().transpose()? {
                    Some(reading) => (Some(Mark::Meaningful), reading.meaning.to_string()),
                    None => (Some(Mark::Anomalous), readings.failure().unwrap_or_default().to_owned()),
                }
            }
        };
        if mark != Some(case.mark) {
            let verdict = |mark| format!("{mark:?}").to_lowercase();
            let found = mark.map_or(String::new(), |mark| verdict(mark) + ": ") + &shorten(&found, 2_000);
            return Ok(vec![(verdict(case.mark), found)]);
        }
        let mut differences = Vec::new();
        for (expectation, written) in &case.expectations {
            let difference = match (expectation, &parse) {
                (Expectation::Because(text), _) => (!found.contains(text)).then(|| found.clone()),
                (_, Ok(parse)) => self.difference(expectation, parse, budget)?,
                (_, Err(_)) => Some(found.clone()),
            };
            differences
                .extend(difference.map(|found| (written.clone(), shorten(&found, 2_000).into_owned())));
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
            Expectation::Below(quantifier, meaning) => below(parse, *quantifier, self.templates[*meaning]),
            Expectation::SameAs(sentence) => match self.grammar.prove_within(sentence, budget) {
                Ok(other) => same(parse, &other),
                Err(Rejection::Limit(limit)) => Err(limit),
                Err(reason) => Ok(Some(format!("for that sentence, {reason}"))),
            },
            Expectation::Because(_) => Ok(None),
        }
    }
}

fn counted(readings: Readings<'_>, wanted: usize) -> Difference {
    const BEYOND: usize = 100;
    let most = wanted.saturating_add(BEYOND);
    let (mut count, mut first) = (0, String::new());
    for reading in readings.take(most) {
        let reading = reading?;
        count += 1;
        first.extend(
            (count <= 8).then(|| {
                format!("\n  cost {}: {}", reading.cost, shorten(&reading.meaning.to_string(), 240))
            }),
        );
    }
    Ok((count != wanted).then(|| format!("{}{count}{first}", if count == most { "at least " } else { "" })))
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
    let preferred = |parse: &Parse| {
        parse.readings().preferred().map(|reading| Ok(reading?.meaning)).collect::<Result<Vec<_>, Limit>>()
    };
    let both = [preferred(one)?, preferred(other)?];
    let identities = both
        .each_ref()
        .map(|meanings| meanings.iter().map(|meaning| meaning.identity()).collect::<BTreeSet<_>>());
    let lone =
        |side: usize| both[side].iter().find(|meaning| !identities[1 - side].contains(&meaning.identity()));
    let lines = ["only this one means", "only that one means"]
        .into_iter()
        .enumerate()
        .filter_map(|(side, who)| Some(format!("{who} {}", lone(side)?)));
    Ok(lines.reduce(|first, second| first + "\n" + &second))
}
