//! The choices on which readings differ: of words and entries, of structure, and within meanings.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use super::answer::{Alternative, Choice, ChoiceKind, GrammarLine};
use super::effort::Effort;
use super::facts;
use super::locator::Locator;
use super::scope::{Scope, described, scopes};
use crate::base::budget::{Limit, Meter, deep};
use crate::base::sort::{CollectOrdered, StableSort};
use crate::base::text::shorten;
use crate::feature::Script;
use crate::grammar::rules::RuleId;
use crate::lattice::Vertex;
use crate::meaning::{Trace, Tracer};
use crate::prover::Step;

/// How many choices are shown, and how much of each option.
const CHOICES: usize = 30;
const WIDTH: usize = 200;
/// How many comparisons of two places are reckoned as one step.
const TESTS_PER_STEP: usize = 4;

type Stretch = (Vertex, Vertex);

pub(super) fn choices(
    locator: &Locator<'_>,
    traces: &[Trace],
    tracer: &mut Tracer<'_>,
    effort: &mut Effort,
) -> Vec<Choice> {
    if traces.len() < 2 {
        return Vec::new();
    }
    let mut choices = entries(locator, traces);
    effort.spend(2, |meter| {
        add_structures(locator, traces, &mut choices, meter)
    });
    choices.extend(scope(locator, traces));
    choices.extend(meanings(locator, traces, tracer));
    choices.truncate(CHOICES);
    choices
}

/// The readings, from 1, that share each key, in the order of their first reading.
fn grouped<K: PartialEq>(keys: impl Iterator<Item = (usize, K)>) -> Vec<(K, Vec<usize>)> {
    let mut groups: Vec<(K, Vec<usize>)> = Vec::new();
    for (reading, key) in keys {
        match groups.iter_mut().find(|(known, _)| *known == key) {
            Some((_, readings)) => readings.push(reading + 1),
            None => groups.push((key, vec![reading + 1])),
        }
    }
    groups
}

fn common<T: Ord + Copy>(mut sets: impl Iterator<Item = BTreeSet<T>>) -> BTreeSet<T> {
    let first = sets.next().unwrap_or_default();
    sets.fold(first, |shared, set| &shared & &set)
}

/// The edges of a proof's words, from left to right.
fn path(locator: &Locator<'_>, trace: &Trace) -> Vec<u32> {
    let mut edges = Vec::new();
    for visit in &trace.tree.visits {
        if let Step::Word(edge) = visit.step {
            edges.push(edge);
        }
    }
    edges.stable_sort_by_key(|edge| locator.lattice.edges[*edge as usize].from);
    edges
}

fn entries(locator: &Locator<'_>, traces: &[Trace]) -> Vec<Choice> {
    let paths = Vec::from_iter(traces.iter().map(|trace| path(locator, trace)));
    let edge = |edge: &u32| &locator.lattice.edges[*edge as usize];
    let cuts = common(
        paths
            .iter()
            .map(|path| path.iter().map(|word| edge(word).to).collect_ordered()),
    );
    let mut choices = Vec::new();
    let mut from = 0;
    for to in cuts {
        let within = |path: &Vec<u32>| {
            let [start, end] =
                [from, to].map(|vertex| path.partition_point(|word| edge(word).from < vertex));
            path[start..end].to_vec()
        };
        let groups = grouped(paths.iter().map(within).enumerate());
        let option = |(words, readings): &(Vec<u32>, Vec<usize>)| {
            let lines: Vec<GrammarLine> =
                words.iter().map(|word| locator.entry(edge(word))).collect();
            let text = match &lines[..] {
                [only] => only.text.clone(),
                _ => words
                    .iter()
                    .map(|word| &*edge(word).word)
                    .collect::<Vec<_>>()
                    .join(" + "),
            };
            let cost = words
                .iter()
                .map(|word| Step::Word(*word).cost(locator.grammar, locator.lattice))
                .sum();
            Alternative {
                text,
                cost,
                lines,
                readings: readings.clone(),
            }
        };
        if groups.len() > 1 {
            let first = groups[0].0.first().map(edge).filter(|first| first.to == to);
            let words = first.map_or_else(|| locator.phrase(from, to), |only| locator.word(only));
            choices.push(Choice {
                kind: ChoiceKind::Entry,
                words,
                options: groups.iter().map(option).collect(),
            });
        }
        from = to;
    }
    choices
}

/// The part of a proof between a phrase that all readings have and the next such phrases in it.
#[derive(Default, PartialEq)]
struct Region {
    text: String,
    rules: Vec<RuleId>,
}

fn add_structures(
    locator: &Locator<'_>,
    traces: &[Trace],
    choices: &mut Vec<Choice>,
    meter: &mut Meter,
) -> Result<(), Limit> {
    // By stretch, the topmost visit over just those words.
    let tops = |trace: &Trace| -> BTreeMap<Stretch, usize> {
        let visits = trace
            .tree
            .visits
            .iter()
            .enumerate()
            .filter(|(_, visit)| visit.from < visit.to);
        visits
            .map(|(number, visit)| ((visit.from, visit.to), number))
            .collect_ordered()
    };
    let tops: Vec<_> = traces.iter().map(tops).collect();
    let shared = common(
        tops.iter()
            .map(|tops| tops.keys().copied().collect_ordered()),
    );
    for stretch in &shared {
        if choices.len() >= CHOICES {
            break;
        }
        let region = |(trace, tops): (&Trace, &BTreeMap<Stretch, usize>)| {
            if locator.has_displacement {
                return Region::by_extents(locator, trace, *stretch, &shared, meter);
            }
            let mut region = Region::default();
            region.text = region
                .write(locator, trace, tops[stretch], *stretch, &shared)
                .join(" ");
            Ok(region)
        };
        let regions: Result<Vec<Region>, Limit> = traces.iter().zip(&tops).map(region).collect();
        let groups = grouped(regions?.into_iter().enumerate());
        let everywhere = common(
            groups
                .iter()
                .map(|(region, _)| region.rules.iter().copied().collect_ordered()),
        );
        let option = |(Region { text, rules }, readings): &(Region, Vec<usize>)| {
            let cost = rules
                .iter()
                .map(|rule| u64::from(locator.grammar.rules.all[rule.index()].cost))
                .sum();
            let telling = rules.iter().filter(|rule| !everywhere.contains(rule));
            let lines = telling.map(|rule| locator.rule(*rule)).collect();
            Alternative {
                text: shorten(text, WIDTH).into_owned(),
                cost,
                lines,
                readings: readings.clone(),
            }
        };
        if groups.len() > 1 {
            let words = locator.phrase(stretch.0, stretch.1);
            choices.push(Choice {
                kind: ChoiceKind::Structure,
                words,
                options: groups.iter().map(option).collect(),
            });
        }
    }
    Ok(())
}

impl Region {
    /// The words of `outer`, with brackets round the phrases in it that not all readings have. This
    /// serves where premises are not in the order of their words, and it does not depend on scope.
    fn by_extents(
        locator: &Locator<'_>,
        trace: &Trace,
        outer: Stretch,
        shared: &BTreeSet<Stretch>,
        meter: &mut Meter,
    ) -> Result<Region, Limit> {
        let holds = |outer: Stretch, inner: Stretch| outer.0 <= inner.0 && inner.1 <= outer.1;
        meter.spend((shared.len() + trace.tree.visits.len()) / TESTS_PER_STEP)?;
        // By the vertex at which a phrase starts, how far the smaller shared ones that hold it reach.
        let mut reach: Vec<Vertex> = vec![0; usize::from(outer.1 - outer.0)];
        for other in shared
            .iter()
            .filter(|it| **it != outer && holds(outer, **it))
        {
            let end = &mut reach[usize::from(other.0 - outer.0)];
            *end = other.1.max(*end);
        }
        for start in 1..reach.len() {
            reach[start] = reach[start].max(reach[start - 1]);
        }
        let mut rules = Vec::new();
        let mut phrases = BTreeSet::new();
        for visit in trace
            .tree
            .visits
            .iter()
            .filter(|visit| visit.from < visit.to)
        {
            let own = (visit.from, visit.to);
            if !holds(outer, own) || own.1 <= reach[usize::from(own.0 - outer.0)] {
                continue;
            }
            if let Step::Rule(rule, _) = visit.step {
                rules.push(rule);
            }
            if own != outer && !matches!(visit.step, Step::Word(_)) {
                let span = locator.lattice.span(own.0, own.1);
                phrases.insert((span.start, span.end));
            }
        }
        rules.sort_unstable();
        let mut text = String::new();
        let span = locator.phrase(outer.0, outer.1).span;
        meter.spend(span.len() * (1 + phrases.len()) / TESTS_PER_STEP)?;
        for offset in span {
            text.extend(
                phrases
                    .iter()
                    .filter(|(start, _)| *start == offset)
                    .map(|_| '['),
            );
            text.push(locator.characters[offset]);
            text.extend(
                phrases
                    .iter()
                    .filter(|(_, end)| *end == offset + 1)
                    .map(|_| ']'),
            );
        }
        Ok(Region { text, rules })
    }

    /// The parts of a visit, which lies in `outer`. A phrase that not all readings have is bracketed.
    fn write(
        &mut self,
        locator: &Locator<'_>,
        trace: &Trace,
        visit: usize,
        outer: Stretch,
        shared: &BTreeSet<Stretch>,
    ) -> Vec<String> {
        let own = &trace.tree.visits[visit];
        let stretch = (own.from, own.to);
        if own.from == own.to {
            return Vec::new();
        }
        if matches!(own.step, Step::Word(_)) || (stretch != outer && shared.contains(&stretch)) {
            return vec![shorten(&locator.words(&trace.tree, visit).text, 40).into_owned()];
        }
        if let Step::Rule(rule, _) = own.step {
            self.rules.push(rule);
        }
        let premises = own.premises.into_iter().flatten();
        let mut parts: Vec<String> = premises
            .flat_map(|premise| deep(|| self.write(locator, trace, premise, stretch, shared)))
            .collect();
        parts.retain(|part| !part.is_empty());
        if stretch == outer || parts.len() < 2 {
            parts
        } else {
            vec![format!("[{}]", parts.join(" "))]
        }
    }
}

/// The choice of scope, if the readings differ in it.
fn scope(locator: &Locator<'_>, traces: &[Trace]) -> Option<Choice> {
    let all: Vec<Vec<Scope>> = traces
        .iter()
        .map(|trace| scopes(locator, &trace.tree))
        .collect();
    let groups = grouped(all.iter().enumerate());
    if groups.len() < 2 {
        return None;
    }
    let spans = all.iter().flatten().map(|scope| scope.over.span.clone());
    let words = locator.mention(spans.reduce(|a, b| a.start.min(b.start)..a.end.max(b.end))?);
    let option = |(scopes, readings): (&Vec<Scope>, Vec<usize>)| Alternative {
        cost: 0,
        lines: Vec::new(),
        readings,
        text: shorten(&described(scopes, &words), WIDTH).into_owned(),
    };
    let options = groups.into_iter().map(option).collect();
    Some(Choice {
        kind: ChoiceKind::Scope,
        options,
        words,
    })
}

/// A step at which a meaning makes choices: a visit in the trace of a reading, both from 0.
#[derive(Clone, Copy)]
struct ChoicePoint {
    reading: usize,
    visit: usize,
}

/// The choice points of all readings, grouped by the choice that they make, the narrowest first.
fn points(traces: &[Trace]) -> Vec<Vec<ChoicePoint>> {
    // A choice is known by the words under its step, by those of the word or rule that makes it,
    // and by how many such came before it.
    let mut choices: BTreeMap<(Stretch, Stretch, usize), Vec<ChoicePoint>> = BTreeMap::new();
    for (reading, Trace { tree, notes, .. }) in traces.iter().enumerate() {
        let stretch = |visit: usize| (tree.visits[visit].from, tree.visits[visit].to);
        let mut repeats: FxHashMap<_, usize> = FxHashMap::default();
        for visit in (0..notes.len()).filter(|visit| !notes[*visit].script.is_empty()) {
            let words = stretch(visit);
            let head = stretch(tree.head(visit));
            let repeat = *repeats
                .entry((words, head))
                .and_modify(|count| *count += 1)
                .or_default();
            choices
                .entry((words, head, repeat))
                .or_default()
                .push(ChoicePoint { reading, visit });
        }
    }
    let mut choices = Vec::from_iter(choices);
    choices.stable_sort_by_key(|(((from, to), ..), _)| (to - from, *from));
    choices.into_iter().map(|(_, points)| points).collect()
}

fn meanings(locator: &Locator<'_>, traces: &[Trace], tracer: &mut Tracer<'_>) -> Vec<Choice> {
    let choices = points(traces).into_iter();
    choices
        .filter_map(|points| meaning(locator, traces, &points, tracer))
        .take(CHOICES)
        .collect()
}

/// The choice that is made at some points, unless it does nothing to tell the readings apart.
fn meaning(
    locator: &Locator<'_>,
    traces: &[Trace],
    points: &[ChoicePoint],
    tracer: &mut Tracer<'_>,
) -> Option<Choice> {
    let groups = grouped(points.iter().map(|ChoicePoint { reading, visit }| {
        let note = &traces[*reading].notes[*visit];
        (*reading, (trimmed(&note.script), note.paid))
    }));
    if let [((_, cost), _)] = &groups[..]
        && (*cost == 0 || points.len() == traces.len())
    {
        return None;
    }
    // Each alternative is described as the first reading that takes it has it.
    let firsts: Vec<ChoicePoint> = groups
        .iter()
        .map(|(_, readings)| points[points.partition_point(|it| it.reading + 1 < readings[0])])
        .collect();
    let added: Vec<_> = firsts
        .iter()
        .map(|it| facts::added(&traces[it.reading], it.visit, tracer))
        .collect();
    let is_shared =
        |fact: &String| added.len() > 1 && added.iter().all(|other| other.contains(fact));
    let mut options = Vec::new();
    for (number, ((script, cost), readings)) in groups.into_iter().enumerate() {
        let facts: Vec<&str> = added[number]
            .iter()
            .filter(|fact| !is_shared(fact))
            .map(|fact| &**fact)
            .collect();
        let text = if facts.is_empty() {
            numbered(&script)
        } else {
            facts.join(", ")
        };
        let tree = &traces[firsts[number].reading].tree;
        let lines = Vec::from_iter(
            locator
                .origin(tree, tree.head(firsts[number].visit))
                .line()
                .cloned(),
        );
        options.push(Alternative {
            text: shorten(&text, WIDTH).into_owned(),
            cost,
            lines,
            readings,
        });
    }
    let words = locator.words(&traces[points[0].reading].tree, points[0].visit);
    Some(Choice {
        kind: ChoiceKind::Meaning,
        words,
        options,
    })
}

/// Questions that are not in a script are answered with 0.
fn trimmed(script: &Script) -> Script {
    script[..script
        .iter()
        .rposition(|answer| *answer > 0)
        .map_or(0, |last| last + 1)]
        .into()
}

fn numbered(script: &Script) -> String {
    let answers = script
        .iter()
        .chain(script.is_empty().then_some(&0))
        .map(|answer| (answer + 1).to_string());
    format!("alternative {}", answers.collect::<Vec<_>>().join("."))
}
