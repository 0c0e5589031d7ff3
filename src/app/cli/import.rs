//! `tacg import`

use std::io::Write;
use std::path::PathBuf;

use annotate_snippets::Level;
use clap::{Args, Subcommand, ValueEnum};

use super::Fatal;
use super::answer::Status;
use crate::import::{self, jumandic, nltk, wordnet};

/// Write another system's grammar as a .tacg grammar
#[derive(Args, Debug)]
#[command(after_help = "Example:
  tacg import nltk feat0.fcfg > feat0.tacg")]
pub(in crate::app) struct Import {
    #[command(subcommand)]
    source: Source,
}

#[derive(Subcommand, Debug)]
enum Source {
    /// One of NLTK's context-free grammars, feature grammars or CCG lexicons
    #[command(after_help = "Examples:
  tacg import nltk feat0.fcfg > feat0.tacg
  tacg import nltk --format ccg lexicon.txt")]
    Nltk {
        /// The grammar or lexicon
        file: PathBuf,
        /// The file's format [default: by its extension, or else by its text]
        #[arg(long)]
        format: Option<NltkFormat>,
    },
    /// The JUMAN dictionary, to be merged with the grammar `japanese`
    #[command(after_help = "Example:
  tacg import jumandic /usr/share/mecab/dic/juman > juman.tacg")]
    Jumandic {
        /// The folder of its .csv files, in UTF-8
        #[arg(value_name = "DIR")]
        folder: PathBuf,
    },
    /// WordNet's words and axioms, to be merged with the grammar `english`
    #[command(after_help = "Example:
  tacg import wordnet /usr/share/wordnet > wordnet.tacg")]
    Wordnet {
        /// The folder of its database, which has data.noun
        #[arg(value_name = "DIR")]
        folder: PathBuf,
    },
}

#[derive(ValueEnum, Clone, Copy, Debug)]
enum NltkFormat {
    Cfg,
    Fcfg,
    Ccg,
}

impl From<NltkFormat> for nltk::Format {
    fn from(format: NltkFormat) -> Self {
        match format {
            NltkFormat::Cfg => nltk::Format::Cfg,
            NltkFormat::Fcfg => nltk::Format::Fcfg,
            NltkFormat::Ccg => nltk::Format::Ccg,
        }
    }
}

impl Import {
    pub(in crate::app) fn run(&self) -> Result<Status, Fatal> {
        let import::Import { grammar, warnings } = match &self.source {
            Source::Nltk { file, format } => nltk::import(file, format.map(Into::into))?,
            Source::Jumandic { folder } => jumandic::import(folder)?,
            Source::Wordnet { folder } => wordnet::import(folder)?,
        };
        for warning in warnings {
            writeln!(
                std::io::stderr(),
                "{}\n",
                warning.render(
                    Level::WARNING,
                    super::is_coloured(console::colors_enabled_stderr)
                )
            )?;
        }
        let mut out = std::io::stdout().lock();
        out.write_all(grammar.as_bytes())?;
        out.flush()?;
        Ok(Status::Accepted)
    }
}
