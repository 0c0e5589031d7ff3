//! `tacg import wordnet`, on a tiny database in WordNet's format.

mod common;

use std::fs;

use tempfile::TempDir;

use common::{Output, tacg};

const FILES: [(&str, &str); 12] = [
    (
        "data.noun",
        "  1 A line of the licence.\n\
         00000001 03 n 01 animal 0 000 | a gloss\n\
         00000002 05 n 02 glorp 0 snib 0 001 @ 00000001 n 0000 | a gloss\n\
         00000003 06 n 01 agent 0 001 @ 00000001 n 0000 | a gloss\n",
    ),
    (
        "index.noun",
        "agent n 1 0 1 0 00000003\nanimal n 1 0 1 0 00000001\n\
         glorp n 1 1 @ 1 0 00000002\nsnib n 1 1 @ 1 0 00000002\n",
    ),
    ("noun.exc", "glorpi glorp\n"),
    (
        "data.verb",
        "00000001 29 v 01 frake 0 000 01 + 02 00 | a gloss\n",
    ),
    ("index.verb", "frake v 1 0 1 0 00000001\n"),
    ("verb.exc", "fraken frake\nfrook frake\n"),
    (
        "data.adj",
        "00000001 00 a 01 blick 0 001 ! 00000002 a 0101 | a gloss\n\
         00000002 00 a 01 unblick(p) 0 000 | a gloss\n",
    ),
    (
        "index.adj",
        "blick a 1 0 1 0 00000001\nunblick a 1 0 1 0 00000002\n",
    ),
    ("adj.exc", ""),
    ("data.adv", "00000001 02 r 01 blickly 0 000 | a gloss\n"),
    ("index.adv", "blickly r 1 0 1 0 00000001\n"),
    ("adv.exc", ""),
];

fn database() -> TempDir {
    let folder = TempDir::new().unwrap();
    for (name, text) in FILES {
        fs::write(folder.path().join(name), text).unwrap();
    }
    folder
}

fn import(folder: &TempDir) -> Output {
    tacg(&["import", "wordnet", folder.path().to_str().unwrap()], "")
}

#[test]
fn words_come_with_their_forms_markers_and_axioms() {
    let folder = database();
    let grammar = folder.path().join("wordnet.tacg");
    fs::write(&grammar, import(&folder).stdout).unwrap();
    let suite = "The glorpi frook blickly. => entails An animal has fraken.\n\
                 A snib sings. => entails A glorp sings.\n\
                 An animal sings. => leaves open A glorp sings.\n\
                 Tom is blick. => contradicts Tom is unblick.\n\
                 # The chair frook. => because animate\n";
    let arguments = [
        "test",
        "-g",
        "english",
        "-g",
        grammar.to_str().unwrap(),
        "-",
    ];
    let output = tacg(&arguments, suite);
    assert_eq!(output.stdout, "5 passed, 0 failed\n", "{}", output.stderr);
}

#[test]
fn the_database_is_read_in_the_encoding_that_is_given() {
    let folder = database();
    let gloss = b"00000001 02 r 01 blickly 0 000 | caf\xe9\n";
    fs::write(folder.path().join("data.adv"), gloss).unwrap();
    let path = folder.path().to_str().unwrap();
    let status = |encoding| tacg(&["import", "--encoding", encoding, "wordnet", path], "").status;
    assert_eq!((status("latin1"), status("utf-8")), (0, 2));
}

/// An older import has an axiom for each noun and adverb, which fixes the type of its constant.
#[test]
fn the_axioms_of_an_older_import_still_fit_the_grammar() {
    let folder = TempDir::new().unwrap();
    let grammar = folder.path().join("wordnet.tacg");
    let text = "include \"english\"\n\
                axiom ∀x. behind(x) → origin(x) ∧ material(x)\n\
                axiom ∀x. dog(x) → animal(x)\n";
    fs::write(&grammar, text).unwrap();
    let suite = "A dog ran. => entails An animal ran.\n";
    let output = tacg(&["test", "-g", grammar.to_str().unwrap(), "-"], suite);
    assert_eq!(output.stdout, "1 passed, 0 failed\n", "{}", output.stderr);
}

#[test]
fn a_damaged_database_is_refused_with_the_file_and_the_cause() {
    for (file, text, cause) in [
        (
            "data.verb",
            "00000001 29 v 05 frake\n",
            "line 1 is not a synset",
        ),
        (
            "index.adv",
            "blickly r 1 0 1 0 00000009\n",
            "line 1 is not a lemma",
        ),
        ("index.adv", "", "lists no words"),
        (
            "data.adv",
            "00000001 02 r 01 blickly 0 001 @ 00000007 r 0000 | a gloss\n",
            "synset 00000007",
        ),
    ] {
        let folder = database();
        fs::write(folder.path().join(file), text).unwrap();
        let output = import(&folder);
        assert_eq!(output.status, 2);
        assert!(output.stderr.contains(file), "{}", output.stderr);
        assert!(output.stderr.contains(cause), "{}", output.stderr);
    }
    let output = import(&TempDir::new().unwrap());
    assert!(output.stderr.contains("wordnet-base"), "{}", output.stderr);
}
