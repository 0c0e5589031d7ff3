//! The commands of the prompt.

use std::io::Write;
use std::path::PathBuf;

use super::desk::Desk;
use crate::analysis::{self, Request};
use crate::api::{self, EvalOptions, Form, ProveOptions, Prover};
use crate::app::cli::answer::{Answer, Status};
use crate::app::cli::batch::Line;
use crate::app::cli::options::GrammarOptions;
use crate::app::cli::{Fatal, check, explain, test};
use crate::base::text::{fold_word, nearest, shorten};

/// Each with its arguments and its job. A beginning stands for the first command that has it.
pub(super) const COMMANDS: [(&str, &str, &str); 18] = [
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
    let name = fold_word(name);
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

/// The full name of a command, if there is one and it has the arguments that it needs.
fn checked(name: &str, rest: &str) -> Result<&'static str, Fatal> {
    let Some((name, arguments)) = named(name) else {
        let near = nearest(name, COMMANDS.iter().map(|(known, ..)| *known), 1).pop();
        let hint = near.map_or(":help lists them".to_owned(), |near| {
            format!("did you mean :{near}?")
        });
        return Err(Fatal::Call(format!(
            "there is no command :{}; {hint}",
            shorten(name, 40)
        )));
    };
    if rest.is_empty() && !arguments.is_empty() && name != "goal" {
        return Err(Fatal::Call(format!("write :{name} {arguments}")));
    }
    Ok(name)
}

pub(super) fn run(desk: &mut Desk, line: &Line, out: &mut impl Write) -> Result<Next, Fatal> {
    if let Err(heading) = line.read() {
        return show(heading.text(&line.text, "", Vec::new()), out);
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
        "reload" => desk.reload(out)?,
        "load" => desk.switch(
            GrammarOptions {
                grammar: paths(rest),
                ..desk.options.clone()
            },
            out,
        )?,
        "goal" => {
            let goal = Some(rest.to_owned()).filter(|goal| !goal.is_empty());
            desk.switch(
                GrammarOptions {
                    goal,
                    ..desk.options.clone()
                },
                out,
            )?;
        }
        "added" => desk
            .added
            .iter()
            .try_for_each(|declaration| writeln!(out, "{declaration}"))?,
        "undo" => {
            let last = desk
                .added
                .pop()
                .ok_or_else(|| Fatal::Call("nothing has been added".to_owned()))?;
            writeln!(out, "Took back: {last}")?;
            desk.reload(out)?;
        }
        "save" => desk.save(rest.trim_matches('"').as_ref(), out)?,
        "check" => check::write(&analysis::check(&desk.loader(), desk.budget)?, out)?,
        "test" => drop(test::run(&desk.loader(), &paths(rest), desk.budget, out)?),
        "sequent" => return show(prove(Prover::Sequents, desk, rest), out),
        _ => {
            desk.refresh(out)?;
            return match name {
                "add" => Ok(if desk.add(rest, out)? {
                    Next::Prompt
                } else {
                    Next::Amend
                }),
                "word" => word(desk, rest, out),
                _ => show(sentence(desk, name, &Line::new(rest))?, out),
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

fn show(answer: Answer, out: &mut impl Write) -> Result<Next, Fatal> {
    // The first line repeats what was typed.
    let text = answer.output.concat();
    writeln!(
        out,
        "{}\n",
        text.split_once('\n')
            .map_or(&*text, |(_, rest)| rest)
            .trim_end()
    )?;
    Ok(Next::Prompt)
}

fn sentence(desk: &Desk, name: &str, line: &Line) -> Result<Answer, Fatal> {
    let grammar = desk.grammar()?;
    let explain = |trace: bool| {
        let request = Request {
            traced: 0..if trace { usize::MAX } else { 0 },
            ..Request::new(desk.budget)
        };
        explain::answer(grammar, line, &request, false)
    };
    Ok(match name {
        "explain" | "trace" => explain(name == "trace"),
        "prove" => prove(grammar.into(), desk, &line.text),
        _ => {
            let options = EvalOptions {
                budget: desk.budget,
                all: name == "all",
                limit: MOST,
            };
            match api::eval_written(grammar, &line.text, &options, Form::Text) {
                answer if answer.status == Status::Rejected && name == BARE => explain(false),
                answer => answer.into(),
            }
        }
    })
}

fn prove(prover: Prover<'_>, desk: &Desk, input: &str) -> Answer {
    let options = ProveOptions {
        budget: desk.budget,
        ..ProveOptions::default()
    };
    api::prove_written(prover, input, &options, Form::Text).into()
}

fn word(desk: &Desk, word: &str, out: &mut impl Write) -> Result<Next, Fatal> {
    let entries = analysis::entries(desk.grammar()?, word);
    if entries.is_empty() {
        return show(sentence(desk, "explain", &Line::new(word))?, out);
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
