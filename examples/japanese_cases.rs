//! Says who did what to whom in Japanese text: `cargo run --example japanese_cases [TEXT]`.

use tacg::Grammar;
use tacg::api::{self, CasesOptions};

fn main() -> Result<(), tacg::Error> {
    let text = std::env::args().nth(1).unwrap_or("太郎が本を読んだ".into());
    let grammar = Grammar::load("japanese")?;
    // Spans count code points.
    let letters: Vec<char> = text.chars().collect();
    for case in api::cases(&grammar, &text, &CasesOptions::default()).cases {
        let argument = String::from_iter(&letters[case.phrase]);
        println!("{} {} {argument}", case.lemma, case.case);
    }
    Ok(())
}
