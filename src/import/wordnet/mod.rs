//! WordNet's database as entries and axioms for the bundled `english` grammar.

mod axioms;
mod database;
mod entries;
mod forms;
mod listed;
mod markers;
mod verbs;
mod words;

use std::path::Path;

use super::Import;
use crate::base::text::Error;
use crate::grammar::Grammar;
use database::Database;
use listed::Listed;

const HEADER: &str = "% WordNet (Princeton University), from `tacg import wordnet`. Its licence applies.\n\
                      include \"english\"\n";

/// A word that not even WordNet has is most likely a noun or an adjective, and seldom a slip.
const GUESSES: &str = "guess $lower $lower+ as noun : count_or_mass_noun = noun(_) @ 8\n\
                       guess $lower $lower+ : adjective = adjective(anything) @ 10\n";

/// Reads WordNet from the folder of its database, as Debian's `wordnet-base` installs it, and gives
/// the text of a grammar to merge with `english`.
pub(crate) fn import(folder: &Path) -> Result<Import, Error> {
    import_beside(folder, &Grammar::load("english")?)
}

/// As [`import`], leaving out what this grammar lists.
pub(crate) fn import_beside(folder: &Path, english: &Grammar) -> Result<Import, Error> {
    let database = Database::read(folder)?;
    let listed = Listed::new(english);
    let entries = words::entries(&database, &listed);
    let forms = forms::declarations(&database, &entries, &listed);
    let axioms = axioms::axioms(&database, &listed);
    Ok(Import {
        grammar: format!("{HEADER}\n{GUESSES}\n{entries}\n{forms}\n{axioms}"),
        warnings: Vec::new(),
    })
}
