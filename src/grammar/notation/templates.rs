//! Writes out the templates among annotations, and refuses designators that designate nothing.

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use crate::base::budget::deep;
use crate::base::text::{Problem, nearest};
use crate::grammar::extent::Extent;
use crate::syntax::notation::{Annotation, Designator, Statement, Term};
use crate::syntax::tree::Name;

#[derive(Default)]
pub(super) struct Templates(FxHashMap<SmolStr, (Vec<Name>, Vec<Annotation>)>);

/// The parameters of the template that is being written out, with their arguments.
type Arguments<'a> = &'a [(&'a Name, Designator)];

impl Templates {
    pub(super) fn define(
        &mut self,
        name: &Name,
        parameters: Vec<Name>,
        body: Vec<Annotation>,
    ) -> Result<(), Problem> {
        match self.0.insert(name.text.clone(), (parameters, body)) {
            None => Ok(()),
            Some(_) => Err(name
                .span
                .problem(format!("the template `{}` is already defined", name.text))),
        }
    }

    /// The annotations without any call, and with every path flat and begun by an arrow.
    pub(super) fn expand(
        &self,
        annotations: &[Annotation],
        extent: &mut Extent,
    ) -> Result<Vec<Annotation>, Problem> {
        extent.begin();
        self.all(annotations, &[], extent)
    }

    fn all(
        &self,
        written: &[Annotation],
        arguments: Arguments<'_>,
        extent: &mut Extent,
    ) -> Result<Vec<Annotation>, Problem> {
        let mut expanded = Vec::new();
        for annotation in written {
            extent.enter(annotation.span)?;
            expanded.extend(deep(|| self.one(annotation, arguments, extent))?);
            extent.leave();
        }
        Ok(expanded)
    }

    fn one(
        &self,
        written: &Annotation,
        arguments: Arguments<'_>,
        extent: &mut Extent,
    ) -> Result<Vec<Annotation>, Problem> {
        let mut operands = substitute_all(written.designators(), arguments, extent)?;
        let statement = match &written.statement {
            Statement::Call(name, _) => return self.call(name, operands, extent),
            Statement::Choice(alternatives) if alternatives.len() == 1 => {
                return self.all(&alternatives[0], arguments, extent);
            }
            Statement::Choice(alternatives) => Statement::Choice(
                alternatives
                    .iter()
                    .map(|all| self.all(all, arguments, extent))
                    .collect::<Result<_, _>>()?,
            ),
            Statement::Equation(_) => Statement::Equation([operands.remove(0), operands.remove(0)]),
            Statement::Membership(_) => {
                Statement::Membership([operands.remove(0), operands.remove(0)])
            }
            Statement::Constraint(wanted, relation, _) => {
                Statement::Constraint(*wanted, *relation, operands)
            }
            Statement::Complete(_) => Statement::Complete(operands.remove(0)),
            Statement::Bounding => Statement::Bounding,
        };
        let annotation = Annotation {
            statement,
            span: written.span,
        };
        let operands = annotation.designators();
        if !operands.is_empty() && !operands.iter().any(is_place) {
            return Err(written.span.problem(format!(
                "`{annotation}` has no arrow, so it says nothing of any f-structure; a template is called with `@`"
            )));
        }
        Ok(vec![annotation])
    }

    fn call(
        &self,
        name: &Name,
        given: Vec<Designator>,
        extent: &mut Extent,
    ) -> Result<Vec<Annotation>, Problem> {
        let Some((parameters, body)) = self.0.get(&name.text) else {
            let hint = nearest(&name.text, self.0.keys(), 1).pop();
            let hint = hint.map_or(String::new(), |near| format!("; did you mean `{near}`?"));
            return Err(name
                .span
                .problem(format!("there is no template `{}`{hint}", name.text)));
        };
        if parameters.len() != given.len() {
            let text = &name.text;
            let wanted = parameters.len();
            return Err(name.span.problem(format!(
                "`{text}` takes {wanted} argument(s), not {}",
                given.len()
            )));
        }
        self.all(
            body,
            &parameters.iter().zip(given).collect::<Vec<_>>(),
            extent,
        )
    }
}

/// Whether it is an arrow or a path.
pub(super) fn is_place(designator: &Designator) -> bool {
    matches!(designator.term, Term::Arrow(_) | Term::Path(_))
}

fn substitute_all(
    written: &[Designator],
    arguments: Arguments<'_>,
    extent: &mut Extent,
) -> Result<Vec<Designator>, Problem> {
    written
        .iter()
        .map(|part| deep(|| substitute(part, arguments, extent)))
        .collect()
}

fn substitute(
    written: &Designator,
    arguments: Arguments<'_>,
    extent: &mut Extent,
) -> Result<Designator, Problem> {
    extent.enter(written.span)?;
    let term = match &written.term {
        Term::Symbol(name) => match arguments
            .iter()
            .find(|(parameter, _)| name.is(&parameter.text))
        {
            Some((_, argument)) => substitute(argument, &[], extent)?.term,
            None if name.is_built_in() && !name.is("$word") => {
                return Err(name
                    .span
                    .problem("`$word` is the only built-in among annotations"));
            }
            None => written.term.clone(),
        },
        Term::Path(parts) => path(&substitute_all(parts, arguments, extent)?)?,
        Term::SemanticForm { parts, thematic } => {
            let parts = substitute_all(parts, arguments, extent)?;
            if !matches!(parts[0].term, Term::Symbol(_)) {
                return Err(parts[0].span.problem(format!(
                    "`{}` is no name, so it cannot be a predicate",
                    parts[0]
                )));
            }
            Term::SemanticForm {
                parts,
                thematic: *thematic,
            }
        }
        Term::Arrow(_) => written.term.clone(),
    };
    extent.leave();
    Ok(Designator {
        term,
        span: written.span,
    })
}

fn path(parts: &[Designator]) -> Result<Term, Problem> {
    if !is_place(&parts[0]) {
        let message = format!(
            "a path begins with ↑, ↓, ⇑ or ⇓ (^, !, ^^ or !!), not with `{}`",
            parts[0]
        );
        return Err(parts[0].span.problem(message));
    }
    if let Some(step) = parts[1..]
        .iter()
        .find(|step| !matches!(step.term, Term::Symbol(_) | Term::Path(_)))
    {
        return Err(step
            .span
            .problem(format!("`{step}` cannot be an attribute")));
    }
    Ok(match parts {
        [only] => only.term.clone(),
        _ => Term::Path([parts[0].steps(), &parts[1..]].concat()),
    })
}
