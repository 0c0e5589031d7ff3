//! The other direction: from a row of morphemes to the ways in which it is written.

use super::Spelling;
use super::automaton::{Automaton, State};
use super::classes::ClassId;
use super::morphemes::MorphemeId;
use super::pairs::{PairId, Pairs};
use super::sounds::Letter;
use crate::base::budget::{Limit, Meter, deep};
use crate::base::sort::StableSort;

/// A morpheme that a name may stand for.
#[derive(Clone, Debug)]
pub(crate) struct Candidate {
    /// `None` if it is guessed.
    id: Option<MorphemeId>,
    form: Vec<Letter>,
    left: ClassId,
    right: ClassId,
}

/// One step on the lexical side.
#[derive(Clone, Copy)]
enum Lexical {
    Letter(Letter),
    Mark(PairId),
}

impl Spelling {
    /// The morphemes with this dictionary form or lexical form; failing that, the suffixes of this class.
    pub(crate) fn named(&self, name: &str) -> Vec<Candidate> {
        let letters = if name == "0" {
            Vec::new()
        } else {
            self.sounds.of_form(name)
        };
        let mut forms = vec![letters.clone()];
        forms.extend(
            self.classes
                .ids()
                .filter_map(|class| self.classes[class].stem(letters.clone())),
        );
        forms.sort_unstable();
        forms.dedup();
        let mut ids: Vec<_> = forms
            .iter()
            .flat_map(|form| self.transducer.with_form(form))
            .collect();
        ids.retain(|&id| {
            self.morphemes.form(id) == letters
                || self.sounds.of_form(&self.morphemes[id].word) == letters
        });
        ids.retain(|&id| self.morphemes[id].fuses.is_none());
        if let Some(class) = self
            .classes
            .find(name)
            .filter(|&class| ids.is_empty() && self.classes[class].is_joined())
        {
            ids.extend(
                self.morphemes
                    .ids()
                    .filter(|&id| self.morphemes[id].left == class),
            );
        }
        ids.sort_unstable();
        ids.dedup();
        ids.into_iter().map(|id| self.candidate(id)).collect()
    }

    /// Every morpheme that can be joined to one before it.
    pub(crate) fn any_suffix(&self) -> Vec<Candidate> {
        let ids = self.morphemes.ids().filter(|&id| {
            self.classes[self.morphemes[id].left].is_joined() && self.morphemes[id].fuses.is_none()
        });
        ids.map(|id| self.candidate(id)).collect()
    }

    /// The guessed stems with this dictionary form.
    pub(crate) fn guessed(&self, name: &str) -> Vec<Candidate> {
        let fitting = self
            .guesses
            .iter()
            .filter(|guess| guess.ends_with(guess.first, name));
        let stem = |class: ClassId| {
            Some(Candidate {
                id: None,
                form: self.classes[class].stem(self.sounds.of_word(name))?,
                left: class,
                right: class,
            })
        };
        fitting.filter_map(|guess| stem(guess.class?)).collect()
    }

    /// Whether this may be a guessed word that takes no suffix.
    pub(crate) fn guesses_whole(&self, name: &str) -> bool {
        self.guesses
            .iter()
            .any(|guess| guess.class.is_none() && guess.ends_with(guess.first, name))
    }

    /// The text of a form whose sounds are given by name.
    pub(crate) fn transcribe(&self, form: &str) -> Option<String> {
        self.sounds.write(&self.sounds.of_form(form))
    }

    fn candidate(&self, id: MorphemeId) -> Candidate {
        let morpheme = &self.morphemes[id];
        Candidate {
            id: Some(id),
            form: self.morphemes.form(id).to_vec(),
            left: morpheme.left,
            right: morpheme.right,
        }
    }

    /// Every word that takes one candidate from each of the first few places, with how many it takes.
    pub(crate) fn spell(
        &self,
        row: &[Vec<Candidate>],
        meter: &mut Meter,
    ) -> Result<Vec<(String, usize)>, Limit> {
        let mut writer = Writer {
            spelling: self,
            row,
            meter,
            lexical: Vec::new(),
            surface: Vec::new(),
            words: Vec::new(),
        };
        writer.choose(0, None)?;
        writer.words.stable_sort();
        writer.words.dedup();
        Ok(writer.words)
    }
}

struct Writer<'a> {
    spelling: &'a Spelling,
    row: &'a [Vec<Candidate>],
    meter: &'a mut Meter,
    lexical: Vec<Lexical>,
    surface: Vec<Letter>,
    words: Vec<(String, usize)>,
}

impl Writer<'_> {
    /// Chooses the morpheme at `place`, which follows `previous`.
    fn choose(&mut self, place: usize, previous: Option<&Candidate>) -> Result<(), Limit> {
        let Spelling {
            morphemes,
            classes,
            pairs,
            ..
        } = self.spelling;
        let irregular =
            |one: &Candidate, other: &Candidate| morphemes.irregular.get(&[one.id?, other.id?]);
        for candidate in self.row.get(place).into_iter().flatten() {
            let mark = match previous {
                None => classes[candidate.left].initial.then_some(Pairs::START),
                Some(previous) if irregular(previous, candidate).is_some() => None,
                Some(previous) => pairs.boundary(previous.right, candidate.left),
            };
            let Some(mark) = mark else { continue };
            self.append(mark, candidate, place + 1)?;
            for suffix in self.row.get(place + 1).into_iter().flatten() {
                for &fused in irregular(candidate, suffix).into_iter().flatten() {
                    self.append(mark, &self.spelling.candidate(fused), place + 2)?;
                }
            }
        }
        Ok(())
    }

    fn append(&mut self, mark: PairId, morpheme: &Candidate, taken: usize) -> Result<(), Limit> {
        let length = self.lexical.len();
        self.meter.spend(morpheme.form.len() + 1)?;
        self.meter.descend()?;
        self.lexical.push(Lexical::Mark(mark));
        self.lexical
            .extend(morpheme.form.iter().copied().map(Lexical::Letter));
        deep(|| self.choose(taken, Some(morpheme)))?;
        if !self.spelling.classes[morpheme.right].bound {
            self.lexical.push(Lexical::Mark(Pairs::END));
            self.write(0, Automaton::EMPTY, taken)?;
        }
        self.lexical.truncate(length);
        self.meter.ascend();
        Ok(())
    }

    /// Writes the lexical side from `at` in every way that the rules allow.
    fn write(&mut self, at: usize, state: State, taken: usize) -> Result<(), Limit> {
        let Spelling {
            automaton,
            pairs,
            sounds,
            ..
        } = self.spelling;
        let Some(&next) = self.lexical.get(at) else {
            self.meter
                .keep(4 * self.surface.len() + size_of::<(String, usize)>())?;
            self.words.extend(
                sounds
                    .write(&self.surface)
                    .filter(|word| !word.is_empty())
                    .map(|word| (word, taken)),
            );
            return Ok(());
        };
        let (letter, mark) = match next {
            Lexical::Letter(letter) => (Some(letter), None),
            Lexical::Mark(pair) => (None, Some((None, pair))),
        };
        let reading = letter
            .into_iter()
            .flat_map(|letter| pairs.spellings(Some(letter)))
            .chain(mark);
        let inserting = pairs.spellings(None).filter(|_| at > 0);
        self.meter.spend(pairs.changes.len() + 1)?;
        self.meter.descend()?;
        for (read, (surface, pair)) in reading
            .map(|way| (1, way))
            .chain(inserting.map(|way| (0, way)))
        {
            if let Some(state) = automaton.step(state, pair)? {
                let length = self.surface.len();
                self.surface.extend(surface);
                deep(|| self.write(at + read, state, taken))?;
                self.surface.truncate(length);
            }
        }
        self.meter.ascend();
        Ok(())
    }
}
