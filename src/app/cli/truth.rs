//! `tacg truth`

use std::io::Write;
use std::path::PathBuf;

use clap::Args;

use super::batch::Batch;
use super::options::{BudgetOptions, FormOption, GrammarOptions, LimitOption};
use crate::api::{self, Answer, Status, TruthOptions};
use crate::app::fatal::Fatal;
use crate::{Grammar, Notation};

/// What `truth` and `infer` read: sentences of a grammar, or formulas.
#[derive(Args, Debug)]
pub(in crate::app) struct LogicOptions {
    #[command(flatten)]
    pub(super) grammar: GrammarOptions,
    /// Read each input as a formula; a grammar is then needed only for its types and axioms
    #[arg(long)]
    pub(super) formula: bool,
    /// Write formulas as unicode, ascii, latex, nltk, tptp or smtlib
    #[arg(long, value_name = "NOTATION", default_value_t)]
    pub(super) notation: Notation,
    #[command(flatten)]
    pub(super) budget: BudgetOptions,
}

impl LogicOptions {
    pub(super) fn load(&self) -> Result<Option<Grammar>, Fatal> {
        if self.formula && self.grammar.grammar.is_empty() {
            return Ok(None);
        }
        self.grammar
            .load_or_advise("give bare formulas with --formula")
            .map(Some)
    }
}

/// Say whether each sentence is true in a model, or what answers a question
#[derive(Args, Debug)]
#[command(after_help = "Examples:
  tacg truth -g montague --model class.val 'every student reads a book'
  tacg truth -g my.tacg --model tables/ --json < questions.txt
  tacg truth --formula --model class.val 'all x. dog(x) -> bark(x)'")]
pub(in crate::app) struct Truth {
    #[command(flatten)]
    logic: LogicOptions,
    /// A valuation file in NLTK's format, or a folder of CSV files, one a relation
    #[arg(short, long, value_name = "FILE")]
    model: PathBuf,
    /// Evaluate every reading, and not only the preferred ones
    #[arg(long)]
    all: bool,
    #[command(flatten)]
    limit: LimitOption,
    #[command(flatten)]
    form: FormOption,
    #[command(flatten)]
    batch: Batch,
}

impl Truth {
    pub(in crate::app) fn run(&self) -> Result<Status, Fatal> {
        let grammar = self.logic.load()?;
        let model = self.logic.grammar.loader().model(&self.model)?;
        for note in model.notes() {
            writeln!(std::io::stderr(), "note: {note}")?;
        }
        let mut options = TruthOptions::default();
        options.budget = self.logic.budget.budget();
        options.all = self.all;
        options.limit = self.limit.most();
        options.formula = self.logic.formula;
        options.notation = self.logic.notation;
        self.batch.answer(|line| {
            let answer = line.answer(|input| api::truth(grammar.as_ref(), &model, input, &options));
            answer.written(self.form.form())
        })
    }
}
