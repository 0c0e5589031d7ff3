//! The choices on which readings differ: of words and entries, of structure, and within meanings.

use std::collections::{BTreeMap, BTreeSet};

use super::scene::{Line, Mention, Scene};
use crate::budget::deep;
use crate::feature::{Form, Part, Script};
use crate::lattice::Vertex;
use crate::meaning::{Trace, Tracer};
use crate::prover::Step;
use crate::text::shorten;

/// How many choices are shown, and how much of each option.
const CHOICES: usize = 30;
const WIDTH: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kind {
    /// How a stretch is cut into words, and which entries they have.
    Entry,
    /// How the words of a phrase group, and by which rules.
    Structure,
    /// Which alternative a meaning takes at one step.
    Meaning,
}

pub(super) struct Choice {
    pub(super) kind: Kind,
    pub(super) words: Mention,
    pub(super) options: Vec<Alternative>,
}

pub(super) struct Alternative {
    pub(super) text: String,
    pub(super) cost: u64,
    pub(super) lines: Vec<Line>,
    /// The readings that take it, from 1.
    pub(super) readings: Vec<usize>,
}

type Stretch = (Vertex, Vertex);

pub(super) fn choices(scene: &Scene<'_>, traces: &[Trace], tracer: &mut Tracer<'_>) -> Vec<Choice> {
    if traces.len() < 2 {
        return Vec::new();
    }
    let mut choices = entries(scene, traces);
    choices.extend(structures(scene, traces));
    choices.extend(meanings(scene, traces, tracer));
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

fn entries(scene: &Scene<'_>, traces: &[Trace]) -> Vec<Choice> {
    let edges = |trace: &Trace| -> Vec<u32> {
        let steps = trace.tree.visits.iter().map(|visit| visit.step);
        steps.filter_map(|step| if let Step::Word(edge) = step { Some(edge) } else { None }).collect()
    };
    let (paths, edge) =
        (Vec::from_iter(traces.iter().map(edges)), |edge: &u32| &scene.lattice.edges[*edge as usize]);
    let cuts = common(paths.iter().map(|path| path.iter().map(|word| edge(word).to).collect()));
    let (mut choices, mut from) = (Vec::new(), 0);
    for to in cuts {
        let within = |path: &Vec<u32>| {
            let [start, end] = [from, to].map(|vertex| path.partition_point(|word| edge(word).from < vertex));
            path[start..end].to_vec()
        };
        let groups = grouped(paths.iter().map(within).enumerate());
        let option = |(words, readings): &(Vec<u32>, Vec<usize>)| {
            let lines: Vec<Line> = words.iter().map(|word| scene.entry(edge(word))).collect();
            let text = match &lines[..] {
                [only] => only.text.clone(),
                _ => words.iter().map(|word| &*edge(word).word).collect::<Vec<_>>().join(" + "),
            };
            let cost = words.iter().map(|word| Step::Word(*word).cost(scene.grammar, scene.lattice)).sum();
            Alternative { text, cost, lines, readings: readings.clone() }
        };
        if groups.len() > 1 {
            let first = groups[0].0.first().map(edge).filter(|first| first.to == to);
            let words = first.map_or_else(|| scene.phrase(from, to), |only| scene.word(only));
            choices.push(Choice { kind: Kind::Entry, words, options: groups.iter().map(option).collect() });
        }
        from = to;
    }
    choices
}

/// The part of a proof between a phrase that all readings have and the next such phrases in it.
#[derive(Default, PartialEq)]
struct Region {
    text: String,
    rules: Vec<u32>,
}

fn structures(scene: &Scene<'_>, traces: &[Trace]) -> Vec<Choice> {
    // By stretch, the topmost visit over just those words.
    let tops = |trace: &Trace| -> BTreeMap<Stretch, usize> {
        let visits = trace.tree.visits.iter().enumerate().filter(|(_, visit)| visit.from < visit.to);
        visits.map(|(number, visit)| ((visit.from, visit.to), number)).collect()
    };
    let tops: Vec<_> = traces.iter().map(tops).collect();
    let shared = common(tops.iter().map(|tops| tops.keys().copied().collect()));
    let mut choices = Vec::new();
    for stretch in &shared {
        let region = |(trace, tops): (&Trace, &BTreeMap<Stretch, usize>)| {
            let mut region = Region::default();
            region.text = region.write(scene, trace, tops[stretch], *stretch, &shared).join(" ");
            region
        };
        let groups = grouped(traces.iter().zip(&tops).map(region).enumerate());
        let everywhere = common(groups.iter().map(|(region, _)| region.rules.iter().copied().collect()));
        let option = |(region, readings): &(Region, Vec<usize>)| Alternative {
            text: shorten(&region.text, WIDTH).into_owned(),
            cost: region
                .rules
                .iter()
                .map(|rule| u64::from(scene.grammar.rules.all[*rule as usize].cost))
                .sum(),
            lines: region
                .rules
                .iter()
                .filter(|rule| !everywhere.contains(rule))
                .map(|rule| scene.rule(*rule))
                .collect(),
            readings: readings.clone(),
        };
        if groups.len() > 1 {
            let words = scene.phrase(stretch.0, stretch.1);
            choices.push(Choice {
                kind: Kind::Structure,
                words,
                options: groups.iter().map(option).collect(),
            });
        }
    }
    choices
}

impl Region {
    /// The parts of a visit, which lies in `outer`. A phrase that not all readings have is bracketed.
    fn write(
        &mut self,
        scene: &Scene<'_>,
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
            return vec![shorten(&scene.words(&trace.tree, visit).text, 40).into_owned()];
        }
        self.rules.extend(if let Step::Rule(rule, _) = own.step { Some(rule) } else { None });
        let premises = own.premises.into_iter().flatten();
        let mut parts: Vec<String> = premises
            .flat_map(|premise| deep(|| self.write(scene, trace, premise, stretch, shared)))
            .collect();
        parts.retain(|part| !part.is_empty());
        if stretch == outer || parts.len() < 2 { parts } else { vec![format!("[{}]", parts.join(" "))] }
    }
}

fn meanings(scene: &Scene<'_>, traces: &[Trace], tracer: &mut Tracer<'_>) -> Vec<Choice> {
    // A choice is known by the word or rule that makes it, and by the last words that it took.
    let mut places: BTreeMap<(Stretch, Stretch, usize), Vec<(usize, usize)>> = BTreeMap::new();
    for (reading, Trace { tree, notes, .. }) in traces.iter().enumerate() {
        let stretch = |visit: usize| (tree.visits[visit].from, tree.visits[visit].to);
        let mut repeats: BTreeMap<_, usize> = BTreeMap::new();
        for visit in (0..notes.len()).filter(|visit| !notes[*visit].script.is_empty()) {
            let key = (stretch(visit), stretch(tree.head(visit)));
            let repeat = *repeats.entry(key).and_modify(|count| *count += 1).or_default();
            places.entry((key.0, key.1, repeat)).or_default().push((reading, visit));
        }
    }
    let mut places: Vec<_> = places.into_iter().collect();
    places.sort_by_key(|(((from, to), ..), _)| (to - from, *from));
    let mut choices = Vec::new();
    for (_, uses) in places {
        let note = |(reading, visit): (usize, usize)| &traces[reading].notes[visit];
        let key = |at: &(usize, usize)| (at.0, (trimmed(&note(*at).script), note(*at).paid));
        let groups = grouped(uses.iter().map(key));
        if choices.len() == CHOICES
            || (groups.len() == 1 && (groups[0].0.1 == 0 || uses.len() == traces.len()))
        {
            continue;
        }
        let first = |readings: &[usize]| uses[uses.partition_point(|(reading, _)| reading + 1 < readings[0])];
        let outcomes: Vec<_> = groups.iter().map(|(_, readings)| first(readings)).collect();
        let news: Vec<_> =
            outcomes.iter().map(|(reading, visit)| news(&traces[*reading], *visit, tracer)).collect();
        let is_everywhere = |fact: &String| news.len() > 1 && news.iter().all(|other| other.contains(fact));
        let options =
            groups.into_iter().zip(&news).zip(&outcomes).map(|((((script, cost), readings), own), at)| {
                let facts: Vec<&str> =
                    own.iter().filter(|fact| !is_everywhere(fact)).map(|fact| &**fact).collect();
                let text = if facts.is_empty() { numbered(&script) } else { facts.join(", ") };
                let tree = &traces[at.0].tree;
                let lines = scene.origin(tree, tree.head(at.1)).line().cloned().into_iter().collect();
                Alternative { text: shorten(&text, WIDTH).into_owned(), cost, lines, readings }
            });
        let words = scene.words(&traces[uses[0].0].tree, uses[0].1);
        choices.push(Choice { kind: Kind::Meaning, words, options: options.collect() });
    }
    choices
}

/// Questions that are not in a script are answered with 0.
fn trimmed(script: &Script) -> Script {
    script[..script.iter().rposition(|answer| *answer > 0).map_or(0, |last| last + 1)].into()
}

fn numbered(script: &Script) -> String {
    let answers = script.iter().chain(script.is_empty().then_some(&0)).map(|answer| (answer + 1).to_string());
    format!("alternative {}", answers.collect::<Vec<_>>().join("."))
}

/// What a step's value says that its premises did not, each as `path: value`.
fn news(trace: &Trace, visit: usize, tracer: &mut Tracer<'_>) -> Vec<String> {
    let mut facts_at = |visit: usize| {
        let mut found = Vec::new();
        tracer.value(trace, visit).inspect(|value| facts(value.part(), "", &mut found));
        found
    };
    let mut own = facts_at(visit);
    let old: BTreeSet<_> =
        trace.tree.visits[visit].premises.into_iter().flatten().flat_map(facts_at).collect();
    own.retain(|fact| !old.contains(fact));
    // What a step fills in tells more than what it leaves open or uses up.
    let is_telling = own.iter().any(|(is_filled, _)| *is_filled);
    let is_word = trace.tree.visits[visit].premises[0].is_none();
    own.into_iter()
        .filter(|(is_filled, _)| *is_filled || is_word || !is_telling)
        .map(|(_, fact)| fact)
        .collect()
}

/// Each with whether it is free of variables, functions and `⊥`.
fn facts(part: Part<'_>, path: &str, found: &mut Vec<(bool, String)>) {
    fn is_filled(part: Part<'_>) -> bool {
        !matches!(part.form(), Form::Variable | Form::Bottom | Form::Function | Form::Disjunction)
            && deep(|| part.children().all(is_filled))
    }
    if found.len() > 10 * WIDTH {
        return;
    }
    if part.form() == Form::Structure && path.len() < WIDTH {
        let dot = if path.is_empty() { "" } else { "." };
        return part
            .children()
            .for_each(|child| facts(child, &format!("{path}{dot}{}", child.label()), found));
    }
    let colon = if path.is_empty() { "" } else { ": " };
    found.push((is_filled(part), format!("{path}{colon}{}", shorten(&unnumbered(&part.to_string()), WIDTH))));
}

/// The text with `_` for each variable, since their numbers depend on the rest of the value.
fn unnumbered(text: &str) -> String {
    let is_variable = |name: &str| name.strip_prefix('X').is_some_and(|number| number.parse::<u32>().is_ok());
    if text.starts_with('λ') {
        return text.to_owned();
    }
    let pieces = text.split_inclusive(crate::feature::is_delimiter).flat_map(|piece| {
        let name = piece.trim_end_matches(crate::feature::is_delimiter);
        [if is_variable(name) { "_" } else { name }, &piece[name.len()..]]
    });
    pieces.collect()
}
