//! Reads a JSON proof back and puts it before the checker. It is checked first against a grammar
//! made of its own statements, and then, if there is one, against the real grammar.

mod alone;
mod document;
mod formulas;
mod grammar;
mod meaning;
mod refusal;
mod stated;
pub(crate) mod statement;

use crate::base::budget::Budget;
use crate::grammar::Grammar;
use crate::lattice::Lattice;
use crate::parse::{Parse, Rejection, prove_sequent_with};
use crate::proof::Proof;
use crate::syntax::Marks;
use document::Document;
pub use refusal::Refusal;
use refusal::unread;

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
    if document.is_sequent {
        of_sequent(&document).map(drop)
    } else {
        alone::check(&document)
    }
}

impl Grammar {
    /// Does what [`verify`] does, and checks the words, the rules, the goal and any meaning against
    /// this grammar. The proof of a bare sequent needs no grammar, and is checked against its sequent.
    pub fn verify(&self, json: &str) -> Result<Proof, Refusal> {
        let document = Document::read(json)?;
        if document.is_sequent {
            return of_sequent(&document);
        }
        alone::check(&document)?;
        let lattice =
            Lattice::new(&self.tables, &document.input).map_err(|uncut| document.uncut(uncut))?;
        let proof = grammar::check(&document, &self.tables, lattice)?;
        check_meaning(&document, &proof, || self.prove(&document.input)).map(|()| proof)
    }
}

fn of_sequent(document: &Document<'_>) -> Result<Proof, Refusal> {
    match of_sequent_with(document, Marks::Sequent) {
        // tacg 0.1 read `a↑b` and `a•b` as names, and its proofs of such sequents still hold.
        Err(refusal) if document.is_lambek() => {
            of_sequent_with(document, Marks::Lambek).map_err(|_| refusal)
        }
        verdict => verdict,
    }
}

fn of_sequent_with(document: &Document<'_>, marks: Marks) -> Result<Proof, Refusal> {
    let malformed = |error| {
        unread(format!(
            "its input is no sequent: {}",
            Rejection::Malformed(error)
        ))
    };
    // An assumption may have a category that no word could have, unless it is one of the Lambek calculus.
    if document.is_lambek() {
        alone::check(document)?;
    }
    let sequent = Grammar::of_sequent(&document.input, marks).map_err(malformed)?;
    let proof = grammar::check(
        document,
        &sequent.tables,
        Lattice::of_entries(&sequent.tables)?,
    )?;
    document.check_strings(&proof)?;
    document.check_terms(&proof)?;
    check_meaning(document, &proof, || {
        prove_sequent_with(&document.input, marks, Budget::default())
    })
    .map(|()| proof)
}

fn check_meaning(
    document: &Document<'_>,
    proof: &Proof,
    parse: impl FnOnce() -> Result<Parse, Rejection>,
) -> Result<(), Refusal> {
    formulas::check(document, proof)?;
    let Some((cost, stated)) = document.reading else {
        let has_formula = document.denotation.formula.is_some() || document.denotation.ty.is_some();
        return if has_formula {
            Err(unread("it states a formula, but no `meaning`"))
        } else {
            Ok(())
        };
    };
    match parse() {
        Ok(parse) => meaning::check(document, proof, (cost, stated), &parse),
        Err(Rejection::Limit(limit)) => Err(limit.into()),
        Err(rejection) => Err(unread(format!("its input has no reading: {rejection}"))),
    }
}
