//! Reads a whole file, in whichever encoding it was saved.

use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::path::Path;

use super::Error;
use super::encoding::{declared, guess, mismatch, sample};
use crate::budget::FILE_BYTES;

pub(super) fn unreadable(path: &Path, cause: io::Error) -> Error {
    Error::Read { path: path.to_owned(), cause }
}

/// A whole file, decoded, with `\n` for a lone `\r`.
pub(crate) fn read_file(path: &Path) -> Result<String, Error> {
    read_within(path, FILE_BYTES)
}

pub(crate) fn read_within(path: &Path, most: usize) -> Result<String, Error> {
    let read = || {
        let (file, mut bytes) = (File::open(path)?, Vec::new());
        let size = file.metadata()?.len();
        if size <= most as u64 {
            bytes.reserve(size as usize + 1);
            file.take(most as u64 + 1).read_to_end(&mut bytes)?;
        }
        if size.max(bytes.len() as u64) > most as u64 {
            return Err(io::Error::new(
                ErrorKind::FileTooLarge,
                format!("it is past the size limit of {} MB", most >> 20),
            ));
        }
        read_bytes(bytes).map_err(|reason| io::Error::new(ErrorKind::InvalidData, reason))
    };
    read().map_err(|cause| unreadable(path, cause))
}

/// The text of a file's bytes, or why they are none.
pub(crate) fn read_bytes(bytes: Vec<u8>) -> Result<String, String> {
    let text = decode(bytes)?;
    Ok(if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text })
}

fn decode(bytes: Vec<u8>) -> Result<String, String> {
    let declared = declared(&bytes);
    let bytes = match (declared, String::from_utf8(bytes)) {
        (None, Ok(text)) => return Ok(text),
        (_, Ok(text)) => text.into_bytes(),
        (_, Err(error)) => error.into_bytes(),
    };
    let (encoding, mark) =
        declared.map_or_else(|| guess(&sample(&bytes)).map(|encoding| (encoding, 0)), Ok)?;
    let (text, is_damaged) = encoding.decode_without_bom_handling(&bytes[mark..]);
    if is_damaged {
        let line = text.lines().position(|line| line.contains(char::REPLACEMENT_CHARACTER)).unwrap_or(0) + 1;
        return Err(format!("line {line} {}", mismatch(encoding)));
    }
    Ok(text.into_owned())
}
