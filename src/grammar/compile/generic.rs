//! Writes out `∀X. CATEGORY` without a list. `X` is each basic category and each `cat` name at
//! which the entry's formula has a type.

use rustc_hash::FxHashSet;

use super::categories::CategoryCompiler;
use super::formulas::{Definitions, definitions, lexical_name};
use super::names::Names;
use super::sorts;
use super::types::CategoryTypes;
use crate::base::compile_meter::CompileMeter;
use crate::base::text::{Problem, Source};
use crate::feature::Heap;
use crate::grammar::discontinuity::declared_gaps;
use crate::grammar::extent::Extent;
use crate::logic::{Expr, TypeInference};
use crate::syntax::tree::{Category, CategoryForm, Declaration, Name, SemanticDeclaration};

/// Makes the category of each entry with such a `∀` the `;` of its instances.
pub(in crate::grammar) fn expand(
    declarations: &mut Vec<Declaration>,
    sources: &[Source],
    meter: &CompileMeter,
    problems: &mut Vec<Problem>,
) {
    let is_generic = |it: &Declaration| it.as_entry().is_some_and(|it| it.1.generic.is_some());
    if !declarations.iter().any(is_generic) {
        return;
    }
    let candidates = candidates(declarations, sources, meter, problems);
    let mut chosen = fitting(&candidates, declarations, sources, meter).into_iter();
    declarations.retain_mut(|declaration| {
        let Some((category, sense)) = declaration.as_entry_mut() else {
            return true;
        };
        let Some(variable) = sense.generic.take() else {
            return true;
        };
        let instances = chosen.next().unwrap_or_default();
        if instances.is_empty() {
            problems.push(variable.span.problem(format!(
                "there is no category for `{0}` at which this entry has a type; \
                 a list, as in `∀{0} ∈ {{s}}.`, needs no types and shows what is wrong at each",
                variable.text
            )));
            return false;
        }
        category.form = CategoryForm::Choice(instances);
        true
    });
}

/// An entry's formula, and its category at each name that the variable might stand for.
type Candidates<'a> = (Option<&'a Expr>, Vec<Category>);

fn candidates<'a>(
    declarations: &'a [Declaration],
    sources: &[Source],
    meter: &CompileMeter,
    problems: &mut Vec<Problem>,
) -> Vec<Candidates<'a>> {
    let types = CategoryTypes::new(declarations, sources, &mut Vec::new());
    let mut range: Vec<&str> = types.declared().into_iter().map(|it| it.0).collect();
    for declaration in declarations {
        if let Declaration::Cat {
            name, parameters, ..
        } = declaration
            && parameters.is_empty()
        {
            range.push(&name.text);
        }
    }
    let mut extent = Extent::of_notations(meter);
    let mut all = Vec::new();
    for (body, sense) in declarations.iter().filter_map(Declaration::as_entry) {
        let Some(variable) = &sense.generic else {
            continue;
        };
        let size = body.size().saturating_mul(range.len());
        if let Err(problem) = extent.add(size, body.span) {
            problems.push(problem);
            break;
        }
        let instance = |text: &&str| {
            let text = (*text).into();
            body.instance(variable, &Category::named(Name { text, ..**variable }))
        };
        let formula = sense.formula.as_deref();
        all.push((formula, range.iter().filter_map(instance).collect()));
    }
    all
}

/// Of each entry's candidates, those that are well formed and well typed, each category once. The
/// mistakes in other declarations are left for when the grammar is compiled.
fn fitting(
    all: &[Candidates<'_>],
    declarations: &[Declaration],
    sources: &[Source],
    meter: &CompileMeter,
) -> Vec<Vec<Category>> {
    let ignored = &mut Vec::new();
    let Some(vocabulary) = sorts::vocabulary(declarations, ignored) else {
        return Vec::new();
    };
    let names = Names::new(declarations, sources, ignored);
    let mut heap = Heap::new(vocabulary);
    let is_defined = |name: &str| names.categories.contains_key(name);
    let table = declared_gaps(declarations, is_defined, &mut heap.vocabulary, ignored);
    let mut tester = Tester {
        categories: CategoryCompiler::new(&names, &mut heap, meter).of_phrases(table),
        heap,
        types: CategoryTypes::new(declarations, sources, ignored),
        definitions: definitions(declarations),
        inference: TypeInference::new(),
        extent: Extent::of_formulas(meter),
    };
    for declaration in declarations.iter().filter_map(Declaration::as_semantic) {
        if let SemanticDeclaration::Const { constants, ty } = declaration {
            for name in constants {
                let _ = tester.inference.declare(&name.text, ty, name.span);
            }
        }
    }
    all.iter()
        .map(|candidates| tester.fitting(candidates))
        .collect()
}

struct Tester<'a> {
    heap: Heap,
    categories: CategoryCompiler<'a>,
    types: CategoryTypes<'a>,
    definitions: Definitions<'a>,
    inference: TypeInference<'static>,
    extent: Extent,
}

impl<'a> Tester<'a> {
    fn fitting(&mut self, (formula, instances): &'a Candidates<'_>) -> Vec<Category> {
        let mut seen = FxHashSet::default();
        let mut kept = Vec::new();
        for instance in instances {
            let Ok((parts, features)) = self.categories.compile([instance], &mut self.heap) else {
                continue;
            };
            let tests = self.categories.well_formedness(&self.heap);
            if tests.entry(parts[0], true).is_ok()
                && seen.insert((parts[0], features))
                && self.has_type(*formula, parts[0])
            {
                kept.push(instance.clone());
            }
        }
        kept
    }

    fn has_type(&mut self, formula: Option<&Expr>, category: crate::category::Category) -> bool {
        let table = (&self.categories.table, &self.heap.vocabulary);
        let Ok(types) = self.types.of(category, table) else {
            return false;
        };
        let Some(formula) = formula else {
            return true;
        };
        types.iter().all(|ty| {
            // Each name that is written out is counted, whether the formula fits or not.
            let written_out = std::cell::Cell::new(0);
            let scope = |name: &str| {
                written_out.set(written_out.get() + 1);
                lexical_name(name, &self.definitions)
            };
            let fits = !self.extent.is_spent() && self.inference.fits(formula, ty, &scope);
            self.extent.add(written_out.get(), formula.span).is_ok() && fits
        })
    }
}
