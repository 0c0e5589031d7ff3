//! One sentence in full: its explanation with a picture, and its exports.

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::host::Host;

use super::meanings::Values;
use super::query::{Refusal, Text, check_length, read, write};
use crate::api::causes::Section;
use crate::api::{self, ExplainOptions, Explanation, Finding};
use crate::{Count, Exhibit, Exporter, Format, Grammar, Reading, Style};

/// A larger picture or matrix is not shown.
const PICTURE_BYTES: usize = 4 << 20;

#[derive(Default, Deserialize)]
#[serde(default)]
struct Query {
    sentence: String,
    /// The reading to trace, from 0.
    reading: u32,
    /// The number of a proof, from 1, if only that one is to be looked at.
    proof: String,
    model: Option<Text>,
    style: String,
    terms: bool,
    formulas: bool,
    features: Option<bool>,
    width: Option<usize>,
    format: String,
    meaning: Option<bool>,
}

impl Query {
    fn explain(&self, host: &dyn Host, grammar: &Grammar) -> Result<Explanation, Refusal> {
        check_length(&self.sentence)?;
        check_length(&self.proof)?;
        let reading = self.reading as usize;
        let mut options = ExplainOptions::new(host.budget());
        options.traced = reading..reading.saturating_add(1);
        if !self.proof.is_empty() {
            let number = self.proof.parse::<Count>().ok();
            let index = number.and_then(|number| number.less_one());
            options.proof = Some(index.ok_or(Refusal::bad("`proof` counts from 1"))?);
        }
        Ok(api::explain(grammar, &self.sentence, &options))
    }

    fn exporter(&self, format: Format) -> Result<Exporter, Refusal> {
        let style = match self.style.as_str() {
            "" => Style::Natural,
            name => Style::named(name).ok_or(Refusal::bad("there is no such style"))?,
        };
        Ok(Exporter::new(format)
            .style(style)
            .terms(self.terms)
            .formulas(self.formulas)
            .features(self.features.unwrap_or(true)))
    }
}

#[derive(Serialize)]
struct Answer<'a> {
    #[serde(flatten)]
    explanation: &'a Explanation,
    findings: &'a [Finding],
    sections: Vec<Value>,
    /// By reading.
    matrices: Vec<Option<String>>,
    picture: Option<String>,
    /// Whether the meanings only repeat the terms, so that the formulas say it all.
    formula_alone: bool,
    #[serde(flatten)]
    values: Option<Values>,
}

pub(super) fn explain(host: &dyn Host, query: &Value) -> Result<String, Refusal> {
    let compiled = host.compile(&read(query)?)?;
    let query: Query = read(query)?;
    let findings = &compiled.report.findings;
    let (Ok(grammar), false) = (compiled.grammar(), query.sentence.trim().is_empty()) else {
        return Ok(json!({"findings": findings}).to_string());
    };
    let explanation = query.explain(host, grammar)?;
    let causes = &explanation.causes;
    let width = query.width.unwrap_or(100).clamp(30, 400);
    let exporter = query.exporter(Format::Svg)?.width(width);
    let fits = |text: &String| text.len() <= PICTURE_BYTES;
    let traced = causes.traces.first();
    let picture = traced.and_then(|traced| exporter.export([&traced.proof]).ok());
    let section = |section: Section| json!({"title": section.title, "lines": section.lines});
    let matrices = causes.readings.iter().map(|reading| {
        let matrix = reading.meaning.matrix(width.min(100));
        Some(matrix).filter(fits)
    });
    let values = |model| Values::new(model, &causes.readings, host.budget());
    write(&Answer {
        explanation: &explanation,
        findings,
        sections: causes.causes().into_iter().map(section).collect(),
        matrices: matrices.collect(),
        picture: picture.filter(fits),
        formula_alone: causes.readings.iter().all(Reading::is_formula_alone),
        values: query.model.as_ref().map(values),
    })
}

pub(super) fn export(host: &dyn Host, query: &Value) -> Result<String, Refusal> {
    let compiled = host.compile(&read(query)?)?;
    let query: Query = read(query)?;
    let format = Format::named(&query.format).ok_or(Refusal::bad("there is no such format"))?;
    let causes = query.explain(host, compiled.grammar()?)?.causes;
    let exhibits = causes.traces.iter().map(|traced| match traced.reading {
        Some(number) => Exhibit::from(&causes.readings[number]),
        None => Exhibit::from(&traced.proof),
    });
    let exporter = query
        .exporter(format)?
        .meanings(query.meaning.unwrap_or(true));
    let text = exporter.export(exhibits).map_err(Refusal::bad)?;
    Ok(json!({"text": text}).to_string())
}
