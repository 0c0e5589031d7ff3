//! The smallest changes that give an underivable sentence a proof. Each is found by making it and
//! asking the prover, so none is a guess.

use std::ops::Range;

use super::answer::{Change, Clash, Mention, Origin, Repair};
use super::editor::{Editor, replaced};
use super::effort::Effort;
use super::locator::Locator;
use super::pieces::PlacedPiece;
use super::{missing, unknown};
use crate::base::sort::StableSort;
use crate::grammar::Tables;
use crate::lattice::{Edge, Vertex};

/// How many other words are tried in the place of one that clashes.
const FORMS: usize = 8;

/// A repair of each kind that there is, the likeliest kind first.
pub(super) fn repairs(
    locator: &Locator<'_>,
    path: &[&Edge],
    pieces: &[PlacedPiece],
    clashes: &mut Vec<Clash>,
    effort: &mut Effort,
) -> Vec<Repair> {
    let mut editor = Editor::new(locator, path);
    let token = |vertex: Vertex| editor.tokens.partition_point(|token| token.from < vertex);
    let mut pieces: Vec<Range<usize>> = pieces
        .iter()
        .map(|piece| token(piece.from)..token(piece.to))
        .collect();
    pieces.retain(|piece| !piece.is_empty());
    if let Some(replacement) = editor.replacement(path, clashes, effort) {
        return vec![replacement];
    }
    let removal = editor.removal(&pieces, effort);
    let argument = missing::argument(&mut editor, effort);
    let mut repairs = Vec::from_iter(
        editor
            .reordering(&pieces, effort)
            .or_else(|| editor.exchange(&pieces, effort)),
    );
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
    repairs.extend(
        wants_function
            .then(|| missing::function(&mut editor, effort))
            .flatten(),
    );
    repairs
}

/// What may be other forms of a word on the path, the likeliest first.
fn other_forms(grammar: &Tables, path: &[&Edge], word: &Mention) -> Vec<String> {
    let lower = word.text.to_lowercase();
    let stems = path
        .iter()
        .filter(|edge| edge.span.start == word.span.start)
        .map(|edge| &*edge.word);
    let mut forms = Vec::from_iter(unknown::forms(grammar, stems));
    forms.stable_sort_by_key(|form| {
        (
            strsim::osa_distance(form, &lower),
            std::cmp::Reverse(form.len()),
        )
    });
    forms.truncate(2 * FORMS);
    // A grammar without morphemes lists each form as a word of its own.
    let is_akin = |other: &String| {
        let shared = lower
            .chars()
            .zip(other.to_lowercase().chars())
            .take_while(|(a, b)| a == b)
            .count();
        shared >= if lower.is_ascii() { 3 } else { 1 }
    };
    forms.extend(
        unknown::neighbours(grammar, &word.text, FORMS)
            .into_iter()
            .filter(is_akin),
    );
    forms.retain(|form| *form != lower);
    forms
}

impl Editor<'_> {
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
                let Some(cost) = self.cost(&sentence, meter)? else {
                    continue;
                };
                if best.as_ref().is_none_or(|(least, _)| cost < *least) {
                    best = Some((
                        cost,
                        Repair {
                            change,
                            sentence: Some(sentence),
                        },
                    ));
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
    fn replacement(
        &mut self,
        path: &[&Edge],
        clashes: &[Clash],
        effort: &mut Effort,
    ) -> Option<Repair> {
        let locator = self.locator;
        let words = clashes
            .iter()
            .flat_map(|clash| clash.sides.iter().rev())
            .filter_map(|side| match &side.origin {
                Origin::Word(word, _) => Some(locator.mention(word.span.clone())),
                _ => None,
            });
        let mut changes = words.flat_map(|word| {
            other_forms(locator.grammar, path, &word)
                .into_iter()
                .map(move |by| (word.clone(), by))
        });
        self.best(effort, 4, |_| {
            let (word, by) = changes.next()?;
            let sentence = replaced(&locator.characters, &word, &by);
            Some((Change::Replace { word, by }, sentence))
        })
    }

    /// One word, or else one piece, too many. A word that joined no other is tried first.
    fn removal(&mut self, pieces: &[Range<usize>], effort: &mut Effort) -> Option<Repair> {
        let count = self.tokens.len();
        let (alone, longer): (Vec<_>, Vec<_>) = pieces
            .iter()
            .rev()
            .cloned()
            .partition(|piece| piece.len() == 1);
        let longer = longer.into_iter().filter(|piece| 2 * piece.len() <= count);
        let mut runs = alone
            .into_iter()
            .chain((0..count).map(|at| at..at + 1))
            .chain(longer);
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
            let runs = [
                0..left.start,
                right.clone(),
                left.end..right.start,
                left.clone(),
                right.end..count,
            ];
            let words = [left, right].map(|run| editor.mention(run.clone()));
            Some((Change::Exchange(words), editor.assemble(&runs, "")))
        })
    }

    /// Two neighbouring runs of words change places: whole pieces first, then ever more words.
    fn reordering(&mut self, pieces: &[Range<usize>], effort: &mut Effort) -> Option<Repair> {
        let count = self.tokens.len();
        // A swap is `[start, middle, end]`: the tokens before the middle go after the others.
        let neighbours = pieces
            .windows(2)
            .map(|pair| [pair[0].start, pair[1].start, pair[1].end]);
        let words = (2..=count).flat_map(move |length| {
            (0..=count - length).flat_map(move |start| {
                [
                    [start, start + 1, start + length],
                    [start, start + length - 1, start + length],
                ]
            })
        });
        let far = pieces.iter().flat_map(move |piece| {
            let earlier = (0..piece.start).map(|start| [start, piece.start, piece.end]);
            earlier.chain((piece.end + 1..=count).map(|end| [piece.start, piece.end, end]))
        });
        let mut swaps = words
            .clone()
            .take(2 * count.saturating_sub(1))
            .chain(neighbours)
            .chain(far)
            .chain(words);
        self.best(effort, 2, |editor| {
            let [start, middle, end] = swaps.next()?;
            let sentence = editor.assemble(&[0..start, middle..end, start..middle, end..count], "");
            let left = editor.mention(start..middle);
            let right = editor.mention(middle..end);
            let before = end - middle <= middle - start;
            let (words, neighbour) = if before { (right, left) } else { (left, right) };
            Some((
                Change::Move {
                    words,
                    before,
                    neighbour,
                },
                sentence,
            ))
        })
    }
}
