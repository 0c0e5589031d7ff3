//! `tacg export`

use std::collections::HashSet;
use std::io::Write;
use std::path::PathBuf;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::Fatal;
use super::answer::{Answer, Heading, Status, Verdict};
use super::batch::{Batch, Line};
use super::options::{LimitOption, Prover, ProverOptions};
use super::output::Output;
use crate::base::budget::EXPORT_BYTES;
use crate::base::text::shorten;
use crate::{Exhibit, ExportError, Exporter, Format, Limit, Parse, Proof, Rejection, Style};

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
    /// Natural deduction, Gentzen sequents, or (in svg and dot) the proof net
    #[arg(long, default_value = "natural", value_parser = PossibleValuesParser::new(Style::ALL.iter().map(|style| style.name()))
        .try_map(|name| Style::named(&name).ok_or("no such style")))]
    style: Style,
    /// Put the lambda term at each step
    #[arg(long)]
    terms: bool,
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

/// The proofs of one input, and a note on them.
#[derive(Default)]
struct Selection {
    exhibits: Vec<Exhibit>,
    bytes: usize,
    note: Option<String>,
}

impl Selection {
    fn add(&mut self, exhibit: impl Into<Exhibit>) -> Result<(), Limit> {
        let exhibit = exhibit.into();
        self.bytes += exhibit.least_bytes();
        self.exhibits.push(exhibit);
        if self.bytes > EXPORT_BYTES {
            Err(Limit::Export)
        } else {
            Ok(())
        }
    }
}

impl Export {
    pub(in crate::app) fn run(&self) -> Result<Status, Fatal> {
        let format = self.format()?;
        let mut exporter = Exporter::new(format)
            .style(self.style)
            .terms(self.terms)
            .fragment(self.fragment);
        exporter = if self.meaning {
            exporter.meanings(true)
        } else {
            exporter
        };
        exporter = if self.features || self.no_features {
            exporter.features(self.features)
        } else {
            exporter
        };
        exporter = self.width().map_or(exporter, |width| exporter.width(width));
        exporter
            .check()
            .map_err(|error| Fatal::Call(error.to_string()))?;
        let (prover, mut output) = (self.prover.load()?, Output::open(self.output.as_deref())?);
        let status = if matches!(format, Format::Latex | Format::Svg | Format::Html) {
            self.document(&prover, format, &exporter, &mut output)?
        } else {
            self.batch.answer_to(&mut output, |line| {
                let exported = self.select(&prover, format, line).and_then(
                    |Selection { exhibits, note, .. }| {
                        Ok((exporter.export(exhibits).map_err(heading)?, note))
                    },
                );
                match exported {
                    Ok((text, note)) => Answer {
                        status: Status::Accepted,
                        output: [text].into(),
                        remarks: remark(line, note),
                    },
                    Err(heading) => refusal(line, heading),
                }
            })?
        };
        output.finish().map(|()| status)
    }

    fn format(&self) -> Result<Format, Fatal> {
        match (
            self.format,
            self.output.as_ref().filter(|path| *path != "-"),
        ) {
            (Some(format), _) => Ok(format),
            (None, None) => Ok(Format::Text),
            (None, Some(path)) => Format::of_file(path).ok_or_else(|| {
                let known: Vec<&str> = Format::ALL
                    .iter()
                    .map(|format| format.extension())
                    .collect();
                let (path, known) = (path.display(), known.join(", ."));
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
        prover: &Prover,
        format: Format,
        exporter: &Exporter,
        output: &mut Output,
    ) -> Result<Status, Fatal> {
        let (mut all, mut status) = (Selection::default(), Status::Accepted);
        let (mut inputs, mut exported) = (self.batch.inputs()?, Ok(()));
        for line in inputs.by_ref() {
            let remarks = match self.select(prover, format, &line) {
                Ok(Selection { exhibits, note, .. }) => {
                    exported = exhibits
                        .into_iter()
                        .try_for_each(|exhibit| all.add(exhibit));
                    remark(&line, note)
                }
                Err(heading) => {
                    status = status.max(heading.verdict.status());
                    refusal(&line, heading).remarks
                }
            };
            std::io::stderr().write_all(remarks.as_bytes())?;
            if exported.is_err() {
                break;
            }
        }
        inputs.failure().map_or(Ok(()), Err)?;
        match exported
            .map_err(ExportError::from)
            .and_then(|()| exporter.export(all.exhibits))
        {
            Ok(text) => output.write_all(text.as_bytes())?,
            Err(ExportError::Limit(limit)) => {
                writeln!(std::io::stderr(), "limit: {limit}")?;
                return Ok(status.max(Status::Limit));
            }
            Err(_) => {}
        }
        Ok(status)
    }

    fn select(&self, prover: &Prover, format: Format, line: &Line) -> Result<Selection, Heading> {
        let parse = line.prove(prover)?;
        let by_reading = self.meaning || (format == Format::Html && prover.grammar.is_some());
        Ok(self
            .choose(&parse, by_reading || prover.grammar.is_some(), by_reading)
            .map_err(Rejection::from)?)
    }

    /// The readings, cheapest first. Unless they are what is shown, each proof comes once, and
    /// those without a reading of their own follow.
    fn choose(&self, parse: &Parse, evaluates: bool, by_reading: bool) -> Result<Selection, Limit> {
        let (most, mut chosen, mut seen) = (
            if self.all { self.limit.most() } else { 1 },
            Selection::default(),
            HashSet::new(),
        );
        let mut is_new = |proof: &Proof| seen.insert(proof.checked().derivation.clone());
        let mut is_cut = false;
        if evaluates {
            let mut readings = parse.readings();
            for reading in readings.by_ref().take(most) {
                let reading = reading?;
                if by_reading || is_new(&reading.proof) {
                    chosen.add(reading)?;
                }
            }
            is_cut = self.all && by_reading && readings.next().is_some();
            chosen.note = chosen.exhibits.is_empty().then(|| {
                format!(
                    "anomalous, so no meaning is shown: {}",
                    readings.failure().unwrap_or("it has no reading")
                )
            });
        }
        if !by_reading || chosen.exhibits.is_empty() {
            let wanted = most - chosen.exhibits.len();
            parse
                .proofs()
                .filter(is_new)
                .take(wanted)
                .try_for_each(|proof| chosen.add(proof))?;
            is_cut = self.all && parse.count() > (most as u64).into();
        }
        chosen.note = chosen.note.or_else(|| {
            is_cut.then(|| format!("there are more than the {most} exported; see --limit"))
        });
        Ok(chosen)
    }
}

fn heading(error: ExportError) -> Heading {
    let verdict = if matches!(error, ExportError::Limit(_)) {
        Verdict::Limit
    } else {
        Verdict::Error
    };
    Heading {
        verdict,
        proofs: 0.into(),
        reason: Some(error.to_string()),
    }
}

fn remark(line: &Line, note: Option<String>) -> String {
    note.map_or(String::new(), |note| {
        format!("{}: {note}\n", shorten(&line.text, 200))
    })
}

fn refusal(
    line: &Line,
    Heading {
        verdict, reason, ..
    }: Heading,
) -> Answer {
    let note = format!("{}: {}", verdict.name(), reason.unwrap_or_default());
    Answer {
        status: verdict.status(),
        output: Default::default(),
        remarks: remark(line, Some(note)),
    }
}
