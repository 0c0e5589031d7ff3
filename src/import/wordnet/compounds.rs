//! Nouns of two words that say more than the grammar's rule for compounds does: a "guinea pig" is
//! a rodent, and a "bird cage" is a birdcage.

use std::collections::BTreeMap;

use super::database::{Section, SynsetId};
use super::entries::is_word;

/// The shortest part into which a noun of one word is split.
const SHORTEST_PART: usize = 3;

/// Each compound, with a space in it, and its commonest sense.
pub(super) struct Compounds(BTreeMap<String, SynsetId>);

impl Compounds {
    pub(super) fn new(nouns: &Section) -> Self {
        let mut compounds = BTreeMap::new();
        for (lemma, senses) in &nouns.senses {
            let id = senses[0].synset;
            let synset = nouns.synset(id);
            let names_a_parent = |head: &str| {
                let mut parents = synset.hypernyms.iter().map(|id| nouns.synset(*id));
                parents.any(|parent| parent.words.iter().any(|word| word == head))
            };
            let has_one_word = synset.words.iter().any(|word| is_word(word));
            let parts = match lemma.split_once('_') {
                _ if !synset.words.contains(lemma) || lemma.contains('-') => None,
                Some(parts) => {
                    Some(parts).filter(|(_, head)| has_one_word || !names_a_parent(head))
                }
                None => (SHORTEST_PART..=lemma.len().saturating_sub(SHORTEST_PART))
                    .filter_map(|middle| lemma.split_at_checked(middle))
                    .find(|(first, head)| {
                        names_a_parent(head) && nouns.senses.contains_key(*first)
                    }),
            };
            if let Some((first, head)) = parts
                && is_word(first)
                && is_word(head)
            {
                compounds.entry(format!("{first} {head}")).or_insert(id);
            }
        }
        Compounds(compounds)
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = (&str, SynsetId)> {
        self.0.iter().map(|(words, id)| (words.as_str(), *id))
    }
}
