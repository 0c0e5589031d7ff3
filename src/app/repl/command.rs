//! The commands of the prompt.

use std::io::Write;
use std::path::PathBuf;

use unicode_normalization::UnicodeNormalization;

use super::session::Session;
use crate::api::{
    self, Answer, EvalOptions, ExplainOptions, Form, Line, ProveOptions, Prover, Status, Written,
};
use crate::app::fatal::{Fatal, is_coloured};
use crate::app::options::GrammarOptions;
use crate::app::suites;

/// Each with its arguments and its job. A beginning stands for the first command that has it.
pub(super) const COMMANDS: [(&str, &str, &str); 24] = [
    (
        "explain",
        "SENTENCE",
        "why it fails, or where its readings differ",
    ),
    ("trace", "SENTENCE", "the evaluation, step by step"),
    ("prove", "SENTENCE", "the number of proofs, and the first"),
    ("eval", "SENTENCE", "the preferred readings"),
    (
        "add",
        "DECLARATION",
        "add an entry, or any other declaration",
    ),
    ("all", "SENTENCE", "every reading, cheapest first"),
    ("added", "", "list what has been added"),
    ("undo", "", "take back the last addition"),
    ("save", "FILE", "append the additions to a file"),
    (
        "sequent",
        "SEQUENT",
        "prove a sequent, such as np, np\\s => s",
    ),
    ("word", "WORD", "the entries of a word"),
    ("check", "", "the grammar's errors and warnings"),
    ("test", "SUITE...", "run suites"),
    (
        "goal",
        "CATEGORY",
        "prove this category; with none, the grammar's own",
    ),
    ("load", "GRAMMAR...", "work on another grammar"),
    (
        "reload",
        "",
        "load the grammar again; a changed file is noticed anyway",
    ),
    (
        "model",
        "FILE",
        "load a model: a valuation, or a folder of CSV files",
    ),
    ("truth", "SENTENCE", "its value in that model"),
    ("assume", "SENTENCE", "add a premise"),
    ("ask", "SENTENCE", "whether it follows from the premises"),
    ("premises", "", "list the premises"),
    ("forget", "", "take back the last premise"),
    ("help", "", "this list"),
    ("quit", "", "leave, as Ctrl-D does"),
];

/// Stands for the command of a line that has only a sentence.
const BARE: &str = "";

/// How many readings or entries are shown.
const MOST: usize = 100;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Next {
    Prompt,
    /// The line is offered again, to be mended.
    Amend,
    Quit,
}

/// The name of a line's command, if it has one, and the rest of the line.
pub(super) fn split(line: &str) -> (Option<&str>, &str) {
    match line.trim_start().strip_prefix([':', '：']) {
        Some(rest) => rest
            .split_once(char::is_whitespace)
            .map_or((Some(rest), ""), |(name, rest)| (Some(name), rest)),
        None => (None, line),
    }
}

/// The full name and the arguments of the command that a name, or its beginning, stands for.
pub(super) fn named(name: &str) -> Option<(&'static str, &'static str)> {
    // An input method may have left the letters in full width.
    let name: String = name.nfkc().collect();
    let exact = COMMANDS.iter().find(|(known, ..)| *known == name);
    let begun = || {
        COMMANDS
            .iter()
            .find(|(known, ..)| !name.is_empty() && known.starts_with(&*name))
    };
    exact
        .or_else(begun)
        .map(|(name, arguments, _)| (*name, *arguments))
}

/// The lines of a text that was pasted at once. A declaration may go on over them, so `:add` takes them all.
pub(super) fn lines(text: &str) -> Vec<&str> {
    match split(text).0.and_then(named) {
        Some(("add", _)) => vec![text],
        _ => text.lines().collect(),
    }
}

/// The command that a name could be a misspelling of.
fn nearest(name: &str) -> Option<&'static str> {
    let reach = name.chars().count().div_ceil(3).min(3);
    let name = name.to_lowercase();
    let distances = COMMANDS.map(|(known, ..)| (strsim::osa_distance(&name, known), known));
    let (distance, known) = distances.into_iter().min()?;
    (distance <= reach).then_some(known)
}

/// The full name of a command, if there is one and it has the arguments that it needs.
fn checked(name: &str, rest: &str) -> Result<&'static str, Fatal> {
    let Some((name, arguments)) = named(name) else {
        let near = nearest(name);
        let hint = near.map_or(":help lists them".to_owned(), |near| {
            format!("did you mean :{near}?")
        });
        return Err(Fatal::Call(format!(
            "there is no command :{name:.40}; {hint}"
        )));
    };
    if rest.is_empty() && !arguments.is_empty() && name != "goal" {
        return Err(Fatal::Call(format!("write :{name} {arguments}")));
    }
    Ok(name)
}

pub(super) fn run(session: &mut Session, line: &Line, out: &mut impl Write) -> Result<Next, Fatal> {
    if let Err(heading) = line.readable() {
        return show(heading.written(Form::Text), out);
    }
    let (name, rest) = split(&line.text);
    let rest = rest.trim();
    let name = match name {
        None if rest.is_empty() || rest.starts_with('%') => return Ok(Next::Prompt),
        None => BARE,
        Some(name) => checked(name, rest)?,
    };
    match name {
        "quit" => return Ok(Next::Quit),
        "help" => help(out)?,
        "reload" => session.reload(out)?,
        "load" => session.switch(
            GrammarOptions {
                grammar: paths(rest),
                ..session.options.clone()
            },
            out,
        )?,
        "goal" => {
            let goal = Some(rest.to_owned()).filter(|goal| !goal.is_empty());
            session.switch(
                GrammarOptions {
                    goal,
                    ..session.options.clone()
                },
                out,
            )?;
        }
        "added" => session
            .added
            .iter()
            .try_for_each(|declaration| writeln!(out, "{declaration}"))?,
        "undo" => {
            let last = session
                .added
                .pop()
                .ok_or_else(|| Fatal::Call("nothing has been added".to_owned()))?;
            writeln!(out, "Took back: {last}")?;
            session.reload(out)?;
        }
        "save" => session.save(rest.trim_matches('"').as_ref(), out)?,
        "check" => {
            let report = api::check(&session.loader(), session.budget)?;
            writeln!(
                out,
                "{}",
                report.render(is_coloured(console::colors_enabled))
            )?;
        }
        "test" => drop(suites::run(
            &session.loader(),
            &paths(rest),
            session.budget,
            out,
        )?),
        "model" => {
            let loader = session.loader();
            session
                .reasoning
                .use_model(&loader, rest.trim_matches('"').as_ref(), out)?;
        }
        "premises" => session.reasoning.list(out)?,
        "forget" => session.reasoning.forget(out)?,
        "truth" | "assume" | "ask" => {
            session.refresh(out)?;
            return reason(session, name, rest, out);
        }
        "sequent" => return show(prove(Prover::Sequents, session, rest), out),
        _ => {
            session.refresh(out)?;
            return match name {
                "add" => Ok(if session.add(rest, out)? {
                    Next::Prompt
                } else {
                    Next::Amend
                }),
                "word" => word(session, rest, out),
                _ => show(sentence(session, name, rest)?, out),
            };
        }
    }
    Ok(Next::Prompt)
}

/// File names are parted by white space, unless they are in quotes or the whole text names a file.
fn paths(text: &str) -> Vec<PathBuf> {
    if std::path::Path::new(text).exists() {
        return vec![text.into()];
    }
    let parts = text.split('"').zip([false, true].into_iter().cycle());
    let names = parts.flat_map(|(part, quoted)| {
        if quoted {
            vec![part]
        } else {
            part.split_whitespace().collect()
        }
    });
    names.map(PathBuf::from).collect()
}

fn show(answer: Written, out: &mut impl Write) -> Result<Next, Fatal> {
    // The first line repeats what was typed.
    let text = answer.text;
    writeln!(
        out,
        "{}\n",
        text.split_once('\n')
            .map_or(&*text, |(_, rest)| rest)
            .trim_end()
    )?;
    Ok(Next::Prompt)
}

fn sentence(session: &Session, name: &str, text: &str) -> Result<Written, Fatal> {
    let grammar = session.grammar()?;
    let explain = |trace: bool| {
        let mut options = ExplainOptions::new(session.budget);
        if trace {
            options.traced = 0..usize::MAX;
        }
        api::explain(grammar, text, &options).written(Form::Text)
    };
    Ok(match name {
        "explain" | "trace" => explain(name == "trace"),
        "prove" => prove(grammar.into(), session, text),
        _ => {
            let mut options = EvalOptions::default();
            options.budget = session.budget;
            options.all = name == "all";
            options.limit = MOST;
            match api::eval_written(grammar, text, &options, Form::Text) {
                answer if answer.status == Status::Rejected && name == BARE => explain(false),
                answer => answer,
            }
        }
    })
}

fn reason(
    session: &mut Session,
    name: &str,
    text: &str,
    out: &mut impl Write,
) -> Result<Next, Fatal> {
    let grammar = session.grammar()?.clone();
    let budget = session.budget;
    match name {
        "assume" => session.reasoning.assume(&grammar, text, budget, out)?,
        "ask" => writeln!(out, "{}\n", session.reasoning.ask(&grammar, text, budget))?,
        _ => {
            let answer = session
                .reasoning
                .truth(&session.loader(), &grammar, text, budget)?;
            return show(answer.written(Form::Text), out);
        }
    }
    Ok(Next::Prompt)
}

fn prove(prover: Prover<'_>, session: &Session, input: &str) -> Written {
    let mut options = ProveOptions::default();
    options.budget = session.budget;
    api::prove_written(prover, input, &options, Form::Text)
}

fn word(session: &Session, word: &str, out: &mut impl Write) -> Result<Next, Fatal> {
    let entries = session.grammar()?.entries(word);
    if entries.is_empty() {
        return show(sentence(session, "explain", word)?, out);
    }
    entries
        .iter()
        .take(MOST)
        .try_for_each(|entry| writeln!(out, "{entry}"))?;
    Ok(Next::Prompt)
}

fn help(out: &mut impl Write) -> std::io::Result<()> {
    writeln!(
        out,
        "{:<22} its preferred readings or, if it has none, why",
        "SENTENCE"
    )?;
    for (name, arguments, job) in COMMANDS {
        writeln!(out, "{:<22} {job}", format!(":{name} {arguments}"))?;
    }
    writeln!(
        out,
        "Tab completes commands, words and file names. The arrows and Ctrl-R go through the history."
    )
}

#[cfg(test)]
mod tests {
    use super::lines;

    #[test]
    fn of_pasted_lines_only_a_declaration_stays_whole() {
        assert_eq!(lines(":all one\ntwo"), [":all one", "two"]);
        assert_eq!(lines(":added\n:undo"), [":added", ":undo"]);
        for declaration in [
            ":add w : s\n  = m",
            ":a w : s\n  = m",
            " ：add w : s\n  = m",
        ] {
            assert_eq!(lines(declaration), [declaration]);
        }
    }
}
