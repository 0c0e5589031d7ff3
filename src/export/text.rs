//! A proof as a tree for the terminal.

use std::fmt;

use super::layout::Layout;
use super::line::{Line, printable};
use super::ruler::Ruler;
use super::{Exporter, Format, Room, Section};
use crate::budget::Limit;
use crate::proof::Proof;

const RULER: Ruler = Ruler::Terminal;

pub(super) fn write(options: &Exporter, sections: &[Section<'_>], room: &mut Room) -> Result<String, Limit> {
    let mut paragraphs = Vec::new();
    for section in sections {
        let captions = section.captions(true, RULER, RULER.columns(options.columns()));
        paragraphs.extend(
            (!captions.is_empty())
                .then(|| captions.iter().map(Line::to_string).collect::<Vec<_>>().join("\n")),
        );
        paragraphs.push(trees(section.proof, options, room)?);
        if let Some(meaning) = section.meaning {
            let matrix = meaning.matrix(if options.columns() == 0 { 100 } else { options.columns() });
            room.take(matrix.len())?;
            paragraphs.push(
                matrix.lines().map(|line| printable(line).collect()).collect::<Vec<String>>().join("\n"),
            );
        }
    }
    Ok(paragraphs.join("\n\n") + "\n\n")
}

fn trees(proof: &Proof, options: &Exporter, room: &mut Room) -> Result<String, Limit> {
    let (layout, mut out) = (Layout::new(proof, options, RULER, room)?, String::new());
    for (name, root) in &layout.trees {
        out.extend(name.as_ref().map(|name| format!("\n\n{name}:\n")));
        tree(&layout, *root, &mut out, room)?;
    }
    Ok(out)
}

fn tree(layout: &Layout, root: usize, out: &mut String, room: &mut Room) -> Result<(), Limit> {
    // Each with its row, its column and its width.
    let mut pieces: Vec<(usize, usize, usize, String)> = Vec::new();
    for (block, [x, y]) in layout.placed(root) {
        let (row, left, reach) = ((y + block.level) as usize, x + block.bar[0], block.bar[1] - block.bar[0]);
        let word = block.word.iter().map(|word| (word, row - 1));
        for (line, row) in word.chain(block.lines.iter().zip(row + 1..)) {
            let width = RULER.width(line);
            pieces.push((row, (left + RULER.half(reach - width)) as usize, width as usize, line.to_string()));
        }
        if let Some(label) = &block.label {
            room.take(3 * reach as usize)?;
            let bar = if block.apart.is_some() { "┄" } else { "─" }.repeat(reach as usize);
            pieces.push((row, left as usize, (reach + RULER.width(label)) as usize, format!("{bar}{label}")));
        }
    }
    pieces.sort_unstable_by_key(|(row, column, ..)| (*row, *column));
    for (position, row) in pieces.chunk_by(|a, b| a.0 == b.0).enumerate() {
        out.push_str(if position > 0 { "\n" } else { "" });
        let mut written = 0;
        for (_, column, width, text) in row {
            let space = column.saturating_sub(written);
            room.take(space)?;
            out.extend([&" ".repeat(space), text.as_str()]);
            written += space + width;
        }
    }
    Ok(())
}

/// A proof that is past the size limit of an export prints as that limit.
impl fmt::Display for Proof {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match trees(self, &Exporter::new(Format::Text), &mut Room::new()) {
            Ok(trees) => f.write_str(&trees),
            Err(limit) => write!(f, "({limit})"),
        }
    }
}
