//! Finds the rows that apply on an occasion, and adds up their costs.

use rustc_hash::FxHashMap;

use super::LOOK_UP;
use super::context::{Context, Focus};
use super::word::WordId;
use crate::base::budget::{Limit, Meter};
use crate::grammar::ranking::{Dependence, Occasion, Ranking, Stage, Weights};

/// Stands for a part that has not been worked out yet.
const UNKNOWN: u32 = u32::MAX;

/// The parts of one stage's keys. A part has a term for each table, and is known by where it starts
/// in `terms`.
#[derive(Default)]
struct PartialKeys {
    terms: Vec<u64>,
    /// By word, its parts as the main word, as the other and as the marker.
    of_words: Vec<[u32; 3]>,
    of_pairs: FxHashMap<(WordId, WordId), u32>,
}

/// Works out the keys of rows. What depends on one word, or on one pair, is worked out once.
pub(crate) struct Keys<'a> {
    ranking: &'a Ranking,
    context: &'a Context,
    parts: [PartialKeys; Occasion::COUNT],
    keys: Vec<u64>,
}

/// Adds to each table's key the terms of its selectors of one dependence.
#[inline]
fn add_terms(
    keys: &mut [u64],
    stage: &Stage,
    dependence: Dependence,
    context: &Context,
    focus: &Focus,
) {
    for each in stage.selectors(dependence) {
        let value = context.answer(&each.selector, focus).0;
        for &(table, factor) in &each.columns {
            keys[table] = keys[table].wrapping_add(value.wrapping_mul(factor));
        }
    }
}

impl<'a> Keys<'a> {
    pub(crate) fn new(ranking: &'a Ranking, context: &'a Context) -> Self {
        Keys {
            ranking,
            context,
            parts: Default::default(),
            keys: Vec::new(),
        }
    }

    /// The key of the row that applies in each table of the focus's stage.
    pub(crate) fn of(&mut self, focus: &Focus) -> &[u64] {
        let stage = self.ranking.stage(focus.occasion);
        let context = self.context;
        let parts = &mut self.parts[focus.occasion as usize];
        if parts.of_words.is_empty() {
            parts.of_words = vec![[UNKNOWN; 3]; context.words().len()];
        }
        let keys = &mut self.keys;
        keys.clear();
        keys.extend(stage.tables.iter().map(|table| table.key));
        for dependence in [
            Dependence::Main,
            Dependence::Other,
            Dependence::Marker,
            Dependence::Pair,
        ] {
            if stage.selectors(dependence).is_empty() {
                continue;
            }
            let start = match dependence {
                Dependence::Main => &mut parts.of_words[focus.main.index()][0],
                Dependence::Other => &mut parts.of_words[focus.other.index()][1],
                Dependence::Marker => &mut parts.of_words[focus.marker.index()][2],
                Dependence::Pair | Dependence::Whole => {
                    let pair = (focus.main, focus.other);
                    parts.of_pairs.entry(pair).or_insert(UNKNOWN)
                }
            };
            if *start == UNKNOWN {
                let end = parts.terms.len();
                parts.terms.resize(end + keys.len(), 0);
                add_terms(&mut parts.terms[end..], stage, dependence, context, focus);
                *start = end as u32;
            }
            for (key, term) in keys.iter_mut().zip(&parts.terms[*start as usize..]) {
                *key = key.wrapping_add(*term);
            }
        }
        add_terms(keys, stage, Dependence::Whole, context, focus);
        keys
    }
}

/// The costs of markings and attachments, each weighed once.
pub(crate) struct Scorer<'a> {
    keys: Keys<'a>,
    weights: &'a Weights,
    known: FxHashMap<Focus, f32>,
}

impl<'a> Scorer<'a> {
    pub(crate) fn new(ranking: &'a Ranking, context: &'a Context, weights: &'a Weights) -> Self {
        let room = 4 * context.words().len();
        Scorer {
            keys: Keys::new(ranking, context),
            weights,
            known: FxHashMap::with_capacity_and_hasher(room, Default::default()),
        }
    }

    /// For a focus about siblings, the cost of its attachment is included.
    #[inline]
    pub(crate) fn cost(&mut self, focus: Focus, meter: &mut Meter) -> Result<f32, Limit> {
        match self.known.get(&focus) {
            Some(cost) => Ok(*cost),
            None => self.weigh(focus, meter),
        }
    }

    fn weigh(&mut self, focus: Focus, meter: &mut Meter) -> Result<f32, Limit> {
        let keys = self.keys.of(&focus);
        meter.spend(LOOK_UP * keys.len())?;
        meter.keep(2 * size_of::<(Focus, f32)>() + size_of_val(keys))?;
        let mut cost = self.weights.sum(keys);
        if let Some(attachment) = focus.attachment() {
            cost += self.cost(attachment, meter)?;
        }
        self.known.insert(focus, cost);
        Ok(cost)
    }
}
