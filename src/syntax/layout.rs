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
        let mut open = 0_usize;
        let mut end = start;
        for line in self.text[start..].split_inclusive('\n') {
            let starts_anew =
                !line.starts_with(|first: char| first.is_whitespace() || first == '%');
            let closes = line.starts_with([')', ']', '}']);
            if end > start && starts_anew && (open == 0 || (self.unbalanced && !closes)) {
                break;
            }
            let mut quoted = false;
            let mut bytes = line.bytes();
            while let Some(byte) = bytes.next() {
                match byte {
                    b'"' => quoted = !quoted,
                    b'\\' if quoted => _ = bytes.next(),
                    _ if quoted => {}
                    b'%' => break,
                    b'(' | b'[' | b'{' => open += 1,
                    b')' | b']' | b'}' => open = open.saturating_sub(1),
                    _ => {}
                }
            }
            end += line.len();
        }
        (end, open > 0)
    }
}

impl Iterator for Declarations<'_> {
    type Item = Range<usize>;

    fn next(&mut self) -> Option<Self::Item> {
        let is_blank = |line: &&str| matches!(line.trim_start().chars().next(), None | Some('%'));
        let lines = self.text[self.position..].split_inclusive('\n');
        let start = self.position + lines.take_while(is_blank).map(str::len).sum::<usize>();
        if start == self.text.len() {
            return None;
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
