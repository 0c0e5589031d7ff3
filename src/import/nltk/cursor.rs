//! A place in one line of NLTK's text. Its formats are defined by what its readers try first, so
//! they are read by hand, in the same order.

use crate::base::text::shorten;

/// How deeply brackets and operators may nest. NLTK stops at the same depth, or sooner.
pub(super) const NESTING: usize = 200;

/// A refusal or a warning, at a byte of the file.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Remark {
    pub(super) at: usize,
    pub(super) message: String,
}

impl Remark {
    pub(super) fn new(at: usize, message: impl Into<String>) -> Self {
        Remark {
            at,
            message: message.into(),
        }
    }
}

impl From<Remark> for Vec<Remark> {
    fn from(refusal: Remark) -> Self {
        vec![refusal]
    }
}

pub(super) type Read<T> = Result<T, Remark>;

#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    pub(super) rest: &'a str,
    /// The byte of the file at which `rest` begins.
    pub(super) at: usize,
    depth: usize,
}

/// The lines of a text, without the white space around them.
pub(super) fn lines(text: &str) -> impl Iterator<Item = Cursor<'_>> {
    text.split_inclusive('\n').scan(0, |at, line| {
        let mut cursor = Cursor::new(line.trim_end(), *at);
        *at += line.len();
        cursor.skip();
        Some(cursor)
    })
}

impl<'a> Cursor<'a> {
    pub(super) fn new(rest: &'a str, at: usize) -> Self {
        Cursor { rest, at, depth: 0 }
    }

    pub(super) fn take(&mut self, bytes: usize) -> &'a str {
        let taken;
        (taken, self.rest) = self.rest.split_at(bytes);
        self.at += bytes;
        taken
    }

    /// A cursor on the next bytes alone, which this one passes.
    pub(super) fn part(&mut self, bytes: usize) -> Self {
        Cursor {
            at: self.at,
            depth: self.depth,
            rest: self.take(bytes),
        }
    }

    pub(super) fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        self.take(
            self.rest
                .find(|character| !wanted(character))
                .unwrap_or(self.rest.len()),
        )
    }

    pub(super) fn skip(&mut self) {
        self.take_while(char::is_whitespace);
    }

    /// Passes white space, and then the mark if it is there.
    pub(super) fn eat(&mut self, mark: &str) -> bool {
        self.skip();
        let found = self.rest.starts_with(mark);
        self.take(if found { mark.len() } else { 0 });
        found
    }

    pub(super) fn expect(&mut self, mark: &str) -> Read<()> {
        if self.eat(mark) {
            Ok(())
        } else {
            self.unexpected(&format!("`{mark}`"))
        }
    }

    pub(super) fn finish(&mut self, wanted: &str) -> Read<()> {
        self.skip();
        if self.rest.is_empty() {
            Ok(())
        } else {
            self.unexpected(wanted)
        }
    }

    pub(super) fn refuse<T>(&self, message: impl Into<String>) -> Read<T> {
        Err(Remark::new(self.at, message))
    }

    pub(super) fn unexpected<T>(&self, wanted: &str) -> Read<T> {
        self.refuse(match self.rest.split_whitespace().next() {
            Some(found) => format!("expected {wanted}, found `{}`", shorten(found, 20)),
            None => format!("expected {wanted}, but nothing follows"),
        })
    }

    /// Counts a level of nesting that lasts until the enclosing [`Cursor::nested`] ends.
    pub(super) fn deepen(&mut self) -> Read<()> {
        self.depth += 1;
        if self.depth > NESTING {
            self.refuse(format!("this is past the nesting limit of {NESTING}"))
        } else {
            Ok(())
        }
    }

    pub(super) fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Read<T>) -> Read<T> {
        let depth = self.depth;
        self.deepen()?;
        let result = crate::base::budget::deep(|| read(self));
        self.depth = depth;
        result
    }
}
