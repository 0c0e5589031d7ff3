//! This search against the general one, on random grammars. Both must list the same proofs, and each
//! of those passes the checker.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use quickcheck::{Arbitrary, Gen, TestResult};

use super::Plan;
use crate::base::budget::{Budget, Limit, Meter};
use crate::grammar::Grammar;
use crate::meaning::Proved;
use crate::prover::builder::Builder;
use crate::prover::{Count, displacement};

/// Categories that fit together often, so that many sentences have proofs with hypotheses.
const COMMON: &[&str] = &[
    "a",
    "a",
    "s",
    "a\\s",
    "(a\\s)/a",
    "(s/a)/a",
    "s/a",
    "a/a",
    "s/□s",
    "□a\\s",
    "s/^(s↑a)",
    "a/^(s↑a)",
    "a/□^(s↑a)",
    "s/^(^(s↑a)↑a)",
    "s/^((s/a)↑a)",
    "s/^(s↑(s/a))",
    "^(s↑a)\\s",
    "(□^(s↑a)\\(s/a))/□^(s↑a)",
    "(s/a)\\s",
    "s/(a\\s)",
    "s/□((s/a)/a)",
    "(a*a)\\s",
    "(s↑a)↓s",
    "((s↑a)↓s)/a",
    "a\\((s↑a)↓s)",
    "(a↑a)↓a",
];

const RULES: &[&str] = &[
    "",
    "rule s -> a s\n",
    "rule s[f: X] -> □a[f: X] s\n",
    "rule a -> a □^(s↑a)\n",
    "rule a[f: X] -> a[f: X] □^(s↑a[f: X])\n",
    "rule s -> □(s/a) a a\n",
    "rule s[f: p] -> a[f: q]\n",
    "rule s -> a (a ; □s)\n",
];

#[derive(Clone, Debug)]
struct Case {
    grammar: String,
    sentence: String,
}

fn pick(random: &mut Gen, choices: &[&'static str]) -> &'static str {
    random.choose(choices).unwrap()
}

fn basic(random: &mut Gen) -> String {
    let name = pick(random, &["s", "a"]);
    let features = pick(random, &["", "", "", "[f: p]", "[f: q]", "[f: X]"]);
    format!("{name}{features}")
}

fn sought(random: &mut Gen, depth: u8) -> String {
    if depth == 0 {
        return basic(random);
    }
    let part = sought(random, depth - 1);
    let other = sought(random, depth - 1);
    let hypothesis = yielded(random, depth - 1);
    let is_bare = !part.contains('□');
    match pick(random, &["", "", "/", "\\", "↑", "↑", "□", ";", "*"]) {
        "/" if is_bare => format!("({part}/{hypothesis})"),
        "\\" if is_bare => format!("({hypothesis}\\{part})"),
        "↑" if is_bare => format!("^({part}↑{hypothesis})"),
        "□" if is_bare => format!("□{part}"),
        "*" if is_bare => format!("({part}*{})", basic(random)),
        ";" => format!("({part};{other})"),
        _ => basic(random),
    }
}

fn yielded(random: &mut Gen, depth: u8) -> String {
    if depth == 0 {
        return basic(random);
    }
    let result = yielded(random, depth - 1);
    match pick(random, &["", "/", "/", "\\", "\\", ";"]) {
        "/" => format!("({result}/{})", sought(random, depth - 1)),
        "\\" => format!("({}\\{result})", sought(random, depth - 1)),
        ";" => format!("({result};{})", yielded(random, depth - 1)),
        _ => basic(random),
    }
}

impl Arbitrary for Case {
    fn arbitrary(random: &mut Gen) -> Self {
        let mut grammar = "logic displacement\nstart s\n".to_owned();
        grammar += pick(random, RULES);
        for word in ["x", "y", "z", "x", "y", "z", "x"] {
            let category = match u8::arbitrary(random) % 3 {
                0 => yielded(random, 3),
                _ => pick(random, COMMON).to_owned(),
            };
            grammar += &format!("{word} : {category}\n");
        }
        let sentence = (0..=u8::arbitrary(random) % 4)
            .map(|_| pick(random, &["x ", "y ", "z "]))
            .collect();
        Case { grammar, sentence }
    }
}

/// The number of proofs, and their terms in order if they are few.
fn proofs(
    grammar: &Grammar,
    sentence: &str,
    is_general: bool,
) -> Result<(Count, Vec<String>), Limit> {
    let tables = &grammar.tables;
    let lattice = Arc::new(grammar.lattice(sentence).unwrap());
    let meter = &mut Meter::new(Budget::default().with_steps(300_000));
    let mut builder = Builder::new(tables, meter);
    let found = if is_general {
        displacement::prove(tables, &lattice, false, &mut builder)?
    } else {
        let plan = Plan::new(tables, &lattice).expect("the case is in the fragment");
        super::prove(plan, false, &mut builder)?
    };
    let Some(root) = builder.root(found, tables.goal.features)? else {
        return Ok(Default::default());
    };
    let forest = std::mem::take(&mut builder.forest);
    let proved = Proved::new(tables, lattice, forest, root, meter)?;
    let count = proved.counts.of(root);
    let listed = count.to_u64().filter(|count| *count <= 60).unwrap_or(0);
    let witness = (&proved.forest, &proved.counts);
    let term = |number: u64| {
        proved
            .proof(&witness, (root, number.into()))
            .unwrap()
            .term()
    };
    let mut terms: Vec<String> = (0..listed).map(term).collect();
    terms.sort();
    Ok((count, terms))
}

#[test]
fn it_finds_the_proofs_of_the_general_search() {
    static WITH_HYPOTHESES: AtomicUsize = AtomicUsize::new(0);
    fn property(Case { grammar, sentence }: Case) -> TestResult {
        let grammar = Grammar::parse(&grammar).unwrap();
        if Plan::new(&grammar.tables, &grammar.lattice(&sentence).unwrap()).is_none() {
            return TestResult::discard();
        }
        let both = [true, false].map(|is_general| proofs(&grammar, &sentence, is_general));
        let [Ok(general), Ok(own)] = both else {
            return TestResult::discard();
        };
        if own.1.iter().any(|term| term.contains('λ')) {
            WITH_HYPOTHESES.fetch_add(1, Ordering::Relaxed);
        }
        TestResult::from_bool(general == own)
    }
    crate::seeded::check(400, property as fn(Case) -> TestResult);
    assert!(WITH_HYPOTHESES.load(Ordering::Relaxed) > 20);
}

#[test]
fn other_connectives_are_left_to_the_general_search() {
    let lines = [
        "x : ˇs↓s",
        "x : s/(ˇs↓s)",
        "x : a*s",
        "x : (s↑a)↓a",
        "x : s/(s/□a)",
        "x : s/(s/((s↑a)↓s))",
        "x : s\nrule s -> s ^(s↑a)",
    ];
    for line in lines {
        let grammar = Grammar::parse(&format!("logic displacement\nstart s\n{line}\n")).unwrap();
        let lattice = grammar.lattice("x").unwrap();
        assert!(Plan::new(&grammar.tables, &lattice).is_none(), "{line}");
    }
}

#[test]
fn the_first_proof_has_the_scopes_in_the_order_of_the_words() {
    let lines = "logic displacement\nstart s\nrule s -> a v\nx, y, z : (s↑a)↓s\ngives : (v/a)/a\n";
    let parse = Grammar::parse(lines).unwrap().prove("x gives y z").unwrap();
    let first = parse.proof(0).unwrap().term();
    assert_eq!(first, "x(λx1. y(λx2. z(λx3. s(x1, gives(x2, x3)))))");
}

#[test]
fn many_hypotheses_outside_islands_are_left_to_the_general_search() {
    let lines =
        "logic displacement\nstart a\nrule a -> a a\nx : a\nthat : (a\\a)/^(s↑a)\nfell : s/a\n";
    let grammar = Grammar::parse(lines).unwrap();
    let fits = |clauses: usize| {
        let lattice = grammar.lattice(&format!("x{}", " that fell".repeat(clauses)));
        Plan::new(&grammar.tables, &lattice.unwrap()).is_some()
    };
    assert!(fits(8));
    assert!(!fits(9));
}
