//! Checks files of proofs that were exported as JSON.

use std::fmt;

use serde::Serialize;

use super::answer::{Answer, Form, Status, Written};
use crate::analysis::verify::Refusal;
use crate::base::budget::{EXPORT_BYTES, Limit};
use crate::base::text::{Error, Line, Lines, Unreadable};
use crate::grammar::Grammar;

/// What is said of one proof of a file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Verification {
    /// The file's name.
    pub file: String,
    /// The number of the proof in it, from 1.
    pub proof: u64,
    /// Why it is not accepted, if it is not.
    pub refusal: Option<Refusal>,
}

/// Checks each proof of a file as it is read, as `tacg verify` does; with a grammar, against that
/// too. A proof is one line, or is indented over several. Answers call the file `name`.
pub fn verify(
    grammar: Option<&Grammar>,
    name: &str,
    mut lines: Lines,
) -> impl Iterator<Item = Result<Verification, Error>> {
    lines.longest = EXPORT_BYTES;
    let proofs = std::iter::from_fn(move || next_proof(&mut lines).transpose());
    proofs.zip(1..).map(move |(line, proof)| {
        Ok(Verification {
            file: name.to_owned(),
            proof,
            refusal: check(line?, grammar).err(),
        })
    })
}

/// The next line or, where a program has indented an object or an array, all up to its closing bracket.
fn next_proof(lines: &mut Lines) -> Result<Option<Line>, Error> {
    let Some(mut proof) = lines.next().transpose()? else {
        return Ok(None);
    };
    let closing = match proof.text.trim_end() {
        "{" => "}",
        "[" => "]",
        _ => return Ok(Some(proof)),
    };
    for line in lines {
        let line = line?;
        proof.unreadable = proof.unreadable.or(line.unreadable);
        if proof.text.len() + line.text.len() > EXPORT_BYTES {
            proof.unreadable.get_or_insert(Unreadable::TooLong);
        }
        if proof.unreadable.is_none() {
            proof.text.extend(["\n", &line.text]);
        }
        if line.text.trim_end() == closing {
            break;
        }
    }
    Ok(Some(proof))
}

fn check(line: Line, grammar: Option<&Grammar>) -> Result<(), Refusal> {
    match (line.unreadable, grammar) {
        (Some(Unreadable::TooLong), _) => Err(Limit::Export.into()),
        (Some(Unreadable::Undecodable(cause)), _) => Err(Refusal::Document { cause }),
        (None, Some(grammar)) => grammar.verify(&line.text).map(drop),
        (None, None) => crate::analysis::verify::verify(&line.text),
    }
}

impl Verification {
    /// `verified`, `refused` or `limit`.
    pub fn verdict(&self) -> &'static str {
        match self.refusal {
            None => "verified",
            Some(Refusal::Limit(_)) => "limit",
            Some(_) => "refused",
        }
    }
}

impl Serialize for Verification {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Fields<'a> {
            file: &'a str,
            proof: u64,
            verdict: &'a str,
            #[serde(skip_serializing_if = "Option::is_none")]
            step: Option<usize>,
            #[serde(skip_serializing_if = "Option::is_none")]
            reason: Option<String>,
        }
        let fields = Fields {
            file: &self.file,
            proof: self.proof,
            verdict: self.verdict(),
            step: match self.refusal {
                Some(Refusal::Step { step, .. }) => Some(step),
                _ => None,
            },
            reason: self.refusal.as_ref().map(Refusal::to_string),
        };
        fields.serialize(serializer)
    }
}

impl fmt::Display for Verification {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: proof {}: {}", self.file, self.proof, self.verdict())?;
        match &self.refusal {
            Some(refusal) => write!(f, ": {refusal}"),
            None => Ok(()),
        }
    }
}

impl Answer for Verification {
    fn status(&self) -> Status {
        match self.refusal {
            None => Status::Accepted,
            Some(Refusal::Limit(_)) => Status::Limit,
            Some(_) => Status::Rejected,
        }
    }

    /// The text is one line, with no blank line after it.
    fn written(&self, form: Form) -> Written {
        match form {
            Form::Json => Written::of_json(self.status(), self),
            Form::Text => Written {
                status: self.status(),
                text: format!("{self}\n"),
                remarks: String::new(),
            },
        }
    }
}
