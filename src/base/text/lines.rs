//! Reads a file or standard input line by line, so that a bad line spoils no other.

use std::borrow::Cow;
use std::collections::VecDeque;
use std::ffi::OsStr;
use std::fmt;
use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;

use encoding_rs::{Encoding, ISO_2022_JP, UTF_8, UTF_16BE, WINDOWS_1252};

use super::Error;
use super::encoding::transcode::{Utf32, Utf32Reader, is_iso_2022_jp};
use super::encoding::{
    Decoding, SAMPLE, declared, guess, is_as_likely, is_utf_8, is_wide, mismatch, sample,
};
use super::read::{END_OF_FILE, SEPARATORS, has_separators, open, unreadable};
use crate::base::budget::LINE_BYTES;

/// How much of a line that is too long is skipped in the hope that it ends.
const SKIPPED: u64 = 1 << 30;

/// Why a line could not be read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Unreadable {
    /// It is past the length limit.
    TooLong,
    /// It is not text, for this reason.
    Undecodable(String),
}

/// One input of a batch.
#[derive(Clone, Debug)]
pub struct Line {
    /// As much of it as could be read.
    pub text: String,
    /// Set if it could not be read whole.
    pub unreadable: Option<Unreadable>,
}

impl Line {
    /// A line that is whole.
    pub fn new(text: &str) -> Line {
        Line {
            text: text.to_owned(),
            unreadable: None,
        }
    }

    /// An argument of the command line, which a terminal or a script may give in any encoding.
    pub fn of_argument(given: &OsStr, decoding: Decoding) -> Line {
        match given.to_str().map_or_else(
            || decoding.decode(given.as_encoded_bytes().into()),
            |text| Ok(text.into()),
        ) {
            Ok(text) => Line {
                text,
                unreadable: None,
            },
            Err(reason) => {
                let unreadable = Some(Unreadable::Undecodable(format!(
                    "the argument cannot be read: {reason}"
                )));
                Line {
                    text: given.to_string_lossy().into(),
                    unreadable,
                }
            }
        }
    }

    fn is_blank(&self) -> bool {
        self.unreadable.is_none()
            && self
                .text
                .chars()
                .all(|c| c.is_whitespace() || c == '\u{FEFF}')
    }
}

/// The lines of a file or of standard input that are not blank. It never waits for more input
/// than the line that it gives, so it can answer a person or another program. An error is its last item.
pub struct Lines {
    path: Box<Path>,
    bytes: BufReader<Box<dyn Read + Send>>,
    /// The bytes of the line in hand.
    raw: Vec<u8>,
    /// The lines that followed it after a Unicode separator.
    waiting: VecDeque<Line>,
    size: Option<u64>,
    read: u64,
    /// The line feeds passed so far.
    feeds: usize,
    /// `None` while every line has been ASCII, or has left it in doubt.
    encoding: Option<&'static Encoding>,
    /// The most bytes that a line may have.
    pub(crate) longest: usize,
    decoding: Decoding,
}

impl fmt::Debug for Lines {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Lines")
            .field("path", &self.path)
            .finish_non_exhaustive()
    }
}

impl Lines {
    /// Standard input is `None` or `-`.
    pub fn open(path: Option<&Path>) -> Result<Lines, Error> {
        let path = path.unwrap_or(Path::new("-"));
        let (source, size) = open(path).map_err(|cause| unreadable(path, cause))?;
        Ok(Lines {
            size,
            ..Lines::new(path, source)
        })
    }

    /// Reads from any source, which messages call `name`.
    pub fn new(name: &Path, source: Box<dyn Read + Send>) -> Lines {
        let bytes = BufReader::with_capacity(SAMPLE, source);
        Lines {
            path: name.into(),
            bytes,
            raw: Vec::new(),
            waiting: VecDeque::new(),
            size: None,
            read: 0,
            feeds: 0,
            encoding: None,
            longest: 2 * LINE_BYTES,
            decoding: Decoding::default(),
        }
    }

    /// Says how lines that are not UTF-8 are decoded.
    #[must_use]
    pub fn decoding(self, decoding: Decoding) -> Self {
        Lines { decoding, ..self }
    }

    /// The bytes of the whole input, if that is known.
    pub fn size(&self) -> Option<u64> {
        self.size
    }

    /// How far into the input the lines that have been given reach.
    pub fn bytes_read(&self) -> u64 {
        self.read
    }

    /// The next line, if it can be had without waiting for the input.
    pub fn next_arrived(&mut self) -> Option<Line> {
        loop {
            line_end(self.bytes.buffer(), self.wide(), &mut None)?;
            if let Some(line) = self.line().ok()?.filter(|line| !line.is_blank()) {
                return Some(line);
            }
        }
    }

    fn wide(&self) -> Option<&'static Encoding> {
        self.encoding.filter(|encoding| is_wide(encoding))
    }

    fn consume(&mut self, bytes: usize) {
        self.bytes.consume(bytes);
        self.read += bytes as u64;
    }

    /// The next line, blank or not.
    fn line(&mut self) -> io::Result<Option<Line>> {
        if let Some(line) = self.waiting.pop_front() {
            return Ok(Some(line));
        }
        let Some(mut line) = self.physical_line()? else {
            return Ok(None);
        };
        line.text
            .truncate(line.text.trim_end_matches(END_OF_FILE).len());
        if line.unreadable.is_some() || !has_separators(&line.text) {
            return Ok(Some(line));
        }
        self.waiting
            .extend(line.text.split(SEPARATORS).map(Line::new));
        Ok(self.waiting.pop_front())
    }

    /// The text up to the next `\n` or `\r`.
    fn physical_line(&mut self) -> io::Result<Option<Line>> {
        let number = self.feeds + 1;
        let mut raw = std::mem::take(&mut self.raw);
        if !self.read_raw(&mut raw)? {
            return Ok(None);
        }
        let line = if raw.len() > self.longest {
            let (start, _) = self
                .encoding
                .unwrap_or(UTF_8)
                .decode_without_bom_handling(&raw[..4_000]);
            Line {
                text: super::shorten(&start, 200).into_owned(),
                unreadable: Some(Unreadable::TooLong),
            }
        } else {
            let (text, fault) = self.decode(&raw);
            let unreadable =
                fault.map(|fault| Unreadable::Undecodable(format!("line {number} {fault}")));
            Line {
                text: text.into_owned(),
                unreadable,
            }
        };
        self.raw = raw;
        Ok(Some(line))
    }

    /// Reads up to the next line end, and says whether there was a line. Past the limit, the rest is skipped.
    fn read_raw(&mut self, raw: &mut Vec<u8>) -> io::Result<bool> {
        let invalid = |reason| io::Error::new(io::ErrorKind::InvalidData, reason);
        if self.read == 0
            && let Some(order) = Utf32::of(self.bytes.fill_buf()?)
        {
            let source = std::mem::replace(&mut self.bytes, BufReader::new(Box::new(io::empty())));
            self.bytes =
                BufReader::with_capacity(SAMPLE, Box::new(Utf32Reader::new(source, order)));
            self.encoding = Some(UTF_8);
            self.size = None;
        }
        if self.read == 0
            && let Some((encoding, mark)) =
                declared(self.bytes.fill_buf()?, self.decoding.0).map_err(invalid)?
        {
            self.encoding = Some(encoding);
            self.consume(mark);
        }
        let wide = self.wide();
        let start = self.read;
        let mut half = None;
        raw.clear();
        loop {
            if self.read - start > SKIPPED {
                let number = self.feeds + 1;
                let most = SKIPPED >> 20;
                return Err(invalid(format!(
                    "line {number} is past the length limit, and has no end within {most} MB"
                )));
            }
            let buffer = self.bytes.fill_buf()?;
            if buffer.is_empty() {
                return Ok(!raw.is_empty());
            }
            let end = line_end(buffer, wide, &mut half);
            let taken = end.map_or(buffer.len(), |(last, _)| last + 1);
            raw.extend_from_slice(
                &buffer[..taken.min((self.longest + 8).saturating_sub(raw.len()))],
            );
            self.consume(taken);
            if let Some((_, character)) = end {
                self.feeds += usize::from(character == b'\n');
                raw.truncate(raw.len() - if wide.is_some() { 2 } else { 1 });
                return Ok(true);
            }
        }
    }

    fn decode<'a>(&mut self, line: &'a [u8]) -> (Cow<'a, str>, Option<String>) {
        let plain = str::from_utf8(line).ok();
        let encoding = match (self.encoding, plain) {
            (None, Some(_)) if is_iso_2022_jp(line) => ISO_2022_JP,
            (None, Some(text)) if text.is_ascii() => return (text.into(), None),
            (Some(encoding), Some(text)) if encoding == UTF_8 => return (text.into(), None),
            // Latin-1 would take any bytes, but is seldom valid UTF-8 by chance.
            (Some(encoding), Some(text))
                if encoding == WINDOWS_1252 && !is_as_likely(encoding, &[text]) =>
            {
                return (text.into(), None);
            }
            (Some(encoding), _) => encoding,
            (None, _) => match guess(
                &[vec![line], sample(self.bytes.buffer())].concat(),
                self.decoding.0,
            ) {
                Ok(encoding) => self.encoding.insert(encoding),
                Err(reason) => {
                    // The doubt may be about later lines alone.
                    let fault = (!is_utf_8(&[line], self.decoding.0))
                        .then(|| format!("cannot be read: {reason}"));
                    return (String::from_utf8_lossy(line), fault);
                }
            },
        };
        let (text, is_damaged) = encoding.decode_without_bom_handling(line);
        (text, is_damaged.then(|| mismatch(encoding)))
    }
}

/// The last byte of the first `\n` or `\r`, and which it is. In UTF-16, `half` is the first byte of
/// a unit that the buffer before has cut in two.
fn line_end(
    buffer: &[u8],
    wide: Option<&'static Encoding>,
    half: &mut Option<u8>,
) -> Option<(usize, u8)> {
    let Some(encoding) = wide else {
        return memchr::memchr2(b'\n', b'\r', buffer).map(|at| (at, buffer[at]));
    };
    buffer.iter().enumerate().find_map(|(at, byte)| {
        let first = half.take();
        *half = first.is_none().then_some(*byte);
        let [high, low] = if encoding == UTF_16BE {
            [first?, *byte]
        } else {
            [*byte, first?]
        };
        (high == 0 && matches!(low, b'\n' | b'\r')).then_some((at, low))
    })
}

impl Iterator for Lines {
    type Item = Result<Line, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            match self.line().transpose()? {
                Ok(line) if line.is_blank() => {}
                Ok(line) => return Some(Ok(line)),
                Err(cause) => {
                    // Trying again would fail in the same way for ever.
                    self.bytes = BufReader::new(Box::new(io::empty()));
                    return Some(Err(unreadable(&self.path, cause)));
                }
            }
        }
    }
}
