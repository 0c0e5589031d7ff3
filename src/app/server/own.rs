//! The grammar given with `-g`, as it now is on disk.
//!
//! A request cannot read any file that it likes. It reaches those that the grammar on disk
//! includes, and other `.tacg` files in the folders of the `-g` files or below them.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use super::disk::Disk;
use crate::api::SourceFile;
use crate::app::options::GrammarOptions;
use crate::app::threads::lock;
use crate::app::workbench::{Draft, SCRATCH, Text};
use crate::{Error, Grammar, Loader};

pub(super) struct OwnGrammar {
    pub(super) name: String,
    /// Without the goal.
    options: GrammarOptions,
    /// The folders of the `-g` files, as they were named.
    folders: Vec<PathBuf>,
    pub(super) disk: Arc<Disk>,
    /// Its files, and the version of the disk that they were read at.
    included: Mutex<(u64, Arc<Vec<SourceFile>>)>,
}

impl OwnGrammar {
    /// `None` if the options name no grammar, or just a bundled one.
    pub(super) fn new(options: &GrammarOptions) -> Result<Option<Self>, Error> {
        let names = options
            .grammar
            .iter()
            .map(|path| path.display().to_string());
        let mut name = names.collect::<Vec<_>>().join(" + ");
        let is_bundled = Grammar::bundled().any(|known| known == name);
        if name.is_empty() || (is_bundled && !Path::new(&name).exists()) {
            return Ok(None);
        }
        if is_bundled || name == SCRATCH {
            name.insert_str(0, "./");
        }
        let folder = |path: &PathBuf| match path.is_dir() {
            true => path.clone(),
            false => path.with_file_name(""),
        };
        let on_disk = options.grammar.iter().filter(|path| path.exists());
        let mut folders: Vec<PathBuf> = on_disk.map(folder).collect();
        folders.sort();
        folders.dedup();
        let own = OwnGrammar {
            name,
            options: GrammarOptions {
                goal: None,
                ..options.clone()
            },
            folders,
            disk: Arc::default(),
            included: Mutex::default(),
        };
        *lock(&own.included) = (0, Arc::new(own.unedited().files()?));
        Ok(Some(own))
    }

    /// Loads it as any other command would. Nothing from a request may be added to this but a goal.
    pub(super) fn unedited(&self) -> Loader {
        let disk = self.disk.clone();
        self.options.loader().resolver(move |path| {
            disk.watch(path);
            None
        })
    }

    fn included(&self) -> Result<Arc<Vec<SourceFile>>, Error> {
        let version = self.disk.version();
        let mut included = lock(&self.included);
        if included.0 != version {
            *included = (version, Arc::new(self.unedited().files()?));
        }
        Ok(included.1.clone())
    }

    pub(super) fn edited(&self, draft: &Draft) -> Result<Loader, Error> {
        let included = self.included()?;
        let disk = self.disk.clone();
        let folders = self.folders.clone();
        let decoding = self.options.encoding.0;
        let mut loader = self.options.loader().bundled_only().resolver(move |path| {
            disk.watch(path);
            is_grammar_in(&folders, path).then(|| decoding.read(path).ok())?
        });
        for file in included.iter() {
            loader = loader.replace(&file.name, &file.text);
        }
        for (name, text) in &draft.edits {
            // An edit must not keep a file alive that has been renamed.
            let exists = included.iter().any(|file| file.name == *name)
                || is_grammar_in(&self.folders, name.as_ref())
                || Grammar::bundled_files().any(|(path, _)| path == name);
            if exists {
                loader = loader.replace(name, text);
            }
        }
        Ok(loader)
    }

    /// The models and suites in its folders. If some have the name of a `-g` file, only those of their kind.
    pub(super) fn companions(&self) -> Vec<Text> {
        let mut paths = Vec::new();
        for folder in &self.folders {
            let listing = Path::new(".").join(folder).read_dir().into_iter().flatten();
            paths.extend(
                listing
                    .flatten()
                    .map(|entry| folder.join(entry.file_name())),
            );
        }
        paths.sort();
        let is_namesake =
            |path: &&PathBuf| self.options.grammar.contains(&path.with_extension("tacg"));
        let mut texts = Vec::new();
        for extension in ["val", "suite"] {
            let has_extension = |path: &&PathBuf| path.extension() == Some(extension.as_ref());
            let mut chosen: Vec<&PathBuf> = paths.iter().filter(has_extension).collect();
            if chosen.iter().any(is_namesake) {
                chosen.retain(is_namesake);
            }
            for path in chosen {
                self.disk.watch(path);
                if let Ok(text) = self.options.encoding.0.read(path) {
                    let name = path.display().to_string();
                    texts.push(Text { name, text });
                }
            }
        }
        texts
    }
}

/// Links are followed first, so that none leads out of the folders.
fn is_grammar_in(folders: &[PathBuf], path: &Path) -> bool {
    let Ok(real) = path.canonicalize() else {
        return false;
    };
    let holds = |folder: &PathBuf| {
        let folder = Path::new(".").join(folder).canonicalize();
        folder.is_ok_and(|folder| real.starts_with(folder))
    };
    real.extension() == Some("tacg".as_ref()) && real.is_file() && folders.iter().any(holds)
}
