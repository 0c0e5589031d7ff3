//! Types with unknown parts, and their unification, which can be undone.

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use crate::base::budget::deep;
use crate::logic::types::Type;

/// How many inferred parts one type may have. Pairs can double a type at each step.
pub(super) const TYPE_SIZE: usize = 2_000;

/// The type of each constant.
#[derive(Clone, Debug, Default)]
pub(crate) struct Signature {
    types: FxHashMap<SmolStr, Type>,
}

impl Signature {
    pub(crate) fn type_of(&self, constant: &str) -> Option<&Type> {
        self.types.get(constant)
    }

    pub(crate) fn insert(&mut self, constant: SmolStr, ty: Type) {
        self.types.insert(constant, ty);
    }
}

impl FromIterator<(SmolStr, Type)> for Signature {
    fn from_iter<I: IntoIterator<Item = (SmolStr, Type)>>(types: I) -> Self {
        Signature {
            types: types.into_iter().collect(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct TypeId(u32);

pub(super) const ENTITY: TypeId = TypeId(0);
pub(super) const TRUTH: TypeId = TypeId(1);
pub(super) const NUMBER: TypeId = TypeId(2);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Constructor {
    Function,
    Pair,
}

#[derive(Clone, Debug)]
enum Slot {
    Unknown,
    Same(TypeId),
    /// A type with no unknown part.
    Known(Type),
    Built(Constructor, TypeId, TypeId),
}

/// Why two types cannot be made one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Mismatch {
    Different,
    /// One would have to contain itself.
    Circular,
    TooLarge,
}

/// A state of the table to go back to.
#[derive(Clone, Copy)]
pub(super) struct Checkpoint {
    slots: usize,
    trail: usize,
}

pub(super) struct TypeTable {
    slots: Vec<Slot>,
    /// The slots that were unknown at the last `commit` or since, and are not now.
    trail: Vec<TypeId>,
}

impl TypeTable {
    pub(super) fn new() -> Self {
        TypeTable {
            slots: [Type::Entity, Type::Truth, Type::Number]
                .map(Slot::Known)
                .into(),
            trail: Vec::new(),
        }
    }

    pub(super) fn checkpoint(&self) -> Checkpoint {
        Checkpoint {
            slots: self.slots.len(),
            trail: self.trail.len(),
        }
    }

    pub(super) fn roll_back(&mut self, checkpoint: Checkpoint) {
        for id in self.trail.drain(checkpoint.trail..) {
            self.slots[id.0 as usize] = Slot::Unknown;
        }
        self.slots.truncate(checkpoint.slots);
    }

    /// Forgets how to undo what has been done.
    pub(super) fn commit(&mut self) {
        self.trail.clear();
    }

    fn add(&mut self, slot: Slot) -> TypeId {
        self.slots.push(slot);
        TypeId(self.slots.len() as u32 - 1)
    }

    pub(super) fn unknown(&mut self) -> TypeId {
        self.add(Slot::Unknown)
    }

    pub(super) fn known(&mut self, ty: &Type) -> TypeId {
        match ty {
            Type::Entity => ENTITY,
            Type::Truth => TRUTH,
            Type::Number => NUMBER,
            other => self.add(Slot::Known(other.clone())),
        }
    }

    pub(super) fn built(
        &mut self,
        constructor: Constructor,
        left: TypeId,
        right: TypeId,
    ) -> TypeId {
        self.add(Slot::Built(constructor, left, right))
    }

    pub(super) fn representative(&self, mut id: TypeId) -> TypeId {
        while let Slot::Same(next) = self.slots[id.0 as usize] {
            id = next;
        }
        id
    }

    fn slot(&self, id: TypeId) -> &Slot {
        &self.slots[self.representative(id).0 as usize]
    }

    pub(super) fn is_unknown(&self, id: TypeId) -> bool {
        matches!(self.slot(id), Slot::Unknown)
    }

    fn set(&mut self, unknown: TypeId, slot: Slot) {
        self.slots[unknown.0 as usize] = slot;
        self.trail.push(unknown);
    }

    /// The two parts of a function or pair type. An unknown type becomes one.
    pub(super) fn split(&mut self, id: TypeId, wanted: Constructor) -> Option<(TypeId, TypeId)> {
        match (self.slot(id), wanted) {
            (Slot::Built(found, left, right), _) if *found == wanted => Some((*left, *right)),
            (Slot::Known(Type::Function(parts)), Constructor::Function)
            | (Slot::Known(Type::Pair(parts)), Constructor::Pair) => {
                let parts = parts.clone();
                Some((self.known(&parts.0), self.known(&parts.1)))
            }
            (Slot::Unknown, _) => {
                let left = self.unknown();
                let right = self.unknown();
                self.set(self.representative(id), Slot::Built(wanted, left, right));
                Some((left, right))
            }
            _ => None,
        }
    }

    /// What is left of a type when all its known arguments are given.
    pub(super) fn result(&mut self, mut id: TypeId) -> TypeId {
        while !self.is_unknown(id)
            && let Some((_, result)) = self.split(id, Constructor::Function)
        {
            id = result;
        }
        self.representative(id)
    }

    /// Makes two types one, or leaves both as they were.
    pub(super) fn unify(&mut self, one: TypeId, other: TypeId) -> Result<(), Mismatch> {
        let checkpoint = self.checkpoint();
        let mut room = 4 * TYPE_SIZE;
        let result = self.unify_within(one, other, &mut room);
        if result.is_err() {
            self.roll_back(checkpoint);
        }
        result
    }

    fn unify_within(
        &mut self,
        one: TypeId,
        other: TypeId,
        room: &mut usize,
    ) -> Result<(), Mismatch> {
        *room = room.checked_sub(1).ok_or(Mismatch::TooLarge)?;
        // The newer slot points to the older, which keeps the chains to a constant's type short.
        let older = self.representative(one).min(self.representative(other));
        let newer = self.representative(one).max(self.representative(other));
        match (self.slot(older), self.slot(newer)) {
            _ if older == newer => Ok(()),
            (_, Slot::Unknown) => self.assign(newer, older, room),
            (Slot::Unknown, _) => self.assign(older, newer, room),
            (Slot::Known(first), Slot::Known(second)) if first == second => Ok(()),
            (Slot::Built(constructor, ..), _) | (_, Slot::Built(constructor, ..)) => {
                let constructor = *constructor;
                let first = self.split(older, constructor).ok_or(Mismatch::Different)?;
                let second = self.split(newer, constructor).ok_or(Mismatch::Different)?;
                deep(|| self.unify_within(first.0, second.0, room))?;
                deep(|| self.unify_within(first.1, second.1, room))
            }
            _ => Err(Mismatch::Different),
        }
    }

    fn assign(&mut self, unknown: TypeId, value: TypeId, room: &mut usize) -> Result<(), Mismatch> {
        self.check_absent(unknown, value, room)?;
        self.set(unknown, Slot::Same(value));
        Ok(())
    }

    /// The occurs check.
    fn check_absent(
        &self,
        unknown: TypeId,
        within: TypeId,
        room: &mut usize,
    ) -> Result<(), Mismatch> {
        *room = room.checked_sub(1).ok_or(Mismatch::TooLarge)?;
        match self.slot(within) {
            Slot::Built(_, left, right) => {
                deep(|| self.check_absent(unknown, *left, room))?;
                deep(|| self.check_absent(unknown, *right, room))
            }
            _ if self.representative(within) == unknown => Err(Mismatch::Circular),
            _ => Ok(()),
        }
    }

    /// The type with `default` for each unknown part, or `None` if it is too large.
    pub(super) fn resolve(&self, id: TypeId, default: &Type) -> Option<Type> {
        let mut room = TYPE_SIZE;
        self.resolve_within(id, default, &mut room)
    }

    fn resolve_within(&self, id: TypeId, default: &Type, room: &mut usize) -> Option<Type> {
        *room = room.checked_sub(1)?;
        match self.slot(id) {
            Slot::Unknown | Slot::Same(_) => Some(default.clone()),
            Slot::Known(ty) => Some(ty.clone()),
            Slot::Built(constructor, left, right) => {
                let left = deep(|| self.resolve_within(*left, default, room))?;
                let right = deep(|| self.resolve_within(*right, default, room))?;
                Some(match constructor {
                    Constructor::Function => Type::function(left, right),
                    Constructor::Pair => Type::pair(left, right),
                })
            }
        }
    }

    /// The type for a message, with `e` for what is unknown, as it will be if nothing settles it.
    pub(super) fn show(&self, id: TypeId) -> String {
        self.resolve(id, &Type::Entity)
            .map_or_else(|| "…".to_owned(), |ty| ty.to_string())
    }
}
