//! A proof as a tree for the terminal.

use std::fmt;

use super::exhibit::Section;
use super::format::Format;
use super::layout::Layout;
use super::line::Line;
use super::options::Exporter;
use super::ruler::Ruler;
use super::size::SizeLimit;
use super::working::{as_text, working};
use crate::base::budget::{EXPORT_BYTES, Limit};
use crate::base::sort::StableSort;
use crate::base::text::printable;
use crate::proof::Proof;

const RULER: Ruler = Ruler::Terminal;

/// Some text at its place on the screen.
struct Piece {
    row: usize,
    column: usize,
    width: usize,
    text: String,
}

pub(super) fn write(
    options: &Exporter,
    sections: &[Section<'_>],
    limit: &mut SizeLimit,
) -> Result<String, Limit> {
    let mut paragraphs = Vec::new();
    for section in sections {
        let captions = section.captions(true, RULER, RULER.columns(options.columns()));
        if !captions.is_empty() {
            paragraphs.push(
                captions
                    .iter()
                    .map(Line::to_string)
                    .collect::<Vec<_>>()
                    .join("\n"),
            );
        }
        paragraphs.push(trees(section.proof, options, limit)?);
        let steps = working(section, options, RULER, limit)?;
        if !steps.is_empty() {
            paragraphs.push(as_text(&steps).join("\n"));
        }
        if let Some(meaning) = section.matrix() {
            let matrix = meaning.matrix(if options.columns() == 0 {
                100
            } else {
                options.columns()
            });
            limit.take(matrix.len())?;
            paragraphs.push(
                matrix
                    .lines()
                    .map(|line| printable(line).collect())
                    .collect::<Vec<String>>()
                    .join("\n"),
            );
        }
    }
    Ok(paragraphs.join("\n\n") + "\n\n")
}

fn trees(proof: &Proof, options: &Exporter, limit: &mut SizeLimit) -> Result<String, Limit> {
    let layout = Layout::new(proof, options, RULER, limit)?;
    let mut out = String::new();
    for (name, root) in &layout.trees {
        if let Some(name) = name {
            out += &format!("\n\n{name}:\n");
        }
        tree(&layout, *root, &mut out, limit)?;
    }
    Ok(out)
}

/// The words, bars and statements of a tree, in the order in which they are printed.
fn pieces(layout: &Layout, root: usize, limit: &mut SizeLimit) -> Result<Vec<Piece>, Limit> {
    let mut pieces = Vec::new();
    for (block, [x, y]) in layout.placed(root) {
        let row = (y + block.level) as usize;
        let left = x + block.bar[0];
        let reach = block.bar[1] - block.bar[0];
        let word = block.word.iter().map(|word| (word, row - 1));
        for (line, row) in word.chain(block.lines.iter().zip(row + 1..)) {
            let width = RULER.width(line);
            let column = (left + RULER.half(reach - width)) as usize;
            pieces.push(Piece {
                row,
                column,
                width: width as usize,
                text: line.to_string(),
            });
        }
        if let Some(label) = &block.label {
            limit.take(3 * reach as usize)?;
            let bar = if block.apart.is_some() { "┄" } else { "─" }.repeat(reach as usize);
            let width = (reach + RULER.width(label)) as usize;
            pieces.push(Piece {
                row,
                column: left as usize,
                width,
                text: format!("{bar}{label}"),
            });
        }
    }
    pieces.stable_sort_by_key(|piece| (piece.row, piece.column));
    Ok(pieces)
}

fn tree(
    layout: &Layout,
    root: usize,
    out: &mut String,
    limit: &mut SizeLimit,
) -> Result<(), Limit> {
    for (position, row) in pieces(layout, root, limit)?
        .chunk_by(|a, b| a.row == b.row)
        .enumerate()
    {
        out.push_str(if position > 0 { "\n" } else { "" });
        let mut written = 0;
        for Piece {
            column,
            width,
            text,
            ..
        } in row
        {
            let space = column.saturating_sub(written);
            limit.take(space)?;
            out.extend([&" ".repeat(space), text.as_str()]);
            written += space + width;
        }
    }
    Ok(())
}

impl Proof {
    /// The tree for the terminal, and about how many bytes it and its drafts took.
    pub(crate) fn drawn(&self) -> (String, usize) {
        let mut limit = SizeLimit::new();
        match trees(self, &Exporter::new(Format::Text), &mut limit) {
            Ok(trees) => (trees, limit.wasted + EXPORT_BYTES - limit.left),
            Err(reached) => (format!("({reached})"), limit.wasted + EXPORT_BYTES),
        }
    }
}

/// A proof that is past the size limit of an export prints as that limit.
impl fmt::Display for Proof {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.drawn().0)
    }
}
