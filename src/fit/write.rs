//! Writes fitted rows as the text of a grammar.

use std::fmt::Write;

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::learner::Fitted;
use crate::base::sort::StableSort;
use crate::feature::quote;
use crate::grammar::ranking::Ranking;
use crate::grammar::selector::Value;

const HEADING: &str =
    "% Written by `tacg fit`. Each row has a value for each selector, and then its cost.\n";

/// `names` has the text of every value that is longer than a character.
pub(super) fn tables(
    ranking: &Ranking,
    names: &FxHashMap<Value, SmolStr>,
    all: &[Fitted],
) -> String {
    let name = |value: &Value| match names.get(value) {
        Some(name) => quote(name).into_owned(),
        None => {
            let letter = u32::try_from(value.0).ok().and_then(char::from_u32);
            quote(&String::from_iter(letter.filter(|it| *it != '\0'))).into_owned()
        }
    };
    let mut lines: FxHashMap<u64, Vec<String>> = FxHashMap::default();
    for fitted in all {
        for (row, cost) in &fitted.rows {
            let values: Vec<String> = row.values.iter().map(name).collect();
            let line = format!("  {} {cost}\n", values.join(" "));
            lines.entry(row.table).or_default().push(line);
        }
    }
    let mut text = HEADING.to_owned();
    for table in ranking.tables() {
        if let Some(mut rows) = lines.remove(&table.key) {
            rows.stable_sort();
            _ = write!(text, "\nweigh {}\n{}", table.text, rows.concat());
        }
    }
    text
}
