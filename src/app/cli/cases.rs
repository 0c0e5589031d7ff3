//! `tacg cases`

use std::io::Write;
use std::path::PathBuf;

use clap::{Args, ValueEnum};

use super::Fatal;
use super::batch::Batch;
use super::options::{BudgetOptions, FormOption, GrammarOptions};
use super::output::Output;
use crate::api::{self, Answer, CasesOptions, Form, Status};

/// Say who did what to whom in each line of Japanese text, and whether it happened
#[derive(Args, Debug)]
#[command(after_help = "The grammar is `japanese` unless -g names another.

Examples:
  tacg cases 太郎が花子に起こされた
  tacg cases --format csv --min-confidence 0.8 --input text.txt -o events.csv
  tacg import jumandic /usr/share/mecab/dic/juman > juman.tacg
  tacg cases -g japanese -g juman.tacg --json < text.txt")]
pub(in crate::app) struct Cases {
    #[command(flatten)]
    grammar: GrammarOptions,
    #[command(flatten)]
    budget: BudgetOptions,
    #[command(flatten)]
    form: FormOption,
    /// How the answers are written [default: text]
    #[arg(long, value_enum, conflicts_with = "json")]
    format: Option<Format>,
    /// Leave out the arguments whose confidence is lower than this, from 0 to 1
    #[arg(long, value_name = "P", default_value_t = 0.0, value_parser = probability)]
    min_confidence: f32,
    /// Write to this file, which is replaced only when the new one is whole
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    batch: Batch,
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
enum Format {
    /// A table for each input
    Text,
    /// The same as --json
    Json,
    /// One table for a spreadsheet, with a row for each argument
    Csv,
}

fn probability(text: &str) -> Result<f32, &'static str> {
    text.parse()
        .ok()
        .filter(|number| (0.0..=1.0).contains(number))
        .ok_or("it must be a number from 0 to 1")
}

impl Cases {
    pub(in crate::app) fn run(&self) -> Result<Status, Fatal> {
        let mut options = self.grammar.clone();
        if options.grammar.is_empty() {
            options.grammar.push("japanese".into());
        }
        let grammar = options.load()?;
        let mut options = CasesOptions::default();
        options.budget = self.budget.budget();
        options.min_confidence = self.min_confidence;
        let cases = |text: &str| api::cases(&grammar, text, &options);
        let form = match self.format {
            None => Some(self.form.form()),
            Some(Format::Text) => Some(Form::Text),
            Some(Format::Json) => Some(Form::Json),
            Some(Format::Csv) => None,
        };
        let mut out = Output::open(self.output.as_deref())?;
        if form.is_none() {
            out.write_all(api::Cases::CSV_HEADER.as_bytes())?;
        }
        let status = self.batch.answer_to(&mut out, false, |index, line| {
            let answer = line.answer(cases);
            form.map_or_else(|| answer.csv(index + 1), |form| answer.written(form))
        })?;
        out.finish()?;
        Ok(status)
    }
}
