//! Analysing a generated word gives back its morphemes, and no analysis fails to generate its word.

use crate::Grammar;
use quickcheck::{Arbitrary, Gen, TestResult};

use super::{grammar, rows, spellings};
use crate::seeded::check;

fn pick<'a>(random: &mut Gen, words: &'a str) -> &'a str {
    random
        .choose(&words.split(' ').collect::<Vec<_>>())
        .unwrap()
}

fn several(random: &mut Gen, words: &str, most: usize) -> Vec<String> {
    (0..usize::arbitrary(random) % (most + 1))
        .map(|_| pick(random, words).to_owned())
        .collect()
}

/// How many spellings the row has.
fn round_trip(grammar: &Grammar, row: &str) -> usize {
    let words = spellings(grammar, row);
    for word in &words {
        let found = rows(grammar, word);
        assert!(
            found.iter().any(|found| found == row),
            "{word} is {found:?}, not {row}"
        );
        for other in found {
            assert!(
                spellings(grammar, &other).contains(word),
                "{other} does not give {word}"
            );
        }
    }
    words.len()
}

/// An invented verb of some class, and rows of suffixes for it.
#[derive(Clone, Debug)]
struct Verb {
    class: &'static str,
    word: String,
    rows: Vec<String>,
}

impl Arbitrary for Verb {
    fn arbitrary(random: &mut Gen) -> Self {
        let kinds = "godan:く godan:ぐ godan:す godan:つ godan:ぬ godan:ぶ godan:む godan:る godan:う iku:く tou:う \
                     nasaru:る ichidan:べる ichidan:いる suru:する aisuru:する zuru:ずる kuru:くる";
        let (class, ending) = pick(random, kinds).split_once(':').unwrap();
        let word = format!(
            "仮{}{ending}",
            several(random, "あ い う か き つ っ ん わ ゃ じ 名 カ", 3).concat()
        );
        let row = |_| {
            let middle = several(random, "saseru rareru iteoku iちゃう", 3);
            let last = pick(
                random,
                "ru reba you i azu ita ite e anai+かった itai+い imasu+ita imasu+you",
            );
            [vec![word.clone()], middle, vec![last.to_owned()]]
                .concat()
                .join("+")
        };
        Verb {
            class,
            rows: (0..20).map(row).collect(),
            word,
        }
    }
}

#[test]
fn japanese_verbs_made_of_any_kana() {
    fn property(Verb { class, word, rows }: Verb) -> bool {
        let kana = grammar(&format!("{}\nmorph {class} {word} : v", super::STEMS));
        rows.iter().all(|row| round_trip(&kana, row) > 0)
    }
    check(30, property as fn(Verb) -> bool);
}

#[derive(Clone, Debug)]
struct Rules(String);

impl Arbitrary for Rules {
    fn arbitrary(random: &mut Gen) -> Self {
        let rule = |_| {
            let change = pick(random, "a:b b:c c:a a:0 b:0 0:a 0:c ab:c a:bc");
            let [left, right] =
                [(); 2].map(|()| several(random, "a b c + # @ @:a b:0 c? a* (a|+)", 2).join(" "));
            format!(
                "spell {change} {} {left} _ {right}\n",
                pick(random, "<=> <=> => /<=")
            )
        };
        Rules((0..3).map(rule).collect())
    }
}

#[test]
fn any_rules_over_three_letters() {
    fn property(Rules(rules): Rules) -> TestResult {
        let lexicon =
            "class x\nclass y after x\nmorph x a, ab, cab, bba : v\nmorph y b, ca, acc : v\\s\n";
        let Ok(grammar) = Grammar::parse(&format!("{lexicon}{rules}")) else {
            return TestResult::discard();
        };
        let changes = |row: &str| {
            round_trip(&grammar, row) > 0 && spellings(&grammar, row) != [row.replace('+', "")]
        };
        let changed = ["ab", "a+b", "cab+ca", "bba+acc", "ab+b"].map(changes);
        if changed.contains(&true) {
            TestResult::passed()
        } else {
            TestResult::discard()
        }
    }
    check(100, property as fn(Rules) -> TestResult);
}
