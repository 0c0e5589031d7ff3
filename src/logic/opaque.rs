//! Opaque arguments: a proposition, a property or a pair that a constant takes, as `believe` does in
//! `believe(ann, sing(bob))`. Such an argument counts by its form, not by its truth value. It is
//! split into a shape, `sing(_)`, and the entities in the shape's holes, `bob`. Two arguments are
//! the same if their shapes are, and their holes hold the same entities.

use smol_str::format_smolstr;

use super::formula::{Formula, Term};
use super::names::quote_if_needed;
use super::notation::Notation;
use super::types::Type;

/// Begins the name of the constant that marks a hole. No one can mean it as a name.
const HOLE: char = '\u{1}';

impl Type {
    /// Whether first-order logic has terms of this type: a base type other than `t`.
    pub(super) fn is_sort(&self) -> bool {
        matches!(self, Type::Entity | Type::Number | Type::Base(_))
    }
}

/// An opaque argument with holes for its entities.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Shape(Formula);

impl Shape {
    /// Splits an argument that stands under binders of these types. The holes come left to right.
    pub(super) fn split(argument: &Formula, binders: &[Type]) -> (Shape, Vec<Formula>) {
        let mut holes = Vec::new();
        let shape = cut_holes(&argument.eta_short(), 0, &mut binders.to_vec(), &mut holes);
        (Shape(shape), holes)
    }

    pub(super) fn formula(&self) -> &Formula {
        &self.0
    }

    /// The types of the holes, left to right.
    pub(super) fn hole_types(&self) -> Vec<Type> {
        let mut types = Vec::new();
        self.0.for_each_constant(&mut |name, ty| {
            if name.starts_with(HOLE) {
                types.push(ty.clone());
            }
        });
        types
    }

    /// The argument with these formulas in its holes.
    pub(super) fn filled(&self, mut holes: impl Iterator<Item = Formula>) -> Formula {
        self.0.replace_constants(&mut |name| {
            if name.starts_with(HOLE) {
                holes.next()
            } else {
                None
            }
        })
    }

    /// The text between the holes.
    pub(super) fn text(&self) -> ShapeText {
        let marker = Formula::constant(HOLE.to_string(), Type::Entity);
        let text = canonical_text(&self.filled(std::iter::repeat(marker)));
        ShapeText(
            text.split(&format!("\"{HOLE}\""))
                .map(str::to_owned)
                .collect(),
        )
    }
}

/// How a model writes an opaque argument: `[sing(b)]`, with its entities by their names there.
#[derive(Clone, Debug)]
pub(super) struct ShapeText(Vec<String>);

impl ShapeText {
    pub(super) fn hole_count(&self) -> usize {
        self.0.len() - 1
    }

    pub(super) fn with_entities(&self, entities: impl Iterator<Item = impl AsRef<str>>) -> String {
        let mut text = self.0[0].clone();
        for (entity, after) in entities.zip(&self.0[1..]) {
            match entity.as_ref().parse::<u64>() {
                Ok(_) => text += entity.as_ref(),
                Err(_) => text += &quote_if_needed(entity.as_ref()),
            }
            text += after;
        }
        text
    }
}

/// The formula in square brackets, written alike whatever its bound variables were called.
pub(super) fn canonical_text(formula: &Formula) -> String {
    let text = without_bound_names(&formula.eta_short()).write_untyped(Notation::Unicode);
    format!("[{}]", text.unwrap_or_default())
}

fn without_bound_names(formula: &Formula) -> Formula {
    let renamed = formula.map_parts(0, |part, _| without_bound_names(part));
    match renamed.term() {
        Term::Bind(binder, bound, body) => {
            Formula::bind(*binder, "x", bound.ty.clone(), body.clone())
        }
        _ => renamed,
    }
}

/// A hole is a largest term of a sort that uses none of the argument's own `depth` binders.
/// Descriptions and counts stay in the shape, so that what they denote does not substitute.
fn cut_holes(
    formula: &Formula,
    depth: u32,
    binders: &mut Vec<Type>,
    holes: &mut Vec<Formula>,
) -> Formula {
    if is_simple_term(formula)
        && !(0..depth.min(formula.open())).any(|index| formula.mentions(index))
    {
        let ty = formula.type_under(binders);
        if ty.is_sort() {
            holes.push(
                formula.map_free(0, &|index, below| Formula::variable(index + below - depth)),
            );
            return Formula::constant(format_smolstr!("{HOLE}{ty}"), ty);
        }
    }
    let outer = binders.len();
    if let Term::Bind(_, bound, _) = formula.term() {
        binders.push(bound.ty.clone());
    }
    let shape = formula.map_parts(depth, |part, depth| cut_holes(part, depth, binders, holes));
    binders.truncate(outer);
    shape
}

fn is_simple_term(formula: &Formula) -> bool {
    match formula.term() {
        Term::Variable(_) | Term::Constant(..) | Term::Number(_) => true,
        Term::Apply(..) => formula
            .term()
            .parts()
            .all(|part| crate::base::budget::deep(|| is_simple_term(part))),
        _ => false,
    }
}
