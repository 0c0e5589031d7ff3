//! Phase 1: the counts are exact, and every proof passes the checker.

#[path = "../common/mod.rs"]
mod common;
mod naive;

use std::collections::BTreeSet;

use common::{below, check, grammar};
use naive::Category;
use quickcheck::{Arbitrary, Gen};
use tacg::api::{self, Answer, Form, ProveOptions, Prover};
use tacg::{Budget, Count, Limit, Rejection, prove_sequent};

/// The count in JSON is found without a forest, and must be the same.
fn count(sequent: &str) -> String {
    let options = ProveOptions::default();
    let counted = api::prove_written(Prover::Sequents, sequent, &options, Form::Json);
    let packed = api::prove(Prover::Sequents, sequent, &options).written(Form::Json);
    assert_eq!(counted.text, packed.text);
    match prove_sequent(sequent, Budget::default()) {
        Ok(parse) => parse.count().to_string(),
        Err(Rejection::Underivable { .. }) => "0".to_owned(),
        Err(other) => panic!("{sequent}: {other}"),
    }
}

#[derive(Clone)]
struct Sequent(Vec<Category>, Category);

impl std::fmt::Debug for Sequent {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(
            f,
            "{} => {}",
            self.0
                .iter()
                .map(Category::to_string)
                .collect::<Vec<_>>()
                .join(", "),
            self.1
        )
    }
}

fn category(g: &mut Gen, depth: usize, atoms: &[&'static str]) -> Category {
    if depth == 0 || below(g, 3) == 0 {
        return Category::Basic(g.choose(atoms).unwrap(), 0);
    }
    Category::new(
        category(g, depth - 1, atoms),
        *g.choose(&['/', '/', '\\', '\\', '*']).unwrap(),
        category(g, depth - 1, atoms),
    )
}

/// Random sequents are almost never derivable, so these grow from an axiom by sound steps, and
/// are then sometimes damaged.
impl Arbitrary for Sequent {
    fn arbitrary(g: &mut Gen) -> Self {
        let atoms = *g
            .choose(&[
                &["a"][..],
                &["a", "b"],
                &["a", "a[f: x]", "a[f: y]", "a[f: F]", "a[f: F]"],
            ])
            .unwrap();
        let goal = category(g, 2, atoms);
        let mut left = vec![goal.clone()];
        for _ in 0..below(g, 5) {
            let (at, depth) = (below(g, left.len()), below(g, 2));
            let (old, new) = (left.remove(at), category(g, depth, atoms));
            let replacement = match (below(g, 7), old) {
                (0 | 1, Category::Binary(a, '*', b)) => vec![*a, *b],
                (2 | 3, old) if at < left.len() => vec![Category::new(old, '*', left.remove(at))],
                (4, old) => vec![Category::new(old, ';', new)],
                (0 | 2 | 5, old) => vec![Category::new(old, '/', new.clone()), new],
                (_, old) => vec![new.clone(), Category::new(new, '\\', old)],
            };
            left.splice(at..at, replacement);
        }
        let goal = match below(g, 8) {
            0 if left.len() > 1 => Category::new(goal, '/', left.pop().unwrap()),
            1 if left.len() > 1 => Category::new(left.remove(0), '\\', goal),
            2 => Category::new(category(g, 1, atoms), ';', goal),
            3 => {
                let (a, b) = (below(g, left.len()), below(g, left.len()));
                left.swap(a, b);
                goal
            }
            _ => goal,
        };
        let sequent = Sequent(left, goal);
        if sequent
            .0
            .iter()
            .chain([&sequent.1])
            .map(Category::size)
            .sum::<usize>()
            > 16
        {
            Sequent::arbitrary(g)
        } else {
            sequent
        }
    }
}

#[test]
fn counts_are_those_of_a_naive_cut_free_search() {
    fn property(sequent: Sequent) -> bool {
        count(&format!("{sequent:?}")) == naive::count(&sequent.0, &sequent.1).to_string()
    }
    check(600, property as fn(_) -> _);
}

#[test]
fn mirroring_a_sequent_keeps_its_count() {
    fn property(sequent: Sequent) -> bool {
        let mirrored = Sequent(
            sequent.0.iter().rev().map(Category::mirrored).collect(),
            sequent.1.mirrored(),
        );
        count(&format!("{sequent:?}")) == count(&format!("{mirrored:?}"))
    }
    check(500, property as fn(_) -> _);
}

#[test]
fn every_numbered_proof_passes_the_checker_and_is_another() {
    fn property(sequent: Sequent) -> bool {
        let text = format!("{sequent:?}");
        let Ok(parse) = prove_sequent(&text, Budget::default()) else {
            return true;
        };
        let terms: Vec<String> = parse.proofs().map(|proof| proof.term()).collect();
        // Choices leave no trace in a term.
        let are_distinct =
            text.contains(';') || terms.iter().collect::<BTreeSet<_>>().len() == terms.len();
        are_distinct
            && Count::from(terms.len() as u64) == parse.count()
            && parse.readings().all(|reading| reading.is_ok())
    }
    check(500, property as fn(_) -> _);
}

#[test]
fn the_listed_sequents_have_their_counts() {
    for line in include_str!("../cases/sequents.tsv").lines() {
        let (proofs, sequent) = line.split_once('\t').unwrap();
        assert_eq!(count(sequent), proofs, "{sequent}");
    }
}

fn phrases(count: usize) -> String {
    format!(
        r"np, (np\s)/np, np/n, n{} => s",
        r", ((n\n)/np);(((np\s)\(np\s))/np), np/n, n".repeat(count)
    )
}

#[test]
fn counts_have_any_size_and_any_proof_is_at_hand() {
    let parse = prove_sequent(&phrases(50), Budget::default()).unwrap();
    assert_eq!(parse.count().to_string(), "7684785670514316385230816156");
    let last = parse
        .proof("7684785670514316385230816155".parse::<Count>().unwrap())
        .unwrap();
    assert_eq!(last.words().count(), 154);
    assert_ne!(last.term(), parse.proof(0).unwrap().term());
    assert!(parse.proof(parse.count()).is_none());
}

#[test]
fn choices_are_never_multiplied_out() {
    let arguments = format!("s{}{} => s", "/(a;b;a)".repeat(60), ", a".repeat(60));
    assert_eq!(count(&arguments), (1_u64 << 60).to_string());
    let hypotheses = format!("s{} => s{}", "/(a;b)".repeat(40), "/(a;b)".repeat(40));
    assert_eq!(count(&hypotheses), (1_u64 << 40).to_string());
    assert_eq!(
        count(&format!("{}s => s", "(s/s);(s/s);a, ".repeat(62))),
        (1_u64 << 62).to_string()
    );
}

#[test]
fn many_products_stay_cheap() {
    assert_eq!(
        count(&format!("s{} => s", r", ((s\s)*(s\s))/a, a".repeat(12))),
        "1"
    );
    assert_eq!(
        count(&format!(
            "s/(a{}){} => s",
            "*b*a".repeat(12),
            ", a*b".repeat(12) + ", a"
        )),
        "1"
    );
}

#[test]
fn an_empty_antecedent_is_never_proved() {
    for sequent in ["=> a/a", "a/(b/b) => a", r"(b\b)\a => a", r"a => a*(b/b)"] {
        assert_eq!(count(sequent), "0", "{sequent}");
    }
}

#[test]
fn running_out_is_a_limit_and_not_a_no() {
    let limit = |budget| match prove_sequent(&phrases(30), budget) {
        Err(Rejection::Limit(limit)) => limit,
        other => panic!("{other:?}"),
    };
    assert_eq!(limit(Budget::default().with_steps(1_000)), Limit::Steps);
    assert_eq!(limit(Budget::default().with_memory(50_000)), Limit::Memory);
}

#[test]
fn a_shown_proof_has_its_features_after_unification() {
    let grammar =
        grammar("the : np[num: N]/n[num: N]\nsheep : n\nrun : np[num: pl, case: nom | acc]\\s");
    let tree = grammar
        .prove("the sheep run")
        .unwrap()
        .proof(0)
        .unwrap()
        .to_string();
    assert!(
        tree.contains("np[num: pl, case: nom | acc]/n[num: pl]") && !tree.contains("X1"),
        "{tree}"
    );
}

#[test]
fn a_disjunction_in_features_narrows_and_adds_no_proof() {
    assert_eq!(
        count(r"a[c: x | y | z], a[c: C & (x | y)]\b[c: C] => b[c: y | z]"),
        "1"
    );
    assert_eq!(
        count(r"a[c: x | y | z], a[c: C & (x | y)]\b[c: C] => b[c: z]"),
        "0"
    );
}

#[test]
fn variables_reach_through_hypotheses_and_products() {
    for (number, proofs) in [("x", "1"), ("y", "0")] {
        assert_eq!(
            count(&format!(
                r"b[f: F]/(s/a[f: F]), s/a[f: x] => b[f: {number}]"
            )),
            proofs
        );
        assert_eq!(
            count(&format!(
                r"b/a[f: x], a[f: F]*c[f: F], c[f: {number}]\(b\s) => s"
            )),
            proofs
        );
    }
}

#[test]
fn a_word_can_yield_what_a_rule_builds_too() {
    assert_eq!(
        grammar("rule s -> a\nx : a\ny : a\\s")
            .prove("x y")
            .unwrap()
            .count(),
        1.into()
    );
}
