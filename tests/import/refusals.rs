//! What cannot be translated is refused with its line, and nothing is written.

use crate::run;

#[track_caller]
fn assert_refused(name: &str, text: &str, line: usize, cause: &str) {
    let output = run(name, text);
    assert_eq!((output.status, &*output.stdout), (2, ""), "{text}");
    assert!(
        output.stderr.contains(&format!("{name}:{line}:")) && output.stderr.contains(cause),
        "{}",
        output.stderr
    );
}

#[test]
fn mistakes_and_constructs_without_a_translation() {
    for (name, line, cause) in [
        ("g.cfg", "A 'a'", "expected `->`"),
        ("g.cfg", "A -> 'a", "not closed"),
        ("g.cfg", "A -> 'a' [1.5]", "from 0 to 1"),
        ("g.fcfg", "A -> 'a' [0.5]", "probability"),
        ("g.cfg", "A[F=a] -> 'a'", "--format fcfg"),
        ("g.cfg", "%include x", "only directive"),
        ("g.cfg", "A -> A A |", "endless"),
        ("g.fcfg", "?x -> 'a'", "must have a name"),
        ("g.fcfg", "(1)A[F->(1)] -> 'a'", "tag on a whole category"),
        ("g.fcfg", "A[F->(1)] -> 'a'", "set earlier"),
        ("g.fcfg", "A[F=a, F=b] -> 'a'", "twice"),
        ("g.fcfg", "A[*range*=1] -> 'a'", "special"),
        ("g.fcfg", r"A[SEM=<\dog.dog>] -> 'a'", "a variable"),
        ("g.fcfg", "A[SEM=<DRS([x],[dog(x)])>] -> 'a'", "discourse"),
        (
            "g.fcfg",
            "A[SEM=<f(?x)>] -> A[SEM=?x] A[SEM=?x]",
            "cannot test",
        ),
        ("g.fcfg", "S[SEM=<it>] -> A[SEM=<kim>] 'a'", "cannot test"),
        ("g.fcfg", "A[F=[G=?x]] -> A[F=?x] |", "endless"),
    ] {
        assert_refused(name, &format!("S -> A\n\n{line}\n"), 3, cause);
    }
    assert_refused("g.cfg", "# nothing\n", 1, "no productions");
    assert_refused("g.cfg", "S -> A \\\n  B \\\n  ?", 3, "expected a category");
    assert_refused(
        "g.cfg",
        &format!("S -> A\nA -> {}", "B ".repeat(1_001)),
        2,
        "1000 daughters",
    );
}

#[test]
fn mistakes_in_a_ccg_lexicon() {
    for (line, cause) in [
        ("a => VP", "neither"),
        ("a => (S/S", "`)`"),
        ("a S", "=>"),
        (r"a => S {\x.}", "a formula"),
    ] {
        assert_refused("g.ccg", &format!(":- S\n{line}"), 2, cause);
    }
    assert_refused(
        "g.ccg",
        &format!(":- S\nF :: S\n{}", "F :: F/F\n".repeat(60)),
        12,
        "size limit",
    );
}

#[test]
fn every_mistake_is_listed() {
    assert_eq!(
        run("g.cfg", "S A\nS -> 'a'\nS -> 'b")
            .stderr
            .matches("error:")
            .count(),
        2
    );
}

#[test]
fn deep_nesting_is_refused() {
    for (before, open) in [
        ("F=", "[F="),
        ("F=", "["),
        ("F=", "("),
        ("F=", "{"),
        ("F=B[]", "/B"),
        ("F=<", "("),
        ("F=<", "-"),
        ("F=<", "a & "),
        ("F=<", r"\x."),
        (r"F=<\", "x "),
    ] {
        assert_refused(
            "g.fcfg",
            &format!("S -> A[{before}{}a>]", open.repeat(200_000)),
            1,
            "nesting limit",
        );
    }
    for open in ["(", "S/"] {
        assert_refused(
            "g.ccg",
            &format!(":- S\na => {}S", open.repeat(200_000)),
            2,
            "nesting limit",
        );
    }
}

#[test]
fn translating_has_a_limit() {
    let many = |count: usize, item: fn(usize) -> String| (0..count).map(item).collect::<String>();
    let limit = "limit of 100000000 steps";
    assert_refused(
        "g.cfg",
        &format!("S -> {}\nA -> 'a' |", "A ".repeat(20_000)),
        1,
        limit,
    );
    assert_refused(
        "g.fcfg",
        &format!("S -> T[{}]", many(5_000, |n| format!("F{n}=?x,"))),
        1,
        limit,
    );
    let alike = many(11_000, |n| format!("S[B=b{n}] -> T[A=?x]\n")) + "S[B=?y] -> T[A=?x]";
    assert_refused("g.fcfg", &alike, 1, limit);
    assert_refused(
        "g.ccg",
        &format!(":- S\n{}", many(11_000, |n| format!("w => S[f{n}]\n"))),
        1,
        limit,
    );
}
