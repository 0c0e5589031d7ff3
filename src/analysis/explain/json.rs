//! An explanation as the fields of a JSON object.

use serde_json::{Value, json};

use super::Explanation;
use super::ambiguity::{Choice, Kind};
use super::anomaly::{Anomaly, Attempt};
use super::clash::Clash;
use super::repair::{Change, Repair};
use super::scene::{Line, Mention, Origin};
use super::trace::{Moment, State};

fn mention(Mention { text, span }: &Mention) -> Value {
    json!({"text": text, "span": [span.start, span.end]})
}

fn line(Line { place, text }: &Line) -> Value {
    json!({"file": place.file, "line": place.line, "column": place.column, "text": text})
}

fn origin(origin: &Origin) -> Value {
    let kind = match origin {
        Origin::Word(..) => "word",
        Origin::Rule(..) => "rule",
        Origin::Phrase(_) => "phrase",
        Origin::Goal => "goal",
    };
    let mut value = origin.mention().map_or(json!({}), mention);
    (value["kind"], value["line"]) = (kind.into(), origin.line().map(line).into());
    value
}

fn clash(clash: &Clash) -> Value {
    let sides = clash
        .sides
        .each_ref()
        .map(|side| json!({"value": side.value, "from": origin(&side.origin)}));
    json!({"attribute": clash.path.last(), "path": clash.path, "sides": sides})
}

fn repair(repair: &Repair) -> Value {
    let mut value = match &repair.change {
        Change::Replace { word, by } => {
            json!({"kind": "replace", "words": mention(word), "by": by})
        }
        Change::Move {
            words,
            before,
            neighbour,
        } => {
            json!({"kind": "move", "words": mention(words), (if *before { "before" } else { "after" }): mention(neighbour)})
        }
        Change::Exchange([left, right]) => {
            json!({"kind": "exchange", "words": mention(left), "with": mention(right)})
        }
        Change::Remove(words) => json!({"kind": "remove", "words": mention(words)}),
        Change::Insert(gap) => {
            json!({"kind": "insert", "category": gap.category, "at": gap.at, "for": gap.taker.as_ref().map(origin)})
        }
    };
    (value["message"], value["sentence"]) =
        (repair.message().into(), repair.sentence.clone().into());
    value
}

fn attempt(attempt: &Attempt) -> Value {
    let [value, against] = attempt.values.each_ref().map(|value| {
        value
            .as_ref()
            .map(|(text, from)| json!({"value": text, "from": from.as_ref().map(origin)}))
    });
    let slot = attempt
        .slot
        .as_ref()
        .map(|slot| json!({"name": slot, "of": attempt.owner.as_ref().map(origin)}));
    let (marker, against) = if attempt.is_marker {
        (against, None)
    } else {
        (None, against)
    };
    json!({"message": attempt.message, "slot": slot, "value": value, "marker": marker, "against": against})
}

fn failure(anomaly: &Anomaly) -> Value {
    let [function, argument] = [0, 1].map(|part| {
        anomaly
            .application
            .as_ref()
            .map(|parts| mention(&parts[part]))
    });
    let attempts: Value = anomaly.attempts.iter().map(attempt).collect();
    json!({"words": mention(&anomaly.words), "function": function, "argument": argument, "attempts": attempts})
}

fn choice(choice: &Choice) -> Value {
    let kind = match choice.kind {
        Kind::Entry => "entry",
        Kind::Structure => "structure",
        Kind::Meaning => "meaning",
    };
    let options = choice.options.iter().map(|option| {
        let lines: Value = option.lines.iter().map(line).collect();
        json!({"text": option.text, "cost": option.cost, "readings": option.readings, "lines": lines})
    });
    json!({"kind": kind, "words": mention(&choice.words), "options": options.collect::<Value>()})
}

fn moment(
    Moment {
        step,
        rule,
        words,
        category,
        term,
        state,
        cost,
    }: &Moment,
) -> Value {
    let (state, value) = match state {
        State::Valued(value) => ("evaluated", value.as_ref().map(ToString::to_string)),
        State::Failed => ("failed", None),
        State::NotReached => ("not-reached", None),
    };
    json!({
        "step": step, "rule": rule, "words": mention(words), "category": category, "term": term,
        "state": state, "value": value, "cost": cost,
    })
}

impl Explanation {
    /// The fields that follow the heading, each with a comma before it.
    pub(crate) fn fields(&self) -> Vec<String> {
        // A meaning may nest more deeply than a `Value` can.
        let readings = self.readings.iter().map(|reading| {
            let term = Value::from(reading.proof.term());
            format!(
                r#"{{"cost":{},"term":{term},"meaning":{}}}"#,
                reading.cost,
                reading.meaning.json()
            )
        });
        let readings = format!(
            r#","more":{},"readings":[{}]"#,
            self.more,
            readings.collect::<Vec<_>>().join(",")
        );
        let unknown = self.unknown.iter().map(|unknown| {
            json!({"word": mention(&unknown.word), "nearest": unknown.nearest, "guessed": unknown.guessed})
        });
        let pieces = self
            .pieces
            .iter()
            .map(|piece| json!({"words": mention(&piece.words), "categories": piece.categories}));
        let traces = self
            .traces
            .iter()
            .map(|traced| traced.moments.iter().map(moment).collect::<Value>());
        let fields: [(&str, Value); 9] = [
            ("unknown", unknown.collect()),
            ("pieces", pieces.collect()),
            ("clashes", self.clashes.iter().map(clash).collect()),
            ("repairs", self.repairs.iter().map(repair).collect()),
            ("failure", self.anomaly.as_ref().map(failure).into()),
            ("choices", self.choices.iter().map(choice).collect()),
            ("lines", self.lines().into_iter().map(line).collect()),
            ("traces", traces.collect()),
            ("cut_short", self.cut_short.into()),
        ];
        [readings]
            .into_iter()
            .chain(fields.map(|(name, value)| format!(r#","{name}":{value}"#)))
            .collect()
    }
}
