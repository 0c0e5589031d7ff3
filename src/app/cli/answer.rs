//! What is said of one input: a verdict, for a person or as JSON, and the exit status it asks for.

use smallvec::SmallVec;

use crate::api::Written;
pub(in crate::app) use crate::api::{Status, Verdict};
use crate::{Count, Rejection};

/// The fields that every command's answer begins with.
#[derive(Clone, Debug)]
pub(in crate::app) struct Heading {
    pub(in crate::app) verdict: Verdict,
    pub(in crate::app) proofs: Count,
    pub(in crate::app) reason: Option<String>,
}

impl From<Rejection> for Heading {
    fn from(rejection: Rejection) -> Self {
        let verdict = match rejection {
            Rejection::UnknownWord { .. } => Verdict::UnknownWord,
            Rejection::Underivable { .. } => Verdict::Underivable,
            Rejection::Limit(_) => Verdict::Limit,
            Rejection::Malformed(_) => Verdict::Error,
        };
        Heading {
            verdict,
            proofs: Count::default(),
            reason: Some(rejection.to_string()),
        }
    }
}

/// A text as a JSON string.
pub(in crate::app) fn string(text: &str) -> String {
    serde_json::to_string(text).unwrap_or_default()
}

/// What a command prints for one input.
#[derive(Debug)]
pub(in crate::app) struct Answer {
    pub(in crate::app) status: Status,
    /// For standard output, in pieces so that a long answer is not copied.
    pub(in crate::app) output: SmallVec<[String; 1]>,
    /// For standard error.
    pub(in crate::app) remarks: String,
}

impl From<Written> for Answer {
    fn from(written: Written) -> Self {
        Answer {
            status: written.status,
            output: [written.text].into(),
            remarks: written.remarks,
        }
    }
}

impl Answer {
    pub(in crate::app) fn bytes(&self) -> usize {
        self.output.iter().map(String::len).sum::<usize>() + self.remarks.len()
    }
}

impl Heading {
    /// One JSON object. `fields` is the command's own, each with a comma before it.
    pub(in crate::app) fn json(&self, input: &str, fields: Vec<String>) -> Answer {
        let Heading {
            verdict,
            proofs,
            reason,
        } = self;
        let mut head = format!(
            r#"{{"input":{},"verdict":"{}","proofs":"{proofs}""#,
            string(input),
            verdict.name()
        );
        head.extend(
            reason
                .as_deref()
                .map(|reason| format!(r#","reason":{}"#, string(reason))),
        );
        self.answer(
            [head]
                .into_iter()
                .chain(fields)
                .chain(["}\n".to_owned()])
                .collect(),
        )
    }

    /// The input and its verdict, then each paragraph. `note` follows the number of proofs.
    pub(in crate::app) fn text(&self, input: &str, note: &str, paragraphs: Vec<String>) -> Answer {
        let mut head = format!(
            "{}\n{}",
            crate::base::text::shorten(input, 10_000),
            self.verdict.name()
        );
        match self.proofs.to_u64() {
            Some(0) => {}
            Some(1) => head += &format!(": 1 proof{note}"),
            _ => head += &format!(": {} proofs{note}", self.proofs),
        }
        head.extend(self.reason.as_ref().map(|reason| format!("\n{reason}")));
        self.answer(
            [head]
                .into_iter()
                .chain(paragraphs)
                .flat_map(|paragraph| [paragraph, "\n\n".to_owned()])
                .collect(),
        )
    }

    fn answer(&self, output: SmallVec<[String; 1]>) -> Answer {
        Answer {
            status: self.verdict.status(),
            output,
            remarks: String::new(),
        }
    }
}
