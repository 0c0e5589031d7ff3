//! First-order formulas as the prover keeps them: a shared graph of `∧`, `↔` and `∀`, with negation
//! on the edges. Each quantifier is pushed as far in as it goes, which keeps its instances few.

use std::ops::Not;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use smol_str::SmolStr;

use crate::base::budget::deep;
use crate::base::sort::StableSort;
use crate::logic::first_order::expand_count;
use crate::logic::formula::{Binder, Comparison, Connective, Formula, Term};
use crate::logic::opaque::Shape;
use crate::logic::types::Type;

/// A count that is compared with a numeral up to this is written out with quantifiers, which the search
/// does better with. Each member copies the set's condition, so only the outer few counts are.
const SMALL_COUNT: i64 = 3;
const NESTED_COUNTS: usize = 3;

/// Why a formula is beyond the prover.
#[derive(Clone, Debug)]
pub(super) struct Beyond(pub(super) String);

/// A node or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Edge(u32);

impl Edge {
    const TRUE: Edge = Edge(0);

    pub(super) fn is_positive(self) -> bool {
        self.0 & 1 == 0
    }

    pub(super) fn positive(self) -> Edge {
        Edge(self.0 & !1)
    }
}

impl Not for Edge {
    type Output = Edge;

    fn not(self) -> Edge {
        Edge(self.0 ^ 1)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct SortId(pub(super) u32);

impl SortId {
    pub(super) const NUMBER: SortId = SortId(0);
    pub(super) const ENTITY: SortId = SortId(1);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct SymbolId(pub(super) u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct PatternId(u32);

/// A variable's level is the number of binders above its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Variable {
    pub(super) level: usize,
    pub(super) sort: SortId,
}

/// A set of variables, one bit a level.
pub(super) type Levels = u128;

pub(super) fn levels_in(mut levels: Levels) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let level = (levels != 0).then(|| levels.trailing_zeros() as usize)?;
        levels &= levels - 1;
        Some(level)
    })
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Node {
    True,
    Atom(SymbolId, SmallVec<[PatternId; 4]>),
    /// Never between numbers, where it is two `AtMost`s.
    Equal(PatternId, PatternId),
    AtMost(PatternId, PatternId),
    /// Atoms come first, since they are the cheapest to test.
    And(Vec<Edge>),
    Iff(Edge, Edge),
    ForAll(Vec<Variable>, Edge),
}

/// A term that may have variables.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Pattern {
    Variable(usize),
    Apply(SymbolId, SmallVec<[PatternId; 4]>),
    Number(i64),
    Count(Variable, Edge),
}

/// A predicate or a function. A constant gives one for each shape of its opaque arguments, and the
/// holes of the shapes become arguments.
#[derive(Debug)]
pub(super) struct Symbol {
    pub(super) name: SmolStr,
    /// For each argument of the constant, its shape if it is opaque.
    pub(super) shapes: Vec<Option<Shape>>,
    pub(super) arguments: Vec<SortId>,
    /// `None` for a predicate.
    pub(super) result: Option<SortId>,
}

pub(super) struct Circuit {
    /// Each with its free variables.
    nodes: Vec<(Node, Levels)>,
    patterns: Vec<(Pattern, Levels)>,
    pub(super) symbols: Vec<Symbol>,
    pub(super) sorts: Vec<Type>,
    /// Above every variable's level.
    pub(super) depth: usize,
    node_ids: FxHashMap<Node, Edge>,
    pattern_ids: FxHashMap<Pattern, PatternId>,
    symbol_ids: FxHashMap<(SmolStr, Vec<Option<Shape>>), SymbolId>,
    /// The types of the variables around the subformula that is being added.
    binders: Vec<Type>,
    /// How many counts around it have been written out.
    expansions: usize,
}

/// Reading.
impl Circuit {
    pub(super) fn node(&self, edge: Edge) -> &Node {
        &self.nodes[edge.0 as usize / 2].0
    }

    pub(super) fn free_in(&self, edge: Edge) -> Levels {
        self.nodes[edge.0 as usize / 2].1
    }

    pub(super) fn pattern(&self, id: PatternId) -> &Pattern {
        &self.patterns[id.0 as usize].0
    }

    pub(super) fn free_in_pattern(&self, id: PatternId) -> Levels {
        self.patterns[id.0 as usize].1
    }

    pub(super) fn symbol(&self, id: SymbolId) -> &Symbol {
        &self.symbols[id.0 as usize]
    }

    /// The constants and the numerals.
    pub(super) fn names(&self) -> impl Iterator<Item = PatternId> {
        (0..self.patterns.len() as u32)
            .map(PatternId)
            .filter(|id| match self.pattern(*id) {
                Pattern::Apply(_, arguments) => arguments.is_empty(),
                Pattern::Number(_) => true,
                Pattern::Variable(_) | Pattern::Count(..) => false,
            })
    }

    /// The edges whose conjunction an edge is.
    pub(super) fn conjuncts<'a>(&'a self, edge: &'a Edge) -> &'a [Edge] {
        match self.node(*edge) {
            Node::And(parts) if edge.is_positive() => parts,
            _ => std::slice::from_ref(edge),
        }
    }
}

/// Building nodes.
impl Circuit {
    pub(super) fn new() -> Self {
        Circuit {
            nodes: vec![(Node::True, 0)],
            patterns: Vec::new(),
            symbols: Vec::new(),
            sorts: vec![Type::Number, Type::Entity],
            depth: 0,
            node_ids: FxHashMap::default(),
            pattern_ids: FxHashMap::default(),
            symbol_ids: FxHashMap::default(),
            binders: Vec::new(),
            expansions: 0,
        }
    }

    fn free_in_patterns(&self, patterns: &[PatternId]) -> Levels {
        patterns
            .iter()
            .fold(0, |free, id| free | self.free_in_pattern(*id))
    }

    fn intern(&mut self, node: Node) -> Edge {
        if let Some(edge) = self.node_ids.get(&node) {
            return *edge;
        }
        let free = match &node {
            Node::True => 0,
            Node::Atom(_, arguments) => self.free_in_patterns(arguments),
            Node::Equal(left, right) | Node::AtMost(left, right) => {
                self.free_in_patterns(&[*left, *right])
            }
            Node::And(parts) => parts
                .iter()
                .fold(0, |free, part| free | self.free_in(*part)),
            Node::Iff(left, right) => self.free_in(*left) | self.free_in(*right),
            Node::ForAll(variables, body) => variables
                .iter()
                .fold(self.free_in(*body), |free, variable| {
                    free & !(1 << variable.level)
                }),
        };
        let edge = Edge(2 * self.nodes.len() as u32);
        self.nodes.push((node.clone(), free));
        self.node_ids.insert(node, edge);
        edge
    }

    fn intern_pattern(&mut self, pattern: Pattern) -> PatternId {
        if let Some(id) = self.pattern_ids.get(&pattern) {
            return *id;
        }
        let free = match &pattern {
            Pattern::Variable(level) => 1 << level,
            Pattern::Apply(_, arguments) => self.free_in_patterns(arguments),
            Pattern::Number(_) => 0,
            Pattern::Count(variable, body) => self.free_in(*body) & !(1 << variable.level),
        };
        let id = PatternId(self.patterns.len() as u32);
        self.patterns.push((pattern.clone(), free));
        self.pattern_ids.insert(pattern, id);
        id
    }

    fn and(&mut self, given: &[Edge]) -> Edge {
        let mut parts: Vec<Edge> = given
            .iter()
            .flat_map(|edge| self.conjuncts(edge))
            .copied()
            .collect();
        parts.retain(|part| *part != Edge::TRUE);
        let is_compound = |edge: Edge| {
            matches!(
                self.node(edge),
                Node::And(_) | Node::Iff(..) | Node::ForAll(..)
            )
        };
        parts.stable_sort_by_key(|part| (is_compound(*part), *part));
        parts.dedup();
        if parts.contains(&!Edge::TRUE) || parts.windows(2).any(|pair| pair[0] == !pair[1]) {
            return !Edge::TRUE;
        }
        match parts[..] {
            [] => Edge::TRUE,
            [only] => only,
            _ => self.intern(Node::And(parts)),
        }
    }

    fn iff(&mut self, left: Edge, right: Edge) -> Edge {
        let first = left.positive().min(right.positive());
        let second = left.positive().max(right.positive());
        let edge = match first {
            _ if first == second => Edge::TRUE,
            Edge::TRUE => second,
            _ => self.intern(Node::Iff(first, second)),
        };
        if left.is_positive() == right.is_positive() {
            edge
        } else {
            !edge
        }
    }

    fn for_all(&mut self, variable: Variable, body: Edge) -> Edge {
        let bit = 1 << variable.level;
        if self.free_in(body) & bit == 0 {
            return body;
        }
        match self.node(body).clone() {
            Node::And(parts) if body.is_positive() => {
                let parts: Vec<Edge> = parts
                    .iter()
                    .map(|part| deep(|| self.for_all(variable, *part)))
                    .collect();
                self.and(&parts)
            }
            Node::And(parts) if parts.iter().any(|part| self.free_in(*part) & bit == 0) => {
                let (inside, mut outside): (Vec<Edge>, Vec<Edge>) = parts
                    .iter()
                    .partition(|part| self.free_in(**part) & bit != 0);
                let inner = !self.and(&inside);
                outside.push(!deep(|| self.for_all(variable, inner)));
                !self.and(&outside)
            }
            Node::ForAll(mut variables, inner) if body.is_positive() => {
                variables.insert(0, variable);
                self.intern(Node::ForAll(variables, inner))
            }
            _ => self.intern(Node::ForAll(vec![variable], body)),
        }
    }

    fn at_most(&mut self, left: PatternId, right: PatternId) -> Edge {
        if left == right {
            Edge::TRUE
        } else {
            self.intern(Node::AtMost(left, right))
        }
    }
}

/// Adding formulas.
impl Circuit {
    /// Adds a β-normal formula of type `t` that has no descriptions.
    pub(super) fn add(&mut self, formula: &Formula) -> Result<Edge, Beyond> {
        deep(|| self.add_term(formula))
    }

    fn add_term(&mut self, formula: &Formula) -> Result<Edge, Beyond> {
        Ok(match formula.term() {
            Term::Truth(true) => Edge::TRUE,
            Term::Truth(false) => !Edge::TRUE,
            Term::Not(body) => !self.add(body)?,
            Term::Connect(connective @ (Connective::And | Connective::Or), ..) => {
                let mut parts = Vec::new();
                self.add_operands(formula, *connective, &mut parts)?;
                let edge = self.and(&parts);
                if *connective == Connective::And {
                    edge
                } else {
                    !edge
                }
            }
            Term::Connect(Connective::Implies, left, right) => {
                let parts = [self.add(left)?, !self.add(right)?];
                !self.and(&parts)
            }
            Term::Connect(Connective::Iff, left, right) => {
                let left = self.add(left)?;
                let right = self.add(right)?;
                self.iff(left, right)
            }
            Term::Bind(Binder::ForAll, bound, body) => {
                let (variable, body) = self.add_under(&bound.ty, body)?;
                self.for_all(variable, body)
            }
            Term::Bind(Binder::Exists, bound, body) => {
                let (variable, body) = self.add_under(&bound.ty, body)?;
                !self.for_all(variable, !body)
            }
            Term::Compare(comparison, left, right) => {
                self.add_comparison(formula, *comparison, left, right)?
            }
            _ => {
                let (symbol, arguments) = self.add_application(formula)?;
                self.intern(Node::Atom(symbol, arguments))
            }
        })
    }

    /// The operands of a chain of one connective, negated if that is `∨`.
    fn add_operands(
        &mut self,
        formula: &Formula,
        connective: Connective,
        parts: &mut Vec<Edge>,
    ) -> Result<(), Beyond> {
        match formula.term() {
            Term::Connect(found, left, right) if *found == connective => {
                deep(|| self.add_operands(left, connective, parts))?;
                deep(|| self.add_operands(right, connective, parts))
            }
            _ => {
                let edge = self.add(formula)?;
                parts.push(if connective == Connective::And {
                    edge
                } else {
                    !edge
                });
                Ok(())
            }
        }
    }

    fn sort(&mut self, ty: &Type) -> Result<SortId, Beyond> {
        if !ty.is_sort() {
            return Err(Beyond(format!(
                "it counts, describes or compares things of type {ty}"
            )));
        }
        let position = self
            .sorts
            .iter()
            .position(|known| known == ty)
            .unwrap_or_else(|| {
                self.sorts.push(ty.clone());
                self.sorts.len() - 1
            });
        Ok(SortId(position as u32))
    }

    fn add_under(&mut self, ty: &Type, body: &Formula) -> Result<(Variable, Edge), Beyond> {
        let level = self.binders.len();
        if level == Levels::BITS as usize {
            return Err(Beyond(format!("it nests more than {level} quantifiers")));
        }
        let sort = self.sort(ty)?;
        self.depth = self.depth.max(level + 1);
        self.binders.push(ty.clone());
        let body = self.add(body);
        self.binders.pop();
        Ok((Variable { level, sort }, body?))
    }

    fn add_comparison(
        &mut self,
        whole: &Formula,
        comparison: Comparison,
        left: &Formula,
        right: &Formula,
    ) -> Result<Edge, Beyond> {
        if self.expansions < NESTED_COUNTS
            && let Some(expanded) = expand_count(whole, SMALL_COUNT, &mut self.binders)
        {
            self.expansions += 1;
            let edge = self.add(&expanded);
            self.expansions -= 1;
            return edge;
        }
        let ty = left.type_under(&mut self.binders);
        let equal = if ty.as_function().is_some() {
            let expanded = whole.extensionally(&mut self.binders);
            return self.add(&expanded);
        } else if ty == Type::Truth {
            self.add(&Formula::connect(
                Connective::Iff,
                left.clone(),
                right.clone(),
            ))?
        } else {
            self.sort(&ty)?;
            let left = self.add_pattern(left)?;
            let right = self.add_pattern(right)?;
            match comparison {
                Comparison::AtMost => return Ok(self.at_most(left, right)),
                Comparison::AtLeast => return Ok(self.at_most(right, left)),
                Comparison::Less => return Ok(!self.at_most(right, left)),
                Comparison::Greater => return Ok(!self.at_most(left, right)),
                Comparison::Equal | Comparison::Unequal => self.equality(left, right, &ty),
            }
        };
        Ok(if comparison == Comparison::Equal {
            equal
        } else {
            !equal
        })
    }

    fn equality(&mut self, left: PatternId, right: PatternId, ty: &Type) -> Edge {
        if left == right || *ty == Type::Number {
            let both = [self.at_most(left, right), self.at_most(right, left)];
            return self.and(&both);
        }
        self.intern(Node::Equal(left.min(right), left.max(right)))
    }

    fn add_pattern(&mut self, term: &Formula) -> Result<PatternId, Beyond> {
        let pattern = match term.term() {
            Term::Variable(index) => Pattern::Variable(self.binders.len() - 1 - *index as usize),
            Term::Number(number) => Pattern::Number(*number),
            Term::Count(set) => {
                let member = set
                    .type_under(&mut self.binders)
                    .arguments()
                    .next()
                    .cloned();
                if member == Some(Type::Number) {
                    return Err(Beyond("it counts numbers".to_owned()));
                }
                let (variable, body) = self.add_under(
                    &member.unwrap_or(Type::Entity),
                    &set.applied_to_new_variable(),
                )?;
                Pattern::Count(variable, body)
            }
            _ => {
                let (symbol, arguments) = deep(|| self.add_application(term))?;
                Pattern::Apply(symbol, arguments)
            }
        };
        Ok(self.intern_pattern(pattern))
    }

    fn add_application(
        &mut self,
        formula: &Formula,
    ) -> Result<(SymbolId, SmallVec<[PatternId; 4]>), Beyond> {
        let (head, given) = formula.spine();
        let Term::Constant(name, ty) = head.term() else {
            return Err(Beyond(
                "it takes a pair apart, or describes a function".to_owned(),
            ));
        };
        let mut shapes = Vec::new();
        let mut arguments = SmallVec::new();
        for (argument, ty) in given.iter().zip(ty.arguments()) {
            if ty.is_sort() {
                shapes.push(None);
                arguments.push(self.add_pattern(argument)?);
                continue;
            }
            let (shape, holes) = Shape::split(argument, &self.binders);
            shapes.push(Some(shape));
            for hole in holes {
                arguments.push(self.add_pattern(&hole)?);
            }
        }
        Ok((self.intern_symbol(name, ty, shapes)?, arguments))
    }

    fn intern_symbol(
        &mut self,
        name: &SmolStr,
        ty: &Type,
        shapes: Vec<Option<Shape>>,
    ) -> Result<SymbolId, Beyond> {
        let key = (name.clone(), shapes);
        if let Some(id) = self.symbol_ids.get(&key) {
            return Ok(*id);
        }
        let mut arguments = Vec::new();
        for (shape, ty) in key.1.iter().zip(ty.arguments()) {
            match shape {
                None => arguments.push(self.sort(ty)?),
                Some(shape) => {
                    for hole in shape.hole_types() {
                        arguments.push(self.sort(&hole)?);
                    }
                }
            }
        }
        let result = match ty.result() {
            Type::Truth => None,
            other => Some(self.sort(other)?),
        };
        let id = SymbolId(self.symbols.len() as u32);
        self.symbols.push(Symbol {
            name: name.clone(),
            shapes: key.1.clone(),
            arguments,
            result,
        });
        self.symbol_ids.insert(key, id);
        Ok(id)
    }
}
