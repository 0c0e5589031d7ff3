//! What a grammar says about the marks in a text: which are only other ways to type a comma or a
//! full stop, and which open an item of a list. `docs/spelling.md` describes the three groups.

use crate::base::text::{Letter, fold_word};
use crate::syntax::RankingDeclaration;
use crate::syntax::tree::Declaration;

use super::selector::call;

/// In each of these groups, the first member stands for the others.
const ALIASED: [&str; 2] = ["pause-mark", "full-stop"];
const LIST_MARKER: &str = "list-marker";

#[derive(Debug, Default)]
pub(crate) struct Typography {
    /// A mark, and the mark that it is read as.
    aliases: Vec<(char, char)>,
    list_markers: Vec<Vec<char>>,
}

impl Typography {
    pub(super) fn new(declarations: &[Declaration]) -> Typography {
        let members = |group: &str| -> Vec<Vec<char>> {
            let mut words = Vec::new();
            for declaration in declarations {
                if let Declaration::Ranking(ranking) = declaration
                    && let RankingDeclaration::Group { name, members } = &**ranking
                    && name.text == group
                {
                    let names = members.iter().filter_map(call);
                    words.extend(names.map(|(word, _)| fold_word(&word.text).chars().collect()));
                }
            }
            words.retain(|word: &Vec<char>| !word.is_empty());
            words
        };
        let mut aliases = Vec::new();
        for group in ALIASED {
            if let Some((usual, others)) = members(group).split_first() {
                aliases.extend(others.iter().map(|other| (other[0], usual[0])));
            }
        }
        Typography {
            aliases,
            list_markers: members(LIST_MARKER),
        }
    }

    /// Whether [`Typography::apply`] might change a text that needs no folding.
    pub(crate) fn may_change(&self, text: &[char]) -> bool {
        let is_alias = |character: &char| self.aliases.iter().any(|(from, _)| from == character);
        let opens = |marker: &Vec<char>| text.first().is_some_and(|it| fits(marker[0], *it));
        (!self.aliases.is_empty() && text.iter().any(is_alias))
            || self.list_markers.iter().any(opens)
    }

    /// Drops the list markers at the start of a folded text, and replaces each mark by its usual form.
    pub(crate) fn apply(&self, given: &str, letters: &mut Vec<Letter>) {
        let mut start = 0;
        while let Some(length) = self.list_marker(&letters[start..]) {
            start += length;
        }
        letters.drain(..start);
        self.replace_aliases(given, letters);
    }

    /// The length of the list marker that the letters begin with, with the spaces round it.
    pub(crate) fn list_marker(&self, letters: &[Letter]) -> Option<usize> {
        let is_space = |letter: &&Letter| letter.character.is_whitespace();
        let before = letters.iter().take_while(is_space).count();
        self.list_markers.iter().find_map(|marker| {
            let end = before + matched(marker, &letters[before..])?;
            let after = end + letters[end..].iter().take_while(is_space).count();
            let next = letters.get(after)?.character;
            // A sign that touches a number or a Latin word belongs to it: -5, 1.5, #tag.
            let joins = after == end
                && next.is_ascii_alphanumeric()
                && marker
                    .last()
                    .is_some_and(|last| !")]".contains(*last) && last.is_ascii());
            (!joins).then_some(after)
        })
    }

    /// A mark stays as it is inside a number or a Latin word, and after one if it was typed as ASCII.
    pub(crate) fn replace_aliases(&self, given: &str, letters: &mut [Letter]) {
        if self.aliases.is_empty() {
            return;
        }
        let given: Vec<char> = given.chars().collect();
        for at in 0..letters.len() {
            let mark = letters[at].character;
            let Some((_, usual)) = self.aliases.iter().find(|(from, _)| *from == mark) else {
                continue;
            };
            let character = |at: usize| letters.get(at).map_or(' ', |letter| letter.character);
            let before = character(at.wrapping_sub(1));
            let after = character(at + 1);
            let stays = if given[letters[at].span.start].is_ascii() {
                before.is_ascii_alphanumeric() && at + 1 < letters.len()
            } else {
                before.is_ascii_digit() && after.is_ascii_digit()
            };
            if !stays {
                letters[at].character = *usual;
            }
        }
    }
}

/// In a marker, a digit stands for any digit, and another numeral for any such numeral.
fn fits(wanted: char, character: char) -> bool {
    let is_sign = |it: char| it.is_numeric() && !it.is_ascii() && !it.is_alphabetic();
    wanted == character
        || (wanted.is_ascii_digit() && character.is_ascii_digit())
        || (is_sign(wanted) && is_sign(character))
}

/// How many of the first letters a marker matches. Its digit takes a number of up to three digits.
fn matched(marker: &[char], letters: &[Letter]) -> Option<usize> {
    let mut length = 0;
    for wanted in marker {
        let most = if wanted.is_ascii_digit() { 3 } else { 1 };
        let rest = letters[length..].iter().take(most);
        match rest.take_while(|it| fits(*wanted, it.character)).count() {
            0 => return None,
            run => length += run,
        }
    }
    Some(length)
}
