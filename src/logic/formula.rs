//! Formulas of simply typed logic. A bound variable is a de Bruijn index, so formulas that differ
//! only in bound names are the same, and a binder keeps its name only to be printed.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use rustc_hash::FxHasher;
use smallvec::SmallVec;
use smol_str::SmolStr;

use super::types::Type;
use crate::base::budget::{deep, extra_parts};

/// A formula of simply typed logic. It is cheap to clone, and prints in Unicode notation.
///
/// Two formulas are equal if they differ only in the names of bound variables, or by η.
///
/// ```
/// let every: tacg::Formula = r"\P Q. all x. P(x) -> Q(x)".parse()?;
/// assert_eq!(every.to_string(), "λP Q. ∀x. P(x) → Q(x)");
/// assert_eq!(every.ty().to_string(), "(e → t) → (e → t) → t");
/// assert_eq!(every, "λA B. ∀y. A(y) → B(y)".parse()?);
/// # Ok::<(), tacg::Error>(())
/// ```
#[derive(Clone)]
pub struct Formula(Arc<Node>);

/// A term, with what is asked about it too often to be worked out each time.
struct Node {
    term: Term,
    /// Leaves out bound names and all types.
    hash: u64,
    /// The number of parts when written out. It saturates.
    size: u32,
    depth: u32,
    /// How many binders it needs around it to be closed.
    open: u32,
    has_beta_redex: bool,
    has_truth_value: bool,
    /// False only if there is certainly no η-redex.
    may_have_eta_redex: bool,
}

/// The outermost form of a formula.
#[derive(Clone, Debug)]
pub(crate) enum Term {
    /// The variable of the nth binder above, from 0.
    Variable(u32),
    Constant(SmolStr, Type),
    Number(i64),
    Truth(bool),
    Apply(Formula, Formula),
    Bind(Binder, Bound, Formula),
    Not(Formula),
    /// Both sides have type `t`: type inference writes the pointwise connectives out.
    Connect(Connective, Formula, Formula),
    Compare(Comparison, Formula, Formula),
    /// The size of a set.
    Count(Formula),
    Pair(Formula, Formula),
    First(Formula),
    Second(Formula),
}

/// The variable that a binder introduces.
#[derive(Clone, Debug)]
pub(crate) struct Bound {
    pub(crate) name: SmolStr,
    pub(crate) ty: Type,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Binder {
    Lambda,
    ForAll,
    Exists,
    Iota,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Connective {
    And,
    Or,
    Implies,
    Iff,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Comparison {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

impl Comparison {
    /// Whether it compares values of any type, and not only numbers.
    pub(crate) fn is_equality(self) -> bool {
        matches!(self, Comparison::Equal | Comparison::Unequal)
    }
}

impl Term {
    /// The immediate subformulas, left to right.
    pub(crate) fn parts(&self) -> impl Iterator<Item = &Formula> {
        let parts = match self {
            Term::Variable(_) | Term::Constant(..) | Term::Number(_) | Term::Truth(_) => {
                [None, None]
            }
            Term::Bind(_, _, part)
            | Term::Not(part)
            | Term::Count(part)
            | Term::First(part)
            | Term::Second(part) => [Some(part), None],
            Term::Apply(left, right)
            | Term::Connect(_, left, right)
            | Term::Compare(_, left, right)
            | Term::Pair(left, right) => [Some(left), Some(right)],
        };
        parts.into_iter().flatten()
    }

    /// The same form with each immediate subformula changed, left to right.
    pub(crate) fn try_map<'a, E>(
        &'a self,
        mut change: impl FnMut(&'a Formula) -> Result<Formula, E>,
    ) -> Result<Term, E> {
        Ok(match self {
            Term::Variable(_) | Term::Constant(..) | Term::Number(_) | Term::Truth(_) => {
                self.clone()
            }
            Term::Apply(function, argument) => Term::Apply(change(function)?, change(argument)?),
            Term::Bind(binder, bound, body) => Term::Bind(*binder, bound.clone(), change(body)?),
            Term::Not(body) => Term::Not(change(body)?),
            Term::Connect(connective, left, right) => {
                Term::Connect(*connective, change(left)?, change(right)?)
            }
            Term::Compare(comparison, left, right) => {
                Term::Compare(*comparison, change(left)?, change(right)?)
            }
            Term::Count(set) => Term::Count(change(set)?),
            Term::Pair(first, second) => Term::Pair(change(first)?, change(second)?),
            Term::First(pair) => Term::First(change(pair)?),
            Term::Second(pair) => Term::Second(change(pair)?),
        })
    }

    /// Whether this is `(λx. A)(b)`, or a projection of `⟨a, b⟩`.
    pub(super) fn is_beta_redex(&self) -> bool {
        match self {
            Term::Apply(function, _) => matches!(function.term(), Term::Bind(Binder::Lambda, ..)),
            Term::First(pair) | Term::Second(pair) => matches!(pair.term(), Term::Pair(..)),
            _ => false,
        }
    }

    fn may_be_eta_redex(&self) -> bool {
        match self {
            Term::Bind(Binder::Lambda, _, body) => match body.term() {
                Term::Apply(_, argument) => matches!(argument.term(), Term::Variable(0)),
                _ => false,
            },
            Term::Pair(first, second) => {
                matches!(
                    (first.term(), second.term()),
                    (Term::First(_), Term::Second(_))
                )
            }
            _ => false,
        }
    }
}

impl From<Term> for Formula {
    fn from(term: Term) -> Formula {
        let mut hasher = FxHasher::default();
        std::mem::discriminant(&term).hash(&mut hasher);
        let mut size: u32 = 1;
        let mut open = 0;
        match &term {
            Term::Variable(index) => {
                index.hash(&mut hasher);
                open = index + 1;
            }
            Term::Constant(name, _) => {
                name.hash(&mut hasher);
                size += extra_parts(name) as u32;
            }
            Term::Number(number) => number.hash(&mut hasher),
            Term::Truth(value) => value.hash(&mut hasher),
            Term::Bind(binder, ..) => binder.hash(&mut hasher),
            Term::Connect(connective, ..) => connective.hash(&mut hasher),
            Term::Compare(comparison, ..) => comparison.hash(&mut hasher),
            _ => {}
        }
        let mut depth = 0;
        let mut has_beta_redex = term.is_beta_redex();
        let mut has_truth_value = matches!(term, Term::Truth(_));
        let mut may_have_eta_redex = term.may_be_eta_redex();
        for Formula(part) in term.parts() {
            hasher.write_u64(part.hash);
            size = size.saturating_add(part.size);
            depth = depth.max(part.depth);
            open = open.max(part.open);
            has_beta_redex |= part.has_beta_redex;
            has_truth_value |= part.has_truth_value;
            may_have_eta_redex |= part.may_have_eta_redex;
        }
        if let Term::Bind(..) = term {
            open = open.saturating_sub(1);
        }
        Formula(Arc::new(Node {
            term,
            hash: hasher.finish(),
            size,
            depth: depth + 1,
            open,
            has_beta_redex,
            has_truth_value,
            may_have_eta_redex,
        }))
    }
}

/// Building. Nothing here checks types: the caller knows them, or goes through `Signature::check`.
impl Formula {
    pub(crate) fn variable(index: u32) -> Formula {
        thread_local! {
            /// A third of a formula's parts are these. Each thread has its own, so that no count is contended.
            static NEAREST: [Formula; 16] = std::array::from_fn(|index| Term::Variable(index as u32).into());
        }
        let shared = NEAREST.try_with(|nearest| nearest.get(index as usize).cloned());
        shared
            .ok()
            .flatten()
            .unwrap_or_else(|| Term::Variable(index).into())
    }

    pub(crate) fn constant(name: impl Into<SmolStr>, ty: Type) -> Formula {
        Term::Constant(name.into(), ty).into()
    }

    pub(crate) fn apply(function: Formula, argument: Formula) -> Formula {
        Term::Apply(function, argument).into()
    }

    pub(crate) fn bind(
        binder: Binder,
        name: impl Into<SmolStr>,
        ty: Type,
        body: Formula,
    ) -> Formula {
        let name = name.into();
        Term::Bind(binder, Bound { name, ty }, body).into()
    }

    pub(crate) fn lambda(name: impl Into<SmolStr>, ty: Type, body: Formula) -> Formula {
        Formula::bind(Binder::Lambda, name, ty, body)
    }

    pub(crate) fn negation(body: Formula) -> Formula {
        Term::Not(body).into()
    }

    pub(crate) fn connect(connective: Connective, left: Formula, right: Formula) -> Formula {
        Term::Connect(connective, left, right).into()
    }

    pub(crate) fn pair(first: Formula, second: Formula) -> Formula {
        Term::Pair(first, second).into()
    }

    pub(crate) fn first(pair: Formula) -> Formula {
        Term::First(pair).into()
    }

    pub(crate) fn second(pair: Formula) -> Formula {
        Term::Second(pair).into()
    }
}

/// Looking inside.
impl Formula {
    pub(crate) fn term(&self) -> &Term {
        &self.0.term
    }

    /// The number of parts when it is written out.
    pub(crate) fn size(&self) -> usize {
        self.0.size as usize
    }

    pub(crate) fn depth(&self) -> usize {
        self.0.depth as usize
    }

    /// How many binders it needs around it to be closed.
    pub(crate) fn open(&self) -> u32 {
        self.0.open
    }

    /// Whether it has no β-redex.
    pub(crate) fn is_normal(&self) -> bool {
        !self.0.has_beta_redex
    }

    /// Whether `⊤` or `⊥` occurs in it.
    pub(super) fn has_truth_value(&self) -> bool {
        self.0.has_truth_value
    }

    /// The `f` and the `[a, b]` of `f(a, b)`. A formula that is no application has no arguments.
    pub(crate) fn spine(&self) -> (&Formula, SmallVec<[&Formula; 4]>) {
        let mut head = self;
        let mut arguments = SmallVec::new();
        while let Term::Apply(function, argument) = head.term() {
            arguments.push(argument);
            head = function;
        }
        arguments.reverse();
        (head, arguments)
    }

    /// Calls `visit` on each occurrence of a constant, left to right.
    pub(crate) fn for_each_constant<'a>(&'a self, visit: &mut impl FnMut(&'a SmolStr, &'a Type)) {
        if let Term::Constant(name, ty) = self.term() {
            visit(name, ty);
        }
        for part in self.term().parts() {
            deep(|| part.for_each_constant(visit));
        }
    }

    /// Whether the variable with this index occurs free.
    pub(crate) fn mentions(&self, index: u32) -> bool {
        match self.term() {
            _ if self.open() <= index => false,
            Term::Variable(found) => *found == index,
            Term::Bind(_, _, body) => deep(|| body.mentions(index + 1)),
            term => term.parts().any(|part| deep(|| part.mentions(index))),
        }
    }

    /// The formula's type.
    pub fn ty(&self) -> Type {
        self.type_under(&mut Vec::new())
    }

    /// The type of a well-typed formula under binders of these types, the innermost last.
    pub(crate) fn type_under(&self, binders: &mut Vec<Type>) -> Type {
        let mut type_of = |part: &Formula| deep(|| part.type_under(binders));
        let found = match self.term() {
            Term::Variable(index) => binders.iter().rev().nth(*index as usize).cloned(),
            Term::Constant(_, ty) => Some(ty.clone()),
            Term::Number(_) | Term::Count(_) => Some(Type::Number),
            Term::Apply(function, _) => type_of(function).as_function().map(|ty| ty.1.clone()),
            Term::Bind(Binder::Lambda, bound, body) => {
                binders.push(bound.ty.clone());
                let result = deep(|| body.type_under(binders));
                binders.pop();
                Some(Type::function(bound.ty.clone(), result))
            }
            Term::Bind(Binder::Iota, bound, _) => Some(bound.ty.clone()),
            Term::Bind(Binder::ForAll | Binder::Exists, ..)
            | Term::Truth(_)
            | Term::Not(_)
            | Term::Connect(..)
            | Term::Compare(..) => Some(Type::Truth),
            Term::Pair(first, second) => Some(Type::pair(type_of(first), type_of(second))),
            Term::First(pair) => type_of(pair).as_pair().map(|ty| ty.0.clone()),
            Term::Second(pair) => type_of(pair).as_pair().map(|ty| ty.1.clone()),
        };
        found.unwrap_or(Type::Entity)
    }
}

/// Substitution.
impl Formula {
    /// Rebuilds the formula with `change` applied to each immediate subformula, which is also told
    /// how many binders are above it, counting from `depth`.
    pub(super) fn map_parts(
        &self,
        depth: u32,
        mut change: impl FnMut(&Formula, u32) -> Formula,
    ) -> Formula {
        if self.depth() == 1 {
            return self.clone();
        }
        let depth = depth + u32::from(matches!(self.term(), Term::Bind(..)));
        let Ok(term) = self
            .term()
            .try_map(|part| Ok::<_, std::convert::Infallible>(deep(|| change(part, depth))));
        term.into()
    }

    /// Replaces each free variable by what `replace` makes of its index as seen from outside, and
    /// of the number of binders above it.
    pub(crate) fn map_free(&self, depth: u32, replace: &impl Fn(u32, u32) -> Formula) -> Formula {
        match self.term() {
            _ if self.open() <= depth => self.clone(),
            Term::Variable(index) => replace(index - depth, depth),
            _ => self.map_parts(depth, |part, depth| part.map_free(depth, replace)),
        }
    }

    /// The same formula under `by` more binders.
    pub(crate) fn shifted(&self, by: u32) -> Formula {
        if by == 0 {
            return self.clone();
        }
        self.map_free(0, &|index, depth| Formula::variable(index + depth + by))
    }

    /// The body of a binder, with `value` for its variable.
    pub(crate) fn instantiated(&self, value: &Formula) -> Formula {
        self.map_free(0, &|index, depth| match index {
            0 => value.shifted(depth),
            _ => Formula::variable(index + depth - 1),
        })
    }

    /// Replaces the constants for which `replace` has a formula.
    pub(crate) fn replace_constants(
        &self,
        replace: &mut dyn FnMut(&str) -> Option<Formula>,
    ) -> Formula {
        self.replace_constants_under(0, replace)
    }

    fn replace_constants_under(
        &self,
        depth: u32,
        replace: &mut dyn FnMut(&str) -> Option<Formula>,
    ) -> Formula {
        match self.term() {
            Term::Constant(name, _) => match replace(name) {
                Some(value) => value.shifted(depth),
                None => self.clone(),
            },
            _ => self.map_parts(depth, |part, depth| {
                part.replace_constants_under(depth, replace)
            }),
        }
    }

    /// Puts a binder around the formula that holds the constant `name` as its variable.
    pub(crate) fn abstracted(&self, binder: Binder, name: &str, ty: Type) -> Formula {
        let variable = Formula::variable(0);
        let body = self
            .shifted(1)
            .replace_constants(&mut |found| (found == name).then(|| variable.clone()));
        Formula::bind(binder, name, ty, body)
    }

    /// The formula with `f` for each `λx. f(x)`, and `p` for each `⟨π1(p), π2(p)⟩`.
    pub(crate) fn eta_short(&self) -> Formula {
        if !self.0.may_have_eta_redex {
            return self.clone();
        }
        let short = self.map_parts(0, |part, _| part.eta_short());
        match short.term() {
            Term::Bind(Binder::Lambda, _, body) => match body.term() {
                Term::Apply(function, argument)
                    if matches!(argument.term(), Term::Variable(0)) && !function.mentions(0) =>
                {
                    function.instantiated(argument)
                }
                _ => short,
            },
            Term::Pair(first, second) => match (first.term(), second.term()) {
                (Term::First(one), Term::Second(other)) if one.is_alpha_equal(other) => one.clone(),
                _ => short,
            },
            _ => short,
        }
    }

    /// Constants are compared by name alone, since a constant has one type in a grammar.
    fn is_alpha_equal(&self, other: &Formula) -> bool {
        if Arc::ptr_eq(&self.0, &other.0) {
            return true;
        }
        if self.0.hash != other.0.hash {
            return false;
        }
        let same_form = match (self.term(), other.term()) {
            (Term::Variable(one), Term::Variable(two)) => one == two,
            (Term::Constant(one, _), Term::Constant(two, _)) => one == two,
            (Term::Number(one), Term::Number(two)) => one == two,
            (Term::Truth(one), Term::Truth(two)) => one == two,
            (Term::Bind(one, first, _), Term::Bind(two, second, _)) => {
                one == two && first.ty == second.ty
            }
            (Term::Connect(one, ..), Term::Connect(two, ..)) => one == two,
            (Term::Compare(one, ..), Term::Compare(two, ..)) => one == two,
            (one, two) => std::mem::discriminant(one) == std::mem::discriminant(two),
        };
        let mut parts = self.term().parts().zip(other.term().parts());
        same_form && parts.all(|(one, two)| deep(|| one.is_alpha_equal(two)))
    }
}

impl PartialEq for Formula {
    fn eq(&self, other: &Formula) -> bool {
        if self.is_alpha_equal(other) {
            return true;
        }
        (self.0.may_have_eta_redex || other.0.may_have_eta_redex)
            && self.eta_short().is_alpha_equal(&other.eta_short())
    }
}

impl Eq for Formula {}

impl Hash for Formula {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.eta_short().0.hash);
    }
}
