//! `tacg morph`

use std::ffi::OsString;

use clap::Args;

use super::Fatal;
use super::batch::Batch;
use super::options::{FormOption, GrammarOptions, LimitOption};
use crate::api::{self, Analyses, Answer, MorphOptions, Status};

/// Cut words into their morphemes, or spell a row of morphemes
#[derive(Args, Debug)]
#[command(after_help = "Examples:
  tacg morph -g jpsg 泳いだ 書いておかなかった
  tacg morph -g jpsg --generate 泳g+ita 書く+iteoku+ru")]
pub(in crate::app) struct Morph {
    #[command(flatten)]
    grammar: GrammarOptions,
    /// Read each input as morphemes with + or spaces between them, and spell it
    #[arg(long)]
    generate: bool,
    #[command(flatten)]
    limit: LimitOption,
    #[command(flatten)]
    form: FormOption,
    #[command(flatten)]
    batch: Batch,
}

impl Morph {
    pub(in crate::app) fn run(&self) -> Result<Status, Fatal> {
        let grammar = self.grammar.load()?;
        let mut batch = self.batch.clone();
        batch.takes_words = true;
        // `泳g + ita` and `泳g ita`, typed without quotes, are one row.
        let is_row = |argument: &OsString| {
            argument
                .to_string_lossy()
                .trim_matches('+')
                .contains(['+', ' '])
        };
        if self.generate && batch.sentences.len() > 1 && !batch.sentences.iter().any(is_row) {
            batch.sentences = vec![batch.sentences.join(" ".as_ref())];
        }
        let form = self.form.form();
        let mut options = MorphOptions::default();
        options.limit = self.limit.most();
        batch.answer(|line| {
            if self.generate {
                let spellings = line.answer(|row| api::generate(&grammar, row, &options));
                return spellings.written(form);
            }
            match line.readable() {
                Ok(word) => api::analyse_written(&grammar, word, &options, form),
                Err(heading) => Analyses::from(heading).written(form),
            }
        })
    }
}
