//! HPSG: a schema is a rule whose mother must then satisfy every principle.

use super::write::At;
use crate::base::text::Problem;
use crate::grammar::extent::Extent;
use crate::syntax::notation::Notation;
use crate::syntax::tree::{Declaration, Form, Meaning, Name, Sense};

fn template_name(principle: &Name) -> Name {
    At(principle.span).bare(format_args!("principle {}", principle.text))
}

/// A principle as a function from the mother and the list of its daughters to a description of the mother.
pub(super) fn template((name, meaning): (Name, Meaning)) -> Declaration {
    let at = At(name.span);
    let mother = at.variable("mother", 0);
    let meaning = match meaning.form {
        Form::Function { .. } => meaning,
        _ => at.function(vec![mother.clone(), at.name("_")], at.both(mother, meaning)),
    };
    Declaration::Let {
        name: template_name(&name),
        meaning,
    }
}

pub(super) fn rule(
    schema: Notation,
    principles: &[(Name, Meaning)],
    extent: &mut Extent,
) -> Result<Option<Declaration>, Problem> {
    let Notation::Schema {
        name,
        mother,
        daughters,
        meaning,
        cost,
    } = schema
    else {
        return Ok(None);
    };
    extent.add(principles.len() * (daughters.len() + 10), name.span)?;
    let at = At(name.span);
    let sign = at.variable("mother", 0);
    let signs: Vec<Meaning> = (0..daughters.len())
        .map(|number| at.variable("daughter", number))
        .collect();
    let built = at.both(sign.clone(), at.apply(meaning, signs.clone()));
    let mut steps = vec![at.blame(format_args!("the {} schema", name.text), built)];
    for (principle, _) in principles {
        let at = At(principle.span);
        let template = at.form(Form::Name(template_name(principle)));
        let obeyed = at.both(
            sign.clone(),
            at.apply(template, [sign.clone(), at.list(signs.clone())]),
        );
        steps.push(at.blame(
            format_args!(
                "the {} principle in the {} schema",
                principle.text, name.text
            ),
            obeyed,
        ));
    }
    let meaning = Some(at.function(signs, at.sequence(steps, sign)));
    Ok(Some(Declaration::Rule {
        mother,
        daughters,
        sense: Sense {
            meaning,
            cost,
            ..Sense::default()
        },
    }))
}
