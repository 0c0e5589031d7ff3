//! The smallest changes that give an underivable sentence a proof. Each is found by making it and
//! asking the prover, so none is a guess.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::clash::Clash;
use super::pieces::Piece;
use super::scene::{Mention, Origin, Scene};
use super::{Effort, gap, unknown};
use crate::budget::{Limit, Meter};
use crate::lattice::boundary::may_fall_between;
use crate::lattice::{Edge, Lattice, Vertex};
use crate::prover::{Tree, near_proofs};

/// The steps that looking up one byte of text is reckoned at.
pub(super) const LOOKUP: usize = 100;
/// How many other words are tried in the place of one that clashes.
const FORMS: usize = 8;

#[derive(Clone, Debug)]
pub(super) enum Change {
    Replace {
        word: Mention,
        by: String,
    },
    /// The words go before or, if not `before`, after their new neighbour.
    Move {
        words: Mention,
        before: bool,
        neighbour: Mention,
    },
    Exchange([Mention; 2]),
    Insert(gap::Gap),
    Remove(Mention),
}

#[derive(Clone, Debug)]
pub(super) struct Repair {
    pub(super) change: Change,
    /// The sentence after the change. For an insertion, there may be no word to show it with.
    pub(super) sentence: Option<String>,
}

/// A written word.
pub(super) struct Token {
    pub(super) from: Vertex,
    pub(super) span: Range<usize>,
    /// Without the capital that only marks the start of the sentence.
    text: String,
}

pub(super) struct Editor<'a> {
    pub(super) scene: &'a Scene<'a>,
    pub(super) tokens: Vec<Token>,
    tried: FxHashSet<String>,
}

/// A repair of each kind that there is, the likeliest kind first.
pub(super) fn repairs(
    scene: &Scene<'_>,
    path: &[&Edge],
    pieces: &[Piece],
    clashes: &mut Vec<Clash>,
    effort: &mut Effort,
) -> Vec<Repair> {
    let mut editor = Editor::new(scene, path);
    let token = |vertex: Vertex| editor.tokens.partition_point(|token| token.from < vertex);
    let mut pieces: Vec<Range<usize>> =
        pieces.iter().map(|piece| token(piece.from)..token(piece.to)).collect();
    pieces.retain(|piece| !piece.is_empty());
    let mut repairs = Vec::new();
    repairs.extend(editor.replacement(path, clashes, effort));
    if !repairs.is_empty() {
        return repairs;
    }
    let removal = editor.removal(&pieces, effort);
    let argument = gap::argument(&mut editor, effort);
    repairs.extend(editor.reordering(&pieces, effort).or_else(|| editor.exchange(&pieces, effort)));
    // With enough clashes, rules can make nearly anything of the words. One change says more.
    if clashes.len() > 1
        && !clashes.iter().all(Clash::is_between_words)
        && (argument.is_some() || !repairs.is_empty())
    {
        clashes.clear();
    }
    // Some unheard-of function can mend nearly anything, so that comes last.
    let wants_function = argument.is_none() && repairs.is_empty() && clashes.is_empty();
    repairs.extend(argument.into_iter().chain(removal));
    repairs.extend(wants_function.then(|| gap::function(&mut editor, effort)).flatten());
    repairs
}

impl<'a> Editor<'a> {
    fn new(scene: &'a Scene<'a>, path: &[&Edge]) -> Self {
        let mut tokens: Vec<Token> = Vec::new();
        for edge in path {
            match tokens.last_mut() {
                Some(last)
                    if edge.span.is_empty()
                        || edge.span.start < last.span.end
                        || !scene.is_boundary(edge.span.start) =>
                {
                    last.span.end = last.span.end.max(edge.span.end);
                }
                _ => tokens.push(Token { from: edge.from, span: edge.span.clone(), text: String::new() }),
            }
        }
        tokens.iter_mut().for_each(|token| token.text = scene.mention(token.span.clone()).text);
        if let Some(first) = tokens.first_mut().filter(|_| path[0].word.starts_with(char::is_lowercase)) {
            let mut letters = first.text.chars();
            first.text = letters.next().into_iter().flat_map(char::to_lowercase).chain(letters).collect();
        }
        Editor { scene, tokens, tried: FxHashSet::default() }
    }

    pub(super) fn mention(&self, tokens: Range<usize>) -> Mention {
        self.scene.mention(self.tokens[tokens.start].span.start..self.tokens[tokens.end - 1].span.end)
    }

    /// The sentence made of some runs of its words, with `extra` after the first run.
    pub(super) fn assemble(&self, runs: &[Range<usize>], extra: &str) -> String {
        let (characters, mut text) = (&self.scene.characters, String::new());
        let is_spaced = characters.contains(&' ') || self.scene.lattice.text.is_ascii();
        let mut add = |word: &str, was_joined: bool| {
            if let (Some(last), Some(first)) = (text.chars().last(), word.chars().next())
                && !was_joined
                && (!may_fall_between(last, first) || (is_spaced && first.is_alphanumeric()))
            {
                text.push(' ');
            }
            text.push_str(word);
        };
        for (number, run) in runs.iter().enumerate() {
            for at in run.clone() {
                let was_joined = at > run.start && self.tokens[at - 1].span.end == self.tokens[at].span.start;
                add(&self.tokens[at].text, was_joined);
            }
            add(if number == 0 { extra } else { "" }, false);
        }
        text.extend(&characters[self.tokens.last().map_or(0, |last| last.span.end)..]);
        text
    }

    /// The least cost of the entries and rules in a proof of a text, unless it was tried before.
    pub(super) fn cost(&mut self, text: &str, meter: &mut Meter) -> Result<Option<u64>, Limit> {
        meter.spend(LOOKUP * text.len())?;
        let grammar = self.scene.grammar;
        let is_new = self.tried.insert(text.to_owned());
        let Some(Ok(lattice)) = is_new.then(|| Lattice::new(grammar, text)) else { return Ok(None) };
        let Some(forest) = near_proofs(grammar, &lattice, 0, meter)? else { return Ok(None) };
        Ok(Tree::cheapest(grammar, &lattice, &forest, 1, meter)?.first().map(|(cost, _)| *cost))
    }

    /// The cheapest of some changes that works, and of those the first.
    fn best(
        &mut self,
        effort: &mut Effort,
        share: u64,
        mut next: impl FnMut(&Self) -> Option<(Change, String)>,
    ) -> Option<Repair> {
        let mut best: Option<(u64, Repair)> = None;
        effort.spend(share, |meter| {
            while let Some((change, sentence)) = next(self) {
                let Some(cost) = self.cost(&sentence, meter)? else { continue };
                if best.as_ref().is_none_or(|(least, _)| cost < *least) {
                    best = Some((cost, Repair { change, sentence: Some(sentence) }));
                }
                if cost == 0 {
                    break;
                }
            }
            Ok(())
        });
        best.map(|(_, repair)| repair)
    }

    /// Another form of a word that clashes.
    fn replacement(&mut self, path: &[&Edge], clashes: &[Clash], effort: &mut Effort) -> Option<Repair> {
        let scene = self.scene;
        let words =
            clashes.iter().flat_map(|clash| clash.sides.iter().rev()).filter_map(|side| match &side.origin {
                Origin::Word(word, _) => Some(scene.mention(word.span.clone())),
                _ => None,
            });
        let mut changes = words.flat_map(|word| {
            let stems = path.iter().filter(|edge| edge.span.start == word.span.start).map(|edge| &*edge.word);
            // A grammar without morphemes lists each form as a word of its own.
            let lower = word.text.to_lowercase();
            let is_akin = |other: &String| {
                let shared =
                    lower.chars().zip(other.to_lowercase().chars()).take_while(|(a, b)| a == b).count();
                shared >= if lower.is_ascii() { 3 } else { 1 }
            };
            let listed: Vec<String> = unknown::neighbours(scene.grammar, &word.text, FORMS);
            let mut inflected = Vec::from_iter(unknown::forms(scene.grammar, stems));
            inflected.sort_by_key(|form| (strsim::osa_distance(form, &lower), std::cmp::Reverse(form.len())));
            let inflected = inflected.into_iter().take(2 * FORMS);
            let others: Vec<String> = inflected.chain(listed.into_iter().filter(is_akin)).collect();
            others.into_iter().filter(move |by| *by != lower).map(move |by| (word.clone(), by))
        });
        self.best(effort, 4, |_| {
            let (word, by) = changes.next()?;
            let sentence = unknown::replaced(&scene.characters, &word, &by);
            Some((Change::Replace { word, by }, sentence))
        })
    }

    /// One word, or else one piece, too many. A word that joined no other is tried first.
    fn removal(&mut self, pieces: &[Range<usize>], effort: &mut Effort) -> Option<Repair> {
        let count = self.tokens.len();
        let (alone, longer): (Vec<_>, Vec<_>) =
            pieces.iter().rev().cloned().partition(|piece| piece.len() == 1);
        let longer = longer.into_iter().filter(|piece| 2 * piece.len() <= count);
        let mut runs = alone.into_iter().chain((0..count).map(|at| at..at + 1)).chain(longer);
        self.best(effort, 4, |editor| {
            let run = runs.next()?;
            let sentence = editor.assemble(&[0..run.start, run.end..count], "");
            Some((Change::Remove(editor.mention(run)), sentence))
        })
    }

    /// Two pieces that are not neighbours change places.
    fn exchange(&mut self, pieces: &[Range<usize>], effort: &mut Effort) -> Option<Repair> {
        let count = self.tokens.len();
        let mut pairs = (2..pieces.len()).flat_map(|apart| pieces.iter().zip(&pieces[apart..]));
        self.best(effort, 3, |editor| {
            let (left, right) = pairs.next()?;
            let runs = [0..left.start, right.clone(), left.end..right.start, left.clone(), right.end..count];
            let words = [left, right].map(|run| editor.mention(run.clone()));
            Some((Change::Exchange(words), editor.assemble(&runs, "")))
        })
    }

    /// Two neighbouring runs of words change places: whole pieces first, then ever more words.
    fn reordering(&mut self, pieces: &[Range<usize>], effort: &mut Effort) -> Option<Repair> {
        let count = self.tokens.len();
        let neighbours = pieces.windows(2).map(|pair| [pair[0].start, pair[1].start, pair[1].end]);
        let words = (2..=count).flat_map(move |length| {
            (0..=count - length).flat_map(move |start| {
                [[start, start + 1, start + length], [start, start + length - 1, start + length]]
            })
        });
        let far = pieces.iter().flat_map(move |piece| {
            let earlier = (0..piece.start).map(|start| [start, piece.start, piece.end]);
            earlier.chain((piece.end + 1..=count).map(|end| [piece.start, piece.end, end]))
        });
        let mut swaps =
            words.clone().take(2 * count.saturating_sub(1)).chain(neighbours).chain(far).chain(words);
        self.best(effort, 2, |editor| {
            let [start, middle, end] = swaps.next()?;
            let sentence = editor.assemble(&[0..start, middle..end, start..middle, end..count], "");
            let (left, right) = (editor.mention(start..middle), editor.mention(middle..end));
            let before = end - middle <= middle - start;
            let (words, neighbour) = if before { (right, left) } else { (left, right) };
            Some((Change::Move { words, before, neighbour }, sentence))
        })
    }
}
