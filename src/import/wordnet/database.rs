//! Reads WordNet's database files, whose format is that of the manual page wndb(5).

use std::collections::BTreeMap;
use std::io;
use std::path::Path;

use rustc_hash::FxHashMap;

use crate::base::text::{Decoding, Error};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum PartOfSpeech {
    Noun,
    Verb,
    Adjective,
    Adverb,
}

impl PartOfSpeech {
    pub(super) const ALL: [Self; 4] = [Self::Noun, Self::Verb, Self::Adjective, Self::Adverb];

    fn in_file_names(self) -> &'static str {
        match self {
            Self::Noun => "noun",
            Self::Verb => "verb",
            Self::Adjective => "adj",
            Self::Adverb => "adv",
        }
    }

    /// From the digit that follows `%` in a sense key.
    fn of_sense_key(digit: char) -> Option<Self> {
        match digit {
            '1' => Some(Self::Noun),
            '2' => Some(Self::Verb),
            '3' | '5' => Some(Self::Adjective),
            '4' => Some(Self::Adverb),
            _ => None,
        }
    }
}

/// A synset's offset in the data file of its part of speech.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct SynsetId(pub(super) u32);

/// A set of synonyms: one sense of each of its words.
#[derive(Debug, Default)]
pub(super) struct Synset {
    /// With their capitals, and with `_` for a space.
    pub(super) words: Vec<String>,
    /// The number of its lexicographer file, which is a broad class such as animals.
    pub(super) class: u8,
    pub(super) hypernyms: Vec<SynsetId>,
    /// Whether it is one individual, as London is.
    pub(super) is_instance: bool,
    /// What else it implies: "small" for "tiny", and "sleep" for "snore".
    pub(super) entailments: Vec<SynsetId>,
    pub(super) antonyms: Vec<SynsetId>,
    /// For an adverb, the adjectives that it comes from.
    pub(super) adjectives: Vec<SynsetId>,
    /// For a verb, the word that begins its definition, unless "or" follows that.
    pub(super) genus: Option<String>,
    /// A verb frame's number, and the position of the one word that it is for, if not all.
    pub(super) frames: Vec<(u8, Option<usize>)>,
}

impl Synset {
    /// The synsets that hold of whatever this one does.
    pub(super) fn implied(&self) -> impl Iterator<Item = SynsetId> {
        self.hypernyms.iter().chain(&self.entailments).copied()
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Sense {
    pub(super) synset: SynsetId,
    /// How often it occurs in the texts that WordNet's makers tagged.
    pub(super) frequency: u32,
}

/// All that WordNet has for one part of speech.
#[derive(Debug, Default)]
pub(super) struct Section {
    /// The senses of each lemma, the commonest first. Lemmas are in small letters.
    pub(super) senses: BTreeMap<String, Vec<Sense>>,
    synsets: FxHashMap<SynsetId, Synset>,
    /// The irregular forms of each lemma.
    pub(super) irregular: BTreeMap<String, Vec<String>>,
}

impl Section {
    /// Reading has checked that every id in the section has a synset.
    pub(super) fn synset(&self, id: SynsetId) -> &Synset {
        &self.synsets[&id]
    }

    /// For an id from another section, which reading has not checked.
    pub(super) fn find(&self, id: SynsetId) -> Option<&Synset> {
        self.synsets.get(&id)
    }

    pub(super) fn frequency(&self, lemma: &str) -> u32 {
        let senses = self.senses.get(lemma).into_iter().flatten();
        senses.fold(0, |sum, sense| sum.saturating_add(sense.frequency))
    }

    fn read(folder: &Path, part: PartOfSpeech, decoding: Decoding) -> Result<Section, Error> {
        let name = part.in_file_names();
        let mut section = Section::default();
        let data = folder.join(format!("data.{name}"));
        for_each_record(&data, decoding, "a synset", |line| {
            let (id, synset) = synset(line)?;
            section.synsets.insert(id, synset);
            Some(())
        })?;
        if let Some(SynsetId(offset)) = section.dangling_pointer() {
            let cause = format!("a pointer leads to synset {offset:08}, which is not in the file");
            return Err(refusal(&data, &cause));
        }
        let index = folder.join(format!("index.{name}"));
        let expected = format!("a lemma with synsets from data.{name}");
        for_each_record(&index, decoding, &expected, |line| {
            let (lemma, senses) = lemma(line)?;
            let is_known = |sense: &Sense| section.synsets.contains_key(&sense.synset);
            senses.iter().all(is_known).then_some(())?;
            section.senses.insert(lemma.to_owned(), senses);
            Some(())
        })?;
        if section.senses.is_empty() {
            return Err(refusal(&index, "it lists no words"));
        }
        let exceptions = folder.join(format!("{name}.exc"));
        for_each_record(&exceptions, decoding, "a form and its lemma", |line| {
            let (form, lemmas) = line.split_once(' ')?;
            for lemma in lemmas.split_whitespace() {
                let forms = section.irregular.entry(lemma.to_owned()).or_default();
                forms.push(form.to_owned());
            }
            Some(())
        })?;
        Ok(section)
    }

    fn dangling_pointer(&self) -> Option<SynsetId> {
        let synsets = self.synsets.values();
        let mut targets =
            synsets.flat_map(|synset| synset.implied().chain(synset.antonyms.iter().copied()));
        targets.find(|id| !self.synsets.contains_key(id))
    }
}

#[derive(Debug)]
pub(super) struct Database(Vec<Section>);

impl Database {
    pub(super) fn read(folder: &Path, decoding: Decoding) -> Result<Database, Error> {
        std::fs::read_dir(folder).map_err(|cause| Error::Read {
            path: folder.to_owned(),
            cause,
        })?;
        if !folder.join("data.noun").is_file() {
            return Err(refusal(
                folder,
                "this folder is not WordNet's database, which has data.noun; \
                 Debian's wordnet-base installs it in /usr/share/wordnet",
            ));
        }
        let sections = PartOfSpeech::ALL.map(|part| Section::read(folder, part, decoding));
        let mut database = Database(sections.into_iter().collect::<Result<_, _>>()?);
        // Some editions have no frequencies, and then only the order of senses counts.
        let counts = folder.join("cntlist.rev");
        if counts.is_file() {
            for_each_record(&counts, decoding, "a sense key and two numbers", |line| {
                database.add_frequency(line)
            })?;
        }
        Ok(database)
    }

    pub(super) fn section(&self, part: PartOfSpeech) -> &Section {
        &self.0[part as usize]
    }

    fn add_frequency(&mut self, line: &str) -> Option<()> {
        let mut fields = line.split_whitespace();
        let (lemma, key) = fields.next()?.split_once('%')?;
        let part = PartOfSpeech::of_sense_key(key.chars().next()?)?;
        let position = fields.next()?.parse::<usize>().ok()?.checked_sub(1)?;
        let frequency = fields.next()?.parse().ok()?;
        // The list also has senses that WordNet has since dropped.
        let senses = self.0[part as usize].senses.get_mut(lemma);
        if let Some(sense) = senses.and_then(|senses| senses.get_mut(position)) {
            sense.frequency = frequency;
        }
        Some(())
    }
}

/// Gives `add` each line but those of the licence, which are indented.
fn for_each_record(
    file: &Path,
    decoding: Decoding,
    expected: &str,
    mut add: impl FnMut(&str) -> Option<()>,
) -> Result<(), Error> {
    for (index, line) in decoding.read(file)?.lines().enumerate() {
        let is_record = !line.is_empty() && !line.starts_with(' ');
        if is_record && add(line).is_none() {
            let cause = format!("line {} is not {expected}", index + 1);
            return Err(refusal(file, &cause));
        }
    }
    Ok(())
}

fn refusal(path: &Path, cause: &str) -> Error {
    Error::Read {
        path: path.to_owned(),
        cause: io::Error::new(io::ErrorKind::InvalidData, cause),
    }
}

fn hexadecimal(digits: &str) -> Option<usize> {
    usize::from_str_radix(digits, 16).ok()
}

fn synset(line: &str) -> Option<(SynsetId, Synset)> {
    let mut fields = line.split_whitespace();
    let id = SynsetId(fields.next()?.parse().ok()?);
    let mut synset = Synset {
        class: fields.next()?.parse().ok()?,
        ..Synset::default()
    };
    let kind = fields.next()?;
    for _ in 0..hexadecimal(fields.next()?)? {
        // An adjective may have its position after it, as in "asleep(p)".
        let word = fields.next()?.split('(').next()?;
        synset.words.push(word.to_owned());
        fields.next()?;
    }
    for _ in 0..fields.next()?.parse::<usize>().ok()? {
        let symbol = fields.next()?;
        let target = SynsetId(fields.next()?.parse().ok()?);
        fields.nth(1)?;
        match symbol {
            "@" => synset.hypernyms.push(target),
            "@i" => synset.is_instance = true,
            "!" => synset.antonyms.push(target),
            "\\" if kind == "r" => synset.adjectives.push(target),
            "*" => synset.entailments.push(target),
            // An adjective's satellites point to it with the same sign as it does to them.
            "&" if kind == "s" => synset.entailments.push(target),
            _ => {}
        }
    }
    if kind == "v" {
        for _ in 0..fields.next()?.parse::<usize>().ok()? {
            let frame = fields.nth(1)?.parse().ok()?;
            let word = hexadecimal(fields.next()?)?.checked_sub(1);
            synset.frames.push((frame, word));
        }
        let mut definition = fields.skip(1).skip_while(|word| *word == "to");
        let first = definition
            .next()
            .map(|word| word.trim_end_matches([',', ';']));
        let genus = first.filter(|_| definition.next() != Some("or"));
        synset.genus = genus.map(str::to_owned);
    }
    Some((id, synset))
}

fn lemma(line: &str) -> Option<(&str, Vec<Sense>)> {
    let fields: Vec<&str> = line.split_whitespace().collect();
    let count: usize = fields.get(2)?.parse().ok().filter(|count| *count > 0)?;
    let senses = fields[fields.len().checked_sub(count)?..].iter();
    let senses = senses.map(|offset| {
        Some(Sense {
            synset: SynsetId(offset.parse().ok()?),
            frequency: 0,
        })
    });
    Some((fields[0], senses.collect::<Option<_>>()?))
}
