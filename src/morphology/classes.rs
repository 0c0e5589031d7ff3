//! Morpheme classes: what may follow what in a word, and how a dictionary form gives its stem.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::error::SpellingError;
use super::sounds::{Letter, Sounds};
use crate::base::id::id;
use crate::base::sort::StableSort;
use crate::syntax::spelling::ClassDeclaration;
use crate::syntax::tree::Name;

const MAX_CLASSES: usize = 1000;

id! {
    pub(crate) struct ClassId(u16);
}

/// An ending of dictionary forms, and what their stems have in its place.
#[derive(Clone, Debug)]
pub(crate) struct Ending {
    pub(crate) text: SmolStr,
    pub(crate) cited: Vec<Letter>,
    pub(crate) stem: Vec<Letter>,
}

/// A class with all that it inherits.
#[derive(Clone, Debug, Default)]
pub(crate) struct Class {
    pub(crate) name: SmolStr,
    /// Itself and every class above it.
    above: FixedBitSet,
    /// What it is joined to, as declared: subclasses of these count too.
    after: Vec<ClassId>,
    /// Whether it may begin a word.
    pub(crate) initial: bool,
    /// Whether it needs a suffix.
    pub(crate) bound: bool,
    /// Longest first.
    pub(crate) endings: Vec<Ending>,
}

#[derive(Debug, Default)]
pub(crate) struct Classes {
    classes: Vec<Class>,
    by_name: FxHashMap<SmolStr, ClassId>,
}

impl Classes {
    pub(crate) fn new(
        declarations: &[&ClassDeclaration],
        sounds: &Sounds,
    ) -> Result<Self, SpellingError> {
        let mut all = Self::default();
        let mut places = Vec::new();
        for name in declarations
            .iter()
            .flat_map(|declaration| &declaration.names)
        {
            if !all.by_name.contains_key(&name.text) {
                if places.len() == MAX_CLASSES {
                    return Err(SpellingError::new(
                        name.span,
                        format!("a grammar may have at most {MAX_CLASSES} morpheme classes"),
                    ));
                }
                all.by_name
                    .insert(name.text.clone(), ClassId::new(places.len()));
                all.classes.push(Class {
                    name: name.text.clone(),
                    ..Class::default()
                });
                places.push(name);
            }
        }
        let mut parents = vec![Vec::new(); places.len()];
        for declaration in declarations {
            for name in &declaration.names {
                let id = all.id(name)?;
                for parent in &declaration.parents {
                    parents[id.index()].push(all.id(parent)?.index());
                }
                all.declare(id, declaration, sounds)?;
            }
        }
        all.inherit(&parents, &places)?;
        Ok(all)
    }

    fn declare(
        &mut self,
        id: ClassId,
        declaration: &ClassDeclaration,
        sounds: &Sounds,
    ) -> Result<(), SpellingError> {
        let (start, after): (Vec<_>, Vec<_>) =
            declaration.after.iter().partition(|name| name.text == "#");
        let after = after
            .into_iter()
            .map(|name| self.id(name))
            .collect::<Result<Vec<_>, _>>()?;
        let class = &mut self.classes[id.index()];
        class.after.extend(after);
        class.initial |= !start.is_empty();
        class.bound |= declaration.bound;
        class
            .endings
            .extend(declaration.cited.iter().map(|(cited, stem)| {
                Ending {
                    text: cited.text.clone(),
                    cited: sounds.of_form(&cited.text),
                    stem: stem
                        .as_ref()
                        .map_or_else(Vec::new, |stem| sounds.of_form(&stem.text)),
                }
            }));
        Ok(())
    }

    /// Hands each class what its parents have, from the top down.
    fn inherit(&mut self, parents: &[Vec<usize>], places: &[&Name]) -> Result<(), SpellingError> {
        let mut done = vec![false; parents.len()];
        while let Some(waiting) = done.iter().position(|done| !done) {
            let ready = |id: &usize| !done[*id] && parents[*id].iter().all(|&parent| done[parent]);
            let Some(id) = (waiting..parents.len()).find(ready) else {
                let up = |id: usize, _| {
                    parents[id]
                        .iter()
                        .copied()
                        .find(|&parent| !done[parent])
                        .unwrap_or(id)
                };
                let name = places[(0..parents.len()).fold(waiting, up)];
                return Err(SpellingError::new(
                    name.span,
                    format!("the class `{}` is below itself", name.text),
                ));
            };
            let mut class = std::mem::take(&mut self.classes[id]);
            let placed = class.initial || !class.after.is_empty();
            let cited = !class.endings.is_empty();
            class.above.grow_and_insert(id);
            for parent in parents[id].iter().map(|&parent| &self.classes[parent]) {
                class.above.union_with(&parent.above);
                class.bound |= parent.bound;
                if !placed && !parent.after.is_empty() {
                    class.after.extend(&parent.after);
                    class.initial |= parent.initial;
                }
                if !cited && class.endings.is_empty() {
                    class.endings.clone_from(&parent.endings);
                }
            }
            class.after.sort_unstable();
            class.after.dedup();
            class.initial |= class.after.is_empty();
            class
                .endings
                .stable_sort_by_key(|ending| std::cmp::Reverse(ending.cited.len()));
            self.classes[id] = class;
            done[id] = true;
        }
        Ok(())
    }

    pub(crate) fn id(&self, name: &Name) -> Result<ClassId, SpellingError> {
        self.find(&name.text).ok_or_else(|| {
            SpellingError::new(
                name.span,
                format!(
                    "there is no morpheme class `{}`; declare it with `class`",
                    name.text
                ),
            )
        })
    }

    pub(crate) fn find(&self, name: &str) -> Option<ClassId> {
        self.by_name.get(name).copied()
    }

    pub(crate) fn ids(&self) -> impl Iterator<Item = ClassId> + use<> {
        ClassId::below(self.classes.len())
    }

    /// Whether `class` is `upper` or below it.
    pub(crate) fn is_a(&self, class: ClassId, upper: ClassId) -> bool {
        self[class].above.contains(upper.index())
    }

    /// Whether a morpheme that begins as `next` may be joined to one that ends as `previous`.
    pub(crate) fn joins(&self, previous: ClassId, next: ClassId) -> bool {
        self[next]
            .after
            .iter()
            .any(|&upper| self.is_a(previous, upper))
    }
}

impl std::ops::Index<ClassId> for Classes {
    type Output = Class;

    fn index(&self, id: ClassId) -> &Class {
        &self.classes[id.index()]
    }
}

impl Class {
    /// Whether it may be joined to another morpheme.
    pub(crate) fn is_joined(&self) -> bool {
        !self.after.is_empty()
    }

    /// The stem of a dictionary form; `None` if it has none of the class's endings.
    pub(crate) fn stem(&self, mut cited: Vec<Letter>) -> Option<Vec<Letter>> {
        if !self.endings.is_empty() {
            let ending = self
                .endings
                .iter()
                .find(|ending| cited.ends_with(&ending.cited))?;
            cited.truncate(cited.len() - ending.cited.len());
            cited.extend(&ending.stem);
        }
        Some(cited)
    }
}
