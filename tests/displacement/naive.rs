//! A prover that shares nothing with the real one. It tries every rule of the cut-free sequent calculus
//! in every order, and tells proofs apart by their axiom links.

use std::collections::{BTreeSet, HashMap};
use std::fmt;

/// An occurrence of a basic category: its name, its feature if it has one, the number of its word, and
/// its own number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Atom(pub char, pub Option<char>, usize, usize);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Category {
    Basic(Atom),
    /// A sign or `;`, the gap that it names (from 0), and the parts.
    Complex(char, usize, Vec<Category>),
}
use Category::{Basic, Complex};

impl fmt::Display for Category {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Basic(Atom(name, None, ..)) => write!(f, "{name}"),
            Basic(Atom(name, Some(value), ..)) => write!(f, "{name}[f: {value}]"),
            Complex(sign, gap, parts) => {
                let sign = format!("{sign}{}", ["", "₂", "₃"][*gap]);
                match &parts[..] {
                    [left, right] => write!(f, "({left}{sign}{right})"),
                    _ => write!(f, "{sign}{}", parts[0]),
                }
            }
        }
    }
}

impl Category {
    pub fn basic(name: char, feature: Option<char>) -> Category {
        Basic(Atom(name, feature, 0, 0))
    }

    /// `None` if no phrase could have it, or it has more than two gaps.
    pub fn gaps(&self) -> Option<usize> {
        let Complex(sign, gap, parts) = self else {
            return Some(0);
        };
        let a = parts[0].gaps()?;
        let b = parts[parts.len() - 1].gaps()?;
        let gaps = match sign {
            '/' => a.checked_sub(b)?,
            '\\' => b.checked_sub(a)?,
            '*' => a + b,
            '↑' => Some(a.checked_sub(b)? + 1).filter(|whole| gap < whole)?,
            'ˇ' => Some(a + 1).filter(|whole| gap < whole)?,
            '↓' if *gap < a => (b + 1).checked_sub(a)?,
            '⊙' if *gap < a => a + b - 1,
            '^' if *gap < a => a - 1,
            '□' | ';' if a == b => a,
            _ => return None,
        };
        (gaps <= 2).then_some(gaps)
    }

    pub fn size(&self) -> usize {
        match self {
            Basic(_) => 1,
            Complex(_, _, parts) => parts.iter().map(Category::size).sum(),
        }
    }

    /// Each way to make its choices, with its basic categories numbered.
    fn choices(&self, word: usize, number: &mut usize) -> Vec<Category> {
        *number += 1;
        match self {
            Basic(Atom(name, feature, ..)) => vec![Basic(Atom(*name, *feature, word, *number))],
            Complex(';', _, parts) => parts
                .iter()
                .flat_map(|part| part.choices(word, number))
                .collect(),
            Complex(sign, gap, parts) => {
                let each: Vec<_> = parts
                    .iter()
                    .map(|part| part.choices(word, number))
                    .collect();
                combinations(&each)
                    .into_iter()
                    .map(|parts| Complex(*sign, *gap, parts))
                    .collect()
            }
        }
    }

    /// Van Benthem's count, with a byte for each name.
    fn count(&self) -> i64 {
        match self {
            Basic(Atom(name, ..)) => 1 << (8 * (*name as u8 - b'a')),
            Complex('/' | '↑', _, parts) => parts[0].count() - parts[1].count(),
            Complex('\\' | '↓', _, parts) => parts[1].count() - parts[0].count(),
            Complex(_, _, parts) => parts.iter().map(Category::count).sum(),
        }
    }
}

fn combinations<T: Clone>(each: &[Vec<T>]) -> Vec<Vec<T>> {
    each.iter().fold(vec![Vec::new()], |earlier, options| {
        let longer = |earlier: &Vec<T>| {
            options
                .iter()
                .map(|one| [&earlier[..], std::slice::from_ref(one)].concat())
                .collect::<Vec<_>>()
        };
        earlier.iter().flat_map(longer).collect()
    })
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Mark {
    Gap,
    /// An assumption, the number of one of its stretches, and whether it may enter an island.
    Stretch(Category, usize, bool),
}
use Mark::{Gap, Stretch};

type Linking = BTreeSet<(Atom, Atom)>;

/// How many proofs there are. The text has the word and the number of each stretch, or `None` for a gap.
pub fn count(words: &[Category], text: &[Option<(usize, usize)>], goal: &Category) -> usize {
    let mut number = 0;
    let all = words.iter().chain([goal]).enumerate();
    let each: Vec<_> = all
        .map(|(word, category)| category.choices(word, &mut number))
        .collect();
    let mut prover = Prover::default();
    let mut count = 0;
    for chosen in combinations(&each) {
        let mark = |mark: &Option<(usize, usize)>| {
            mark.map_or(Gap, |(word, stretch)| {
                Stretch(chosen[word].clone(), stretch, true)
            })
        };
        let marks: Vec<Mark> = text.iter().map(mark).collect();
        count += prover
            .prove(&marks, &chosen[words.len()])
            .iter()
            .filter(|linking| agrees(linking))
            .count();
    }
    count
}

/// Whether no chain of links and variables joins the values `x` and `y`.
fn agrees(linking: &Linking) -> bool {
    let value = |atom: Atom| match atom.1 {
        Some('F') => ('F', atom.2),
        Some(constant) => (constant, 0),
        None => ('_', atom.3),
    };
    let mut reached = BTreeSet::from([('x', 0)]);
    for _ in linking {
        for (a, b) in linking {
            if reached.contains(&value(*a)) || reached.contains(&value(*b)) {
                reached.extend([value(*a), value(*b)]);
            }
        }
    }
    !reached.contains(&('y', 0))
}

fn figure(category: &Category, may_enter: bool) -> Vec<Mark> {
    let may_enter = may_enter || matches!(category, Complex('□', ..));
    let stretches = (0..=category.gaps().unwrap())
        .map(|number| vec![Stretch(category.clone(), number, may_enter)]);
    stretches.collect::<Vec<_>>().join(&Gap)
}

pub fn wrap<T: Clone + PartialEq>(outer: &[T], gap: &T, number: usize, inner: &[T]) -> Vec<T> {
    let at = (0..outer.len())
        .filter(|at| outer[*at] == *gap)
        .nth(number)
        .unwrap();
    [&outer[..at], inner, &outer[at + 1..]].concat()
}

fn gaps(marks: &[Mark]) -> usize {
    marks.iter().filter(|mark| **mark == Gap).count()
}

fn assumptions(marks: &[Mark]) -> impl Iterator<Item = (&Category, bool)> {
    marks.iter().filter_map(|mark| match mark {
        Stretch(category, 0, may_enter) => Some((category, *may_enter)),
        _ => None,
    })
}

/// Each way to see some marks as a phrase with this many gaps in a context: the positions at which
/// its stretches start and end, and the phrase.
fn phrases(marks: &[Mark], gaps: usize) -> Vec<(Vec<usize>, Vec<Mark>)> {
    let mut all = vec![Vec::new()];
    for turn in 0..2 * gaps + 2 {
        let longer = |points: &Vec<usize>| {
            let from = points.last().copied().unwrap_or(0);
            let ends = (from..=marks.len())
                .take_while(|to| turn % 2 == 0 || !marks[from..*to].contains(&Gap));
            ends.map(|to| [&points[..], &[to]].concat())
                .collect::<Vec<_>>()
        };
        all = all.iter().flat_map(longer).collect();
    }
    let phrase = |points: &[usize]| {
        points
            .chunks(2)
            .map(|ends| &marks[ends[0]..ends[1]])
            .collect::<Vec<_>>()
            .join(&Gap)
    };
    all.into_iter()
        .map(|points| (points.clone(), phrase(&points)))
        .collect()
}

fn replace(marks: &[Mark], points: &[usize], new: &[Mark]) -> Vec<Mark> {
    let mut marks = marks.to_vec();
    for (ends, stretch) in points.chunks(2).rev().zip(new.rsplit(|mark| *mark == Gap)) {
        marks.splice(ends[0]..ends[1], stretch.iter().cloned());
    }
    marks
}

/// Each `Γ` and `Δ` of which some marks are `Γ|ₖΔ`.
fn unwrappings(marks: &[Mark], gap: usize) -> Vec<[Vec<Mark>; 2]> {
    let starts = (0..=marks.len()).filter(|from| gaps(&marks[..*from]) == gap);
    let ranges = starts.flat_map(|from| (from..=marks.len()).map(move |to| (from, to)));
    ranges
        .map(|(from, to)| {
            [
                [&marks[..from], &[Gap], &marks[to..]].concat(),
                marks[from..to].to_vec(),
            ]
        })
        .collect()
}

#[derive(Default)]
struct Prover(HashMap<(Vec<Mark>, Category), BTreeSet<Linking>>);

impl Prover {
    fn prove(&mut self, marks: &[Mark], goal: &Category) -> BTreeSet<Linking> {
        let stretches = |category: &Category| {
            marks
                .iter()
                .filter(|mark| matches!(mark, Stretch(own, ..) if own == category))
                .count()
        };
        let is_whole = marks.iter().all(|mark| match mark {
            Stretch(category, ..) => stretches(category) == category.gaps().unwrap() + 1,
            Gap => true,
        });
        let count: i64 = assumptions(marks)
            .map(|(category, _)| category.count())
            .sum();
        if marks.is_empty()
            || Some(gaps(marks)) != goal.gaps()
            || count != goal.count()
            || !is_whole
        {
            return BTreeSet::new();
        }
        let key = (marks.to_vec(), goal.clone());
        if let Some(known) = self.0.get(&key) {
            return known.clone();
        }
        let mut found = self.right(marks, goal);
        for (category, may_enter) in assumptions(marks) {
            found.extend(self.left(marks, category, may_enter, goal));
        }
        self.0.insert(key, found.clone());
        found
    }

    fn both(&mut self, first: (&[Mark], &Category), second: (&[Mark], &Category)) -> Vec<Linking> {
        let firsts = self.prove(first.0, first.1);
        if firsts.is_empty() {
            return Vec::new();
        }
        let seconds = self.prove(second.0, second.1);
        firsts
            .iter()
            .flat_map(|a| seconds.iter().map(move |b| a | b))
            .collect()
    }

    fn right(&mut self, marks: &[Mark], goal: &Category) -> BTreeSet<Linking> {
        let (sign, gap, a, b) = match (goal, marks) {
            (Basic(wanted), [Stretch(Basic(own), ..)]) if own.0 == wanted.0 => {
                return [[(*own, *wanted)].into()].into();
            }
            (Basic(_), _) => return BTreeSet::new(),
            (Complex(sign, gap, parts), _) => (*sign, *gap, &parts[0], &parts[parts.len() - 1]),
        };
        match sign {
            '/' => self.prove(&[marks, &figure(b, false)].concat(), a),
            '\\' => self.prove(&[&figure(a, false), marks].concat(), b),
            '↑' => self.prove(&wrap(marks, &Gap, gap, &figure(b, false)), a),
            '↓' => self.prove(&wrap(&figure(a, false), &Gap, gap, marks), b),
            'ˇ' => self.prove(&wrap(marks, &Gap, gap, &[]), a),
            '□' if assumptions(marks).all(|(_, may_enter)| may_enter) => self.prove(marks, a),
            '*' => (0..marks.len())
                .flat_map(|at| self.both((&marks[..at], a), (&marks[at..], b)))
                .collect(),
            '⊙' => unwrappings(marks, gap)
                .iter()
                .flat_map(|[outer, inner]| self.both((outer, a), (inner, b)))
                .collect(),
            '^' => {
                let opened = unwrappings(marks, gap)
                    .into_iter()
                    .filter(|[_, inner]| inner.is_empty());
                opened
                    .flat_map(|[outer, _]| self.prove(&outer, a))
                    .collect()
            }
            _ => BTreeSet::new(),
        }
    }

    fn left(
        &mut self,
        marks: &[Mark],
        category: &Category,
        may_enter: bool,
        goal: &Category,
    ) -> Vec<Linking> {
        let Complex(sign, gap, parts) = category else {
            return Vec::new();
        };
        let (a, b) = (&parts[0], &parts[parts.len() - 1]);
        let own = figure(category, may_enter);
        let (result, argument) = match sign {
            '/' | '↑' | 'ˇ' | '□' => (a, b),
            '\\' | '↓' => (b, a),
            _ => (category, category),
        };
        let mut found = Vec::new();
        for (points, phrase) in phrases(marks, result.gaps().unwrap()) {
            let becomes = match sign {
                '*' if phrase == own => Some([figure(a, false), figure(b, false)].concat()),
                '⊙' if phrase == own => {
                    Some(wrap(&figure(a, false), &Gap, *gap, &figure(b, false)))
                }
                '^' if phrase == own => Some(wrap(&figure(a, false), &Gap, *gap, &[])),
                '□' if phrase == own => Some(figure(a, true)),
                'ˇ' if phrase == wrap(&own, &Gap, *gap, &[]) => Some(figure(a, may_enter)),
                _ => None,
            };
            if let Some(new) = becomes {
                found.extend(self.prove(&replace(marks, &points, &new), goal));
            }
            let arguments: Vec<Vec<Mark>> = match sign {
                _ if !phrase.contains(&own[0]) => Vec::new(),
                '/' => phrase
                    .strip_prefix(&own[..])
                    .map(<[_]>::to_vec)
                    .into_iter()
                    .collect(),
                '\\' => phrase
                    .strip_suffix(&own[..])
                    .map(<[_]>::to_vec)
                    .into_iter()
                    .collect(),
                '↑' => unwrappings(&phrase, *gap)
                    .into_iter()
                    .filter_map(|[outer, inner]| (outer == own).then_some(inner))
                    .collect(),
                '↓' => unwrappings(&phrase, *gap)
                    .into_iter()
                    .filter_map(|[outer, inner]| (inner == own).then_some(outer))
                    .collect(),
                _ => Vec::new(),
            };
            for given in arguments {
                let may_enter = may_enter && assumptions(&given).all(|(_, may_enter)| may_enter);
                let rest = replace(marks, &points, &figure(result, may_enter));
                found.extend(self.both((&given, argument), (&rest, goal)));
            }
        }
        found
    }
}
