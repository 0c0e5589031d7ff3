//! Running the suites that the page holds.

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::host::{Host, with_goal};
use super::query::{Draft, Refusal, Text, mistakes, read, write};
use crate::api::{Suite, TestReport};

#[derive(Default, Deserialize)]
#[serde(default)]
struct Query {
    suites: Vec<Text>,
    /// They stand in for the files that the suites name.
    models: Vec<Text>,
}

#[derive(Default, Serialize)]
struct Answer {
    #[serde(flatten)]
    report: TestReport,
    /// Of the suites that cannot be read.
    errors: Vec<String>,
}

pub(super) fn test(host: &dyn Host, query: &Value) -> Result<String, Refusal> {
    let draft: Draft = read(query)?;
    let Query { suites, models } = read(query)?;
    let mut loader = with_goal(host.loader(&draft)?, &draft.goal);
    for model in &models {
        loader = loader.replace(&model.name, &model.text);
    }
    let mut answer = Answer::default();
    for Text { name, text } in suites.iter().filter(|suite| !suite.text.trim().is_empty()) {
        match Suite::from_text(&loader, name, text) {
            Ok(suite) => {
                let results = (0..).map_while(|index| suite.run(index, host.budget()));
                answer.report.extend(results);
            }
            Err(error) => answer.errors.extend(mistakes(&error)),
        }
    }
    write(&answer)
}
