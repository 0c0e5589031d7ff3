//! `tacg completions` and `tacg manual`, both made from the description of the command line.

use std::io::Write;

use clap::{Args, CommandFactory};
use clap_complete::Shell;
use clap_mangen::Man;

use super::{Call, Fatal};
use crate::api::Status;

/// Write the completions for a shell
#[derive(Args, Debug)]
#[command(after_help = "Example:
  source <(tacg completions bash)")]
pub(in crate::app) struct Completions {
    shell: Shell,
}

/// Write the manual page of tacg, or of one command
#[derive(Args, Debug)]
#[command(after_help = "Examples:
  tacg manual > tacg.1
  tacg manual import nltk | man -l -")]
pub(in crate::app) struct Manual {
    command: Vec<String>,
}

impl Completions {
    pub(in crate::app) fn run(&self) -> Result<Status, Fatal> {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Call::command(), "tacg", &mut script);
        std::io::stdout().write_all(&script)?;
        Ok(Status::Accepted)
    }
}

impl Manual {
    pub(in crate::app) fn run(&self) -> Result<Status, Fatal> {
        let mut tacg = Call::command();
        tacg.build();
        let unknown = || Fatal::Call(format!("there is no command `{}`", self.command.join(" ")));
        let command = self
            .command
            .iter()
            .try_fold(&tacg, |above, name| above.find_subcommand(name))
            .ok_or_else(unknown)?;
        let mut page = Vec::new();
        Man::new(command.clone())
            .source(concat!("tacg ", env!("CARGO_PKG_VERSION")))
            .render(&mut page)?;
        // What follows the options in `--help` is mostly examples.
        std::io::stdout().write_all(
            String::from_utf8_lossy(&page)
                .replace(".SH EXTRA", ".SH EXAMPLES")
                .as_bytes(),
        )?;
        Ok(Status::Accepted)
    }
}
