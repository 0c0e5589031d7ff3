//! A proof as one JSON object on one line. `docs/formats.md` gives the fields; `verify` reads them.

use std::fmt::Write;

use serde_json::Value;

use super::{Exporter, Room, Section};
use crate::base::budget::Limit;
use crate::grammar::{Featured, Tables};
use crate::proof::{Inference, declared};

pub(super) const FORMAT: &str = "tacg-proof";
pub(super) const VERSION: u64 = 1;

/// The category of an entry, or the goal, as the grammar declares it.
pub(super) fn entry(grammar: &Tables, category: Featured) -> String {
    declared(grammar, &[category.category], category.features).concat()
}

/// A rule as the grammar declares it.
pub(super) fn rule(grammar: &Tables, rule: usize) -> String {
    let rule = &grammar.rules.all[rule];
    let mut texts = declared(
        grammar,
        &[&rule.daughters[..], &[rule.mother]].concat(),
        rule.features,
    );
    let mother = texts.pop().unwrap_or_default();
    format!("{mother} -> {}", texts.join(" "))
}

/// Adds a field to an object that has one already. An empty list is left out.
fn field(out: &mut String, name: &str, value: impl Into<Value>) {
    let value = value.into();
    if !value.as_array().is_some_and(Vec::is_empty) {
        _ = write!(out, r#","{name}":{value}"#);
    }
}

pub(super) fn write(
    options: &Exporter,
    sections: &[Section<'_>],
    room: &mut Room,
) -> Result<String, Limit> {
    let mut out = String::new();
    for Section {
        proof,
        cost,
        meaning,
        ..
    } in sections
    {
        let (checked, formulas, terms) = (proof.checked(), proof.formulas(), proof.terms());
        formulas.check()?;
        let (grammar, mut counted) = (&checked.grammar, out.len());
        let characters: Vec<char> = checked.lattice.text.chars().collect();
        let mut positions = vec![0; checked.conclusions.len()];
        checked
            .words
            .iter()
            .enumerate()
            .for_each(|(position, step)| positions[*step as usize] = position);
        _ = write!(out, r#"{{"format":"{FORMAT}","version":{VERSION}"#);
        field(&mut out, "input", proof.input());
        field(
            &mut out,
            "kind",
            if proof.is_of_sequent() {
                "sequent"
            } else {
                "sentence"
            },
        );
        field(&mut out, "goal", entry(grammar, grammar.goal));
        field(&mut out, "choices", &checked.derivation.goal[..]);
        field(&mut out, "term", terms.of(proof.root()));
        for (claim, step) in checked.derivation.steps.iter().zip(0..) {
            let opening = if step == 0 { r#","steps":["# } else { "," };
            _ = write!(
                out,
                r#"{opening}{{"rule":{}"#,
                Value::from(claim.inference.rule())
            );
            if let Some(edge) = proof.edge(step) {
                field(&mut out, "word", &*edge.word);
                field(&mut out, "position", positions[step as usize]);
                field(
                    &mut out,
                    "form",
                    String::from_iter(&characters[edge.span.clone()]),
                );
                field(&mut out, "span", [edge.span.start, edge.span.end]);
                field(
                    &mut out,
                    "entry",
                    entry(grammar, grammar.lexemes[edge.lexeme as usize].category),
                );
            } else if let Inference::Rule(number, _) = claim.inference {
                field(&mut out, "entry", rule(grammar, number as usize));
            }
            if !matches!(claim.inference, Inference::Hypothesis(_)) {
                field(&mut out, "choices", &claim.choices[..]);
            }
            field(&mut out, "premises", claim.inference.premises());
            field(&mut out, "discharges", claim.inference.discharged());
            field(&mut out, "category", formulas.conclusion(step));
            if options.terms {
                field(&mut out, "term", terms.of(step));
            }
            out.push('}');
            room.take(out.len() - std::mem::replace(&mut counted, out.len()))?;
        }
        out.push(']');
        if let Some((cost, meaning)) = cost.zip(*meaning) {
            _ = write!(out, r#","cost":{cost},"meaning":{}"#, meaning.json());
        }
        out.push_str("}\n");
        room.take(out.len() - counted)?;
    }
    Ok(out)
}
