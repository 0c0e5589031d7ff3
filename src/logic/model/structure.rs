//! A model: its entities, and what each constant denotes.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;
use smol_str::SmolStr;
use unicode_normalization::UnicodeNormalization;

use super::relation::{Entity, Relation};
use crate::logic::types::Type;

/// A finite model: some entities, and what each constant denotes among them. It is cheap to clone,
/// and prints in NLTK's valuation format.
///
/// ```
/// let model = tacg::Model::parse("ann => a\nlike => {(a, b), (b, b)}")?;
/// assert_eq!(model.entities().collect::<Vec<_>>(), ["a", "b"]);
/// # Ok::<(), tacg::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Model(Arc<Structure>);

#[derive(Debug, Default)]
struct Structure {
    names: Vec<SmolStr>,
    entities: FxHashMap<SmolStr, Entity>,
    constants: FxHashMap<SmolStr, Interpretation>,
    /// The entities that were given a type, by the type's name, sorted.
    sorts: BTreeMap<SmolStr, Vec<Entity>>,
    /// Those of type `e`: all that have no other type and are not opaque arguments.
    individuals: Vec<Entity>,
    /// The numbers among the entities' names.
    numbers: OnceLock<Vec<u64>>,
    /// What the reader had to guess.
    notes: Vec<String>,
}

#[derive(Debug)]
pub(super) struct Interpretation {
    pub(super) denotation: Denotation,
    /// The file and line that give it.
    pub(super) origin: Option<String>,
}

#[derive(Debug)]
pub(super) enum Denotation {
    Individual(Entity),
    Truth(bool),
    /// A function is the relation whose last column holds its values.
    Relation(Relation),
}

impl Model {
    /// The names of the entities, in the order in which they were first mentioned.
    pub fn entities(&self) -> impl Iterator<Item = &str> {
        self.0
            .names
            .iter()
            .map(SmolStr::as_str)
            .filter(|name| !is_opaque(name))
    }

    /// The constants that the model interprets, sorted.
    pub fn constants(&self) -> Vec<&str> {
        let mut names: Vec<&str> = self.0.constants.keys().map(SmolStr::as_str).collect();
        names.sort_unstable();
        names
    }

    /// What had to be guessed in reading it, such as which rows are headers.
    pub fn notes(&self) -> &[String] {
        &self.0.notes
    }

    /// Whether the constant, given so many arguments, is true or false here.
    pub(crate) fn has_predicate(&self, constant: &str, arity: usize) -> bool {
        match self.interpretation(constant).map(|given| &given.denotation) {
            Some(Denotation::Relation(relation)) => {
                arity > 0 && relation.arity().unwrap_or(arity) == arity
            }
            Some(Denotation::Truth(_)) => arity == 0,
            Some(Denotation::Individual(_)) | None => false,
        }
    }

    pub(super) fn interpretation(&self, constant: &str) -> Option<&Interpretation> {
        self.0.constants.get(constant)
    }

    pub(super) fn entity(&self, name: &str) -> Option<Entity> {
        self.0.entities.get(name).copied()
    }

    pub(super) fn name(&self, entity: Entity) -> &str {
        &self.0.names[entity.0 as usize]
    }

    /// What a variable of a base type ranges over, sorted. A type that was given no entities of its
    /// own shares those of `e`.
    pub(super) fn domain(&self, ty: &Type) -> &[Entity] {
        match ty {
            Type::Base(base) => self.0.sorts.get(base.name()).unwrap_or(&self.0.individuals),
            _ => &self.0.individuals,
        }
    }

    /// Whether a domain holds every entity.
    pub(super) fn is_everything(&self, domain: &[Entity]) -> bool {
        domain.len() == self.0.names.len()
    }

    /// The types other than `e` that have entities of their own.
    pub(super) fn further_sorts(&self) -> impl Iterator<Item = (&str, &[Entity])> {
        let sorts = self.0.sorts.iter().filter(|(name, _)| *name != "e");
        sorts.map(|(name, members)| (name.as_str(), members.as_slice()))
    }

    pub(super) fn numbers(&self) -> &[u64] {
        self.0.numbers.get_or_init(|| {
            self.0
                .names
                .iter()
                .filter_map(|name| as_number(name))
                .collect()
        })
    }
}

/// The whole number that an entity's name is, written as a number prints.
pub(super) fn as_number(name: &str) -> Option<u64> {
    let is_plain =
        name.bytes().all(|byte| byte.is_ascii_digit()) && (name == "0" || !name.starts_with('0'));
    name.parse::<i64>()
        .ok()
        .filter(|_| is_plain)
        .map(|number| number as u64)
}

/// A name as a grammar or a formula would have it, with one spelling for each letter.
pub(super) fn folded(name: &str) -> Cow<'_, str> {
    if name.is_ascii() {
        name.into()
    } else {
        name.nfkc().collect::<String>().into()
    }
}

/// Whether a name is that of an opaque argument, such as `[sing(b)]`.
pub(super) fn is_opaque(name: &str) -> bool {
    name.starts_with('[') && name.ends_with(']')
}

#[derive(Default)]
pub(in crate::logic) struct ModelBuilder(Structure);

impl ModelBuilder {
    /// The entity of this name, which is new if the name is.
    pub(in crate::logic) fn entity(&mut self, name: &str) -> Entity {
        if let Some(entity) = self.0.entities.get(name) {
            return *entity;
        }
        let entity = Entity(self.0.names.len() as u32);
        self.0.names.push(name.into());
        self.0.entities.insert(name.into(), entity);
        entity
    }

    pub(in crate::logic) fn has_entity(&self, name: &str) -> bool {
        self.0.entities.contains_key(name)
    }

    pub(super) fn has_individuals(&self) -> bool {
        self.0.names.iter().any(|name| !is_opaque(name))
    }

    pub(in crate::logic) fn name(&self, entity: Entity) -> &str {
        &self.0.names[entity.0 as usize]
    }

    /// Where a constant was given, if it was.
    pub(super) fn origin(&self, constant: &str) -> Option<&str> {
        self.0.constants.get(constant)?.origin.as_deref()
    }

    pub(super) fn define(
        &mut self,
        constant: &str,
        denotation: Denotation,
        origin: Option<String>,
    ) {
        self.0
            .constants
            .insert(constant.into(), Interpretation { denotation, origin });
    }

    /// Interprets a constant by tuples of `arity` entities, given one after another.
    pub(in crate::logic) fn relation(&mut self, constant: &str, arity: usize, cells: Vec<Entity>) {
        self.define(
            constant,
            Denotation::Relation(Relation::new(arity, cells)),
            None,
        );
    }

    pub(in crate::logic) fn individual(&mut self, constant: &str, entity: Entity) {
        self.define(constant, Denotation::Individual(entity), None);
    }

    pub(in crate::logic) fn truth(&mut self, constant: &str, value: bool) {
        self.define(constant, Denotation::Truth(value), None);
    }

    /// Gives an entity the base type of this name.
    pub(in crate::logic) fn classify(&mut self, entity: Entity, sort: &str) {
        self.0.sorts.entry(sort.into()).or_default().push(entity);
    }

    pub(super) fn note(&mut self, note: String) {
        self.0.notes.push(note);
    }

    pub(in crate::logic) fn finish(self) -> Model {
        let mut structure = self.0;
        let mut is_individual: Vec<bool> = structure
            .names
            .iter()
            .map(|name| !is_opaque(name))
            .collect();
        for members in structure.sorts.values_mut() {
            members.sort_unstable();
            members.dedup();
            for member in members {
                is_individual[member.0 as usize] = false;
            }
        }
        for member in structure.sorts.get("e").into_iter().flatten() {
            is_individual[member.0 as usize] = true;
        }
        let all = (0..structure.names.len() as u32).map(Entity);
        structure.individuals = all
            .filter(|entity| is_individual[entity.0 as usize])
            .collect();
        Model(Arc::new(structure))
    }
}
