//! `tacg cases`

use std::ops::Range;

use clap::Args;
use unicode_width::UnicodeWidthStr;

use super::Fatal;
use super::answer::{Answer, Heading, Status, Verdict, string};
use super::batch::{Batch, Line};
use super::options::{BudgetOptions, GrammarOptions};
use crate::analysis::cases::{self, Case};
use crate::{Budget, Grammar};

/// A cell that is wider than this does not widen its column.
const WIDEST: usize = 60;

/// Say who did what to whom in each line of Japanese text
#[derive(Args, Debug)]
#[command(after_help = "The grammar is `japanese` unless -g names another.

Examples:
  tacg cases 太郎が花子に起こされた
  tacg import jumandic /usr/share/mecab/dic/juman > juman.tacg
  tacg cases -g japanese -g juman.tacg --json < text.txt")]
pub(in crate::app) struct Cases {
    #[command(flatten)]
    grammar: GrammarOptions,
    #[command(flatten)]
    budget: BudgetOptions,
    /// Write one JSON object for each input
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    batch: Batch,
}

impl Cases {
    pub(in crate::app) fn run(&self) -> Result<Status, Fatal> {
        let mut options = self.grammar.clone();
        if options.grammar.is_empty() {
            options.grammar.push("japanese".into());
        }
        let grammar = options.load()?;
        self.batch
            .answer(|line| answer(&grammar, self.budget.budget(), line, self.json))
    }
}

pub(in crate::app) fn answer(grammar: &Grammar, budget: Budget, line: &Line, json: bool) -> Answer {
    let (heading, cases) = match line.read().map(|text| grammar.cases(text, budget)) {
        Ok(mut cases) => {
            let whole = || Heading {
                verdict: Verdict::Meaningful,
                proofs: 1.into(),
                reason: None,
            };
            (
                cases.shortfall.take().map_or_else(whole, Heading::from),
                cases,
            )
        }
        Err(heading) => (heading, cases::Cases::default()),
    };
    let complete = heading.verdict == Verdict::Meaningful;
    if json {
        let [direct, indirect] = [&cases.direct, &cases.indirect]
            .map(|list| Vec::from_iter(list.iter().map(object)).join(","));
        return heading.json(
            &line.text,
            vec![format!(
                r#","complete":{complete},"cases":[{direct}],"indirect":[{indirect}]"#
            )],
        );
    }
    let is_empty = cases.direct.is_empty() && cases.indirect.is_empty();
    let caption = if complete { "" } else { "From fragments:\n" };
    heading.text(
        &line.text,
        "",
        if is_empty {
            Vec::new()
        } else {
            vec![caption.to_owned() + &table(&line.text, &cases)]
        },
    )
}

fn object(case: &Case) -> String {
    let span = |span: &Range<usize>| format!("[{},{}]", span.start, span.end);
    format!(
        r#"{{"pred":{},"lemma":{},"arg":{},"phrase":{},"case":{},"role":{}}}"#,
        span(&case.predicate),
        string(&case.lemma),
        span(&case.argument),
        span(&case.phrase),
        string(&case.case),
        case.role.as_deref().map_or("null".into(), string),
    )
}

/// A predicate is named on its first row only. An indirect argument stands in brackets.
fn table(text: &str, cases: &cases::Cases) -> String {
    let letters: Vec<char> = text.chars().collect();
    let direct = cases.direct.iter().map(|case| (case, ["", ""]));
    let mut all: Vec<_> = direct
        .chain(cases.indirect.iter().map(|case| (case, ["(", ")"])))
        .collect();
    all.sort_by_key(|(case, _)| (case.predicate.start, case.argument.start));
    let mut rows = vec![["predicate", "case", "role", "argument"].map(String::from)];
    for (index, (case, [open, close])) in all.iter().enumerate() {
        let is_new = index == 0 || all[index - 1].0.predicate != case.predicate;
        let phrase = String::from_iter(letters.get(case.phrase.clone()).unwrap_or_default());
        let lemma = if is_new {
            case.lemma.clone()
        } else {
            String::new()
        };
        rows.push([
            lemma,
            case.case.clone(),
            case.role.clone().unwrap_or_default(),
            format!("{open}{phrase}{close}"),
        ]);
    }
    let widths = [0, 1, 2].map(|column| {
        rows.iter()
            .map(|row| row[column].width())
            .filter(|width| *width <= WIDEST)
            .max()
            .unwrap_or(0)
    });
    let line = |row: &[String; 4]| {
        let padded = row.iter().zip(widths).map(|(cell, width)| {
            cell.clone() + &" ".repeat(width.saturating_sub(cell.width()) + 2)
        });
        padded.collect::<String>() + &row[3]
    };
    rows.iter().map(line).collect::<Vec<_>>().join("\n")
}
