//! Cuts a text into declarations. One starts in the first column, and goes on over indented lines
//! and while a bracket is open.

use std::ops::Range;

pub(super) struct Declarations<'a> {
    text: &'a str,
    position: usize,
    /// Set once a bracket is found never to close. From then on the first column always starts a
    /// declaration, so that the rest of the text is not scanned again for each mistake.
    unbalanced: bool,
}

impl<'a> Declarations<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Declarations {
            text,
            position: 0,
            unbalanced: false,
        }
    }

    /// Where the declaration at `start` stops, and whether a bracket is still open there.
    fn extent(&self, start: usize) -> (usize, bool) {
        let mut open = 0;
        let mut end = start;
        loop {
            end += scan_line(&self.text.as_bytes()[end..], &mut open);
            let rest = &self.text[end..];
            let goes_on = rest.starts_with(|first: char| first.is_whitespace() || first == '%');
            let closes = rest.starts_with([')', ']', '}']);
            let is_bracketed = open > 0 && (closes || !self.unbalanced);
            if rest.is_empty() || !(goes_on || is_bracketed) {
                return (end, open > 0);
            }
        }
    }
}

/// By byte, whether [`scan_line`] must look at it.
const MATTERS: [bool; 256] = {
    let mut table = [false; 256];
    let mut marks: &[u8] = b"\n\"\\%([{)]}";
    while let [mark, rest @ ..] = marks {
        table[*mark as usize] = true;
        marks = rest;
    }
    table
};

/// The length of the first line, with its end. `open` counts its brackets outside quotes and comments.
fn scan_line(text: &[u8], open: &mut usize) -> usize {
    let mut quoted = false;
    let mut at = 0;
    while let Some(skipped) = text[at..].iter().position(|byte| MATTERS[*byte as usize]) {
        at += skipped + 1;
        match text[at - 1] {
            b'\n' => return at,
            b'"' => quoted = !quoted,
            b'\\' if quoted && text.get(at).is_some_and(|next| *next != b'\n') => at += 1,
            _ if quoted => {}
            b'%' => return at + line_length(&text[at..]),
            b'(' | b'[' | b'{' => *open += 1,
            b')' | b']' | b'}' => *open = open.saturating_sub(1),
            _ => {}
        }
    }
    text.len()
}

fn line_length(text: &[u8]) -> usize {
    memchr::memchr(b'\n', text).map_or(text.len(), |end| end + 1)
}

impl Iterator for Declarations<'_> {
    type Item = Range<usize>;

    fn next(&mut self) -> Option<Self::Item> {
        let mut start = self.position;
        loop {
            let rest = &self.text[start..];
            let solid = rest.trim_start_matches(|it: char| it != '\n' && it.is_whitespace());
            if !solid.is_empty() && !solid.starts_with(['%', '\n']) {
                break;
            }
            if rest.is_empty() {
                return None;
            }
            start += line_length(rest.as_bytes());
        }
        let (mut end, open) = self.extent(start);
        if open && !self.unbalanced {
            self.unbalanced = true;
            (end, _) = self.extent(start);
        }
        self.position = end;
        // An open bracket is left to the parser, which knows what should have closed it.
        Some(start..start + self.text[start..end].trim_end().len())
    }
}
