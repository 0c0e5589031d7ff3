//! Words that the grammar does not list, and the listed ones that are nearest to them.

use std::collections::BTreeSet;

use super::answer::{Mention, UnknownWord};
use super::editor::{least_cost, replaced};
use super::effort::Effort;
use super::locator::Locator;
use crate::base::budget::{Budget, Meter};
use crate::base::sort::StableSort;
use crate::base::text::{fold_word, nearest};
use crate::grammar::Tables;
use crate::lattice::{Edge, Lattice, Uncut};

/// How many unknown words of a sentence are reported, and how many suggestions for each.
const WORDS: usize = 10;
const SUGGESTIONS: usize = 3;
/// A longer word is no slip of the hand.
const LONGEST: usize = 64;
/// The steps that inflecting the nearest stems may take.
const SPELLING: u64 = 200_000;

/// The places at which the text cannot be cut into words.
pub(super) fn unlisted(grammar: &Tables, sentence: &str, effort: &mut Effort) -> Vec<UnknownWord> {
    let characters: Vec<char> = sentence.chars().collect();
    let mut rest = characters.clone();
    let mut found = Vec::new();
    while let Err(Uncut::Unknown(span)) = Lattice::new(grammar, &String::from_iter(&rest)) {
        if found.len() == WORDS || rest[span.clone()].iter().all(|character| *character == ' ') {
            break;
        }
        rest[span.clone()].fill(' ');
        let word = Mention {
            text: String::from_iter(&characters[span.clone()]),
            span,
        };
        found.push(UnknownWord {
            nearest: suggest(grammar, &characters, &word, effort),
            word,
            guessed: false,
        });
    }
    found
}

/// The words on a path that only a guess accounts for.
pub(super) fn guessed(
    locator: &Locator<'_>,
    path: &[&Edge],
    effort: &mut Effort,
) -> Vec<UnknownWord> {
    let mut listed = vec![false; locator.grammar.lexemes.all().len()];
    locator
        .grammar
        .entries
        .iter()
        .for_each(|entry| listed[entry.lexeme.index()] = true);
    let guesses = path
        .iter()
        .filter(|edge| !listed[edge.lexeme.index()])
        .take(WORDS);
    let unknown = |edge: &&Edge| {
        let word = locator.mention(locator.word(edge).span);
        UnknownWord {
            nearest: suggest(locator.grammar, &locator.characters, &word, effort),
            word,
            guessed: true,
        }
    };
    guesses.map(unknown).collect()
}

/// The nearest words. Of those equally near, one that gives the sentence a proof comes first.
fn suggest(
    grammar: &Tables,
    sentence: &[char],
    word: &Mention,
    effort: &mut Effort,
) -> Vec<String> {
    let mut near = neighbours(grammar, &word.text, 4 * SUGGESTIONS);
    near.stable_sort_by_cached_key(|other| {
        let text = replaced(sentence, word, other);
        let fits = effort
            .spend(4, |meter| least_cost(grammar, &text, meter))
            .flatten()
            .is_some();
        (
            strsim::osa_distance(&word.text.to_lowercase(), &other.to_lowercase()),
            !fits,
        )
    });
    near.truncate(SUGGESTIONS);
    near
}

/// Other words of the grammar that are spelled nearly like this one, the nearest first.
pub(super) fn neighbours(grammar: &Tables, word: &str, most: usize) -> Vec<String> {
    let word = fold_word(word);
    if word.chars().count() > LONGEST {
        return Vec::new();
    }
    let lower = word.to_lowercase();
    // Any two words of one character are one change apart.
    let is_akin = |other: &&str| {
        other
            .chars()
            .flat_map(char::to_lowercase)
            .any(|letter| lower.contains(letter))
    };
    let listed = || {
        grammar
            .entries
            .iter()
            .map(|entry| &*entry.word)
            .filter(is_akin)
    };
    let mut stems = nearest(&word, listed(), most + 1);
    // An ending may keep a word too far from its stem.
    let start: String = word
        .chars()
        .take((2 * word.chars().count()).div_ceil(3))
        .collect();
    stems.extend(nearest(&start, listed(), most));
    let forms = forms(grammar, stems.into_iter());
    nearest(&word, forms.into_iter().filter(|form| *form != word), most)
}

/// The ways in which listed words can be written, alone or with one suffix.
pub(super) fn forms<'a>(
    grammar: &Tables,
    words: impl Iterator<Item = &'a str>,
) -> BTreeSet<String> {
    let mut row = [Vec::new(), grammar.spelling.any_suffix()];
    let mut forms = BTreeSet::new();
    let meter = &mut Meter::new(Budget::default().with_steps(SPELLING));
    for word in words {
        let folded = fold_word(word);
        if grammar.words.has(&folded) {
            forms.insert(word.to_owned());
        }
        row[0] = grammar.spelling.named(&folded);
        forms.extend(
            grammar
                .spelling
                .spell(&row, meter)
                .into_iter()
                .flatten()
                .map(|(form, _)| form),
        );
    }
    forms
}
