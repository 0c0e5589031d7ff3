//! WordNet's synsets as `sense` declarations, from which `tacg infer` makes its axioms.

use std::collections::{BTreeMap, BTreeSet};

use super::database::{Database, PartOfSpeech, Section, Sense, SynsetId};
use super::entries::is_word;
use super::listed::Listed;
use super::markers::{self, DEEPEST};
use super::verbs::PARTICLES;
use super::words::spelling;

/// The grammar's formulas have these names for roles, times and the like, and add `_n` for the nouns.
const RESERVED: [&str; 8] = [
    "count", "agent", "theme", "present", "past", "future", "inside", "outside",
];

/// A sense counts unless the commonest sense of its word is this many times as common.
const RAREST: u32 = 20;

pub(super) fn declarations(database: &Database, listed: &Listed<'_>) -> String {
    let mut text = String::new();
    for part in PartOfSpeech::ALL {
        Taxonomy::new(database.section(part), part, listed).write(&mut text);
    }
    text
}

struct Taxonomy<'a> {
    section: &'a Section,
    part: PartOfSpeech,
    /// The words that are taken to have each sense. A synset with none is left out.
    words: BTreeMap<SynsetId, Vec<&'a str>>,
}

impl<'a> Taxonomy<'a> {
    fn new(section: &'a Section, part: PartOfSpeech, listed: &Listed<'_>) -> Self {
        let mut taxonomy = Taxonomy {
            section,
            part,
            words: BTreeMap::new(),
        };
        for (lemma, senses) in &section.senses {
            if taxonomy.is_predicate(lemma, listed) {
                for sense in taxonomy.likely_senses(lemma, senses, listed) {
                    taxonomy.words.entry(sense).or_default().push(lemma);
                }
            }
        }
        taxonomy
    }

    /// Whether the grammar's formulas can have a predicate for this lemma.
    fn is_predicate(&self, lemma: &str, listed: &Listed<'_>) -> bool {
        match (lemma.split_once('_'), self.part) {
            _ if lemma.contains('-') => false,
            (Some((stem, particle)), PartOfSpeech::Verb) => {
                is_word(stem) && PARTICLES.contains(&particle)
            }
            (Some(_), _) => false,
            (None, PartOfSpeech::Adverb) => is_word(lemma) && !listed.has_preposition(lemma),
            (None, _) => is_word(lemma),
        }
    }

    fn likely_senses(&self, lemma: &str, senses: &[Sense], listed: &Listed<'_>) -> Vec<SynsetId> {
        let commonest = senses.iter().map(|sense| sense.frequency).max();
        let commonest = commonest.unwrap_or_default();
        // WordNet's first tiger is a fierce person, but the grammar's is a beast.
        let marker = listed
            .marker(lemma)
            .filter(|_| self.part == PartOfSpeech::Noun);
        let has_marker = |sense: &&Sense| {
            let own = markers::marker(self.section, sense.synset);
            marker.is_some_and(|marker| markers::broadly(own) == markers::broadly(marker))
        };
        let agreeing = senses.iter().find(has_marker).map(|sense| sense.synset);
        let is_likely = |sense: &&Sense| {
            Some(sense.synset) == agreeing
                || sense.frequency.saturating_add(1).saturating_mul(RAREST) >= commonest
        };
        let is_name = |sense: &&Sense| {
            self.section.synset(sense.synset).is_instance
                || (self.part == PartOfSpeech::Noun
                    && self.section.synset(sense.synset).class == 5
                    && spelling(self.section, lemma, sense) != Some(lemma))
        };
        let likely = senses.iter().filter(is_likely);
        let likely = likely.filter(|sense| !is_name(sense));
        likely.map(|sense| sense.synset).collect()
    }

    fn name(&self, SynsetId(offset): SynsetId) -> String {
        let letter = ["n", "v", "a", "r"][self.part as usize];
        format!("{letter}{offset}")
    }

    /// The word's predicate, as the grammar's formulas name it.
    fn predicate(&self, word: &str, id: SynsetId) -> String {
        // A people keeps its capital: Swede, Irish.
        let synset = self.section.synset(id);
        let is_people = self.part == PartOfSpeech::Adjective || synset.class == 18;
        let mut spellings = synset.words.iter();
        let written = spellings.find(|own| is_people && own.eq_ignore_ascii_case(word));
        let word = written.map_or(word, String::as_str);
        match self.part {
            PartOfSpeech::Verb => format!("{word}_v"),
            PartOfSpeech::Adjective => format!("{word}_a"),
            PartOfSpeech::Noun if RESERVED.contains(&word) => format!("{word}_n"),
            PartOfSpeech::Noun | PartOfSpeech::Adverb => word.to_owned(),
        }
    }

    fn write(&self, text: &mut String) {
        for (&id, words) in &self.words {
            let name = self.name(id);
            let predicates: Vec<String> = words.iter().map(|it| self.predicate(it, id)).collect();
            *text += &format!("sense {name} = {}", predicates.join(", "));
            let parents = self.parents(id).into_iter();
            let parents: Vec<String> = parents.map(|parent| self.name(parent)).collect();
            if !parents.is_empty() {
                *text += &format!(" < {}", parents.join(", "));
            }
            text.push('\n');
            for opposite in self.opposites(id) {
                *text += &format!("sense {name} opposes {}\n", self.name(opposite));
            }
        }
    }

    /// The nearest synset with a word on each path upwards.
    fn parents(&self, id: SynsetId) -> BTreeSet<SynsetId> {
        let mut parents = BTreeSet::new();
        let mut pending = self.section.synset(id).implied().collect::<Vec<_>>();
        for _ in 0..DEEPEST {
            let Some(next) = pending.pop() else { break };
            if self.words.contains_key(&next) {
                parents.insert(next);
            } else {
                pending.extend(self.section.synset(next).implied());
            }
        }
        parents
    }

    /// Each pair is given once.
    fn opposites(&self, id: SynsetId) -> BTreeSet<SynsetId> {
        // A dog can be black and white at once.
        if self.words[&id]
            .iter()
            .any(|it| matches!(*it, "black" | "white"))
        {
            return BTreeSet::new();
        }
        let opposites = self.section.synset(id).antonyms.iter().copied();
        opposites
            .filter(|opposite| *opposite > id && self.words.contains_key(opposite))
            .collect()
    }
}
