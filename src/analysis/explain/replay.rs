//! Makes the links of a near proof, to find its clashes and where their values come from.
//!
//! A value may pass through several words before it meets one that it does not fit. To find where
//! it began, the proof's links are made again with a variable in the place of each written value:
//! the words whose variables then coincide with the clashing place are those that supplied it.

use rustc_hash::FxHashMap;

use super::answer::{Clash, SourcedValue};
use super::locator::Locator;
use crate::base::budget::{Limit, Meter};
use crate::base::sort::StableSort;
use crate::feature::{Heap, Kind, Symbol, Turn, Value, View};
use crate::proof::{Linking, StepLinks, linking};
use crate::prover::{Step, Tree, derivation};

/// Two features that a step unifies, each with the visit to blame if no word is found.
#[derive(Clone, Copy)]
struct Link {
    values: [Value; 2],
    visits: [usize; 2],
}

/// A place inside a link at which two values are unified.
struct Unification {
    link: Link,
    path: Vec<Turn>,
    /// If they clashed: the symbol or sort of each, and its text.
    clashed: Option<[(Option<Symbol>, String); 2]>,
}

/// A value as an entry, a rule or the goal has it.
struct Written {
    visit: usize,
    /// What stands for it now.
    stand_in: Value,
    name: Option<Symbol>,
}

pub(super) struct Replay<'a> {
    locator: &'a Locator<'a>,
    tree: &'a Tree,
    heap: Heap,
    /// The visit of each word and rule, and of the goal, with a term that holds its features.
    leaves: Vec<(usize, Value)>,
    /// In the order of the visits, which is that of the words.
    links: Vec<Link>,
}

/// The links that a visit makes, each with the features of its earlier premise first.
fn links_of(tree: &Tree, visit: usize, step: &StepLinks, linking: &Linking) -> Vec<Link> {
    let visits = tree.visits[visit]
        .premises
        .map(|premise| premise.unwrap_or(visit));
    let is_found_first = match tree.application(visit) {
        Some([_, argument]) => argument == visits[0],
        None => visits[1] == visit,
    };
    let mut links = Vec::new();
    for mut pair in step
        .links
        .iter()
        .flat_map(|link| linking.basic_links(*link))
    {
        if is_found_first {
            pair.reverse();
        }
        if let [Some(first), Some(second)] = pair.map(|formula| linking.features_of(formula)) {
            links.push(Link {
                values: [first, second],
                visits,
            });
        }
    }
    links
}

impl<'a> Replay<'a> {
    /// `None` if the tree would be no proof even without its features.
    pub(super) fn new(locator: &'a Locator<'a>, tree: &'a Tree) -> Option<Self> {
        let derivation = derivation(locator.grammar, tree, tree.root())?;
        let mut linking = linking(locator.grammar, locator.lattice, &derivation).ok()?;
        let mut is_visited = vec![false; linking.steps.len()];
        let mut leaves = Vec::new();
        let mut links = Vec::new();
        for (number, visit) in tree.visits.iter().enumerate() {
            // Of the visits that conclude one step, the first makes it and the others pass it on.
            let step = match (visit.step, visit.concludes.get()) {
                (Step::Goal(_), _) => &linking.goal,
                (_, Some(step)) if !is_visited[step.index()] => {
                    is_visited[step.index()] = true;
                    &linking.steps[step.index()]
                }
                _ => continue,
            };
            links.extend(links_of(tree, number, step, &linking));
            let features = &linking.features[step.features.clone()];
            if let Some((first, rest)) = features.split_first() {
                leaves.push((number, linking.heap.term(*first, rest)));
            }
        }
        Some(Replay {
            locator,
            tree,
            heap: linking.heap,
            leaves,
            links,
        })
    }

    pub(super) fn clashes(mut self, meter: &mut Meter) -> Result<Vec<Clash>, Limit> {
        let unifications = self.unifications();
        let written = self.generalise();
        let mut clashes: Vec<Clash> = Vec::new();
        for Unification {
            link,
            path,
            clashed,
        } in unifications
        {
            let parts = link.values.map(|value| self.heap.follow(value, &path));
            if let Some([left, right]) = clashed {
                let mut sides = [(0, left), (1, right)].map(|(side, (name, value))| {
                    let supplier = self
                        .supplier(&written, parts[side], name)
                        .unwrap_or(link.visits[side]);
                    SourcedValue {
                        origin: self.locator.origin(self.tree, supplier),
                        value,
                    }
                });
                sides.stable_sort_by_key(|side| {
                    side.origin
                        .mention()
                        .map_or(usize::MAX, |word| word.span.start)
                });
                let clash = Clash {
                    path: self.attributes(&path),
                    sides,
                };
                if !clashes.contains(&clash) {
                    clashes.push(clash);
                }
            } else if let [Some(left), Some(right)] = parts {
                _ = self
                    .heap
                    .unify_tolerantly([left, right], &mut |_, _, _, _| true);
            }
        }
        meter.spend(4 * self.heap.work + self.heap.bytes())?;
        Ok(clashes)
    }

    /// Makes the links with the values as they are written, notes what happens, and undoes it all.
    fn unifications(&mut self) -> Vec<Unification> {
        let start = self.heap.mark();
        let mut unifications = Vec::new();
        for link in &self.links {
            self.heap
                .unify_tolerantly(link.values, &mut |heap, path, parts, unified| {
                    let clashed = (!unified)
                        .then(|| parts.map(|part| (name(heap, part), brief(heap, parts, part))));
                    unifications.push(Unification {
                        link: *link,
                        path: path.to_vec(),
                        clashed,
                    });
                    true
                });
        }
        self.heap.undo(start);
        unifications
    }

    /// Puts a variable in the place of each written value that has no identity of its own.
    fn generalise(&mut self) -> Vec<Written> {
        let heap = &mut self.heap;
        let mut written = Vec::new();
        for (visit, leaf) in self.leaves.iter().copied() {
            let mut agenda = vec![leaf];
            let mut stand_ins = FxHashMap::default();
            while let Some(node) = agenda.pop() {
                let is_structure = heap.kind(node) == Some(Kind::Structure);
                for index in 0..heap.children(node).len() {
                    let child = heap.children(node)[index];
                    let is_sort_or_label = is_structure && (index == 0 || index % 2 == 1);
                    if is_sort_or_label || heap.is_unbound(child) {
                        continue;
                    }
                    let known = stand_ins.get(&child).copied().filter(|_| child.is_node());
                    let stand_in = known.unwrap_or_else(|| {
                        let is_compound = !matches!(heap.kind(child), None | Some(Kind::OneOf));
                        let stand_in = if is_compound { child } else { heap.variable() };
                        if is_compound {
                            agenda.push(child);
                        }
                        written.push(Written {
                            visit,
                            stand_in,
                            name: name(heap, child),
                        });
                        stand_in
                    });
                    stand_ins.insert(child, stand_in);
                    heap.replace_child(node, index, stand_in);
                }
            }
        }
        written
    }

    /// The visit that wrote a value: one that wrote just this, before one that only narrowed it.
    fn supplier(
        &self,
        written: &[Written],
        part: Option<Value>,
        name: Option<Symbol>,
    ) -> Option<usize> {
        let suppliers = written
            .iter()
            .filter(|value| Some(self.heap.resolve(value.stand_in)) == part);
        let is_word = |visit: usize| matches!(self.tree.visits[visit].step, Step::Word(_));
        suppliers
            .min_by_key(|value| (value.name != name, !is_word(value.visit)))
            .map(|value| value.visit)
    }

    fn attributes(&self, path: &[Turn]) -> Vec<String> {
        let labels = path.iter().filter_map(|turn| match turn {
            Turn::Attribute(label) => Some(self.heap.vocabulary.text(*label).into_owned()),
            Turn::Child(_) => None,
        });
        labels.collect()
    }
}

/// A value's symbol or sort.
fn name(heap: &Heap, value: Value) -> Option<Symbol> {
    match heap.view(value) {
        View::Symbol(name) | View::Structure(name, _) => Some(name),
        _ => None,
    }
}

/// One of two clashing values; just its sort, if it is their sorts that clash.
fn brief(heap: &mut Heap, both: [Value; 2], value: Value) -> String {
    match (both.map(|value| name(heap, value)), name(heap, value)) {
        ([Some(a), Some(b)], Some(own))
            if own != Symbol::TOP && heap.sorts().meet(a, b).is_none() =>
        {
            heap.vocabulary.text(own).into_owned()
        }
        _ => heap.brief(value),
    }
}
