use super::{NONE, STEMS, analyses, grammar, rows, spellings};

#[test]
fn every_class_of_verb_takes_every_suffix() {
    let kana = grammar(STEMS);
    let mut table = include_str!("conjugation.tsv")
        .lines()
        .map(|line| line.split('\t').collect::<Vec<_>>());
    let suffixes = table.next().unwrap();
    for line in table {
        assert_eq!(line.len(), suffixes.len());
        for (suffix, cell) in suffixes.iter().zip(&line).skip(1) {
            let row = format!("{}+{suffix}", line[0]);
            let words: Vec<_> = cell.split(',').filter(|word| *word != "-").collect();
            assert_eq!(spellings(&kana, &row), words, "{row}");
            for word in words {
                assert!(rows(&kana, word).contains(&row), "{word} is not {row}");
            }
        }
    }
}

#[test]
fn adjectives_and_the_polite_negative() {
    let kana = grammar(STEMS);
    for (row, words) in [
        ("高い+かった", "高かった"),
        ("高い+そう", "高そう"),
        ("いい+い", "いい よい"),
        ("いい+かった", "よかった"),
        ("いい+そう", "よさそう"),
        ("ない+そう", "なさそう"),
        ("読む+imasu+aん", "読みません"),
        ("泳ぐ+saseru+rareru+itai+かった", "泳がせられたかった"),
    ] {
        assert_eq!(spellings(&kana, row).join(" "), words);
    }
}

#[test]
fn spans_point_into_the_text_as_given() {
    let kana = grammar(STEMS);
    let spans = |word| {
        let analyses = kana.analyse(word).unwrap();
        let analysis = analyses.iter().next().unwrap();
        analysis
            .morphemes()
            .map(|one| (one.span().start, one.span().end))
            .collect::<Vec<_>>()
    };
    assert_eq!(spans("泳いだ"), [(0, 1), (1, 3)]);
    assert_eq!(spans("泳ぐ"), [(0, 2), (1, 2)]);
    assert_eq!(spans("見"), [(0, 1), (1, 1)]);
    assert_eq!(spans("　泳いた\u{3099}"), [(1, 2), (2, 5)]);
}

#[test]
fn latin_letters_in_the_text_are_not_sounds() {
    let kana = grammar(&format!("{STEMS}\nno : n"));
    assert_eq!(analyses(&kana, "泳ida"), NONE);
    assert_eq!(analyses(&kana, "の"), NONE);
    assert_eq!(analyses(&kana, "no"), ["no"]);
}

#[test]
fn a_guessed_verb_has_a_dictionary_form() {
    let kana = grammar(&format!(
        "{STEMS}\nguess (Katakana+ | Kanji) (く | む | る | う) as godan : v"
    ));
    assert_eq!(rows(&kana, "ググらなかった"), ["ググる+anai+かった"]);
    assert_eq!(analyses(&kana, "掴んだ"), ["掴m + ita"]);
    assert_eq!(analyses(&kana, "拾った"), ["拾r + ita", "拾w + ita"]);
    assert_eq!(analyses(&kana, "切った"), ["切r + ita"]);
}

#[test]
fn a_guess_takes_a_whole_run_unless_it_says_otherwise() {
    let with = |options: &str| {
        grammar(&format!(
            "include \"kana\"\nと, パン : n\nguess Katakana+ {options} : n"
        ))
    };
    assert_eq!(analyses(&with(""), "ジャムとパン"), ["ジャム と パン"]);
    assert_eq!(analyses(&with(""), "とパンダ"), ["と パンダ"]);
    assert_eq!(analyses(&with("always"), "パン"), ["パン", "パン"]);
    assert_eq!(
        analyses(&with("anywhere"), "とアイ"),
        ["と ア イ", "と アイ"]
    );
}
