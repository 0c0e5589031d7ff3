//! What a semantics paper needs: formulas at each step, reductions, and proofs as logicians draw them.

use serde_json::Value;
use tacg::{ExportError, Exporter, Format, Style};

use crate::common::grammar;
use crate::{export, sequent};

pub const GRAMMAR: &str = r#"logic displacement
type np = e
type s = t
type n = e -> t
cat vp = np\s
cat quantifier = (s↑np)↓s
cat conj(X) = (X\X)/X
Ann : np := ann
"Mary Jane" : np
man : n := man
sings : vp := λx. sing(x)
walks : np\s := walk
likes : vp/np := λy x. like(x, y)
quickly : vp\vp := λP x. quick(P, x)
bank : n := money_bank
bank : n := river_bank
the : np/n := λP. ιx. P(x)
every : quantifier/n := λP Q. ∀x. P(x) → Q(x)
a : quantifier/n := λP Q. ∃x. P(x) ∧ Q(x)
two : quantifier/n := λP Q. count(λx. P(x) ∧ ¬Q(x)) ≥ 2
and : conj(s) := λq p. p ∧ q
"#;

fn text(exporter: Exporter, sentence: &str) -> String {
    export(exporter.width(0), &grammar(GRAMMAR), sentence)
}

fn assert_has(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "{part} in\n{text}");
    }
}

#[test]
fn each_step_has_its_formula_and_its_type() {
    let tree = text(
        Exporter::new(Format::Text).formulas(true).types(true),
        "every man sings",
    );
    assert_has(
        &tree,
        &[
            "λP Q. ∀x. P(x) → Q(x)",
            "λQ. ∀x. man(x) → Q(x)",
            "sing(x1)",
            "(e → t) → t",
            "∀x. man(x) → sing(x)",
        ],
    );
}

#[test]
fn a_term_is_reduced_one_step_a_line() {
    let tree = text(Exporter::new(Format::Text).reduction(true), "Ann likes Ann");
    let expected = "   likes(Ann, Ann)\n=  (λy x. like(x, y))(ann)(ann)\n→β (λx. like(x, ann))(ann)\n→β like(ann, ann)\n";
    assert_has(&tree, &[expected]);
}

#[test]
fn formulas_are_mathematics() {
    let latex = text(
        Exporter::new(Format::Latex).formulas(true).fragment(true),
        "every man sings",
    );
    assert_has(
        &latex,
        &[r"$\forall x.\, \mathrm{man}(x) \rightarrow  \mathrm{sing}(x)$"],
    );
    let page = text(Exporter::new(Format::Html), "every man sings");
    assert_has(&page, &["∀<i>x</i>. man(<i>x</i>) → sing(<i>x</i>)"]);
}

#[test]
fn an_untyped_grammar_has_no_formulas_to_show() {
    let proofs = sequent(r"np, np\s => s");
    let refusal = Exporter::new(Format::Text)
        .formulas(true)
        .export(proofs.proofs());
    assert!(matches!(refusal, Err(ExportError::NoFormula { .. })));
}

#[test]
fn a_translated_meaning_has_its_formula_under_the_proof() {
    let translated = grammar("it : np\nrains : np\\s = \\_. not(rain)\ntranslate not(P) := ¬P");
    let tree = export(
        Exporter::new(Format::Text).formulas(true),
        &translated,
        "it rains",
    );
    assert!(tree.trim_end().ends_with("¬rain"), "{tree}");
}

#[test]
fn a_hypothesis_that_is_only_passed_on_is_not_drawn() {
    let exporter = Exporter::new(Format::Text).terms(true);
    assert_has(&text(exporter, "Ann sings quickly"), &["[x1 : np]1"]);
    let short = text(exporter.eta_short(true), "Ann sings quickly");
    assert!(
        short.contains("quickly(sings, Ann)") && !short.contains('['),
        "{short}"
    );
    for input in [
        r"(s/(np\s))/n => (s/(np\s))/n",
        "a*(b/c) => a*(b/c)",
        "^(s↑np) => ^(s↑np)",
        "s/□s => s/□s",
        "ˇs↓s => ˇs↓s",
    ] {
        let tree = exporter
            .eta_short(true)
            .export(sequent(input).proofs())
            .unwrap();
        assert_eq!(
            tree.lines().filter(|line| line.contains('─')).count(),
            1,
            "{tree}"
        );
    }
    let raised = exporter
        .eta_short(true)
        .export(sequent(r"np => s/(np\s)").proofs())
        .unwrap();
    assert_has(&raised, &["λx1. x1(w1)"]);
}

#[test]
fn categories_keep_the_names_that_they_were_written_with() {
    let exporter = Exporter::new(Format::Text).names(true).eta_short(true);
    let tree = text(exporter, "every man likes Ann quickly and Ann walks");
    assert_has(&tree, &["quantifier/n", "vp/np", r"vp\vp", "conj(s)"]);
    assert_eq!(tree.matches(r"np\s").count(), 1, "{tree}");
}

#[test]
fn judgments_have_their_contexts() {
    let exporter = Exporter::new(Format::Text).style(Style::Judgments);
    assert_has(
        &text(exporter, "every man sings"),
        &[
            "x1 ⊢ np",
            "x1, sings ⊢ s",
            "_, sings ⊢ s↑np",
            "every, man, sings ⊢ s",
        ],
    );
    let bare = exporter
        .terms(true)
        .export(sequent(r"np => s/(np\s)").proofs())
        .unwrap();
    assert_has(&bare, &[r"w1 : np, x1 : np\s ⊢ x1(w1) : s"]);
}

/// The variables that are free in the term of a sequent are just those that its antecedent names.
#[test]
fn the_terms_of_sequents_are_well_formed() {
    let names = |text: &str| -> Vec<String> {
        let words = text.split(|character: char| !character.is_ascii_alphanumeric());
        words
            .filter(|word| word.len() > 1 && word[1..].parse::<u32>().is_ok())
            .map(str::to_owned)
            .collect()
    };
    let inputs = [
        r"np, (np\s)/np, np => s",
        r"s/(np\s), (np\s)/np => s/np",
        r"a*(a\(b*c)), c\d => b*d",
    ];
    for input in inputs.into_iter().chain(crate::displacement::SEQUENTS) {
        let exporter = Exporter::new(Format::Text)
            .style(Style::Sequent)
            .terms(true)
            .width(0);
        let tree = exporter.export(sequent(input).proofs().take(1)).unwrap();
        let sequents: Vec<_> = tree
            .lines()
            .flat_map(|line| line.split("   "))
            .filter_map(|it| it.split_once(" ⇒ "))
            .collect();
        assert!(sequents.len() > 1);
        for (antecedent, succedent) in sequents {
            let mut assumed = names(antecedent);
            // The terms are linear, so a name that stands twice is bound.
            let mut free = names(succedent);
            let all = free.clone();
            free.retain(|name| all.iter().filter(|other| *other == name).count() == 1);
            assumed.sort();
            free.sort();
            assert_eq!(assumed, free, "{antecedent} ⇒ {succedent}");
        }
    }
}

#[test]
fn a_formula_must_be_that_of_its_own_proof() {
    let grammar = grammar(GRAMMAR);
    let exporter = Exporter::new(Format::Json)
        .formulas(true)
        .types(true)
        .reduction(true);
    for sentence in ["every man likes a man", "the bank sings"] {
        let parse = grammar.prove(sentence).unwrap();
        let documents = |exporter: Exporter| -> Vec<Value> {
            let lines = exporter.export(parse.readings().flatten()).unwrap();
            lines
                .lines()
                .map(|line| serde_json::from_str(line).unwrap())
                .collect()
        };
        let full = documents(exporter);
        assert_eq!(full.len(), 2);
        assert!(
            full.iter()
                .all(|document| grammar.verify(&document.to_string()).is_ok())
        );
        let mut forged = full[0].clone();
        forged["reduction"] = full[1]["reduction"].clone();
        assert!(grammar.verify(&forged.to_string()).is_err());
        for (field, wrong) in [("formula", "ann"), ("type", "v")] {
            let mut forged = full[0].clone();
            forged["steps"][2][field] = format!("{wrong}({wrong})").into();
            assert!(grammar.verify(&forged.to_string()).is_err());
        }
        let plain = documents(Exporter::new(Format::Json));
        for fields in [&["formula"][..], &["formula", "meaning"]] {
            let mut forged = plain[0].clone();
            fields
                .iter()
                .for_each(|field| forged[field] = plain[1][field].clone());
            let refusal = grammar.verify(&forged.to_string()).unwrap_err().to_string();
            assert!(refusal.contains("not a reading"), "{refusal}");
        }
    }
    let renamed = text(Exporter::new(Format::Json), "every man sings")
        .replace("∀x. man(x) → sing(x)", "all z. man(z) -> sing(z)");
    assert!(renamed.contains("all z") && grammar.verify(&renamed).is_ok());
}
