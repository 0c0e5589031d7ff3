//! `tacg morph`

use std::ffi::OsString;
use std::fmt::Write;

use clap::Args;
use serde_json::json;

use super::Fatal;
use super::answer::{Answer, Heading, Status, Verdict, string};
use super::batch::{Batch, Line};
use super::options::{GrammarOptions, LimitOption};
use crate::lattice::{Analysis, Unspelled};
use crate::{Grammar, Limit, Rejection};

/// How much may be written for one word, which can have more analyses than any disk holds.
const OUTPUT_BYTES: usize = 16 << 20;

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
    /// Write one JSON object for each input
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    batch: Batch,
}

/// What has been written for one input so far.
struct Results<'a> {
    input: &'a str,
    json: bool,
    output: String,
    count: usize,
    more: bool,
}

impl Morph {
    pub(in crate::app) fn run(&self) -> Result<Status, Fatal> {
        let grammar = self.grammar.load()?;
        let mut batch = self.batch.clone();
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
        batch.answer(|line| self.answer(&grammar, line))
    }

    fn answer(&self, grammar: &Grammar, line: &Line) -> Answer {
        let output = String::with_capacity(128);
        let mut results = Results {
            input: &line.text,
            json: self.json,
            output,
            count: 0,
            more: false,
        };
        let (field, accepted, outcome) = if self.generate {
            (
                "spellings",
                "spelled",
                line.read()
                    .and_then(|row| self.spell(grammar, row, &mut results)),
            )
        } else {
            (
                "analyses",
                "analysed",
                line.read()
                    .and_then(|word| self.analyse(grammar, word, &mut results)),
            )
        };
        let Results {
            input,
            mut output,
            count,
            more,
            ..
        } = results;
        let (verdict, status, reason) = match outcome {
            Ok(()) => (accepted, Status::Accepted, None),
            Err(Heading {
                verdict, reason, ..
            }) => (verdict.name(), verdict.status(), reason),
        };
        if self.json {
            let reason = reason.map_or(String::new(), |reason| {
                format!(r#","reason":{}"#, string(&reason))
            });
            let head = format!(r#""input":{},"verdict":"{verdict}"{reason}"#, string(input));
            output = format!("{{{head},\"more\":{more},\"{field}\":[{output}]}}\n");
        } else if let Some(reason) = reason {
            output.extend([input, "\t?\t", &reason, "\n"]);
        }
        let remarks = if more && !self.json {
            format!("{input}: only the first {count} {field} are shown\n")
        } else {
            String::new()
        };
        Answer {
            status,
            output: [output].into(),
            remarks,
        }
    }

    fn analyse(&self, grammar: &Grammar, word: &str, results: &mut Results) -> Result<(), Heading> {
        let analyses = grammar.analyse(word).map_err(Rejection::Limit)?;
        let mut analyses = analyses.iter();
        for analysis in analyses.by_ref().take(self.limit.most()) {
            if results.output.len() > OUTPUT_BYTES {
                results.more = true;
                return Err(Rejection::Limit(Limit::Spelling).into());
            }
            results.add(|output| {
                if self.json {
                    in_json(&analysis, output)
                } else {
                    in_columns(&analysis, output)
                }
            });
        }
        results.more = analyses.next().is_some();
        results.or(Verdict::UnknownWord, "no morphemes are spelled like this")
    }

    fn spell(&self, grammar: &Grammar, row: &str, results: &mut Results) -> Result<(), Heading> {
        let whole: Vec<&str> = row
            .split(['+', '＋'])
            .map(str::trim)
            .filter(|name| !name.is_empty())
            .collect();
        // A morpheme may hold a space, so spaces part morphemes only if that reading fails.
        let spellings = match grammar.generate(&whole) {
            Err(Unspelled::Unknown(_)) => grammar.generate(
                &whole
                    .iter()
                    .flat_map(|name| name.split_whitespace())
                    .collect::<Vec<_>>(),
            ),
            other => other,
        };
        let spellings = spellings.map_err(|error| match error {
            Unspelled::Limit(limit) => Rejection::Limit(limit).into(),
            unknown => rejected(Verdict::UnknownWord, unknown.to_string()),
        })?;
        for spelling in spellings.iter().take(self.limit.most()) {
            results.add(|output| {
                if self.json {
                    output.push_str(&string(spelling))
                } else {
                    output.push_str(spelling)
                }
            });
        }
        results.more = spellings.len() > results.count;
        results.or(
            Verdict::Underivable,
            "the classes and rules give these morphemes no spelling",
        )
    }
}

impl Results<'_> {
    fn add(&mut self, write: impl FnOnce(&mut String)) {
        if self.json {
            self.output.push_str(if self.count > 0 { "," } else { "" });
            write(&mut self.output);
        } else {
            self.output.push_str(self.input);
            self.output.push('\t');
            write(&mut self.output);
            self.output.push('\n');
        }
        self.count += 1;
    }

    /// A rejection, if there are no results.
    fn or(&self, verdict: Verdict, reason: &str) -> Result<(), Heading> {
        if self.count > 0 {
            Ok(())
        } else {
            Err(rejected(verdict, reason.to_owned()))
        }
    }
}

fn rejected(verdict: Verdict, reason: String) -> Heading {
    Heading {
        verdict,
        proofs: 0.into(),
        reason: Some(reason),
    }
}

/// The lexical forms, a tab, and the classes.
fn in_columns(analysis: &Analysis, output: &mut String) {
    analysis.write(output);
    for (index, morpheme) in analysis.morphemes().enumerate() {
        output.push(if index == 0 { '\t' } else { ' ' });
        output.push_str(morpheme.class().unwrap_or("-"));
        if morpheme.is_guessed() {
            output.push_str("(guessed)");
        }
    }
}

fn in_json(analysis: &Analysis, output: &mut String) {
    let morphemes = analysis.morphemes().map(|one| {
        let span = [one.span().start, one.span().end];
        json!({"form": one.form(), "word": one.word(), "class": one.class(), "span": span, "guessed": one.is_guessed()})
    });
    let _ = write!(output, "{}", serde_json::Value::from_iter(morphemes));
}
