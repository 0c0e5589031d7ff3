//! The command line. Only its entry is public, for the binary and for the Python package.

mod batch;
mod cases;
mod check;
mod eval;
mod explain;
mod export;
mod fit;
mod import;
mod infer;
mod manual;
mod morph;
mod output;
mod prove;
mod test;
mod truth;
mod verify;

use std::ffi::OsString;
use std::io::{ErrorKind, Write};
use std::process::ExitCode;

use clap::{Parser, Subcommand};

use super::fatal::{Fatal, is_coloured};
use super::{lsp, options, repl, server};
use crate::api::Status;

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
    Truth(truth::Truth),
    Infer(infer::Infer),
    Cases(cases::Cases),
    Fit(fit::Fit),
    Import(import::Import),
    Morph(morph::Morph),
    Explain(explain::Explain),
    Check(check::Check),
    Test(test::Test),
    Repl(repl::Repl),
    Serve(server::Serve),
    Lsp(lsp::Lsp),
    Export(export::Export),
    Verify(verify::Verify),
    Completions(manual::Completions),
    Manual(manual::Manual),
}

impl Command {
    fn run(self) -> Result<Status, Fatal> {
        match self {
            Command::Prove(prove) => prove.run(),
            Command::Eval(eval) => eval.run(),
            Command::Truth(truth) => truth.run(),
            Command::Infer(infer) => infer.run(),
            Command::Cases(cases) => cases.run(),
            Command::Fit(fit) => fit.run(),
            Command::Import(import) => import.run(),
            Command::Morph(morph) => morph.run(),
            Command::Explain(explain) => explain.run(),
            Command::Check(check) => check.run(),
            Command::Test(test) => test.run(),
            Command::Repl(repl) => repl.run(),
            Command::Serve(serve) => serve.run(),
            Command::Lsp(lsp) => lsp.run(),
            Command::Export(export) => export.run(),
            Command::Verify(verify) => verify.run(),
            Command::Completions(completions) => completions.run(),
            Command::Manual(manual) => manual.run(),
        }
    }
}

/// Runs the command that the process's arguments name.
pub fn main() -> ExitCode {
    run(std::env::args_os().collect()).into()
}

/// Runs the command that these arguments name. The first is the program's own name.
pub fn run(arguments: Vec<OsString>) -> Status {
    let status = match Call::try_parse_from(arguments) {
        Ok(call) => call.command.run(),
        Err(mistake) if mistake.use_stderr() => {
            let _ = mistake.print();
            Ok(Status::Wrong)
        }
        Err(help) => help.print().map(|()| Status::Accepted).map_err(Fatal::from),
    };
    match status {
        Ok(status) => status,
        // Whoever closed the pipe has all that they want.
        Err(Fatal::Output(error)) if error.kind() == ErrorKind::BrokenPipe => Status::Accepted,
        Err(fatal) => {
            let text = match &fatal {
                Fatal::Input(error) if is_coloured(console::colors_enabled_stderr) => {
                    error.coloured()
                }
                _ => fatal.to_string(),
            };
            let _ = writeln!(std::io::stderr(), "{text}");
            Status::Wrong
        }
    }
}
