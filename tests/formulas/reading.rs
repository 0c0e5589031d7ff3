//! The syntax of formulas, their types, and their notations.

use std::collections::HashSet;

use tacg::{Budget, Formula, Limit, Notation};

use crate::formula;

fn error(text: &str) -> (usize, String) {
    let error = text.parse::<Formula>().unwrap_err();
    let first = &error.diagnostics()[0];
    (first.place.column, first.message.clone())
}

fn normal(text: &str) -> String {
    formula(text)
        .normal_form(Budget::default())
        .unwrap()
        .to_string()
}

#[test]
fn every_spelling_gives_the_same_formula() {
    for (given, printed) in [
        (r"\P Q. exists x. P(x) & -Q(x)", "λP Q. ∃x. P(x) ∧ ¬Q(x)"),
        (
            "all x.(man(x) implies not sing(x) or x != ann)",
            "∀x. man(x) → ¬sing(x) ∨ x ≠ ann",
        ),
        ("∀x∃y[like(x)(y) <=> rain]", "∀x. ∃y. like(x, y) ↔ rain"),
        ("(a -> b) -> (c -> d)", "(a → b) → c → d"),
        ("(∃x. f(x)) ∧ (∃x. g(x))", "(∃x. f(x)) ∧ ∃x. g(x)"),
        ("count(dog) >= 2 % two dogs", "count(dog) ≥ 2"),
        (
            "pi1(<ann, bob>) = iota x. king(x)",
            "π1(⟨ann, bob⟩) = (ιx. king(x))",
        ),
        (
            "∃e:v. 走る(e) ∧ ガ(e, \"New York\")",
            "∃e:v. 走る(e) ∧ ガ(e, \"New York\")",
        ),
        ("λF:<<e,t>,t>. F(dog)", "λF:((e → t) → t). F(dog)"),
        ("all(dog, bark)", "\"all\"(dog, bark)"),
    ] {
        assert_eq!(formula(given).to_string(), printed);
    }
}

#[test]
fn bound_names_and_eta_make_no_difference() {
    let same = [
        "count(dog) > 1",
        "count(λx. dog(x)) > 1",
        "count(λy. dog(y)) > 1",
    ];
    assert_eq!(
        same.map(formula).into_iter().collect::<HashSet<_>>().len(),
        1
    );
    assert_ne!(formula("λx y. like(x, y)"), formula("λy x. like(x, y)"));
    assert_ne!(formula("λx. like(x, x)"), formula("λx. like(x, \"x\")"));
    assert_ne!(formula("∃x:v. f(x)"), formula("∃x. f(x)"));
}

#[test]
fn reduction_never_captures_a_name() {
    assert_eq!(normal("λy. (λx y. like(x, y))(y)"), "λy x. like(y, x)");
    assert_eq!(normal("(λy. ∃x. like(x, y))(x)"), "∃y. like(y, x)");
}

#[test]
fn connectives_work_pointwise() {
    assert_eq!(normal("(red ∧ ¬big)(ball)"), "red(ball) ∧ ¬big(ball)");
    assert_eq!(
        normal("((λP. P(ann)) ⊔ (λP. ∀x. P(x)))(sing)"),
        "sing(ann) ∨ ∀x. sing(x)"
    );
}

#[test]
fn a_type_error_shows_the_part_and_both_types() {
    for (text, column, message) in [
        (
            "∀x. man(x) → man",
            14,
            "the constant `man` has type e → t, but its place needs t",
        ),
        (
            "∀x:e. sing(x) ∧ x",
            17,
            "`x` has type e, but its place needs t",
        ),
        (
            "∀x. λy. like(x, y)",
            5,
            "`λy. like(x, y)` is a function, of type e → t, but its place needs t",
        ),
        (
            "λP:(e → t). P(a, b)",
            13,
            "`P(a)` has type t and takes no argument, but it is given `b`",
        ),
        ("λx. x(x)", 7, "`x` would need a type that contains itself"),
    ] {
        assert_eq!(error(text), (column, message.to_owned()));
    }
}

#[test]
fn a_syntax_error_says_what_was_expected() {
    assert_eq!(
        error("like(ann bob)"),
        (10, "expected `,` or `)`, found `bob`".to_owned())
    );
    assert_eq!(
        error("∀x man(x)"),
        (4, "expected `.` before `man`".to_owned())
    );
    assert_eq!(
        error("a ∧"),
        (4, "expected a formula, but nothing follows".to_owned())
    );
}

#[test]
fn deep_and_huge_formulas_end_in_a_limit() {
    for text in [
        "(".repeat(100_000),
        "¬".repeat(100_000),
        "a ∧ ".repeat(100_000),
    ] {
        assert!(error(&text).1.contains("nesting limit"));
    }
    let doubled = format!(
        "(λd:(t → t). {}rain{})(λp. p ∧ p)",
        "d(".repeat(60),
        ")".repeat(60)
    );
    assert_eq!(
        formula(&doubled).normal_form(Budget::default()),
        Err(Limit::Meaning)
    );
}

#[test]
fn each_notation_writes_the_formula_or_says_why_not() {
    let every = formula("∀x1. big_dog(x1) → ¬∃y. x1 ≠ y");
    assert_eq!(
        every.write(Notation::Ascii).unwrap(),
        "all x1. big_dog(x1) -> -exists y. x1 != y"
    );
    assert_eq!(
        every.write(Notation::Nltk).unwrap(),
        "all x1.(big_dog(x1) -> -exists y.-(x1 = y))"
    );
    assert_eq!(
        every.write(Notation::Latex).unwrap(),
        r"\forall x_{1}.\,\textrm{big\_dog}(x_{1}) \to \neg \exists y.\,x_{1} \neq y"
    );
    let refusal = formula("count(dog) > 1").write(Notation::Nltk).unwrap_err();
    assert_eq!(refusal.reason, "NLTK's logic has no numbers");
}
