//! `tacg completions` and `tacg manual`, both made from the description of the command line.

use std::io::Write;

use clap::{Args, CommandFactory};
use clap_complete::Shell;
use clap_mangen::Man;

use super::answer::Status;
use super::{Call, Fatal};

/// Write the completions for a shell
#[derive(Args, Debug)]
#[command(after_help = "Example:
  tacg completions bash > ~/.local/share/bash-completion/completions/tacg")]
pub(super) struct Completions {
    shell: Shell,
}

/// Write the manual page of tacg, or of one command
#[derive(Args, Debug)]
#[command(after_help = "Examples:
  tacg manual > ~/.local/share/man/man1/tacg.1
  tacg manual eval | man -l -")]
pub(super) struct Manual {
    command: Option<String>,
}

impl Completions {
    pub(super) fn run(&self) -> Result<Status, Fatal> {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Call::command(), "tacg", &mut script);
        std::io::stdout().write_all(&script)?;
        Ok(Status::Accepted)
    }
}

impl Manual {
    pub(super) fn run(&self) -> Result<Status, Fatal> {
        let mut tacg = Call::command();
        tacg.build();
        let command = match &self.command {
            Some(name) => tacg
                .find_subcommand(name)
                .ok_or_else(|| Fatal::Call(format!("there is no command `{name}`")))?,
            None => &tacg,
        };
        Man::new(command.clone()).render(&mut std::io::stdout())?;
        Ok(Status::Accepted)
    }
}
