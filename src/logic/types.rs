//! The simple types of Church's logic, with pairs and whole numbers.

use std::fmt;
use std::sync::Arc;

use smol_str::SmolStr;

/// The type of a [`Formula`](crate::Formula). It prints as `(e → t) → t`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Type {
    /// Entities, `e`.
    Entity,
    /// Truth values, `t`.
    Truth,
    /// Whole numbers, `int`.
    Number,
    /// A further base type that a grammar names, such as events or worlds.
    Base(BaseType),
    /// Functions from the first type to the second.
    Function(Arc<(Type, Type)>),
    /// Ordered pairs.
    Pair(Arc<(Type, Type)>),
}

/// The name of a base type other than `e`, `t` and `int`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct BaseType(SmolStr);

impl BaseType {
    /// The name as the grammar writes it.
    pub fn name(&self) -> &str {
        &self.0
    }
}

impl Type {
    /// The base type of this name.
    pub fn named(name: &str) -> Type {
        match name {
            "e" => Type::Entity,
            "t" => Type::Truth,
            "int" => Type::Number,
            other => Type::Base(BaseType(other.into())),
        }
    }

    /// The type of functions from `argument` to `result`.
    pub fn function(argument: Type, result: Type) -> Type {
        Type::Function(Arc::new((argument, result)))
    }

    /// The type of pairs.
    pub fn pair(first: Type, second: Type) -> Type {
        Type::Pair(Arc::new((first, second)))
    }

    /// The type of a function that takes these arguments one by one.
    pub(crate) fn curried(arguments: impl DoubleEndedIterator<Item = Type>, result: Type) -> Type {
        arguments.rfold(result, |result, argument| Type::function(argument, result))
    }

    /// The name of a base type.
    pub(crate) fn base_name(&self) -> Option<&str> {
        match self {
            Type::Entity => Some("e"),
            Type::Truth => Some("t"),
            Type::Number => Some("int"),
            Type::Base(base) => Some(base.name()),
            Type::Function(_) | Type::Pair(_) => None,
        }
    }

    /// The argument and the result of a function type.
    pub(crate) fn as_function(&self) -> Option<(&Type, &Type)> {
        match self {
            Type::Function(parts) => Some((&parts.0, &parts.1)),
            _ => None,
        }
    }

    /// The two halves of a pair type.
    pub(crate) fn as_pair(&self) -> Option<(&Type, &Type)> {
        match self {
            Type::Pair(parts) => Some((&parts.0, &parts.1)),
            _ => None,
        }
    }

    /// The types of all the arguments that a value of this type takes.
    pub(crate) fn arguments(&self) -> impl Iterator<Item = &Type> {
        std::iter::successors(self.as_function(), |(_, result)| result.as_function())
            .map(|(argument, _)| argument)
    }

    /// What is left when all the arguments are given.
    pub(crate) fn result(&self) -> &Type {
        let mut result = self;
        while let Some((_, rest)) = result.as_function() {
            result = rest;
        }
        result
    }

    /// The letter that a semanticist would give a variable of this type.
    pub(crate) fn variable_name(&self) -> &'static str {
        match self {
            Type::Entity => "x",
            Type::Truth => "p",
            Type::Number => "n",
            Type::Base(base) => match base.name() {
                "v" => "e",
                "s" | "w" => "w",
                "d" => "d",
                "i" => "i",
                _ => "u",
            },
            Type::Pair(_) => "u",
            Type::Function(_) if *self.result() != Type::Truth => "f",
            Type::Function(parts) if parts.0.as_function().is_some() => "Q",
            Type::Function(parts) if parts.1.as_function().is_some() => "R",
            Type::Function(_) => "P",
        }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.spell(" → ", " × ", &|name| name.to_owned()).fmt(f)
    }
}

impl Type {
    /// The type with these signs for functions and pairs, and each base type as `base` writes it.
    pub(super) fn spell(&self, arrow: &str, times: &str, base: &dyn Fn(&str) -> String) -> String {
        let part = |part: &Type, bracketed: bool| {
            let text = crate::base::budget::deep(|| part.spell(arrow, times, base));
            if bracketed { format!("({text})") } else { text }
        };
        match self {
            Type::Function(parts) => {
                let argument = part(&parts.0, parts.0.as_function().is_some());
                format!("{argument}{arrow}{}", part(&parts.1, false))
            }
            Type::Pair(parts) => {
                let first = part(&parts.0, parts.0.base_name().is_none());
                let second = part(&parts.1, parts.1.base_name().is_none());
                format!("{first}{times}{second}")
            }
            Type::Entity | Type::Truth | Type::Number | Type::Base(_) => {
                base(self.base_name().unwrap_or_default())
            }
        }
    }
}
