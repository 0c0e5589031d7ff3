//! Typed meanings: `type`, `const`, `:=`, `axiom`, `∀X.` and `translate`.

mod common;

use std::collections::BTreeSet;

use common::{below, check, grammar, tacg_in};
use quickcheck::{Arbitrary, Gen};
use tacg::{Budget, Formula, Grammar, Limit, Loader, Notation};

/// Eight lines.
const TYPES: &str = r"logic displacement
type np = e
type s = t
type n = e -> t
cat vp = np\s
cat tv = vp/np
cat q = (s↑np)↓s
Ann : np := ann
";

fn typed(text: &str) -> Grammar {
    grammar(&format!("{TYPES}{text}"))
}

/// The formulas of a sentence's readings, or why one has none, in the order of their texts.
fn formulas(grammar: &Grammar, sentence: &str) -> Vec<String> {
    let parse = grammar.prove(sentence).unwrap();
    let text = |reading: tacg::Reading| match reading.formula {
        Ok(formula) => formula.to_string(),
        Err(why) => format!("none: {why}"),
    };
    let mut all: Vec<String> = parse.readings().map(|it| text(it.unwrap())).collect();
    all.sort();
    all
}

/// The errors of a grammar, as `line: message`.
fn errors(text: &str) -> Vec<String> {
    let error = Grammar::parse(text).unwrap_err();
    let all = error.diagnostics().iter();
    all.map(|it| format!("{}: {}", it.place.line, it.message))
        .collect()
}

#[track_caller]
fn is_refused(text: &str, wanted: &str) {
    let errors = errors(text);
    assert!(
        errors.len() == 1 && errors[0].contains(wanted),
        "{errors:#?}"
    );
}

#[test]
fn each_kind_of_slip_is_caught_at_its_line() {
    let slips = [
        (
            "a missing argument",
            "likes : tv := λy x. like(x)",
            "`y` is bound but never used",
        ),
        (
            "a missing argument",
            "a : q/n := λP Q. ∃x. P(x) ∧ Q",
            "`Q` has type e → t, but its place needs t",
        ),
        (
            "an extra argument",
            "red : n/n := λP x. red(x) ∧ P(x, x)",
            "`P(x)` has type t and takes no argument",
        ),
        (
            "an extra argument",
            "likes : tv := λy x. like(x, y, z)",
            "no binder holds `z`",
        ),
        (
            "a missing binder",
            "likes : tv := λy. like(x, y)",
            "no binder holds `x`",
        ),
        (
            "a missing binder",
            "a : q/n := λP. ∃x. P(x)",
            "has type t, but its place needs (e → t) → t",
        ),
        (
            "an extra binder",
            "sings : vp := λy x. sing(x, y)",
            "is a function, of type e → t, but its place needs t",
        ),
        (
            "a predicate as a proposition",
            "every : q/n := λP Q. ∀x. P → Q(x)",
            "`P` has type e → t, but its place needs t",
        ),
        (
            "an entity as a proposition",
            "sings : vp := λx. x ∧ sing(x)",
            "`x` has type e, but its place needs t",
        ),
        (
            "a wrong type",
            "the : np/n := λP. ∃x. P(x)",
            "the category `np/n` needs a formula of type (e → t) → e",
        ),
        (
            "a constant at two types",
            "annish : n := ann",
            "the constant got its type at g.tacg:8:13",
        ),
    ];
    let folder = tempfile::tempdir().unwrap();
    for (kind, line, wanted) in slips {
        std::fs::write(folder.path().join("g.tacg"), format!("{TYPES}{line}\n")).unwrap();
        let output = tacg_in(folder.path(), &["check", "-g", "g.tacg", "--json"], "");
        let is_it = |found: &serde_json::Value| {
            found["line"] == 9
                && found["message"]
                    .as_str()
                    .is_some_and(|it| it.contains(wanted))
        };
        assert!(output.json().iter().any(is_it), "{kind}: {}", output.stdout);
    }
}

#[test]
fn all_errors_are_reported_at_once() {
    let text = "a : vp := λx. x\nb : pp\nc : pp/np\nd : np := λx. x\naxiom ann\nconst ann : t\ntype vp = e\n";
    let lines: Vec<String> = errors(&format!("{TYPES}{text}"))
        .iter()
        .map(|it| it[..2].replace(':', ""))
        .collect();
    assert_eq!(lines, ["8", "9", "10", "12", "15"]);
}

#[test]
fn declarations_that_cannot_hold_are_refused() {
    for (text, wanted) in [
        ("type np = t", "`np` already has type e"),
        (
            "w : s ; np := rain",
            "one choice in `s ; np` needs a formula of type e",
        ),
        (
            "rule s -> np np := λx. x = x",
            "the rule `s -> np np` needs a formula of type e → e → t",
        ),
        ("let f := λx. f(x)", "defined by itself"),
        ("let f := a\nlet f := b", "already defined"),
        ("axiom λx. dog(x)", "an axiom has type t"),
        ("w : ∀X. X\\X := λx. x(x)", "there is no category for `X`"),
        ("w : ∀X ∈ {}. X", "at least one category"),
        ("w : ∀X ∈ {s}. np", "`X` does not occur"),
        ("cat c = ∀X. X\\X", "only the first `∀` of an entry"),
        ("translate a := b", "its entries and rules take no `:=`"),
    ] {
        is_refused(&format!("{TYPES}{text}"), wanted);
    }
    is_refused("w : s := rain", "the category `s` has no type");
    is_refused("translate f(P) := ∀x. x(x)", "contains itself");
    is_refused("translate f(P) := ⟦g(P)", "never closed");
    is_refused("rule s -> np {↑ = ↓} := λx. x", "take no `:=`");
}

#[test]
fn the_new_keywords_are_still_words_and_names() {
    let old =
        grammar("type, const, axiom, translate : ∀X\nx : ∀X\\type = \\a. axiom(a)\nstart type");
    assert_eq!(
        common::readings(&old, "const x"),
        [(0, "axiom(const)".to_owned())]
    );
    assert_eq!(formulas(&old, "type x").len(), 1);
}

#[test]
fn words_name_constants_at_several_types() {
    let grammar = typed(
        "let verb := λy x. $word(x, y)\nbook, sees : tv := verb\nbook : n\nthe : np/n := λP. ιx. P(x)\naxiom ∀x. ¬book_et(x)",
    );
    assert_eq!(
        formulas(&grammar, "Ann book the book"),
        ["book(ann, ιx. book_et(x))"]
    );
    assert_eq!(formulas(&grammar, "Ann sees Ann"), ["sees(ann, ann)"]);
    assert_eq!(grammar.axioms()[0].to_string(), "∀x. ¬book_et(x)");
}

#[test]
fn an_axiom_takes_its_types_from_the_words() {
    let grammar =
        typed("runs : vp := λx. ∃e:v. $word(e) ∧ agent(e, x)\naxiom ∀e. runs(e) → moves(e)");
    assert_eq!(grammar.axioms()[0].to_string(), "∀e:v. runs(e) → moves(e)");
}

#[test]
fn a_universal_without_a_list_takes_each_category_that_fits_once() {
    let grammar = typed(
        "cat also = np\\s\nsings, runs : vp\nsees, hears : tv\nor : $all X. (X\\X)/X := λq p. p ∨ q",
    );
    assert_eq!(
        grammar
            .prove("Ann sings or runs")
            .unwrap()
            .count()
            .to_string(),
        "1"
    );
    assert_eq!(
        formulas(&grammar, "Ann sees or hears Ann"),
        ["sees(ann, ann) ∨ hears(ann, ann)"]
    );
}

#[test]
fn a_type_may_depend_on_a_later_choice() {
    let grammar = typed("sings : vp := sing\nsame : (s ; vp)\\s := λp. p = p");
    assert_eq!(
        formulas(&grammar, "Ann sings same"),
        ["sing(ann) = sing(ann)"]
    );
    let ours = grammar
        .prove("sings same")
        .unwrap()
        .readings()
        .next()
        .unwrap()
        .unwrap();
    assert_eq!(
        ours.formula.unwrap(),
        "(λx. sing(x)) = sing".parse::<Formula>().unwrap()
    );
}

#[test]
fn the_meaning_selects_and_the_formula_denotes() {
    let grammar = typed(
        "sort bird, club\nbat : np = bird := flier\nbat : np = club := stick @ 1\nbat : np = bird := flier @ 2\n\
         flies : vp = \\(_ <= bird). yes := fly\nfalls : vp = \\_. yes := fall",
    );
    assert_eq!(formulas(&grammar, "bat flies"), ["fly(flier)"]);
    assert_eq!(
        formulas(&grammar, "bat falls"),
        ["fall(flier)", "fall(stick)"]
    );
}

#[test]
fn scopings_with_one_formula_are_merged_before_they_multiply() {
    let verb = (0..9).fold("vp".to_owned(), |verb, _| format!("({verb})/np"));
    let grammar = typed(&format!("Bob : q := λP. P(bob)\nmeets : {verb}"));
    let sentence = format!("Bob meets{}", " Bob".repeat(9));
    assert_eq!(
        grammar.prove(&sentence).unwrap().count().to_string(),
        "3628800"
    );
    assert_eq!(formulas(&grammar, &sentence).len(), 1);
}

#[test]
fn a_huge_normal_form_is_a_limit() {
    let grammar = typed("rains : s\ntwice : s\\s := λp. p ∧ p");
    let parse = grammar
        .prove(&format!("rains{}", " twice".repeat(40)))
        .unwrap();
    assert_eq!(
        parse.readings().next().unwrap().unwrap_err(),
        Limit::Meaning
    );
    let endless = common::grammar("w : s = f(a)\ntranslate f(X) := ¬⟦f(X)⟧");
    assert_eq!(
        endless
            .prove("w")
            .unwrap()
            .readings()
            .next()
            .unwrap()
            .unwrap_err(),
        Limit::Meaning
    );
}

#[test]
fn json_has_the_formula_in_a_notation_or_says_why_not() {
    let folder = tempfile::tempdir().unwrap();
    let text =
        format!("{TYPES}sings : vp := λx. ∀y. hear(y, x)\nwho : vp/vp := λP. P\nstart s ; vp");
    std::fs::write(folder.path().join("g.tacg"), text).unwrap();
    let reading = |notation: &str, sentence: &str| {
        let arguments = [
            "eval",
            "-g",
            "g.tacg",
            "--json",
            "--notation",
            notation,
            sentence,
        ];
        tacg_in(folder.path(), &arguments, "").json()[0]["readings"][0].clone()
    };
    let ascii = reading("ascii", "Ann sings");
    assert_eq!(
        [&ascii["formula"], &ascii["text"]],
        ["all y. hear(y, ann)"; 2]
    );
    assert_eq!(ascii["type"], "t");
    let question = reading("tptp", "who sings");
    assert!(
        question["formula"].is_null() && question["formula_error"].is_string(),
        "{question}"
    );
}

const CLAUSES: &str = r#"
translate every(X, P, Q) := ∀X. P → Q
translate most(X, P) := many(λX. P)
let many := λP. count(P) > 2
translate $term(and, <P>) := P
translate $term(and, <P, ...Ps>) := P ∧ {$term(and, Ps)}
translate exists := λP. ∃x. P(x)
translate sure(P) := ⟦(\yes(Q). Q)(P)⟧   % a guard: ⟧ and { in a comment
translate sure(_) := ⊥
translate [second: <_, ..._, verb(V), ..._>] := ⟦$name(V, "_v")⟧(tom)
translate $note(past, V) := λx. earlier(V(x)) ∧ ⊤
"#;

#[test]
fn meanings_are_translated_by_the_first_clause_that_fits() {
    for (meaning, wanted) in [
        (
            "every(X, and(a(X), b(X), c(X)), d(X, x))",
            "∀y. a(y) ∧ (b(y) ∧ c(y)) → d(y, x)",
        ),
        ("most(X, dog(X))", "count(λx. dog(x)) > 2"),
        (
            "exists(\\y. and(book(y), book(y, y)))",
            "∃x. book(x) ∧ book_eet(x, x)",
        ),
        ("and(sure(yes(rain)), sure(no))", "rain ∧ ⊥"),
        ("[second: <verb(a), b, verb(and)>]", "and_v(tom)"),
        ("$note(other, sing)(tom)", "sing(tom)"),
        (
            "sing(X)",
            "none: a variable of the meaning is held by no binder",
        ),
        (
            "and([a: b])",
            "none: `[a: b]` fits no `translate` clause (grammar:5:11)",
        ),
        (
            "every(a, b, c)",
            "none: `a` is no variable, so no binder can hold it (grammar:2:11)",
        ),
    ] {
        let grammar = grammar(&format!("w : s = {meaning}{CLAUSES}"));
        assert_eq!(formulas(&grammar, "w"), [wanted], "{meaning}");
    }
    let ill_typed = grammar(&format!("w : s = and(exists, 3){CLAUSES}"));
    assert!(formulas(&ill_typed, "w")[0].starts_with("none: the translation is ill typed"));
}

#[test]
fn a_discourse_is_translated_together() {
    let grammar = grammar(
        r"first : s = sing(tom)
second : s = dance(he)
translate $discourse(<F(X), G(he)>) := ⟦<F(X), G(X)>⟧",
    );
    let reading = |word| {
        grammar
            .prove(word)
            .unwrap()
            .readings()
            .next()
            .unwrap()
            .unwrap()
    };
    let together = grammar.discourse(&[&reading("first"), &reading("second")], Budget::default());
    let texts: Vec<String> = together.unwrap().iter().map(Formula::to_string).collect();
    assert_eq!(texts, ["sing(tom)", "dance(tom)"]);
}

#[test]
fn a_suite_states_formulas_up_to_bound_names() {
    let run = |suite: &str| common::tacg(&["test", "-g", "montague", "-"], suite);
    assert_eq!(
        run("every man sings => := all z. man(z) ->\n  sing(z)").status,
        0
    );
    assert_eq!(
        run("every man sings => := every(man, sing) => none := a(man, sing)").status,
        0
    );
    let wrong = run("every man sings => some := ∃x. sing(x)");
    assert!(
        wrong.status == 1 && wrong.stdout.contains("∀x. man(x) → sing(x)"),
        "{}",
        wrong.stdout
    );
    let ill_typed = run("every man sings => none := sing(man)");
    assert!(
        ill_typed.status == 2 && ill_typed.stderr.contains("-:1:"),
        "{}",
        ill_typed.stderr
    );
}

/// Categories of every connective. Their words have no formulas, so each is a constant of its type.
const CATEGORIES: [&str; 22] = [
    "np",
    "np",
    "n",
    "s",
    "vp",
    "tv",
    "np/n",
    "q",
    "q/n",
    "s/vp",
    "(s/np)\\s",
    "(n\\n)/^(s↑np)",
    "np*vp",
    "np*tv",
    "s/(np*np)",
    "(s\\s)/□s",
    "(vp↑np)↓vp",
    "vp\\vp",
    "(np ; n)\\s",
    "np\\(s ; n)",
    "^(s↑np)",
    "(s↑np)⊙np",
];

#[derive(Clone, Debug)]
struct Sentence {
    categories: Vec<&'static str>,
    goal: (&'static str, &'static str),
}

impl Arbitrary for Sentence {
    fn arbitrary(generator: &mut Gen) -> Self {
        let goals = [
            ("s", "t"),
            ("s", "t"),
            ("vp", "e → t"),
            ("s/np", "e → t"),
            ("np*s", "e × t"),
            ("q", "(e → t) → t"),
        ];
        let length = 1 + below(generator, 5);
        Sentence {
            categories: (0..length)
                .map(|_| *generator.choose(&CATEGORIES).unwrap())
                .collect(),
            goal: *generator.choose(&goals).unwrap(),
        }
    }
}

/// With a constant for each word, different proofs are different formulas. The `=` meaning, which
/// another evaluator makes, shows the same words in the same order.
#[test]
fn every_proof_gives_a_formula_of_the_goals_type_which_reads_back() {
    fn holds(Sentence { categories, goal }: Sentence) -> quickcheck::TestResult {
        let words: Vec<String> = (0..categories.len()).map(|at| format!("w{at}")).collect();
        let entries = words
            .iter()
            .zip(&categories)
            .map(|(word, category)| format!("{word} : {category}\n"));
        let text = format!("{TYPES}rule n -> np np vp\n{}", entries.collect::<String>());
        let grammar = Loader::new().text("g", &text).goal(goal.0).load().unwrap();
        let Ok(parse) = grammar.prove(&words.join(" ")) else {
            return quickcheck::TestResult::discard();
        };
        let order = |text: &str| -> Vec<String> {
            text.split('w')
                .skip(1)
                .map(|it| it[..1].to_owned())
                .collect()
        };
        let mut seen = BTreeSet::new();
        for reading in parse.readings() {
            let reading = reading.unwrap();
            let formula = reading.formula.unwrap();
            assert_eq!(formula.ty().to_string(), goal.1, "{formula}");
            assert_eq!(
                order(&formula.to_string()),
                order(&reading.meaning.to_string()),
                "{formula}"
            );
            for notation in [Notation::Unicode, Notation::Ascii] {
                let written = formula.write(notation).unwrap();
                assert_eq!(written.parse::<Formula>().unwrap(), formula, "{written}");
            }
            assert!(seen.insert(formula.to_string()));
        }
        quickcheck::TestResult::from_bool(!seen.is_empty())
    }
    check(100, holds as fn(Sentence) -> quickcheck::TestResult);
}
