//! Reads a whole file, in whichever encoding it was saved.

use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::path::Path;

use encoding_rs::ISO_2022_JP;

use super::Error;
use super::encoding::transcode::{Utf32, is_iso_2022_jp};
use super::encoding::{Decoding, declared, guess, is_utf_8, mismatch, sample};
use crate::base::budget::FILE_BYTES;

pub(super) fn unreadable(path: &Path, cause: io::Error) -> Error {
    Error::Read {
        path: if path == Path::new("-") {
            "standard input".into()
        } else {
            path.to_owned()
        },
        cause,
    }
}

/// The bytes of a file, or of standard input for `-`, and their number if that is known.
pub(super) fn open(path: &Path) -> io::Result<(Box<dyn Read + Send>, Option<u64>)> {
    if path == Path::new("-") {
        return Ok((Box::new(io::stdin()), None));
    }
    let file = File::open(path)?;
    let size = file
        .metadata()
        .ok()
        .map(|metadata| metadata.len())
        .filter(|size| *size > 0);
    Ok((Box::new(file), size))
}

impl Decoding {
    /// A whole file, or standard input for `-`, decoded and with `\n` for every line end.
    pub fn read(self, path: impl AsRef<Path>) -> Result<String, Error> {
        read_within(path.as_ref(), FILE_BYTES, self)
    }

    /// The text of a file's bytes, with `\n` for every line end, or why they are no text.
    pub fn decode(self, bytes: Vec<u8>) -> Result<String, String> {
        let mut text = decode(bytes, self)?;
        text.truncate(text.trim_end_matches(END_OF_FILE).len());
        if text.contains('\r') {
            text = text.replace("\r\n", "\n").replace('\r', "\n");
        }
        if has_separators(&text) {
            text = text.replace(SEPARATORS, "\n");
        }
        Ok(text)
    }
}

/// Ctrl-Z, with which DOS programs end a file.
pub(super) const END_OF_FILE: char = '\u{1A}';

/// Unicode's own ends of a line and of a paragraph.
pub(super) const SEPARATORS: [char; 2] = ['\u{2028}', '\u{2029}'];

/// Whether [`SEPARATORS`] end lines in a text. In JSON they are ordinary characters of a string.
pub(super) fn has_separators(text: &str) -> bool {
    text.as_bytes().contains(&0xE2)
        && text.contains(SEPARATORS)
        && !text.trim_start().starts_with('{')
}

pub(crate) fn read_within(path: &Path, most: usize, decoding: Decoding) -> Result<String, Error> {
    let too_large = || {
        io::Error::new(
            ErrorKind::FileTooLarge,
            format!("it is past the size limit of {} MB", most >> 20),
        )
    };
    let read = || {
        let (source, size) = open(path)?;
        if size > Some(most as u64) {
            return Err(too_large());
        }
        let mut bytes = Vec::with_capacity(size.unwrap_or(0) as usize + 1);
        if source.take(most as u64 + 1).read_to_end(&mut bytes)? > most {
            return Err(too_large());
        }
        decoding
            .decode(bytes)
            .map_err(|reason| io::Error::new(ErrorKind::InvalidData, reason))
    };
    read().map_err(|cause| unreadable(path, cause))
}

fn decode(bytes: Vec<u8>, Decoding(given): Decoding) -> Result<String, String> {
    let bytes = match Utf32::of(&bytes) {
        Some(order) => order.to_utf_8(&bytes),
        None => bytes,
    };
    let declared = if is_iso_2022_jp(&bytes) {
        Some((ISO_2022_JP, 0))
    } else {
        declared(&bytes, given)?
    };
    let bytes = match (declared, String::from_utf8(bytes)) {
        (None, Ok(text)) if is_utf_8(&sample(text.as_bytes()), given) => return Ok(text),
        (_, Ok(text)) => text.into_bytes(),
        (_, Err(error)) => error.into_bytes(),
    };
    let (encoding, mark) = declared.map_or_else(
        || guess(&sample(&bytes), given).map(|encoding| (encoding, 0)),
        Ok,
    )?;
    let (text, is_damaged) = encoding.decode_without_bom_handling(&bytes[mark..]);
    if is_damaged {
        let line = text
            .lines()
            .position(|line| line.contains(char::REPLACEMENT_CHARACTER))
            .unwrap_or(0)
            + 1;
        return Err(format!("line {line} {}", mismatch(encoding)));
    }
    Ok(text.into_owned())
}
