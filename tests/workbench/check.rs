use insta::assert_snapshot;

use crate::common::{Output, tacg};

const BASE: &str = "Hanako : np\nsleeps : np\\s\n";

fn run(text: &str, flags: &[&str]) -> Output {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("g.tacg");
    std::fs::write(&file, text).unwrap();
    let output = tacg(
        &[&["check", "-g", file.to_str().unwrap()], flags].concat(),
        "",
    );
    Output {
        stdout: output.stdout.replace(file.to_str().unwrap(), "g.tacg"),
        ..output
    }
}

fn report(more: &str) -> String {
    run(&format!("{BASE}{more}"), &[]).stdout
}

#[test]
fn never_produced() {
    let unreachable = run("very : s/s", &[]).stdout;
    assert_snapshot!(run("Hanako : pn\nsleeps : np\\s\nsings : np\\s", &[]).stdout + &unreachable);
}

#[test]
fn unusable() {
    assert_snapshot!(report(
        r"Taro : pn
very : adj/adj
rule pp -> np np
the : np/n[num: sg]
dog : n[num: sg]
dogs : n[num: lp]
it : np = [a: one] & [a: two]"
    ));
}

#[test]
fn too_few_arguments() {
    assert_snapshot!(report(
        r"let act = \Name x. [act: Name, agent: x]
likes : (np\s)/np = \x. like(x)
sees : (np\s)/np = act(see)
rule s -> s s = \p. <p>"
    ));
}

#[test]
fn variable_used_once() {
    assert_snapshot!(report(
        r"Taro : np = Taro
likes : (np\s)/np = \y x. like(x, x)
runs : np[num: N]\s = \[ref: Agent]. [agent: Agnet]"
    ));
}

#[test]
fn undeclared_marker() {
    assert_snapshot!(report(
        r"sort person < thing
let act = \Marker. \X <= Marker. act(X)
runs : np\s = \X <= persn. run(X)
sings : np\s = act(bird)"
    ));
}

#[test]
fn dead_alternative() {
    assert_snapshot!(report(
        r"runs : np\(s;v)
sings : (np;np)\s
bank : np = shore ; lender ; shore
bat : np = club ; [a: one] & [a: two]"
    ));
}

#[test]
fn repeated() {
    assert_snapshot!(report(
        r"Taro, Hanako : np
runs : np\s = \x. run(x)
runs : np \ s = λy. run(y) @ 1
rule s -> s s
rule s -> s s"
    ));
}

#[test]
fn all_errors_come_in_one_run_with_the_warnings() {
    let text = "a : np\\s/np\nb np\nc : s = $nothing\nd, d : s";
    assert_snapshot!(run(text, &[]).stdout + &run(text, &["--json"]).stdout);
}

#[test]
fn the_status_tells_errors_from_warnings() {
    let statuses = |text| [run(text, &[]).status, run(text, &["--strict"]).status];
    assert_eq!(
        ["a : s", "a, a : s", "a :"].map(statuses),
        [[0, 0], [0, 1], [2, 2]]
    );
}

#[test]
fn sound_grammars_get_no_warning() {
    for more in [
        // Only a hypothesis produces `gap`.
        "that : np/(s/gap)\nmet : (np\\s)/gap",
        "who : s/(np\\s) = \\(\\x. Body). which(x, Body)",
        "um : _filler",
        "both : np*adv\nso : adv\\(np\\np)",
        "not : (np\\s)/(np\\s) = \\p. not(p)\nnear : (np\\np)/np = \\y. near(y)",
        "cat agreeing = np[num: N]\nruns : agreeing\\s[num: N]",
        "let Capital = one\nit : np = Capital\nrains : np\\s = \\_ignored. rain",
        "fills : np\\s = \\[slot: Role]. [Role: filled]",
        "he : np = [case: nom]\nruns : np\\s = \\[case: _ <= nom]. run",
        "bat : np = animal\nbat : np = club\nit : np = [a: role(_) | role(_)]",
        "swap : (np\\s)/np = \\x y. f(x, y)\nswap : (np\\s)/np = \\x y. f(y, x)",
    ] {
        assert_eq!(report(more), "0 errors, 0 warnings\n", "{more}");
    }
}

#[test]
fn the_bundled_grammars_are_clean() {
    for name in tacg::Grammar::bundled() {
        assert_eq!(
            tacg(&["check", "-g", name], "").stdout,
            "0 errors, 0 warnings\n",
            "{name}"
        );
    }
}

/// The kinds and lines of the findings in a grammar.
fn kinds(text: &str) -> Vec<(String, u64)> {
    let finding = |line: &str| {
        let finding: serde_json::Value = serde_json::from_str(line).unwrap();
        let kind = finding["kind"].as_str().unwrap_or("error");
        (kind.to_owned(), finding["line"].as_u64().unwrap())
    };
    run(text, &["--json"]).stdout.lines().map(finding).collect()
}

fn only(kind: &str, line: u64) -> Vec<(String, u64)> {
    vec![(kind.to_owned(), line)]
}

#[test]
fn a_template_that_lacks_an_argument() {
    let base =
        "let event = \\Name Marker. [name: Name, agent: <= Marker]\nrains : s = event(rain, _)\n";
    assert_eq!(kinds(base), []);
    let entry = format!("{base}snows : s = event(snow)");
    assert_eq!(kinds(&entry), only("missing-argument", 3));
    assert!(run(&entry, &[]).stdout.contains("waiting for `Marker`"));
    let spliced = format!("{base}let past = \\Name. [tense: past, ...event(Name)]");
    assert_eq!(kinds(&spliced), only("missing-argument", 3));
    // Here the category gives it the rest.
    assert_eq!(
        kinds(&format!("{base}it : np\nsnows : np\\s = event(snow)")),
        []
    );
    let iijima = "include \"iijima\"\nmorph godan 飲む : v = transitive($word, 人, 物)";
    assert_eq!(kinds(iijima), only("missing-argument", 2));
}

#[test]
fn and_between_terms() {
    for meaning in [
        r"\x. dog(x) & bark(x)",
        r"\P x. red(x) & P(x)",
        r"\P Q x. P(x) & Q(x)",
        "dog(rex) & bark(rex)",
    ] {
        let text = format!("it : s = {meaning}");
        assert_eq!(kinds(&text), only("conjunction", 1), "{meaning}");
        assert!(run(&text, &[]).stdout.contains(":="));
    }
    assert_eq!(kinds(r"it : s = \P Q x. P(x) & Q(x) & [seen: yes]"), []);
    assert_eq!(kinds(r"it : s = f(X, a) & f(b, X)"), only("unusable", 1));
}

#[test]
fn symbols_in_a_pair_pattern() {
    assert_eq!(
        kinds(r"it : s = \<x, y>. like(x, y)"),
        only("constant-pattern", 1)
    );
    assert_eq!(kinds(r"it : s = \<X, Y>. like(X, Y)"), []);
    assert_eq!(kinds(r"it : s = \<sing, X>. sing(X)"), []);
}

#[test]
fn a_list_of_words_with_the_wrong_commas() {
    assert_eq!(kinds("太郎、花子 : s"), only("comma-in-word", 1));
    assert_eq!(kinds("\"太郎、花子\", 、, は、 : s"), []);
}

#[test]
fn a_logician_s_symbol_in_the_name_of_a_category() {
    for name in ["s↑np", "np•np", "◇□np", "¬p"] {
        let text = format!("it : s/{name}\nthat : {name}");
        assert_eq!(kinds(&text), only("symbol-in-name", 1), "{name}");
        assert_eq!(kinds(&text.replace(name, &format!("\"{name}\""))), []);
    }
}

#[test]
fn the_categories_of_displacement() {
    let base = "logic displacement\nsings : np\\s\nbecause : (s\\s)/□s\n";
    // Only the quantifier's hypothesis produces an `np`.
    assert_eq!(kinds(&format!("{base}everyone : (s↑np)↓s")), []);
    assert_eq!(
        kinds(&format!("{base}everyone : (s↑np)↓s\nthat : s/^(s↑pp)")),
        only("unusable", 5)
    );
    assert_eq!(
        kinds(&format!("{base}everyone : (s↑np)↓s = [all: yes]")),
        only("too-few-arguments", 4)
    );
}

#[test]
fn a_case_of_match_binds_no_bare_name() {
    let clean = r"Taro : np = $match(one, \one. a, \two. b)
walks : np\s = \Who. $match(a, \Who. same, \_. other)";
    assert_eq!(report(clean), "0 errors, 0 warnings\n");
    assert!(report(r"Taro : np = $match(one, \Any. a)").contains("`Any` is used once"));
}

#[test]
fn habits_from_elsewhere_get_advice() {
    for (text, advice) in [
        ("# Names of people", "a comment begins with `%`"),
        ("all : (s↑np[n: pl])↓s", "declare `logic displacement`"),
        ("type s, np = t\nand : (X\\X)/X", "begin with `∀X.`"),
    ] {
        assert!(report(text).contains(advice), "{}", report(text));
    }
}
