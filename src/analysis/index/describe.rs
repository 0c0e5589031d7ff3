//! What the compiled grammar knows of a name: its category written out, its type and its formula.

use crate::grammar::{Grammar, Tables};
use crate::morphology::LexemeId;

/// How many entries of one word are described.
const ENTRIES: usize = 20;

/// A line for each entry of a word, and below it its type and its formula.
pub(super) fn word(grammar: &Grammar, word: &str) -> Vec<String> {
    let tables = &grammar.tables;
    let listed = tables.entries.iter().filter(|entry| entry.word == word);
    let mut lexemes: Vec<LexemeId> = listed.map(|entry| entry.lexeme).collect();
    // Stems and affixes are not among the entries.
    if let Ok(lattice) = grammar.lattice(word) {
        let edges = lattice.edges.iter().filter(|edge| edge.word == word);
        lexemes.extend(edges.map(|edge| edge.lexeme));
    }
    lexemes.sort_unstable();
    lexemes.dedup();
    let lexemes = lexemes.into_iter().take(ENTRIES);
    lexemes.map(|lexeme| entry(tables, word, lexeme)).collect()
}

fn entry(tables: &Tables, word: &str, lexeme: LexemeId) -> String {
    let category = tables.lexemes.category(lexeme).category;
    let mut text = format!("{word} : {}", tables.show(category));
    if let Some(ty) = tables.semantics.type_of(category) {
        text += &format!("\n  % type {ty}");
        if tables.semantics.lexicon().is_some()
            && let Ok(formula) = tables.semantics.word(lexeme, word, ty)
        {
            text += &format!("\n  := {formula}");
        }
    }
    text
}

/// The goal of a grammar, under the name by which it was given, and its type.
pub(super) fn goal(grammar: &Grammar, name: &str) -> String {
    let tables = &grammar.tables;
    let written = tables.show(tables.goal.category);
    let mut text = if written == name {
        format!("{name}  % a basic category")
    } else {
        format!("{name} = {written}")
    };
    if let Some(ty) = tables.semantics.type_of(tables.goal.category) {
        text += &format!("\n  % type {ty}");
    }
    text
}

pub(super) fn constant(grammar: &Grammar, name: &str) -> Option<String> {
    let ty = grammar.tables.semantics.signature.type_of(name)?;
    Some(format!("const {name} : {ty}"))
}
