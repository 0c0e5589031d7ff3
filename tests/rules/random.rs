//! Counts on random grammars, against a parser that tries every rule at every place.

use quickcheck::{Arbitrary, Gen};
use tacg::Rejection;

use crate::common::{below, check, grammar};

const CATEGORIES: usize = 4;
const WORDS: usize = 3;

/// A category, and its feature: the symbols 0 and 1, the variables 2 and 3, or 4 for none.
type Symbol = (usize, usize);

#[derive(Clone, Debug)]
struct Case {
    /// Each the mother, then the daughters. A unary rule's daughter has a higher number: no cycles.
    rules: Vec<Vec<Symbol>>,
    entries: Vec<(usize, Symbol)>,
    sentence: Vec<usize>,
}

impl Arbitrary for Case {
    fn arbitrary(random: &mut Gen) -> Self {
        let values = *random.choose(&[1, 5, 5]).unwrap();
        let symbol = |random: &mut Gen| (below(random, CATEGORIES), 4 - below(random, values));
        let mut rules: Vec<Vec<Symbol>> = (0..4 + below(random, 10))
            .map(|_| (0..2 + below(random, 3)).map(|_| symbol(random)).collect())
            .collect();
        rules.retain(|rule| rule.len() > 2 || rule[0].0 < rule[1].0);
        let entries = (0..WORDS + below(random, 5))
            .map(|number| (number % WORDS, symbol(random)))
            .collect();
        Case {
            rules,
            entries,
            sentence: (0..1 + below(random, 6))
                .map(|_| below(random, WORDS))
                .collect(),
        }
    }
}

fn show((category, value): Symbol) -> String {
    format!(
        "c{category}{}",
        ["[f: a]", "[f: b]", "[f: X]", "[f: Y]", ""][value]
    )
}

impl Case {
    fn text(
        &self,
        rule: impl Fn(usize, &[Symbol]) -> String,
        entry: impl Fn(Symbol) -> String,
    ) -> String {
        let rules = self
            .rules
            .iter()
            .enumerate()
            .map(|(number, symbols)| rule(number, symbols));
        let entries = self
            .entries
            .iter()
            .map(|(word, symbol)| format!("w{word} : {}", entry(*symbol)));
        rules
            .chain(entries)
            .fold("start c0".to_owned(), |text, line| text + "\n" + &line)
    }

    /// By the mother's value (a, b or unbound), the number of trees.
    fn trees(&self, category: usize, words: &[usize]) -> [u64; 3] {
        let mut counts = [0; 3];
        for (_, (_, value)) in self
            .entries
            .iter()
            .filter(|(word, symbol)| [*word] == words && symbol.0 == category)
        {
            counts[(*value).min(2)] += 1;
        }
        for rule in self.rules.iter().filter(|rule| rule[0].0 == category) {
            self.daughters(
                &rule[1..],
                words,
                [0, 1, 2, 2, 2],
                1,
                &mut |values, ways| counts[values[rule[0].1]] += ways,
            );
        }
        counts
    }

    fn daughters(
        &self,
        wanted: &[Symbol],
        words: &[usize],
        values: [usize; 5],
        ways: u64,
        found: &mut dyn FnMut([usize; 5], u64),
    ) {
        let Some(((category, slot), others)) = wanted.split_first() else {
            return found(values, ways);
        };
        let first = if others.is_empty() { words.len() } else { 1 };
        for cut in first..=words.len().saturating_sub(others.len()) {
            for (value, trees) in self.trees(*category, &words[..cut]).into_iter().enumerate() {
                let mut values = values;
                if trees > 0 && (value == 2 || values[*slot] == 2 || values[*slot] == value) {
                    values[*slot] = if *slot == 4 {
                        2
                    } else {
                        values[*slot].min(value)
                    };
                    self.daughters(others, &words[cut..], values, ways * trees, found);
                }
            }
        }
    }

    /// Whether the grammar gives the naive count, and proofs that the checker accepts.
    fn agrees(&self, text: &str) -> bool {
        let sentence: Vec<String> = self
            .sentence
            .iter()
            .map(|word| format!("w{word}"))
            .collect();
        let expected: u64 = self.trees(0, &self.sentence).iter().sum();
        match grammar(text).prove(&sentence.join(" ")) {
            Ok(parse) => {
                parse.count() == expected.into()
                    && parse.proofs().take(5).count() as u64 == expected.min(5)
            }
            Err(rejection) => expected == 0 && matches!(rejection, Rejection::Underivable { .. }),
        }
    }
}

fn rule(_: usize, symbols: &[Symbol]) -> String {
    format!(
        "rule {} -> {}",
        show(symbols[0]),
        symbols[1..]
            .iter()
            .copied()
            .map(show)
            .collect::<Vec<_>>()
            .join(" ")
    )
}

#[test]
fn rules_give_the_naive_count() {
    check(
        600,
        (|case: Case| case.agrees(&case.text(rule, show))) as fn(Case) -> bool,
    );
}

/// A word with a slash takes the search through the chart that allows for hypotheses.
#[test]
fn idle_slashes_change_no_count() {
    let property =
        |case: Case| case.agrees(&case.text(rule, |symbol| format!("{};c0/nothing", show(symbol))));
    check(400, property as fn(Case) -> bool);
}

/// A product among the daughters makes a rule, and all above it, directed.
#[test]
fn a_product_of_daughters_changes_no_count() {
    let property = |case: Case| {
        let rule = |number: usize, symbols: &[Symbol]| match symbols {
            [mother, left, right] if number.is_multiple_of(2) => {
                format!("rule {} -> {}*{}", show(*mother), show(*left), show(*right))
            }
            _ => rule(number, symbols),
        };
        case.agrees(&case.text(rule, show))
    };
    check(400, property as fn(Case) -> bool);
}
