//! Names, templates and optional daughters let a short text stand for a vast one. This keeps each
//! declaration, and all of them together, within a limit while they are written out.

use crate::base::budget::{CATEGORY_NAME, CATEGORY_SIZE, NESTING, extra_parts};
use crate::base::compile_meter::{CompileMeter, TREE_PART_BYTES};
use crate::base::text::{Problem, Span};
use crate::syntax::tree::{Meaning, Name};

pub(super) struct Extent {
    /// The parts and the depth of the declaration in hand.
    size: usize,
    depth: usize,
    /// The parts of all so far, how many millions there may be, and what they are parts of.
    total: usize,
    millions: usize,
    whole: &'static str,
    /// The memory that a part keeps, and the meter that is charged for it.
    part_bytes: usize,
    meter: CompileMeter,
}

impl Extent {
    /// Equal parts are stored once, so whoever finds a new one must [`Extent::keep`] it.
    pub(super) fn of_categories(meter: &CompileMeter) -> Self {
        Extent {
            size: 0,
            depth: 0,
            total: 0,
            millions: 30,
            whole: "categories",
            part_bytes: 0,
            meter: meter.clone(),
        }
    }

    /// These become syntax trees, whose parts are much larger.
    pub(super) fn of_notations(meter: &CompileMeter) -> Self {
        Extent {
            millions: 4,
            whole: "annotations and schemata",
            part_bytes: TREE_PART_BYTES,
            ..Extent::of_categories(meter)
        }
    }

    pub(super) fn of_captures(meter: &CompileMeter) -> Self {
        Extent {
            whole: "functions",
            part_bytes: size_of::<usize>(),
            ..Extent::of_categories(meter)
        }
    }

    pub(super) fn of_formulas(meter: &CompileMeter) -> Self {
        Extent {
            millions: 10,
            whole: "formulas",
            part_bytes: 40,
            ..Extent::of_categories(meter)
        }
    }

    /// Goes on to another declaration.
    pub(super) fn begin(&mut self) {
        self.size = 0;
        self.depth = 0;
    }

    /// Counts a part, inside the last that was entered and not left.
    pub(super) fn enter(&mut self, span: Span) -> Result<(), Problem> {
        self.depth += 1;
        if self.depth > 2 * NESTING {
            let limit = format!("the nesting limit of {NESTING}; does a name stand for itself?");
            return Err(span.limit(format!("written out, this is past {limit}")));
        }
        self.grow(1, span)
    }

    /// Counts the name of a basic category.
    pub(super) fn name(&mut self, name: &Name) -> Result<(), Problem> {
        if name.text.len() > CATEGORY_NAME {
            return Err(name.span.limit(format!(
                "this name is past the limit of {CATEGORY_NAME} bytes"
            )));
        }
        self.grow(extra_parts(&name.text), name.span)
    }

    fn grow(&mut self, parts: usize, span: Span) -> Result<(), Problem> {
        self.size += parts;
        if self.size > CATEGORY_SIZE {
            return Err(span.limit(format!(
                "written out, this is past the size limit of {CATEGORY_SIZE} parts"
            )));
        }
        self.add(parts, span)
    }

    pub(super) fn leave(&mut self) {
        self.depth -= 1;
    }

    /// Counts parts, or as much other work, against the whole grammar only.
    pub(super) fn add(&mut self, parts: usize, span: Span) -> Result<(), Problem> {
        self.total = self.total.saturating_add(parts);
        let Extent {
            millions, whole, ..
        } = *self;
        if self.total > millions * 1_000_000 {
            return Err(span.limit(format!(
                "written out, the grammar's {whole} are past the limit of {millions} million parts"
            )));
        }
        self.keep(parts * self.part_bytes, span)
    }

    /// Accounts for memory beside that of the parts.
    pub(super) fn keep(&self, bytes: usize, span: Span) -> Result<(), Problem> {
        self.meter.keep(bytes, span)
    }

    /// Counts a meaning that a notation has made.
    pub(super) fn add_meaning(&mut self, meaning: &Meaning) -> Result<(), Problem> {
        let mut parts = 0;
        meaning.walk(&mut |_| parts += 1);
        self.add(parts, meaning.span)
    }

    pub(super) fn is_spent(&self) -> bool {
        self.total > self.millions * 1_000_000 || self.meter.stop().is_some()
    }
}
