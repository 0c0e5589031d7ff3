//! The unifier and the sort hierarchy, on their own.

mod common;

use std::collections::{BTreeSet, HashSet};

use common::{below, check, grammar, readings};
use quickcheck::{Arbitrary, Gen};
use tacg::{Grammar, Structure, Unifier};

fn unifier() -> Unifier {
    Unifier::new(&grammar("sort a, b < top\nsort p, q < a, b\nsort r < a"))
}

#[derive(Clone, Debug)]
struct Written(String);

fn written(g: &mut Gen, depth: usize) -> String {
    let inner = |g: &mut Gen| written(g, depth - 1);
    match below(g, if depth == 0 { 4 } else { 12 }) {
        0 | 1 => g.choose(&["X", "Y", "_", "_"]).unwrap().to_string(),
        2 => g.choose(&["top", "a", "b", "p", "r"]).unwrap().to_string(),
        3 => g
            .choose(&["x", "(x | y)", "(y | x | z)", "(p | r)", "[]"])
            .unwrap()
            .to_string(),
        4 => format!("<{}, ..._>", inner(g)),
        5 => format!("t({})", inner(g)),
        6 => format!("(X & [f: {}])", inner(g)),
        _ => {
            let sort = *g.choose(&["", "", "a", "b"]).unwrap();
            let labels: Vec<&str> = ["f", "g", "h"]
                .into_iter()
                .filter(|_| bool::arbitrary(g))
                .collect();
            let attributes: Vec<String> = labels
                .iter()
                .map(|label| format!("{label}: {}", inner(g)))
                .collect();
            format!("{sort}[{}]", attributes.join(", "))
        }
    }
}

impl Arbitrary for Written {
    fn arbitrary(g: &mut Gen) -> Self {
        let text = format!("[f: {}, g: {}]", written(g, 2), written(g, 1));
        if unifier().parse(&text).is_ok() {
            Written(text)
        } else {
            Written::arbitrary(g)
        }
    }
}

fn same(unifier: &mut Unifier, a: Option<Structure>, b: Option<Structure>) -> bool {
    match (a, b) {
        (Some(a), Some(b)) => {
            unifier.subsumes(&a, &b)
                && unifier.subsumes(&b, &a)
                && unifier.show(&a) == unifier.show(&b)
        }
        (a, b) => a.is_none() && b.is_none(),
    }
}

#[test]
fn unification_is_commutative_associative_and_idempotent() {
    fn property(a: Written, b: Written, c: Written) -> bool {
        let u = &mut unifier();
        let [a, b, c] = [a, b, c].map(|text| u.parse(&text.0).unwrap());
        let ab = u.unify(&a, &b);
        let ba = u.unify(&b, &a);
        let bc = u.unify(&b, &c);
        let aa = u.unify(&a, &a);
        let left = ab.as_ref().and_then(|ab| u.unify(ab, &c));
        let right = bc.and_then(|bc| u.unify(&a, &bc));
        same(u, ab, ba) && same(u, left, right) && same(u, aa, Some(a))
    }
    check(600, property as fn(_, _, _) -> _);
}

#[test]
fn both_inputs_subsume_the_result_and_subsumption_means_nothing_is_added() {
    fn property(a: Written, b: Written) -> bool {
        let u = &mut unifier();
        let [a, b] = [a, b].map(|text| u.parse(&text.0).unwrap());
        match u.unify(&a, &b) {
            Some(both) => {
                u.subsumes(&a, &both)
                    && u.subsumes(&b, &both)
                    && u.subsumes(&a, &b) == u.subsumes(&both, &b)
            }
            None => !u.subsumes(&a, &b),
        }
    }
    check(600, property as fn(_, _) -> _);
}

/// For each sort, its parents among the earlier ones.
#[derive(Clone, Debug)]
struct Parents(Vec<Vec<usize>>);

impl Arbitrary for Parents {
    fn arbitrary(g: &mut Gen) -> Self {
        Parents(
            (0..2 + below(g, 8))
                .map(|sort| (0..sort).filter(|_| below(g, 3) == 0).collect())
                .collect(),
        )
    }
}

#[test]
fn bounds_and_subsumption_agree_with_sets_of_descendants() {
    fn property(Parents(parents): Parents) -> bool {
        let mut descendants: Vec<BTreeSet<usize>> =
            (0..parents.len()).map(|sort| [sort].into()).collect();
        let mut text = String::new();
        for (sort, above) in parents.iter().enumerate().rev() {
            text += &format!("sort s{sort}\n");
            for parent in above {
                text += &format!("sort s{sort} < s{parent}\n");
                descendants[*parent] = &descendants[*parent] | &descendants[sort];
            }
        }
        let mut unifier = Unifier::new(&grammar(&text));
        let sorts: Vec<Structure> = (0..parents.len())
            .map(|sort| unifier.parse(&format!("s{sort}")).unwrap())
            .collect();
        let pairs = (0..sorts.len()).flat_map(|a| (0..sorts.len()).map(move |b| (a, b)));
        pairs.into_iter().all(|(a, b)| {
            let common = &descendants[a] & &descendants[b];
            let bound = unifier.unify(&sorts[a], &sorts[b]);
            let below_bound = (0..sorts.len()).filter(|sort| {
                bound
                    .as_ref()
                    .is_some_and(|bound| unifier.subsumes(bound, &sorts[*sort]))
            });
            let below_bound: BTreeSet<usize> = below_bound.collect();
            let spelt = unifier
                .bound(&format!("s{a}"), &format!("s{b}"))
                .map(|name| unifier.parse(&name).unwrap());
            below_bound == common
                && spelt == bound
                && unifier.subsumes(&sorts[a], &sorts[b]) == descendants[a].contains(&b)
        })
    }
    check(150, property as fn(_) -> _);
}

const TYPED: &str = "
sort sg, pl < number
sort named = [name: _]
sort counted = [num: number]
sort person < named, counted = [spouse: person]
sort crowd < counted = [num: pl]
";

#[test]
fn an_attribute_implies_its_sort_and_restricts_its_value() {
    let value = |meaning: &str| {
        readings(&grammar(&format!("{TYPED}w : s = {meaning}")), "w")
            .pop()
            .map(|(_, value)| value)
    };
    assert_eq!(value("[name: kim]").unwrap(), "named[name: kim]");
    assert_eq!(
        value("[name: kim] & [num: _]").unwrap(),
        "person[name: kim, num: number]"
    );
    assert_eq!(
        value("[spouse: [name: jo]]").unwrap(),
        "person[spouse: person[name: jo]]"
    );
    assert_eq!(value("[num: _] & crowd").unwrap(), "crowd[num: pl]");
    assert_eq!(value("[num: sg | pl]").unwrap(), "counted[num: sg | pl]");
    for wrong in [
        "[num: kim]",
        "[num: sg] & crowd",
        "[name: kim] & crowd",
        r"(\L. [L: x])(colour)",
    ] {
        assert_eq!(value(wrong), None, "{wrong}");
    }
}

#[test]
fn a_misspelt_or_misplaced_attribute_is_an_error_with_its_place() {
    let error = |entry: &str| {
        let error = Grammar::parse(&format!("{TYPED}{entry}")).unwrap_err();
        format!(
            "{}: {}",
            error.diagnostics()[0].place,
            error.diagnostics()[0].message
        )
    };
    assert_eq!(
        error("w : s = [nmae: kim]"),
        "grammar:7:10: no sort has the attribute `nmae`; did you mean `name`?"
    );
    assert_eq!(
        error("w : s[nun: sg]"),
        "grammar:7:7: no sort has the attribute `nun`; did you mean `num`?"
    );
    assert_eq!(
        error("w : s = crowd[name: x]"),
        "grammar:7:15: `name` is an attribute of `named`, not of `crowd`"
    );
    assert_eq!(
        error("sort x = [f: numbr]"),
        "grammar:7:14: `numbr` is not a declared sort; `_` allows any value"
    );
}

#[test]
#[ignore = "needs TACG_DATA"]
fn published_hierarchies_have_all_their_bounds() {
    let data = std::env::var("TACG_DATA").expect("TACG_DATA is not set");
    let table = std::fs::read_to_string(format!("{data}/hierarchies/matrix.tsv")).unwrap();
    let rows: Vec<(&str, &str)> = table
        .lines()
        .filter_map(|line| line.split_once('\t'))
        .collect();
    let declare = |(sort, parents): &(&str, &str)| {
        parents
            .split_whitespace()
            .map(|parent| format!("sort {sort:?} < {parent:?}\n"))
            .collect::<String>()
    };
    let mut unifier = Unifier::new(&grammar(&rows.iter().map(declare).collect::<String>()));
    let parents: BTreeSet<&str> = rows
        .iter()
        .flat_map(|(_, parents)| parents.split_whitespace())
        .collect();
    let named: HashSet<Structure> = parents
        .iter()
        .chain(rows.iter().map(|(sort, _)| sort))
        .map(|sort| unifier.parse(&format!("{sort:?}")).unwrap())
        .collect();
    let inner: Vec<Structure> = parents
        .iter()
        .map(|sort| unifier.parse(&format!("{sort:?}")).unwrap())
        .collect();
    let mut unnamed = HashSet::new();
    let mut agenda = inner.clone();
    while let Some(sort) = agenda.pop() {
        let bounds = inner.iter().filter_map(|other| unifier.unify(&sort, other));
        agenda
            .extend(bounds.filter(|bound| !named.contains(bound) && unnamed.insert(bound.clone())));
    }
    assert_eq!(unnamed.len(), 364);
}
