//! The types of categories: `type` gives those of the basic ones, and the rest follow.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use crate::base::budget::deep;
use crate::base::sort::StableSort;
use crate::base::text::{Problem, Source, Span};
use crate::category::{Categories, Category, Kind, Shape};
use crate::feature::Vocabulary;
use crate::logic::Type;
use crate::syntax::tree::{Declaration, SemanticDeclaration};

/// How many different types the choices in one category may give it.
const TYPES: usize = 1_000;

/// Why a category has no types.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Untyped {
    /// No `type` declares this basic category.
    Undeclared(SmolStr),
    TooMany,
}

impl Untyped {
    pub(super) fn problem(&self, span: Span) -> Problem {
        span.problem(match self {
            Untyped::Undeclared(name) if matches!(&**name, "X" | "Y" | "Z") => format!(
                "the category `{name}` has no type; to let it stand for many categories, \
                 begin with `∀{name}.`, or else declare one, as in `type {name} = e -> t`"
            ),
            Untyped::Undeclared(name) => format!(
                "the category `{name}` has no type; declare one, as in `type {name} = e -> t`"
            ),
            Untyped::TooMany => {
                format!("the choices in this category are past the limit of {TYPES} types")
            }
        })
    }
}

type Types = Result<Rc<[Type]>, Untyped>;

pub(super) struct CategoryTypes<'a> {
    basic: FxHashMap<&'a str, (&'a Type, Span)>,
    known: FxHashMap<Category, Types>,
}

impl<'a> CategoryTypes<'a> {
    pub(super) fn new(
        declarations: &'a [Declaration],
        sources: &[Source],
        problems: &mut Vec<Problem>,
    ) -> Self {
        let mut basic: FxHashMap<&str, (&Type, Span)> = FxHashMap::default();
        for declaration in declarations.iter().filter_map(Declaration::as_semantic) {
            let SemanticDeclaration::Type { categories, ty } = declaration else {
                continue;
            };
            for name in categories {
                let (first, span) = *basic.entry(&name.text).or_insert((ty, name.span));
                if first != ty {
                    let place = sources[span.source as usize].place(span);
                    let message = format!("`{}` already has type {first}, at {place}", name.text);
                    problems.push(name.span.problem(message));
                }
            }
        }
        for declaration in declarations.iter().filter(|_| !basic.is_empty()) {
            if let Declaration::Cat { name, .. } = declaration
                && let Some((_, span)) = basic.get(&*name.text)
            {
                problems.push(span.problem(format!(
                    "`cat` defines `{}`, so its type follows from its parts",
                    name.text
                )));
            }
        }
        CategoryTypes {
            basic,
            known: FxHashMap::default(),
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.basic.is_empty()
    }

    /// The basic categories that have a type, in the order of their declarations.
    pub(super) fn declared(&self) -> Vec<(&'a str, &'a Type)> {
        let mut all: Vec<_> = self.basic.iter().collect();
        all.stable_sort_by_key(|(_, (_, span))| *span);
        all.into_iter()
            .map(|(name, (ty, _))| (*name, *ty))
            .collect()
    }

    /// The different types that the choices in a category give it. All calls must be about one table.
    pub(super) fn of(&mut self, category: Category, table: (&Categories, &Vocabulary)) -> Types {
        if let Some(known) = self.known.get(&category) {
            return known.clone();
        }
        let types = deep(|| self.find(category, table));
        self.known.insert(category, types.clone());
        types
    }

    /// The types of a function from all but the last of some categories to the last.
    pub(super) fn of_function(
        &mut self,
        categories: &[Category],
        table: (&Categories, &Vocabulary),
    ) -> Types {
        let mut types = self.of(categories[categories.len() - 1], table)?;
        for argument in categories.iter().rev().skip(1) {
            types = combined(&self.of(*argument, table)?, &types, Type::function)?;
        }
        Ok(types)
    }

    fn find(&mut self, category: Category, table: (&Categories, &Vocabulary)) -> Types {
        let (categories, vocabulary) = table;
        match categories.shape(category) {
            Shape::Basic(name) => {
                let name = vocabulary.text(*name);
                match self.basic.get(&*name) {
                    Some((ty, _)) => Ok([(*ty).clone()].into()),
                    None => Err(Untyped::Undeclared(name.into())),
                }
            }
            Shape::Compound(compound) => match compound.kind() {
                Kind::Function { result, argument } => {
                    self.of_function(&[*argument, *result], table)
                }
                Kind::Pair(first, second) => {
                    let first = self.of(*first, table)?;
                    combined(&first, &self.of(*second, table)?, Type::pair)
                }
                Kind::Transparent(only) => self.of(*only, table),
            },
            Shape::Choice(alternatives) => {
                let mut types: Vec<Type> = Vec::new();
                for alternative in alternatives {
                    for ty in self.of(*alternative, table)?.iter() {
                        if !types.contains(ty) {
                            types.push(ty.clone());
                        }
                    }
                    if types.len() > TYPES {
                        return Err(Untyped::TooMany);
                    }
                }
                Ok(types.into())
            }
        }
    }
}

fn combined(firsts: &[Type], seconds: &[Type], join: fn(Type, Type) -> Type) -> Types {
    if firsts.len() * seconds.len() > TYPES {
        return Err(Untyped::TooMany);
    }
    let with = |first: &Type| {
        let first = first.clone();
        seconds
            .iter()
            .map(move |it| join(first.clone(), it.clone()))
    };
    Ok(firsts.iter().flat_map(with).collect())
}
