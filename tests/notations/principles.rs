//! Schemata and principles, with paths, `$if` and `inert`.

use crate::common::{grammar, readings};
use crate::{fails, refused, value};

const SIGNS: &str = r"
schema left : s -> s s = \H D. [HEAD_DTR: H]
schema lone : s -> w = \H. [HEAD_DTR: H] @ 1
a : w = [CAT|HEAD: a, PHON: <a>]
b : w = [CAT|HEAD: b, PHON: <b>]
principle head = [CAT|HEAD: H, HEAD_DTR|CAT|HEAD: H]
principle order = \_ Daughters. [PHON: words(Daughters)]
let words = \Signs. $if(Signs <= <>, <>, (\<[PHON: P], ...Rest>. <...P, ...words(Rest)>)(Signs))
";

#[test]
fn a_principle_holds_for_every_schema() {
    let signs = grammar(SIGNS);
    assert_eq!(value(&signs, "b", "CAT HEAD"), "b");
    assert_eq!(value(&signs, "a b b", "CAT HEAD"), "a");
    assert_eq!(value(&signs, "a b b", "PHON"), "<a, b, b>");
    assert_eq!(readings(&signs, "a b")[0].0, 2);
}

#[test]
fn it_holds_for_a_schema_from_another_file_but_for_no_rule() {
    let more = r"schema right : t -> s s = \D H. [HEAD_DTR: H]
rule u -> s s = \D H. [HEAD_DTR: H]";
    let load = |goal| {
        tacg::Loader::new()
            .text("signs", SIGNS)
            .text("more", more)
            .goal(goal)
            .load()
            .unwrap()
    };
    assert_eq!(value(&load("t"), "a b", "CAT HEAD"), "b");
    assert!(
        crate::outcome(&load("u"), "a b")
            .unwrap()
            .get("CAT")
            .is_none()
    );
}

#[test]
fn the_reason_names_the_principle_and_the_schema() {
    fails(
        &grammar(&format!("{SIGNS}principle only-a = [CAT|HEAD: a]")),
        "b",
        "the only-a principle in the lone schema",
    );
    fails(
        &grammar(&format!("{SIGNS}c : w = c")),
        "c",
        "the head principle in the lone schema",
    );
    fails(
        &grammar("schema x : s -> w = \\H. H & a\nb : w"),
        "b",
        "the x schema fails: b does not unify with a",
    );
}

#[test]
fn a_principle_may_hold_of_some_phrases_only() {
    let some = grammar(&format!(
        r"{SIGNS}principle mark = \Mother _. $if(Mother <= [CAT|HEAD: a], [MARK: +], _)"
    ));
    assert_eq!(value(&some, "a b", "MARK"), "+");
    assert!(crate::outcome(&some, "b a").unwrap().get("MARK").is_none());
}

#[test]
fn if_takes_one_branch_and_binds_nothing() {
    let meaning =
        |text: &str| readings(&grammar(&format!("sort dog < animal\nx : s = {text}")), "x");
    assert_eq!(
        meaning("$if(dog <= animal, yes, ⊥ & ⊥)"),
        [(0, "yes".to_owned())]
    );
    assert_eq!(
        meaning("$if(animal <= dog, ⊥ & ⊥, no)"),
        [(0, "no".to_owned())]
    );
    assert_eq!(
        meaning("<$if(X <= [a: b], yes, no), X>"),
        [(0, "<no, X1>".to_owned())]
    );
    assert_eq!(meaning("$if((dog | rock) <= animal, yes, no)").len(), 2);
    assert!(meaning(r"\x. $if(x <= dog, yes, no)")[0].1.contains("$if"));
}

#[test]
fn inert_attributes_change_no_reading_and_spare_the_parses_of_a_bad_sentence() {
    let text = r"rule s -> n v = \N V. N & V
rule n -> n n = \L R. [num: pl, parts: <L, R>]
dog : n = [num: sg]
run : v = [num: pl]
runs : v = [num: sg]
";
    let plain = grammar(text);
    let inert = grammar(&format!("{text}inert parts"));
    assert_eq!(readings(&inert, "dog dog dog dog run").len(), 5);
    assert_eq!(
        readings(&inert, "dog dog dog dog run"),
        readings(&plain, "dog dog dog dog run")
    );
    fails(
        &inert,
        &format!("{}runs", "dog ".repeat(30)),
        "pl does not unify with sg",
    );
}

#[test]
fn mistakes_are_refused() {
    refused("schema x : s -> a b", "a schema needs `= MEANING`");
    refused("schema x s -> a", "expected `:` and a rule");
    refused(
        "principle p = a\nprinciple p = b",
        "`principle p` is already defined",
    );
    refused("x : s = $if(a, b, c)", "write `$if(VALUE <= MARKER");
    refused("x : s = [a|: b]", "expected an attribute");
    refused("sort f = [parts: _]\ninert part", "did you mean `parts`?");
    refused(
        "include \"hpsg\"\nx : s = noun[VFORM: fin]",
        "`VFORM` is an attribute of `verb`, not of `noun`",
    );
}
