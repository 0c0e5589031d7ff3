//! The values of each node of the forest, cheapest first and only on demand (after Huang and
//! Chiang, *Better k-best Parsing*). A node's values are shared by all its users, so a failure is
//! found once, and equal values are merged before they can multiply.

mod estimate;
mod journal;
mod merge;
mod observer;
mod schedule;
mod search;
mod seen;
mod table;
mod widest;

pub(super) use journal::{FailedAttempt, Journal};
pub(super) use merge::Equivalence;
pub(super) use search::{Breadth, Found, Pass, Streams};
pub(super) use table::{Table, Way};
pub(super) use widest::WidestFailure;
