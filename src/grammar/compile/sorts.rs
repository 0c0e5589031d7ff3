//! From the `sort` declarations to the signature.

use crate::base::text::{Problem, Span};
use crate::feature::{Hierarchy, HierarchyError, Signature, Symbol, Vocabulary};
use crate::syntax::tree::{Declaration, Name};

/// How many pairs of a sort and a parent, or of a sort and an attribute, may be declared.
const LINKS: usize = 2_000_000;

/// The sorts and their attributes, or `None` if there can be no hierarchy.
pub(super) fn vocabulary(
    declarations: &[Declaration],
    problems: &mut Vec<Problem>,
) -> Option<Vocabulary> {
    let declared = declarations
        .iter()
        .filter_map(|declaration| match declaration {
            Declaration::Sort {
                sorts,
                parents,
                attributes,
            } => Some((sorts, parents, attributes)),
            _ => None,
        });
    let mut count = 0;
    for (sorts, parents, attributes) in declared.clone() {
        count += sorts.len() * (parents.len() + attributes.len());
        if count > LINKS {
            let message = format!(
                "this is past the limit of {LINKS} links from sorts to their parents and attributes"
            );
            problems.push(sorts[0].span.problem(message));
            return None;
        }
    }
    let links = declared.clone().flat_map(|(sorts, parents, _)| {
        sorts.iter().flat_map(|sort| {
            [None]
                .into_iter()
                .chain(parents.iter().map(Some))
                .map(move |p| (sort, p))
        })
    });
    let texts = links
        .clone()
        .map(|(sort, parent)| (&*sort.text, parent.map(|parent| &*parent.text)));
    let mut signature = match Hierarchy::new(texts) {
        Ok((hierarchy, names)) => Signature::new(hierarchy, names),
        Err(error) => {
            let blamed = links.clone().find(|(sort, parent)| match &error {
                HierarchyError::Cycle(cycle) => {
                    sort.text == cycle[0] && parent.is_some_and(|p| p.text == cycle[1])
                }
                HierarchyError::TooLarge => true,
            });
            let span = blamed.map_or(Span::default(), |(sort, _)| sort.span);
            problems.push(span.problem(error.to_string()));
            return None;
        }
    };
    let mut appropriate = Vec::new();
    for (sorts, _, attributes) in declared.clone() {
        for (label, value) in attributes {
            let label = signature.names.intern(&label.text);
            let declared = signature
                .names
                .find(&value.text)
                .filter(|sort| signature.sorts.is_sort(*sort));
            if declared.is_none() && !value.is("_") {
                let message = format!(
                    "`{}` is not a declared sort; `_` allows any value",
                    value.text
                );
                problems.push(value.span.problem(message));
            }
            appropriate.extend(
                sorts
                    .iter()
                    .map(|sort| (label, signature.names.intern(&sort.text), declared)),
            );
        }
    }
    if let Err(error) = signature.declare(appropriate) {
        problems.extend(
            declared
                .take(1)
                .map(|(sorts, ..)| sorts[0].span.problem(error.to_string())),
        );
        return None;
    }
    Some(Vocabulary::new(signature))
}

/// The label as a symbol. `sort`, that of its structure so far, is narrowed to the one it implies.
pub(super) fn attribute(
    label: &Name,
    sort: &mut Symbol,
    vocabulary: &mut Vocabulary,
) -> Result<Symbol, Problem> {
    let symbol = vocabulary.intern(&label.text);
    let signature = &vocabulary.signature;
    let Some(bearer) = signature.bearer(symbol) else {
        let declared = signature
            .attributes()
            .map(|attribute| vocabulary.text(attribute));
        let hint = crate::base::text::nearest(&label.text, declared, 1).pop();
        let hint = hint.map_or(String::new(), |near| format!("; did you mean `{near}`?"));
        return Err(label
            .span
            .problem(format!("no sort has the attribute `{}`{hint}", label.text)));
    };
    if bearer != Symbol::TOP {
        *sort = signature.sorts.meet(*sort, bearer).ok_or_else(|| {
            let [sort, bearer] = [*sort, bearer].map(|symbol| vocabulary.text(symbol));
            label.span.problem(format!(
                "`{}` is an attribute of `{bearer}`, not of `{sort}`",
                label.text
            ))
        })?;
    }
    Ok(symbol)
}
