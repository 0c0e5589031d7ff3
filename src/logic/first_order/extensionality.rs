//! Two functions are equal if their results are.

use crate::logic::formula::{Binder, Comparison, Formula, Term};
use crate::logic::types::Type;

impl Formula {
    /// For `f = g` between functions, `∀x. f(x) = g(x)`, and likewise for `≠`. Any other formula
    /// is returned as it is. It stands under binders of these types.
    pub(in crate::logic) fn extensionally(&self, binders: &mut Vec<Type>) -> Formula {
        let Term::Compare(comparison, left, right) = self.term() else {
            return self.clone();
        };
        let ty = left.type_under(binders);
        let Some((argument, _)) = ty.as_function() else {
            return self.clone();
        };
        let results = Term::Compare(
            *comparison,
            left.applied_to_new_variable(),
            right.applied_to_new_variable(),
        );
        let binder = match comparison {
            Comparison::Equal => Binder::ForAll,
            _ => Binder::Exists,
        };
        Formula::bind(
            binder,
            argument.variable_name(),
            argument.clone(),
            results.into(),
        )
    }

    /// A normal function's result for the variable of a new binder around it.
    pub(in crate::logic) fn applied_to_new_variable(&self) -> Formula {
        match self.term() {
            Term::Bind(Binder::Lambda, _, body) => body.clone(),
            _ => Formula::apply(self.shifted(1), Formula::variable(0)),
        }
    }
}
