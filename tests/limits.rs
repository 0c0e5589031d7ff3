//! Hostile input is refused with the name of a limit. Nothing overflows the stack of a test's
//! thread, which is a small one.

mod common;

use common::{grammar, tacg};
use tacg::{Budget, Grammar, Limit, Rejection, prove_sequent};

#[track_caller]
fn refused(text: &str, limit: &str) {
    let error = Grammar::parse(text).map(drop).expect_err(limit);
    assert!(error.diagnostics()[0].message.contains(limit) && error.to_string().len() < 10_000, "{error}");
}

#[test]
fn nesting_is_limited_in_every_form() {
    const N: usize = 200_000;
    let nest = |open: &str, inner: &str, close: &str| format!("{}{inner}{}", open.repeat(N), close.repeat(N));
    for category in [
        nest("(", "a", ")"),
        nest("", "a", "/a"),
        nest("a\\", "a", ""),
        nest("a*", "a", ""),
        nest("f(", "a", ")"),
        nest("(", "", ""),
    ] {
        refused(&format!("w : {category}"), "nesting limit");
        assert!(matches!(
            prove_sequent(&format!("{category} => a"), Budget::default()),
            Err(Rejection::Malformed(_))
        ));
    }
    for meaning in [
        nest("(", "x", ")"),
        nest("[f: ", "x", "]"),
        nest("<", "x", ">"),
        nest("{", "x", "}"),
        nest("f(", "x", ")"),
        nest("\\x. ", "x", ""),
        format!("\\{}. x", "x ".repeat(N)),
        nest("x <= ", "x", ""),
    ] {
        refused(&format!("w : s = {meaning}"), "nesting limit");
        refused(&format!("w : s[f: {meaning}]"), "nesting limit");
    }
}

#[test]
fn what_is_just_within_the_nesting_limit_works() {
    let category = format!("s{}", "/a".repeat(900));
    let parse = prove_sequent(&format!("{category}{} => s", ", a".repeat(900)), Budget::default()).unwrap();
    assert!(parse.readings().next().unwrap().unwrap().proof.term().ends_with("w901)"));
    let lexicon = grammar(&format!("w : s = {}x{}", "[f: <".repeat(450), ">]".repeat(450)));
    let meaning = lexicon.prove("w").unwrap().readings().next().unwrap().unwrap().meaning;
    for text in [meaning.to_string(), meaning.json().into_owned(), meaning.matrix(80)] {
        assert_eq!(text.matches('f').count(), 450);
    }
}

#[test]
fn names_that_double_are_limited() {
    let doubling = |keyword: &str, form: fn(usize) -> String| {
        (0..80).map(|level| format!("{keyword} c{} = {}\n", level + 1, form(level))).collect::<String>()
    };
    refused(&(doubling("cat", |level| format!("c{level};c{level}")) + "w : c80"), "size limit");
    refused(&(doubling("let", |level| format!("f(c{level}, c{level})")) + "w : s[f: c80]"), "size limit");
    refused(&format!("cat two(X) = X/X\nw : {}a{}", "two(".repeat(80), ")".repeat(80)), "size limit");
    refused("let again = [f: again]\nw : s[f: again]", "nesting limit");
    let lexicon = grammar(&(doubling("let", |level| format!("f(c{level}, c{level})")) + "w : s = c80"));
    let parse = lexicon.prove_within("w", Budget::default().with_steps(1_000_000)).unwrap();
    assert_eq!(parse.readings().next().unwrap().unwrap_err(), Limit::Steps);
}

#[test]
fn cycles_of_rules_are_limits() {
    for rule in ["rule s -> s", "rule s -> t\nrule t -> s", "rule s -> a a\\s"] {
        let lexicon = grammar(&format!("{rule}\nx : a\ny : a\\s"));
        assert!(matches!(lexicon.prove("x y"), Err(Rejection::Limit(Limit::Cycle))), "{rule}");
    }
}

#[test]
fn a_long_line_is_a_limit_for_that_line_alone() {
    let input = format!("{}\n{}\n太郎が会う\n", "太郎 ".repeat(2_000_000), "彼".repeat(10_001));
    let output = tacg(&["prove", "-g", "iijima", "--json"], input);
    assert_eq!(output.verdicts(), ["limit", "limit", "derivable"]);
    assert!(
        output.json()[..2].iter().all(|answer| answer["reason"].as_str().unwrap().contains("length limit"))
    );
}

#[test]
fn a_large_file_and_too_many_files_are_refused() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: usize| folder.path().join(format!("{name}.tacg"));
    std::fs::File::create(path(0)).unwrap().set_len(33 << 20).unwrap();
    assert!(Grammar::load(path(0)).unwrap_err().to_string().contains("size limit of 32 MB"));
    (1..1_100).for_each(|name| std::fs::write(path(name), format!("include \"{}.tacg\"", name + 1)).unwrap());
    assert!(Grammar::load(path(1)).unwrap_err().to_string().contains("include limit"));
}
