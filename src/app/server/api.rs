//! What the page asks, and the answers.

use serde::Serialize;
use serde_json::{Value, json};

use super::Refusal;
use super::shelf::{Draft, SCRATCH, Shelf};
use crate::api::{self, ExplainOptions, Explanation, Suite};
use crate::{Exhibit, Exporter, Format, Grammar, Style};

/// How many characters a sentence may have.
const SENTENCE: usize = 2_000;
/// A larger file is not sent for editing, and a larger picture or matrix is not shown.
const FILE_BYTES: usize = 1 << 20;
const PICTURE_BYTES: usize = 4 << 20;
/// How many examples a grammar offers.
const GOOD_EXAMPLES: usize = 4;
const BAD_EXAMPLES: usize = 2;

type Answer = Result<String, Refusal>;

pub(super) fn route(path: &str) -> Option<fn(&Shelf, &Value) -> Answer> {
    match path {
        "/api/start" => Some(start),
        "/api/open" => Some(open),
        "/api/explain" => Some(analyse),
        "/api/export" => Some(export),
        _ => None,
    }
}

fn text<'a>(query: &'a Value, field: &str) -> Result<&'a str, Refusal> {
    match &query[field] {
        Value::Null => Ok(""),
        value => value
            .as_str()
            .ok_or_else(|| Refusal::bad(format!("`{field}` must be a string"))),
    }
}

fn start(shelf: &Shelf, _: &Value) -> Answer {
    let formats = Format::ALL.iter().map(|format| {
        let styles: Vec<_> = Style::ALL
            .iter()
            .filter(|style| format.has(**style))
            .map(|style| style.name())
            .collect();
        json!({"name": format.name(), "extension": format.extension(), "styles": styles})
    });
    let (grammars, formats) = (Value::from_iter(shelf.names()), Value::from_iter(formats));
    Ok(json!({"grammars": grammars, "given": shelf.given(), "goal": shelf.options.goal, "formats": formats})
        .to_string())
}

fn open(shelf: &Shelf, query: &Value) -> Answer {
    let name = text(query, "grammar")?;
    let files = shelf.open(name)?.into_iter().map(
        |file| json!({"name": file.name, "text": Some(&file.text).filter(|text| text.len() <= FILE_BYTES)}),
    );
    Ok(json!({"files": Value::from_iter(files), "examples": examples(name)}).to_string())
}

/// Some sentences of a bundled grammar's suites: good ones, then bad ones.
fn examples(grammar: &str) -> Vec<String> {
    let suites = match grammar {
        SCRATCH => vec![include_str!("page/scratch.suite")],
        _ => Grammar::bundled_suites(grammar).collect(),
    };
    let (bad, good): (Vec<_>, Vec<_>) = suites
        .into_iter()
        .flat_map(Suite::sentences)
        .partition(|(_, is_marked)| *is_marked);
    let spread = |cases: Vec<(String, bool)>, most: usize| {
        let stride = cases.len().div_ceil(most).max(1);
        cases
            .into_iter()
            .step_by(stride)
            .map(|(sentence, _)| sentence)
    };
    spread(good, GOOD_EXAMPLES)
        .chain(spread(bad, BAD_EXAMPLES))
        .collect()
}

fn draft(query: &Value) -> Result<Draft, Refusal> {
    let wrong = || Refusal::bad("`edits` must be an object of strings");
    let edits = match &query["edits"] {
        Value::Null => None,
        edits => Some(edits.as_object().ok_or_else(wrong)?),
    };
    let edit = |(name, text): (&String, &Value)| {
        Ok((name.clone(), text.as_str().ok_or_else(wrong)?.to_owned()))
    };
    Ok(Draft {
        grammar: text(query, "grammar")?.to_owned(),
        edits: edits
            .into_iter()
            .flatten()
            .map(edit)
            .collect::<Result<_, _>>()?,
        goal: Some(text(query, "goal")?.trim().to_owned()).filter(|goal| !goal.is_empty()),
    })
}

/// The explanation, with a trace of the reading or the proof that is asked for.
fn explained(shelf: &Shelf, grammar: &Grammar, query: &Value) -> Result<Explanation, Refusal> {
    let sentence = text(query, "sentence")?;
    if sentence.chars().count() > SENTENCE {
        return Err(Refusal::bad(format!(
            "a sentence may have at most {SENTENCE} characters here"
        )));
    }
    let proof = match text(query, "proof")? {
        "" => None,
        number => {
            let number = number
                .parse::<crate::Count>()
                .ok()
                .filter(|_| number.len() <= SENTENCE);
            Some(
                number
                    .and_then(|number| number.less_one())
                    .ok_or(Refusal::bad("`proof` counts from 1"))?,
            )
        }
    };
    let reading = query["reading"]
        .as_u64()
        .map_or(0, |reading| reading.min(1 << 20) as usize);
    let mut options = ExplainOptions::new(shelf.budget);
    options.traced = reading..reading + 1;
    options.proof = proof;
    Ok(api::explain(grammar, sentence, &options))
}

fn exporter(query: &Value, format: Format) -> Result<Exporter, Refusal> {
    let style = match text(query, "style")? {
        "" => Style::Natural,
        name => Style::named(name).ok_or(Refusal::bad("there is no such style"))?,
    };
    Ok(Exporter::new(format)
        .style(style)
        .terms(query["terms"] == true)
        .features(query["features"] != false))
}

fn analyse(shelf: &Shelf, query: &Value) -> Answer {
    let report = shelf.compile(draft(query)?)?;
    let findings = json!(report.findings);
    let sentence = text(query, "sentence")?;
    let Some(grammar) = report
        .grammar
        .as_ref()
        .filter(|_| !sentence.trim().is_empty())
    else {
        return Ok(json!({"findings": findings}).to_string());
    };
    let explanation = explained(shelf, grammar, query)?;
    let width = query["width"]
        .as_u64()
        .map_or(100, |width| width.clamp(30, 400) as usize);
    let exporter = exporter(query, Format::Svg)?.width(width);
    let fits = |text: &String| text.len() <= PICTURE_BYTES;
    let picture = explanation
        .causes
        .traces
        .first()
        .and_then(|traced| exporter.export([&traced.proof]).ok())
        .filter(fits);
    let sections = explanation
        .causes
        .causes()
        .into_iter()
        .map(|section| json!({"title": section.title, "lines": section.lines}));
    let matrices = explanation
        .causes
        .readings
        .iter()
        .map(|reading| Some(reading.meaning.matrix(width.min(100))).filter(fits));
    #[derive(Serialize)]
    struct Fields<'a> {
        #[serde(flatten)]
        explanation: &'a Explanation,
        findings: Value,
        sections: Value,
        matrices: Value,
        picture: Option<String>,
    }
    let fields = Fields {
        explanation: &explanation,
        findings,
        sections: sections.collect(),
        matrices: matrices.collect(),
        picture,
    };
    serde_json::to_string(&fields).map_err(|_| Refusal::fault())
}

fn export(shelf: &Shelf, query: &Value) -> Answer {
    let report = shelf.compile(draft(query)?)?;
    let grammar = report
        .grammar
        .as_ref()
        .ok_or(Refusal::bad("the grammar has errors"))?;
    let format =
        Format::named(text(query, "format")?).ok_or(Refusal::bad("there is no such format"))?;
    let explanation = explained(shelf, grammar, query)?;
    let exhibits = explanation
        .causes
        .traces
        .iter()
        .map(|traced| match traced.reading {
            Some(number) => Exhibit::from(&explanation.causes.readings[number]),
            None => Exhibit::from(&traced.proof),
        });
    let text = exporter(query, format)?.meanings(true).export(exhibits);
    Ok(json!({"text": text.map_err(|error| Refusal::bad(error.to_string()))?}).to_string())
}
