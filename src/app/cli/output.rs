//! `-o FILE`. The new text goes to a file beside the old one, and takes its name only when it is
//! whole and on the disk.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::{Builder, NamedTempFile};

use super::Fatal;

enum Target {
    Standard(io::Stdout),
    /// A device or a pipe, which cannot be replaced.
    Stream(File),
    /// With the path that it will take.
    Draft(NamedTempFile, PathBuf),
}

/// Where results go. If it is dropped unfinished, or nothing is written, a file stays as it was.
pub(in crate::app) struct Output {
    target: Target,
    name: PathBuf,
    is_empty: bool,
}

/// The cause alone, since the draft's name would mean nothing to the user.
fn named(path: &Path, error: &io::Error) -> io::Error {
    io::Error::new(
        error.kind(),
        format!(
            "{}: {}",
            path.display(),
            error
                .to_string()
                .split(" at path")
                .next()
                .unwrap_or_default()
        ),
    )
}

impl Output {
    /// No path, or `-`, is standard output.
    pub(in crate::app) fn open(path: Option<&Path>) -> Result<Output, Fatal> {
        let (name, target) = match path.filter(|path| *path != Path::new("-")) {
            Some(path) => (
                path.to_owned(),
                Target::open(path).map_err(|error| named(path, &error))?,
            ),
            None => ("standard output".into(), Target::Standard(io::stdout())),
        };
        Ok(Output {
            target,
            name,
            is_empty: true,
        })
    }

    pub(in crate::app) fn finish(self) -> Result<(), Fatal> {
        let done = match self.target {
            Target::Standard(mut out) => out.flush(),
            Target::Draft(draft, path) if !self.is_empty => draft
                .as_file()
                .sync_all()
                .and_then(|()| draft.persist(path).map(drop).map_err(|failed| failed.error)),
            _ => Ok(()),
        };
        Ok(done.map_err(|error| named(&self.name, &error))?)
    }

    fn with<T>(&mut self, act: impl FnOnce(&mut dyn Write) -> io::Result<T>) -> io::Result<T> {
        let done = match &mut self.target {
            Target::Standard(out) => act(out),
            Target::Stream(file) => act(file),
            Target::Draft(draft, _) => act(draft.as_file_mut()),
        };
        done.map_err(|error| named(&self.name, &error))
    }
}

impl Target {
    fn open(path: &Path) -> io::Result<Target> {
        // Opening it shows whether it may be written, and leaves it whole.
        let old = match File::options().write(true).open(path) {
            Ok(file) if !file.metadata()?.is_file() => return Ok(Target::Stream(file)),
            Ok(file) => Some(file.metadata()?.permissions()),
            Err(error) if error.kind() == io::ErrorKind::NotFound => None,
            Err(error) => return Err(error),
        };
        // A link stays one: what it points to is replaced.
        let path = if old.is_some() {
            fs::canonicalize(path)?
        } else {
            std::path::absolute(path)?
        };
        let create = |draft: &Path| File::options().write(true).create_new(true).open(draft);
        let draft = Builder::new()
            .prefix(".tacg-")
            .make_in(path.parent().unwrap_or(&path), create)?;
        old.map_or(Ok(()), |permissions| {
            draft.as_file().set_permissions(permissions)
        })?;
        Ok(Target::Draft(draft, path))
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.is_empty &= bytes.is_empty();
        self.with(|out| out.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.with(|out| out.flush())
    }
}
