//! A model from tables, as spreadsheets save them: each CSV file is the relation of its name.

use std::path::Path;

use super::relation::{Entity, Relation};
use super::structure::{Denotation, Model, ModelBuilder, as_number, folded};
use super::valuation;
use crate::base::sort::StableSort;
use crate::base::text::{Decoding, Diagnostic, Error, Place};

/// What databases call their columns, besides the names of the tables.
const COLUMN_NAMES: [&str; 4] = ["id", "name", "key", "value"];

impl Model {
    /// Reads a valuation file, a CSV file, or a folder of CSV files.
    pub fn load(path: impl AsRef<Path>) -> Result<Model, Error> {
        Model::load_with(path, Decoding::default())
    }

    /// As [`Model::load`], for files in a known encoding.
    pub fn load_with(path: impl AsRef<Path>, decoding: Decoding) -> Result<Model, Error> {
        let path = path.as_ref();
        let unreadable = |cause| Error::Read {
            path: path.to_owned(),
            cause,
        };
        let mut files = Vec::new();
        if path.is_dir() {
            for entry in std::fs::read_dir(path).map_err(unreadable)? {
                files.push(entry.map_err(unreadable)?.path());
            }
            files.retain(|file| is_table(file));
            files.stable_sort();
        } else if is_table(path) {
            files.push(path.to_owned());
        } else {
            return valuation::read(&path.display().to_string(), &decoding.read(path)?);
        }
        if files.is_empty() {
            return Err(unreadable(std::io::Error::other(
                "the folder has no .csv file",
            )));
        }
        let tables = files
            .iter()
            .map(|file| Ok((file.display().to_string(), decoding.read(file)?)));
        Model::from_tables(tables.collect::<Result<Vec<_>, Error>>()?)
    }

    /// Reads tables from memory. Each is a file name, such as `like.csv`, and that file's text.
    pub fn from_tables<N: AsRef<str>, T: AsRef<str>>(
        files: impl IntoIterator<Item = (N, T)>,
    ) -> Result<Model, Error> {
        let mut model = ModelBuilder::default();
        let mut tables = Vec::new();
        let mut diagnostics = Vec::new();
        for (file, text) in files {
            match Table::read(file.as_ref(), text.as_ref(), &mut model) {
                Ok(table) => tables.push(table),
                Err(diagnostic) => diagnostics.push(diagnostic),
            }
        }
        let names: Vec<String> = tables
            .iter()
            .map(|table| table.name.to_lowercase())
            .collect();
        // All are judged before any first row adds its entities.
        let is_shared = shared_entities(&tables);
        let first_rows: Vec<FirstRow> = tables
            .iter()
            .map(|table| table.first_row(&names, &is_shared, &model))
            .collect();
        let first_file = tables
            .first()
            .map_or("model", |table| &table.file)
            .to_owned();
        for (table, first_row) in tables.into_iter().zip(first_rows) {
            diagnostics.extend(table.define(first_row, &mut model).err());
        }
        if diagnostics.is_empty() && !model.has_individuals() {
            diagnostics.push(error(
                &first_file,
                "",
                1,
                "the tables mention no entity".to_owned(),
            ));
        }
        if diagnostics.is_empty() {
            Ok(model.finish())
        } else {
            Err(Error::Invalid(diagnostics))
        }
    }
}

/// Hidden files, and the lock files of spreadsheets, are no tables.
fn is_table(path: &Path) -> bool {
    let name = path
        .file_name()
        .unwrap_or_default()
        .to_string_lossy()
        .to_lowercase();
    (name.ends_with(".csv") || name.ends_with(".tsv")) && !name.starts_with(['.', '~'])
}

fn error(file: &str, text: &str, line: usize, message: String) -> Diagnostic {
    let place = Place {
        file: file.to_owned(),
        line,
        column: 1,
    };
    let shown = text.lines().nth(line - 1).unwrap_or_default();
    Diagnostic::new(message, place, shown, shown.chars().count())
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum FirstRow {
    Header,
    Data,
    /// It is kept as data, with a note, since dropping a row is the worse mistake.
    Doubtful,
}

/// By entity, whether two tables have it below their first rows.
fn shared_entities(tables: &[Table]) -> Vec<bool> {
    let entities = tables
        .iter()
        .flat_map(|table| &table.cells)
        .max()
        .map_or(0, |last| last.0 as usize + 1);
    let mut first_tables = vec![None; entities];
    let mut is_shared = vec![false; entities];
    for (index, table) in tables.iter().enumerate() {
        for entity in table.cells.iter().map(|entity| entity.0 as usize) {
            is_shared[entity] |= *first_tables[entity].get_or_insert(index) != index;
        }
    }
    is_shared
}

struct Table {
    file: String,
    name: String,
    /// The first row, which may be a header.
    first: Vec<String>,
    /// The cells of the other rows.
    cells: Vec<Entity>,
}

fn records(text: &str, delimiter: u8) -> csv::Reader<&[u8]> {
    let mut builder = csv::ReaderBuilder::new();
    builder
        .has_headers(false)
        .flexible(true)
        .delimiter(delimiter)
        .from_reader(text.as_bytes())
}

/// The cells of a row, without the empty ones that a spreadsheet pads it with.
fn filled_cells(record: &csv::StringRecord) -> impl Iterator<Item = &str> {
    let padding = record
        .iter()
        .rev()
        .take_while(|cell| cell.trim().is_empty())
        .count();
    record.iter().take(record.len() - padding).map(|cell| {
        // After a space, as in `a, "b"`, the reader does not take quotes off.
        let unquoted = cell
            .trim()
            .strip_prefix('"')
            .and_then(|rest| rest.strip_suffix('"'));
        unquoted
            .filter(|_| cell.starts_with(' '))
            .unwrap_or(cell.trim())
    })
}

/// The sign that splits the most of the first rows. A tab or a semicolon is seldom part of a name, as
/// a comma is, so it wins a tie.
fn delimiter_of(text: &str) -> u8 {
    let rows_split = |delimiter: &u8| {
        let rows = records(text, *delimiter).into_records().take(100).flatten();
        rows.filter(|row| row.len() > 1).count()
    };
    [b',', b';', b'\t']
        .into_iter()
        .max_by_key(rows_split)
        .unwrap_or(b',')
}

impl Table {
    fn read(file: &str, text: &str, model: &mut ModelBuilder) -> Result<Table, Diagnostic> {
        let text = text.strip_prefix('\u{feff}').unwrap_or(text);
        // Excel may name the delimiter on a line of its own.
        let stated = match text
            .lines()
            .next()
            .and_then(|line| line.strip_prefix("sep="))
            .map(str::as_bytes)
        {
            Some([delimiter]) => Some(*delimiter),
            _ => None,
        };
        let mut table = Table {
            file: file.to_owned(),
            name: folded(
                &Path::new(file)
                    .file_stem()
                    .unwrap_or_default()
                    .to_string_lossy(),
            )
            .into_owned(),
            first: Vec::new(),
            cells: Vec::new(),
        };
        let mut reader = records(text, stated.unwrap_or_else(|| delimiter_of(text)));
        let mut record = csv::StringRecord::new();
        let mut skipped = usize::from(stated.is_some());
        while reader
            .read_record(&mut record)
            .map_err(|cause| error(file, text, 1, cause.to_string()))?
        {
            if skipped > 0 {
                skipped -= 1;
            } else if let Err(message) = table.add_row(&record, model) {
                // The reader's position is before the empty lines that it skipped.
                let start = record
                    .position()
                    .map_or(0, |position| position.byte() as usize);
                let rest = text[start..].trim_start_matches(['\n', '\r']);
                let line = text[..text.len() - rest.len()].matches('\n').count() + 1;
                return Err(error(file, text, line, message));
            }
        }
        Ok(table)
    }

    fn add_row(
        &mut self,
        record: &csv::StringRecord,
        model: &mut ModelBuilder,
    ) -> Result<(), String> {
        let before = self.cells.len();
        let is_first = self.first.is_empty();
        if is_first && record.get(0).is_some_and(|cell| cell.starts_with('#')) {
            return Ok(());
        }
        for (column, cell) in filled_cells(record).enumerate() {
            if cell.is_empty() {
                return Err(format!("the cell in column {} is empty", column + 1));
            }
            if cell.contains('\n') {
                return Err("a cell goes on over a line end; a `\"` may not be closed".to_owned());
            }
            if is_first {
                self.first.push(folded(cell).into_owned());
            } else {
                self.cells.push(model.entity(&folded(cell)));
            }
        }
        match self.cells.len() - before {
            width if width == 0 || width == self.first.len() => Ok(()),
            width => Err(format!(
                "this row has {width} filled cells, but the first has {}{}",
                self.first.len(),
                if before == 0 {
                    "; if that is a title, begin it with #"
                } else {
                    ""
                }
            )),
        }
    }

    fn first_row(&self, tables: &[String], is_shared: &[bool], model: &ModelBuilder) -> FirstRow {
        if self.has_header(tables, model) {
            return FirstRow::Header;
        }
        let is_known = self.first.iter().any(|cell| model.has_entity(cell));
        let stands_out =
            self.first.len() > 1 || self.cells.iter().all(|entity| is_shared[entity.0 as usize]);
        if stands_out && !is_known && !self.cells.is_empty() {
            FirstRow::Doubtful
        } else {
            FirstRow::Data
        }
    }

    /// A first row is a header if none of its cells is an entity elsewhere, and
    /// one is what columns are called or is a word above numbers.
    fn has_header(&self, tables: &[String], model: &ModelBuilder) -> bool {
        let is_column_name = |cell: &String| {
            let cell = cell.to_lowercase();
            let stem = cell.trim_end_matches(|last: char| last.is_ascii_digit());
            let is_table =
                |table: &String| cell.trim_end_matches('s') == table.trim_end_matches('s');
            tables.iter().any(is_table)
                || COLUMN_NAMES.contains(&stem.rsplit(['_', ' ']).next().unwrap_or_default())
        };
        let is_word_above_numbers = |(column, cell): (usize, &String)| {
            let mut below = self.cells.iter().skip(column).step_by(self.first.len());
            !self.cells.is_empty()
                && as_number(cell).is_none()
                && below.all(|entity| as_number(model.name(*entity)).is_some())
        };
        // `ann.csv` with the one cell `ann` says who Ann is.
        let is_individual = self.cells.is_empty() && self.first == [self.name.clone()];
        !is_individual
            && !self.first.iter().any(|cell| model.has_entity(cell))
            && (self.first.iter().any(is_column_name)
                || self.first.iter().enumerate().any(is_word_above_numbers))
    }

    fn define(mut self, first_row: FirstRow, model: &mut ModelBuilder) -> Result<(), Diagnostic> {
        let first = self.first.join(", ");
        if first_row == FirstRow::Header {
            model.note(format!(
                "{}: the first row ({first}) is taken as a header",
                self.file
            ));
        } else {
            if first_row == FirstRow::Doubtful {
                let advice = "begin it with # if it is a header";
                model.note(format!(
                    "{}: the first row ({first}) is taken as data; {advice}",
                    self.file
                ));
            }
            self.cells
                .extend(self.first.iter().map(|cell| model.entity(cell)));
        }
        if let Some(sort) = self.name.strip_prefix('$') {
            self.cells
                .iter()
                .for_each(|entity| model.classify(*entity, sort));
            return Ok(());
        }
        if let Some(earlier) = model.origin(&self.name) {
            return Err(error(
                &self.file,
                &first,
                1,
                format!("`{}` is already given at {earlier}", self.name),
            ));
        }
        let relation = Relation::new(self.first.len(), self.cells);
        model.define(
            &self.name,
            Denotation::Relation(relation),
            Some(format!("{}:1", self.file)),
        );
        Ok(())
    }
}
