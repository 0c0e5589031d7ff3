//! Proofs with gaps and islands, in every format and style.

use serde_json::Value;
use tacg::{Exporter, Format, Grammar, Style};

use crate::common::grammar;
use crate::{export, kinds, sequent};

pub const GRAMMAR: &str = r#"logic displacement
cat vp = np\s
gaps inf = 1
Ann, Bob : np
dog : n
the : np/n
sings : vp
likes : vp/np
today : vp\vp
"picked … up" : vp↑np
everyone : (s↑np)↓s
that : (n\n)/^(s↑np)
because : (vp\vp)/□s
fortunately : ˇs↓s
"… lezen" : np\(np\inf)
kan : (np\inf)↓vp
"#;

/// Between them they have every rule.
pub const SEQUENTS: [&str; 9] = [
    r"s↑np => s↑np",
    r"np => (s↑np)↓s",
    r"(s↑np)⊙np => s",
    r"(s↑np)⊙np => (s↑np)⊙np",
    r"^(s↑np) => ^(s↑np)",
    r"np, ˇs↓s, np\s => s",
    r"ˇs↓s => ˇs↓s",
    r"s/□s => s/□s",
    r"(s↑np)↑₂n => (s↑np)↑₂n",
];

fn json(sentence: &str) -> Value {
    serde_json::from_str(&export(
        Exporter::new(Format::Json),
        &grammar(GRAMMAR),
        sentence,
    ))
    .unwrap()
}

fn text(exporter: Exporter, input: &str) -> String {
    exporter
        .width(0)
        .export(sequent(input).proofs().take(1))
        .unwrap()
}

#[test]
fn each_step_shows_its_string() {
    let tree = export(
        Exporter::new(Format::Text),
        &grammar(GRAMMAR),
        "the dog that Ann picked up today sings",
    );
    for string in ["picked x1 up", "Ann picked _ up today", "↑I 1", "^I"] {
        assert!(tree.contains(string), "{string} in\n{tree}");
    }
    let without = export(
        Exporter::new(Format::Text).strings(false),
        &grammar(GRAMMAR),
        "Ann likes everyone",
    );
    assert!(!without.contains("likes _"), "{without}");
}

#[test]
fn every_rule_is_drawn_in_every_way_and_verifies() {
    let mut rules = std::collections::BTreeSet::new();
    for input in SEQUENTS {
        for (format, style) in kinds() {
            let exporter = Exporter::new(format).style(style).terms(true);
            assert!(!text(exporter, input).is_empty());
            assert!(!text(exporter.eta_short(true), input).is_empty());
        }
        let line = text(Exporter::new(Format::Json).terms(true), input);
        assert_eq!(tacg::verify(&line), Ok(()), "{line}");
        let document: Value = serde_json::from_str(&line).unwrap();
        assert_eq!(document["version"], 2);
        let steps = document["steps"].as_array().unwrap().iter();
        rules.extend(steps.map(|step| step["rule"].as_str().unwrap().to_owned()));
    }
    for sign in ["↑", "↑₂", "↓", "⊙", "^", "ˇ", "□"] {
        for kind in ["I", "E"] {
            assert!(rules.contains(&format!("{sign}{kind}")), "{sign}{kind}");
        }
    }
}

#[test]
fn a_sequent_shows_what_fills_a_gap_in_braces() {
    let exporter = Exporter::new(Format::Text).style(Style::Sequent);
    let tree = text(exporter, r"(s↑np)⊙np => s");
    for line in ["s↑np{np} ⇒ s", "(s↑np)⊙np ⇒ s", "↑L", "⊙L"] {
        assert!(tree.contains(line), "{line} in\n{tree}");
    }
    let tree = text(exporter, r"(s↑np)↑₂n => (s↑np)↑₂n");
    assert!(tree.contains("(s↑np)↑₂n{np : n} ⇒ s"), "{tree}");
    let tree = text(exporter, r"np, ˇs↓s, np\s => s");
    assert!(tree.contains(r"np, _, np\s ⇒ ˇs"), "{tree}");
}

#[test]
fn version_2_is_only_for_the_new_rules() {
    assert_eq!(json("Ann sings")["version"], 1);
    let mut document = json("Ann likes everyone");
    assert_eq!(document["version"], 2);
    document["version"] = 1.into();
    let refusal = tacg::verify(&document.to_string()).unwrap_err().to_string();
    assert!(
        refusal.contains("version 1 of the format has no rule"),
        "{refusal}"
    );
}

#[test]
fn sentences_verify_and_forgeries_do_not() {
    let grammar = grammar(GRAMMAR);
    let sentences = [
        "Ann picked everyone up",
        "the dog that Ann picked up today sings",
        "Ann sings because everyone sings",
        "Ann fortunately sings",
        "Ann Bob kan lezen",
    ];
    for sentence in sentences {
        let document = json(sentence);
        assert!(grammar.verify(&document.to_string()).is_ok(), "{document}");
        assert_eq!(tacg::verify(&document.to_string()), Ok(()));
        for step in 0..document["steps"].as_array().unwrap().len() {
            let mut forged = document.clone();
            forged["steps"][step]["string"] = "Bob _".into();
            assert!(tacg::verify(&forged.to_string()).is_err());
        }
    }
    let elsewhere = json("Ann fortunately sings")
        .to_string()
        .replace(r#""opens_after":1"#, r#""opens_after":2"#);
    assert!(tacg::verify(&elsewhere).is_err());
}

/// A proof of the same shape, in which a gap leaves what has become an island.
#[test]
fn a_proof_that_leaves_an_island_is_refused() {
    let open = grammar(&GRAMMAR.replace("□s", "s"));
    let parse = open
        .prove("the dog that Ann sings because Bob likes sings")
        .unwrap();
    let line = Exporter::new(Format::Json)
        .strings(false)
        .export(parse.proofs().take(1))
        .unwrap();
    let mut document: Value = serde_json::from_str(&line).unwrap();
    let steps = document["steps"].as_array_mut().unwrap();
    let because = steps
        .iter()
        .position(|step| step["word"] == "because")
        .unwrap();
    let taker = steps
        .iter()
        .position(|step| step["premises"][0] == because)
        .unwrap();
    let clause = steps[taker]["premises"][1].clone();
    for step in steps.iter_mut() {
        for field in ["premises", "discharges"] {
            let numbers = step
                .get_mut(field)
                .and_then(Value::as_array_mut)
                .into_iter()
                .flatten();
            for number in numbers.filter(|number| number.as_u64().unwrap() >= taker as u64) {
                *number = (number.as_u64().unwrap() + 1).into();
            }
        }
    }
    steps[taker]["premises"][1] = taker.into();
    for field in ["entry", "category"] {
        steps[because][field] = r"((np\s)\(np\s))/□s".into();
    }
    steps.insert(
        taker,
        serde_json::json!({"rule": "□I", "premises": [clause], "category": "□s"}),
    );
    let refusal = tacg::verify(&document.to_string()).unwrap_err().to_string();
    assert!(refusal.contains("leaves its island"), "{refusal}");
}

fn arcs(grammar: &Grammar, sentence: &str) -> Vec<(String, usize, String)> {
    let conllu = export(Exporter::new(Format::Conllu), grammar, sentence);
    let rows = conllu.lines().filter(|line| line.contains('\t'));
    let arc = |row: &str| {
        let columns: Vec<&str> = row.split('\t').collect();
        (
            columns[1].to_owned(),
            columns[6].parse().unwrap(),
            columns[7].to_owned(),
        )
    };
    rows.map(arc).collect()
}

#[test]
fn dependencies_cross() {
    let declared = "depend np\\(np\\inf) = VERB(obj, nsubj)\ndepend kan : _↓_ = AUX(^aux)\ndepend vp↑np = VERB(obj, nsubj)";
    let grammar = grammar(&format!("{GRAMMAR}{declared}"));
    let found = |sentence| {
        let arcs = arcs(&grammar, sentence).into_iter();
        arcs.map(|(word, head, relation)| format!("{word} {relation} {head}"))
            .collect::<Vec<_>>()
            .join(", ")
    };
    assert_eq!(
        found("Ann picked everyone up"),
        "Ann nsubj 2, picked root 0, everyone obj 2, up compound 2"
    );
    assert_eq!(
        found("Ann Bob kan lezen"),
        "Ann nsubj 4, Bob obj 4, kan aux 4, lezen root 0"
    );
    // With the finite verb as the head, the arc from `lezen` to its object crosses that from `kan` to its subject.
    let crossing =
        crate::common::grammar(&format!("{GRAMMAR}depend kan : _↓_ = VERB(xcomp, nsubj)"));
    let heads: Vec<usize> = arcs(&crossing, "Ann Bob kan lezen")
        .iter()
        .map(|arc| arc.1)
        .collect();
    assert_eq!(heads, [3, 4, 0, 3]);
}
