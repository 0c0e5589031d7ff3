//! Formulas through the public API: reading, typing, reducing and writing them.

mod random;
mod reading;
#[path = "../common/seeded.rs"]
mod seeded;

use tacg::Formula;

fn formula(text: &str) -> Formula {
    text.parse().unwrap_or_else(|error| panic!("{error}"))
}
