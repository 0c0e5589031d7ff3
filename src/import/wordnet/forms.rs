//! Irregular forms. WordNet lists them without saying which form each is, so their endings must tell.

use super::database::{Database, PartOfSpeech};
use super::entries::{Entries, is_word};
use super::listed::Listed;
use crate::feature::quote;

/// The `irregular` declarations for the stems whose forms the grammar does not know.
pub(super) fn declarations(database: &Database, entries: &Entries, listed: &Listed<'_>) -> String {
    type Sorter = fn(&str, &[&str]) -> Vec<(&'static str, Vec<String>)>;
    let classes: [(_, _, Sorter); 3] = [
        ("noun", PartOfSpeech::Noun, noun_forms),
        ("verb", PartOfSpeech::Verb, verb_forms),
        ("gradable", PartOfSpeech::Adjective, adjective_forms),
    ];
    let mut text = String::new();
    for (class, part, sort) in classes {
        for stem in entries
            .stems(class)
            .into_iter()
            .filter(|stem| is_word(stem))
        {
            // WordNet has "wrought" for "work", and would block "worked".
            if listed.has_forms(stem) || (part == PartOfSpeech::Verb && listed.has_verb(stem)) {
                continue;
            }
            let forms = database.section(part).irregular.get(stem);
            let forms = forms.into_iter().flatten().map(String::as_str);
            let forms: Vec<&str> = forms
                .filter(|form| is_word(form) && *form != stem)
                .collect();
            let suffixes: Vec<String> = sort(stem, &forms)
                .into_iter()
                .filter(|(_, spellings)| !spellings.is_empty())
                .map(|(suffix, spellings)| format!("{suffix} = {}", spellings.join(" | ")))
                .collect();
            if !suffixes.is_empty() {
                text += &format!(
                    "irregular {class} {}: {}\n",
                    quote(stem),
                    suffixes.join(", ")
                );
            }
        }
    }
    text
}

fn those(forms: &[&str], test: impl Fn(&str) -> bool) -> Vec<String> {
    let forms = forms.iter().filter(|form| test(form));
    forms.map(|form| quote(form).into_owned()).collect()
}

fn noun_forms(stem: &str, forms: &[&str]) -> Vec<(&'static str, Vec<String>)> {
    let mut plurals = those(forms, |_| true);
    if let Some(first) = stem.strip_suffix("man").filter(|_| plurals.is_empty()) {
        // WordNet leaves this plural to a rule of its own, which "shaman" does not follow.
        plurals.push(format!("{first}men"));
        if !first.ends_with("wo") {
            plurals.push(format!("{stem}s"));
        }
    } else if !plurals.is_empty() && !stem.ends_with(['s', 'x', 'z', 'h', 'y', 'f', 'e']) {
        // A borrowed plural seldom drives out the English one: formulae, formulas.
        plurals.push(format!("{stem}s"));
    }
    vec![("noun_ending", plurals)]
}

fn verb_forms(stem: &str, forms: &[&str]) -> Vec<(&'static str, Vec<String>)> {
    let is_gerund = |form: &str| form.ends_with("ing");
    let is_present = |form: &str| form.ends_with('s');
    let mut past = those(forms, |form| !is_gerund(form) && !is_present(form));
    let mut gerunds = those(forms, is_gerund);
    // Only Britain doubles this l: cudgelled, cudgeled.
    if stem.ends_with('l') && !gerunds.is_empty() {
        past.push(format!("{stem}ed"));
        gerunds.push(format!("{stem}ing"));
    }
    // Of "forsook" and "forsaken", or "stank" and "stunk", the second is the participle.
    let (participles, preterites): (Vec<String>, Vec<String>) =
        past.iter().cloned().partition(|form| {
            let has_twin = form.contains('u') && past.contains(&form.replace('u', "a"));
            form.ends_with('n') || form.ends_with("ne") || has_twin
        });
    let (preterites, participles) = match (preterites.is_empty(), participles.is_empty()) {
        (false, true) => (past.clone(), past),
        _ => (preterites, participles),
    };
    vec![
        ("present", those(forms, is_present)),
        ("past", preterites),
        ("participle", participles),
        ("gerund", gerunds),
    ]
}

fn adjective_forms(_: &str, forms: &[&str]) -> Vec<(&'static str, Vec<String>)> {
    vec![
        ("er", those(forms, |form| form.ends_with("er"))),
        ("est", those(forms, |form| form.ends_with("est"))),
    ]
}
