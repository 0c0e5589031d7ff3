//! Finds the dictionary's files, and keeps those of their rows that can become entries.

use std::io;
use std::path::{Path, PathBuf};

use super::row::DictionaryRow;
use crate::base::budget::FILE_BYTES;
use crate::base::sort::StableSort;
use crate::base::text::{Decoding, Error, Lines, Unreadable};

/// The file that every copy of the dictionary has.
const CONTENT_WORDS: &str = "ContentW.csv";

#[derive(Default)]
pub(super) struct Dictionary {
    /// One a line.
    pub(super) rows: String,
    pub(super) undecodable: usize,
}

impl Dictionary {
    pub(super) fn read(folder: &Path, decoding: Decoding) -> Result<Dictionary, Error> {
        let mut dictionary = Dictionary::default();
        files(folder)?
            .iter()
            .try_for_each(|file| dictionary.add(file, decoding))?;
        if dictionary.rows.is_empty() {
            return Err(refusal(
                &folder.join(CONTENT_WORDS),
                "it has no rows of the JUMAN dictionary's 11 columns",
            ));
        }
        Ok(dictionary)
    }

    /// Debian's own copy has a few broken rows, so only a file that is mostly broken is refused.
    fn add(&mut self, file: &Path, decoding: Decoding) -> Result<(), Error> {
        let mut whole = 0;
        let mut broken = 0;
        let mut first_cause = None;
        for line in Lines::open(Some(file))?.decoding(decoding) {
            let line = line?;
            match line.unreadable {
                Some(Unreadable::TooLong) => {
                    return Err(refusal(file, "a row is past the length limit"));
                }
                Some(Unreadable::Undecodable(cause)) => {
                    broken += 1;
                    first_cause.get_or_insert(cause);
                }
                None if self.rows.len() > FILE_BYTES => {
                    return Err(refusal(
                        file,
                        &format!(
                            "the rows are past the size limit of {} MB",
                            FILE_BYTES >> 20
                        ),
                    ));
                }
                None => {
                    whole += 1;
                    if DictionaryRow::new(&line.text).is_some() {
                        self.rows.extend([&line.text, "\n"]);
                    }
                }
            }
        }
        self.undecodable += broken;
        first_cause
            .filter(|_| broken > whole)
            .map_or(Ok(()), |cause| Err(refusal(file, &cause)))
    }
}

fn refusal(path: &Path, cause: &str) -> Error {
    Error::Read {
        path: path.to_owned(),
        cause: io::Error::new(io::ErrorKind::InvalidData, cause),
    }
}

fn files(folder: &Path) -> Result<Vec<PathBuf>, Error> {
    let listed =
        std::fs::read_dir(folder).and_then(|files| files.map(|file| Ok(file?.path())).collect());
    let mut files: Vec<PathBuf> = listed.map_err(|cause| Error::Read {
        path: folder.to_owned(),
        cause,
    })?;
    if !folder.join(CONTENT_WORDS).is_file() {
        let what = if folder.join("sys.dic").exists() {
            "a compiled MeCab dictionary, not"
        } else {
            "not"
        };
        let cause = format!(
            "this folder is {what} the JUMAN dictionary's source, which has {CONTENT_WORDS}; \
             Debian's mecab-jumandic-utf8 installs it in /usr/share/mecab/dic/juman"
        );
        return Err(refusal(folder, &cause));
    }
    files.retain(|file| file.extension().is_some_and(|extension| extension == "csv"));
    files.stable_sort();
    Ok(files)
}
