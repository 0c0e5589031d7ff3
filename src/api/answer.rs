//! What all answers share: a verdict, an exit status, and the two forms in which they are written.

use std::fmt;
use std::process::ExitCode;

use serde::{Serialize, Serializer};

use crate::base::budget::Limit;
use crate::base::text::shorten;
use crate::parse::{Parse, Rejection};
use crate::prover::Count;

/// How many characters of an input are repeated above its answer.
const ECHOED: usize = 10_000;

/// What a call returns. `Display` gives the text for a person, with no line end after it.
pub trait Answer: Serialize + fmt::Display + Send {
    /// How the command that gave this answer would exit.
    fn status(&self) -> Status;

    /// The answer as one line of JSON.
    fn json(&self) -> String {
        // Serialising fails only for a map whose keys are not strings, and no answer has one.
        serde_json::to_string(self).unwrap_or_default()
    }

    /// The answer as its command prints it.
    fn written(&self, form: Form) -> Written {
        match form {
            Form::Text => Written::of_text(self.status(), &self),
            Form::Json => Written::of_json(self.status(), &self),
        }
    }
}

/// Whom an answer is written for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Form {
    /// A person.
    Text,
    /// A program: one object on one line.
    Json,
}

/// An answer that has been written out.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Written {
    /// How its command would exit.
    pub status: Status,
    /// JSON ends with a line end, and text with a blank line.
    pub text: String,
    /// What the command says on standard error, in whole lines.
    pub remarks: String,
}

impl Written {
    pub(crate) fn of_text(status: Status, answer: &dyn fmt::Display) -> Self {
        let text = format!("{answer}\n\n");
        Written {
            status,
            text,
            remarks: String::new(),
        }
    }

    pub(crate) fn of_json(status: Status, answer: &impl Serialize) -> Self {
        let text = serde_json::to_string(answer).unwrap_or_default() + "\n";
        Written {
            status,
            text,
            remarks: String::new(),
        }
    }
}

/// How a command exits, from best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    /// The answer is yes: 0.
    Accepted,
    /// The answer is no: 1.
    Rejected,
    /// A limit kept it from being known: 3.
    Limit,
    /// The call, a file or the grammar is wrong: 2.
    Wrong,
}

impl Status {
    /// The number that the process exits with.
    pub fn code(self) -> u8 {
        match self {
            Status::Accepted => 0,
            Status::Rejected => 1,
            Status::Wrong => 2,
            Status::Limit => 3,
        }
    }
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> Self {
        status.code().into()
    }
}

/// What is said of a sentence, in a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Verdict {
    /// It has a proof; its meaning was not asked for.
    Derivable,
    /// It has a reading.
    Meaningful,
    /// It is a word that can be cut into morphemes.
    Analysed,
    /// It is a row of morphemes that has a spelling.
    Spelled,
    /// It has proofs, but none has a reading.
    Anomalous,
    /// It has no proof.
    Underivable,
    /// It has a word that the grammar lacks.
    UnknownWord,
    /// The work was given up. This is not a "no".
    Limit,
    /// It could not be read.
    Error,
}

impl Verdict {
    /// As it is printed, such as `unknown-word`.
    pub fn name(self) -> &'static str {
        match self {
            Verdict::Derivable => "derivable",
            Verdict::Meaningful => "meaningful",
            Verdict::Analysed => "analysed",
            Verdict::Spelled => "spelled",
            Verdict::Anomalous => "anomalous",
            Verdict::Underivable => "underivable",
            Verdict::UnknownWord => "unknown-word",
            Verdict::Limit => "limit",
            Verdict::Error => "error",
        }
    }

    /// How a command exits for it.
    pub fn status(self) -> Status {
        match self {
            Verdict::Derivable | Verdict::Meaningful | Verdict::Analysed | Verdict::Spelled => {
                Status::Accepted
            }
            Verdict::Anomalous | Verdict::Underivable | Verdict::UnknownWord => Status::Rejected,
            Verdict::Limit => Status::Limit,
            Verdict::Error => Status::Wrong,
        }
    }
}

impl From<&Rejection> for Verdict {
    fn from(rejection: &Rejection) -> Self {
        match rejection {
            Rejection::UnknownWord { .. } => Verdict::UnknownWord,
            Rejection::Underivable { .. } => Verdict::Underivable,
            Rejection::Limit(_) => Verdict::Limit,
            Rejection::Malformed(_) => Verdict::Error,
        }
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl Serialize for Verdict {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name())
    }
}

/// A count is a string of digits, since it may be too large for a JSON number.
impl Serialize for Count {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

/// The fields that every answer about one sentence begins with.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Heading {
    /// The sentence, as it was given.
    pub input: String,
    /// What is said of it.
    pub verdict: Verdict,
    /// How many proofs it has.
    pub proofs: Count,
    /// Why it was rejected, or what must be known to read the count rightly.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
}

impl Heading {
    /// For an input with no proof.
    pub fn rejected(input: &str, rejection: &Rejection) -> Self {
        Heading::unproved(input, rejection.into(), rejection.to_string())
    }

    /// For an input with no proof, for a reason that is no [`Rejection`].
    pub fn unproved(input: &str, verdict: Verdict, reason: String) -> Self {
        Heading {
            input: input.to_owned(),
            verdict,
            proofs: Count::default(),
            reason: Some(reason),
        }
    }

    /// For an input with proofs. `outcome` is the verdict with its reason, unless a limit came first.
    pub(super) fn proved(
        input: &str,
        parse: &Parse,
        outcome: Result<(Verdict, Option<String>), Limit>,
    ) -> Self {
        let (verdict, reason) =
            outcome.unwrap_or_else(|limit| (Verdict::Limit, Some(limit.to_string())));
        Heading {
            input: input.to_owned(),
            verdict,
            proofs: parse.count(),
            reason,
        }
    }

    /// Writes the input, the verdict and the reason. `note` follows the number of proofs.
    pub(crate) fn write(&self, f: &mut fmt::Formatter<'_>, note: &str) -> fmt::Result {
        write!(f, "{}\n{}", shorten(&self.input, ECHOED), self.verdict)?;
        match self.proofs.to_u64() {
            Some(0) => {}
            Some(1) => write!(f, ": 1 proof{note}")?,
            _ => write!(f, ": {} proofs{note}", self.proofs)?,
        }
        match &self.reason {
            Some(reason) => write!(f, "\n{reason}"),
            None => Ok(()),
        }
    }
}

impl fmt::Display for Heading {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(f, "")
    }
}

impl Answer for Heading {
    fn status(&self) -> Status {
        self.verdict.status()
    }
}
