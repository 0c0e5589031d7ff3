//! The one reader of files.

use std::io::{BufRead, BufReader, Read};
use std::path::{Path, PathBuf};

use super::Error;

pub(crate) fn read_file(path: &Path) -> Result<String, Error> {
    std::fs::read_to_string(path).map_err(|cause| Error::Read { path: path.to_owned(), cause })
}

#[derive(Clone, Debug)]
pub(crate) enum Unreadable {
    TooLong,
    Undecodable(String),
}

pub(crate) struct Line {
    pub(crate) text: String,
    pub(crate) unreadable: Option<Unreadable>,
    /// How many bytes have been read so far.
    pub(crate) read: u64,
}

/// The non-empty lines of a file or of standard input.
pub(crate) struct Lines {
    path: PathBuf,
    bytes: BufReader<Box<dyn Read + Send>>,
    size: Option<u64>,
    read: u64,
}

impl Lines {
    pub(crate) fn open(path: Option<&Path>) -> Result<Lines, Error> {
        let Some(path) = path else {
            return Ok(Lines {
                path: "standard input".into(),
                bytes: BufReader::new(Box::new(std::io::stdin())),
                size: None,
                read: 0,
            });
        };
        let file = std::fs::File::open(path).map_err(|cause| Error::Read { path: path.to_owned(), cause })?;
        let size = file.metadata().ok().map(|metadata| metadata.len());
        Ok(Lines { path: path.to_owned(), bytes: BufReader::new(Box::new(file)), size, read: 0 })
    }

    pub(crate) fn size(&self) -> Option<u64> {
        self.size
    }
}

impl Iterator for Lines {
    type Item = Result<Line, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let mut bytes = Vec::new();
            match self.bytes.read_until(b'\n', &mut bytes) {
                Ok(0) => return None,
                Ok(read) => self.read += read as u64,
                Err(cause) => return Some(Err(Error::Read { path: self.path.clone(), cause })),
            }
            let text = String::from_utf8_lossy(&bytes).trim_end_matches(['\n', '\r']).to_owned();
            let unreadable = match str::from_utf8(&bytes) {
                _ if bytes.len() > crate::budget::LINE_BYTES => Some(Unreadable::TooLong),
                Err(error) => Some(Unreadable::Undecodable(error.to_string())),
                Ok(_) => None,
            };
            if !text.trim().is_empty() {
                return Some(Ok(Line { text, unreadable, read: self.read }));
            }
        }
    }
}
