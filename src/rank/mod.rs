//! Ranking: the order of a wide grammar's many proofs. `docs/ranking.md` explains the costs.
//!
//! It works on each side of the prover, and never calls it. Before, [`PricedLattice`] prices the words of a
//! lattice and narrows it to a beam. After, [`viterbi`] prices the steps of the forest and gives a
//! [`Hypergraph`], from which the rest is read: the k best proofs, and how likely each attachment is.

mod attachments;
mod context;
mod cuts;
mod fragments;
mod hypergraph;
mod k_best;
mod order;
mod scorer;
mod viterbi;
mod word;

pub(crate) use attachments::{Attachments, CaseMargin, Omitted, shares_with_none};
pub(crate) use context::{Context, Focus};
pub(crate) use cuts::{Candidates, Narrowed, PricedLattice};
pub(crate) use hypergraph::{NAT, probability};
pub(crate) use order::{Best, Order};
pub(crate) use scorer::{Keys, Scorer};
pub(crate) use viterbi::Viterbi;
pub(crate) use word::{Word, WordId};

/// What one look into a table of costs takes, in steps of the search.
const LOOK_UP: usize = 4;
