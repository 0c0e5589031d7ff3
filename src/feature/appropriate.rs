//! Building structures that are well typed: an attribute implies its sort, and a sort restricts
//! the values of its attributes.

use super::{Clash, Heap, Kind, Symbol, Unified, Value, View};
use crate::base::sort::StableSort;

/// The attributes are nearly always a few new ones before those of a structure, which are in order.
fn sort_by_label(attributes: &mut [[Value; 2]]) {
    if attributes.len() > 32 {
        return attributes.stable_sort_by_key(|[label, _]| *label);
    }
    for start in (0..attributes.len()).rev() {
        let moved = attributes[start];
        let mut place = start;
        while let Some(next) = attributes.get(place + 1).filter(|next| next[0] < moved[0]) {
            attributes[place] = *next;
            place += 1;
        }
        attributes[place] = moved;
    }
}

impl Heap {
    /// A structure less the attributes with some labels, which are in order. What is left of a
    /// well-typed structure is well typed. Any other value is given back as it is.
    pub(crate) fn without(&mut self, value: Value, mut labels: &[Symbol]) -> Value {
        let whole = self.resolve(value);
        let View::Structure(sort, attributes) = self.view(whole) else {
            return value;
        };
        let count = attributes.len();
        self.work += count + labels.len() / 4;
        let node = self.open(Kind::Structure);
        self.cells.push(Value::constant(sort));
        // The header and the sort come before the attributes.
        for address in (whole.address() + 2..).step_by(2).take(count) {
            let label = self.cells[address];
            while labels
                .first()
                .is_some_and(|first| *first < label.as_symbol())
            {
                labels = &labels[1..];
            }
            if labels.first() != Some(&label.as_symbol()) {
                let value = self.cells[address + 1];
                self.cells.push(label);
                self.cells.push(value);
            }
        }
        self.close(node)
    }

    /// A structure with these labels (bare words) and values. Values under one label are unified.
    pub(crate) fn structure(
        &mut self,
        mut sort: Symbol,
        attributes: &mut [[Value; 2]],
    ) -> Unified<Value> {
        sort_by_label(attributes);
        let signature = &self.vocabulary.signature;
        let open = signature.attributes.is_empty();
        if !open || (sort != Symbol::TOP && !signature.sorts.is_sort(sort)) {
            for attribute in attributes.iter().map(|[label, _]| label.as_symbol()) {
                let implied = signature
                    .bearer(attribute)
                    .and_then(|s| signature.sorts.meet(sort, s));
                sort = implied.ok_or(Clash::Attribute { sort, attribute })?;
            }
        }
        if attributes.is_empty() && sort != Symbol::TOP {
            return Ok(self.symbol(sort));
        }
        let base = self.agenda.len();
        let node = self.open(Kind::Structure);
        self.cells.push(Value::constant(sort));
        for same in attributes.chunk_by(|a, b| a[0] == b[0]) {
            let [label, value] = same[0];
            self.cells.push(label);
            self.cells.push(value);
            for [_, other] in &same[1..] {
                self.agenda.push((value, *other, label.as_symbol()));
            }
        }
        self.close(node);
        self.restrict_values(node);
        self.settle(base).map(|()| node)
    }

    /// Puts on the agenda what the sort of a resolved structure asks of its values.
    #[inline]
    pub(super) fn restrict_values(&mut self, structure: Value) {
        let signature = &self.vocabulary.signature;
        if signature.attributes.is_empty() {
            return;
        }
        let View::Structure(sort, attributes) = self.view(structure) else {
            return;
        };
        let mut wanted = Vec::new();
        for [label, value] in attributes {
            let declared = signature.attributes.get(&label.as_symbol());
            for (bearer, restriction) in declared.iter().flat_map(|attribute| &attribute.values) {
                if signature.sorts.subsumes(*bearer, sort) && !self.has_sort(*value, *restriction) {
                    wanted.push((*value, *restriction, label.as_symbol()));
                }
            }
        }
        for (value, restriction, label) in wanted {
            let mut restriction = self.symbol(restriction);
            if matches!(self.view(value), View::Variable(Some(_))) {
                // Binding the variable to the bare sort would run its check too early.
                restriction = self.node(Kind::Variable, [restriction]);
            }
            self.agenda.push((value, restriction, label));
        }
    }

    fn has_sort(&self, value: Value, sort: Symbol) -> bool {
        let fits = |value: &Value| matches!(self.view(*value), View::Structure(own, _) if self.sorts().subsumes(sort, own));
        !self.is_unbound(value) && self.alternatives(value).iter().all(fits)
    }
}
