//! Typed feature structures: sorts, unification and subsumption, after Carpenter, *The Logic of
//! Typed Feature Structures*. Both phases use this one unifier.
//!
//! Values are worked on in a [`Heap`], an arena with a trail. They are kept as a [`Graph`], a
//! compact copy that cannot change, and written out through an [`Outline`].

mod appropriate;
mod choices;
mod graph;
mod heap;
mod hidden;
mod hierarchy;
mod json;
mod notation;
mod outline;
mod rebuild;
mod set;
mod signature;
mod subsume;
mod symbol;
mod tolerant;
mod unify;

pub(crate) use choices::Script;
pub(crate) use graph::Graph;
#[cfg(test)]
pub(crate) use heap::TOUCHED;
pub(crate) use heap::{ENDLESS, Heap, Kind, Markers, Value, View};
pub(crate) use hidden::Position;
pub(crate) use hierarchy::{Hierarchy, HierarchyError};
pub(crate) use json::{push_number, string as push_json_string};
pub(crate) use notation::{is_delimiter, is_variable, quote};
pub(crate) use outline::{Form, Numbering, Outline, Part};
pub(crate) use signature::{Signature, Vocabulary};
pub(crate) use symbol::{Names, Symbol};
pub(crate) use tolerant::Turn;
pub(crate) use unify::{Clash, Unified};
