//! Lists the mistakes in a grammar: `cargo run --example check_grammar [FILE]`.

use tacg::{Budget, Loader, api};

const GRAMMAR: &str = r"
the : np/noun
dog : nuon
barks : np\s
";

fn main() -> Result<(), tacg::Error> {
    let loader = match std::env::args().nth(1) {
        Some(file) => Loader::new().grammar(file),
        None => Loader::new().text("dogs", GRAMMAR),
    };
    for finding in api::check(&loader, Budget::default())?.findings {
        let diagnostic = finding.diagnostic();
        let kind = finding.kind().unwrap_or("error");
        println!("{} [{kind}] {}", diagnostic.place, diagnostic.message);
    }
    Ok(())
}
