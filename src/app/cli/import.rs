//! `tacg import`

use std::io::Write;
use std::path::PathBuf;

use clap::{Args, Subcommand, ValueEnum};

use super::Fatal;
use super::options::EncodingOption;
use crate::api::{self, Status};

/// Write another system's grammar as a .tacg grammar
#[derive(Args, Debug)]
#[command(after_help = "Example:
  tacg import nltk feat0.fcfg > feat0.tacg")]
pub(in crate::app) struct Import {
    #[command(subcommand)]
    source: Source,
    #[command(flatten)]
    encoding: EncodingOption,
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

impl From<NltkFormat> for api::NltkFormat {
    fn from(format: NltkFormat) -> Self {
        match format {
            NltkFormat::Cfg => api::NltkFormat::Cfg,
            NltkFormat::Fcfg => api::NltkFormat::Fcfg,
            NltkFormat::Ccg => api::NltkFormat::Ccg,
        }
    }
}

impl Import {
    pub(in crate::app) fn run(&self) -> Result<Status, Fatal> {
        let EncodingOption(decoding) = self.encoding;
        let import = match &self.source {
            Source::Nltk { file, format } => {
                api::import_nltk(file, &decoding.read(file)?, format.map(Into::into))?
            }
            Source::Jumandic { folder } => api::import_jumandic(folder, decoding)?,
            Source::Wordnet { folder } => api::import_wordnet_decoding(folder, decoding)?,
        };
        let in_colour = super::is_coloured(console::colors_enabled_stderr);
        for warning in import.rendered_warnings(in_colour) {
            writeln!(std::io::stderr(), "{warning}\n")?;
        }
        let mut out = std::io::stdout().lock();
        out.write_all(import.grammar.as_bytes())?;
        out.flush()?;
        Ok(Status::Accepted)
    }
}
