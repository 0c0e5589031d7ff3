//! Builds the values that stand in categories. They are meanings without functions or choices,
//! so that linking two categories has one outcome or none.

use rustc_hash::FxHashMap;

use super::names::Templates;
use super::sorts;
use crate::base::budget::deep;
use crate::base::text::{Problem, Span};
use crate::feature::{Heap, Symbol, Unified, Value, View};
use crate::grammar::extent::Extent;
use crate::syntax::tree::{Element, Form, Meaning, Name};

pub(in crate::grammar) type Variables<'a> = FxHashMap<&'a str, Value>;

pub(in crate::grammar) struct Describer<'a, 'b> {
    pub(in crate::grammar) heap: &'b mut Heap,
    pub(in crate::grammar) templates: &'b Templates<'a>,
    pub(in crate::grammar) variables: &'b mut Variables<'a>,
    /// The parameters of the `cat` that is being written out; they hide all other names.
    pub(in crate::grammar) parameters: &'b Variables<'a>,
    pub(in crate::grammar) extent: &'b mut Extent,
}

impl<'a> Describer<'a, '_> {
    pub(in crate::grammar) fn describe(&mut self, meaning: &'a Meaning) -> Result<Value, Problem> {
        self.extent.enter(meaning.span)?;
        let value = deep(|| self.form(meaning))?;
        self.extent.leave();
        Ok(value)
    }

    fn unified<T>(&mut self, result: Unified<T>, span: Span) -> Result<T, Problem> {
        result.map_err(|clash| span.problem(self.heap.describe(clash)))
    }

    fn all(&mut self, meanings: &'a [Meaning]) -> Result<Vec<Value>, Problem> {
        meanings
            .iter()
            .map(|meaning| self.describe(meaning))
            .collect()
    }

    fn form(&mut self, meaning: &'a Meaning) -> Result<Value, Problem> {
        let refuse = |what| {
            Err(meaning
                .span
                .problem(format!("{what} cannot stand among a category's features")))
        };
        match &meaning.form {
            Form::Name(name) if name.is_built_in() => refuse("a built-in"),
            Form::Name(name) => self.name(name),
            Form::Bottom => Ok(Value::BOTTOM),
            Form::Disjunction(parts) => {
                let mut symbols = Vec::new();
                for value in self.all(parts)? {
                    match (self.heap.as_symbol(value), self.heap.view(value)) {
                        (Some(symbol), _) => symbols.push(symbol),
                        (_, View::OneOf(words)) => {
                            symbols.extend(words.iter().map(|word| word.as_symbol()))
                        }
                        _ => return refuse("a disjunction of anything but symbols"),
                    }
                }
                // Each is compared with each.
                self.extent
                    .add(symbols.len().saturating_pow(2) / 16, meaning.span)?;
                Ok(self.heap.one_of(symbols).unwrap_or(Value::BOTTOM))
            }
            Form::Unification(parts) => {
                let values = self.all(parts)?;
                let result = values[1..]
                    .iter()
                    .try_for_each(|other| self.heap.unify(values[0], *other));
                self.unified(result, meaning.span).map(|()| values[0])
            }
            Form::Application(parts) => {
                let values = self.all(parts)?;
                Ok(self.heap.term(values[0], &values[1..]))
            }
            Form::Structure { sort, members } => {
                self.structure(sort.as_ref(), members, meaning.span)
            }
            Form::List(elements) => self.list(elements),
            Form::Ranked(_) => refuse("`;`"),
            Form::Function { .. } => refuse("a function"),
            Form::Check(_) => refuse("a check"),
            Form::Set(_) => refuse("a set"),
        }
    }

    pub(in crate::grammar) fn name(&mut self, name: &'a Name) -> Result<Value, Problem> {
        if name.quoted {
            return Ok(self.heap.text(&name.text));
        }
        if let Some(value) = self.parameters.get(&*name.text) {
            return Ok(*value);
        }
        if let Some((_, template)) = self.templates.get(&*name.text) {
            let variables = &mut Variables::default();
            let parameters = &Variables::default();
            let mut inner = Describer {
                heap: self.heap,
                templates: self.templates,
                extent: self.extent,
                variables,
                parameters,
            };
            return inner.describe(template);
        }
        Ok(match &*name.text {
            "_" => self.heap.variable(),
            text if name.is_variable() => *self
                .variables
                .entry(text)
                .or_insert_with(|| self.heap.variable()),
            text => self.heap.text(text),
        })
    }

    fn structure(
        &mut self,
        sort: Option<&Name>,
        members: &'a [(Option<Name>, Meaning)],
        span: Span,
    ) -> Result<Value, Problem> {
        let mut sort = sort.map_or(Symbol::TOP, |name| self.heap.vocabulary.intern(&name.text));
        let mut attributes = Vec::with_capacity(members.len());
        for (label, value) in members {
            let Some(label) = label else {
                return Err(value
                    .span
                    .problem("among a category's features, write `Rest & [...]` for `[...Rest]`"));
            };
            let label = sorts::attribute(label, &mut sort, &mut self.heap.vocabulary)?;
            attributes.push([Value::constant(label), self.describe(value)?]);
        }
        let result = self.heap.structure(sort, &mut attributes);
        self.unified(result, span)
    }

    fn list(&mut self, elements: &'a [Element]) -> Result<Value, Problem> {
        let mut items = Vec::new();
        let mut tail = Value::NIL;
        for (position, Element { spliced, meaning }) in elements.iter().enumerate() {
            match (spliced, self.describe(meaning)?) {
                (false, item) => items.push(item),
                (true, rest) if position + 1 == elements.len() => tail = rest,
                (true, _) => {
                    return Err(meaning
                        .span
                        .problem("among a category's features, `...` comes last"));
                }
            }
        }
        Ok(self.heap.list(&items, tail))
    }
}
