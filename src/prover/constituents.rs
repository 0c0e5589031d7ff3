//! Every phrase that needs no hypothesis, found bottom-up.
//!
//! Ranked grammars use this: their lattices are narrow and their phrases few, and the phrases are
//! wanted even when they make no sentence. If no word takes a function as its argument, the
//! forest holds just the proofs that [`super::search`] finds.

use smallvec::SmallVec;

use super::context::Extent;
use super::features::{Operation, State, States};
use super::forest::{Forest, Item, NodeId, Pack, Step};
use crate::budget::{Limit, Meter};
use crate::category::{Category, Connective, Shape};
use crate::grammar::Tables;
use crate::grammar::rules::bit;
use crate::lattice::{Lattice, Vertex};

/// Set in a label that is a dot of the rules, not a category.
const DOT: u32 = 1 << 31;

/// The items that end at one vertex.
#[derive(Clone, Default)]
struct Ending {
    /// By label, each with its start.
    items: Vec<(u32, Vec<(Vertex, Item)>)>,
    /// The union of [`bit`] over the categories that they can take on their right.
    wanted: u64,
}

impl Ending {
    fn push(&mut self, grammar: &Tables, from: Vertex, item: Item) {
        if let Some((_, others)) = self.items.iter_mut().find(|(label, _)| *label == item.label) {
            return others.push((from, item));
        }
        self.items.push((item.label, vec![(from, item)]));
        if item.label & DOT != 0 {
            self.wanted |= grammar.rules.dots[(item.label ^ DOT) as usize].wanted;
        } else if let Shape::Binary(Connective::Over, _, argument) =
            *grammar.categories.shape(Category(item.label))
        {
            self.wanted |= if grammar.categories.is_basic(argument) { bit(argument) } else { u64::MAX };
        }
    }
}

struct Chart<'a> {
    grammar: &'a Tables,
    states: States<'a>,
    forest: Forest,
    meter: &'a mut Meter,
    /// By start: the items that end at the vertex in hand.
    cells: Vec<Pack>,
}

/// Whether the words and rules can be used only by applying them, so that nothing is missed here.
pub(crate) fn is_applicative(grammar: &Tables, lattice: &Lattice) -> bool {
    fn is_argument(grammar: &Tables, category: Category) -> bool {
        match grammar.categories.shape(category) {
            Shape::Choice(alternatives) => alternatives.iter().all(|each| grammar.categories.is_basic(*each)),
            shape => matches!(shape, Shape::Basic(_)),
        }
    }
    fn is_first_order(grammar: &Tables, category: Category) -> bool {
        match grammar.categories.shape(category) {
            Shape::Basic(_) => true,
            Shape::Choice(alternatives) => alternatives.iter().all(|each| is_first_order(grammar, *each)),
            Shape::Binary(Connective::Product, ..) => false,
            Shape::Binary(slash, left, right) => {
                let (result, argument) = slash.result_first(*left, *right);
                is_argument(grammar, argument) && is_first_order(grammar, result)
            }
        }
    }
    let category = |lexeme: u32| grammar.lexemes[lexeme as usize].category.category;
    !grammar.rules.has_directed
        && grammar.categories.is_basic(grammar.goal.category)
        && lattice.edges.iter().all(|edge| is_first_order(grammar, category(edge.lexeme)))
}

/// The forest, and a node for each stretch of words that proves the goal.
pub(crate) fn constituents(
    grammar: &Tables,
    lattice: &Lattice,
    meter: &mut Meter,
) -> Result<(Forest, Vec<NodeId>), Limit> {
    let vertices = usize::from(lattice.end()) + 1;
    let mut chart =
        Chart { grammar, states: States::new(grammar), forest: Forest::default(), meter, cells: Vec::new() };
    let mut arriving: Vec<u32> = (0..lattice.edges.len() as u32).collect();
    arriving.sort_by_key(|edge| lattice.edges[*edge as usize].to);
    let (mut endings, mut goals) = (vec![Ending::default(); vertices], Vec::new());
    for words in
        arriving.chunk_by(|one, other| lattice.edges[*one as usize].to == lattice.edges[*other as usize].to)
    {
        let to = lattice.edges[words[0] as usize].to;
        chart.meter.spend(to.into())?;
        chart.cells.clear();
        chart.cells.extend((0..to).map(|from| Pack::new(Extent { from, to, hypotheses: 0 })));
        for word in words {
            let edge = &lattice.edges[*word as usize];
            let entry = grammar.lexemes[edge.lexeme as usize].category;
            chart.add(edge.from, entry.category.0, entry.features, Step::Word(*word))?;
        }
        // A cell is fed only by those that start later, so it is whole when its turn comes.
        let mut ending = Ending::default();
        for from in (0..to).rev() {
            if !chart.cells[usize::from(from)].items.is_empty() {
                let dots = chart.close(from)?;
                let items = std::mem::take(&mut chart.cells[usize::from(from)].items);
                goals.extend(chart.goal(from, &items)?);
                for item in items.iter().chain(&dots) {
                    chart.extend(&endings[usize::from(from)], *item)?;
                    ending.push(grammar, from, *item);
                }
                chart.meter.keep(size_of::<(Vertex, Item)>() * (items.len() + dots.len()))?;
            }
        }
        endings[usize::from(to)] = ending;
    }
    Ok((chart.forest, goals))
}

impl Chart<'_> {
    #[inline]
    fn add(&mut self, from: Vertex, label: u32, state: State, step: Step) -> Result<(), Limit> {
        self.cells[usize::from(from)].add(label, state, step, &mut self.forest, self.meter)
    }

    #[inline]
    fn infer(
        &mut self,
        from: Vertex,
        label: u32,
        operation: Operation,
        states: [State; 2],
        step: Step,
    ) -> Result<(), Limit> {
        self.meter.spend(1)?;
        match self.states.after(operation, states, self.meter)? {
            Some(state) => self.add(from, label, state, step),
            None => Ok(()),
        }
    }

    /// Takes the steps of one premise in a cell. Gives the first daughters of longer rules.
    fn close(&mut self, from: Vertex) -> Result<SmallVec<[Item; 8]>, Limit> {
        let (grammar, mut dots, mut done) = (self.grammar, SmallVec::new(), 0);
        while let Some(item) = self.cells[usize::from(from)].items.get(done).copied() {
            done += 1;
            if item.label & DOT != 0 {
                self.complete(from, item)?;
            } else if let Shape::Choice(alternatives) = grammar.categories.shape(Category(item.label)) {
                for (alternative, number) in alternatives.iter().zip(0..) {
                    let operation = Operation::Select(number, alternatives.len() as u32);
                    self.infer(
                        from,
                        alternative.0,
                        operation,
                        [item.state, 0],
                        Step::Select(number, item.node),
                    )?;
                }
            } else {
                for (dot, features) in &grammar.rules.uses(Category(item.label)).starts {
                    let Some(state) =
                        self.states.after(Operation::Daughter, [*features, item.state], self.meter)?
                    else {
                        continue;
                    };
                    let item = Item { label: dot | DOT, state, ..item };
                    self.complete(from, item)?;
                    dots.extend((!grammar.rules.dots[*dot as usize].next.is_empty()).then_some(item));
                }
            }
        }
        Ok(dots)
    }

    fn complete(&mut self, from: Vertex, item: Item) -> Result<(), Limit> {
        let rules = &self.grammar.rules;
        let mut complete = rules.dots[(item.label ^ DOT) as usize].complete.iter();
        complete.try_for_each(|rule| {
            self.add(from, rules.all[*rule as usize].mother.0, item.state, Step::Rule(*rule, item.node))
        })
    }

    fn goal(&mut self, from: Vertex, items: &[Item]) -> Result<Option<NodeId>, Limit> {
        let (goal, mut roots) = (self.grammar.goal, Pack::new(self.cells[usize::from(from)].extent));
        for item in items.iter().filter(|item| item.label == goal.category.0) {
            if self.states.after(Operation::Goal, [item.state, goal.features], self.meter)?.is_some() {
                roots.add(0, 0, Step::Goal(item.node), &mut self.forest, self.meter)?;
            }
        }
        Ok(roots.items.first().map(|root| root.node))
    }

    /// Joins an item to each that ends where it starts.
    fn extend(&mut self, before: &Ending, right: Item) -> Result<(), Limit> {
        if right.label & DOT != 0 {
            return Ok(());
        }
        let grammar = self.grammar;
        let shape = grammar.categories.shape(Category(right.label));
        if before.wanted & bit(Category(right.label)) == 0
            && !matches!(shape, Shape::Binary(Connective::Under, ..))
        {
            return Ok(());
        }
        for (label, lefts) in &before.items {
            if label & DOT != 0 {
                let next = &grammar.rules.dots[(label ^ DOT) as usize].next;
                let Some((_, dot)) = next.iter().find(|(daughter, _)| daughter.0 == right.label) else {
                    continue;
                };
                for (from, left) in lefts {
                    self.infer(
                        *from,
                        dot | DOT,
                        Operation::Daughter,
                        [left.state, right.state],
                        Step::Pair([left.node, right.node]),
                    )?;
                }
            } else if let Shape::Binary(Connective::Under, argument, result) = *shape {
                for (from, left) in if takes(grammar, argument, *label) { &lefts[..] } else { &[] } {
                    for left in self.injected(argument, *left)? {
                        self.infer(
                            *from,
                            result.0,
                            Operation::Under,
                            [left.state, right.state],
                            Step::Under([left.node, right.node]),
                        )?;
                    }
                }
            } else if let Shape::Binary(Connective::Over, result, argument) =
                *grammar.categories.shape(Category(*label))
            {
                for right in self.injected(argument, right)? {
                    for (from, left) in lefts {
                        self.infer(
                            *from,
                            result.0,
                            Operation::Over,
                            [left.state, right.state],
                            Step::Over([left.node, right.node]),
                        )?;
                    }
                }
            }
        }
        Ok(())
    }

    /// The ways in which an item serves as an argument, which may be a choice.
    #[inline]
    fn injected(&mut self, argument: Category, item: Item) -> Result<SmallVec<[Item; 1]>, Limit> {
        let Shape::Choice(alternatives) = self.grammar.categories.shape(argument) else {
            return Ok((argument.0 == item.label).then_some(item).into_iter().collect());
        };
        let (node, mut ways) = (*self.forest.node(item.node), SmallVec::new());
        for (_, number) in alternatives.iter().zip(0..).filter(|(alternative, _)| alternative.0 == item.label)
        {
            let operation = Operation::Inject(number, alternatives.len() as u32);
            if let Some(state) = self.states.after(operation, [item.state, 0], self.meter)? {
                let extent = Extent { from: node.from, to: node.to, hypotheses: 0 };
                ways.push(Item {
                    state,
                    node: self.forest.plant(extent, Step::Inject(number, item.node), self.meter)?,
                    ..item
                });
            }
        }
        Ok(ways)
    }
}

#[inline]
fn takes(grammar: &Tables, argument: Category, label: u32) -> bool {
    match grammar.categories.shape(argument) {
        Shape::Choice(alternatives) => alternatives.contains(&Category(label)),
        _ => argument.0 == label,
    }
}

impl Forest {
    /// Adds a node like one of another forest, with just one of its steps, over the given premises.
    pub(crate) fn transplant(
        &mut self,
        like: &super::forest::Node,
        mut step: Step,
        premises: [NodeId; 2],
        meter: &mut Meter,
    ) -> Result<NodeId, Limit> {
        match &mut step {
            Step::Word(_) | Step::Hypothesis(_) => {}
            Step::Over(both) | Step::Under(both) | Step::Pair(both) | Step::Release(_, both) => {
                *both = premises
            }
            Step::OverIntroduction(only)
            | Step::UnderIntroduction(only)
            | Step::Select(_, only)
            | Step::Inject(_, only)
            | Step::Rule(_, only)
            | Step::Goal(only) => *only = premises[0],
        }
        self.plant(Extent { from: like.from, to: like.to, hypotheses: like.hypotheses }, step, meter)
    }
}
