//! Analysing a generated word gives back its morphemes, and no analysis fails to generate its word.

use quickcheck::{Arbitrary, Gen};
use tacg::Grammar;

use crate::{grammar, rows, spellings};

fn pick<'a>(random: &mut Gen, words: &'a str) -> &'a str {
    random.choose(&words.split(' ').collect::<Vec<_>>()).unwrap()
}

fn several(random: &mut Gen, words: &str, most: usize) -> Vec<String> {
    (0..usize::arbitrary(random) % (most + 1)).map(|_| pick(random, words).to_owned()).collect()
}

/// How many spellings the row has.
fn round_trip(grammar: &Grammar, row: &str, rules: &str) -> usize {
    let words = spellings(grammar, row);
    for word in &words {
        let found = rows(grammar, word);
        assert!(found.iter().any(|found| found == row), "{word} is {found:?}, not {row}\n{rules}");
        for other in found {
            assert!(spellings(grammar, &other).contains(word), "{other} does not give {word}\n{rules}");
        }
    }
    words.len()
}

#[test]
fn japanese_verbs_made_of_any_kana() {
    let mut random = Gen::from_size_and_seed(20, 7);
    let mut spelled = 0;
    for _ in 0..30 {
        let kinds = "godan:く godan:ぐ godan:す godan:つ godan:ぬ godan:ぶ godan:む godan:る godan:う iku:く tou:う nasaru:る \
                     ichidan:べる ichidan:いる suru:する aisuru:する zuru:ずる kuru:くる";
        let (class, ending) = pick(&mut random, kinds).split_once(':').unwrap();
        let verb = format!(
            "仮{}{ending}",
            several(&mut random, "あ い う か き つ っ ん わ ゃ じ 名 カ", 3).concat()
        );
        let kana = grammar(&format!("{}\nmorph {class} {verb} : v", include_str!("conjugation.tacg")));
        for _ in 0..20 {
            let middle = several(&mut random, "saseru rareru iteoku iちゃう reru", 3);
            let last =
                pick(&mut random, "ru reba you i azu ita ite e anai+かった itai+い imasu+ita imasu+you");
            spelled += round_trip(
                &kana,
                &[vec![verb.clone()], middle, vec![last.to_owned()]].concat().join("+"),
                "",
            );
        }
    }
    assert!(spelled > 400, "{spelled}");
}

#[test]
fn any_rules_over_three_letters() {
    let mut random = Gen::from_size_and_seed(20, 11);
    let (mut loaded, mut changed) = (0, 0);
    for _ in 0..400 {
        let mut rules = String::new();
        for _ in 0..3 {
            let change = pick(&mut random, "a:b b:c c:a a:0 b:0 0:a 0:c ab:c a:bc");
            let [left, right] =
                [(); 2].map(|()| several(&mut random, "a b c + # @ @:a b:0 c? a* (a|+)", 2).join(" "));
            rules += &format!("spell {change} {} {left} _ {right}\n", pick(&mut random, "<=> <=> => /<="));
        }
        let lexicon = "class x\nclass y after x\nmorph x a, ab, cab, bba : v\nmorph y b, ca, acc : v\\s\n";
        let Ok(grammar) = Grammar::parse(&format!("{lexicon}{rules}")) else { continue };
        loaded += 1;
        for row in ["ab", "a+b", "cab+ca", "bba+acc", "ab+b"] {
            round_trip(&grammar, row, &rules);
            changed += usize::from(spellings(&grammar, row) != [row.replace('+', "")]);
        }
    }
    assert!(loaded > 100 && changed > 100, "{loaded} grammars, {changed} changed words");
}
