//! Checking a written formula against the type that its place needs. The needed type is passed
//! down, so that an error lands on the smallest part that is wrong.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use smol_str::SmolStr;

use super::unify::{Constructor, Mismatch, NUMBER, Signature, TRUTH, TYPE_SIZE, TypeId, TypeTable};
use crate::base::budget::{MEANING_DEPTH, MEANING_SIZE, deep};
use crate::base::text::{Problem, Span, shorten};
use crate::logic::expr::{Expr, Form, Parameter};
use crate::logic::formula::{Binder, Comparison, Connective, Formula, Term};
use crate::logic::types::Type;

/// What a name that no binder holds stands for, if it is not simply a constant.
#[derive(Clone, Debug)]
pub(crate) enum Definition<'a> {
    /// A written formula. It is typed afresh at each use, so it may be used at many types.
    Expr(&'a Expr),
    /// The constant of this name, at whatever type this one use needs.
    AnyType(SmolStr),
}

/// The definitions that a formula may use.
pub(crate) type Scope<'s, 'a> = &'s dyn Fn(&str) -> Option<Definition<'a>>;

pub(crate) const NO_DEFINITIONS: fn(&str) -> Option<Definition<'static>> = |_| None;

/// Why a formula has no type, or not the one that is needed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct TypeError {
    pub(crate) span: Span,
    /// Shows the subformula, its type and the type that its place needs.
    pub(crate) message: String,
    /// Where an earlier formula or declaration gave a type to the constant that the message names.
    pub(crate) earlier: Option<Span>,
}

impl TypeError {
    pub(super) fn new(span: Span, message: String) -> Self {
        TypeError {
            span,
            message,
            earlier: None,
        }
    }

    pub(super) fn too_large(span: Span) -> Self {
        TypeError::new(
            span,
            format!("a type here is past the size limit of {TYPE_SIZE} parts"),
        )
    }

    pub(crate) fn into_problem(self) -> Problem {
        self.span.problem(self.message)
    }
}

/// A checked formula whose types may still be unknown, in postfix order.
#[derive(Clone, Debug)]
pub(crate) struct Draft {
    pub(super) nodes: Vec<DraftNode>,
    pub(super) span: Span,
}

impl Draft {
    /// The number of parts, with definitions written out.
    pub(crate) fn size(&self) -> usize {
        self.nodes.len()
    }
}

#[derive(Clone, Debug)]
pub(super) enum DraftNode {
    Finished(Formula),
    Constant(SmolStr, TypeId),
    Apply,
    Bind(Binder, SmolStr, TypeId),
    /// The type is that of the operands: `t`, or any type that ends in `t`.
    Not(TypeId),
    Connect(Connective, TypeId),
    Compare(Comparison),
    Count,
    Pair,
    First,
    Second,
}

#[derive(Clone, Copy)]
pub(super) struct ConstantUse {
    pub(super) ty: TypeId,
    /// Its declaration or its first use. A constant of the fixed signature has neither.
    first: Option<Span>,
}

/// What is known so far of the types of the constants in a set of formulas.
pub(crate) struct TypeInference<'s> {
    pub(super) table: TypeTable,
    pub(super) constants: FxHashMap<SmolStr, ConstantUse>,
    /// Constants whose types were settled before.
    fixed: Option<&'s Signature>,
}

impl<'s> TypeInference<'s> {
    pub(crate) fn new() -> Self {
        TypeInference {
            table: TypeTable::new(),
            constants: FxHashMap::default(),
            fixed: None,
        }
    }

    /// An inference in which the constants of `signature` keep their types.
    pub(crate) fn over(signature: &'s Signature) -> Self {
        TypeInference {
            fixed: Some(signature),
            ..TypeInference::new()
        }
    }

    /// States the type of a constant.
    pub(crate) fn declare(&mut self, name: &str, ty: &Type, span: Span) -> Result<(), TypeError> {
        let declared = self.table.known(ty);
        let Some(known) = self.constants.get(name).copied() else {
            let first = Some(span);
            self.constants.insert(
                name.into(),
                ConstantUse {
                    ty: declared,
                    first,
                },
            );
            return Ok(());
        };
        self.table.unify(known.ty, declared).map_err(|_| TypeError {
            span,
            message: format!(
                "the constant `{name}` has type {ty} here, but it already has type {}",
                self.table.show(known.ty)
            ),
            earlier: known.first,
        })
    }

    /// Checks a formula, at the type `needed` if there is one. An error leaves no trace.
    pub(crate) fn check<'a>(
        &mut self,
        expr: &'a Expr,
        needed: Option<&Type>,
        scope: Scope<'_, 'a>,
    ) -> Result<Draft, TypeError> {
        self.attempt(expr, needed, scope, true)
    }

    /// Where nothing has settled a constant's result, makes it `t` if `is_predicate` says so of the
    /// constant and its number of arguments.
    pub(crate) fn assume_predicates(&mut self, is_predicate: impl Fn(&str, usize) -> bool) {
        for (name, known) in &self.constants {
            let ty = self.table.resolve(known.ty, &Type::Entity);
            let result = self.table.result(known.ty);
            if ty.is_some_and(|ty| is_predicate(name, ty.arguments().count())) {
                // This fails just where the result is settled otherwise.
                let _ = self.table.unify(result, TRUTH);
            }
        }
        self.table.commit();
    }

    /// Whether the formula could have this type. It leaves no trace.
    pub(crate) fn fits<'a>(&mut self, expr: &'a Expr, needed: &Type, scope: Scope<'_, 'a>) -> bool {
        self.attempt(expr, Some(needed), scope, false).is_ok()
    }

    fn attempt<'a>(
        &mut self,
        expr: &'a Expr,
        needed: Option<&Type>,
        scope: Scope<'_, 'a>,
        is_kept: bool,
    ) -> Result<Draft, TypeError> {
        let checkpoint = self.table.checkpoint();
        let mut checker = Checker {
            inference: self,
            scope,
            variables: Vec::new(),
            expanding: Vec::new(),
            pointwise: Vec::new(),
            new_constants: SmallVec::new(),
            nodes: Vec::with_capacity(8),
            depth: 0,
        };
        let result = checker.whole(expr, needed);
        let Checker {
            nodes,
            new_constants,
            ..
        } = checker;
        if result.is_ok() && is_kept {
            self.table.commit();
        } else {
            self.table.roll_back(checkpoint);
            for name in &new_constants {
                self.constants.remove(name);
            }
        }
        let span = expr.span;
        result.map(|()| Draft { nodes, span })
    }
}

/// The state of checking one formula.
struct Checker<'c, 's, 'a> {
    inference: &'c mut TypeInference<'s>,
    scope: Scope<'c, 'a>,
    /// The bound variables in scope, the innermost last.
    variables: Vec<(&'a str, TypeId)>,
    /// The definitions being written out, to catch one that uses itself.
    expanding: Vec<&'a str>,
    /// Each `∧`, `∨` and `¬` whose type has yet to be seen to end in `t`.
    pointwise: Vec<(&'a Expr, TypeId)>,
    new_constants: SmallVec<[SmolStr; 4]>,
    nodes: Vec<DraftNode>,
    depth: usize,
}

impl<'a> Checker<'_, '_, 'a> {
    fn table(&mut self) -> &mut TypeTable {
        &mut self.inference.table
    }

    fn whole(&mut self, expr: &'a Expr, needed: Option<&Type>) -> Result<(), TypeError> {
        let ty = match needed {
            Some(needed) => self.table().known(needed),
            None => self.table().unknown(),
        };
        self.check(expr, ty)?;
        for (expr, ty) in std::mem::take(&mut self.pointwise) {
            self.require_conjoinable(expr, ty)?;
        }
        if needed.is_none() {
            self.assume_proposition(ty);
        }
        Ok(())
    }

    /// Takes `sing(ann)` and `λP. P(ann)` to end in `t`, where nothing says what they end in.
    fn assume_proposition(&mut self, ty: TypeId) {
        let result = self.table().result(ty);
        let table = &self.inference.table;
        let is_variable_or_constant = self.nodes.iter().any(|node| match node {
            DraftNode::Bind(_, _, ty) | DraftNode::Constant(_, ty) => {
                table.representative(*ty) == result
            }
            _ => false,
        });
        if table.is_unknown(result) && !is_variable_or_constant {
            // An unknown type unifies with any other.
            let _ = self.table().unify(result, TRUTH);
        }
    }

    fn require_conjoinable(&mut self, expr: &Expr, ty: TypeId) -> Result<(), TypeError> {
        let result = self.table().result(ty);
        self.table().unify(result, TRUTH).map_err(|_| {
            let message = format!(
                "`{}` must have a type that ends in t, but its place needs {}",
                quote(expr),
                self.inference.table.show(ty)
            );
            TypeError::new(expr.span, message)
        })
    }

    fn check(&mut self, expr: &'a Expr, needed: TypeId) -> Result<(), TypeError> {
        if self.depth >= MEANING_DEPTH || self.nodes.len() > MEANING_SIZE {
            let message = format!(
                "the formula is past the size limit of {MEANING_SIZE} parts, {MEANING_DEPTH} deep"
            );
            return Err(TypeError::new(expr.span, message));
        }
        self.depth += 1;
        deep(|| self.check_form(expr, needed))?;
        self.depth -= 1;
        Ok(())
    }

    fn check_form(&mut self, expr: &'a Expr, needed: TypeId) -> Result<(), TypeError> {
        let node = match &expr.form {
            Form::Name { text, quoted } => return self.check_name(expr, text, *quoted, needed),
            Form::Apply(..) => return self.check_application(expr, needed),
            Form::Bind(binder, parameter, body) => {
                self.check_binding(expr, *binder, parameter, body, needed)?
            }
            Form::Number(number) => {
                return self.check_finished(expr, Term::Number(*number).into(), needed);
            }
            Form::Truth(value) => {
                return self.check_finished(expr, Term::Truth(*value).into(), needed);
            }
            Form::Not(_) => {
                self.check_pointwise(expr, needed)?;
                DraftNode::Not(needed)
            }
            Form::Connect(connective @ (Connective::And | Connective::Or), ..) => {
                self.check_pointwise(expr, needed)?;
                DraftNode::Connect(*connective, needed)
            }
            Form::Connect(connective, left, right) => {
                self.require(expr, TRUTH, needed)?;
                self.check(left, TRUTH)?;
                self.check(right, TRUTH)?;
                DraftNode::Connect(*connective, TRUTH)
            }
            Form::Compare(comparison, left, right) => {
                self.require(expr, TRUTH, needed)?;
                let compared = if comparison.is_equality() {
                    self.table().unknown()
                } else {
                    NUMBER
                };
                self.check(left, compared)?;
                self.check(right, compared)?;
                DraftNode::Compare(*comparison)
            }
            Form::Count(set) => {
                self.require(expr, NUMBER, needed)?;
                let member = self.table().unknown();
                let set_type = self.table().built(Constructor::Function, member, TRUTH);
                self.check(set, set_type)?;
                DraftNode::Count
            }
            Form::Pair(first, second) => {
                let halves = self.table().split(needed, Constructor::Pair);
                let halves = halves.ok_or_else(|| self.wrong_form(expr, "a pair", needed))?;
                self.check(first, halves.0)?;
                self.check(second, halves.1)?;
                DraftNode::Pair
            }
            Form::First(pair) => {
                let other = self.table().unknown();
                let pair_type = self.table().built(Constructor::Pair, needed, other);
                self.check(pair, pair_type)?;
                DraftNode::First
            }
            Form::Second(pair) => {
                let other = self.table().unknown();
                let pair_type = self.table().built(Constructor::Pair, other, needed);
                self.check(pair, pair_type)?;
                DraftNode::Second
            }
        };
        self.nodes.push(node);
        Ok(())
    }

    fn check_pointwise(&mut self, expr: &'a Expr, needed: TypeId) -> Result<(), TypeError> {
        let result = self.table().result(needed);
        if self.table().is_unknown(result) {
            self.pointwise.push((expr, needed));
        } else {
            self.require_conjoinable(expr, needed)?;
        }
        expr.parts()
            .try_for_each(|operand| self.check(operand, needed))
    }

    fn check_finished(
        &mut self,
        expr: &Expr,
        formula: Formula,
        needed: TypeId,
    ) -> Result<(), TypeError> {
        let found = self.table().known(&formula.ty());
        self.require(expr, found, needed)?;
        self.nodes.push(DraftNode::Finished(formula));
        Ok(())
    }

    fn check_binding(
        &mut self,
        expr: &'a Expr,
        binder: Binder,
        parameter: &'a Parameter,
        body: &'a Expr,
        needed: TypeId,
    ) -> Result<DraftNode, TypeError> {
        let (variable, body_type) = match binder {
            Binder::Lambda => {
                let parts = self.table().split(needed, Constructor::Function);
                parts.ok_or_else(|| self.wrong_form(expr, "a function", needed))?
            }
            Binder::ForAll | Binder::Exists => {
                self.require(expr, TRUTH, needed)?;
                (self.table().unknown(), TRUTH)
            }
            Binder::Iota => (needed, TRUTH),
        };
        if let Some(ty) = &parameter.ty {
            let stated = self.table().known(ty);
            if self.table().unify(stated, variable).is_err() {
                let message = format!(
                    "`{}` is stated to have type {ty}, but its place needs {}",
                    parameter.name,
                    self.inference.table.show(variable)
                );
                return Err(TypeError::new(parameter.span, message));
            }
        }
        self.variables.push((&parameter.name, variable));
        self.check(body, body_type)?;
        self.variables.pop();
        Ok(DraftNode::Bind(binder, parameter.name.clone(), variable))
    }

    fn check_name(
        &mut self,
        expr: &'a Expr,
        name: &'a SmolStr,
        is_quoted: bool,
        needed: TypeId,
    ) -> Result<(), TypeError> {
        if is_quoted {
            return self.check_constant(expr, name.clone(), needed);
        }
        let mut variables = self.variables.iter().rev().enumerate();
        if let Some((index, &(_, found))) = variables.find(|(_, (bound, _))| bound == name) {
            self.nodes
                .push(DraftNode::Finished(Formula::variable(index as u32)));
            return self.require(expr, found, needed);
        }
        match (self.scope)(name) {
            Some(Definition::Expr(body)) => self.check_definition(expr, name, body, needed),
            Some(Definition::AnyType(constant)) => {
                self.nodes.push(DraftNode::Constant(constant, needed));
                Ok(())
            }
            None if name.starts_with('$') => Err(TypeError::new(
                expr.span,
                format!("`{name}` means nothing in this formula"),
            )),
            None => self.check_constant(expr, name.clone(), needed),
        }
    }

    fn check_definition(
        &mut self,
        expr: &Expr,
        name: &'a str,
        body: &'a Expr,
        needed: TypeId,
    ) -> Result<(), TypeError> {
        if self.expanding.contains(&name) {
            let message =
                format!("`{name}` is defined by itself; for the constant, write `\"{name}\"`");
            return Err(TypeError::new(expr.span, message));
        }
        // The definition sees none of the variables at its use.
        let outer = std::mem::take(&mut self.variables);
        self.expanding.push(name);
        self.check(body, needed).map_err(|error| TypeError {
            span: expr.span,
            message: format!("in `{name}`, {}", error.message),
            ..error
        })?;
        self.expanding.pop();
        self.variables = outer;
        Ok(())
    }

    fn check_constant(
        &mut self,
        expr: &Expr,
        name: SmolStr,
        needed: TypeId,
    ) -> Result<(), TypeError> {
        let inference = &mut *self.inference;
        let known = match inference.constants.get(&name) {
            Some(known) => *known,
            None => {
                let known = match inference.fixed.and_then(|fixed| fixed.type_of(&name)) {
                    Some(ty) => ConstantUse {
                        ty: inference.table.known(ty),
                        first: None,
                    },
                    None => ConstantUse {
                        ty: needed,
                        first: Some(expr.span),
                    },
                };
                inference.constants.insert(name.clone(), known);
                self.new_constants.push(name.clone());
                known
            }
        };
        if let Err(mismatch) = self.table().unify(known.ty, needed) {
            let subject = format!("the constant `{name}`");
            let error = self.mismatch(&subject, expr.span, mismatch, known.ty, needed);
            let earlier = known.first;
            return Err(TypeError { earlier, ..error });
        }
        self.nodes.push(DraftNode::Constant(name, known.ty));
        Ok(())
    }

    fn check_application(&mut self, expr: &'a Expr, needed: TypeId) -> Result<(), TypeError> {
        let mut head = expr;
        let mut applications = SmallVec::<[(&Expr, &Expr); 4]>::new();
        while let Form::Apply(function, argument) = &head.form {
            applications.push((function, argument));
            head = function;
        }
        let mut found = self.table().unknown();
        self.check(head, found)?;
        let constant = match self.nodes.last() {
            Some(DraftNode::Constant(name, _)) => Some(name.clone()),
            _ => None,
        };
        self.depth += applications.len();
        for (function, argument) in applications.iter().rev() {
            let Some((parameter, result)) = self.table().split(found, Constructor::Function) else {
                let message = format!(
                    "`{}` has type {} and takes no argument, but it is given `{}`",
                    quote(function),
                    self.inference.table.show(found),
                    quote(argument)
                );
                return Err(self.citing(TypeError::new(expr.span, message), &constant));
            };
            self.check(argument, parameter).map_err(|error| {
                if error.span == argument.span {
                    self.citing(error, &constant)
                } else {
                    error
                }
            })?;
            self.nodes.push(DraftNode::Apply);
            found = result;
        }
        self.depth -= applications.len();
        self.require(expr, found, needed)
            .map_err(|error| self.citing(error, &constant))
    }

    /// Adds to an error the type that an applied constant got elsewhere, which may be the real slip.
    fn citing(&self, mut error: TypeError, constant: &Option<SmolStr>) -> TypeError {
        if let Some(name) = constant
            && let Some(known) = self.inference.constants.get(name)
            && error.earlier.is_none()
        {
            let ty = self.inference.table.show(known.ty);
            error.message += &format!("; the constant `{name}` has type {ty}");
            error.earlier = known.first;
        }
        error
    }

    fn require(&mut self, expr: &Expr, found: TypeId, needed: TypeId) -> Result<(), TypeError> {
        self.table().unify(found, needed).map_err(|mismatch| {
            let subject = format!("`{}`", quote(expr));
            self.mismatch(&subject, expr.span, mismatch, found, needed)
        })
    }

    fn mismatch(
        &self,
        subject: &str,
        span: Span,
        mismatch: Mismatch,
        found: TypeId,
        needed: TypeId,
    ) -> TypeError {
        let table = &self.inference.table;
        let message = match mismatch {
            Mismatch::Different => format!(
                "{subject} has type {}, but its place needs {}",
                table.show(found),
                table.show(needed)
            ),
            Mismatch::Circular => format!("{subject} would need a type that contains itself"),
            Mismatch::TooLarge => return TypeError::too_large(span),
        };
        TypeError::new(span, message)
    }

    /// The error for a function or a pair where neither fits. It shows the part's own type if it has one.
    fn wrong_form(&mut self, expr: &'a Expr, form: &str, needed: TypeId) -> TypeError {
        let needed = self.inference.table.show(needed);
        let own = self.table().unknown();
        if let Err(inner) = self.check(expr, own) {
            return inner;
        }
        self.assume_proposition(own);
        let own = self.inference.table.show(own);
        let message = format!(
            "`{}` is {form}, of type {own}, but its place needs {needed}",
            quote(expr)
        );
        TypeError::new(expr.span, message)
    }
}

fn quote(expr: &Expr) -> String {
    shorten(&expr.to_string(), 80).into_owned()
}
