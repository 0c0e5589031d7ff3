//! WordNet's synsets as `sense` declarations, from which `tacg infer` makes its axioms.
//!
//! A word implies what its likely senses do. A rare sense only lets the word be implied: a guitar is
//! an "instrument", though an instrument is seldom a musical one. For that the word gets a sense of
//! its own, named after it, with nothing above it.

use std::collections::{BTreeMap, BTreeSet};

use super::compounds::Compounds;
use super::database::{Database, PartOfSpeech, Section, Sense, SynsetId};
use super::entries::is_word;
use super::listed::Listed;
use super::markers::{self, DEEPEST, PEOPLE};
use super::verbs::PARTICLES;
use crate::feature::quote;

/// The grammar's formulas have these names for roles, times and the like, and add `_n` for the nouns.
const RESERVED: [&str; 8] = [
    "count", "agent", "theme", "present", "past", "future", "inside", "outside",
];

/// A sense is rare if its word's commonest is this many times as common: for a noun, and for any other word.
const RARE_NOUN: u32 = 20;
const RARE_OTHER: u32 = 200;

/// A definition that begins with one of these does not begin with a more general verb.
const LIGHT_VERBS: [&str; 19] = [
    "be", "become", "bring", "cause", "come", "do", "get", "give", "go", "have", "keep", "let",
    "make", "perform", "provide", "put", "set", "take", "use",
];

pub(super) fn declarations(
    database: &Database,
    compounds: &Compounds,
    listed: &Listed<'_>,
) -> String {
    let mut text = String::new();
    let mut implied_words = BTreeSet::new();
    for part in PartOfSpeech::ALL {
        let mut taxonomy = Taxonomy::new(database, part, listed);
        if part == PartOfSpeech::Noun {
            for (compound, id) in compounds.iter() {
                taxonomy.likely.entry(id).or_default().push(compound);
            }
        }
        taxonomy.write(&mut text, &mut implied_words);
    }
    for word in implied_words {
        text += &format!("sense {word} = {word}\n");
    }
    text
}

struct Taxonomy<'a> {
    database: &'a Database,
    section: &'a Section,
    part: PartOfSpeech,
    /// The words of which each synset is a likely sense. A synset with none is left out.
    likely: BTreeMap<SynsetId, Vec<&'a str>>,
    rare: BTreeMap<SynsetId, Vec<&'a str>>,
}

impl<'a> Taxonomy<'a> {
    fn new(database: &'a Database, part: PartOfSpeech, listed: &Listed<'_>) -> Self {
        let mut taxonomy = Taxonomy {
            database,
            section: database.section(part),
            part,
            likely: BTreeMap::new(),
            rare: BTreeMap::new(),
        };
        for (lemma, senses) in &database.section(part).senses {
            if taxonomy.is_predicate(lemma, listed) {
                taxonomy.add_word(lemma, senses, listed);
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

    fn add_word(&mut self, lemma: &'a str, senses: &[Sense], listed: &Listed<'_>) {
        let commonest = senses.iter().map(|sense| sense.frequency).max();
        let commonest = commonest.unwrap_or_default();
        let is_noun = self.part == PartOfSpeech::Noun;
        let usual = self.usual_sense(lemma, senses, listed);
        for sense in senses {
            let is_within =
                |ratio: u32| sense.frequency.saturating_add(1).saturating_mul(ratio) >= commonest;
            let synset = self.section.synset(sense.synset);
            // A "cat" or a "dog" is a man only in slang.
            let is_slang = synset.class == PEOPLE
                && !markers::may_be_a_person(self.section, usual)
                && sense.frequency.saturating_mul(3) <= commonest;
            if synset.is_instance || (is_noun && is_slang) {
                continue;
            }
            let is_likely =
                sense.synset == usual || is_within(if is_noun { RARE_NOUN } else { RARE_OTHER });
            let words = if is_likely {
                &mut self.likely
            } else {
                &mut self.rare
            };
            words.entry(sense.synset).or_default().push(lemma);
        }
    }

    /// WordNet's first tiger is a fierce person, but the grammar's is a beast.
    fn usual_sense(&self, lemma: &str, senses: &[Sense], listed: &Listed<'_>) -> SynsetId {
        let marker = listed.marker(lemma).map(markers::broadly);
        let agreeing = senses.iter().find(|sense| {
            self.part == PartOfSpeech::Noun
                && Some(markers::broadly(markers::marker(
                    self.section,
                    sense.synset,
                ))) == marker
        });
        agreeing.unwrap_or(&senses[0]).synset
    }

    fn name(&self, SynsetId(offset): SynsetId) -> String {
        let letter = ["n", "v", "a", "r"][self.part as usize];
        format!("{letter}{offset}")
    }

    /// The predicate for a word in one sense, as the grammar's formulas name it.
    fn predicate(&self, word: &str, id: SynsetId) -> String {
        // A people keeps its capital: Swede, Irish.
        let synset = self.section.synset(id);
        let is_people = self.part == PartOfSpeech::Adjective || synset.class == PEOPLE;
        let mut spellings = synset.words.iter();
        let written = spellings.find(|own| is_people && own.eq_ignore_ascii_case(word));
        let word = written.map_or(word, String::as_str);
        match self.part {
            PartOfSpeech::Verb => format!("{word}_v"),
            PartOfSpeech::Adjective => format!("{word}_a"),
            PartOfSpeech::Noun if RESERVED.contains(&word) => format!("{word}_n"),
            PartOfSpeech::Noun | PartOfSpeech::Adverb => quote(word).into_owned(),
        }
    }

    fn write(&self, text: &mut String, implied_words: &mut BTreeSet<String>) {
        for (&id, words) in &self.likely {
            let name = self.name(id);
            let predicates: Vec<String> = words.iter().map(|it| self.predicate(it, id)).collect();
            let (senses, mut words) = self.parents(id);
            words.extend(
                self.defining_verb(id)
                    .into_iter()
                    .chain(self.like_adverbs(id)),
            );
            words.retain(|word| !predicates.contains(word));
            let senses = senses.into_iter().map(|parent| self.name(parent));
            let parents: Vec<String> = senses.chain(words.iter().cloned()).collect();
            implied_words.extend(words);
            *text += &format!("sense {name} = {}", predicates.join(", "));
            if !parents.is_empty() {
                *text += &format!(" < {}", parents.join(", "));
            }
            text.push('\n');
            for opposite in self.opposites(id) {
                *text += &format!("sense {name} opposes {}\n", self.name(opposite));
            }
        }
    }

    /// The nearest likely sense on each path upwards, and the predicates with a rare sense on the way.
    fn parents(&self, start: SynsetId) -> (BTreeSet<SynsetId>, BTreeSet<String>) {
        let mut senses = BTreeSet::new();
        let mut predicates = BTreeSet::new();
        let mut pending = vec![start];
        for _ in 0..DEEPEST {
            let Some(id) = pending.pop() else { break };
            let rare = self.rare.get(&id).into_iter().flatten();
            predicates.extend(rare.map(|word| self.predicate(word, id)));
            for parent in self.section.synset(id).implied() {
                if self.likely.contains_key(&parent) {
                    senses.insert(parent);
                } else {
                    pending.push(parent);
                }
            }
        }
        senses.remove(&start);
        (senses, predicates)
    }

    /// The verb with which a verb's definition begins: to devour is to "eat greedily".
    fn defining_verb(&self, id: SynsetId) -> Option<String> {
        let verb = self.section.synset(id).genus.as_deref()?;
        let is_verb = is_word(verb) && self.section.senses.contains_key(verb);
        (is_verb && !LIGHT_VERBS.contains(&verb)).then(|| format!("{verb}_v"))
    }

    /// An adverb implies those of the adjectives that its own adjective implies.
    fn like_adverbs(&self, id: SynsetId) -> Vec<String> {
        let adjectives = self.database.section(PartOfSpeech::Adjective);
        let own = self.section.synset(id).adjectives.iter().copied();
        let own = own.filter_map(|id| adjectives.find(id));
        let synsets = own.flat_map(|own| {
            let implied = own.implied().map(|id| adjectives.synset(id));
            std::iter::once(own).chain(implied)
        });
        let adverb = |adjective: &String| match adjective.strip_suffix('y') {
            Some(stem) => format!("{stem}ily"),
            None => format!("{adjective}ly"),
        };
        let adverbs = synsets.flat_map(|synset| &synset.words).map(adverb);
        let is_adverb = |word: &String| {
            is_word(word) && !word.contains('-') && self.section.senses.contains_key(word)
        };
        adverbs.filter(is_adverb).collect()
    }

    /// Each pair is given once.
    fn opposites(&self, id: SynsetId) -> BTreeSet<SynsetId> {
        // A dog can be black and white at once.
        let is_colour = |word: &&str| matches!(*word, "black" | "white");
        if self.likely[&id].iter().any(is_colour) {
            return BTreeSet::new();
        }
        let opposites = self.section.synset(id).antonyms.iter().copied();
        opposites
            .filter(|opposite| *opposite > id && self.likely.contains_key(opposite))
            .collect()
    }
}
