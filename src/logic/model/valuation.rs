//! NLTK's valuation format: `ann => a`, `dog => {r, f}`, `like => {(a, b), (b, b)}`.
//!
//! Beyond NLTK, a set may go on over lines, a name may be quoted, `rain => true` gives a truth
//! value, `$v => {…}` gives entities a type, and `[sing(b)]` is an opaque argument.

use std::fmt;

use rustc_hash::FxHashSet;

use super::relation::{Entity, Relation};
use super::structure::{Denotation, Model, ModelBuilder, folded, is_opaque};
use crate::base::text::{Diagnostic, Error, Place, shorten};
use crate::logic::opaque::canonical_text;
use crate::logic::read::read_whole_formula;
use crate::logic::types::Type;

/// How many mistakes are reported before the reader stops.
const MOST_ERRORS: usize = 20;

impl Model {
    /// Reads a model in NLTK's valuation format.
    pub fn parse(text: &str) -> Result<Model, Error> {
        read("model", text)
    }

    /// As [`Model::parse`], for a text that messages call `name`.
    pub fn parse_named(name: &str, text: &str) -> Result<Model, Error> {
        read(name, text)
    }
}

pub(super) fn read(file: &str, text: &str) -> Result<Model, Error> {
    let text = &folded(text.strip_prefix('\u{feff}').unwrap_or(text));
    let mut reader = Reader {
        file,
        text,
        position: 0,
        line: 1,
        model: ModelBuilder::default(),
    };
    let mut diagnostics = Vec::new();
    while reader.skip_blank_lines() && diagnostics.len() < MOST_ERRORS {
        if let Err(diagnostic) = reader.definition() {
            diagnostics.push(diagnostic);
            reader.skip_to_next_definition();
        }
    }
    if diagnostics.is_empty() && !reader.model.has_individuals() {
        diagnostics.push(reader.error(
            0,
            "the model mentions no entity; write one as `ann => a` or `dog => {r}`",
        ));
    }
    if diagnostics.is_empty() {
        Ok(reader.model.finish())
    } else {
        Err(Error::Invalid(diagnostics))
    }
}

fn ends_name(character: char) -> bool {
    character.is_whitespace() || "{}(),=\"[]#".contains(character)
}

struct Reader<'a> {
    file: &'a str,
    text: &'a str,
    position: usize,
    /// The line that `position` is on.
    line: usize,
    model: ModelBuilder,
}

impl<'a> Reader<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    fn advance(&mut self, bytes: usize) {
        self.line += self.rest()[..bytes]
            .bytes()
            .filter(|byte| *byte == b'\n')
            .count();
        self.position += bytes;
    }

    fn error(&self, position: usize, message: impl Into<String>) -> Diagnostic {
        let before = &self.text[..position];
        let start = before.rfind('\n').map_or(0, |newline| newline + 1);
        let place = Place {
            file: self.file.to_owned(),
            line: before.matches('\n').count() + 1,
            column: before[start..].chars().count() + 1,
        };
        let line = self.text[start..].lines().next().unwrap_or_default();
        Diagnostic::new(message.into(), place, line, 1)
    }

    fn unexpected(&self, wanted: &str) -> Diagnostic {
        let message = match self.rest().lines().next().map(str::trim) {
            None | Some("") => format!("expected {wanted}, but the line ends"),
            Some(found) => format!("expected {wanted}, found `{}`", shorten(found, 20)),
        };
        self.error(self.position, message)
    }

    /// Skips spaces, and a comment up to the end of the line.
    fn skip_spaces(&mut self) {
        let rest = self
            .rest()
            .trim_start_matches(|space: char| space.is_whitespace() && space != '\n');
        let comment = if rest.starts_with(['#', '%']) {
            rest.find('\n').unwrap_or(rest.len())
        } else {
            0
        };
        self.position = self.text.len() - rest.len() + comment;
    }

    /// Says whether anything is left.
    fn skip_blank_lines(&mut self) -> bool {
        self.skip_spaces();
        while self.rest().starts_with('\n') {
            self.advance(1);
            self.skip_spaces();
        }
        !self.rest().is_empty()
    }

    fn skip_to_next_definition(&mut self) {
        let mut lines = self.rest().split_inclusive('\n');
        let first = lines.next().map_or(0, str::len);
        let others: usize = lines
            .take_while(|line| !line.contains('='))
            .map(str::len)
            .sum();
        self.advance(first + others);
    }

    fn take(&mut self, sign: char) -> bool {
        let is_there = self.rest().starts_with(sign);
        if is_there {
            self.position += sign.len_utf8();
        }
        is_there
    }

    fn name(&mut self, wanted: &str) -> Result<std::borrow::Cow<'a, str>, Diagnostic> {
        let rest = self.rest();
        if rest.starts_with('"') {
            return Ok(self.quoted_name()?.into());
        }
        let length = rest.find(ends_name).unwrap_or(rest.len());
        if length == 0 {
            return Err(self.unexpected(wanted));
        }
        self.position += length;
        Ok(rest[..length].into())
    }

    fn quoted_name(&mut self) -> Result<String, Diagnostic> {
        let mut name = String::new();
        let mut characters = self.rest().char_indices().skip(1);
        while let Some((index, character)) = characters.next() {
            match character {
                '"' => {
                    self.advance(index + 1);
                    return Ok(name);
                }
                '\n' => break,
                '\\' => name.extend(characters.next().map(|(_, escaped)| escaped)),
                other => name.push(other),
            }
        }
        Err(self.error(self.position, "this `\"` is never closed"))
    }

    fn entity(&mut self) -> Result<Entity, Diagnostic> {
        if !self.rest().starts_with('[') {
            let name = self.name("an entity")?;
            return Ok(self.model.entity(&name));
        }
        let start = self.position;
        let mut depth = 0;
        let close = self
            .rest()
            .lines()
            .next()
            .unwrap_or_default()
            .find(|character| {
                depth += i32::from(character == '[') - i32::from(character == ']');
                depth == 0
            });
        let close = close.ok_or_else(|| self.error(start, "this `[` is never closed"))?;
        let expr = read_whole_formula(&self.rest()[1..close], 0, 1)
            .map_err(|problem| self.error(start + problem.span.start as usize, problem.message))?;
        self.position += close + 1;
        Ok(self.model.entity(&canonical_text(&expr.without_types())))
    }

    fn definition(&mut self) -> Result<(), Diagnostic> {
        let start = self.position;
        let origin = format!("{}:{}", self.file, self.line);
        let is_quoted = self.rest().starts_with('"');
        let constant = self.name("a constant, as in `dog => {r, f}`")?;
        self.skip_spaces();
        let arrow = self.rest().trim_start_matches('=');
        if arrow.len() == self.rest().len() || !arrow.starts_with('>') {
            return Err(self.unexpected("`=>`"));
        }
        self.position = self.text.len() - arrow.len() + 1;
        self.skip_spaces();
        let denotation = self.denotation()?;
        self.skip_spaces();
        if !self.rest().is_empty() && !self.rest().starts_with('\n') {
            return Err(self.unexpected("the end of the line; a set is written in `{` and `}`"));
        }
        if let Some(sort) = constant.strip_prefix('$').filter(|_| !is_quoted) {
            return self.classify(sort, denotation, start);
        }
        if let Some(earlier) = self.model.origin(&constant) {
            return Err(self.error(start, format!("`{constant}` is already given at {earlier}")));
        }
        self.model.define(&constant, denotation, Some(origin));
        Ok(())
    }

    fn classify(
        &mut self,
        sort: &str,
        members: Denotation,
        start: usize,
    ) -> Result<(), Diagnostic> {
        match members {
            Denotation::Relation(set) if set.arity() == Some(1) => {
                set.column(0)
                    .iter()
                    .for_each(|member| self.model.classify(*member, sort));
                Ok(())
            }
            _ => Err(self.error(
                start,
                format!("the type `{sort}` needs a set of one or more entities"),
            )),
        }
    }

    fn denotation(&mut self) -> Result<Denotation, Diagnostic> {
        if self.rest().starts_with('{') {
            return Ok(Denotation::Relation(self.set()?));
        }
        let word = self.rest().split(ends_name).next().unwrap_or_default();
        if let Some(value) = [false, true]
            .into_iter()
            .find(|value| word.eq_ignore_ascii_case(&value.to_string()))
        {
            self.position += word.len();
            return Ok(Denotation::Truth(value));
        }
        Ok(Denotation::Individual(self.entity()?))
    }

    fn set(&mut self) -> Result<Relation, Diagnostic> {
        let open = self.position;
        let first_line = self.line;
        self.position += 1;
        let mut cells = Vec::new();
        let mut arity = None;
        while self.skip_blank_lines() {
            if self.take('}') {
                return Ok(Relation::new(arity.unwrap_or(0), cells));
            }
            let start = self.position;
            let length = self.tuple(&mut cells)?;
            self.skip_blank_lines();
            if self.rest().starts_with('=') {
                // What looked like a member begins the next definition.
                break;
            }
            let first = *arity.get_or_insert(length);
            if length != first {
                let message = format!(
                    "this tuple has length {length}, but the set's first has length {first}"
                );
                return Err(self.error(start, message));
            }
            let is_on_new_line = self.text[..self.position]
                .trim_end_matches([' ', '\t'])
                .ends_with('\n');
            if !self.take(',')
                && !self.rest().starts_with('}')
                && !is_on_new_line
                && !self.rest().is_empty()
            {
                return Err(self.unexpected("`,` or `}`"));
            }
        }
        // Reading goes on from here, so that the next definition is not taken for members.
        self.position = open;
        self.line = first_line;
        Err(self.error(open, "this `{` is never closed"))
    }

    /// Reads `a` or `(a, b)` into `cells`, and says how many entities it has.
    fn tuple(&mut self, cells: &mut Vec<Entity>) -> Result<usize, Diagnostic> {
        if !self.take('(') {
            cells.push(self.entity()?);
            return Ok(1);
        }
        let before = cells.len();
        self.skip_blank_lines();
        loop {
            cells.push(self.entity()?);
            self.skip_blank_lines();
            let has_comma = self.take(',');
            self.skip_blank_lines();
            if self.take(')') {
                return Ok(cells.len() - before);
            }
            if !has_comma {
                return Err(self.unexpected("`,` or `)`"));
            }
        }
    }
}

fn quoted(name: &str) -> String {
    let is_reserved = name.starts_with(['$', '%'])
        || ["true", "false"]
            .iter()
            .any(|word| name.eq_ignore_ascii_case(word));
    if !name.is_empty() && !is_reserved && !name.contains(ends_name) {
        return name.to_owned();
    }
    format!("\"{}\"", name.replace('\\', "\\\\").replace('"', "\\\""))
}

impl Model {
    fn written_entity(&self, entity: Entity) -> String {
        match self.name(entity) {
            name if is_opaque(name) => name.to_owned(),
            name => quoted(name),
        }
    }

    fn written_set<'a>(&self, tuples: impl Iterator<Item = &'a [Entity]>) -> String {
        let written = |tuple: &[Entity]| {
            let names: Vec<String> = tuple
                .iter()
                .map(|entity| self.written_entity(*entity))
                .collect();
            match names.as_slice() {
                [name] => name.clone(),
                _ => format!("({})", names.join(", ")),
            }
        };
        format!("{{{}}}", tuples.map(written).collect::<Vec<_>>().join(", "))
    }
}

impl fmt::Display for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut lines = Vec::new();
        let mut mentioned = FxHashSet::default();
        for constant in self.constants() {
            let value = match self.interpretation(constant).map(|given| &given.denotation) {
                Some(Denotation::Individual(entity)) => {
                    mentioned.insert(*entity);
                    self.written_entity(*entity)
                }
                Some(Denotation::Truth(value)) => value.to_string(),
                Some(Denotation::Relation(relation)) => {
                    mentioned.extend(relation.tuples().flatten());
                    self.written_set(relation.tuples())
                }
                None => continue,
            };
            lines.push(format!("{} => {value}", quoted(constant)));
        }
        let individuals = self.domain(&Type::Entity);
        let has_two_types = |entity| {
            self.further_sorts()
                .any(|(_, members)| members.binary_search(entity).is_ok())
        };
        if individuals
            .iter()
            .any(|entity| !mentioned.contains(entity) || has_two_types(entity))
        {
            lines.push(format!("$e => {}", self.written_set(individuals.chunks(1))));
        }
        for (sort, members) in self.further_sorts() {
            lines.push(format!(
                "${sort} => {}",
                self.written_set(members.chunks(1))
            ));
        }
        f.write_str(&lines.join("\n"))
    }
}
