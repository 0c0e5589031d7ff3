//! The one reader of files and of standard input, whole or line by line.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, BufRead, BufReader, ErrorKind, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::Error;
use super::encoding::{SAMPLE, declared, guess, is_wide, name};
use crate::budget::{FILE_BYTES, LINE_BYTES};

fn unreadable(path: &Path, cause: io::Error) -> Error {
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

/// The first lines that are not ASCII.
fn sample(bytes: &[u8]) -> Vec<&[u8]> {
    let (mut lines, mut size) = (Vec::new(), 0);
    for line in bytes.split(|byte| matches!(byte, b'\n' | b'\r')).filter(|line| !line.is_ascii()) {
        lines.push(line);
        size += line.len();
        if size > SAMPLE / 4 {
            break;
        }
    }
    lines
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

fn mismatch(encoding: &'static Encoding) -> String {
    format!(
        "is not valid {}; if that is the wrong encoding, name the right one with --encoding",
        name(encoding)
    )
}

#[derive(Clone, Debug)]
pub(crate) enum Unreadable {
    TooLong,
    /// With the reason.
    Undecodable(String),
}

pub(crate) struct Line {
    /// As much of it as could be read.
    pub(crate) text: String,
    pub(crate) unreadable: Option<Unreadable>,
    /// How many bytes have been read so far.
    pub(crate) read: u64,
}

/// The lines of a file or of standard input that are not blank. It never waits for more input
/// than the line that it gives, so it can answer a person or another program.
pub(crate) struct Lines {
    path: Box<Path>,
    bytes: BufReader<Box<dyn Read + Send>>,
    size: Option<u64>,
    read: u64,
    /// The line feeds passed so far.
    feeds: usize,
    /// `None` while every line has been ASCII, or has left it in doubt.
    encoding: Option<&'static Encoding>,
    /// The most bytes that a line may have.
    pub(crate) longest: usize,
}

impl Lines {
    /// Standard input is `None` or `-`.
    pub(crate) fn open(path: Option<&Path>) -> Result<Lines, Error> {
        let (path, size, source): (_, _, Box<dyn Read + Send>) =
            match path.filter(|path| *path != Path::new("-")) {
                None => (Path::new("standard input"), None, Box::new(io::stdin())),
                Some(path) => {
                    let file = File::open(path).map_err(|cause| unreadable(path, cause))?;
                    (
                        path,
                        file.metadata().ok().map(|metadata| metadata.len()).filter(|size| *size > 0),
                        Box::new(file),
                    )
                }
            };
        Ok(Lines { size, ..Lines::new(path, source) })
    }

    pub(crate) fn new(name: &Path, source: Box<dyn Read + Send>) -> Lines {
        let bytes = BufReader::with_capacity(SAMPLE, source);
        Lines {
            path: name.into(),
            bytes,
            size: None,
            read: 0,
            feeds: 0,
            encoding: None,
            longest: 2 * LINE_BYTES,
        }
    }

    pub(crate) fn size(&self) -> Option<u64> {
        self.size
    }

    fn consume(&mut self, bytes: usize) {
        self.bytes.consume(bytes);
        self.read += bytes as u64;
    }

    /// The bytes up to the next line end or the end of the input. Past the limit, the rest is skipped.
    fn raw_line(&mut self) -> io::Result<Option<Vec<u8>>> {
        if self.read == 0
            && let Some((encoding, mark)) = declared(self.bytes.fill_buf()?)
        {
            self.encoding = Some(encoding);
            self.consume(mark);
        }
        let is_end = |byte: &u8| matches!(byte, b'\n' | b'\r');
        let (wide, mut line, mut half) =
            (self.encoding.filter(|encoding| is_wide(encoding)), Vec::new(), None);
        loop {
            let buffer = self.bytes.fill_buf()?;
            if buffer.is_empty() {
                return Ok(Some(line).filter(|line| !line.is_empty()));
            }
            let mut last = 0;
            let end = buffer.iter().position(|byte| {
                last = match (wide, half.take()) {
                    (None, _) => *byte,
                    (Some(encoding), Some(0)) if encoding == UTF_16BE => *byte,
                    (Some(encoding), Some(low)) if encoding == UTF_16LE && *byte == 0 => low,
                    (Some(_), first) => {
                        half = first.is_none().then_some(*byte);
                        0
                    }
                };
                is_end(&last)
            });
            let taken = end.map_or(buffer.len(), |end| end + 1);
            line.extend_from_slice(&buffer[..taken.min((self.longest + 8).saturating_sub(line.len()))]);
            self.consume(taken);
            if end.is_some() {
                self.feeds += usize::from(last == b'\n');
                line.truncate(line.len() - if wide.is_some() { 2 } else { 1 });
                return Ok(Some(line));
            }
        }
    }

    fn decode<'a>(&mut self, line: &'a [u8]) -> (Cow<'a, str>, Option<String>) {
        let plain = str::from_utf8(line).ok();
        let encoding = match (self.encoding, plain) {
            (None, Some(text)) if text.is_ascii() => return (text.into(), None),
            // Latin-1 would take any bytes, but is almost never valid UTF-8 by chance.
            (Some(encoding), Some(text)) if encoding == WINDOWS_1252 || encoding == encoding_rs::UTF_8 => {
                return (text.into(), None);
            }
            (Some(encoding), _) => encoding,
            (None, _) => match guess(&[vec![line], sample(self.bytes.buffer())].concat()) {
                Ok(encoding) => self.encoding.insert(encoding),
                Err(reason) => {
                    return (
                        String::from_utf8_lossy(line),
                        plain.is_none().then(|| format!("cannot be read: {reason}")),
                    );
                }
            },
        };
        let (text, is_damaged) = encoding.decode_without_bom_handling(line);
        (text, is_damaged.then(|| mismatch(encoding)))
    }
}

impl Iterator for Lines {
    type Item = Result<Line, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let number = self.feeds + 1;
            let bytes = match self.raw_line() {
                Ok(bytes) => bytes?,
                Err(cause) => return Some(Err(unreadable(&self.path, cause))),
            };
            let (text, unreadable) = if bytes.len() > self.longest {
                let (start, _) =
                    self.encoding.unwrap_or(encoding_rs::UTF_8).decode_without_bom_handling(&bytes[..4_000]);
                (super::shorten(&start, 200).into_owned(), Some(Unreadable::TooLong))
            } else {
                let (text, fault) = self.decode(&bytes);
                (
                    text.into_owned(),
                    fault.map(|fault| Unreadable::Undecodable(format!("line {number} {fault}"))),
                )
            };
            if unreadable.is_some() || text.contains(|c: char| !c.is_whitespace() && c != '\u{FEFF}') {
                return Some(Ok(Line { text, unreadable, read: self.read }));
            }
        }
    }
}
