//! The formula of a reading. In a grammar with `:=` it is composed, over the forest or along one
//! proof. In a grammar with `translate` it is made from the reading's meaning.

mod forest;
mod proof;
mod translation;
mod typing;

pub(super) use forest::Denotation;
pub(super) use translation::Translator;
pub use typing::FormulaError;
