//! The grammar that a session works on: its files as they last loaded, and what was added to it.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::reasoning::Reasoning;
use crate::app::fatal::Fatal;
use crate::app::options::GrammarOptions;
use crate::{Budget, Error, Grammar, Loader};

/// What messages call the added declarations.
const ADDED: &str = "added";

/// When a file last changed, and its size.
type Stamp = Option<(SystemTime, u64)>;

pub(super) struct Session {
    pub(super) options: GrammarOptions,
    pub(super) budget: Budget,
    /// The last grammar that loaded.
    pub(super) grammar: Option<Grammar>,
    pub(super) added: Vec<String>,
    pub(super) reasoning: Reasoning,
    /// What was wrong at the last attempt to load.
    error_text: Option<String>,
    files: Vec<(PathBuf, Stamp)>,
}

fn counted(count: usize, one: &str, several: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { several })
}

fn stamp(file: &Path) -> Stamp {
    let metadata = file.metadata().ok()?;
    Some((metadata.modified().ok()?, metadata.len()))
}

/// Appends lines to a file in UTF-8, with the line ends that it has.
fn append(file: &Path, lines: &[String]) -> std::io::Result<()> {
    let bytes = if file.is_file() {
        std::fs::read(file)?
    } else {
        Vec::new()
    };
    // UTF-16 and ISO-2022-JP can pass for UTF-8, but for these characters.
    let Some(old) = String::from_utf8(bytes)
        .ok()
        .filter(|old| !old.contains(['\0', '\u{1b}']))
    else {
        return Err(std::io::Error::other(
            "it is not in UTF-8; save to a new file, and include that",
        ));
    };
    let gap = if old.is_empty() || old.ends_with('\n') {
        ""
    } else {
        "\n"
    };
    let text = format!("{gap}{}\n", lines.join("\n"));
    let text = if old.contains("\r\n") {
        text.replace('\n', "\r\n")
    } else {
        text
    };
    std::fs::OpenOptions::new()
        .create(true)
        .append(true)
        .open(file)?
        .write_all(text.as_bytes())
}

impl Session {
    pub(super) fn new(options: GrammarOptions, budget: Budget) -> Self {
        Session {
            options,
            budget,
            grammar: None,
            added: Vec::new(),
            reasoning: Reasoning::default(),
            error_text: None,
            files: Vec::new(),
        }
    }

    pub(super) fn loader(&self) -> Loader {
        self.options.loader().text(ADDED, &self.added.join("\n"))
    }

    pub(super) fn grammar(&self) -> Result<&Grammar, Fatal> {
        let missing = || Fatal::Call("no grammar has loaded yet; :check shows why".to_owned());
        self.grammar.as_ref().ok_or_else(missing)
    }

    /// Loads the grammar if it can be, and watches its files.
    fn load(&mut self) -> Result<(), Error> {
        // Stamps are taken first where they can be, so that a change during the load is not missed.
        let earlier: Vec<_> = self
            .files
            .iter()
            .map(|(file, _)| (file.clone(), stamp(file)))
            .collect();
        let grammar = self.loader().load()?;
        let watched = |file: PathBuf| {
            let known = earlier.iter().find(|(known, _)| *known == file).cloned();
            known.unwrap_or_else(|| (file.clone(), stamp(&file)))
        };
        self.files = grammar
            .file_names()
            .map(|name| watched(name.into()))
            .collect();
        self.grammar = Some(grammar);
        self.error_text = None;
        Ok(())
    }

    /// Loads the grammar, and says how that went.
    pub(super) fn reload(&mut self, out: &mut impl Write) -> std::io::Result<()> {
        self.error_text = None;
        self.try_again(out)
    }

    /// Loads the grammar again if one of its files has changed, or if it did not load.
    pub(super) fn refresh(&mut self, out: &mut impl Write) -> std::io::Result<()> {
        let has_changed = self.files.iter().any(|(file, known)| stamp(file) != *known);
        if has_changed || self.error_text.is_some() {
            self.try_again(out)
        } else {
            Ok(())
        }
    }

    fn try_again(&mut self, out: &mut impl Write) -> std::io::Result<()> {
        let outcome = self.load().map_err(|error| error.to_string());
        match (outcome, &self.grammar) {
            (Ok(()), Some(grammar)) => {
                let entries = counted(grammar.words().len(), "entry", "entries");
                let rules = counted(grammar.rule_count(), "rule", "rules");
                writeln!(out, "Loaded {entries} and {rules}.")
            }
            (Err(error_text), grammar) => {
                if self.error_text.as_ref() != Some(&error_text) {
                    writeln!(out, "{error_text}")?;
                }
                self.error_text = Some(error_text);
                let note = if grammar.is_some() {
                    "; the last one that loaded is still in use"
                } else {
                    ""
                };
                writeln!(out, "The grammar does not load{note}.")
            }
            (Ok(()), None) => Ok(()),
        }
    }

    /// Adds a declaration, unless it has an error of its own. Says whether it was added.
    pub(super) fn add(&mut self, declaration: &str, out: &mut impl Write) -> std::io::Result<bool> {
        let first = self
            .added
            .iter()
            .map(|earlier| earlier.lines().count())
            .sum::<usize>()
            + 1;
        self.added.push(declaration.to_owned());
        let Err(error) = self.load() else {
            return writeln!(out, "Added.").map(|()| true);
        };
        let mut places = error
            .diagnostics()
            .iter()
            .map(|diagnostic| &diagnostic.place);
        if self.error_text.is_some()
            && !places.any(|place| place.file == ADDED && place.line >= first)
        {
            return writeln!(out, "Added; it will be used once the grammar loads.").map(|()| true);
        }
        self.added.pop();
        writeln!(out, "{error}\nNothing was added.").map(|()| false)
    }

    /// Changes the files or the goal, unless the result cannot even be read.
    pub(super) fn switch(
        &mut self,
        options: GrammarOptions,
        out: &mut impl Write,
    ) -> Result<(), Fatal> {
        let is_well_formed = options.loader().is_well_formed()?;
        if options.goal != self.options.goal && !is_well_formed {
            options.loader().load()?;
        }
        self.options = options;
        Ok(self.reload(out)?)
    }

    /// Appends the added declarations to a file.
    pub(super) fn save(&mut self, file: &Path, out: &mut impl Write) -> Result<(), Fatal> {
        let appended = match &self.added[..] {
            [] => Err(std::io::Error::other("nothing has been added")),
            added => append(file, added),
        };
        appended
            .map_err(|cause| Fatal::Call(format!("cannot save to {}: {cause}", file.display())))?;
        writeln!(
            out,
            "Appended {} to {}.",
            counted(self.added.len(), "declaration", "declarations"),
            file.display()
        )?;
        self.added.clear();
        // They stay part of the grammar, now by way of the file.
        let real = file.canonicalize().ok();
        let sources = self.options.loader().files()?;
        if !sources
            .iter()
            .any(|source| Path::new(&source.name).canonicalize().ok() == real)
        {
            self.options.grammar.push(file.to_owned());
        }
        Ok(self.reload(out)?)
    }

    /// Prints the additions that would otherwise be lost.
    pub(super) fn farewell(&self, out: &mut impl Write) -> std::io::Result<()> {
        match &self.added[..] {
            [] => Ok(()),
            added => writeln!(out, "Added and not saved:\n{}", added.join("\n")),
        }
    }
}
