//! Finds the names in a suite: the words of its sentences, and the names in its meanings.

use std::ops::Range;

use smol_str::SmolStr;

use super::NameKind;
use super::scan::{Part, Scanner, Token};
use crate::base::text::{Letter, Source};
use crate::grammar::Grammar;

/// A longer sentence is not looked up.
const SENTENCE: usize = 1_000;

/// Without a grammar, the sentences are passed over.
pub(super) fn scan(source: &Source, grammar: Option<&Grammar>) -> Scanner {
    let mut scanner = Scanner::default();
    for ((letters, given), line) in source.letters().zip(source.whole().lines()).zip(1..) {
        let goes_on = letters
            .first()
            .is_none_or(|it| it.character.is_whitespace());
        if goes_on && scanner.part == Part::Meaning {
            scanner.rest_of_line(line, &letters);
            continue;
        }
        let (sentence, rest) = letters.split_at(sentence_length(&letters));
        scanner.begin(line, Part::Other);
        if let Some(grammar) = grammar {
            let declaration = scanner.declarations.len() - 1;
            let words = words(grammar, given, sentence).into_iter();
            scanner.tokens.extend(words.map(|(text, span)| Token {
                kind: NameKind::Word,
                text,
                line,
                column: span.start + 1,
                length: span.len(),
                is_definition: false,
                declaration,
            }));
        }
        let (counts, meaning) = rest.split_at(meaning_start(rest));
        scanner.rest_of_line(line, counts);
        if !meaning.is_empty() {
            scanner.part = Part::Meaning;
            scanner.rest_of_line(line, meaning);
        }
    }
    scanner
}

/// Up to `=>` or a comment.
fn sentence_length(letters: &[Letter]) -> usize {
    let at = |index: usize| letters.get(index).map(|letter| letter.character);
    let ends = |index: &usize| match at(*index) {
        Some('=') => at(index + 1) == Some('>'),
        Some('%') => *index == 0 || at(index - 1).is_some_and(char::is_whitespace),
        _ => false,
    };
    (0..letters.len()).find(ends).unwrap_or(letters.len())
}

/// At the first `<=` that is in no comment.
fn meaning_start(letters: &[Letter]) -> usize {
    let at = |index: usize| letters.get(index).map(|letter| letter.character);
    let starts = |index: &usize| {
        at(*index) == Some('⊆') || [at(*index), at(index + 1)] == ['<', '='].map(Some)
    };
    let mut code = (0..letters.len()).take_while(|index| at(*index) != Some('%'));
    code.find(starts).unwrap_or(letters.len())
}

/// The longest words that a sentence is cut into from the left, with their code points in the line.
fn words(grammar: &Grammar, line: &str, sentence: &[Letter]) -> Vec<(SmolStr, Range<usize>)> {
    let is_mark =
        |letter: &&Letter| letter.character.is_whitespace() || "*#".contains(letter.character);
    let (Some(first), Some(last)) = (sentence.iter().find(|it| !is_mark(it)), sentence.last())
    else {
        return Vec::new();
    };
    let start = first.span.start;
    let length = last.span.end - start;
    let text: String = line.chars().skip(start).take(length).collect();
    let lattice = (length <= SENTENCE).then(|| grammar.lattice(&text).ok());
    let Some(lattice) = lattice.flatten() else {
        return Vec::new();
    };
    let mut words = Vec::new();
    let mut vertex = 0;
    let mut covered = 0;
    while let Some((_, edge)) = lattice
        .leaving(vertex)
        .max_by_key(|(_, edge)| edge.span.end)
    {
        // Two morphemes may share a character.
        let span = edge.span.start.max(covered)..edge.span.end;
        if !span.is_empty() {
            covered = span.end;
            words.push((edge.word.clone(), start + span.start..start + span.end));
        }
        vertex = edge.to;
    }
    words
}
