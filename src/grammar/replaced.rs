//! Texts that stand in for the files of a grammar, as an editor holds them before they are saved.

use std::collections::HashMap;
use std::path::{Component, Path, PathBuf};

#[derive(Clone, Debug, Default)]
pub(super) struct Replaced(HashMap<PathBuf, (String, String)>);

/// The path without `.` and `..`, found with no look at any disk.
pub(crate) fn plain(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if plain.file_name().is_some() => _ = plain.pop(),
            other => plain.push(other),
        }
    }
    plain
}

impl Replaced {
    pub(super) fn insert(&mut self, name: &str, text: &str) {
        self.0
            .insert(plain(name.as_ref()), (name.to_owned(), text.to_owned()));
    }

    /// The name and the text that stand in for a file, or for a folder's `main.tacg`.
    pub(super) fn find(&self, path: &Path) -> Option<&(String, String)> {
        self.0
            .get(&plain(path))
            .or_else(|| self.0.get(&plain(&path.join("main.tacg"))))
    }
}
