//! A grammar: its syntax tree checked and turned into tables that never change.

pub(crate) mod balance;
pub(crate) mod bundled;
pub(crate) mod code;
mod compile;
pub(crate) mod dependencies;
mod discontinuity;
mod exact;
mod extent;
mod lexemes;
mod load;
mod notation;
pub(crate) mod ranking;
mod replaced;
pub(crate) mod rules;
pub(crate) mod selector;
pub(crate) mod semantics;
pub(crate) mod states;
pub(crate) mod typography;
mod unifier;
mod variant;
mod words;

use std::ops::Deref;
use std::path::Path;
use std::sync::Arc;

use smol_str::SmolStr;

use crate::base::text::{Error, Place, Source, Span};
use crate::category::{Categories, Category};
use crate::feature::{Graph, Vocabulary};
use crate::morphology::LexemeId;
use crate::morphology::Spelling;
use crate::syntax::Marks;
use balance::Balances;
use code::Program;
pub(crate) use lexemes::{Featured, Lexeme, Lexemes};
pub use load::Loader;
pub(crate) use load::Texts;
pub(crate) use replaced::plain as plain_path;
use rules::Rules;
pub use unifier::{Structure, Unifier};
pub(crate) use words::Words;

/// A compiled grammar. It never changes, is cheap to clone, and can be shared by threads.
///
/// ```
/// let grammar = tacg::Grammar::parse("Hanako : np\nsleeps : np\\s")?;
/// assert!(grammar.prove("Hanako sleeps").is_ok());
/// # Ok::<(), tacg::Error>(())
/// ```
#[derive(Clone)]
pub struct Grammar {
    pub(crate) tables: Shared,
}

/// The tables, as everything made from a grammar holds them.
#[derive(Clone)]
pub(crate) struct Shared(Arc<Tables>);

pub(crate) struct Tables {
    pub(crate) sources: Vec<Source>,
    pub(crate) vocabulary: Vocabulary,
    pub(crate) categories: Categories,
    pub(crate) balances: Balances,
    /// The features of categories, each a term whose functor has the category's shape. The first
    /// says nothing, and is the only one in a grammar without features.
    pub(crate) features: Vec<Graph>,
    pub(crate) lexemes: Lexemes,
    pub(crate) entries: Vec<Entry>,
    pub(crate) words: Words,
    pub(crate) spelling: Spelling,
    pub(crate) typography: typography::Typography,
    /// Whether texts are cut at white space only, and matched as they stand.
    pub(crate) has_exact_tokens: bool,
    pub(crate) rules: Rules,
    pub(crate) states: states::StateTables,
    pub(crate) dependencies: dependencies::Dependencies,
    pub(crate) program: Program,
    pub(crate) semantics: semantics::Semantics,
    /// `None` unless the grammar has a `weigh`.
    pub(crate) ranking: Option<ranking::Ranking>,
    pub(crate) goal: Featured,
    cases_variant: std::sync::OnceLock<variant::CasesVariant>,
}

#[derive(Debug)]
pub(crate) struct Entry {
    pub(crate) word: SmolStr,
    pub(crate) lexeme: LexemeId,
}

impl Grammar {
    /// Loads a file or, if there is none of that name, a bundled grammar.
    pub fn load(grammar: impl AsRef<Path>) -> Result<Grammar, Error> {
        Loader::new().grammar(grammar).load()
    }

    /// Compiles a grammar from its text. It may include files and bundled grammars.
    pub fn parse(text: &str) -> Result<Grammar, Error> {
        Loader::new().text("grammar", text).load()
    }

    /// The names of the grammars that are built in.
    pub fn bundled() -> impl Iterator<Item = &'static str> {
        bundled::names()
    }

    /// The grammar in which a sequent is a sentence: its nth entry is the nth antecedent.
    pub(crate) fn of_sequent(sequent: &str, marks: Marks) -> Result<Grammar, Error> {
        compile::sequent(Source::new("sequent", sequent), marks)
    }
}

impl std::fmt::Debug for Grammar {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let files: Vec<&str> = self
            .tables
            .sources
            .iter()
            .map(|source| &*source.name)
            .collect();
        f.debug_struct("Grammar")
            .field("files", &files)
            .finish_non_exhaustive()
    }
}

impl Deref for Shared {
    type Target = Tables;

    fn deref(&self) -> &Tables {
        &self.0
    }
}

impl Tables {
    pub(crate) fn has_features(&self) -> bool {
        self.features.len() > 1
    }

    pub(crate) fn place(&self, span: Span) -> Place {
        self.sources[span.source as usize].place(span)
    }

    pub(crate) fn show(&self, category: Category) -> String {
        self.categories.show(category, &self.vocabulary)
    }
}
