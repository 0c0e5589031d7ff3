//! The grammars in `lexicon/`, built into the library. Each is a folder with a `main.tacg`.

use std::path::{Component, Path};

use include_dir::{Dir, include_dir};

static LEXICON: Dir<'static> = include_dir!("$CARGO_MANIFEST_DIR/lexicon");

pub(super) fn names() -> impl Iterator<Item = &'static str> {
    LEXICON
        .dirs()
        .filter_map(|folder| folder.path().to_str())
        .filter(|name| find(name).is_some())
}

/// The path in `lexicon/` and the text of a bundled grammar, or of one of its files.
pub(super) fn find(name: impl AsRef<Path>) -> Option<(&'static Path, &'static str)> {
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
    let file = LEXICON
        .get_file(&path)
        .or_else(|| LEXICON.get_file(path + "/main.tacg"))?;
    Some((file.path(), file.contents_utf8()?))
}

/// The texts of a bundled grammar's suites.
pub(crate) fn suites(name: &str) -> impl Iterator<Item = &'static str> + use<> {
    let files = LEXICON.get_dir(name).into_iter().flat_map(Dir::files);
    files
        .filter(|file| file.path().extension() == Some("suite".as_ref()))
        .filter_map(|file| file.contents_utf8())
}
