//! Morphemes as edges of the lattice, and `tacg morph`.

use crate::common::{readings, tacg};
use crate::grammar;

const ENGLISH: &str = "tests/spelling/english.tacg";

#[test]
fn the_proof_chooses_among_the_cuts() {
    let english = grammar(include_str!("english.tacg"));
    for (sentence, cost, meaning) in [
        ("He tries.", 0, "try(he)"),
        ("he stopped", 0, "past(stop(he))"),
        ("he has stopped", 0, "perfect(stop(he))"),
        ("he went", 0, "past(go(he))"),
        ("he is making", 0, "be(make(he))"),
        ("Zelda has run", 5, r#"perfect(run(name("Zelda")))"#),
        ("he blorbized", 9, "past(blorbize(he))"),
    ] {
        assert_eq!(
            english.prove(sentence).unwrap().count().to_string(),
            "1",
            "{sentence}"
        );
        assert_eq!(readings(&english, sentence), [(cost, meaning.to_owned())]);
    }
    for sentence in [
        "he has went",
        "he gone",
        "he goed",
        "he try s",
        "zelda tries",
        "Stop tries",
    ] {
        assert!(english.prove(sentence).is_err(), "{sentence}");
    }
}

#[test]
fn a_suffix_takes_a_phrase_and_spans_point_into_the_sentence() {
    let grammar = grammar(
        r#"include "kana"
犬が : np = $span
morph godan 泳ぐ : np\v = \X. verb($word, $span, X)
morph sfx_it ita : v\s = \V. past($span, V)
morph sfx i : v\s = \V. bare($span, V)"#,
    );
    assert_eq!(
        readings(&grammar, "犬が 泳いだ。")[0].1,
        "past(<4, 6>, verb(泳ぐ, <3, 4>, <0, 2>))"
    );
    assert_eq!(
        readings(&grammar, "犬が泳ぎ")[0].1,
        "bare(<3, 4>, verb(泳ぐ, <2, 4>, <0, 2>))"
    );
}

#[test]
fn each_row_of_morphemes_is_counted_once() {
    let grammar = grammar("class noun after # | noun\nmorph noun 本, 本本 : s/s\nだ : s");
    let sentence = format!("{}だ", "本".repeat(20));
    assert_eq!(
        grammar.prove(&sentence).unwrap().count().to_string(),
        "10946"
    );
}

#[test]
fn an_unknown_word_is_the_whole_misspelt_word() {
    let rejection = grammar(include_str!("english.tacg"))
        .prove("he stoped")
        .unwrap_err();
    assert_eq!(rejection.to_string(), "unknown word \"stoped\" at column 4");
}

#[test]
fn the_command_analyses_and_goes_on_past_a_bad_word() {
    let output = tacg(&["morph", "-g", ENGLISH], "trys\ntries\nhe\n");
    let lines: Vec<_> = output.stdout.lines().collect();
    assert_eq!(
        lines,
        [
            "trys\t?\tno morphemes are spelled like this",
            "tries\ttry + s\tverb ending",
            "he\the\t-"
        ]
    );
    assert_eq!(output.status, 1);
}

#[test]
fn the_command_spells() {
    let output = tacg(
        &[
            "morph",
            "-g",
            ENGLISH,
            "--generate",
            "--json",
            "stop+ing",
            "he try s",
            "ice cream + s",
            "un",
            "go+x",
        ],
        "",
    );
    assert_eq!(
        output.verdicts(),
        [
            "spelled",
            "spelled",
            "spelled",
            "underivable",
            "unknown-word"
        ]
    );
    let first: Vec<_> = output
        .json()
        .iter()
        .take(3)
        .map(|answer| answer["spellings"][0].clone())
        .collect();
    assert_eq!(first, ["stopping", "he tries", "ice creams"]);
}

#[test]
fn the_command_takes_a_row_without_quotes() {
    assert_eq!(
        tacg(
            &["morph", "-g", ENGLISH, "--generate", "try", "+", "ed"],
            ""
        )
        .stdout,
        "try + ed\ttried\n"
    );
    assert_eq!(
        tacg(&["morph", "-g", ENGLISH, "--generate", "try", "ed"], "").stdout,
        "try ed\ttried\n"
    );
}

#[test]
fn the_command_gives_json_with_spans() {
    let output = tacg(&["morph", "-g", ENGLISH, "--json", "making"], "");
    let stem = serde_json::json!({"form": "make", "word": "make", "class": "verb", "span": [0, 3], "guessed": false});
    assert_eq!(
        (output.status, &output.json()[0]["analyses"][0][0]),
        (0, &stem)
    );
}
