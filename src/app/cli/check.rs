//! `tacg check`

use std::io::Write;

use clap::Args;

use super::Fatal;
use super::answer::Status;
use super::options::{BudgetOptions, GrammarOptions};
use crate::analysis::{Report, check, counted};

/// Report the errors in a grammar, and warn of what is likely a mistake
#[derive(Args, Debug)]
#[command(
    after_help = "Exit status: 0 no errors; 1 warnings, with --strict; 2 errors; 3 the check was cut short.

Examples:
  tacg check -g my.tacg
  tacg check -g my.tacg --strict --json"
)]
pub(in crate::app) struct Check {
    #[command(flatten)]
    grammar: GrammarOptions,
    /// Exit with 1 if there is a warning
    #[arg(long)]
    strict: bool,
    /// Write one JSON object for each error or warning
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    budget: BudgetOptions,
}

impl Check {
    pub(in crate::app) fn run(&self) -> Result<Status, Fatal> {
        let report = check(&self.grammar.named()?, self.budget.budget())?;
        let mut out = std::io::BufWriter::new(std::io::stdout().lock());
        if self.json {
            report
                .findings
                .iter()
                .try_for_each(|finding| writeln!(out, "{}", serde_json::json!(finding)))?;
        } else {
            write(&report, &mut out)?;
        }
        out.flush()?;
        Ok(match report {
            Report { grammar: None, .. } => Status::Wrong,
            Report {
                cut_short: true, ..
            } => Status::Limit,
            Report { findings, .. } if self.strict && !findings.is_empty() => Status::Rejected,
            _ => Status::Accepted,
        })
    }
}

pub(in crate::app) fn write(report: &Report, out: &mut impl Write) -> std::io::Result<()> {
    let in_colour = super::is_coloured(console::colors_enabled);
    report
        .findings
        .iter()
        .try_for_each(|finding| writeln!(out, "{}\n", finding.render(in_colour)))?;
    let errors = report
        .findings
        .iter()
        .filter(|finding| finding.is_error())
        .count();
    let note = if report.cut_short {
        "; a limit was reached, so there may be more"
    } else {
        ""
    };
    writeln!(
        out,
        "{}, {}{note}",
        counted(errors, "error"),
        counted(report.findings.len() - errors, "warning")
    )
}
