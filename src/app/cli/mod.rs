//! The command line. Only [`main`] is public, for the binary.

pub(super) mod answer;
pub(super) mod batch;
mod cases;
pub(super) mod check;
mod eval;
pub(super) mod explain;
mod export;
mod fit;
mod import;
mod manual;
mod morph;
pub(super) mod options;
mod output;
mod prove;
pub(super) mod test;
mod verify;

use std::io::{ErrorKind, Write};
use std::process::ExitCode;

use clap::{Parser, Subcommand};

pub(super) use super::threads::lock;
use super::{repl, server};
use answer::Status;

/// A type-logical categorial grammar compiler: proofs, lambda terms and feature structures.
#[derive(Parser)]
#[command(
    name = "tacg",
    version,
    after_help = "\
Exit status, the worst over all inputs: 0 all accepted; 1 something was rejected;
3 a limit was hit; 2 the call, a file or the grammar is wrong.

Example:
  tacg eval -g iijima デパートでクレジットカードで洋服を買った"
)]
struct Call {
    #[command(subcommand)]
    command: Command,
    /// The encoding of files and input that are not UTF-8 [default: detected]
    #[arg(long, global = true, value_name = "NAME")]
    encoding: Option<crate::Decoding>,
}

#[derive(Subcommand)]
enum Command {
    Prove(prove::Prove),
    Eval(eval::Eval),
    Cases(cases::Cases),
    Fit(fit::Fit),
    Import(import::Import),
    Morph(morph::Morph),
    Explain(explain::Explain),
    Check(check::Check),
    Test(test::Test),
    Repl(repl::Repl),
    Serve(server::Serve),
    Export(export::Export),
    Verify(verify::Verify),
    Completions(manual::Completions),
    Manual(manual::Manual),
}

/// What ends a command before it has answered.
#[derive(Debug, thiserror::Error)]
pub(super) enum Fatal {
    #[error(transparent)]
    Input(#[from] crate::Error),
    #[error("error: cannot write the output: {0}")]
    Output(#[from] std::io::Error),
    #[error("error: {0}")]
    Call(String),
}

impl Command {
    fn run(self) -> Result<Status, Fatal> {
        match self {
            Command::Prove(prove) => prove.run(),
            Command::Eval(eval) => eval.run(),
            Command::Cases(cases) => cases.run(),
            Command::Fit(fit) => fit.run(),
            Command::Import(import) => import.run(),
            Command::Morph(morph) => morph.run(),
            Command::Explain(explain) => explain.run(),
            Command::Check(check) => check.run(),
            Command::Test(test) => test.run(),
            Command::Repl(repl) => repl.run(),
            Command::Serve(serve) => serve.run(),
            Command::Export(export) => export.run(),
            Command::Verify(verify) => verify.run(),
            Command::Completions(completions) => completions.run(),
            Command::Manual(manual) => manual.run(),
        }
    }
}

/// Runs the command that the process's arguments name.
pub fn main() -> ExitCode {
    let status = match Call::try_parse() {
        Ok(call) => call.command.run(),
        Err(mistake) if mistake.use_stderr() => mistake.exit(),
        Err(help) => help.print().map(|()| Status::Accepted).map_err(Fatal::from),
    };
    match status {
        Ok(status) => status.into(),
        // Whoever closed the pipe has all that they want.
        Err(Fatal::Output(error)) if error.kind() == ErrorKind::BrokenPipe => ExitCode::SUCCESS,
        Err(fatal) => {
            let text = match &fatal {
                Fatal::Input(error) if is_coloured(console::colors_enabled_stderr) => {
                    error.coloured()
                }
                _ => fatal.to_string(),
            };
            let _ = writeln!(std::io::stderr(), "{text}");
            Status::Wrong.into()
        }
    }
}

/// `NO_COLOR` outweighs what `console` makes of the terminal and of `CLICOLOR_FORCE`.
fn is_coloured(by_terminal: fn() -> bool) -> bool {
    std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty()) && by_terminal()
}
