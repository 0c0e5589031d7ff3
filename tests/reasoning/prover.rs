//! What the embedded prover finds. A problem is written with ` / ` between its formulas.

use tacg::api::{self, Evidence, InferOptions, Inference, Relation, TruthOptions};
use tacg::{Budget, Grammar, Model, Value};

use crate::common::grammar;
use Relation::{Contradiction, Entailment, Inconsistent, Neutral, Undecided};

fn infer(axioms: Option<&Grammar>, problem: &str) -> Inference {
    let mut options = InferOptions::default();
    options.formula = true;
    options.budget = Budget::default().with_steps(3_000_000);
    api::infer_line(axioms, &problem.replace(" / ", "\t"), &options)
}

fn check(axioms: Option<&Grammar>, problems: &[(&str, Relation)]) {
    for (problem, relation) in problems {
        let answer = infer(axioms, problem);
        assert_eq!(answer.relation(), Some(*relation), "{answer}");
    }
}

#[test]
fn first_order_logic_with_equality() {
    check(
        None,
        &[
            ("∃x. drink(x) → ∀y. drink(y)", Entailment),
            ("∃x. ∀y. shave(x, y) ↔ ¬shave(y, y)", Contradiction),
            ("∃x. ∀y. like(y, x) / ∀y. ∃x. like(y, x)", Entailment),
            ("∀y. ∃x. like(y, x) / ∃x. ∀y. like(y, x)", Neutral),
            ("rain / ¬rain / rain", Inconsistent),
            ("sing(ann) / ann = bob", Neutral),
            (
                "ann = bob / rich(mother(ann)) / rich(mother(bob))",
                Entailment,
            ),
            (
                "f(f(f(a))) = a / f(f(f(f(f(a))))) = a / f(a) = a",
                Entailment,
            ),
            (
                "∀x. mother(x) ≠ x / ∀x. mother(mother(x)) ≠ x / rich(ann)",
                Neutral,
            ),
            ("∃e:v. run(e) / ∀x y. x = y / ∀e:v f:v. e = f", Neutral),
            ("dog = (λx. bark(x) ∧ ⊤) / dog(rex) / bark(rex)", Entailment),
        ],
    );
}

#[test]
fn counts_are_monotone_at_any_size_and_majorities_overlap() {
    let most =
        |scope: &str| format!("count(λx. dog(x) ∧ ({scope})) > count(λx. dog(x) ∧ ¬({scope}))");
    let both = format!("{} / {}", most("bark(x)"), most("bite(x)"));
    check(
        None,
        &[
            (
                "count(λx. dog(x) ∧ bark(x)) ≥ 3000 / count(dog) ≥ 12",
                Entailment,
            ),
            ("count(dog) ≥ 3000 / count(dog) ≤ 3", Contradiction),
            (
                "count(dog) ≥ 12 / count(λx. dog(x) ∧ bark(x)) ≥ 10",
                Neutral,
            ),
            (
                "count(dog) = 1 / dog(rex) ∧ dog(fido) / rex = fido",
                Entailment,
            ),
            (
                "count(dog) > count(cat) / count(cat) = 10 / count(dog) ≥ 11",
                Entailment,
            ),
            (&format!("{both} / ∃x. bark(x) ∧ bite(x)"), Entailment),
            (&format!("{both} / {}", most("bark(x) ∧ bite(x)")), Neutral),
            (
                &format!("{both} / {}", most("bark(x) ∧ dog(x)")),
                Entailment,
            ),
            (
                &format!("{both} / {}", most("bark(x) ∨ sing(x)")),
                Entailment,
            ),
            (&format!("{both} / {}", most("¬bark(x)")), Contradiction),
        ],
    );
}

#[test]
fn numbers_are_ordered_and_never_negative() {
    check(
        None,
        &[
            (
                "age(ann) > age(bob) / age(bob) > age(rex) / age(ann) ≥ 2",
                Entailment,
            ),
            ("age(ann) > age(bob) / ann = bob", Contradiction),
            ("age(ann) > age(bob) / age(ann) > 30", Neutral),
            (
                "∃d:int. tall(ann, d) ∧ d > 5 / ∀x d k. tall(x, d) ∧ k ≤ d → tall(x, k) / tall(ann, 3)",
                Entailment,
            ),
        ],
    );
}

#[test]
fn a_description_has_one_referent() {
    check(
        None,
        &[
            ("¬bark(ιx. dog(x)) / ∃x. dog(x)", Entailment),
            ("bark(ιx. dog(x)) / dog(rex) / bark(rex)", Entailment),
            ("∃x. dog(x) ∧ bark(x) / bark(ιx. dog(x))", Neutral),
            ("¬∃x. dog(x) / bark(ιx. dog(x))", Contradiction),
        ],
    );
}

#[test]
fn an_opaque_argument_counts_by_its_form() {
    let axioms =
        grammar("axiom ∀x p. know(x, p) → p ∧ believe(x, p)\naxiom ∀P x. small(P, x) → P(x)");
    check(
        Some(&axioms),
        &[
            (
                "believe(ann, sing(bob)) / sing(bob) ↔ dance(bob) / believe(ann, dance(bob))",
                Neutral,
            ),
            (
                "∀x. believe(ann, sing(x)) / believe(ann, sing(bob))",
                Entailment,
            ),
            (
                "know(ann, know(bob, ∃x. like(x, rex))) / ∃y. like(y, rex)",
                Entailment,
            ),
            ("know(ann, rain) / ¬believe(ann, rain)", Contradiction),
            ("know(ann, rain) / know(bob, rain)", Neutral),
            ("know(ann, rain) / ∃p. believe(ann, p)", Entailment),
            ("small(λy. elephant(y), rex) / elephant(rex)", Entailment),
            (
                "small(elephant, rex) / animal(rex) / small(animal, rex)",
                Neutral,
            ),
            ("∀P. P(ann) → P(bob) / sing(ann) / sing(bob)", Entailment),
        ],
    );
}

#[test]
fn leaving_axioms_out_changes_no_answer() {
    let axioms = grammar(
        "axiom ∀x. dog(x) → animal(x) ∧ ¬cat(x)\naxiom ∀x. animal(x) ↔ beast(x)\naxiom ∀x. beast(x) → thing(x)\n\
         axiom whale(moby)\naxiom ∀x. whale(x) → mammal(x)\naxiom ∀x. male(x) ∨ female(x)\n\
         axiom ∀x. ghost(x) → pale(x) ∧ ¬pale(x)",
    );
    check(
        Some(&axioms),
        &[
            ("dog(rex) / thing(rex)", Entailment),
            ("¬thing(rex) / dog(rex)", Contradiction),
            ("dog(rex) / cat(rex)", Contradiction),
            ("animal(rex) / dog(rex)", Neutral),
            ("∃x. mammal(x)", Entailment),
            ("¬male(ann) / female(ann)", Entailment),
            ("ghost(ann) / rain", Inconsistent),
        ],
    );
    let evidence = infer(Some(&axioms), "rain / beast(rex) / thing(rex)")
        .judgement
        .evidence;
    let Some(Evidence::Proof {
        premises, axioms, ..
    }) = evidence
    else {
        panic!("{evidence:?}")
    };
    assert_eq!(premises, [2]);
    assert_eq!(
        axioms.iter().map(ToString::to_string).collect::<Vec<_>>(),
        ["∀x. beast(x) → thing(x)"]
    );
}

#[test]
fn the_models_of_a_neutral_answer_read_back_and_bear_it_out() {
    for problem in [
        "∀x. ∃y. like(x, y) ∧ x ≠ y / ∃x. like(x, x)",
        "∃e:v. run(e) ∧ agent(e) = \"New York\" / ∀x. ∃e:v. agent(e) = x",
        "∃x. believe(ann, ∃y. like(x, y)) / rain / believe(ann, ∃z. like(bob, z))",
        "age(ann) > age(bob) / age(ann) > 30",
        "count(dog) > count(λx. ¬dog(x)) / ∃x. ¬dog(x)",
    ] {
        let answer = infer(None, problem);
        let Some(Evidence::Models {
            true_in, false_in, ..
        }) = &answer.judgement.evidence
        else {
            panic!("{answer}")
        };
        let (premises, hypothesis) = problem.rsplit_once(" / ").unwrap();
        for (model, sign) in [(true_in, ""), (false_in, "¬")] {
            let whole = format!(
                "({}) ∧ {sign}({hypothesis})",
                premises.replace(" / ", ") ∧ (")
            );
            let read_back = Model::parse(&model.to_string()).unwrap();
            let value = api::truth(None, &read_back, &whole, &TruthOptions::default());
            assert_eq!(
                value.readings.first().map(|it| &it.value),
                Some(&Value::Truth(true)),
                "{value}\n{model}"
            );
        }
    }
}

#[test]
fn what_cannot_be_backed_is_undecided_and_says_why() {
    let infinite = "∀x. ∃y. less(x, y) / ∀x y z. less(x, y) ∧ less(y, z) → less(x, z) / ∀x. ¬less(x, x) / rain";
    for (problem, for_budget) in [
        (infinite, false),
        (
            "count(dog) = 10 / count(λx. dog(x) ∧ bark(x)) = 6 / count(λx. dog(x) ∧ ¬bark(x)) = 4",
            true,
        ),
        ("count(dog) ≥ 3000 / rain", false),
        ("count(λP. P(ann)) > 5", false),
    ] {
        let answer = infer(None, problem);
        assert_eq!(answer.relation(), Some(Undecided), "{answer}");
        let evidence = &answer.judgement.evidence;
        assert!(
            matches!(evidence, Some(Evidence::Undecided { out_of_budget, .. }) if *out_of_budget == for_budget),
            "{answer}"
        );
    }
}

#[test]
fn readings_are_chosen_alike() {
    let senses = grammar(
        "type s = t\nhere : s := money(bank)\nhere : s := river(bank)\nthere : s := hill(bank)\nthere : s := river(bank)",
    );
    let mut options = InferOptions::default();
    assert_eq!(
        api::infer(&senses, &["here"], "there", &options).relation(),
        Some(Entailment)
    );
    options.all = true;
    let combinations = api::infer(&senses, &["here"], "there", &options).combinations;
    let relations: Vec<_> = combinations
        .iter()
        .filter_map(|judgement| judgement.relation)
        .collect();
    assert_eq!(relations, [Entailment, Neutral, Neutral, Neutral]);
}

#[test]
fn large_sets_that_must_share_their_members_are_decided() {
    let seeing = |noun: &str| format!("count(λx. cat(x) ∧ ∃y. {noun}(y) ∧ see(x, y)) = 12");
    let premises = format!("∀x. dove(x) → bird(x) / {}", seeing("dove"));
    let apart = "count(cat) = 5 / count(dog) = 5 / ∀x. cat(x) → ¬dog(x) / ∃x. cat(x) ∧ sing(x)";
    check(
        None,
        &[
            (&format!("{premises} / {}", seeing("bird")), Neutral),
            (apart, Neutral),
        ],
    );
}

#[test]
fn senses_link_only_the_predicates_of_a_problem() {
    let senses = grammar(
        "sense bird1 = bird\nsense machine1 = machine\nsense suffixes past\n\
         sense crane1 = crane < bird1\nsense crane2 = crane, derrick < machine1\n\
         sense bird1 opposes machine1\naxiom ∀x. machine(x) → made(x)",
    );
    check(
        Some(&senses),
        &[
            ("crane(a) / bird(a)", Entailment),
            ("derrick(a) / made(a)", Entailment),
            ("crane_past(a) / bird_past(a)", Entailment),
            ("crane_past(a) / bird(a)", Neutral),
            ("bird(a) / crane(a)", Neutral),
            ("bird(a) / machine(a)", Contradiction),
            // Two senses of one word do not make it true of nothing.
            ("crane(a) / bird(a) ∧ machine(a)", Entailment),
        ],
    );
    let error = Grammar::parse("sense a = a < b").err().unwrap();
    assert!(error.to_string().contains("no `sense` declares `b`"));
}
