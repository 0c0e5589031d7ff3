//! A mutator that moves whole tokens, brackets and lines. Changes to single bytes nearly always
//! end in a syntax error, and so seldom reach the prover or the evaluator.

use std::ops::Range;

/// Declares the target whose body is the function of this name in `src/fuzzing.rs`.
#[macro_export]
macro_rules! target {
    ($name:ident) => {
        libfuzzer_sys::fuzz_target!(|bytes: &[u8]| tacg::fuzzing::$name(bytes));
        libfuzzer_sys::fuzz_mutator!(|bytes: &mut [u8], size: usize, most: usize, seed: u32| {
            $crate::mutate(bytes, size, most, seed)
        });
    };
}

/// Changes the first `size` bytes in place, and gives their new number.
pub fn mutate(bytes: &mut [u8], size: usize, most: usize, seed: u32) -> usize {
    let mut chance = fastrand::Rng::with_seed(seed.into());
    let mut text = bytes[..size].to_vec();
    let pieces = match chance.u8(..8) {
        0..3 => names(&text),
        3..5 => [names(&text), brackets(&text)].concat(),
        5 => lines(&text),
        _ => Vec::new(),
    };
    let (Some(place), Some(other)) = (
        chance.choice(&pieces).cloned(),
        chance.choice(&pieces).cloned(),
    ) else {
        return libfuzzer_sys::fuzzer_mutate(bytes, size, most);
    };
    let (place, other) = match chance.u8(..8) {
        0 => (place, 0..0),
        1 => (place.start..place.start, other),
        _ => (place, other),
    };
    text.splice(place, bytes[other].iter().copied());
    text.truncate(most);
    bytes[..text.len()].copy_from_slice(&text);
    text.len()
}

fn runs(text: &[u8], together: impl FnMut(&u8, &u8) -> bool) -> Vec<Range<usize>> {
    let mut end = 0;
    let range = |run: &[u8]| {
        end += run.len();
        end - run.len()..end
    };
    text.chunk_by(together).map(range).collect()
}

fn names(text: &[u8]) -> Vec<Range<usize>> {
    let is_letter =
        |byte: &u8| byte.is_ascii_alphanumeric() || !byte.is_ascii() || b"_$".contains(byte);
    let mut runs = runs(text, |one, other| is_letter(one) == is_letter(other));
    runs.retain(|run| is_letter(&text[run.start]));
    runs
}

fn lines(text: &[u8]) -> Vec<Range<usize>> {
    runs(text, |byte, next| *byte != b'\n' || *next == b' ')
}

fn brackets(text: &[u8]) -> Vec<Range<usize>> {
    let (mut open, mut found) = (Vec::new(), Vec::new());
    for (at, byte) in text.iter().enumerate() {
        match byte {
            b'(' | b'[' | b'{' => open.push(at),
            b')' | b']' | b'}' => found.extend(open.pop().map(|start| start..at + 1)),
            _ => {}
        }
    }
    found
}
