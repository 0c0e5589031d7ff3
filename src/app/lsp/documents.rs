//! The texts that the editor holds, and the protocol's way of pointing into them.
//!
//! A file is known by its absolute path. A text that has no file is known by its URI.

use std::collections::{BTreeMap, HashMap};
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use serde_json::{Value, json};

use crate::{Decoding, Loader, Place};

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'/')
    .remove(b'.')
    .remove(b'-')
    .remove(b'_')
    .remove(b'~');

#[derive(Clone)]
pub(super) struct Document {
    pub(super) uri: String,
    pub(super) version: Option<i64>,
    /// With `\n` for every line end.
    pub(super) text: Arc<str>,
    pub(super) is_suite: bool,
}

/// A clone is a snapshot, and is cheap.
#[derive(Clone, Default)]
pub(super) struct Documents {
    pub(super) open: BTreeMap<String, Document>,
    pub(super) decoding: Decoding,
    /// What the loader of each grammar starts from.
    pub(super) empty_loader: Loader,
}

/// The name by which the text at a URI is known.
pub(super) fn name_of(uri: &str) -> String {
    let Some(path) = uri.strip_prefix("file://") else {
        return uri.to_owned();
    };
    let path = percent_decode_str(path.trim_start_matches("localhost")).decode_utf8_lossy();
    // A drive's letter follows the slash.
    plain(if cfg!(windows) {
        path.trim_start_matches('/')
    } else {
        &path
    })
}

/// A path without `.` and `..`, as an `include` may have left them.
pub(super) fn plain(name: impl AsRef<Path>) -> String {
    let name = name.as_ref();
    if !name.is_absolute() {
        return name.display().to_string();
    }
    let mut path = PathBuf::new();
    for component in name.components() {
        match component {
            Component::ParentDir => _ = path.pop(),
            other => path.push(other),
        }
    }
    path.display().to_string()
}

impl Documents {
    /// A loader of these grammars, which reads the open texts in place of their files.
    pub(super) fn loader(&self, grammars: &[PathBuf]) -> Loader {
        let mut loader = self.empty_loader.clone();
        for (name, document) in self.open.iter().filter(|(_, it)| !it.is_suite) {
            loader = loader.replace(name, &document.text);
        }
        grammars.iter().fold(loader, Loader::grammar)
    }

    /// `None` for a file of a bundled grammar, which is on no disk.
    pub(super) fn uri(&self, name: &str) -> Option<String> {
        let name = plain(name);
        if let Some(document) = self.open.get(&name) {
            return Some(document.uri.clone());
        }
        let path = if cfg!(windows) {
            format!("/{}", name.replace('\\', "/"))
        } else {
            name.clone()
        };
        let uri = format!("file://{}", utf8_percent_encode(&path, ESCAPED));
        Path::new(&name).is_absolute().then_some(uri)
    }

    pub(super) fn text(&self, name: &str) -> Option<Arc<str>> {
        let name = plain(name);
        match self.open.get(&name) {
            Some(document) => Some(document.text.clone()),
            None if Path::new(&name).is_file() => self.decoding.read(name).ok().map(Arc::from),
            None => None,
        }
    }
}

/// Converts between tacg's places, in code points from 1, and the protocol's, in UTF-16 units from 0.
pub(super) struct Positions<'a> {
    documents: &'a Documents,
    /// For each line of a file, the UTF-16 offset of each character and of its end.
    offsets: HashMap<String, Vec<Vec<u32>>>,
}

impl<'a> Positions<'a> {
    pub(super) fn new(documents: &'a Documents) -> Self {
        Positions {
            documents,
            offsets: HashMap::new(),
        }
    }

    fn line(&mut self, file: &str, line: usize) -> &[u32] {
        let offsets = |line: &str| {
            let ends = line.chars().scan(0, |offset, character| {
                *offset += character.len_utf16() as u32;
                Some(*offset)
            });
            [0].into_iter().chain(ends).collect()
        };
        if !self.offsets.contains_key(file) {
            let text = self.documents.text(file).unwrap_or_default();
            self.offsets
                .insert(file.to_owned(), text.split('\n').map(offsets).collect());
        }
        let lines = &self.offsets[file];
        lines.get(line.wrapping_sub(1)).map_or(&[0], Vec::as_slice)
    }

    /// A column past the end of its line is that end.
    pub(super) fn offset(&mut self, file: &str, line: usize, column: usize) -> u32 {
        let offsets = self.line(file, line);
        offsets[column.saturating_sub(1).min(offsets.len() - 1)]
    }

    pub(super) fn column(&mut self, file: &str, line: usize, offset: u64) -> usize {
        let offsets = self.line(file, line);
        offsets.partition_point(|start| u64::from(*start) <= offset)
    }

    /// From one line and column to another.
    pub(super) fn between(&mut self, file: &str, ends: [(usize, usize); 2]) -> Value {
        let [start, end] = ends.map(|(line, column)| {
            json!({"line": line.saturating_sub(1), "character": self.offset(file, line, column)})
        });
        json!({"start": start, "end": end})
    }

    pub(super) fn range(&mut self, place: &Place, length: usize) -> Value {
        let ends = [place.column, place.column + length].map(|column| (place.line, column));
        self.between(&place.file, ends)
    }
}
