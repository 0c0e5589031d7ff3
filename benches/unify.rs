//! Prints the seconds that unifying two structures takes, and the result. `bench_unify.py` runs it.

use std::hint::black_box;
use std::time::Instant;

use tacg::{Grammar, Unifier};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    const TIMES: u32 = 100_000;
    let texts: Vec<String> = std::env::args()
        .skip(1)
        .filter(|argument| argument != "--bench")
        .collect();
    let [left, right] = &texts[..] else {
        eprintln!("run the benchmarks with benches/run.py");
        return Ok(());
    };
    let mut unifier = Unifier::new(&Grammar::parse("")?);
    let left = unifier.parse(left)?;
    let right = unifier.parse(right)?;
    let round = |_| {
        let start = Instant::now();
        (0..TIMES).for_each(|_| _ = black_box(unifier.unify(black_box(&left), black_box(&right))));
        start.elapsed()
    };
    let mut rounds: Vec<_> = (0..11).map(round).collect();
    rounds.sort();
    let median = rounds[rounds.len() / 2];
    let result = unifier
        .unify(&left, &right)
        .ok_or("the structures do not unify")?;
    println!(
        "{}\n{}",
        median.as_secs_f64() / f64::from(TIMES),
        unifier.show(&result)
    );
    Ok(())
}
