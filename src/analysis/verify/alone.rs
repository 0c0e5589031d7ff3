//! Checks a JSON proof without its grammar, by making one: an entry for each leaf and a rule for
//! each use of one. Unification has left linked categories with the same features, so their text
//! serves as one value, and no sorts are needed.

use std::fmt::Write;
use std::sync::Arc;

use super::document::{Document, Step};
use super::refusal::{Refusal, cite, flawed, unread, wrong};
use super::stated::Stated;
use crate::base::budget::{EXPORT_BYTES, Limit};
use crate::feature::quote;
use crate::grammar::rules::RuleId;
use crate::morphology::LexemeId;
use crate::proof::StepNumber;
use crate::syntax::Marks;

use crate::base::text::Error;
use crate::category::stretches;
use crate::grammar::{Loader, Shared};
use crate::lattice::{Lattice, Link};
use crate::proof::{self, Choices, Claim, Derivation, Inference, Proof};
use crate::syntax::tree::CategoryForm;

/// What a byte that has to be parsed counts for against the size limit.
const PARSED: usize = 8;

/// The grammar that a proof's own statements make.
struct MadeGrammar {
    tables: Shared,
    /// By step, the number of its lexeme or its rule, if it has one.
    numbers: Vec<usize>,
}

pub(super) fn check(document: &Document<'_>) -> Result<(), Refusal> {
    let categories = categories(document)?;
    let last = document.steps.len() - 1;
    let proof = MadeGrammar::new(document, &categories)?.check(document)?;
    let formulas = proof.formulas();
    formulas.check()?;
    if let Some(step) =
        (0..=last).find(|step| formulas.conclusion(StepNumber::new(*step)) != categories[*step])
    {
        return Err(wrong(
            step,
            format!("it does not give {}", cite(&document.steps[step].category)),
        ));
    }
    Stated::read(&document.steps[last].category, last, document.marks())?.comes_from(
        &document.goal,
        &document.choices,
        "the goal",
    )?;
    if !document.is_sequent {
        check_forms(document)?;
    }
    document.check_strings(&proof)?;
    document.check_terms(&proof)
}

/// By step, its category as the made grammar has it.
fn categories(document: &Document<'_>) -> Result<Vec<String>, Refusal> {
    let mut categories = Vec::new();
    let mut bytes = 0;
    for (number, step) in document.steps.iter().enumerate() {
        let category = category(number, step, document.marks())?;
        bytes += category.len() + PARSED * (step.category.len() + step.entry.len());
        if bytes > EXPORT_BYTES {
            return Err(Limit::Export.into());
        }
        categories.push(category);
    }
    Ok(categories)
}

fn category(number: usize, step: &Step, marks: Marks) -> Result<String, Refusal> {
    let stated = Stated::read(&step.category, number, marks)?;
    let text = stated.chosen(&[], true).ok_or_else(|| {
        wrong(
            number,
            format!("{} leaves a choice open", cite(&step.category)),
        )
    })?;
    match (&step.inference, &stated.tree.form) {
        (Inference::Word(_), _) => stated.comes_from(&step.entry, &step.choices, "the entry")?,
        (Inference::Rule(..), CategoryForm::Compound(_)) => {
            return Err(wrong(number, "a rule gives a basic category"));
        }
        _ => {}
    }
    Ok(text)
}

/// A hypothesis beyond the Lambek calculus may have a category that no word could have. It is then
/// looked for among the parts of the others, where that of a normal proof is.
fn declares_entry(document: &Document<'_>, step: &Step) -> bool {
    match step.inference {
        Inference::Word(_) => true,
        Inference::Hypothesis(_) => document.is_lambek() && document.gaps.is_empty(),
        _ => false,
    }
}

impl MadeGrammar {
    fn new(document: &Document<'_>, categories: &[String]) -> Result<Self, Refusal> {
        let mut text = format!("start {}\n", categories[categories.len() - 1]);
        if !document.is_lambek() {
            text += "logic displacement\n";
        }
        for (name, gaps) in &document.gaps {
            _ = writeln!(text, "gaps {} = {gaps}", quote(name));
        }
        // A word with gaps must show them; any other word will do as well as its own.
        let mut words = vec!["leaf".into(); categories.len()];
        for word in document
            .words
            .iter()
            .filter(|word| !word.is_later && stretches(&word.word).count() > 1)
        {
            words[word.step] = quote(&word.word);
        }
        let mut numbers = vec![0; categories.len()];
        let mut is_used = vec![false; categories.len()];
        let mut lexemes = 0;
        let mut rules = 0;
        for (number, (step, category)) in document.steps.iter().zip(categories).enumerate() {
            let premises = step.inference.premises();
            for premise in premises {
                // The checker would say so too, but only after each repetition had been written out here.
                if std::mem::replace(&mut is_used[premise.index()], true) {
                    return Err(wrong(number, format!("step {premise} is used twice")));
                }
            }
            if let Inference::Rule(..) = step.inference {
                let daughters: Vec<&str> = premises
                    .iter()
                    .map(|premise| &*categories[premise.index()])
                    .collect();
                _ = writeln!(text, "rule {category} -> {}", daughters.join(" "));
                numbers[number] = rules;
                rules += 1;
            } else if declares_entry(document, step) {
                _ = writeln!(text, "{} : {category}", words[number]);
                numbers[number] = lexemes;
                lexemes += 1;
            }
            if PARSED * text.len() > EXPORT_BYTES {
                return Err(Limit::Export.into());
            }
        }
        let grammar = Loader::new()
            .bundled_only()
            .text("proof", &text)
            .load()
            .map_err(|error| match error.diagnostics().first() {
                None if matches!(error, Error::Cancelled) => Limit::Cancelled.into(),
                Some(first) if first.is_limit => Limit::Category.into(),
                first => {
                    let message = first.map_or("", |first| &first.message);
                    unread(format!("its categories cannot be used: {}", cite(message)))
                }
            })?;
        Ok(MadeGrammar {
            tables: grammar.tables,
            numbers,
        })
    }

    /// Runs the checker, on a lattice that has just the proof's words.
    fn check(&self, document: &Document<'_>) -> Result<Proof, Refusal> {
        let mut links = Vec::new();
        let mut edges = vec![0; document.steps.len()];
        for (from, word) in document.words.iter().enumerate() {
            if !word.is_later {
                edges[word.step] = from as u32;
            }
            links.push(Link {
                from,
                to: from + 1,
                lexeme: LexemeId::new(self.numbers[word.step]),
                word: word.word.as_str().into(),
                span: word.span.clone(),
            });
        }
        let lattice = Arc::new(Lattice::join(&document.input, links, document.words.len())?);
        let claim = |(number, step): (usize, &Step)| {
            let declared = self.numbers[number];
            let inference = match &step.inference {
                Inference::Word(_) => Inference::Word(edges[number]),
                Inference::Hypothesis(_) if !declares_entry(document, step) => {
                    Stated::read(&step.category, number, document.marks())?
                        .hypothesis(&self.tables)?
                        .0
                }
                Inference::Hypothesis(_) => Inference::Hypothesis(
                    self.tables
                        .lexemes
                        .category(LexemeId::new(declared))
                        .category,
                ),
                Inference::Rule(_, daughters) => {
                    Inference::Rule(RuleId::new(declared), daughters.clone())
                }
                other => other.clone(),
            };
            Ok(Claim {
                inference,
                choices: Choices::new(),
            })
        };
        let steps = document
            .steps
            .iter()
            .enumerate()
            .map(claim)
            .collect::<Result<_, Refusal>>()?;
        proof::check(
            &self.tables,
            &lattice,
            Derivation {
                steps,
                goal: Choices::new(),
            },
        )
        .map_err(flawed)
    }
}

/// Requires the words to stand in the input in their order, and to leave out only spaces and final marks.
fn check_forms(document: &Document<'_>) -> Result<(), Refusal> {
    let (input, mut last): (Vec<char>, _) = (document.input.chars().collect(), 0..0);
    let has_letters = |characters: &[char]| {
        characters
            .iter()
            .any(|character| character.is_alphanumeric())
    };
    for word in &document.words {
        if !input
            .get(word.span.clone())
            .is_some_and(|form| word.form.chars().eq(form.iter().copied()))
        {
            return Err(wrong(
                word.step,
                format!("the input does not have {} at its span", cite(&word.form)),
            ));
        } else if word.span.end < last.end
            || input
                .get(last.end..word.span.start)
                .is_some_and(has_letters)
        {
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
