//! `tacg verify`

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::Args;

use super::Fatal;
use super::options::GrammarOptions;
use crate::Grammar;
use crate::api::{self, Answer, Form, Lines, Status};

/// Check proofs that were exported as JSON; with -g, against a grammar too
#[derive(Args, Debug)]
#[command(after_help = "Examples:
  tacg verify proofs.json
  tacg export -g iijima --format json 太郎が花子を愛していた | tacg verify -g iijima")]
pub(in crate::app) struct Verify {
    /// Files with one proof a line; with none, or `-`, standard input
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    grammar: GrammarOptions,
    /// Write one JSON object for each proof
    #[arg(long)]
    json: bool,
}

impl Verify {
    pub(in crate::app) fn run(&self) -> Result<Status, Fatal> {
        let has_grammar = !self.grammar.grammar.is_empty() || self.grammar.goal.is_some();
        let grammar = has_grammar.then(|| self.grammar.load()).transpose()?;
        let standard = [PathBuf::from("-")];
        let files = if self.files.is_empty() {
            &standard[..]
        } else {
            &self.files
        };
        files.iter().try_fold(Status::Accepted, |worst, file| {
            Ok(worst.max(self.file(file, grammar.as_ref())?))
        })
    }

    fn file(&self, file: &Path, grammar: Option<&Grammar>) -> Result<Status, Fatal> {
        let name = if file == Path::new("-") {
            "standard input".into()
        } else {
            file.display().to_string()
        };
        let form = if self.json { Form::Json } else { Form::Text };
        let lines = Lines::open(Some(file))?.decoding(self.grammar.encoding.0);
        let mut worst = None;
        for verification in api::verify(grammar, &name, lines) {
            let written = verification?.written(form);
            std::io::stdout().write_all(written.text.as_bytes())?;
            worst = worst.max(Some(written.status));
        }
        worst.ok_or_else(|| Fatal::Call(format!("{name} holds no proof")))
    }
}
