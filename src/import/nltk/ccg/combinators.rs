//! What NLTK's combinators do with two categories. It is looser than textbook CCG: composition
//! checks only the direction of the main function, and matching ignores the direction of slashes.

use super::lexicon::{Category, Slash};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Combinator {
    /// `X/Y Y => X`
    Application,
    /// `X/Y Y/Z => X/Z`, and crossed, `X/Y Y\Z => X\Z`.
    Composition,
    /// `(X/Y)/Z Y/Z => X/Z` and `Y/Z (X\Y)/Z => X/Z`
    Substitution,
}

impl Combinator {
    pub(super) const ALL: [Combinator; 3] = [
        Combinator::Application,
        Combinator::Composition,
        Combinator::Substitution,
    ];

    /// The `Y` of the main function, and the slash that says on which side the other phrase stands.
    pub(super) fn wanted<'c, 'a>(
        self,
        function: &'c Category<'a>,
    ) -> Option<(Slash, &'c Category<'a>)> {
        let (result, slash, argument) = function.function()?;
        match self {
            Combinator::Application | Combinator::Composition => Some((slash, argument)),
            Combinator::Substitution => result.function().map(|(_, slash, inner)| (slash, inner)),
        }
    }

    /// The `Y` of the other phrase.
    pub(super) fn found<'c, 'a>(self, other: &'c Category<'a>) -> Option<&'c Category<'a>> {
        match self {
            Combinator::Application => Some(other),
            Combinator::Composition | Combinator::Substitution => {
                other.function().map(|(result, ..)| result)
            }
        }
    }

    pub(super) fn combine<'a>(
        self,
        function: &Category<'a>,
        other: &Category<'a>,
    ) -> Option<Category<'a>> {
        let (result, slash, argument) = function.function()?;
        if self == Combinator::Application {
            return fits(argument, other).then(|| result.clone());
        }
        let (found, other_slash, missing) = other.function()?;
        if !slash.composes || !other_slash.composes {
            return None;
        }
        let lacking = |result: &Category<'a>| Category::new(result, other_slash, missing);
        if self == Combinator::Composition {
            return fits(argument, found).then(|| lacking(result));
        }
        let (inner_result, inner_slash, wanted) = result.function()?;
        let is_barred = !inner_slash.is_forward && !other_slash.crosses && slash.crosses;
        let applies = slash.is_forward
            && other_slash.is_forward
            && argument.function().is_none()
            && argument == missing
            && wanted == found
            && !is_barred;
        applies.then(|| lacking(inner_result))
    }
}

/// Whether `found` has the shape of `wanted` and at least its subscripts.
pub(super) fn fits(wanted: &Category<'_>, found: &Category<'_>) -> bool {
    let has_subscripts =
        |asked: &[&str], given: &[&str]| asked.iter().all(|one| given.contains(one));
    agree(wanted, found, &has_subscripts, &|_, _| true)
}

pub(super) fn lean_alike(first: &Category<'_>, second: &Category<'_>) -> bool {
    agree(first, second, &|_, _| true, &|a, b| {
        a.is_forward == b.is_forward
    })
}

pub(super) fn have_same_subscripts(first: &Category<'_>, second: &Category<'_>) -> bool {
    agree(first, second, &|a, b| a == b, &|_, _| true)
}

fn agree(
    first: &Category<'_>,
    second: &Category<'_>,
    subscripts: &dyn Fn(&[&str], &[&str]) -> bool,
    slashes: &dyn Fn(Slash, Slash) -> bool,
) -> bool {
    match (first, second) {
        (Category::Primitive(name, own), Category::Primitive(other_name, other)) => {
            name == other_name && subscripts(own, other)
        }
        (Category::Function(a, slash, b), Category::Function(c, other, d)) => {
            slashes(*slash, *other)
                && agree(a, c, subscripts, slashes)
                && agree(b, d, subscripts, slashes)
        }
        _ => false,
    }
}

/// NLTK raises a primitive only beside a function of two or more arguments. This is the part of
/// such a function that takes the last one.
pub(super) fn raiser<'c, 'a>(neighbour: &'c Category<'a>) -> Option<&'c Category<'a>> {
    let functions = neighbour.spine().filter(|part| part.function().is_some());
    functions.skip(1).last()
}

/// `P => T/(T\P)`, where the raiser is `T\P`, perhaps with more subscripts on `P`.
pub(super) fn raise<'a>(primitive: &Category<'a>, raiser: &Category<'a>) -> Option<Category<'a>> {
    let (result, slash, argument) = raiser.function()?;
    if primitive.function().is_some() || !fits(primitive, argument) {
        return None;
    }
    let opposite = Slash {
        is_forward: !slash.is_forward,
        ..slash
    };
    Some(Category::new(
        result,
        opposite,
        &Category::new(result, slash, primitive),
    ))
}
