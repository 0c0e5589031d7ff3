//! The dependencies of a chosen proof: how sure each is, and which arguments they leave out.

use std::ops::Range;

use smol_str::SmolStr;

use super::context::{Context, Dependency, Focus};
use super::hypergraph::{NAT, probability};
use super::scorer::Keys;
use super::word::{Word, WordId};
use crate::grammar::ranking::{ARGUMENT, GAP, Occasion, Ranking};
use crate::grammar::selector::{Trait, Value};

/// How much of an attachment's margin counts towards its confidence before any row does. Costs are
/// surer of the sentences that they were fitted on than they should be of others.
const TRUST: f32 = 0.5;

/// No margin counts as wider than this, in [`NAT`]s.
const WIDEST: f32 = 9.0;

/// An omitted argument is reported if it is at least this likely.
const LIKELY: f32 = 0.2;

/// How many words on each side of a predicate may be its omitted argument.
const REACH: usize = 24;

/// An argument that a predicate leaves out, and that stands elsewhere in the sentence.
#[derive(Clone, Debug)]
pub(crate) struct Omitted {
    pub(crate) case: SmolStr,
    /// The code points of its head word.
    pub(crate) argument: Range<usize>,
    pub(crate) confidence: f32,
}

/// An attachment, ready for the tables about `margin`.
pub(crate) struct CaseMargin {
    pub(crate) focus: Focus,
    /// What its being right costs before those tables.
    pub(crate) cost: f32,
}

pub(crate) struct Attachments {
    /// Its tree is that of the proof.
    pub(crate) context: Context,
    /// By dependency: the log of its odds against all the proofs that lack it.
    margins: Vec<f32>,
    /// The words that head a phrase, in the order of the text.
    heads: Vec<WordId>,
}

impl Attachments {
    /// `foci` are weighed in the proof, and `marginals` in any proof.
    pub(crate) fn new(mut context: Context, foci: &[Focus], marginals: &[(Focus, f32)]) -> Self {
        let dependency = |focus: &Focus| {
            (focus.occasion == Occasion::Sibling).then_some(Dependency {
                dependent: focus.other,
                head: focus.main,
                link: focus.marker,
            })
        };
        context.tree = foci.iter().filter_map(dependency).collect();
        let mut shares = vec![0.0; context.tree.len()];
        for (focus, share) in marginals {
            if let Some(rival) = dependency(focus)
                && let Some(same) = context
                    .tree
                    .iter()
                    .position(|it| agree(&context, it, &rival))
            {
                shares[same] += share;
            }
        }
        let margin = |share: f32| (share / (1.0 - share).max(0.0)).ln().clamp(-WIDEST, WIDEST);
        let mut heads: Vec<WordId> = foci.iter().flat_map(|it| [it.main, it.other]).collect();
        heads.sort_unstable();
        heads.dedup();
        Attachments {
            context,
            margins: shares.into_iter().map(margin).collect(),
            heads,
        }
    }

    /// Each attachment that fills a case.
    pub(crate) fn case_margins(&self) -> impl Iterator<Item = CaseMargin> {
        let fills_case =
            |index: &usize| self.context[self.context.tree[*index].link].is(ARGUMENT | GAP);
        (0..self.margins.len())
            .filter(fills_case)
            .map(|index| self.case_margin(index))
    }

    fn case_margin(&self, index: usize) -> CaseMargin {
        let dependency = self.context.tree[index];
        let margin = self.margins[index];
        CaseMargin {
            focus: Focus {
                marker: dependency.link,
                taken: self.taken(dependency.head),
                // Negative margins count as 0.
                given: Value::digit((margin / 3.0) as usize),
                ..Focus::new(Occasion::Confidence, dependency.head, dependency.dependent)
            },
            cost: -TRUST * NAT * margin,
        }
    }

    /// How likely it is that a word is an argument of a predicate, in the case that the proof gives
    /// it. Where the two are not attached, it is as likely as the argument's own attachment.
    pub(crate) fn confidence(
        &self,
        ranking: &Ranking,
        predicate: &Range<usize>,
        argument: &Range<usize>,
    ) -> f32 {
        let context = &self.context;
        let find = |dependent, head: Option<&Range<usize>>| {
            context.tree.iter().position(|it| {
                context[it.dependent].overlaps(dependent)
                    && head.is_none_or(|head| context[it.head].overlaps(head))
            })
        };
        let found = find(argument, Some(predicate))
            .or_else(|| find(predicate, Some(argument)))
            .or_else(|| find(argument, None))
            .or_else(|| find(predicate, None));
        let Some(CaseMargin { focus, cost }) = found.map(|index| self.case_margin(index)) else {
            return probability(0.0);
        };
        let tables = &ranking.stage(focus.occasion).tables;
        let keys: Vec<u64> = tables
            .iter()
            .map(|table| table.row(context.row(table, &focus)))
            .collect();
        probability(cost + ranking.rows.sum(&keys))
    }

    /// The groups of the links that a word has taken.
    fn taken(&self, head: WordId) -> u64 {
        let below = self.context.tree.iter().filter(|it| it.head == head);
        below.fold(0, |groups, it| groups | self.context[it.link].groups)
    }

    /// Each word that heads a phrase, and the label of the link by which it depends on another.
    pub(crate) fn heads(&self) -> impl Iterator<Item = (&Word, Value)> {
        let context = &self.context;
        let label = |it: &Dependency| context[it.link].get(Trait::Label);
        self.heads.iter().map(move |&word| {
            let link = context.dependency(word).map_or(Value::NONE, label);
            (&context[word], link)
        })
    }

    /// Each word that may be a predicate's omitted argument in a case. There are none if the case is
    /// filled, or if the predicate heads no phrase.
    pub(crate) fn antecedents(&self, predicate: &Range<usize>, case: &str) -> Vec<Focus> {
        let context = &self.context;
        let Some(position) = self
            .heads
            .iter()
            .rposition(|it| context[*it].overlaps(predicate))
        else {
            return Vec::new();
        };
        let head = self.heads[position];
        let case = Value::of(case);
        let argument = |it: &Dependency| {
            if it.head == head && context[it.link].is(ARGUMENT) {
                Some((it.dependent, context[it.link].get(Trait::Kind)))
            } else if it.dependent == head && context[it.link].is(GAP) {
                Some((it.head, context[it.link].get(Trait::Kind)))
            } else {
                None
            }
        };
        let arguments: Vec<(WordId, Value)> = context.tree.iter().filter_map(argument).collect();
        if arguments.iter().any(|(_, filled)| *filled == case) {
            return Vec::new();
        }
        let is_free = |word: &&WordId| **word != head && arguments.iter().all(|it| it.0 != **word);
        let taken = self.taken(head);
        let focus = |word: &WordId| Focus {
            taken,
            given: case,
            ..Focus::new(Occasion::Omission, head, *word)
        };
        let near = self
            .heads
            .iter()
            .take(position + REACH + 1)
            .skip(position.saturating_sub(REACH));
        near.filter(is_free).map(focus).collect()
    }

    /// For each predicate, the arguments that it likely omits.
    pub(crate) fn omitted(
        &self,
        ranking: &Ranking,
        predicates: &[Range<usize>],
    ) -> Vec<Vec<Omitted>> {
        if ranking.stage(Occasion::Omission).tables.is_empty() {
            return vec![Vec::new(); predicates.len()];
        }
        let mut keys = Keys::new(ranking, &self.context);
        let mut likeliest = |predicate, case: &SmolStr| {
            let foci = self.antecedents(predicate, case);
            let shares = shares_with_none(foci.iter().map(|it| ranking.rows.sum(keys.of(it))));
            let all = foci.iter().zip(shares);
            let (focus, confidence) = all.max_by(|one, other| one.1.total_cmp(&other.1))?;
            (confidence >= LIKELY).then(|| Omitted {
                case: case.clone(),
                argument: self.context[focus.other].span.clone(),
                confidence,
            })
        };
        let of_predicate = |predicate| {
            let cases = ranking.recovered.iter();
            let mut found: Vec<Omitted> = cases.filter_map(|it| likeliest(predicate, it)).collect();
            // One word fills one case.
            let all = found.clone();
            found.retain(|one| {
                let beats =
                    |it: &Omitted| it.argument == one.argument && it.confidence > one.confidence;
                !all.iter().any(beats)
            });
            found
        };
        predicates.iter().map(of_predicate).collect()
    }
}

/// The probabilities of alternatives with these costs, beside one more that costs nothing.
pub(crate) fn shares_with_none(costs: impl Iterator<Item = f32>) -> Vec<f32> {
    let costs: Vec<f32> = costs.collect();
    let least = costs.iter().copied().fold(0.0, f32::min);
    let weight = |cost: f32| ((least - cost) / NAT).exp();
    let total = weight(0.0) + costs.iter().copied().map(weight).sum::<f32>();
    costs.into_iter().map(|cost| weight(cost) / total).collect()
}

/// Whether two attachments say the same of the text, though they may cut it differently.
fn agree(context: &Context, one: &Dependency, other: &Dependency) -> bool {
    let case = |link: WordId| {
        let groups = context[link].groups & (ARGUMENT | GAP);
        (groups != 0).then(|| (groups, context[link].get(Trait::Kind)))
    };
    context[one.dependent].overlaps(&context[other.dependent].span)
        && context[one.head].overlaps(&context[other.head].span)
        && case(one.link) == case(other.link)
}
