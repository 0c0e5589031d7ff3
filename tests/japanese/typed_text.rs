//! Text as people type it gives the answers of the same text typed plainly.

use serde_json::Value;
use unicode_normalization::UnicodeNormalization;

use crate::common::tacg;

/// For each line, whether it is complete, and each case as its lemma, its case and its phrase.
fn summaries(input: impl AsRef<[u8]>) -> Vec<(bool, Vec<String>)> {
    let summary = |answer: &Value| {
        let case = |case: &Value| {
            let field = |name: &str| case[name].as_str().unwrap().nfc().collect::<String>();
            format!("{} {}{}", field("lemma"), field("text"), field("case"))
        };
        let cases = answer["cases"].as_array().unwrap();
        (answer["complete"] == true, cases.iter().map(case).collect())
    };
    let answers = tacg(&["cases", "--json"], input).json();
    answers.iter().map(summary).collect()
}

fn assert_all_read_as(plain: &str, variants: &[String]) {
    let found = summaries([&[plain.to_owned()], variants].concat().join("\n"));
    assert!(found[0].0 && !found[0].1.is_empty());
    assert_eq!(found.len(), variants.len() + 1);
    for (variant, summary) in variants.iter().zip(&found[1..]) {
        assert_eq!(summary, &found[0], "{variant}");
    }
}

#[test]
fn list_markers_and_trailing_signs_change_nothing() {
    let markers = [
        "・", "- ", "● ", "※", "（12）", "3. ", "２．", "4)", "⑦", "> - ", "😀",
    ];
    let endings = [
        "〜",
        "(笑)",
        "（泣）",
        "！？",
        "。♪",
        "www",
        "👍🏽",
        "❤️",
        "(^_^)",
    ];
    let before = markers.map(|marker| format!("{marker}姉が花を買った"));
    let after = endings.map(|ending| format!("姉が花を買った{ending}"));
    let around = ["（姉が花を買った。）".to_owned()];
    let variants = [&before[..], &after, &around].concat();
    assert_all_read_as("姉が花を買った", &variants);
}

#[test]
fn a_sign_that_belongs_to_a_number_is_no_list_marker() {
    let found = summaries("1.5キロの肉を買った\n1,000円を払った");
    assert_eq!(found[0].1, ["買う 1.5キロの肉ヲ"]);
    assert_eq!(found[1].1, ["払う 1,000円ヲ"]);
}

#[test]
fn western_commas_and_stops_are_read_as_japanese_ones() {
    let plain = "雨が降り、風が吹いた。私は傘を買った。";
    let wide = plain.replace('、', "，").replace('。', "．");
    let narrow = plain.replace('、', ", ").replace('。', ". ");
    assert_all_read_as(plain, &[wide, narrow]);
}

#[test]
fn decomposed_kana_and_invisible_marks_change_nothing() {
    let plain = "ゴリラがバナナを食べ過ぎたので、学生が泳ぎを学んだ。";
    let marked = format!("\u{202A}{}\u{202C}", plain.replace('が', "が\u{200E}"));
    assert_all_read_as(plain, &[plain.nfd().collect(), marked]);
}

#[test]
fn a_name_may_be_in_any_script() {
    let names = [
        "Nguyễn",
        "محمد",
        "สมชาย",
        "राम",
        "Ελένη",
        "철수",
        "葛\u{E0100}西",
        "H₂O",
    ];
    let lines = names.map(|name| format!("{name}が来た"));
    for (name, summary) in names.iter().zip(summaries(lines.join("\n"))) {
        assert_eq!(summary, (true, vec![format!("来る {name}ガ")]));
    }
}

#[test]
fn a_surname_of_one_kanji_is_no_verb() {
    let names = "林森原関堀辻岡南東西谷泉星島楠菅";
    let lines = Vec::from_iter(names.chars().map(|name| format!("{name}さんが歌った")));
    for (name, summary) in names.chars().zip(summaries(lines.join("\n"))) {
        assert_eq!(summary, (true, vec![format!("歌う {name}さんガ")]));
    }
}

#[test]
fn phrases_may_stand_without_their_predicate() {
    for summary in summaries("私も。\n君は？\n兄は東京へ。") {
        assert_eq!(summary, (true, vec![]));
    }
}

#[test]
fn a_column_counts_from_the_start_of_the_paragraph() {
    let grammar = tempfile::NamedTempFile::new().unwrap();
    let text = "go : s = [lemma: go, span: $span, cases: <>]\n! : s\\s = \\x. x\n\
                group stop = \"!\"\nweigh word(this)\n";
    std::fs::write(&grammar, text).unwrap();
    let path = grammar.path().to_str().unwrap();
    let answer = &tacg(&["cases", "--json", "-g", path, "go! stay!"], "").json()[0];
    assert_eq!(answer["reason"], "unknown word \"stay\" at column 5");
}

#[test]
fn old_and_wide_encodings_are_read() {
    let text = "猫が魚を食べた\n犬が走った\n";
    let expected = summaries(text);
    let units = || text.chars().map(u32::from);
    let marked = || [0xFEFF].into_iter().chain(units());
    let forms: [Vec<u8>; 7] = [
        encoding_rs::ISO_2022_JP.encode(text).0.into(),
        units().flat_map(u32::to_le_bytes).collect(),
        units().flat_map(u32::to_be_bytes).collect(),
        marked().flat_map(u32::to_le_bytes).collect(),
        marked().flat_map(u32::to_be_bytes).collect(),
        format!("{text}\u{1A}").into(),
        text.replace('\n', "\u{2028}").into(),
    ];
    for bytes in forms {
        assert_eq!(summaries(&bytes), expected, "{bytes:x?}");
        assert_eq!(tacg::Decoding::default().decode(bytes).unwrap(), text);
    }
}
