//! The semantic marker of a noun's sense, from its place among the hypernyms.

use super::database::{Section, SynsetId};

/// How far up a marker is sought. WordNet is 20 deep, and a damaged copy may have a cycle.
pub(super) const DEEPEST: usize = 32;

/// The number of the lexicographer file of people.
pub(super) const PEOPLE: u8 = 18;

/// A synset's first word and lexicographer file, and the marker of all that is below it.
const BY_HYPERNYM: [(&str, u8, &str); 19] = [
    ("woman", 18, "female_human"),
    ("female", 18, "female_human"),
    ("man", 18, "male_human"),
    ("male", 18, "male_human"),
    ("person", 3, "human"),
    ("animal", 3, "beast"),
    ("beverage", 13, "beverage"),
    ("food", 3, "edible"),
    ("liquid", 27, "liquid"),
    ("clothing", 6, "garment"),
    ("conveyance", 6, "conveyance"),
    ("device", 6, "device"),
    ("structure", 6, "location"),
    ("way", 6, "route"),
    ("music", 10, "tune"),
    ("writing", 10, "writing"),
    ("publication", 10, "writing"),
    ("institution", 14, "institution"),
    ("social_group", 14, "collective"),
];

/// The markers of the lexicographer files, by their numbers in lexnames(5).
fn of_class(class: u8) -> &'static str {
    match class {
        4 | 11 | 19 | 22 => "occurrence",
        5 => "beast",
        6 => "artifact",
        7 | 9 | 16 | 24 | 26 => "notion",
        8 => "bodypart",
        10 => "information",
        12 => "emotion",
        13 => "edible",
        15 => "location",
        17 => "natural",
        18 => "human",
        20 => "vegetation",
        21 => "currency",
        23 => "extent",
        27 => "material",
        28 => "temporal",
        _ => "_",
    }
}

pub(super) fn marker(nouns: &Section, sense: SynsetId) -> &'static str {
    let ancestors = std::iter::successors(Some(nouns.synset(sense)), |synset| {
        Some(nouns.synset(*synset.hypernyms.first()?))
    });
    let found = ancestors.take(DEEPEST).find_map(|synset| {
        let first = synset.words.first()?;
        BY_HYPERNYM
            .iter()
            .find(|(word, class, _)| word == first && *class == synset.class)
    });
    found.map_or_else(|| of_class(nouns.synset(sense).class), |row| row.2)
}

pub(super) fn may_be_a_person(nouns: &Section, sense: SynsetId) -> bool {
    matches!(
        broadly(marker(nouns, sense)),
        "human" | "collective" | "institution" | "_"
    )
}

/// Markers that the grammar and WordNet may well choose differently for one sense get one name.
pub(super) fn broadly(marker: &str) -> &str {
    match marker {
        "male_human" | "female_human" => "human",
        "beverage" | "repast" => "edible",
        "crop" => "vegetation",
        "garment" | "device" | "conveyance" => "artifact",
        "route" => "location",
        "tune" | "writing" => "information",
        other => other,
    }
}

/// WordNet does not say which nouns are mass nouns, but those with these markers often are.
pub(super) fn may_be_mass(marker: &str) -> bool {
    matches!(
        marker,
        "edible" | "beverage" | "liquid" | "material" | "vegetation"
    ) || matches!(marker, "occurrence" | "notion" | "emotion" | "tune")
}
