//! CCG lexicons.

use crate::{assert_counts, count, import, meanings, run};

const LEXICON: &str = r"
:- S, NP, N  # The first is the goal.
Det :: NP/N
IV :: S\NP
the => NP[sg]/N[sg]
the => NP[pl]/N[pl]
some => Det
owl => N[sg]
owls => N[pl]
we => NP[pl]
hoots => S\NP[sg]
slept => IV
heard => IV/NP
that => (N[sg]\N[sg])/(S/NP)
and => var\.,var/.,var
";

#[test]
fn a_backslash_changes_sides() {
    assert_counts(
        &import("g.ccg", LEXICON),
        &[
            ("we slept", 1),
            ("slept we", 0),
            ("we heard the owl", 1),
            ("the owl that we heard slept", 1),
        ],
    );
}

#[test]
fn an_argument_must_have_the_subscripts_that_are_asked_for() {
    assert_counts(
        &import("g.ccg", LEXICON),
        &[
            ("the owl hoots", 1),
            ("the owls hoots", 0),
            ("some owl hoots", 0),
            ("some owl slept", 1),
        ],
    );
}

#[test]
fn var_stands_for_the_categories_of_the_lexicon() {
    let grammar = import("g.ccg", LEXICON);
    for sentence in [
        "we slept and heard the owl",
        "we and the owls slept",
        "we heard and the owl heard the owls",
    ] {
        assert!(count(&grammar, sentence) > 0, "{sentence}");
    }
    assert_eq!(count(&grammar, "we and slept"), 0);
}

#[test]
fn meanings_take_their_arguments_in_the_same_order() {
    let text = ":- S, NP\nAda => NP {ada}\nBo => NP {bo}\nheard => (S\\NP)/NP {\\x y.hear(y,x)}";
    assert_eq!(
        meanings(&import("g.ccg", text), "Ada heard Bo"),
        ["hear(ada, bo)"]
    );
}

#[test]
fn it_says_where_ccg_accepts_more() {
    let plain = ":- S, NP, VP\nwe => NP\nheard => (S\\NP)/NP\n";
    assert_eq!(run("g.ccg", plain).stderr, "");
    for (entry, rule) in [
        (r"today => (S\NP)\(S\NP)", "crossed composition"),
        (r"unseen => ((S\NP)\(S\NP))/NP", "substitution"),
        (
            "without => ((S\\NP)\\(S\\NP))/VP\nseeing => VP/NP",
            "substitution",
        ),
    ] {
        let output = run("g.ccg", format!("{plain}{entry}"));
        assert!(
            output.stderr.contains("g.ccg:4:1: CCG accepts more") && output.stderr.contains(rule),
            "{}",
            output.stderr
        );
        assert!(
            output.stdout.contains("% Warning: CCG accepts more"),
            "{}",
            output.stdout
        );
    }
}

#[test]
fn single_steps_beyond_the_calculus_are_taken() {
    let verb = r"saw => (S\NP)/.NP";
    for (entries, sentence, meaning, step) in [
        (
            r"maybe => S/S|runs => S\NP",
            "kim maybe runs",
            "maybe(runs(kim))",
            "crossed composition",
        ),
        (
            &format!(r"{verb}|today => (S\NP)\(S\NP) {{\P x.today(P(x))}}"),
            "kim saw today lee",
            "today(saw(lee, kim))",
            "crossed composition",
        ),
        (
            r"saw => (S\NP[pl])/NP",
            "kim saw lee",
            "saw(lee, kim)",
            "raising past a subscript",
        ),
        (
            r"gives => (S/N)/NP|from => N/NP",
            "gives from lee",
            "gives(lee, from(lee))",
            "substitution",
        ),
    ] {
        let text = format!(
            ":- S, NP, N\nkim => NP\nlee => NP\n{}",
            entries.replace('|', "\n")
        );
        assert_eq!(meanings(&import("g.ccg", &text), sentence), [meaning]);
        assert!(run("g.ccg", &text).stderr.contains(step), "{text}");
    }
}

#[test]
fn var_stands_for_composed_categories() {
    let text = ":- S, NP, VP\nkim => NP\nwill => (S\\NP)/VP\nsee => VP/NP\nand => var\\.,var/.,var";
    assert!(count(&import("g.ccg", text), "kim will see and will see kim") > 0);
}

#[test]
fn the_subscripts_of_a_family_are_ignored() {
    let text = ":- S, NP\nPro :: NP\nkim => Pro[sg]\nran => S\\NP\nruns => S\\NP[sg]";
    assert_counts(&import("g.ccg", text), &[("kim ran", 1), ("kim runs", 0)]);
}
