//! Writes out the names that `cat` defines, and parts a category from its features.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use smol_str::SmolStr;

use super::description::{Describer, Variables};
use super::names::{Definition, Names, Templates};
use crate::base::budget::deep;
use crate::base::compile_meter::CompileMeter;
use crate::base::sort::StableSort;
use crate::base::text::{Problem, Span};
use crate::category::{Categories, Category, Compound, Kind, Shape};
use crate::feature::{Graph, Heap, Value};
use crate::grammar::Featured;
use crate::grammar::discontinuity::WellFormedness;
use crate::grammar::extent::Extent;
use crate::syntax::tree::{self, CategoryForm, Form, Meaning, Name};

/// A parameter passed on through this many definitions is taken to be used among features.
const CALLS: usize = 3;
/// What a category takes, in all the tables that have a row for each.
const CATEGORY_BYTES: usize = 250;

/// The use of a definition whose body is being written out.
struct Call<'a, 'b> {
    name: &'a str,
    parameters: &'a [Name],
    arguments: &'a [tree::Category],
    /// The arguments that are plain names, as the values they are among features.
    values: Variables<'a>,
    /// The use in whose body the arguments stand.
    caller: Option<&'b Call<'a, 'b>>,
}

/// Categories that share their variables, and the number of their features.
type Compiled = (SmallVec<[Category; 4]>, u32);

/// The names in a category that is a defined name, or a choice of such.
type DefinedNames = SmallVec<[SmolStr; 2]>;

/// A category, and the value that holds its features if it has any.
type Parted = (Category, Option<Value>);

pub(in crate::grammar) struct CategoryCompiler<'a> {
    definitions: &'a FxHashMap<&'a str, Definition<'a>>,
    templates: &'a Templates<'a>,
    pub(in crate::grammar) table: Categories,
    features: FxHashMap<Graph, u32>,
    feature_bytes: usize,
    /// Those of the declaration that is being compiled.
    variables: Variables<'a>,
    /// What defined names have been compiled to, and their variables. Most entries repeat a few.
    known: FxHashMap<DefinedNames, (Compiled, Variables<'a>)>,
    extent: Extent,
    /// Whether the categories are those of phrases. Patterns, with their wildcards, are not.
    checks_gaps: bool,
}

impl<'a> CategoryCompiler<'a> {
    pub(in crate::grammar) fn new(
        names: &'a Names<'a>,
        heap: &mut Heap,
        meter: &CompileMeter,
    ) -> Self {
        let mut compiler = CategoryCompiler {
            definitions: &names.categories,
            templates: &names.templates,
            table: Categories::default(),
            features: FxHashMap::default(),
            feature_bytes: 0,
            variables: Variables::default(),
            known: FxHashMap::default(),
            extent: Extent::of_categories(meter),
            checks_gaps: false,
        };
        let nothing = heap.variable();
        compiler.number(nothing, heap);
        compiler
    }

    /// Starts from a table with the declared gaps, and refuses what no phrase could have.
    pub(in crate::grammar) fn of_phrases(self, table: Categories) -> Self {
        CategoryCompiler {
            table,
            checks_gaps: true,
            ..self
        }
    }

    pub(in crate::grammar) fn well_formedness<'b>(&'b self, heap: &'b Heap) -> WellFormedness<'b> {
        WellFormedness {
            categories: &self.table,
            vocabulary: &heap.vocabulary,
        }
    }

    /// Whether the limit on all categories together has been passed, or the meter has stopped.
    pub(in crate::grammar) fn is_spent(&self) -> bool {
        self.extent.is_spent()
    }

    pub(in crate::grammar) fn finish(self) -> (Categories, Vec<Graph>) {
        let mut features: Vec<(Graph, u32)> = self.features.into_iter().collect();
        features.stable_sort_by_key(|(_, number)| *number);
        (
            self.table,
            features.into_iter().map(|(graph, _)| graph).collect(),
        )
    }

    fn number(&mut self, features: Value, heap: &mut Heap) -> u32 {
        let state = heap.term(features, &[]);
        let next = self.features.len() as u32;
        let known = self.features.entry(heap.freeze(state));
        *known.or_insert_with_key(|graph| {
            self.feature_bytes += graph.bytes();
            next
        })
    }

    fn bytes(&self) -> usize {
        self.table.len() * CATEGORY_BYTES + self.feature_bytes
    }

    fn begin(&mut self, heap: &mut Heap) {
        heap.clear();
        self.variables.clear();
        self.extent.begin();
    }

    /// Compiles categories that share their variables. The features of several are those of
    /// `first\second\…\last`.
    pub(in crate::grammar) fn compile(
        &mut self,
        written: impl IntoIterator<Item = &'a tree::Category>,
        heap: &mut Heap,
    ) -> Result<Compiled, Problem> {
        let written: SmallVec<[&tree::Category; 4]> = written.into_iter().collect();
        let Some(names) = self.defined_names(&written) else {
            return self.write_out(&written, heap);
        };
        if let Some((compiled, variables)) = self.known.get(&names) {
            self.variables.clone_from(variables);
            return Ok(compiled.clone());
        }
        let compiled = self.write_out(&written, heap)?;
        let variables = self.variables.clone();
        self.extent
            .keep(CATEGORY_BYTES + 32 * variables.capacity(), written[0].span)?;
        self.known.insert(names, (compiled.clone(), variables));
        Ok(compiled)
    }

    fn defined_names(&self, written: &[&'a tree::Category]) -> Option<DefinedNames> {
        let [category] = written else {
            return None;
        };
        let alternatives = match &category.form {
            CategoryForm::Choice(alternatives) => alternatives,
            _ => std::slice::from_ref(*category),
        };
        let defined = |category: &'a tree::Category| match &category.form {
            CategoryForm::Named {
                name,
                arguments,
                features: None,
            } if arguments.is_empty() && !name.quoted => self
                .definitions
                .contains_key(&*name.text)
                .then(|| name.text.clone()),
            _ => None,
        };
        alternatives.iter().map(defined).collect()
    }

    fn write_out(
        &mut self,
        written: &[&'a tree::Category],
        heap: &mut Heap,
    ) -> Result<Compiled, Problem> {
        self.begin(heap);
        let bytes_before = self.bytes();
        let mut parts = SmallVec::<[Parted; 4]>::new();
        for category in written {
            parts.push(self.part(category, None, None, heap)?);
        }
        let span = written.last().map(|last| last.span).unwrap_or_default();
        let features = parts
            .iter()
            .rev()
            .map(|part| part.1)
            .reduce(|rest, first| pair(first, rest, heap));
        let features = features
            .flatten()
            .map_or(0, |features| self.number(features, heap));
        self.extent.keep(self.bytes() - bytes_before, span)?;
        Ok((parts.iter().map(|part| part.0).collect(), features))
    }

    /// The category that a name stands for, whether `cat` defines it or not.
    pub(in crate::grammar) fn named(
        &mut self,
        name: &str,
        heap: &mut Heap,
    ) -> Result<Featured, Problem> {
        match self.definitions.get(name) {
            Some(Definition {
                parameters: [],
                category,
            }) => self
                .compile([*category], heap)
                .map(|(parts, features)| Featured {
                    category: parts[0],
                    features,
                }),
            _ => Ok(Featured {
                category: self
                    .table
                    .intern(Shape::Basic(heap.vocabulary.intern(name))),
                features: 0,
            }),
        }
    }

    /// Finds the mistakes in a definition without parameters, even one that nothing uses.
    pub(in crate::grammar) fn check(
        &mut self,
        name: &'a Name,
        heap: &mut Heap,
    ) -> Result<(), Problem> {
        self.begin(heap);
        let scratch = self.table.with_only_declarations();
        let table = std::mem::replace(&mut self.table, scratch);
        let checked = self.name(name, &[], None, None, heap);
        self.table = table;
        checked.map(drop)
    }

    /// Refuses a meaning that names a variable of the categories compiled last.
    pub(in crate::grammar) fn keep_apart(&self, meaning: &Meaning) -> Result<(), Problem> {
        let mut shared = None;
        meaning.walk(&mut |part| {
            if let Form::Name(name) = &part.form
                && name.is_variable()
                && self.variables.contains_key(&*name.text)
            {
                shared.get_or_insert(name);
            }
        });
        shared.map_or(Ok(()), |name| {
            let message = format!(
                "`{}` is a variable of the category, so the meaning cannot use it",
                name.text
            );
            Err(name.span.problem(message))
        })
    }

    fn describer<'b>(
        &'b mut self,
        parameters: &'b Variables<'a>,
        heap: &'b mut Heap,
    ) -> Describer<'a, 'b> {
        Describer {
            heap,
            templates: self.templates,
            variables: &mut self.variables,
            parameters,
            extent: &mut self.extent,
        }
    }

    /// `extra` holds features written after a name, which go to the category's final result.
    fn part(
        &mut self,
        written: &'a tree::Category,
        call: Option<&Call<'a, '_>>,
        extra: Option<Value>,
        heap: &mut Heap,
    ) -> Result<Parted, Problem> {
        self.extent.enter(written.span)?;
        let parted = deep(|| match &written.form {
            CategoryForm::Named {
                name,
                arguments,
                features,
            } => {
                let extra = self.features_of(features.as_deref(), call, extra, heap)?;
                self.name(name, arguments, call, extra, heap)
            }
            CategoryForm::Compound(compound) => {
                self.compound(compound, written.span, call, extra, heap)
            }
            CategoryForm::Choice(alternatives) => {
                let mut parts: Vec<Parted> = Vec::with_capacity(alternatives.len());
                for alternative in alternatives {
                    let extra = extra.map(|extra| own_copy(extra, heap));
                    parts.push(self.part(alternative, call, extra, heap)?);
                }
                let features = parts.iter().any(|part| part.1.is_some()).then(|| {
                    let values: Vec<Value> = parts
                        .iter()
                        .map(|part| part.1.unwrap_or_else(|| heap.variable()))
                        .collect();
                    heap.term(Value::NIL, &values)
                });
                let alternatives: Box<[Category]> = parts.iter().map(|part| part.0).collect();
                if self.checks_gaps {
                    let checked = self.well_formedness(heap).choice(&alternatives);
                    checked.map_err(|message| written.span.problem(message))?;
                }
                Ok((self.table.intern(Shape::Choice(alternatives)), features))
            }
        })?;
        self.extent.leave();
        Ok(parted)
    }

    fn compound(
        &mut self,
        written: &'a Compound<tree::Category>,
        span: Span,
        call: Option<&Call<'a, '_>>,
        extra: Option<Value>,
        heap: &mut Heap,
    ) -> Result<Parted, Problem> {
        if matches!(written.kind(), Kind::Pair(..)) && extra.is_some() {
            let message = "this product is given features, which only a basic category can have";
            return Err(span.problem(message));
        }
        let parts = written.as_ref().try_map(|position, part| {
            let extra = extra.filter(|_| !written.connective().is_argument(position));
            self.part(part, call, extra, heap)
        })?;
        let features = match parts.kind() {
            Kind::Function { .. } | Kind::Pair(..) => {
                pair(parts.parts()[0].1, parts.parts()[1].1, heap)
            }
            Kind::Transparent(only) => only.1,
        };
        let compound = parts.map(|_, part| part.0);
        if self.checks_gaps {
            let checked = self.well_formedness(heap).compound(&compound);
            checked.map_err(|message| span.problem(message))?;
        }
        Ok((self.table.intern(Shape::Compound(compound)), features))
    }

    fn features_of(
        &mut self,
        written: Option<&'a Meaning>,
        call: Option<&Call<'a, '_>>,
        extra: Option<Value>,
        heap: &mut Heap,
    ) -> Result<Option<Value>, Problem> {
        let Some(written) = written else {
            return Ok(extra);
        };
        let none = Variables::default();
        let own = self
            .describer(call.map_or(&none, |call| &call.values), heap)
            .describe(written)?;
        if let Some(Err(clash)) = extra.map(|extra| heap.unify(own, extra)) {
            return Err(written
                .span
                .problem(format!("where this is used, {}", heap.describe(clash))));
        }
        Ok(Some(own))
    }

    fn name(
        &mut self,
        name: &'a Name,
        arguments: &'a [tree::Category],
        call: Option<&Call<'a, '_>>,
        extra: Option<Value>,
        heap: &mut Heap,
    ) -> Result<Parted, Problem> {
        let parameter = call.and_then(|call| {
            let position = call
                .parameters
                .iter()
                .position(|parameter| name.is(&parameter.text))?;
            Some((call.arguments.get(position)?, call.caller))
        });
        let definition = self
            .definitions
            .get(&*name.text)
            .copied()
            .filter(|_| !name.quoted && parameter.is_none());
        arity(
            name,
            definition.map(|definition| definition.parameters.len()),
            arguments.len(),
        )?;
        if let Some((argument, caller)) = parameter {
            return self.part(argument, caller, extra, heap);
        }
        let Some(Definition {
            parameters,
            category,
        }) = definition
        else {
            self.extent.name(name)?;
            let shape = Shape::Basic(heap.vocabulary.intern(&name.text));
            return Ok((self.table.intern(shape), extra));
        };
        let callers = std::iter::successors(call, |call| call.caller);
        self.extent.add(callers.clone().count() / 8, name.span)?;
        if callers.clone().any(|call| call.name == name.text) {
            return Err(name
                .span
                .problem(format!("the category `{}` is defined by itself", name.text)));
        }
        let mut values = Variables::default();
        let none = Variables::default();
        self.extent
            .add(parameters.len().saturating_pow(2) / 4, name.span)?;
        for (parameter, argument) in parameters.iter().zip(arguments) {
            if let CategoryForm::Named {
                name,
                features: None,
                ..
            } = &argument.form
                && self.is_value(parameter, category, 0)?
            {
                let value = self
                    .describer(call.map_or(&none, |call| &call.values), heap)
                    .name(name)?;
                values.insert(&parameter.text, value);
            }
        }
        let call = Call {
            name: &name.text,
            parameters,
            arguments,
            values,
            caller: call,
        };
        self.part(category, Some(&call), extra, heap)
    }

    /// Whether a parameter is used among features in a body, or in a definition that it calls.
    fn is_value(
        &mut self,
        parameter: &Name,
        body: &'a tree::Category,
        calls: usize,
    ) -> Result<bool, Problem> {
        let is_it = |name: &Name| name.is(&parameter.text);
        let mut parts = vec![body];
        while let Some(part) = parts.pop() {
            let mut visited = 1;
            let mut is_feature = false;
            match &part.form {
                CategoryForm::Compound(compound) => parts.extend(compound.parts()),
                CategoryForm::Choice(alternatives) => parts.extend(alternatives),
                CategoryForm::Named {
                    name,
                    arguments,
                    features,
                } => {
                    if let Some(features) = features {
                        features.walk(&mut |value| {
                            visited += 1;
                            is_feature |= value.as_name().is_some_and(is_it);
                        });
                    }
                    parts.extend(arguments);
                    let callee = self.definitions.get(&*name.text).copied();
                    for (inner, argument) in callee
                        .iter()
                        .flat_map(|callee| callee.parameters)
                        .zip(arguments)
                    {
                        if let (CategoryForm::Named { name, .. }, Some(callee)) =
                            (&argument.form, callee)
                            && is_it(name)
                        {
                            is_feature = is_feature
                                || calls == CALLS
                                || self.is_value(inner, callee.category, calls + 1)?;
                        }
                    }
                }
            }
            self.extent.add(visited, part.span)?;
            if is_feature {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

fn arity(name: &Name, parameters: Option<usize>, arguments: usize) -> Result<(), Problem> {
    let span = name.span;
    let name = &name.text;
    match parameters {
        None if arguments > 0 => Err(span.problem(format!(
            "`{name}` is given arguments, but no `cat` defines it"
        ))),
        Some(wanted) if wanted != arguments => Err(span.problem(format!(
            "`{name}` takes {wanted} argument(s), not {arguments}"
        ))),
        _ => Ok(()),
    }
}

fn pair(left: Option<Value>, right: Option<Value>, heap: &mut Heap) -> Option<Value> {
    left.or(right)?;
    let [left, right] = [left, right].map(|side| side.unwrap_or_else(|| heap.variable()));
    Some(heap.cons(left, right))
}

/// A structure with the same values, so that one alternative's features do not reach another.
fn own_copy(structure: Value, heap: &mut Heap) -> Value {
    let children = heap.children(heap.resolve(structure)).to_vec();
    heap.node(crate::feature::Kind::Structure, children)
}
