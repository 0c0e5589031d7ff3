//! Refuses rules that insert or delete without end, which would give one word endless spellings,
//! or one spelling endless analyses.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::Spelling;
use super::automaton::{Automaton, State};
use super::classes::ClassId;
use super::clauses::Clauses;
use super::conflict::show;
use super::error::SpellingError;
use super::morphemes::MorphemeId;
use super::pairs::PairId;
use super::rules::Change;
use crate::base::budget::Limit;
use crate::base::text::Span;

pub(crate) fn check(spelling: &Spelling, clauses: &Clauses) -> Result<(), SpellingError> {
    let first_rule = clauses
        .allowed
        .first()
        .map_or(Span::default(), |clause| clause.span);
    let too_large = |limit: Limit| SpellingError::new(first_rule, limit.to_string());
    let inserts = |change: Change| change.lexical.is_none();
    let deletes = |change: Change| change.surface.is_none();
    for (kind, verb) in [
        (&inserts as &dyn Fn(Change) -> bool, "inserts"),
        (&deletes, "deletes"),
    ] {
        let pairs: Vec<_> = spelling
            .pairs
            .changes
            .iter()
            .copied()
            .filter(|&(change, _)| kind(change))
            .collect();
        if let Some((change, pair)) =
            repeated_change(&spelling.automaton, &pairs).map_err(too_large)?
        {
            // Of the rules that allow the pair, blame the one that asks least of its neighbours.
            let allowing = clauses
                .allowed
                .iter()
                .filter(|clause| clause.pairs.contains(pair.index()));
            let rule = allowing.min_by_key(|clause| {
                [&clause.left, &clause.right]
                    .map(|side| other_steps(side, &pairs))
                    .iter()
                    .sum::<usize>()
            });
            let message = format!(
                "this rule {verb} without end: `{}` may follow itself again and again; give it a context that it cannot meet itself",
                show(change)
            );
            return Err(SpellingError::new(
                rule.map_or(first_rule, |rule| rule.span),
                message,
            ));
        }
    }
    match repeated_suffix(spelling).map_err(too_large)? {
        Some(id) => {
            let suffix = &spelling.morphemes[id];
            let message = format!(
                "the suffix `{}` can be written as nothing and then follow itself, so the rules delete without end",
                suffix.word
            );
            Err(SpellingError::new(suffix.span, message))
        }
        None => Ok(()),
    }
}

/// How many steps of a context can match none of `pairs`.
fn other_steps(
    side: &crate::syntax::spelling::Regex<super::pairs::PairSet>,
    pairs: &[(Change, PairId)],
) -> usize {
    let mut count = 0;
    side.visit(&mut |set| {
        count += usize::from(!pairs.iter().any(|&(_, pair)| set.contains(pair.index())))
    });
    count
}

/// A change on a cycle of the automaton that is made of `pairs` alone.
fn repeated_change(
    automaton: &Automaton,
    pairs: &[(Change, PairId)],
) -> Result<Option<(Change, PairId)>, Limit> {
    cycle(vec![Automaton::ANYWHERE], |state| {
        let mut moves = Vec::new();
        for &(change, pair) in pairs {
            moves.extend(
                automaton
                    .step(state, pair)?
                    .map(|next| ((change, pair), next)),
            );
        }
        Ok(moves)
    })
}

/// A suffix on a cycle of suffixes whose letters are all deleted.
fn repeated_suffix(spelling: &Spelling) -> Result<Option<MorphemeId>, Limit> {
    let Spelling {
        morphemes,
        classes,
        pairs,
        automaton,
        ..
    } = spelling;
    let deletion = |&letter| {
        pairs
            .changes
            .iter()
            .find(|(change, _)| {
                *change
                    == Change {
                        lexical: Some(letter),
                        surface: None,
                    }
            })
            .map(|&(_, pair)| pair)
    };
    let silent: Vec<(MorphemeId, Vec<PairId>)> = morphemes
        .ids()
        .filter(|&id| classes[morphemes[id].left].is_joined())
        .filter_map(|id| {
            Some((
                id,
                morphemes
                    .form(id)
                    .iter()
                    .map(deletion)
                    .collect::<Option<_>>()?,
            ))
        })
        .collect();
    let starts = silent
        .iter()
        .map(|&(id, _)| (Automaton::ANYWHERE, morphemes[id].right))
        .collect();
    cycle(starts, |(state, class): (State, ClassId)| {
        let mut moves = Vec::new();
        for (id, deletions) in &silent {
            let Some(boundary) = pairs.boundary(class, morphemes[*id].left) else {
                continue;
            };
            let mut next = Some(state);
            for &pair in [boundary].iter().chain(deletions) {
                next = next.map_or(Ok(None), |state| automaton.step(state, pair))?;
            }
            moves.extend(next.map(|next| (*id, (next, morphemes[*id].right))));
        }
        Ok(moves)
    })
}

/// The label of a move that closes a cycle, by depth-first search.
fn cycle<N: Copy + Eq + Hash, L>(
    starts: Vec<N>,
    moves: impl Fn(N) -> Result<Vec<(L, N)>, Limit>,
) -> Result<Option<L>, Limit> {
    let mut on_path = FxHashMap::default();
    for start in starts {
        if on_path.contains_key(&start) {
            continue;
        }
        on_path.insert(start, true);
        let mut path = vec![(start, moves(start)?)];
        while let Some((node, waiting)) = path.last_mut() {
            match waiting
                .pop()
                .map(|(label, next)| (label, next, on_path.get(&next)))
            {
                Some((label, _, Some(true))) => return Ok(Some(label)),
                Some((_, _, Some(false))) => {}
                Some((_, next, None)) => {
                    on_path.insert(next, true);
                    path.push((next, moves(next)?));
                }
                None => {
                    on_path.insert(*node, false);
                    path.pop();
                }
            }
        }
    }
    Ok(None)
}
