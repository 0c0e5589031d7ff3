//! NLTK counts trees, and tacg counts proofs, which also differ by the rules that they use. So two
//! productions must not give the same tree: `NP[NUM=pl] -> N[NUM=pl]` beside
//! `NP[NUM=?n] -> N[NUM=?n]` adds no tree, and must add no proof.

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::format_smolstr;

use super::cursor::Read;
use super::effort::Effort;
use super::productions::{COPY, Grammar, Production};
use super::value::{Features, Value, find};
use crate::base::sort::StableSort;

/// The categories and labels that a constituent may leave without a value.
type Open<'a> = FxHashSet<(&'a str, &'a str)>;
type Bindings<'a> = FxHashMap<&'a str, &'a Value>;

/// The values of the feature that tells whether another one has a value.
const GIVEN: &str = "given";
const OPEN: &str = "open";

enum Overlap<'a> {
    /// Each tree of the second production is one of the first.
    Whole,
    /// So it is, unless the daughters give no value for this variable of the first.
    UnlessOpen(&'a str),
    Partial,
}

pub(super) fn remove(grammar: &mut Grammar, effort: &mut Effort) -> Read<()> {
    let productions = &grammar.productions;
    let mut alike: FxHashMap<_, Vec<usize>> = FxHashMap::default();
    let mut seen = FxHashSet::default();
    let mut dropped = vec![false; productions.len()];
    for (number, production) in productions.iter().enumerate() {
        if production.symbols.is_empty() {
            continue;
        }
        dropped[number] = !seen.insert(&production.symbols);
        if !dropped[number]
            && production.symbols[1..]
                .iter()
                .any(|daughter| !daughter.features.is_empty())
        {
            let outline = production.symbols.iter().map(|symbol| {
                (
                    &symbol.name,
                    symbol.is_word,
                    symbol.features.iter().map(|(label, _)| label).collect(),
                )
            });
            alike
                .entry(outline.collect::<Vec<(_, _, Vec<_>)>>())
                .or_default()
                .push(number);
        }
    }
    let mut open = None;
    let mut guarded = FxHashMap::default();
    let mut warned = Vec::new();
    for group in alike
        .values()
        .flat_map(|group| by_constants(group, productions))
    {
        let sample = &productions[group[0]];
        effort.spend(
            (group.len() * (group.len() - 1)).saturating_mul(1 + sample.size() / 8),
            sample.at,
        )?;
        for (&first, &second) in group.iter().flat_map(|a| group.iter().map(move |b| (a, b))) {
            let [general, special] = [first, second].map(|number| &productions[number]);
            if first == second
                || dropped[first]
                || dropped[second]
                || !may_coincide(general, special)
            {
                continue;
            }
            effort.spend(COPY + general.size().pow(2) / 8, special.at)?;
            let open = match &mut open {
                Some(open) => open,
                none => none.insert(open_features(grammar, effort)?),
            };
            match overlap(general, special, open) {
                Overlap::Whole => dropped[second] = true,
                Overlap::UnlessOpen(variable) if !guarded.contains_key(&second) => {
                    guarded.insert(second, (first, places(general, variable)));
                }
                _ => warned.push((first, second)),
            }
        }
    }
    for (first, second) in warned {
        let is_settled =
            |a: usize, b| dropped[a] || guarded.get(&a).is_some_and(|(other, _)| *other == b);
        if !is_settled(first, second) && !is_settled(second, first) {
            let warning = "where this production and another give the same tree, NLTK counts one and tacg two";
            grammar.productions[first.max(second)].warning = Some(warning.to_owned());
        }
    }
    guard(
        grammar,
        guarded
            .into_iter()
            .map(|(number, (_, places))| (number, places))
            .collect(),
        effort,
    )?;
    for (production, _) in grammar
        .productions
        .iter_mut()
        .zip(dropped)
        .filter(|(_, dropped)| *dropped)
    {
        let mother = &production.symbols[0].name;
        production.comments.push(Some(format!(
            " A production of {mother} is left out: another gives all its trees."
        )));
        production.symbols.clear();
    }
    Ok(())
}

/// Parts productions with the same labels by the values that are plain in all of them, so that a
/// large grammar need not have every pair compared.
fn by_constants(group: &[usize], productions: &[Production]) -> Vec<Vec<usize>> {
    let values = |number: usize| {
        productions[number]
            .symbols
            .iter()
            .flat_map(|symbol| &symbol.features)
            .map(|(_, value)| value)
    };
    let mut is_plain: Vec<bool> = values(group[0]).map(|_| true).collect();
    for number in group {
        is_plain
            .iter_mut()
            .zip(values(*number))
            .for_each(|(is_plain, value)| *is_plain &= is_atom(value));
    }
    let mut parts: FxHashMap<Vec<&Value>, Vec<usize>> = FxHashMap::default();
    for number in group {
        let plain = values(*number)
            .zip(&is_plain)
            .filter_map(|(value, is_plain)| is_plain.then_some(value));
        parts.entry(plain.collect()).or_default().push(*number);
    }
    parts.into_values().collect()
}

fn pairs<'a>(
    a: &'a Production,
    b: &'a Production,
) -> impl Iterator<Item = (&'a Features, &'a Features)> {
    a.symbols
        .iter()
        .zip(&b.symbols)
        .map(|(a, b)| (&a.features, &b.features))
}

fn zip<'a>(
    a: &'a Features,
    b: &'a Features,
    test: &mut dyn FnMut(&'a Value, &'a Value) -> bool,
) -> bool {
    a.len() == b.len()
        && a.iter().zip(b).all(|(a, b)| match (&a.1, &b.1) {
            _ if a.0 != b.0 => false,
            (Value::Structure(a), Value::Structure(b)) => zip(a, b, test),
            (a, b) => test(a, b),
        })
}

/// Whether filling in their variables could make them the same.
fn may_coincide(a: &Production, b: &Production) -> bool {
    let mut bindings = [Bindings::default(), Bindings::default()];
    pairs(a, b).all(|(a, b)| {
        zip(a, b, &mut |a, b| match (a, b) {
            (Value::Variable(_), Value::Variable(_)) => true,
            (Value::Variable(name), _) => may_be_equal(bindings[0].entry(name).or_insert(b), b),
            (_, Value::Variable(name)) => may_be_equal(bindings[1].entry(name).or_insert(a), a),
            _ => a == b,
        })
    })
}

fn may_be_equal(a: &Value, b: &Value) -> bool {
    match (a, b) {
        (Value::Variable(_), _) | (_, Value::Variable(_)) => true,
        (Value::Structure(a), Value::Structure(b)) => zip(a, b, &mut may_be_equal),
        _ => a == b || !(is_atom(a) || is_atom(b)),
    }
}

fn is_atom(value: &Value) -> bool {
    matches!(value, Value::Text(_) | Value::Literal(_))
}

/// The daughters, by position, and their labels at which a variable stands.
fn places(production: &Production, variable: &str) -> Vec<(usize, String)> {
    let daughters = production.symbols.iter().enumerate().skip(1);
    let features = daughters
        .flat_map(|(at, daughter)| daughter.features.iter().map(move |feature| (at, feature)));
    features
        .filter(|(_, (_, value))| matches!(value, Value::Variable(name) if name == variable))
        .map(|(at, (label, _))| (at, label.to_string()))
        .collect()
}

fn is_given(production: &Production, variable: &str, open: &Open<'_>) -> bool {
    places(production, variable)
        .iter()
        .any(|(at, label)| !open.contains(&(&production.symbols[*at].name, label)))
}

fn overlap<'a>(general: &'a Production, special: &'a Production, open: &Open<'_>) -> Overlap<'a> {
    let mut bindings = Bindings::default();
    let is_instance = pairs(general, special).all(|(a, b)| {
        zip(a, b, &mut |a, b| match (a, b) {
            (Value::Variable(name), _) => *bindings.entry(name).or_insert(b) == b,
            _ => a == b,
        })
    });
    bindings.retain(|name, value| !matches!(value, Value::Variable(same) if same == name));
    if !is_instance
        || !bindings
            .values()
            .all(|value| is_atom(value) || matches!(value, Value::Variable(_)))
    {
        return Overlap::Partial;
    }
    bindings.retain(|name, _| !is_given(general, name, open));
    match bindings.into_iter().collect::<Vec<_>>()[..] {
        [] => Overlap::Whole,
        [(variable, value)] if is_atom(value) && !places(general, variable).is_empty() => {
            Overlap::UnlessOpen(variable)
        }
        _ => Overlap::Partial,
    }
}

fn open_features<'a>(grammar: &'a Grammar, effort: &mut Effort) -> Read<Open<'a>> {
    let mut asked: FxHashMap<&str, FxHashSet<&str>> = FxHashMap::default();
    for symbol in grammar
        .productions
        .iter()
        .flat_map(|production| production.symbols.iter().skip(1))
    {
        asked
            .entry(&symbol.name)
            .or_default()
            .extend(symbol.features.iter().map(|(label, _)| label.as_str()));
    }
    let mut open = Open::default();
    loop {
        let known = open.len();
        for production in &grammar.productions {
            let Some(mother) = production.symbols.first() else {
                continue;
            };
            let labels = asked.get(&*mother.name);
            effort.spend(
                4 + labels.map_or(0, FxHashSet::len) * (4 + production.size() / 8),
                production.at,
            )?;
            for label in labels.into_iter().flatten() {
                let is_open = match find(&mother.features, label) {
                    Some(Value::Variable(name)) => !is_given(production, name, &open),
                    value => value.is_none(),
                };
                if is_open {
                    open.insert((&*mother.name, *label));
                }
            }
        }
        if open.len() == known {
            return Ok(open);
        }
    }
}

/// Lets productions apply only where some features have no value. Unification cannot ask that, so
/// each such feature gets a shadow, shared as it is shared and `given` wherever it has a value.
fn guard(
    grammar: &mut Grammar,
    guarded: Vec<(usize, Vec<(usize, String)>)>,
    effort: &mut Effort,
) -> Read<()> {
    let mut labels: FxHashSet<String> = guarded
        .iter()
        .flat_map(|(_, places)| places)
        .map(|(_, label)| label.clone())
        .collect();
    let mut known = 0;
    while std::mem::replace(&mut known, labels.len()) < labels.len() {
        for production in &grammar.productions {
            effort.spend(4 + production.size().pow(2) / 8, production.at)?;
            let features = || {
                production
                    .symbols
                    .iter()
                    .flat_map(|symbol| &symbol.features)
            };
            let shared: Vec<&Value> = features()
                .filter(|(label, value)| {
                    labels.contains(label.as_str()) && matches!(value, Value::Variable(_))
                })
                .map(|(_, value)| value)
                .collect();
            labels.extend(
                features()
                    .filter(|(_, value)| shared.contains(&value))
                    .map(|(label, _)| label.to_string()),
            );
        }
    }
    // NLTK's labels have no hyphens, so these are new.
    let shadow = |label: &str| format_smolstr!("{label}-is");
    for symbol in grammar
        .productions
        .iter_mut()
        .flat_map(|production| &mut production.symbols)
    {
        let shadowed = symbol
            .features
            .iter()
            .filter(|(label, _)| labels.contains(label.as_str()));
        let shadows: Features = shadowed
            .map(|(label, value)| match value {
                Value::Variable(name) => (shadow(label), Value::Variable(shadow(name))),
                _ => (shadow(label), Value::Text(GIVEN.into())),
            })
            .collect();
        symbol.features.extend(shadows);
        symbol.features.stable_sort_by(|a, b| a.0.cmp(&b.0));
    }
    for (number, places) in guarded {
        let production = &mut grammar.productions[number];
        production.comments.push(Some(
            " Only for daughters without a value: another rule covers the rest.".to_owned(),
        ));
        for (at, label) in places {
            let features = production.symbols[at].features.iter_mut();
            features
                .filter(|(other, _)| *other == shadow(&label))
                .for_each(|(_, value)| *value = Value::Text(OPEN.into()));
        }
    }
    Ok(())
}
