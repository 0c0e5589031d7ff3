//! The flags that several commands share.

use std::path::PathBuf;

use clap::{ArgMatches, Args, Command, FromArgMatches};

use super::fatal::Fatal;
use crate::api::Form;
use crate::{Budget, Count, Decoding, Grammar, Loader};

/// The value of `--encoding`. The flag is declared once for all commands, so this only reads it.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct EncodingOption(pub(super) Decoding);

impl FromArgMatches for EncodingOption {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let given = matches.get_one("encoding");
        Ok(EncodingOption(given.copied().unwrap_or_default()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|option| *self = option)
    }
}

impl Args for EncodingOption {
    fn augment_args(command: Command) -> Command {
        command
    }

    fn augment_args_for_update(command: Command) -> Command {
        command
    }
}

#[derive(Args, Clone, Debug, Default)]
pub(super) struct GrammarOptions {
    /// A grammar file, or the name of a bundled grammar; repeat it to merge grammars
    #[arg(short, long, value_name = "GRAMMAR")]
    pub(super) grammar: Vec<PathBuf>,
    /// The category to prove, in place of the grammar's start category
    #[arg(long, value_name = "CATEGORY")]
    pub(super) goal: Option<String>,
    /// Refuse a grammar that takes more megabytes than this to compile [default: 2000]
    #[arg(long, value_name = "MB")]
    pub(super) max_grammar_memory: Option<usize>,
    #[command(flatten)]
    pub(super) encoding: EncodingOption,
}

impl GrammarOptions {
    /// A loader with the encoding and the memory budget, but no grammar and no goal.
    pub(super) fn empty_loader(&self) -> Loader {
        let megabytes = self.max_grammar_memory;
        let bytes = megabytes.map_or(Loader::MEMORY, |it| it.saturating_mul(1 << 20));
        Loader::new().decoding(self.encoding.0).memory(bytes)
    }

    pub(super) fn loader(&self) -> Loader {
        let loader = self
            .grammar
            .iter()
            .fold(self.empty_loader(), Loader::grammar);
        self.goal
            .iter()
            .fold(loader, |loader, goal| loader.goal(goal))
    }

    /// The loader, provided that a grammar is named.
    pub(super) fn named(&self) -> Result<Loader, Fatal> {
        if self.grammar.is_empty() {
            let names = Grammar::bundled().collect::<Vec<_>>().join(", ");
            return Err(Fatal::Call(format!(
                "name a grammar with -g: a file, or one of {names}"
            )));
        }
        Ok(self.loader())
    }

    pub(super) fn load(&self) -> Result<Grammar, Fatal> {
        Ok(self.named()?.load()?)
    }

    /// As [`GrammarOptions::load`], in a command that can do without a grammar. `how` says how.
    pub(super) fn load_or_advise(&self, how: &str) -> Result<Grammar, Fatal> {
        let loader = self.named().map_err(|missing| match missing {
            Fatal::Call(message) => Fatal::Call(format!("{message}; or {how}")),
            other => other,
        });
        Ok(loader?.load()?)
    }
}

/// A grammar, or none for bare sequents.
#[derive(Args, Clone, Debug)]
pub(super) struct ProverOptions {
    #[command(flatten)]
    grammar: GrammarOptions,
    /// Read each input as a sequent, such as 'np, np\s => s'
    #[arg(long, conflicts_with_all = ["grammar", "goal"])]
    sequent: bool,
    #[command(flatten)]
    budget: BudgetOptions,
}

impl ProverOptions {
    /// The grammar, or none for sequents.
    pub(super) fn load(&self) -> Result<Option<Grammar>, Fatal> {
        let load = || {
            self.grammar
                .load_or_advise("give a bare sequent with --sequent")
        };
        (!self.sequent).then(load).transpose()
    }

    pub(super) fn budget(&self) -> Budget {
        self.budget.budget()
    }
}

#[derive(Args, Clone, Copy, Debug)]
pub(super) struct BudgetOptions {
    /// Give up on an input after this many steps of search and evaluation
    #[arg(long, value_name = "N", default_value_t = Budget::default().steps)]
    max_steps: u64,
    /// Give up on an input when its search and evaluation take this many megabytes
    #[arg(long, value_name = "MB", default_value_t = Budget::default().memory >> 20)]
    max_memory: usize,
}

impl BudgetOptions {
    pub(super) fn budget(self) -> Budget {
        Budget::default()
            .with_steps(self.max_steps)
            .with_memory(self.max_memory.saturating_mul(1 << 20))
    }
}

#[derive(Args, Clone, Copy, Debug)]
pub(super) struct LimitOption {
    /// Show at most this many results for one input; 0 for no cap
    #[arg(long, value_name = "N", default_value_t = 100)]
    limit: usize,
}

impl LimitOption {
    pub(super) fn most(self) -> usize {
        if self.limit == 0 {
            usize::MAX
        } else {
            self.limit
        }
    }
}

#[derive(Args, Clone, Copy, Debug)]
pub(super) struct FormOption {
    /// Write one JSON object for each input
    #[arg(long)]
    json: bool,
}

impl FormOption {
    pub(super) fn form(self) -> Form {
        if self.json { Form::Json } else { Form::Text }
    }
}

/// `--nth` counts from 1, and the library from 0.
pub(super) fn index_of_nth(nth: Option<&Count>) -> Result<Option<Count>, Fatal> {
    let from_one = || Fatal::Call("--nth counts from 1".to_owned());
    nth.map(|nth| nth.less_one().ok_or_else(from_one))
        .transpose()
}
