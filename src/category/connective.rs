//! The connectives, and all that is true of each one whatever it stands in: its sign, its gaps, the
//! polarity of its parts and the kind of its meaning. The slashes and the product are Lambek's, and
//! the rest are those of Morrill, Valentín and Fadda, *The Displacement Calculus*, with an island.
//!
//! A new connective starts here. The compiler then lists every other place that must learn of it.

use crate::feature::{Heap, Value};

/// Which of a phrase's gaps is meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Gap(u8);

impl Gap {
    pub(crate) const FIRST: Gap = Gap(0);
    /// How many gaps a phrase may have.
    pub(crate) const MOST: usize = 9;

    /// The gap that has this many gaps to its left.
    pub(crate) fn after(earlier: usize) -> Option<Gap> {
        (earlier < Gap::MOST).then_some(Gap(earlier as u8))
    }

    /// How many gaps stand to its left.
    pub(crate) fn index(self) -> usize {
        self.0.into()
    }
}

/// A mark, with a subscript for each gap after the first, and then a suffix.
macro_rules! numbered {
    ($mark:literal, $gap:expr, $suffix:literal) => {
        [
            concat!($mark, $suffix),
            concat!($mark, "₂", $suffix),
            concat!($mark, "₃", $suffix),
            concat!($mark, "₄", $suffix),
            concat!($mark, "₅", $suffix),
            concat!($mark, "₆", $suffix),
            concat!($mark, "₇", $suffix),
            concat!($mark, "₈", $suffix),
            concat!($mark, "₉", $suffix),
        ][$gap.index()]
    };
}
pub(crate) use numbered;

/// A connective without its parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Connective {
    Over,
    Under,
    Product,
    Up(Gap),
    Down(Gap),
    Wrap(Gap),
    Bridge(Gap),
    Split(Gap),
    Box,
}

/// A connective with its parts, in the order in which they are written. A part `P` is a category, a
/// formula of a proof, or a piece of a syntax tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Compound<P> {
    /// `b/a` makes a `b` with an `a` on its right.
    Over([P; 2]),
    /// `a\b` makes a `b` with an `a` on its left.
    Under([P; 2]),
    /// `a*b` is an `a` and then a `b`.
    Product([P; 2]),
    /// `b↑a` is a `b` once an `a` fills its gap.
    Up(Gap, [P; 2]),
    /// `a↓b` makes a `b` by filling the gap of an `a`.
    Down(Gap, [P; 2]),
    /// `a⊙b` is an `a` with a `b` in its gap.
    Wrap(Gap, [P; 2]),
    /// `^a` is an `a` whose gap is closed.
    Bridge(Gap, P),
    /// `ˇa` is an `a` with a gap opened anywhere.
    Split(Gap, P),
    /// `□a` is an `a` and an island.
    Box(P),
}

/// A pattern for the compounds that the Lambek calculus lacks. Unlike `_`, it takes in no new one.
macro_rules! beyond_lambek {
    () => {
        Compound::Up(..)
            | Compound::Down(..)
            | Compound::Wrap(..)
            | Compound::Bridge(..)
            | Compound::Split(..)
            | Compound::Box(_)
    };
}
pub(crate) use beyond_lambek;

/// What a compound means, word order aside. An argument has the opposite polarity to the whole, and
/// every other part the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind<P> {
    Function {
        result: P,
        argument: P,
    },
    Pair(P, P),
    /// The meaning and the features are those of the only part.
    Transparent(P),
}

impl Connective {
    /// Those that name a gap are given with this one.
    pub(crate) fn all(gap: Gap) -> [Connective; 9] {
        [
            Connective::Over,
            Connective::Under,
            Connective::Product,
            Connective::Up(gap),
            Connective::Down(gap),
            Connective::Wrap(gap),
            Connective::Bridge(gap),
            Connective::Split(gap),
            Connective::Box,
        ]
    }

    pub(crate) fn sign(self) -> &'static str {
        match self {
            Connective::Over => "/",
            Connective::Under => "\\",
            Connective::Product => "*",
            Connective::Up(gap) => numbered!("↑", gap, ""),
            Connective::Down(gap) => numbered!("↓", gap, ""),
            Connective::Wrap(gap) => numbered!("⊙", gap, ""),
            Connective::Bridge(gap) => numbered!("^", gap, ""),
            Connective::Split(gap) => numbered!("ˇ", gap, ""),
            Connective::Box => "□",
        }
    }

    /// The name of its ASCII form, such as `$up2`, if its sign needs one.
    pub(crate) fn ascii(self) -> Option<String> {
        let (name, gap) = match self {
            Connective::Over | Connective::Under | Connective::Product => return None,
            Connective::Up(gap) => ("$up", gap),
            Connective::Down(gap) => ("$down", gap),
            Connective::Wrap(gap) => ("$wrap", gap),
            Connective::Bridge(gap) => ("$bridge", gap),
            Connective::Split(gap) => ("$split", gap),
            Connective::Box => ("$box", Gap::FIRST),
        };
        Some(match gap {
            Gap::FIRST => name.to_owned(),
            _ => format!("{name}{}", gap.index() + 1),
        })
    }

    /// Whether it belongs to the Lambek calculus.
    pub(crate) fn is_lambek(self) -> bool {
        match self {
            Connective::Over | Connective::Under | Connective::Product => true,
            Connective::Up(_)
            | Connective::Down(_)
            | Connective::Wrap(_)
            | Connective::Bridge(_)
            | Connective::Split(_)
            | Connective::Box => false,
        }
    }

    /// The compound whose nth part is `part(n)`.
    pub(crate) fn with<P>(self, mut part: impl FnMut(usize) -> P) -> Compound<P> {
        match self {
            Connective::Over => Compound::Over([part(0), part(1)]),
            Connective::Under => Compound::Under([part(0), part(1)]),
            Connective::Product => Compound::Product([part(0), part(1)]),
            Connective::Up(gap) => Compound::Up(gap, [part(0), part(1)]),
            Connective::Down(gap) => Compound::Down(gap, [part(0), part(1)]),
            Connective::Wrap(gap) => Compound::Wrap(gap, [part(0), part(1)]),
            Connective::Bridge(gap) => Compound::Bridge(gap, part(0)),
            Connective::Split(gap) => Compound::Split(gap, part(0)),
            Connective::Box => Compound::Box(part(0)),
        }
    }

    /// The compound of these parts, if they are as many as it takes.
    pub(crate) fn of<P>(self, parts: impl IntoIterator<Item = P>) -> Option<Compound<P>> {
        let mut parts = parts.into_iter();
        let taken = self.with(|_| parts.next());
        let compound = taken.try_map(|_, part| part.ok_or(())).ok()?;
        parts.next().is_none().then_some(compound)
    }

    /// How many parts it takes.
    pub(crate) fn arity(self) -> usize {
        self.with(|_| ()).parts().len()
    }

    /// Whether the nth part is an argument, and so has the opposite polarity to the whole.
    pub(crate) fn is_argument(self, part: usize) -> bool {
        match self.with(|position| position).kind() {
            Kind::Function { argument, .. } => *argument == part,
            Kind::Pair(..) | Kind::Transparent(_) => false,
        }
    }
}

impl<P> Compound<P> {
    pub(crate) fn connective(&self) -> Connective {
        match *self {
            Compound::Over(_) => Connective::Over,
            Compound::Under(_) => Connective::Under,
            Compound::Product(_) => Connective::Product,
            Compound::Up(gap, _) => Connective::Up(gap),
            Compound::Down(gap, _) => Connective::Down(gap),
            Compound::Wrap(gap, _) => Connective::Wrap(gap),
            Compound::Bridge(gap, _) => Connective::Bridge(gap),
            Compound::Split(gap, _) => Connective::Split(gap),
            Compound::Box(_) => Connective::Box,
        }
    }

    /// One or two, as they are written. The sign stands before the last.
    pub(crate) fn parts(&self) -> &[P] {
        match self {
            Compound::Over(both)
            | Compound::Under(both)
            | Compound::Product(both)
            | Compound::Up(_, both)
            | Compound::Down(_, both)
            | Compound::Wrap(_, both) => both,
            Compound::Bridge(_, only) | Compound::Split(_, only) | Compound::Box(only) => {
                std::slice::from_ref(only)
            }
        }
    }

    #[inline]
    pub(crate) fn kind(&self) -> Kind<&P> {
        match self {
            Compound::Over([result, argument])
            | Compound::Under([argument, result])
            | Compound::Up(_, [result, argument])
            | Compound::Down(_, [argument, result]) => Kind::Function { result, argument },
            Compound::Product([left, right]) | Compound::Wrap(_, [left, right]) => {
                Kind::Pair(left, right)
            }
            Compound::Bridge(_, only) | Compound::Split(_, only) | Compound::Box(only) => {
                Kind::Transparent(only)
            }
        }
    }

    /// The same connective over references to the parts.
    pub(crate) fn as_ref(&self) -> Compound<&P> {
        self.connective().with(|position| &self.parts()[position])
    }

    /// The same connective over what `change` makes of each part and its position.
    pub(crate) fn map<'a, Q>(&'a self, mut change: impl FnMut(usize, &'a P) -> Q) -> Compound<Q> {
        self.connective()
            .with(|position| change(position, &self.parts()[position]))
    }

    /// As [`Compound::map`], from left to right and up to the first error.
    pub(crate) fn try_map<Q, E>(
        self,
        mut change: impl FnMut(usize, P) -> Result<Q, E>,
    ) -> Result<Compound<Q>, E> {
        let mut both = |[left, right]: [P; 2]| Ok([change(0, left)?, change(1, right)?]);
        Ok(match self {
            Compound::Over(parts) => Compound::Over(both(parts)?),
            Compound::Under(parts) => Compound::Under(both(parts)?),
            Compound::Product(parts) => Compound::Product(both(parts)?),
            Compound::Up(gap, parts) => Compound::Up(gap, both(parts)?),
            Compound::Down(gap, parts) => Compound::Down(gap, both(parts)?),
            Compound::Wrap(gap, parts) => Compound::Wrap(gap, both(parts)?),
            Compound::Bridge(gap, only) => Compound::Bridge(gap, change(0, only)?),
            Compound::Split(gap, only) => Compound::Split(gap, change(0, only)?),
            Compound::Box(only) => Compound::Box(change(0, only)?),
        })
    }

    /// The features of the nth part, among those of the whole. Two parts have a cons of theirs.
    pub(crate) fn features_of(
        &self,
        part: usize,
        whole: Option<Value>,
        heap: &Heap,
    ) -> Option<Value> {
        match self.kind() {
            Kind::Function { .. } | Kind::Pair(..) => heap.part(whole, part),
            Kind::Transparent(_) => whole,
        }
    }
}

/// Why no phrase can have a category.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Impossible {
    /// The argument brings more gaps than the result has.
    ArgumentHasMoreGaps,
    /// The first part lacks the gap that the connective names.
    PartLacks(Gap),
    /// The whole would lack the gap that the connective names.
    WholeLacks(Gap),
    TooManyGaps,
}

impl Compound<usize> {
    /// How many gaps a phrase of the whole has, when these are the gaps of the parts.
    pub(crate) fn gaps(self) -> Result<usize, Impossible> {
        let less = |a: usize, b: usize| a.checked_sub(b).ok_or(Impossible::ArgumentHasMoreGaps);
        let without = |gap: Gap, part: usize| match gap.index() < part {
            true => Ok(part - 1),
            false => Err(Impossible::PartLacks(gap)),
        };
        let holding = |gap: Gap, whole: usize| match gap.index() < whole {
            true => Ok(whole),
            false => Err(Impossible::WholeLacks(gap)),
        };
        let gaps = match self {
            Compound::Over([result, argument]) | Compound::Under([argument, result]) => {
                less(result, argument)?
            }
            Compound::Product([left, right]) => left + right,
            Compound::Up(gap, [result, argument]) => holding(gap, less(result, argument)? + 1)?,
            Compound::Down(gap, [argument, result]) => less(result, without(gap, argument)?)?,
            Compound::Wrap(gap, [outer, inner]) => without(gap, outer)? + inner,
            Compound::Bridge(gap, only) => without(gap, only)?,
            Compound::Split(gap, only) => holding(gap, only + 1)?,
            Compound::Box(only) => only,
        };
        if gaps > Gap::MOST {
            return Err(Impossible::TooManyGaps);
        }
        Ok(gaps)
    }
}

impl Compound<String> {
    /// The parts, which are already in any brackets that they need, with the sign.
    pub(crate) fn written(&self) -> String {
        let sign = self.connective().sign();
        match self.parts() {
            [left, right] => format!("{left}{sign}{right}"),
            only => format!("{sign}{}", only.concat()),
        }
    }
}
