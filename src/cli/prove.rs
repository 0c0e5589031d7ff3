//! `tacg prove`

use clap::Args;

use super::Fatal;
use super::answer::{Answer, Heading, Status, Verdict};
use super::batch::{Batch, Line};
use super::options::{LimitOption, Prover, ProverOptions};

/// Say whether each input is derivable, and in how many ways
#[derive(Args, Debug)]
#[command(after_help = r"Examples:
  tacg prove -g iijima 太郎が花子を愛していた
  tacg prove --sequent 'np => s/(np\s)'
  tacg prove --sequent --json --input sequents.txt")]
pub(super) struct Prove {
    #[command(flatten)]
    prover: ProverOptions,
    /// Show every proof, not just the first
    #[arg(long)]
    all: bool,
    /// Show the proofs from this one on, counting from 1
    #[arg(long, value_name = "N")]
    nth: Option<crate::Count>,
    #[command(flatten)]
    limit: LimitOption,
    /// Write one JSON object for each input
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    batch: Batch,
}

impl Prove {
    pub(super) fn run(&self) -> Result<Status, Fatal> {
        let first = match &self.nth {
            Some(nth) => nth.less_one().ok_or_else(|| Fatal::Call("--nth counts from 1".to_owned()))?,
            None => crate::Count::default(),
        };
        let prover = self.prover.load()?;
        self.batch.answer(|line| self.answer(&prover, &first, line))
    }

    fn answer(&self, prover: &Prover, first: &crate::Count, line: &Line) -> Answer {
        let parse = line.prove(prover);
        let (heading, mut proofs) = match &parse {
            Ok(parse) => (
                Heading { verdict: Verdict::Derivable, proofs: parse.count(), reason: parse.caveat() },
                Vec::new(),
            ),
            Err(heading) => (heading.clone(), Vec::new()),
        };
        let wanted = self.all || self.nth.is_some();
        if let (Ok(parse), true) = (&parse, wanted || !self.json) {
            let numbers = (0..).take(if self.all { self.limit.most() } else { 1 });
            proofs.extend(numbers.map_while(|offset| parse.proof(first.plus(offset))));
        }
        if !self.json {
            return heading.text(
                &line.text,
                "",
                proofs.iter().flat_map(|proof| [proof.to_string(), proof.term()]).collect(),
            );
        }
        let terms: Vec<String> = proofs.iter().map(crate::Proof::term).collect();
        let more = first.plus(terms.len() as u64) < heading.proofs;
        let fields = wanted.then(|| format!(r#","more":{more},"terms":{}"#, serde_json::Value::from(terms)));
        heading.json(&line.text, fields.into_iter().collect())
    }
}
