//! Axioms from synonyms, hypernyms and antonyms.
//!
//! A formula has one constant for all the senses of a word. If each sense had its axioms, a chain of
//! them could enter a word in one sense and leave it in another, and nearly anything would follow.
//! So a word stands for one sense, its commonest, and a synset is named by a word that stands for it.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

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

pub(super) fn axioms(database: &Database, listed: &Listed<'_>) -> String {
    let mut text = String::new();
    for part in PartOfSpeech::ALL {
        let taxonomy = Taxonomy::new(database.section(part), part, listed);
        for (word, consequences) in taxonomy.consequences() {
            let consequences: Vec<String> = consequences.into_iter().collect();
            text += &format!("axiom ∀x. {word} → {}\n", consequences.join(" ∧ "));
        }
    }
    text
}

struct Taxonomy<'a> {
    section: &'a Section,
    part: PartOfSpeech,
    /// The sense that each word stands for.
    senses: BTreeMap<&'a str, Sense>,
    /// The words that stand for each synset, the commonest first.
    names: FxHashMap<SynsetId, Vec<&'a str>>,
}

impl<'a> Taxonomy<'a> {
    fn new(section: &'a Section, part: PartOfSpeech, listed: &Listed<'_>) -> Self {
        let mut taxonomy = Taxonomy {
            section,
            part,
            senses: BTreeMap::new(),
            names: FxHashMap::default(),
        };
        for (lemma, senses) in &section.senses {
            let is_constant = match lemma.split_once('_') {
                Some((stem, particle)) => {
                    part == PartOfSpeech::Verb && is_word(stem) && PARTICLES.contains(&particle)
                }
                None => is_word(lemma),
            };
            let is_preposition = part == PartOfSpeech::Adverb && listed.has_preposition(lemma);
            if !is_constant || is_preposition || lemma.contains('-') {
                continue;
            }
            let common = senses.iter();
            let mut common = common.filter(|sense| spelling(section, lemma, sense) == Some(lemma));
            // WordNet's first tiger is a fierce person, but the grammar's is a beast.
            let marker = listed.marker(lemma).filter(|_| part == PartOfSpeech::Noun);
            let agreeing = marker.and_then(|marker| {
                common.clone().find(|sense| {
                    let own = markers::marker(section, sense.synset);
                    markers::broadly(own) == markers::broadly(marker)
                })
            });
            if let Some(sense) = agreeing.or_else(|| common.next()) {
                taxonomy.senses.insert(lemma, *sense);
                taxonomy.names.entry(sense.synset).or_default().push(lemma);
            }
        }
        for names in taxonomy.names.values_mut() {
            names.sort_by_key(|name| std::cmp::Reverse(taxonomy.senses[name].frequency));
        }
        taxonomy
    }

    /// The word's predicate applied to `x`, as the grammar's formulas name it.
    fn atom(&self, word: &str) -> String {
        match self.part {
            PartOfSpeech::Verb => format!("{word}_v(x)"),
            PartOfSpeech::Adjective => format!("{word}_a(x)"),
            PartOfSpeech::Noun if RESERVED.contains(&word) => format!("{word}_n(x)"),
            PartOfSpeech::Noun | PartOfSpeech::Adverb => format!("{word}(x)"),
        }
    }

    /// For each word, what holds of all that it holds of.
    fn consequences(&self) -> BTreeMap<String, BTreeSet<String>> {
        let mut consequences: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
        for (&word, sense) in &self.senses {
            let mut implied = BTreeSet::new();
            // Synonyms imply the commonest of them, which implies them all and the hypernyms.
            let names = &self.names[&sense.synset];
            if names[0] == word {
                implied.extend(names);
                self.add_hypernyms(sense.synset, &mut implied);
            } else {
                implied.insert(names[0]);
            }
            implied.remove(word);
            let mut atoms: BTreeSet<String> = implied.iter().map(|word| self.atom(word)).collect();
            let opposites = self.antonyms(word, sense.synset);
            atoms.extend(opposites.map(|opposite| format!("¬{}", self.atom(opposite))));
            if !atoms.is_empty() {
                consequences.insert(self.atom(word), atoms);
            }
        }
        consequences
    }

    /// Adds the nearest name on each path upwards, and the near synonyms of the synsets on the way.
    fn add_hypernyms(&self, start: SynsetId, implied: &mut BTreeSet<&'a str>) {
        let mut pending = vec![start];
        for _ in 0..DEEPEST {
            let Some(id) = pending.pop() else { return };
            let words = self.section.synset(id).words.iter();
            implied.extend(words.filter_map(|word| self.near_synonym(word, id)));
            match self.names.get(&id).filter(|_| id != start) {
                Some(names) => _ = implied.insert(names[0]),
                None => pending.extend(&self.section.synset(id).hypernyms),
            }
        }
    }

    /// The word, if it stands for a sister of this synset: "instrument" for that of a musical instrument.
    fn near_synonym(&self, word: &str, id: SynsetId) -> Option<&'a str> {
        let (word, own) = self.senses.get_key_value(word)?;
        let parents = &self.section.synset(id).hypernyms;
        let others = &self.section.synset(own.synset).hypernyms;
        let are_sisters = own.synset != id && parents.iter().any(|parent| others.contains(parent));
        are_sisters.then_some(word)
    }

    fn antonyms(&self, word: &'a str, id: SynsetId) -> impl Iterator<Item = &'a str> {
        let synset = self.section.synset(id);
        synset
            .antonyms
            .iter()
            .filter_map(move |(from, target, to)| {
                let opposite = self.section.synset(*target).words.get(*to)?;
                let is_own = synset.words.get(*from).is_some_and(|own| own == word);
                let stands_for_it = self.senses.get(&**opposite)?.synset == *target;
                // A dog can be black and white at once.
                let are_colours = matches!(word, "black" | "white");
                (is_own && stands_for_it && !are_colours).then_some(&**opposite)
            })
    }
}
