//! The sweep against the search, on random lexicons that need no hypothesis.

use quickcheck::{Arbitrary, Gen};

use super::{constituents, is_applicative};
use crate::base::budget::{Budget, Meter};
use crate::grammar::Grammar;
use crate::prover::Counts;

#[derive(Clone, Debug)]
struct Case {
    lexicon: String,
    sentence: String,
}

fn pick(random: &mut Gen, choices: &[&'static str]) -> &'static str {
    random.choose(choices).unwrap()
}

fn basic(random: &mut Gen) -> String {
    [
        pick(random, &["s", "s", "a"]),
        pick(random, &["", "", "[f: p]", "[f: q]", "[f: X]"]),
    ]
    .concat()
}

fn category(random: &mut Gen, depth: u8) -> String {
    let argument = |random: &mut Gen| match u8::arbitrary(random) % 3 {
        0 => format!("({};{})", basic(random), basic(random)),
        _ => basic(random),
    };
    match pick(
        random,
        if depth == 0 {
            &[""]
        } else {
            &["", "/", "\\", ";"]
        },
    ) {
        "/" => format!("({}/{})", category(random, depth - 1), argument(random)),
        "\\" => format!("({}\\{})", argument(random), category(random, depth - 1)),
        ";" => format!(
            "({};{})",
            category(random, depth - 1),
            category(random, depth - 1)
        ),
        _ => basic(random),
    }
}

impl Arbitrary for Case {
    fn arbitrary(random: &mut Gen) -> Self {
        let mut lexicon = pick(
            random,
            &["", "rule s -> a\n", "rule s[f: X] -> a[f: X] s a\n"],
        )
        .to_owned();
        lexicon.extend(
            ["x", "y", "x", "y", "x"].map(|word| format!("{word} : {}\n", category(random, 2))),
        );
        let sentence = (0..=u8::arbitrary(random) % 5)
            .map(|_| pick(random, &["x ", "y "]))
            .collect();
        Case { lexicon, sentence }
    }
}

#[test]
fn a_sweep_finds_the_proofs_of_the_search() {
    fn property(Case { lexicon, sentence }: Case) -> bool {
        let grammar = Grammar::parse(&lexicon).unwrap();
        let meter = &mut Meter::new(Budget::default());
        let lattice = grammar.lattice(&sentence).unwrap();
        let (forest, roots) = constituents(&grammar.tables, &lattice, meter).unwrap();
        let whole = roots
            .into_iter()
            .find(|root| forest.node(*root).to - forest.node(*root).from == lattice.end());
        let swept = whole.map(|root| Counts::new(&forest, root, meter).unwrap().of(root));
        is_applicative(&grammar.tables, &lattice)
            && swept == grammar.prove(&sentence).ok().map(|parse| parse.count())
    }
    crate::seeded::check(500, property as fn(Case) -> bool);
}
