//! `tacg verify`

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::Args;

use super::Fatal;
use super::answer::{Status, string};
use super::options::GrammarOptions;
use crate::base::budget::EXPORT_BYTES;
use crate::base::text::{Line, Lines, Unreadable};
use crate::{Grammar, Limit, Refusal};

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
        let (mut worst, mut out) = (None, std::io::stdout().lock());
        let mut lines = Lines::open(Some(file))?.decoding(self.grammar.encoding.0);
        lines.longest = EXPORT_BYTES;
        for (line, number) in std::iter::from_fn(|| next_proof(&mut lines).transpose()).zip(1_u64..)
        {
            let refusal = check(line?, grammar).err();
            let (status, verdict) = match refusal {
                None => (Status::Accepted, "verified"),
                Some(Refusal::Limit(_)) => (Status::Limit, "limit"),
                Some(_) => (Status::Rejected, "refused"),
            };
            worst = worst.max(Some(status));
            if self.json {
                let mut fields = format!(
                    r#""file":{},"proof":{number},"verdict":"{verdict}""#,
                    string(&name)
                );
                if let Some(Refusal::Step { step, .. }) = refusal {
                    fields += &format!(r#","step":{step}"#);
                }
                fields.extend(
                    refusal.map(|refusal| format!(r#","reason":{}"#, string(&refusal.to_string()))),
                );
                writeln!(out, "{{{fields}}}")?;
            } else {
                let reason = refusal.map_or(String::new(), |refusal| format!(": {refusal}"));
                writeln!(out, "{name}: proof {number}: {verdict}{reason}")?;
            }
        }
        worst.ok_or_else(|| Fatal::Call(format!("{name} holds no proof")))
    }
}

/// The next line or, where a program has indented an object or an array, all up to its closing bracket.
fn next_proof(lines: &mut Lines) -> Result<Option<Line>, crate::Error> {
    let Some(mut proof) = lines.next().transpose()? else {
        return Ok(None);
    };
    if let Some((_, closing)) = [("{", "}"), ("[", "]")]
        .iter()
        .find(|(opening, _)| proof.text.trim_end() == *opening)
    {
        for line in lines {
            let line = line?;
            let is_too_long = proof.text.len() + line.text.len() > EXPORT_BYTES;
            proof.unreadable = proof
                .unreadable
                .or(line.unreadable)
                .or(is_too_long.then_some(Unreadable::TooLong));
            if proof.unreadable.is_none() {
                proof.text.extend(["\n", &line.text]);
            }
            if line.text.trim_end() == *closing {
                break;
            }
        }
    }
    Ok(Some(proof))
}

fn check(line: Line, grammar: Option<&Grammar>) -> Result<(), Refusal> {
    match (line.unreadable, grammar) {
        (Some(Unreadable::TooLong), _) => Err(Limit::Export.into()),
        (Some(Unreadable::Undecodable(cause)), _) => Err(Refusal::Document { cause }),
        (None, Some(grammar)) => grammar.verify(&line.text).map(drop),
        (None, None) => crate::verify(&line.text),
    }
}
