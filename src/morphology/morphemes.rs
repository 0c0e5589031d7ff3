//! The morphemes of a grammar, regular and irregular, each with its lexical form.

use std::ops::Range;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use smol_str::SmolStr;

use super::classes::{ClassId, Classes};
use super::error::SpellingError;
use super::lexeme::LexemeId;
use super::sounds::{Letter, Sounds};
use crate::base::id::id;
use crate::base::text::{Span, fold_word};
use crate::syntax::spelling::{Irregular, Sides};
use crate::syntax::tree::Name;

id! {
    pub(crate) struct MorphemeId(u32);
}

/// How many stems and suffixes `irregular` may look at in pairs, and how many it may join.
const MAX_TRIED: usize = 100_000_000;
const MAX_FUSED: usize = 500_000;

/// One word of a `morph` declaration.
#[derive(Debug)]
pub(crate) struct Listing<'a> {
    pub(crate) word: &'a Name,
    pub(crate) sides: &'a Sides,
    pub(crate) lexeme: LexemeId,
}

/// All the entries that have one word and the same classes.
#[derive(Debug)]
pub(crate) struct Morpheme {
    /// The dictionary form.
    pub(crate) word: SmolStr,
    pub(crate) left: ClassId,
    pub(crate) right: ClassId,
    form: Range<u32>,
    pub(crate) lexemes: SmallVec<[LexemeId; 4]>,
    /// For an irregular form, the two morphemes that it stands for.
    pub(crate) fuses: Option<[MorphemeId; 2]>,
    /// Whether some suffix is not joined to it in the regular way.
    pub(crate) irregular: bool,
    pub(crate) span: Span,
}

/// What an analysis prints of a morpheme. It is kept apart, and small, to stay in the cache.
#[derive(Debug)]
pub(crate) struct Printed {
    pub(crate) form: SmolStr,
    /// The number of its classes' name in [`Morphemes::labels`].
    pub(crate) label: u32,
    /// Whether it can be joined to the morpheme before it.
    pub(crate) suffix: bool,
}

#[derive(Debug, Default)]
pub(crate) struct Morphemes {
    pub(crate) all: Vec<Morpheme>,
    pub(crate) shown: Vec<Printed>,
    letters: Vec<Letter>,
    /// The names of the pairs of classes in use, and the number of each pair.
    pub(crate) labels: Vec<SmolStr>,
    labelled: FxHashMap<(ClassId, ClassId), u32>,
    /// The forms that two morphemes take together instead of the regular one.
    pub(crate) irregular: FxHashMap<[MorphemeId; 2], Vec<MorphemeId>>,
}

impl Morphemes {
    pub(crate) fn new(
        listings: &[Listing],
        irregulars: &[&Irregular],
        classes: &Classes,
        sounds: &Sounds,
    ) -> Result<Self, SpellingError> {
        let mut morphemes = Self::default();
        let mut by_word = FxHashMap::<SmolStr, SmallVec<[MorphemeId; 2]>>::default();
        for listing in listings {
            let sides = (
                classes.id(&listing.sides.left)?,
                classes.id(&listing.sides.right)?,
            );
            let known = by_word
                .entry(fold_word(&listing.word.text).into())
                .or_default();
            let same = known
                .iter()
                .copied()
                .find(|&id| (morphemes[id].left, morphemes[id].right) == sides);
            let id = match same {
                Some(id) => id,
                None => morphemes.add(listing.word, sides, classes, sounds)?,
            };
            if same.is_none() {
                known.push(id);
            }
            morphemes.all[id.index()].lexemes.push(listing.lexeme);
        }
        let suffixes: Vec<_> = morphemes
            .ids()
            .filter(|&id| classes[morphemes[id].left].is_joined())
            .collect();
        let mut tried = 0;
        let mut fused = 0;
        for irregular in irregulars {
            let class = irregular
                .class
                .as_ref()
                .map(|name| classes.id(name))
                .transpose()?;
            let listed = by_word
                .get(&*fold_word(&irregular.word.text))
                .into_iter()
                .flatten()
                .copied();
            let stems: Vec<_> = listed
                .filter(|&id| class.is_none_or(|class| classes.is_a(morphemes[id].right, class)))
                .collect();
            if stems.is_empty() {
                let wanted = irregular
                    .class
                    .as_ref()
                    .map_or("morph".to_owned(), |class| format!("morph {}", class.text));
                return Err(SpellingError::new(
                    irregular.word.span,
                    format!("no `{wanted}` entry lists `{}`", irregular.word.text),
                ));
            }
            for (suffix, forms) in &irregular.forms {
                let joined = morphemes.joined(&stems, &suffixes, suffix, classes);
                if joined.is_empty() {
                    let message = format!(
                        "no suffix with the word or class `{}` follows `{}`",
                        suffix.text, irregular.word.text
                    );
                    return Err(SpellingError::new(suffix.span, message));
                }
                tried += stems.len() * suffixes.len();
                fused += joined.len() * (1 + forms.len());
                if tried > MAX_TRIED || fused > MAX_FUSED {
                    return Err(SpellingError::new(
                        suffix.span,
                        "this is past the limit on irregular forms and their suffixes",
                    ));
                }
                for two in joined {
                    morphemes.fuse(two, forms, classes, sounds)?;
                }
            }
        }
        Ok(morphemes)
    }

    fn add(
        &mut self,
        word: &Name,
        (left, right): (ClassId, ClassId),
        classes: &Classes,
        sounds: &Sounds,
    ) -> Result<MorphemeId, SpellingError> {
        let text = fold_word(&word.text);
        let cited = if word.is("0") {
            Vec::new()
        } else {
            sounds.of_form(&text)
        };
        let Some(form) = classes[right].stem(cited) else {
            let endings: Vec<_> = classes[right]
                .endings
                .iter()
                .map(|ending| ending.text.as_str())
                .collect();
            let message = format!(
                "a word of class `{}` is written in its dictionary form, which ends in {}",
                classes[right].name,
                endings.join(" or ")
            );
            return Err(SpellingError::new(word.span, message));
        };
        if form.is_empty() && classes[left].initial {
            return Err(SpellingError::new(
                word.span,
                "this leaves an empty stem; only a suffix may be empty",
            ));
        }
        let shown = if form.is_empty() {
            "0".into()
        } else {
            sounds.show(&text, &form).into()
        };
        let label = *self.labelled.entry((left, right)).or_insert_with(|| {
            self.labels.push(if left == right {
                classes[left].name.clone()
            } else {
                smol_str::format_smolstr!("{}/{}", classes[left].name, classes[right].name)
            });
            self.labels.len() as u32 - 1
        });
        self.shown.push(Printed {
            form: shown,
            label,
            suffix: classes[left].is_joined(),
        });
        let start = self.letters.len() as u32;
        self.letters.extend(form);
        let form = start..self.letters.len() as u32;
        self.all.push(Morpheme {
            word: text.into(),
            form,
            left,
            right,
            lexemes: SmallVec::new(),
            fuses: None,
            irregular: false,
            span: word.span,
        });
        Ok(MorphemeId::new(self.all.len() - 1))
    }

    /// Each stem with each suffix of this name that can follow it. A class's name stands for that
    /// class and those below it.
    fn joined(
        &self,
        stems: &[MorphemeId],
        suffixes: &[MorphemeId],
        name: &Name,
        classes: &Classes,
    ) -> Vec<[MorphemeId; 2]> {
        let class = classes.find(&name.text);
        let named = |id: &MorphemeId| {
            self[*id].word == name.text
                || class.is_some_and(|class| classes.is_a(self[*id].left, class))
        };
        let pairs = suffixes
            .iter()
            .copied()
            .filter(named)
            .flat_map(|suffix| stems.iter().map(move |&stem| [stem, suffix]));
        pairs
            .filter(|&[stem, suffix]| classes.joins(self[stem].right, self[suffix].left))
            .collect()
    }

    fn fuse(
        &mut self,
        [stem, suffix]: [MorphemeId; 2],
        forms: &[Name],
        classes: &Classes,
        sounds: &Sounds,
    ) -> Result<(), SpellingError> {
        self.all[stem.index()].irregular = true;
        let mut fused = self.irregular.remove(&[stem, suffix]).unwrap_or_default();
        for form in forms {
            let id = self.add(form, (self[stem].left, self[suffix].right), classes, sounds)?;
            self.all[id.index()].fuses = Some([stem, suffix]);
            fused.push(id);
        }
        self.irregular.insert([stem, suffix], fused);
        Ok(())
    }

    pub(crate) fn ids(&self) -> impl Iterator<Item = MorphemeId> + Clone + use<> {
        MorphemeId::below(self.all.len())
    }

    pub(crate) fn form(&self, id: MorphemeId) -> &[Letter] {
        &self.letters[self[id].form.start as usize..self[id].form.end as usize]
    }
}

impl std::ops::Index<MorphemeId> for Morphemes {
    type Output = Morpheme;

    fn index(&self, id: MorphemeId) -> &Morpheme {
        &self.all[id.index()]
    }
}
