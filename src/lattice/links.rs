//! From the cuts of a text to the edges of its lattice: one for each entry of each morpheme.

use smol_str::SmolStr;

use super::lookup::Lookup;
use super::text::Text;
use super::{Link, Uncut};
use crate::base::budget::{EDGES, Limit};
use crate::grammar::Tables;
use crate::morphology::LexemeId;
use crate::morphology::{Guessed, Piece};

/// The words that can be reached from the start of the text, and the position of its end.
pub(super) fn links(grammar: &Tables, text: &str) -> Result<(Vec<Link>, usize), Uncut> {
    let text = Text::new(text, &grammar.typography);
    let mut lookup = Lookup::new(grammar, &text, false);
    let cuts = match lookup.cuts()? {
        Ok(cuts) => cuts,
        Err(rest) => return Err(Uncut::Unknown(lookup.unknown(rest)?)),
    };
    let order = cuts.in_order();
    let mut positions = vec![0; cuts.junctions.len()];
    order
        .iter()
        .enumerate()
        .for_each(|(position, &junction)| positions[junction.index()] = position);
    let mut links = Vec::new();
    for (from, &junction) in order.iter().enumerate() {
        for arc in &cuts.junctions[junction.index()] {
            let to = positions[arc.to.index()];
            let span = text.given(arc.span.0 as usize..arc.span.1 as usize);
            let mut link = |lexeme: LexemeId, word: &SmolStr| {
                links.push(Link {
                    from,
                    to,
                    lexeme,
                    word: word.clone(),
                    span: span.clone(),
                })
            };
            match &arc.piece {
                Piece::Plain(prefix) => grammar
                    .words
                    .entries(prefix)
                    .map(|entry| &grammar.entries[entry as usize])
                    .for_each(|entry| link(entry.lexeme, &entry.word)),
                Piece::Listed(id) => {
                    let morpheme = grammar.spelling.morpheme(*id);
                    morpheme
                        .lexemes
                        .iter()
                        .for_each(|&lexeme| link(lexeme, &morpheme.word));
                }
                Piece::Guessed(number) => {
                    let Guessed { guess, word } = &lookup.search.guessed[*number as usize];
                    link(grammar.spelling.guess(*guess).lexeme, word);
                }
            }
            if links.len() > EDGES {
                return Err(Limit::Length.into());
            }
        }
    }
    Ok((links, order.len() - 1))
}
