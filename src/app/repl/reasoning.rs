//! The model and the premises of a session, and the commands that use them.

use std::io::Write;
use std::path::{Path, PathBuf};

use crate::api::{self, InferOptions, TruthOptions};
use crate::app::fatal::Fatal;
use crate::{Budget, Grammar, Loader};

#[derive(Default)]
pub(super) struct Reasoning {
    /// The model is read at each use, so that a change to its files is noticed.
    model: Option<PathBuf>,
    premises: Vec<String>,
}

impl Reasoning {
    /// `:model`
    pub(super) fn use_model(
        &mut self,
        loader: &Loader,
        path: &Path,
        out: &mut impl Write,
    ) -> Result<(), Fatal> {
        let model = loader.model(path)?;
        for note in model.notes() {
            writeln!(out, "note: {note}")?;
        }
        let entities = model.entities().count();
        writeln!(
            out,
            "Loaded a model. Entities: {entities}. Constants: {}.",
            model.constants().len()
        )?;
        self.model = Some(path.to_owned());
        Ok(())
    }

    /// `:truth`
    pub(super) fn truth(
        &self,
        loader: &Loader,
        grammar: &Grammar,
        sentence: &str,
        budget: Budget,
    ) -> Result<api::Truth, Fatal> {
        let missing = || Fatal::Call("there is no model yet; load one with :model FILE".to_owned());
        let model = loader.model(self.model.as_ref().ok_or_else(missing)?)?;
        let mut options = TruthOptions::default();
        options.budget = budget;
        Ok(api::truth(grammar, &model, sentence, &options))
    }

    /// `:assume`. A premise that has no formula is refused, and one that makes them inconsistent is pointed out.
    pub(super) fn assume(
        &mut self,
        grammar: &Grammar,
        sentence: &str,
        budget: Budget,
        out: &mut impl Write,
    ) -> Result<(), Fatal> {
        let answer = self.ask(grammar, sentence, budget);
        if answer.relation().is_none() {
            return Ok(writeln!(out, "{answer}\nNothing was assumed.")?);
        }
        self.premises.push(sentence.to_owned());
        let formula = answer.judgement.formulas.last().and_then(Option::as_ref);
        writeln!(
            out,
            "{}. {}",
            self.premises.len(),
            formula.map(ToString::to_string).unwrap_or_default()
        )?;
        if answer.relation() == Some(api::Relation::Contradiction) {
            writeln!(
                out,
                "The premises are now inconsistent; :forget takes back the last."
            )?;
        }
        Ok(())
    }

    /// `:ask`
    pub(super) fn ask(
        &self,
        grammar: &Grammar,
        hypothesis: &str,
        budget: Budget,
    ) -> api::Inference {
        let mut options = InferOptions::default();
        options.budget = budget;
        api::infer(grammar, &self.premises, hypothesis, &options)
    }

    /// `:premises`
    pub(super) fn list(&self, out: &mut impl Write) -> std::io::Result<()> {
        let mut numbered = self.premises.iter().zip(1..);
        numbered.try_for_each(|(premise, number)| writeln!(out, "{number}. {premise}"))
    }

    /// `:forget`
    pub(super) fn forget(&mut self, out: &mut impl Write) -> Result<(), Fatal> {
        let last = self
            .premises
            .pop()
            .ok_or_else(|| Fatal::Call("there is no premise".to_owned()))?;
        Ok(writeln!(out, "Forgot: {last}")?)
    }
}
