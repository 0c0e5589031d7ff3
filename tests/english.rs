//! The dependency structures of the English grammar. Its suites test the meanings.

mod common;

use std::fs;

use common::tacg;

/// For each structure, each word as `form/relation/head`.
fn structures(options: &[&str], sentences: &str) -> Vec<Vec<String>> {
    let output = tacg(
        &[&["export", "-g", "english", "--format", "conllu"], options].concat(),
        sentences,
    );
    assert_eq!(output.status, 0, "{}", output.stderr);
    let structure = |block: &str| {
        let rows: Vec<Vec<&str>> = block
            .lines()
            .filter(|line| !line.starts_with('#'))
            .map(|line| line.split('\t').collect())
            .collect();
        let head = |number: &str| {
            rows.iter()
                .find(|row| row[0] == number)
                .map_or("", |row| row[1])
        };
        rows.iter()
            .map(|row| format!("{}/{}/{}", row[1], row[7], head(row[6])))
            .collect()
    };
    output
        .stdout
        .trim_end()
        .split("\n\n")
        .map(structure)
        .collect()
}

#[test]
fn obligatory_dependents_are_told_from_optional_ones() {
    for (sentence, expected) in [
        ("I took him for his father", "father/obl:arg/took"),
        ("I took notes for him", "him/obl/took"),
        ("He put it on the table", "table/obl:arg/put"),
        ("He slept on the table", "table/obl/slept"),
        ("He is afraid of dogs", "dogs/obl:arg/afraid"),
        ("His anxiety for money grew", "money/nmod:arg/anxiety"),
        ("The book about money fell", "money/nmod/book"),
        ("Jim is followed by Tom", "Tom/obl:agent/followed"),
        ("The man came back", "back/compound:prt/came"),
        ("This is the book that I like best", "that/obj/like"),
        ("On Sundays they go to church", "Sundays/obl/go"),
        ("What did Tom show him?", "him/iobj/show"),
        ("Who do you think sings?", "Who/nsubj/sings"),
        ("Who did you see a picture of?", "Who/nmod/picture"),
        ("Which dog do you think Tom saw?", "dog/obj/saw"),
        ("The man who I think sings left", "who/nsubj/sings"),
        ("The man that I saw a picture of left", "that/nmod/picture"),
        ("To whom does it belong?", "whom/obl:arg/belong"),
        ("Who does it belong to?", "to/case/Who"),
        (
            "The book that Tom likes and Mary hates fell",
            "that/obj/likes",
        ),
        (
            "The book I bought without needing fell",
            "needing/advcl/bought",
        ),
        ("Tom bought and burned the book", "book/obj/bought"),
        ("Tom likes tea and Jim coffee", "coffee/orphan/Jim"),
    ] {
        let words = structures(&[], sentence).remove(0);
        assert!(
            words.iter().any(|word| word == expected),
            "{sentence}: {words:?}"
        );
    }
}

#[test]
fn the_stick_has_the_papers_two_governors() {
    let mut governors: Vec<String> = structures(&["--all"], "Tom follows Jim with a big red stick")
        .into_iter()
        .filter_map(|mut words| words.pop())
        .collect();
    governors.sort();
    assert_eq!(governors, ["stick/nmod/Jim", "stick/obl/follows"]);
}

#[test]
fn no_word_of_the_papers_examples_is_left_with_a_default_relation() {
    let suite = fs::read_to_string(concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/lexicon/english/paper.suite"
    ))
    .unwrap();
    let sentences: Vec<&str> = suite
        .lines()
        .filter(|line| line.starts_with(char::is_alphabetic))
        .filter_map(|line| line.split("=>").next())
        .collect();
    let structures = structures(&[], &sentences.join("\n"));
    assert_eq!(structures.len(), sentences.len());
    for word in structures.concat() {
        assert!(!word.contains("/mod/") && !word.contains("/arg/"), "{word}");
    }
}
