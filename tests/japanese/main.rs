//! `tacg cases` and `tacg import jumandic`. The grammar's own suite is in lexicon/japanese.

#[path = "../common/mod.rs"]
mod common;
mod events;
mod inference;
mod typed_text;

use std::fs;
use std::path::Path;

use common::{Output, tacg};
use serde_json::{Value, json};

/// Where Debian's mecab-jumandic-utf8 puts the dictionary.
const JUMANDIC: &str = "/usr/share/mecab/dic/juman";

fn import(folder: &Path) -> Output {
    tacg(&["import", "jumandic", folder.to_str().unwrap()], "")
}

fn answer(line: &str) -> Value {
    tacg(&["cases", "--json"], line).json().remove(0)
}

/// For each line its direct cases, each as its lemma, its argument's phrase and its case.
fn summaries(dictionary: &str, lines: &str) -> Vec<Vec<String>> {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, dictionary).unwrap();
    let summary = |answer: &Value| {
        let letters: Vec<char> = answer["input"].as_str().unwrap().chars().collect();
        let case = |case: &Value| {
            let [from, to] = [0, 1].map(|end| case["phrase"][end].as_u64().unwrap() as usize);
            let [lemma, name] = ["lemma", "case"].map(|field| case[field].as_str().unwrap());
            format!("{lemma} {}{name}", String::from_iter(&letters[from..to]))
        };
        answer["cases"]
            .as_array()
            .unwrap()
            .iter()
            .map(case)
            .collect()
    };
    tacg(
        &["cases", "--json", "-g", file.path().to_str().unwrap()],
        lines,
    )
    .json()
    .iter()
    .map(summary)
    .collect()
}

#[test]
fn the_json_has_the_documented_fields() {
    let found = answer("太郎が花子に起こされた");
    assert_eq!(
        (&found["verdict"], &found["complete"]),
        (&json!("meaningful"), &json!(true))
    );
    let mut case = found["cases"][1].clone();
    let confidence = case.as_object_mut().unwrap().remove("confidence").unwrap();
    assert!((0.5..=1.0).contains(&confidence.as_f64().unwrap()));
    assert_eq!(
        case,
        json!({"pred": [6, 9], "lemma": "起こす", "arg": [3, 5], "phrase": [3, 5], "case": "ニ", "role": "動作主格",
            "extent": [3, 5], "text": "花子"})
    );
}

#[test]
fn offsets_count_the_line_as_given() {
    let found = answer("　😀ﾊﾟﾝを食べた。　犬が走った");
    assert_eq!(
        (&found["cases"][0]["arg"], &found["cases"][1]["arg"]),
        (&json!([2, 5]), &json!([11, 12]))
    );
}

#[test]
fn conjuncts_and_shared_subjects_are_indirect() {
    let arguments = |line, list: &str| {
        Vec::from_iter(
            answer(line)[list]
                .as_array()
                .unwrap()
                .iter()
                .map(|case| case["arg"].clone()),
        )
    };
    assert_eq!(arguments("本や雑誌を読む", "cases"), [json!([2, 4])]);
    assert_eq!(arguments("本や雑誌を読む", "indirect"), [json!([0, 1])]);
    assert_eq!(
        arguments("太郎は起きて、顔を洗った", "indirect"),
        [json!([0, 2])]
    );
}

#[test]
fn fragments_answer_where_no_proof_does() {
    let output = tacg(&["cases", "--json", "猫が魚を食べた」」を犬が走った"], "");
    let found = &output.json()[0];
    assert_eq!((output.status, &found["complete"]), (3, &json!(false)));
    assert_eq!(
        Vec::from_iter(
            found["cases"]
                .as_array()
                .unwrap()
                .iter()
                .map(|case| &case["lemma"])
        ),
        ["食べる", "食べる", "走る"]
    );
}

#[test]
fn export_draws_the_proof_that_cases_reads() {
    assert_eq!(answer("猫が走った")["cases"][0]["lemma"], "走る");
    let drawn = tacg(
        &["export", "-g", "japanese", "--format", "text", "猫が走った"],
        "",
    );
    assert!(
        drawn.status == 0 && drawn.stdout.contains("走る"),
        "{}",
        drawn.stdout
    );
}

#[test]
fn the_count_says_that_it_is_of_the_best_proof_only() {
    let found = &tacg(&["prove", "-g", "japanese", "--json", "猫が走った"], "").json()[0];
    assert!(
        found["proofs"] == "1"
            && found["reason"]
                .as_str()
                .unwrap()
                .contains("only its best proof")
    );
}

#[test]
fn every_line_gets_an_answer() {
    let long = [
        "猫が魚を食べた。".repeat(50),
        "猫猫猫猫猫猫猫猫の".repeat(30),
        "あ".repeat(300),
        "「".repeat(300),
        "x".repeat(300),
    ];
    let short = [
        "😀",
        "Hello, world!",
        "東京都千代田区1-1",
        "https://example.com/?a=1",
        "。。。",
        "を",
        "\u{0}\u{200B}",
        "مرحبا",
    ];
    let lines: Vec<&str> = long.iter().map(String::as_str).chain(short).collect();
    let answers = tacg(&["cases", "--json"], lines.join("\n")).json();
    assert_eq!(answers.len(), lines.len());
    assert!(
        answers
            .iter()
            .all(|answer| answer["cases"].is_array() && answer["verdict"] != "error")
    );
    assert_eq!(
        (
            answers[0]["cases"].as_array().unwrap().len(),
            &answers[0]["complete"]
        ),
        (100, &json!(true))
    );
    assert_eq!(
        (&answers[1]["verdict"], &answers[1]["complete"]),
        (&json!("limit"), &json!(false))
    );
}

#[test]
fn running_out_of_budget_is_a_limit() {
    let output = tacg(
        &["cases", "--json", "--max-steps", "10", "猫が魚を食べた"],
        "",
    );
    assert_eq!(
        (output.status, output.verdicts()),
        (3, vec!["limit".to_owned()])
    );
}

/// Rows in the dictionary's format, made up for this test.
const ROWS: &str = "醸す,1,1,7000,動詞,*,子音動詞サ行,基本形,醸す,かもす,代表表記:醸す/かもす
醸した,1,1,7000,動詞,*,子音動詞サ行,タ形,醸す,かもした,代表表記:醸す/かもす
おどろく,1,1,7000,動詞,*,子音動詞カ行,基本形,おどろく,おどろく,代表表記:驚く/おどろく
杜氏,1,1,5000,名詞,普通名詞,*,*,杜氏,とうじ,カテゴリ:人
朗らかだ,1,1,5000,形容詞,*,ナ形容詞,基本形,朗らかだ,ほがらかだ,*
";

#[test]
fn the_importer_keeps_stems_classes_and_markers() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("ContentW.csv"), ROWS).unwrap();
    let text = import(folder.path()).stdout;
    for entry in [
        "morph godan 醸す\n",
        "杜氏\n  : noun = 名詞(人)",
        "おどろく\n  : v = 動詞(感情)",
        "朗らか\n  : adjnoun",
    ] {
        assert!(text.contains(entry), "{entry}: {text}");
    }
    assert!(!text.contains("醸した"));
    assert_eq!(
        summaries(&text, "杜氏が酒を醸しました"),
        [["醸す 杜氏ガ", "醸す 酒ヲ"]]
    );
}

#[test]
fn the_dictionary_is_read_in_any_encoding() {
    let imported = |bytes: &[u8]| {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("ContentW.csv"), bytes).unwrap();
        import(folder.path()).stdout
    };
    let clean = imported(ROWS.as_bytes());
    assert!(clean.contains("杜氏"));
    for encoding in [encoding_rs::EUC_JP, encoding_rs::SHIFT_JIS] {
        assert_eq!(
            imported(&encoding.encode(&ROWS.replace('\n', "\r\n")).0),
            clean
        );
    }
    assert_eq!(
        imported(&Vec::from_iter(
            ROWS.encode_utf16().flat_map(u16::to_le_bytes)
        )),
        clean
    );
    let damaged = imported(&[ROWS.as_bytes(), b"\n\xE3\x81,1,1,1\n"].concat());
    assert_eq!(
        damaged,
        clean + "\n% Rows left out because they could not be decoded: 1\n"
    );
}

#[test]
fn a_wrong_folder_or_encoding_is_named() {
    let folder = tempfile::tempdir().unwrap();
    let refusal = |path: &Path| {
        let output = import(path);
        assert_eq!((output.status, &*output.stdout), (2, ""));
        output.stderr
    };
    assert!(refusal(&folder.path().join("nowhere")).contains("nowhere"));
    assert!(refusal(folder.path()).contains("not the JUMAN dictionary"));
    fs::write(folder.path().join("sys.dic"), "").unwrap();
    assert!(refusal(folder.path()).contains("compiled"));
    fs::write(
        folder.path().join("ContentW.csv"),
        b"\x81\x00\xFF\x01\x02\x90\n",
    )
    .unwrap();
    assert!(refusal(folder.path()).contains("--encoding"));
    fs::write(folder.path().join("ContentW.csv"), "a,b,c\n").unwrap();
    assert!(refusal(folder.path()).contains("no rows"));
}

#[test]
#[ignore = "needs Debian's mecab-jumandic-utf8"]
fn past_tenses_lead_back_to_their_lemmas() {
    let rows = fs::read_to_string(Path::new(JUMANDIC).join("ContentW.csv")).unwrap();
    let rows = rows.lines().map(|row| Vec::from_iter(row.split(',')));
    let pasts: Vec<_> = rows
        .filter(|row| row[4] == "動詞" && row[7] == "タ形")
        .step_by(5)
        .collect();
    let lines: String = pasts
        .iter()
        .map(|row| format!("彼が{}。\n", row[0]))
        .collect();
    let found = summaries(&import(Path::new(JUMANDIC)).stdout, &lines);
    let right = pasts
        .iter()
        .zip(found)
        .filter(|(row, found)| *found == [format!("{} 彼ガ", row[8])])
        .count();
    assert!(
        100 * right >= 95 * pasts.len(),
        "{right} of {}",
        pasts.len()
    );
}
