//! The checker refuses damaged proofs. These are unit tests, since no user can make a derivation.

use std::collections::BTreeSet;

use super::StepNumber;
use super::{Derivation, Inference, Proof, check};
use crate::category::{Category, Gap};
use crate::grammar::rules::RuleId;
use crate::{Budget, Grammar, prove_sequent};

/// Each has one proof, and no two steps that could stand in for each other.
const SEQUENTS: [&str; 12] = [
    r"np, (np\s)/n, n => s",
    r"a/b, b/c => a/c",
    r"x;(a*b), b\c => a*c",
    r"a[f: x];a[f: y], a[f: x]\b => (c/b)\c",
    r"(a*b)/c, c, b\(a\d) => e;d",
    r"a/b, (a↑b)↓c => c",
    r"b => (a↑b)↓a",
    r"(a↑b)↑₂c => (a↑c)↑b",
    r"(a↑b)⊙c => (a↑b)⊙c",
    r"^(a↑b) => ^(a↑b)",
    r"a/b, ˇa↓c, b => c",
    r"a/□b, b/c => a/□c",
];

const SENTENCES: [(&str, &str); 4] = [
    (
        "a : x\nb : y\nc : z\nrule s -> v z\nrule v -> x y\nrule w -> y x",
        "a b c",
    ),
    (
        "a : x[f: p]\nb : y\nrule s -> x[f: p] y\nrule s -> x[f: q] y\nrule s -> x",
        "a b",
    ),
    (
        "a : x\nb : y/z\nrule s -> (w;x) y/z\nrule s -> x y\\z",
        "a b",
    ),
    (
        "logic displacement\n\"a … c\" : (ˇx↓y)↑z\nb : z\nstart ˇx↓y",
        "a b c",
    ),
];

fn proofs() -> Vec<Proof> {
    let sequents = SEQUENTS.map(|sequent| prove_sequent(sequent, Budget::default()));
    let sentences = SENTENCES.map(|(text, sentence)| Grammar::parse(text).unwrap().prove(sentence));
    let only_proof = |parse: crate::Parse| {
        assert_eq!(parse.count().to_u64(), Some(1), "{parse:?}");
        parse.proof(0).unwrap()
    };
    sequents
        .into_iter()
        .chain(sentences)
        .map(Result::unwrap)
        .map(only_proof)
        .collect()
}

/// Every inference with these premises and discharged hypotheses, and this number for a word, a
/// category, a rule or a position.
fn inferences(premises: &[StepNumber], discharged: &[StepNumber], number: u32) -> Vec<Inference> {
    use Inference::*;
    let with_gap = |gap| match (premises, discharged) {
        ([], []) => vec![Word(number), Hypothesis(Category(number))],
        (&[body], []) => vec![
            BridgeIntroduction(gap, body),
            SplitIntroduction {
                gap,
                body,
                position: number,
            },
            SplitElimination(gap, body),
            BoxIntroduction(body),
            BoxElimination(body),
        ],
        (&[body], &[hypothesis]) => vec![
            OverIntroduction { body, hypothesis },
            UnderIntroduction { body, hypothesis },
            UpIntroduction {
                gap,
                body,
                hypothesis,
            },
            DownIntroduction {
                gap,
                body,
                hypothesis,
            },
        ],
        (&[a, b], []) => vec![
            OverElimination([a, b]),
            UnderElimination([a, b]),
            UpElimination(gap, [a, b]),
            DownElimination(gap, [a, b]),
            ProductIntroduction([a, b]),
            WrapIntroduction(gap, [a, b]),
        ],
        (&[a, b], &[hypothesis]) => vec![BridgeElimination {
            gap,
            premises: [a, b],
            hypothesis,
        }],
        (&[a, b], &[x, y]) => vec![
            ProductElimination {
                premises: [a, b],
                hypotheses: [x, y],
            },
            WrapElimination {
                gap,
                premises: [a, b],
                hypotheses: [x, y],
            },
        ],
        _ => Vec::new(),
    };
    let mut all: Vec<Inference> = (0..2).filter_map(Gap::after).flat_map(with_gap).collect();
    all.push(Rule(RuleId(number), premises.to_vec()));
    all
}

/// A list as it is, reversed, shortened, and with each of its numbers changed.
fn variants<T: Copy>(list: &[T], number: T) -> Vec<Vec<T>> {
    let mut all = vec![list.to_vec(), list.iter().rev().copied().collect()];
    for position in 0..list.len() {
        all.push([&list[..position], &[number], &list[position + 1..]].concat());
        all.push([&list[..position], &list[position + 1..]].concat());
    }
    all
}

/// The derivation with one step changed in each small way.
fn damaged(whole: &Derivation, step: usize, number: u32) -> Vec<Derivation> {
    let changed = |change: &dyn Fn(&mut Derivation)| {
        let mut derivation = whole.clone();
        change(&mut derivation);
        derivation
    };
    let claim = &whole.steps[step];
    let mut all = vec![
        changed(&|derivation| derivation.steps.truncate(step)),
        changed(&|derivation| derivation.goal.push(number)),
    ];
    for choices in variants(&claim.choices, number) {
        all.push(changed(&|derivation| {
            derivation.steps[step].choices = choices[..].into()
        }));
    }
    for premises in variants(claim.inference.premises(), StepNumber(number)) {
        for discharged in variants(claim.inference.discharged(), StepNumber(number)) {
            for inference in inferences(&premises, &discharged, number) {
                all.push(changed(&|derivation| {
                    derivation.steps[step].inference = inference.clone()
                }));
            }
        }
    }
    all.retain(|derivation| derivation != whole);
    all
}

#[test]
fn a_damaged_proof_is_refused() {
    let mut rules = BTreeSet::new();
    for proof in proofs() {
        let checked = proof.checked();
        let judge = |derivation| check(&checked.grammar, &checked.lattice, derivation);
        assert!(judge(checked.derivation.clone()).is_ok());
        for (step, claim) in checked.derivation.steps.iter().enumerate() {
            rules.insert(claim.inference.rule().replace('₂', ""));
            for derivation in (0..9).flat_map(|number| damaged(&checked.derivation, step, number)) {
                assert!(
                    judge(derivation.clone()).is_err(),
                    "{}: {derivation:?}",
                    proof.input()
                );
            }
        }
    }
    // Two for each of nine connectives, the two leaves, and the grammar's rules.
    assert_eq!(rules.len(), 21, "{rules:?}");
}

/// The flaw in the proof of a sequent, once it has been changed.
fn flaw(sequent: &str, change: impl FnOnce(&mut Derivation)) -> String {
    let parse = prove_sequent(sequent, Budget::default()).unwrap();
    let proof = parse.proof(0).unwrap();
    let checked = proof.checked();
    let mut derivation = checked.derivation.clone();
    change(&mut derivation);
    let flaw = check(&checked.grammar, &checked.lattice, derivation).unwrap_err();
    flaw.to_string()
}

#[test]
fn an_empty_antecedent_is_refused() {
    let flaw = flaw("a/(b/b), b/b => a", |derivation| {
        derivation.steps.truncate(2);
        derivation.steps[1].inference = Inference::OverIntroduction {
            body: StepNumber(0),
            hypothesis: StepNumber(0),
        };
    });
    assert_eq!(flaw, "step 1 is wrong: it leaves an empty antecedent");
}

#[test]
fn a_hypothesis_cannot_leave_an_island() {
    let flaw = flaw("a/b => a/b", |derivation| {
        derivation.steps[3].inference = Inference::BoxIntroduction(StepNumber(2));
    });
    assert_eq!(
        flaw,
        "step 3 is wrong: a hypothesis without `□` leaves its island"
    );
}
