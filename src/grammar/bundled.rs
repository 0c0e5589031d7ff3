//! The grammars in `lexicon/`, built into the library. Each is a folder with a `main.tacg`.

use std::path::{Component, Path};

/// Each file's path in `lexicon/` and its text, sorted. `build.rs` writes the list.
static FILES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/bundled.rs"));

pub(crate) fn files() -> impl Iterator<Item = (&'static str, &'static str)> {
    FILES.iter().copied()
}

pub(super) fn names() -> impl Iterator<Item = &'static str> {
    files()
        .filter_map(|(path, _)| path.strip_suffix("/main.tacg"))
        .filter(|name| !name.contains('/'))
}

/// The path in `lexicon/` and the text of a bundled grammar, or of one of its files.
pub(crate) fn find(name: impl AsRef<Path>) -> Option<(&'static Path, &'static str)> {
    let mut parts = Vec::new();
    for component in name.as_ref().components() {
        match component {
            Component::Normal(part) => parts.push(part.to_str()?),
            Component::ParentDir => _ = parts.pop()?,
            Component::CurDir => {}
            Component::Prefix(_) | Component::RootDir => return None,
        }
    }
    let path = parts.join("/");
    let file = |wanted: &str| files().find(|(path, _)| *path == wanted);
    let (path, text) = file(&path).or_else(|| file(&format!("{path}/main.tacg")))?;
    Some((Path::new(path), text))
}
