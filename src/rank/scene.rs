//! A sentence as the selectors see it, and the rows of the cost tables that apply in it.

use crate::grammar::ranking::{
    END, FUNCTION, LINK, Label, Occasion, Ranking, STOP, Template, Weights,
};
use crate::grammar::selector::{Group, Place, Selector, Trait, Value, needs};
use crate::lattice::{Edge, Vertex};

/// A word or a rule, with its answer to every [`Trait`].
#[derive(Clone, Debug)]
pub(super) struct Word {
    pub(super) traits: [Value; 11],
    pub(super) groups: u64,
    pub(super) from: Vertex,
    pub(super) to: Vertex,
}

impl Word {
    pub(super) fn of_label(label: &Label) -> Word {
        let mut traits = [Value::NONE; 11];
        traits[1..6].copy_from_slice(&[
            label.tag,
            label.class,
            label.kind,
            label.label,
            label.cost,
        ]);
        Word {
            traits,
            groups: label.groups,
            from: 0,
            to: 0,
        }
    }

    pub(super) fn of_edge(ranking: &Ranking, edge: &Edge, text: &[char]) -> Word {
        let mut word = Word::of_label(&ranking.lexemes[edge.lexeme as usize]);
        let letter = |letter: Option<char>| letter.map_or(Value::NONE, Value::from);
        let at = |offset: usize| letter(text.get(offset).copied());
        word.traits[0] = Value::of(&edge.word);
        word.traits[6..].copy_from_slice(&[
            Value::digit(edge.span.len()),
            letter(edge.word.chars().next()),
            letter(edge.word.chars().next_back()),
            at(edge.span.start.wrapping_sub(1)),
            at(edge.span.end),
        ]);
        word.groups |= ranking.words.get(&word.traits[0]).unwrap_or(&0);
        Word {
            from: edge.from,
            to: edge.to,
            ..word
        }
    }

    /// What stands before the first word and after the last.
    pub(super) fn boundary(ranking: &Ranking) -> Word {
        let end = Value::of(END);
        let mut traits = [Value::NONE; 11];
        traits[..3].fill(end);
        Word {
            traits,
            groups: FUNCTION | ranking.words.get(&end).unwrap_or(&0),
            from: 0,
            to: 0,
        }
    }

    /// A function word as its neighbours see it: only a proof can tell its entries apart.
    pub(super) fn outwardly(mut self) -> Word {
        if self.is(FUNCTION) {
            self.traits[2] = self.traits[1];
            self.traits[3..5].fill(Value::NONE);
        }
        self
    }

    pub(super) fn get(&self, which: Trait) -> Value {
        self.traits[which as usize]
    }

    pub(super) fn is(&self, groups: u64) -> bool {
        self.groups & groups != 0
    }
}

/// Which words an occasion is about, as indexes into [`Scene::words`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Focus {
    pub(super) occasion: Occasion,
    /// `this` or `head`.
    pub(super) main: u32,
    /// `previous` or `dependent`.
    pub(super) other: u32,
    pub(super) marker: u32,
    /// The groups of the links that the head has taken.
    pub(super) taken: u64,
}

impl Focus {
    pub(super) fn new(occasion: Occasion, main: u32, other: u32) -> Focus {
        Focus {
            occasion,
            main,
            other,
            marker: 0,
            taken: 0,
        }
    }

    pub(super) fn without_siblings(self) -> Focus {
        Focus {
            occasion: Occasion::Attachment,
            taken: 0,
            ..self
        }
    }
}

/// Where a word stands on the best path.
#[derive(Clone, Copy, Debug)]
struct Position {
    /// How many words of the path end before it.
    before: usize,
    /// The first word after it.
    after: usize,
    /// The first content word after it.
    next: usize,
}

#[derive(Debug)]
pub(super) struct Scene {
    pub(super) words: Vec<Word>,
    /// The cheapest way to cut the text, which is the context of every word, on it or not.
    path: Vec<Word>,
    positions: Vec<Position>,
    end: Word,
}

impl Scene {
    pub(super) fn new(ranking: &Ranking, words: Vec<Word>, path: Vec<Word>) -> Scene {
        let position = |word: &Word| {
            let after = path.partition_point(|other| other.from < word.to);
            let ending = path[after..]
                .iter()
                .take_while(|other| other.is(FUNCTION))
                .count();
            Position {
                before: path.partition_point(|other| other.to <= word.from),
                after,
                next: after + ending,
            }
        };
        let positions = if path.is_empty() {
            Vec::new()
        } else {
            words.iter().map(position).collect()
        };
        Scene {
            words,
            path,
            positions,
            end: Word::boundary(ranking),
        }
    }

    #[inline]
    fn answer(&self, selector: &Selector, focus: &Focus) -> Value {
        match selector {
            Selector::Trait(which, place) => self
                .word(place, focus)
                .map_or(Value::NONE, |word| word.get(*which)),
            Selector::Distance => {
                let between = self.between(focus);
                let ends = |pair: &&[Word]| pair[0].is(FUNCTION) && !pair[1].is(FUNCTION);
                let last = between.last().is_some_and(|word| word.is(FUNCTION));
                let adverbs = between
                    .iter()
                    .filter(|word| word.is(LINK) && !word.is(FUNCTION))
                    .count();
                let phrases =
                    1 + between.windows(2).filter(ends).count() + usize::from(last) + adverbs;
                Value::digit([0, 1, 2, 3, 4, 4, 4].get(phrases).copied().unwrap_or(7))
            }
            Selector::Between(group) => count(self.between(focus), *group),
            Selector::Beyond(group) => {
                let rest = &self.path[self.positions[focus.main as usize].next..];
                count(
                    rest.split(|word| word.is(STOP)).next().unwrap_or(rest),
                    *group,
                )
            }
            Selector::Has(group) => Value::digit((focus.taken >> group & 1) as usize),
            Selector::Same(both) => {
                match [&both[0], &both[1]].map(|selector| self.answer(selector, focus)) {
                    [Value::NONE, Value::NONE] => Value::NONE,
                    [one, other] => Value::digit(usize::from(one == other)),
                }
            }
        }
    }

    /// The words after the earlier one's ending and before the later one.
    fn between(&self, focus: &Focus) -> &[Word] {
        let [one, other] = [focus.main, focus.other].map(|word| self.positions[word as usize]);
        self.path
            .get(one.next.min(other.next)..one.before.max(other.before))
            .unwrap_or(&[])
    }

    #[inline]
    fn word(&self, place: &Place, focus: &Focus) -> Option<&Word> {
        match place {
            Place::This | Place::Head => Some(&self.words[focus.main as usize]),
            Place::Previous | Place::Dependent => Some(&self.words[focus.other as usize]),
            Place::Marker | Place::Link => Some(&self.words[focus.marker as usize]),
            _ => self
                .neighbour(place, focus)
                .map(|index| self.path.get(index).unwrap_or(&self.end)),
        }
    }

    /// An index into the path; its length stands for the end of the sentence.
    fn neighbour(&self, place: &Place, focus: &Focus) -> Option<usize> {
        let (Place::Next(inner) | Place::Prior(inner) | Place::Ending(inner, _)) = place else {
            return None;
        };
        let position = match **inner {
            Place::Head => self.positions[focus.main as usize],
            Place::Dependent => self.positions[focus.other as usize],
            _ => {
                let index = self.neighbour(inner, focus)?;
                let ending = self
                    .path
                    .get(index + 1..)?
                    .iter()
                    .take_while(|word| word.is(FUNCTION))
                    .count();
                Position {
                    before: index,
                    after: index + 1,
                    next: index + 1 + ending,
                }
            }
        };
        let is_last = position.next == self.path.len()
            || position.next > 0 && self.path[position.next - 1].is(STOP);
        match place {
            Place::Ending(_, group) if is_last && self.end.is(1 << group) => Some(self.path.len()),
            Place::Ending(_, group) => {
                (position.after..position.next).rfind(|index| self.path[*index].is(1 << group))
            }
            Place::Next(_) => Some(if is_last {
                self.path.len()
            } else {
                position.next
            }),
            _ => position.before.checked_sub(1),
        }
    }
}

/// None, one, or more.
fn count(words: &[Word], group: Group) -> Value {
    Value::digit(
        words
            .iter()
            .filter(|word| word.is(1 << group))
            .take(2)
            .count(),
    )
}

/// Finds the rows that apply in a scene. One occasion is much like the last, so only the selectors
/// that could answer differently are asked again.
pub(super) struct Scales<'a> {
    ranking: &'a Ranking,
    scene: &'a Scene,
    /// By occasion: the last focus, and the answers to its stage's selectors.
    last: [(Option<Focus>, Vec<Value>); 5],
}

impl<'a> Scales<'a> {
    pub(super) fn new(ranking: &'a Ranking, scene: &'a Scene) -> Self {
        Scales {
            ranking,
            scene,
            last: ranking
                .stages
                .each_ref()
                .map(|stage| (None, vec![Value::NONE; stage.selectors.len()])),
        }
    }

    /// Calls `visit` with each template, its row's key, and the answers to its stage's selectors.
    #[inline]
    pub(super) fn rows(&mut self, focus: Focus, mut visit: impl FnMut(&Template, u64, &[Value])) {
        let (stage, (last, values)) = (
            &self.ranking.stages[focus.occasion as usize],
            &mut self.last[focus.occasion as usize],
        );
        let changed = last.replace(focus).map_or(u8::MAX, |last| {
            (u8::from(last.main != focus.main) * (needs::THIS | needs::HEAD))
                | (u8::from(last.other != focus.other) * (needs::PREVIOUS | needs::DEPENDENT))
                | (u8::from(last.marker != focus.marker) * needs::MARKER)
                | (u8::from(last.taken != focus.taken) * needs::TAKEN)
        });
        for (value, (selector, needed)) in values.iter_mut().zip(&stage.selectors) {
            if needed & changed != 0 {
                *value = self.scene.answer(selector, &focus);
            }
        }
        for template in &stage.templates {
            visit(
                template,
                template.row(|_, selector| values[selector]),
                values,
            );
        }
    }

    #[inline]
    pub(super) fn cost(&mut self, weights: &Weights, focus: Focus) -> f32 {
        let mut sum = 0.0;
        self.rows(focus, |_, key, _| sum += weights.get(&key).unwrap_or(&0.0));
        sum
    }
}
