//! Each kind of LFG annotation, on grammars of a few lines.

use crate::common::{grammar, readings};
use crate::{fails, outcome, refused, value};

/// A grammar in which `x y` is one f-structure with these annotations, and `z` may follow.
fn pair(first: &str, second: &str) -> tacg::Grammar {
    grammar(&format!(
        "rule s -> p w {{↑ = ↓}}?\nrule p -> a b\nx : a {{{first}}}\ny : b {{{second}}}\nz : w"
    ))
}

#[test]
fn ascii_spellings_mean_the_same() {
    let unicode =
        "rule s -> n {(↑ TOPIC) = ↓, ↓ = ⇓_x} v {↑ = ↓} a {↓ ∈ (↑ ADJ), ↓ ∈c (↑ ADJ), ↑ ∉ (↑ ADJ)}
it : n {(↑ PRED) = ‘it’, ¬(↑ CASE), (↑ PRED) ≠ x}
ran : v {(↑ PRED) = 'run⟨(↑ SUBJ)⟩', (↑ SUBJ) = ⇑_x}
off : a {(↑ F) = +, (↑ F) =c +}";
    let ascii =
        "rule s -> n {(^ TOPIC)=!, !=!!_x} v {^=!} a {! in (^ADJ), ! in_c (^ ADJ), ^ ~in (^ ADJ)}
it : n {(^ PRED) = 'it', ~(^ CASE), (^ PRED) ~= x}
ran : v {(^ PRED) = 'run((^ SUBJ))', (^ SUBJ) = ^^_x}
off : a {(^ F)=+, (^ F)=c+}";
    let found = readings(&grammar(unicode), "it ran off");
    assert_eq!(found.len(), 1);
    assert_eq!(found, readings(&grammar(ascii), "it ran off"));
}

#[test]
fn plain_grammars_keep_their_arrows_and_keywords() {
    let plain = grammar(
        "template, schema, principle, governable, inert, complete : ↑ = {↑, ^, !, +, a'b, ~c, ∈}
rule s -> ↑ = \\x. x
schema : np?",
    );
    assert_eq!(readings(&plain, "schema")[0].1, "{↑, ^, !, +, a'b, ~c, ∈}");
}

#[test]
fn equations_unify_and_share() {
    assert_eq!(
        value(&pair("(↑ a b) = 1", "2 = ((↑ a) c)"), "x y", "f-structure"),
        "[a: [b: 1, c: 2]]"
    );
    assert_eq!(
        value(&pair("(↑ a) = (↑ b)", "(↑ b c) = 1"), "x y", "f-structure"),
        "[a: T1 & [c: 1], b: T1]"
    );
    assert_eq!(
        value(&pair("(↑ a) = c", "(↑ b)=cat"), "x y", "f-structure"),
        "[a: c, b: cat]"
    );
    assert_eq!(
        value(
            &pair("(↑ a) = b, (↑ (↑ a)) = $word", ""),
            "x y",
            "f-structure b"
        ),
        "x"
    );
    fails(&pair("(↑ a) = 1", "(↑ a) = 2"), "x y", "uniqueness fails: ");
    fails(&pair("(↑ a) = 1", "(↑ a b) = 2"), "x y", "uniqueness");
    fails(
        &pair("(↑ (↑ a)) = 1", ""),
        "x y",
        "the attribute (↑ a) fails",
    );
}

#[test]
fn constraints_look_at_the_whole_sentence_in_either_order() {
    for (constraint, definition, holds) in [
        ("(↑ a) =c 1", "(↑ a) = 1", true),
        ("(↑ a) =c 1", "(↑ a) = 2", false),
        ("(↑ a) =c 1", "", false),
        ("(↑ a) =c 1", "(↑ a) = (↑ b)", false),
        ("(↑ a) =c (↑ b)", "(↑ a) = 1, (↑ b) = 1", true),
        ("(↑ a) =c (↑ b)", "(↑ a) = (↑ b), (↑ a c) = 1", true),
        ("(↑ a) =c (↑ b)", "(↑ a c) = 1, (↑ b d) = 1", false),
        ("(↑ (↑ a) c) =c 1", "(↑ a) = b, (↑ b c) = 1", true),
        ("(↑ a b)", "(↑ a b) = 1", true),
        ("(↑ a b)", "(↑ a c) = 1", false),
        ("(↑ a b)", "(↑ a) = 1", false),
        ("(↑ in b)", "(↑ in b) = 1", true),
        ("(↑ p) =c 'go'", "(↑ p) = 'go'", true),
        ("1 ∈c (↑ a)", "2 ∈ (↑ a), 1 ∈ (↑ a)", true),
        ("1 ∈c (↑ a)", "2 ∈ (↑ a)", false),
    ] {
        for (constraint, holds) in [
            (constraint.to_owned(), holds),
            (format!("~{constraint}"), !holds),
            (format!("~[{constraint}]"), !holds),
            (format!("~({constraint})"), !holds),
        ] {
            for grammar in [pair(&constraint, definition), pair(definition, &constraint)] {
                let found = outcome(&grammar, "x y");
                assert_eq!(
                    found.is_ok(),
                    holds,
                    "{constraint} with {definition}: {found:?}"
                );
            }
        }
    }
}

#[test]
fn a_constraint_adds_nothing() {
    assert_eq!(
        value(
            &pair("~(↑ a b), (↑ c) ≠ 1", "(↑ d) = 1"),
            "x y",
            "f-structure"
        ),
        "[d: 1]"
    );
}

#[test]
fn a_constraint_fails_as_soon_as_it_must() {
    for (constraint, definition, place) in [
        ("(↑ a) =c 1", "(↑ a) = 2", "x y"),
        ("(↑ a) ≠ 1", "(↑ a) = 1", "x y"),
        ("~(↑ a)", "(↑ a) = 1", "x y"),
        ("(↑ a b)", "(↑ a) = 1", "x y"),
        ("~(↑ a), (↑ a) = 1", "", "x"),
        // The last word might still have defined it.
        ("(↑ a)", "", "x y z"),
    ] {
        fails(
            &pair(constraint, definition),
            "x y z",
            &format!("at \"{place}\""),
        );
    }
    // Nothing further up can reach a member of a set, or what is declared complete.
    for annotations in ["↓ ∈ (↑ set)", "(↑ b) = ↓, complete ↓"] {
        let text =
            format!("rule s -> p w\nrule p -> a {{{annotations}}} w\nx : a {{(↑ a)}}\nz : w");
        fails(&grammar(&text), "x z z", "at \"x z\"");
    }
}

#[test]
fn equated_sets_are_united() {
    let sets = pair("1 ∈ (↑ a), 2 ∈ (↑ a)", "2 ∈ (↑ a), 3 ∈ (↑ a)");
    assert_eq!(readings(&sets, "x y").len(), 1);
    assert_eq!(value(&sets, "x y", "f-structure a"), "{1, 2, 3}");
    fails(&pair("1 ∈ (↑ a)", "(↑ a) = 1"), "x y", "uniqueness");
}

#[test]
fn each_use_of_a_semantic_form_is_a_new_one() {
    fails(
        &pair("(↑ p) = 'it'", "(↑ p) = 'it'"),
        "x y",
        "uniqueness fails: it is used twice",
    );
    assert!(outcome(&pair("(↑ p) = it", "(↑ p) = it"), "x y").is_ok());
}

#[test]
fn semantic_forms_govern() {
    let go = "(↑ p) = 'go<(↑ s)>'";
    let rain = "(↑ p) = 'rain<>(↑ s)'";
    assert_eq!(
        value(&pair(go, "(↑ s p) = 'it'"), "x y", "f-structure p"),
        "go(s)"
    );
    fails(
        &pair(go, ""),
        "x y",
        "completeness fails: go(s) lacks its s",
    );
    fails(&pair(go, "(↑ s num) = sg"), "x y", "completeness");
    assert!(outcome(&pair(rain, "(↑ s form) = it"), "x y").is_ok());
    fails(&pair(rain, ""), "x y", "completeness");
    fails(
        &pair(go, "(↑ s p) = 'it', (↑ s s p) = 'it'"),
        "x y",
        "coherence fails: it does not govern s",
    );
    fails(
        &pair(go, "(↑ s p) = 'it', (↑ a s p) = 'it'"),
        "x y",
        "coherence fails: s is governed by no",
    );
    // A form under an attribute that never has arguments is no predicate.
    assert!(outcome(&pair("(↑ q) = 'the', (↑ s p) = 'it'", go), "x y").is_ok());

    let unlisted = "x : s {(↑ p) = 'go', (↑ o p) = 'it'}";
    assert!(outcome(&grammar(unlisted), "x").is_ok());
    fails(
        &grammar(&format!("{unlisted}\ngovernable o")),
        "x",
        "coherence",
    );
}

#[test]
fn alternatives_give_an_outcome_each() {
    let either = "(↑ a) = 1, (↑ b) = 1 | (↑ a) = 2, {(↑ b) = 2 | (↑ b) = 3}";
    assert_eq!(readings(&pair(either, ""), "x y").len(), 3);
    assert_eq!(
        value(&pair(either, "(↑ b) =c 3"), "x y", "f-structure a"),
        "2"
    );
}

#[test]
fn daughters_may_be_optional_repeated_or_a_choice() {
    let phrase = grammar(
        "rule s -> d {↑ = ↓}? (a;b) {↑ = ↓}? a {↓ ∈ (↑ mods)}* n[num: N] {↓ ∈ (↑ all)}+ v[num: N]
the : d\nbig, red : a {(↑ p) = $word}\nsuch : b\ndog : n[num: sg]\ndogs : n[num: pl]\nrun : v[num: pl]",
    );
    assert_eq!(
        value(&phrase, "dogs run", "c-structure"),
        "s(n(dogs), v(run))"
    );
    assert_eq!(
        value(&phrase, "the such big red dogs dogs run", "c-structure"),
        "s(d(the), b(such), a(big), a(red), n(dogs), n(dogs), v(run))"
    );
    fails(&phrase, "the run", "no proof");
    fails(&phrase, "dog dogs run", "no proof");
}

#[test]
fn annotations_mix_with_sorts_morphemes_costs_and_slashes() {
    let mixed = grammar(
        r"sort sg, pl < number
sort f = [num: number, pred: _]
class noun
class plural after noun
morph noun dog : n {(↑ pred) = '$word'} @ 1
morph plural s : pl {(↑ num) = pl, (↑ num) =c number}
rule np -> n pl {↑ = ↓}? @ 2
run : np\s = \[f-structure|pred: Who]. run(Who)
cats : np {(↑ num)}",
    );
    assert_eq!(readings(&mixed, "dogs run"), [(3, "run(dog)".to_owned())]);
    fails(&mixed, "cats run", "the constraint (↑ num) does not hold");
}

#[test]
fn mistakes_are_refused() {
    for (text, because) in [
        ("x : s {(↑ a) = ↓}", "there is no daughter here"),
        ("x : s {(a b) = c}", "a path begins with"),
        ("x : s {(↑ ↑) = c}", "cannot be an attribute"),
        ("x : s {past}", "a template is called with `@`"),
        ("x : s {(↑ a) = b (↑ c) = d}", "expected `,`, `|` or `}`"),
        ("x : s {(↑ a) = }", "expected an arrow, a path"),
        ("x : s {(↑ a = b}", "expected an attribute or `)`"),
        ("x : s {(↑ a) = 'go}", "expected `'`"),
        (
            "x : s {↑ = 'go'}",
            "a semantic form is the value of an attribute",
        ),
        (
            "x : s {(↑ a p) = 'go<(↑ s)>'}",
            "is no function of the f-structure",
        ),
        ("x : s {↑ ∈ a}", "cannot be a set"),
        ("x : s {(↑ a) = $span}", "the only built-in"),
        ("x : s {(↑ a) = b} = c", "take the place of"),
        ("x : s/s {(↑ a) = b}", "one basic category"),
        ("x : s {@pasd}\ntemplate past = {}", "did you mean `past`?"),
        (
            "x : s {@t}\ntemplate t(A) = {}",
            "takes 1 argument(s), not 0",
        ),
        (
            "x : s {@t}\ntemplate t = {@t, @t}",
            "does a name stand for itself?",
        ),
        ("template t = {}\ntemplate t = {}", "already defined"),
        (
            "sort f = [a: _]\nx : s {(↑ b) = c}",
            "no sort has the attribute `b`",
        ),
        ("rule s -> (a;b) {↑ = ↓}*", "give it a name"),
        (
            &format!("rule s -> {}", "a {↑ = ↓}? ".repeat(20)),
            "past the limit",
        ),
        (
            &format!("x : s {}↑{}", "{".repeat(5_000), "}".repeat(5_000)),
            "nesting limit",
        ),
        (
            &format!("x : s {{~{}↑{}}}", "(".repeat(5_000), ")".repeat(5_000)),
            "nesting limit",
        ),
    ] {
        refused(text, because);
    }
}
