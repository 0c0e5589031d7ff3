//! Proves a Japanese sentence and prints who did what: `cargo run --example case_frame [SENTENCE]`.

use tacg::Grammar;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let sentence = std::env::args()
        .nth(1)
        .unwrap_or_else(|| "花子を太郎が愛していた".to_owned());
    let grammar = Grammar::load("iijima")?;
    let parse = grammar.prove(&sentence)?;
    println!("{} proof(s)", parse.count());

    let mut readings = parse.readings().preferred();
    for reading in &mut readings {
        let reading = reading?;
        println!("\n{}\n\n{}\n", reading.proof, reading.proof.term());
        for (label, value) in reading.meaning.attributes() {
            println!("{label}: {value}");
        }
    }
    if let Some(failure) = readings.failure() {
        println!("anomalous: {failure}");
    }
    Ok(())
}
