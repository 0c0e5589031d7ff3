//! The value of a formula, as users of the library see it.

use std::fmt;

use serde::Serialize;

/// What a formula denotes in a model. It serialises as the plain JSON value that it holds.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Value {
    /// No value: it depends on a description with no one referent, or on a gap in a function's table.
    Undefined,
    /// True or false.
    Truth(bool),
    /// A whole number.
    Number(u64),
    /// An entity, by its name in the model.
    Entity(String),
    /// Several things of which a relation holds together, or a pair.
    Tuple(Vec<Value>),
    /// What a predicate or a question holds of, sorted.
    Set(Vec<Value>),
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let listed = |values: &[Value]| {
            values
                .iter()
                .map(Value::to_string)
                .collect::<Vec<_>>()
                .join(", ")
        };
        match self {
            Value::Undefined => f.write_str("undefined"),
            Value::Truth(value) => write!(f, "{value}"),
            Value::Number(number) => write!(f, "{number}"),
            Value::Entity(name) => f.write_str(name),
            Value::Tuple(values) => write!(f, "({})", listed(values)),
            Value::Set(values) => write!(f, "{{{}}}", listed(values)),
        }
    }
}
