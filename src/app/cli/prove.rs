//! `tacg prove`

use clap::Args;

use super::Fatal;
use super::answer::{Answer, Heading, Status, Verdict, string};
use super::batch::{Batch, Line};
use super::options::{LimitOption, Prover, ProverOptions};
use super::writing::Writing;
use crate::base::budget::Meter;
use crate::{Count, Proof};

/// Say whether each input is derivable, and in how many ways
#[derive(Args, Debug)]
#[command(after_help = r"Examples:
  tacg prove -g iijima 太郎が花子を愛していた
  tacg prove --sequent 'np => s/(np\s)'
  tacg prove --sequent --json --input sequents.txt")]
pub(in crate::app) struct Prove {
    #[command(flatten)]
    prover: ProverOptions,
    /// Show every proof, not just the first
    #[arg(long)]
    all: bool,
    /// Show the proofs from this one on, counting from 1
    #[arg(long, value_name = "N")]
    nth: Option<Count>,
    #[command(flatten)]
    limit: LimitOption,
    /// Write one JSON object for each input
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    batch: Batch,
}

impl Prove {
    pub(in crate::app) fn run(&self) -> Result<Status, Fatal> {
        let first = match &self.nth {
            Some(nth) => nth
                .less_one()
                .ok_or_else(|| Fatal::Call("--nth counts from 1".to_owned()))?,
            None => Count::default(),
        };
        let prover = self.prover.load()?;
        self.batch.answer(|line| self.answer(&prover, &first, line))
    }

    fn answer(&self, prover: &Prover, first: &Count, line: &Line) -> Answer {
        let is_asked = self.all || self.nth.is_some();
        let most = if self.all {
            self.limit.most()
        } else {
            usize::from(is_asked || !self.json)
        };
        let (heading, shown) = proofs(
            prover,
            line,
            first,
            most,
            if self.json { in_json } else { in_text },
        );
        if !self.json {
            return heading.text(&line.text, "", shown);
        }
        let more = first.plus(shown.len() as u64) < heading.proofs;
        let fields = is_asked.then(|| format!(r#","more":{more},"terms":[{}]"#, shown.join(",")));
        heading.json(&line.text, fields.into_iter().collect())
    }
}

/// The verdict on a line, and at most `most` of its proofs from `first` on, written out.
pub(in crate::app) fn proofs(
    prover: &Prover,
    line: &Line,
    first: &Count,
    most: usize,
    write: fn(&mut Writing, &Proof) -> String,
) -> (Heading, Vec<String>) {
    let parse = match line.prove(prover) {
        Ok(parse) => parse,
        Err(heading) => return (heading, Vec::new()),
    };
    let (mut writing, meter) = (Writing::default(), &mut Meter::new(parse.budget));
    let mut proofs = (0..)
        .take(most)
        .map_while(|offset| parse.proof(first.plus(offset)));
    let written =
        proofs.try_for_each(|proof| writing.add(&proof, meter, |writing| write(writing, &proof)));
    let (verdict, reason) = match written {
        Ok(()) => (Verdict::Derivable, parse.caveat()),
        Err(limit) => (Verdict::Limit, Some(limit.to_string())),
    };
    (
        Heading {
            verdict,
            proofs: parse.count(),
            reason,
        },
        writing.texts,
    )
}

fn in_json(_: &mut Writing, proof: &Proof) -> String {
    string(&proof.term())
}

pub(in crate::app) fn in_text(writing: &mut Writing, proof: &Proof) -> String {
    format!("{}\n\n{}", writing.draw(proof), proof.term())
}
