//! Notices when the files that a grammar was read from change.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::time::SystemTime;

use crate::app::threads::lock;

/// Requests can name any path in an `include`, so only so many are watched.
const WATCHED: usize = 10_000;

/// When a file was last written, and its length. `None` if it is not there.
type Stamp = Option<(Option<SystemTime>, u64)>;

#[derive(Default)]
pub(super) struct Disk(Mutex<Watched>);

#[derive(Default)]
struct Watched {
    stamps: HashMap<PathBuf, Stamp>,
    version: u64,
}

fn stamp(path: &Path) -> Stamp {
    let metadata = path.metadata().ok()?;
    Some((metadata.modified().ok(), metadata.len()))
}

impl Disk {
    /// Called before the file is read, so that no change falls between the two.
    pub(super) fn watch(&self, path: &Path) {
        let stamps = &mut lock(&self.0).stamps;
        if stamps.len() < WATCHED && !stamps.contains_key(path) {
            stamps.insert(path.to_owned(), stamp(path));
        }
    }

    /// A number that grows whenever a watched file is written, made or taken away.
    pub(super) fn version(&self) -> u64 {
        let watched = &mut *lock(&self.0);
        for (path, known) in &mut watched.stamps {
            let now = stamp(path);
            if now != *known {
                *known = now;
                watched.version += 1;
            }
        }
        watched.version
    }
}
