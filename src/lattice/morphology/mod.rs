//! Words on their own: their morphemes, and the spelling of a row of morphemes.

mod analysis;
mod generation;
#[cfg(test)]
mod tests;

pub(crate) use analysis::Analysis;
pub(crate) use generation::Unspelled;
