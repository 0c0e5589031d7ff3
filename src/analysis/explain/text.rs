//! An explanation for people, as titled sections.

use unicode_width::UnicodeWidthStr;

use super::answer::{
    Attempt, Change, Choice, ChoiceKind, Clash, EvaluatedStep, Evaluation, Explanation, Failure,
    FilledGap, Island, Origin, Repair, SourcedValue, StepState, UnknownWord,
};
use crate::analysis::{counted, listed};
use crate::base::text::shorten;
use crate::meaning::{FormulaError, Reading};
use crate::parse::Rejection;

/// How much of a value or a term is shown on its line.
const WIDTH: usize = 1_000;

/// A part of an explanation, as people read it.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct Section {
    /// What stands under the title.
    pub lines: Vec<String>,
    /// Such as "Smallest repair".
    pub title: String,
}

fn section(title: impl Into<String>, lines: impl IntoIterator<Item = String>) -> Option<Section> {
    let lines: Vec<String> = lines.into_iter().collect();
    (!lines.is_empty()).then(|| Section {
        title: title.into(),
        lines,
    })
}

/// Rows whose columns line up on a terminal.
fn table<const N: usize>(rows: impl IntoIterator<Item = [String; N]>) -> Vec<String> {
    let rows: Vec<[String; N]> = rows.into_iter().collect();
    let widths: [usize; N] =
        std::array::from_fn(|at| rows.iter().map(|row| row[at].width()).max().unwrap_or(0));
    let line = |row: &[String; N]| {
        let cells = row
            .iter()
            .zip(widths)
            .map(|(cell, width)| format!("{cell}{}", " ".repeat(width - cell.width())));
        cells.collect::<Vec<_>>().join("  ").trim_end().to_owned()
    };
    rows.iter().map(line).collect()
}

/// A reading's term, and under it its meaning after `=` and its formula after `:=`, as a grammar has them.
fn reading_lines(reading: &Reading, number: usize) -> Vec<String> {
    let head = format!("{number}. cost {}  ", reading.cost);
    let indented = |sign: &str, text: &str| {
        format!(
            "{sign:>width$} {}",
            shorten(text, WIDTH),
            width = head.len() - 1
        )
    };
    let mut lines = vec![format!("{head}{}", shorten(&reading.proof.term(), WIDTH))];
    if !reading.is_formula_alone() {
        lines.push(indented("=", &reading.meaning.to_string()));
    }
    match &reading.formula {
        Ok(formula) => lines.push(indented(":=", &formula.to_string())),
        Err(FormulaError::Untyped) => {}
        Err(error) => lines.push(indented("", &format!("no formula: {error}"))),
    }
    lines
}

impl Explanation {
    /// With a rejection, what went wrong in a sentence.
    pub fn reason(&self) -> Option<String> {
        if self.no_such_proof {
            return Some("there is no proof with that number".to_owned());
        }
        self.islands
            .first()
            .map(Island::summary)
            .or_else(|| self.filled_gaps.first().map(FilledGap::summary))
            .or_else(|| self.clashes.first().map(Clash::summary))
            .or_else(|| self.failure.as_ref().map(Failure::summary))
            .or_else(|| self.rejection.as_ref().map(Rejection::to_string))
    }

    /// What follows the number of proofs in the heading.
    pub fn note(&self) -> String {
        match (self.readings.len(), self.more) {
            (0, _) => String::new(),
            (count, false) => format!(", {}", counted(count, "reading")),
            (count, true) => format!(", {} compared of more", counted(count, "reading")),
        }
    }

    /// Why the sentence fails, or how its readings differ.
    pub fn causes(&self) -> Vec<Section> {
        let mut sections = vec![section(
            "Unknown words",
            self.unknown.iter().flat_map(|word| self.unknown(word)),
        )];
        sections.push(section("Island", self.islands.iter().map(Island::summary)));
        sections.push(section(
            "Filled gap",
            self.filled_gaps.iter().map(FilledGap::summary),
        ));
        sections.extend(self.clashes.iter().map(Clash::section));
        sections.extend([self.pieces_section(), self.repairs_section()]);
        sections.push(
            self.failure
                .as_ref()
                .and_then(|failure| self.failure_section(failure)),
        );
        sections.extend(self.choices.iter().map(Choice::section));
        sections.push(section(
            "Grammar lines",
            self.lines().iter().map(ToString::to_string),
        ));
        let note = "The search for causes ran out of budget, so there may be more to say; raise it with --max-steps.";
        sections.push(section(
            "Cut short",
            self.cut_short.then(|| note.to_owned()),
        ));
        sections.into_iter().flatten().collect()
    }

    fn pieces_section(&self) -> Option<Section> {
        let rows = self.pieces.iter().map(|piece| {
            [
                shorten(&piece.words.text, 60).into_owned(),
                format!(": {}", piece.categories.join("  or  ")),
            ]
        });
        section("Largest pieces proved", table(rows))
    }

    fn repairs_section(&self) -> Option<Section> {
        let mut lines: Vec<String> = self.repairs.iter().flat_map(Repair::lines).collect();
        let has_searched_all = !self.pieces.is_empty() && !self.cut_short;
        if lines.is_empty() && self.clashes.is_empty() && has_searched_all {
            lines.push("None was found that adds, removes or moves one word or piece.".to_owned());
        }
        section("Smallest repair", lines)
    }

    /// The causes, after the readings and before their traces.
    pub fn sections(&self) -> Vec<Section> {
        let readings = self.readings.iter().zip(1..);
        let mut sections = Vec::from_iter(section(
            "Readings",
            readings.flat_map(|(reading, number)| reading_lines(reading, number)),
        ));
        sections.extend(self.causes());
        for Evaluation {
            reading,
            steps,
            reduction,
            proof,
        } in &self.traces
        {
            let title = match reading {
                Some(number) => format!("Trace of reading {}", number + 1),
                None if self.is_single => "Trace".to_owned(),
                None => "Trace of the proof that got furthest".to_owned(),
            };
            let lexicon = proof.checked().grammar.semantics.lexicon();
            let has_meanings = lexicon.is_none_or(|lexicon| lexicon.has_meanings);
            let reached = steps
                .iter()
                .filter(|step| !matches!(step.state, StepState::NotReached));
            sections.extend(section(
                title,
                reached
                    .zip(1..)
                    .flat_map(|(step, number)| step.lines(number, has_meanings)),
            ));
            let signs = ["  ", "= "].into_iter().chain(std::iter::repeat("→β"));
            let lines = signs
                .zip(reduction)
                .map(|(sign, line)| format!("{sign} {}", shorten(line, WIDTH)));
            sections.extend(section("Reduction", lines));
        }
        sections
    }

    fn unknown(
        &self,
        UnknownWord {
            word,
            nearest,
            guessed,
        }: &UnknownWord,
    ) -> Vec<String> {
        let before: String = self.sentence.chars().take(word.span.start).collect();
        let kind = if *guessed {
            "is not listed, only guessed"
        } else {
            "is not listed"
        };
        let hint = match listed(nearest.iter().map(|near| format!("\"{near}\"")), "or") {
            _ if nearest.is_empty() => String::new(),
            nearest => format!("; did you mean {nearest}?"),
        };
        let message = format!("{word} (column {}) {kind}{hint}", word.span.start + 1);
        if self.sentence.width() > 100 {
            return vec![message];
        }
        let marks = " ".repeat(before.width()) + &"^".repeat(word.text.width().max(1));
        vec![self.sentence.replace('\t', " "), marks, message]
    }

    fn failure_section(&self, failure: &Failure) -> Option<Section> {
        let step = match &failure.application {
            Some([function, argument]) => format!("applying {function} to {argument}"),
            None if matches!(failure.head, Origin::Rule(..)) => format!("in {}", failure.head),
            None => format!("in the meaning of {}", failure.words),
        };
        let title = match self.is_single {
            true => format!("The evaluation failed {step}"),
            false => format!("The evaluation that got furthest failed {step}"),
        };
        section(title, failure.attempts.iter().flat_map(Attempt::lines))
    }
}

impl Clash {
    /// What it is a clash of.
    fn attribute(&self) -> String {
        if self.path.is_empty() {
            "features".to_owned()
        } else {
            self.path.join(".")
        }
    }

    fn summary(&self) -> String {
        let [left, right] =
            self.sides
                .each_ref()
                .map(|SourcedValue { origin, value }| match origin.mention() {
                    Some(mention) => {
                        format!("{origin} (column {}) has {value}", mention.span.start + 1)
                    }
                    None => format!("{origin} has {value}"),
                });
        format!("a clash of {}: {left}, but {right}", self.attribute())
    }

    fn section(&self) -> Option<Section> {
        let rows = self
            .sides
            .iter()
            .map(|side| [side.origin.to_string(), side.value.clone()]);
        section(format!("Clash of {}", self.attribute()), table(rows))
    }
}

impl Failure {
    fn summary(&self) -> String {
        let cause = self.attempts.first().map_or("", |attempt| &attempt.message);
        format!(
            "{cause}, at {} (column {})",
            self.words,
            self.words.span.start + 1
        )
    }
}

impl Island {
    fn summary(&self) -> String {
        let Island {
            words,
            made_by,
            needed_by,
            category,
            is_scope,
        } = self;
        let need = if *is_scope {
            format!("{needed_by} cannot take its scope outside it")
        } else {
            format!("the {category} gap that {needed_by} needs cannot be inside it")
        };
        format!("{made_by} makes {words} an island, so {need}")
    }
}

impl FilledGap {
    fn summary(&self) -> String {
        let FilledGap {
            needed_by,
            category,
            fillers,
        } = self;
        let fillers = listed(fillers.iter().map(ToString::to_string), "or");
        format!("{needed_by} needs a gap of category {category}, but {fillers} fills it")
    }
}

impl Attempt {
    fn lines(&self) -> Vec<String> {
        let from = |origin: &Option<Origin>, word| {
            origin
                .as_ref()
                .map_or(String::new(), |it| format!("{word} {it}"))
        };
        let names = ["value", if self.is_marker { "marker" } else { "against" }];
        let values = names.iter().zip(&self.values).filter_map(|(name, value)| {
            value.as_ref().map(
                |SourcedValue {
                     origin,
                     value: text,
                 }| {
                    [
                        format!("  {name}"),
                        shorten(text, 80).into_owned(),
                        from(origin, "from"),
                    ]
                },
            )
        });
        let slot = self
            .slot
            .iter()
            .map(|slot| ["  slot".to_owned(), slot.clone(), from(&self.owner, "of")]);
        [self.message.clone()]
            .into_iter()
            .chain(table(slot.chain(values)))
            .collect()
    }
}

impl Repair {
    /// The change in a sentence.
    pub fn message(&self) -> String {
        match &self.change {
            Change::Replace { word, by } => format!("Wrong form: write \"{by}\" for {word}"),
            Change::Move {
                words,
                before,
                neighbour,
            } => {
                format!(
                    "Wrong order: put {words} {} {neighbour}",
                    if *before { "before" } else { "after" }
                )
            }
            Change::Exchange([left, right]) => format!("Wrong order: exchange {left} and {right}"),
            Change::Remove(words) => format!(
                "Too much: leave out {words} (column {})",
                words.span.start + 1
            ),
            Change::Insert(missing) => {
                let place = match &missing.neighbours {
                    [Some(before), Some(after)] => format!("between {before} and {after}"),
                    [Some(before), None] => format!("after {before}"),
                    [None, after] => after
                        .as_ref()
                        .map_or(String::new(), |after| format!("before {after}")),
                };
                let example = missing
                    .example
                    .as_ref()
                    .map_or(String::new(), |word| format!(", such as \"{word}\""));
                match &missing.taker {
                    Some(taker) => format!(
                        "Missing argument of {taker}: {} {place}{example}",
                        missing.category
                    ),
                    None => format!("Missing: {} {place}{example}", missing.category),
                }
            }
        }
    }

    fn lines(&self) -> Vec<String> {
        let sentence = self
            .sentence
            .iter()
            .map(|sentence| format!("  {}", shorten(sentence, WIDTH)));
        [self.message()].into_iter().chain(sentence).collect()
    }
}

impl Choice {
    fn section(&self) -> Option<Section> {
        let title = match self.kind {
            ChoiceKind::Entry => format!("Choice of entries for {}", self.words),
            ChoiceKind::Structure => format!("Choice of structure in {}", self.words),
            ChoiceKind::Scope => format!("Choice of scope in {}", self.words),
            ChoiceKind::Meaning => format!("Choice of meaning in {}", self.words),
        };
        let rows = self.options.iter().map(|option| {
            let numbers: Vec<String> = option.readings.iter().map(usize::to_string).collect();
            let readings = format!(
                "reading{} {}",
                if numbers.len() == 1 { "" } else { "s" },
                numbers.join(", ")
            );
            let places = option
                .lines
                .iter()
                .take(4)
                .map(|line| format!("{}:{}", line.place.file, line.place.line));
            let places = match places.collect::<Vec<_>>().join(", ") {
                places if places.is_empty() => places,
                places => format!("  ({places})"),
            };
            [
                readings,
                format!("cost {}", option.cost),
                format!("{}{places}", option.text),
            ]
        });
        section(title, table(rows))
    }
}

impl EvaluatedStep {
    fn lines(&self, number: usize, has_meanings: bool) -> Vec<String> {
        let EvaluatedStep {
            rule,
            category,
            term,
            state,
            cost,
            ..
        } = self;
        let cost = if *cost == 0 {
            String::new()
        } else {
            format!(", cost {cost}")
        };
        let value = match state {
            StepState::Evaluated(_) if *rule == "hypothesis" => "assumed".to_owned(),
            StepState::Evaluated(Some(value)) => {
                format!("= {}", shorten(&value.to_string(), WIDTH))
            }
            StepState::Evaluated(None) => "= …".to_owned(),
            StepState::Failed | StepState::NotReached => "fails".to_owned(),
        };
        let head = format!("{number}. ");
        let indent = " ".repeat(head.len());
        let mut lines = vec![format!(
            "{head}{} : {category}  ({rule}{cost})",
            shorten(term, WIDTH)
        )];
        if has_meanings {
            lines.push(format!("{indent}{value}"));
        }
        if let (Some(formula), Some(ty)) = (&self.formula, &self.formula_type) {
            lines.push(format!("{indent}:= {} : {ty}", shorten(formula, WIDTH)));
        }
        lines
    }
}
