//! A meaning as an attribute-value matrix for print: what goes in a row, and what between tall brackets.

use super::line::{Face, Line};
use super::ruler::Ruler;
use super::size::SizeLimit;
use crate::base::budget::{Limit, deep};
use crate::feature::{Form, Part, Symbol, quote};
use crate::meaning::Meaning;

/// Brackets nested more deeply than this stay in their row. TeX's own limit is not far above.
const DEPTH: usize = 20;

/// Cells that are wider than this many ems together go one under another.
const WIDTH: f64 = 30.0;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fence {
    Square,
    Round,
    Angle,
    Curly,
}

pub(super) enum Cell {
    Text(Line),
    /// The number of a shared value, in a box.
    Tag(u32),
    /// Rows, of which the attributes have labels.
    Table(Fence, Vec<(Option<Line>, Row)>),
}

/// Cells side by side.
#[derive(Default)]
pub(super) struct Row(pub(super) Vec<Cell>);

impl Fence {
    fn marks(self) -> [&'static str; 2] {
        match self {
            Fence::Square => ["[", "]"],
            Fence::Round => ["(", ")"],
            Fence::Angle => ["⟨", "⟩"],
            Fence::Curly => ["{", "}"],
        }
    }
}

pub(super) fn avm(meaning: &Meaning, limit: &mut SizeLimit) -> Result<Row, Limit> {
    let mut row = Row::default();
    row.value(meaning.part(), 0, limit).map(|()| row)
}

/// In print a variable is known by its italics, so a capital needs no quotes.
fn name(value: Part<'_>) -> String {
    let plain = value.name();
    if quote(&plain) == plain {
        plain.into_owned()
    } else {
        value.written_name()
    }
}

impl Row {
    fn push(&mut self, cell: Cell) {
        match (self.0.last_mut(), cell) {
            (Some(Cell::Text(last)), Cell::Text(line)) => last.append(line),
            (_, cell) => self.0.push(cell),
        }
    }

    fn text(&mut self, face: Face, text: &str) {
        self.push(Cell::Text(Line::new(face, text)));
    }

    fn of(value: Part<'_>, depth: usize, limit: &mut SizeLimit) -> Result<Row, Limit> {
        let mut row = Row::default();
        deep(|| row.value(value, depth, limit)).map(|()| row)
    }

    /// Its width, if it is no taller than a line.
    fn flat_width(&self) -> Option<f64> {
        let width = |cell: &Cell| match cell {
            Cell::Text(line) => Some(Ruler::Print.width(line)),
            Cell::Tag(_) => Some(1.0),
            Cell::Table(..) => None,
        };
        self.0.iter().map(width).sum()
    }

    fn value(&mut self, value: Part<'_>, depth: usize, limit: &mut SizeLimit) -> Result<(), Limit> {
        limit.take(128 + value.name().len() + value.label().len())?;
        self.0.extend(value.tag().map(Cell::Tag));
        let mut children = value.children();
        if let Some(operator) = value.operator() {
            for (position, operand) in children.skip(1).enumerate() {
                self.text(Face::Roman, operator.marks()[position.min(1)]);
                if operand.is_looser_than(operator) {
                    self.members(Fence::Round, vec![operand], false, depth, limit)?;
                } else {
                    self.after("", operand, depth, limit)?;
                }
            }
            return Ok(());
        }
        match value.form() {
            Form::Symbol => self.text(Face::Roman, &name(value)),
            Form::Bottom => self.text(Face::Roman, "⊥"),
            Form::Reference => self.push(Cell::Tag(value.number())),
            Form::Variable => {
                self.text(Face::Italic, "X");
                self.text(Face::Subscript, &value.number().to_string());
                children.try_for_each(|marker| self.after(" ⊆ ", marker, depth, limit))?;
            }
            Form::Function => {
                children
                    .zip(["λ", ". "])
                    .try_for_each(|(half, mark)| self.after(mark, half, depth, limit))?;
            }
            Form::Disjunction => {
                for (position, alternative) in children.enumerate() {
                    self.after(
                        if position > 0 { " ∨ " } else { "" },
                        alternative,
                        depth,
                        limit,
                    )?;
                }
            }
            Form::Structure => self.structure(value, depth, limit)?,
            Form::Term => {
                match children.next() {
                    Some(functor) if functor.form() == Form::Function => {
                        self.members(Fence::Round, vec![functor], false, depth, limit)?;
                    }
                    functor => {
                        functor.map_or(Ok(()), |functor| self.after("", functor, depth, limit))?
                    }
                }
                self.members(Fence::Round, children.collect(), false, depth, limit)?;
            }
            form => {
                let fence = if matches!(form, Form::List | Form::OpenList) {
                    Fence::Angle
                } else {
                    Fence::Curly
                };
                let is_open = matches!(form, Form::OpenList | Form::OpenSet);
                self.members(fence, children.collect(), is_open, depth, limit)?;
            }
        }
        Ok(())
    }

    fn after(
        &mut self,
        mark: &str,
        value: Part<'_>,
        depth: usize,
        limit: &mut SizeLimit,
    ) -> Result<(), Limit> {
        self.text(Face::Roman, mark);
        deep(|| self.value(value, depth, limit))
    }

    fn members(
        &mut self,
        fence: Fence,
        members: Vec<Part<'_>>,
        is_open: bool,
        depth: usize,
        limit: &mut SizeLimit,
    ) -> Result<(), Limit> {
        let mut rows = Vec::new();
        for (position, member) in members.iter().enumerate() {
            let mut row = Row::default();
            let is_last = position + 1 == members.len();
            row.after(
                if is_last && is_open { "…" } else { "" },
                *member,
                depth + 1,
                limit,
            )?;
            row.text(Face::Roman, if is_last { "" } else { "," });
            rows.push((None, row));
        }
        let width = || {
            rows.iter()
                .map(|(_, row)| row.flat_width())
                .sum::<Option<f64>>()
        };
        if depth >= DEPTH || width().is_some_and(|width| width <= WIDTH || rows.len() == 1) {
            self.flatten(fence, rows, " ");
        } else {
            self.push(Cell::Table(fence, rows));
        }
        Ok(())
    }

    fn structure(
        &mut self,
        value: Part<'_>,
        depth: usize,
        limit: &mut SizeLimit,
    ) -> Result<(), Limit> {
        let mut rows = Vec::new();
        let mut rest = None;
        if value.symbol() != Symbol::TOP {
            rows.push((
                None,
                Row(vec![Cell::Text(Line::new(Face::Italic, &name(value)))]),
            ));
        }
        for child in value.children() {
            match child.label_symbol() {
                Symbol::REST => rest
                    .insert(Row::default())
                    .after("…", child, depth + 1, limit)?,
                Symbol::LABELLED => {
                    for pair in child.children() {
                        let mut halves = pair.children();
                        let (Some(label), Some(value)) = (halves.next(), halves.next()) else {
                            continue;
                        };
                        rows.push((
                            Some(Line::new(Face::Italic, &label.to_string())),
                            Row::of(value, depth + 1, limit)?,
                        ));
                    }
                }
                _ => rows.push((
                    Some(Line::roman(&child.label())),
                    Row::of(child, depth + 1, limit)?,
                )),
            }
        }
        rows.extend(rest.map(|rest| (None, rest)));
        if depth >= DEPTH || rows.is_empty() {
            self.flatten(Fence::Square, rows, ", ");
        } else {
            self.push(Cell::Table(Fence::Square, rows));
        }
        Ok(())
    }

    fn flatten(&mut self, fence: Fence, rows: Vec<(Option<Line>, Row)>, separator: &str) {
        self.text(Face::Roman, fence.marks()[0]);
        for (position, (label, row)) in rows.into_iter().enumerate() {
            self.text(Face::Roman, if position > 0 { separator } else { "" });
            let label = label.map(|label| Cell::Text(label.with(Face::Roman, ": ")));
            label
                .into_iter()
                .chain(row.0)
                .for_each(|cell| self.push(cell));
        }
        self.text(Face::Roman, fence.marks()[1]);
    }
}
