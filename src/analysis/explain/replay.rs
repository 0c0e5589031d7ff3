//! Makes the links of a near proof again, to find its clashes and where their values come from.
//!
//! A value may pass through several words before it meets one that it does not fit. To find where
//! it began, the proof's links are made again with a variable in the place of each written value:
//! the words whose variables then coincide with the clashing place are those that supplied it.

use rustc_hash::FxHashMap;

use super::answer::{Clash, SourcedValue};
use super::locator::Locator;
use crate::base::budget::{Limit, Meter, deep};
use crate::feature::{Heap, Kind, Symbol, Turn, Value, View};
use crate::prover::{Step, Tree};

/// Two features that a step unifies, each with the visit to blame if no word is found.
#[derive(Clone, Copy)]
struct Link {
    values: [Value; 2],
    visits: [usize; 2],
}

/// A place inside a link at which two values met.
struct Meeting {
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
    /// The features of each word and rule, and of the goal.
    leaves: Vec<(usize, Value)>,
    links: Vec<Link>,
}

impl<'a> Replay<'a> {
    pub(super) fn new(locator: &'a Locator<'a>, tree: &'a Tree) -> Self {
        let heap = Heap::new(locator.grammar.vocabulary.clone());
        let mut replay = Replay {
            locator,
            tree,
            heap,
            leaves: Vec::new(),
            links: Vec::new(),
        };
        let mut done: Vec<(Value, Vec<Value>)> = Vec::new();
        for (number, visit) in tree.visits.iter().enumerate() {
            let [(first, mut hypotheses), (second, others)] = visit.premises.map(|premise| {
                premise.map_or((Value::NIL, Vec::new()), |at| {
                    (done[at].0, std::mem::take(&mut done[at].1))
                })
            });
            let conclusion = replay.conclude(number, [first, second], &mut hypotheses, others);
            done.push((conclusion, hypotheses));
        }
        replay
    }

    fn leaf(&mut self, visit: usize, features: u32) -> Value {
        let term = self
            .heap
            .thaw(&self.locator.grammar.features[features as usize]);
        let features = self.reshape(self.heap.children(term)[0]);
        self.leaves.push((visit, self.heap.term(features, &[])));
        features
    }

    fn link(&mut self, values: [Value; 2], visits: [usize; 2]) {
        self.links.push(Link { values, visits });
    }

    /// The features of the two sides of a compound category.
    fn sides(&mut self, features: Value, visit: usize) -> [Value; 2] {
        if let View::Cons(left, right) = self.heap.view(features) {
            return [left, right];
        }
        let sides = [self.heap.variable(), self.heap.variable()];
        let both = self.heap.cons(sides[0], sides[1]);
        self.link([features, both], [visit; 2]);
        sides
    }

    /// The features of a visit's conclusion. Nothing is unified yet: the links are only listed.
    fn conclude(
        &mut self,
        visit: usize,
        [first, second]: [Value; 2],
        hypotheses: &mut Vec<Value>,
        mut others: Vec<Value>,
    ) -> Value {
        let grammar = self.locator.grammar;
        let own = &self.tree.visits[visit];
        let premises = own.premises.map(|premise| premise.unwrap_or(visit));
        let conclusion = match own.step {
            Step::Word(edge) => {
                let lexeme = self.locator.lattice.edges[edge as usize].lexeme;
                self.leaf(visit, grammar.lexemes[lexeme as usize].category.features)
            }
            Step::Hypothesis(_) => {
                hypotheses.push(self.heap.variable());
                hypotheses[0]
            }
            Step::Over(_) | Step::Up(..) => {
                let [result, wanted] = self.sides(first, visit);
                self.link([wanted, second], premises);
                result
            }
            Step::Under(_) | Step::Down(..) => {
                let [wanted, result] = self.sides(second, visit);
                self.link([first, wanted], premises);
                result
            }
            Step::OverIntroduction(_) | Step::UpIntroduction(..) => self
                .heap
                .cons(first, hypotheses.remove(hypotheses.len() - 1)),
            Step::UnderIntroduction(_) | Step::DownIntroduction(..) => {
                self.heap.cons(hypotheses.remove(0), first)
            }
            Step::Pair(_) | Step::Wrap(..) => self.heap.cons(first, second),
            Step::Transparent(..) => first,
            Step::Reorder(partition, _) => {
                *hypotheses = partition.undo(hypotheses).to_vec();
                first
            }
            Step::BridgeElimination(_, at, _) => {
                let at = usize::from(at);
                self.link([first, others[at]], premises);
                others.splice(at..=at, hypotheses.drain(..));
                second
            }
            Step::ProductElimination(at, _) | Step::WrapElimination(_, at, _) => {
                let at = usize::from(at);
                let halves = self.heap.cons(others[at], others[at + 1]);
                others.splice(at..at + 2, hypotheses.drain(..));
                self.link([first, halves], premises);
                second
            }
            Step::Select(alternative, _) => {
                let chosen = self.heap.variable();
                let choice = self.choice([(alternative, chosen)]);
                self.link([first, choice], premises);
                chosen
            }
            Step::Inject(alternative, _) => self.choice([(alternative, first)]),
            Step::Rule(rule, _) => {
                let rule = &grammar.rules.all[rule as usize];
                let mut daughters = vec![first];
                for _ in 1..rule.daughters.len() {
                    let [earlier, last] = self.sides(daughters.remove(daughters.len() - 1), visit);
                    daughters.extend([last, earlier]);
                }
                let features = self.leaf(visit, rule.features);
                daughters
                    .into_iter()
                    .rev()
                    .fold(features, |features, daughter| {
                        let [wanted, rest] = self.sides(features, visit);
                        self.link([daughter, wanted], premises);
                        rest
                    })
            }
            Step::Goal(_) => {
                let goal = self.leaf(visit, grammar.goal.features);
                self.link([first, goal], premises);
                first
            }
        };
        hypotheses.append(&mut others);
        conclusion
    }

    /// The features of a choice, as a structure with an attribute for each alternative. The
    /// grammar has a term there, but a step does not say how many arguments that takes.
    fn choice(&mut self, alternatives: impl IntoIterator<Item = (u32, Value)>) -> Value {
        let label = |(number, value)| {
            [
                Value::constant(self.heap.vocabulary.intern(&format!(";{number}"))),
                value,
            ]
        };
        let mut attributes: Vec<[Value; 2]> = alternatives.into_iter().map(label).collect();
        attributes.sort_unstable();
        self.heap.node(
            Kind::Structure,
            [Value::constant(Symbol::TOP)]
                .into_iter()
                .chain(attributes.concat()),
        )
    }

    /// The features of a category, with each choice in that form.
    fn reshape(&mut self, features: Value) -> Value {
        deep(|| match self.heap.view(features) {
            View::Cons(left, right) => {
                let [left, right] = [left, right].map(|side| self.reshape(side));
                self.heap.cons(left, right)
            }
            View::Term(_, parts) => {
                let parts: Vec<Value> = Vec::from(parts)
                    .into_iter()
                    .map(|part| self.reshape(part))
                    .collect();
                self.choice((0..).zip(parts))
            }
            _ => features,
        })
    }

    pub(super) fn clashes(mut self, meter: &mut Meter) -> Result<Vec<Clash>, Limit> {
        let meetings = self.meetings();
        let written = self.generalise();
        let mut clashes: Vec<Clash> = Vec::new();
        for Meeting {
            link,
            path,
            clashed,
        } in meetings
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
                sides.sort_by_key(|side| {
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
    fn meetings(&mut self) -> Vec<Meeting> {
        let start = self.heap.mark();
        let mut meetings = Vec::new();
        for link in &self.links {
            self.heap
                .unify_tolerantly(link.values, &mut |heap, path, parts, unified| {
                    let clashed = (!unified)
                        .then(|| parts.map(|part| (name(heap, part), brief(heap, parts, part))));
                    meetings.push(Meeting {
                        link: *link,
                        path: path.to_vec(),
                        clashed,
                    });
                    true
                });
        }
        self.heap.undo(start);
        meetings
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
                        agenda.extend(is_compound.then_some(child));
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
        labels.filter(|label| !label.starts_with(';')).collect()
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
