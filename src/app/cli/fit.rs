//! `tacg fit`

use std::io::Write;
use std::path::PathBuf;

use clap::Args;

use super::Fatal;
use super::options::GrammarOptions;
use crate::api::{self, FitError, Status};

/// Fit the costs of a grammar's `weigh` declarations to labelled sentences, and write them out
#[derive(Args, Debug)]
#[command(after_help = "Example:
  tacg fit -g japanese --optional juman.tacg examples.jsonl > costs.tacg")]
pub(in crate::app) struct Fit {
    #[command(flatten)]
    grammar: GrammarOptions,
    /// A further grammar, such as a dictionary; the costs are fitted to serve with it and without
    #[arg(long, value_name = "GRAMMAR")]
    optional: Option<PathBuf>,
    /// The labelled sentences, as JSON Lines
    #[arg(value_name = "EXAMPLES")]
    examples: PathBuf,
}

impl Fit {
    pub(in crate::app) fn run(&self) -> Result<Status, Fatal> {
        let mut grammars = vec![self.grammar.load()?];
        if let Some(optional) = &self.optional {
            grammars.push(self.grammar.loader().grammar(optional).load()?);
        }
        let examples = self.grammar.encoding.0.read(&self.examples)?;
        let costs = api::fit(&grammars, &examples).map_err(|error| match error {
            FitError::Example { .. } => {
                Fatal::Call(format!("{}: {error}", self.examples.display()))
            }
            error => Fatal::Call(error.to_string()),
        })?;
        std::io::stdout().write_all(costs.as_bytes())?;
        Ok(Status::Accepted)
    }
}
