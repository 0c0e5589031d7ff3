//! The whole phrase of an argument: the stretch of text that its meaning has words from.

use std::ops::Range;

use rustc_hash::FxHashMap;
use unicode_properties::{GeneralCategory, UnicodeGeneralCategory};

use super::structure::span;
use crate::base::budget::deep;
use crate::feature::{Form, Part};

/// The extents of the structures in one meaning. Each is worked out once, since they are shared.
#[derive(Default)]
pub(super) struct Extents(FxHashMap<u32, Option<Range<usize>>>);

impl Extents {
    /// The conjuncts are left out, since each of them is an answer of its own.
    pub(super) fn of_argument(&mut self, argument: Part<'_>) -> Option<Range<usize>> {
        let parts = argument.children();
        self.covering(parts.filter(|part| part.label() != "conjuncts"))
    }

    fn covering<'a>(&mut self, parts: impl Iterator<Item = Part<'a>>) -> Option<Range<usize>> {
        parts
            .filter_map(|part| self.of(part))
            .reduce(|one, other| one.start.min(other.start)..one.end.max(other.end))
    }

    fn of(&mut self, part: Part<'_>) -> Option<Range<usize>> {
        let value = part.follow();
        match value.form() {
            Form::List if matches!(&*part.label(), "span" | "phrase") => span(value),
            Form::Structure | Form::List | Form::OpenList => {
                if let Some(known) = self.0.get(&value.index()) {
                    return known.clone();
                }
                // A cycle that leads back here adds nothing.
                self.0.insert(value.index(), None);
                let extent = deep(|| self.covering(value.children()));
                self.0.insert(value.index(), extent.clone());
                extent
            }
            _ => None,
        }
    }
}

/// Takes in the brackets next to a phrase whose partners are inside it: `[snow] country`.
pub(super) fn with_brackets(mut extent: Range<usize>, letters: &[char]) -> Range<usize> {
    let nesting = |letter: &char| match letter.general_category() {
        GeneralCategory::OpenPunctuation => 1,
        GeneralCategory::ClosePunctuation => -1,
        _ => 0,
    };
    let inside = letters.get(extent.clone()).unwrap_or_default();
    let mut depth: i32 = 0;
    for letter in inside.iter().filter(|letter| !letter.is_alphabetic()) {
        depth += nesting(letter);
        let before = letters.get(extent.start.wrapping_sub(1));
        if depth < 0 && before.is_some_and(|before| nesting(before) > 0) {
            extent.start -= 1;
        }
        depth = depth.max(0);
    }
    while depth > 0 && letters.get(extent.end).is_some_and(|it| nesting(it) < 0) {
        extent.end += 1;
        depth -= 1;
    }
    extent
}
