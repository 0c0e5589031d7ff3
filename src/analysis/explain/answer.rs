//! An explanation as plain data. `json` serialises it, and `text` writes it for people.

use std::fmt;
use std::ops::Range;

use serde::Serialize;

use crate::base::text::{Place, shorten};
use crate::meaning::{Meaning, Reading};
use crate::parse::Rejection;
use crate::proof::Proof;
use crate::prover::Count;

/// Why a sentence fails, or where its readings differ.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Explanation {
    pub(super) sentence: String,
    /// How many proofs the sentence has.
    pub proofs: Count,
    /// Why there is no proof, or the limit that kept all readings from being found.
    pub rejection: Option<Rejection>,
    /// The words that the grammar does not list.
    pub unknown: Vec<UnknownWord>,
    /// The fewest phrases that cover an underivable sentence.
    pub pieces: Vec<Piece>,
    /// The clashes of features in the proof that has the fewest.
    pub clashes: Vec<Clash>,
    /// The islands without which the sentence would have a proof.
    pub islands: Vec<Island>,
    /// The gaps that the sentence needs, where it has a phrase instead.
    pub filled_gaps: Vec<FilledGap>,
    /// The smallest changes that give the sentence a proof.
    pub repairs: Vec<Repair>,
    /// Where the evaluation of an anomalous sentence failed.
    pub failure: Option<Failure>,
    /// The readings that were compared, cheapest first.
    pub readings: Vec<Reading>,
    /// Whether there are, or may be, further readings.
    pub more: bool,
    /// The choices on which the readings differ.
    pub choices: Vec<Choice>,
    /// The evaluations that were asked for.
    pub traces: Vec<Evaluation>,
    /// Whether the proof that was asked for is past the last.
    pub no_such_proof: bool,
    /// Whether just one proof was evaluated.
    pub(super) is_single: bool,
    /// Whether the search for causes ran out of budget.
    pub cut_short: bool,
}

/// A word or a phrase of the sentence. It prints in quotes.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mention {
    /// The words.
    pub text: String,
    /// Their code points in the sentence.
    pub span: Range<usize>,
}

/// A declaration of the grammar, or a part of one.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct GrammarLine {
    /// Where it is. For an entry, that is where the word is listed.
    pub place: Place,
    /// The column at which its text starts, if that is on the same line: for an entry, its category.
    pub(super) text_column: usize,
    /// Its text, on one line and without comments.
    pub text: String,
}

/// What brought something into a proof. It prints as the subject of a sentence.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Origin {
    /// A word and its entry.
    Word(Mention, GrammarLine),
    /// The words that a rule joins, and the rule.
    Rule(Mention, GrammarLine),
    /// A phrase in which no one word is responsible.
    Phrase(Mention),
    /// The category that the sentence must have.
    Goal,
}

/// A word that the grammar does not list.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct UnknownWord {
    /// Whether a `guess` let it into the sentence.
    pub guessed: bool,
    /// Listed words that are spelled nearly like it.
    pub nearest: Vec<String>,
    /// The word.
    pub word: Mention,
}

/// A phrase of an underivable sentence that has a proof.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Piece {
    /// What it can be proved to be, the simplest first.
    pub categories: Vec<String>,
    /// The phrase.
    pub words: Mention,
}

/// Two values of a feature that do not unify.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Clash {
    /// The attributes that lead to it, the outermost first.
    pub path: Vec<String>,
    /// The two values, in the order of the sentence.
    pub sides: [SourcedValue; 2],
}

/// A value, and what brought it into the proof.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct SourcedValue<O = Origin> {
    /// Where it comes from.
    #[serde(rename = "from")]
    pub origin: O,
    /// The value, in the grammar's notation.
    pub value: String,
}

/// A phrase that is an island, and that a gap or a scope would have to leave.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Island {
    /// The phrase.
    pub words: Mention,
    /// The word or rule whose category has the `□`.
    pub made_by: Origin,
    /// The word or rule that needs a hypothesis in the island: a relative pronoun or a quantifier.
    pub needed_by: Origin,
    /// The category of that hypothesis.
    pub category: String,
    /// Whether it is a scope that would leave the island, and not a gap.
    pub is_scope: bool,
}

/// A gap that a word needs, where the sentence has a phrase.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct FilledGap {
    /// The word or rule that needs the gap.
    pub needed_by: Origin,
    /// The category of the gap.
    pub category: String,
    /// The phrases of which any one could be left out to make it.
    pub fillers: Vec<Mention>,
}

/// A change that gives an underivable sentence a proof.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Repair {
    /// What to change.
    pub change: Change,
    /// The sentence after the change. For an insertion, there may be no word to show it with.
    pub sentence: Option<String>,
}

/// What a [`Repair`] does.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Change {
    /// A word takes another form.
    Replace {
        /// The word as it stands.
        word: Mention,
        /// The form that fits.
        by: String,
    },
    /// Some words move past their neighbour.
    Move {
        /// The words that move.
        words: Mention,
        /// Whether they go before the neighbour, and not after it.
        before: bool,
        /// The words that they pass.
        neighbour: Mention,
    },
    /// Two phrases change places.
    Exchange([Mention; 2]),
    /// A phrase is added.
    Insert(Box<MissingPhrase>),
    /// Some words are left out.
    Remove(Mention),
}

/// A phrase that a sentence lacks.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct MissingPhrase {
    /// Its category.
    pub category: String,
    /// The code point at which it is missing.
    pub at: usize,
    /// The words on either side.
    pub neighbours: [Option<Mention>; 2],
    /// What takes it as an argument.
    pub taker: Option<Origin>,
    /// A listed word that would do.
    pub example: Option<String>,
}

/// The step at which the evaluation that got furthest failed.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Failure {
    /// The words under the step.
    pub words: Mention,
    /// If it is an application, its function and its argument.
    pub application: Option<[Mention; 2]>,
    /// The word or rule whose meaning was being applied or evaluated.
    pub head: Origin,
    /// The ways in which the step was tried.
    pub attempts: Vec<Attempt>,
}

/// One way in which a step was tried.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Attempt {
    /// What went wrong, in a sentence.
    pub message: String,
    /// The attribute under which it went wrong.
    pub slot: Option<String>,
    /// The value at fault, and the marker or value that it did not fit.
    pub values: [Option<SourcedValue<Option<Origin>>>; 2],
    /// Whether the second value is a marker.
    pub is_marker: bool,
    /// The word whose meaning has the slot.
    pub owner: Option<Origin>,
    /// The function whose pattern or body failed.
    pub function: Option<GrammarLine>,
}

/// A choice on which readings differ.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Choice {
    /// What is chosen.
    pub kind: ChoiceKind,
    /// What the readings take.
    pub options: Vec<Alternative>,
    /// The words in which it is made.
    pub words: Mention,
}

/// What a [`Choice`] is between.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum ChoiceKind {
    /// How a stretch is cut into words, and which entries they have.
    Entry,
    /// How the words of a phrase group, and by which rules.
    Structure,
    /// Which alternative a meaning takes at one step.
    Meaning,
    /// In which order words that fill a gap take their scope, and over what.
    Scope,
}

/// One option of a [`Choice`].
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Alternative {
    /// What it adds to the cost of a reading.
    pub cost: u64,
    /// The declarations that tell it from the others.
    pub lines: Vec<GrammarLine>,
    /// The readings that take it, from 1.
    pub readings: Vec<usize>,
    /// The option in a few words.
    pub text: String,
}

/// The evaluation of a reading step by step, or else of the proof that got furthest.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Evaluation {
    /// The number of the reading, from 0.
    pub reading: Option<usize>,
    /// The proof that is evaluated.
    pub proof: Proof,
    /// Its steps, each after its premises.
    pub steps: Vec<EvaluatedStep>,
    /// In a typed grammar: the proof's term, that with the formulas of its words, and each β-step.
    pub reduction: Vec<String>,
}

/// One step of an [`Evaluation`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct EvaluatedStep {
    /// The number of the step in the proof, as exports give it.
    pub step: u32,
    /// The name of the inference, or `word` or `hypothesis`.
    pub rule: &'static str,
    /// The words above it.
    pub words: Mention,
    /// What it concludes.
    pub category: String,
    /// Its lambda term, with words for their meanings.
    pub term: String,
    /// What its evaluation came to.
    pub state: StepState,
    /// What the step's entry or rule and its choices add.
    pub cost: u64,
    /// In a typed grammar, its reduced formula.
    pub formula: Option<String>,
    /// In a typed grammar, the type of its formula.
    pub formula_type: Option<String>,
}

/// What the evaluation of a step came to.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum StepState {
    /// Its value: with open hypotheses, a function of them. `None` if it is too large to write out.
    Evaluated(Option<Meaning>),
    /// It has no value.
    Failed,
    /// An earlier step failed.
    NotReached,
}

impl Explanation {
    /// The declarations behind a failure, each once.
    pub fn lines(&self) -> Vec<&GrammarLine> {
        let mut origins: Vec<&Origin> = Vec::new();
        for island in &self.islands {
            origins.extend([&island.made_by, &island.needed_by]);
        }
        origins.extend(self.filled_gaps.iter().map(|gap| &gap.needed_by));
        for clash in &self.clashes {
            origins.extend(clash.sides.iter().map(|side| &side.origin));
        }
        for repair in &self.repairs {
            if let Change::Insert(missing) = &repair.change {
                origins.extend(&missing.taker);
            }
        }
        let of_origins = origins.into_iter().filter_map(Origin::line);
        let mut lines: Vec<&GrammarLine> = Vec::new();
        for line in of_origins.chain(self.failure.iter().flat_map(Failure::lines)) {
            if !lines.iter().any(|known| known.covers(line)) {
                lines.push(line);
            }
        }
        lines
    }
}

impl GrammarLine {
    /// Whether the other line would show nothing that this one does not.
    fn covers(&self, other: &GrammarLine) -> bool {
        let is_same_rule = self.place.line == other.place.line && self.text.starts_with("rule ");
        let has_its_text = self.text.contains(other.text.trim_end_matches('…'));
        self.place.file == other.place.file && (is_same_rule || has_its_text)
    }
}

impl Failure {
    fn lines(&self) -> Vec<&GrammarLine> {
        let mut lines = Vec::new();
        for attempt in &self.attempts {
            let values = attempt.values.iter().flatten();
            let origins = values.map(|value| &value.origin).chain([&attempt.owner]);
            lines.extend(origins.flatten().filter_map(Origin::line));
        }
        lines.extend(self.head.line());
        lines.extend(self.attempts.iter().flat_map(|attempt| &attempt.function));
        lines
    }
}

impl Origin {
    /// The declaration of a word or a rule.
    pub fn line(&self) -> Option<&GrammarLine> {
        match self {
            Origin::Word(_, line) | Origin::Rule(_, line) => Some(line),
            Origin::Phrase(_) | Origin::Goal => None,
        }
    }

    /// Its words; the goal has none.
    pub fn mention(&self) -> Option<&Mention> {
        match self {
            Origin::Word(mention, _) | Origin::Rule(mention, _) | Origin::Phrase(mention) => {
                Some(mention)
            }
            Origin::Goal => None,
        }
    }
}

impl fmt::Display for Mention {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &*self.text {
            "" => f.write_str("a silent part"),
            text => write!(f, "\"{}\"", shorten(text, 60)),
        }
    }
}

impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Origin::Word(mention, _) | Origin::Phrase(mention) => mention.fmt(f),
            Origin::Rule(mention, _) => write!(f, "the rule for {mention}"),
            Origin::Goal => f.write_str("the goal"),
        }
    }
}

impl fmt::Display for GrammarLine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}: {}", self.place.file, self.place.line, self.text)
    }
}
