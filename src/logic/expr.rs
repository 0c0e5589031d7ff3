//! A formula as it was written: names instead of indices, no types yet, and a span for each part.
//! The reader makes these, and so can a program that translates terms of its own.

use std::fmt;

use smol_str::SmolStr;

use super::formula::{Binder, Comparison, Connective, Formula, Term};
use super::notation::Notation;
use super::types::Type;
use crate::base::budget::deep;
use crate::base::sort::StableSort;
use crate::base::text::{Problem, Span};

#[derive(Clone, Debug)]
pub(crate) struct Expr {
    pub(crate) form: Form,
    pub(crate) span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum Form {
    /// A quoted name is always a constant. Any other may also be a variable or a definition.
    Name {
        text: SmolStr,
        quoted: bool,
    },
    Number(i64),
    Truth(bool),
    Apply(Box<Expr>, Box<Expr>),
    Bind(Binder, Parameter, Box<Expr>),
    Not(Box<Expr>),
    Connect(Connective, Box<Expr>, Box<Expr>),
    Compare(Comparison, Box<Expr>, Box<Expr>),
    Count(Box<Expr>),
    Pair(Box<Expr>, Box<Expr>),
    First(Box<Expr>),
    Second(Box<Expr>),
}

/// The variable after a binder, with its type if one is stated.
#[derive(Clone, Debug)]
pub(crate) struct Parameter {
    pub(crate) name: SmolStr,
    pub(crate) ty: Option<Type>,
    pub(crate) span: Span,
}

impl Expr {
    /// The immediate parts, left to right.
    pub(crate) fn parts(&self) -> impl Iterator<Item = &Expr> {
        let parts = match &self.form {
            Form::Name { .. } | Form::Number(_) | Form::Truth(_) => [None, None],
            Form::Bind(_, _, part)
            | Form::Not(part)
            | Form::Count(part)
            | Form::First(part)
            | Form::Second(part) => [Some(&**part), None],
            Form::Apply(left, right)
            | Form::Connect(_, left, right)
            | Form::Compare(_, left, right)
            | Form::Pair(left, right) => [Some(&**left), Some(&**right)],
        };
        parts.into_iter().flatten()
    }

    pub(crate) fn parts_mut(&mut self) -> impl Iterator<Item = &mut Expr> {
        let parts = match &mut self.form {
            Form::Name { .. } | Form::Number(_) | Form::Truth(_) => [None, None],
            Form::Bind(_, _, part)
            | Form::Not(part)
            | Form::Count(part)
            | Form::First(part)
            | Form::Second(part) => [Some(&mut **part), None],
            Form::Apply(left, right)
            | Form::Connect(_, left, right)
            | Form::Compare(_, left, right)
            | Form::Pair(left, right) => [Some(&mut **left), Some(&mut **right)],
        };
        parts.into_iter().flatten()
    }

    /// What is well formed, but is nearly always a slip.
    pub(crate) fn warnings(&self) -> Vec<Problem> {
        let mut usage = NameUsage::default();
        usage.visit(self);
        let mut warnings = Vec::new();
        for (name, span) in usage.free {
            if usage.bound.contains(&name) {
                warnings.push(span.problem(format!(
                    "`{name}` is a constant here but a variable elsewhere in the formula; \
                     a bracket may be misplaced"
                )));
            } else if looks_like_a_variable(name) {
                warnings.push(span.problem(format!(
                    "no binder holds `{name}`, so it is a constant; a binder may be missing"
                )));
            }
        }
        for Parameter { name, span, .. } in usage.unused {
            warnings.push(span.problem(format!(
                "`{name}` is bound but never used; an argument may be missing. \
                 If that is meant, call it `_{name}`"
            )));
        }
        warnings.stable_sort();
        warnings
    }

    /// The formula with `e` for every type, which is enough to print it.
    pub(super) fn without_types(&self) -> Formula {
        self.untyped(&mut Vec::new())
    }

    fn untyped<'a>(&'a self, scope: &mut Vec<&'a str>) -> Formula {
        let mut part = |part: &'a Expr| deep(|| part.untyped(scope));
        let term = match &self.form {
            Form::Name { text, quoted } => match scope.iter().rev().position(|name| name == text) {
                Some(index) if !quoted => Term::Variable(index as u32),
                _ => Term::Constant(text.clone(), Type::Entity),
            },
            Form::Number(number) => Term::Number(*number),
            Form::Truth(value) => Term::Truth(*value),
            Form::Apply(function, argument) => Term::Apply(part(function), part(argument)),
            Form::Bind(binder, parameter, body) => {
                scope.push(&parameter.name);
                let body = deep(|| body.untyped(scope));
                scope.pop();
                return Formula::bind(*binder, parameter.name.clone(), Type::Entity, body);
            }
            Form::Not(body) => Term::Not(part(body)),
            Form::Connect(sign, left, right) => Term::Connect(*sign, part(left), part(right)),
            Form::Compare(sign, left, right) => Term::Compare(*sign, part(left), part(right)),
            Form::Count(set) => Term::Count(part(set)),
            Form::Pair(first, second) => Term::Pair(part(first), part(second)),
            Form::First(pair) => Term::First(part(pair)),
            Form::Second(pair) => Term::Second(part(pair)),
        };
        term.into()
    }
}

impl fmt::Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = self.without_types().write_untyped(Notation::Unicode);
        f.write_str(&text.map_err(|_| fmt::Error)?)
    }
}

/// `x`, `y2` or `P`, but not `a`, `j` or `m`, which textbooks use as constants.
fn looks_like_a_variable(name: &str) -> bool {
    name.strip_prefix(['x', 'y', 'z', 'P', 'Q', 'R'])
        .is_some_and(|rest| rest.bytes().all(|byte| byte.is_ascii_digit()))
}

#[derive(Default)]
struct NameUsage<'a> {
    /// The binders around the part in hand, and whether each has been used.
    scope: Vec<(&'a str, bool)>,
    bound: Vec<&'a str>,
    free: Vec<(&'a str, Span)>,
    unused: Vec<&'a Parameter>,
}

impl<'a> NameUsage<'a> {
    fn visit(&mut self, expr: &'a Expr) {
        match &expr.form {
            Form::Name {
                text,
                quoted: false,
            } => match self.scope.iter_mut().rfind(|(name, _)| name == text) {
                Some((_, is_used)) => *is_used = true,
                None => self.free.push((text, expr.span)),
            },
            Form::Bind(_, parameter, body) => {
                self.scope
                    .push((&parameter.name, parameter.name.starts_with('_')));
                if !self.bound.contains(&parameter.name.as_str()) {
                    self.bound.push(&parameter.name);
                }
                deep(|| self.visit(body));
                if let Some((_, false)) = self.scope.pop() {
                    self.unused.push(parameter);
                }
            }
            _ => expr.parts().for_each(|part| deep(|| self.visit(part))),
        }
    }
}
