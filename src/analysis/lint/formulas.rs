//! Slips in formulas that are well typed all the same, such as a binder or an argument too few.

use rustc_hash::FxHashSet;

use super::warnings::{Kind, Warnings};
use crate::grammar::Texts;
use crate::logic::Expr;
use crate::syntax::tree::{Declaration, SemanticDeclaration};

pub(super) fn check(texts: &Texts, warnings: &mut Warnings) {
    let mut declared = FxHashSet::default();
    for declaration in texts
        .declarations
        .iter()
        .filter_map(Declaration::as_semantic)
    {
        match declaration {
            SemanticDeclaration::Const { constants, .. } => {
                declared.extend(constants.iter().map(|name| &*name.text));
            }
            SemanticDeclaration::Let { name, .. } => _ = declared.insert(&*name.text),
            _ => {}
        }
    }
    for formula in texts.declarations.iter().filter_map(formula_of) {
        for problem in formula.warnings() {
            let span = problem.span;
            let source = texts.sources[span.source as usize].text();
            if !declared.contains(&source[span.start as usize..span.end as usize]) {
                warnings.add(Kind::Formula, span, problem.message);
            }
        }
    }
}

/// A `translate` clause is left out, since the variables of its pattern are free in its formula.
fn formula_of(declaration: &Declaration) -> Option<&Expr> {
    match declaration {
        Declaration::Rule { sense, .. } => sense.formula.as_deref(),
        Declaration::Semantic(semantic) => match &**semantic {
            SemanticDeclaration::Axiom(formula) | SemanticDeclaration::Let { formula, .. } => {
                Some(formula)
            }
            _ => None,
        },
        other => other.as_entry()?.1.formula.as_deref(),
    }
}
