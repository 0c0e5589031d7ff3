//! `tacg explain`

use clap::Args;

use super::Fatal;
use super::answer::{Answer, Heading, Status, Verdict};
use super::batch::{Batch, Line};
use super::options::{BudgetOptions, GrammarOptions};
use crate::analysis::{Explanation, Request, explain};
use crate::{Grammar, Rejection};

/// Say why a sentence fails, or where its readings differ
#[derive(Args, Debug)]
#[command(after_help = "Examples:
  tacg explain -g iijima 洋服が買う
  tacg explain -g iijima --trace 太郎が花子が好きだ
  tacg explain -g my.tacg --json 'the dog run'")]
pub(in crate::app) struct Explain {
    #[command(flatten)]
    grammar: GrammarOptions,
    /// Show the evaluation step by step
    #[arg(long)]
    trace: bool,
    /// Evaluate only this proof, counting from 1 as `tacg prove --nth` does
    #[arg(long, value_name = "N")]
    nth: Option<crate::Count>,
    /// Compare at most this many readings, the cheapest; 0 for no cap
    #[arg(long, value_name = "N", default_value_t = Request::READINGS)]
    limit: usize,
    /// Write one JSON object for each input
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    budget: BudgetOptions,
    #[command(flatten)]
    batch: Batch,
}

impl Explain {
    pub(in crate::app) fn run(&self) -> Result<Status, Fatal> {
        let grammar = self.grammar.load()?;
        let readings = if self.limit == 0 {
            usize::MAX
        } else {
            self.limit
        };
        let from_one = || Fatal::Call("--nth counts from 1".to_owned());
        let proof = self
            .nth
            .as_ref()
            .map(|nth| nth.less_one().ok_or_else(from_one))
            .transpose()?;
        let traced = 0..if self.trace { usize::MAX } else { 0 };
        let request = Request {
            budget: self.budget.budget(),
            readings,
            traced,
            proof,
        };
        self.batch
            .answer(|line| answer(&grammar, line, &request, self.json))
    }
}

/// The fields that follow the heading, each with a comma before it.
pub(in crate::app) fn fields(explanation: &Explanation) -> Vec<String> {
    #[derive(serde::Serialize)]
    struct Fields<'a> {
        more: bool,
        readings: &'a [crate::Reading],
        #[serde(flatten)]
        causes: &'a Explanation,
    }
    let fields = Fields {
        more: explanation.more,
        readings: &explanation.readings,
        causes: explanation,
    };
    let json = serde_json::to_string(&fields).expect("its keys are strings");
    vec![format!(",{}", &json[1..json.len() - 1])]
}

pub(in crate::app) fn heading(explanation: &Explanation) -> Heading {
    let verdict = match &explanation.rejection {
        None if explanation.no_such_proof => Verdict::Error,
        None if explanation.readings.is_empty() => Verdict::Anomalous,
        None => Verdict::Meaningful,
        Some(Rejection::UnknownWord { .. }) => Verdict::UnknownWord,
        Some(Rejection::Underivable { .. }) => Verdict::Underivable,
        Some(Rejection::Limit(_)) => Verdict::Limit,
        Some(Rejection::Malformed(_)) => Verdict::Error,
    };
    Heading {
        verdict,
        proofs: explanation.proofs.clone(),
        reason: explanation.reason(),
    }
}

pub(in crate::app) fn answer(
    grammar: &Grammar,
    line: &Line,
    request: &Request,
    json: bool,
) -> Answer {
    let (heading, explanation) = match line
        .read()
        .map(|sentence| explain(grammar, sentence, request))
    {
        Ok(explanation) => (heading(&explanation), explanation),
        Err(heading) => (heading, Explanation::default()),
    };
    if json {
        return heading.json(&line.text, fields(&explanation));
    }
    let sections = explanation.sections().into_iter();
    let paragraphs =
        sections.map(|section| format!("{}:\n  {}", section.title, section.lines.join("\n  ")));
    heading.text(&line.text, &explanation.note(), paragraphs.collect())
}
