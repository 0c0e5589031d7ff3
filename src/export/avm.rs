//! A meaning as an attribute-value matrix for print: what goes in a row, and what between tall brackets.

use super::Room;
use super::line::{Face, Line};
use super::ruler::Ruler;
use crate::base::budget::{Limit, deep};
use crate::feature::{Form, Part, Symbol, quote};
use crate::meaning::Meaning;

/// Brackets nested more deeply than this stay in their row. TeX's own limit is not far above.
const DEPTH: usize = 20;

/// Items that are wider than this many ems together go one under another.
const WIDTH: f64 = 30.0;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fence {
    Square,
    Round,
    Angle,
    Curly,
}

pub(super) enum Item {
    Text(Line),
    /// The number of a shared value, in a box.
    Tag(u32),
    /// Rows, of which the attributes have labels.
    Table(Fence, Vec<(Option<Line>, Row)>),
}

/// Items side by side.
#[derive(Default)]
pub(super) struct Row(pub(super) Vec<Item>);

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

pub(super) fn avm(meaning: &Meaning, room: &mut Room) -> Result<Row, Limit> {
    let mut row = Row::default();
    row.value(meaning.part(), 0, room).map(|()| row)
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
    fn push(&mut self, item: Item) {
        match (self.0.last_mut(), item) {
            (Some(Item::Text(last)), Item::Text(line)) => last.append(line),
            (_, item) => self.0.push(item),
        }
    }

    fn text(&mut self, face: Face, text: &str) {
        self.push(Item::Text(Line::new(face, text)));
    }

    fn of(value: Part<'_>, depth: usize, room: &mut Room) -> Result<Row, Limit> {
        let mut row = Row::default();
        deep(|| row.value(value, depth, room)).map(|()| row)
    }

    /// Its width, if it is no taller than a line.
    fn flat_width(&self) -> Option<f64> {
        let width = |item: &Item| match item {
            Item::Text(line) => Some(Ruler::Print.width(line)),
            Item::Tag(_) => Some(1.0),
            Item::Table(..) => None,
        };
        self.0.iter().map(width).sum()
    }

    fn value(&mut self, value: Part<'_>, depth: usize, room: &mut Room) -> Result<(), Limit> {
        room.take(128 + value.name().len() + value.label().len())?;
        self.0.extend(value.tag().map(Item::Tag));
        let mut children = value.children();
        if let Some(operator) = value.operator() {
            for (position, operand) in children.skip(1).enumerate() {
                self.text(Face::Roman, operator.marks()[position.min(1)]);
                if operand.is_looser_than(operator) {
                    self.members(Fence::Round, vec![operand], false, depth, room)?;
                } else {
                    self.after("", operand, depth, room)?;
                }
            }
            return Ok(());
        }
        match value.form() {
            Form::Symbol => self.text(Face::Roman, &name(value)),
            Form::Bottom => self.text(Face::Roman, "⊥"),
            Form::Reference => self.push(Item::Tag(value.number())),
            Form::Variable => {
                self.text(Face::Italic, "X");
                self.text(Face::Subscript, &value.number().to_string());
                children.try_for_each(|marker| self.after(" ⊆ ", marker, depth, room))?;
            }
            Form::Function => {
                children
                    .zip(["λ", ". "])
                    .try_for_each(|(half, mark)| self.after(mark, half, depth, room))?;
            }
            Form::Disjunction => {
                for (position, alternative) in children.enumerate() {
                    self.after(
                        if position > 0 { " ∨ " } else { "" },
                        alternative,
                        depth,
                        room,
                    )?;
                }
            }
            Form::Structure => self.structure(value, depth, room)?,
            Form::Term => {
                match children.next() {
                    Some(functor) if functor.form() == Form::Function => {
                        self.members(Fence::Round, vec![functor], false, depth, room)?;
                    }
                    functor => {
                        functor.map_or(Ok(()), |functor| self.after("", functor, depth, room))?
                    }
                }
                self.members(Fence::Round, children.collect(), false, depth, room)?;
            }
            form => {
                let fence = if matches!(form, Form::List | Form::OpenList) {
                    Fence::Angle
                } else {
                    Fence::Curly
                };
                let is_open = matches!(form, Form::OpenList | Form::OpenSet);
                self.members(fence, children.collect(), is_open, depth, room)?;
            }
        }
        Ok(())
    }

    fn after(
        &mut self,
        mark: &str,
        value: Part<'_>,
        depth: usize,
        room: &mut Room,
    ) -> Result<(), Limit> {
        self.text(Face::Roman, mark);
        deep(|| self.value(value, depth, room))
    }

    fn members(
        &mut self,
        fence: Fence,
        members: Vec<Part<'_>>,
        is_open: bool,
        depth: usize,
        room: &mut Room,
    ) -> Result<(), Limit> {
        let mut rows = Vec::new();
        for (position, member) in members.iter().enumerate() {
            let (mut row, is_last) = (Row::default(), position + 1 == members.len());
            row.after(
                if is_last && is_open { "…" } else { "" },
                *member,
                depth + 1,
                room,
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
            self.push(Item::Table(fence, rows));
        }
        Ok(())
    }

    fn structure(&mut self, value: Part<'_>, depth: usize, room: &mut Room) -> Result<(), Limit> {
        let (mut rows, mut rest) = (Vec::new(), None);
        if value.symbol() != Symbol::TOP {
            rows.push((
                None,
                Row(vec![Item::Text(Line::new(Face::Italic, &name(value)))]),
            ));
        }
        for child in value.children() {
            match child.label_symbol() {
                Symbol::REST => rest
                    .insert(Row::default())
                    .after("…", child, depth + 1, room)?,
                Symbol::LABELLED => {
                    for pair in child.children() {
                        let mut halves = pair.children();
                        let (Some(label), Some(value)) = (halves.next(), halves.next()) else {
                            continue;
                        };
                        rows.push((
                            Some(Line::new(Face::Italic, &label.to_string())),
                            Row::of(value, depth + 1, room)?,
                        ));
                    }
                }
                _ => rows.push((
                    Some(Line::roman(&child.label())),
                    Row::of(child, depth + 1, room)?,
                )),
            }
        }
        rows.extend(rest.map(|rest| (None, rest)));
        if depth >= DEPTH || rows.is_empty() {
            self.flatten(Fence::Square, rows, ", ");
        } else {
            self.push(Item::Table(Fence::Square, rows));
        }
        Ok(())
    }

    fn flatten(&mut self, fence: Fence, rows: Vec<(Option<Line>, Row)>, separator: &str) {
        self.text(Face::Roman, fence.marks()[0]);
        for (position, (label, row)) in rows.into_iter().enumerate() {
            self.text(Face::Roman, if position > 0 { separator } else { "" });
            let label = label.map(|label| Item::Text(label.with(Face::Roman, ": ")));
            label
                .into_iter()
                .chain(row.0)
                .for_each(|item| self.push(item));
        }
        self.text(Face::Roman, fence.marks()[1]);
    }
}
