//! Says why a sentence fails, and how to mend it: `cargo run --example explain_failure [SENTENCE]`.

use tacg::Grammar;
use tacg::api::{self, ExplainOptions};

const GRAMMAR: &str = r"
she : np[number: singular]
they : np[number: plural]
sings : np[number: singular]\s
sing : np[number: plural]\s
";

fn main() -> Result<(), tacg::Error> {
    let sentence = std::env::args().nth(1).unwrap_or("they sings".into());
    let grammar = Grammar::parse(GRAMMAR)?;
    let explanation = api::explain(&grammar, &sentence, &ExplainOptions::default());
    println!("{}", explanation.heading);
    for repair in &explanation.causes.repairs {
        println!("Try this: {}", repair.message());
    }
    Ok(())
}
