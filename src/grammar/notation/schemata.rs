//! What each of LFG's functional schemata means. The defining ones are unifications; the others,
//! and completeness and coherence, are conditions that wait until they can be decided.

use std::collections::BTreeSet;

use smol_str::SmolStr;

use super::templates::is_place;
use super::write::At;
use crate::base::budget::deep;
use crate::base::text::{Problem, Span};
use crate::grammar::code::{Condition, Wording};
use crate::syntax::notation::{Annotation, Arrow, Designator, Statement, Term};
use crate::syntax::tree::{Form, Meaning};

const fn wording(principle: &'static str, between: &'static str, after: &'static str) -> Wording {
    Wording {
        principle: SmolStr::new_static(principle),
        between: SmolStr::new_static(between),
        after: SmolStr::new_static(after),
    }
}

/// Each use of a semantic form is unique, and licenses the functions that it governs.
const SEMANTIC_FORM: (Condition, Wording) = (
    Condition::Licence,
    wording("uniqueness", "is used twice as one", ""),
);

/// A semantic form requires each function that it governs, and a thematic one with a form of its own.
const COMPLETENESS: (Condition, Wording) = (
    Condition::Required,
    wording("completeness", "lacks its", ""),
);

/// A function that any semantic form of the grammar governs must be licensed wherever it stands.
const COHERENCE: (Condition, Wording) = (
    Condition::Licensed,
    wording(
        "coherence",
        "does not govern",
        "is governed by no semantic form",
    ),
);

/// What the semantic forms of the whole grammar govern.
#[derive(Default)]
pub(super) struct Government {
    pub(super) functions: BTreeSet<SmolStr>,
    /// The attributes under which a form with arguments stands.
    predicates: BTreeSet<SmolStr>,
}

/// The path and the parts of the semantic form that an equation gives to it.
fn predication([left, right]: &[Designator; 2]) -> Option<(&[Designator], &[Designator], usize)> {
    match (&left.term, &right.term) {
        (Term::Path(path), Term::SemanticForm { parts, thematic })
        | (Term::SemanticForm { parts, thematic }, Term::Path(path)) => {
            Some((path, parts, *thematic))
        }
        _ => None,
    }
}

impl Government {
    pub(super) fn learn(&mut self, annotation: &Annotation) {
        annotation.walk(&mut |annotation| {
            let Statement::Equation(sides) = &annotation.statement else {
                return;
            };
            let Some((path, [_, arguments @ ..], _)) = predication(sides) else {
                return;
            };
            let text = |step: &Designator| Some(step.as_symbol()?.text.clone());
            for argument in arguments.iter().filter(|argument| is_place(argument)) {
                self.functions.extend(
                    argument
                        .steps()
                        .iter()
                        .skip(path.len() - 1)
                        .filter_map(text),
                );
                self.predicates.extend(path.last().and_then(text));
            }
        });
    }
}

/// Gathers the steps that the annotations of one entry or rule come to.
pub(super) struct Steps<'a> {
    government: &'a Government,
    pub(super) steps: Vec<Meaning>,
    variables: usize,
}

/// What the metavariables stand for at one node.
pub(super) type Arrows = [(Arrow, Meaning)];

impl<'a> Steps<'a> {
    pub(super) fn new(government: &'a Government) -> Self {
        Steps {
            government,
            steps: Vec::new(),
            variables: 0,
        }
    }

    pub(super) fn fresh(&mut self, span: Span) -> Meaning {
        self.variables += 1;
        At(span).variable("value", self.variables)
    }

    pub(super) fn unify(&mut self, left: Meaning, right: Meaning, span: Span) {
        self.steps
            .push(At(span).blame("uniqueness", At(span).both(left, right)));
    }

    pub(super) fn add(
        &mut self,
        annotations: &[Annotation],
        arrows: &Arrows,
    ) -> Result<(), Problem> {
        annotations
            .iter()
            .try_for_each(|annotation| deep(|| self.annotation(annotation, arrows)))
    }

    fn annotation(&mut self, annotation: &Annotation, arrows: &Arrows) -> Result<(), Problem> {
        let span = annotation.span;
        let at = At(annotation.span);
        match &annotation.statement {
            Statement::Equation(sides @ [left, right]) => match (predication(sides), &left.term) {
                (Some((path, parts, thematic)), _) => {
                    self.predicate(path, parts, thematic, arrows)?
                }
                (None, Term::Path(path)) => {
                    let value = self.locate(right, arrows)?;
                    self.assign(path, value, arrows)?;
                }
                (None, _) => {
                    let value = self.locate(left, arrows)?;
                    self.assign(right.steps(), value, arrows)?;
                }
            },
            Statement::Membership([element, set]) => {
                if !is_place(set) {
                    return Err(set.span.problem(format!("`{set}` cannot be a set")));
                }
                let operands = [self.locate(element, arrows)?, self.locate(set, arrows)?];
                self.unify(operands[1].clone(), at.open_set(), span);
                self.steps.push(at.post(Condition::Member, operands));
            }
            Statement::Constraint(wanted, relation, operands) => {
                let mut all = vec![at.symbol(format_args!("the constraint {annotation}"))];
                for operand in operands {
                    all.push(route(operand, arrows)?);
                }
                self.steps
                    .push(at.post(Condition::Constraint(*wanted, *relation), all));
            }
            Statement::Choice(alternatives) => {
                let before = self.steps.len();
                let mut all = Vec::new();
                for alternative in alternatives {
                    self.add(alternative, arrows)?;
                    all.push(at.list(self.steps.split_off(before)));
                }
                self.steps.push(at.choice(all));
            }
            Statement::Complete(place) => self
                .steps
                .push(at.post(Condition::Complete, [route(place, arrows)?])),
            Statement::Bounding | Statement::Call(..) => {}
        }
        Ok(())
    }

    /// The value of a designator, which is made if it is not there yet.
    fn locate(&mut self, designator: &Designator, arrows: &Arrows) -> Result<Meaning, Problem> {
        match &designator.term {
            Term::Path(path) => self.follow(path, arrows),
            Term::SemanticForm { .. } => Err(designator.span.problem(
                "a semantic form is the value of an attribute, as in `(↑ attribute) = 'predicate'`",
            )),
            _ => constant(designator, arrows),
        }
    }

    fn follow(&mut self, path: &[Designator], arrows: &Arrows) -> Result<Meaning, Problem> {
        let mut place = self.locate(&path[0], arrows)?;
        for step in &path[1..] {
            let value = self.fresh(step.span);
            self.attribute(place, step, value.clone(), arrows)?;
            place = value;
        }
        Ok(place)
    }

    /// Gives a path its value. The attribute is unified along with it, so that a clash can name it.
    fn assign(
        &mut self,
        path: &[Designator],
        value: Meaning,
        arrows: &Arrows,
    ) -> Result<(), Problem> {
        let (front, last) = path.split_at(1.max(path.len() - 1));
        let place = self.follow(front, arrows)?;
        match last {
            [step] => drop(self.attribute(place, step, value, arrows)?),
            _ => self.unify(place, value, path[0].span),
        }
        Ok(())
    }

    /// Gives an f-structure an attribute, and returns its label.
    fn attribute(
        &mut self,
        host: Meaning,
        step: &Designator,
        value: Meaning,
        arrows: &Arrows,
    ) -> Result<Meaning, Problem> {
        let at = At(step.span);
        let functions = &self.government.functions;
        let label = match step.as_symbol() {
            Some(name) => at.symbol(&name.text),
            None => {
                let label = self.fresh(step.span);
                let named = deep(|| self.locate(step, arrows))?;
                let known = at.both(at.both(label.clone(), named), at.name("$present"));
                self.steps
                    .push(at.blame(format_args!("the attribute {step}"), known));
                label
            }
        };
        let member = label.as_name().map(|name| (name.clone(), value));
        self.unify(host.clone(), at.structure(member), step.span);
        let governed = at.post_worded(COHERENCE, [host, label.clone()]);
        match step.as_symbol() {
            Some(name) if functions.contains(&name.text) => self.steps.push(governed),
            Some(_) => {}
            None => {
                let any = at.form(Form::Disjunction(
                    functions.iter().map(|name| at.symbol(name)).collect(),
                ));
                self.steps.push(at.when(label.clone(), any, governed));
            }
        }
        Ok(label)
    }

    fn predicate(
        &mut self,
        path: &[Designator],
        parts: &[Designator],
        thematic: usize,
        arrows: &Arrows,
    ) -> Result<(), Problem> {
        let at = At(parts[0].span);
        let (front, last) = path.split_at(path.len() - 1);
        let host = self.follow(front, arrows)?;
        let form = self.fresh(at.0);
        self.steps
            .push(at.both(form.clone(), semantic_form(parts, front.len(), arrows)?));
        let label = self.attribute(host.clone(), &last[0], form.clone(), arrows)?;
        let mut governed = Vec::new();
        for (position, argument) in parts[1..]
            .iter()
            .enumerate()
            .filter(|(_, argument)| is_place(argument))
        {
            let (start, function) = argument
                .steps()
                .split_at(front.len().min(argument.steps().len()));
            let is_own = start
                .iter()
                .map(Designator::to_string)
                .eq(front.iter().map(Designator::to_string));
            if !is_own
                || function.is_empty()
                || function.iter().any(|step| step.as_symbol().is_none())
            {
                let message = format!(
                    "`{argument}` is no function of the f-structure that has this semantic form"
                );
                return Err(argument.span.problem(message));
            }
            let steps = function.iter().map(|step| constant(step, arrows));
            let route = at.list(
                [Ok(host.clone())]
                    .into_iter()
                    .chain(steps)
                    .collect::<Result<Vec<_>, _>>()?,
            );
            let needs = if position < thematic {
                label.clone()
            } else {
                at.list([])
            };
            self.steps
                .push(at.post_worded(COMPLETENESS, [form.clone(), route.clone(), needs]));
            governed.push(route);
        }
        let governs = last[0]
            .as_symbol()
            .is_none_or(|name| self.government.predicates.contains(&name.text));
        let governed = if governs {
            at.list(governed)
        } else {
            at.form(Form::Bottom)
        };
        self.steps
            .push(at.post_worded(SEMANTIC_FORM, [host, label, form, governed]));
        Ok(())
    }
}

/// The value of an arrow or a symbol.
fn constant(designator: &Designator, arrows: &Arrows) -> Result<Meaning, Problem> {
    let at = At(designator.span);
    match &designator.term {
        Term::Symbol(name) if name.is_built_in() => Ok(at.name(&name.text)),
        Term::Symbol(name) => Ok(at.symbol(&name.text)),
        Term::Arrow(arrow) => match arrows.iter().find(|(own, _)| own == arrow) {
            Some((_, value)) => Ok(value.clone()),
            None => Err(at
                .0
                .problem("↓ is a daughter's f-structure, and there is no daughter here")),
        },
        _ => Err(at.0.problem(format!(
            "expected a name or a plain path, found `{designator}`"
        ))),
    }
}

/// `'hand<(↑ a), (↑ b c)>'` as the term `hand(a, <b, c>)`. Its own f-structure is `depth` steps away.
fn semantic_form(parts: &[Designator], depth: usize, arrows: &Arrows) -> Result<Meaning, Problem> {
    let mut written = Vec::new();
    for part in parts {
        let steps = if is_place(part) {
            part.steps().get(depth..).unwrap_or_default()
        } else {
            part.steps()
        };
        let mut names = steps
            .iter()
            .map(|step| constant(step, arrows))
            .collect::<Result<Vec<_>, _>>()?;
        written.push(if names.len() == 1 {
            names.remove(0)
        } else {
            At(part.span).list(names)
        });
    }
    Ok(if written.len() == 1 {
        written.remove(0)
    } else {
        At(parts[0].span).form(Form::Application(written))
    })
}

/// A designator as a condition holds it, to look it up later: a list of a value and attributes,
/// each a symbol or such a list itself.
fn route(designator: &Designator, arrows: &Arrows) -> Result<Meaning, Problem> {
    let step = |step: &Designator| match &step.term {
        Term::Path(_) => deep(|| route(step, arrows)),
        Term::SemanticForm { parts, .. } => semantic_form(parts, 1, arrows),
        _ => constant(step, arrows),
    };
    Ok(At(designator.span).list(
        designator
            .steps()
            .iter()
            .map(step)
            .collect::<Result<Vec<_>, _>>()?,
    ))
}
