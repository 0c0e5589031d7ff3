//! The entries for WordNet's lemmas.

use std::collections::BTreeSet;

use super::compounds::Compounds;
use super::database::{Database, PartOfSpeech, Section, Sense};
use super::entries::{Entries, Heading, has_misleading_plural, is_word, rarity};
use super::listed::Listed;
use super::markers::{self, PEOPLE};
use super::verbs;

/// A longer adjective is compared only with "more" and "most".
const LONGEST_WITH_ENDINGS: usize = 6;

/// One more than a compound costs by rule, so that `infer` takes this reading only where it helps.
const COMPOUND_COST: u32 = 4;

/// What a participle costs as an adjective, since the grammar reads it as a verb too. As a noun it costs one less.
const PARTICIPLE_COST: u32 = 4;

struct Lexicographer<'a> {
    database: &'a Database,
    listed: &'a Listed<'a>,
    irregular_plurals: BTreeSet<&'a str>,
    entries: Entries,
}

pub(super) fn entries(database: &Database, compounds: &Compounds, listed: &Listed<'_>) -> Entries {
    let irregular = database.section(PartOfSpeech::Noun).irregular.iter();
    let plurals = irregular.flat_map(|(lemma, forms)| forms.iter().filter(move |f| *f != lemma));
    let mut lexicographer = Lexicographer {
        database,
        listed,
        irregular_plurals: plurals.map(String::as_str).collect(),
        entries: Entries::default(),
    };
    for part in PartOfSpeech::ALL {
        for (lemma, senses) in &database.section(part).senses {
            lexicographer.add(part, lemma, senses);
        }
    }
    let nouns = database.section(PartOfSpeech::Noun);
    for (compound, sense) in compounds.iter() {
        let meaning = format!("noun({})", markers::marker(nouns, sense));
        let heading = (Some("noun"), "count_or_mass_noun", meaning.as_str());
        lexicographer.add_entry(compound, heading, COMPOUND_COST);
    }
    lexicographer.entries
}

/// The lemma as one of its synsets writes it, with any capitals.
fn spelling<'a>(section: &'a Section, lemma: &str, sense: &Sense) -> Option<&'a str> {
    let words = &section.synset(sense.synset).words;
    let exact = words.iter().find(|word| *word == lemma);
    let found = exact.or_else(|| words.iter().find(|word| word.eq_ignore_ascii_case(lemma)));
    found.map(String::as_str)
}

fn capitalised(lemma: &str) -> String {
    lemma[..1].to_ascii_uppercase() + &lemma[1..]
}

impl Lexicographer<'_> {
    fn add(&mut self, part: PartOfSpeech, lemma: &str, senses: &[Sense]) {
        let section = self.database.section(part);
        let frequencies =
            PartOfSpeech::ALL.map(|part| self.database.section(part).frequency(lemma));
        let total = frequencies.into_iter().fold(0, u32::saturating_add);
        let cost = rarity(section.frequency(lemma), total) + u32::from(self.listed.has_word(lemma));
        match part {
            PartOfSpeech::Verb => verbs::add(&mut self.entries, section, self.listed, lemma, cost),
            _ if !is_word(lemma) => {}
            PartOfSpeech::Noun => self.add_noun(lemma, senses, cost),
            PartOfSpeech::Adjective => self.add_adjective(lemma, senses, cost),
            PartOfSpeech::Adverb => self.add_adverb(lemma, cost),
        }
    }

    fn add_entry(&mut self, word: &str, heading: (Option<&'static str>, &str, &str), cost: u32) {
        let (class, category, meaning) = heading;
        let heading = Heading {
            class,
            category: category.to_owned(),
            meaning: meaning.to_owned(),
            cost,
        };
        self.entries.add(heading, word);
    }

    /// WordNet lists some plurals, such as "men" and "arms", as if they were singular.
    fn is_plural(&self, lemma: &str) -> bool {
        let nouns = &self.database.section(PartOfSpeech::Noun).senses;
        let has_singular = |ending, own| {
            let stem = lemma.strip_suffix(ending);
            stem.is_some_and(|stem| stem.len() > 2 && nouns.contains_key(&format!("{stem}{own}")))
        };
        self.irregular_plurals.contains(lemma)
            || matches!(lemma, "people" | "men")
            || (has_singular("s", "") && !lemma.ends_with("ss") && !lemma.ends_with("us"))
            || has_singular("sses", "ss")
    }

    /// Whether the grammar reads the word as a verb with "ing" or "ed" anyway.
    fn is_participle(&self, lemma: &str) -> bool {
        let verbs = &self.database.section(PartOfSpeech::Verb).senses;
        let stem = lemma.strip_suffix("ing").or(lemma.strip_suffix("ed"));
        stem.filter(|stem| stem.len() > 1).is_some_and(|stem| {
            let undoubled = &stem[..stem.len() - 1];
            let is_doubled = undoubled.ends_with(&stem[undoubled.len()..]);
            verbs.contains_key(stem)
                || verbs.contains_key(&format!("{stem}e"))
                || (is_doubled && verbs.contains_key(undoubled))
        })
    }

    fn add_noun(&mut self, lemma: &str, senses: &[Sense], cost: u32) {
        let nouns = self.database.section(PartOfSpeech::Noun);
        let is_common = |sense: &&Sense| spelling(nouns, lemma, sense) == Some(lemma);
        let is_instance = |sense: &Sense| nouns.synset(sense.synset).is_instance;
        let name = capitalised(lemma);
        // A listed word keeps out the guess that it is a name, so "Smith" must be listed beside "smith".
        let is_also_a_word = senses.iter().any(|sense| is_common(&sense))
            || PartOfSpeech::ALL[1..]
                .iter()
                .any(|part| self.database.section(*part).senses.contains_key(lemma));
        let is_name = senses.iter().any(is_instance);
        if is_name && is_also_a_word && !self.listed.has_word(&name) {
            self.add_entry(&name, (None, "name ; surname", "unknown_name($word)"), 1);
        }
        if self.is_plural(lemma) || has_misleading_plural(lemma) {
            return;
        }
        // Of the nouns with a capital, those for peoples are kept: Swede, Irishman.
        let is_people = |sense: &Sense| {
            nouns.synset(sense.synset).class == PEOPLE && !is_instance(sense) && !is_common(&sense)
        };
        if senses.iter().take(2).any(is_people)
            && !self.listed.has(&name, |own| own == "count_noun")
        {
            self.add_entry(&name, (Some("noun"), "count_noun", "noun(human)"), cost);
        }
        let Some(sense) = senses.iter().find(is_common) else {
            return;
        };
        if self.listed.has_noun(lemma) {
            return self.add_countable(lemma, senses);
        }
        let marker = markers::marker(nouns, sense.synset);
        let mut own = senses.iter().filter(is_common).take(2);
        let is_mass = own.any(|sense| markers::may_be_mass(markers::marker(nouns, sense.synset)));
        let category = if is_mass {
            "count_or_mass_noun"
        } else {
            "count_noun"
        };
        let cost = cost + (PARTICIPLE_COST - 1) * u32::from(self.is_participle(lemma));
        self.add_entry(
            lemma,
            (Some("noun"), category, &format!("noun({marker})")),
            cost,
        );
    }

    /// The grammar has "volleyball" and "glass" as mass nouns, but such a noun may also name a thing.
    fn add_countable(&mut self, lemma: &str, senses: &[Sense]) {
        let nouns = self.database.section(PartOfSpeech::Noun);
        let is_artifact = |sense: &Sense| markers::marker(nouns, sense.synset) == "artifact";
        let is_counted = self
            .listed
            .has(lemma, |own| own != "mass_noun" && own.ends_with("_noun"));
        if !is_counted && senses.iter().skip(1).any(is_artifact) {
            self.add_entry(lemma, (Some("noun"), "count_noun", "noun(artifact)"), 3);
        }
    }

    fn add_adjective(&mut self, lemma: &str, senses: &[Sense], cost: u32) {
        let adjectives = self.database.section(PartOfSpeech::Adjective);
        let word = spelling(adjectives, lemma, &senses[0]).unwrap_or(lemma);
        let is_adjective = |own: &str| own.ends_with("adjective") || own == "noun_operator";
        if self.listed.has(word, is_adjective) || self.is_compared(lemma) {
            return;
        }
        let is_participle = self.is_participle(lemma);
        let has_endings = word == lemma && word.len() <= LONGEST_WITH_ENDINGS && !is_participle;
        let heading = (
            has_endings.then_some("gradable"),
            "adjective",
            "adjective(anything)",
        );
        self.add_entry(
            word,
            heading,
            cost + PARTICIPLE_COST * u32::from(is_participle),
        );
    }

    /// WordNet lists some comparatives and superlatives, which the grammar reads by their endings.
    fn is_compared(&self, lemma: &str) -> bool {
        let stem = lemma.strip_suffix("er").or(lemma.strip_suffix("est"));
        let is_short = |stem: &str| self.listed.has(stem, |own| own == "short_adjective");
        matches!(lemma, "better" | "best" | "worse" | "worst" | "bigger")
            || stem.is_some_and(|stem| is_short(stem) || is_short(&format!("{stem}e")))
    }

    fn add_adverb(&mut self, lemma: &str, cost: u32) {
        if self.listed.has(lemma, |own| {
            own.starts_with("adv") || own == "manner_adverb"
        }) {
            return;
        }
        let adjectives = &self.database.section(PartOfSpeech::Adjective).senses;
        let (category, cost) = if lemma.ends_with("ly") {
            ("manner_adverb", cost)
        } else {
            (
                "adverb(end)",
                cost + 2 * u32::from(adjectives.contains_key(lemma)),
            )
        };
        self.add_entry(lemma, (None, category, "adverb"), cost);
    }
}
