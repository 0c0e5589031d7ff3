//! Handing a problem to another program: as a file, or to a TPTP prover whose SZS status is read.

use std::io::{Read, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

use super::decide::{Decision, Finding};
use super::problem::{Problem, Role, Statement};
use crate::base::budget::{Limit, Meter};
use crate::base::cancel;
use crate::base::text::shorten;
use crate::logic::first_order::Sequent;
use crate::logic::formula::{Formula, Term};
use crate::logic::notation::{Notation, NotationError};

/// How much of a prover's output is kept.
const OUTPUT_BYTES: u64 = 64 << 20;

/// How often a running prover is looked at.
const POLL: Duration = Duration::from_millis(1);

impl Problem {
    /// The whole problem, axioms included, in TPTP or SMT-LIB.
    pub(crate) fn write(&self, notation: Notation) -> Result<String, NotationError> {
        let sequent = self.sequent(false);
        let written = match notation {
            Notation::Tptp => sequent.to_tptp(),
            Notation::Smtlib => sequent.to_smtlib(),
            _ => Err("only tptp and smtlib can state a whole problem".to_owned()),
        };
        written.map_err(|reason| NotationError { notation, reason })
    }

    /// Axioms are numbered within the problem, since one may give several statements.
    fn name_of(&self, statement: usize) -> String {
        match self.statements[statement].role {
            Role::Premise(number) => format!("premise_{}", number + 1),
            Role::Axiom(_) => {
                let is_premise = |earlier: &Statement| matches!(earlier.role, Role::Premise(_));
                format!(
                    "axiom_{}",
                    statement + 1 - self.statements.partition_point(is_premise)
                )
            }
            Role::Hypothesis(_) => "hypothesis".to_owned(),
        }
    }

    /// The conjecture is that the hypothesis does not have this truth value.
    fn sequent(&self, refuted: bool) -> Sequent {
        let mut assumptions = Vec::new();
        let mut conjecture = Term::Truth(false).into();
        for number in self.assuming(refuted) {
            let formula = &self.statements[number].first_order;
            match (self.statements[number].role, formula.term()) {
                (Role::Hypothesis(_), Term::Not(denied)) => conjecture = denied.clone(),
                (Role::Hypothesis(_), _) => conjecture = Formula::negation(formula.clone()),
                _ => assumptions.push((self.name_of(number), formula.clone())),
            }
        }
        Sequent {
            assumptions,
            conjecture,
        }
    }

    /// Asks a prover twice: for the hypothesis and for its negation. An error says how it failed.
    pub(crate) fn decide_outside(
        &self,
        command: &str,
        time_limit: Duration,
        meter: &mut Meter,
    ) -> Result<Decision, String> {
        let mut findings = [Finding::Open, Finding::Open];
        let mut satisfiable = 0;
        for value in [false, true] {
            let text = match self.sequent(value).to_tptp() {
                Ok(text) => text,
                Err(reason) => return Ok(Decision::Beyond(reason)),
            };
            let Some(output) = run(command, text, time_limit)? else {
                if cancel::is_requested() {
                    return Ok(Decision::OutOfBudget(Limit::Cancelled));
                }
                findings[usize::from(value)] = Finding::TimedOut;
                continue;
            };
            findings[usize::from(value)] = match status(&output).unwrap_or_default() {
                "Theorem" | "Unsatisfiable" | "ContradictoryAxioms" => {
                    Finding::Refuted(self.used_in(&output, value))
                }
                "CounterSatisfiable" | "Satisfiable" => {
                    satisfiable += 1;
                    Finding::Open
                }
                "Timeout" | "ResourceOut" | "MemoryOut" => Finding::TimedOut,
                error if error.ends_with("Error") => {
                    return Err(format!("the prover `{command}` answered {error}"));
                }
                other => Finding::Beyond(format!("`{command}` answered {other}")),
            };
        }
        if satisfiable == 2 {
            // The evidence for `neutral` is two models, and such a prover gives none.
            return Ok(self.decide(meter));
        }
        Ok(self.conclude(findings, None))
    }

    /// The statements that a printed proof cites as `file(…, name)`, or all if there is none.
    fn used_in(&self, output: &str, value: bool) -> Vec<usize> {
        let mut used = self.assuming(value);
        if let Some((_, proof)) = output.split_once("SZS output start") {
            let cited: Vec<&str> = (proof.split("file(").skip(1))
                .filter_map(|citation| Some(citation.split(')').next()?.rsplit(',').next()?.trim()))
                .collect();
            let is_cited = |statement: &usize| cited.contains(&self.name_of(*statement).as_str());
            if used.iter().any(is_cited) {
                used.retain(is_cited);
            }
        }
        used
    }
}

fn status(output: &str) -> Option<&str> {
    output.split_once("SZS status")?.1.split_whitespace().next()
}

/// The words of a command. Quotes keep a path with spaces whole; no shell is involved.
fn words(command: &str) -> Vec<String> {
    let mut words = vec![String::new()];
    let mut quote = None;
    for character in command.chars() {
        match character {
            '"' | '\'' if quote.is_none() => quote = Some(character),
            _ if quote == Some(character) => quote = None,
            _ if quote.is_none() && character.is_whitespace() => words.push(String::new()),
            _ => words
                .last_mut()
                .into_iter()
                .for_each(|word| word.push(character)),
        }
    }
    words.retain(|word| !word.is_empty());
    words
}

/// The prover's output, which has a status. `None` if it had to be stopped.
fn run(command: &str, problem: String, time_limit: Duration) -> Result<Option<String>, String> {
    let words = words(command);
    let (program, arguments) = words.split_first().ok_or("the prover's command is empty")?;
    let mut child = (Command::new(program).args(arguments))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .map_err(|error| format!("cannot start the prover `{program}`: {error}"))?;
    if let Some(mut input) = child.stdin.take() {
        // A prover that stops reading is reported by its status, or by its lack of one.
        std::thread::spawn(move || input.write_all(problem.as_bytes()));
    }
    let output = read_in_background(child.stdout.take());
    let errors = read_in_background(child.stderr.take());
    let Some(exit) = wait(&mut child, time_limit) else {
        return Ok(None);
    };
    // A process that the prover left behind may hold the pipes open.
    let [output, errors] = [output, errors].map(|pipe| {
        pipe.recv_timeout(Duration::from_secs(1))
            .unwrap_or_default()
    });
    if status(&output).is_some() {
        return Ok(Some(output));
    }
    let fault = if exit.success() {
        "printed no SZS status".to_owned()
    } else {
        format!("failed ({exit})")
    };
    let last_words = [&errors, &output]
        .into_iter()
        .find_map(|text| text.trim().lines().last());
    let last_words = last_words.map(|line| format!("; it said: {}", shorten(line, 200)));
    Err(format!(
        "the prover `{command}` {fault}{}",
        last_words.unwrap_or_default()
    ))
}

fn read_in_background(pipe: Option<impl Read + Send + 'static>) -> Receiver<String> {
    let (sender, receiver) = channel();
    if let Some(pipe) = pipe {
        std::thread::spawn(move || {
            let mut bytes = Vec::new();
            // What was read before a failure is still the best there is.
            let _ = pipe.take(OUTPUT_BYTES).read_to_end(&mut bytes);
            sender.send(String::from_utf8_lossy(&bytes).into_owned())
        });
    }
    receiver
}

fn wait(child: &mut Child, time_limit: Duration) -> Option<std::process::ExitStatus> {
    let start = Instant::now();
    while start.elapsed() < time_limit && !cancel::is_requested() {
        match child.try_wait() {
            Ok(None) => std::thread::sleep(POLL),
            Ok(exit) => return exit,
            Err(_) => break,
        }
    }
    // It may have ended by now, and then there is nothing to stop.
    let _ = child.kill();
    let _ = child.wait();
    None
}
