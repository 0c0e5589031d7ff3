//! From an outline back to a value, for working on a meaning that has left its heap.

use rustc_hash::FxHashMap;

use super::{Form, Heap, Kind, Part, Symbol, Value};
use crate::base::budget::deep;
use crate::base::sort::StableSort;

struct Builder<'a> {
    heap: &'a mut Heap,
    /// By their numbers.
    variables: FxHashMap<u32, Value>,
    /// By their tags, the values that references point to.
    tagged: FxHashMap<u32, Value>,
}

impl Heap {
    /// The value that a whole outline shows, with fresh variables. Its functions cannot be called,
    /// and no check waits on its variables.
    pub(crate) fn build(&mut self, root: Part<'_>) -> Value {
        self.work += root.rows();
        let mut builder = Builder {
            heap: self,
            variables: FxHashMap::default(),
            tagged: FxHashMap::default(),
        };
        builder.value(root)
    }
}

impl Builder<'_> {
    /// The heap's own number for a symbol of the outline. Only the signature's are the same in both.
    fn symbol(&mut self, symbol: Symbol, part: Part<'_>) -> Symbol {
        let signature = &self.heap.vocabulary.signature;
        if symbol.0 & Symbol::UNNAMED != 0 || symbol.index() < signature.names.len() {
            return symbol;
        }
        self.heap.vocabulary.intern(&part.vocabulary().text(symbol))
    }

    fn value(&mut self, part: Part<'_>) -> Value {
        let Some(tag) = part.tag() else {
            return self.untagged(part);
        };
        let stand_in = self.heap.variable();
        self.tagged.insert(tag, stand_in);
        let value = self.untagged(part);
        self.heap.forward(stand_in, value);
        value
    }

    fn children(&mut self, part: Part<'_>) -> Vec<Value> {
        deep(|| part.children().map(|child| self.value(child)).collect())
    }

    fn untagged(&mut self, part: Part<'_>) -> Value {
        let form = part.form();
        let mut children = self.children(part);
        let tail = children.pop_if(|_| matches!(form, Form::OpenList | Form::OpenSet));
        let tail = tail.unwrap_or(Value::NIL);
        match form {
            Form::Symbol => {
                let symbol = self.symbol(part.symbol(), part);
                self.heap.symbol(symbol)
            }
            Form::Bottom => Value::BOTTOM,
            Form::Variable => {
                let entry = self.variables.entry(part.number());
                *entry.or_insert_with(|| self.heap.variable())
            }
            Form::Reference => {
                let entry = self.tagged.entry(part.number());
                *entry.or_insert_with(|| self.heap.variable())
            }
            Form::Structure => {
                let mut pairs = Vec::with_capacity(children.len());
                for (child, value) in part.children().zip(children) {
                    let label = self.symbol(child.label_symbol(), part);
                    pairs.push([Value::constant(label), value]);
                }
                pairs.stable_sort_by_key(|[label, _]| *label);
                let sort = Value::constant(self.symbol(part.symbol(), part));
                let words = [sort].into_iter().chain(pairs.into_flattened());
                self.heap.node(Kind::Structure, words)
            }
            Form::Term => self.heap.node(Kind::Term, children),
            Form::List | Form::OpenList => self.heap.list(&children, tail),
            Form::Set | Form::OpenSet => self
                .heap
                .node(Kind::Set, [tail].into_iter().chain(children)),
            Form::Disjunction => self.heap.node(Kind::Disjunction, children),
            Form::Function => {
                // In place of a closure stands a value that is the same as no other.
                children.push(self.heap.variable());
                self.heap.node(Kind::Function, children)
            }
        }
    }
}
