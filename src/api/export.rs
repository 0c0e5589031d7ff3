//! The proofs of sentences, written for a paper, a page or another program.

use std::collections::HashSet;
use std::fmt;

use serde::Serialize;

use super::answer::{Answer, Form, Heading, Status, Verdict, Written};
use super::input::Prover;
use crate::base::budget::{Budget, EXPORT_BYTES, Limit};
use crate::base::text::shorten;
use crate::export::{Exhibit, ExportError, Exporter, Format, Style};
use crate::parse::Parse;
use crate::proof::Proof;

/// What [`export`] is asked for. The fields are the flags of `tacg export`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ExportOptions {
    /// The work that one input may take.
    pub budget: Budget,
    /// The kind of file.
    pub format: Format,
    /// How a proof is laid out.
    pub style: Style,
    /// Put the lambda term at each step.
    pub terms: bool,
    /// Put the reduced formula at each step, from those of the words down.
    pub formulas: bool,
    /// Put the type of its formula at each step.
    pub types: bool,
    /// Add the reduction of the term, one β-step a line.
    pub reduction: bool,
    /// Leave out the hypotheses that are only passed on.
    pub eta_short: bool,
    /// Keep the `cat` names with which categories were written.
    pub names: bool,
    /// Show the words and gaps of each step; if not said, in a proof that has a gap or an island.
    pub strings: Option<bool>,
    /// Add the meaning, and so export readings in place of proofs.
    pub meaning: bool,
    /// Show the features of categories; if not said, where they fit.
    pub features: Option<bool>,
    /// Write only what goes inside a document of one's own.
    pub fragment: bool,
    /// Fit trees to this many columns; 0 for one tree of any width.
    pub width: Option<usize>,
    /// Every proof, and not only that of the preferred reading.
    pub all: bool,
    /// With `all`, at most this many for one input; 100 by default.
    pub limit: usize,
    /// The number of the first input, from which CoNLL-U counts its `sent_id`; 1 by default.
    pub first_number: usize,
}

impl ExportOptions {
    /// The defaults for a format.
    pub fn new(format: Format) -> Self {
        ExportOptions {
            budget: Budget::default(),
            format,
            style: Style::Natural,
            terms: false,
            strings: None,
            formulas: false,
            types: false,
            reduction: false,
            eta_short: false,
            names: false,
            meaning: false,
            features: None,
            fragment: false,
            width: None,
            all: false,
            limit: 100,
            first_number: 1,
        }
    }

    /// What writes proofs in this way, provided that the format has the style.
    pub fn exporter(&self) -> Result<Exporter, ExportError> {
        let mut exporter = Exporter::new(self.format)
            .style(self.style)
            .terms(self.terms)
            .formulas(self.formulas)
            .types(self.types)
            .reduction(self.reduction)
            .eta_short(self.eta_short)
            .names(self.names)
            .fragment(self.fragment)
            .first_number(self.first_number);
        if self.meaning {
            exporter = exporter.meanings(true);
        }
        if let Some(features) = self.features {
            exporter = exporter.features(features);
        }
        if let Some(strings) = self.strings {
            exporter = exporter.strings(strings);
        }
        if let Some(width) = self.width {
            exporter = exporter.width(width);
        }
        exporter.check().map(|()| exporter)
    }
}

/// The answer of [`export`]. It prints as its document.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Export {
    /// The input and its verdict, which is `derivable` if its proofs were exported.
    #[serde(flatten)]
    pub heading: Heading,
    /// Empty if nothing was exported.
    pub document: String,
    /// What was left out, if anything.
    pub note: Option<String>,
}

/// Proves an input and writes its proofs as one document, as `tacg export` does.
pub fn export<'a>(prover: impl Into<Prover<'a>>, input: &str, options: &ExportOptions) -> Export {
    let mut document = Document::new(options);
    let answer = document.add(prover, input);
    if answer.status() != Status::Accepted {
        return answer;
    }
    match document.finish() {
        Ok(document) => Export { document, ..answer },
        Err(error) => {
            let verdict = match error {
                ExportError::Limit(_) => Verdict::Limit,
                _ => Verdict::Error,
            };
            Heading::unproved(input, verdict, error.to_string()).into()
        }
    }
}

/// One document for the proofs of several inputs.
pub struct Document<'a> {
    options: &'a ExportOptions,
    all: Selection,
}

impl<'a> Document<'a> {
    /// A document with no proof yet.
    pub fn new(options: &'a ExportOptions) -> Self {
        Document {
            options,
            all: Selection::default(),
        }
    }

    /// Adds the proofs of an input. The answer has its verdict and note, and no document.
    pub fn add<'g>(&mut self, prover: impl Into<Prover<'g>>, input: &str) -> Export {
        let prover = prover.into();
        let parse = match prover.parse(input, self.options.budget) {
            Ok(parse) => parse,
            Err(heading) => return heading.into(),
        };
        let has_grammar = matches!(prover, Prover::Grammar(_));
        let (chosen, note) = match choose(&parse, self.options, has_grammar) {
            Ok(chosen) => chosen,
            Err(limit) => return Heading::rejected(input, &limit.into()).into(),
        };
        self.all.bytes += chosen.bytes;
        self.all.exhibits.extend(chosen.exhibits);
        Export {
            heading: Heading {
                input: input.to_owned(),
                verdict: Verdict::Derivable,
                proofs: parse.count(),
                reason: None,
            },
            document: String::new(),
            note,
        }
    }

    /// Whether it is past the size limit, so that adding more is of no use.
    pub fn is_too_large(&self) -> bool {
        self.all.bytes > EXPORT_BYTES
    }

    /// Writes it out.
    pub fn finish(self) -> Result<String, ExportError> {
        if self.is_too_large() {
            return Err(Limit::Export.into());
        }
        self.options.exporter()?.export(self.all.exhibits)
    }
}

impl fmt::Debug for Document<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Document")
            .field("proofs", &self.all.exhibits.len())
            .finish_non_exhaustive()
    }
}

/// Proofs that wait to be written, and the least room that they will take.
#[derive(Default)]
struct Selection {
    exhibits: Vec<Exhibit>,
    bytes: usize,
}

impl Selection {
    fn add(&mut self, exhibit: Exhibit) -> Result<(), Limit> {
        self.bytes += exhibit.least_bytes();
        self.exhibits.push(exhibit);
        if self.bytes > EXPORT_BYTES {
            return Err(Limit::Export);
        }
        Ok(())
    }
}

/// The readings, cheapest first, and a note on what is left out. Unless meanings are shown, each
/// proof comes once, and those without a reading of their own follow.
fn choose(
    parse: &Parse,
    options: &ExportOptions,
    has_grammar: bool,
) -> Result<(Selection, Option<String>), Limit> {
    let by_reading = options.meaning || (options.format == Format::Html && has_grammar);
    let most = if options.all { options.limit } else { 1 };
    let mut chosen = Selection::default();
    let mut seen = HashSet::new();
    let mut is_new = |proof: &Proof| seen.insert(proof.checked().derivation.clone());
    let mut is_cut = false;
    let mut note = None;
    if by_reading || has_grammar {
        let mut readings = parse.readings();
        for reading in readings.by_ref().take(most) {
            let reading = reading?;
            if by_reading || is_new(&reading.proof) {
                chosen.add(reading.into())?;
            }
        }
        is_cut = options.all && by_reading && readings.next().is_some();
        if chosen.exhibits.is_empty() {
            let failure = readings.failure().unwrap_or("it has no reading");
            note = Some(format!("anomalous, so no meaning is shown: {failure}"));
        }
    }
    if !by_reading || chosen.exhibits.is_empty() {
        let wanted = most - chosen.exhibits.len();
        for proof in parse.proofs().filter(is_new).take(wanted) {
            chosen.add(proof.into())?;
        }
        // A ranked grammar counts only its best proof, but has others after it.
        is_cut = options.all && parse.proof(most as u64).is_some();
    }
    if is_cut {
        note.get_or_insert_with(|| format!("there are more than the {most} exported; see --limit"));
    }
    Ok((chosen, note))
}

impl From<Heading> for Export {
    fn from(heading: Heading) -> Self {
        Export {
            heading,
            document: String::new(),
            note: None,
        }
    }
}

impl fmt::Display for Export {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.document)
    }
}

impl Answer for Export {
    fn status(&self) -> Status {
        self.heading.status()
    }

    /// The text is the document alone, so a rejection is a remark.
    fn written(&self, form: Form) -> Written {
        if form == Form::Json {
            return Written::of_json(self.status(), self);
        }
        let heading = &self.heading;
        let input = shorten(&heading.input, 200);
        let remarks = match (&heading.reason, &self.note) {
            (Some(reason), _) => format!("{input}: {}: {reason}\n", heading.verdict),
            (None, Some(note)) => format!("{input}: {note}\n"),
            (None, None) => String::new(),
        };
        Written {
            status: self.status(),
            text: self.document.clone(),
            remarks,
        }
    }
}
