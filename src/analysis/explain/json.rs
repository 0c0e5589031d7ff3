//! The JSON of those parts of an explanation whose fields differ from their type's. `docs/workbench.md` lists them.

use serde::{Serialize, Serializer};

use super::answer::{
    Attempt, Change, Choice, Clash, EvaluatedStep, Explanation, Failure, FilledGap, GrammarLine,
    Island, Mention, Origin, Piece, Repair, SourcedValue, StepState, UnknownWord,
};

/// The causes and the traces. The verdict and the readings are written as `eval` writes them.
impl Serialize for Explanation {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Fields<'a> {
            unknown: &'a [UnknownWord],
            pieces: &'a [Piece],
            clashes: &'a [Clash],
            #[serde(skip_serializing_if = "<[_]>::is_empty")]
            islands: &'a [Island],
            #[serde(skip_serializing_if = "<[_]>::is_empty")]
            filled_gaps: &'a [FilledGap],
            repairs: &'a [Repair],
            failure: &'a Option<Failure>,
            choices: &'a [Choice],
            lines: Vec<&'a GrammarLine>,
            traces: Vec<&'a [EvaluatedStep]>,
            #[serde(skip_serializing_if = "have_no_steps")]
            reductions: Vec<&'a [String]>,
            cut_short: bool,
        }
        fn have_no_steps(reductions: &[&[String]]) -> bool {
            reductions.iter().all(|steps| steps.is_empty())
        }
        let fields = Fields {
            unknown: &self.unknown,
            pieces: &self.pieces,
            clashes: &self.clashes,
            islands: &self.islands,
            filled_gaps: &self.filled_gaps,
            repairs: &self.repairs,
            failure: &self.failure,
            choices: &self.choices,
            lines: self.lines(),
            traces: self.traces.iter().map(|trace| &*trace.steps).collect(),
            reductions: self.traces.iter().map(|trace| &*trace.reduction).collect(),
            cut_short: self.cut_short,
        };
        fields.serialize(serializer)
    }
}

#[derive(Serialize)]
struct MentionFields<'a> {
    span: [usize; 2],
    text: &'a str,
}

impl Mention {
    fn fields(&self) -> MentionFields<'_> {
        MentionFields {
            span: [self.span.start, self.span.end],
            text: &self.text,
        }
    }
}

impl Serialize for Mention {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.fields().serialize(serializer)
    }
}

impl Serialize for GrammarLine {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Fields<'a> {
            column: usize,
            file: &'a str,
            line: usize,
            text: &'a str,
            word_column: usize,
        }
        let fields = Fields {
            column: self.text_column,
            file: &self.place.file,
            line: self.place.line,
            text: &self.text,
            word_column: self.place.column,
        };
        fields.serialize(serializer)
    }
}

impl Serialize for Origin {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Fields<'a> {
            kind: &'static str,
            line: Option<&'a GrammarLine>,
            #[serde(flatten)]
            words: Option<MentionFields<'a>>,
        }
        let fields = Fields {
            kind: match self {
                Origin::Word(..) => "word",
                Origin::Rule(..) => "rule",
                Origin::Phrase(_) => "phrase",
                Origin::Goal => "goal",
            },
            line: self.line(),
            words: self.mention().map(Mention::fields),
        };
        fields.serialize(serializer)
    }
}

impl Serialize for Clash {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Fields<'a> {
            attribute: Option<&'a String>,
            path: &'a [String],
            sides: &'a [SourcedValue; 2],
        }
        let fields = Fields {
            attribute: self.path.last(),
            path: &self.path,
            sides: &self.sides,
        };
        fields.serialize(serializer)
    }
}

/// The fields of all kinds of repair. Each kind has only its own.
#[derive(Default, Serialize)]
struct RepairFields<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    after: Option<&'a Mention>,
    #[serde(skip_serializing_if = "Option::is_none")]
    at: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    before: Option<&'a Mention>,
    #[serde(skip_serializing_if = "Option::is_none")]
    by: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    category: Option<&'a str>,
    #[serde(rename = "for", skip_serializing_if = "Option::is_none")]
    taker: Option<&'a Option<Origin>>,
    kind: &'static str,
    message: String,
    sentence: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    with: Option<&'a Mention>,
    #[serde(skip_serializing_if = "Option::is_none")]
    words: Option<&'a Mention>,
}

impl Serialize for Repair {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let common = RepairFields {
            message: self.message(),
            sentence: self.sentence.as_deref(),
            ..RepairFields::default()
        };
        let fields = match &self.change {
            Change::Replace { word, by } => RepairFields {
                kind: "replace",
                words: Some(word),
                by: Some(by),
                ..common
            },
            Change::Move {
                words,
                before,
                neighbour,
            } => RepairFields {
                kind: "move",
                words: Some(words),
                before: before.then_some(neighbour),
                after: (!before).then_some(neighbour),
                ..common
            },
            Change::Exchange([left, right]) => RepairFields {
                kind: "exchange",
                words: Some(left),
                with: Some(right),
                ..common
            },
            Change::Remove(words) => RepairFields {
                kind: "remove",
                words: Some(words),
                ..common
            },
            Change::Insert(missing) => RepairFields {
                kind: "insert",
                category: Some(&missing.category),
                at: Some(missing.at),
                taker: Some(&missing.taker),
                ..common
            },
        };
        fields.serialize(serializer)
    }
}

impl Serialize for Failure {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Fields<'a> {
            argument: Option<&'a Mention>,
            attempts: &'a [Attempt],
            function: Option<&'a Mention>,
            words: &'a Mention,
        }
        let application = self.application.as_ref();
        let fields = Fields {
            argument: application.map(|[_, argument]| argument),
            attempts: &self.attempts,
            function: application.map(|[function, _]| function),
            words: &self.words,
        };
        fields.serialize(serializer)
    }
}

impl Serialize for Attempt {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Slot<'a> {
            name: &'a str,
            of: &'a Option<Origin>,
        }
        #[derive(Serialize)]
        struct Fields<'a> {
            against: Option<&'a SourcedValue<Option<Origin>>>,
            marker: Option<&'a SourcedValue<Option<Origin>>>,
            message: &'a str,
            slot: Option<Slot<'a>>,
            value: Option<&'a SourcedValue<Option<Origin>>>,
        }
        let [value, other] = self.values.each_ref().map(Option::as_ref);
        let fields = Fields {
            against: other.filter(|_| !self.is_marker),
            marker: other.filter(|_| self.is_marker),
            message: &self.message,
            slot: self.slot.as_deref().map(|name| Slot {
                name,
                of: &self.owner,
            }),
            value,
        };
        fields.serialize(serializer)
    }
}

impl Serialize for EvaluatedStep {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Fields<'a> {
            category: &'a str,
            cost: u64,
            #[serde(skip_serializing_if = "Option::is_none")]
            formula: Option<&'a str>,
            rule: &'static str,
            state: &'static str,
            step: u32,
            term: &'a str,
            #[serde(rename = "type", skip_serializing_if = "Option::is_none")]
            formula_type: Option<&'a str>,
            value: Option<String>,
            words: &'a Mention,
        }
        let (state, value) = match &self.state {
            StepState::Evaluated(value) => ("evaluated", value.as_ref().map(ToString::to_string)),
            StepState::Failed => ("failed", None),
            StepState::NotReached => ("not-reached", None),
        };
        let fields = Fields {
            category: &self.category,
            cost: self.cost,
            formula: self.formula.as_deref(),
            rule: self.rule,
            state,
            step: self.step,
            term: &self.term,
            formula_type: self.formula_type.as_deref(),
            value,
            words: &self.words,
        };
        fields.serialize(serializer)
    }
}
