//! Probabilistic grammars. A production costs the negative logarithm of its probability, so the
//! cheapest reading is the tree of NLTK's `ViterbiParser`.

use petgraph::algo::tarjan_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;
use smol_str::{SmolStr, format_smolstr};

use super::cursor::Read;
use super::effort::Effort;
use super::productions::{COPY, Grammar, Production, Symbol};

/// Costs are whole numbers, so they count millionths of the natural logarithm.
const SCALE: f64 = 1e6;
/// How far from 1 NLTK lets the probabilities of one category add up to.
const TOLERANCE: f64 = 0.01;

pub(super) fn to_costs(grammar: &mut Grammar, effort: &mut Effort) -> Read<()> {
    let productions = &mut grammar.productions;
    warn_of_wrong_sums(productions);
    let mut best: FxHashMap<Vec<Symbol>, usize> = FxHashMap::default();
    for number in 0..productions.len() {
        let production = &mut productions[number];
        production.cost = cost(production.probability.unwrap_or(0.0));
        if production.symbols.len() == 1 {
            production.warning = Some(
                "NLTK's probabilistic parsers never use an empty production, so this one is left out"
                    .to_owned(),
            );
            production.symbols.clear();
            continue;
        }
        let first = *best.entry(production.symbols.clone()).or_insert(number);
        if first != number {
            production.symbols.clear();
            productions[first].cost = productions[first].cost.min(productions[number].cost);
        }
    }
    for cycle in unary_cycles(productions) {
        unroll(&cycle, productions, effort)?;
    }
    Ok(())
}

/// A probability of 0 costs as much as the least number that NLTK can tell from it.
fn cost(probability: f64) -> u32 {
    (-probability.max(f64::MIN_POSITIVE).ln() * SCALE).round() as u32
}

fn warn_of_wrong_sums(productions: &mut [Production]) {
    let mut sums: FxHashMap<SmolStr, (usize, f64)> = FxHashMap::default();
    for (number, production) in productions.iter().enumerate() {
        let mother = production.symbols[0].name.clone();
        sums.entry(mother).or_insert((number, 0.0)).1 += production.probability.unwrap_or(0.0);
    }
    for (mother, (first, sum)) in sums {
        if (sum - 1.0).abs() >= TOLERANCE {
            productions[first].warning = Some(format!(
                "the probabilities of `{mother}` add up to {sum:.3}, so NLTK refuses this grammar"
            ));
        }
    }
}

/// The mother and the daughter of a production that has one, and no word.
fn unary(production: &Production) -> Option<(&Symbol, &Symbol)> {
    match &production.symbols[..] {
        [mother, daughter] if !daughter.is_word => Some((mother, daughter)),
        _ => None,
    }
}

/// The sets of categories that unary productions lead round.
fn unary_cycles(productions: &[Production]) -> Vec<Vec<Symbol>> {
    let mut graph: DiGraph<&Symbol, ()> = DiGraph::new();
    let mut nodes: FxHashMap<&Symbol, NodeIndex> = FxHashMap::default();
    for (mother, daughter) in productions.iter().filter_map(unary) {
        let mother = *nodes
            .entry(mother)
            .or_insert_with(|| graph.add_node(mother));
        let daughter = *nodes
            .entry(daughter)
            .or_insert_with(|| graph.add_node(daughter));
        graph.add_edge(mother, daughter, ());
    }
    let mut cycles = tarjan_scc(&graph);
    cycles.retain(|cycle| cycle.len() > 1 || graph.contains_edge(cycle[0], cycle[0]));
    let symbols = |cycle: Vec<NodeIndex>| cycle.iter().map(|node| graph[*node].clone()).collect();
    cycles.into_iter().map(symbols).collect()
}

/// The cheapest chain of unary productions between two categories.
#[derive(Clone)]
struct Chain {
    cost: u32,
    /// The mothers along it, from the top.
    labels: Vec<SmolStr>,
}

/// A cycle gives infinitely many trees, but the most probable never goes round it. So each category
/// in it gets a twin, which takes its other productions, and one rule for its best chain to each twin.
fn unroll(cycle: &[Symbol], productions: &mut Vec<Production>, effort: &mut Effort) -> Read<()> {
    let positions: FxHashMap<&Symbol, usize> = cycle.iter().zip(0..).collect();
    let position = |symbol: &Symbol| positions.get(symbol).copied();
    // NLTK's names have no `#`, so this one is new.
    let twin = |symbol: &Symbol| Symbol {
        name: format_smolstr!("{}#0", symbol.name),
        ..symbol.clone()
    };
    let mut at = 0;
    let mut links = Vec::new();
    effort.spend(productions.len(), productions[0].at)?;
    for production in productions.iter_mut() {
        let Some(mother) = production.symbols.first().and_then(position) else {
            continue;
        };
        if let Some(daughter) = unary(production).and_then(|(_, daughter)| position(daughter)) {
            at = production.at;
            links.push((mother, daughter, production.cost));
            production.symbols.clear();
            let comment =
                " A unary production in a cycle is left out: only the best chains are kept.";
            production.comments.push(Some(comment.to_owned()));
        } else if cycle.len() > 1 {
            production.labels = Some(vec![cycle[mother].name.clone()]);
            production.symbols[0] = twin(&cycle[mother]);
        }
    }
    if cycle.len() == 1 {
        return Ok(());
    }
    for (top, mother) in cycle.iter().enumerate() {
        effort.spend(cycle.len() * (COPY + cycle.len() + links.len()), at)?;
        for (daughter, chain) in cycle.iter().zip(best_chains(top, cycle, &links)) {
            let Some(chain) = chain else { continue };
            productions.push(Production {
                cost: chain.cost,
                labels: Some(chain.labels),
                ..Production::new(at, vec![mother.clone(), twin(daughter)])
            });
        }
    }
    Ok(())
}

/// Bellman and Ford's algorithm. `links` are the mother, the daughter and the cost of each production.
fn best_chains(top: usize, cycle: &[Symbol], links: &[(usize, usize, u32)]) -> Vec<Option<Chain>> {
    let mut chains: Vec<Option<Chain>> = vec![None; cycle.len()];
    chains[top] = Some(Chain {
        cost: 0,
        labels: Vec::new(),
    });
    for _ in 1..cycle.len() {
        for &(mother, daughter, cost) in links {
            let Some(above) = &chains[mother] else {
                continue;
            };
            let cost = above.cost.saturating_add(cost);
            if chains[daughter]
                .as_ref()
                .is_none_or(|known| cost < known.cost)
            {
                let mut labels = above.labels.clone();
                labels.push(cycle[mother].name.clone());
                chains[daughter] = Some(Chain { cost, labels });
            }
        }
    }
    chains
}
