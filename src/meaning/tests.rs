//! The step budget bounds the work of an evaluation, whatever the meanings do.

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
