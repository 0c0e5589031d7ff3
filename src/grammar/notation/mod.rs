//! LFG and HPSG as notations: their declarations are written out as plain entries, rules and
//! templates, before anything is compiled. LFG follows Kaplan and Bresnan, *Lexical-Functional
//! Grammar: A Formal System for Grammatical Representation*.

mod adoption;
mod aliases;
mod constituents;
mod distance;
mod ends;
mod phrases;
mod principles;
mod schemata;
mod templates;
mod write;

use super::code::INERT;
use super::extent::Extent;
use crate::base::compile_meter::CompileMeter;
use crate::base::text::Problem;
use crate::syntax::notation::Notation;
use crate::syntax::tree::Declaration;
use write::At;

/// Leaves no [`Declaration::Notation`].
pub(super) fn expand(
    declarations: &mut Vec<Declaration>,
    meter: &CompileMeter,
    problems: &mut Vec<Problem>,
) {
    let mut functional = Vec::new();
    let mut schemata = Vec::new();
    let mut principles = Vec::new();
    let mut inert = Vec::new();
    for declaration in
        declarations.extract_if(.., |found| matches!(found, Declaration::Notation(_)))
    {
        let Declaration::Notation(notation) = declaration else {
            continue;
        };
        match *notation {
            Notation::Principle { name, meaning } => principles.push((name, meaning)),
            schema @ Notation::Schema { .. } => schemata.push(schema),
            Notation::Inert(labels) => inert.extend(labels),
            other => functional.push(other),
        }
    }
    let mut extent = Extent::of_notations(meter);
    for schema in schemata {
        match principles::rule(schema, &principles, &mut extent) {
            Ok(rule) => declarations.extend(rule),
            Err(problem) => return problems.push(problem),
        }
    }
    declarations.extend(principles.into_iter().map(principles::template));
    if let Some(at) = inert.first().map(|label| At(label.span)) {
        let labels = inert.iter().map(|label| At(label.span).symbol(&label.text));
        declarations.push(Declaration::Let {
            name: at.bare(INERT),
            meaning: at.list(labels),
        });
    }
    if !functional.is_empty() {
        let expanded = constituents::expand(functional, extent, declarations, problems);
        problems.extend(expanded.err());
    }
}
