//! `tacg lsp`: a language server. It only translates between the protocol and the library.

mod diagnostics;
mod documents;
mod project;
mod requests;
mod transport;
mod workspace;

use std::io::{self, BufRead};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex};

use clap::Args;
use lsp_server::{ErrorCode, Message, Request, Response};
use serde_json::{Value, json};

use super::fatal::Fatal;
use super::options::{BudgetOptions, GrammarOptions};
use crate::api::Status;
use transport::Output;
use workspace::Workspace;

/// Serve an editor, by the Language Server Protocol on standard input and output
#[derive(Args, Debug)]
#[command(
    after_help = "An editor starts this command. The grammar of a file or a suite is looked for beside it,
unless -g names it.

Example:
  tacg lsp -g english -g my.tacg"
)]
pub(in crate::app) struct Lsp {
    #[command(flatten)]
    grammar: GrammarOptions,
    #[command(flatten)]
    budget: BudgetOptions,
    /// Some editors add this flag, which says nothing new
    #[arg(long, hide = true)]
    stdio: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Uninitialised,
    Running,
    ShutDown,
}

impl Lsp {
    pub(in crate::app) fn run(&self) -> Result<Status, Fatal> {
        let output = Output(Arc::new(Mutex::new(io::stdout())));
        let mut workspace = Workspace::new(&self.grammar, self.budget.budget(), output.clone())?;
        Ok(serve(&mut io::stdin().lock(), &output, &mut workspace)?)
    }
}

/// All that the server writes to an editor that sends these bytes and waits for its diagnostics.
#[cfg(any(test, fuzzing))]
pub(crate) fn replies(mut input: &[u8], budget: crate::Budget) -> io::Result<Vec<u8>> {
    let written = Arc::new(Mutex::new(Vec::new()));
    let output = Output(written.clone());
    let mut workspace = Workspace::new(&GrammarOptions::default(), budget, output.clone())?;
    serve(&mut input, &output, &mut workspace)?;
    workspace.wait_for_diagnostics();
    Ok(std::mem::take(
        &mut written.lock().expect("no writer fails"),
    ))
}

fn serve(
    input: &mut dyn BufRead,
    output: &Output,
    workspace: &mut Workspace,
) -> io::Result<Status> {
    let mut phase = Phase::Uninitialised;
    while let Some(message) = transport::receive(input, output)? {
        match message {
            Message::Request(request) => {
                let answer = AssertUnwindSafe(|| answer(&request, &mut phase, workspace));
                let fault = "tacg has a fault that this request shows; please report it";
                let answer = catch_unwind(answer).unwrap_or(Err((ErrorCode::InternalError, fault)));
                let response = match answer {
                    Ok(result) => Response::new_ok(request.id, result),
                    Err((code, why)) => Response::new_err(request.id, code as i32, why.to_owned()),
                };
                output.send(response.into())?;
            }
            Message::Notification(notice) if notice.method == "exit" => break,
            Message::Notification(notice) if phase == Phase::Running => {
                let take_in = || workspace.notice(&notice.method, &notice.params);
                let _ = catch_unwind(AssertUnwindSafe(take_in));
            }
            Message::Notification(_) | Message::Response(_) => {}
        }
    }
    // The protocol asks for the status 1 if the editor leaves without `shutdown`.
    Ok(if phase == Phase::ShutDown {
        Status::Accepted
    } else {
        Status::Rejected
    })
}

fn answer(
    request: &Request,
    phase: &mut Phase,
    workspace: &mut Workspace,
) -> Result<Value, (ErrorCode, &'static str)> {
    match (*phase, &*request.method) {
        (Phase::Uninitialised, "initialize") => {
            *phase = Phase::Running;
            let server = json!({"name": "tacg", "version": env!("CARGO_PKG_VERSION")});
            Ok(json!({"capabilities": requests::capabilities(), "serverInfo": server}))
        }
        (Phase::Uninitialised, _) => {
            Err((ErrorCode::ServerNotInitialized, "`initialize` comes first"))
        }
        (Phase::Running, "initialize") => {
            Err((ErrorCode::InvalidRequest, "it is initialised already"))
        }
        (Phase::Running, "shutdown") => {
            *phase = Phase::ShutDown;
            Ok(Value::Null)
        }
        (Phase::Running, method) => {
            let handler = requests::handler(method);
            let handler = handler.ok_or((ErrorCode::MethodNotFound, "there is no such method"))?;
            let answer = workspace.answer(handler, &request.params);
            answer.ok_or((
                ErrorCode::InvalidParams,
                "it lacks a document or a position",
            ))
        }
        (Phase::ShutDown, _) => Err((ErrorCode::InvalidRequest, "the server has shut down")),
    }
}
