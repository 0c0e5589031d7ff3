//! Lambek's cut-free sequent calculus, tried blindly. Proofs that link the same atoms count once.

use std::collections::{BTreeSet, HashMap};
use std::fmt;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Category {
    /// As written, with a number for the occurrence: its category's place times 100, plus its own.
    Basic(&'static str, usize),
    Binary(Box<Category>, char, Box<Category>),
}
use Category::{Basic, Binary};

impl fmt::Display for Category {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Basic(name, _) => write!(f, "{name}"),
            Binary(left, sign, right) => write!(f, "({left}{sign}{right})"),
        }
    }
}

impl Category {
    pub fn new(left: Category, sign: char, right: Category) -> Category {
        Binary(left.into(), sign, right.into())
    }

    pub fn size(&self) -> usize {
        match self {
            Basic(..) => 1,
            Binary(left, _, right) => left.size() + right.size(),
        }
    }

    pub fn mirrored(&self) -> Category {
        let Binary(left, sign, right) = self else {
            return self.clone();
        };
        let sign = match sign {
            '/' => '\\',
            '\\' => '/',
            other => *other,
        };
        Category::new(right.mirrored(), sign, left.mirrored())
    }

    fn choices(&self, number: usize) -> Vec<Category> {
        let (left, sign, right) = match self {
            Basic(name, _) => return vec![Basic(name, number)],
            Binary(left, sign, right) => (
                left.choices(number),
                *sign,
                right.choices(number + left.size()),
            ),
        };
        if sign == ';' {
            return [left, right].concat();
        }
        left.iter()
            .flat_map(|a| {
                right
                    .iter()
                    .map(move |b| Category::new(a.clone(), sign, b.clone()))
            })
            .collect()
    }
}

type Atom = (&'static str, usize);
type Linking = BTreeSet<(Atom, Atom)>;
type Table = HashMap<(Vec<Category>, Category), BTreeSet<Linking>>;

pub fn count(antecedent: &[Category], goal: &Category) -> usize {
    let mut sequents = vec![Vec::new()];
    for (place, category) in antecedent.iter().chain([goal]).enumerate() {
        let choices = category.choices(100 * place);
        sequents = sequents
            .iter()
            .flat_map(|start| {
                choices
                    .iter()
                    .map(move |last| [&start[..], std::slice::from_ref(last)].concat())
            })
            .collect();
    }
    let table = &mut Table::new();
    let proofs = |all: &Vec<Category>| {
        linkings(&all[..all.len() - 1], &all[all.len() - 1], table)
            .into_iter()
            .filter(agrees)
            .count()
    };
    sequents.iter().map(proofs).sum()
}

/// Whether a linking keeps the values `x` and `y` of the one feature apart.
fn agrees(linking: &Linking) -> bool {
    let value = |(name, number): Atom| match name.find(':').map(|colon| &name[colon + 2..colon + 3])
    {
        Some("F") => format!("F of {}", number / 100),
        Some(constant) => constant.to_owned(),
        None => format!("atom {number}"),
    };
    let mut reached = BTreeSet::from(["x".to_owned()]);
    for _ in linking {
        for ends in linking.iter().map(|(a, b)| [value(*a), value(*b)]) {
            if ends.iter().any(|end| reached.contains(end)) {
                reached.extend(ends);
            }
        }
    }
    !reached.contains("y")
}

fn linkings(left: &[Category], goal: &Category, table: &mut Table) -> BTreeSet<Linking> {
    let key = (left.to_vec(), goal.clone());
    if let Some(known) = table.get(&key) {
        return known.clone();
    }
    let mut found = BTreeSet::new();
    let mut rule = |premises: &[(&[Category], &Category)]| {
        let mut joined = BTreeSet::from([Linking::new()]);
        for (left, goal) in premises {
            let links = if left.is_empty() || joined.is_empty() {
                BTreeSet::new()
            } else {
                linkings(left, goal, table)
            };
            joined = joined
                .iter()
                .flat_map(|a| links.iter().map(move |b| a | b))
                .collect();
        }
        found.extend(joined);
    };
    let with = |before: &[Category], middle: &[&Category], after: &[Category]| -> Vec<Category> {
        before
            .iter()
            .chain(middle.iter().copied())
            .chain(after)
            .cloned()
            .collect()
    };
    match goal {
        Binary(result, '/', argument) => rule(&[(&with(left, &[argument], &[]), result)]),
        Binary(argument, '\\', result) => rule(&[(&with(&[], &[argument], left), result)]),
        Binary(a, _, b) => {
            (1..left.len()).for_each(|cut| rule(&[(&left[..cut], a), (&left[cut..], b)]))
        }
        Basic(..) => {}
    }
    for (at, category) in left.iter().enumerate() {
        match category {
            Binary(result, '/', argument) => (at + 2..=left.len()).for_each(|end| {
                rule(&[
                    (&left[at + 1..end], argument),
                    (&with(&left[..at], &[result], &left[end..]), goal),
                ])
            }),
            Binary(argument, '\\', result) => (0..at).for_each(|start| {
                rule(&[
                    (&left[start..at], argument),
                    (&with(&left[..start], &[result], &left[at + 1..]), goal),
                ])
            }),
            Binary(a, _, b) => rule(&[(&with(&left[..at], &[a, b], &left[at + 1..]), goal)]),
            Basic(..) => {}
        }
    }
    if let ([Basic(a, first)], Basic(b, second)) = (left, goal)
        && a[..1] == b[..1]
    {
        found.insert(Linking::from([((*a, *first), (*b, *second))]));
    }
    table.insert(key, found.clone());
    found
}
