//! Random well-typed formulas, and what holds of all of them.

use quickcheck::{Arbitrary, Gen};
use tacg::{Budget, Notation, Type};

use crate::{formula, seeded};

/// The text of a formula with every bracket and every variable's type.
#[derive(Clone, Debug)]
struct Written(String);

impl Arbitrary for Written {
    fn arbitrary(random: &mut Gen) -> Self {
        let argument = any_type(random, 2);
        let ty = match below(random, 2) {
            0 => Type::Truth,
            _ => Type::function(argument, Type::Truth),
        };
        let body = of_type(random, &ty, &mut Vec::new(), 5);
        Written(format!("(λwhole:({ty}). whole)({body})"))
    }
}

fn below(random: &mut Gen, bound: usize) -> usize {
    *random.choose(&(0..bound).collect::<Vec<_>>()).unwrap()
}

fn any_type(random: &mut Gen, depth: usize) -> Type {
    match below(random, if depth == 0 { 5 } else { 9 }) {
        0..=2 => Type::Entity,
        3 => Type::Truth,
        4 => Type::named("v"),
        5 => Type::pair(any_type(random, depth - 1), any_type(random, depth - 1)),
        6 => Type::function(any_type(random, depth - 1), any_type(random, depth - 1)),
        _ => Type::function(any_type(random, depth - 1), Type::Truth),
    }
}

type Scope = Vec<(&'static str, Type)>;

fn binding(
    random: &mut Gen,
    sign: &str,
    types: (&Type, &Type),
    scope: &mut Scope,
    depth: usize,
) -> String {
    let name = *random.choose(&["x", "y", "P", "太郎"]).unwrap();
    scope.push((name, types.0.clone()));
    let body = of_type(random, types.1, scope, depth.saturating_sub(1));
    scope.pop();
    format!("({sign}{name}:({}). {body})", types.0)
}

fn leaf(random: &mut Gen, ty: &Type, scope: &Scope) -> String {
    let name = scope
        .get(below(random, scope.len() + 1))
        .map(|(name, _)| *name);
    match scope.iter().rfind(|(other, _)| Some(*other) == name) {
        Some((name, found)) if found == ty => name.to_string(),
        _ if *ty == Type::Entity => random
            .choose(&["ann", "\"x\"", "\"New York\"", "\"all\""])
            .unwrap()
            .to_string(),
        _ => format!("\"a {ty}\""),
    }
}

fn of_type(random: &mut Gen, ty: &Type, scope: &mut Scope, depth: usize) -> String {
    if depth == 0 {
        return leaf(random, ty, scope);
    }
    let other = any_type(random, 1);
    let choice = below(random, 12);
    let sign = *random.choose(&["∧", "∨", "→", "↔"]).unwrap();
    let mut part = |ty: &Type| of_type(random, ty, scope, depth - 1);
    match (ty, choice) {
        (_, 0..=2) => format!(
            "{}({})",
            part(&Type::function(other.clone(), ty.clone())),
            part(&other)
        ),
        (_, 3) => format!("π1({})", part(&Type::pair(ty.clone(), other))),
        (Type::Truth, 4..=6) => format!("({} {sign} {})", part(ty), part(ty)),
        (Type::Truth, 7) => format!("(¬{})", part(ty)),
        (Type::Truth, 8) => format!("({} = {})", part(&other), part(&other)),
        (Type::Truth, 9) => format!("(count({}) > 2)", part(&Type::function(other, Type::Truth))),
        (Type::Truth, 10) => binding(random, "∀", (&other, ty), scope, depth),
        (Type::Truth, _) => binding(random, "∃", (&other, ty), scope, depth),
        (Type::Function(parts), 4) if parts.1 == Type::Truth => {
            format!("({} ∧ {})", part(ty), part(ty))
        }
        (Type::Function(parts), _) => binding(random, "λ", (&parts.0, &parts.1), scope, depth),
        (Type::Pair(parts), _) => format!("⟨{}, {}⟩", part(&parts.0), part(&parts.1)),
        (_, 4) => binding(random, "ι", (ty, &Type::Truth), scope, depth),
        _ => leaf(random, ty, scope),
    }
}

#[test]
fn a_printed_formula_reads_back_equal() {
    fn property(written: Written) {
        let given = formula(&written.0);
        for shown in [given.normal_form(Budget::default()).unwrap(), given] {
            for notation in [Notation::Unicode, Notation::Ascii] {
                assert_eq!(formula(&shown.write(notation).unwrap()), shown);
            }
        }
    }
    seeded::check(500, property as fn(Written));
}

#[test]
fn normalising_keeps_the_type_and_leaves_nothing_to_reduce() {
    fn property(written: Written) {
        let given = formula(&written.0);
        let normal = given.normal_form(Budget::default()).unwrap();
        assert_eq!(normal.ty(), given.ty());
        assert_eq!(
            normal.normal_form(Budget::default().with_steps(0)),
            Ok(normal)
        );
    }
    seeded::check(300, property as fn(Written));
}
