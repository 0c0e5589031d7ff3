//! Unification. Two nodes are merged before their children are, so cycles need no special care.

use smallvec::SmallVec;

use super::{Heap, Kind, Markers, Symbol, Value, View};

/// Why two values did not unify. Its values can be read until the heap is undone.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Clash {
    /// Two values differ, under an attribute unless that is [`Symbol::TOP`].
    Values {
        left: Value,
        right: Value,
        attribute: Symbol,
    },
    /// A marker does not subsume a value.
    Marker { value: Value, marker: Value },
    /// An attribute is not appropriate for a sort.
    Attribute { sort: Symbol, attribute: Symbol },
}

pub(crate) type Unified<T = ()> = Result<T, Clash>;

impl Heap {
    /// Unifies two values. After a failure the heap is fit only for reading the clash and for
    /// [`Heap::undo`].
    pub(crate) fn unify(&mut self, left: Value, right: Value) -> Unified {
        let base = self.agenda.len();
        self.agenda.push((left, right, Symbol::TOP));
        self.settle(base)
    }

    /// Unifies the pairs on the agenda above `base`.
    pub(super) fn settle(&mut self, base: usize) -> Unified {
        // Checks see their values once all of this unification is done.
        let mut woken = Vec::new();
        while self.agenda.len() > base {
            let Some((left, right, attribute)) = self.agenda.pop() else {
                break;
            };
            if let Err(clash) = self.merge(left, right, attribute, &mut woken) {
                self.agenda.truncate(base);
                return Err(clash);
            }
        }
        woken
            .into_iter()
            .try_for_each(|(value, marker)| self.check(value, marker))
    }

    #[inline]
    fn merge(
        &mut self,
        left: Value,
        right: Value,
        attribute: Symbol,
        woken: &mut Vec<(Value, Value)>,
    ) -> Unified {
        self.work += 1;
        let left = self.resolve(left);
        let right = self.resolve(right);
        if left == right && left != Value::BOTTOM {
            return Ok(());
        }
        // Binding a variable does not look at the other value, which may be hidden.
        for (variable, value) in [(left, right), (right, left)] {
            if self.is_kind(variable, Kind::Variable) {
                self.bind(variable, value, woken);
                return Ok(());
            }
        }
        let clash = Clash::Values {
            left,
            right,
            attribute,
        };
        match (self.kind(left), self.kind(right)) {
            (Some(Kind::Structure), Some(Kind::Structure)) => {
                self.merge_structures(left, right).ok_or(clash)?;
            }
            (Some(Kind::Disjunction), _) => {
                let chosen = self.decide(left);
                self.agenda.push((chosen, right, attribute));
            }
            (_, Some(Kind::Disjunction)) => {
                let chosen = self.decide(right);
                self.agenda.push((left, chosen, attribute));
            }
            (Some(Kind::OneOf), _) => self.narrow(left, right).ok_or(clash)?,
            (_, Some(Kind::OneOf)) => self.narrow(right, left).ok_or(clash)?,
            (Some(kind @ (Kind::Term | Kind::Cons)), Some(other))
                if kind == other && self.children(left).len() == self.children(right).len() =>
            {
                self.count_words(self.children(left).len());
                for child in (1..=self.children(left).len()).rev() {
                    let [a, b] = [left, right].map(|node| self.cells[node.0 as usize + child]);
                    self.agenda.push((a, b, attribute));
                }
                self.forward(right, left);
            }
            (Some(Kind::Set), Some(Kind::Set)) => self.merge_sets(left, right).ok_or(clash)?,
            (Some(Kind::Function | Kind::Closure), Some(Kind::Function | Kind::Closure))
                if self.closure(left) == self.closure(right) => {}
            _ => return Err(clash),
        }
        Ok(())
    }

    /// The closure behind a resolved value that is a reduced function, or else that value.
    #[inline]
    pub(crate) fn closure(&self, value: Value) -> Value {
        if self.kind(value) == Some(Kind::Function) {
            self.children(value)[2]
        } else {
            value
        }
    }

    /// The value resolved; if it is a disjunction, one alternative, which it is from now on.
    pub(crate) fn decide(&mut self, value: Value) -> Value {
        let mut value = self.resolve(value);
        while self.kind(value) == Some(Kind::Disjunction) {
            let index = self.choices.any(self.children(value).len());
            let chosen = self.resolve(self.children(value)[index]);
            self.forward(value, chosen);
            value = chosen;
        }
        value
    }

    #[inline]
    fn bind(&mut self, variable: Value, value: Value, woken: &mut Vec<(Value, Value)>) {
        woken.extend(
            self.children(variable)
                .first()
                .map(|marker| (value, *marker)),
        );
        self.forward(variable, value);
    }

    /// `value <= marker`: fails unless the marker subsumes the value, or waits if that is unbound.
    pub(crate) fn check(&mut self, value: Value, marker: Value) -> Unified {
        let value = self.decide(value);
        if self.markers == Markers::Ignored {
            return Ok(());
        }
        let waiting = match self.view(value) {
            View::Variable(None) => marker,
            View::Variable(Some(earlier)) => self.bound(earlier, marker)?,
            _ => {
                return self
                    .subsumes(marker, value)
                    .then_some(())
                    .ok_or(Clash::Marker { value, marker });
            }
        };
        let checked = self.node(Kind::Variable, [waiting]);
        // Unifying the markers' copies cannot have touched the variable.
        self.forward(value, checked);
        Ok(())
    }

    /// The greatest lower bound of two markers, which stay as they are.
    fn bound(&mut self, first: Value, second: Value) -> Unified<Value> {
        if self.subsumes(first, second) {
            return Ok(second);
        }
        let bound = self.duplicate(first);
        let other = self.duplicate(second);
        crate::base::budget::deep(|| self.unify(bound, other))?;
        Ok(bound)
    }

    fn merge_structures(&mut self, left: Value, right: Value) -> Option<()> {
        let range = |node: Value| {
            let sort = node.0 as usize + 1;
            (sort, sort + self.cells[sort - 1].length())
        };
        // `a` and `b` walk the attributes of the two, which are sorted, as in a merge sort.
        let (mut a, a_end) = range(left);
        let (mut b, b_end) = range(right);
        let sorts = [self.cells[a].as_symbol(), self.cells[b].as_symbol()];
        let sort = self.sorts().meet(sorts[0], sorts[1])?;
        let left_length = a_end - a;
        let merged = self.open(Kind::Structure);
        self.cells.reserve(left_length + b_end - b);
        self.cells.push(Value::constant(sort));
        a += 1;
        b += 1;
        while a < a_end && b < b_end {
            let [first, second] = [a, b].map(|at| [self.cells[at], self.cells[at + 1]]);
            if first[0] == second[0] && (first[1] != second[1] || first[1] == Value::BOTTOM) {
                self.agenda
                    .push((first[1], second[1], first[0].as_symbol()));
            }
            self.cells
                .extend(if first[0] <= second[0] { first } else { second });
            a += 2 * usize::from(first[0] <= second[0]);
            b += 2 * usize::from(second[0] <= first[0]);
        }
        if a < a_end {
            self.cells.extend_from_within(a..a_end);
        } else if b < b_end {
            self.cells.extend_from_within(b..b_end);
        }
        self.close(merged);
        self.work += left_length / 4;
        if sort == sorts[0] && self.children(merged).len() == left_length {
            self.cells.truncate(merged.0 as usize);
        } else {
            self.forward(left, merged);
        }
        let merged = self.resolve(left);
        self.forward(right, merged);
        if sorts[0] != sorts[1] {
            self.restrict_values(merged);
        }
        Some(())
    }

    /// Keeps those symbols of a category's disjunction that fit another value.
    fn narrow(&mut self, one_of: Value, other: Value) -> Option<()> {
        let (theirs, attributes): (SmallVec<[Symbol; 8]>, _) = match self.view(other) {
            View::OneOf(words) => (words.iter().map(|word| word.as_symbol()).collect(), false),
            View::Symbol(symbol) => ([symbol][..].into(), false),
            View::Structure(sort, attributes) => ([sort][..].into(), !attributes.is_empty()),
            _ => return None,
        };
        let sorts = self.sorts();
        let ours = self.children(one_of).iter().map(|word| word.as_symbol());
        self.count_words(ours.len() * theirs.len());
        let mut kept: Vec<Symbol> = ours
            .flat_map(|a| theirs.iter().filter_map(move |b| sorts.meet(a, *b)))
            .collect();
        if attributes {
            // A structure has one sort, so what is left must become one.
            kept = Vec::from_iter(sorts.any_of(kept.into_iter()));
        }
        let narrowed = self.one_of(kept)?;
        self.forward(one_of, narrowed);
        if attributes {
            self.agenda.push((other, narrowed, Symbol::TOP));
        } else if other.is_node() {
            self.forward(other, narrowed);
        }
        Some(())
    }

    /// The disjunction of some symbols as a category holds it, if there are any.
    pub(crate) fn one_of(&mut self, mut symbols: Vec<Symbol>) -> Option<Value> {
        symbols.sort_unstable();
        symbols.dedup();
        let all = symbols.clone();
        self.work += all.len() * all.len();
        symbols.retain(|a| !all.iter().any(|b| a != b && self.sorts().subsumes(*b, *a)));
        match symbols[..] {
            [] => None,
            [only] => Some(self.symbol(only)),
            _ => Some(self.node(Kind::OneOf, symbols.into_iter().map(Value::constant))),
        }
    }
}
