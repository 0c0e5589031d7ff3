//! Phase 2: the meaning language, and readings found lazily over the forest.

mod common;

use std::collections::BTreeMap;

use common::{below, check, grammar, readings};
use quickcheck::{Arbitrary, Gen};
use tacg::{Grammar, Limit, Loader};

const SORTS: &str = "sort a1, a2 < a, b\nsort a3 < a\nsort c\n";

/// The readings of one meaning, as `cost: meaning`.
fn value(meaning: &str) -> String {
    let all = readings(&grammar(&format!("{SORTS}w : s = {meaning}")), "w");
    all.iter()
        .map(|(cost, meaning)| format!("{cost}: {meaning}"))
        .collect::<Vec<_>>()
        .join(" / ")
}

#[track_caller]
fn all_hold(table: &[(&str, &str)]) {
    let wrong: Vec<_> = table
        .iter()
        .map(|(meaning, wanted)| (meaning, wanted, value(meaning)))
        .filter(|(_, wanted, got)| got != *wanted)
        .collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn match_takes_the_first_pattern_that_describes_the_value_and_adds_nothing() {
    all_hold(&[
        (
            r"$match(f(a, b), \f(X). one, \f(X, Y). two(Y), \_. other)",
            "0: two(b)",
        ),
        (
            r"$match(V, \a. symbol, \f(_). term, \X. variable(X))",
            "0: variable(X1)",
        ),
        (
            r"$match([p: a1], \[q: _]. q, \[p: a, q: $absent]. p)",
            "0: p",
        ),
        (
            r"$match([p: a], \[p: a1]. narrow, \[p: X, ...R]. <X, R>)",
            "0: <a, []>",
        ),
        (
            r"$match(f(V, W), \f(X, X). same, \_. different)",
            "0: different",
        ),
        (
            r"$match(<a, f(b), f(c)>, \<...A, f(X), ...B>. <A, X, B>)",
            "0: <<a>, b, <f(c)>>",
        ),
        (
            r"$match({f(a), g(b)}, \{g(X), ...R}. <X, R>)",
            "0: <b, {f(a)}>",
        ),
        (r"$match(g(c), \(f(X) | g(X)). X)", "0: c"),
        (
            r"$match(f(a, b), \$term(F, <_, ...R>). $term(F, R))",
            "0: f(b)",
        ),
        (r"(\k. $match(b, \(k & _). yes, \_. no))(c)", "0: no"),
        (r"$match(a, \b. c)", ""),
        (r"$join(tall, degree)", "0: tall_degree"),
        (
            r"$note(verb, sing)(tom, $note(name, ann))",
            "0: sing(tom, ann)",
        ),
        (
            r"$match($note(verb, sing)(tom), \$note(Tag, _, _). Tag)",
            "0: verb",
        ),
    ]);
}

#[test]
fn subsumption_keeps_what_disjunctions_share() {
    let subsumes = |general: &str, specific: &str| {
        value(&format!("$if(({specific}) <= ({general}), yes, no)")) == "0: yes"
    };
    let shared = "<f(X) | g, f(X) | g>";
    assert!(subsumes(shared, "<f(x) | g, f(x) | g>"));
    assert!(!subsumes(shared, "<f(x) | g, f(y) | g>"));
    assert!(subsumes("<f(X) | g, f(Y) | g>", "<f(x) | g, f(y) | g>"));
    // Which alternative of the first fits depends on what the second is.
    assert!(subsumes(
        "<f(X, _) | f(_, X) | g, h(X) | g>",
        "<f(x, y) | g, h(x) | h(y)>"
    ));
    assert!(!subsumes(
        "<f(X, _) | f(_, X) | g, h(X) | g>",
        "<f(x, y) | g, h(x) | h(z)>"
    ));
    let many = format!("<{}>", ["f(_) | g"; 40].join(", "));
    assert!(subsumes(&many, &many.replace('_', "x")));
}

#[test]
fn and_between_different_terms_fails_with_a_hint() {
    let grammar = grammar("w : s = red(x) & book(x)");
    let parse = grammar.prove("w").unwrap();
    let mut readings = parse.readings();
    assert!(readings.next().is_none());
    assert!(
        readings
            .failure()
            .unwrap()
            .contains("write a formula after `:=`")
    );
}

#[test]
fn markers_can_be_ignored() {
    let grammar =
        grammar("sort chair, person\nit : np = chair\nsings : np\\s = \\(X <= person). sing(X)");
    let parse = grammar.prove("it sings").unwrap();
    assert_eq!(parse.readings().count(), 0);
    let reading = parse.readings().ignoring_markers().next().unwrap().unwrap();
    assert_eq!(reading.meaning.to_string(), "sing(chair)");
}

#[test]
fn the_cases_of_the_language_give_their_verdicts_counts_and_costs() {
    for name in [
        "agreement",
        "case-frames",
        "montague",
        "pitfalls",
        "structures",
        "word-order",
    ] {
        let cases = std::fs::read_to_string(format!(
            "{}/tests/cases/{name}.jsonl",
            env!("CARGO_MANIFEST_DIR")
        ))
        .unwrap();
        let wanted: Vec<serde_json::Value> = cases
            .lines()
            .map(|line| serde_json::from_str(line).unwrap())
            .collect();
        let input: String = wanted
            .iter()
            .map(|case| format!("{}\n", case["input"].as_str().unwrap()))
            .collect();
        let got = common::tacg(
            &[
                "eval",
                "--all",
                "--json",
                "-g",
                &format!("tests/cases/{name}.tacg"),
            ],
            input,
        )
        .json();
        let summary = |answer: &serde_json::Value| {
            let unnumbered = |reading: &serde_json::Value| {
                reading["meaning"].to_string().replace(char::is_numeric, "")
            };
            let mut readings: Vec<_> = answer["readings"]
                .as_array()
                .unwrap()
                .iter()
                .map(|r| (r["cost"].as_u64(), unnumbered(r)))
                .collect();
            readings.sort();
            (
                answer["input"].clone(),
                answer["verdict"].clone(),
                answer["proofs"].clone(),
                readings,
            )
        };
        assert_eq!(
            got.iter().map(summary).collect::<Vec<_>>(),
            wanted.iter().map(summary).collect::<Vec<_>>()
        );
    }
}

#[test]
fn sorts_and_checks() {
    all_hold(&[
        ("a & b", "0: a & b"),
        ("a & b & a1", "0: a1"),
        ("a[f: x] & b", "0: (a & b) & [f: x]"),
        ("a & c", ""),
        ("pebble & []", ""),
        ("pebble[f: x]", ""),
        ("f(<= a)", "0: f(X1 ⊆ a)"),
        ("(<= a) & (<= b)", "0: X1 ⊆ (a & b)"),
        ("(<= a) & (<= c)", ""),
        ("(<= a) & a1", "0: a1"),
        ("(<= a1) & a", ""),
        ("(<= (c | b)) & a2", "0: a2"),
        ("(a1 | c | a3) <= a", "0: a1 / 0: a3"),
        ("[f: a1, g: x] <= [f: a]", "0: [f: a1, g: x]"),
        ("[f: a1] <= [f: a, g: x]", ""),
        ("(<= [f: a]) & [f: a3]", "0: [f: a3]"),
    ]);
}

#[test]
fn disjunctions_and_alternatives() {
    all_hold(&[
        ("x | (y | ⊥) | _ | z", "0: x | y | z"),
        ("(x | y) & (z | y | x)", "0: x / 0: y"),
        ("[f: X & (x | y), g: X & y]", "0: [f: y, g: y]"),
        ("x ; y ; x", "0: x / 1: y"),
        (
            "f((x ; y), (x ; y))",
            "0: f(x, x) / 1: f(x, y) / 1: f(y, x) / 2: f(y, y)",
        ),
        (
            r"(\X | R. <X, R>)(x | y | z)",
            "0: <x, y | z> / 1: <y, x | z> / 2: <z, x | y>",
        ),
        (r"(\y | x | R. [r: R])(x | y)", "1: [r: ⊥]"),
        (r"(\X | R. X)(_)", ""),
        (r"(\x | y. ok)(y)", "0: ok"),
        ("⊥ ; x", "1: x"),
        ("[f: ⊥] & [f: ⊥]", ""),
        ("[f: ⊥] & [f: _]", "0: [f: ⊥]"),
    ]);
}

#[test]
fn structures_and_labels() {
    all_hold(&[
        (r"(\L. [L: x, M: y])(k)", "0: [M: y, k: x]"),
        (r"[L: x, f: L]", ""),
        (r"(\[key: K, K: V]. V)([key: f, f: x])", "0: x"),
        (r"(\[f: _, ...R]. R)(a[f: x, g: y])", "0: a[g: y]"),
        (r"[f: x, ...[f: y]]", ""),
        (r"(\S & [f: $absent]. S)([g: y])", "0: [g: y]"),
        (r"(\[f: $absent]. ok)([f: ⊥])", "0: ok"),
        (r"(\[f: $present]. ok)([f: _])", ""),
        (r"[g: y] & [f: $absent]", "0: [g: y]"),
        (r"[g: y] & [g: $absent]", ""),
        ("X & [next: X]", "0: T1 & [next: T1]"),
        ("X & f(X)", "0: T1 & f(T1)"),
        ("X & <x, ...X>", "0: T1 & <x, ...T1>"),
        ("(X & [n: X]) & (Y & [n: [n: Y]])", "0: T1 & [n: T1]"),
        ("<$word, $span>", "0: <w, <0, 1>>"),
    ]);
}

#[test]
fn lists_and_sets() {
    all_hold(&[
        ("<...<x>, y, ...<z>>", "0: <x, y, z>"),
        ("<x, ...R>", "0: <x, ...X1>"),
        ("<x, ...R> & <_, y>", "0: <x, y>"),
        (r"(\<...F, L>. <L, ...F>)(<x, y, z>)", "0: <z, x, y>"),
        ("{x, ...{y, x}}", "0: {x, y}"),
        ("{x, y} & {Y, x}", "0: {x, y}"),
        ("{x, y} & {x}", ""),
        ("{x, ...R} & {y, x}", "0: {x, y}"),
        ("{x, ...R} & {y, ...S}", "0: {x, y, ...X1}"),
        (r"(\{E, ...R}. <E, R>)({x, y})", "0: <x, {y}> / 0: <y, {x}>"),
        ("{x, y} ; {y, x}", "0: {x, y}"),
        ("<> & {}", ""),
    ]);
}

#[test]
fn cyclic_elements_of_a_set_count_once_only_if_they_are_equal() {
    let ring =
        |number: usize, leaf: &str| format!("A{number} & f(B{number} & g(A{number}), h({leaf}))");
    let rings = [ring(1, "x"), ring(2, "y"), ring(3, "x"), ring(4, "y")].join(", ");
    // The inner sets are equal, but pairing them off first compares A1 with A4, and so B1 with B4.
    for depth in 0..24 {
        let before = format!("{}z{}", "p(".repeat(depth), ")".repeat(depth));
        let single = |last: &str| {
            let set = format!("{{t({before}, {{A1, A2}}, B1), t({before}, {{A4, A3}}, {last})}}");
            value(&format!(r"(\_ _. single)(<{rings}>, {set} & {{_}})"))
        };
        assert_eq!(
            [single("B3"), single("B4")],
            ["0: single", ""],
            "at depth {depth}"
        );
    }
}

#[test]
fn a_marker_keeps_its_sharing_and_cycles_inside_disjunctions() {
    let fits = |values: &str, check: &str| {
        value(&format!(r"(\_ _. fits)(<{values}>, {check})")) == "0: fits"
    };
    let ring = |name: &str, leaf: &str| {
        format!("{name}1 & ([f: {name}2] | k(x)), {name}2 & ([f: {name}1] | k({leaf}))")
    };
    assert!(fits(
        "G & ([f: G] | k(x)), S & ([f: S] | k(x))",
        "[f: S] <= [f: G]"
    ));
    assert!(fits(
        &[ring("G", "y"), ring("S", "y")].join(", "),
        "[f: S1] <= [f: G1]"
    ));
    assert!(!fits(
        &[ring("G", "y"), ring("S", "z")].join(", "),
        "[f: S1] <= [f: G1]"
    ));
    for (inner, wanted) in [("x", true), ("y", false)] {
        assert_eq!(
            fits(
                "",
                &format!("<x, [f: {inner}] | k(x)> <= <X, [f: X] | k(x)>")
            ),
            wanted
        );
        assert_eq!(
            fits(
                "",
                &format!("<[f: {inner}] | k(x), x> <= <[f: X] | k(x), X>")
            ),
            wanted
        );
    }
    assert!(fits("", "<[f: x] | [f: y]> <= <[f: _] | k(x)>"));
}

#[test]
fn functions() {
    all_hold(&[
        (r"\x. (\y. f(y))(x)", "0: λX1. f(X1)"),
        (r"\p. p(x)", "0: λX1. X1(x)"),
        (r"\x x. x", "0: λX1. λX2. X2"),
        (r"[var: [f: X], val: g(X)]", "0: λ[f: X1]. g(X1)"),
        (r"(\[var: x, val: V]. V)(\y. f(y))", "0: f(x)"),
        (r"(\F(A). <F, A>)(f(x))", "0: <f, x>"),
        (r"(\F(A). A)(x)", ""),
        (r"(\f. <f(_), f(_)>)(\_. Shared)", "0: <X1, X1>"),
        (r"(\f. f & f)(\x. x)", "0: λX1. X1"),
        (r"(\x. x) & (\x. x)", ""),
        (r"\x. (y ; z)", "0: λX1. y / 1: λX1. z"),
        (r"f(\x. y & z)", ""),
        (r"[f: x](y)", ""),
    ]);
}

#[test]
fn a_function_that_waits_for_its_argument_is_shown_as_it_stands() {
    all_hold(&[
        (
            r"(\N. \[f: Role(N) | Others]. [Role: N])(x)",
            "0: λ[f: X1(x) | X2]. [X1: x]",
        ),
        (r"\[f: _, ...R]. R", "0: λ[f: X2, ...X1]. X1"),
        (r"\p. (\[f: V]. V)(p(x))", "0: λX1. (λ[f: X2]. X2)(X1(x))"),
    ]);
}

#[test]
fn a_product_means_a_pair() {
    let lexicon = "both : a*b = <x, y>\nplain : a*b\nuse : b\\(a\\s) = \\b a. f(a, b)\nx : a\ny : b\ntake : s/(a*b) = \\<A, B>. g(B, A)";
    let lexicon = grammar(lexicon);
    assert_eq!(readings(&lexicon, "both use")[0].1, "f(x, y)");
    assert_eq!(
        readings(&lexicon, "plain use")[0].1,
        "f(π1(plain), π2(plain))"
    );
    assert_eq!(readings(&lexicon, "take x y")[0].1, "g(y, x)");
}

#[test]
fn a_meaning_that_never_finishes_is_a_limit() {
    let doubling = format!("{}x{}", "twice(".repeat(80), ")".repeat(80));
    for (meaning, limit) in [
        (r"(\x. x(x))(\x. x(x))", Limit::Depth),
        ("forever", Limit::Depth),
        ("choosing", Limit::Depth),
        (&doubling, Limit::Meaning),
    ] {
        let lexicon = grammar(&format!(
            "let forever = f(forever)\nlet choosing = f((a ; b), choosing)\nlet twice = \\x. f(x, x)\nw : s = {meaning}"
        ));
        assert_eq!(
            lexicon
                .prove("w")
                .unwrap()
                .readings()
                .next()
                .unwrap()
                .unwrap_err(),
            limit,
            "{meaning}"
        );
    }
}

#[test]
fn endless_readings_come_one_at_a_time() {
    let lexicon = grammar("let number = zero ; next(number)\nw : s = number");
    let parse = lexicon.prove("w").unwrap();
    assert_eq!(
        parse
            .readings()
            .nth(2)
            .unwrap()
            .unwrap()
            .meaning
            .to_string(),
        "next(next(zero))"
    );
    assert_eq!(parse.readings().preferred().count(), 1);
}

fn case(name: &str, more: &str) -> Grammar {
    Loader::new()
        .grammar(format!(
            "{}/tests/cases/{name}.tacg",
            env!("CARGO_MANIFEST_DIR")
        ))
        .text("more", more)
        .load()
        .unwrap()
}

#[test]
fn readings_need_no_list_of_proofs() {
    let parse = case("montague", "")
        .prove(&format!(
            "Hanako saw the man{}",
            " with the woman".repeat(40)
        ))
        .unwrap();
    assert_eq!(
        (
            parse.count().to_string().len(),
            parse.readings().take(2).flatten().count()
        ),
        (23, 2)
    );

    let parse = case("case-frames", "")
        .prove(&format!(
            "{}洋服を好きだ{}",
            "太郎が".repeat(17),
            "と言うた".repeat(17)
        ))
        .unwrap();
    assert!(parse.count().to_u64().unwrap() > 1_000_000_000 && parse.readings().next().is_none());
}

#[test]
fn equal_meanings_merge_before_they_multiply() {
    let idle = "by : (n\\n)/np = \\y p x. p(x)\nby : (vp\\vp)/np = \\y p x. p(x)\nsinks : vp = \\[afloat: yes]. sunk";
    let lexicon = case("montague", idle);
    let phrases = " by the woman".repeat(25);
    assert_eq!(
        readings(&lexicon, &format!("Hanako saw the man{phrases}")).len(),
        1
    );
}

#[test]
fn no_sentence_changes_the_lexicon_for_the_next() {
    let lexicon = grammar("it : a = [f: X]\nsets : a\\s = \\A & [f: x]. A\nshows : a\\s = \\a. a");
    assert_eq!(readings(&lexicon, "it sets")[0].1, "[f: x]");
    assert_eq!(readings(&lexicon, "it shows")[0].1, "[f: X1]");
}

/// The entries of a sentence: for each word, its alternatives as category, meaning and cost.
#[derive(Clone, Debug)]
struct Sentence(Vec<Vec<(&'static str, &'static str, usize)>>);

impl Arbitrary for Sentence {
    fn arbitrary(g: &mut Gen) -> Self {
        const OPERATORS: [&str; 7] = [
            r"\v. f(v)",
            r"\v. v",
            r"\v. (v ; g(v))",
            r"\v. k",
            r"\f(V). V",
            r"\v. (v & (x | f(_)))",
            r"\V | R. V",
        ];
        let length = 2 + below(g, 4);
        let centre = below(g, 3);
        let mut word = |place: usize| -> Vec<_> {
            let entry = |g: &mut Gen| {
                let (category, meanings): (_, &[&str]) =
                    match (place.cmp(&centre.min(length - 1)), below(g, 4)) {
                        (std::cmp::Ordering::Equal, _) => ("s", &["x", "x ; y", "x | y", "f(y)"]),
                        (std::cmp::Ordering::Less, 0) => (
                            "(s/s)/(s/s)",
                            &[r"\p v. p(p(v))", r"\p v. h(p(v))", r"\p v. v"],
                        ),
                        (std::cmp::Ordering::Less, _) => ("s/s", &OPERATORS),
                        _ => (r"s\s", &OPERATORS),
                    };
                (category, *g.choose(meanings).unwrap(), below(g, 3))
            };
            (0..=below(g, 2)).map(|_| entry(g)).collect()
        };
        Sentence((0..length).map(&mut word).collect())
    }
}

#[test]
fn lazy_readings_are_those_of_every_proof_in_turn() {
    fn property(Sentence(words): Sentence) -> bool {
        let text = (0..words.len())
            .map(|place| format!("w{place} "))
            .collect::<String>();
        let entry = |place: usize, (category, meaning, cost): (&str, &str, usize)| {
            format!("w{place} : {category} = {meaning} @ {cost}\n")
        };
        let mut picks = vec![Vec::new()];
        for word in &words {
            picks = picks
                .iter()
                .flat_map(|pick| word.iter().map(move |own| [&pick[..], &[*own]].concat()))
                .collect();
        }
        // Each proof's term is evaluated as the meaning of a grammar with one word and no forest.
        let mut expected: BTreeMap<String, u64> = BTreeMap::new();
        for pick in picks {
            let lexicon: String = pick
                .iter()
                .enumerate()
                .map(|(place, own)| entry(place, *own))
                .collect();
            let Ok(parse) = grammar(&lexicon).prove(&text) else {
                continue;
            };
            let meanings = pick
                .iter()
                .map(|(_, meaning, _)| format!("({meaning})"))
                .collect::<Vec<_>>()
                .join(", ");
            let cost: usize = pick.iter().map(|own| own.2).sum();
            for term in parse.proofs().map(|proof| proof.term()) {
                for (cost, meaning) in readings(
                    &grammar(&format!("w : s = (\\{text}. {term})({meanings}) @ {cost}")),
                    "w",
                ) {
                    expected
                        .entry(meaning)
                        .and_modify(|least| *least = cost.min(*least))
                        .or_insert(cost);
                }
            }
        }
        let lexicon = grammar(
            &words
                .iter()
                .enumerate()
                .flat_map(|(place, word)| word.iter().map(move |own| entry(place, *own)))
                .collect::<String>(),
        );
        let found = if lexicon.prove(&text).is_ok() {
            readings(&lexicon, &text)
        } else {
            Vec::new()
        };
        found.is_sorted_by_key(|(cost, _)| *cost)
            && found.len() == expected.len()
            && found
                .iter()
                .all(|(cost, meaning)| expected.get(meaning) == Some(cost))
    }
    check(100, property as fn(_) -> _);
}

#[derive(Clone, Debug)]
struct Order(Vec<&'static str>);

impl Arbitrary for Order {
    fn arbitrary(g: &mut Gen) -> Self {
        let mut phrases = vec!["太郎が", "手紙を", "花子に", "3時に", "ペンで", "学校で"];
        Order(
            (0..=below(g, 6))
                .map(|_| phrases.remove(below(g, phrases.len())))
                .collect(),
        )
    }
}

#[test]
fn the_order_of_differently_marked_case_phrases_does_not_change_the_frame() {
    fn property(Order(mut phrases): Order) -> bool {
        static IIJIMA: std::sync::LazyLock<Grammar> =
            std::sync::LazyLock::new(|| Grammar::load("iijima").unwrap());
        let frames = |phrases: &[&str]| {
            readings(&IIJIMA, &(phrases.concat() + "書いた"))
                .into_iter()
                .map(|(_, frame)| frame)
                .collect::<Vec<_>>()
        };
        let given = frames(&phrases);
        phrases.sort_unstable();
        given.len() == 1 && given == frames(&phrases)
    }
    check(100, property as fn(_) -> _);
}
