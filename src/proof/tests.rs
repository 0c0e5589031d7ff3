//! The checker refuses damaged proofs. These are unit tests, since no user can make a derivation.

use quickcheck::{Gen, QuickCheck, TestResult};

use super::{Inference, Proof, check};
use crate::{Budget, prove_sequent};

/// Each has one proof, and no two steps that could stand in for each other.
const SEQUENTS: [&str; 5] = [
    r"np, (np\s)/n, n => s",
    r"a/b, b/c => a/c",
    r"x;(a*b), b\c => a*c",
    r"a[f: x];a[f: y], a[f: x]\b => (c/b)\c",
    r"(a*b)/c, c, b\(a\d) => e;d",
];

fn proof(sequent: &str) -> Proof {
    prove_sequent(sequent, Budget::default())
        .unwrap()
        .proof(0)
        .unwrap()
}

fn damaged(inference: &Inference, kind: u8, number: u32) -> Inference {
    use Inference::*;
    match (inference.clone(), kind % 3) {
        (Word(_), 0) | (Hypothesis(_), 1) => Word(number),
        (Word(_) | Hypothesis(_), _) => Hypothesis(crate::category::Category(number)),
        (OverElimination(both), 0) => UnderElimination(both),
        (UnderElimination(both) | ProductIntroduction(both), 0) => OverElimination(both),
        (OverElimination([a, b]), 1) => OverElimination([b, a]),
        (UnderElimination([a, b]), 1) => UnderElimination([b, a]),
        (ProductIntroduction([a, b]), 1) => ProductIntroduction([b, a]),
        (OverElimination([a, _]), _) => OverElimination([a, number]),
        (UnderElimination([_, b]) | ProductIntroduction([_, b]), _) => {
            UnderElimination([number, b])
        }
        (OverIntroduction { body, hypothesis }, 0) => UnderIntroduction { body, hypothesis },
        (UnderIntroduction { body, hypothesis }, 0) => OverIntroduction { body, hypothesis },
        (OverIntroduction { body, .. }, _) => OverIntroduction {
            body,
            hypothesis: number,
        },
        (UnderIntroduction { hypothesis, .. }, _) => UnderIntroduction {
            body: number,
            hypothesis,
        },
        (
            ProductElimination {
                premises,
                hypotheses: [a, b],
            },
            0,
        ) => ProductElimination {
            premises,
            hypotheses: [b, a],
        },
        (
            ProductElimination {
                premises,
                hypotheses: [a, _],
            },
            _,
        ) => ProductElimination {
            premises,
            hypotheses: [a, number],
        },
        (Rule(_, daughters), _) => Rule(number, daughters),
        (other, _) => other,
    }
}

#[test]
fn a_damaged_proof_is_refused() {
    fn property(sequent: u8, step: u8, kind: u8, number: u8) -> TestResult {
        let proof = proof(SEQUENTS[usize::from(sequent) % SEQUENTS.len()]);
        let (checked, number) = (proof.checked(), u32::from(number % 12));
        let mut derivation = checked.derivation.clone();
        let step = usize::from(step) % derivation.steps.len();
        let claim = &mut derivation.steps[step];
        match kind % 8 {
            0 => claim
                .choices
                .first_mut()
                .into_iter()
                .for_each(|choice| *choice = number),
            1 => derivation.steps.truncate(step),
            2 => derivation.goal.push(number),
            _ => claim.inference = damaged(&claim.inference, kind, number),
        }
        if format!("{derivation:?}") == format!("{:?}", checked.derivation) {
            return TestResult::discard();
        }
        TestResult::from_bool(check(&checked.grammar, &checked.lattice, derivation).is_err())
    }
    QuickCheck::new()
        .rng(Gen::from_size_and_seed(16, 1958))
        .tests(2_000)
        .quickcheck(property as fn(_, _, _, _) -> _);
}

#[test]
fn an_undamaged_proof_is_accepted() {
    for proof in SEQUENTS.map(proof) {
        let checked = proof.checked();
        assert!(
            check(
                &checked.grammar,
                &checked.lattice,
                checked.derivation.clone()
            )
            .is_ok()
        );
    }
}

#[test]
fn an_empty_antecedent_is_refused() {
    let proof = proof("a/(b/b), b/b => a");
    let checked = proof.checked();
    let mut derivation = checked.derivation.clone();
    derivation.steps.truncate(2);
    derivation.steps[1].inference = Inference::OverIntroduction {
        body: 0,
        hypothesis: 0,
    };
    let flaw = check(&checked.grammar, &checked.lattice, derivation).unwrap_err();
    assert_eq!(
        flaw.to_string(),
        "step 1 is wrong: it leaves an empty antecedent"
    );
}
