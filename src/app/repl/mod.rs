//! `tacg repl`: reads lines from a terminal or a pipe, and runs each one.

mod command;
mod complete;
mod reasoning;
mod session;

use std::io::{IsTerminal, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;

use clap::Args;
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{CompletionType, Config, Editor};

use crate::api::{Line, Lines, Status};
use crate::app::fatal::Fatal;
use crate::app::options::{BudgetOptions, GrammarOptions};
use command::Next;
use complete::Completer;
use session::Session;

/// Work on a grammar at a prompt
#[derive(Args, Debug)]
#[command(
    after_help = "Type a sentence, or :help for the commands. The history is kept in $TACG_HISTORY, or else
in tacg/history under $XDG_STATE_HOME or ~/.local/state.

Example:
  tacg repl -g my.tacg"
)]
pub(in crate::app) struct Repl {
    #[command(flatten)]
    grammar: GrammarOptions,
    #[command(flatten)]
    budget: BudgetOptions,
}

impl Repl {
    pub(in crate::app) fn run(&self) -> Result<Status, Fatal> {
        let mut session = Session::new(self.grammar.clone(), self.budget.budget());
        let out = &mut std::io::stdout();
        let is_terminal = std::io::stdin().is_terminal();
        if is_terminal {
            writeln!(
                out,
                "tacg {}. Type a sentence, or :help for the commands.",
                env!("CARGO_PKG_VERSION")
            )?;
        }
        session.reload(out)?;
        let ended = if is_terminal {
            prompt(&mut session, out)
        } else {
            script(&mut session, out)
        };
        session.farewell(out)?;
        ended.map(|()| Status::Accepted)
    }
}

/// Neither a mistake in a command nor a fault in tacg ends the session.
fn obey(session: &mut Session, line: &Line, out: &mut impl Write) -> Result<Next, Fatal> {
    let fault =
        || Fatal::Call("tacg has a fault that this input shows; please report it".to_owned());
    match catch_unwind(AssertUnwindSafe(|| command::run(session, line, out)))
        .unwrap_or_else(|_| Err(fault()))
    {
        Err(fatal @ (Fatal::Input(_) | Fatal::Call(_))) => {
            Ok(writeln!(out, "{fatal}").map(|()| Next::Prompt)?)
        }
        next => next,
    }
}

fn script(session: &mut Session, out: &mut impl Write) -> Result<(), Fatal> {
    for line in Lines::open(None)?.decoding(session.options.encoding.0) {
        if obey(session, &line?, out)? == Next::Quit {
            break;
        }
    }
    Ok(())
}

fn prompt(session: &mut Session, out: &mut impl Write) -> Result<(), Fatal> {
    let broken = |error: ReadlineError| Fatal::Call(format!("cannot use the terminal: {error}"));
    let config = Config::builder()
        .completion_type(CompletionType::List)
        .max_history_size(5_000);
    let mut editor: Editor<Completer, FileHistory> =
        Editor::with_config(config.map_err(broken)?.build()).map_err(broken)?;
    // Without its history the prompt is still of use.
    let history = history_file();
    history
        .iter()
        .for_each(|file| drop(editor.load_history(file)));
    let mut kept = String::new();
    loop {
        editor.set_helper(Some(Completer::new(session.grammar.clone())));
        let text = match editor.readline_with_initial("tacg> ", (&std::mem::take(&mut kept), "")) {
            Ok(text) => text,
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Eof) => return Ok(()),
            Err(ReadlineError::Io(error)) if error.kind() == std::io::ErrorKind::InvalidData => {
                writeln!(out, "error: the terminal sent text that is not UTF-8")?;
                continue;
            }
            Err(error) => return Err(broken(error)),
        };
        if editor.add_history_entry(&text).unwrap_or(false) {
            history
                .iter()
                .for_each(|file| drop(editor.append_history(file)));
        }
        for line in command::lines(&text) {
            match obey(session, &Line::new(line), out)? {
                Next::Prompt => {}
                Next::Amend => kept = line.to_owned(),
                Next::Quit => return Ok(()),
            }
        }
    }
}

fn history_file() -> Option<PathBuf> {
    let folder = |name| {
        std::env::var_os(name)
            .filter(|path| !path.is_empty())
            .map(PathBuf::from)
    };
    let state =
        || folder("XDG_STATE_HOME").or_else(|| Some(std::env::home_dir()?.join(".local/state")));
    let file = folder("TACG_HISTORY").or_else(|| Some(state()?.join("tacg/history")))?;
    file.parent()
        .into_iter()
        .for_each(|parent| drop(std::fs::create_dir_all(parent)));
    Some(file)
}
