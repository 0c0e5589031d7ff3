//! The way back from a folded text to the text as given, for words that must stay as they are spelled.

use super::fold::Quoting;

/// Pairs of offsets, folded and given, in order. From each to the next the texts run alike.
#[derive(Clone, Debug)]
pub(super) struct Unfolding(Vec<(usize, usize)>);

impl Unfolding {
    pub(super) fn new(whole_folded: &str, whole_given: &str, quoting: Quoting) -> Self {
        let mut anchors = vec![(0, 0)];
        let mut folded_start = 0;
        let mut given_start = 0;
        let folded_lines = whole_folded.split_inclusive('\n');
        for (folded, given) in folded_lines.zip(whole_given.split_inclusive('\n')) {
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
        Unfolding(anchors)
    }

    /// Where a byte of the folded text stands in the text as given.
    pub(super) fn offset(&self, folded: usize) -> usize {
        let after = self.0.partition_point(|(at, _)| *at <= folded);
        let (folded_anchor, given_anchor) = self.0[after - 1];
        given_anchor + (folded - folded_anchor)
    }
}
