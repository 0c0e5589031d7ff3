//! From the readings of sentences to the formulas that are evaluated and reasoned with.

use crate::base::budget::{Limit, Meter};
use crate::grammar::Grammar;
use crate::logic::{Formula, Type, choose_alike, choose_closer, overlap};
use crate::meaning::{FormulaError, Reading, Readings};
use crate::parse::Parse;

/// How many preferred readings of a sentence there are to choose from in an inference.
pub(crate) const CHOICES: usize = 32;

/// How many readings are looked at for closer ones, and how much dearer they may be.
const RUNNERS_UP: usize = 12;
const MOST_EXCESS: u64 = 4;

/// Closer readings are sought only for sentences that already have this share of their constants in common.
const LEAST_OVERLAP: f64 = 0.5;

/// How many readings without a usable formula are passed over.
const MOST_SKIPPED: usize = 64;

/// A formula, with the reading that has it if it came from a sentence.
#[derive(Clone)]
pub(crate) struct Interpretation {
    pub(crate) formula: Formula,
    pub(crate) reading: Option<Reading>,
}

/// Which readings of a sentence are wanted.
#[derive(Clone, Copy)]
pub(crate) struct Wanted<'a> {
    /// Every one, and not only the cheapest of those that have a formula.
    pub(crate) all: bool,
    pub(crate) limit: usize,
    /// Only those of this type.
    pub(crate) ty: Option<&'a Type>,
}

impl Wanted<'_> {
    /// What a premise or a hypothesis may mean.
    pub(crate) const STATEMENTS: Wanted<'static> = Wanted {
        all: false,
        limit: CHOICES,
        ty: Some(&Type::Truth),
    };
}

/// The wanted readings of a sentence. There is at least one.
pub(crate) struct Interpretations {
    pub(crate) found: Vec<Interpretation>,
    /// Whether there are, or may be, more.
    pub(crate) more: bool,
    /// If the sentence has them only because its markers were ignored, the one that it fails.
    pub(crate) failed_marker: Option<String>,
}

/// Why a sentence with a proof has no formula to work with.
pub(crate) enum Uninterpreted {
    /// It has no reading, with the cause if one is known.
    Anomalous(Option<String>),
    /// Its readings have no formula, or none of the type that is wanted.
    NoFormula(String),
    Limit(Limit),
}

/// The wanted readings. A sentence that fails only a marker, as "the chair sings" does, still has
/// truth conditions, so it is read again with the markers ignored.
pub(crate) fn interpretations(
    parse: &Parse,
    wanted: Wanted,
    meter: &mut Meter,
) -> Result<Interpretations, Uninterpreted> {
    match cheapest(&|| parse.readings(), wanted, meter) {
        Err(Uninterpreted::Anomalous(failure)) => {
            match cheapest(&|| parse.readings().ignoring_markers(), wanted, meter) {
                Ok(found) => Ok(Interpretations {
                    failed_marker: Some(failure.unwrap_or_default()),
                    ..found
                }),
                Err(Uninterpreted::Anomalous(_)) => Err(Uninterpreted::Anomalous(failure)),
                Err(other) => Err(other),
            }
        }
        found => found,
    }
}

/// Dearer readings are looked at only if no preferred one will do.
fn cheapest<'a>(
    readings: &dyn Fn() -> Readings<'a>,
    wanted: Wanted,
    meter: &mut Meter,
) -> Result<Interpretations, Uninterpreted> {
    if !wanted.all {
        match collect(readings().preferred(), wanted, meter) {
            Err(Uninterpreted::NoFormula(_)) => {}
            found => return found,
        }
    }
    collect(readings(), wanted, meter)
}

fn collect(
    mut readings: Readings<'_>,
    wanted: Wanted,
    meter: &mut Meter,
) -> Result<Interpretations, Uninterpreted> {
    let mut found: Vec<Interpretation> = Vec::new();
    let mut refusals = Vec::new();
    let mut least_cost = None;
    let more = loop {
        let reading = match readings.next() {
            None => break false,
            Some(_) if found.len() >= wanted.limit || refusals.len() >= MOST_SKIPPED => break true,
            Some(Ok(reading)) => reading,
            // What has been found is enough to choose from, unless every reading was asked for.
            Some(Err(limit)) if limit != Limit::Cancelled && !wanted.all && !found.is_empty() => {
                break true;
            }
            Some(Err(limit)) => return Err(Uninterpreted::Limit(limit)),
        };
        if !wanted.all && least_cost.is_some_and(|least| reading.cost > least) {
            break false;
        }
        match (&reading.formula, wanted.ty) {
            (Err(FormulaError::Untyped), _) => {
                return Err(Uninterpreted::NoFormula(FormulaError::Untyped.to_string()));
            }
            (Err(error), _) => refusals.push(error.to_string()),
            (Ok(formula), Some(ty)) if formula.ty() != *ty => {
                refusals.push(format!(
                    "it is no statement: `{formula}` has type {}, not {ty}",
                    formula.ty()
                ));
            }
            (Ok(formula), _) => {
                least_cost.get_or_insert(reading.cost);
                found.push(Interpretation {
                    formula: formula.clone(),
                    reading: Some(reading),
                });
            }
        }
    };
    // The sentence was proved on this meter's budget, so what the readings have left is all that is left.
    let spent = meter.steps().saturating_sub(readings.meter().steps());
    meter.spend(spent as usize).map_err(Uninterpreted::Limit)?;
    match refusals.into_iter().next() {
        _ if !found.is_empty() => Ok(Interpretations {
            found,
            more,
            failed_marker: None,
        }),
        Some(refusal) => Err(Uninterpreted::NoFormula(refusal)),
        None => Err(Uninterpreted::Anomalous(
            readings.failure().map(str::to_owned),
        )),
    }
}

/// For each sentence, the index of the reading that is most like those of the others.
pub(crate) fn choose(sentences: &[Vec<Interpretation>]) -> Vec<usize> {
    let formulas =
        |readings: &Vec<Interpretation>| readings.iter().map(|it| it.formula.clone()).collect();
    choose_alike(&sentences.iter().map(formulas).collect::<Vec<_>>())
}

/// The formulas of one reading of each sentence. The grammar may translate them together, as one
/// discourse; where it cannot, each has the formula that it has alone.
pub(crate) fn formulas(
    grammar: Option<&Grammar>,
    sentences: &[Vec<Interpretation>],
    choice: &[usize],
    meter: &mut Meter,
) -> Vec<Formula> {
    let chosen = sentences
        .iter()
        .zip(choice)
        .map(|(readings, index)| &readings[*index]);
    let readings: Option<Vec<&Reading>> = chosen.clone().map(|it| it.reading.as_ref()).collect();
    let together = grammar
        .zip(readings)
        .and_then(|(grammar, readings)| grammar.discourse_within(&readings, meter).ok());
    let is_usable = |formulas: &Vec<Formula>| {
        formulas.len() == choice.len() && formulas.iter().all(|formula| formula.ty() == Type::Truth)
    };
    together
        .filter(is_usable)
        .unwrap_or_else(|| chosen.map(|it| it.formula.clone()).collect())
}

/// For a problem that the chosen readings leave open: the formulas of readings that are closer to
/// each other, if there are such among those that are a little dearer or fail a marker.
/// "A pen for cattle" is then read as "a cattle pen" is, though a "for" more often goes with the verb.
pub(crate) fn closer_formulas(
    grammar: &Grammar,
    parses: &[Parse],
    sentences: &[Vec<Interpretation>],
    choice: &[usize],
    meter: &mut Meter,
) -> Option<Vec<Formula>> {
    // A reading's cost leaves out the weights of a ranking, so there it cannot say which are a little dearer.
    if grammar.tables.ranking.is_some() {
        return None;
    }
    let chosen = sentences.iter().zip(choice);
    let chosen: Vec<Interpretation> = chosen.map(|(own, index)| own[*index].clone()).collect();
    let (hypothesis, premises) = chosen.split_last()?;
    let is_near =
        |premise: &Interpretation| overlap(&premise.formula, &hypothesis.formula) >= LEAST_OVERLAP;
    if parses.len() != chosen.len() || !premises.iter().any(is_near) {
        return None;
    }
    let mut sentences: Vec<Vec<Interpretation>> = Vec::new();
    let mut priced = Vec::new();
    for (parse, chosen) in parses.iter().zip(chosen) {
        let (readings, costs): (Vec<Interpretation>, Vec<u64>) =
            runners_up(parse, chosen, meter)?.into_iter().unzip();
        let formulas = readings.iter().map(|reading| reading.formula.clone());
        priced.push(formulas.zip(costs).collect());
        sentences.push(readings);
    }
    let choice = choose_closer(&priced)?;
    Some(formulas(Some(grammar), &sentences, &choice, meter))
}

/// The chosen reading and then its rivals, each with its cost.
fn runners_up(
    parse: &Parse,
    chosen: Interpretation,
    meter: &mut Meter,
) -> Option<Vec<(Interpretation, u64)>> {
    let least = chosen.reading.as_ref()?.cost;
    let mut found = vec![(chosen, least)];
    // A reading that fails a marker is a rival only if it would otherwise have been preferred.
    let rivals = [
        (parse.readings(), Some(least.saturating_add(MOST_EXCESS))),
        (parse.readings().ignoring_markers(), least.checked_sub(1)),
    ];
    for (readings, dearest) in rivals {
        let Some(dearest) = dearest else { continue };
        let mut readings = readings.costing_at_most(dearest);
        for reading in readings.by_ref().take(RUNNERS_UP).map_while(Result::ok) {
            let cost = reading.cost;
            if let Ok(formula) = reading.formula.clone()
                && formula.ty() == Type::Truth
            {
                let reading = Some(reading);
                found.push((Interpretation { formula, reading }, cost));
            }
        }
        let spent = parse.budget.steps.saturating_sub(readings.meter().steps());
        meter.spend(spent as usize).ok()?;
    }
    Some(found)
}
