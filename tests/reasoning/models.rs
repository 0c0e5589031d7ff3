//! Reading models, and the values of formulas in them.

use tacg::Model;
use tacg::api::{self, TruthOptions};

const CLASS: &str = "ann => a  # a student
dog => {r, f}
bark => {r}
sing => {}
like => {(a, r), (a, f),
         (r, a)}
give => {(a, r, f), (a, r, a)}
age => {(a, 20), (r, 3)}
rain => true
believe => {(a, [∃z. like(z, r)])}";

/// The value with its evidence, or why there is none.
fn value(model: &Model, formula: &str) -> String {
    let answer = api::truth(None, model, formula, &TruthOptions::default());
    answer
        .heading
        .reason
        .unwrap_or_else(|| answer.readings[0].summary())
}

fn check(model: &str, cases: &[(&str, &str)]) {
    let model = Model::parse(model).unwrap();
    for (formula, expected) in cases {
        assert_eq!(value(&model, formula), *expected, "{formula}");
    }
}

#[test]
fn values_come_with_their_evidence() {
    check(
        CLASS,
        &[
            ("∀x. dog(x) → bark(x)", "false (counterexample: x = f)"),
            (
                "∃x. like(ann, x) ∧ ∃x. like(x, ann)",
                "true (witness: x = r, y = r)",
            ),
            ("λx. like(ann, x)", "{f, r}"),
            ("λx y. like(x, y) ∧ dog(x)", "{(r, a)}"),
            ("count(λx. ∃y. give(ann, x, y))", "1"),
            ("ιx. bark(x)", "r"),
            ("λn. count(dog) = n", "{2}"),
            ("rain ∧ ¬∃x. sing(x)", "true"),
            ("age(ann) > age(r)", "true"),
            ("λx. believe(ann, ∃y. like(y, x))", "{r}"),
            ("believe(ann, rain)", "false"),
        ],
    );
}

#[test]
fn a_gap_matters_only_where_the_value_depends_on_it() {
    check(
        CLASS,
        &[
            (
                "bark(ιx. dog(x))",
                "undefined: `ιx. dog(x)` has more than one referent",
            ),
            (
                "¬bark(ιx. sing(x))",
                "undefined: `ιx. sing(x)` has no referent",
            ),
            ("bark(ιx. dog(x)) ∨ rain", "true"),
            (
                "∀x. dog(x) → age(x) < 9",
                "undefined: the model gives no value for `age(x)`",
            ),
            ("∀x. dog(x) → age(x) > 9", "false (counterexample: x = r)"),
        ],
    );
}

#[test]
fn variables_range_over_sets_numbers_and_their_own_types() {
    check(
        "dog => {r, f}\nrun => {e1}\n$v => {e1}",
        &[
            ("∀x. dog(x)", "true"),
            ("∀e:v. run(e)", "true"),
            ("∃P. P(r) ∧ ¬P(f)", "true (witness: P = {r})"),
            ("∀Q:((e → t) → t). Q(dog) → Q(λx. x = x)", "true"),
            ("∀n:int. n < 1000", "false (counterexample: n = 1000)"),
            ("dog = (λx. ⊤)", "true"),
        ],
    );
    let many: Vec<String> = (0..40).map(|number| format!("d{number}")).collect();
    let model = Model::parse(&format!("dog => {{{}}}", many.join(", "))).unwrap();
    let answer = api::truth(None, &model, "∀P. P(d1) ∨ ¬P(d1)", &TruthOptions::default());
    assert_eq!(answer.heading.verdict, api::Verdict::Limit);
}

#[test]
fn a_formula_that_does_not_fit_the_model_is_an_error_even_where_it_would_not_matter() {
    check(
        CLASS,
        &[
            (
                "rain ∨ dogs(ann)",
                "the model lacks `dogs`, of type e → t; the nearest name is `dog`, at model:2",
            ),
            (
                "like(ann)",
                "model:5: in the model `like` is a relation of 2 places, but in the formula it has type e → t",
            ),
            (
                "ann(r)",
                "model:1: in the model `ann` is the entity a, but in the formula it has type e → t",
            ),
            (
                "like(ann) = r",
                "model:5: in the model `like` has two values for a, but in the formula it has type e → e",
            ),
        ],
    );
}

#[test]
fn a_valuation_reports_all_its_mistakes_by_line() {
    let error =
        Model::parse("dog => {r, f\nlike => {(a, b), c}\nann = a\nbob => b\nbob => c").unwrap_err();
    let found: Vec<_> = error
        .diagnostics()
        .iter()
        .map(|it| (it.place.line, it.message.as_str()))
        .collect();
    assert_eq!(
        found,
        [
            (1, "this `{` is never closed"),
            (
                2,
                "this tuple has length 1, but the set's first has length 2"
            ),
            (3, "expected `=>`, found `= a`"),
            (5, "`bob` is already given at model:4"),
        ]
    );
}

#[test]
fn a_table_is_read_alike_however_it_was_saved() {
    for text in [
        "Ann,New York\nBob,Paris\n",
        "\u{feff}Ann;New York\r\n\r\n;\r\nBob;Paris",
        "sep=;\nAnn;New York;;\nBob;Paris;;\n",
        "name\tcity\nAnn\tNew York\nBob\tParis\n",
        "# who, where\n\"Ann\", \"New York\"\n Bob , Paris\n",
        "# Where they live\n\nname,city\nAnn,New York\nBob,Paris\n",
    ] {
        let model = Model::from_tables([("live.csv", text)]).unwrap();
        assert_eq!(
            value(&model, "λx y. live(x, y)"),
            "{(Ann, New York), (Bob, Paris)}",
            "{text:?}"
        );
        assert_eq!(value(&model, "live(ann, \"New York\")"), "true");
    }
}

#[test]
fn a_broken_table_is_refused_with_its_line() {
    for (text, line, message) in [
        (
            "a,b\n\nc\n",
            3,
            "this row has 1 filled cells, but the first has 2; if that is a title, begin it with #",
        ),
        ("a,b\n,c\n", 2, "the cell in column 1 is empty"),
        (
            "a,b\n\"c,d\ne,f\n",
            2,
            "a cell goes on over a line end; a `\"` may not be closed",
        ),
    ] {
        let error = Model::from_tables([("like.csv", text)]).unwrap_err();
        let first = &error.diagnostics()[0];
        assert_eq!((first.place.line, first.message.as_str()), (line, message));
    }
}

#[test]
fn a_variable_that_no_atom_restricts_tries_every_entity() {
    let names: Vec<String> = (0..150).map(|number| format!("i{number}")).collect();
    for odd in [0, 7, 8, 71, 72, 149] {
        let others = names.iter().filter(|name| **name != names[odd]);
        let plain: Vec<&str> = others.map(String::as_str).collect();
        let loops: Vec<String> = names.iter().map(|it| format!("({it}, {it})")).collect();
        let text = format!(
            "plain => {{{}}}\nsame => {{{}}}",
            plain.join(", "),
            loops.join(", ")
        );
        let model = Model::parse(&text).unwrap();
        let witness = format!("true (witness: x = i{odd})");
        assert_eq!(value(&model, "∃x. ¬plain(x)"), witness);
        let everyone = value(&model, "∀x y. plain(x) ∨ plain(y) ∨ x = y");
        assert!(everyone.starts_with("true"), "{everyone}");
        let distinct = value(&model, "∀x y. same(y, x) ∨ plain(y)");
        assert!(distinct.starts_with("false"), "{distinct}");
    }
}
