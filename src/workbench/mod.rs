//! What the workbench says about a sentence or a grammar. It has no prover or evaluator of its
//! own: it puts further questions to the ordinary ones, each within a budget.

mod check;
mod explain;

pub(crate) use check::{Finding, Report, check};
pub(crate) use explain::{Explanation, Request, entries, explain};

/// `1 proof`, `2 proofs`
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// `a`, `a or b`, `a, b or c`
fn listed(items: impl IntoIterator<Item = String>, conjunction: &str) -> String {
    let mut items: Vec<String> = items.into_iter().collect();
    match items.pop() {
        Some(last) if !items.is_empty() => format!("{} {conjunction} {last}", items.join(", ")),
        last => last.unwrap_or_default(),
    }
}
