//! WordNet's verb frames as the patterns of `english`.

use std::collections::BTreeMap;

use super::database::Section;
use super::entries::{Entries, Heading, is_word, rarity};
use super::listed::Listed;
use crate::feature::quote;

pub(super) const PARTICLES: [&str; 15] = [
    "along", "apart", "around", "aside", "away", "back", "down", "forward", "in", "off", "on",
    "out", "over", "together", "up",
];
const PREPOSITIONS: [&str; 9] = [
    "about", "after", "at", "for", "from", "into", "of", "to", "with",
];

/// A pattern, by its category and template, and whether its subject and its object are animate.
struct Frame {
    category: &'static str,
    template: &'static str,
    animate: &'static [bool],
}

/// The frame of that number in wninput(5). A phrase that the frame calls "PP" is left to be an adjunct.
fn frame(number: u8) -> Option<Frame> {
    let (category, template, animate): (_, _, &[bool]) = match number {
        1 | 4 | 12 | 23 => ("intransitive", "intransitive", &[false]),
        2 | 13 | 22 | 27 => ("intransitive", "intransitive", &[true]),
        3 => ("weather", "weather", &[]),
        6 | 7 => ("raising(ap)", "raising", &[]),
        8 | 15 | 16 | 19 | 21 | 31 => ("transitive", "transitive", &[true, false]),
        9 | 17 | 18 | 20 | 30 => ("transitive", "transitive", &[true, true]),
        10 => ("transitive", "transitive", &[false, true]),
        11 => ("transitive", "transitive", &[false, false]),
        14 => ("ditransitive", "ditransitive", &[true, false, true]),
        24 => (
            "object_control(to_infinitive)",
            "object_control",
            &[false, true],
        ),
        26 => ("clausal(that_clause)", "clausal", &[true]),
        28 => ("control(to_infinitive)", "control", &[true]),
        29 => ("taking(wh_clause)", "clausal", &[true]),
        33 => ("control(gerund)", "control", &[true]),
        _ => return None,
    };
    Some(Frame {
        category,
        template,
        animate,
    })
}

/// What all the senses of a verb that have one pattern say about it.
struct Usage {
    template: &'static str,
    animate: Vec<bool>,
    /// The position of the first of them among the verb's senses.
    first_sense: usize,
    frequency: u32,
}

fn usages(verbs: &Section, lemma: &str) -> BTreeMap<&'static str, Usage> {
    let mut usages: BTreeMap<&str, Usage> = BTreeMap::new();
    for (position, sense) in verbs.senses[lemma].iter().enumerate() {
        let synset = verbs.synset(sense.synset);
        let own = synset.words.iter().position(|word| word == lemma);
        let frames = synset.frames.iter();
        let frames = frames.filter(|(_, word)| word.is_none() || *word == own);
        for frame in frames.filter_map(|(number, _)| frame(*number)) {
            let usage = usages.entry(frame.category).or_insert_with(|| Usage {
                template: frame.template,
                animate: frame.animate.to_vec(),
                first_sense: position,
                frequency: 0,
            });
            usage.frequency = usage.frequency.saturating_add(sense.frequency);
            for (so_far, here) in usage.animate.iter_mut().zip(frame.animate) {
                *so_far &= here;
            }
        }
    }
    usages
}

/// The category and template of a verb with the word that follows it, as in "break_down".
fn collocation(category: &str, second: &str) -> Option<(String, &'static str)> {
    let is_particle = PARTICLES.contains(&second);
    match category {
        "intransitive" if is_particle => Some((format!("phrasal({second})"), "phrasal")),
        "transitive" if is_particle => Some((format!("separable({second})"), "separable")),
        "transitive" if PREPOSITIONS.contains(&second) => {
            Some((format!("prepositional({second})"), "transitive"))
        }
        _ => None,
    }
}

/// Adds each pattern that the grammar lacks for this verb. `cost` is that of the verb as a whole.
pub(super) fn add(
    entries: &mut Entries,
    verbs: &Section,
    listed: &Listed<'_>,
    lemma: &str,
    cost: u32,
) {
    let (stem, second) = lemma.split_once('_').unwrap_or((lemma, ""));
    if !is_word(stem) {
        return;
    }
    let is_listed = listed.has_verb(stem);
    for (category, usage) in usages(verbs, lemma) {
        let (category, template, predicate) = if second.is_empty() {
            (category.to_owned(), usage.template, "$word".into())
        } else if let Some((category, template)) = collocation(category, second) {
            (category, template, quote(lemma))
        } else {
            continue;
        };
        if listed.has(stem, |own| own == category) {
            continue;
        }
        let mut meaning = format!("{template}({predicate}");
        for is_animate in usage.animate {
            meaning += if is_animate {
                ", animate"
            } else {
                ", anything"
            };
        }
        meaning += ")";
        let rarity = match verbs.frequency(lemma) {
            0 => u32::from(usage.first_sense > 0),
            total => rarity(usage.frequency, total),
        };
        // A pattern that the grammar's own entries left out is seldom the one that is meant.
        let cost = cost + rarity + 2 * u32::from(is_listed || !second.is_empty());
        let heading = Heading {
            class: Some("verb"),
            category,
            meaning,
            cost,
        };
        entries.add(heading, stem);
    }
}
