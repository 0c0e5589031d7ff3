//! `tacg import nltk`. The grammars beside this file are also compared with NLTK itself, by
//! `.ci/checks/nltk_import.py`.

mod ccg;
#[path = "../common/mod.rs"]
mod common;
mod data;
mod probabilities;
mod refusals;

use common::{Output, grammar, readings, tacg};
use tacg::{Grammar, Limit, Rejection};

fn run(name: &str, text: impl AsRef<[u8]>) -> Output {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join(name), text).unwrap();
    tacg(
        &["import", "nltk", folder.path().join(name).to_str().unwrap()],
        "",
    )
}

fn import(name: &str, text: impl AsRef<[u8]>) -> Grammar {
    let output = run(name, text);
    assert_eq!(output.status, 0, "{}", output.stderr);
    grammar(&output.stdout)
}

fn count(grammar: &Grammar, sentence: &str) -> u64 {
    match grammar.prove(sentence) {
        Ok(parse) => parse.count().to_u64().unwrap(),
        Err(Rejection::Limit(limit)) => panic!("{sentence}: {limit}"),
        Err(_) => 0,
    }
}

#[track_caller]
fn assert_counts(grammar: &Grammar, expected: &[(&str, u64)]) {
    let found: Vec<_> = expected
        .iter()
        .map(|(sentence, _)| (*sentence, count(grammar, sentence)))
        .collect();
    assert_eq!(found, expected);
}

fn meanings(grammar: &Grammar, sentence: &str) -> Vec<String> {
    let mut meanings: Vec<String> = readings(grammar, sentence)
        .into_iter()
        .map(|(_, meaning)| meaning)
        .collect();
    meanings.sort();
    meanings
}

#[test]
fn words_match_as_tokens_do() {
    let text = r#"S -> W | W S
W -> "'d" | "doesn't" | "doesn" | "'t" | '.' | 'a.m.' | 'a' | 'm' | 'May' | 'may' | '"' | '%' | 'rule' | '$5' | '\' | 'x'"#;
    let grammar = import("words.cfg", text);
    assert_counts(
        &grammar,
        &[
            ("doesn't", 1),
            ("a.m. .", 1),
            ("May 'd", 1),
            ("\" % rule $5 \\", 1),
            ("A", 0),
            ("a.", 0),
            ("a !", 0),
        ],
    );
}

#[test]
fn without_meanings_a_reading_is_the_tree() {
    let grammar = import(
        "tree.cfg",
        "S -> NP 'and' NP\nNP -> Det N\nDet -> 'the' |\nN -> 'owls'",
    );
    let tree = r#""S"("NP"("Det"(the), "N"(owls)), and, "NP"("Det", "N"(owls)))"#;
    assert_eq!(meanings(&grammar, "the owls and owls"), [tree]);
}

#[test]
fn empty_productions_keep_their_counts() {
    let grammar = import("optional.cfg", include_str!("optional.cfg"));
    assert_counts(
        &grammar,
        &[
            ("a x a", 28),
            ("b b x b p.m.", 1),
            ("a b a b x a b a a", 1),
            ("b b b x b", 0),
        ],
    );
    let many = import(
        "many.cfg",
        format!("S -> {}'x'\nA -> 'a' |", "A ".repeat(60)),
    );
    assert_counts(&many, &[("x", 1), ("a x", 60), ("a a a x", 34_220)]);
    let twice = import("twice.cfg", "S -> A A 'x'\nA -> B | C | 'a'\nB ->\nC ->");
    assert_counts(&twice, &[("x", 4), ("a x", 4), ("a a x", 1)]);
}

#[test]
fn a_long_rule_keeps_its_features_and_meanings_when_it_is_cut_up() {
    let daughters: String = (0..9).map(|at| format!("A[N=?n, SEM=?a{at}] ")).collect();
    let text = format!(
        "%start S\nS[SEM=<both(?a0, ?a8)>] -> {daughters}'x'\nA[SEM=<none>] ->\nA[N=1, SEM=<one>] -> '1'\nA[N=2, SEM=<two>] -> '2'"
    );
    let grammar = import("long.fcfg", text);
    assert_counts(&grammar, &[("1 1 x", 36), ("1 2 x", 0)]);
    assert_eq!(
        meanings(&grammar, "2 x"),
        ["both(none, none)", "both(none, two)", "both(two, none)"]
    );
}

#[test]
fn empty_productions_keep_their_meanings() {
    let grammar = import("silent.fcfg", include_str!("silent.fcfg"));
    assert_eq!(meanings(&grammar, "hoot often"), ["often(hoot(they))"]);
    assert_eq!(meanings(&grammar, "don't hoot"), ["not(hoot(they))"]);
    assert_counts(
        &grammar,
        &[("owls don't hoot", 1), ("owl hoots", 0), ("hoots", 0)],
    );
}

#[test]
fn a_category_without_a_slash_has_none() {
    let text = "S -> NP VP | NP S/NP\nS/?x -> NP VP/?x\nVP -> V NP\nVP/?x -> V NP/?x\nNP/NP ->\nNP -> 'we' | 'owls'\nV -> 'hear'";
    assert_counts(
        &import("gaps.fcfg", text),
        &[
            ("we hear owls", 1),
            ("owls we hear", 1),
            ("we hear", 0),
            ("owls we hear owls", 0),
        ],
    );
}

#[test]
fn values_are_equal_when_python_says_so() {
    let grammar = import("values.fcfg", include_str!("values.fcfg"));
    assert_counts(
        &grammar,
        &[
            ("plus one", 2),
            ("three three", 2),
            ("three text", 0),
            ("pair pair", 2),
            ("a three", 0),
        ],
    );
    assert_counts(
        &grammar,
        &[("shared a", 1), ("shared three", 0), ("apart three", 1)],
    );
}

#[test]
fn productions_that_give_one_tree_give_one_proof() {
    let grammar = import("values.fcfg", include_str!("values.fcfg"));
    assert_counts(
        &grammar,
        &[
            ("owls hoot", 1),
            ("owl hoots", 1),
            ("sheep hoot", 2),
            ("sheep hoots", 1),
        ],
    );
    let crossed = run(
        "crossed.fcfg",
        "S -> A[F=?x, G=b]\nS -> A[F=a, G=?y]\nA[F=a, G=b] -> 'x'",
    );
    assert!(
        crossed
            .stderr
            .contains(":2:1: where this production and another"),
        "{}",
        crossed.stderr
    );
}

#[test]
fn tuples_and_sets_are_joined() {
    let grammar = import("stores.fcfg", include_str!("stores.fcfg"));
    assert_eq!(
        meanings(&grammar, "Ada heard Ada"),
        ["[CORE: heard(ada, ada), STORE: <>, WHO: {ada}]"]
    );
    let text = "%start S\nS[SEM=(?a + and + ?b)] -> A[SEM=?a] A[SEM=?b]\nA[SEM=x] -> 'x'\nA[SEM=(y, z)] -> 'yz'";
    assert_eq!(
        meanings(&import("joined.fcfg", text), "x yz"),
        ["<x, and, y, z>"]
    );
}

#[test]
fn a_meaning_that_is_tested_stays_in_the_category_too() {
    let text = "%start S\nS[SEM=?x] -> A[SEM=?x] A[SEM=?x]\nA[SEM=a] -> 'a'\nA[SEM=b] -> 'b'";
    let grammar = import("tested.fcfg", text);
    assert_eq!(meanings(&grammar, "b b"), ["b"]);
    assert_eq!(count(&grammar, "a b"), 0);
}

#[test]
fn a_meaning_can_be_passed_down() {
    let text = "%start S\nS[SEM=?v] -> N[SEM=?n] V[SUBJ=?n, SEM=?v]\nN[SEM=<ada>] -> 'Ada'\nV[SUBJ=?x, SEM=<hum(?x)>] -> 'hums'";
    assert_eq!(
        meanings(&import("down.fcfg", text), "Ada hums"),
        ["[SEM: hum(ada)]"]
    );
}

#[test]
fn a_cycle_of_unary_productions_is_a_limit() {
    let grammar = import("cycle.cfg", "S -> A E\nA -> S | 'a'\nE ->");
    assert!(matches!(
        grammar.prove("a"),
        Err(Rejection::Limit(Limit::Cycle))
    ));
}

#[test]
fn latin_1_is_read() {
    let grammar = import(
        "latin.cfg",
        b"# Gr\xfc\xdfe\r\nS -> 'caf\xe9' \\\r\n  'cr\xe8me'\r\n",
    );
    assert_eq!(count(&grammar, "café crème"), 1);
}

#[test]
fn the_format_is_told_by_the_text_if_need_be() {
    assert_eq!(count(&import("a.txt", "S -> A/B\nA/B -> '['"), "["), 1);
    assert_eq!(count(&import("b.txt", "S -> A[+F]\nA[-F] -> 'a'"), "a"), 0);
    assert_eq!(count(&import("c.txt", ":- S\na => S"), "a"), 1);
}

#[test]
fn exact_tokens_keep_their_widths_and_quotes() {
    let exact =
        grammar("tokens exact\nＡ, \"’s\", \"“\\\"\", cafe\u{301} : s\nA : s/s\n\"'s\" : s\\s");
    assert_counts(
        &exact,
        &[
            ("Ａ", 1),
            ("A", 0),
            ("A ’s 's", 2),
            ("'s", 0),
            ("“\"", 1),
            ("café", 1),
            ("cafe\u{301}", 1),
        ],
    );
}

#[test]
fn words_that_differ_only_in_width_or_quotes_stay_apart() {
    let text = "S -> \"'s\" | '’s' | 'Ａ' 'x' | 'A' 'y' | '“'";
    assert_counts(
        &import("g.cfg", text),
        &[
            ("'s", 1),
            ("’s", 1),
            ("Ａ x", 1),
            ("A x", 0),
            ("A y", 1),
            ("“", 1),
            ("\"", 0),
        ],
    );
    let lexicon = import("g.ccg", ":- S, N\nＡ => S\nA => N");
    assert_counts(&lexicon, &[("Ａ", 1), ("A", 0)]);
}

#[test]
fn an_empty_word_is_one_that_no_sentence_has() {
    let text = "S -> 'go' B\nB -> 'on' | ''";
    assert_counts(&import("g.cfg", text), &[("go on", 1), ("go", 0)]);
    assert!(
        run("g.cfg", text)
            .stderr
            .contains(":2:1: no token is empty")
    );
}

#[test]
fn a_meaning_that_only_selects_leaves_the_tree() {
    let text = "S -> N[SEM=animate] 'runs'\nN[SEM=animate] -> 'cat'\nN[SEM=<rock>] -> 'rock'";
    let grammar = import("g.fcfg", text);
    assert_eq!(meanings(&grammar, "cat runs"), [r#""S"("N"(cat), runs)"#]);
    assert_eq!(count(&grammar, "rock runs"), 0);
}

#[test]
fn a_cycle_has_a_warning_unless_features_break_it() {
    let optional = run("g.cfg", "S -> NP 'go'\nNP -> NP Opt | 'we'\nOpt -> 'all' |");
    assert!(optional.stderr.contains(":2:1: `NP` may derive itself"));
    let levels = run("g.fcfg", "N[BAR=2] -> N[BAR=1]\nN[BAR=1] -> 'owl'");
    assert_eq!(levels.stderr, "");
}

#[test]
fn a_stored_variable_is_new_at_each_use() {
    let text =
        "%start S\nS[SEM=<see(?a, ?b)>] -> N[SEM=?a] N[SEM=?b]\nN[SEM=<owl(@x, @x)>] -> 'owl'
N[SEM=<of(?n, @x)>] -> 'the' N[SEM=?n]";
    let grammar = import("g.fcfg", text);
    assert_eq!(
        meanings(&grammar, "owl owl"),
        ["see(owl(X1, X1), owl(X2, X2))"]
    );
    assert_eq!(
        meanings(&grammar, "the the owl owl"),
        ["see(of(of(owl(X1, X1), X2), X3), owl(X4, X4))"]
    );
}

#[test]
fn an_imported_meaning_has_a_formula() {
    let formula = |name: &str, text: &str, sentence: &str| {
        let parse = import(name, text).prove(sentence).unwrap();
        let reading = parse.readings().next().unwrap().unwrap();
        reading.formula.unwrap().to_string()
    };
    let features = r"%start S
S[SEM=<?np(?vp)>] -> NP[SEM=?np] VP[SEM=?vp]
NP[SEM=<\P.all x.(owl(x) & x != ada -> P(x))>] -> 'others'
VP[SEM=<\x.-exists y.(see(x,y) | hear(x,y))>] -> 'doze'";
    assert_eq!(
        formula("g.fcfg", features, "others doze"),
        "∀x. owl(x) ∧ ¬(x = ada) → ¬∃y. see(x, y) ∨ hear(x, y)"
    );
    let lexicon = ":- S, NP\nAda => NP {ada}\nhums => S\\NP {\\x.hum(x)}";
    assert_eq!(formula("g.ccg", lexicon, "Ada hums"), "hum(ada)");
    let stores = include_str!("stores.fcfg");
    assert_eq!(
        formula("g.fcfg", stores, "Ada heard Ada"),
        "heard(ada, ada)"
    );
}
