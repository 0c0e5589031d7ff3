//! WordNet's database as entries and senses for the bundled `english` grammar.

mod compounds;
mod database;
mod entries;
mod forms;
mod listed;
mod markers;
mod senses;
mod verbs;
mod words;

use std::path::Path;

use super::Import;
use crate::base::text::{Decoding, Error};
use crate::grammar::Grammar;
use compounds::Compounds;
use database::{Database, PartOfSpeech};
use listed::Listed;

const HEADER: &str = "% WordNet (Princeton University), from `tacg import wordnet`. Its licence applies.\n\
                      include \"english\"\n";

/// A word that not even WordNet has is most likely a noun or an adjective, and seldom a slip.
/// One with a capital may be an adjective, a noun ("two Vespas"), or a name that WordNet has as a word ("Fiat won").
const GUESSES: &str = "guess $lower $lower+ as noun : count_or_mass_noun = noun(_) @ 8\n\
                       guess $lower $lower+ : adjective = adjective(anything) @ 10\n\
                       guess $upper $lower+ : adjective = adjective(anything) @ 8\n\
                       guess $upper $letter+ as noun : count_noun = noun(_) @ 8\n\
                       guess $upper $lower $lower $lower+ always : name = unknown_name($word) @ 12\n";

/// Reads WordNet from the folder of its database, as Debian's `wordnet-base` installs it, and gives
/// the text of a grammar to merge with `english`.
pub(crate) fn import(folder: &Path, decoding: Decoding) -> Result<Import, Error> {
    let database = Database::read(folder, decoding)?;
    Ok(translate(&database, &Grammar::load("english")?))
}

/// As [`import`], leaving out what this grammar lists.
#[cfg(all(feature = "cli", any(test, fuzzing)))]
pub(crate) fn import_beside(folder: &Path, english: &Grammar) -> Result<Import, Error> {
    let database = Database::read(folder, Decoding::default())?;
    Ok(translate(&database, english))
}

fn translate(database: &Database, english: &Grammar) -> Import {
    let listed = Listed::new(english);
    let compounds = Compounds::new(database.section(PartOfSpeech::Noun));
    let entries = words::entries(database, &compounds, &listed);
    let forms = forms::declarations(database, &entries, &listed);
    let senses = senses::declarations(database, &compounds, &listed);
    Import {
        grammar: format!("{HEADER}\n{GUESSES}\n{entries}\n{forms}\n{senses}"),
        warnings: Vec::new(),
    }
}
