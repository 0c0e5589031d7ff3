//! Reads a JSON proof back and puts it before the checker. It is checked first against a grammar
//! made of its own statements, and then, if there is one, against the real grammar.

mod alone;
mod document;
mod grammar;
mod meaning;
mod stated;

use crate::base::budget::{Budget, Limit};
use crate::grammar::Grammar;
use crate::lattice::Lattice;
use crate::parse::{Parse, Rejection, prove_sequent};
use crate::proof::{Flaw, Proof};
use document::Document;

/// Why a JSON proof is not accepted. It prints as a sentence.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Refusal {
    /// The text is not a proof in a known version of the format, or its heading is wrong.
    #[error("{cause}")]
    #[non_exhaustive]
    Document {
        /// What is wrong.
        cause: String,
    },
    /// A step is damaged or does not follow.
    #[error("step {step} is wrong: {cause}")]
    #[non_exhaustive]
    Step {
        /// Its index in `steps`, from 0.
        step: usize,
        /// What is wrong.
        cause: String,
    },
    /// The check gave up. This is not a "no".
    #[error(transparent)]
    Limit(#[from] Limit),
}

fn unread(cause: impl Into<String>) -> Refusal {
    Refusal::Document {
        cause: cause.into(),
    }
}

fn wrong(step: usize, cause: impl Into<String>) -> Refusal {
    Refusal::Step {
        step,
        cause: cause.into(),
    }
}

fn flawed(Flaw { step, cause }: Flaw) -> Refusal {
    wrong(step, cause)
}

/// Checks one line of a [`Format::Json`](crate::Format::Json) export: that every step follows from
/// the categories that it gives its words. [`Grammar::verify`] checks those too.
///
/// ```
/// let parse = tacg::prove_sequent(r"np, np\s => s", tacg::Budget::default())?;
/// let json = tacg::Exporter::new(tacg::Format::Json).export(parse.proofs())?;
/// assert!(tacg::verify(&json).is_ok());
/// assert!(tacg::verify(&json.replace("[0,1]", "[1,0]")).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn verify(json: &str) -> Result<(), Refusal> {
    let document = Document::read(json)?;
    alone::check(&document)?;
    if document.is_sequent {
        of_sequent(&document).map(drop)
    } else {
        Ok(())
    }
}

impl Grammar {
    /// Does what [`verify`] does, and checks the words, the rules, the goal and any meaning against
    /// this grammar. The proof of a bare sequent needs no grammar, and is checked against its sequent.
    pub fn verify(&self, json: &str) -> Result<Proof, Refusal> {
        let document = Document::read(json)?;
        alone::check(&document)?;
        if document.is_sequent {
            return of_sequent(&document);
        }
        let lattice =
            Lattice::new(&self.tables, &document.input).map_err(|uncut| document.uncut(uncut))?;
        let proof = grammar::check(&document, &self.tables, lattice)?;
        check_meaning(&document, &proof, || self.prove(&document.input)).map(|()| proof)
    }
}

fn of_sequent(document: &Document<'_>) -> Result<Proof, Refusal> {
    let malformed = |error| {
        unread(format!(
            "its input is no sequent: {}",
            Rejection::Malformed(error)
        ))
    };
    let sequent = Grammar::of_sequent(&document.input).map_err(malformed)?;
    let proof = grammar::check(
        document,
        &sequent.tables,
        Lattice::of_entries(&sequent.tables)?,
    )?;
    check_meaning(document, &proof, || {
        prove_sequent(&document.input, Budget::default())
    })
    .map(|()| proof)
}

fn check_meaning(
    document: &Document<'_>,
    proof: &Proof,
    parse: impl FnOnce() -> Result<Parse, Rejection>,
) -> Result<(), Refusal> {
    let Some((cost, stated)) = document.reading else {
        return Ok(());
    };
    match parse() {
        Ok(parse) => meaning::check(proof, cost, stated, &parse),
        Err(Rejection::Limit(limit)) => Err(limit.into()),
        Err(rejection) => Err(unread(format!("its input has no reading: {rejection}"))),
    }
}
