//! `tacg export`

use std::io::Write;
use std::path::PathBuf;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::Fatal;
use super::batch::Batch;
use super::options::{LimitOption, ProverOptions};
use super::output::Output;
use crate::api::{self, Answer, Document, ExportOptions, Form, Prover, Status};
use crate::{ExportError, Format, Style};

/// Write proofs for a paper, a page or another program
#[derive(Args, Debug)]
#[command(after_help = r"Examples:
  tacg export -g iijima --meaning -o proof.svg 太郎が花子を愛していた
  tacg export --sequent --style sequent --format latex --fragment 'np => s/(np\s)'
  tacg export -g my.tacg --format conllu < sentences.txt")]
pub(in crate::app) struct Export {
    #[command(flatten)]
    prover: ProverOptions,
    /// The kind of file [default: from the extension of -o, or else text]
    #[arg(short, long, value_parser = PossibleValuesParser::new(Format::ALL.iter().map(|format| format.name()))
        .try_map(|name| Format::named(&name).ok_or("no such format")))]
    format: Option<Format>,
    /// Natural deduction, Gentzen sequents, the proof net (in latex, svg and dot), or natural deduction with Γ ⊢ A at each step
    #[arg(long, default_value = "natural", value_parser = PossibleValuesParser::new(Style::ALL.iter().map(|style| style.name()))
        .try_map(|name| Style::named(&name).ok_or("no such style")))]
    style: Style,
    /// Put the lambda term at each step
    #[arg(long)]
    terms: bool,
    /// Put the reduced formula at each step, from those of the words down
    #[arg(long)]
    formulas: bool,
    /// Put the type of its formula at each step
    #[arg(long)]
    types: bool,
    /// Add the reduction of the term, one β-step a line
    #[arg(long)]
    reduction: bool,
    /// Leave out the hypotheses that are only passed on
    #[arg(long)]
    eta_short: bool,
    /// Keep the `cat` names with which categories were written
    #[arg(long)]
    names: bool,
    /// Show the words and gaps of each step, even in a proof that has no gap
    #[arg(long, conflicts_with = "no_strings")]
    strings: bool,
    /// Leave out the words and gaps of each step
    #[arg(long)]
    no_strings: bool,
    /// Add the meaning, as a matrix; html and json have it anyway
    #[arg(long)]
    meaning: bool,
    /// Show the features of categories, even where the tree is then too wide for one piece
    #[arg(long, conflicts_with = "no_features")]
    features: bool,
    /// Leave out the features of categories
    #[arg(long)]
    no_features: bool,
    /// In latex and html, write only what goes inside a document of your own
    #[arg(long)]
    fragment: bool,
    /// Fit trees to this many columns, by setting subproofs apart; 0 for one tree of any width
    #[arg(long, value_name = "COLUMNS")]
    width: Option<usize>,
    /// Export every proof, not just that of the preferred reading
    #[arg(long)]
    all: bool,
    #[command(flatten)]
    limit: LimitOption,
    /// Write to this file, which is replaced only when the new one is whole
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    batch: Batch,
}

impl Export {
    pub(in crate::app) fn run(&self) -> Result<Status, Fatal> {
        let mut options = ExportOptions::new(self.format()?);
        options.budget = self.prover.budget();
        options.style = self.style;
        options.terms = self.terms;
        options.formulas = self.formulas;
        options.types = self.types;
        options.reduction = self.reduction;
        options.eta_short = self.eta_short;
        options.names = self.names;
        options.strings = (self.strings || self.no_strings).then_some(self.strings);
        options.meaning = self.meaning;
        options.features = (self.features || self.no_features).then_some(self.features);
        options.fragment = self.fragment;
        options.width = self.width();
        options.all = self.all;
        options.limit = self.limit.most();
        options
            .exporter()
            .map_err(|error| Fatal::Call(error.to_string()))?;
        let grammar = self.prover.load()?;
        let prover = Prover::from(grammar.as_ref());
        let mut output = Output::open(self.output.as_deref())?;
        let status = if matches!(options.format, Format::Latex | Format::Svg | Format::Html) {
            self.document(prover, &options, &mut output)?
        } else {
            // Every sentence of CoNLL-U ends with a blank line, the last one too.
            let keeps_last_blank = options.format == Format::Conllu;
            self.batch
                .answer_to(&mut output, keeps_last_blank, |index, line| {
                    let mut options = options.clone();
                    options.first_number = index + 1;
                    line.answer(|input| api::export(prover, input, &options))
                        .written(Form::Text)
                })?
        };
        output.finish().map(|()| status)
    }

    fn format(&self) -> Result<Format, Fatal> {
        match (
            self.format,
            self.output.as_ref().filter(|path| path.as_os_str() != "-"),
        ) {
            (Some(format), _) => Ok(format),
            (None, None) => Ok(Format::Text),
            (None, Some(path)) => Format::of_file(path).ok_or_else(|| {
                let known: Vec<&str> = Format::ALL
                    .iter()
                    .map(|format| format.extension())
                    .collect();
                let path = path.display();
                let known = known.join(", .");
                Fatal::Call(format!(
                    "the format of {path} is not known; give --format, or end it in .{known}"
                ))
            }),
        }
    }

    /// Text on a screen is fitted to the screen.
    fn width(&self) -> Option<usize> {
        let is_text =
            self.output.is_none() && self.format.is_none_or(|format| format == Format::Text);
        let screen = || {
            console::Term::stdout()
                .size_checked()
                .map(|(_, columns)| columns.into())
        };
        self.width.or_else(|| is_text.then(screen).flatten())
    }

    /// Writes one document for all the inputs.
    fn document(
        &self,
        prover: Prover<'_>,
        options: &ExportOptions,
        output: &mut Output,
    ) -> Result<Status, Fatal> {
        let mut document = Document::new(options);
        let mut status = Status::Accepted;
        let mut inputs = self.batch.inputs()?;
        while !document.is_too_large()
            && let Some(line) = inputs.next()
        {
            let added = line.answer(|input| document.add(prover, input));
            status = status.max(added.status());
            std::io::stderr().write_all(added.written(Form::Text).remarks.as_bytes())?;
        }
        inputs.failure().map_or(Ok(()), Err)?;
        match document.finish() {
            Ok(text) => output.write_all(text.as_bytes())?,
            Err(ExportError::Limit(limit)) => {
                writeln!(std::io::stderr(), "limit: {limit}")?;
                status = status.max(Status::Limit);
            }
            // Every input was rejected, and has had its remark.
            Err(_) => {}
        }
        Ok(status)
    }
}
