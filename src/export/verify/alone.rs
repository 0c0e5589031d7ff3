//! Checks a JSON proof without its grammar, by making one: an entry for each leaf and a rule for
//! each use of one. Unification has left linked categories with the same features, so their text
//! serves as one value, and no sorts are needed.

use std::fmt::Write;
use std::sync::Arc;

use super::document::{Document, Step, cite};
use super::{Refusal, flawed, unread, wrong};
use crate::budget::{EXPORT_BYTES, LINE_BYTES, Limit, deep};
use crate::export::Room;
use crate::feature::quote;
use crate::grammar::Loader;
use crate::lattice::{Lattice, Link};
use crate::proof::{self, Choices, Claim, Derivation, Inference};
use crate::syntax;
use crate::syntax::tree::{Category, CategoryForm};
use crate::text::Source;

/// What a byte that has to be parsed counts for against the size limit.
const PARSED: usize = 8;

/// A category as it is stated.
pub(super) struct Stated {
    source: Source,
    pub(super) tree: Category,
}

impl Stated {
    pub(super) fn read(text: &str) -> Result<Stated, String> {
        if text.len() > LINE_BYTES {
            return Err(format!("a category is past the length limit of {LINE_BYTES} bytes"));
        }
        let source = Source::new("category", text);
        match syntax::category(&source, 0) {
            Ok(tree) => Ok(Stated { source, tree }),
            Err(problem) => {
                Err(format!("{} is no category: {}", cite(text), cite(&problem.message).trim_matches('`')))
            }
        }
    }

    /// With the choices made, and written as the checker's proofs write it.
    fn chosen(&self, choices: &[u32], with_features: bool) -> Option<String> {
        let (mut choices, mut out) = (choices.iter(), String::new());
        self.write(&self.tree, false, with_features, &mut choices, &mut out)?;
        (choices.len() == 0).then_some(out)
    }

    fn write(
        &self,
        category: &Category,
        is_side: bool,
        with_features: bool,
        choices: &mut std::slice::Iter<'_, u32>,
        out: &mut String,
    ) -> Option<()> {
        deep(|| match &category.form {
            CategoryForm::Named { name, arguments, features } => {
                let written = features
                    .as_ref()
                    .map(|own| &self.source.text()[name.span.end as usize..own.span.end as usize]);
                out.push_str(&quote(&name.text));
                out.extend(with_features.then(|| format!("[features: {}]", quote(written.unwrap_or("[]")))));
                arguments.is_empty().then_some(())
            }
            CategoryForm::Binary(connective, sides) => {
                out.push_str(if is_side { "(" } else { "" });
                self.write(&sides[0], true, with_features, choices, out)?;
                out.push_str(connective.sign());
                self.write(&sides[1], true, with_features, choices, out)?;
                out.push_str(if is_side { ")" } else { "" });
                Some(())
            }
            CategoryForm::Choice(alternatives) => {
                self.write(alternatives.get(*choices.next()? as usize)?, is_side, with_features, choices, out)
            }
        })
    }

    /// Requires it to be what the choices make of a declared category, features aside.
    fn comes_from(&self, declared: &str, choices: &[u32], source: &str) -> Result<(), String> {
        let is_same = Stated::read(declared)?.chosen(choices, false) == self.chosen(&[], false);
        is_same.then_some(()).ok_or_else(|| {
            format!(
                "{} is not what its choices make of {source} {}",
                cite(self.source.text()),
                cite(declared)
            )
        })
    }
}

/// A step's category, as the made grammar has it.
fn category(document: &Document<'_>, number: usize) -> Result<String, String> {
    let step = &document.steps[number];
    let stated = Stated::read(&step.category)?;
    let text =
        stated.chosen(&[], true).ok_or_else(|| format!("{} leaves a choice open", cite(&step.category)))?;
    match (&step.inference, &stated.tree.form) {
        (Inference::Word(_), _) => stated.comes_from(&step.entry, &step.choices, "the entry")?,
        (Inference::Rule(..), CategoryForm::Binary(..)) => {
            return Err("a rule gives a basic category".to_owned());
        }
        _ => {}
    }
    Ok(text)
}

pub(super) fn check(document: &Document<'_>) -> Result<(), Refusal> {
    let last = document.steps.len() - 1;
    let (mut categories, mut room) = (Vec::new(), Room::new());
    for (number, step) in document.steps.iter().enumerate() {
        let category = category(document, number).map_err(|cause| wrong(number, cause))?;
        room.take(category.len() + PARSED * (step.category.len() + step.entry.len()))?;
        categories.push(category);
    }

    // By step, the number of its lexeme or its rule.
    let (mut text, mut numbers, mut counts) = (format!("start {}\n", categories[last]), Vec::new(), [0, 0]);
    let mut used = vec![false; last + 1];
    for (number, (step, category)) in document.steps.iter().zip(&categories).enumerate() {
        let (premises, is_rule) = (step.inference.premises(), matches!(step.inference, Inference::Rule(..)));
        // The checker would say so too, but only after each repetition had been written out here.
        if let Some(again) =
            premises.iter().find(|premise| std::mem::replace(&mut used[**premise as usize], true))
        {
            return Err(wrong(number, format!("step {again} is used twice")));
        }
        numbers.push(counts[usize::from(is_rule)]);
        counts[usize::from(is_rule)] += u32::from(is_rule || premises.is_empty());
        if is_rule {
            let daughters: Vec<&str> =
                premises.iter().map(|premise| &*categories[*premise as usize]).collect();
            _ = writeln!(text, "rule {category} -> {}", daughters.join(" "));
        } else if premises.is_empty() {
            _ = writeln!(text, "leaf : {category}");
        }
        if PARSED * text.len() > EXPORT_BYTES {
            return Err(Limit::Export.into());
        }
    }
    let grammar = Loader::new().bundled_only().text("proof", &text).load().map_err(|error| {
        let message = error.diagnostics().first().map_or("", |diagnostic| &diagnostic.message);
        unread(format!("its categories cannot be used: {}", cite(message)))
    })?;
    let tables = &grammar.tables;

    let (mut links, mut edges) = (Vec::new(), vec![0; last + 1]);
    for (from, word) in document.words.iter().enumerate() {
        edges[word.step] = from as u32;
        links.push(Link {
            from,
            to: from + 1,
            lexeme: numbers[word.step],
            word: word.word.as_str().into(),
            span: word.span.clone(),
        });
    }
    let lattice = Arc::new(Lattice::join(&document.input, links, document.words.len())?);
    let claim = |(number, step): (usize, &Step)| {
        let inference = match &step.inference {
            Inference::Word(_) => Inference::Word(edges[number]),
            Inference::Hypothesis(_) => {
                Inference::Hypothesis(tables.lexemes[numbers[number] as usize].category.category)
            }
            Inference::Rule(_, daughters) => Inference::Rule(numbers[number], daughters.clone()),
            other => other.clone(),
        };
        Claim { inference, choices: Choices::new() }
    };
    let derivation =
        Derivation { steps: document.steps.iter().enumerate().map(claim).collect(), goal: Choices::new() };
    let proof = proof::check(tables, &lattice, derivation).map_err(flawed)?;

    let formulas = proof.formulas();
    if let Some(step) = (0..=last).find(|step| formulas.conclusion(*step as u32) != categories[*step]) {
        return Err(wrong(step, format!("it does not give {}", cite(&document.steps[step].category))));
    }
    Stated::read(&document.steps[last].category)
        .and_then(|proved| proved.comes_from(&document.goal, &document.choices, "the goal"))
        .map_err(|cause| wrong(last, cause))?;
    if !document.is_sequent {
        check_forms(document)?;
    }
    document.check_terms(&proof)
}

/// Requires the words to stand in the input in their order, and to leave out only spaces and final marks.
fn check_forms(document: &Document<'_>) -> Result<(), Refusal> {
    let (input, mut last): (Vec<char>, _) = (document.input.chars().collect(), 0..0);
    let has_letters = |characters: &[char]| characters.iter().any(|character| character.is_alphanumeric());
    for word in &document.words {
        if !input.get(word.span.clone()).is_some_and(|form| word.form.chars().eq(form.iter().copied())) {
            return Err(wrong(
                word.step,
                format!("the input does not have {} at its span", cite(&word.form)),
            ));
        } else if word.span.end < last.end || input.get(last.end..word.span.start).is_some_and(has_letters) {
            return Err(wrong(word.step, "it is not the next word of the input"));
        }
        last = word.span.clone();
    }
    if has_letters(&input[last.end..]) {
        Err(wrong(document.steps.len() - 1, "it leaves words out"))
    } else {
        Ok(())
    }
}
