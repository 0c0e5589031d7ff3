//! Refuses the categories and words that no phrase could have, and says why.

use rustc_hash::FxHashMap;

use super::Entry;
use crate::base::text::{Problem, shorten};
use crate::category::{
    Categories, Category, Compound, Connective, Gap, Impossible, Shape, stretches,
};
use crate::feature::Vocabulary;
use crate::morphology::LexemeId;
use crate::syntax::tree::{Declaration, Name};

/// A table in which the basic categories have the gaps that are declared for them.
pub(super) fn declared_gaps(
    declarations: &[Declaration],
    is_defined: impl Fn(&str) -> bool,
    vocabulary: &mut Vocabulary,
    problems: &mut Vec<Problem>,
) -> Categories {
    let mut table = Categories::default();
    let mut declared = FxHashMap::default();
    for declaration in declarations {
        let Declaration::Gaps { names, gaps } = declaration else {
            continue;
        };
        for name in names {
            let text = &name.text;
            let earlier = *declared.entry(text).or_insert(*gaps);
            if !name.quoted && is_defined(text) {
                let message =
                    format!("`{text}` is defined by `cat`, so it has the gaps of its definition");
                problems.push(name.span.problem(message));
            } else if earlier != *gaps {
                let message = format!(
                    "`{text}` is already declared to have {}",
                    count(earlier.into())
                );
                problems.push(name.span.problem(message));
            } else {
                table.declare_gaps(vocabulary.intern(text), *gaps);
            }
        }
    }
    table
}

fn count(gaps: usize) -> String {
    match gaps {
        0 => "no gap".to_owned(),
        1 => "1 gap".to_owned(),
        _ => format!("{gaps} gaps"),
    }
}

/// The tests, each of which gives a message if it fails.
#[derive(Clone, Copy)]
pub(super) struct WellFormedness<'a> {
    pub(super) categories: &'a Categories,
    pub(super) vocabulary: &'a Vocabulary,
}

impl WellFormedness<'_> {
    /// "`np` has no gap"
    fn has(self, category: Category) -> String {
        let text = self.categories.show(category, self.vocabulary);
        let gaps = count(self.categories.gaps(category));
        format!("`{}` has {gaps}", shorten(&text, 80))
    }

    /// The connective of a category, or of one of its alternatives, that can stand only in some places.
    fn restricted(
        self,
        category: Category,
        is_allowed: &impl Fn(Connective) -> bool,
    ) -> Result<(), String> {
        let connective = match self.categories.shape(category) {
            Shape::Basic(_) => return Ok(()),
            Shape::Compound(compound) => compound.connective(),
            Shape::Choice(alternatives) => {
                return alternatives
                    .iter()
                    .try_for_each(|one| self.restricted(*one, is_allowed));
            }
        };
        match connective {
            _ if is_allowed(connective) => Ok(()),
            Connective::Split(_) => {
                Err("`ˇ` stands only to the left of `↓`, as in `ˇs↓s`".to_owned())
            }
            Connective::Box => Err("`□` stands only on an argument, as in `vp/□s`".to_owned()),
            Connective::Over
            | Connective::Under
            | Connective::Product
            | Connective::Up(_)
            | Connective::Down(_)
            | Connective::Wrap(_)
            | Connective::Bridge(_) => Ok(()),
        }
    }

    pub(super) fn compound(self, compound: &Compound<Category>) -> Result<(), String> {
        let whole = compound.connective();
        let parts = compound.parts();
        if whole.is_lambek() && parts.iter().all(|part| self.categories.is_lambek(*part)) {
            return Ok(());
        }
        for (position, part) in parts.iter().enumerate() {
            self.restricted(*part, &|own| {
                whole.is_argument(position)
                    && (own == Connective::Box || matches!(whole, Connective::Down(_)))
            })?;
        }
        let Err(impossible) = self.categories.gaps_of(compound) else {
            return Ok(());
        };
        let sign = whole.sign();
        let ordinal = |gap: Gap| match gap.index() {
            0 => "a gap".to_owned(),
            earlier => format!("gap {}", earlier + 1),
        };
        let cause = match impossible {
            Impossible::ArgumentHasMoreGaps => {
                format!("the argument of `{sign}` brings more gaps than its result has")
            }
            Impossible::PartLacks(gap) if parts.len() == 1 => {
                format!("`{sign}` needs {} to close", ordinal(gap))
            }
            Impossible::PartLacks(gap) => format!("`{sign}` needs {} on its left", ordinal(gap)),
            Impossible::WholeLacks(gap) => {
                format!(
                    "`{sign}` names {}, and the whole would have fewer",
                    ordinal(gap)
                )
            }
            Impossible::TooManyGaps => format!("it would have more than {} gaps", Gap::MOST),
        };
        let sides: Vec<String> = parts.iter().map(|part| self.has(*part)).collect();
        Err(format!(
            "no phrase has this category: {cause}; {}",
            sides.join(" and ")
        ))
    }

    pub(super) fn choice(self, alternatives: &[Category]) -> Result<(), String> {
        let differs =
            |pair: &&[Category]| self.categories.gaps(pair[0]) != self.categories.gaps(pair[1]);
        match alternatives.windows(2).find(differs) {
            None => Ok(()),
            Some(pair) => Err(format!(
                "the alternatives of `;` must have as many gaps, but {} and {}",
                self.has(pair[0]),
                self.has(pair[1])
            )),
        }
    }

    pub(super) fn rule(self, mother: Category, daughters: &[Category]) -> Result<(), String> {
        for daughter in daughters {
            self.restricted(*daughter, &|own| own == Connective::Box)?;
        }
        let gaps = daughters.iter().map(|one| self.categories.gaps(*one)).sum();
        if gaps == self.categories.gaps(mother) {
            return Ok(());
        }
        Err(format!(
            "a mother has the gaps of its daughters, but {} and they have {}",
            self.has(mother),
            count(gaps)
        ))
    }

    /// The category of some words, or of a `morph` or `guess` if there are none.
    pub(super) fn entry(self, category: Category, has_words: bool) -> Result<(), String> {
        self.restricted(category, &|_| false)?;
        if has_words || self.categories.gaps(category) == 0 {
            return Ok(());
        }
        Err(format!(
            "a morpheme is one stretch, but {}; let it take a word with a gap, as in `(vp↑np)/particle` with `\"… up\" : particle`",
            self.has(category)
        ))
    }

    /// Adds the entries of a word whose category has gaps: the word, and each later stretch of it.
    pub(super) fn word_with_gaps(
        self,
        word: &Name,
        category: Category,
        lexeme: LexemeId,
        entries: &mut Vec<Entry>,
    ) -> Result<(), Problem> {
        let gaps = stretches(&word.text).count() - 1;
        if gaps != self.categories.gaps(category) {
            return Err(word.span.problem(format!(
                "this word has {}, but {}; write `…` or `...` for each, as in `\"picked … up\"`",
                count(gaps),
                self.has(category)
            )));
        }
        let mut filled = stretches(&word.text).filter(|text| !text.is_empty());
        if filled.next().is_none() {
            return Err(word.span.problem("a word cannot be nothing but gaps"));
        }
        for text in std::iter::once(&*word.text).chain(filled) {
            // Words that are declared together may share a later stretch.
            let mut siblings = entries
                .iter()
                .rev()
                .take_while(|entry| entry.lexeme == lexeme);
            if text == word.text || !siblings.any(|entry| entry.word == text) {
                let word = text.into();
                entries.push(Entry { word, lexeme });
            }
        }
        Ok(())
    }
}
