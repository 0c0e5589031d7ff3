//! The way back from a folded text to the text as given, for words that must stay as they are spelled.

use std::ops::Range;

use super::diagnostic::Source;
use super::fold::Quoting;

/// Where the bytes of a source's folded text stand in the text as given.
pub(crate) struct Unfolding<'a> {
    given: &'a str,
    /// Pairs of offsets, folded and given, in order. From each to the next the texts run alike.
    anchors: Vec<(usize, usize)>,
}

impl<'a> Unfolding<'a> {
    /// `quoting` must be the one that the source was read with.
    pub(crate) fn new(source: &'a Source, quoting: Quoting) -> Self {
        let mut anchors = vec![(0, 0)];
        let mut folded_start = 0;
        let mut given_start = 0;
        let folded_lines = source.text().split_inclusive('\n');
        for (folded, given) in folded_lines.zip(source.whole().split_inclusive('\n')) {
            if folded != given {
                let offsets: Vec<usize> = given.char_indices().map(|(at, _)| at).collect();
                for ((at, _), letter) in folded.char_indices().zip(quoting.fold_line(given)) {
                    anchors.push((folded_start + at, given_start + offsets[letter.span.start]));
                }
                anchors.push((folded_start + folded.len(), given_start + given.len()));
            }
            folded_start += folded.len();
            given_start += given.len();
        }
        Unfolding {
            given: source.whole(),
            anchors,
        }
    }

    /// The text as given for some bytes of the folded text.
    pub(crate) fn given(&self, folded: Range<usize>) -> &'a str {
        &self.given[self.offset(folded.start)..self.offset(folded.end)]
    }

    fn offset(&self, folded: usize) -> usize {
        let after = self.anchors.partition_point(|(at, _)| *at <= folded);
        let (folded_anchor, given_anchor) = self.anchors[after - 1];
        given_anchor + (folded - folded_anchor)
    }
}
