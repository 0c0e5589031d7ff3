//! Finds rules with one daughter that can feed each other for ever. Many come to have one daughter
//! only when the others are empty, which is hard to see in the source.

use petgraph::algo::tarjan_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::cursor::Read;
use super::draft::Sign;
use super::effort::Effort;
use super::output::Output;
use crate::feature::{Graph, Heap};

struct UnaryRule {
    at: usize,
    mother: (SmolStr, Graph),
    daughter: (SmolStr, Graph),
}

#[derive(Default)]
pub(super) struct UnaryRules(Vec<UnaryRule>);

impl UnaryRules {
    /// Notes the rule with these signs, if it has one daughter.
    pub(super) fn note(&mut self, at: usize, signs: &[&Sign], heap: &mut Heap) {
        if let [mother, daughter] = signs
            && !daughter.is_word
        {
            self.0.push(UnaryRule {
                at,
                mother: (mother.name.clone(), heap.freeze(mother.sides[0])),
                daughter: (daughter.name.clone(), heap.freeze(daughter.sides[0])),
            });
        }
    }

    pub(super) fn warn_of_cycles(
        &self,
        heap: &mut Heap,
        output: &mut Output,
        effort: &mut Effort,
    ) -> Read<()> {
        let mut feeds: DiGraph<&UnaryRule, ()> = DiGraph::new();
        let mut by_mother: FxHashMap<&str, Vec<NodeIndex>> = FxHashMap::default();
        for rule in &self.0 {
            let node = feeds.add_node(rule);
            by_mother.entry(&rule.mother.0).or_default().push(node);
        }
        for upper in feeds.node_indices() {
            let rule = feeds[upper];
            let (name, wanted) = &rule.daughter;
            for &lower in by_mother.get(name.as_str()).into_iter().flatten() {
                effort.spend(1 + wanted.bytes() / 64, rule.at)?;
                let mark = heap.mark();
                let daughter = heap.thaw(wanted);
                let mother = heap.thaw(&feeds[lower].mother.1);
                if heap.unify(daughter, mother).is_ok() {
                    feeds.add_edge(upper, lower, ());
                }
                heap.undo(mark);
            }
        }
        for cycle in tarjan_scc(&feeds) {
            let is_cycle = cycle.len() > 1 || feeds.contains_edge(cycle[0], cycle[0]);
            let first = cycle
                .iter()
                .map(|node| feeds[*node])
                .min_by_key(|rule| rule.at);
            if let (true, Some(rule)) = (is_cycle, first) {
                let warning = format!(
                    "`{}` may derive itself with no word beside it; a sentence in which it does has infinitely many trees and gets the verdict `limit`, where NLTK lists some",
                    rule.mother.0
                );
                output.warn(rule.at, &warning);
            }
        }
        Ok(())
    }
}
