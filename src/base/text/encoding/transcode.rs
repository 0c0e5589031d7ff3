//! Two encodings that show plainly in their bytes, and so need no
//! guessing: UTF-32, by its zeros, and ISO-2022-JP, by its escape sequences.

use std::io::{self, BufRead, Read};

/// Whether the bytes shift to a Japanese character set, as ISO-2022-JP does.
pub(crate) fn is_iso_2022_jp(bytes: &[u8]) -> bool {
    let shifts = |escape: usize| {
        matches!(
            bytes[escape + 1..],
            [b'$', b'B' | b'@', ..] | [b'(', b'I', ..]
        )
    };
    memchr::memchr_iter(0x1B, bytes).any(shifts) && bytes.is_ascii()
}

/// The order of the bytes in a unit of UTF-32.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Utf32 {
    LittleEndian,
    BigEndian,
}

impl Utf32 {
    /// Which it is, if the first bytes are UTF-32: text in no other encoding has a zero in every fourth.
    pub(crate) fn of(start: &[u8]) -> Option<Utf32> {
        let (units, _) = start[..start.len().min(64)].as_chunks();
        let is_text = |order: &Utf32| {
            let is_letter = |unit| order.character(unit).is_some_and(|letter| letter != '\0');
            !units.is_empty() && units.iter().copied().all(is_letter)
        };
        // One unit with no mark may as well be a letter and a line end in UTF-16.
        let is_enough = units.len() > 1 || start.contains(&0xFE);
        [Utf32::LittleEndian, Utf32::BigEndian]
            .into_iter()
            .find(is_text)
            .filter(|_| is_enough)
    }

    fn character(self, unit: [u8; 4]) -> Option<char> {
        char::from_u32(match self {
            Utf32::LittleEndian => u32::from_le_bytes(unit),
            Utf32::BigEndian => u32::from_be_bytes(unit),
        })
    }

    /// The same text in UTF-8. A bad unit becomes a byte that is invalid there too, so that its line is
    /// reported.
    pub(crate) fn to_utf_8(self, bytes: &[u8]) -> Vec<u8> {
        const INVALID: u8 = 0xFF;
        let (units, rest) = bytes.as_chunks();
        let mut text = Vec::with_capacity(bytes.len());
        for unit in units {
            match self.character(*unit) {
                Some(character) => text.extend(character.encode_utf8(&mut [0; 4]).bytes()),
                None => text.push(INVALID),
            }
        }
        if !rest.is_empty() {
            text.push(INVALID);
        }
        text
    }
}

/// Reads UTF-32 as UTF-8, and waits for no more input than one character.
pub(crate) struct Utf32Reader<R> {
    source: R,
    order: Utf32,
    decoded: io::Cursor<Vec<u8>>,
}

impl<R: BufRead> Utf32Reader<R> {
    pub(crate) fn new(source: R, order: Utf32) -> Self {
        Utf32Reader {
            source,
            order,
            decoded: io::Cursor::default(),
        }
    }
}

impl<R: BufRead> Read for Utf32Reader<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.decoded.fill_buf()?.is_empty() {
            let whole_units = self.source.fill_buf()?.len().next_multiple_of(4);
            let mut bytes = Vec::new();
            (&mut self.source)
                .take(whole_units as u64)
                .read_to_end(&mut bytes)?;
            self.decoded = io::Cursor::new(self.order.to_utf_8(&bytes));
        }
        self.decoded.read(buffer)
    }
}
