//! The Displacement calculus with islands: its syntax, its counts and its meanings.

#[path = "../common/mod.rs"]
mod common;
mod naive;
mod random;

use common::{check, grammar, readings};
use random::Problem;
use tacg::{Budget, Grammar, Limit, Parse, Rejection, prove_sequent};

const ENGLISH: &str = r#"
logic displacement
cat vp = np\s
cat quantifier = (s↑np)↓s
Ann : np = ann
Bob : np = bob
book : n
the : np/n
sings : vp = \x. sing(x)
likes : vp/np = \y x. like(x, y)
gave : (vp/pp)/np = \y z x. give(x, y, z)
to : pp/np = \x. x
thinks : vp/s = \p x. think(x, p)
regrets : vp/□s = \p x. regret(x, p)
everyone : quantifier = \p. every(p)
someone : quantifier = \p. some(p)
that : (n\n)/^(s↑np) = \p n. such(n, p)
"picked … up", "looked ... up" : vp↑np
luckily : ˇs↓s = \p. luckily(p)
"#;

/// The count, once some of the proofs have passed the checker.
fn counted(parse: Result<Parse, Rejection>) -> String {
    match parse {
        Ok(parse) => {
            assert!(parse.proofs().take(40).count() > 0);
            parse.count().to_string()
        }
        Err(Rejection::Underivable { .. }) => "0".to_owned(),
        Err(other) => panic!("{other}"),
    }
}

fn count(sequent: &str) -> String {
    counted(prove_sequent(sequent, Budget::default()))
}

fn parse(problem: &Problem) -> Result<Parse, Rejection> {
    match problem.sentence() {
        Some((text, sentence)) => grammar(&text).prove(&sentence),
        None => prove_sequent(&problem.sequent().unwrap(), Budget::default()),
    }
}

fn meanings(grammar: &Grammar, sentence: &str) -> Vec<String> {
    readings(grammar, sentence)
        .into_iter()
        .map(|(_, meaning)| meaning)
        .collect()
}

#[test]
fn counts_are_those_of_a_naive_prover() {
    fn property(problem: Problem) {
        let expected = naive::count(&problem.words, &problem.text, &problem.goal);
        assert_eq!(
            counted(parse(&problem)),
            expected.to_string(),
            "{problem:?}"
        );
    }
    check(250, property as fn(_));
}

/// The words and variables of a term or a meaning in their order, the variables numbered alike.
fn names(text: &str) -> Vec<String> {
    let mut variables = Vec::new();
    let names = text.split(|character: char| !character.is_ascii_alphanumeric());
    let names = names.filter(|name| !name.is_empty() && !name.ends_with(['b', 'c']));
    let rename = |name: &str| {
        if name.starts_with('w') {
            return name.to_owned();
        }
        if !variables.contains(&name.to_owned()) {
            variables.push(name.to_owned());
        }
        variables
            .iter()
            .position(|known| known == name)
            .unwrap()
            .to_string()
    };
    names.map(rename).collect()
}

#[test]
fn a_reading_is_the_term_of_its_proof() {
    fn property(problem: Problem) {
        for reading in parse(&problem)
            .iter()
            .flat_map(|parse| parse.readings().take(20))
        {
            let reading = reading.unwrap();
            let term = reading.proof.term();
            // A term names the halves of a product, where a meaning has projections.
            if !term.contains("(λ<") && !term.contains(")(") {
                assert_eq!(
                    names(&reading.meaning.to_string()),
                    names(&term),
                    "{problem:?}"
                );
            }
        }
    }
    check(600, property as fn(_));
}

#[test]
fn rules_count_as_the_functions_that_they_stand_for() {
    fn property(problem: Problem) {
        let Some((text, sentence)) = problem.sentence() else {
            return;
        };
        let text = text.replace("start ", "start top\nrule top -> middle\nrule middle -> ");
        assert_eq!(
            counted(grammar(&text).prove(&sentence)),
            counted(parse(&problem)),
            "{problem:?}"
        );
    }
    check(200, property as fn(_));
}

#[test]
fn sequents_have_their_counts() {
    for (expected, sequent) in [
        (2, r"(s↑np)↓s, (np\s)/np, (s↑np)↓s => s"),
        (
            2,
            r"$down($up(s, np), s), (np\s)/np, $down($up(s, np), s) -> s",
        ),
        (1, r"(s↑np)↓s, (np\s)/□s, (s↑np)↓s, np\s ⇒ s"),
        (0, r"np, (np\s)/□s, np, (np\s)/np ⊢ ^(s↑np)"),
        (1, r"np, (np\s)/□s, np, (np\s)/np |- ^(s↑□np)"),
        (1, r"a•b⇒a⊗b"),
        (0, r"s/np => s↑np"),
        (0, r"s↑np => s/np"),
        (0, r"s↑np, np => s"),
        (0, r"a/^(np↑np) => a"),
        (1, r"(s↑np)↑₂pp => (s↑pp)↑np"),
        (1, r"(s↑np)⊙np => s"),
        (2, r"v/(□s;np) => v/(□s;np)"),
        (1, r"NP^S => NP^S"),
        // The gap is the same one, on whichever side of the adverb it is thought to be.
        (1, r"np, (np\s)/np, ˇs↓s => ^(s↑np)"),
        (1, r"np, np\s => ^(s↑(ˇs↓s))"),
    ] {
        assert_eq!(count(sequent), expected.to_string(), "{sequent}");
    }
}

#[test]
fn quantifiers_take_every_scope_but_leave_no_island() {
    let english = grammar(ENGLISH);
    assert_eq!(
        meanings(&english, "everyone likes someone"),
        [
            r"every(λX1. some(λX2. like(X1, X2)))",
            r"some(λX1. every(λX2. like(X2, X1)))"
        ]
    );
    assert_eq!(meanings(&english, "Ann thinks someone sings").len(), 2);
    assert_eq!(
        meanings(&english, "Ann regrets someone sings"),
        [r"regret(ann, some(λX1. sing(X1)))"]
    );
}

#[test]
fn a_gap_may_be_medial_but_not_in_an_island() {
    let english = grammar(ENGLISH);
    let count = |sentence| counted(english.prove(sentence));
    assert_eq!(count("the book that Ann gave to Bob sings"), "1");
    assert_eq!(count("the book that Ann thinks Bob likes sings"), "1");
    assert_eq!(count("the book that Ann regrets Bob likes sings"), "0");
    assert_eq!(count("the book that Ann likes Bob sings"), "0");
}

#[test]
fn words_have_gaps() {
    let english = grammar(ENGLISH);
    assert_eq!(
        meanings(&english, "Ann looked Bob up"),
        [r#""looked ... up"(bob, ann)"#]
    );
    assert_eq!(
        counted(english.prove("Ann picked the book that Bob looked up up")),
        "1"
    );
    assert_eq!(counted(english.prove("Ann picked Bob luckily up")), "1");
    assert_eq!(counted(english.prove("Ann up Bob picked")), "0");
    let dutch = grammar(
        "logic displacement\ngaps inf = 1\nJan, Piet : np\n\"… zwemmen\" : np\\inf\nzag : inf↓(np\\s)",
    );
    assert_eq!(counted(dutch.prove("Jan Piet zag zwemmen")), "1");
    assert_eq!(counted(dutch.prove("Jan zag Piet zwemmen")), "0");
}

#[test]
fn costs_spelling_and_rules_work_with_gaps() {
    let text = r#"
logic displacement
gaps particle = 1
class verb
class ending after verb
morph verb pick : stem = pick
morph ending ed : stem\(((np\s)↑np)/particle) = \v p y x. past(v, x, y)
"… up" : particle @ 2
Ann : np = ann
books : n
rule np -> n = \n. bare(n) @ 3
all : ((s↑np)↓s)/n = \n p. all(n, p)
"#;
    let english = grammar(text);
    assert_eq!(
        readings(&english, "Ann picked books up"),
        [(5, "past(pick, ann, bare(books))".to_owned())]
    );
    assert_eq!(counted(english.prove("Ann picked all books up")), "1");
}

#[test]
fn many_quantifiers_and_islands_stay_cheap() {
    let within = |sequent: &str| {
        counted(prove_sequent(
            sequent,
            Budget::default().with_steps(3_000_000),
        ))
    };
    let verb = format!(r"{}(np\s){}", "(".repeat(9), "/np)".repeat(9));
    assert_eq!(
        within(&format!("(s↑np)↓s, {verb}{} => s", ", (s↑np)↓s".repeat(9))),
        "3628800"
    );
    assert_eq!(
        within(&(r"(s↑np)↓s, (np\s)/□s, ".repeat(40) + r"np, np\s => s")),
        "1"
    );
    let relatives = r", (n\n)/^(s↑np), np/n, n".repeat(20) + &r", (np\s)/np".repeat(20);
    assert_eq!(within(&format!("n{relatives} => n")), "1");
}

#[test]
fn running_out_is_a_limit() {
    let sequent = r"(s↑np)↓s, (np\s)/s, ".repeat(25) + r"np, np\s => s";
    let answer = prove_sequent(&sequent, Budget::default().with_steps(200_000));
    assert!(matches!(answer, Err(Rejection::Limit(Limit::Steps))));
}

#[test]
fn what_no_phrase_could_have_is_an_error_at_its_place() {
    for (text, expected) in [
        (
            "x : np↓s",
            "2:5: no phrase has this category: `↓` needs a gap on its left; `np` has no gap and `s` has no gap",
        ),
        (
            "x : a/(s/(s↑np))",
            "2:7: no phrase has this category: the argument of `/` brings more gaps than its result has; `s` has no gap and `s↑np` has 1 gap",
        ),
        (
            "x : ^s",
            "2:5: no phrase has this category: `^` needs a gap to close",
        ),
        (
            "x : s/^(s↑₂np)",
            "2:8: no phrase has this category: `↑₂` names gap 2",
        ),
        ("x : ˇs/np", "2:5: `ˇ` stands only to the left of `↓`"),
        ("x : □s", "2:5: `□` stands only on an argument"),
        (
            "x : s↑np/n",
            "2:9: mixed connectives need brackets: write `(s↑np)/n` or `s↑(np/n)`",
        ),
        (
            "x : s;(s↑np)",
            "2:5: the alternatives of `;` must have as many gaps",
        ),
        (
            "x : s↑np",
            "2:1: this word has no gap, but `s↑np` has 1 gap",
        ),
        ("\"…\" : s↑np", "2:1: a word cannot be nothing but gaps"),
        (
            "rule s -> s↑np",
            "2:6: a mother has the gaps of its daughters",
        ),
        ("morph verb x : s↑np", "2:16: a morpheme is one stretch"),
        ("gaps a = many", "2:10: a category has from 0 to 9 gaps"),
        (
            "gaps a = 1\ngaps a = 2",
            "3:6: `a` is already declared to have 1 gap",
        ),
        ("x : $up(s)", "2:5: `$up` takes 2 argument(s), not 1"),
    ] {
        let error = Grammar::parse(&format!("logic displacement\n{text}"))
            .unwrap_err()
            .to_string();
        assert!(error.contains(expected), "{text}: {error}");
    }
}

#[test]
fn the_marks_are_names_unless_a_file_asks_for_them() {
    let old = grammar("gaps, logic : s↑np\n\"...\" : ^x\nand : (s↑np\\s)/^x");
    assert_eq!(counted(old.prove("logic and ...")), "1");
    let new = grammar("everyone : $down($up(s, np), s)\nsings : np\\s");
    assert_eq!(counted(new.prove("everyone sings")), "1");
}

#[test]
fn a_cycle_of_rules_is_a_limit_only_where_a_proof_has_it() {
    // The unused quantifier makes the same sentences go to the search for displacement.
    for extra in ["", "b : $down($up(z, z), z)"] {
        let text = format!(
            "a : np/np\na : n\nb : (np/np)\\s\nrule s -> s (s/n)\nrule s -> n\nrule n -> n n\n{extra}"
        );
        assert_eq!(counted(grammar(&text).prove("a b")), "1");
        let endless = grammar(&format!("a : np\nb : np\\s\nrule s -> np np\\s\n{extra}"));
        assert!(matches!(
            endless.prove("a b"),
            Err(Rejection::Limit(Limit::Cycle))
        ));
        // Features end this cycle after one turn.
        let finite = grammar(&format!(
            "a : np\nb : np\\s[f: x]\nrule s[f: y] -> np np\\s[f: x]\n{extra}"
        ));
        assert_eq!(counted(finite.prove("a b")), "2");
    }
}
