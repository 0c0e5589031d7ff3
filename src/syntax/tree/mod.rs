//! What was written, before any name is looked up.

mod category;
mod declaration;
mod meaning;
mod name;

pub(crate) use category::{Category, CategoryForm};
pub(crate) use declaration::{Declaration, Notation, SemanticDeclaration, Sense, Splice};
pub(crate) use meaning::{Element, Form, Meaning};
pub(crate) use name::Name;
