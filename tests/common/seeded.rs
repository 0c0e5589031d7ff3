use quickcheck::{Gen, QuickCheck, Testable};

/// Checks a property on the same cases in every run.
pub fn check(cases: u64, property: impl Testable) {
    let seed = std::env::var("TACG_SEED").map_or(1996, |seed| seed.parse().unwrap());
    let cases = cases * std::env::var("TACG_EFFORT").map_or(1, |times| times.parse().unwrap());
    QuickCheck::new()
        .rng(Gen::from_size_and_seed(16, seed))
        .tests(cases)
        .max_tests(cases * 100)
        .quickcheck(property);
}
