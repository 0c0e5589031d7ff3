//! `tacg test`, and through it every bundled suite.

mod common;

use std::fs;

use common::{Output, tacg};

#[test]
fn every_bundled_suite_passes() {
    let mut suites = 0;
    for name in tacg::Grammar::bundled() {
        for file in fs::read_dir(format!("{}/lexicon/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
        {
            let path = file.unwrap().path();
            if path
                .extension()
                .is_some_and(|extension| extension == "suite")
            {
                let output = tacg(&["test", "-g", name, path.to_str().unwrap()], "");
                assert_eq!(output.status, 0, "{}{}", output.stdout, output.stderr);
                suites += 1;
            }
        }
    }
    assert!(suites > 0);
}

const GRAMMAR: &str = r#"
sort dog, cat < animal
sort rock
let barker = [event: bark]
dog, cat, rock, "50%" : np
bat : np = flier ; club
barks : np\s = \x. [event: bark, agent: x <= animal]
falls, drops : np\s = \x. fall(x)
"#;

fn run(suite: &str) -> Output {
    let folder = tempfile::tempdir().unwrap();
    let [grammar, file] =
        ["g.tacg", "s.suite"].map(|name| folder.path().join(name).to_str().unwrap().to_owned());
    fs::write(&grammar, GRAMMAR).unwrap();
    fs::write(&file, suite).unwrap();
    let output = tacg(&["test", "-g", &grammar, &file], "");
    Output {
        stdout: output.stdout.replace(&file, "s"),
        stderr: output.stderr.replace(&file, "s"),
        ..output
    }
}

#[test]
fn every_kind_of_expectation_can_hold() {
    let output = run("% comment
dog barks => 1 proof => <= barker % comment
  => <= [agent: animal,
         event: _]
bat falls => 2 readings => 1 preferred => some <= fall(club) => none <= fall(dog)
50% falls => same as 50% drops
*barks dog
# rock barks => because marker animal => 1 proof
");
    assert_eq!(
        (output.status, &*output.stdout),
        (0, "5 passed, 0 failed\n"),
        "{}",
        output.stderr
    );
}

#[test]
fn every_kind_of_expectation_can_fail() {
    for (line, found) in [
        ("barks dog", "underivable: no proof of s"),
        ("* dog barks", "meaningful: [event: bark, agent: dog]"),
        ("* wolf barks", "unknown word \"wolf\""),
        ("# dog falls", "meaningful: fall(dog)"),
        ("dog barks => 2 proofs", "1 proofs"),
        ("bat falls => 1 reading", "cost 1: fall(club)"),
        ("bat falls => 2 preferred", "cost 0: fall(flier)"),
        ("dog barks => <= [agent: cat]", "[event: bark, agent: dog]"),
        ("bat falls => <= fall(club)", "fall(flier)"),
        ("bat falls => some <= fall(dog)", "no such reading"),
        ("bat falls => none <= fall(club)", "fall(club)"),
        (
            "dog falls => same as cat falls",
            "only that one means fall(cat)",
        ),
        ("# rock barks => because plant", "rock does not fit"),
    ] {
        let output = run(&format!("dog falls\n{line}\n"));
        assert_eq!(output.status, 1, "{line}");
        assert!(
            output.stdout.starts_with("s:2: ") && output.stdout.contains(found),
            "{line}: {}",
            output.stdout
        );
        assert!(output.stdout.ends_with("1 passed, 1 failed\n"));
    }
}

#[test]
fn mistakes_in_a_suite_have_their_places() {
    let output =
        run("=> 1 proof\ndog barks => many\ndog barks => <= [a b]\n* barks => 1 reading\n");
    assert_eq!(output.status, 2);
    for place in [
        "s:1:4: `=>` must follow",
        "s:2:14: expected `N proofs`",
        "s:3:20: expected `:`",
        "s:4:12: this cannot",
    ] {
        assert!(output.stderr.contains(place), "{place}: {}", output.stderr);
    }
}
