//! A proof as a tree for the terminal, with the words on top.

use std::fmt;

use unicode_width::UnicodeWidthStr;

use crate::proof::{Inference, Proof};

/// Pieces of text, each with its row from the bottom and its column.
#[derive(Default)]
struct Block {
    pieces: Vec<(usize, usize, String)>,
    width: usize,
}

impl fmt::Display for Proof {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (formulas, terms) = (self.formulas(), self.terms());
        let mut blocks: Vec<Block> = Vec::new();
        for step in 0..=self.root() {
            let (inference, mut conclusion) = (self.inference(step), formulas.conclusion(step));
            let mut block = Block::default();
            for premise in inference.premises() {
                let Block { pieces, width } = std::mem::take(&mut blocks[*premise as usize]);
                let start = if block.width == 0 { 0 } else { block.width + 3 };
                block
                    .pieces
                    .extend(pieces.into_iter().map(|(row, column, text)| (row + 2, column + start, text)));
                block.width = start + width;
            }
            if let Some(edge) = self.edge(step) {
                block = Block { pieces: vec![(2, 0, edge.word.to_string())], width: edge.word.width() };
            }
            let is_hypothesis = matches!(inference, Inference::Hypothesis(_));
            if is_hypothesis {
                conclusion = format!("[{conclusion}]{}", terms.number(step));
            }
            let span = block.width.max(conclusion.width());
            block.pieces.iter_mut().for_each(|piece| piece.1 += (span - block.width) / 2);
            let numbers: String = inference
                .discharged()
                .iter()
                .map(|hypothesis| format!(" {}", terms.number(*hypothesis)))
                .collect();
            let line = format!("{}{}{numbers}", "─".repeat(span), inference.name());
            block.width = line.width();
            block.pieces.extend((!is_hypothesis).then_some((1, 0, line)));
            block.pieces.push((0, (span - conclusion.width()) / 2, conclusion));
            blocks.push(block);
        }
        let mut pieces = blocks.pop().unwrap_or_default().pieces;
        pieces.sort_by_key(|(row, column, _)| (std::cmp::Reverse(*row), *column));
        for (position, row) in pieces.chunk_by(|a, b| a.0 == b.0).enumerate() {
            f.write_str(if position > 0 { "\n" } else { "" })?;
            let mut written = 0;
            for (_, column, text) in row {
                write!(f, "{}{text}", " ".repeat(column - written))?;
                written = column + text.width();
            }
        }
        Ok(())
    }
}
