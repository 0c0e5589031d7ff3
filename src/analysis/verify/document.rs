//! What a JSON proof states, read but not yet believed.

use std::collections::BTreeMap;
use std::ops::Range;

use serde_json::Value;
use serde_json::value::RawValue;

use super::refusal::{Refusal, cite, unread, wrong};
use super::statement::{FORMAT, LAMBEK_VERSION, LATEST_VERSION, first_version};
use crate::base::budget::{EXPORT_BYTES, JSON_DEPTH, JSON_VALUES, Limit};
use crate::base::text::shorten;
use crate::category::{Category, Gap};
use crate::grammar::rules::RuleId;
use crate::proof::StepNumber;
use crate::syntax::Marks;

use crate::lattice::Uncut;
use crate::proof::{Choices, Inference, Proof};

pub(super) struct Document<'a> {
    version: u64,
    /// The basic categories that have gaps, and how many.
    pub(super) gaps: BTreeMap<String, usize>,
    pub(super) input: String,
    pub(super) is_sequent: bool,
    pub(super) goal: String,
    pub(super) choices: Choices,
    pub(super) term: String,
    pub(super) steps: Vec<Step>,
    /// In the order of their positions.
    pub(super) words: Vec<Word>,
    /// The cost, and the meaning as JSON.
    pub(super) reading: Option<(u64, &'a str)>,
    /// That of the reading.
    pub(super) denotation: Denotation,
    pub(super) reduction: Option<Vec<String>>,
}

/// A formula and its type, as far as they are stated.
pub(super) struct Denotation {
    pub(super) formula: Option<String>,
    pub(super) ty: Option<String>,
}

pub(super) struct Step {
    pub(super) denotation: Denotation,
    /// The number of a word, a hypothesis's category or a rule is still to be found.
    pub(super) inference: Inference,
    /// Empty unless it is a word or a rule.
    pub(super) entry: String,
    pub(super) choices: Choices,
    pub(super) category: String,
    /// Which it takes of the entries or rules that are stated alike, if it says.
    pub(super) homonym: Option<usize>,
    term: Option<String>,
    string: Option<String>,
}

/// A word in the input, or a stretch of a word with gaps.
pub(super) struct Word {
    pub(super) step: usize,
    /// Whether it is a stretch after the first.
    pub(super) is_later: bool,
    pub(super) word: String,
    pub(super) form: String,
    pub(super) span: Range<usize>,
}

/// The fields of an object. One that is not asked for is never built, however deep it is.
struct Fields<'a>(BTreeMap<String, &'a RawValue>);

impl<'a> Fields<'a> {
    fn get<T>(
        &self,
        name: &str,
        kind: &str,
        read: impl Fn(&Value) -> Option<T>,
    ) -> Result<T, String> {
        let raw = self
            .0
            .get(name)
            .ok_or_else(|| format!("the field `{name}` is missing"))?;
        let value = serde_json::from_str(raw.get()).ok();
        value
            .as_ref()
            .and_then(read)
            .ok_or_else(|| format!("the field `{name}` is not {kind}"))
    }

    fn has(&self, name: &str) -> bool {
        self.0.contains_key(name)
    }

    fn text(&self, name: &str) -> Result<String, String> {
        self.get(name, "a string", |value| value.as_str().map(str::to_owned))
    }

    fn optional_text(&self, name: &str) -> Result<Option<String>, String> {
        self.has(name).then(|| self.text(name)).transpose()
    }

    fn optional_number(&self, name: &str) -> Result<Option<u32>, String> {
        let read = |value: &Value| value.as_u64()?.try_into().ok();
        self.has(name)
            .then(|| self.get(name, "a small whole number", read))
            .transpose()
    }

    /// A list of objects, which is empty if it is left out.
    fn objects(&self, name: &str) -> Result<Vec<Fields<'a>>, String> {
        let json = self.0.get(name).map_or("[]", |json| json.get());
        let objects: Vec<_> = serde_json::from_str(json)
            .map_err(|_| format!("the field `{name}` is not a list of objects"))?;
        Ok(objects.into_iter().map(Fields).collect())
    }

    fn denotation(&self) -> Result<Denotation, String> {
        Ok(Denotation {
            formula: self.optional_text("formula")?,
            ty: self.optional_text("type")?,
        })
    }

    fn gaps(&self) -> Result<BTreeMap<String, usize>, String> {
        let json = self.0.get("gaps").map_or("{}", |json| json.get());
        let gaps: Option<BTreeMap<String, usize>> = serde_json::from_str(json).ok();
        gaps.filter(|gaps| gaps.values().all(|count| *count <= Gap::MOST))
            .ok_or_else(|| "the field `gaps` does not give each name a number of gaps".to_owned())
    }

    fn number(&self, name: &str) -> Result<u64, String> {
        self.get(name, "a whole number", Value::as_u64)
    }

    fn numbers(&self, name: &str) -> Result<Choices, String> {
        let read = |value: &Value| {
            value
                .as_array()?
                .iter()
                .map(|item| item.as_u64()?.try_into().ok())
                .collect()
        };
        if self.has(name) {
            self.get(name, "a list of small whole numbers", read)
        } else {
            Ok(Choices::new())
        }
    }
}

/// Refuses what would take too much memory to read, before it is read.
fn measure(json: &str) -> Result<(), Limit> {
    let mut depth = 0_usize;
    let mut values = 0;
    let mut is_quoted = false;
    let mut bytes = json.bytes();
    while let Some(byte) = bytes.next() {
        match byte {
            b'"' => is_quoted = !is_quoted,
            b'\\' => _ = bytes.next(),
            _ if is_quoted => {}
            b'[' | b'{' if depth == JSON_DEPTH => return Err(Limit::Json),
            b'[' | b'{' => depth += 1,
            b']' | b'}' => depth = depth.saturating_sub(1),
            b',' if values == JSON_VALUES => return Err(Limit::Json),
            b',' => values += 1,
            _ => {}
        }
    }
    Ok(())
}

impl<'a> Document<'a> {
    pub(super) fn read(json: &'a str) -> Result<Self, Refusal> {
        if json.len() > EXPORT_BYTES {
            return Err(Limit::Export.into());
        }
        measure(json)?;
        let (mut document, steps) = Document::read_heading(json).map_err(unread)?;
        document.read_steps(&steps).map(|()| document)
    }

    fn read_heading(json: &'a str) -> Result<(Self, Vec<&'a RawValue>), String> {
        let damaged = |error| {
            format!(
                "this is not one JSON object: {}",
                shorten(&format!("{error}"), 200)
            )
        };
        let fields = Fields(serde_json::from_str(json).map_err(damaged)?);
        if fields.text("format").ok().as_deref() != Some(FORMAT) {
            return Err(format!(
                "this is not a proof from `tacg export`: its `format` is not `{FORMAT}`"
            ));
        }
        let version = fields.number("version")?;
        if !(LAMBEK_VERSION..=LATEST_VERSION).contains(&version) {
            return Err(format!(
                "it is in version {version} of the format; this tacg reads versions {LAMBEK_VERSION} and {LATEST_VERSION}"
            ));
        }
        let is_sequent = fields.get("kind", "`sentence` or `sequent`", |kind| {
            (kind == "sequent" || kind == "sentence").then_some(kind == "sequent")
        })?;
        let meaning = fields.0.get("meaning").map(|json| json.get());
        let texts = |value: &Value| serde_json::from_value(value.clone()).ok();
        let reduction = fields
            .has("reduction")
            .then(|| fields.get("reduction", "a list of strings", texts));
        let document = Document {
            denotation: fields.denotation()?,
            reduction: reduction.transpose()?,
            version,
            gaps: fields.gaps()?,
            input: fields.text("input")?,
            is_sequent,
            goal: fields.text("goal")?,
            choices: fields.numbers("choices")?,
            term: fields.text("term")?,
            steps: Vec::new(),
            words: Vec::new(),
            reading: meaning
                .map(|_| fields.number("cost"))
                .transpose()?
                .zip(meaning),
        };
        let steps: Option<Vec<_>> = fields
            .0
            .get("steps")
            .and_then(|steps| serde_json::from_str(steps.get()).ok());
        Ok((
            document,
            steps
                .filter(|steps| !steps.is_empty())
                .ok_or("it has no list of `steps`")?,
        ))
    }

    fn read_steps(&mut self, steps: &[&RawValue]) -> Result<(), Refusal> {
        let mut words = BTreeMap::new();
        for (number, json) in steps.iter().enumerate() {
            let fields = serde_json::from_str(json.get())
                .map(Fields)
                .map_err(|_| wrong(number, "it is not an object"))?;
            let step = read_step(&fields, number).map_err(|cause| wrong(number, cause))?;
            if first_version(&step.inference) > self.version {
                let rule = cite(step.inference.rule());
                return Err(wrong(
                    number,
                    format!("version {} of the format has no rule {rule}", self.version),
                ));
            }
            let stretches = match step.inference {
                Inference::Word(_) => read_stretches(&fields, number),
                _ => Ok(Vec::new()),
            };
            for (position, word) in stretches.map_err(|cause| wrong(number, cause))? {
                if words.insert(position, word).is_some() {
                    return Err(wrong(
                        number,
                        format!("another word has the position {position}"),
                    ));
                }
            }
            self.steps.push(step);
        }
        if let Some(((_, word), missing)) = words
            .iter()
            .zip(0..)
            .find(|((own, _), position)| *own != position)
        {
            return Err(wrong(
                word.step,
                format!("no word before it has the position {missing}"),
            ));
        }
        self.words = words.into_values().collect();
        Ok(())
    }

    /// Why the grammar cannot cut the input into words.
    pub(super) fn uncut(&self, uncut: Uncut) -> Refusal {
        match uncut {
            Uncut::Limit(limit) => limit.into(),
            Uncut::Unknown(span) => match self.words.iter().find(|word| word.span.end > span.start)
            {
                Some(word) => wrong(
                    word.step,
                    format!("the grammar has no word {}", cite(&word.form)),
                ),
                None => unread("the grammar does not know the end of its input"),
            },
        }
    }

    pub(super) fn is_lambek(&self) -> bool {
        self.version == LAMBEK_VERSION
    }

    /// In the first version, the signs of displacement are characters of names.
    pub(super) fn marks(&self) -> Marks {
        if self.is_lambek() {
            Marks::Lambek
        } else {
            Marks::Displacement
        }
    }

    /// Requires the stated strings to be those of the proof.
    pub(super) fn check_strings(&self, proof: &Proof) -> Result<(), Refusal> {
        if self.steps.iter().all(|step| step.string.is_none()) {
            return Ok(());
        }
        let terms = proof.terms();
        for (number, (step, marks)) in self.steps.iter().zip(proof.strings()).enumerate() {
            let Some(stated) = &step.string else {
                continue;
            };
            let string = terms.string(&marks);
            if *stated != string {
                return Err(wrong(
                    number,
                    format!("its string is {}, not {}", cite(&string), cite(stated)),
                ));
            }
        }
        Ok(())
    }

    /// Requires the stated terms to be those of the proof.
    pub(super) fn check_terms(&self, proof: &Proof) -> Result<(), Refusal> {
        let terms = proof.terms();
        let stated = self
            .steps
            .iter()
            .zip(proof.steps())
            .filter_map(|(step, number)| Some((step.term.as_ref()?, number)));
        for (stated, step) in stated.chain([(&self.term, proof.root())]) {
            let term = terms.of(step);
            if term != *stated {
                return Err(wrong(
                    step.index(),
                    format!("its term is {}, not {}", cite(&term), cite(stated)),
                ));
            }
        }
        Ok(())
    }
}

fn read_step(fields: &Fields<'_>, number: usize) -> Result<Step, String> {
    let rule = fields.text("rule")?;
    let premises: Vec<StepNumber> = fields
        .numbers("premises")?
        .into_iter()
        .map(StepNumber)
        .collect();
    let discharges: Vec<StepNumber> = fields
        .numbers("discharges")?
        .into_iter()
        .map(StepNumber)
        .collect();
    if let Some(late) = premises
        .iter()
        .chain(&discharges)
        .find(|step| step.index() >= number)
    {
        return Err(format!(
            "it names step {late}, which does not come before it"
        ));
    }
    let position = fields.optional_number("opens_after")?.unwrap_or(0);
    let inference = match (&*rule, &premises[..], &discharges[..]) {
        ("word", [], []) => Some(Inference::Word(0)),
        ("hypothesis", [], []) => Some(Inference::Hypothesis(Category(0))),
        ("rule", [_, ..], []) => Some(Inference::Rule(RuleId(0), premises.to_vec())),
        _ => Inference::named(&rule, &premises, &discharges, position),
    };
    let inference = inference.ok_or_else(|| {
        format!(
            "no rule {} has {} premise(s) and discharges {}",
            cite(&rule),
            premises.len(),
            discharges.len()
        )
    })?;
    let has_entry = matches!(inference, Inference::Word(_) | Inference::Rule(..));
    Ok(Step {
        inference,
        denotation: fields.denotation()?,
        entry: if has_entry {
            fields.text("entry")?
        } else {
            String::new()
        },
        choices: if has_entry {
            fields.numbers("choices")?
        } else {
            Choices::new()
        },
        category: fields.text("category")?,
        homonym: fields
            .optional_number("homonym")?
            .map(|number| number as usize),
        term: fields.optional_text("term")?,
        string: fields.optional_text("string")?,
    })
}

/// The stretches of a word, each with its position.
fn read_stretches(fields: &Fields<'_>, step: usize) -> Result<Vec<(u64, Word)>, String> {
    let mut stretches = vec![read_word(fields, step, false)?];
    for later in fields.objects("later")? {
        stretches.push(read_word(&later, step, true)?);
    }
    Ok(stretches)
}

fn read_word(fields: &Fields<'_>, step: usize, is_later: bool) -> Result<(u64, Word), String> {
    let span = match fields.numbers("span")?[..] {
        [start, end] if start <= end => start as usize..end as usize,
        _ => return Err("the field `span` is not a start and an end".to_owned()),
    };
    Ok((
        fields.number("position")?,
        Word {
            step,
            is_later,
            word: fields.text("word")?,
            form: fields.text("form")?,
            span,
        },
    ))
}
