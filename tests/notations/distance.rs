//! ⇑ and ⇓.

use crate::common::{grammar, readings};
use crate::{fails, outcome, refused, value};

const CLAUSES: &str = "rule s -> np {(↑ subj) = ↓} v np {(↑ obj) = ↓}? s {(↑ comp) = ↓}?
rule np -> {↑ = ⇑_np}
Al, Bo, Cy : np {(↑ pred) = '$word'}
saw : v {(↑ pred) = 'see<(↑ subj) (↑ obj)>'}
said : v {(↑ pred) = 'say<(↑ subj) (↑ comp)>'}
";

#[test]
fn a_gap_may_lie_at_any_depth() {
    let topics = grammar(&format!(
        "{CLAUSES}start top\nrule top -> np {{(↑ topic) = ↓, ↓ = ⇓_np}} s"
    ));
    let sentence = format!("Al {}Cy saw", "Bo said ".repeat(8));
    assert_eq!(readings(&topics, &sentence).len(), 1);
    assert_eq!(
        value(
            &topics,
            &sentence,
            &format!("f-structure {}obj pred", "comp ".repeat(8))
        ),
        "\"Al\""
    );
    fails(&topics, "Al Cy saw Bo", "");
    fails(&grammar(CLAUSES), "Cy saw", "completeness");
}

#[test]
fn two_dependencies_nest_unless_a_node_is_bounding() {
    let text = |bounding| {
        format!(
            "{CLAUSES}start top\nrule top -> np {{↓ = ⇓_np}} t\nrule t -> np {{↓ = ⇓_np}} s {{↑ = ↓, {bounding}}}"
        )
    };
    let nested = grammar(&text(""));
    assert_eq!(readings(&nested, "Al Bo saw").len(), 1);
    assert_eq!(
        value(&nested, "Al Bo saw", "f-structure subj pred"),
        "\"Bo\""
    );
    refused(&text("bounding"), "one of its ⇓ meets no ⇑");
}

#[test]
fn entries_may_hold_either_end() {
    let ends = grammar(&format!(
        "{CLAUSES}rule s -> np {{(↑ subj) = ↓}} a s {{(↑ comp) = ↓}}
seems-like : a {{(↑ pred) = 'seem<(↑ comp)>(↑ subj)', (↑ subj) = ⇓_pro}}
him : np {{↑ = ⇑_pro, (↑ case) = acc}}"
    ));
    assert_eq!(
        value(
            &ends,
            "Al seems-like Bo saw him",
            "f-structure comp obj pred"
        ),
        "\"Al\""
    );
    fails(&ends, "Al seems-like Bo saw Cy", "no proof");
    fails(&ends, "Bo saw him", "no proof");
    // An empty np has the other subscript.
    fails(&ends, "Al seems-like Bo saw", "no proof");
}

#[test]
fn a_gap_passes_through_named_categories_and_keeps_their_features() {
    let named = grammar(
        "cat verbs(N) = vp[num: N]
rule s -> np[num: N] {(↑ subj) = ↓} verbs(N) {↑ = ↓, (↑ topic) = ⇓, (↑ topic pred) = 'pro'}
rule verbs(N) -> v[num: N] np {(↑ obj) = ↓}
rule np -> {↑ = ⇑} @ 2
they : np[num: pl]\nsee : v[num: pl]\nsees : v[num: sg]",
    );
    assert_eq!(value(&named, "they see", "f-structure obj pred"), "pro");
    assert_eq!(readings(&named, "they see")[0].0, 2);
    fails(&named, "they sees", "no proof");
}

#[test]
fn an_empty_node_need_not_be_a_gap() {
    let dropped =
        grammar("rule s -> np {(↑ subj) = ↓} v\nrule np -> {(↑ pred) = 'pro'}\nllueve : v");
    assert_eq!(
        value(&dropped, "llueve", "c-structure"),
        "s(np(∅), v(llueve))"
    );
    assert!(outcome(&dropped, "llueve llueve").is_err());
}

#[test]
fn the_variants_of_rules_draw_no_warnings() {
    for name in ["lfg", "hpsg"] {
        let output = crate::common::tacg(&["check", "-g", name], "");
        assert!(
            !(output.stdout + &output.stderr).contains("warning:"),
            "{name}"
        );
    }
}

#[test]
fn mistakes_are_refused() {
    refused("rule s -> np {↓ = ⇓} v", "one of its ⇓ meets no ⇑");
    refused(
        "x : s {↑ = ⇑ | (↑ a) = b}",
        "cannot stand among alternatives",
    );
    refused("x : s {bounding}", "only a daughter");
    refused("rule np[case: acc] -> {↑ = ⇑}", "without features");
    refused("rule np -> {↑ = ↓}", "there is no daughter here");
}
