//! Ranking: which of a wide grammar's many proofs is meant. `docs/ranking.md` explains the costs.
//!
//! Costs on words and neighbours narrow the lattice, the prover finds its proofs, and costs on
//! dependents and their heads choose one of them. Only that one is evaluated.

mod fit;
mod path;
mod scene;
mod viterbi;

use crate::base::budget::{Limit, Meter};
use crate::grammar::Tables;
use crate::grammar::ranking::{Ranking, Weights};
use crate::lattice::{Lattice, Link};
use crate::prover::{self, Forest, NodeId, Outcome};
pub(crate) use fit::fit;
use path::Candidates;
use scene::{Scene, Word};
use viterbi::{Pick, Rivals, Viterbi};

/// The beams that are tried in turn until there is a proof, in multiples of the grammar's own.
const WIDENINGS: [f32; 3] = [1.0, 3.0, 6.0];

/// What one look into a table of costs takes, in steps of the search.
const LOOK_UP: usize = 4;

/// What a fragment costs, and what each letter costs that is in none. Both outweigh any rows.
const FRAGMENT: f32 = 2_000.0;
const LEFT_OUT: f32 = 1_500.0;

/// The best proof of a sentence or, if it has none, of each of its best fragments.
pub(crate) struct Ranked {
    /// The words within the beam.
    pub(crate) lattice: Lattice,
    /// In the order of the text: a forest that has just the one proof, and its root.
    pub(crate) proofs: Vec<(Forest, NodeId)>,
    pub(crate) is_whole: bool,
}

/// A narrowed lattice and its proofs.
struct Attempt {
    lattice: Lattice,
    rivals: Rivals,
    /// A node for each stretch that proves the goal.
    goals: Vec<NodeId>,
    whole: Option<NodeId>,
}

pub(crate) fn rank(
    grammar: &Tables,
    ranking: &Ranking,
    lattice: &Lattice,
    meter: &mut Meter,
) -> Result<Ranked, Limit> {
    let Attempt {
        lattice,
        rivals,
        goals,
        whole,
    } = attempt(grammar, ranking, &ranking.weights, lattice, meter)?;
    let mut viterbi = Viterbi::new(grammar, ranking, &ranking.weights, &rivals, |_| 0.0, meter);
    let picks: Vec<Pick> = match whole {
        Some(root) => viterbi
            .best(root)?
            .map(|(pick, _)| pick)
            .into_iter()
            .collect(),
        None => fragments(&lattice, &rivals, goals, &mut viterbi)?,
    };
    let mut proofs = Vec::new();
    for pick in picks {
        proofs.extend(viterbi.alone(pick)?);
    }
    Ok(Ranked {
        lattice,
        proofs,
        is_whole: whole.is_some(),
    })
}

/// The narrowest attempt with a whole proof, or else the narrowest of all.
fn attempt(
    grammar: &Tables,
    ranking: &Ranking,
    weights: &Weights,
    lattice: &Lattice,
    meter: &mut Meter,
) -> Result<Attempt, Limit> {
    meter.spend(LOOK_UP * Candidates::work(ranking, lattice))?;
    let candidates = Candidates::new(grammar, ranking, lattice);
    let prices = candidates.prices(ranking, weights, ranking.beam * WIDENINGS[2]);
    let (regrets, path) = (prices.regrets(), prices.cheapest(|_| 0.0));
    let path: Vec<Word> = path[1..path.len() - 1]
        .iter()
        .map(|word| candidates.scene.words[*word as usize].clone())
        .collect();
    let text: Vec<char> = lattice.text.chars().collect();
    let within = |widening: f32, meter: &mut Meter| {
        let regret = |word: &Option<u32>| {
            word.map(|word| regrets[word as usize])
                .filter(|regret| *regret <= ranking.beam * widening)
        };
        let kept = lattice
            .edges
            .iter()
            .zip(&candidates.words)
            .filter_map(|(edge, word)| Some((edge, regret(word)?)));
        let (edges, regrets): (Vec<_>, Vec<_>) = kept.unzip();
        let words = edges
            .iter()
            .map(|edge| Word::of_edge(ranking, edge, &text))
            .chain(ranking.rules.iter().map(Word::of_label));
        let scene = Scene::new(ranking, words.collect(), path.clone());
        let links = edges.into_iter().cloned().map(|edge| Link {
            from: edge.from.into(),
            to: edge.to.into(),
            lexeme: edge.lexeme,
            word: edge.word,
            span: edge.span,
        });
        let lattice = Lattice::join(&lattice.text, links.collect(), lattice.end().into())?;
        let (forest, goals) = prove(grammar, &lattice, meter)?;
        let whole = spanning(&forest, &goals, &lattice);
        Ok(Attempt {
            lattice,
            rivals: Rivals {
                forest,
                scene,
                regrets,
            },
            goals,
            whole,
        })
    };
    let narrowest = meter.lend(1, |meter| within(WIDENINGS[0], meter))?;
    if narrowest.whole.is_some() {
        return Ok(narrowest);
    }
    // Should a wider one run out, there are steps left for the fragments of the narrowest.
    let mut wider = WIDENINGS[1..]
        .iter()
        .map_while(|widening| meter.lend(2, |meter| within(*widening, meter)).ok());
    Ok(wider
        .find(|attempt| attempt.whole.is_some())
        .unwrap_or(narrowest))
}

/// Whether the lattice has any proof, however dear.
pub(crate) fn has_proof(
    grammar: &Tables,
    lattice: &Lattice,
    meter: &mut Meter,
) -> Result<bool, Limit> {
    let (forest, goals) = prove(grammar, lattice, meter)?;
    Ok(spanning(&forest, &goals, lattice).is_some())
}

fn spanning(forest: &Forest, goals: &[NodeId], lattice: &Lattice) -> Option<NodeId> {
    goals
        .iter()
        .copied()
        .find(|goal| (forest.node(*goal).from, forest.node(*goal).to) == (0, lattice.end()))
}

fn prove(
    grammar: &Tables,
    lattice: &Lattice,
    meter: &mut Meter,
) -> Result<(Forest, Vec<NodeId>), Limit> {
    if !prover::is_applicative(grammar, lattice)
        && let Outcome::Proved { forest, root } = prover::search(grammar, lattice, meter)?
    {
        return Ok((forest, vec![root]));
    }
    prover::constituents(grammar, lattice, meter)
}

/// The cheapest row of proofs of the goal, with the words between them left out.
fn fragments<F: Fn(scene::Focus) -> f32>(
    lattice: &Lattice,
    rivals: &Rivals,
    mut goals: Vec<NodeId>,
    viterbi: &mut Viterbi<'_, F>,
) -> Result<Vec<Pick>, Limit> {
    goals.sort_by_key(|goal| rivals.forest.node(*goal).from);
    // By vertex: the least cost of getting there, the vertex before, and the fragment between.
    let mut best = vec![(f32::INFINITY, 0, None); usize::from(lattice.end()) + 1];
    best[0].0 = 0.0;
    let mut goals = goals.into_iter().peekable();
    for from in 0..lattice.end() {
        let left_out = |(number, edge): (u32, &crate::lattice::Edge)| {
            (
                edge.to,
                rivals.regrets[number as usize] + LEFT_OUT * edge.span.len() as f32,
                None,
            )
        };
        let mut ways: Vec<_> = lattice.leaving(from).map(left_out).collect();
        while let Some(goal) = goals.next_if(|goal| rivals.forest.node(*goal).from == from) {
            ways.extend(
                viterbi
                    .best(goal)?
                    .map(|(pick, cost)| (rivals.forest.node(goal).to, FRAGMENT + cost, Some(pick))),
            );
        }
        for (to, cost, pick) in ways {
            let cost = cost + best[usize::from(from)].0;
            if cost < best[usize::from(to)].0 {
                best[usize::from(to)] = (cost, usize::from(from), pick);
            }
        }
    }
    let vertices = std::iter::successors(Some(best.len() - 1), |vertex| {
        (*vertex > 0).then(|| best[*vertex].1)
    });
    let mut picks: Vec<Pick> = vertices.filter_map(|vertex| best[vertex].2).collect();
    picks.reverse();
    Ok(picks)
}
