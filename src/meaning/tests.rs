//! Whatever the meanings do, the step budget bounds the work, and estimates change no reading.

use quickcheck::{Arbitrary, Gen};

use crate::base::budget::{Budget, Limit};
use crate::feature::TOUCHED;
use crate::grammar::Grammar;

const STEPS: u64 = 40_000;
/// How many words of the heap one step may touch, on average.
const WORDS_A_STEP: usize = 40;

/// The words of heaps that evaluating a sentence touches, and the steps that it is charged.
fn work(grammar: &Grammar, sentence: &str, steps: u64) -> (usize, usize) {
    let budget = Budget::default().with_steps(steps);
    let parse = grammar.prove_within(sentence, budget).unwrap();
    let mut readings = parse.readings();
    let touched = TOUCHED.get();
    let steps = readings.meter().steps();
    let last = std::iter::from_fn(|| readings.next_meaning()).last();
    let charged = match last {
        Some(Err(Limit::Steps)) => steps,
        _ => steps - readings.meter().steps(),
    };
    (TOUCHED.get() - touched, charged as usize)
}

#[test]
fn reducing_a_cyclic_term_is_charged_for_its_work() {
    let grammar = r"
k : s/n = \x. h(x)
b : (s/n)\(s/n) = \f x. f(x) & x & Z
c : (s/n)\(s/n)
i : n = _
rule s -> s s = \x y. v(x, y)";
    let grammar = Grammar::parse(grammar).unwrap();
    for steps in [STEPS, 8 * STEPS] {
        let (touched, charged) = work(&grammar, "k b c i k b i", steps);
        assert!(touched <= WORDS_A_STEP * charged, "{touched} for {charged}");
    }
}

/// A meaning over the variables `f`, `x`, `Y` and `Z`, rich in cycles, recursion and growing values.
fn meaning(generator: &mut Gen, depth: u32) -> String {
    let leaves = ["f", "x", "x", "Y", "Z", "a", "_", "f(x)", "<>"];
    let forms = [
        "# & #",
        "# & x & Z",
        "h(#, #)",
        "f(#)",
        "x(#)",
        "Z(#)",
        "again(#, #)",
        "grow(#)",
        "tie(#, #)",
        "(# | #)",
        "(# ; #)",
        "<#, ...#>",
        "{#, #}",
        "[p: #, q: #]",
        "(\\y. #)",
        "(\\Y | _. #)(#)",
        "(# <= #)",
        "$if((#) <= h(_, _), #, #)",
        "$match(#, \\h(A, A). #, \\<..._, a, ..._>. a, \\_. #)",
        "(\\<...A, ...B>. <...B, ...A, #>)(#)",
        "$term(h, <#, #>)",
    ];
    if depth == 0 || u8::arbitrary(generator) % 5 == 0 {
        return (*generator.choose(&leaves).unwrap()).to_owned();
    }
    let mut pieces = generator.choose(&forms).unwrap().split('#');
    let mut text = pieces.next().unwrap().to_owned();
    for piece in pieces {
        text += &format!("({})", meaning(generator, depth - 1));
        text += piece;
    }
    text
}

#[derive(Clone, Debug)]
struct Text(String);

impl Arbitrary for Text {
    fn arbitrary(generator: &mut Gen) -> Self {
        let [b, c, rule] = [3, 2, 2].map(|depth| meaning(generator, depth));
        Text(format!(
            r"
let again = \g y. again(g, g(y))
let grow = \y. grow(y(y) ; <y, ...y>)
let tie = \y z. tie(y & k(V), k(V) & z & y)
k : s/n = \x. h(x)
b : (s/n)\(s/n) = \f x. {b}
c : (s/n)\(s/n) = \f x. {c}
c : (s/n)\(s/n)
i : n = _
rule s -> s s = \f x. {rule}"
        ))
    }
}

#[test]
fn the_work_done_is_bounded_by_the_steps_counted() {
    fn is_bounded(Text(text): Text) -> bool {
        let grammar = Grammar::parse(&text).unwrap();
        let (touched, charged) = work(&grammar, "k b c i k b i", STEPS);
        touched <= WORDS_A_STEP * (charged + 100)
    }
    crate::seeded::check(300, is_bounded as fn(Text) -> bool);
}

/// The cost and the identity of each reading, sorted; `None` if a limit was met.
fn all_readings(
    grammar: &Grammar,
    sentence: &str,
    patience: usize,
    budget: Budget,
) -> Option<Vec<(u64, String)>> {
    let parse = grammar.prove_within(sentence, budget).ok()?;
    let mut readings = parse.readings().with_patience(patience);
    let found = std::iter::from_fn(|| readings.next_meaning());
    let found = found.map(|found| found.map(|(cost, meaning)| (cost, meaning.identity())));
    let mut found: Vec<(u64, String)> = found.collect::<Result<_, _>>().ok()?;
    assert!(found.is_sorted_by_key(|(cost, _)| *cost), "{sentence}");
    found.sort();
    Some(found)
}

/// An ambiguous grammar whose meanings test, take apart and fail on what their arguments hold.
#[derive(Clone, Debug)]
struct Ambiguous(String);

impl Arbitrary for Ambiguous {
    fn arbitrary(generator: &mut Gen) -> Self {
        let patterns = [
            "x",
            "x & h(_, _)",
            "x & h(h(_, _), _)",
            "x & h(Y, Y)",
            "x & [p: [q: Y]]",
            "x & <_, ...Y>",
            "x & (h(_, a) ; [p: _] ; _)",
            "x & [p: $present]",
        ];
        let [first, second] = [(); 2].map(|()| generator.choose(&patterns).unwrap());
        let [word, other, top] = [1, 2, 2].map(|depth| meaning(generator, depth));
        let joins = ["h(f, x)", "[p: f, q: x]", "<f, x>", r"\y. h(f, x)"];
        let join = generator.choose(&joins).unwrap();
        Ambiguous(format!(
            r"
let again = \g y. g(y)
let grow = \y. <y, y>
let tie = \y z. y & z
w : n = a ; [p: Y, q: Y] ; (\f x. {word})(h, a)
rule n -> n n = \f x. {join}
rule n -> n n = \f. \{first}. {other} @ 1
top : n\s = (\f. \{second}. {top})(h)"
        ))
    }
}

#[test]
fn estimates_change_no_reading_of_a_random_grammar() {
    fn agree(Ambiguous(text): Ambiguous) {
        let grammar = Grammar::parse(&text).unwrap();
        let budget = Budget::default().with_steps(10 * STEPS);
        let readings = |patience| all_readings(&grammar, "w w w top", patience, budget);
        let [exact, estimated] = [usize::MAX, 0].map(readings);
        if exact.is_some() && estimated.is_some() {
            assert_eq!(exact, estimated, "{text}");
        }
    }
    crate::seeded::check(150, agree as fn(Ambiguous));
}

#[test]
fn estimates_change_no_reading_of_a_bundled_grammar() {
    for (name, sentence) in [
        ("english", "Tom likes the man in the park with a dog"),
        ("english", "The chair likes the man in the park"),
        ("english", "Who do you think every man wants to see?"),
        ("jpsg", "ウナギを食べさせられたい"),
        ("hpsg", "he gives her a dog which reads a book"),
        ("lfg", "who did a girl promise the baby to hand a toy to"),
        ("iijima", "デパートでクレジットカードで洋服を買った"),
    ] {
        let grammar = crate::Loader::new().grammar(name).load().unwrap();
        let readings = |patience| all_readings(&grammar, sentence, patience, Budget::default());
        let exact = readings(usize::MAX);
        assert!(exact.is_some(), "{sentence}");
        assert_eq!(exact, readings(0), "{sentence}");
    }
}
