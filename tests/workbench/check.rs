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
